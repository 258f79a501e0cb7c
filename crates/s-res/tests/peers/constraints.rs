//! `library(clpfd)` against SWI-Prolog's.

use s_res_testing::{PLAIN_CONSTRAINTS, Random, cases};

use crate::assert_same_answers;
use crate::support::swipl;

#[test]
#[ignore = "needs swipl"]
fn the_library_answers_as_in_swi_prolog() {
    assert_same_answers(include_str!("constraints.pl"));
}

#[test]
#[ignore = "needs swipl"]
fn random_systems_answer_as_in_swi_prolog_under_negation_findall_and_tables() {
    let one = |(i, mut random): (usize, Random)| {
        let ((system, test), (other, _)) = (random.constraint_system(), random.constraint());
        let goal = random.pick(&[
            "open(S), label(S)",
            "open(S), labeling([down, bisect], S)",
            "open(S), S = [X,_,Z,_], labeling([max(X - Z)], S)",
            "open(S), S = [X,Y|_], label([X,Y]), \\+ (other(S), label(S)), label(S)",
            "open(S), label(S), \\+ other(S)",
            "findall(T, open(T), [S]), other(S), label(S)",
            "setof(T, kept(T), All), member(S, All), other(S)",
        ]);
        let text = format!(
            "open([X,Y,Z,W]) :- {system}.\nother([X,Y,Z,W]) :- {other}.\n\
             :- table kept/1.\nkept(S) :- kept(S).\nkept(S) :- open(S), label(S).\nmain(S) :- {goal}.\n\
             plain([X,Y,Z,W]) :- {test}.\n"
        );
        ["open", "other", "kept", "main", "plain"]
            .iter()
            .fold(text, |text, name| text.replace(name, &format!("{name}{i}")))
    };
    let programs: String = cases(200).enumerate().map(one).collect();
    let text = format!(":- use_module(library(clpfd)).\n{PLAIN_CONSTRAINTS}{programs}");
    // SWI-Prolog 9.0.4 errs on a few, as on a tuple that has one variable twice. Brute force finds those.
    let judge = |i| {
        format!(
            "findall(S, (open{i}(S), label(S)), A{i}), \
             (findall(S, plain{i}(S), A{i}) -> writeln('case(main{i}(_)).') ; true)"
        )
    };
    let all: Vec<_> = (0..cases(200).len()).map(judge).collect();
    let sound = swipl(&format!("{text}judge :- {}.\n", all.join(", ")), "judge");
    assert!(sound.lines().count() * 10 > all.len() * 9, "{sound}");
    assert_same_answers(&(text + &sound));
}
