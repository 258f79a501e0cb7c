//! The rewriting trees of one program and goal clause: Definitions 4.1 and 4.3, with the renaming
//! convention that makes Theorem 4.1 hold.

use s_res_builtin::Context;
use s_res_term::{
    Budget, Clause, Goal, Map, Set, Stop, Store, Substitution, Symbol, Term, Var, mgu,
};

use crate::Address;
use crate::address::Addresses;
use crate::names::Census;
use crate::step::{Children, Origin, Stepper};

/// One of the trees of a [`Calculus`].
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct TreeId(pub(crate) usize);

impl TreeId {
    /// `rew(P, C, id)`.
    pub const FIRST: Self = Self(0);
}

pub(crate) struct Tree {
    pub parent: Option<TreeId>,
    /// What was applied to the parent.
    pub resolvent: Substitution,
    /// The composition of all resolvents so far, once it is needed.
    pub sigma: Option<Substitution>,
    pub census: Option<Census>,
}

/// Why there is no transition at an address.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Untakeable {
    NoSuchNode,
    /// The node is an atom or a clause.
    NotAVariable,
}

/// The variables that the goal does not have. Each is identified by an or-node's address and its
/// number in that node's clause, so it is the same variable in every tree.
#[derive(Default)]
pub(crate) struct Variables {
    first: u32,
    known: Map<(Address, u32), Var>,
    /// The or-node, if any, and the name in the source.
    origins: Vec<(Option<Address>, Symbol)>,
    /// Those that come from a body, and not from a head by way of a resolvent.
    pub existential: Set<Var>,
}

impl Variables {
    fn new_variable(&mut self, address: Option<Address>, name: Symbol) -> Var {
        self.origins.push((address, name));
        Var(self.first + self.origins.len() as u32 - 1)
    }

    fn at(&mut self, address: Address, number: u32, name: Symbol) -> Var {
        let var = self
            .known
            .get(&(address, number))
            .copied()
            .unwrap_or_else(|| self.new_variable(Some(address), name));
        *self.known.entry((address, number)).or_insert(var)
    }

    /// `None` for a variable of the goal.
    pub fn origin(&self, var: Var) -> Option<(Option<Address>, Symbol)> {
        self.origins.get(var.0.checked_sub(self.first)? as usize).copied()
    }
}

pub struct Calculus<'a> {
    pub store: &'a mut Store,
    pub budget: &'a mut Budget,
    pub(crate) goal: &'a Goal,
    pub(crate) stepper: Stepper<'a>,
    pub(crate) addresses: Addresses,
    pub(crate) variables: Variables,
    pub(crate) trees: Vec<Tree>,
    /// Names that the user gave to variables of a substitution.
    pub(crate) given_names: Map<Var, String>,
    /// How many more atoms may be visited just to find names.
    pub naming_effort: usize,
}

impl<'a> Calculus<'a> {
    pub fn new(
        store: &'a mut Store,
        context: Context<'a>,
        goal: &'a Goal,
        budget: &'a mut Budget,
    ) -> Self {
        let identity = Substitution::default();
        Self {
            stepper: Stepper::new(context, budget),
            store,
            budget,
            goal,
            addresses: Addresses::default(),
            variables: Variables { first: goal.width(), ..Variables::default() },
            trees: vec![Tree {
                parent: None,
                resolvent: identity.clone(),
                sigma: Some(identity),
                census: None,
            }],
            given_names: Map::default(),
            naming_effort: 300_000,
        }
    }

    pub fn context(&self) -> Context<'a> {
        self.stepper.context
    }

    pub fn child(&mut self, address: Address, step: u32) -> Address {
        self.addresses.child(address, step)
    }

    pub fn address(&mut self, path: &[u32]) -> Address {
        path.iter().fold(Address::ROOT, |address, &step| self.child(address, step))
    }

    pub fn path(&self, address: Address) -> Vec<u32> {
        self.addresses.path(address)
    }

    /// The length of an address.
    pub fn depth_of(&self, address: Address) -> u32 {
        self.addresses.length(address)
    }

    /// The variable with this number in the clause at an or-node.
    pub fn variable_at(&mut self, address: Address, number: u32, clause: &Clause) -> Var {
        let var = self.variables.at(address, number, clause.names[number as usize]);
        if !self.store.variables(&[clause.head]).contains(&Var(number)) {
            self.variables.existential.insert(var);
        }
        var
    }

    /// A variable that belongs to no node.
    pub fn new_variable(&mut self, name: Symbol) -> Var {
        self.variables.new_variable(None, name)
    }

    /// The substitution that made `tree` from the tree before it.
    pub fn resolvent(&self, tree: TreeId) -> &Substitution {
        &self.trees[tree.0].resolvent
    }

    /// `θ(T)`, which by Theorem 4.1 is `rew(P, C, θσ)`. `theta` must be idempotent, over variables
    /// that `σ` leaves unbound.
    pub fn substitute(&mut self, tree: TreeId, theta: Substitution) -> TreeId {
        self.compose(tree);
        self.trees.push(Tree { parent: Some(tree), resolvent: theta, sigma: None, census: None });
        TreeId(self.trees.len() - 1)
    }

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
            false if position >= children.arity => Err(Untakeable::NoSuchNode),
            false => Ok(self.take(tree, (address, atom), &children, position)),
        }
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
        atom.is_some_and(|atom| {
            self.context().meaning_of(self.store, atom) == s_res_builtin::Meaning::Defined
        })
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
        let above = self.variables.first + self.variables.origins.len() as u32;
        let renamed = self.store.map_variables(head.term, |var| Term::var(Var(above + var.0)));
        let unifier = mgu(self.store, renamed, atom).ok()?;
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

    /// The `σ` of `rew(P, C, σ)`.
    pub fn sigma(&mut self, tree: TreeId) -> Substitution {
        self.compose(tree);
        self.trees[tree.0].sigma.clone().unwrap_or_default()
    }

    fn compose(&mut self, tree: TreeId) {
        let Tree { parent: Some(parent), resolvent, sigma: None, .. } = &self.trees[tree.0] else {
            return;
        };
        let earlier = self.trees[parent.0].sigma.as_ref();
        self.stepper.work += earlier.map_or(0, |sigma| sigma.iter().len() as u64);
        self.trees[tree.0].sigma = earlier.map(|earlier| resolvent.after(self.store, earlier));
    }

    /// The literals of the goal clause in `tree`.
    pub fn root(&mut self, tree: TreeId) -> Vec<Term> {
        let sigma = self.sigma(tree);
        self.goal.body.iter().map(|&literal| sigma.apply(self.store, literal)).collect()
    }

    pub(crate) fn children(&mut self, tree: TreeId, address: Address, atom: Term) -> Children {
        self.compose(tree);
        let Self { store, stepper, addresses, variables, trees, .. } = self;
        stepper.children(store, atom, &mut |position, number, name| {
            let var = variables.at(addresses.child(address, position), number, name);
            variables.existential.insert(var);
            trees[tree.0].sigma.as_ref().map_or(Term::var(var), |sigma| sigma.get(var))
        })
    }

    /// Pays for visiting `atom`, and for the evaluation since the last visit.
    pub(crate) fn spend(&mut self, atom: Term) -> Result<u64, Stop> {
        let large = |nodes| !self.store.is_ground(atom) && !self.store.is_within(atom, nodes);
        let walking = if !large(64) {
            1
        } else if !large(2048) {
            32
        } else {
            1024
        };
        let cost = walking + std::mem::take(&mut self.stepper.work);
        self.budget
            .spend(cost, || self.store.bytes() + self.addresses.bytes() + self.trees.len() * 512)?;
        Ok(cost)
    }
}
