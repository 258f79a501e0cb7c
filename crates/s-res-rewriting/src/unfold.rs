//! A finite part of a rewriting tree, as a flat list in pre-order.

use s_res_term::{ClauseId, Set, Stop, Term};

use crate::address::Address;
use crate::analysis::Analysis;
use crate::calculus::Calculus;
use crate::node::{Kind, Node, State, TreeId, settle};
use crate::step::{Children, Match, Origin};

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
    pub max_nodes: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum TooLarge {
    Nodes,
    Limit(Stop),
}

/// A part while it is being unfolded.
struct Part<'v> {
    tree: TreeId,
    view: &'v View,
    analysis: &'v Analysis,
    nodes: Vec<Node>,
    /// How much more work may go into it.
    work: u64,
}

impl Part<'_> {
    /// The and-nodes above a node, nearest first.
    fn ancestors(&self, node: &Node) -> impl Iterator<Item = (usize, Term)> {
        let above = std::iter::successors(node.parent, |&id| self.nodes[id].parent);
        above.filter_map(|id| {
            if let Kind::Atom(atom) = self.nodes[id].kind { Some((id, atom)) } else { None }
        })
    }
}

impl Calculus<'_> {
    pub fn unfold(
        &mut self,
        tree: TreeId,
        view: &View,
        analysis: &Analysis,
    ) -> Result<Vec<Node>, TooLarge> {
        self.unfold_part(Part { tree, view, analysis, nodes: Vec::new(), work: u64::MAX })
    }

    fn unfold_part(&mut self, mut part: Part) -> Result<Vec<Node>, TooLarge> {
        let root = Node::new(Address::ROOT, Kind::Goal(self.root(part.tree)));
        let (mut stack, mut grows) =
            (vec![Node { success: part.analysis.success, ..root }], Vec::new());
        while let Some(mut node) = stack.pop() {
            let (id, address) = (part.nodes.len(), node.address);
            let is_shown = self.addresses.length(address) as usize / 2 < part.view.depth
                || part.view.opened.contains(&address);
            let mut may_grow = false;
            let below = match &node.kind {
                Kind::Variable { .. } | Kind::More => Vec::new(),
                Kind::Goal(body) | Kind::Clause { body, .. } if is_shown || body.is_empty() => {
                    let atom = |(i, &atom)| Node {
                        success: node.success,
                        ..Node::new(self.child(address, i), Kind::Atom(atom))
                    };
                    (0..).zip(body).map(atom).collect()
                }
                &Kind::Atom(atom) => {
                    let children = self.children(part.tree, address, atom);
                    may_grow = self.stepper.may_grow(self.store, atom, &children);
                    self.judge(&mut part, &mut node, atom)?;
                    self.below_atom(&part, (&node, atom), &children)?
                }
                _ => vec![Node::new(address, Kind::More)],
            };
            stack.extend(below.into_iter().rev().map(|child| Node { parent: Some(id), ..child }));
            part.nodes.push(node);
            grows.push(may_grow);
            if part.nodes.len() + stack.len() > part.view.max_nodes {
                return Err(TooLarge::Nodes);
            }
        }
        // An evaluation that the clock cut short lacks solutions.
        self.budget.check(0).map_err(TooLarge::Limit)?;
        settle(&mut part.nodes, &grows);
        if part.analysis.success {
            part.nodes[0].state = State::Proved;
        }
        self.caveats.extend(part.nodes.iter().filter_map(|node| node.caveat));
        Ok(part.nodes)
    }

    /// Pays for an and-node, and says what is known of it.
    fn judge(&mut self, part: &mut Part, node: &mut Node, atom: Term) -> Result<(), TooLarge> {
        let cost = self.spend(atom).map_err(TooLarge::Limit)?;
        part.work = part.work.checked_sub(cost).ok_or(TooLarge::Nodes)?;
        node.state = part.analysis.state(self, node.address, atom);
        node.caveat = self.caveat(part.tree, atom, self.clause_around(part, node));
        Ok(())
    }

    /// The program's clause in whose body a node stands.
    fn clause_around(&self, part: &Part, node: &Node) -> Option<ClauseId> {
        let mut above = std::iter::successors(node.parent, |&id| part.nodes[id].parent)
            .map(|id| &part.nodes[id]);
        let or_node = above
            .find(|other| matches!(other.kind, Kind::Clause { origin: Origin::Clause, .. }))?;
        self.addresses.split(or_node.address).map(|(_, clause)| clause)
    }

    /// An atom that is the same as an ancestor has nothing below it but that cycle.
    fn below_atom(
        &mut self,
        part: &Part,
        (node, atom): (&Node, Term),
        children: &Children,
    ) -> Result<Vec<Node>, TooLarge> {
        let closures =
            self.closures((node.address, atom), part.ancestors(node).map(|(_, ancestor)| ancestor));
        let mut cycles = Vec::new();
        for ((position, (ancestor, _)), theta) in
            (children.arity..).zip(part.ancestors(node)).zip(closures)
        {
            let Some(theta) = theta.filter(|_| node.state == State::Open) else { continue };
            let address = self.child(node.address, position);
            let cycle = |kind| Node { cycle: Some(ancestor), ..Node::new(address, kind) };
            if theta.is_identity() {
                return Ok(vec![cycle(Kind::Clause {
                    origin: Origin::Cycle,
                    head: atom,
                    body: Vec::new(),
                })]);
            }
            cycles.push(cycle(Kind::Variable {
                origin: Origin::Cycle,
                next: Some(self.substitute(part.tree, theta)),
            }));
        }
        let choice = node.success.then(|| part.analysis.choice(self, node.address, atom)).flatten();
        let or_nodes = self.or_nodes(part, (node.address, atom), children, choice)?;
        Ok([or_nodes, cycles].concat())
    }

    /// The part that a user is likely to want: all of a small finite tree, or else the success
    /// subtree's levels, or else three levels, or as many as stay readable and come at once.
    pub fn default_depth(
        &mut self,
        tree: TreeId,
        view: &View,
        analysis: &Analysis,
    ) -> Result<usize, Stop> {
        const READABLE: usize = 400;
        const PROMPT: u64 = 30_000;
        let whole = (analysis.finite == Some(true)).then_some(READABLE);
        for depth in whole
            .into_iter()
            .chain((analysis.success_depth > 3).then_some(analysis.success_depth))
            .chain([3, 2])
        {
            let view = &View { depth, max_nodes: READABLE, ..view.clone() };
            match self.unfold_part(Part { tree, view, analysis, nodes: Vec::new(), work: PROMPT }) {
                Ok(_) => return Ok(depth),
                Err(TooLarge::Limit(stop)) => return Err(stop),
                Err(TooLarge::Nodes) => {}
            }
        }
        Ok(1)
    }

    fn or_nodes(
        &mut self,
        &Part { tree, view, .. }: &Part,
        (address, atom): (Address, Term),
        children: &Children,
        choice: Option<u32>,
    ) -> Result<Vec<Node>, TooLarge> {
        if view.full && children.arity as usize > view.max_nodes {
            return Err(TooLarge::Nodes);
        }
        let mut shown = Vec::new();
        let candidates = self.stepper.candidates(self.store, atom, children);
        for position in positions(children, &candidates, view.full) {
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
                            .then(|| self.take(tree, (address, atom), children, position))
                            .flatten();
                        if next.is_none() && !view.full {
                            continue;
                        }
                        Kind::Variable { origin: children.origin, next }
                    }
                };
            if shown.len() == MAX_SIBLINGS && !view.full {
                shown.push(Node::new(address, Kind::More));
                break;
            }
            let success = choice == Some(position);
            shown.push(Node { success, ..Node::new(self.child(address, position), kind) });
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
