//! Re-evaluates a built-in, a library predicate or a negation.

use s_res_builtin::{Context, Halt, Solver, pending};
use s_res_term::{Bindings, Budget, Molecule};

use crate::tables::Tables;

/// The steps after which depth-first search is suspected of looping, and after which it is given up.
const PATIENCE: u64 = 20_000;
const MAX_STEPS: u64 = 20_000_000;

#[derive(Clone, Copy)]
enum Way {
    DepthFirst(u64),
    /// Gives what depth-first search would, if that ended.
    Tabled,
    /// For a `findall` that loops. It sees each answer once and in the tables' order, so only a yes counts.
    TabledBags,
}

#[derive(Default)]
pub struct Leaves {
    tables: Tables,
    tables_with_bags: Tables,
}

pub struct Leaf<'l> {
    pub context: Context<'l>,
    pub atom: Molecule,
    /// Whether the solution that is in the bindings is the one wanted.
    pub fits: &'l dyn Fn(&mut Bindings) -> bool,
}

impl Leaves {
    /// Leaves the first solution that fits in `bindings`; false if there is none.
    pub fn solve(
        &mut self,
        leaf: &Leaf,
        bindings: &mut Bindings,
        budget: &mut Budget,
    ) -> Result<bool, Halt> {
        let is_plain = !leaf.context.program.is_rational() && pending::is_empty(bindings);
        let patience = if self.tables.is_empty() { PATIENCE } else { PATIENCE / 100 };
        let with_tables =
            [Way::DepthFirst(patience), Way::Tabled, Way::TabledBags, Way::DepthFirst(MAX_STEPS)];
        let (start, mut doubt) = (bindings.mark(), Ok(false));
        for &way in if is_plain { &with_tables } else { &with_tables[3..] } {
            let steps = if let Way::DepthFirst(steps) = way { steps } else { MAX_STEPS };
            let mut share = budget.share(steps.min(budget.steps_left()));
            let outcome = match way {
                Way::DepthFirst(_) => leaf.depth_first(bindings, &mut share),
                Way::Tabled => leaf.tabled(&mut self.tables, false, bindings, &mut share),
                Way::TabledBags => {
                    leaf.tabled(&mut self.tables_with_bags, true, bindings, &mut share)
                }
            };
            budget.spend(share.steps(), || bindings.bytes()).map_err(Halt::Limit)?;
            match (way, outcome) {
                (Way::DepthFirst(_), Err(Halt::Limit(_) | Halt::Beyond(_))) => doubt = outcome,
                (Way::DepthFirst(_), _) | (Way::Tabled, Ok(_)) | (_, Ok(true)) => return outcome,
                _ => {}
            }
            bindings.undo(start);
        }
        doubt
    }
}

impl Leaf<'_> {
    fn depth_first(&self, bindings: &mut Bindings, budget: &mut Budget) -> Result<bool, Halt> {
        let mut solver = Solver::new(self.context, bindings, self.atom);
        while solver.solve(bindings, budget)? {
            if (self.fits)(bindings) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn tabled(
        &self,
        tables: &mut Tables,
        fills_bags: bool,
        bindings: &mut Bindings,
        budget: &mut Budget,
    ) -> Result<bool, Halt> {
        let (call, start) = (bindings.resolve(&[self.atom])[0], bindings.mark());
        let answers = tables.answers(bindings.store, self.context, call, fills_bags, budget)?;
        let is_declared = !self.context.program.tabled.is_empty();
        let counts = !fills_bags || is_declared || tables.loops_below(call);
        for answer in answers.into_iter().filter(|_| counts) {
            let answer = bindings.fresh(answer);
            if bindings.unify(self.atom, answer).is_ok() && (self.fits)(bindings) {
                return Ok(true);
            }
            bindings.undo(start);
        }
        Ok(false)
    }
}
