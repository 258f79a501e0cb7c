//! Stands between the terminal and the line editor, which gives up its line, and all that was typed
//! ahead, at a byte that is not UTF-8. Standard input becomes a pseudo-terminal, and the keys are
//! passed on to it with such bytes read as Latin-1.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;

use nix::fcntl::{FcntlArg, OFlag, fcntl};
use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use nix::sys::termios::{SetArg, Termios, cfmakeraw, tcgetattr, tcsetattr};
use s_res_session::lenient;

/// How long the rest of a UTF-8 character may take to arrive, in milliseconds.
const PATIENCE: u8 = 40;

pub struct Relay {
    terminal: File,
    /// What is written here is read from standard input. It is closed when the terminal is.
    keys: Option<File>,
    /// Read from the terminal, and not yet passed on.
    waiting: Vec<u8>,
}

impl Relay {
    pub fn new() -> io::Result<Self> {
        let terminal = File::from(io::stdin().as_fd().try_clone_to_owned()?);
        let mut mode = tcgetattr(&terminal)?;
        cfmakeraw(&mut mode);
        let pty = nix::pty::openpty(None, &mode)?;
        fcntl(&pty.master, FcntlArg::F_SETFL(OFlag::O_NONBLOCK))?;
        nix::unistd::dup2_stdin(&pty.slave)?;
        Ok(Self { terminal, keys: Some(pty.master.into()), waiting: Vec::new() })
    }

    /// Passes keys on while `read` runs. At other times the terminal is as it was, so Ctrl-C interrupts.
    pub fn during<T>(&mut self, read: impl FnOnce() -> T) -> T {
        let (Ok(usual), Ok((done, is_done))) = (tcgetattr(&self.terminal), UnixStream::pair())
        else {
            self.keys = None;
            return read();
        };
        let mut raw = usual.clone();
        cfmakeraw(&mut raw);
        raw.output_flags = usual.output_flags;
        let result = std::thread::scope(|scope| {
            let _ = tcsetattr(&self.terminal, SetArg::TCSANOW, &raw);
            let relay = &mut *self;
            scope.spawn(move || {
                if relay.pass_on(&is_done, &raw).is_err() {
                    relay.keys = None;
                }
            });
            let result = read();
            drop(done);
            result
        });
        let _ = tcsetattr(&self.terminal, SetArg::TCSANOW, &usual);
        result
    }

    fn pass_on(&mut self, is_done: &UnixStream, raw: &Termios) -> io::Result<()> {
        // A shell puts its own mode back when the job is stopped, so now and then that is looked at.
        const GLANCE: u8 = 200;
        while let Some(keys) = &mut self.keys {
            let other = match self.waiting.is_empty() {
                true => PollFd::new(self.terminal.as_fd(), PollFlags::POLLIN),
                false => PollFd::new(keys.as_fd(), PollFlags::POLLOUT),
            };
            let mut sources = [PollFd::new(is_done.as_fd(), PollFlags::POLLIN), other];
            let _ = poll(&mut sources, GLANCE);
            match sources.map(|source| source.any() == Some(true)) {
                [true, _] => break,
                [_, true] if self.waiting.is_empty() => self.waiting = self.typed()?,
                [_, true] => _ = self.waiting.drain(..keys.write(&self.waiting).unwrap_or(0)),
                _ if tcgetattr(&self.terminal)?.local_flags != raw.local_flags => {
                    let _ = tcsetattr(&self.terminal, SetArg::TCSANOW, raw);
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// What has been typed, in UTF-8.
    fn typed(&mut self) -> io::Result<Vec<u8>> {
        let (mut bytes, mut buffer) = (Vec::new(), [0; 1024]);
        loop {
            match self.terminal.read(&mut buffer) {
                Ok(0) => return Err(io::ErrorKind::UnexpectedEof.into()),
                Ok(count) => bytes.extend(&buffer[..count]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(error),
            }
            let is_unfinished =
                bytes.utf8_chunks().last().is_some_and(|last| !last.invalid().is_empty());
            let mut source = [PollFd::new(self.terminal.as_fd(), PollFlags::POLLIN)];
            if !is_unfinished || poll(&mut source, PollTimeout::from(PATIENCE)) != Ok(1) {
                return Ok(lenient(&bytes).into_bytes());
            }
        }
    }
}
