//! `terminates`: modes, many files, limits and formats.

use crate::support::{Folder, piped};

const APP: &str = "app([],L,L).\napp([H|T],L,[H|R]) :- app(T,L,R).\n";

#[test]
fn each_spelling_of_a_mode_is_read_and_the_flag_overrides_the_file() {
    for mode in ["app(i,o,o)", "app(g,f,a)", "app(b,-,?)", "app(+,-,-)."] {
        piped(APP, &["terminates", "-", "--mode", mode]).gives(0, &["app(i,o,o) terminates"]);
    }
    let moded = format!("%query: app(o,i,o).\n{APP}");
    piped(&moded, &["terminates", "-"])
        .gives(1, &["app(o,i,o) does not terminate", "% app([],L,L)."]);
    piped(&moded, &["terminates", "-", "--mode", "app(o,o,i)"]).gives(0, &["size(C) falls"]);
}

#[test]
fn a_bad_mode_is_refused() {
    piped(APP, &["terminates", "-", "--mode", "app(X,o,o)"]).gives(2, &["is not a mode"]);
    piped(APP, &["terminates", "-", "--mode", "app(i,o)"])
        .gives(2, &["no predicate app/2", "it has app/3"]);
    piped("(assert! (a b))", &["terminates", "-", "--syntax", "sicp"])
        .gives(2, &["Prolog's order"]);
}

#[test]
fn a_limit_gives_unknown() {
    let args = ["terminates", "-", "--mode", "app(i,o,o)", "--max-steps", "5"];
    piped(APP, &args).gives(3, &["unknown", "--max-steps"]);
}

#[test]
fn a_report_on_several_files_goes_past_a_bad_one_and_verifies_for_each() {
    let folder = Folder::new();
    folder
        .write("a.pl", format!("%query: app(i,o,o).\n{APP}"))
        .write("b.pl", APP)
        .write("c.pl", "p(");
    folder
        .run(&["terminates", "a.pl", "b.pl", "c.pl"])
        .gives(2, &["app/3 ends for", "c.pl: not checked"]);
    folder.run(&["terminates", "a.pl", "b.pl", "-o", "all.json"]).gives(1, &[]);
    folder.run(&["verify", "a.pl", "all.json"]).gives(0, &["app(i,o,o) terminates"]);
    folder.run(&["verify", "b.pl", "all.json"]).gives(0, &["app(o,i,o) does not terminate"]);
}

#[test]
fn each_verdict_has_a_picture() {
    let args = ["terminates", "-", "--mode", "app(i,o,o)", "--mode", "app(o,i,o)", "-f", "svg"];
    piped(APP, &args).gives(1, &["size(A) falls", "for ever"]);
    piped(APP, &["terminates", "-", "-f", "dot"]).gives(1, &["loops for app(o,i,o)"]);
}

#[test]
fn the_prompt_decides_a_mode() {
    let folder = Folder::new();
    folder.write("app.pl", APP);
    let run = crate::support::run_in(
        &folder.path(""),
        &["repl", "app.pl"],
        ":terminates app(i,o,o)\n:terminates\n",
    );
    run.gives(0, &["app(i,o,o) terminates", "loops for app(o,i,o)"]);
}

#[test]
fn huge_terms_and_clauses_end_in_a_verdict() {
    let deep = format!("{}0{}", "s(".repeat(200_000), ")".repeat(200_000));
    let long = vec!["n(X)"; 20_000].join(", ");
    for body in [format!("n({deep})"), long] {
        let text = format!("p(X) :- {body}. n(0). n(s(X)) :- n(X).");
        let run = piped(&text, &["terminates", "-", "--mode", "p(i)", "--max-steps", "2000000"]);
        assert!(run.out.contains("terminates") || run.out.contains("unknown"), "{}", run.err);
    }
}
