//! The rewriting trees of one program and goal clause: Definition 4.1, with the renaming
//! convention that makes Theorem 4.1 hold.

use s_res_builtin::Context;
use s_res_term::{
    Budget, Clause, ClauseId, Goal, Map, OrderedSet, Set, Stop, Store, Substitution, Symbol, Term,
    Var,
};

use crate::address::{Address, Addresses};
use crate::census::Census;
use crate::node::{Caveat, TreeId};
use crate::rational::Unfolded;
use crate::step::{Children, Stepper};

pub(crate) struct Tree {
    pub parent: Option<TreeId>,
    /// What was applied to the parent.
    pub resolvent: Substitution,
    /// The composition of all resolvents so far, once it is needed.
    pub sigma: Option<Substitution>,
    pub census: Option<Census>,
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
    /// Above every variable so far.
    pub fn end(&self) -> u32 {
        self.first + self.origins.len() as u32
    }

    pub fn new_variable(&mut self, address: Option<Address>, name: Symbol) -> Var {
        self.origins.push((address, name));
        Var(self.first + self.origins.len() as u32 - 1)
    }

    pub fn at(&mut self, address: Address, number: u32, name: Symbol) -> Var {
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
    /// A coinductive atom has a variable for each ancestor at which it could close a cycle.
    pub closes_cycles: bool,
    /// Those of all nodes that have been unfolded.
    pub caveats: OrderedSet<Caveat>,
    /// The clauses with a cut, of each predicate that has been asked about.
    pub(crate) cutting: Map<Symbol, Vec<ClauseId>>,
    /// Once they have been looked for: Prolog's own answers, if its search ends soon.
    pub(crate) answers: Option<Option<Vec<Term>>>,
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
            stepper: Stepper::new(store, context, budget),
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
            closes_cycles: false,
            caveats: OrderedSet::default(),
            cutting: Map::default(),
            answers: None,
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

    /// `terms` with a variable for each cyclic part, numbered from `first`; `None` if they have no such part.
    pub fn unfolded(&mut self, terms: &[Term], mut first: u32) -> Option<Unfolded> {
        let rationals = &self.stepper.rationals;
        rationals
            .occur_in(self.store, terms)
            .then(|| rationals.unfold(self.store, terms, &mut first))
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
        let is_within =
            |&nodes: &usize| self.store.is_ground(atom) || self.store.is_within(atom, nodes);
        // Comparing an atom with its ancestors walks it several times.
        let size = [16, 64, 256, 1024, 4096].into_iter().find(is_within).unwrap_or(16_384);
        let walking = size as u64 / if size > 64 { 4 } else { 16 };
        let cost = walking + std::mem::take(&mut self.stepper.work);
        self.budget
            .spend(cost, || self.store.bytes() + self.addresses.bytes() + self.trees.len() * 512)?;
        Ok(cost)
    }
}
