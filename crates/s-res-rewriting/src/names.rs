//! Names for or-node variables and existential variables, as in the paper's figures.
//!
//! Each tree names what is new in it, breadth first and hidden nodes included, and the counters
//! run on from the tree before. An infinite tree uses up every number, so after one, the counters
//! start again with a letter for the transition: `X1b` is new after the first, `X1c` after the
//! second. A name depends on the transitions taken, never on how much of a tree is shown.

use s_res_term::{Symbol, Term, Var};

use crate::address::Address;
use crate::calculus::Calculus;
use crate::census::{Census, Numbered};
use crate::node::TreeId;

const OR_NODE: &str = "X";

/// `b`, `c`, … `z`, `ba`, …
fn letters(generation: usize) -> String {
    let digits = std::iter::successors(Some(generation), |n| Some(n / 26).filter(|&n| n > 0));
    digits
        .map(|n| char::from(b'a' + (n % 26) as u8))
        .collect::<Vec<_>>()
        .into_iter()
        .rev()
        .collect()
}

impl Calculus<'_> {
    /// The name of the or-node variable at `address`, unless it lies too deep to count to.
    pub fn or_node_name(&mut self, tree: TreeId, address: Address) -> Option<String> {
        let (and_node, position) = self.addresses.split(address)?;
        self.search(tree, self.addresses.length(and_node), |census| {
            let numbered = census.numbered.get(&and_node)?;
            let before = numbered
                .taken
                .binary_search(&position)
                .err()
                .filter(|_| position < numbered.arity)?;
            Some(format!(
                "{OR_NODE}{}{}",
                numbered.first + u64::from(position) - before as u64,
                census.suffix
            ))
        })
    }

    /// The address of the or-node variable that has, or once had, this name.
    pub fn or_node_named(&mut self, tree: TreeId, name: &str) -> Option<Address> {
        let rest = name.strip_prefix(OR_NODE)?;
        let (digits, suffix) =
            rest.split_at(rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()));
        let number: u64 = digits.parse().ok()?;
        for tree in self.lineage(tree) {
            while self.census(tree).suffix == suffix
                && self.census(tree).or_nodes < number
                && self.visit(tree)
            {}
            let census = self.census(tree);
            let found = census.numbered.iter().filter(|_| census.suffix == suffix).find_map(
                |(&and_node, numbered)| {
                    let rank = u32::try_from(number.checked_sub(numbered.first)?).ok()?;
                    let position = numbered
                        .taken
                        .iter()
                        .fold(rank, |position, &taken| position + u32::from(taken <= position));
                    (position < numbered.arity).then_some((and_node, position))
                },
            );
            if let Some((and_node, position)) = found {
                return Some(self.child(and_node, position));
            }
        }
        None
    }

    pub fn variable_name(&mut self, tree: TreeId, var: Var) -> String {
        let Some((address, stem)) = self.variables.origin(var) else {
            return self.goal_name(var);
        };
        let depth = address.map_or(0, |address| self.addresses.length(address));
        let given = self.given_names.get(&var).cloned();
        let counted =
            given.or_else(|| self.search(tree, depth, |census| census.names.get(&var).cloned()));
        counted.unwrap_or_else(|| format!("{}_{}_", self.store.name(stem), var.0))
    }

    pub fn variable_named(&mut self, tree: TreeId, name: &str) -> Option<Var> {
        let mut given =
            self.given_names.iter().filter(|(_, given)| *given == name).map(|(&var, _)| var);
        given
            .next()
            .or_else(|| (0..self.goal.width()).map(Var).find(|&var| self.goal_name(var) == name))
            .or_else(|| {
                let named = |census: &Census| {
                    census.names.iter().find(|(_, known)| *known == name).map(|(&var, _)| var)
                };
                self.search(tree, 0, named)
            })
    }

    /// A new variable that keeps the name given.
    pub fn variable_called(&mut self, name: Symbol) -> Var {
        let var = self.new_variable(name);
        self.given_names.insert(var, self.store.name(name).to_owned());
        var
    }

    fn goal_name(&self, var: Var) -> String {
        match self.store.name(self.goal.names[var.index()]) {
            "_" => format!("_G{}", var.0),
            name => name.to_owned(),
        }
    }

    /// `tree` and those before it, oldest first, each with its census begun.
    fn lineage(&mut self, tree: TreeId) -> Vec<TreeId> {
        let mut lineage: Vec<_> =
            std::iter::successors(Some(tree), |tree| self.trees[tree.0].parent).collect();
        lineage.reverse();
        for &tree in &lineage {
            if self.trees[tree.0].census.is_none() {
                self.begin(tree);
            }
        }
        lineage
    }

    /// What `find` finds in a census of the lineage, walking on as far as addresses of length `depth`.
    fn search<T>(
        &mut self,
        tree: TreeId,
        depth: u32,
        find: impl Fn(&Census) -> Option<T>,
    ) -> Option<T> {
        let lineage = self.lineage(tree);
        lineage.iter().rev().find_map(|&tree| find(self.census(tree))).or_else(|| {
            lineage.into_iter().find_map(|tree| {
                self.settle(tree);
                while self.front_depth(tree).is_some_and(|front| front <= depth) && self.visit(tree)
                {
                }
                find(self.census(tree))
            })
        })
    }

    fn census(&mut self, tree: TreeId) -> &mut Census {
        self.trees[tree.0].census.get_or_insert_default()
    }

    fn front_depth(&mut self, tree: TreeId) -> Option<u32> {
        let address = self.census(tree).queue.front()?.0;
        Some(self.addresses.length(address))
    }

    /// Finds out whether the tree is small.
    fn settle(&mut self, tree: TreeId) {
        while !self.census(tree).is_settled() && self.visit(tree) {}
    }

    fn begin(&mut self, tree: TreeId) {
        let (parent, mut census) = (self.trees[tree.0].parent, Census::default());
        if let Some(parent) = parent {
            if self.census(parent).suffix.is_empty() {
                self.settle(parent);
            }
            let before = self.census(parent);
            census.generation = before.generation + 1;
            if before.suffix.is_empty() && before.is_small() {
                (census.or_nodes, census.counters) = (before.or_nodes, before.counters.clone());
            } else {
                census.suffix = letters(census.generation);
            }
        }
        self.trees[tree.0].census = Some(census);
        let images: Vec<_> = self.resolvent(tree).iter().map(|(_, term)| term).collect();
        for var in self.store.variables(&images) {
            // An existential variable gets its name from the walk, whenever that reaches it.
            if !self.variables.existential.contains(&var) {
                self.name_if_new(tree, var);
            }
        }
    }

    fn name_if_new(&mut self, tree: TreeId, var: Var) {
        let mut lineage = std::iter::successors(Some(&self.trees[tree.0]), |tree| {
            tree.parent.map(|parent| &self.trees[parent.0])
        });
        let named = lineage
            .any(|tree| tree.census.as_ref().is_some_and(|census| census.names.contains_key(&var)));
        let Some((_, stem)) =
            self.variables.origin(var).filter(|_| !named && !self.given_names.contains_key(&var))
        else {
            return;
        };
        let Self { store, goal, given_names, trees, .. } = self;
        let is_taken = |name: &str| {
            goal.names.iter().any(|&own| store.name(own) == name)
                || given_names.values().any(|own| own == name)
        };
        trees[tree.0].census.get_or_insert_default().name(var, store.name(stem), is_taken);
    }

    /// Walks on by one and-node; false at the end of the tree or of the effort.
    fn visit(&mut self, tree: TreeId) -> bool {
        let parent = self.trees[tree.0].parent;
        if self.census(tree).visited == 0 && self.census(tree).queue.is_empty() {
            let earlier = parent.map(|parent| self.root(parent));
            let root = self.root(tree);
            self.enqueue(tree, Address::ROOT, &root, earlier.as_deref());
        }
        let Some(&(address, atom, earlier)) = self.census(tree).queue.front() else { return false };
        match self.spend(atom).ok().and_then(|cost| self.naming_effort.checked_sub(cost as usize)) {
            Some(left) => self.naming_effort = left,
            None => return false,
        }
        let earlier =
            parent.zip(earlier).map(|(parent, atom)| self.children(parent, address, atom).matches);
        self.sigma(tree);
        let before = self.stepper.work;
        let children = self.children(tree, address, atom);
        let work = self.stepper.work - before;
        let census = self.census(tree);
        census.work += work;
        census.queue.pop_front();
        census.visited += 1;
        if earlier.is_none() {
            let taken: Vec<_> = children.matches.iter().map(|child| child.position).collect();
            let first = census.or_nodes + 1;
            census.or_nodes += u64::from(children.arity) - taken.len() as u64;
            census.numbered.insert(address, Numbered { first, arity: children.arity, taken });
        }
        for child in children.matches.iter().filter(|child| !child.body.is_empty()) {
            let or_node = self.child(address, child.position);
            let old = earlier.iter().flatten().find(|old| old.position == child.position);
            if old.is_none() {
                for var in self.store.variables(&child.body) {
                    if self.variables.origin(var).is_some_and(|(origin, _)| origin == Some(or_node))
                    {
                        self.name_if_new(tree, var);
                    }
                }
            }
            self.enqueue(tree, or_node, &child.body, old.map(|old| &old.body[..]));
        }
        true
    }

    fn enqueue(&mut self, tree: TreeId, or_node: Address, body: &[Term], earlier: Option<&[Term]>) {
        for (position, &atom) in body.iter().enumerate() {
            let address = self.child(or_node, position as u32);
            self.census(tree).queue.push_back((
                address,
                atom,
                earlier.and_then(|body| body.get(position).copied()),
            ));
        }
    }
}
