//! What is said about a goal that fails, or does not end.

use s_res_report::{Diagnosis, SlicedClause, Status};
use s_res_session::DeriveOptions;
use s_res_testing::cases;

use crate::support::{all, prolog};

fn diagnosis(text: &str, goal: &str) -> Diagnosis {
    prolog(text).derive(goal, &all()).why_not.unwrap().diagnosis
}

/// The clause without what is struck out.
fn left(clause: &SlicedClause) -> String {
    let kept = clause.body.iter().filter(|it| !it.struck).map(|it| format!(", {}", it.text));
    format!("{} :- true{}.\n", clause.head, kept.collect::<String>())
}

#[test]
fn the_goal_is_made_as_general_as_still_fails() {
    let general = |text, goal| diagnosis(text, goal).generalization.unwrap();
    let join = "join([],L,L). join([H|T],L,[H|R]) :- join(T,L,R).";
    assert_eq!(general(join, "join([a,b],[c],[x,b,c])"), "join([a|_],_,[x|_])");
    assert_eq!(general(join, "join(X,Y,[a]), join([a],Z,[])"), "join([_|_],Z,[])");
    // These fail for a variable too, but only because it is unbound.
    assert_eq!(general("p(X) :- X \\= a.", "p(a)"), "p(a)");
    assert_eq!(general("p(a) :- !, fail. p(_).", "p(a)"), "p(a)");
}

#[test]
fn what_is_left_of_the_program_and_of_the_goal_still_fails() {
    let mut count = 0;
    for mut random in cases(200) {
        let (text, goal) = (random.pure_program(), random.pure_goal());
        let Some(why_not) =
            prolog(&text).within(20_000).derive(&goal, &DeriveOptions::default()).why_not
        else {
            continue;
        };
        let Diagnosis { slice, generalization: Some(general), .. } = why_not.diagnosis else {
            continue;
        };
        let sliced: String = slice.iter().map(left).collect();
        for (text, goal) in [(&sliced, &goal), (&text, &general)] {
            assert_ne!(prolog(text).within(20_000).status(goal), Status::Proved, "{text}?- {goal}");
        }
        count += 1;
    }
    assert!(count > 50, "{count}");
}

#[test]
fn the_cause_is_named() {
    let cause = |text, goal| diagnosis(text, goal).causes.remove(0).text;
    assert!(cause("same(X,X). p(X) :- same(X,f(X)).", "p(_)").contains("occurs check"));
    assert!(cause("p(1). p(2). q(X) :- p(X), !, X > 1.", "q(_)").contains("the cut"));
    assert!(
        cause("n([_,_],2). n([_|T],s(N)) :- n(T,N).", "n([a],_)").ends_with("goes on to n([],_)")
    );
    assert!(cause("n([_|T]) :- n(T).", "n([a])").contains("no base case"));
}

#[test]
fn a_head_that_fits_is_said_to_loop_or_to_break_a_constraint() {
    let reason = |text, goal| prolog(text).derive(goal, &all()).why_not.unwrap().reason;
    assert!(reason("p(a).", "dif(X,a), p(X)").contains("breaks the constraint dif(X,a)"));
    assert!(reason("p(X) :- p(X).", "p(a)").contains("it loops"));
}

#[test]
fn negations_are_gone_through_both_ways() {
    let text =
        "bird(tux). bird(rob). swims(tux). odd(X) :- swims(X). flies(X) :- bird(X), \\+ odd(X).";
    let atoms: Vec<_> =
        diagnosis(text, "flies(tux)").negated.into_iter().map(|it| it.atom).collect();
    assert_eq!(atoms, ["odd(tux)", "swims(tux)"]);
    let negations =
        prolog(text).derive("flies(rob)", &DeriveOptions { full: true, ..all() }).negations;
    assert_eq!((&*negations[0].goal, &*negations[0].why_not.literal), ("odd(rob)", "swims(rob)"));
}

#[test]
fn other_attempts_are_kept() {
    let others = diagnosis("p(X) :- q(X). p(X) :- r(X), s(X). q(b). r(a). s(c).", "p(a)").others;
    assert_eq!(Vec::from_iter(others.iter().map(|it| &*it.literal)), ["q(a)"]);
}

#[test]
fn a_larger_limit_is_advised_only_if_it_could_help() {
    let text = "up(N,N). up(I,N) :- I < N, J is I + 1, up(J,N). down(N,N). down(I,N) :- I < N, J is I - 1, down(J,N).";
    let runaway = |goal| prolog(text).within(100_000).derive(goal, &all()).runaway.unwrap();
    let lost = runaway("down(1,3)");
    assert_eq!((lost.clause, lost.diverges), (3, true));
    assert_eq!(lost.calls[..3], ["down(1,3)", "down(0,3)", "down(-1,3)"]);
    assert!(!runaway("up(1,1000000000)").diverges);
}
