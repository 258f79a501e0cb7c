use s_res_report::Status;
use s_res_session::DeriveOptions;
use s_res_testing::{Instances, cases};

use crate::support::{first, prolog};

/// Gives how many of the goals hold.
fn assert_decided(instances: &Instances) -> usize {
    let mut program = prolog(&instances.text());
    let options = DeriveOptions { unguarded: true, ..first(1) };
    let goals: Vec<_> = instances.goals().into_iter().rev().take(4).collect();
    for (goal, holds) in &goals {
        let derive = program.derive(goal, &options);
        let expected = if *holds { Status::Proved } else { Status::Failed };
        assert_eq!(derive.status, expected, "{}{goal}", program.text());
    }
    goals.iter().filter(|it| it.1).count()
}

#[test]
fn types_that_hold_each_other_give_the_greatest_fixed_point() {
    let each =
        cases(60).enumerate().map(|(i, mut it)| assert_decided(&it.regular_instances(2 + i % 30)));
    assert!(each.sum::<usize>() > 40);
}

#[test]
fn layers_of_instances_give_the_least_fixed_point() {
    assert!(cases(8).map(|mut it| assert_decided(&it.layered_instances(40))).sum::<usize>() > 1);
}

#[test]
fn the_proof_of_a_clique_has_each_goal_once() {
    let all: Vec<_> = (0..14).map(|i| format!("send(t{i}(A))")).collect();
    let clause = |head: &String| {
        let others: Vec<_> = all.iter().filter(|&it| it != head).cloned().collect();
        format!("{head} :- {}.\n", others.join(", "))
    };
    let text = ":- coinductive send/1.\n".to_owned() + &all.iter().map(clause).collect::<String>();
    let answer = prolog(&text).derive("send(t0(u))", &first(1)).answers.remove(0);
    assert!(answer.proof.len() <= 14 * 14, "{}", answer.proof.len());
}

#[test]
fn naive_fibonacci_is_linear() {
    let mut program = prolog(
        "fib(0, 0). fib(1, 1).
         fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, X), fib(B, Y), F is X + Y.",
    );
    assert_eq!(program.values("F", "fib(80, F)"), ["23416728348467685"]);
}

#[test]
fn a_call_with_an_effect_is_run_each_time() {
    let mut program = prolog("t(0) :- flag(n, N, N + 1). t(D) :- D > 0, E is D - 1, t(E), t(E).");
    assert_eq!(program.values("N", "t(13), flag(n, N, N)"), ["8192"]);
}
