//! No finder refutes a goal that has a proof, however long it is kept at work.

use s_res_builtin::{Image, new_store};
use s_res_horn::Theory;
use s_res_refute::{Finding, Refuter};
use s_res_solver::Solver;
use s_res_syntax::{Dialect, Scope, Syntax};
use s_res_term::{Bindings, Budget, Program};
use s_res_testing::cases;

/// Whether a short depth-first search proves the goal, and whether it is refuted.
fn outcome(text: &str, goal: &str, turns: usize) -> (bool, bool) {
    let (mut store, mut program) = (new_store(), Program::default());
    let mut dialect = Dialect::new(&mut store, Syntax::Prolog);
    assert!(dialect.load(&mut store, &mut program, text, 0).errors.is_empty());
    let goal = dialect.read_literal(&mut store, goal, &mut Scope::default()).unwrap();
    let image = Image::new(&mut store, program, dialect);
    let context = image.context();
    let mut bindings = Bindings::new(&mut store);
    let call = bindings.fresh(goal);
    let solved = Solver::new(context, &mut bindings, call)
        .solve(&mut bindings, &mut Budget::of_steps(5_000));
    let (theory, mut refuter) =
        (Theory::of_goal(&mut store, context, goal).unwrap(), Refuter::default());
    let mut turn = |_| refuter.advance(&mut store, &theory, &mut Budget::of_steps(u64::MAX));
    (solved == Ok(true), (0..turns).any(|i| matches!(turn(i), Some(Finding::Refuted(_)))))
}

#[test]
fn no_random_goal_with_a_proof_is_refuted() {
    let (mut proved, mut refuted) = (0, 0);
    for mut random in cases(400) {
        let (text, goal) = (random.pure_program(), random.pure_goal());
        let goal = if random.one_in(3) { format!("dif(A,B), {goal}") } else { goal };
        let (is_proved, is_refuted) = outcome(&text, &goal, 10);
        assert!(!(is_proved && is_refuted), "{text}?- {goal}");
        (proved, refuted) = (proved + usize::from(is_proved), refuted + usize::from(is_refuted));
    }
    assert!(proved > 100 && refuted > 100, "{proved} {refuted}");
}

/// Sampling misses such proofs, so the finders take the goal for false and try all they can.
#[test]
fn nor_is_one_whose_smallest_proof_is_large() {
    for mut random in cases(5) {
        let ring = |name: &str, length: usize| {
            let inside = |inner| format!("{}{inner}{}", "s(".repeat(length), ")".repeat(length));
            format!("{name}({}). {name}({}) :- {name}(X).\n", inside("z"), inside("X"))
        };
        let text = ring("p", 11 + random.below(9)) + &ring("q", 23 + random.below(9));
        assert!(!outcome(&text, "p(X), q(X)", 24).1, "{text}");
    }
}
