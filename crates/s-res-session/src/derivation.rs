//! Takes a small proof's S-derivation through Tier 2, so that its variables have the names that
//! `rewrite` gives them, and its trees can be drawn.

use s_res_builtin::Context;
use s_res_derivation::{By, Proof, Source};
use s_res_report::Tree;
use s_res_rewriting::{Address, Calculus, TreeId, View};
use s_res_term::{Budget, Goal, Map, Store, Term, Var, subsumes};

use crate::printer::Detail;
use crate::tree_words::Wording;

const MAX_TRANSITIONS: usize = 60;
const MAX_NODES: usize = 600;
const MAX_ATOM: usize = 4_000;
pub(crate) const NAMING_EFFORT: usize = 12_000;
pub(crate) const NAMING_STEPS: u64 = 50 * NAMING_EFFORT as u64;
/// A picture shows this many transitions, with trees of this many nodes.
const DRAWN_TRANSITIONS: usize = MAX_TRANSITIONS;
const DRAWN_NODES: usize = 1_000;
/// The most or-children of a built-in that are tried.
const MAX_POSITIONS: u32 = 9;
/// A tree would run all of their search again, only to name a variable.
const SEARCHES: [&str; 5] = ["findall", "bagof", "setof", "aggregate_all", "forall"];

#[derive(Default)]
pub(crate) struct Derivation {
    pub names: Map<Var, String>,
    /// For each transition, the variable's name and address, if it is one in the tree.
    pub variables: Vec<Option<(String, Vec<u32>)>>,
    pub trees: Vec<Tree>,
}

pub(crate) struct Request<'a> {
    pub context: Context<'a>,
    pub goal: &'a Goal,
    pub detail: Detail,
    /// The trees show variables with a null resolvent too.
    pub full: bool,
}

/// `None` for a proof that is too large, or has infinite terms.
pub(crate) fn through_trees(
    store: &mut Store,
    request: &Request,
    proof: &Proof,
    budget: &Budget,
) -> Option<Derivation> {
    let is_small = proof.is_whole
        && proof.nodes.len() <= MAX_NODES
        && proof.transitions.len() <= MAX_TRANSITIONS
        && proof.nodes.iter().all(|node| store.is_within(node.atom, MAX_ATOM));
    (is_small
        && proof.equations.is_empty()
        && !proof.nodes.iter().any(|node| matches!(node.by, By::Lemma(_))))
    .then_some(())?;
    // A tree solves each constraint again, and a step of that is dear.
    let has_constraints = request.context.library.has_imported("clpfd");
    let searches = |atom| store.functor(atom).is_some_and(|it| SEARCHES.contains(&store.name(it)));
    if has_constraints
        && request.detail != Detail::Picture
        && proof.nodes.iter().any(|it| searches(it.atom))
    {
        return None;
    }
    let part = if has_constraints { 20 } else { 1 };
    let mut budget = budget.renewed().share(NAMING_STEPS / part);
    let mut calculus = Calculus::new(store, request.context, request.goal, &mut budget);
    calculus.naming_effort = NAMING_EFFORT;
    let (and_nodes, or_nodes) = addresses(&mut calculus, proof);
    let invented = calculus.store.symbol(&request.context.dialect.invented_name("V"), 0);
    let own = |source: &Source| match *source {
        Source::Goal(var) => var,
        Source::Clause { node, clause, var, .. } => {
            calculus.variable_at(or_nodes[node], var.0, request.context.program.clause(clause))
        }
        Source::Other => calculus.new_variable(invented),
    };
    let own: Vec<_> = proof.sources.iter().map(own).collect();

    let (mut wording, mut trees, mut derivation) =
        (Wording::new(&mut calculus, Detail::Brief), vec![TreeId::FIRST], Derivation::default());
    for transition in &proof.transitions {
        let (tree, node) = (trees[trees.len() - 1], transition.node);
        let address = match proof.nodes[node].by {
            By::Clause(_) => Some(or_nodes[node]),
            _ => solution(wording.calculus, tree, and_nodes[node], proof.nodes[node].atom),
        };
        derivation.variables.push(
            address.map(|address| {
                (wording.or_node_name(tree, address), wording.calculus.path(address))
            }),
        );
        let store = &mut *wording.calculus.store;
        let theta = transition
            .resolvent
            .iter()
            .map(|&(var, term)| {
                (own[var.index()], store.map_variables(term, |var| Term::var(own[var.index()])))
            })
            .collect();
        trees.push(wording.calculus.substitute(tree, theta));
    }
    let last = trees[trees.len() - 1];
    derivation.names = (0..)
        .map(Var)
        .zip(&own)
        .map(|(var, &own)| (var, wording.calculus.variable_name(last, own)))
        .collect();
    if request.detail == Detail::Picture {
        let view = View {
            depth: 1,
            full: request.full,
            opened: or_nodes.into_iter().collect(),
            max_nodes: DRAWN_NODES,
        };
        let draw = |tree| {
            wording
                .calculus
                .analyse(tree, 0.2)
                .ok()
                .and_then(|analysis| wording.tree(tree, &view, &analysis).ok())
        };
        derivation.trees = trees.into_iter().take(DRAWN_TRANSITIONS + 1).map_while(draw).collect();
    }
    Some(derivation)
}

/// For each node of the proof, its and-node, and the or-node below it that the proof goes through.
fn addresses(calculus: &mut Calculus, proof: &Proof) -> (Vec<Address>, Vec<Address>) {
    let (mut and_nodes, mut or_nodes) = (Vec::new(), Vec::new());
    for node in &proof.nodes {
        let and_node = calculus
            .child(node.parent.map_or(Address::ROOT, |parent| or_nodes[parent]), node.position);
        and_nodes.push(and_node);
        or_nodes.push(calculus.child(
            and_node,
            if let By::Clause(position) | By::Branch(position) = node.by { position } else { 0 },
        ));
    }
    (and_nodes, or_nodes)
}

/// The variable below a built-in whose solution leads to `atom`.
fn solution(
    calculus: &mut Calculus,
    tree: TreeId,
    and_node: Address,
    atom: Term,
) -> Option<Address> {
    let path = calculus.path(and_node);
    let position = (0..MAX_POSITIONS).find(|&position| {
        let next = calculus.transition(tree, &[&path[..], &[position]].concat()).ok().flatten();
        next.and_then(|next| calculus.atom_at(next, &path))
            .is_some_and(|solved| subsumes(calculus.store, solved, atom))
    })?;
    Some(calculus.child(and_node, position))
}
