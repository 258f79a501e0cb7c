//! `library(clpfd)` against brute force, and its proofs against `verify`.

use s_res_report::{Body, Status};
use s_res_session::{DeriveOptions, Strategy};
use s_res_testing::{PLAIN_CONSTRAINTS, cases};

use crate::support::{Program, all, first, goals, prolog, sorted};

fn with_clpfd(text: &str) -> Program {
    prolog(&format!(":- use_module(library(clpfd)).\n{text}"))
}

const FACTORIAL: &str = "fac(0,1).\nfac(N,F) :- N #> 0, M #= N-1, F #= N*G, fac(M,G).";

#[test]
fn labeling_finds_what_brute_force_finds_in_its_order() {
    let mut solvable = 0;
    for mut random in cases(300) {
        let (system, test) = random.constraint_system();
        let options = random.pick(&["", "enum", "bisect"]);
        let text = format!(
            "{PLAIN_CONSTRAINTS}fast([X,Y,Z,W]) :- {system}, labeling([{options}], [X,Y,Z,W]).\nplain([X,Y,Z,W]) :- {test}."
        );
        let mut program = with_clpfd(&text);
        program.checks_proofs = false;
        let found = program.values("L", "findall(S, fast(S), L)");
        assert_eq!(found, program.values("L", "findall(S, plain(S), L)"), "{system}");
        solvable += usize::from(found != ["[]"]);
    }
    assert!(solvable > 100, "{solvable}");
}

#[test]
fn every_strategy_gives_answers_that_verify_with_and_without_labeling() {
    for mut random in cases(150) {
        let (system, _) = random.constraint_system();
        let options = random.pick(&[
            "ff",
            "ffc, down",
            "min, bisect",
            "max, enum",
            "max(X+Y)",
            "min(Z), max(W)",
        ]);
        let mut program = with_clpfd(&format!(
            "open([X,Y,Z,W]) :- {system}.\nbest(S) :- open(S), S = [X,Y,Z,W], labeling([{options}], S)."
        ));
        let strategy = Some(random.pick(&[Strategy::Fair, Strategy::Depth]));
        let is_open =
            !program.derive("open(S)", &DeriveOptions { strategy, ..first(1) }).answers.is_empty();
        let has_best =
            !program.derive("best(S)", &DeriveOptions { strategy, ..first(3) }).answers.is_empty();
        assert!(is_open || !has_best, "{system}");
        let same =
            "\\+ \\+ (findall(S, best(S), A), findall(S, (open(S), label(S)), B), msort(A, B))";
        program.checks_proofs = false;
        assert_eq!(program.status(same), Status::Proved, "{system} {options}");
    }
}

#[test]
fn constraints_survive_copies_exceptions_and_tables() {
    for mut random in cases(100) {
        let (system, _) = random.constraint_system();
        let mut program = with_clpfd(&format!(
            "open([X,Y,Z,W]) :- {system}.\n:- table kept/1.\nkept(S) :- kept(S).\nkept(S) :- open(S).\nall(G, L) :- findall(S, (call(G, S), label(S)), L).\n\
             copied(S) :- open(T), copy_term(T, S).\nfound(S) :- findall(T, open(T), [S]).\n\
             thrown(S) :- catch((open(T), throw(ball(T))), ball(S), true).\nposted(S) :- open(T), copy_term(T, S, Gs), maplist(call, Gs)."
        ));
        program.checks_proofs = false;
        let expected = program.values("L", "all(open, L)");
        for way in ["copied", "found", "thrown", "posted"] {
            assert_eq!(program.values("L", &format!("all({way}, L)")), expected, "{way}: {system}");
        }
        // Posting an answer again may narrow it, which makes another.
        assert_eq!(
            program.values("L", "all(kept, All), list_to_set(All, L)"),
            expected,
            "{system}"
        );
    }
}

#[test]
fn constraints_survive_the_collector() {
    let text = "churn(0) :- !.\nchurn(N) :- length(L, 300), L = [_|_], M is N - 1, churn(M).\n\
                go(X, Y) :- churn(10), X #= 2 * Y + 1, Y in 1..9, churn(20000), X #> 18.";
    let derive = with_clpfd(text)
        .within(100_000_000)
        .derive("go(X,Y)", &DeriveOptions { proofs: false, ..all() });
    assert_eq!(goals(&derive), ["go(19,9)"]);
}

#[test]
fn a_relation_runs_in_every_direction() {
    let mut program = with_clpfd(FACTORIAL);
    assert_eq!(program.answers("fac(25,F)"), ["fac(25,15511210043330985984000000)"]);
    assert_eq!(program.answers("fac(N,120)"), ["fac(5,120)"]);
    assert_eq!(sorted(program.answers("fac(N,1)")), ["fac(0,1)", "fac(1,1)"]);
    assert!(program.answers("fac(N,100)").is_empty());
}

#[test]
fn an_answer_states_what_is_left_and_verify_holds_it_to_that() {
    let mut program = with_clpfd("gap(X,Y) :- X in 1..5, Y #> X + 1, Y #< 6.");
    let derive = program.derive("gap(X,Y)", &all());
    assert_eq!(sorted(derive.answers[0].constraints.clone()), ["X in 1..3", "Y in 3..5", "Y#>X+1"]);
    assert!(derive.notes.iter().any(|note| note.text.contains("holds only if")));
    for dropped in 0..3 {
        let mut altered = derive.clone();
        altered.answers[0].constraints.remove(dropped);
        assert!(!program.verify(Body::Derive(altered), false).verified, "{dropped}");
    }
}

#[test]
fn verify_rejects_a_value_that_breaks_a_constraint() {
    let derive = with_clpfd("p(X) :- X in 1..9, X * X #= 49, label([X]).").derive("p(X)", &all());
    let altered = serde_json::to_string(&derive).unwrap().replace('7', "6");
    let mut program = with_clpfd("p(X) :- X in 1..9, X * X #= 49, label([X]).");
    let verdict = program.verify(Body::Derive(serde_json::from_str(&altered).unwrap()), false);
    assert!(!verdict.rejected.is_empty());
}

#[test]
fn propagation_keeps_to_the_limits() {
    let mut program = with_clpfd("").within(200_000);
    let endless = program.derive("X #> Y, Y #> X, X #> 0", &all());
    assert!(endless.answers.iter().all(|answer| !answer.constraints.is_empty()));
    assert_eq!(program.status("X #> Y, Y #> X, X in 0..1000000000000"), Status::Unknown);
    assert_ne!(program.status("X #= 7 ^ 7 ^ 77"), Status::Failed);
}

#[test]
fn why_not_names_the_constraint_that_emptied_a_domain() {
    let mut program =
        with_clpfd("p(X,Y) :- X in 1..5, Y in 1..9, Z #> 0, X #> Y, q(Z), Y #> 4.\nq(_).");
    let reason = program.derive("p(X,Y)", &all()).why_not.unwrap().reason;
    assert!(
        reason.starts_with("Y#>4 leaves a variable no value")
            && reason.contains("X#>Y")
            && !reason.contains('Z'),
        "{reason}"
    );
}
