//! The solutions of a built-in or a library predicate, which the plain solver finds within a small
//! allowance. Each is kept for all variants of the atom.

use s_res_builtin::{Builtin, Context, Meaning, pending};
use s_res_solver::Solver;
use s_res_term::{Bindings, Budget, Map, Molecule, Numbering, Set, Store, Term, Terms};

use crate::rational::Rationals;

/// How many solutions of a built-in become children, and how long they may take.
const MAX_SOLUTIONS: usize = 8;
const MAX_STEPS: u64 = 30_000;
/// How many steps of the solver take as long as visiting an atom.
const STEPS_PER_VISIT: u64 = 4;

pub(crate) struct Solution {
    pub instance: Term,
    /// It binds nothing.
    pub holds: bool,
}

pub(crate) struct Evaluation {
    pub solutions: Vec<Solution>,
    /// Neither the atom nor any instance of it has a solution.
    pub is_hopeless: bool,
    pub cost: u64,
}

pub(crate) struct Evaluator<'p> {
    context: Context<'p>,
    known: Map<Term, Evaluation>,
    allowance: Budget,
}

impl<'p> Evaluator<'p> {
    pub fn new(context: Context<'p>, budget: &Budget) -> Self {
        Self { context, known: Map::default(), allowance: budget.share(MAX_STEPS) }
    }

    pub fn evaluate(
        &mut self,
        store: &mut Store,
        rationals: &mut Rationals,
        atom: Term,
    ) -> &Evaluation {
        let (atom, variables) = store.canonical(atom);
        let (context, allowance) = (self.context, &self.allowance);
        let run =
            || solve(store, context, rationals, (atom, variables.len() as u32), allowance.clone());
        self.known.entry(atom).or_insert_with(run)
    }
}

fn solve(
    store: &mut Store,
    context: Context,
    rationals: &mut Rationals,
    (atom, width): (Term, u32),
    mut budget: Budget,
) -> Evaluation {
    let meaning = context.meaning_of(store, atom);
    let is_constraint = matches!(meaning, Meaning::Builtin(Builtin::Dif | Builtin::Fd(_)));
    let mut bindings = Bindings::new(store);
    bindings.occurs_check = !context.program.is_rational();
    let goal = rationals.open(&mut bindings, &[atom], width)[0];
    let (mut solver, mut solutions, mut has_any) =
        (Solver::new(context, &mut bindings, goal), Vec::new(), false);
    let is_exhausted = loop {
        match solver.solve(&mut bindings, &mut budget) {
            Ok(true) => has_any = true,
            outcome => break outcome.is_ok(),
        }
        if !is_constraint || pending::is_empty(&bindings) {
            let values =
                (0..width).filter_map(|slot| bindings.walk(Molecule::slot(slot)).as_slot());
            let holds = values.collect::<Set<_>>().len() == width as usize;
            let instance = rationals.fold(&mut bindings, &[goal], &mut Numbering::default())[0];
            solutions.push(Solution { instance, holds });
        }
        if solutions.len() == MAX_SOLUTIONS {
            break false;
        }
    };
    // A test such as `nonvar(X)` fails now, and may hold of an instance.
    let stays_false = width == 0 || is_constraint || meaning == Meaning::Builtin(Builtin::Unify);
    Evaluation {
        solutions,
        is_hopeless: is_exhausted && !has_any && stays_false,
        cost: budget.steps() / STEPS_PER_VISIT,
    }
}
