use s_res_report::{Body, Evidence, Verdict};
use s_res_session::{Budget, RewriteOptions};
use s_res_testing::cases;

use crate::support::{Program, fixture, prolog, sorted};

const NON_PRODUCTIVE: &[&str] = &[
    "p :- p.",
    "p(X) :- p(f(X)).",
    "p(X) :- p(Y).",
    "even(X) :- odd(X). odd(X) :- even(X).",
    "a(X) :- b(f(X)). b(f(X)) :- c(X, X). c(X, _) :- a(X).",
    "p(X, Y) :- p(Y, X).",
    "p(X, Y, Z) :- p(Y, Z, X).",
    "p(s(X), Y, Z) :- p(Y, Z, s(X)).",
    "p(f(X), Y) :- p(Y, f(X)).",
    "p(X, X) :- q(X). q(a) :- p(a, a).",
    "p(a, b, X) :- p(X, X, X). p(c, c, c) :- p(a, b, c).",
    "p(f(X), X) :- q(X). q(g(Y)) :- p(f(g(Y)), g(Y)).",
    "p(s(X), Y) :- p(X, s(Y)). p(X, s(Y)) :- p(s(X), Y).",
    "p([X|Xs], Ys) :- p(Xs, [X|Ys]). p([], Ys) :- p(Ys, []).",
    "p(s(X), Y) :- p(X, s(Y)). p(0, Y) :- p(s(Y), 0).",
    "p(g(X, X), Y) :- p(X, g(Y, Y)). p(z, Y) :- p(g(Y, Y), z).",
    "p(X, c(a, Y, b)) :- p(c(a, X, b), Y). p(X, nil) :- p(nil, c(a, X, b)).",
    "p(f(g(X)), Y) :- q(X, f(g(Y))). q(X, Y) :- p(X, Y). p(o, Y) :- p(f(g(Y)), o).",
    "p(f(f(X, Y), Z)) :- p(f(X, f(Y, Z))). p(f(X, f(Y, Z))) :- p(f(f(X, Y), Z)).",
    "p(X) :- \\+ p(X).",
    "p(X) :- (true -> true ; p(X)).",
    "p(X) :- findall(Y, p(Y), X).",
    "p(X) :- X > 0, !, Y is X - 1, p(Y).",
    "p(X) :- call(p, X).",
    "apply(G) :- G. loop :- apply(loop).",
    "p(X) :- call(X, X).",
    "p(X) :- maplist(p, [X]).",
];

const PRODUCTIVE: &[&str] = &[
    "p(f(X)) :- p(Y), q(X, Y).",
    "p(a) :- p(b).",
    "call(X) :- X.",
    "not(X) :- X, !, fail. not(_). main :- not(q(a)). q(b).",
    "map(_, [], []). map(F, [X|Xs], [Y|Ys]) :- call(F, X, Y), map(F, Xs, Ys).",
    "p(X, X) :- p(a, b).",
    "p(X, f(X)) :- p(Y, Y).",
    "p(s(X), Y) :- p(Y, X).",
    "p(s(X), Y, Z) :- p(Y, Z, X).",
    "ack(s(M), 0, R) :- ack(M, s(0), R). ack(s(M), s(N), R) :- ack(s(M), N, T), ack(M, T, R).",
    "p(f(f(X, Y), Z)) :- p(f(X, f(Y, Z))).",
    "p(s(s(X)), Y) :- p(X, s(Y)). p(X, s(Y)) :- p(s(X), Y).",
    "p(t(s(X), Y)) :- p(t(X, s(s(Y)))).",
    "p(X) :- q(f(X)). q(f(g(X))) :- p(X).",
    "merge([X|Xs], [Y|Ys], [X|Zs]) :- merge([Y|Ys], Xs, Zs).",
];

#[test]
fn loops_and_recurrences_have_witnesses() {
    for text in NON_PRODUCTIVE {
        assert_eq!(prolog(text).check().verdict, Verdict::NonProductive, "{text}");
    }
}

#[test]
fn terminating_rewriting_has_certificates() {
    for text in PRODUCTIVE {
        assert_eq!(prolog(text).check().verdict, Verdict::Productive, "{text}");
    }
}

#[test]
fn a_goal_narrows_the_check_to_what_it_reaches() {
    let mut program = fixture("streams.pl");
    let mut verdict =
        |goal| program.session.check(goal, &mut Budget::of_steps(u64::MAX)).unwrap().verdict;
    assert_eq!(verdict(None), Verdict::NonProductive);
    assert_eq!(verdict(Some("fibs(0, s(0), X)")), Verdict::Productive);
}

pub fn is_finite(program: &mut Program, goal: &str) -> Option<bool> {
    [false, true].into_iter().find_map(|thorough| {
        let options = RewriteOptions { depth: Some(0), thorough, ..RewriteOptions::default() };
        let report = program.session.rewrite(goal, &options, &mut Budget::of_steps(u64::MAX));
        let Body::Rewrite(rewrite) = report.unwrap().body else {
            panic!("not a report of rewrite")
        };
        rewrite.tree.finite
    })
}

#[test]
fn verdicts_on_random_programs_agree_with_their_trees() {
    let (total, mut unknown) = (cases(500).len(), 0);
    for mut random in cases(500) {
        let mut program = prolog(&random.pure_program());
        match program.check().evidence.unwrap() {
            Evidence::Certificate { .. } => {
                for goal in random.some(5, 5, |random| random.atom(3, &["A", "B"])) {
                    assert_eq!(
                        is_finite(&mut program, &goal),
                        Some(true),
                        "{}?- {goal}",
                        program.text()
                    );
                }
            }
            Evidence::Loop { goal, .. } | Evidence::Recurrence { goal, .. } => {
                assert_ne!(
                    is_finite(&mut program, &goal),
                    Some(true),
                    "{}?- {goal}",
                    program.text()
                );
            }
            Evidence::Undecided { .. } => unknown += 1,
        }
    }
    assert!(unknown * 100 < total, "{unknown} of {total} are unknown");
}

fn transformed(program: &mut Program) -> Program {
    let Body::Transform(result) = program.session.transform().unwrap().body else {
        panic!("not a program")
    };
    prolog(&result.program)
}

#[test]
fn a_transformed_program_is_productive() {
    for mut random in cases(100) {
        let mut program = transformed(&mut prolog(&random.pure_program()));
        assert_eq!(program.check().verdict, Verdict::Productive, "{}", program.text());
    }
}

#[test]
fn a_transformed_program_has_the_same_answers() {
    let mut program = fixture("conn.pl");
    let mut values = sorted(transformed(&mut program).values("Y", "conn(a, Y, _)"));
    values.dedup();
    assert_eq!(values, sorted(program.values("Y", "conn(a, Y)")));
}

#[test]
fn a_goal_reaches_only_what_its_arguments_allow() {
    let verdict = |goal| {
        let mut program = prolog("z(a) :- z(a). r(X) :- z(X).");
        program.session.check(Some(goal), &mut program.budget()).unwrap().verdict
    };
    assert_eq!([verdict("r(b)"), verdict("r(X)")], [Verdict::Productive, Verdict::NonProductive]);
}
