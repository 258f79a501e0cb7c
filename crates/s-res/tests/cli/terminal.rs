//! The command on a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::process::Child;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use nix::pty::{Winsize, openpty};
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::support::{Folder, command};

struct Terminal {
    child: Child,
    keys: File,
    screen: Receiver<Vec<u8>>,
    unread: String,
}

impl Terminal {
    fn start(folder: &Folder, args: &[&str]) -> Self {
        let pty = openpty(&Winsize { ws_row: 40, ws_col: 120, ws_xpixel: 0, ws_ypixel: 0 }, None)
            .unwrap();
        let end = || pty.slave.try_clone().unwrap();
        let mut command = command(&folder.path("."), args);
        command
            .env("TERM", "xterm")
            .env_remove("NO_COLOR")
            .env("S_RES_HISTORY", folder.path("history"));
        let child = command.stdin(end()).stdout(end()).stderr(end()).spawn().unwrap();
        let (keys, (sender, screen)) = (File::from(pty.master), channel());
        let (mut output, mut buffer) = (keys.try_clone().unwrap(), [0; 4096]);
        std::thread::spawn(move || {
            while let Ok(count @ 1..) = output.read(&mut buffer) {
                let _ = sender.send(buffer[..count].to_vec());
            }
        });
        Self { child, keys, screen, unread: String::new() }
    }

    #[track_caller]
    fn expect(&mut self, text: &str) -> &mut Self {
        while !self.unread.contains(text) {
            let more = self.screen.recv_timeout(Duration::from_secs(60));
            self.unread += &String::from_utf8_lossy(
                &more.unwrap_or_else(|_| panic!("no {text:?} in {:?}", self.unread)),
            );
        }
        self.unread = self.unread.split_once(text).unwrap().1.to_owned();
        self
    }

    fn press(&mut self, keys: impl AsRef<[u8]>) -> &mut Self {
        self.keys.write_all(keys.as_ref()).unwrap();
        self
    }

    /// Waits for the prompt, and types.
    #[track_caller]
    fn ask(&mut self, keys: &str) -> &mut Self {
        self.expect("?- ").press(keys)
    }

    /// What the terminal does for Ctrl-C while no line is being read.
    fn interrupt(&mut self) -> &mut Self {
        kill(Pid::from_raw(self.child.id() as i32), Signal::SIGINT).unwrap();
        self
    }

    fn status(&mut self) -> Option<i32> {
        self.child.wait().unwrap().code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}

#[test]
fn editing_completion_and_history() {
    let folder = Folder::with_fixtures(".");
    let mut terminal = Terminal::start(&folder, &["repl", "family.pl"]);
    terminal
        .ask("firstb\t")
        .expect("orn")
        .press("(ada,\r")
        .expect("|  ")
        .press("Y).\x1b[D\x1b[D\x7fX\r")
        .expect("X = ben");
    terminal
        .ask("half a line\x03")
        .expect("\n")
        .ask("parent(ben, X).\r")
        .expect("X = dev")
        .expect("more?")
        .press(";");
    assert_eq!(terminal.expect("X = eli").ask("\x04").status(), Some(0));
    Terminal::start(&folder, &["repl", "family.pl"]).ask("\x1b[A\r").expect("X = dev");
}

#[test]
fn ctrl_c_returns_to_the_prompt_with_the_program_intact() {
    let folder = Folder::with_fixtures(".");
    let mut terminal = Terminal::start(&folder, &["repl", "conn.pl", "--timeout", "0"]);
    terminal
        .ask("write(go), write(ing), nl, between(1, inf, X), X < 0.\r")
        .expect("going")
        .interrupt()
        .expect("interrupted");
    terminal.ask("edge(a, X).\r").expect("X = b");
}

#[test]
fn long_work_shows_progress_and_ctrl_c_keeps_what_was_found() {
    let folder = Folder::with_fixtures(".");
    let mut terminal = Terminal::start(
        &folder,
        &["derive", "nat.pl", "between(1, inf, X), X < 2", "--timeout", "0"],
    );
    terminal
        .expect("\x1b[")
        .expect("Answer 1")
        .expect("steps in")
        .interrupt()
        .expect("interrupted");
    assert_eq!(terminal.status(), Some(0));
}

#[test]
fn no_pasted_line_is_lost() {
    let folder = Folder::with_fixtures(".");
    let lines = ":add p(1).\r:add p(2).\rfindall(X, p(X), L).\r";
    for paste in [lines.to_owned(), format!("\x1b[200~{lines}\x1b[201~\r")] {
        Terminal::start(&folder, &["repl"]).ask(&paste).expect("L = [1,2]");
    }
}

#[test]
fn a_latin_1_byte_is_read_as_its_letter() {
    let folder = Folder::with_fixtures(".");
    let mut terminal = Terminal::start(&folder, &["repl"]);
    terminal.expect("?- ").press(b"atom_codes(caf\xe9s, L).\ratom_length('\xc3\xa9', N).\r");
    terminal.expect("L = [99,97,102,233,115]").expect("N = 1");
}
