//! Orders a rule's literals, and turns each into a step.

use s_res_builtin::{Builtin, Comparison};
use s_res_term::{Node, Store, Symbol, Term};

use crate::database::{Database, Window, columns, known_parts};
use crate::relation::Path;
use crate::rule::{Literal, Rule};

/// Larger rules are not planned, which bounds the recursion here.
const MAX_LITERALS: usize = 32;
const MAX_NODES: usize = 200;

/// A term over the rule's variables, with the first occurrences marked.
pub(super) enum Pattern {
    Bind(usize),
    Known(usize),
    Ground(Term),
    Compound(Symbol, Vec<Pattern>),
}

pub(super) struct Lookup {
    pub(super) relation: usize,
    pub(super) columns: Vec<Pattern>,
    pub(super) window: Window,
    pub(super) paths: Vec<Path>,
    pub(super) key: Vec<Pattern>,
    /// All columns are known.
    pub(super) is_exact: bool,
}

pub(super) enum Step {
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
    pub(super) steps: Vec<Step>,
    pub(super) relation: usize,
    pub(super) head: Vec<Pattern>,
    pub(super) width: usize,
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
}
