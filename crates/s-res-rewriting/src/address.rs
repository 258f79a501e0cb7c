//! Nodes of a tree language (Definition 2.1), interned so that a deep address is one number.

use s_res_term::Map;

/// A path from the root, in which body positions and clause numbers alternate.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Address(u32);

impl Address {
    pub const ROOT: Self = Self(0);
}

struct Entry {
    parent: Address,
    step: u32,
    length: u32,
}

pub(crate) struct Addresses {
    entries: Vec<Entry>,
    children: Map<(Address, u32), Address>,
}

impl Default for Addresses {
    fn default() -> Self {
        Self {
            entries: vec![Entry { parent: Address::ROOT, step: 0, length: 0 }],
            children: Map::default(),
        }
    }
}

impl Addresses {
    pub fn child(&mut self, parent: Address, step: u32) -> Address {
        *self.children.entry((parent, step)).or_insert_with(|| {
            let length = self.entries[parent.0 as usize].length + 1;
            self.entries.push(Entry { parent, step, length });
            Address(self.entries.len() as u32 - 1)
        })
    }

    /// The parent and the last step; `None` at the root.
    pub fn split(&self, address: Address) -> Option<(Address, u32)> {
        let entry = &self.entries[address.0 as usize];
        (address != Address::ROOT).then_some((entry.parent, entry.step))
    }

    pub fn length(&self, address: Address) -> u32 {
        self.entries[address.0 as usize].length
    }

    pub fn path(&self, address: Address) -> Vec<u32> {
        let steps = std::iter::successors(self.split(address), |&(parent, _)| self.split(parent));
        let mut path: Vec<_> = steps.map(|(_, step)| step).collect();
        path.reverse();
        path
    }

    pub fn bytes(&self) -> usize {
        self.entries.len() * 40
    }
}
