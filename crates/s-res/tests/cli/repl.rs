//! The prompt, with piped input.

use crate::support::{Folder, piped, run_in};

#[test]
fn answers_come_on_request() {
    let run = piped("nat(X).\n;\n;\n\nnat(a).\n", &["repl", "nat.pl"])
        .gives(0, &["X = s(s(0))", "false."]);
    assert!(!run.out.contains("s(s(s("));
}

#[test]
fn an_error_keeps_the_program_and_what_was_added() {
    let input = ":add edge(c,\n d).\np(.\nX is a.\n:nonsense\n:reload\nedge(c, X).\n";
    piped(input, &["repl", "conn.pl"]).gives(0, &["Added 1 clause", "error", "X = d"]);
}

#[test]
fn the_commands_explain_and_take_transitions() {
    let folder = Folder::with_fixtures(".");
    let input = "conn(a,c).\n:proof\n:why conn(c,a)\n:check\n:tree conn(a,c)\n:take X6\n:save taken.svg\n:undo\n:save first.svg\n";
    run_in(&folder.path("."), &["repl", "conn.pl"], input)
        .gives(0, &["Z1 ↦ b", "edge(c,", "not productive"]);
    assert!(
        folder.read("taken.svg").contains("edge(a,b)")
            && !folder.read("first.svg").contains("edge(a,b)")
    );
}

#[test]
fn in_sicp_syntax_it_is_the_books_driver_loop() {
    let run = piped("(assert! (star\n vega))\n(star ?x)\n", &["repl", "--syntax", "sicp"]);
    let lines: Vec<_> = run.out.lines().filter(|line| !line.is_empty()).collect();
    let input = ";;; Query input:";
    assert_eq!(
        lines,
        [input, "Assertion added to data base.", input, ";;; Query results:", "(star vega)", input]
    );
}

#[test]
fn try_again_goes_on_with_an_infinite_stream() {
    let count = |more: &str| {
        let input = format!("(assert! (n z))\n(assert! (rule (n (s ?x)) (n ?x)))\n(n ?x)\n{more}");
        piped(&input, &["repl", "--syntax", "sicp"])
            .out
            .lines()
            .filter(|line| line.starts_with("(n "))
            .count()
    };
    assert_eq!((count(""), count("try-again\n")), (50, 100));
}

#[test]
fn coalp_programs_are_coinductive_at_the_prompt_too() {
    piped("stream(X).\n", &["repl", "streams.logic"]).gives(0, &["X = scons(0,X)"]);
}

#[test]
fn it_knows_prologs_own_commands() {
    let folder = Folder::with_fixtures(".");
    let input = "[conn].\nconsult('nat.pl').\n[conn].\nlisting(edge/2).\nhelp.\ntrace.\nnat(0).\nnotrace.\nconn(a,X), nat(0).\n";
    let run = run_in(&folder.path("."), &["repl"], input);
    let run = run.gives(0, &["\nedge(a, b).\n", ":consult FILE", "Prolog finds 1 answer", "X = a"]);
    assert!(run.err.is_empty() && !run.out.contains("conn(X, X)"), "{run:?}");
}

#[test]
fn a_programs_own_predicate_comes_before_a_command() {
    piped(":add help(me).\nhelp(X).\n", &["repl"]).gives(0, &["X = me"]);
}

#[test]
fn it_shows_a_model() {
    piped(":model\n:model move(b,X)\n", &["repl", "game.pl"])
        .gives(0, &["win(b)", "win(d)", "move(b,c)"]);
}

#[test]
fn an_error_does_not_lose_the_rest_of_its_line() {
    piped("X is a. edge(a, X).\n", &["repl", "conn.pl"]).gives(0, &["error", "X = b"]);
}

#[test]
fn a_directive_keeps_its_changes_and_a_query_says_that_it_does_not() {
    let input = "assertz(n(1)).\nretract(n(1)).\nn(X).\n:- retract(n(1)).\nn(X).\n";
    piped(input, &["repl"]).gives(0, &["the next query starts from", "X = 1", "false."]);
}
