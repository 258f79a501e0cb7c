//! Lists that share their tails, in one arena, so that a branch is copied and dropped for free.

#[derive(Clone, Copy, Default)]
pub struct List(Option<u32>);

pub struct Lists<T>(Vec<(T, List)>);

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Copy> Lists<T> {
    pub fn push(&mut self, list: &mut List, item: T) {
        self.0.push((item, *list));
        *list = List(Some(self.0.len() as u32 - 1));
    }

    pub fn pop(&self, list: &mut List) -> Option<T> {
        let (item, rest) = self.0[list.0? as usize];
        *list = rest;
        Some(item)
    }

    /// The newest first.
    pub fn iter(&self, mut list: List) -> impl Iterator<Item = T> + '_ {
        std::iter::from_fn(move || self.pop(&mut list))
    }

    pub fn bytes(&self) -> usize {
        self.0.len() * size_of::<(T, List)>()
    }
}
