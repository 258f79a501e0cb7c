use s_res_report::{AnswerKind, Body, By, Derive, Status};
use s_res_session::DeriveOptions;
use s_res_testing::cases;

use crate::support::{Program, first, fixture, prolog};

fn unguarded() -> DeriveOptions {
    DeriveOptions { unguarded: true, ..first(1) }
}

#[test]
fn nested_types_have_lemmas_with_premises() {
    let mut program = fixture("nested.pl");
    for name in ["perfect", "bush", "term", "zig", "zag"] {
        let answer = program.derive(&format!("show({name}(int))"), &first(1)).answers.remove(0);
        assert!(answer.lemmas.iter().any(|it| it.premises == ["show(N)"]), "{name}: {answer:?}");
        assert_ne!(program.status(&format!("show({name}(void))")), Status::Proved);
    }
}

#[test]
fn a_stream_may_need_induction_for_each_item() {
    let mut program = fixture("sequences.pl");
    for goal in [
        "powers(s(0), S)",
        "squares(0, S)",
        "prefixes([], S)",
        "count(0, S), nats(S)",
        "nats(S), count(0, S)",
        "count(0, S), doubled(S, T)",
    ] {
        let kinds: Vec<_> =
            program.derive(goal, &first(1)).answers.iter().map(|it| it.kind).collect();
        assert_eq!(kinds, [AnswerKind::Coinductive], "{goal}");
    }
    assert_eq!(fixture("streams.pl").status("fibs(0, s(0), S)"), Status::Proved);
    assert_ne!(program.within(400_000).status("count(a, S), nats(S)"), Status::Proved);
}

#[test]
fn a_step_that_is_not_total_gives_no_stream() {
    let mut program = prolog(
        ":- coinductive down/2. half(0, 0). half(s(s(X)), s(Y)) :- half(X, Y).
         down(X, [X|S]) :- half(X, Y), down(Y, S).",
    );
    assert_eq!(program.status("down(s(s(s(s(0)))), S)"), Status::Failed);
    assert_eq!(program.status("down(0, S)"), Status::Proved);
}

#[test]
fn a_growing_goal_needs_the_flag() {
    let mut program = prolog(":- coinductive p/1. p(X) :- p(f(X)).").within(500_000);
    assert_ne!(program.status("p(a)"), Status::Proved);
    let derive = program.derive("p(a)", &unguarded());
    assert_eq!(derive.status, Status::Proved);
    assert!(!program.verify(Body::Derive(derive), false).verified);
}

#[test]
fn no_cycle_of_a_productive_program_is_turned_down() {
    let mut program = prolog(":- coinductive prev/2. prev(_, [H|T]) :- prev([H|T], T).");
    assert_eq!(program.status("X = [1|X], prev(X, X)"), Status::Proved);
}

#[test]
fn an_inductive_answer_says_if_it_needs_a_cyclic_term() {
    let mut program =
        prolog(":- coinductive c/1. c(f(X)) :- c(X). same(X, X). odd :- same(X, f(X)).");
    assert!(program.derive("odd", &first(1)).answers[0].cyclic);
    assert!(!program.derive("same(a, X)", &first(1)).answers[0].cyclic);
}

fn is_rejected(program: &mut Program, derive: &Derive, alter: impl Fn(&mut Derive)) -> bool {
    let mut altered = derive.clone();
    alter(&mut altered);
    altered != *derive && !program.verify(Body::Derive(altered), false).rejected.is_empty()
}

#[test]
fn altered_lemmas_are_rejected() {
    let mut program = fixture("nested.pl");
    let derive = program.derive("show(bush(int))", &first(1));
    assert!(is_rejected(&mut program, &derive, |it| {
        it.answers[0].lemmas.iter_mut().for_each(|lemma| lemma.premises.clear())
    }));

    let mut program = fixture("sequences.pl");
    let derive = program.derive("powers(s(0), S)", &first(1));
    assert!(is_rejected(&mut program, &derive, |it| {
        it.answers[0].lemmas.iter_mut().for_each(|lemma| lemma.types.clear())
    }));
    assert!(is_rejected(&mut program, &derive, |it| {
        it.answers[0].types.values_mut().for_each(|constructors| constructors.push("odd".into()))
    }));
    assert!(is_rejected(&mut program, &derive, |it| {
        let nodes = it.answers[0].lemmas.iter_mut().flat_map(|lemma| &mut lemma.proof);
        nodes.filter(|node| node.by == By::Clause).for_each(|node| node.clause = Some(0))
    }));
}

#[test]
fn nested_types_hold_just_in_the_greatest_fixed_point() {
    let mut by_lemma = 0;
    for mut random in cases(40) {
        let instances = random.nested_instances();
        let mut program = prolog(&instances.text());
        for (goal, holds) in instances.goals() {
            program.steps = if holds { 600_000 } else { 30_000 };
            let derive = program.derive(&goal, &unguarded());
            assert_eq!(derive.status == Status::Proved, holds, "{}{goal}", program.text());
            by_lemma += derive.answers.iter().filter(|it| !it.lemmas.is_empty()).count();
        }
    }
    assert!(by_lemma > 30, "{by_lemma}");
}
