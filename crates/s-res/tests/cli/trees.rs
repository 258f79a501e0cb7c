//! What a rewriting tree says of its atoms, of cuts and order, and of cyclic terms.

use serde_json::{Value, json};

use crate::support::piped;

const MAX: &str = "max(X,Y,X) :- X >= Y, !.\nmax(_,Y,Y).";
const ONES: &str = ":- coinductive ones/1.\nones([1|T]) :- ones(T).";

fn tree(program: &str, args: &[&str]) -> Value {
    piped(program, &[&["rewrite", "-", "-f", "json"], args].concat())
        .gives(0, &[])
        .out
        .parse()
        .unwrap()
}

fn state(program: &str, goal: &str) -> Value {
    tree(program, &[goal, "--depth", "1"])["nodes"][1]["state"].clone()
}

#[test]
fn an_atom_is_dead_only_if_no_instance_can_hold() {
    let program = "p(a). q(X) :- r(X). r(X) :- p(X), p(b). loop :- loop.";
    for (expected, goals) in [
        ("proved", &["p(a)", "1 < 2", "\\+ p(b)"][..]),
        ("dead", &["p(b)", "q(X)", "2 < 1", "f(X) = g(Y)", "(p(b) ; q(a))"]),
        (
            "open",
            &[
                "p(X)",
                "loop",
                "X < 1",
                "nonvar(X)",
                "\\+ p(X)",
                "\\+ loop",
                "call(G)",
                "assertz(a)",
                "\\+ assertz(a)",
            ],
        ),
    ] {
        goals.iter().for_each(|goal| assert_eq!(state(program, goal), expected, "{goal}"));
    }
}

#[test]
fn a_success_that_a_cut_excludes_is_called_so() {
    let verdict = |via| {
        let tree = tree(MAX, &["max(3,1,M)", "--via", via]);
        json!([tree["goal"], tree["success"], tree["excluded"], tree["notes"][0]["place"]["line"]])
    };
    assert_eq!(verdict("X1"), json!(["max(3,1,3)", true, null, 1]));
    assert_eq!(verdict("X2"), json!(["max(3,1,1)", true, true, 1]));
    piped(MAX, &["expand", "-", "max(3,1,M)"])
        .gives(0, &["max(3,1,1) (Prolog does not give it)", "ignores the cut"]);
}

#[test]
fn a_negation_that_depends_on_order_is_called_so() {
    let program = "p(a). q(X) :- \\+ p(X), X = b.";
    piped(program, &["rewrite", "-", "q(X)"]).gives(0, &["order ignored"]);
    assert_eq!(tree(program, &["q(X)", "--subst", "X=b"])["excluded"], true);
    assert_eq!(tree(program, &["q(b)"])["notes"], Value::Null);
}

#[test]
fn a_cyclic_term_is_a_resolvent_just_where_the_search_has_them() {
    let after = tree(ONES, &["X = [1|X], ones(X)", "--via", "0.0"]);
    assert_eq!(json!([after["equations"], after["finite"]]), json!([{"X": "[1|X]"}, false]));
    assert!(
        after["nodes"].as_array().unwrap().iter().any(|node| node["text"] == "ones(X) :- ones(X)")
    );
    assert_eq!(tree(ONES, &["X = [2|X], ones(X)", "--via", "0.0"])["nodes"][3]["state"], "dead");
    assert_eq!(state("p.", "X = [1|X]"), "dead");
}

#[test]
fn a_shallow_tree_takes_few_steps_whatever_lies_below() {
    let program = "p(X) :- p(f(X)), p(g(X)), \\+ q(X, 0). q(X, N) :- M is N + 1, q(X, M).";
    piped(program, &["rewrite", "-", "p(a)", "--depth", "1", "--max-steps", "100000"])
        .gives(0, &["○ p(a)"]);
}

#[test]
fn a_thorough_look_finds_a_success_far_below() {
    let list = vec!["a"; 30_000].join(",");
    let program = &format!("far :- all([{list}]). all([]). all([_|T]) :- all(T).");
    let success = |more: &[&str]| {
        tree(program, &[&["far", "--depth", "1"], more].concat())["success"].clone()
    };
    assert_eq!([success(&[]), success(&["--thorough"])], [false, true]);
}
