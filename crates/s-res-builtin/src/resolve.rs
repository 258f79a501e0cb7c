//! What a goal means in a module: its predicates get their flat symbols, and each argument that is
//! itself a goal is marked with the module, to be resolved when it is called.

use s_res_term::{Shape, Store, Symbol, Terms, sym};

use crate::library::Meaning;
use crate::meaning::{Context, Namespace};
use crate::modes::Positions;
use crate::swi;

/// Past this many parts, a goal is cyclic or shares subterms beyond reason.
const MAX_PARTS: usize = 1 << 22;

/// The built-ins that take a predicate of the caller's module without calling it.
#[rustfmt::skip]
const NAMES_PREDICATES: [&str; 12] = [
    "assert", "asserta", "assertz", "retract", "retractall", "abolish", "clause", "dynamic",
    "current_predicate", "predicate_property", "listing", "apply",
];

enum Task<R> {
    Resolve(Symbol, R),
    Join(Symbol),
}

impl Context<'_> {
    /// What follows the `Module:` before a term, and the innermost of those modules.
    pub fn unqualified<T: Terms>(self, space: &T, outer: Symbol, term: T::Ref) -> (Symbol, T::Ref) {
        let inner = |&(module, term): &(Symbol, T::Ref)| {
            let (name, inner) = space.pair(term, sym::COLON)?;
            let named = if let Shape::Atom(name) = space.shape(name) { name } else { module };
            Some((self.program.modules.canonical(named), inner))
        };
        std::iter::successors(Some((outer, term)), inner)
            .take(1 << 16)
            .last()
            .unwrap_or((outer, term))
    }

    /// The predicate that a name stands for in a module.
    pub fn flat(self, store: &mut Store, module: Symbol, name: Symbol) -> Symbol {
        if let Some(flat) = self.program.modules.lookup(module, name) {
            return flat;
        }
        let is_provided = self.meaning(store, name, Namespace::Program) != Meaning::Defined
            || self.in_swi_prolog(store, name).is_some();
        let is_shared = self.program.defines(name) && self.program.modules.own.is_empty();
        if module == sym::USER || is_provided || is_shared || self.program.has_variable_head() {
            return name;
        }
        qualified_name(store, module, name)
    }

    /// `atom` with its flat symbol, and nothing else changed.
    pub fn resolve_head<T: Terms>(self, space: &mut T, module: Symbol, atom: T::Ref) -> T::Ref {
        let (module, atom) = self.unqualified(space, module, atom);
        let Some(name) = space.functor(atom).filter(|_| !self.program.modules.is_plain(module))
        else {
            return atom;
        };
        let flat = self.flat(space.store_mut(), module, name);
        if flat == name { atom } else { space.new_compound(flat, &space.arguments(atom)) }
    }

    /// `None` if the goal is too large.
    pub fn resolve<T: Terms>(self, space: &mut T, module: Symbol, goal: T::Ref) -> Option<T::Ref> {
        if self.program.modules.is_plain(module) {
            return Some(goal);
        }
        let (mut tasks, mut done) = (vec![Task::Resolve(module, goal)], Vec::new());
        for _ in 0..MAX_PARTS {
            match tasks.pop() {
                None => return done.pop(),
                Some(Task::Join(symbol)) => {
                    let parts = done.split_off(done.len() - space.store().arity(symbol));
                    done.push(space.new_compound(symbol, &parts));
                }
                Some(Task::Resolve(module, goal)) => match space.shape(goal) {
                    Shape::Compound(
                        root @ (sym::AND | sym::OR | sym::IF | sym::SOFT_IF | sym::NOT),
                    ) => {
                        tasks.push(Task::Join(root));
                        let parts = space.arguments(goal).into_iter().rev();
                        tasks.extend(parts.map(|part| Task::Resolve(module, part)));
                    }
                    Shape::Var(_) | Shape::Compound(sym::COLON) => {
                        done.push(marked(space, module, goal))
                    }
                    _ => done.push(self.resolve_atom(space, module, goal)),
                },
            }
        }
        None
    }

    fn resolve_atom<T: Terms>(self, space: &mut T, module: Symbol, atom: T::Ref) -> T::Ref {
        let Some(name) = space.functor(atom) else { return atom };
        let flat = self.flat(space.store_mut(), module, name);
        let goals = self.goal_positions(space.store(), module, flat);
        let mut args = space.arguments(atom);
        for (_, arg) in (0..Positions::BITS).zip(&mut args).filter(|(i, _)| goals >> i & 1 == 1) {
            *arg = marked(space, module, *arg);
        }
        space.new_compound(flat, &args)
    }

    fn goal_positions(self, store: &Store, caller: Symbol, predicate: Symbol) -> Positions {
        match self.program.modules.meta.get(&predicate) {
            Some(&(module, positions)) => {
                if module == caller {
                    0
                } else {
                    positions
                }
            }
            None if self.meaning(store, predicate, Namespace::Program) == Meaning::Defined => 0,
            None => match (store.name(predicate), store.arity(predicate)) {
                ("|", 2) | ("optional", 4) | ("foreach", 4) => 0b11,
                ("^", 2) | (">>", 2..) => 0b10,
                ("sequence", 4) | ("strip_module", 3) => 0b1,
                ("sequence", 5) => 0b11,
                ("foreach", 5) => 0b111,
                ("sequence", 7) => 0b1111,
                (name, _) => swi::predicate(store, predicate)
                    .filter(|found| found.calls_goals || NAMES_PREDICATES.contains(&name))
                    .map_or(0, |found| found.qualified),
            },
        }
    }
}

fn marked<T: Terms>(space: &mut T, module: Symbol, goal: T::Ref) -> T::Ref {
    if space.pair(goal, sym::COLON).is_some_and(|(name, _)| !space.is_variable(name)) {
        return goal;
    }
    let module = space.new_compound(module, &[]);
    space.new_compound(sym::COLON, &[module, goal])
}

/// The flat symbol of a predicate whose plain one is not its own.
pub fn qualified_name(store: &mut Store, module: Symbol, name: Symbol) -> Symbol {
    let text = format!("{}:{}", store.name(module), store.name(name));
    store.symbol(&text, store.arity(name))
}
