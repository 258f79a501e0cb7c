//! Runs whole commands, start-up and output included, and keeps the best of a few runs.

use std::fs::File;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

const RUNS: usize = 5;
/// A command that has taken so long in all is not run again.
const ENOUGH_SECONDS: f64 = 5.0;
const S_RES: &str = env!("CARGO_BIN_EXE_s-res");

pub struct Bench {
    folder: tempfile::TempDir,
    wanted: Vec<String>,
}

pub struct Cost {
    pub seconds: f64,
    pub cpu_seconds: f64,
    pub megabytes: f64,
    pub output: String,
}

impl Bench {
    pub fn new(wanted: Vec<String>) -> Self {
        Self { folder: tempfile::tempdir().expect("a temporary folder"), wanted }
    }

    pub fn wants(&self, part: &str, name: &str) -> bool {
        self.wanted.is_empty() || self.wanted.iter().any(|word| word == part || name.contains(word))
    }

    pub fn file(&self, name: &str, text: &str) -> String {
        std::fs::write(self.path(name), text).expect("room for a program");
        self.path(name).display().to_string()
    }

    pub fn s_res(&self, args: &[&str]) -> Cost {
        self.race(&[s_res(args)]).remove(0)
    }

    /// The program compiled to native code, which writes the first answer of its `main/1`.
    pub fn gplc(&self, text: &str) -> Line {
        let file = self
            .file("gnu.pl", &format!("{text}\n:- initialization((main(X), writeq(X), halt)).\n"));
        let binary = self.path("gnu").display().to_string();
        self.once(
            "gplc",
            &[
                "--no-top-level",
                "--global-size",
                "1000000",
                "--local-size",
                "300000",
                "--trail-size",
                "200000",
                "--cstr-size",
                "200000",
                "-o",
                &binary,
                &file,
            ],
        );
        vec![binary]
    }

    /// The commands take turns, so that a slow spell of the machine falls on all alike.
    pub fn race(&self, lines: &[Line]) -> Vec<Cost> {
        let mut runs: Vec<Vec<Cost>> = lines.iter().map(|_| Vec::new()).collect();
        for (i, line) in lines.iter().enumerate().cycle().take(RUNS * lines.len()) {
            if runs[i].iter().map(|it| it.seconds).sum::<f64>() < ENOUGH_SECONDS {
                runs[i].push(
                    self.once(&line[0], &Vec::from_iter(line[1..].iter().map(String::as_str))),
                );
            }
        }
        let best = |own: Vec<Cost>| own.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds));
        runs.into_iter().filter_map(best).collect()
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn once(&self, program: &str, args: &[&str]) -> Cost {
        let (usage, output) = (self.path("usage"), self.path("output"));
        let mut command = Command::new("time");
        command.args(["-q", "-f", "%U %S %M", "-o"]).arg(&usage).arg(program).args(args);
        command.stdin(Stdio::null()).stdout(File::create(&output).expect("room for the output"));
        let started = Instant::now();
        let status = command.status().expect("GNU time is installed");
        let seconds = started.elapsed().as_secs_f64();
        assert!(matches!(status.code(), Some(0 | 1)), "{program} {args:?} ended with {status}");
        let read = |path| std::fs::read_to_string(path).expect("a file that was just written");
        let figures: Vec<f64> = read(usage).split_whitespace().flat_map(str::parse).collect();
        let (cpu_seconds, megabytes) = (figures[0] + figures[1], figures[2] * 1024.0 / 1e6);
        Cost { seconds, cpu_seconds, megabytes, output: read(output) }
    }
}

/// A program and its arguments.
pub type Line = Vec<String>;

pub fn line(words: &[&str]) -> Line {
    words.iter().map(|&word| word.to_owned()).collect()
}

pub fn s_res(args: &[&str]) -> Line {
    line(&[&[S_RES], args, &["--quiet", "--timeout", "60"]].concat())
}

/// Optimized, and with the occurs check.
pub fn swipl(file: &str, goal: &str) -> Line {
    let goal =
        format!("consult('{file}'), set_prolog_flag(occurs_check, true), {goal}, flush_output");
    line(&["swipl", "-O", "-q", "--stack-limit=8g", "--table-space=8g", "-g", &goal, "-t", "halt"])
}

pub fn heading(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

pub fn lines(count: usize, line: impl FnMut(usize) -> String) -> String {
    (0..count).map(line).map(|line| line + "\n").collect()
}
