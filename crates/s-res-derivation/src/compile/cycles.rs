//! Which coinductive predicates lie on a cycle that may close.

use s_res_builtin::calls::called_literals;
use s_res_builtin::{Context, is_guarded};
use s_res_term::{Map, OrderedSet, Set, Store, Symbol, graph};

#[derive(Default)]
pub struct Cycles {
    /// The component of each predicate that has a cycle with a guarded step.
    component: Map<Symbol, usize>,
    /// The predicates whose cycles have none.
    pub unguarded: Set<Symbol>,
}

impl Cycles {
    pub fn of(store: &mut Store, context: Context, unguarded: bool) -> Self {
        let program = context.program;
        let predicates: OrderedSet<_> =
            program.predicates().into_iter().filter(|p| program.coinductive.contains(p)).collect();
        let mut steps = Vec::new();
        for (from, &predicate) in predicates.iter().enumerate() {
            for clause in program.clauses_of(predicate).iter().map(|&id| program.clause(id)) {
                for literal in called_literals(store, context, &clause.body, clause.width()) {
                    let to =
                        store.functor(literal).and_then(|symbol| predicates.get_index_of(&symbol));
                    steps.extend(to.map(|to| {
                        (from, to, unguarded || is_guarded(store, context, clause, literal))
                    }));
                }
            }
        }
        let components =
            graph::components(predicates.len(), steps.iter().map(|step| (step.0, step.1)));
        let component = graph::membership(predicates.len(), &components);
        steps.retain(|step| component[step.0] == component[step.1]);
        let guarded: Set<_> =
            steps.iter().filter(|step| step.2).map(|step| component[step.0]).collect();
        let mut cycles = Self::default();
        for &(from, ..) in &steps {
            if guarded.contains(&component[from]) {
                cycles.component.insert(predicates[from], component[from]);
            } else {
                cycles.unguarded.insert(predicates[from]);
            }
        }
        cycles
    }

    pub fn may_close(&self, predicate: Symbol) -> bool {
        self.component.contains_key(&predicate)
    }

    pub fn are_linked(&self, caller: Symbol, callee: Symbol) -> bool {
        self.may_close(caller) && self.component.get(&caller) == self.component.get(&callee)
    }
}
