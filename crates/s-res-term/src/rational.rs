//! Rational trees as minimal systems of equations. Equal trees give equal equations, however
//! often their cycles were unrolled.

use std::hash::Hash;

use crate::{Map, Numbering, OrderedSet, Store, Symbol, Term, Var};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Child {
    Finite(Term),
    /// A position among the vertices.
    Infinite(usize),
}

impl Child {
    pub fn finite(self) -> Option<Term> {
        if let Self::Finite(term) = self { Some(term) } else { None }
    }

    fn in_blocks(self, block: &[usize]) -> Self {
        if let Self::Infinite(vertex) = self { Self::Infinite(block[vertex]) } else { self }
    }
}

/// The root of an infinite subtree.
pub(crate) struct Vertex<R> {
    pub origin: R,
    pub symbol: Symbol,
    pub children: Vec<Child>,
}

/// The terms for `roots`, and an equation for each subtree at which a cycle is entered.
pub(crate) fn equations<R: Copy + Eq + Hash>(
    store: &mut Store,
    vertices: &[Vertex<R>],
    roots: &[Child],
    numbering: &mut Numbering<R>,
) -> (Vec<Term>, Vec<(Var, Term)>) {
    if vertices.is_empty() {
        return (roots.iter().filter_map(|root| root.finite()).collect(), Vec::new());
    }
    let block = bisimilar(vertices);
    let (mut terms, mut equations) = (Map::<usize, Option<Term>>::default(), Vec::new());
    let term_of = |terms: &Map<usize, Option<Term>>, child: &Child| match *child {
        Child::Finite(term) => Some(term),
        Child::Infinite(vertex) => terms[&block[vertex]],
    };
    let mut stack: Vec<_> = roots.iter().rev().map(|&root| (root, false)).collect();
    while let Some((child, leaving)) = stack.pop() {
        let Child::Infinite(index) = child else { continue };
        let vertex = &vertices[index];
        match terms.get(&block[index]).copied() {
            Some(name) if leaving => {
                let args: Vec<_> =
                    vertex.children.iter().filter_map(|c| term_of(&terms, c)).collect();
                let term = store.compound(vertex.symbol, &args);
                match name.and_then(Term::as_var) {
                    Some(var) => equations.push((var, term)),
                    None => _ = terms.insert(block[index], Some(term)),
                }
            }
            Some(Some(_)) => {}
            Some(None) => {
                let var = Var(numbering.insert_full(vertex.origin).0 as u32);
                terms.insert(block[index], Some(Term::var(var)));
            }
            None => {
                terms.insert(block[index], None);
                stack.push((child, true));
                stack.extend(vertex.children.iter().rev().map(|&child| (child, false)));
            }
        }
    }
    (roots.iter().filter_map(|root| term_of(&terms, root)).collect(), equations)
}

/// The block of each vertex in the coarsest partition whose blocks are equal trees. When a block
/// splits, its largest part keeps the number, so a vertex moves a logarithmic number of times.
fn bisimilar<R>(vertices: &[Vertex<R>]) -> Vec<usize> {
    let mut parents = vec![Vec::new(); vertices.len()];
    for (parent, vertex) in vertices.iter().enumerate() {
        for child in &vertex.children {
            if let Child::Infinite(child) = *child {
                parents[child].push(parent);
            }
        }
    }
    let mut block = vec![0; vertices.len()];
    let mut members: Vec<OrderedSet<usize>> = vec![(0..vertices.len()).collect()];
    let mut dirty = members[0].clone();
    while !dirty.is_empty() {
        let mut groups = Map::<usize, Map<_, OrderedSet<usize>>>::default();
        for v in dirty.drain(..) {
            let children: Vec<_> =
                vertices[v].children.iter().map(|c| c.in_blocks(&block)).collect();
            groups
                .entry(block[v])
                .or_default()
                .entry((vertices[v].symbol, children))
                .or_default()
                .insert(v);
            members[block[v]].swap_remove(&v);
        }
        for (old, parts) in groups {
            let mut parts: Vec<_> = parts.into_values().collect();
            parts.push(std::mem::take(&mut members[old]));
            parts.sort_by_key(OrderedSet::len);
            members[old] = parts.pop().unwrap_or_default();
            for part in parts.into_iter().filter(|part| !part.is_empty()) {
                for &v in &part {
                    block[v] = members.len();
                    dirty.extend(&parents[v]);
                }
                members.push(part);
            }
        }
    }
    block
}
