//! Words what is found out about a goal that fails, or does not end.

use s_res_body::called_literals;
use s_res_derivation::{By, Proof, ProofNode, Source};
use s_res_explain::{Cause, DeadEnd, Slice, diagnose};
use s_res_report::{Diagnosis, Message, Runaway, Severity, SlicedClause, SlicedLiteral, WhyNot};
use s_res_syntax::Syntax;
use s_res_term::{Budget, ClauseId, Goal, Set, Store, Symbol, Term, Var, mgu, sym};

use crate::loaded::{Loaded, relation_name};
use crate::printer::{Detail, Printer};
use crate::terms::describe;
use crate::{domains, why_not};

/// Of one predicate, a slice lists so many facts and so many rules.
const MAX_FACTS: usize = 8;
const MAX_RULES: usize = 40;
/// In a program with more predicates, none is looked for whose name may be a slip.
const MAX_PREDICATES: usize = 2_000;

pub(crate) struct Case<'a> {
    pub store: &'a mut Store,
    pub loaded: &'a Loaded,
    pub goal: &'a Goal,
    pub detail: Detail,
    pub budget: Budget,
}

impl<'a> Case<'a> {
    /// The attempt that got furthest, if the search had one, with all else that is found.
    pub fn why_not(&mut self, attempt: Option<Proof>, is_thorough: bool) -> Option<WhyNot> {
        let furthest = attempt.and_then(|attempt| {
            let worded = why_not::word(self.store, self.loaded, self.goal, &attempt, self.detail)?;
            let conflict = domains::conflict(self.store, self.loaded, self.goal, &attempt);
            Some(WhyNot { reason: conflict.unwrap_or(worded.reason), ..worded })
        });
        let context = self.loaded.context();
        // SICP's filters wait for their variables, which a probe does not follow.
        if !is_thorough || context.dialect.syntax == Syntax::Sicp {
            return furthest;
        }
        let found = diagnose(self.store, context, self.goal, &self.budget);
        let mut why_not =
            furthest.or_else(|| found.slice.is_some().then(|| self.without_attempt()))?;
        let mut causes: Vec<_> = found.causes.iter().map(|cause| self.cause(cause)).collect();
        causes.extend(found.slice.iter().flat_map(|slice| self.strays(slice)));
        let others = found.dead_ends.iter().filter_map(|end| self.dead_end(end));
        let is_other = |it: &WhyNot| (&it.place, &it.reason) != (&why_not.place, &why_not.reason);
        let others = others.filter(is_other).collect();
        why_not.diagnosis = Diagnosis {
            causes,
            generalization: found.generalization.map(|literals| self.generalization(&literals)),
            slice: found.slice.map(|slice| self.slice(&slice)).unwrap_or_default(),
            others,
            ..why_not.diagnosis
        };
        Some(why_not)
    }

    /// With `is_only_order`, no search but Prolog's has run.
    pub fn runaway(&mut self, is_only_order: bool) -> Option<Runaway> {
        let context = self.loaded.context();
        (context.dialect.syntax != Syntax::Sicp && !context.program.is_rational()).then_some(())?;
        let found = s_res_explain::runaway(self.store, context, self.goal, &self.budget)?;
        Some(Runaway {
            predicate: context.dialect.indicator(self.store, found.predicate),
            clause: found.clause,
            place: self.loaded.place_of(found.clause),
            calls: found
                .calls
                .iter()
                .map(|&call| self.blank(&[call], 0).brief(self.store, call))
                .collect(),
            diverges: found.diverges && (found.is_alone || is_only_order),
        })
    }

    fn naming(&self, names: &[Symbol]) -> Printer<'a> {
        Printer::naming(self.loaded.context().dialect, Detail::Brief, self.store, names)
    }

    /// Keeps the names of the goal's first `named` variables, and writes `_` for any other that occurs once.
    fn blank(&self, terms: &[Term], named: usize) -> Printer<'a> {
        let (mut printer, mut seen) = (self.naming(&self.goal.names[..named]), Set::default());
        let subterms = self.store.post_order(terms, |_| true);
        let uses = subterms.iter().flat_map(|&it| self.store.args(it)).chain(terms);
        let repeated: Set<_> = uses
            .filter(|&&it| !seen.insert(it))
            .flat_map(|&it| self.store.variables(&[it]))
            .collect();
        for var in self.store.variables(terms).into_iter().filter(|it| !repeated.contains(it)) {
            printer.names.entry(var).or_insert_with(|| "_".to_owned());
        }
        printer
    }

    fn generalization(&mut self, literals: &[Term]) -> String {
        let mut printer = self.blank(literals, self.goal.names.len());
        printer.detail = self.detail;
        printer.literals(self.store, literals)
    }

    fn without_attempt(&mut self) -> WhyNot {
        let whole = self.goal.conjunction(self.store);
        let (attempt, abridged, place, nearest, diagnosis) = Default::default();
        let literal = self.naming(&self.goal.names).brief(self.store, whole);
        let reason = "no attempt can succeed, however long it goes on".to_owned();
        WhyNot { attempt, abridged, literal, place, reason, nearest, diagnosis }
    }

    fn dead_end(&mut self, end: &DeadEnd) -> Option<WhyNot> {
        let steps = end.path.iter().map(|&(atom, clause)| (atom, By::Clause(clause)));
        let node = |(i, (atom, by)): (usize, _)| ProofNode {
            parent: i.checked_sub(1),
            position: 0,
            atom,
            by,
        };
        let nodes: Vec<_> =
            steps.chain([(end.literal, By::Failed)]).enumerate().map(node).collect();
        let width = nodes.iter().map(|node| self.store.width(node.atom)).max().unwrap_or(0);
        let attempt =
            Proof { nodes, sources: vec![Source::Other; width as usize], ..Proof::default() };
        let worded = why_not::word(self.store, self.loaded, self.goal, &attempt, self.detail)?;
        Some(WhyNot { abridged: true, ..worded })
    }

    fn cause(&mut self, cause: &Cause) -> Message {
        let (program, loaded) = (self.loaded.context().program, self.loaded);
        let (text, clause) = match *cause {
            Cause::Occurs { literal, within, tried } => {
                (self.occurs(literal, tried), tried.or(within))
            }
            Cause::Cut(clause) => (
                "the cut in this clause takes away a branch that would succeed".to_owned(),
                Some(clause),
            ),
            Cause::Unreached { base, last } => {
                let end = last.map(|it| {
                    format!(
                        "; the recursion goes on to {}",
                        self.blank(&[it], 0).brief(self.store, it)
                    )
                });
                let name = relation_name(self.store, loaded, program.clause(base).head);
                (
                    format!("no call reaches this base case of {name}{}", end.unwrap_or_default()),
                    Some(base),
                )
            }
            Cause::NoBase(clause) => {
                let name = relation_name(self.store, loaded, program.clause(clause).head);
                (
                    format!("{name} has no base case: each of its clauses calls it again"),
                    Some(clause),
                )
            }
        };
        Message::new(Severity::Note, text).at(clause.map(|clause| loaded.place_of(clause)))
    }

    fn occurs(&mut self, literal: Term, tried: Option<ClauseId>) -> String {
        let (context, width) = (self.loaded.context(), self.store.width(literal));
        let head = tried.map(|id| context.program.clause(id).head);
        let head = head.map(|it| self.store.map_variables(it, |var| Term::var(Var(width + var.0))));
        let sides = head.map(|head| [head, literal]).or(self.store.args_of(literal, sym::EQUAL));
        let printer = Printer::lettered(context.dialect, Detail::Brief);
        let clash = sides.and_then(|[a, b]| mgu(self.store, a, b).err());
        let detail = clash.map(|it| {
            format!(
                ": in {}, {}",
                printer.brief(self.store, literal),
                describe(&printer, self.store, it)
            )
        });
        format!(
            "only a cyclic term would do{}",
            detail.unwrap_or_else(|| " (the occurs check)".into())
        )
    }

    fn slice(&mut self, slice: &Slice) -> Vec<SlicedClause> {
        let (program, mut listed) = (self.loaded.context().program, Vec::<SlicedClause>::new());
        let mut counts = s_res_term::Map::<_, (usize, usize)>::default();
        for &id in &slice.clauses {
            let clause = program.clause(id);
            let (count, last) = counts
                .entry((self.store.functor(clause.head), clause.body.is_empty()))
                .or_default();
            *count += 1;
            if *count > if clause.body.is_empty() { MAX_FACTS } else { MAX_RULES } {
                listed[*last].more += 1;
                continue;
            }
            *last = listed.len();
            let mut printer = self.naming(&clause.names);
            (0..clause.width())
                .for_each(|i| _ = printer.names.entry(Var(i)).or_insert_with(|| "_".to_owned()));
            let literal = |(i, &literal)| SlicedLiteral {
                text: printer.operand(self.store, literal),
                struck: slice.struck.contains(&(id, i)),
            };
            let (head, body) = (
                printer.operand(self.store, clause.head),
                clause.body.iter().enumerate().map(literal).collect(),
            );
            listed.push(SlicedClause {
                clause: id,
                place: self.loaded.place_of(id),
                head,
                body,
                more: 0,
            });
        }
        listed
    }

    /// Clauses that no other predicate calls, and whose names are nearly that of one in the slice.
    fn strays(&mut self, slice: &Slice) -> Vec<Message> {
        let (context, store) = (self.loaded.context(), &mut *self.store);
        let (program, mut called) = (context.program, Set::default());
        let head = |store: &Store, id| store.functor(program.clause(id).head);
        let own: s_res_term::OrderedSet<_> =
            slice.clauses.iter().filter_map(|&id| head(store, id)).collect();
        let mut near = program.predicates();
        near.truncate(if near.len() > MAX_PREDICATES { 0 } else { MAX_PREDICATES });
        let meant =
            |store: &Store, it: Symbol| own.iter().copied().find(|&own| is_slip(store, own, it));
        near.retain(|it| {
            !own.contains(it) && program.clauses_of(*it).len() == 1 && meant(store, *it).is_some()
        });
        for (id, clause) in program.active().filter(|it| !near.is_empty() && !it.1.body.is_empty())
        {
            let literals = called_literals(store, context, &clause.body, clause.width());
            called.extend(
                literals
                    .into_iter()
                    .map(|it| store.functor(it))
                    .filter(|&it| it != head(store, id)),
            );
        }
        // A predicate that calls its namesake, as a wrapper does, is meant to be another.
        let is_wrapper = |it: Symbol| {
            let body = &program.clause(program.clauses_of(it)[0]).body;
            meant(store, it).is_some_and(|own| {
                store.arity(own) > store.arity(it)
                    && body.iter().any(|&it| store.functor(it) == Some(own))
            })
        };
        let note = |it: Symbol| {
            let [own, other] =
                [meant(store, it)?, it].map(|it| context.dialect.indicator(store, it));
            let text =
                format!("this clause defines {other}, which nothing calls; is it meant for {own}?");
            Some(
                Message::new(Severity::Note, text)
                    .at(self.loaded.place_of(program.clauses_of(it)[0])),
            )
        };
        near.into_iter()
            .filter(|&it| !called.contains(&Some(it)) && !is_wrapper(it))
            .filter_map(note)
            .take(3)
            .collect()
    }
}

fn is_slip(store: &Store, meant: Symbol, written: Symbol) -> bool {
    let (a, b) = (store.name(meant), store.name(written));
    a == b
        || (store.arity(meant) == store.arity(written)
            && a.len() > 3
            && strsim::damerau_levenshtein(a, b) == 1)
}
