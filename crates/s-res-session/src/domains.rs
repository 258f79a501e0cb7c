//! Words what constraints on integers come to: in a tree, in an answer and in a failure.

use s_res_builtin::{Builtin, Meaning, pending};
use s_res_derivation::Proof;
use s_res_report::{Answer, Message, NodeKind, Severity, Tree};
use s_res_solver::Solver;
use s_res_syntax::Scope;
use s_res_term::{Bindings, Budget, Goal, Molecule, Numbering, Store, Term, Var, export, sym};

use crate::answer::source_names;
use crate::loaded::Loaded;
use crate::printer::{Detail, Printer};

const MAX_SHOWN: usize = 24;
const STEPS: u64 = 100_000;

fn is_used(loaded: &Loaded) -> bool {
    loaded.library.has_imported("clpfd")
}

/// The domains that a tree's constraints give. Below an atom with several clauses it takes none.
pub fn of_tree(store: &mut Store, loaded: &Loaded, tree: &Tree) -> Option<Message> {
    let nodes = is_used(loaded).then_some(&tree.nodes)?;
    let (mut rivals, mut counts) = (vec![0; nodes.len()], vec![true; nodes.len()]);
    nodes
        .iter()
        .filter(|it| it.kind == NodeKind::Clause)
        .filter_map(|it| it.parent)
        .for_each(|it| rivals[it] += 1);
    let (mut scope, mut goals) = (Scope::default(), Vec::new());
    for node in nodes {
        counts[node.id] = node.parent.is_none_or(|parent| counts[parent] && rivals[parent] <= 1);
        let text = Some(&node.text).filter(|_| counts[node.id] && node.kind == NodeKind::Atom);
        let atom = text.and_then(|text| loaded.dialect.read_literal(store, text, &mut scope).ok());
        goals.extend(atom.filter(|&it| {
            matches!(loaded.context().meaning_of(store, it), Meaning::Builtin(Builtin::Fd(_)))
        }));
    }
    let (all, width) = (store.chain(sym::AND, &goals)?, scope.names().len() as u32);
    let Some(domains) = solved(store, loaded, all, width)? else {
        return Some(Message::new(Severity::Note, "the constraints of this tree cannot all hold"));
    };
    let printer = Printer::naming(&loaded.dialect, Detail::Brief, store, scope.names());
    let mut texts: Vec<_> =
        domains.iter().take(MAX_SHOWN).map(|&it| printer.brief(store, it)).collect();
    texts.extend((domains.len() > MAX_SHOWN).then(|| "…".to_owned()));
    (!texts.is_empty())
        .then(|| Message::new(Severity::Note, format!("domains: {}", texts.join(", "))))
}

/// `X = Value` or `X in Domain` for each variable, or `None` inside if the goal fails.
fn solved(store: &mut Store, loaded: &Loaded, goal: Term, width: u32) -> Option<Option<Vec<Term>>> {
    let (within, mut bindings) = (store.symbol("in", 2), Bindings::new(store));
    let goal = bindings.open(goal, width);
    if !Solver::new(loaded.context(), &mut bindings, goal)
        .solve(&mut bindings, &mut Budget::of_steps(STEPS))
        .ok()?
    {
        return Some(None);
    }
    let slots: Vec<_> = (0..width).map(Molecule::slot).collect();
    let roots = [slots.clone(), pending::constraints(&mut bindings)].concat();
    let terms = export(&mut bindings, &roots, &mut Numbering::from_iter(slots)).terms;
    let (values, left) = terms.split_at(width as usize);
    let bound = (0..).map(|i| Term::var(Var(i))).zip(values).filter(|(own, value)| own != *value);
    let mut found: Vec<_> =
        bound.map(|(own, &value)| store.compound(sym::EQUAL, &[own, value])).collect();
    found.extend(left.iter().filter(|&&it| store.functor(it) == Some(within)));
    Some(Some(found))
}

pub fn proviso(loaded: &Loaded, answers: &[Answer]) -> Option<Message> {
    let text = "an answer with constraints left over holds only if they can all be met, and that is not known";
    let has_open = is_used(loaded) && answers.iter().any(Answer::is_conditional);
    has_open.then(|| {
        Message::new(Severity::Note, text)
            .hint("give the variables finite domains, and end the goal with label/1")
    })
}

/// The constraint that emptied a domain in a failed attempt, and some that had narrowed it.
pub fn conflict(store: &Store, loaded: &Loaded, goal: &Goal, attempt: &Proof) -> Option<String> {
    let (culprit, others) = attempt.constraints.split_first()?;
    let mut printer = Printer::new(&loaded.dialect, Detail::Brief);
    source_names(store, &mut printer, goal, attempt);
    let others: Vec<_> = others.iter().map(|&it| printer.brief(store, it)).collect();
    let after =
        if others.is_empty() { String::new() } else { format!(", after {}", others.join(" and ")) };
    Some(format!("{} leaves a variable no value{after}", printer.brief(store, *culprit)))
}
