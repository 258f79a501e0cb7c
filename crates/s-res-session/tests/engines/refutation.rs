//! Evidence for a no, and for "no other".

use s_res_report::{Body, ClosedStep, Derive, Refutation, Status, Verify};
use s_res_session::{DeriveOptions, Strategy};
use s_res_testing::cases;

use crate::support::{Program, all, goals, prolog};

const NUMBERS: &str = "
    even(z). even(s(s(X))) :- even(X).
    odd(s(z)). odd(s(s(X))) :- odd(X).
    plus(z,Y,Y). plus(s(X),Y,s(Z)) :- plus(X,Y,Z).
    less(z,s(_)). less(s(X),s(Y)) :- less(X,Y).
    apart(z,s(_)). apart(s(_),z). apart(s(X),s(Y)) :- apart(X,Y).\n";
const LISTS: &str = "rev([],[]). rev([H|T],R) :- rev(T,S), append(S,[H],R).\n";
/// The letters of a word say how to turn a triangle. It has no symmetry of order two here.
const TURNS: &str = "
    turn(a,b). turn(b,c). turn(c,a).
    word([],X,X). word([t|W],X,Z) :- turn(X,Y), word(W,Y,Z).
    twice(W) :- word(V,a,b), append(V,V,W).\n";

fn verdict(program: &mut Program, derive: &Derive) -> Verify {
    program.verify(Body::Derive(derive.clone()), false)
}

fn refuted(text: &str, goal: &str) -> Derive {
    let mut program = prolog(text);
    let derive = program.derive(goal, &all());
    assert!(derive.evidence.as_ref().is_some_and(|it| it.ended_search), "{goal}: {derive:?}");
    let verify = verdict(&mut program, &derive);
    assert!(verify.verified && verify.assumptions.is_empty(), "{goal}: {verify:?}");
    derive
}

#[test]
fn each_kind_of_evidence_ends_a_search_that_would_not() {
    let evidence = |text, goal| refuted(text, goal).evidence.unwrap();
    let closed = evidence(NUMBERS, "even(X), odd(X)");
    assert!(closed.models.is_empty() && closed.sizes.is_empty());
    assert_eq!(closed.goals[0].literals, ["even(X)", "odd(X)"]);
    assert_eq!(evidence(NUMBERS, "plus(X,Y,A), plus(Y,X,B), less(A,B)").sizes[0].split.len(), 0);
    assert_eq!(evidence(NUMBERS, "plus(X,Y,A), plus(Y,X,B), apart(A,B)").sizes[0].split.len(), 1);
    let hilbert = "t(i(A,i(_,A))). t(i(i(A,i(B,C)),i(i(A,B),i(A,C)))). t(B) :- t(i(A,B)), t(A).";
    assert_eq!(evidence(hilbert, "t(p)").models[0].size, 2);
    refuted(TURNS, "twice(W), word(W,a,a)");
}

#[test]
fn the_answers_found_are_shown_to_be_all() {
    let mut derive = refuted(LISTS, "rev(X,[a,b])");
    assert_eq!(goals(&derive), ["rev([b,a],[a,b])"]);
    (derive.answers, derive.status) = (Vec::new(), Status::Failed);
    assert!(!verdict(&mut prolog(LISTS), &derive).rejected.is_empty());
}

#[test]
fn differences_negations_and_branches_take_part() {
    refuted(NUMBERS, "plus(X,Y,A), plus(X,Y,B), dif(A,B)");
    refuted(NUMBERS, "even(X), \\+ even(X)");
    refuted(NUMBERS, "even(X), (odd(X) ; less(X,X))");
}

#[test]
fn nothing_is_refuted_that_may_print_throw_or_be_infinite() {
    let status =
        |text: &str, goal, options| prolog(text).within(1_500_000).derive(goal, options).status;
    let (plain, depth) = (all(), DeriveOptions { strategy: Some(Strategy::Depth), ..all() });
    assert_eq!(status(NUMBERS, "even(X), odd(X)", &depth), Status::Unknown);
    assert_eq!(status(NUMBERS, "even(X), write(a), odd(X)", &plain), Status::Unknown);
    assert_eq!(status(NUMBERS, "even(X), (odd(X) ; X == a, throw(b))", &plain), Status::Unknown);
    let late = "count(N) :- M is N - 1, _ is 1 // M, count(M).";
    assert!(prolog(late).derive("count(400000)", &all()).error.is_some());
    let streams = ":- coinductive up/2. up(N,[N|T]) :- up(s(N),T).";
    assert_ne!(status(streams, "up(z,S)", &plain), Status::Failed);
}

#[test]
fn a_search_that_ends_has_a_closed_set_or_says_why_not() {
    let path = "path(X,Y) :- path(X,Z), edge(Z,Y). path(X,Y) :- edge(X,Y). edge(a,b). edge(b,a). edge(b,c).";
    let count = "down(0). down(N) :- N > 0, M is N - 1, down(M).";
    for (text, goal, is_closed) in [
        (LISTS, "rev([a,b],[a,b])", true),
        (path, "path(c,a)", true),
        (path, "path(a,X)", true),
        (count, "down(-1)", false),
    ] {
        let mut program = prolog(text);
        let derive = program.derive(goal, &all());
        assert_eq!(derive.evidence.as_ref().unwrap().omitted.is_none(), is_closed, "{goal}");
        assert!(verdict(&mut program, &derive).verified, "{goal}");
    }
    let no = Derive { goal: "down(3)".into(), ..prolog(count).derive("down(-1)", &all()) };
    assert!(!verdict(&mut prolog(count), &no).rejected.is_empty());
}

/// Each is the evidence with one thing changed that it needs.
fn altered(evidence: &Refutation) -> Vec<Refutation> {
    let mut all = Vec::new();
    let mut alter = |change: &dyn Fn(&mut Refutation)| {
        all.push(evidence.clone());
        all.last_mut().into_iter().for_each(change);
    };
    alter(&|it| it.roots.clear());
    alter(&|it| _ = it.goals.pop());
    for (i, goal) in evidence.goals.iter().enumerate() {
        alter(&|it| it.goals[i].literals.push("unheard_of".into()));
        alter(&|it| it.goals[i].step = ClosedStep::Unfold(usize::MAX));
        (0..goal.cases.len()).for_each(|case| alter(&|it| _ = it.goals[i].cases.remove(case)));
    }
    for i in 0..evidence.models.len() {
        alter(&|it| it.models[i].relations.clear());
        alter(&|it| it.models[i].relations.iter_mut().for_each(|table| table.values.fill(1)));
        alter(&|it| it.models[i].size += 1);
    }
    for i in 0..evidence.sizes.len() {
        alter(&|it| it.sizes[i].relations.clear());
        alter(&|it| it.sizes[i].relations[0].constraints[0].constant -= 1);
    }
    all
}

#[test]
fn altered_evidence_is_rejected() {
    let hilbert = "t(i(A,i(_,A))). t(B) :- t(i(A,B)), t(A). u(s(X)) :- u(X). u(i(p,p)).";
    let asked = [
        (NUMBERS, "even(X), odd(X)"),
        (NUMBERS, "plus(X,Y,A), plus(Y,X,B), apart(A,B)"),
        (hilbert, "t(p)"),
        (LISTS, "rev(X,[a,b])"),
    ];
    for (text, goal) in asked {
        let derive = refuted(text, goal);
        for evidence in altered(derive.evidence.as_ref().unwrap()) {
            let derive = Derive { evidence: Some(evidence), ..derive.clone() };
            assert!(!verdict(&mut prolog(text), &derive).rejected.is_empty(), "{derive:?}");
        }
    }
}

#[test]
fn a_cycle_must_unfold_an_atom() {
    let forged = r#"{"roots": [0], "goals": [{"literals": ["even(X)"], "step": {"compare": ["X", "z"]},
        "cases": [{"goal": 0}, {"goal": 0}]}]}"#;
    let no = prolog(NUMBERS).derive("even(a)", &all());
    let forged =
        Derive { goal: "even(X)".into(), evidence: serde_json::from_str(forged).ok(), ..no };
    assert!(verdict(&mut prolog(NUMBERS), &forged).rejected[0].contains("unfolds no atom"));
}

#[test]
fn evidence_holds_until_a_new_clause_gives_an_answer() {
    let (mut accepted, mut rejected) = (0, 0);
    for mut random in cases(200) {
        let (text, goal) = (random.pure_program(), random.pure_goal());
        let mut program = prolog(&text).within(450_000);
        let derive = program.derive(&goal, &DeriveOptions::default());
        let Some(evidence) = derive.evidence.as_ref().filter(|it| it.omitted.is_none()) else {
            continue;
        };
        assert!(verdict(&mut program, &derive).verified, "{text}?- {goal}\n{evidence:?}");
        accepted += 1;
        let mut larger = prolog(&(text + &random.pure_program())).within(20_000);
        if derive.status == Status::Failed && larger.status(&goal) == Status::Proved {
            assert!(!verdict(&mut larger, &derive).verified, "{}?- {goal}", larger.text());
            rejected += 1;
        }
    }
    assert!(accepted > 80 && rejected > 15, "{accepted} {rejected}");
}
