//! Programs in several files, their directives, their input and their tests.

use crate::support::{Folder, run_in};

#[test]
fn a_proof_and_an_error_name_the_file_of_their_clause() {
    let folder = Folder::new();
    folder
        .write("main.pl", ":- [parts].\ngo(X) :- part(X).\n")
        .write("parts.pl", "\npart(1).\npart(X) :- X is foo.\n");
    folder.run(&["derive", "main.pl", "go(X)"]).gives(2, &["line 2 of parts.pl", "parts.pl:3:1"]);
    folder.write("parts.pl", "part(1)\npart(2).");
    folder.run(&["derive", "main.pl", "go(X)"]).gives(2, &["parts.pl:1:"]);
}

#[test]
fn only_a_program_is_read_and_what_is_not_is_never_false() {
    let folder = Folder::new();
    folder.write("main.pl", ":- include('notes.txt').\n").write("notes.txt", "secret(1).");
    folder.run(&["derive", "main.pl", "\\+ secret(_)"]).gives(2, &["not loaded", "passed over"]);
}

#[test]
fn files_may_load_each_other_and_cannot_include_themselves_for_ever() {
    let folder = Folder::new();
    folder.write("a.pl", ":- ensure_loaded(b).\na.").write("b.pl", ":- ensure_loaded(a).\nb.");
    folder.run(&["derive", "a.pl", "aggregate_all(count, (a, b), 1)"]).gives(0, &[]);
    folder
        .write("c.pl", ":- include(c).\n")
        .run(&["derive", "c.pl", "c"])
        .gives(2, &["nested too deep"]);
}

#[test]
fn a_module_keeps_what_it_does_not_export() {
    let folder = Folder::new();
    folder.write("main.pl", ":- use_module(m, [p/1 as q]).\nk(main).");
    folder.write("m.pl", ":- module(m, [p/1, r/0]).\np(X) :- k(X).\nk(m).\nr.");
    folder
        .run(&["derive", "main.pl", "q(m), k(main), m:k(m), \\+ k(m), \\+ r, \\+ p(_)"])
        .gives(0, &["'m:k'(m)"]);
    folder.run(&["derive", "m.pl", "k(m), m:k(m)"]).gives(0, &[]);
}

#[test]
fn a_directive_runs_only_if_it_can_change_the_program() {
    let folder = Folder::new();
    folder.write("a.pl", ":- dynamic n/1.\nn(0).\nfill :- write(loud), forall(between(1, 2, N), assertz(n(N))).\n:- fill.\n:- retract(n(0)).\nn(3).\n:- write(louder).\n");
    let run = folder
        .run(&["derive", "a.pl", "findall(N, n(N), [1,2,3])", "--no-proof"])
        .gives(0, &["`write` is ignored"]);
    assert!(!run.out.contains("loud"));
    folder.write("b.pl", "fill :- assertz(n(1)).\n:- initialization(fill).\n");
    folder.run(&["derive", "b.pl", "\\+ n(1)"]).gives(2, &["line 2"]);
    folder.run(&["derive", "b.pl", "fill, n(1)"]).gives(0, &[]);
}

#[test]
fn a_directive_that_does_not_end_is_passed_over() {
    let folder = Folder::new();
    folder.write("a.pl", ":- repeat, assertz(n(1)), fail.\nok.\n");
    folder.run(&["derive", "a.pl", "ok", "--max-steps", "5000"]).gives(0, &["a limit came first"]);
    folder.run(&["derive", "a.pl", "n(2)", "--max-steps", "5000"]).gives(2, &["passed over"]);
}

#[test]
fn sections_nest_and_a_branch_that_is_not_read_may_hold_anything() {
    let folder = Folder::new();
    folder.write("a.pl", ":- if(fail).\n:- if(true).\np(1).\n:- endif.\np( oops.\n:- elif(current_prolog_flag(bounded, false)).\np(2).\n:- else.\np(3).\n:- endif.\n");
    folder.run(&["derive", "a.pl", "findall(X, p(X), [2])"]).gives(0, &[]);
    folder
        .write("b.pl", ":- if(true).\n")
        .run(&["derive", "b.pl", "true"])
        .gives(2, &["never closed", "b.pl:1:1"]);
}

#[test]
fn a_comment_in_another_encoding_spoils_nothing() {
    let folder = Folder::new();
    folder.write(
        "a.pl",
        [b"% \x93\xfa\x96\x7b\x81\x8d\x90\x9d\n\0".as_slice(), "p(é).".as_bytes()].concat(),
    );
    folder.run(&["derive", "a.pl", "p(X)"]).gives(0, &["X = é"]);
}

#[test]
fn a_report_holds_the_input_that_its_replay_needs() {
    let folder = Folder::new();
    folder.write("a.pl", "sum(S) :- read(X), ( X == end_of_file -> S = 0 ; sum(R), S is R + X ).");
    run_in(&folder.path(""), &["derive", "a.pl", "sum(S)", "-o", "a.json"], "1. 2.\n39.\n")
        .gives(0, &[]);
    folder.run(&["verify", "a.pl", "a.json"]).gives(0, &["sum(42)"]);
    folder.write("a.json", folder.read("a.json").replace("39.\\n", "38.\\n"));
    folder.run(&["verify", "a.pl", "a.json"]).gives(1, &[]);
}

#[test]
fn the_commands_that_do_not_run_a_program_say_what_may_change() {
    let folder = Folder::new();
    folder.write("a.pl", ":- dynamic n/1.\nn(1).\ngo :- retract(n(_)).\n");
    folder.run(&["check", "a.pl"]).gives(0, &["may change n/1"]);
    folder.run(&["rewrite", "a.pl", "n(X)"]).gives(0, &["may change n/1"]);
    folder.run(&["model", "a.pl", "n(X)"]).gives(0, &["may change n/1"]);
    folder.run(&["model", "a.pl", "go"]).gives(2, &[]);
    folder.run(&["trace", "a.pl", "go, n(X)"]).gives(0, &["retract(n(_"]);
}

#[test]
fn tests_heed_their_options_and_one_that_loops_stops_no_other() {
    let folder = Folder::new();
    folder.write("a.pl", "p(1). p(2).\nup(N) :- M is N + 1, up(M).\n").write(
        "a.plt",
        ":- begin_tests(u, [setup(assertz(ready))]).\ntest(loops) :- up(0).\ntest(first, X == 1) :- ready, p(X).\n\
         test(all, all(X == [1,2])) :- p(X).\ntest(set, set(X == [2,1])) :- p(X) ; p(X).\n\
         test(each, [forall(p(X)), true(Y > X)]) :- Y is X + 1.\ntest(raises, error(type_error(_, _))) :- _ is a.\n\
         test(later, blocked(why)) :- fail.\ntest(unless, condition(p(3))) :- fail.\ntest(never, fail) :- p(2).\n\
         test(quiet, throws(x)) :- true.\ntest(odd, colour(red)).\n:- end_tests(u).\n",
    );
    let parts = [
        "unknown: u:loops",
        "failed: u:never",
        "line 1",
        "failed: u:quiet",
        "5 passed, 2 failed, 2 skipped, 2 unknown",
    ];
    folder.run(&["test", "a.pl", "--max-steps", "20000"]).gives(1, &parts);
    folder.write("b.pl", "p.").run(&["test", "b.pl"]).gives(2, &["no tests"]);
}

#[test]
fn a_modules_change_never_reaches_the_predicate_of_user() {
    let folder = Folder::new();
    let store = ":- module(store, [add/1, all/1, put/1]).
        add(X) :- assertz(item(X)).  all(L) :- findall(X, item(X), L).  put(Fact) :- assertz(Fact).";
    let main = ":- use_module(store).  :- dynamic item/1, other/1.  item(mine).";
    folder.write("store.pl", store).write("main.pl", main);
    let goal = "add(a), all([a]), findall(X, item(X), [mine])";
    folder.run(&["derive", "main.pl", goal, "-o", "report.json"]).gives(0, &[]);
    folder.run(&["verify", "main.pl", "report.json"]).gives(0, &["Verified."]);
    folder.run(&["derive", "main.pl", "all([mine])"]).gives(0, &[]);
    for goal in ["all(_), add(a)", "put(other(1))"] {
        folder.run(&["derive", "main.pl", goal]).gives(2, &["may hide a predicate"]);
    }
    // What `user` makes by asserting it is inherited too.
    folder.write("main.pl", ":- use_module(store).  go(L) :- assertz(item(new)), all(L).");
    folder.run(&["derive", "main.pl", "go([new])"]).gives(0, &[]);
}

#[test]
fn what_would_differ_from_swi_prolog_is_refused() {
    let folder = Folder::new();
    folder.write("a.pl", ":- dynamic k/1.  k(a) => true.  m(1). m(2).");
    for (goal, reason) in [
        ("assertz((n(a) => true))", "reads or changes the clauses"),
        ("retractall(k(_))", "reads or changes the clauses"),
        ("clause(k(_), B)", "reads or changes the clauses"),
        ("dif(X, 1), nb_setval(key, X)", "with constraints"),
        ("freeze(X, fail), recorda(key, f(X))", "with constraints"),
    ] {
        folder.run(&["derive", "a.pl", goal]).gives(2, &[reason]);
    }
    for goal in ["setup_call_cleanup(true, m(X), nl)", "dif(X, 1), catch(throw(b(X)), b(Y), Y = 1)"]
    {
        folder.run(&["trace", "a.pl", goal]).gives(2, &["a trace cannot follow"]);
    }
}
