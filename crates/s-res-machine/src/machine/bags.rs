//! The bags that `findall` is filling.

use crate::core::Core;
use crate::heap::{Bag, Cell};

/// Each with the height of its choice, lowest first.
#[derive(Default)]
pub struct Bags(Vec<(usize, Bag)>);

impl Bags {
    /// Drops the bags of choices from `height` up, which an exception or a branch given up left behind.
    fn drop_from(&mut self, height: usize) {
        while self.0.pop_if(|(owner, _)| *owner >= height).is_some() {}
    }

    pub fn open(&mut self, height: usize) {
        self.drop_from(height);
        self.0.push((height, Bag::new()));
    }

    pub fn collect(&mut self, core: &mut Core, template: Cell, height: usize) {
        self.drop_from(height + 1);
        self.0.last_mut().into_iter().for_each(|(_, bag)| core.put(bag, template));
    }

    /// The list in the bag whose choice has just been dropped.
    pub fn gather(&mut self, core: &mut Core) -> Cell {
        self.drop_from(core.choices.height() + 1);
        core.unpack(&self.0.pop().map_or_else(Bag::new, |(_, bag)| bag))
    }

    pub fn bytes(&self) -> usize {
        self.0.iter().rev().take(64).map(|(_, bag)| bag.cells.len() * 8).sum()
    }
}
