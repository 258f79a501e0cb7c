//! Re-evaluates a built-in, a library predicate or a negation.

use s_res_builtin::{Context, pending};
use s_res_solver::{Halt, Solver};
use s_res_term::{Bindings, Budget, Molecule, OrderedSet};

use crate::tables::Tables;

/// The steps after which depth-first search is suspected of looping, and after which it is given up.
const PATIENCE: u64 = 20_000;
pub const MAX_STEPS: u64 = 20_000_000;
pub const AS_TABLED: &str = "predicates that loop depth-first are read as tabled";

#[derive(Clone, Copy)]
enum Way {
    DepthFirst(u64),
    /// Gives what depth-first search would, if that ended.
    Tabled,
    /// For a `findall` that loops. It sees each answer once and in the tables' order, so only a yes counts.
    TabledBags,
}

/// What evaluation has learnt, and has had to take for granted.
#[derive(Default)]
pub struct Leaves {
    pub tables: Tables,
    tables_with_bags: Tables,
    pub assumptions: OrderedSet<String>,
    /// Whether any clause of the program has a cut.
    pub has_cuts: Option<bool>,
}

pub struct Leaf<'l> {
    pub context: Context<'l>,
    pub atom: Molecule,
    /// The variables whose values lemmas give.
    pub unseen: Vec<Molecule>,
    /// Whether the solution that is in the bindings is the one wanted.
    pub fits: &'l dyn Fn(&mut Bindings) -> bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Solution {
    None,
    First,
    Later,
}

/// Runs `work` on at most so many of the budget's steps.
pub fn within<T>(
    budget: &mut Budget,
    steps: u64,
    work: impl FnOnce(&mut Budget) -> Result<T, Halt>,
) -> Result<T, Halt> {
    let mut share = budget.share(steps.min(budget.steps_left()));
    let outcome = work(&mut share);
    budget.spend(share.steps(), || 0).map_err(Halt::Limit).and(outcome)
}

impl Leaves {
    pub fn assume(&mut self, what: impl Into<String>) {
        self.assumptions.insert(what.into());
    }

    /// The steps of a first try, which are fewer once some call has needed tables.
    pub fn patience(&self) -> u64 {
        if self.tables.is_empty() { PATIENCE } else { PATIENCE / 100 }
    }

    /// Leaves the first solution that fits in `bindings`.
    pub fn solve(
        &mut self,
        leaf: &Leaf,
        bindings: &mut Bindings,
        budget: &mut Budget,
    ) -> Result<Solution, Halt> {
        let is_plain = !leaf.context.program.is_rational() && pending::is_empty(bindings);
        let with_tables = [
            Way::DepthFirst(self.patience()),
            Way::Tabled,
            Way::TabledBags,
            Way::DepthFirst(MAX_STEPS),
        ];
        let (start, mut doubt) = (bindings.mark(), Ok(Solution::None));
        for &way in if is_plain { &with_tables } else { &with_tables[3..] } {
            let outcome = match way {
                Way::DepthFirst(steps) => {
                    within(budget, steps, |share| leaf.depth_first(bindings, share))
                }
                Way::Tabled => {
                    within(budget, MAX_STEPS, |share| self.tabled(leaf, false, bindings, share))
                }
                Way::TabledBags => {
                    within(budget, MAX_STEPS, |share| self.tabled(leaf, true, bindings, share))
                }
            };
            match (way, outcome) {
                (Way::DepthFirst(_), Err(Halt::Limit(_) | Halt::Beyond(_))) => doubt = outcome,
                (Way::DepthFirst(_), _)
                | (Way::Tabled, Ok(_))
                | (_, Ok(Solution::First | Solution::Later)) => return outcome,
                _ => {}
            }
            bindings.undo(start);
        }
        doubt
    }

    fn tabled(
        &mut self,
        leaf: &Leaf,
        fills_bags: bool,
        bindings: &mut Bindings,
        budget: &mut Budget,
    ) -> Result<Solution, Halt> {
        let tables = if fills_bags { &mut self.tables_with_bags } else { &mut self.tables };
        let (call, start) = (bindings.resolve(&[leaf.atom])[0], bindings.mark());
        let answers = tables.answers(bindings.store, leaf.context, call, fills_bags, budget)?;
        let (is_declared, is_only) = (!leaf.context.program.tabled.is_empty(), answers.len() == 1);
        let is_known = self.assumptions.contains(AS_TABLED) && !fills_bags;
        let loops = !is_declared && (is_known || tables.loops_below(&[call]));
        for answer in answers.into_iter().filter(|_| !fills_bags || is_declared || loops) {
            let answer = bindings.fresh(answer);
            if bindings.unify(leaf.atom, answer).is_ok() && (leaf.fits)(bindings) {
                self.assumptions.extend(loops.then(|| AS_TABLED.to_owned()));
                return Ok(if is_only { Solution::First } else { Solution::Later });
            }
            bindings.undo(start);
        }
        Ok(Solution::None)
    }
}

impl Leaf<'_> {
    fn depth_first(&self, bindings: &mut Bindings, budget: &mut Budget) -> Result<Solution, Halt> {
        let (mut solver, mut solution) =
            (Solver::new(self.context, bindings, self.atom), Solution::First);
        solver.unseen.clone_from(&self.unseen);
        while solver.solve(bindings, budget)? {
            if (self.fits)(bindings) {
                return Ok(solution);
            }
            solution = Solution::Later;
        }
        match solver.has_guessed_order {
            true => Err(Halt::Beyond(s_res_term::sym::CUT)),
            false => Ok(Solution::None),
        }
    }
}
