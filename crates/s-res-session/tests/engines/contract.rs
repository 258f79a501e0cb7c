//! What a result means, one kind of fault at a time.

use s_res_report::{Body, Derive, Status, Stop, Verdict};
use s_res_session::{DeriveOptions, ModelOptions, Question, Strategy};

use crate::support::{all, first, goals, prolog, sorted};

const DOWN: &str = "down(0). down(N) :- N > 0, M is N - 1, down(M).";

fn error_of(text: &str, goal: &str) -> (String, usize) {
    let error = prolog(text).derive(goal, &all()).error.expect(goal);
    (error.text, error.place.map_or(0, |place| place.line))
}

#[test]
fn what_is_lacking_is_an_error_with_its_place() {
    for (text, name) in [
        ("q.\np :- \\+ tab_position(1) ; \\+ exists_file(a).", "exists_file/1"),
        ("run(G) :- G.\np :- catch(\\+ shell(ls), _, true).", "shell/1"),
        (":- consult(more).\np :- \\+ listed(a).", "listed/1"),
        (":- initialization(assertz(seen(a))).\np :- \\+ seen(a).", "seen/1"),
    ] {
        let (message, line) = error_of(text, "findall(x, p, _)");
        assert!(message.contains(name) && line == 2, "{text}: {message} at {line}");
    }
}

#[test]
fn a_predicate_without_clauses_fails_with_a_warning_behind_a_meta_call_too() {
    let derive = prolog("run(G) :- G. p :- run(tpyo(1)).").derive("p", &all());
    assert_eq!(derive.status, Status::Failed);
    assert!(derive.warnings[0].text.contains("tpyo/1"));
}

#[test]
fn a_table_does_not_overtake_a_loop_that_a_cut_ends() {
    let text =
        "size(0). size(N) :- size(M), M < 9, N is M + 2. size(5). big(N) :- size(N), N > 4, !.";
    let options = DeriveOptions { proofs: false, ..all() };
    let derive =
        prolog(&format!("{text} {DOWN}")).within(u64::MAX).derive("big(N), down(700000)", &options);
    assert_eq!(goals(&derive), ["big(6),down(700000)"]);
}

#[test]
fn fair_search_does_not_step_over_a_throw() {
    let mut program = prolog(&format!("p(1) :- down(3000), throw(stop). p(2). {DOWN}"));
    let fair = DeriveOptions { strategy: Some(Strategy::Fair), ..all() };
    assert_eq!(goals(&program.derive("catch(p(X), stop, X = 3)", &fair)), ["catch(p(3),stop,3=3)"]);
    assert!(program.derive("p(X)", &fair).answers.is_empty());
}

#[test]
fn a_call_that_cannot_be_passed_is_named() {
    let text = "up(N) :- N < 0, throw(low). up(N) :- M is N + 1, up(M). p :- up(0). p.";
    let derive = prolog(text).within(200_000).derive("p", &first(1));
    assert_eq!((derive.status, derive.stop), (Status::Unknown, Stop::Steps));
    assert!(derive.notes.iter().any(|note| note.text.contains("up/1")), "{:?}", derive.notes);
}

#[test]
fn an_error_is_told_at_once_where_prolog_would_be_stuck_before_it() {
    let text = "nat(N) :- nat(M), N is M + 1. nat(0).";
    assert!(error_of(text, "nat(N), N > 2, _ is N / 0").0.contains("zero_divisor"));
}

#[test]
fn a_table_sees_the_dif_of_its_caller_and_does_not_pile_it_up() {
    let mut program = prolog("q(X) :- q(X). q(X) :- X \\= a. r(X) :- dif(X, a), r(X). r(_).");
    assert_eq!(program.answers("dif(X, a), q(X)").len(), 1);
    assert_eq!(program.answers("r(X), Y = 1").len(), 2);
}

#[test]
fn an_infinite_table_gives_its_first_answers_at_once() {
    let mut program = prolog(":- table nat/1. nat(0). nat(s(N)) :- nat(N).").within(u64::MAX);
    assert_eq!(goals(&program.derive("nat(N)", &first(2))), ["nat(0)", "nat(s(0))"]);
    assert_eq!(program.within(1_000_000).values("N", "once(nat(N))"), ["0"]);
}

#[test]
fn no_test_sees_the_value_of_a_lemma_unbound() {
    let mut program =
        prolog(":- coinductive from/2. from(N, [N|T]) :- from(s(N), T).").within(100_000);
    assert_eq!(program.status("from(0, X), X = [_, A|_], A == s(0)"), Status::Proved);
    assert_ne!(program.status("from(0, [_|T]), \\+ T = [_, _|_]"), Status::Proved);
    assert_ne!(program.status("from(0, X), from(0, Y), X \\== Y"), Status::Proved);
}

#[test]
fn a_model_waits_with_a_test_and_does_not_retry_a_condition() {
    let model = |text: &str, goal| {
        let mut program = prolog(text);
        let options =
            ModelOptions { question: Question::Instances(goal), ..ModelOptions::default() };
        let Body::Model(model) = program.session.model(options, &mut program.budget()).ok()?.body
        else {
            return None;
        };
        Some(sorted(model.true_atoms.iter().map(str::to_owned).collect()).join(" "))
    };
    assert_eq!(model("p(O) :- member(X, [1, 3]), compare(O, X, 2).", "p(O)").unwrap(), "p(<) p(>)");
    assert_eq!(model("p(X) :- memberchk(X, [a, b]).", "p(b)").unwrap(), "p(b)");
    assert_eq!(model("p(X) :- memberchk(b-X, [a-1, b-2]).", "p(X)").unwrap(), "p(2)");
    assert_eq!(model("p(X) :- memberchk(X, [a, b]).", "p(X)"), None);
    assert_eq!(model("q(1). r(1). p :- (q(X) -> r(X) ; fail).", "p").unwrap(), "p");
    assert_eq!(model("q(1). q(2). r(2). p :- (q(X) -> r(X) ; fail).", "p"), None);
}

#[test]
fn code_that_was_not_loaded_is_not_productive() {
    assert_eq!(prolog(":- include(more). p :- q.").check().verdict, Verdict::Unknown);
    assert_eq!(prolog("p :- with_mutex(m, p).").check().verdict, Verdict::Unknown);
    assert_eq!(prolog("p :- shell(ls).").check().verdict, Verdict::Productive);
}

/// Why the last answer that `lax` gives is rejected for `real`.
fn objection(lax: &str, real: &str, goal: &str, change: impl Fn(&mut Derive)) -> String {
    let mut derive = prolog(lax).derive(goal, &all());
    derive.answers.drain(..derive.answers.len() - 1);
    derive.complete = false;
    change(&mut derive);
    prolog(real).verify(Body::Derive(derive), false).rejected.concat()
}

#[test]
fn verify_keeps_to_cuts_and_exceptions() {
    for (lax, real, reason) in [
        ("p(a). p(b).", "p(a) :- !. p(b).", "the cut in clause 0"),
        (
            "q(a) :- fail. q(b). p(X) :- q(X), !.",
            "q(a). q(b). p(X) :- q(X), !.",
            "commits to clause 0",
        ),
        (
            "q(b). p(X) :- member(X, [a, b]), q(X), !.",
            "q(_). p(X) :- member(X, [a, b]), q(X), !.",
            "an earlier solution",
        ),
        ("p(a). p(b).", "p(a) :- throw(up). p(b).", "raises an exception"),
    ] {
        let found = objection(lax, real, "p(X)", |_| {});
        assert!(found.contains(reason), "{real}: {found}");
    }
}

#[test]
fn verify_holds_a_report_to_its_other_claims() {
    let text = "p(a). p(b). free(X) :- var(X).";
    assert!(
        objection(text, text, "p(X)", |derive| derive.complete = true).contains("a further answer")
    );
    let moved = |derive: &mut Derive| derive.answers[0].transitions[0].address = Some(vec![0, 0]);
    assert!(objection(text, text, "p(X)", moved).contains("another address"));
    let renamed =
        |derive: &mut Derive| derive.answers[0].transitions[0].variable = Some("X9".into());
    assert!(objection(text, text, "p(X)", renamed).contains("X9 is X2"));
    let narrowed = |derive: &mut Derive| derive.answers[0].goal = "free(a)".into();
    assert_ne!(objection(text, text, "free(X)", narrowed), "");
}

#[test]
fn the_verdict_states_what_it_assumes() {
    let mut program = prolog("e(a, b). e(b, c). r(X, Y) :- r(X, Z), e(Z, Y). r(X, Y) :- e(X, Y).");
    let mut assumptions = |goal| {
        let body = Body::Derive(program.derive(goal, &all()));
        program.verify(body, false).assumptions.concat()
    };
    assert_eq!(assumptions("e(X, Y)"), "");
    assert!(assumptions("\\+ r(c, a)").contains("read as tabled"));
}
