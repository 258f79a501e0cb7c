//! Pictures of termination verdicts: the graph of calls with what shrinks, or the loop and its slice.

use s_res_report::{
    LoopWitness, Outcome, Terminates, Termination, TerminationCertificate,
    TerminationEvidence as Evidence,
};

use crate::scene::{Link, Node, Panel, Picture, Role, Row, wrapped};
use crate::text::terminates::{binding, goals, grouped, parts, place, sliced, subject, verdict};

const SLICE_WIDTH: usize = 64;

pub fn picture(report: &Terminates) -> Picture {
    let rows = |results: &[Termination]| match results[0].predicate {
        Some(_) => vec![conditions(results)],
        None => results.iter().map(row).collect(),
    };
    let assumption = report.results.iter().flat_map(|it| &it.assumptions).next();
    Picture {
        rows: report.results.chunk_by(|a, b| a.file == b.file).flat_map(rows).collect(),
        footer: assumption.map(|it| format!("* if {it}")).into_iter().collect(),
    }
}

fn row(result: &Termination) -> Row {
    let panels = match &result.evidence {
        Some(Evidence::Certificate(found)) => vec![calls(found)],
        Some(Evidence::Witness(found)) => [chain(found)].into_iter().chain(slice(found)).collect(),
        Some(Evidence::Undecided { cause }) => {
            vec![Panel::tree(vec![Node::new(None, Role::Faint, cause)])]
        }
        None => Vec::new(),
    };
    let mark = if result.assumptions.is_empty() { "" } else { "*" };
    Row::new(&format!("{} {}{mark}", subject(result), verdict(result)), panels)
}

fn calls(found: &TerminationCertificate) -> Panel {
    let (mut nodes, mut links) = (Vec::new(), Vec::new());
    for (from, call) in found.calls.iter().enumerate() {
        let notes = call.reason.iter().chain(&call.invariants).cloned();
        let notes = notes.chain(call.answers.iter().map(|it| format!("answers: {it}")));
        let node = Node::new(None, Role::Atom, &call.goal).noting(&binding(call));
        nodes.push(notes.fold(node, |node, note| node.noting(&note)));
        links.extend(call.calls.iter().map(|&to| Link::plain(from, to)));
    }
    Panel { nodes, is_graph: true, ..Panel::default() }.linked(links)
}

fn chain(found: &LoopWitness) -> Panel {
    let query = (!found.lead.is_empty()).then_some(&found.query);
    let calls = query.into_iter().chain(&found.calls).enumerate();
    let mut nodes: Vec<_> =
        calls.map(|(i, call)| Node::new(i.checked_sub(1), Role::Atom, call)).collect();
    let mut last = Node::new(nodes.len().checked_sub(1), Role::Failed, "… for ever");
    if let [case] = &found.cases[..] {
        last = last.noting(&format!("each of these leads to another: {}", goals(case, found)));
    }
    nodes.push(last);
    Panel::tree(nodes).captioned("the loop")
}

fn slice(found: &LoopWitness) -> Option<Panel> {
    let mut node = Node::new(None, Role::Clause, "");
    let kept = sliced(&found.slice).0.into_iter().filter(|clause| clause.kept.is_some());
    node.lines = kept
        .flat_map(|it| wrapped(&format!("{}: {}", place(it), parts(it).0), SLICE_WIDTH))
        .collect();
    (!node.lines.is_empty())
        .then(|| Panel::tree(vec![node]).captioned("all that it needs of the program"))
}

fn conditions(results: &[Termination]) -> Row {
    let mut nodes = Vec::new();
    for (predicate, groups) in grouped(results) {
        let root = nodes.len();
        nodes.push(Node::new(None, Role::Clause, predicate));
        for (outcome, label, modes) in groups {
            let role = match outcome {
                Outcome::Yes => Role::Atom,
                Outcome::No => Role::Failed,
                _ => Role::Faint,
            };
            nodes.push(Node::new(Some(root), role, &format!("{label} {modes}")));
        }
    }
    Row::single(&results[0].file, Panel::tree(nodes))
}
