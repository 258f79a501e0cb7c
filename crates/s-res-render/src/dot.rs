//! Graphviz's DOT language, and layout by its `dot` program.

use graphviz_rust::cmd::{CommandArg, Format};
use graphviz_rust::dot_structures::{
    Attribute, Edge, EdgeTy, Graph, GraphAttributes, Id, Node, NodeId, Stmt, Subgraph, Vertex,
};
use graphviz_rust::printer::PrinterContext;
use s_res_report::{Message, Severity};

use crate::scene::{self, Emphasis, Panel, Picture, Role, broken};
use crate::words::sign;

/// `dot` cannot be interrupted, and slows down steeply on larger graphs.
const MAX_LAID_OUT: usize = 2_000;

/// The syntax tree does not escape, so a label is quoted here. Graphviz reads entities in labels, too.
fn label<'a>(lines: impl IntoIterator<Item = &'a String>) -> Attribute {
    let lines: Vec<_> = lines
        .into_iter()
        .map(|line| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
        .collect();
    Attribute(Id::Plain("label".into()), Id::Escaped(format!("\"{}\"", lines.join("\\n"))))
}

fn attributes(pairs: &[(&str, &str)]) -> Vec<Attribute> {
    pairs
        .iter()
        .map(|(name, value)| {
            Attribute(Id::Plain((*name).into()), Id::Escaped(format!("\"{value}\"")))
        })
        .collect()
}

fn node_id(panel: &str, node: usize) -> NodeId {
    NodeId(Id::Plain(format!("{panel}_{node}")), None)
}

fn edge(from: NodeId, to: NodeId, attributes: Vec<Attribute>) -> Stmt {
    Stmt::Edge(Edge { ty: EdgeTy::Pair(Vertex::N(from), Vertex::N(to)), attributes })
}

fn cluster(name: &str, caption: &[&String], mut stmts: Vec<Stmt>) -> Stmt {
    let lines = caption.iter().copied().filter(|line| !line.is_empty());
    stmts.insert(0, Stmt::Attribute(label(lines)));
    Stmt::Subgraph(Subgraph { id: Id::Plain(format!("cluster_{name}")), stmts })
}

fn node(name: &str, id: usize, node: &scene::Node) -> Stmt {
    let mut look = attributes(match node.role {
        Role::Atom => &[("style", "rounded")],
        Role::Clause => &[("style", "filled"), ("fillcolor", "#e5e7eb")],
        Role::Variable => {
            &[("style", "rounded,dashed"), ("color", "#1d4ed8"), ("fontcolor", "#1e40af")]
        }
        Role::Faint => &[("shape", "plaintext"), ("fontcolor", "#6b7280")],
        Role::Failed => &[("color", "#b91c1c"), ("penwidth", "2.6")],
        Role::Pruned => &[("style", "rounded,dotted"), ("fontcolor", "#6b7280")],
    });
    look.extend(attributes(if node.success { SUCCESS } else { &[] }));
    look.extend(attributes(match node.emphasis {
        Emphasis::None => &[],
        Emphasis::Changed => &[("fontname", "monospace bold")],
        Emphasis::Taken => &[("style", "rounded"), ("color", "#b45309"), ("penwidth", "3.4")],
    }));
    let mut lines = [&node.lines[..], &node.notes].concat();
    if let Some((first, state)) = lines.first_mut().zip(node.state) {
        *first = format!("{} {first}", sign(state));
    }
    look.push(label(&lines));
    Stmt::Node(Node::new(node_id(name, id), look))
}

const SUCCESS: &[(&str, &str)] = &[("color", "#15803d"), ("penwidth", "2.6")];

fn statements(name: &str, panel: &Panel) -> Vec<Stmt> {
    let panel = &panel.with_stacks_joined();
    let mut stmts: Vec<_> =
        panel.nodes.iter().enumerate().map(|(id, drawn)| node(name, id, drawn)).collect();
    for (id, child) in panel.nodes.iter().enumerate() {
        let Some(parent) = child.parent else { continue };
        let look = [
            &[("arrowhead", "none")][..],
            if child.success && panel.nodes[parent].success { SUCCESS } else { &[] },
        ]
        .concat();
        stmts.push(edge(node_id(name, parent), node_id(name, id), attributes(&look)));
    }
    for link in &panel.links {
        let looks = [
            (link.is_dashed, ("style", "dashed")),
            (link.is_guilty, ("color", "#b91c1c")),
            (link.is_guilty, ("penwidth", "2.6")),
            (!panel.is_graph, ("constraint", "false")),
        ];
        let look: Vec<_> =
            looks.into_iter().filter(|(applies, _)| *applies).map(|(_, look)| look).collect();
        stmts.push(edge(
            node_id(name, link.from),
            node_id(name, link.to),
            [attributes(&look), vec![label([&link.label])]].concat(),
        ));
    }
    stmts
}

pub fn dot(picture: &Picture) -> String {
    let font = ("fontname", "monospace");
    let mut stmts = vec![
        Stmt::GAttribute(GraphAttributes::Graph(attributes(&[
            font,
            ("newrank", "true"),
            ("pencolor", "#d1d5db"),
            ("labeljust", "l"),
            ("ranksep", "0.3"),
        ]))),
        Stmt::GAttribute(GraphAttributes::Node(attributes(&[
            font,
            ("shape", "box"),
            ("height", "0.35"),
        ]))),
        Stmt::GAttribute(GraphAttributes::Edge(attributes(&[font, ("color", "#6b7280")]))),
    ];
    for (r, row) in picture.rows.iter().enumerate() {
        let name = |p: usize| format!("r{r}p{p}");
        // Graphviz lays nested clusters out from right to left, so a row has none of its own.
        for (p, panel) in row.panels.iter().enumerate() {
            let caption = &[&row.title, &panel.caption][p.min(1)..];
            match caption.iter().all(|line| line.is_empty()) {
                true => stmts.extend(statements(&name(p), panel)),
                false => stmts.push(cluster(&name(p), caption, statements(&name(p), panel))),
            }
            if p > 0 && !panel.arrow.is_empty() {
                let look = [
                    attributes(&[("constraint", "false"), ("penwidth", "1.6"), ("color", "black")]),
                    vec![label(&panel.arrow)],
                ]
                .concat();
                stmts.push(edge(node_id(&name(p - 1), 0), node_id(&name(p), 0), look));
            }
        }
    }
    // After the clusters, which would inherit it.
    let footer: Vec<_> = picture.footer.iter().flat_map(|text| broken(text, 90, &[" "])).collect();
    stmts.push(Stmt::Attribute(label(&footer)));
    graphviz_rust::print(
        Graph::DiGraph { id: Id::Plain("s_res".into()), strict: false, stmts },
        &mut PrinterContext::default(),
    ) + "\n"
}

pub fn laid_out(picture: &Picture) -> Result<String, Message> {
    let fallback = |reason: &str| {
        Message::new(Severity::Warning, format!("{reason}, so the built-in layout is used"))
    };
    if picture.size() > MAX_LAID_OUT {
        return Err(fallback("the picture is too large for Graphviz"));
    }
    match graphviz_rust::exec_dot(dot(picture), vec![CommandArg::Format(Format::Svg)]) {
        Ok(bytes) => Ok(String::from_utf8_lossy(&bytes).into_owned()),
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => {
            Err(fallback("Graphviz's `dot` is not installed"))
        }
        Err(_) => Err(fallback("Graphviz's `dot` failed")),
    }
}
