//! Goes through a negation: the proof of the negated goal where it fails, and why that goal fails
//! where it holds.

use s_res_builtin::{Control, Meaning};
use s_res_report::{Answer, By, Negation, ProofNode};
use s_res_search::{End, Event, Options, Search};
use s_res_syntax::Scope;
use s_res_term::{Budget, Goal, OrderedSet, Store, Term, sym};

use crate::answer::{nodes, source_names};
use crate::diagnosis::Case;
use crate::loaded::Loaded;
use crate::printer::{Detail, Printer};

const STEPS: u64 = 200_000;
const MAX_NODES: usize = 40;
/// So many negations of a report are explained.
const MAX_NEGATIONS: usize = 8;
const MAX_LEAVES: usize = 10_000;

/// A stored conjunction as a goal, whose variables have no names.
pub(crate) fn goal_of(store: &mut Store, term: Term) -> Goal {
    let (term, variables) = store.canonical(term);
    let names = vec![store.symbol("_", 0); variables.len()];
    Goal { body: store.operands(term, sym::AND).into(), names: names.into() }
}

/// The goal that a literal negates, unless that only tests.
pub(crate) fn negated_by(store: &Store, loaded: &Loaded, literal: Term) -> Option<Term> {
    let meaning = |term| loaded.context().meaning_of(store, term);
    let is_negation = meaning(literal) == Meaning::Control(Control::Not)
        || store.functor(literal) == Some(sym::UNLESS);
    let inner = *store.args(literal).first().filter(|_| is_negation)?;
    matches!(meaning(inner), Meaning::Defined | Meaning::Control(_)).then_some(inner)
}

fn first_event<'p>(
    store: &mut Store,
    loaded: &'p Loaded,
    goal: &'p Goal,
) -> Option<(Search<'p>, Event)> {
    let options = Options { proofs: true, ..Options::default() };
    let (mut search, mut budget) =
        (Search::new(store, loaded.context(), goal, options).ok()?, Budget::of_steps(STEPS));
    loop {
        if let event @ (Event::Answer(_) | Event::Ended(_)) = search.next(store, &mut budget) {
            return Some((search, event));
        }
    }
}

/// The start of the first proof of a goal, if a short search finds one.
pub(crate) fn proof(
    store: &mut Store,
    loaded: &Loaded,
    term: Term,
    detail: Detail,
) -> Option<Vec<ProofNode>> {
    let goal = goal_of(store, term);
    let (mut search, Event::Answer(answer)) = first_event(store, loaded, &goal)? else {
        return None;
    };
    let proof = search.proof(store, &answer, MAX_NODES, &mut Budget::of_steps(STEPS))?;
    let mut printer = Printer::new(loaded.context().dialect, detail);
    source_names(store, &mut printer, &goal, &proof);
    Some(nodes(
        store,
        loaded,
        &proof.nodes,
        proof.nodes.iter().map(|node| printer.brief(store, node.atom)),
    ))
}

/// The goals that the leaves of some proofs negate.
fn in_proofs(store: &mut Store, loaded: &Loaded, answers: &[Answer]) -> OrderedSet<Term> {
    let leaves = answers.iter().flat_map(|it| &it.proof).filter(|node| node.by == By::Builtin);
    let goal = |node: &ProofNode| {
        let literal =
            loaded.context().dialect.read_literal(store, &node.atom, &mut Scope::default());
        negated_by(store, loaded, literal.ok()?)
    };
    leaves.take(MAX_LEAVES).filter_map(goal).collect()
}

/// Why the negations in the proofs of some answers hold.
pub(crate) fn reasons(
    store: &mut Store,
    loaded: &Loaded,
    answers: &[Answer],
    detail: Detail,
    budget: &Budget,
) -> Vec<Negation> {
    let goals = in_proofs(store, loaded, answers);
    let reason = |&term: &Term| {
        let goal = goal_of(store, term);
        let (mut search, Event::Ended(End::Exhausted)) = first_event(store, loaded, &goal)? else {
            return None;
        };
        let attempt = search.why_not(store, budget);
        let why_not = Case { store, loaded, goal: &goal, detail, budget: budget.afterwards() }
            .why_not(attempt, true)?;
        let whole = goal.conjunction(store);
        Some(Negation {
            goal: Printer::lettered(loaded.context().dialect, detail).brief(store, whole),
            why_not,
        })
    };
    goals.iter().take(MAX_NEGATIONS).filter_map(reason).collect()
}
