//! Looks for a finite model of the rules in which a goal is false, one size after another.

use std::cell::Cell;

use batsat::{Callbacks, Solver, SolverInterface, SolverOpts, lbool};
use s_res_horn::FiniteModel;
use s_res_term::{Stop, Store, Term};

use crate::encode::Encoding;
use crate::work::{Limited, Work};

const MAX_SIZE: usize = 12;
/// The decisions between two looks at the budget.
const SLICE: u64 = 2_000;

/// Stops the solver after some decisions.
struct Allowance(Cell<u64>);

impl Callbacks for Allowance {
    fn stop(&self) -> bool {
        self.0.replace(self.0.get().saturating_sub(1)) == 0
    }
}

/// What is kept from one turn to the next.
#[derive(Default)]
pub struct Models {
    /// No model is this small.
    ruled_out: usize,
    current: Option<Encoding<Allowance>>,
}

impl Models {
    /// `None` once the sizes have run out.
    pub fn find(&mut self, work: &mut Work, goal: &[Term]) -> Limited<Option<FiniteModel>> {
        while self.ruled_out < MAX_SIZE {
            let encoding = match self.current.take() {
                Some(encoding) => encoding,
                None => match encode(work, goal, self.ruled_out + 1) {
                    Err(Stop::Memory) => break,
                    other => other?,
                },
            };
            let encoding = self.current.insert(encoding);
            if solve(work, &mut encoding.solver)? {
                return Ok(Some(decode(work.store, encoding)));
            }
            (self.ruled_out, self.current) = (self.ruled_out + 1, None);
        }
        self.ruled_out = MAX_SIZE;
        Ok(None)
    }
}

/// Tests are left out, which makes more goals true and so is safe.
fn encode(work: &mut Work, goal: &[Term], size: usize) -> Limited<Encoding<Allowance>> {
    let solver = Solver::new(SolverOpts::default(), Allowance(Cell::new(0)));
    let (mut encoding, theory) = (Encoding::new(solver, size), work.theory);
    let rules = theory.reached(work.store, goal).into_iter().map(|id| &theory.rules[id as usize]);
    for (head, body) in rules.map(|rule| (Some(rule.head), &*rule.body)).chain([(None, goal)]) {
        let atoms: Vec<_> = body.iter().copied().filter(|&it| work.is_atom(it)).collect();
        encoding.rule(work, head, &atoms)?;
    }
    Ok(encoding)
}

fn solve(work: &mut Work, solver: &mut Solver<Allowance>) -> Limited<bool> {
    loop {
        let before = solver.num_propagations();
        solver.cb().0.set(SLICE + u64::from(solver.num_vars()));
        let outcome = solver.solve_limited(&[]);
        if outcome != lbool::UNDEF {
            let _ = work.spend(4 * (solver.num_propagations() - before));
            return Ok(outcome == lbool::TRUE);
        }
        work.spend(SLICE + 4 * (solver.num_propagations() - before))?;
    }
}

fn decode(store: &Store, encoding: &Encoding<Allowance>) -> FiniteModel {
    let mut model = FiniteModel { size: encoding.size, ..FiniteModel::default() };
    for (position, &(root, is_predicate)) in encoding.symbols.iter().enumerate() {
        let table = encoding.table(store, position);
        if is_predicate {
            model.relations.push((root, table));
        } else {
            let value = |row: &[bool]| row.iter().position(|&it| it).unwrap_or(0);
            model.functions.push((root, table.chunks(model.size).map(value).collect()));
        }
    }
    model
}
