//! Transitions between rewriting trees: Definition 4.3.

use s_res_builtin::Meaning;
use s_res_term::{Map, Term, Var};

use crate::address::Address;
use crate::calculus::Calculus;
use crate::node::TreeId;
use crate::step::{Children, Origin, shifted};

/// Why there is no transition at an address.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Untakeable {
    NoSuchNode,
    /// The node is an atom or a clause.
    NotAVariable,
}

impl Calculus<'_> {
    /// `Trans(P, T, X)` for the variable at `path`; `None` is the empty tree of a null resolvent.
    pub fn transition(&mut self, tree: TreeId, path: &[u32]) -> Result<Option<TreeId>, Untakeable> {
        let (&position, and_node) = path
            .split_last()
            .filter(|_| path.len().is_multiple_of(2))
            .ok_or(Untakeable::NotAVariable)?;
        let (atom, address) =
            (self.atom_at(tree, and_node).ok_or(Untakeable::NoSuchNode)?, self.address(and_node));
        let children = self.children(tree, address, atom);
        match children.matches.iter().any(|child| child.position == position) {
            true => Err(Untakeable::NotAVariable),
            false if position >= children.arity => self
                .close(tree, and_node, (position - children.arity) as usize)
                .map(Some)
                .ok_or(Untakeable::NoSuchNode),
            false => Ok(self.take(tree, (address, atom), &children, position)),
        }
    }

    /// Closes a cycle from an and-node to an ancestor; the nearest has `distance` 0.
    fn close(&mut self, tree: TreeId, and_node: &[u32], distance: usize) -> Option<TreeId> {
        let lengths = (1..=and_node.len()).rev().step_by(2).take(distance.saturating_add(2));
        let atoms: Vec<_> =
            lengths.map_while(|length| self.atom_at(tree, &and_node[..length])).collect();
        let (address, (&atom, ancestors)) = (self.address(and_node), atoms.split_first()?);
        let theta = self
            .closures((address, atom), ancestors.iter().copied())
            .into_iter()
            .nth(distance)??;
        Some(self.substitute(tree, theta))
    }

    /// The atom of the and-node at `path`.
    pub fn atom_at(&mut self, tree: TreeId, path: &[u32]) -> Option<Term> {
        let (&first, rest) = path.split_first()?;
        let (mut atom, mut address) =
            (*self.root(tree).get(first as usize)?, self.child(Address::ROOT, first));
        for steps in rest.chunks(2) {
            let &[position, literal] = steps else { return None };
            let child = self
                .children(tree, address, atom)
                .matches
                .into_iter()
                .find(|child| child.position == position)?;
            atom = *child.body.get(literal as usize)?;
            address = steps.iter().fold(address, |address, &step| self.child(address, step));
        }
        Some(atom)
    }

    /// Whether the last step of an or-node's `path` is the number of a clause.
    pub fn stands_for_clause(&mut self, tree: TreeId, path: &[u32]) -> bool {
        let atom = path.split_last().and_then(|(_, and_node)| self.atom_at(tree, and_node));
        atom.is_some_and(|atom| self.context().meaning_of(self.store, atom) == Meaning::Defined)
    }

    /// The transition for the variable at `position` below an and-node.
    pub(crate) fn take(
        &mut self,
        tree: TreeId,
        (address, atom): (Address, Term),
        children: &Children,
        position: u32,
    ) -> Option<TreeId> {
        let head = self.stepper.head(self.store, atom, children, position)?;
        let or_node = self.child(address, position);
        // Numbered above the atom's variables, the head's are the ones that get bound.
        let above = self.variables.end();
        let renamed = shifted(self.store, head.term, above);
        let unifier = self.stepper.unify(self.store, renamed, atom)?;
        let mut lasting = Map::default();
        let mut settle = |var: Var| match var.0.checked_sub(above) {
            None => var,
            Some(number) if children.origin == Origin::Clause => {
                self.variables.at(or_node, number, head.names[number as usize])
            }
            Some(number) => *lasting
                .entry(number)
                .or_insert_with(|| self.variables.new_variable(None, head.names[number as usize])),
        };
        let external = unifier.iter().filter(|(var, _)| var.0 < above);
        let resolvent = external
            .map(|(var, term)| (var, self.store.map_variables(term, |v| Term::var(settle(v)))))
            .collect();
        Some(self.substitute(tree, resolvent))
    }
}
