//! Which coinductive predicates lie on a cycle that may close.

use s_res_body::{is_guarded, walk};
use s_res_builtin::{Context, Control, Meaning};
use s_res_term::{Map, OrderedSet, Set, Store, Symbol, Term, graph, sym};

#[derive(Default)]
pub struct Cycles {
    /// The component of each predicate that has a cycle with a guarded step.
    component: Map<Symbol, usize>,
    /// The predicates whose cycles have none.
    pub unguarded: Set<Symbol>,
    /// Some coinductive clause has a cut or a condition.
    pub commits: bool,
}

impl Cycles {
    pub fn of(store: &mut Store, context: Context, unguarded: bool) -> Self {
        let program = context.program;
        let predicates: OrderedSet<_> =
            program.predicates().into_iter().filter(|p| program.coinductive.contains(p)).collect();
        let (mut steps, mut commits) = (Vec::new(), false);
        for (from, &predicate) in predicates.iter().enumerate() {
            for clause in program.clauses_of(predicate).iter().map(|&id| program.clause(id)) {
                for (literal, is_open) in walk(store, context, &clause.body, clause.width()) {
                    commits |= may_commit(store, context, literal);
                    let callees = if is_open {
                        callees(store, context, &predicates, literal)
                    } else {
                        Vec::new()
                    };
                    let guarded = !callees.is_empty()
                        && (unguarded || is_guarded(store, context, clause, literal));
                    steps.extend(callees.into_iter().map(|to| (from, to, guarded)));
                }
            }
        }
        let components =
            graph::components(predicates.len(), steps.iter().map(|step| (step.0, step.1)));
        let component = graph::membership(predicates.len(), &components);
        steps.retain(|step| component[step.0] == component[step.1]);
        let guarded: Set<_> =
            steps.iter().filter(|step| step.2).map(|step| component[step.0]).collect();
        let mut cycles = Self { commits, ..Self::default() };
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

fn may_commit(store: &Store, context: Context, literal: Term) -> bool {
    use Control::*;
    let is_arrow = |term| matches!(store.functor(term), Some(sym::IF | sym::SOFT_IF));
    match context.meaning_of(store, literal) {
        Meaning::Control(Or) => is_arrow(store.args(literal)[0]),
        meaning => matches!(meaning, Meaning::Control(Cut | If | SoftIf | Once | Ignore)),
    }
}

/// The positions of the predicates that a literal may be a call of, or lead to by its closure.
fn callees(
    store: &Store,
    context: Context,
    predicates: &OrderedSet<Symbol>,
    literal: Term,
) -> Vec<usize> {
    let symbol = store.functor(literal);
    if symbol.is_some() && context.meaning_of(store, literal) == Meaning::Defined {
        return symbol.and_then(|symbol| predicates.get_index_of(&symbol)).into_iter().collect();
    }
    // A closure that is unbound, a meta-call or a lambda may lead anywhere.
    let closure = store.args(literal).first().and_then(|&closure| store.functor(closure));
    let name =
        closure.map(|it| store.name(it)).filter(|name| !matches!(*name, "call" | ">>" | ":"));
    (0..predicates.len())
        .filter(|&i| name.is_none_or(|name| name == store.name(predicates[i])))
        .collect()
}
