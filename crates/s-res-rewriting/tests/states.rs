//! What a tree says of an atom agrees with the plain solver: a proved one holds as it stands, and a
//! dead one has no solution.

use s_res_builtin::{Context, Image, new_store};
use s_res_rewriting::{Calculus, Kind, State, TreeId, View};
use s_res_solver::Solver;
use s_res_syntax::{Dialect, Syntax};
use s_res_term::{Bindings, Budget, Program, Store, Term, subsumes};
use s_res_testing::cases;

/// The solutions, if the search ends soon.
fn solutions(store: &mut Store, context: Context, atom: Term) -> (Vec<Term>, bool) {
    let (atom, mut budget, mut found) =
        (store.canonical(atom).0, Budget::of_steps(300), Vec::new());
    let mut bindings = Bindings::new(store);
    let goal = bindings.fresh(atom);
    let mut solver = Solver::new(context, &mut bindings, goal);
    loop {
        match solver.solve(&mut bindings, &mut budget) {
            Ok(true) => found.push(bindings.resolve(&[goal])[0]),
            outcome => return (found, outcome.is_ok()),
        }
    }
}

#[test]
fn proved_atoms_hold_and_dead_ones_have_no_solution() {
    let (mut proved, mut dead) = (0, 0);
    for mut random in cases(400) {
        let (text, query) = (random.pure_program(), random.pure_goal());
        let (mut store, mut program) = (new_store(), Program::default());
        let mut dialect = Dialect::new(&mut store, Syntax::Prolog);
        dialect.load(&mut store, &mut program, &text, 0);
        let (goal, mut budget) =
            (dialect.read_goal(&mut store, &query).unwrap(), Budget::of_steps(u64::MAX));
        let image = Image::new(&mut store, program, dialect);
        let context = image.context();
        let mut calculus = Calculus::new(&mut store, context, &goal, &mut budget);
        let analysis = calculus.analyse(TreeId::FIRST, random.pick(&[0.0, 0.02])).unwrap();
        let view = View { depth: 3, max_nodes: usize::MAX, ..View::default() };
        for node in calculus.unfold(TreeId::FIRST, &view, &analysis).unwrap() {
            let (Kind::Atom(atom), State::Proved | State::Dead) = (node.kind, node.state) else {
                continue;
            };
            let (found, is_all) = solutions(&mut store, context, atom);
            if node.state == State::Dead {
                assert!(found.is_empty(), "{text}?- {query}");
                dead += 1;
            } else if is_all {
                assert!(
                    found.iter().any(|&answer| subsumes(&store, answer, atom)),
                    "{text}?- {query}"
                );
                proved += 1;
            }
        }
    }
    assert!(proved > 20 && dead > 20, "{proved} proved and {dead} dead");
}
