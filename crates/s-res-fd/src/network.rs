//! Variables with domains, the propagators between them, and a trail.

use std::collections::VecDeque;
use std::rc::Rc;

use crate::domain::Domain;
use crate::function::Function;
use crate::int::Int;
use crate::linear::Linear;

/// How often one propagation may move a bound of an infinite domain and go on from there. Without
/// such a limit, `X #> Y, Y #> X, X #> 0` would never end.
const MAX_CREEP: u32 = 24;

pub type Var = u32;

/// Why propagation has stopped for good.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Conflict {
    Empty,
    /// Every solution has a number that is too large to hold.
    TooLarge,
}

pub(crate) type Step<T = ()> = Result<T, Conflict>;

pub(crate) enum Kind {
    Linear(Linear),
    /// The variable is 1 if the first holds, and 0 if the second does.
    Reified(Var, Linear, Linear),
    /// The first variable is 1 just if the second is in the domain.
    Member(Var, Var, Domain),
    Function(Function),
    Different(Vec<Var>),
    Distinct(Vec<Var>),
    /// Each key with its count.
    Counted(Vec<Var>, Vec<(Int, Var)>),
    Element(Var, Vec<Var>, Var),
    Table(Vec<Var>, Rc<[Vec<Int>]>),
    Lexical(Vec<Var>, Vec<Var>),
    Circuit(Vec<Var>),
}

struct Propagator {
    kind: Rc<Kind>,
    /// The number of the constraint that it serves.
    owner: u32,
    is_dead: bool,
    is_queued: bool,
    is_costly: bool,
}

struct Variable {
    domain: Domain,
    /// Itself, unless it has been unified with an older one.
    parent: Var,
    /// Those that want to know of any change, and those that want to know when it has its value.
    watchers: [Vec<u32>; 2],
    /// In which propagation it has last crept, and how often.
    creep: (u32, u32),
}

enum Change {
    Variable,
    Propagator,
    /// With the owner of the propagator that did it, if any.
    Narrowed(Var, Domain, u32),
    Watched(Var, usize),
    Merged(Var),
    Died(u32),
    PutOff(Vec<u32>),
}

#[derive(Default)]
pub struct Network {
    variables: Vec<Variable>,
    propagators: Vec<Propagator>,
    trail: Vec<Change>,
    /// The cheap propagators, and the costly ones.
    queues: [VecDeque<u32>; 2],
    /// The queue of a propagation that ran out of fuel.
    put_off: Vec<u32>,
    round: u32,
    merged: usize,
    /// How many variables lack a value.
    open: usize,
    /// The constraint being posted or run.
    pub owner: u32,
    /// The variables that have got their values, and that nobody has asked about.
    pub fixed: Vec<Var>,
    /// The steps that nobody has paid for yet.
    pub work: u64,
    /// If it is wanted, the owners that led to the last conflict: its own first, and then the latest.
    pub blame: Option<Vec<u32>>,
}

impl Network {
    /// The owner of what no constraint has done.
    pub const NOBODY: u32 = u32::MAX;

    pub fn height(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, height: usize) {
        while self.trail.len() > height {
            match self.trail.pop() {
                Some(Change::Variable) => {
                    let variable = self.variables.pop();
                    self.open -=
                        usize::from(variable.is_some_and(|it| it.domain.value().is_none()));
                }
                Some(Change::Narrowed(var, domain, _)) => {
                    let now = std::mem::replace(&mut self.variables[var as usize].domain, domain);
                    self.open += usize::from(now.value().is_some());
                }
                Some(Change::Watched(var, list)) => {
                    _ = self.variables[var as usize].watchers[list].pop()
                }
                Some(Change::Merged(var)) => {
                    self.variables[var as usize].parent = var;
                    (self.merged, self.open) = (self.merged - 1, self.open + 1);
                }
                Some(Change::Died(id)) => self.propagators[id as usize].is_dead = false,
                Some(Change::PutOff(before)) => self.put_off = before,
                Some(Change::Propagator) | None => _ = self.propagators.pop(),
            }
        }
    }

    pub fn variable(&mut self, domain: Domain) -> Var {
        let (parent, (watchers, creep)) = (self.variables.len() as Var, Default::default());
        self.open += usize::from(domain.value().is_none());
        self.variables.push(Variable { domain, parent, watchers, creep });
        self.trail.push(Change::Variable);
        parent
    }

    pub fn open(&self) -> usize {
        self.open
    }

    #[inline]
    pub fn root(&self, mut var: Var) -> Var {
        while self.variables[var as usize].parent != var {
            var = self.variables[var as usize].parent;
        }
        var
    }

    pub(crate) fn has_merged(&self) -> bool {
        self.merged > 0
    }

    #[inline]
    pub fn domain(&self, var: Var) -> &Domain {
        &self.variables[self.root(var) as usize].domain
    }

    #[inline]
    pub(crate) fn value(&self, var: Var) -> Option<&Int> {
        self.domain(var).value()
    }

    /// How many living propagators a variable has.
    pub fn degree(&self, var: Var) -> usize {
        let all = self.variables[self.root(var) as usize].watchers.iter().flatten();
        all.filter(|&&id| !self.propagators[id as usize].is_dead).count()
    }

    pub fn propagator_count(&self) -> usize {
        self.propagators.len()
    }

    pub fn are_dead(&self, ids: std::ops::Range<usize>) -> bool {
        self.propagators[ids].iter().all(|it| it.is_dead)
    }

    /// `domain` is a part of the variable's own, or `None` for nothing.
    pub(crate) fn narrow(&mut self, var: Var, domain: Option<Domain>) -> Step {
        let var = self.root(var);
        let Some(domain) = domain else { return Err(self.conflict(&[var])) };
        let variable = &mut self.variables[var as usize];
        if domain == variable.domain {
            return Ok(());
        }
        let (is_fixed, is_finite) = (domain.value().is_some(), domain.is_finite());
        if !is_finite {
            variable.creep =
                (self.round, if variable.creep.0 == self.round { variable.creep.1 + 1 } else { 1 });
        }
        let is_creeping = !is_finite
            && (variable.creep.1 > MAX_CREEP || domain.min.bits().max(domain.max.bits()) > 1 << 14);
        self.trail.push(Change::Narrowed(
            var,
            std::mem::replace(&mut variable.domain, domain),
            self.owner,
        ));
        if is_fixed {
            self.open -= 1;
            self.fixed.push(var);
        }
        (0..usize::from(!is_creeping) + usize::from(is_fixed))
            .for_each(|list| self.wake(var, list));
        Ok(())
    }

    #[inline]
    pub fn bound(&mut self, var: Var, low: &Int, high: &Int) -> Step {
        let domain = self.domain(var);
        if *low <= domain.min && domain.max <= *high {
            return Ok(());
        } else if (*low == Int::Sup && domain.max == Int::Sup)
            || (*high == Int::Inf && domain.min == Int::Inf)
        {
            return Err(Conflict::TooLarge);
        }
        self.narrow(var, domain.within(low, high))
    }

    pub fn fix(&mut self, var: Var, value: &Int) -> Step {
        self.bound(var, value, value)
    }

    #[inline]
    pub fn remove(&mut self, var: Var, value: &Int) -> Step {
        let domain = self.domain(var);
        if domain.contains(value) { self.narrow(var, domain.without(value)) } else { Ok(()) }
    }

    pub(crate) fn restrict(&mut self, var: Var, set: Option<&Domain>) -> Step {
        self.narrow(var, set.and_then(|set| self.domain(var).meet(set)))
    }

    /// Makes two variables one.
    pub fn unify(&mut self, a: Var, b: Var) -> Step {
        let (a, b) = (self.root(a), self.root(b));
        let (older, newer, both) = (a.min(b), a.max(b), self.domain(a).meet(self.domain(b)));
        self.narrow(older, both.clone())?;
        self.narrow(newer, both)?;
        if older != newer && self.value(older).is_none() {
            self.variables[newer as usize].parent = older;
            (self.merged, self.open) = (self.merged + 1, self.open - 1);
            self.trail.push(Change::Merged(newer));
            for list in 0..2 {
                self.wake(newer, list);
                self.variables[newer as usize].watchers[list]
                    .clone()
                    .into_iter()
                    .for_each(|id| self.watch(older, list, id));
            }
        }
        Ok(())
    }

    fn watch(&mut self, var: Var, list: usize, id: u32) {
        self.variables[var as usize].watchers[list].push(id);
        self.trail.push(Change::Watched(var, list));
    }

    fn wake(&mut self, var: Var, list: usize) {
        for &id in &self.variables[var as usize].watchers[list] {
            let propagator = &mut self.propagators[id as usize];
            if !propagator.is_dead && !std::mem::replace(&mut propagator.is_queued, true) {
                self.queues[usize::from(propagator.is_costly)].push_back(id);
            }
        }
    }

    pub(crate) fn add(&mut self, kind: Kind) {
        let (id, list) = (self.propagators.len() as u32, usize::from(kind.waits_for_values()));
        let is_costly = matches!(
            kind,
            Kind::Distinct(_) | Kind::Counted(..) | Kind::Table(..) | Kind::Circuit(_)
        );
        for var in kind.variables() {
            if self.value(var).is_none() {
                self.watch(self.root(var), list, id);
            }
        }
        self.propagators.push(Propagator {
            kind: kind.into(),
            owner: self.owner,
            is_dead: false,
            is_queued: true,
            is_costly,
        });
        self.trail.push(Change::Propagator);
        self.queues[usize::from(is_costly)].push_back(id);
    }

    /// Whether a propagation has run out of fuel, and must be taken up again.
    pub fn is_unfinished(&self) -> bool {
        !self.put_off.is_empty()
    }

    /// Goes on from `begun`, the outcome of the changes so far, for about `fuel` steps.
    pub fn propagate(&mut self, begun: Step, fuel: u64) -> Step {
        let before = std::mem::take(&mut self.put_off);
        if before.is_empty() {
            self.round = self.round.wrapping_add(1);
        } else {
            self.queues[0].extend(&before);
            self.trail.push(Change::PutOff(before));
        }
        let outcome = begun.and_then(|()| self.run(self.work.saturating_add(fuel)));
        let left: Vec<_> = self.queues.iter_mut().flat_map(|queue| queue.drain(..)).collect();
        left.iter().for_each(|&id| self.propagators[id as usize].is_queued = false);
        if outcome.is_ok() && !left.is_empty() {
            self.trail.push(Change::PutOff(std::mem::replace(&mut self.put_off, left)));
        } else if outcome.is_err() {
            self.fixed.clear();
        }
        self.owner = Self::NOBODY;
        outcome
    }

    fn run(&mut self, until: u64) -> Step {
        while self.work < until
            && let Some(id) = self.queues[0].pop_front().or_else(|| self.queues[1].pop_front())
        {
            let propagator = &mut self.propagators[id as usize];
            propagator.is_queued = false;
            if propagator.is_dead {
                continue;
            }
            let kind = Rc::clone(&propagator.kind);
            (self.owner, self.work) = (propagator.owner, self.work + 1);
            match self.step(&kind) {
                Ok(false) => {}
                Ok(true) => {
                    self.propagators[id as usize].is_dead = true;
                    self.trail.push(Change::Died(id));
                }
                Err(Conflict::Empty) if self.blame.is_some() => {
                    return Err(self.conflict(&kind.variables()));
                }
                Err(conflict) => return Err(conflict),
            }
        }
        Ok(())
    }

    /// True once the propagator holds whatever its variables come to.
    fn step(&mut self, kind: &Kind) -> Step<bool> {
        match kind {
            Kind::Linear(linear) => self.linear(linear),
            Kind::Reified(truth, holds, fails) => self.reified(*truth, holds, fails),
            Kind::Member(truth, var, set) => self.member(*truth, *var, set),
            Kind::Function(function) => self.function(function),
            Kind::Different(vars) => self.different(vars),
            Kind::Distinct(vars) => self.distinct(vars),
            Kind::Counted(vars, counts) => self.counted(vars, counts),
            Kind::Element(index, list, item) => self.element(*index, list, *item),
            Kind::Table(vars, rows) => self.table(vars, rows),
            Kind::Lexical(a, b) => self.lexical(a, b),
            Kind::Circuit(vars) => self.circuit(vars),
        }
    }

    fn conflict(&mut self, vars: &[Var]) -> Conflict {
        if self.blame.is_some() {
            let roots: Vec<_> = vars.iter().map(|&var| self.root(var)).collect();
            let narrowing = |change: &Change| match *change {
                Change::Narrowed(var, _, owner) if roots.contains(&self.root(var)) => Some(owner),
                _ => None,
            };
            self.blame = Some(
                [self.owner]
                    .into_iter()
                    .chain(self.trail.iter().rev().filter_map(narrowing))
                    .collect(),
            );
        }
        Conflict::Empty
    }

    pub fn bytes(&self) -> usize {
        self.variables.len() * 160 + self.propagators.len() * 240 + self.trail.len() * 96
    }
}

impl Kind {
    fn waits_for_values(&self) -> bool {
        matches!(self, Self::Different(_))
            || matches!(self, Self::Linear(it) if it.is_disequation())
    }

    fn variables(&self) -> Vec<Var> {
        match self {
            Self::Linear(linear) => linear.variables().collect(),
            Self::Reified(truth, linear, _) => linear.variables().chain([*truth]).collect(),
            Self::Member(truth, var, _) => vec![*truth, *var],
            Self::Function(it) => {
                [it.a, it.b, it.result].into_iter().chain(it.is_defined).collect()
            }
            Self::Different(vars)
            | Self::Distinct(vars)
            | Self::Table(vars, _)
            | Self::Circuit(vars) => vars.clone(),
            Self::Counted(vars, counts) => {
                vars.iter().copied().chain(counts.iter().map(|it| it.1)).collect()
            }
            Self::Element(index, list, item) => [&[*index, *item], &list[..]].concat(),
            Self::Lexical(a, b) => [&a[..], b].concat(),
        }
    }
}
