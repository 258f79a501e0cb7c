use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const S_RES: &str = env!("CARGO_BIN_EXE_s-res");

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

#[derive(Debug, PartialEq)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    /// Asserts the exit status, and that standard output or standard error has each of the `parts`.
    #[track_caller]
    pub fn gives(self, status: i32, parts: &[&str]) -> Self {
        let has = |part: &&str| self.out.contains(part) || self.err.contains(part);
        assert!(
            self.status == status && parts.iter().all(has),
            "wanted {status} {parts:?}, got {}\n{:.2000}{:.2000}",
            self.status,
            self.out,
            self.err
        );
        self
    }
}

pub fn command(folder: &Path, args: &[&str]) -> Command {
    let mut command = Command::new(S_RES);
    command.args(args).current_dir(folder).env("S_RES_HISTORY", "").env_remove("CLICOLOR_FORCE");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn run_in(folder: &Path, args: &[&str], input: &str) -> Run {
    let mut child = command(folder, args).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_owned());
    std::thread::spawn(move || stdin.write_all(input.as_bytes()));
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        status: output.status.code().expect("no signal"),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

/// Runs in the folder of the fixtures.
pub fn run(args: &[&str]) -> Run {
    run_in(&root().join("fixtures"), args, "")
}

/// Runs with `input` on standard input.
pub fn piped(input: &str, args: &[&str]) -> Run {
    run_in(&root().join("fixtures"), args, input)
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn with_fixtures(subfolder: &str) -> Self {
        let folder = Self::new();
        std::fs::create_dir_all(folder.path(subfolder)).unwrap();
        for entry in std::fs::read_dir(root().join("fixtures")).unwrap().flatten() {
            std::fs::copy(entry.path(), folder.path(subfolder).join(entry.file_name())).unwrap();
        }
        folder
    }

    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), bytes).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn run(&self, args: &[&str]) -> Run {
        run_in(self.0.path(), args, "")
    }

    /// Runs commands that are written as for a shell, joined by `|`.
    pub fn run_line(&self, line: &str) -> Run {
        let words = shlex::split(line).unwrap();
        let words: Vec<_> = words.iter().map(String::as_str).collect();
        let nothing = Run { status: 0, out: String::new(), err: String::new() };
        words.split(|&word| word == "|").fold(nothing, |before, words| match words {
            ["s-res", args @ ..] => run_in(self.0.path(), args, &before.out),
            ["echo", text] => Run { out: format!("{text}\n"), ..before },
            _ => panic!("cannot run {line}"),
        })
    }
}
