//! Whether a rewriting tree is finite, and whether it has a success subtree, beyond the part that
//! is shown. Below the reach of `σ`, atoms that are variants have the same subtree, so the tree
//! folds into a graph that is often finite when the tree is not.

use std::collections::VecDeque;

use s_res_term::{OrderedSet, Set, Stop, Term, Var, graph, subsumes};

use crate::address::Address;
use crate::calculus::Calculus;
use crate::node::{State, TreeId};
use crate::step::{Children, Origin};

/// How much work goes into a tree that may be finite, and into one known to be infinite. It is
/// little, so that a shallow tree comes at once whatever lies below it.
const HOPEFUL: u64 = 30_000;
const INFINITE: u64 = 4_000;
/// How many ancestors an atom is compared with.
const LOOKBACK: usize = 16;

/// An atom at its address, or up to renaming where the address does not matter.
type Key = (Term, Option<Address>);

pub struct Analysis {
    /// `None` where the search ended first.
    pub finite: Option<bool>,
    pub success: bool,
    /// The levels of or-nodes of the success subtree, or else 0.
    pub success_depth: usize,
    reach: Set<Address>,
    keys: OrderedSet<Key>,
    /// For each key with a success subtree, its lowest one: the position of the or-node, and the height.
    choices: Vec<Option<(u32, usize)>>,
    dead: Vec<bool>,
}

struct Alternative {
    atom: usize,
    position: u32,
    /// `None` for a scope, which never proves the atom.
    unproved: Option<usize>,
    body: Vec<usize>,
}

impl Analysis {
    fn key(&self, calculus: &mut Calculus, address: Option<Address>, atom: Term) -> Key {
        match address.filter(|address| self.reach.contains(address)) {
            None => (calculus.store.canonical(atom).0, None),
            address => (atom, address),
        }
    }

    /// The position of the or-node by which the success subtree goes on from an and-node.
    pub(crate) fn choice(
        &self,
        calculus: &mut Calculus,
        address: Address,
        atom: Term,
    ) -> Option<u32> {
        let key = self.key(calculus, Some(address), atom);
        self.choices[self.keys.get_index_of(&key)?].map(|(position, _)| position)
    }

    pub(crate) fn state(&self, calculus: &mut Calculus, address: Address, atom: Term) -> State {
        match self.keys.get_index_of(&self.key(calculus, Some(address), atom)) {
            Some(key) if self.choices[key].is_some() => State::Proved,
            Some(key) if self.dead[key] => State::Dead,
            _ => State::Open,
        }
    }

    /// For each key, the alternatives that have it in their bodies.
    fn users(&self, alternatives: &[Alternative]) -> Vec<Vec<usize>> {
        let mut users = vec![Vec::new(); self.keys.len()];
        for (i, alternative) in alternatives.iter().enumerate() {
            alternative.body.iter().for_each(|&atom| users[atom].push(i));
        }
        users
    }

    /// An atom is dead if it cannot grow, and each of its alternatives has a dead atom. `grows` is
    /// known for the first keys.
    fn bury(&mut self, alternatives: &[Alternative], grows: &[bool]) {
        let mut hopes: Vec<_> =
            (0..self.keys.len()).map(|key| usize::from(grows.get(key) != Some(&false))).collect();
        let mut is_alive: Vec<_> =
            alternatives.iter().map(|alternative| alternative.unproved.is_some()).collect();
        alternatives
            .iter()
            .zip(&is_alive)
            .for_each(|(alternative, &counts)| hopes[alternative.atom] += usize::from(counts));
        let users = self.users(alternatives);
        let mut dying: Vec<_> = (0..hopes.len()).filter(|&key| hopes[key] == 0).collect();
        while let Some(key) = dying.pop() {
            for &user in users[key].iter().filter(|&&user| std::mem::take(&mut is_alive[user])) {
                let atom = alternatives[user].atom;
                hopes[atom] -= 1;
                dying.extend((hopes[atom] == 0).then_some(atom));
            }
        }
        self.dead = hopes.into_iter().map(|left| left == 0).collect();
    }

    fn prove(&mut self, mut alternatives: Vec<Alternative>) {
        let mut users = self.users(&alternatives);
        self.choices = vec![None; self.keys.len()];
        let mut ready: VecDeque<_> = (0..alternatives.len())
            .filter(|&i| alternatives[i].unproved == Some(0))
            .map(|i| (i, 1))
            .collect();
        while let Some((i, height)) = ready.pop_front() {
            let Alternative { atom, position, .. } = alternatives[i];
            self.choices[atom].get_or_insert((position, height));
            for user in std::mem::take(&mut users[atom]) {
                alternatives[user].unproved = alternatives[user].unproved.map(|count| count - 1);
                ready
                    .extend((alternatives[user].unproved == Some(0)).then_some((user, height + 1)));
            }
        }
    }
}

impl Calculus<'_> {
    /// `thoroughness` scales the work; up to 1, it takes no time that a user would notice.
    pub fn analyse(&mut self, tree: TreeId, thoroughness: f64) -> Result<Analysis, Stop> {
        let (keys, choices, dead) = Default::default();
        let mut analysis = Analysis {
            finite: None,
            success: false,
            success_depth: 0,
            reach: self.reach(tree),
            keys,
            choices,
            dead,
        };
        let root = self.root(tree);
        let roots = self.intern(&mut analysis, Some(Address::ROOT), &root);
        let (mut alternatives, mut parents, mut work, mut done) =
            (Vec::new(), vec![None; analysis.keys.len()], 0, 0);
        let mut grows = Vec::new();
        while let Some(&(atom, address)) = analysis.keys.get_index(done) {
            work += self.spend(atom)?;
            if work as f64
                > thoroughness
                    * if analysis.finite == Some(false) { INFINITE } else { HOPEFUL } as f64
            {
                break;
            }
            let ancestors =
                std::iter::successors(parents[done], |&key: &usize| parents[key]).take(LOOKBACK);
            let mut ancestors =
                ancestors.map(|key| analysis.keys[key]).filter(|key| key.1.is_none());
            if analysis.finite.is_none()
                && ancestors.any(|(earlier, _)| subsumes(self.store, earlier, atom))
            {
                analysis.finite = Some(false);
            }
            let children = self.children_of_key(tree, (atom, address));
            grows.push(self.stepper.may_grow(self.store, atom, &children));
            for child in children.matches {
                let or_node = address.map(|address| self.child(address, child.position));
                let body = self.intern(&mut analysis, or_node, &child.body);
                let unproved = (child.origin != Origin::Scope).then_some(body.len());
                alternatives.push(Alternative {
                    atom: done,
                    position: child.position,
                    unproved,
                    body,
                });
            }
            parents.resize(analysis.keys.len(), Some(done));
            done += 1;
        }
        if has_cycle(analysis.keys.len(), &alternatives) {
            analysis.finite = Some(false);
        } else if done == analysis.keys.len() {
            analysis.finite = Some(true);
        }
        analysis.bury(&alternatives, &grows);
        analysis.prove(alternatives);
        let heights: Option<Vec<_>> =
            roots.iter().map(|&root| analysis.choices[root].map(|(_, height)| height)).collect();
        analysis.success = heights.is_some();
        analysis.success_depth = heights.into_iter().flatten().max().unwrap_or(0);
        Ok(analysis)
    }

    /// The addresses at or below which an existential variable arises that `σ` binds, or has put elsewhere.
    fn reach(&mut self, tree: TreeId) -> Set<Address> {
        let (bound, images): (Vec<_>, Vec<_>) = self.sigma(tree).iter().unzip();
        let mut reach = Set::default();
        for var in bound.into_iter().chain(self.store.variables(&images)) {
            let mut next = self.variables.origin(var).and_then(|(address, _)| address);
            while let Some(address) = next.filter(|&address| reach.insert(address)) {
                next = self.addresses.split(address).map(|(parent, _)| parent);
            }
        }
        reach
    }

    fn intern(
        &mut self,
        analysis: &mut Analysis,
        or_node: Option<Address>,
        body: &[Term],
    ) -> Vec<usize> {
        let intern = |(position, &atom)| {
            let address = or_node.map(|or_node| self.child(or_node, position));
            let key = analysis.key(self, address, atom);
            analysis.keys.insert_full(key).0
        };
        (0..).zip(body).map(intern).collect()
    }

    fn children_of_key(&mut self, tree: TreeId, (atom, address): Key) -> Children {
        if let Some(address) = address {
            return self.children(tree, address, atom);
        }
        let width = self.store.width(atom);
        self.stepper.children(self.store, atom, &mut |_, number, _| Term::var(Var(width + number)))
    }
}

fn has_cycle(count: usize, alternatives: &[Alternative]) -> bool {
    let edges = alternatives.iter().flat_map(|a| a.body.iter().map(|&literal| (a.atom, literal)));
    graph::has_cycle(count, &edges.collect::<Vec<_>>())
}
