//! The derivation tree `der(P, C)` of Definition 5.1, to a depth.

use s_res_rewriting::{Address, Calculus, Kind, TooLarge, TreeId, View};

/// A node of the derivation tree.
pub struct Derived {
    pub parent: Option<usize>,
    /// The variable of the parent's tree that was taken.
    pub via: Option<Address>,
    /// `None` is the empty tree.
    pub tree: Option<TreeId>,
    pub success: bool,
    /// It has children that are not listed: below the depth, or from deep in a large rewriting tree.
    pub more: bool,
}

/// The nodes in pre-order, children in the order of their variables. With `full`, the empty trees too.
pub fn expand(
    calculus: &mut Calculus,
    depth: usize,
    full: bool,
    max_nodes: usize,
) -> Result<Vec<Derived>, TooLarge> {
    let root =
        Derived { parent: None, via: None, tree: Some(TreeId::FIRST), success: false, more: false };
    let (mut nodes, mut stack) = (Vec::new(), vec![(root, 0)]);
    while let Some((mut node, level)) = stack.pop() {
        if let Some(tree) = node.tree {
            let analysis = calculus.analyse(tree, 0.5).map_err(TooLarge::Limit)?;
            let mut view = View { full, max_nodes, ..View::default() };
            view.depth = match analysis.finite {
                Some(true) => usize::MAX,
                _ => calculus.default_depth(tree, &view, &analysis).map_err(TooLarge::Limit)?,
            };
            let shown = calculus.unfold(tree, &view, &analysis)?;
            let variable = |node: &s_res_rewriting::Node| match node.kind {
                Kind::Variable { next, .. } => Some((node.address, next)),
                _ => None,
            };
            let mut variables: Vec<_> = shown.iter().filter_map(variable).collect();
            node.success = analysis.success;
            node.more = shown.iter().any(|node| matches!(node.kind, Kind::More))
                || (level == depth && !variables.is_empty());
            // Pre-order becomes breadth-first order.
            variables.sort_by_key(|&(address, _)| calculus.depth_of(address));
            let child = |(via, tree)| {
                (
                    Derived {
                        parent: Some(nodes.len()),
                        via: Some(via),
                        tree,
                        success: false,
                        more: false,
                    },
                    level + 1,
                )
            };
            stack.extend(variables.into_iter().rev().filter(|_| level < depth).map(child));
        }
        nodes.push(node);
        if nodes.len() + stack.len() > max_nodes {
            return Err(TooLarge::Nodes);
        }
    }
    Ok(nodes)
}
