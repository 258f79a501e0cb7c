//! Words the evidence that a goal has no answer, or no other.

use s_res_horn::{Barren, Reason, Root, Theory, skeleton};
use s_res_report::{ClosedCase, ClosedGoal, ClosedStep, FiniteModel, Refutation, Table};
use s_res_search::{Refuted, Search, Unrefuted};
use s_res_term::{Budget, Goal, Store, Term, Var, matcher};

use crate::loaded::Loaded;
use crate::printer::{Detail, Printer};
use crate::sizes;

/// A longer table is not put into words.
const MAX_ROWS: usize = 16;

/// For a search that has run out of answers. Unless the refuter ended it, evidence is looked for
/// only if it `is_wanted`.
pub(crate) fn of(
    store: &mut Store,
    (loaded, goal): (&Loaded, &Goal),
    search: &mut Search,
    is_wanted: bool,
    budget: &Budget,
) -> Option<Refutation> {
    let (found, ended_search) = match search.take_refutation() {
        Some(refuted) => (Ok(refuted), true),
        None => (is_wanted.then(|| search.closed_set(store, budget))?, false),
    };
    let omitted =
        |reason: &str| Refutation { omitted: Some(reason.into()), ..Refutation::default() };
    Some(match found {
        Ok(refuted) => Refutation { ended_search, ..word(store, loaded, goal, &refuted) },
        Err(Unrefuted::Unfit) => {
            omitted("no closed set speaks of this goal, so it must be run again")
        }
        Err(Unrefuted::TooLarge) => {
            omitted("a closed set would be too large, so the goal must be run again")
        }
    })
}

fn word(store: &mut Store, loaded: &Loaded, goal: &Goal, refuted: &Refuted) -> Refutation {
    let (Refuted { theory, refutation }, dialect) = (refuted, loaded.context().dialect);
    let lettered = Printer::lettered(dialect, Detail::Whole);
    let own = refutation.goals.first().and_then(|first| with_own_names(store, loaded, goal, first));
    let printer = |i: usize| own.as_ref().filter(|_| i == 0).unwrap_or(&lettered);
    let goals = refutation.goals.iter().enumerate();
    Refutation {
        roots: refutation.roots.clone(),
        goals: goals.map(|(i, goal)| closed_goal(store, theory, printer(i), goal)).collect(),
        models: refutation.models.iter().map(|it| model(store, &lettered, it)).collect(),
        sizes: refutation.sizes.iter().map(|it| sizes::word(store, loaded, theory, it)).collect(),
        ..Refutation::default()
    }
}

/// If the set starts with the goal that was asked, its variables keep their names.
fn with_own_names<'a>(
    store: &mut Store,
    loaded: &'a Loaded,
    goal: &Goal,
    first: &Barren,
) -> Option<Printer<'a>> {
    let asked = Printer::naming(loaded.context().dialect, Detail::Whole, store, &goal.names);
    let (general, whole) = (
        store.list(first.literals.get(..goal.body.len())?, Term::NIL),
        store.list(&goal.body, Term::NIL),
    );
    let renaming = matcher(store, general, whole).ok()?;
    let name = |var| Some((var, asked.name(renaming.get(var).as_var()?).into_owned()));
    let mut printer = Printer::new(asked.dialect, Detail::Whole);
    printer.names =
        store.variables(&first.literals).into_iter().map(name).collect::<Option<_>>()?;
    let is_variant = store.canonical(general).0 == store.canonical(whole).0;
    (is_variant && store.variables(&[general]).len() == printer.names.len()).then_some(printer)
}

fn closed_goal(store: &mut Store, theory: &Theory, printer: &Printer, goal: &Barren) -> ClosedGoal {
    let cases = match goal.reason {
        Reason::Unfold(selected) => theory.unfold(store, &goal.literals, selected),
        _ => None,
    };
    let clause = |i: usize| theory.rules[cases.as_ref()?.get(i)?.rule? as usize].clause;
    let text = |term| printer.operand(store, term);
    ClosedGoal {
        literals: goal.literals.iter().map(|&literal| text(literal)).collect(),
        step: match goal.reason {
            Reason::Unfold(selected) => ClosedStep::Unfold(selected),
            Reason::Compare(a, b) => ClosedStep::Compare(text(a), text(b)),
            Reason::Model(model) => ClosedStep::Model(model),
            Reason::Sizes(sizes) => ClosedStep::Sizes(sizes),
        },
        cases: goal
            .next
            .iter()
            .enumerate()
            .map(|(i, &goal)| ClosedCase { goal, clause: clause(i) })
            .collect(),
    }
}

fn pattern(store: &mut Store, root: Root) -> Term {
    match root {
        Root::Constant(term) => term,
        Root::Function(symbol) => skeleton(store, symbol),
    }
}

fn model(store: &mut Store, printer: &Printer, model: &s_res_horn::FiniteModel) -> FiniteModel {
    let size = model.size;
    let mut text = vec![match size {
        1 => "Take all terms to be alike.".to_owned(),
        _ => format!("Sort all terms into {size} classes, #0 to #{}:", size - 1),
    }];
    let (mut functions, mut relations, mut constants) = (Vec::new(), Vec::new(), Vec::new());
    for (root, values) in &model.functions {
        let symbol = pattern(store, *root);
        let row = |(i, value)| format!("{} is #{value}", row(store, printer, symbol, size, i));
        let rows = listed(values.iter().enumerate().map(row));
        match values.len() {
            _ if size == 1 => {}
            1 => constants.push(rows),
            _ => text.push(format!("  {rows}")),
        }
        functions.push(Table { symbol: printer.operand(store, symbol), values: values.clone() });
    }
    text.splice(
        1..1,
        (!constants.is_empty()).then(|| format!("  {}", listed(constants.into_iter()))),
    );
    text.push("By the clauses, no atom can hold but these:".to_owned());
    for (root, holds) in &model.relations {
        let symbol = pattern(store, *root);
        let rows =
            (0..holds.len()).filter(|&i| holds[i]).map(|i| row(store, printer, symbol, size, i));
        text.push(match holds.iter().filter(|&&it| it).count() {
            0 => format!("  no {}", printer.brief(store, symbol)),
            all if all == holds.len() && all > 1 => {
                format!("  any {}", printer.brief(store, symbol))
            }
            _ => format!("  {}", listed(rows)),
        });
        let values = holds.iter().map(|&it| usize::from(it)).collect();
        relations.push(Table { symbol: printer.operand(store, symbol), values });
    }
    FiniteModel { size, functions, relations, text }
}

/// The symbol applied to the classes of one row of its table.
fn row(store: &Store, printer: &Printer, symbol: Term, size: usize, row: usize) -> String {
    let (arity, mut classes) =
        (store.args(symbol).len() as u32, Printer::new(printer.dialect, Detail::Brief));
    classes.names = (0..arity)
        .map(|i| (Var(i), format!("#{}", row / size.pow(arity - 1 - i) % size)))
        .collect();
    classes.operand(store, symbol)
}

fn listed(mut rows: impl Iterator<Item = String>) -> String {
    let shown: Vec<_> = rows.by_ref().take(MAX_ROWS).collect();
    shown.join(", ") + if rows.next().is_some() { ", …" } else { "" }
}
