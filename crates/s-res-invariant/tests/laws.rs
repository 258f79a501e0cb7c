//! The decision procedure against brute force, and invariants against small programs.

use s_res_invariant::{Polyhedron, refute};
use s_res_size::{Constraint, Horn, Invariant, Linear, Sign, is_impossible};
use s_res_syntax::{Dialect, Syntax};
use s_res_term::{Budget, Program, Store, Term};

const PROGRAM: &str = "
    plus(z,Y,Y). plus(s(X),Y,s(Z)) :- plus(X,Y,Z).
    odd(s(z)). odd(s(s(X))) :- odd(X).
    less(z,s(_)). less(s(X),s(Y)) :- less(X,Y).
    app([],Y,Y). app([H|X],Y,[H|Z]) :- app(X,Y,Z).
    len([],z). len([_|T],s(N)) :- len(T,N).
    leaves(leaf,s(z)). leaves(node(A,B),N) :- leaves(A,X), leaves(B,Y), plus(X,Y,N).
    nodes(leaf,z). nodes(node(A,B),s(N)) :- nodes(A,X), nodes(B,Y), plus(X,Y,N).";

fn budget() -> Budget {
    Budget::of_steps(10_000_000)
}

fn read(goal: &str) -> (Store, Vec<Horn>, Vec<Term>) {
    let (mut store, mut program) = (Store::default(), Program::default());
    let text = format!("{PROGRAM} goal :- {goal}.");
    Dialect::new(&mut store, Syntax::Prolog).load(&mut store, &mut program, &text, 0);
    let mut clauses: Vec<_> =
        program.clauses().iter().map(|c| Horn { head: c.head, body: c.body.to_vec() }).collect();
    let goals = clauses.pop().unwrap().body;
    (store, clauses, goals)
}

#[test]
fn impossible_goals_are_refuted_and_altered_invariants_rejected() {
    for goal in [
        "plus(X,X,Y), odd(Y)",
        "less(X,Y), less(Y,X)",
        "plus(X,Y,A), plus(Y,X,B), less(A,B)",
        "app(X,Y,Z), len(X,N), len(Z,M), less(M,N)",
        "app([a],X,Y), app(X,[b],Y)",
        "leaves(T,N), nodes(T,N)",
    ] {
        let (store, clauses, goals) = read(goal);
        let found = refute(&store, &clauses, &goals, &mut budget()).unwrap().expect(goal);
        let proves = |it: &Invariant| {
            it.holds(&store, &clauses, &mut budget()).unwrap()
                && it.excludes(&store, &goals, &mut budget()).unwrap()
        };
        assert!(proves(&found), "{goal}");
        let mut altered = found.clone();
        let first = &mut altered.relations[0].1[0];
        first.value = first.value.offset(-1).unwrap();
        assert!(!proves(&altered), "{goal}");
    }
}

#[test]
fn goals_with_answers_are_not_refuted() {
    for goal in ["plus(X,Y,Z), odd(Z)", "app(X,X,Y), len(Y,s(s(z)))", "leaves(T,s(N)), nodes(T,N)"]
    {
        let (store, clauses, goals) = read(goal);
        assert_eq!(refute(&store, &clauses, &goals, &mut budget()), Ok(None), "{goal}");
    }
}

fn holds(constraint: &Constraint, point: [i32; 3]) -> bool {
    let value = constraint.value.substitute(&point.map(Linear::number)).unwrap().constant();
    match constraint.sign {
        Sign::Zero => value == 0,
        Sign::NotNegative => value >= 0,
        Sign::MultipleOf(modulus) => value % modulus == 0,
    }
}

#[test]
fn no_solution_is_lost() {
    let mut random = fastrand::Rng::with_seed(1);
    let signs = [Sign::Zero, Sign::MultipleOf(2), Sign::MultipleOf(3)];
    let mut refuted = 0;
    for _ in 0..600 {
        let constraint = |_| Constraint {
            value: Linear::dense(random.i64(-4..5), &[0; 3].map(|_| random.i64(-3..4))).unwrap(),
            sign: signs.get(random.usize(..9)).copied().unwrap_or(Sign::NotNegative),
        };
        let system: Vec<_> = (0..5).map(constraint).collect();
        let impossible = is_impossible(&system, &mut budget()).unwrap();
        let image = Polyhedron::image(&system, &[0, 1].map(Linear::variable), &mut budget());
        let shadow = image.unwrap().relation(&mut budget()).unwrap();
        let points = (0..729).map(|n| [n % 9 - 4, n / 9 % 9 - 4, n / 81 - 4]);
        for point in points.filter(|&point| system.iter().all(|it| holds(it, point))) {
            assert!(!impossible && shadow.iter().all(|it| holds(it, point)), "{system:?}");
        }
        refuted += usize::from(impossible);
    }
    assert!(refuted > 100, "{refuted}");
}
