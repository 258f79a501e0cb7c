//! Iterates the T operator on one set of clauses, semi-naively: a stage takes only the rule
//! instances with an atom from the stage before.

use std::ops::ControlFlow;

use s_res_builtin::{Context, Meaning};
use s_res_term::{Budget, ClauseId, Map, OrderedSet, Store, Term};

use crate::components::Heads;
use crate::database::{Database, Window};
use crate::demand::Demands;
use crate::general::{Evaluator, Outcome};
use crate::join::Plan;
use crate::rule::{Literal, Rule, refuses};
use crate::trouble::Trouble;

struct Entry {
    rule: Rule,
    /// For each literal that negates an atom, whether it has to wait.
    waits: Vec<Option<bool>>,
    /// By the literal that takes the recent rows.
    plans: Map<Option<usize>, Option<Plan>>,
}

/// A rule and one of its atoms.
type Trigger = (usize, usize);

pub struct Engine<'a> {
    pub store: &'a mut Store,
    pub database: &'a mut Database,
    context: Context<'a>,
    budget: &'a mut Budget,
    /// Its own heads, if it negates them.
    open_heads: Option<Heads>,

    /// A later stage may show that a condition has several solutions.
    pub may_refuse: bool,
    /// `None` unless clauses are used on demand; and how many demands have their rules.
    pub demands: Option<Demands>,
    met: usize,
    entries: Vec<Entry>,
    /// How many of them have had their first stage.
    started: usize,
    residuals: OrderedSet<(Term, Option<ClauseId>)>,
    by_relation: Map<usize, Vec<Trigger>>,
    /// Ground literals wait for their own atom, not for any of its relation.
    by_atom: Map<usize, Map<Term, Vec<Trigger>>>,
    recent: Vec<usize>,
}

impl<'a> Engine<'a> {
    pub fn new(
        store: &'a mut Store,
        context: Context<'a>,
        database: &'a mut Database,
        budget: &'a mut Budget,
        open_heads: Option<Heads>,
    ) -> Self {
        let (entries, residuals, by_relation, by_atom, recent) = Default::default();
        Self {
            store,
            database,
            context,
            budget,
            open_heads,

            entries,
            may_refuse: false,
            demands: None,
            met: 0,
            started: 0,
            residuals,
            by_relation,
            by_atom,
            recent,
        }
    }

    pub fn add_clause(&mut self, id: ClauseId) -> Result<(), Trouble> {
        let clause = self.context.program.clause(id);
        let body = clause.conjunction(self.store);
        let rule = self.store.compound(s_res_term::sym::NECK, &[clause.head, body]);
        self.add(rule, Some(id))
    }

    fn add(&mut self, rule: Term, clause: Option<ClauseId>) -> Result<(), Trouble> {
        for rule in Rule::all_of(self.store, self.context, rule, clause)? {
            self.budget.spend(1, || self.store.bytes() + self.entries.len() * 400)?;
            self.may_refuse |= refuses(self.store, &rule.body);
            let mut waits = vec![None; rule.body.len()];
            for (i, literal) in rule.body.iter().enumerate() {
                match *literal {
                    Literal::Atom(atom) => self.watch(atom, (self.entries.len(), i)),
                    Literal::Not { goal, .. }
                        if goal.as_var().is_none()
                            && self.context.meaning_of(self.store, goal) == Meaning::Defined =>
                    {
                        let (store, mut evaluator) = self.evaluator();
                        waits[i] = Some(evaluator.must_wait(store, goal)?);
                    }
                    _ => {}
                }
            }
            self.entries.push(Entry { rule, waits, plans: Map::default() });
        }
        Ok(())
    }

    fn watch(&mut self, atom: Term, trigger: Trigger) {
        let relation = self.database.relation_of(self.store, self.store.functor(atom));
        match self.store.is_ground(atom) {
            true => {
                self.by_atom.entry(relation).or_default().entry(atom).or_default().push(trigger)
            }
            false => self.by_relation.entry(relation).or_default().push(trigger),
        }
    }

    fn evaluator(&mut self) -> (&mut Store, Evaluator<'_>) {
        let Self { store, database, context, budget, open_heads, .. } = self;
        (
            store,
            Evaluator {
                open_heads: open_heads.as_mut(),
                ..Evaluator::new(*context, database, budget)
            },
        )
    }

    /// Makes the rows found since the last call the recent ones; false if there are none.
    pub fn advance(&mut self) -> bool {
        let relations = &mut self.database.relations;
        self.recent
            .drain(..)
            .for_each(|relation| relations[relation].recent.start = relations[relation].recent.end);
        self.recent.extend(self.database.grown.drain(..));
        self.recent.iter().for_each(|&relation| {
            relations[relation].recent = relations[relation].recent.end..relations[relation].len()
        });
        !self.recent.is_empty()
    }

    /// Derives what follows from the visible rows in one step.
    pub fn stage(&mut self) -> Result<(), Trouble> {
        let (started, mut residuals) = (self.started, self.residuals.len());
        for (entry, literal) in self.triggers().into_iter().filter(|&(entry, _)| entry < started) {
            self.fire(entry, Some(literal))?;
        }
        loop {
            if self.started < self.entries.len() {
                self.started += 1;
                self.fire(self.started - 1, None)?;
            } else if let Some(&(rule, clause)) = self.residuals.get_index(residuals) {
                residuals += 1;
                self.add(rule, clause)?;
            } else if let Some(&demand) =
                self.demands.as_ref().and_then(|all| all.get_index(self.met))
            {
                self.met += 1;
                self.residuals.extend(demand.rules(self.store, self.context));
            } else {
                return Ok(());
            }
        }
    }

    fn triggers(&mut self) -> OrderedSet<Trigger> {
        let mut triggers = OrderedSet::default();
        if self.database.universal().is_some_and(|all| self.recent.contains(&all)) {
            triggers.extend(
                self.by_relation
                    .values()
                    .chain(self.by_atom.values().flat_map(Map::values))
                    .flatten(),
            );
        }
        for relation in &self.recent {
            triggers.extend(self.by_relation.get(relation).into_iter().flatten());
            let (rows, Some(by_atom)) =
                (&self.database.relations[*relation], self.by_atom.get(relation))
            else {
                continue;
            };
            if by_atom.len() <= rows.recent.len()
                || rows.templates.iter().rev().any(|row| rows.recent.contains(row))
            {
                triggers.extend(by_atom.values().flatten());
            } else {
                triggers.extend(
                    rows.recent
                        .clone()
                        .filter_map(|row| by_atom.get(&rows.atom(self.store, row)))
                        .flatten(),
                );
            }
        }
        triggers
    }

    fn fire(&mut self, entry: usize, delta: Option<usize>) -> Result<(), Trouble> {
        let Self {
            store, database, context, budget, open_heads, entries, residuals, demands, ..
        } = self;
        let Entry { rule, waits, plans } = &mut entries[entry];
        // A rule without variables runs too seldom to repay a plan.
        if rule.width > 0 && demands.is_none() {
            let plan = plans
                .entry(delta)
                .or_insert_with(|| Plan::new(store, database, rule, delta, waits));
            if plan.as_ref().map_or(Ok(false), |plan| plan.run(store, database, budget))? {
                return Ok(());
            }
        }
        let mut evaluator = Evaluator {
            demands: demands.as_mut(),
            open_heads: open_heads.as_mut(),
            ..Evaluator::new(*context, database, budget)
        };
        evaluator.solve(store, rule, delta.ok_or(Window::Visible), |store, database, outcome| {
            match outcome {
                Outcome::Solution { head, premises, .. } => database.derive(store, head, &premises),
                Outcome::Residual(instance) => _ = residuals.insert((instance, rule.clause)),
            }
            ControlFlow::Continue(())
        })
    }
}
