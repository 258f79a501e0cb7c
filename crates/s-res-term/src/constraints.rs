//! The goals that wait on variables, as data with a trail of its own. A space of terms keeps only a
//! [`Status`] in what it restores on backtracking, so a run without constraints pays nothing.

use std::ops::Range;

use s_res_fd::{Network, Var};

use crate::Symbol;

/// What a space must remember of its constraints to get them back.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub struct Status {
    pub height: u32,
    /// Some goal waits, or is ready.
    pub is_live: bool,
    /// Something must run before the next goal.
    pub is_ready: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Phase {
    Waiting,
    Ready,
    Done,
}

pub struct Suspension<R> {
    pub goal: R,
    pub phase: Phase,
}

/// A variable that goals wait on.
pub struct Attribute<R> {
    pub variable: R,
    pub suspensions: Vec<u32>,
    /// Its place in the network, if it stands for an integer.
    pub number: Option<Var>,
}

/// A constraint on integers as it was written, and the propagators that stand for it.
pub struct Posted<R> {
    pub goal: R,
    pub propagators: Range<usize>,
}

/// Attributes and suspensions below these numbers are hidden, as a caller's are from a table.
#[derive(Clone, Copy, Default)]
struct Scope {
    attributes: u32,
    suspensions: u32,
    live: u32,
    first_ready: u32,
    posted: usize,
    numbers: usize,
    /// The variables of the network that were open.
    open: usize,
}

enum Change {
    Attributed,
    Suspended,
    Registered(u32),
    Moved(u32, Phase),
    Rescoped(Scope),
    Queued,
    Named,
    Linked(u32),
    Numbered,
    Posted,
    /// The network has changed since it had this height.
    Narrowed(usize),
}

pub struct Constraints<R> {
    attributes: Vec<Attribute<R>>,
    suspensions: Vec<Suspension<R>>,
    /// The suspensions that have become ready, in that order.
    ready: Vec<u32>,
    /// The values of `b_setval/2`, oldest first.
    named: Vec<(Symbol, R)>,
    pub network: Network,
    /// The height of the network that the trail accounts for.
    sealed: usize,
    /// The variables of the network that stand for a term, in order.
    numbers: Vec<(Var, R)>,
    posted: Vec<Posted<R>>,
    scope: Scope,
    trail: Vec<Change>,
}

impl<R> Default for Constraints<R> {
    fn default() -> Self {
        let (attributes, suspensions, ready, named, scope, trail) = Default::default();
        let (network, sealed, numbers, posted) = Default::default();
        Self {
            attributes,
            suspensions,
            ready,
            named,
            network,
            sealed,
            numbers,
            posted,
            scope,
            trail,
        }
    }
}

impl<R: Copy> Constraints<R> {
    /// It also makes the network's changes a part of the trail.
    pub fn status(&mut self) -> Status {
        if self.network.height() != self.sealed {
            self.trail
                .push(Change::Narrowed(std::mem::replace(&mut self.sealed, self.network.height())));
        }
        let is_ready =
            self.ready.len() > self.scope.first_ready as usize || self.network.is_unfinished();
        let is_live = is_ready || self.scope.live > 0 || self.has_open_numbers();
        Status { height: self.trail.len() as u32, is_live, is_ready }
    }

    pub fn has_open_numbers(&self) -> bool {
        self.network.open() > self.scope.open
    }

    pub fn undo(&mut self, status: Status) {
        while self.trail.len() > status.height as usize {
            match self.trail.pop() {
                Some(Change::Attributed) => _ = self.attributes.pop(),
                Some(Change::Suspended) => {
                    self.suspensions.pop();
                    self.scope.live -= 1;
                }
                Some(Change::Registered(id)) => _ = self.attributes[id as usize].suspensions.pop(),
                Some(Change::Moved(id, phase)) => {
                    let now = std::mem::replace(&mut self.suspensions[id as usize].phase, phase);
                    self.scope.live += u32::from(now == Phase::Done);
                }
                Some(Change::Rescoped(scope)) => self.scope = scope,
                Some(Change::Queued) => _ = self.ready.pop(),
                Some(Change::Linked(id)) => self.attributes[id as usize].number = None,
                Some(Change::Numbered) => _ = self.numbers.pop(),
                Some(Change::Posted) => _ = self.posted.pop(),
                Some(Change::Narrowed(height)) => {
                    self.network.undo(height);
                    self.sealed = height;
                }
                Some(Change::Named) | None => _ = self.named.pop(),
            }
        }
    }

    pub fn attribute(&self, id: u32) -> Option<&Attribute<R>> {
        self.attributes.get(id as usize).filter(|_| id >= self.scope.attributes)
    }

    pub fn new_attribute(&mut self, variable: R) -> u32 {
        self.attributes.push(Attribute { variable, suspensions: Vec::new(), number: None });
        self.trail.push(Change::Attributed);
        self.attributes.len() as u32 - 1
    }

    pub fn suspension(&self, id: u32) -> &Suspension<R> {
        &self.suspensions[id as usize]
    }

    /// The suspensions that are not done, oldest first.
    pub fn live(&self) -> impl Iterator<Item = u32> {
        let all = self.scope.suspensions..self.suspensions.len() as u32;
        all.filter(|&id| self.suspension(id).phase != Phase::Done)
    }

    pub fn suspend(&mut self, goal: R) -> u32 {
        self.suspensions.push(Suspension { goal, phase: Phase::Waiting });
        self.scope.live += 1;
        self.trail.push(Change::Suspended);
        self.suspensions.len() as u32 - 1
    }

    pub fn register(&mut self, attribute: u32, suspension: u32) {
        let known = &mut self.attributes[attribute as usize].suspensions;
        if !known.iter().rev().take(8).any(|&other| other == suspension) {
            known.push(suspension);
            self.trail.push(Change::Registered(attribute));
        }
    }

    /// `phase` must be a later one.
    pub fn advance(&mut self, id: u32, phase: Phase) {
        let before = std::mem::replace(&mut self.suspensions[id as usize].phase, phase);
        self.trail.push(Change::Moved(id, before));
        match phase {
            Phase::Ready => {
                self.ready.push(id);
                self.trail.push(Change::Queued);
            }
            _ => self.scope.live -= 1,
        }
    }

    /// The goals that are ready, oldest first. They are then done.
    pub fn take_ready(&mut self) -> Vec<R> {
        let mut ids = self.ready[self.scope.first_ready as usize..].to_vec();
        ids.sort_unstable();
        self.rescope(Scope { first_ready: self.ready.len() as u32, ..self.scope });
        ids.iter().for_each(|&id| self.advance(id, Phase::Done));
        ids.into_iter().map(|id| self.suspension(id).goal).collect()
    }

    /// Until backtracking, it is as if nothing waited.
    pub fn hide(&mut self) {
        self.rescope(Scope {
            attributes: self.attributes.len() as u32,
            suspensions: self.suspensions.len() as u32,
            live: 0,
            first_ready: self.ready.len() as u32,
            posted: self.posted.len(),
            numbers: self.numbers.len(),
            open: self.network.open(),
        });
    }

    fn rescope(&mut self, scope: Scope) {
        self.trail.push(Change::Rescoped(std::mem::replace(&mut self.scope, scope)));
    }

    /// Gives an attribute its place in the network: `number`, or else a new one.
    pub fn link(&mut self, id: u32, number: Option<Var>) -> Var {
        let number = number.unwrap_or_else(|| {
            let new = self.network.variable(s_res_fd::Domain::ALL);
            self.numbers.push((new, self.attributes[id as usize].variable));
            self.trail.push(Change::Numbered);
            new
        });
        self.attributes[id as usize].number = Some(number);
        self.trail.push(Change::Linked(id));
        number
    }

    pub fn numbers(&self) -> &[(Var, R)] {
        &self.numbers[self.scope.numbers..]
    }

    pub fn post(&mut self, goal: R, propagators: Range<usize>) {
        self.posted.push(Posted { goal, propagators });
        self.trail.push(Change::Posted);
    }

    /// All of them, and how many are hidden.
    pub fn posted(&self) -> (&[Posted<R>], usize) {
        (&self.posted, self.scope.posted)
    }

    pub fn name(&mut self, name: Symbol, value: R) {
        self.named.push((name, value));
        self.trail.push(Change::Named);
    }

    pub fn named(&self, name: Symbol) -> Option<R> {
        self.named.iter().rev().find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    /// Every term that it holds, for a collector.
    pub fn terms_mut(&mut self) -> impl Iterator<Item = &mut R> {
        let variables = self.attributes.iter_mut().map(|it| &mut it.variable);
        let goals = self.suspensions.iter_mut().map(|it| &mut it.goal);
        let posted = self.posted.iter_mut().map(|it| &mut it.goal);
        let numbers = self.numbers.iter_mut().map(|entry| &mut entry.1);
        variables
            .chain(goals)
            .chain(posted)
            .chain(numbers)
            .chain(self.named.iter_mut().map(|entry| &mut entry.1))
    }

    pub fn bytes(&self) -> usize {
        self.attributes.len() * 64 + self.trail.len() * 72 + self.network.bytes()
    }
}
