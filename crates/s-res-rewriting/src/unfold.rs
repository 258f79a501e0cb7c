//! A finite part of a rewriting tree, as a flat list in pre-order.

use s_res_term::{Set, Stop, Term};

use crate::step::{Children, Match};
use crate::{Address, Analysis, Calculus, Origin, TreeId};

/// Without [`View::full`], an and-node shows this many children and then a cut-off mark.
const MAX_SIBLINGS: usize = 200;

/// Which part of a tree to show.
#[derive(Clone, Default)]
pub struct View {
    /// The levels of or-nodes below the root.
    pub depth: usize,
    /// Show variables with a null resolvent too.
    pub full: bool,
    /// Or-nodes whose bodies are shown whatever their level.
    pub opened: Set<Address>,
    /// Nodes whose children are not shown.
    pub folded: Set<Address>,
    pub max_nodes: usize,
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

#[derive(Clone, Debug)]
pub struct Node {
    pub parent: Option<usize>,
    pub address: Address,
    pub kind: Kind,
    /// It is part of the success subtree.
    pub success: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum TooLarge {
    Nodes,
    Limit(Stop),
}

impl Calculus<'_> {
    pub fn unfold(
        &mut self,
        tree: TreeId,
        view: &View,
        analysis: &Analysis,
    ) -> Result<Vec<Node>, TooLarge> {
        let root = Node {
            parent: None,
            address: Address::ROOT,
            kind: Kind::Goal(self.root(tree)),
            success: analysis.success,
        };
        let (mut nodes, mut stack) = (Vec::new(), vec![root]);
        while let Some(node) = stack.pop() {
            let (id, address) = (nodes.len(), node.address);
            let shown = self.addresses.length(address) as usize / 2 < view.depth
                || view.opened.contains(&address);
            let children = match &node.kind {
                Kind::Variable { .. } | Kind::More => Vec::new(),
                Kind::Goal(body) | Kind::Clause { body, .. } if body.is_empty() => Vec::new(),
                _ if view.folded.contains(&address) => vec![(address, Kind::More, false)],
                Kind::Goal(body) | Kind::Clause { body, .. } if shown => (0..)
                    .zip(body)
                    .map(|(i, &atom)| (self.child(address, i), Kind::Atom(atom), node.success))
                    .collect(),
                &Kind::Atom(atom) => {
                    self.spend(atom).map_err(TooLarge::Limit)?;
                    let choice =
                        node.success.then(|| analysis.choice(self, address, atom)).flatten();
                    self.or_nodes(tree, (address, atom), view, choice)?
                }
                _ => vec![(address, Kind::More, false)],
            };
            stack.extend(children.into_iter().rev().map(|(address, kind, success)| Node {
                parent: Some(id),
                address,
                kind,
                success,
            }));
            nodes.push(node);
            if nodes.len() + stack.len() > view.max_nodes {
                return Err(TooLarge::Nodes);
            }
        }
        // An evaluation that the clock cut short lacks solutions.
        self.budget.check(0).map_err(TooLarge::Limit)?;
        Ok(nodes)
    }

    /// The part that a user is likely to want: all of a small finite tree, or else the success
    /// subtree's levels, or else three levels, or as many as stay readable.
    pub fn default_depth(
        &mut self,
        tree: TreeId,
        view: &View,
        analysis: &Analysis,
    ) -> Result<usize, Stop> {
        const READABLE: usize = 400;
        let whole = (analysis.finite == Some(true)).then_some(READABLE);
        for depth in whole
            .into_iter()
            .chain((analysis.success_depth > 3).then_some(analysis.success_depth))
            .chain([3, 2])
        {
            match self.unfold(tree, &View { depth, max_nodes: READABLE, ..view.clone() }, analysis)
            {
                Ok(_) => return Ok(depth),
                Err(TooLarge::Limit(stop)) => return Err(stop),
                Err(TooLarge::Nodes) => {}
            }
        }
        Ok(1)
    }

    fn or_nodes(
        &mut self,
        tree: TreeId,
        (address, atom): (Address, Term),
        view: &View,
        choice: Option<u32>,
    ) -> Result<Vec<(Address, Kind, bool)>, TooLarge> {
        let children = self.children(tree, address, atom);
        if view.full && children.arity as usize > view.max_nodes {
            return Err(TooLarge::Nodes);
        }
        let mut shown = Vec::new();
        let candidates = self.stepper.candidates(self.store, atom, &children);
        for position in positions(&children, &candidates, view.full) {
            let kind =
                match children.matches.binary_search_by_key(&position, |child| child.position) {
                    Ok(i) => {
                        let Match { origin, body, .. } = &children.matches[i];
                        Kind::Clause { origin: *origin, head: atom, body: body.clone() }
                    }
                    Err(_) => {
                        let possible = candidates.binary_search(&position).is_ok();
                        self.spend(atom).map_err(TooLarge::Limit)?;
                        let next = possible
                            .then(|| self.take(tree, (address, atom), &children, position))
                            .flatten();
                        if next.is_none() && !view.full {
                            continue;
                        }
                        Kind::Variable { origin: children.origin, next }
                    }
                };
            if shown.len() == MAX_SIBLINGS && !view.full {
                shown.push((address, Kind::More, false));
                break;
            }
            shown.push((self.child(address, position), kind, choice == Some(position)));
        }
        Ok(shown)
    }
}

fn positions(children: &Children, candidates: &[u32], full: bool) -> Vec<u32> {
    if full || children.origin != Origin::Clause {
        (0..children.arity).collect()
    } else {
        candidates.to_vec()
    }
}
