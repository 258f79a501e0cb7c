//! Programs with effects: each happens once, and `verify` repeats the run.

use s_res_report::{Body, By, Derive, Status};
use s_res_session::{DeriveOptions, Strategy};
use s_res_testing::{Random, cases};

use crate::support::{Program, all, first, goals, prolog, sorted};

fn is_verified(program: &mut Program, derive: &Derive) -> bool {
    program.verify(Body::Derive(derive.clone()), false).verified
}

fn is_rejected(program: &mut Program, derive: Derive) -> bool {
    !program.verify(Body::Derive(derive), false).rejected.is_empty()
}

#[test]
fn the_machine_and_the_solver_take_the_same_steps_under_every_strategy() {
    let mut stateful = 0;
    for mut random in cases(150) {
        let text = random.stateful_program("") + "met(_, _, _).\n";
        let mut program = prolog(&text);
        let derive = program.derive(Random::STATEFUL_GOAL, &first(5));
        assert!(derive.answers.is_empty() || is_verified(&mut program, &derive), "{text}");
        let fair = program.derive(
            Random::STATEFUL_GOAL,
            &DeriveOptions { strategy: Some(Strategy::Fair), ..first(5) },
        );
        assert!(!derive.complete || sorted(goals(&fair)) == sorted(goals(&derive)), "{text}");
        stateful += usize::from(
            derive.answers.iter().flat_map(|it| &it.proof).any(|it| it.by == By::Asserted),
        );
    }
    assert!(stateful > 3, "{stateful}");
}

#[test]
fn a_proof_shows_an_asserted_clause_and_where_it_came_from() {
    let mut program = prolog("learn :-\n  assertz((likes(X) :- tea(X))).\ntea(green).");
    let derive = program.derive("learn, likes(W)", &all());
    let node = derive.answers[0].proof.iter().find(|node| node.by == By::Asserted).unwrap();
    assert_eq!((node.asserted.as_deref(), node.line), (Some("likes(A):-tea(A)"), Some(1)));
    assert!(is_verified(&mut program, &derive));

    let mut altered = derive.clone();
    altered.answers[0]
        .proof
        .iter_mut()
        .for_each(|node| node.asserted = node.asserted.take().map(|_| "likes(A)".into()));
    assert!(is_rejected(&mut program, altered));
}

#[test]
fn a_clause_that_a_failed_branch_has_retracted_proves_nothing() {
    let text = ":- dynamic n/1.\nn(1).\ngo(X) :- ( gone, fail ; n(X) ).\n";
    let derive = prolog(&format!("{text}gone.")).derive("go(X)", &all());
    let mut changed = prolog(&format!("{text}gone :- retract(n(1))."));
    assert!(!is_verified(&mut changed, &derive));
    assert!(is_rejected(&mut changed, Derive { stateful: true, ..derive }));
}

#[test]
fn a_report_holds_the_seed_that_its_replay_needs() {
    let mut program =
        prolog("throw_dice(X, Y) :- X is random(1000000), random_between(1, 1000000, Y).");
    let [one, again, other] =
        [1, 1, 2].map(|seed| program.derive("throw_dice(X,Y)", &DeriveOptions { seed, ..all() }));
    assert_eq!((one.seed, goals(&one)), (Some(1), goals(&again)));
    assert!(goals(&one) != goals(&other) && is_verified(&mut program, &one));
    assert!(is_rejected(&mut program, Derive { seed: Some(2), ..one }));
}

#[test]
fn a_call_that_repeats_after_an_effect_is_no_loop() {
    let mut program =
        prolog(":- dynamic n/1.\nn(1). n(2). n(3).\ndrain :- retract(n(_)), !, drain.\ndrain.");
    let derive = program.derive("drain, \\+ n(_)", &all());
    assert!(derive.status == Status::Proved && derive.notes.is_empty());
}

#[test]
fn an_effect_happens_once_for_each_answer_of_a_call_that_loops() {
    let program = |order| {
        let facts = "edge(a,b). edge(b,c). edge(c,a). tick :- flag(n, N, N+1).";
        let mut program = prolog(&format!("path(X,Y) :- {order}.\n{facts}")).within(100_000);
        // `verify` repeats a run with effects, and cannot where that needs a table.
        program.checks_proofs = false;
        program
    };
    let goal = "tick, forall(path(a,_), tick), flag(n,N,N)";
    assert_eq!(program("path(X,Z), edge(Z,Y) ; edge(X,Y)").values("N", goal), ["4"]);
    // Here Prolog goes on changing the state, so no call is ever proved to repeat.
    assert_eq!(program("edge(X,Y) ; path(X,Z), edge(Z,Y)").status(goal), Status::Unknown);
}

#[test]
fn a_table_of_the_search_does_not_outlast_a_change() {
    let mut program = prolog(
        ":- dynamic edge/2.\npath(X,Y) :- path(X,Z), edge(Z,Y).\npath(X,Y) :- edge(X,Y).\nedge(a,b).",
    );
    program.checks_proofs = false;
    assert_eq!(program.status("\\+ path(a,c), assertz(edge(b,c)), path(a,c)"), Status::Proved);
}

#[test]
fn a_woken_goal_stands_in_the_proof() {
    let mut program = prolog("small(1). small(2).\npick(2). pick(3).");
    let derive = program.derive("freeze(X, small(X)), pick(X)", &all());
    assert_eq!(derive.answers.len(), 1);
    assert!(derive.answers[0].proof.iter().any(|node| node.woken && node.atom == "small(2)"));
    assert!(is_verified(&mut program, &derive));
    assert_eq!(
        program.derive("freeze(X, fail)", &all()).answers[0].constraints,
        ["freeze(X,fail)"]
    );
}

#[test]
fn a_term_that_is_changed_in_place_leaves_an_answer_that_is_checked_without_a_proof() {
    let mut program = prolog(
        "count(N) :- C = c(0), ( between(1, 9, _), arg(1, C, K), M is K + 1, nb_setarg(1, C, M), fail ; arg(1, C, N) ).",
    );
    let derive = program.derive("count(A), count(B)", &all());
    assert_eq!(goals(&derive), ["count(9),count(9)"]);
    assert!(derive.answers[0].proof_omitted.is_some() && is_verified(&mut program, &derive));
}

#[test]
fn the_index_finds_what_a_scan_finds() {
    for mut random in cases(40) {
        let mut arg = || random.pick(&["a", "b", "1", "f(a)", "f(b)", "f(_)", "_"]);
        let steps: Vec<_> = (0..60)
            .map(|i| format!("{}-t({},{},{i})", ["a", "z", "z", "r", "q"][i * 7 % 5], arg(), arg()))
            .collect();
        let text = format!(
            "step(a-T) :- asserta(T).\nstep(z-T) :- assertz(T).\nstep(r-t(A,B,_)) :- ignore(retract(t(A,B,_))).\n\
             step(q-t(A,B,_)) :- findall(I, t(A,B,I), L), findall(I, (t(X,Y,I), X-Y = A-B), L).\ngo :- maplist(step, [{}]).",
            steps.join(",")
        );
        assert_eq!(prolog(&text).status("go"), Status::Proved, "{text}");
    }
}

#[test]
fn a_dynamic_predicate_has_only_its_own_clauses_however_few_there_are() {
    for others in 0..6 {
        let mut program = prolog(&format!(":- dynamic e/1. {} e(b).", "p(a). ".repeat(others)));
        assert_eq!(program.values("X", "e(X)"), ["b"]);
    }
}

#[test]
fn fair_search_gives_the_answers_of_a_run_with_effects_in_order() {
    let text = "deep(0). deep(N) :- N > 0, M is N - 1, ( deep(M) ; fail ).
        go(X) :- assertz(begun), member(X-N, [a-3, b-0, c-2000]), deep(N).";
    let options = DeriveOptions { strategy: Some(Strategy::Fair), ..first(2) };
    assert_eq!(goals(&prolog(text).derive("go(X)", &options)), ["go(a)", "go(b)"]);
}
