//! The built-ins that read and change clauses.

use s_res_term::{Numbering, Shape, Stop, Symbol, Term, Terms, export, sym};

use super::database::{Cursor, Origin, Stored};
use super::world::World;
use crate::control::check_body;
use crate::host::{Abort, Fault, Host, indicator};
use crate::library::Meaning;
use crate::meaning::{Context, Namespace};
use crate::reflect::{is_system, require_as_written, require_loaded, require_readable};
use crate::resolve::qualified_name;

type Made<H, T = <H as Terms>::Ref> = Result<T, Fault<<H as Terms>::Ref>>;

/// The head and the body of a clause, as they are meant in its module.
pub fn parts<H: Host>(
    host: &mut H,
    context: Context,
    clause: H::Ref,
) -> Made<H, (H::Ref, Option<H::Ref>)> {
    let (module, clause) = context.unqualified(host, sym::USER, clause);
    let (head, body) = host.pair(clause, sym::NECK).map_or((clause, None), |it| (it.0, Some(it.1)));
    let head = context.resolve_head(host, module, head);
    if host.functor(head).is_none() {
        return Err(host.expected("callable", head));
    }
    let resolved = |body| match host.is_variable(body) {
        true => Ok(body),
        false => context.resolve(host, module, body).ok_or(Fault::TooLarge("goal")),
    };
    Ok((head, body.map(resolved).transpose()?))
}

/// If a clause names a predicate that its module only inherits, the one that a change would make there.
fn hiding<H: Host>(host: &mut H, context: Context, clause: H::Ref) -> Option<Symbol> {
    let (module, clause) = context.unqualified(host, sym::USER, clause);
    let head = host.pair(clause, sym::NECK).map_or(clause, |it| it.0);
    let (module, head) = context.unqualified(host, module, head);
    let name = host.functor(head).filter(|&it| context.program.modules.inherits(module, it))?;
    Some(qualified_name(host.store_mut(), module, name))
}

/// What a predicate is opened for.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Purpose {
    Retract,
    Change,
    /// It may be a static one, too.
    Declare,
}

/// A copy that outlives backtracking.
pub fn stored<H: Host>(host: &mut H, term: H::Ref) -> Made<H, Term> {
    if let Some(flat) = host.flat(term) {
        return Ok(flat);
    } else if !host.fits(term, host.room().bytes / 64) {
        return Err(Fault::Abort(Abort::Limit(Stop::Memory)));
    }
    let exported = export(host, &[term], &mut Numbering::default());
    exported
        .equations
        .is_empty()
        .then_some(exported.terms[0])
        .ok_or(Fault::Type("acyclic_term", term))
}

impl World {
    /// Makes the predicate of a clause, whose resolved head is given, one that can change.
    pub(super) fn open<H: Host>(
        &mut self,
        host: &mut H,
        context: Context,
        [clause, head]: [H::Ref; 2],
        purpose: Purpose,
    ) -> Made<H, ()> {
        let (symbol, program) = (host.functor(head).unwrap_or(sym::NIL), context.program);
        let hidden = hiding(host, context, clause);
        if hidden.is_none() && self.database.has(symbol) {
            return Ok(());
        }
        self.version += 1;
        let forwards = program.modules.forwarding.contains(&symbol);
        // SWI-Prolog links some calls of an inherited predicate for good, and others not. A retract
        // makes the module's own only in some cases, too.
        let is_in_doubt = forwards && {
            let indicator = host.store_mut().indicator(symbol);
            let note = host.store_mut().apply("inherited", &[indicator]);
            purpose == Purpose::Retract || self.global(context, note).is_some()
        };
        if let Some(own) = hidden.or(is_in_doubt.then_some(symbol)) {
            return Err(Fault::Abort(Abort::Hiding(own)));
        }
        require_loaded(host, context, head)?;
        if host.store().name(symbol) == "=>" && host.store().arity(symbol) == 2 {
            return Err(Fault::Abort(Abort::Rewritten(symbol)));
        }
        let is_static = program.defines(symbol) && !program.dynamic.contains(&symbol);
        if (is_static && purpose != Purpose::Declare) || is_system(host.store(), context, symbol) {
            let words = ["modify", "static_procedure"].map(|word| host.new_named(word, &[]));
            let args = [words[0], words[1], indicator(host, symbol)];
            return Err(Fault::Formal(host.new_named("permission_error", &args)));
        }
        require_as_written(context, Some(symbol))?;
        let is_special = program.tabled.contains(&symbol) || program.coinductive.contains(&symbol);
        let meaning = context.meaning(host.store(), symbol, Namespace::Program);
        // Calls of all these have been compiled for good.
        if is_special
            || meaning != Meaning::Defined
            || program.has_variable_head()
            || (is_static && !context.start.is_sealed)
        {
            return Err(Fault::Abort(Abort::Unchangeable(symbol)));
        }
        self.database.open(symbol);
        for &id in program.clauses_of(symbol).iter().filter(|_| !forwards) {
            let term = program.clause(id).term(host.store_mut());
            self.database.add(host.store(), Stored { term, origin: Origin::Loaded(id) }, false);
        }
        Ok(())
    }

    pub(super) fn assert<H: Host>(
        &mut self,
        host: &mut H,
        context: Context,
        written: H::Ref,
        is_in_front: bool,
    ) -> Made<H, u32> {
        let (head, body) = parts(host, context, written)?;
        let clause = match body.filter(|&body| host.shape(body) != Shape::Atom(sym::TRUE)) {
            Some(body) => {
                check_body(host, body)?;
                host.new_compound(sym::NECK, &[head, body])
            }
            None => head,
        };
        let mut term = stored(host, clause)?;
        if let Some([head, body]) = host.store().args_of(term, sym::NECK) {
            let store = host.store_mut();
            let body = store.rebuild(body, |store, goal| match store.functor(goal) {
                Some(sym::AND | sym::OR | sym::IF | sym::SOFT_IF | sym::NOT) => None,
                _ if goal.as_var().is_some() => Some(store.compound(sym::CALL, &[goal])),
                _ => Some(goal),
            });
            term = store.compound(sym::NECK, &[head, body]);
        }
        self.open(host, context, [written, head], Purpose::Change)?;
        self.version += 1;
        let stored = Stored { term, origin: Origin::Asserted(self.site) };
        Ok(self.database.add(host.store(), stored, is_in_front))
    }

    /// `next(Number, Clause, Cursor)`, if the cursor is not `[]`.
    pub(super) fn next<H: Host>(&mut self, host: &mut H, cursor: H::Ref) -> Option<H::Ref> {
        host.functor(cursor).filter(|&root| root == sym::CURSOR)?;
        let number = |i| host.integer(host.arg(cursor, i)).ok().map(|it| it as u32);
        let cursor = Cursor { links: [number(0)?, number(1)?], generation: number(2)? };
        let (number, stored, rest) = self.database.next(cursor)?;
        let args = [host.new_int(number as usize), rule(host, stored), cursor_term(host, rest)];
        Some(host.new_compound(sym::CLAUSE_AT, &args))
    }

    /// The predicates that have clauses or are dynamic, in the order of their first appearance.
    pub(super) fn predicates(&self, context: Context) -> Vec<Symbol> {
        let mut declared = Vec::from_iter(context.program.dynamic.iter().copied());
        declared.sort_unstable();
        let all = context.program.predicates().into_iter().chain(declared);
        let all: s_res_term::OrderedSet<_> =
            all.chain(self.database.predicates().iter().copied()).collect();
        all.into_iter().collect()
    }

    pub(super) fn kind<H: Host>(
        &self,
        host: &H,
        context: Context,
        head: H::Ref,
    ) -> Made<H, &'static str> {
        let (symbol, program) = (host.functor(head).unwrap_or(sym::NIL), context.program);
        if !self.database.has(symbol) {
            require_readable(host, context, head)?;
        }
        Ok(match context.meaning(host.store(), symbol, Namespace::Program) {
            _ if self.database.has(symbol) || program.dynamic.contains(&symbol) => "dynamic",
            Meaning::Defined if program.tabled.contains(&symbol) => "tabled",
            Meaning::Defined if program.defines(symbol) => "static",
            Meaning::Defined => "undefined",
            _ => "built_in",
        })
    }
}

/// `Head :- Body`, over new variables.
pub fn rule<H: Host>(host: &mut H, stored: Stored) -> H::Ref {
    let term = host.instance(stored.term);
    if host.store().functor(stored.term) == Some(sym::NECK) {
        return term;
    }
    let body = host.new_compound(sym::TRUE, &[]);
    host.new_compound(sym::NECK, &[term, body])
}

pub fn cursor_term<H: Host>(host: &mut H, cursor: Option<Cursor>) -> H::Ref {
    let Some(Cursor { links, generation }) = cursor else { return host.new_list(&[]) };
    let numbers = [links[0], links[1], generation].map(|it| host.new_int(it as usize));
    host.new_compound(sym::CURSOR, &numbers)
}
