//! What is added once every file is read. It comes last, so that clauses count in file order.

use s_res_builtin::{Origin, Stored};
use s_res_term::{Clause, Map, Span, Symbol, Term, Var, sym};

use crate::loader::{Loader, Outcome, Test};
use crate::unloaded::unloaded;

/// A table with modes. Its clauses have the symbol `renamed`.
pub struct Moded {
    pub predicate: Symbol,
    pub renamed: Symbol,
    pub modes: Vec<Term>,
    pub span: Span,
}

impl Loader<'_> {
    pub fn finish(mut self) -> Outcome {
        self.image.library.link(self.store, []);
        let forwarding = self.claim_changed();
        self.resolve_bodies();
        let program = &self.image.program;
        let resolved = |(id, test)| Test { clause: program.clause(id).clone(), ..test };
        let tests = std::mem::take(&mut self.tests).into_iter().map(resolved).collect();
        self.keep_changes();
        for (own, inherited, span) in forwarding {
            let indicator = self.store.indicator(own);
            let goals =
                [self.store.apply("$inherited", &[indicator]), self.most_general(inherited)];
            let body = self.store.compound(sym::AND, &goals);
            self.close(own, body, span);
            let program = &mut self.image.program;
            program.modules.forwarding.insert(own);
            program.dynamic.insert(own);
            program.declared.insert(own);
        }
        for Moded { predicate, renamed, modes, span } in std::mem::take(&mut self.moded) {
            let args = [self.most_general(renamed), self.store.list(&modes, Term::NIL)];
            let body = self.store.apply("$best", &args);
            self.close(predicate, body, span);
            self.image.program.rewritten.insert(predicate);
        }
        for predicate in std::mem::take(&mut self.single_sided) {
            let call = self.most_general(predicate);
            let last = self
                .image
                .program
                .clauses_of(predicate)
                .last()
                .map(|&id| self.image.program.clause(id).span);
            let args = [self.store.atom("matching_rule"), call];
            let body = self.store.apply("existence_error", &args);
            last.into_iter().for_each(|span| self.close(predicate, body, span));
        }
        let mut image = self.image;
        image.program.unloaded = unloaded(self.store, &image.program, &[]);
        image.start.is_sealed = false;
        image.start.usage.take();
        image.link(self.store);
        Outcome { image, source: self.source, problems: self.problems, paths: self.paths, tests }
    }

    fn most_general(&mut self, predicate: Symbol) -> Term {
        let args: Vec<_> =
            (0..self.store.arity(predicate) as u32).map(|i| Term::var(Var(i))).collect();
        self.store.compound(predicate, &args)
    }

    /// Gives a predicate a last clause that takes every call.
    fn close(&mut self, predicate: Symbol, body: Term, span: Span) {
        let head = self.most_general(predicate);
        let term = self.store.compound(sym::NECK, &[head, body]);
        let clause = self.clause(Stored { term, origin: Origin::Asserted(None) }, span);
        self.image.program.push(self.store, clause);
    }

    fn clause(&mut self, stored: Stored, span: Span) -> Clause {
        let letter = |i| match char::from_u32(u32::from('A') + i).filter(char::is_ascii_uppercase) {
            Some(letter) => letter.to_string(),
            None => format!("V{i}"),
        };
        let names =
            (0..self.store.width(stored.term)).map(|i| self.store.symbol(&letter(i), 0)).collect();
        Clause::new(stored.parts(self.store)[0], stored.body(self.store).into(), names, span)
    }

    /// Makes what directives have changed a part of the program. A predicate's clauses keep its places.
    fn keep_changes(&mut self) {
        let world = self.world.take();
        self.image.start.globals =
            world.globals.iter().filter_map(|(&key, &value)| Some((key, value?))).collect();
        let changed = world.database.predicates();
        if changed.is_empty() {
            return;
        }
        let (old, mut now) = (self.image.program.take_clauses(), Map::default());
        for &predicate in changed {
            let clause = |stored: Stored| match stored.origin {
                Origin::Loaded(id) => old[id as usize].clone(),
                Origin::Asserted(run) => self.clause(stored, self.runs[run.unwrap_or(0) as usize]),
            };
            now.insert(
                predicate,
                world.database.clauses(predicate).map(clause).collect::<Vec<_>>().into_iter(),
            );
        }
        let program = &mut self.image.program;
        program.declared.extend(changed);
        program.dynamic.extend(changed);
        for clause in old {
            let own = self.store.functor(clause.head).and_then(|it| now.get_mut(&it));
            own.map_or(Some(clause), Iterator::next)
                .into_iter()
                .for_each(|it| program.push(self.store, it));
        }
        changed
            .iter()
            .filter_map(|it| now.remove(it))
            .flatten()
            .for_each(|it| program.push(self.store, it));
    }
}
