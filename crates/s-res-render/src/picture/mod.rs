//! What to draw, before any layout or format: rows of panels, each a tree or a graph.

mod derive;
mod graphs;
mod trees;

use s_res_report::{Body, Failure, Message, Report};
use unicode_width::UnicodeWidthStr;

use crate::{harmless, shortened};

/// Past these, nobody could read a picture, and programs that show one would struggle.
const MAX_NODES: usize = 20_000;
const MAX_LABEL: usize = 170;
/// A label is broken into lines of about this width.
const LINE: usize = 46;
const NOTE_LINE: usize = 28;

#[derive(Default)]
pub struct Picture {
    pub rows: Vec<Row>,
}

pub struct Row {
    pub title: String,
    pub panels: Vec<Panel>,
}

#[derive(Default)]
pub struct Panel {
    pub caption: String,
    /// The lines on the arrow that leads here from the panel before.
    pub arrow: Vec<String>,
    /// In a tree, parents come before their children.
    pub nodes: Vec<Node>,
    /// The back edges of a tree, or all edges of a graph.
    pub links: Vec<Link>,
    pub is_graph: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// An and-node, or any node where there is only one kind.
    Atom,
    /// An or-node.
    Clause,
    Variable,
    /// A variable with a null resolvent, an empty tree, or a cut-off mark.
    Faint,
    Failed,
}

pub struct Node {
    pub parent: Option<usize>,
    pub role: Role,
    pub lines: Vec<String>,
    /// In smaller type, below the lines.
    pub notes: Vec<String>,
    pub success: bool,
}

pub struct Link {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub is_dashed: bool,
    pub is_guilty: bool,
}

impl Node {
    fn new(parent: Option<usize>, role: Role, label: &str) -> Self {
        Self { parent, role, lines: wrapped(label, LINE), notes: Vec::new(), success: false }
    }

    fn noting(mut self, note: &str) -> Self {
        self.notes.extend(wrapped(note, NOTE_LINE).into_iter().filter(|line| !line.is_empty()));
        self
    }

    fn succeeding(self, success: bool) -> Self {
        Self { success, ..self }
    }
}

/// Breaks at a space if it can, else after a comma, else anywhere.
fn wrapped(label: &str, width: usize) -> Vec<String> {
    let label = shortened(&harmless(label).replace(['\n', '\t'], " "), MAX_LABEL);
    let (mut rest, mut lines) = (label.as_str(), Vec::new());
    while rest.width() > width + 6 {
        let limit = rest
            .char_indices()
            .map(|(at, _)| at)
            .take_while(|&at| rest[..at].width() <= width)
            .last()
            .unwrap_or(0);
        let after = |mark: &str| {
            rest[..limit].rfind(mark).map(|at| at + mark.len()).filter(|&at| at > limit / 4)
        };
        let (line, more) = rest
            .split_at(after("← ").or(after(", ")).or(after(" ")).or(after(",")).unwrap_or(limit));
        lines.push(line.trim_end().to_owned());
        rest = more;
    }
    lines.push(rest.to_owned());
    lines
}

impl Picture {
    pub fn of(report: &Report) -> Result<Self, Failure> {
        let rows = match &report.body {
            Body::Term(term) => vec![trees::term(term)],
            Body::Unify(unifier) | Body::Match(unifier) => vec![trees::unifier(unifier)],
            Body::Generalize(generalization) => vec![trees::generalization(generalization)],
            Body::Rewrite(rewrite) => vec![trees::rewrite(rewrite)],
            Body::Expand(expand) => vec![Row::single("", trees::expand(expand))],
            Body::Derive(derive) => derive::rows(derive),
            Body::Check(check) => check.results.iter().map(graphs::calls).collect(),
            Body::Components(components) => vec![graphs::components(components)],
            Body::Model(model) => vec![graphs::model(model)?],
            Body::Transform(_) | Body::Verify(_) => {
                return Err(Message::error("this result has no picture")
                    .hint("use the format text or json")
                    .into());
            }
        };
        Self::checked(rows)
    }

    /// A picture of one rewriting tree, whose nodes keep their numbers.
    pub fn of_tree(tree: &s_res_report::Tree) -> Result<Self, Failure> {
        Self::checked(vec![Row::single("", trees::tree(tree))])
    }

    fn checked(rows: Vec<Row>) -> Result<Self, Failure> {
        let picture = Self { rows };
        if picture.size() > MAX_NODES { Err(too_large()) } else { Ok(picture) }
    }

    /// Its nodes and links.
    pub fn size(&self) -> usize {
        self.rows
            .iter()
            .flat_map(|row| &row.panels)
            .map(|panel| panel.nodes.len() + panel.links.len())
            .sum()
    }
}

fn too_large() -> Failure {
    let message =
        Message::error(format!("the picture would have more than {MAX_NODES} nodes and links"));
    Failure::limit(message.hint("ask for less, or use the format text or json"))
}

impl Row {
    fn new(title: &str, panels: Vec<Panel>) -> Self {
        Self { title: shortened(&harmless(title).replace('\n', " "), MAX_LABEL), panels }
    }

    fn single(title: &str, panel: Panel) -> Self {
        Self::new(title, vec![panel])
    }
}

impl Panel {
    fn tree(nodes: Vec<Node>) -> Self {
        // A stored report may say anything; a parent that does not come first is dropped.
        let sound = |(id, node): (usize, Node)| Node {
            parent: node.parent.filter(|&parent| parent < id),
            ..node
        };
        Self { nodes: nodes.into_iter().enumerate().map(sound).collect(), ..Self::default() }
    }

    fn captioned(self, caption: &str) -> Self {
        Self { caption: shortened(&harmless(caption), MAX_LABEL), ..self }
    }

    fn linked(mut self, links: impl IntoIterator<Item = Link>) -> Self {
        let count = self.nodes.len();
        self.links.extend(links.into_iter().filter(|link| link.from < count && link.to < count));
        self
    }
}
