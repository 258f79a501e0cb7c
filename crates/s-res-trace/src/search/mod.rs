//! The search: forwards through goals, and back through choices.

mod back;
mod control;
mod forward;
mod state;

use std::cell::RefCell;

use s_res_builtin::{Context, World};
use s_res_logic::{Hazards, Logic};
use s_res_term::{Budget, Goal, Store};
use state::Search;

use crate::agenda::Choice;
use crate::tree::{End, Extent, Leaf, Tree};

pub fn trace(
    store: &mut Store,
    context: Context,
    goal: &Goal,
    extent: Extent,
    budget: &mut Budget,
) -> Tree {
    let has_effects = Logic::of_goal(store, context, &goal.body).hazards.meets(Hazards::EFFECTS);
    let world = RefCell::new(World::live());
    let mut search = Search::new(store, context, goal, extent, budget);
    search.world = has_effects.then_some(&world);
    let end = search.run().err().unwrap_or(End::Exhausted);
    search.finish(end)
}

impl Search<'_, '_> {
    fn run(&mut self) -> Result<(), End> {
        let mut going = self.start()?;
        loop {
            self.pay()?;
            going = match going {
                true => self.forward()?,
                false if self.agenda.choices.is_empty() => return Ok(()),
                false => self.back()?,
            };
        }
    }

    /// Lists the alternatives that the search has not come to.
    fn finish(mut self, end: End) -> Tree {
        let (last, count) = (self.position.node, self.record.nodes.len());
        match &mut self.record.nodes[last].leaf {
            _ if end == End::Exhausted => {}
            Some(Leaf::Hidden { is_searched, .. }) => *is_searched = false,
            leaf @ (None | Some(Leaf::NoClause | Leaf::False)) if last + 1 == count => {
                *leaf = Some(Leaf::Stopped)
            }
            _ => {}
        }
        let is_idle = |choice: &Choice| choice.fate.is_some() || !choice.position.is_hidden;
        let had_hidden = !self.agenda.choices.iter().all(is_idle);
        self.agenda.prune(0, Leaf::Unreached);
        *self.budget = self.budget.afterwards();
        self.is_over = true;
        while !self.agenda.choices.is_empty() && self.pay().and_then(|()| self.back()).is_ok() {}
        let has_more = had_hidden
            || self.has_unlisted
            || self.record.nodes.iter().any(|node| node.leaf == Some(Leaf::Unreached));
        let end = match end {
            End::Answers if !has_more => End::Exhausted,
            End::Depth | End::Size if self.is_infinite => End::Infinite,
            _ => end,
        };
        Tree { nodes: self.record.nodes, answers: self.record.answers, end, special: self.special }
    }
}
