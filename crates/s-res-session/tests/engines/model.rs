//! `model` and `components` on examples.

use s_res_report::{Body, Components, Lines, Outcome};
use s_res_session::{Detail, ModelOptions, Question, Source};

use crate::support::{Program, fixture, prolog, sorted};

pub fn listed(lines: &Lines) -> Vec<String> {
    sorted(lines.iter().map(str::to_owned).collect())
}

pub fn asking(question: Question) -> ModelOptions {
    ModelOptions { question, ..ModelOptions::default() }
}

pub fn components(program: &mut Program) -> Components {
    let report = program.session.components(Detail::Whole, &mut program.budget()).unwrap();
    let Body::Components(components) = report.body else { panic!("not a report of components") };
    components
}

fn whole(text: &str) -> Vec<String> {
    listed(&prolog(text).model(ModelOptions::default()).true_atoms)
}

fn refusal(text: &str, options: ModelOptions) -> s_res_report::Message {
    let mut program = prolog(text);
    program.session.model(options, &mut program.budget()).unwrap_err().messages.remove(0)
}

#[test]
fn a_drawn_game_is_undefined() {
    let model = fixture("game.pl").model(asking(Question::Instances("win(X)")));
    assert_eq!(listed(&model.true_atoms), ["win(b)"]);
    assert_eq!(listed(&model.undefined), ["win(d)", "win(e)"]);
    assert!(!components(&mut fixture("game.pl")).stratified);
}

#[test]
fn a_template_subsumes_its_instances() {
    assert_eq!(whole("p(a, a). p(X, X). p(a, b). q(Y) :- p(b, Y)."), ["p(A,A)", "p(a,b)", "q(b)"]);
}

#[test]
fn arithmetic_runs_in_any_order_that_can_be_evaluated() {
    assert_eq!(whole("n(0). n(Y) :- Y < 3, Y is X + 1, n(X)."), ["n(0)", "n(1)", "n(2)"]);
}

#[test]
fn variables_stand_as_literals_and_as_heads() {
    assert_eq!(
        whole("says(rain). X :- says(X). wet :- says(X), X."),
        ["rain", "says(rain)", "wet"]
    );
    assert_eq!(prolog("says(rain). X :- says(X).").answers("rain"), ["rain"]);
}

#[test]
fn clauses_that_restate_built_ins_add_nothing() {
    assert_eq!(whole("true. (A, B) :- A, B. not(X) :- not(X). p :- true, not(q)."), ["p"]);
}

#[test]
fn the_interpreter_proves_what_its_rules_do() {
    let mut program = fixture("interpreter.pl");
    let model = program.model(asking(Question::Instances("solve(mortal(X))")));
    assert_eq!(listed(&model.true_atoms), ["solve(mortal(socrates))"]);
    assert_eq!(program.values("X", "solve(mortal(X))"), ["socrates"]);
}

#[test]
fn an_infinite_model_stops_at_a_limit_with_what_was_found() {
    let model = fixture("nat.pl").within(1000).model(ModelOptions::default());
    assert_eq!(model.outcome(), Outcome::Unknown);
    assert!(model.true_atoms.iter().any(|atom| atom == "nat(s(s(0)))"));
}

#[test]
fn parameters_must_be_allowable() {
    let text = "t(X, Y) :- e(X, Y).";
    let (good, bad) = (Source::new("good", "e(a, b)."), Source::new("bad", "t(a, b)."));
    let model = prolog(text).model(ModelOptions { parameters: Some(&good), ..Default::default() });
    assert!(listed(&model.true_atoms).contains(&"t(a,b)".to_owned()));
    let message = refusal(text, ModelOptions { parameters: Some(&bad), ..Default::default() });
    assert!(message.text.contains("t(a,b)") && message.text.contains("t(X,Y)"), "{message:?}");
}

#[test]
fn a_set_that_does_not_satisfy_the_program_has_an_atom_to_blame() {
    let breach = |facts: &str| {
        let candidate = Source::new("candidate", facts);
        let model = prolog("t(X) :- e(X).").model(asking(Question::SatisfiedBy(&candidate)));
        model.breach.map(|breach| breach.atom)
    };
    assert_eq!(breach("e(a). t(a)."), None);
    assert_eq!(breach("e(a).").as_deref(), Some("t(a)"));
    assert_eq!(breach("e(a). t(a). t(b).").as_deref(), Some("t(b)"));
}

#[test]
fn a_cut_or_an_open_negation_is_an_error_with_its_place() {
    for text in ["q(a).\np(X) :- q(X), !.", "q(a).\np(X) :- not(q(X))."] {
        assert_eq!(refusal(text, ModelOptions::default()).place.unwrap().line, 2, "{text}");
    }
}

/// The true and the undefined instances of a goal.
pub fn instances(text: &str, goal: &str) -> [Vec<String>; 2] {
    let model = prolog(text).model(asking(Question::Instances(goal)));
    assert!(model.complete, "{text}?- {goal}");
    [listed(&model.true_atoms), listed(&model.undefined)]
}

#[test]
fn a_variable_literal_may_stand_for_a_built_in() {
    for goal in ["true", "1 < 2", "not(q)", "(a, b)"] {
        let text = format!("t(X) :- X. a. b. ok :- t({goal}). bad :- not(ok).");
        assert_eq!(instances(&text, "ok")[0], ["ok"], "{goal}");
        assert!(instances(&text, "bad")[0].is_empty(), "{goal}");
        assert!(prolog(&text).model(asking(Question::Why("ok"))).justification.unwrap().len() > 1);
    }
    assert_eq!(instances("liar :- t(not(liar)). t(X) :- X.", "liar")[1], ["liar"]);
    let message = refusal("call(X) :- X. ok :- call(true).", ModelOptions::default());
    assert!(message.text.contains("cannot be decided"), "{message:?}");
}

#[test]
fn the_unwrapped_interpreter_adds_nothing() {
    let text = "true. (A, B) :- A, B. H :- clause(H, B), B. p(a). q(X) :- p(X).";
    assert_eq!(whole(text), ["p(a)", "q(a)"]);
    assert!(instances(text, "q(b)")[0].is_empty());
}

#[test]
fn a_goal_binds_the_variables_that_a_rule_needs() {
    let text = "even(0). even(s(X)) :- not(even(X)).
        fact(0, 1). fact(N, F) :- N > 0, M is N - 1, fact(M, G), F is N * G.";
    assert_eq!(instances(text, "even(s(s(0)))")[0], ["even(s(s(0)))"]);
    assert!(instances(text, "even(s(0))")[0].is_empty());
    assert_eq!(instances(text, "fact(5, F)")[0], ["fact(5,120)"]);
}

#[test]
fn a_test_anywhere_in_the_body_guards_against_an_error() {
    for body in ["Y is 2 / X, X > 0, n(X)", "n(X), Y is 2 / X, X > 0"] {
        assert_eq!(whole(&format!("n(0). n(1). q(Y) :- {body}.")), ["n(0)", "n(1)", "q(2)"]);
    }
    assert!(
        refusal("n(0). q(Y) :- n(X), Y is 2 / X.", ModelOptions::default()).text.contains("zero")
    );
}

const ARCS: &str = "arc(r, b). arc(r, a). arc(a, c). arc(b, c). node(r). node(c).
    far(X, Z) :- arc(X, Y), arc(Y, Z).
    way(X, Y) :- way(X, Z), arc(Z, Y). way(X, Y) :- arc(X, Y).
    twice(X, Y) :- way(X, Y) ; way(X, Y).";

#[test]
fn aggregates_agree_with_the_search_and_are_justified() {
    for (body, expected) in [
        ("aggregate_all(count, arc(X, _), R)", &["p(c,0)", "p(r,2)"][..]),
        ("aggregate_all(count, far(X, _), R)", &["p(c,0)", "p(r,2)"]),
        ("aggregate_all(count, way(X, _), R)", &["p(c,0)", "p(r,3)"]),
        ("findall(Y, arc(X, Y), R)", &["p(c,[])", "p(r,[b,a])"]),
        ("setof(Y, way(X, Y), R)", &["p(r,[a,b,c])"]),
        ("bagof(Y, Z^(arc(X, Y), arc(Y, Z)), R)", &["p(r,[b,a])"]),
        ("aggregate(count, Y^arc(Y, R), 2)", &["p(c,c)", "p(r,c)"]),
    ] {
        let text = format!("{ARCS} p(X, R) :- node(X), {body}.");
        assert_eq!(instances(&text, "p(X, R)")[0], expected, "{body}");
        assert_eq!(sorted(prolog(&text).answers("p(X, R)")), expected, "{body}");
        assert!(prolog(&text).model(asking(Question::Why(expected[0]))).justification.is_some());
    }
}

#[test]
fn only_the_predicate_that_loops_is_counted_as_a_table() {
    let text = format!("{ARCS} n(N) :- aggregate_all(count, twice(r, _), N).");
    assert_eq!(instances(&text, "n(N)")[0], ["n(6)"]);
}

#[test]
fn an_aggregate_counts_each_answer_once_if_prolog_loops_after_it() {
    let text = "e(a, b). r(X, Y) :- e(X, Y). r(X, Y) :- r(X, Z), e(Z, Y).
        n(N) :- aggregate_all(count, r(a, _), N).";
    assert_eq!(instances(text, "n(N)")[0], ["n(1)"]);
}

#[test]
fn an_aggregate_counts_parameters() {
    let facts = Source::new("facts", "e(a). e(b).");
    let options = ModelOptions { parameters: Some(&facts), ..Default::default() };
    let model =
        prolog("t(X) :- e(X). n(N) :- aggregate_all(count, (e(_), t(_)), N).").model(options);
    assert!(listed(&model.true_atoms).contains(&"n(4)".to_owned()));
}

#[test]
fn an_aggregate_without_one_meaning_is_an_error_with_its_place() {
    for rule in [
        "p(N) :- aggregate_all(count, p(_), N).",
        "p(N) :- aggregate_all(count, draw, N). draw :- not(draw).",
        "p(X, N) :- aggregate_all(count, q(X), N).",
        "p(N) :- aggregate_all(count, q(X), N), q(X).",
        "p(L) :- findall(_, q(_), L).",
    ] {
        let message = refusal(&format!("q(a).\n{rule}"), ModelOptions::default());
        assert_eq!(message.place.unwrap().line, 2, "{rule}");
    }
}
