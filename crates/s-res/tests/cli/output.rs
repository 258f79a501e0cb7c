//! Where results go.

use std::io::Read;

use crate::support::{Folder, command, piped, root};

#[test]
fn the_extension_picks_the_format() {
    let folder = Folder::with_fixtures(".");
    for (name, start) in [
        ("a.json", "{"),
        ("a.dot", "digraph"),
        ("a.svg", "<svg"),
        ("a.tex", "%"),
        ("a.html", "<!doctype"),
    ] {
        assert_eq!(
            folder.run(&["derive", "conn.pl", "conn(a,c)", "-o", name]).gives(0, &[]).out,
            ""
        );
        assert!(folder.read(name).starts_with(start), "{name}");
    }
}

#[test]
fn the_program_is_never_overwritten() {
    let folder = Folder::with_fixtures(".");
    let before = folder.read("conn.pl");
    std::fs::hard_link(folder.path("conn.pl"), folder.path("link.txt")).unwrap();
    for name in ["conn.pl", "./conn.pl", "link.txt"] {
        folder.run(&["transform", "conn.pl", "-o", name]).gives(2, &["input"]);
    }
    assert_eq!(folder.read("conn.pl"), before);
}

#[test]
fn a_failure_leaves_an_older_file_as_it_was() {
    let folder = Folder::new();
    folder.write("old.svg", "old").write("p.pl", "p.");
    folder.run(&["derive", "p.pl", "p(", "-o", "old.svg"]).gives(2, &[]);
    folder.run(&["transform", "p.pl", "-o", "old.svg"]).gives(2, &[]);
    assert_eq!(folder.read("old.svg"), "old");
    assert_eq!(std::fs::read_dir(folder.path(".")).unwrap().count(), 2);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let args = ["derive", "nat.pl", "nat(X)", "--answers", "all", "--timeout", "0"];
    let mut child = command(&root().join("fixtures"), &args).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    let text = "p('\u{1b}[2J\u{7}\u{9b}\u{202e}', Lonely). main :- p(X, _), write(X), throw(X).";
    for args in [
        &["derive", "-", "p(X,Y)"][..],
        &["derive", "-", "main"],
        &["model", "-"],
        &["rewrite", "-", "main"],
        &["transform", "-"],
    ] {
        let run = piped(text, args);
        assert!(
            !(run.out + &run.err).contains(['\u{1b}', '\u{7}', '\u{9b}', '\u{202e}']),
            "{args:?}"
        );
    }
}

#[test]
fn what_a_program_prints_stays_out_of_the_json() {
    let run = piped("main :- writeln(hello).", &["derive", "-", "main", "-f", "json"]);
    assert_eq!(run.err, "hello\n");
    assert_eq!(run.out.parse::<serde_json::Value>().unwrap()["status"], "proved");
}
