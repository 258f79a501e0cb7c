//! `trace` shows what Prolog does.

use serde_json::Value;

use crate::support::piped;

fn trace(program: &str, args: &[&str]) -> Value {
    piped(program, &[&["trace", "-", "-f", "json"], args].concat()).out.parse().unwrap()
}

/// The outcomes of the leaves from left to right, and why the trace ends.
fn leaves(program: &str, args: &[&str]) -> String {
    let trace = trace(program, args);
    let outcomes =
        trace["nodes"].as_array().unwrap().iter().filter_map(|node| node["outcome"].as_str());
    format!("{}: {}", outcomes.collect::<Vec<_>>().join(" "), trace["end"].as_str().unwrap())
}

#[test]
fn a_cut_prunes_clauses_and_solutions() {
    let max = "max(X,Y,X) :- X >= Y, !. max(_,Y,Y).";
    assert_eq!(leaves(max, &["max(3,1,M)"]), "answer pruned: exhausted");
    assert_eq!(leaves(max, &["max(1,3,M)"]), "failed answer: exhausted");
    assert_eq!(leaves("", &["member(X,[1,2,3]), X > 1, !"]), "failed answer pruned: exhausted");
    assert_eq!(leaves("", &["(true -> X = a ; X = b)"]), "answer pruned: exhausted");
}

#[test]
fn a_cut_below_the_depth_prunes_what_is_shown() {
    assert_eq!(leaves("p :- q, q, !. p. q.", &["p", "--depth", "1"]), "open pruned: exhausted");
}

#[test]
fn a_loop_is_proved_and_what_follows_it_is_never_reached() {
    assert_eq!(leaves("p(X) :- p(X). p(a).", &["p(X)"]), "open open open: loop");
    assert!(leaves("p(a). p(X) :- p(X), fail.", &["p(X)"]).ends_with("open: infinite"));
    assert!(leaves("p(X) :- p(f(X)).", &["p(a)"]).ends_with(": depth"));
    // The call repeats, but a cut ends that.
    assert!(
        leaves("n(0). n(s(X)) :- n(X).", &["n(X), X = s(s(s(s(s(0))))), !"])
            .ends_with("pruned: exhausted")
    );
}

#[test]
fn a_step_binds_the_goals_variables_by_their_names() {
    piped("app([],L,L). app([H|T],L,[H|R]) :- app(T,L,R).", &["trace", "-", "app(X,Y,[a])"]).gives(
        0,
        &["app(T1,Y,[])", "backtrack; clause 1, line 1: X ↦ [a|T1]", "✓ X = [a], Y = []"],
    );
}

#[test]
fn what_is_lacking_or_thrown_stops_it_with_its_place() {
    piped("p :- \\+ shell(a).", &["trace", "-", "p"]).gives(2, &["shell/1", "<stdin>:1"]);
    piped("p(X) :- X > 0.", &["trace", "-", "p(Y)"]).gives(2, &["<stdin>:1"]);
    piped("", &["trace", "-", "between(1,inf,X), X < 0", "--depth", "0", "--max-steps", "500"])
        .gives(3, &["limit"]);
}

#[test]
fn a_filter_of_sicp_waits_for_its_variables() {
    let program = "(assert! (p a)) (assert! (q a)) (assert! (q b))";
    let found = trace(program, &["(and (not (p ?x)) (q ?x))", "--syntax", "sicp"]);
    assert_eq!(
        found["answers"]
            .as_array()
            .unwrap()
            .iter()
            .map(|answer| &answer["bindings"]["?x"])
            .collect::<Vec<_>>(),
        ["b"]
    );
}

#[test]
fn beside_it_stands_the_s_derivation() {
    piped("p(X) :- p(X). p(a).", &["trace", "-", "p(X)", "--beside"])
        .gives(0, &["runs on for ever", "Answer 1: p(a)"]);
}
