//! The S-derivation. A step is a transition exactly if it binds a variable that was there before
//! it, and its resolvent is what it binds.

use s_res_builtin::variant;
use s_res_report::{Answer, By, ProofNode};
use s_res_syntax::Scope;
use s_res_term::{Bindings, Map, Mark, Molecule, Term};

use crate::objection::{Checked, require, short, wrong};
use crate::verifier::Verifier;

/// A resolvent's values, each up to renaming, and each with the goal's variable that it is for, if any.
type Resolvent = Vec<(Term, Option<u32>)>;

#[derive(Default)]
pub struct Transitions {
    by_node: Map<usize, Resolvent>,
    /// The nodes below this one have all their transitions stated, with their terms written out.
    exact_until: usize,
    /// The slots of the goal's variables that have names.
    pub named: Map<u32, u32>,
}

impl Transitions {
    pub fn is_exact(&self, node: usize) -> bool {
        node < self.exact_until
    }

    /// Whether what was bound since `mark` is what the report says of the step at `node`.
    pub fn fits(&self, bindings: &mut Bindings, node: usize, mark: Mark) -> bool {
        let stated = self.by_node.get(&node).map_or(&[][..], Vec::as_slice);
        let bound: Vec<_> = bindings.bound_since(mark).collect();
        !self.is_exact(node)
            || (bound.len() == stated.len()
                && sorted(bound.into_iter().map(|slot| {
                    (variant(bindings, Molecule::slot(slot)), self.named.get(&slot).copied())
                })) == stated)
    }
}

fn sorted(values: impl IntoIterator<Item = (Term, Option<u32>)>) -> Resolvent {
    let mut values = Vec::from_iter(values);
    values.sort_unstable();
    values
}

impl Verifier<'_> {
    /// `base` is the slot of the goal's first variable.
    pub fn transitions(
        &mut self,
        answer: &Answer,
        asked: &Scope,
        base: u32,
    ) -> Checked<Transitions> {
        // A report invents names for the anonymous variables.
        let names = asked.names().iter().copied().zip(0..);
        let names: Map<_, _> =
            names.filter(|&(name, _)| !self.store.name(name).starts_with('_')).collect();
        let (mut by_node, mut next) = (Map::default(), 0);
        for transition in &answer.transitions {
            let node = answer.proof.get(transition.node).filter(|_| transition.node >= next);
            let node =
                node.ok_or_else(|| wrong("a transition is at no node, or out of its order"))?;
            let is_step = node.clause == transition.clause
                && !transition.resolvent.is_empty()
                && node.by != By::Branch;
            require(is_step, || {
                format!("the transition at {} is not that node's step", short(&node.atom))
            })?;
            let mut values = Vec::new();
            for (name, text) in &transition.resolvent {
                let (value, name) =
                    (self.term(text, &mut Scope::default())?, self.store.symbol(name, 0));
                values.push((self.store.canonical(value).0, names.get(&name).copied()));
            }
            by_node.insert(transition.node, sorted(values));
            next = transition.node + 1;
        }
        let stated_until = if answer.transitions_omitted { next } else { usize::MAX };
        let exact_until = if answer.equations.is_empty() { stated_until } else { 0 };
        Ok(Transitions {
            by_node,
            exact_until,
            named: names.into_values().map(|i| (base + i, i)).collect(),
        })
    }
}

/// Each address must lead to its node. `positions` are those of the nodes among their siblings.
pub fn check_addresses(answer: &Answer, positions: &[u32]) -> Checked {
    let taken = |node: &ProofNode| {
        node.clause.or(node.target.filter(|_| node.by == By::Branch).map(|it| it as u32))
    };
    for transition in &answer.transitions {
        let Some(address) = &transition.address else { continue };
        let path = std::iter::successors(Some(transition.node), |&node| answer.proof[node].parent);
        let own = path.flat_map(|node| [taken(&answer.proof[node]), Some(positions[node])]);
        let own: Vec<_> = own.take(address.len() + 1).collect();
        let fits = own.len() == address.len()
            && own
                .iter()
                .rev()
                .zip(address)
                .all(|(own, &stated)| own.is_none_or(|own| own == stated));
        require(fits, || {
            format!(
                "the transition at {} has another address",
                short(&answer.proof[transition.node].atom)
            )
        })?;
    }
    Ok(())
}
