//! Runs goals that are only known as terms: meta-calls, and clauses too large to compile.

use s_res_body::{Form, Literal, callee, find_cut, lower};
use s_res_builtin::{Abort, Fault, Meaning, Namespace};
use s_res_term::{ClauseId, Map, Store, Symbol, Term, Terms, sym};

use super::state::Core;
use crate::code::{PredicateId, Target, UNIVERSAL, at};
use crate::heap::Cell;
use crate::heap::cell::Barrier;

#[derive(Default)]
pub struct MetaCalls {
    /// Clauses as `Head :- Body`, with their literals wrapped.
    interpreted: Map<ClauseId, Term>,
    /// The predicate that a closure's symbol stands for under some `call/N`.
    closures: Map<(Symbol, Symbol), Option<PredicateId>>,
}

/// What a closure with this `name` and `own` arguments calls under `call`, which adds `added`.
#[derive(Clone, Copy)]
pub struct Closure {
    pub name: Symbol,
    pub call: Symbol,
    pub predicate: PredicateId,
    own: u16,
    added: u16,
}

impl Closure {
    /// Makes the arguments of `call` those of the predicate. `term` is the dereferenced closure.
    #[inline(always)]
    pub fn spread(self, cells: &[Cell], regs: &mut [Cell], term: Cell) {
        let (own, added) = (usize::from(self.own), usize::from(self.added));
        if own != 1 {
            regs.copy_within(1..1 + added, own);
        }
        for (address, reg) in (term.address() + 1..).zip(&mut regs[..own]) {
            *reg = cells[address].placed_at(address);
        }
    }
}

/// `body` with each variable that stands as a literal wrapped, so that a meta-call can tell it
/// from its value.
pub fn wrap_literals(store: &mut Store, body: Term) -> Term {
    store.rebuild(body, |store, term| match store.functor(term) {
        Some(sym::AND | sym::OR | sym::IF | sym::SOFT_IF) => None,
        _ if term.as_var().is_some() => Some(store.compound(sym::LITERAL, &[term])),
        _ => Some(term),
    })
}

impl MetaCalls {
    /// `call/N` and its kin, with their arguments in the first registers.
    pub fn call(&mut self, core: &mut Core, symbol: Symbol, next: usize) -> usize {
        let arity = core.heap.store.arity(symbol);
        if let Some(id) = self.extend_closure(core, symbol, arity) {
            return core.call_next(id, next);
        }
        match callee(&mut core.heap, core.job.context, symbol, &core.regs[..arity]) {
            Ok(goal) => core.solve_under(goal, core.choices.height(), next),
            Err(fault) => core.fault(fault, symbol, next),
        }
    }

    /// The common case of `call/N`: sets up the call of a predicate without building its atom.
    fn extend_closure(
        &mut self,
        core: &mut Core,
        call: Symbol,
        arity: usize,
    ) -> Option<PredicateId> {
        let closure = core.value(0);
        let name = core.heap.functor(closure)?;
        let (own, store) = (core.heap.store.arity(name), &mut core.heap.store);
        let id = (*self.closures.entry((name, call)).or_insert_with(|| {
            (name != sym::COLON && store.name(call) == "call").then_some(())?;
            match core.job.code.targets.get(&store.with_arity(name, own + arity - 1))? {
                &Target::Predicate(id) => Some(id),
                Target::Transparent => None,
            }
        }))?;
        let found = Closure { name, call, predicate: id, own: own as u16, added: arity as u16 - 1 };
        found.spread(&core.heap.cells, &mut core.regs, closure);
        core.closure = Some(found);
        Some(id)
    }

    /// Runs a clause on `atom`; `None` if its head does not unify.
    pub fn interpret(&mut self, core: &mut Core, atom: Cell, id: ClauseId) -> Option<usize> {
        let (clause, store) = (core.job.context.program.clause(id), &mut core.heap.store);
        let rule = *self.interpreted.entry(id).or_insert_with(|| {
            let body = clause.conjunction(store);
            let body = wrap_literals(store, body);
            store.compound(sym::NECK, &[clause.head, body])
        });
        let before = core.heap.cells.len();
        let rule = core.heap.load(rule);
        core.meter.charge(core.heap.cells.len() - before);
        if !core.heap.unify(core.heap.arg(rule, 0), atom) {
            core.log.entries.pop();
            return None;
        }
        if clause.body.is_empty() {
            return Some(at::PROCEED);
        }
        core.site = core.job.code.addresses[id as usize] as usize + 1;
        Some(core.solve_body(core.heap.arg(rule, 1), core.choices.entry))
    }
}

impl Core<'_> {
    /// Solves a goal whose cuts go back to `height`. A barrier is passed on only if a cut needs it,
    /// since it marks the search as committing.
    pub fn solve_under(&mut self, goal: Cell, height: usize, after: usize) -> usize {
        let (has_cut, work) = find_cut(&self.heap, goal);
        self.meter.charge(work);
        self.solve(
            goal,
            if has_cut { Cell::barrier(height, Barrier::Cut) } else { Cell::NIL },
            after,
        )
    }

    pub fn solve(&mut self, goal: Cell, barrier: Cell, after: usize) -> usize {
        let (symbol, context) = (self.heap.functor(goal), self.job.context);
        let is_lacking = |symbol| {
            context.meaning(&self.heap.store, symbol, Namespace::Program) == Meaning::Lacking
        };
        let id = match symbol.map(|symbol| (symbol, self.job.code.targets.get(&symbol))) {
            Some((_, Some(Target::Transparent))) => return self.solve_construct(goal, barrier),
            Some((_, Some(&Target::Predicate(id)))) => id,
            Some((symbol, None)) if is_lacking(symbol) => {
                return self.fault(Fault::Abort(Abort::Lacking(symbol)), symbol, 0);
            }
            _ => UNIVERSAL,
        };
        self.load_arguments(id, goal);
        self.call_next(id, after)
    }

    fn solve_construct(&mut self, goal: Cell, barrier: Cell) -> usize {
        let literal = Literal { term: goal, namespace: Namespace::Library, in_text: false };
        let system = &self.job.code.system;
        let (id, parts) = match lower(&mut self.heap, self.job.context, literal) {
            Form::And(first, second) => (system.and, [Some(first), Some(second), None]),
            Form::Or(first, second) => (system.or, [Some(first), Some(second), None]),
            Form::If { condition, soft, then, otherwise } => {
                let has_else = otherwise.goal().is_some();
                (
                    system.conditional[usize::from(soft)][usize::from(has_else)],
                    [Some(condition), then, otherwise.goal()],
                )
            }
            _ if barrier == Cell::NIL => return at::PROCEED,
            _ => {
                self.regs[0] = barrier;
                return at::CUT;
            }
        };
        let args = parts.into_iter().flatten().chain([barrier, Cell::count(self.site)]);
        self.regs.iter_mut().zip(args).for_each(|(reg, arg)| *reg = arg);
        self.call_next(id, 0)
    }
}
