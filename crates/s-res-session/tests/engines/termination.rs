//! `terminates`: kinds of programs, random programs against their runs, and altered evidence.

use s_res_report::{
    Body, LoopWitness, Stop, Terminates, Termination, TerminationEvidence as Evidence,
    TerminationVerdict as Verdict,
};
use s_res_session::{Budget, DeriveOptions, Strategy};
use s_res_testing::{Style, cases};

use crate::support::{Program, all, prolog};

/// Each line is a mode and a program.
const ENDING: &str = include_str!("termination/ending.txt");
const LOOPING: &str = include_str!("termination/looping.txt");

fn kinds(text: &str) -> impl Iterator<Item = (&str, Program)> {
    let lines = text.lines().filter(|line| !line.starts_with('%'));
    lines.map(|line| line.split_once(' ').map(|(mode, text)| (mode, prolog(text))).unwrap())
}

fn is_verified(program: &mut Program, result: &Termination) -> bool {
    program.verify(Body::Terminates(Terminates { results: vec![result.clone()] }), false).verified
}

fn decide_within(program: &mut Program, mode: &str, steps: u64) -> Termination {
    let result = program
        .session
        .terminates(&[mode.to_owned()], &mut Budget::of_steps(steps))
        .unwrap()
        .remove(0);
    assert_eq!(
        is_verified(program, &result),
        result.verdict != Verdict::Unknown,
        "{}{mode}",
        program.text()
    );
    result
}

fn decide(program: &mut Program, mode: &str) -> Termination {
    decide_within(program, mode, u64::MAX)
}

fn witness(result: &Termination) -> &LoopWitness {
    match &result.evidence {
        Some(Evidence::Witness(witness)) => witness,
        other => panic!("{other:?}"),
    }
}

fn ends(text: &str, query: &str, steps: u64) -> bool {
    let options = DeriveOptions { strategy: Some(Strategy::Depth), proofs: false, ..all() };
    let goal = format!("catch(({query}, fail), _, fail)");
    prolog(text).within(steps).derive(&goal, &options).stop == Stop::Exhausted
}

#[test]
fn each_kind_of_recursion_that_ends_is_proved_to() {
    for (mode, mut program) in kinds(ENDING) {
        assert_eq!(decide(&mut program, mode).verdict, Verdict::Terminating, "{}", program.text());
    }
}

#[test]
fn each_kind_of_loop_is_found_and_runs_on() {
    for (mode, mut program) in kinds(LOOPING) {
        let result = decide(&mut program, mode);
        assert_eq!(result.verdict, Verdict::NonTerminating, "{}", program.text());
        assert!(!ends(program.text(), &witness(&result).query, 3_000), "{}", program.text());
    }
}

#[test]
fn verdicts_on_random_programs_agree_with_their_runs() {
    let mut counts = [0, 0];
    for (i, mut random) in cases(300).enumerate() {
        let style = Style::ALL[i % 3];
        let (text, (ground, mode)) = (random.recursive_program(style), random.mode());
        let result =
            decide_within(&mut prolog(&text), &mode, if i % 5 == 0 { 600_000 } else { 30_000 });
        if result.verdict == Verdict::Terminating {
            counts[0] += 1;
            for query in random.some(6, 6, |random| random.query(style, &ground)) {
                assert!(ends(&text, &query, 20_000_000), "{text}{mode} ends, but not {query}");
            }
        } else if result.verdict == Verdict::NonTerminating {
            counts[1] += 1;
            assert!(!ends(&text, &witness(&result).query, 5_000), "{text}{result:?}");
        }
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

#[test]
fn a_loop_that_a_cut_or_an_error_stops_is_no_witness() {
    for text in [
        "p(_) :- !. p(X) :- p(X).",
        "p(_) :- throw(stop). p(X) :- p(X).",
        "p(_) :- missing. p(X) :- p(X).",
        "p(_) :- q, !. q. q :- q.",
        "p(_) :- q(X), X > 0. q(a). q(X) :- q(X).",
        "p(_) :- q(0). q(1000) :- !. q(N) :- M is N+1, q(M).",
        "p(_) :- q(5). q(N) :- _ is 1//N, M is N-1, q(M).",
        "p(_) :- q(N), N > 100, !. q(0). q(N) :- q(M), N is M+1.",
    ] {
        let result = decide_within(&mut prolog(text), "p(o)", 600_000);
        assert_ne!(result.verdict, Verdict::NonTerminating, "{text}");
    }
}

#[test]
fn what_is_not_known_to_be_an_integer_or_to_stay_the_same_is_not_ranked() {
    for text in [
        "p(_) :- q(0.5). q(X) :- X > 0, X < 1, q(X).",
        "p(X) :- Y is X/2, Y > 0, Y < 1, p(1).",
        "p(X) :- atom_number('0.5', Y), Y > 0, Y < 1, p(X).",
        "p(_) :- q(inf). q(N) :- between(1, N, _), fail.",
        ":- dynamic(q/0). p(_) :- assertz((q :- q)), q.",
        "p(G) :- call(G).",
    ] {
        let result = decide_within(&mut prolog(text), "p(i)", 600_000);
        assert_ne!(result.verdict, Verdict::Terminating, "{text}");
    }
}

#[test]
fn integers_are_assumed_only_where_the_proof_needs_them() {
    let text = "down(N) :- N > 0, M is N-1, down(M). ten(_) :- down(10).
                max([X],X). max([X,Y|T],M) :- X > Y, max([X|T],M).";
    let assumes = |mode| !decide(&mut prolog(text), mode).assumptions.is_empty();
    assert_eq!(["down(i)", "ten(i)", "max(i,o)"].map(assumes), [true, false, false]);
    let mut program = prolog(text);
    let silent = Termination { assumptions: Vec::new(), ..decide(&mut program, "down(i)") };
    assert!(!is_verified(&mut program, &silent));
}

#[test]
fn the_slice_keeps_what_the_loop_runs_and_places_the_rest() {
    let text = "rev([],[]).\nrev([H|T],R) :-\n  rev(T,S), % (a, b)\n  app(S,[H],R).\napp([],L,L).";
    let result = decide(&mut prolog(text), "rev(o,i)");
    let slice: Vec<_> =
        witness(&result).slice.iter().map(|it| (it.kept, it.struck.map(|it| it[0]))).collect();
    assert_eq!(slice, [(None, Some([1, 1])), (Some(1), Some([4, 3])), (None, Some([5, 1]))]);
}

#[test]
fn evidence_does_not_carry_over_to_another_mode_or_program() {
    let app = "app([],L,L). app([H|T],L,[H|R]) :- app(T,L,R).";
    let mut program = prolog(app);
    for (mode, other) in [("app(i,o,o)", "app(o,i,o)"), ("app(o,i,o)", "app(i,i,o)")] {
        let moved = Termination { mode: Some(other.into()), ..decide(&mut program, mode) };
        assert!(!is_verified(&mut program, &moved), "{mode}");
    }
    let (ends, loops) = (decide(&mut program, "app(i,o,o)"), decide(&mut program, "app(o,i,o)"));
    assert!(!is_verified(&mut prolog(&app.replace("app(T,", "app([H|T],")), &ends));
    assert!(!is_verified(&mut prolog(&app.replace("L,L).", "L,L) :- !.")), &loops));
}

#[test]
fn a_certificate_needs_each_of_its_parts() {
    let mut program =
        prolog("p([]). p(L) :- del(L,M), p(M). del([_|T],T). del([H|T],[H|U]) :- del(T,U).");
    let result = decide(&mut program, "p(i)");
    let changes: [fn(&mut s_res_report::RankingStage); 4] = [
        |stage| stage.rankings.clear(),
        |stage| stage.relations.clear(),
        |stage| stage.relations.iter_mut().flatten().for_each(|it| it.value.constant -= 5),
        |stage| {
            stage
                .rankings
                .iter_mut()
                .flatten()
                .flat_map(|it| &mut it.function.factors)
                .for_each(|k| *k = -*k)
        },
    ];
    for change in changes {
        let mut altered = result.clone();
        let Some(Evidence::Certificate(certificate)) = &mut altered.evidence else { panic!() };
        certificate.stages.iter_mut().for_each(change);
        assert!(!is_verified(&mut program, &altered));
    }
}

#[test]
fn without_a_mode_the_weakest_that_end_and_the_strongest_that_loop_are_listed() {
    let mut program = prolog("app([],L,L). app([H|T],L,[H|R]) :- app(T,L,R).");
    let results = program.session.terminates(&[], &mut Budget::of_steps(u64::MAX)).unwrap();
    let listed: Vec<_> =
        results.iter().map(|it| (it.mode.as_deref().unwrap(), it.verdict)).collect();
    let (ends, loops) = (Verdict::Terminating, Verdict::NonTerminating);
    assert_eq!(listed, [("app(i,o,o)", ends), ("app(o,o,i)", ends), ("app(o,i,o)", loops)]);
    assert!(results.iter().all(|result| is_verified(&mut program, result)));
}

#[test]
fn a_closure_over_many_facts_ends_unless_they_have_a_cycle() {
    let facts: String = (1..200).map(|i| format!("on(n{},n{i}). ", i / 2)).collect();
    let text = format!("above(X,Y) :- on(X,Y). above(X,Y) :- on(X,Z), above(Z,Y). {facts}");
    assert_eq!(decide(&mut prolog(&text), "above(o,o)").verdict, Verdict::Terminating);
    let cyclic = text + "on(n9,n1).";
    assert_eq!(decide(&mut prolog(&cyclic), "above(o,o)").verdict, Verdict::NonTerminating);
}
