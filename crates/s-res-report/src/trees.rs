//! The reports of the three tiers' trees.

use serde::{Deserialize, Serialize};

use crate::{Bindings, Message, is_false};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct TermTree {
    pub term: String,
    /// The length of its longest address.
    pub depth: u64,
    /// The number of its nodes.
    pub size: u64,
    pub variables: Vec<String>,
    pub nodes: Vec<TermNode>,
    /// Only the upper levels are listed.
    #[serde(default, skip_serializing_if = "is_false")]
    pub cut_off: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct TermNode {
    pub id: usize,
    pub parent: Option<usize>,
    /// Argument positions from the root, each from 0.
    pub address: Vec<u32>,
    /// The function symbol, constant or variable at the node.
    pub symbol: String,
    pub arity: usize,
    pub variable: bool,
    /// The subtree at the node, cut short if it is long.
    pub subtree: String,
}

/// The result of `unify` or `match`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Unifier {
    pub left: String,
    pub right: String,
    /// Fully applied; `null` if there is none.
    pub substitution: Option<Bindings>,
    /// The left term under the substitution.
    pub instance: Option<String>,
    /// Why there is none.
    pub clash: Option<String>,
    /// Names for shared subterms, where writing them out would be too long.
    #[serde(default, skip_serializing_if = "Bindings::is_empty")]
    pub equations: Bindings,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Generalization {
    pub generalization: String,
    /// The substitutions that give back the two terms.
    pub left: Bindings,
    pub right: Bindings,
}

/// A finite part of a rewriting tree. The empty tree has no nodes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Tree {
    pub nodes: Vec<TreeNode>,
    /// Whether a success subtree was found, in or beyond the part listed.
    pub success: bool,
    /// `null` where it is not known.
    pub finite: Option<bool>,
    /// The success subtree ignores a cut or an order, and Prolog does not give its answer.
    #[serde(default, skip_serializing_if = "is_false")]
    pub excluded: bool,
    /// The cycles that are listed complete a coinductive proof.
    #[serde(default, skip_serializing_if = "is_false")]
    pub coinductive: bool,
    /// Where the tree ignores a cut, or an order that a literal depends on.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Message>,
    /// The variables that stand for cyclic terms.
    #[serde(default, skip_serializing_if = "Bindings::is_empty")]
    pub equations: Bindings,
}

/// What is known of an atom, in or beyond the part of the tree that is listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum State {
    /// It has a success subtree.
    Proved,
    /// No transitions can give it one.
    Dead,
    Open,
}

/// What Prolog heeds at an atom, and a tree does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum Ignored {
    /// It commits to a clause or a solution.
    Cut,
    /// Its truth depends on what is bound when it runs.
    Order,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum NodeKind {
    /// An or-node: the goal, a clause, a branch of a control construct, or a built-in that holds.
    Clause,
    /// An and-node.
    Atom,
    /// An or-node variable.
    Variable,
    /// Its parent has children that are not listed.
    More,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct TreeNode {
    pub id: usize,
    pub parent: Option<usize>,
    pub kind: NodeKind,
    /// Body positions and clause numbers, alternating.
    pub address: Vec<u32>,
    pub text: String,
    /// The name of a variable.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The program's clause at an or-node, or the one that a variable stands for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub clause: Option<u32>,
    /// What taking a variable would apply; missing if its resolvent is null.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub resolvent: Option<Bindings>,
    /// It is part of the success subtree.
    #[serde(default)]
    pub success: bool,
    /// Given for an atom.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub state: Option<State>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ignores: Option<Ignored>,
    /// The ancestor at which this node closes a cycle, or a variable would close one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cycle: Option<usize>,
}

/// A step from one rewriting tree to the next.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Taken {
    /// The variable's name; `null` for a substitution that was given.
    pub via: Option<String>,
    pub address: Option<Vec<u32>>,
    pub clause: Option<u32>,
    /// `null` for a null resolvent.
    pub resolvent: Option<Bindings>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Rewrite {
    /// The goal, under the substitutions so far.
    pub goal: String,
    pub transitions: Vec<Taken>,
    #[serde(flatten)]
    pub tree: Tree,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Expand {
    pub nodes: Vec<ExpandNode>,
    /// Where the trees ignore a cut, or an order that a literal depends on.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Message>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct ExpandNode {
    pub id: usize,
    pub parent: Option<usize>,
    /// The variable of the parent's tree that was taken.
    pub via: Option<String>,
    pub address: Option<Vec<u32>>,
    pub resolvent: Option<Bindings>,
    /// `null` for the empty tree.
    pub goal: Option<String>,
    pub empty: bool,
    pub success: bool,
    /// It has children that are not listed.
    pub more: bool,
    /// The success subtree ignores a cut or an order, and Prolog does not give its answer.
    #[serde(default, skip_serializing_if = "is_false")]
    pub excluded: bool,
    /// The variables that stand for cyclic terms.
    #[serde(default, skip_serializing_if = "Bindings::is_empty")]
    pub equations: Bindings,
}
