//! One way through the clauses of a call, so far.

use s_res_size::Norm;
use s_res_term::{Store, Term};

use super::known::{Known, Support};
use super::refuted::Refuted;
use super::{Fact, Instance, Numbers, Options};
use crate::action::Task;
use crate::env::Env;

/// Each of `properties` that all `premises` have, now or later, `conclusion` has too.
#[derive(Clone)]
pub struct Implication {
    pub properties: Known,
    pub premises: Vec<Term>,
    pub conclusion: Term,
}

/// Implications over the variables that are unbound now.
pub struct Consequences(Vec<(Known, Vec<Support>, Support)>);

#[derive(Clone)]
pub struct Branch<'o> {
    pub norms: &'o [Norm],
    /// What is known of an expression once it has been evaluated.
    pub evaluated: Known,
    pub env: Env<Known>,
    /// The next task is the last. Each has the number of unfoldings that led to it.
    pub agenda: Vec<(Task, u8)>,
    pub clause: Option<u32>,
    pub answered: Vec<Instance>,
    pub facts: Vec<Fact>,
    pub implications: Vec<Implication>,
    pub refuted: Vec<Refuted>,
    /// The product of the numbers of clauses at each unfolding so far.
    pub forks: usize,
}

pub fn rank(kind: Known) -> u8 {
    u8::from(!kind.has(Known::FREE))
}

impl Consequences {
    /// Each property is worked out by itself.
    pub fn close(&self, kinds: &mut [Known]) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (properties, premises, conclusion) in &self.0 {
                let known = premises.iter().fold(*properties, |all, it| all & it.known(kinds));
                changed |= conclusion.assume(kinds, known);
            }
        }
    }
}

impl<'o> Branch<'o> {
    pub fn new(options: &'o Options, kinds: Vec<Known>) -> Self {
        let (agenda, answered, facts, implications, refuted) = Default::default();
        let (norms, env) = (&options.norms[..], Env::new(kinds));
        let evaluated = if options.numbers == Numbers::All { Known::ALL } else { Known::FIXED };
        Self {
            norms,
            evaluated,
            env,
            agenda,
            clause: None,
            answered,
            facts,
            implications,
            refuted,
            forks: 1,
        }
    }

    /// What a copy costs, in steps.
    pub fn weight(&self) -> u64 {
        let lists = self.agenda.len() + self.answered.len() + self.facts.len() + self.refuted.len();
        (self.env.kinds.len() + lists) as u64 / 8
    }

    pub fn then(&mut self, tasks: &[Task], depth: u8) {
        self.agenda.extend(tasks.iter().rev().map(|&task| (task, depth)));
    }

    pub fn support(&self, store: &mut Store, term: Term) -> Support {
        let term = self.env.resolve(store, term);
        Support::of(store, self.norms, term)
    }

    pub fn known(&self, store: &mut Store, term: Term) -> Known {
        self.support(store, term).known(&self.env.kinds).completed()
    }

    /// Records that something may have bound the variables of `term`, and what is known of it then.
    pub fn learn(&mut self, store: &mut Store, term: Term, known: Known) {
        let (support, kinds) = (self.support(store, term), &mut self.env.kinds);
        support.assume(kinds, known);
        for (var, _) in support.variables {
            kinds[var.index()] = kinds[var.index()].without(Known::FREE).completed();
        }
    }

    pub fn imply(&mut self, properties: Known, premises: &[Term], conclusion: Term) {
        self.implications.push(Implication { properties, premises: premises.to_vec(), conclusion });
    }

    /// False if they certainly do not unify.
    pub fn unify(&mut self, store: &mut Store, a: Term, b: Term) -> bool {
        let Some(bound) = self.env.unify(store, (a, b), rank) else { return false };
        for var in bound {
            let known = self.env.kinds[var.index()];
            if !known.has(Known::FREE) {
                self.learn(store, Term::var(var), known);
            }
        }
        true
    }

    /// Draws the conclusions of the implications, and gives those that may yet have some.
    pub fn settle(&mut self, store: &mut Store) -> Consequences {
        let mut all = std::mem::take(&mut self.implications);
        all.retain(|it| !self.known(store, it.conclusion).has(it.properties));
        let mut compile = |it: &Implication| {
            let premises = it.premises.iter().map(|&term| self.support(store, term)).collect();
            (it.properties, premises, self.support(store, it.conclusion))
        };
        let consequences = Consequences(all.iter().map(&mut compile).collect());
        self.implications = all;
        for _ in 0..2 {
            consequences.close(&mut self.env.kinds);
            self.env.kinds.iter_mut().for_each(|kind| *kind = kind.completed());
        }
        consequences
    }
}
