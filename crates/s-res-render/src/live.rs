//! Pictures for a page that folds and unfolds them: each is drawn anew for the room that it has.

use s_res_report::{Answer, Checked, ExpandNode, Failure, Justified, State, Trace, Tree, WhyNot};
use serde::{Deserialize, Serialize};

use crate::fit::{Licence, Room, Wishes, fitted};
use crate::picture::{Cite, graphs, proof, refutation, trace, trees};
use crate::scene::{Emphasis, MAX_NODES, Node, Panel, Role, Source, too_large};
use crate::svg::{RIM, panel_alone};

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Subject {
    Tree(Tree),
    Proof(Box<Answer>),
    WhyNot(Box<WhyNot>),
    ClosedSet(s_res_report::Refutation),
    Grounds(Vec<s_res_report::Ground>),
    Trace(Trace),
    History(Vec<ExpandNode>),
    Justification(Vec<Justified>),
    Calls(Box<Checked>),
}

/// Nodes go by their numbers in the subject.
#[derive(Deserialize)]
pub struct Order {
    subject: Subject,
    /// The line of each clause.
    #[serde(default)]
    lines: Vec<usize>,
    width: f64,
    height: f64,
    /// The depth was chosen, so no subtree is folded unasked.
    #[serde(default)]
    keeps_depth: bool,
    #[serde(default)]
    changed: Vec<usize>,
    taken: Option<usize>,
    #[serde(flatten)]
    wishes: Wishes,
}

#[derive(Serialize)]
pub struct Drawing {
    svg: String,
    /// What each node of the picture stands for.
    sources: Vec<Source>,
    /// Every node, with its whole label.
    outline: Vec<Entry>,
}

#[derive(Serialize)]
struct Entry {
    parent: Option<usize>,
    role: Role,
    label: String,
    remarks: Vec<String>,
    state: Option<State>,
    success: bool,
    clause: Option<u32>,
}

impl Subject {
    fn panel(&self, cite: Cite) -> Panel {
        match self {
            Self::Tree(tree) => trees::tree(tree, cite),
            Self::Proof(answer) => {
                let mut panel = proof::of_answer(answer, cite);
                // A lemma's proof is another root.
                for lemma in &answer.lemmas {
                    panel.append(proof::proof(&lemma.proof, true, cite));
                }
                panel
            }
            Self::WhyNot(why_not) => proof::attempt(why_not, cite),
            Self::ClosedSet(found) => refutation::closed_set(found, cite),
            Self::Grounds(grounds) => refutation::grounds(grounds),
            Self::Trace(found) => trace::tree(found, cite),
            Self::History(nodes) => trees::expand(nodes),
            Self::Justification(steps) => proof::justification(steps, cite),
            Self::Calls(checked) => graphs::calls(checked, cite).panels.remove(0),
        }
    }
}

pub fn draw(order: &Order) -> Result<Drawing, Failure> {
    let mut whole = order.subject.panel(Cite(&order.lines));
    if whole.nodes.len() + whole.links.len() > MAX_NODES {
        return Err(too_large());
    }
    let changed = order.changed.iter().map(|&id| (id, Emphasis::Changed));
    for (id, emphasis) in changed.chain(order.taken.map(|id| (id, Emphasis::Taken))) {
        whole.nodes.get_mut(id).into_iter().for_each(|node| node.emphasis = emphasis);
    }
    let room = Room { width: order.width - 2.0 * RIM, height: order.height - 2.0 * RIM };
    let licence = if order.keeps_depth { Licence::Variables } else { Licence::Subtrees };
    let drawn = fitted(&whole, room, licence, &order.wishes);
    let source = |(id, node): (usize, &Node)| node.source.unwrap_or(Source::Node(id));
    let entry = |Node { parent, role, label, remarks, state, success, clause, .. }| Entry {
        parent,
        role,
        label,
        remarks,
        state,
        success,
        clause,
    };
    Ok(Drawing {
        svg: panel_alone(&drawn),
        sources: drawn.nodes.iter().enumerate().map(source).collect(),
        outline: whole.nodes.into_iter().map(entry).collect(),
    })
}
