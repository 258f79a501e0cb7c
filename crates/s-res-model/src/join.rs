//! The fast way to evaluate a rule over ground rows: a planned order of indexed lookups, with
//! matching in place of unification. What it cannot do, it leaves to [`crate::general`].

use std::ops::Range;

use s_res_builtin::{Builtin, Comparison};
use s_res_term::{Budget, Node, Number, Stop, Store, Symbol, Term, arithmetic};

use crate::database::{AtomId, Database, Premise, Window, columns, known_parts};
use crate::relation::{Path, Probe, Truth, hash_of};
use crate::rule::{Literal, Rule};

/// Larger rules are not planned, which bounds the recursion here.
const MAX_LITERALS: usize = 32;
const MAX_NODES: usize = 200;

/// A term over the rule's variables, with the first occurrences marked.
enum Pattern {
    Bind(usize),
    Known(usize),
    Ground(Term),
    Compound(Symbol, Vec<Pattern>),
}

struct Lookup {
    relation: usize,
    columns: Vec<Pattern>,
    window: Window,
    paths: Vec<Path>,
    key: Vec<Pattern>,
    /// All columns are known.
    is_exact: bool,
}

enum Step {
    Lookup(Lookup),
    /// No row of a complete relation may match.
    Absent(Lookup),
    /// A negated atom whose truth is settled later.
    Defer(Pattern),
    Unify {
        value: Pattern,
        pattern: Pattern,
    },
    Differ(Pattern, Pattern),
    Evaluate {
        expression: Pattern,
        result: Pattern,
    },
    Compare(Comparison, Pattern, Pattern),
}

pub struct Plan {
    steps: Vec<Step>,
    relation: usize,
    head: Vec<Pattern>,
    width: usize,
}

struct Planner<'a> {
    store: &'a Store,
    database: &'a mut Database,
    bound: Vec<bool>,
}

impl Planner<'_> {
    fn is_known(&self, term: Term) -> bool {
        self.store.variables(&[term]).iter().all(|var| self.bound[var.index()])
    }

    fn pattern(&mut self, term: Term) -> Pattern {
        match self.store.node(term) {
            Node::Var(var) if std::mem::replace(&mut self.bound[var.index()], true) => {
                Pattern::Known(var.index())
            }
            Node::Var(var) => Pattern::Bind(var.index()),
            Node::Compound(symbol, args) if !self.store.is_ground(term) => {
                Pattern::Compound(symbol, self.patterns(args))
            }
            _ => Pattern::Ground(term),
        }
    }

    fn patterns(&mut self, terms: &[Term]) -> Vec<Pattern> {
        terms.iter().map(|&term| self.pattern(term)).collect()
    }

    fn lookup(&mut self, atom: Term, window: Window) -> Lookup {
        let (columns, is_exact) = (columns(self.store, atom), self.is_known(atom));
        let (paths, key) = known_parts(self.store, &columns, |term| self.is_known(term));
        let relation = self.database.relation_of(self.store, self.store.functor(atom));
        Lookup {
            relation,
            window,
            paths,
            key: self.patterns(&key),
            columns: self.patterns(&columns),
            is_exact,
        }
    }

    /// The step for a literal that is no positive atom, if it can be taken now. `waits` is `None`
    /// for a negation of anything but an atom.
    fn filter(&mut self, literal: &Literal, waits: Option<bool>) -> Option<Step> {
        let (builtin, a, b) = match *literal {
            Literal::Not { goal, ref shared }
                if shared.iter().all(|var| self.bound[var.index()]) =>
            {
                let bound = self.bound.clone();
                let step = match waits? {
                    true => self.is_known(goal).then(|| Step::Defer(self.pattern(goal))),
                    false => Some(Step::Absent(self.lookup(goal, Window::All))),
                };
                self.bound = bound;
                return step;
            }
            Literal::Builtin(builtin, goal) => {
                <[Term; 2]>::try_from(self.store.args(goal)).ok().map(|[a, b]| (builtin, a, b))?
            }
            _ => return None,
        };
        Some(match (builtin, self.is_known(a), self.is_known(b)) {
            (Builtin::Unify, true, _) => {
                Step::Unify { value: self.pattern(a), pattern: self.pattern(b) }
            }
            (Builtin::Unify, _, true) => {
                Step::Unify { value: self.pattern(b), pattern: self.pattern(a) }
            }
            (Builtin::Is, _, true) => {
                Step::Evaluate { expression: self.pattern(b), result: self.pattern(a) }
            }
            (Builtin::Numeric(test), true, true) => {
                Step::Compare(test, self.pattern(a), self.pattern(b))
            }
            (Builtin::NotUnifiable | Builtin::Dif, true, true) => {
                Step::Differ(self.pattern(a), self.pattern(b))
            }
            (Builtin::Standard(test), true, true) if test.name() == "=\\=" => {
                Step::Differ(self.pattern(a), self.pattern(b))
            }
            _ => return None,
        })
    }

    /// Atoms that are fully known come first, and then those with most known variables.
    fn promise(&self, atom: Term) -> (bool, usize, usize) {
        let variables = self.store.variables(&[atom]);
        let known = variables.iter().filter(|var| self.bound[var.index()]).count();
        (
            known == variables.len(),
            known,
            self.store.args(atom).iter().filter(|&&arg| self.store.is_ground(arg)).count(),
        )
    }
}

impl Plan {
    /// `waits` says for each negation of an atom whether it must wait.
    pub fn new(
        store: &mut Store,
        database: &mut Database,
        rule: &Rule,
        delta: Option<usize>,
        waits: &[Option<bool>],
    ) -> Option<Self> {
        let whole = rule.term(store);
        (rule.body.len() <= MAX_LITERALS
            && store.is_within(whole, MAX_NODES)
            && rule.head.as_var().is_none())
        .then_some(())?;
        let mut planner = Planner { store, database, bound: vec![false; rule.width as usize] };
        let (mut left, mut steps): (Vec<_>, _) = ((0..rule.body.len()).collect(), Vec::new());
        while !left.is_empty() {
            let atom = |i: usize| {
                if let Literal::Atom(atom) = rule.body[i] { Some((i, atom)) } else { None }
            };
            let ready =
                left.iter().find_map(|&i| Some((i, planner.filter(&rule.body[i], waits[i])?)));
            let (taken, step) = ready.or_else(|| {
                let (i, atom) = left
                    .iter()
                    .rev()
                    .filter_map(|&i| atom(i))
                    .max_by_key(|&(i, atom)| (Some(i) == delta, planner.promise(atom)))?;
                Some((i, Step::Lookup(planner.lookup(atom, Window::of(i, delta)))))
            })?;
            left.retain(|&i| i != taken);
            steps.push(step);
        }
        planner.is_known(rule.head).then_some(())?;
        let head = planner.patterns(&columns(store, rule.head));
        Some(Self {
            steps,
            relation: database.relation_of(store, store.functor(rule.head)),
            head,
            width: rule.width as usize,
        })
    }

    /// False if the rule needs the general evaluator after all. What was derived until then stays right.
    pub fn run(
        &self,
        store: &mut Store,
        database: &mut Database,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let lookups = || {
            self.steps.iter().map(|step| {
                if let Step::Lookup(lookup) | Step::Absent(lookup) = step {
                    Some(lookup)
                } else {
                    None
                }
            })
        };
        let relations = lookups().flatten().map(|lookup| lookup.relation).chain([self.relation]);
        if database.universal().is_some()
            || relations
                .into_iter()
                .any(|relation| !database.relations[relation].templates.is_empty())
        {
            return Ok(false);
        }
        if self.steps.iter().any(|step| matches!(step, Step::Lookup(l) if database.range(l.relation, l.window).is_empty())) {
            return Ok(true);
        }
        let indexed = |lookup: &&Lookup| {
            !lookup.is_exact && !lookup.paths.is_empty() && lookup.window != Window::Recent
        };
        let indexes = lookups()
            .map(|lookup| {
                lookup
                    .filter(indexed)
                    .map(|l| database.relations[l.relation].index(store, &l.paths))
            })
            .collect();
        let mut run = Run {
            plan: self,
            store,
            database,
            budget,
            indexes,
            values: vec![Term::NIL; self.width],
            premises: Vec::new(),
            row: Vec::new(),
        };
        match run.from(0) {
            Err(Some(stop)) => Err(stop),
            outcome => Ok(outcome.is_ok()),
        }
    }
}

enum Rows {
    Range(Range<u32>),
    Chain(Probe),
}

struct Run<'a> {
    plan: &'a Plan,
    store: &'a mut Store,
    database: &'a mut Database,
    budget: &'a mut Budget,
    /// By step.
    indexes: Vec<Option<usize>>,
    values: Vec<Term>,
    premises: Vec<Premise>,
    row: Vec<Term>,
}

#[inline(always)]
fn matches(store: &Store, values: &mut [Term], pattern: &Pattern, term: Term) -> bool {
    match pattern {
        Pattern::Bind(variable) => values[*variable] = term,
        Pattern::Known(variable) => return values[*variable] == term,
        Pattern::Ground(ground) => return *ground == term,
        Pattern::Compound(symbol, args) => {
            return matches_compound(store, values, *symbol, args, term);
        }
    }
    true
}

/// Out of line, as is [`build_compound`], so that flat rows cost no calls.
#[inline(never)]
fn matches_compound(
    store: &Store,
    values: &mut [Term],
    symbol: Symbol,
    args: &[Pattern],
    term: Term,
) -> bool {
    store.functor(term) == Some(symbol)
        && args.iter().zip(store.args(term)).all(|(p, &arg)| matches(store, values, p, arg))
}

#[inline(never)]
fn build_compound(store: &mut Store, values: &[Term], symbol: Symbol, args: &[Pattern]) -> Term {
    let args: Vec<_> = args.iter().map(|arg| build(store, values, arg)).collect();
    store.compound(symbol, &args)
}

#[inline(always)]
fn build(store: &mut Store, values: &[Term], pattern: &Pattern) -> Term {
    match pattern {
        Pattern::Bind(variable) | Pattern::Known(variable) => values[*variable],
        Pattern::Ground(term) => *term,
        Pattern::Compound(symbol, args) => build_compound(store, values, *symbol, args),
    }
}

impl Run<'_> {
    /// The error is a limit, or `None` to hand over to the general evaluator.
    fn from(&mut self, position: usize) -> Result<(), Option<Stop>> {
        let (plan, depth) = (self.plan, self.premises.len());
        let holds = match plan.steps.get(position) {
            None => {
                self.derive();
                return Ok(());
            }
            Some(Step::Lookup(lookup)) => {
                let rows = self.rows(lookup, position);
                return self.through(lookup, position, rows);
            }
            Some(Step::Absent(lookup)) => self.is_absent(lookup, position)?,
            Some(Step::Defer(atom)) => {
                self.premises.push(Premise::Not(build(self.store, &self.values, atom)));
                true
            }
            Some(Step::Unify { value, pattern }) => {
                let value = build(self.store, &self.values, value);
                matches(self.store, &mut self.values, pattern, value)
            }
            Some(Step::Differ(a, b)) => {
                build(self.store, &self.values, a) != build(self.store, &self.values, b)
            }
            Some(Step::Evaluate { expression, result }) => {
                let value = self.store.number(self.evaluate(expression).ok_or(None)?);
                matches(self.store, &mut self.values, result, value)
            }
            Some(Step::Compare(test, a, b)) => {
                test.holds_of(&self.evaluate(a).ok_or(None)?, &self.evaluate(b).ok_or(None)?)
            }
        };
        if holds {
            self.from(position + 1)?;
        }
        self.premises.truncate(depth);
        Ok(())
    }

    /// Goes on from each of the rows that matches.
    fn through(
        &mut self,
        lookup: &Lookup,
        position: usize,
        mut rows: Rows,
    ) -> Result<(), Option<Stop>> {
        let (next, depth) = (self.plan.steps.get(position + 1), self.premises.len());
        while let Some((atom, truth)) = self.next_match(lookup, &mut rows)? {
            if truth != Truth::True {
                self.premises.push(Premise::Atom(atom));
            }
            match next {
                None => self.derive(),
                // Most lookups find nothing, and then cost no call.
                Some(Step::Lookup(next)) => match self.rows(next, position + 1) {
                    Rows::Range(range) if range.is_empty() => {}
                    rows => self.through(next, position + 1, rows)?,
                },
                _ => self.from(position + 1)?,
            }
            self.premises.truncate(depth);
        }
        Ok(())
    }

    #[inline(always)]
    fn derive(&mut self) {
        self.fill_row(&self.plan.head);
        self.database.derive_row(self.plan.relation, &self.row, &self.premises);
    }

    fn is_absent(&mut self, lookup: &Lookup, position: usize) -> Result<bool, Option<Stop>> {
        let mut rows = self.rows(lookup, position);
        while let Some((_, truth)) = self.next_match(lookup, &mut rows)? {
            if truth == Truth::True {
                return Ok(false);
            }
            self.premises.push(Premise::Undefined);
        }
        Ok(true)
    }

    #[inline(always)]
    fn fill_row(&mut self, patterns: &[Pattern]) {
        self.row.clear();
        for pattern in patterns {
            self.row.push(build(self.store, &self.values, pattern));
        }
    }

    #[inline(always)]
    fn rows(&mut self, lookup: &Lookup, position: usize) -> Rows {
        let range = |database: &Database| database.range(lookup.relation, lookup.window);
        if let Some(index) = self.indexes[position] {
            let key = lookup.key.iter().map(|it| build(self.store, &self.values, it));
            let probe = self.database.relations[lookup.relation].probe(index, hash_of(key));
            return probe
                .map_or(Rows::Range(0..0), |it| Rows::Chain(it.within(range(self.database))));
        }
        let range = range(self.database);
        if !lookup.is_exact {
            return Rows::Range(range);
        }
        self.fill_row(&lookup.key);
        let row = self.database.relations[lookup.relation].find(&self.row);
        Rows::Range(row.filter(|row| range.contains(row)).map_or(0..0, |row| row..row + 1))
    }

    #[inline(always)]
    fn next_match(
        &mut self,
        lookup: &Lookup,
        rows: &mut Rows,
    ) -> Result<Option<(AtomId, Truth)>, Stop> {
        loop {
            self.budget.spend(1, || self.store.bytes() + self.database.bytes())?;
            let relation = &self.database.relations[lookup.relation];
            let next = match rows {
                Rows::Range(range) => range.next(),
                Rows::Chain(probe) => probe.next(relation),
            };
            let Some(row) = next else { return Ok(None) };
            let fits = lookup
                .columns
                .iter()
                .zip(relation.row(row))
                .all(|(pattern, &term)| matches(self.store, &mut self.values, pattern, term));
            if fits && relation.truth[row as usize] != Truth::False {
                return Ok(Some((
                    AtomId { relation: lookup.relation as u32, row },
                    relation.truth[row as usize],
                )));
            }
        }
    }

    fn evaluate(&self, expression: &Pattern) -> Option<Number> {
        let term = match expression {
            Pattern::Bind(variable) | Pattern::Known(variable) => self.values[*variable],
            Pattern::Ground(term) => *term,
            Pattern::Compound(symbol, args) => {
                let args: Vec<_> =
                    args.iter().map(|arg| self.evaluate(arg)).collect::<Option<_>>()?;
                return arithmetic::apply(self.store.name(*symbol), &args).ok();
            }
        };
        self.store.number_of(term)
    }
}
