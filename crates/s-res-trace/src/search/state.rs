//! The parts of a search, and what happens when it comes to a node.

use std::cell::RefCell;

use s_res_body::Literal;
use s_res_builtin::{Context, World, pending};
use s_res_solver::{Halt, Solver};
use s_res_term::{Bindings, Budget, Goal, Mark, Molecule, OrderedSet, Store, Symbol, Term};

use crate::agenda::{Agenda, Alternative, Position, Scope, Task};
use crate::record::Record;
use crate::tree::{By, End, Extent, Leaf};
use crate::watch::Watch;

/// How many steps may be taken below the depth, in all.
const HIDDEN_STEPS: u64 = 100_000;

pub struct Search<'s, 'a> {
    pub context: Context<'a>,
    pub goal: &'a Goal,
    pub extent: Extent,
    pub budget: &'a mut Budget,
    pub bindings: Bindings<'s>,
    pub agenda: Agenda,
    /// For a goal that may have effects.
    pub world: Option<&'a RefCell<World>>,
    /// Each with the state at its start.
    pub solvers: Vec<(Solver<'a>, Mark)>,
    pub record: Record,
    pub watch: Watch,
    pub position: Position,
    pub special: OrderedSet<Symbol>,
    hidden_steps: u64,
    /// The tree is proved to have no end.
    pub is_infinite: bool,
    /// The search has ended, and only lists what it has not come to.
    pub is_over: bool,
    /// Some of that has no node.
    pub has_unlisted: bool,
}

impl<'s, 'a> Search<'s, 'a> {
    pub fn new(
        store: &'s mut Store,
        context: Context<'a>,
        goal: &'a Goal,
        extent: Extent,
        budget: &'a mut Budget,
    ) -> Self {
        let mut bindings = Bindings::new(store);
        bindings.occurs_check = !context.program.is_rational();
        Self {
            context,
            goal,
            extent,
            budget,
            bindings,
            agenda: Agenda::default(),
            world: None,
            solvers: Vec::new(),
            record: Record::new(goal),
            watch: Watch::default(),
            position: Position::default(),
            special: OrderedSet::default(),
            hidden_steps: 0,
            is_infinite: false,
            is_over: false,
            has_unlisted: false,
        }
    }

    pub fn start(&mut self) -> Result<bool, End> {
        let variables = self.bindings.open(Term::NIL, self.goal.width());
        self.prove_all(variables, &self.goal.body, Scope::default());
        let mark = self.bindings.mark();
        self.record.add(&mut self.bindings, &self.agenda, (None, By::Goal), mark);
        self.settle().map(|()| true)
    }

    /// Puts the literals of a body before the goals that are left.
    pub fn prove_all(&mut self, variables: Molecule, body: &[Term], scope: Scope) {
        for &term in body.iter().rev() {
            self.agenda.then(Task::Prove(Literal::text(variables.with(term)), scope));
        }
    }

    pub fn pay(&mut self) -> Result<(), End> {
        let work = std::mem::take(&mut self.record.work) + std::mem::take(&mut self.watch.work);
        let steps = 1 + work as u64 / 16;
        let bytes = || {
            self.bindings.bytes() + self.agenda.bytes() + self.record.bytes() + self.watch.bytes()
        };
        self.budget.spend(steps, bytes).map_err(|stop| End::Halted(Halt::Limit(stop), None))?;
        self.hidden_steps += if self.position.is_hidden && !self.is_over { steps } else { 0 };
        if self.hidden_steps > HIDDEN_STEPS && !self.is_over { Err(End::Depth) } else { Ok(()) }
    }

    pub fn choose(&mut self, alternative: Alternative) {
        self.agenda.choose(alternative, self.bindings.mark(), self.position);
    }

    /// Ends a step that began at `mark`. With a `fate`, its node is a leaf. False if the search must go back.
    pub fn arrive(&mut self, by: By, mark: Mark, fate: Option<Leaf>) -> Result<bool, End> {
        if !pending::is_empty(&self.bindings) && !pending::recheck(&mut self.bindings) {
            return Ok(false);
        }
        let woken = pending::take_all_ready(&mut self.bindings, self.budget);
        let Some(woken) = woken.map_err(|stop| End::Halted(Halt::Limit(stop), None))? else {
            return Ok(false);
        };
        for goal in woken.into_iter().rev() {
            self.agenda.then(Task::Prove(Literal::called(goal), self.opaque(Scope::default())));
        }
        if self.position.is_hidden {
            return Ok(fate.is_none());
        }
        let parent = self.position.node;
        self.record.nodes[parent].leaf = None;
        self.position.node =
            self.record.add(&mut self.bindings, &self.agenda, (Some(parent), by), mark);
        self.record.nodes[self.position.node].leaf = fate;
        if fate.is_some() { Ok(false) } else { self.settle().map(|()| true) }
    }

    /// A step that binds nothing.
    pub fn step(&mut self, by: By) -> Result<bool, End> {
        self.arrive(by, self.bindings.mark(), None)
    }

    /// Holds the newest node to the extent.
    fn settle(&mut self) -> Result<(), End> {
        let node = &self.record.nodes[self.position.node];
        if node.goals().is_empty() {
            return Ok(());
        } else if self.record.nodes.len() >= self.extent.nodes {
            return Err(End::Size);
        } else if node.depth >= self.extent.depth {
            self.hide();
        }
        Ok(())
    }

    /// Records nothing below the node that the search is at.
    pub fn hide(&mut self) {
        self.end_in(Leaf::Hidden { answers: 0, is_searched: true });
        self.position.is_hidden = true;
    }

    /// Says what the node that the search is at comes to, unless it gets a child after all.
    pub fn end_in(&mut self, leaf: Leaf) {
        if !self.position.is_hidden && self.position.node + 1 == self.record.nodes.len() {
            self.record.nodes[self.position.node].leaf = Some(leaf);
        }
    }

    pub fn prune(&mut self, height: usize) {
        self.record.work += self.agenda.prune(height, Leaf::Pruned(self.position.node));
    }
}
