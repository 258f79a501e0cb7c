//! The nodes of a part of a rewriting tree, and what that part proves by itself.

use s_res_term::{ClauseId, Term};

use crate::address::Address;
use crate::step::Origin;

/// One of the trees of a calculus.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct TreeId(pub(crate) usize);

impl TreeId {
    /// `rew(P, C, id)`.
    pub const FIRST: Self = Self(0);
}

/// What a tree ignores, and Prolog heeds. Each has the clause that it is about, unless that is the goal.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Caveat {
    Cut(Option<ClauseId>),
    Order(Option<ClauseId>),
}

#[derive(Clone, Debug)]
pub enum Kind {
    Goal(Vec<Term>),
    Atom(Term),
    Clause {
        origin: Origin,
        head: Term,
        body: Vec<Term>,
    },
    /// `next` is the tree that taking it gives, unless its resolvent is null.
    Variable {
        origin: Origin,
        next: Option<TreeId>,
    },
    /// The parent has children that are not shown. It has the parent's address.
    More,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum State {
    Proved,
    /// No transitions can give it a success subtree.
    Dead,
    Open,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub parent: Option<usize>,
    pub address: Address,
    pub kind: Kind,
    /// It is part of the success subtree, or of a coinductive proof.
    pub success: bool,
    pub state: State,
    pub caveat: Option<Caveat>,
    /// The ancestor at which it closes a cycle, or taking it would.
    pub cycle: Option<usize>,
}

impl Node {
    pub(crate) fn new(address: Address, kind: Kind) -> Self {
        Self {
            parent: None,
            address,
            kind,
            success: false,
            state: State::Open,
            caveat: None,
            cycle: None,
        }
    }
}

/// Carries what is known up from the leaves, since the part shown may go deeper than the analysis.
/// `grows` says of each atom whether a transition could give it another or-node.
pub(crate) fn settle(nodes: &mut [Node], grows: &[bool]) {
    let mut children = vec![Vec::new(); nodes.len()];
    for (id, node) in nodes.iter().enumerate() {
        node.parent.into_iter().for_each(|parent| children[parent].push(id));
    }
    // A node that leans on a cycle holds only if the whole proof does.
    let mut holds = vec![false; nodes.len()];
    for id in (0..nodes.len()).rev() {
        let proves = |&&child: &&usize| {
            !matches!(nodes[child].kind, Kind::Clause { origin: Origin::Scope, .. })
        };
        let below = || children[id].iter().filter(proves);
        let proved = |&child: &usize| nodes[child].state == State::Proved;
        let dead = |&child: &usize| nodes[child].state == State::Dead;
        let (is_proved, is_dead, leans) = match nodes[id].kind {
            Kind::More => continue,
            Kind::Variable { next, .. } => (false, next.is_none(), false),
            Kind::Clause { origin: Origin::Cycle, .. } => (false, false, true),
            Kind::Atom(_) => (
                below().any(proved),
                !grows[id] && below().all(dead),
                below().any(|&child| holds[child]),
            ),
            _ => (below().all(proved), below().any(dead), below().all(|&child| holds[child])),
        };
        let node = &mut nodes[id];
        if node.state == State::Open {
            node.state = if is_proved {
                State::Proved
            } else if is_dead {
                State::Dead
            } else {
                State::Open
            };
        }
        holds[id] = leans || node.state == State::Proved;
    }
    if holds[0] && !nodes[0].success {
        mark(nodes, &children, &holds);
    }
}

/// Marks the proof: all atoms below each or-node, and below each atom one or-node that holds.
fn mark(nodes: &mut [Node], children: &[Vec<usize>], holds: &[bool]) {
    let mut stack = vec![0];
    while let Some(id) = stack.pop() {
        nodes[id].success = true;
        let proves = |&child: &usize| {
            holds[child] && !matches!(nodes[child].kind, Kind::Clause { origin: Origin::Scope, .. })
        };
        let holding = children[id].iter().copied().filter(proves);
        match nodes[id].kind {
            Kind::Atom(_) => {
                stack.extend(holding.min_by_key(|&child| nodes[child].state != State::Proved));
                nodes[id].state = State::Proved;
            }
            _ => stack.extend(holding),
        }
    }
}
