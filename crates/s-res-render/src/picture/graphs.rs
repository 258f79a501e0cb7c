//! Pictures of call graphs, components and justifications.

use std::collections::HashMap;

use s_res_report::{Checked, Components, Failure, Model};

use super::cite::Cite;
use crate::scene::{LINE, Link, MAX_NODES, Node, Panel, Role, Row, too_large, wrapped};
use crate::text::{groups, verdict};

fn graph(nodes: Vec<Node>, links: impl IntoIterator<Item = Link>) -> Panel {
    Panel { nodes, is_graph: true, ..Panel::default() }.linked(links)
}

pub fn calls(checked: &Checked, cite: Cite) -> Row {
    let (mut numbers, mut nodes, mut links) = (HashMap::new(), Vec::new(), Vec::new());
    for call in &checked.calls {
        let [from, to] = [&call.from, &call.to].map(|name| {
            *numbers.entry(name).or_insert_with(|| {
                nodes.push(Node::new(None, Role::Atom, name).noting(
                    checked.recursion.get(name).filter(|why| why.len() < 40).map_or("", |why| why),
                ));
                nodes.len() - 1
            })
        });
        let clauses: Vec<_> =
            call.clauses.iter().take(3).map(|&clause| cite.clause(clause)).collect();
        let label =
            if call.guilty && !clauses.is_empty() { clauses.join(", ") } else { String::new() };
        [from, to]
            .into_iter()
            .filter(|_| call.guilty)
            .for_each(|node| nodes[node].role = Role::Failed);
        links.push(Link { label, is_guilty: call.guilty, ..Link::plain(from, to) });
    }
    nodes.extend(nodes.is_empty().then(|| Node::new(None, Role::Faint, "no calls")));
    Row::single(&format!("{}: {}", checked.file, verdict(checked)), graph(nodes, links))
}

pub fn components(found: &Components) -> Row {
    let (groups, mut nodes, mut links) = (groups(found), Vec::new(), Vec::new());
    let group_of = |position: usize| groups.partition_point(|group| group.end <= position);
    for (from, group) in groups.iter().enumerate() {
        let component = &found.components[group.start];
        let negates_itself = component.negates.contains(&group.start);
        let role = if negates_itself {
            Role::Failed
        } else if group.len() > 1 || component.parameters.is_empty() {
            Role::Atom
        } else {
            Role::Clause
        };
        let others =
            if group.len() > 1 { format!(" and {} more", group.len() - 1) } else { String::new() };
        let stratum = component
            .stratum
            .map_or_else(|| "no stratum".to_owned(), |stratum| format!("stratum {stratum}"));
        let parameters = if component.parameters.is_empty() {
            String::new()
        } else {
            format!("parameters: {}", component.parameters.join(", "))
        };
        nodes.push(
            Node::new(None, role, &(component.heads.join(", ") + &others))
                .noting(&stratum)
                .noting(&parameters),
        );
        let own = (component.recursive || negates_itself).then_some(group.start);
        let mut used: Vec<_> = component
            .uses
            .iter()
            .copied()
            .chain(own)
            .map(|used| {
                (
                    group_of(used),
                    !component.negates.contains(&used),
                    component.exhausts.contains(&used),
                )
            })
            .collect();
        used.sort_unstable();
        used.dedup_by_key(|(to, ..)| *to);
        let link = |(to, positive, exhausts): (usize, bool, bool)| Link {
            label: if positive {
                ""
            } else if exhausts {
                "all of"
            } else {
                "not"
            }
            .to_owned(),
            is_dashed: !positive,
            is_guilty: !positive && to == from,
            from,
            to,
        };
        links.extend(used.into_iter().map(link));
    }
    Row::single(if found.stratified { "stratified" } else { "not stratified" }, graph(nodes, links))
}

pub fn model(model: &Model) -> Result<Row, Failure> {
    if model.true_atoms.len() + model.undefined.len() > MAX_NODES {
        return Err(too_large());
    }
    if let Some(breach) = &model.breach {
        return Ok(Row::single(
            "not satisfied",
            Panel::tree(vec![Node::new(None, Role::Failed, &breach.atom).noting(&breach.reason)]),
        ));
    }
    let Some(steps) = model.justification.as_ref().filter(|steps| !steps.is_empty()) else {
        return Ok(atoms(model));
    };
    let node = |(position, step): (usize, &s_res_report::Justified)| {
        let by =
            step.clause.map_or_else(|| "parameter".to_owned(), |clause| format!("clause {clause}"));
        let role = if step.clause.is_some() { Role::Atom } else { Role::Clause };
        Node::new(None, role, &step.atom)
            .noting(&format!("{position}: {by}"))
            .succeeding(position + 1 == steps.len())
    };
    let links = steps.iter().enumerate().flat_map(|(position, step)| {
        step.from.iter().map(move |&earlier| Link::plain(position, earlier))
    });
    Ok(Row::single("justification", graph(steps.iter().enumerate().map(node).collect(), links)))
}

/// The atoms as lists, one box for each stage or truth value.
fn atoms(model: &Model) -> Row {
    const SHOWN: usize = 60;
    let boxed = |caption: &str, role, atoms: Vec<&str>| {
        let mut node = Node::new(None, role, "").noting(&if atoms.len() > SHOWN {
            format!("and {} more", atoms.len() - SHOWN)
        } else {
            String::new()
        });
        node.lines = atoms
            .iter()
            .take(SHOWN)
            .flat_map(|atom| wrapped(atom, LINE))
            .chain(atoms.is_empty().then(|| "none".to_owned()))
            .collect();
        Panel::tree(vec![node]).captioned(caption)
    };
    let mut rest = model.true_atoms.iter();
    let stage = |(i, &count): (usize, &usize)| {
        boxed(&format!("stage {}", i + 1), Role::Atom, rest.by_ref().take(count).collect())
    };
    let mut panels: Vec<_> = model.stages.iter().enumerate().map(stage).collect();
    panels.extend(panels.is_empty().then(|| boxed("true", Role::Atom, rest.collect())));
    panels.extend(
        (!model.undefined.is_empty())
            .then(|| boxed("undefined", Role::Variable, model.undefined.iter().collect())),
    );
    let title = match (model.satisfied, model.complete) {
        (Some(_), _) => return Row::new("satisfied", Vec::new()),
        (_, true) => "model",
        (_, false) => "part of the model",
    };
    Row::new(title, panels)
}
