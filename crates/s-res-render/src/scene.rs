//! What to draw, before any layout or format: rows of panels, each a tree or a graph.

use std::ops::Range;

use s_res_report::{Failure, Message, State};
use serde::Serialize;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::words::{harmless, shortened};

/// Past these, nobody could read a picture, and programs that show one would struggle.
pub const MAX_NODES: usize = 20_000;
const MAX_LABEL: usize = 170;
/// A label is broken into lines of about this width, unless room is short.
pub const LINE: usize = 46;
pub const NOTE_LINE: usize = 28;

#[derive(Clone, Default)]
pub struct Picture {
    pub rows: Vec<Row>,
    /// Sentences that stand below all rows.
    pub footer: Vec<String>,
}

#[derive(Clone)]
pub struct Row {
    pub title: String,
    pub panels: Vec<Panel>,
}

#[derive(Clone, Default)]
pub struct Panel {
    pub caption: String,
    /// The lines on the arrow that leads here from the panel before.
    pub arrow: Vec<String>,
    /// In a tree, parents come before their children.
    pub nodes: Vec<Node>,
    /// The back edges of a tree, or all edges of a graph.
    pub links: Vec<Link>,
    pub is_graph: bool,
    /// Its nodes stand close together.
    pub is_tight: bool,
    /// Its nodes are steps in time, so a run of them may be skipped.
    pub has_steps: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    /// An and-node, or any node where there is only one kind.
    #[default]
    Atom,
    /// An or-node.
    Clause,
    Variable,
    /// A variable with a null resolvent, an empty tree, or a cut-off mark.
    Faint,
    Failed,
    /// An alternative that a cut has taken away.
    Pruned,
}

/// Leaves that would stand side by side may form a stack.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Place {
    #[default]
    Beside,
    Top,
    /// Under the node that is listed before it.
    Under,
}

/// What a step of a derivation does to a node.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Emphasis {
    #[default]
    None,
    Changed,
    Taken,
}

/// What a drawn node stands for, by the numbers that the nodes had before any were left out.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", content = "id", rename_all = "lowercase")]
pub enum Source {
    Node(usize),
    /// All that is below a node.
    Fold(usize),
    /// Some of a node's children, or of the steps that follow it.
    Group(usize),
}

#[derive(Clone, Default)]
pub struct Node {
    pub parent: Option<usize>,
    pub role: Role,
    pub label: String,
    /// What an or-node says when it does not repeat its parent and its children.
    pub brief: Option<String>,
    pub remarks: Vec<String>,
    /// The label broken into lines, and in smaller type below them, the remarks.
    pub lines: Vec<String>,
    pub notes: Vec<String>,
    /// Its one note stands after its one line.
    pub is_inline: bool,
    pub success: bool,
    pub state: Option<State>,
    pub emphasis: Emphasis,
    pub place: Place,
    /// The program's clause that it is about.
    pub clause: Option<u32>,
    pub source: Option<Source>,
}

#[derive(Clone)]
pub struct Link {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub is_dashed: bool,
    pub is_guilty: bool,
}

impl Node {
    pub fn new(parent: Option<usize>, role: Role, label: &str) -> Self {
        let (label, lines) = (label.to_owned(), wrapped(label, LINE));
        Self { parent, role, label, lines, ..Self::default() }
    }

    pub fn noting(mut self, remark: &str) -> Self {
        if !remark.is_empty() {
            self.notes.extend(wrapped(remark, NOTE_LINE));
            self.remarks.push(remark.to_owned());
        }
        self
    }

    pub fn succeeding(self, success: bool) -> Self {
        Self { success, ..self }
    }

    pub fn citing(self, clause: Option<u32>) -> Self {
        Self { clause, ..self }
    }
}

impl Link {
    pub fn plain(from: usize, to: usize) -> Self {
        Self { from, to, label: String::new(), is_dashed: false, is_guilty: false }
    }

    /// From a node to the ancestor that it repeats.
    pub fn back(from: usize, to: usize) -> Self {
        Self { is_dashed: true, ..Self::plain(from, to) }
    }
}

/// `text` on one line of a length that can be read.
pub fn tidied(text: &str, length: usize) -> String {
    harmless(&shortened(text, length)).replace(['\n', '\t'], " ")
}

/// A label in lines; a long one is cut off.
pub fn wrapped(label: &str, width: usize) -> Vec<String> {
    broken(&tidied(label, MAX_LABEL), width, &["← ", ": ", ", ", " ", ",", "("])
}

/// Breaks after the first kind of mark that it can, and else anywhere.
pub fn broken(text: &str, width: usize, marks: &[&str]) -> Vec<String> {
    let (mut rest, mut lines) = (text, Vec::new());
    while rest.width() > width + width / 6 {
        let mut used = 0;
        let overflows = |c: char| {
            used += c.width().unwrap_or(0);
            used > width
        };
        let Some(limit) = rest.find(overflows).filter(|&limit| limit > 0) else { break };
        let after = |mark: &&str| {
            rest[..limit].rfind(mark).map(|at| at + mark.len()).filter(|&at| at > limit / 4)
        };
        let (line, more) = rest.split_at(marks.iter().find_map(after).unwrap_or(limit));
        lines.push(line.trim_end().to_owned());
        rest = more;
    }
    lines.push(rest.to_owned());
    lines
}

impl Picture {
    pub fn of_row(row: Row) -> Self {
        Self { rows: vec![row], footer: Vec::new() }
    }

    pub fn panels(&self) -> impl Iterator<Item = &Panel> {
        self.rows.iter().flat_map(|row| &row.panels)
    }

    /// Its nodes and links.
    pub fn size(&self) -> usize {
        self.panels().map(|panel| panel.nodes.len() + panel.links.len()).sum()
    }

    pub fn checked(self) -> Result<Self, Failure> {
        if self.size() > MAX_NODES { Err(too_large()) } else { Ok(self) }
    }
}

pub fn too_large() -> Failure {
    let message =
        Message::error(format!("the picture would have more than {MAX_NODES} nodes and links"));
    Failure::limit(message.hint("ask for less, or use the format text or json"))
}

impl Row {
    pub fn new(title: &str, panels: Vec<Panel>) -> Self {
        Self { title: tidied(title, MAX_LABEL), panels }
    }

    pub fn single(title: &str, panel: Panel) -> Self {
        Self::new(title, vec![panel])
    }
}

impl Panel {
    pub fn tree(nodes: Vec<Node>) -> Self {
        // A stored report may say anything; a parent that does not come first is dropped.
        let sound = |(id, node): (usize, Node)| Node {
            parent: node.parent.filter(|&parent| parent < id),
            ..node
        };
        Self { nodes: nodes.into_iter().enumerate().map(sound).collect(), ..Self::default() }
    }

    pub fn captioned(self, caption: &str) -> Self {
        Self { caption: tidied(caption, MAX_LABEL), ..self }
    }

    pub fn linked(mut self, links: impl IntoIterator<Item = Link>) -> Self {
        let count = self.nodes.len();
        self.links.extend(links.into_iter().filter(|link| link.from < count && link.to < count));
        self
    }

    /// Adds the trees of `other` beside these.
    pub fn append(&mut self, other: Self) {
        let first = self.nodes.len();
        let node = |node: Node| Node { parent: node.parent.map(|parent| first + parent), ..node };
        let link = |link: Link| Link { from: first + link.from, to: first + link.to, ..link };
        self.nodes.extend(other.nodes.into_iter().map(node));
        self.links.extend(other.links.into_iter().map(link));
    }

    /// The children of each node, and last of all the roots.
    pub fn children(&self) -> Vec<Vec<usize>> {
        let mut children = vec![Vec::new(); self.nodes.len() + 1];
        for (id, node) in self.nodes.iter().enumerate() {
            children[node.parent.unwrap_or(self.nodes.len())].push(id);
        }
        children
    }

    /// All nodes in runs: a stack, or one node by itself.
    pub fn stacks(&self) -> impl Iterator<Item = Range<usize>> {
        let runs = self.nodes.chunk_by(|_, next| next.place == Place::Under);
        runs.scan(0, |end, run| Some(std::mem::replace(end, *end + run.len())..*end))
    }

    /// Each stack as one node, for the formats that another program lays out.
    pub fn with_stacks_joined(&self) -> Self {
        let (mut numbers, mut nodes) = (Vec::new(), Vec::new());
        for stack in self.stacks() {
            let members = &self.nodes[stack];
            let lines = members.iter().flat_map(|member| member.lines.clone()).collect();
            let parent = members[0].parent.map(|parent| numbers[parent]);
            numbers.extend(std::iter::repeat_n(nodes.len(), members.len()));
            nodes.push(Node { parent, lines, ..members[0].clone() });
        }
        let link =
            |link: &Link| Link { from: numbers[link.from], to: numbers[link.to], ..link.clone() };
        Self { nodes, links: self.links.iter().map(link).collect(), ..self.clone() }
    }
}
