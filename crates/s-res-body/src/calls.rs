//! The goals that stand inside control constructs and library literals.

use s_res_builtin::{Context, Meaning, Namespace};
use s_res_term::{Clash, Set, Store, Symbol, Term, Var, match_into, matcher};

use crate::form::Form;
use crate::stored::lower_stored;
use crate::template::templates;

/// The goals that a literal runs, as far as it shows them, and whether an instance of it could show
/// others. New variables are numbered from `*fresh`, which moves on.
pub fn inner_goals(
    store: &mut Store,
    context: Context,
    literal: Term,
    fresh: &mut u32,
) -> (Vec<Term>, bool) {
    let goals = match lower_stored(store, context, (literal, Namespace::Program), fresh) {
        Form::And(first, second) | Form::Or(first, second) => vec![first, second],
        Form::If { condition, then, otherwise, .. } => {
            [Some(condition), then, otherwise.goal()].into_iter().flatten().collect()
        }
        // As they are written, which for `forall` is not as they are run.
        Form::Not(_) => store.args(literal).to_vec(),
        Form::Findall { goal, .. } | Form::Call(goal) | Form::Filter(Some(goal)) => vec![goal],
        Form::Catch { goal, recovery, .. } => vec![goal, recovery],
        Form::Library => match store.functor(literal) {
            Some(symbol) => return library_goals(store, context, symbol, literal, fresh),
            None => Vec::new(),
        },
        form => return (Vec::new(), form.is_open()),
    };
    (goals, false)
}

fn library_goals(
    store: &mut Store,
    context: Context,
    symbol: Symbol,
    literal: Term,
    fresh: &mut u32,
) -> (Vec<Term>, bool) {
    let (mut goals, mut open, own) = (Vec::<Term>::new(), false, *fresh);
    for template in templates(store, context, symbol) {
        let mut images = vec![None; template.width as usize];
        if let Err(clash) = match_into(store, template.head, literal, &mut images) {
            open |= matches!(clash, Clash::Rigid(..));
            continue;
        }
        let mut image = |var: Var| {
            *images[var.index()]
                .get_or_insert_with(|| Term::var(Var(std::mem::replace(fresh, *fresh + 1))))
        };
        let goal = store.map_variables(template.goal, &mut image);
        // A goal adds nothing to one that differs only in what its new variables stand for.
        let is_weaker = |&known: &Term| {
            matcher(store, goal, known).is_ok_and(|theta| theta.iter().all(|(var, _)| var.0 >= own))
        };
        if !goals.iter().any(is_weaker) {
            goals.push(goal);
        }
    }
    (goals, open)
}

/// The literals that `body` may call, at any depth of control constructs, these included. The
/// body has `width` variables.
pub fn called_literals(
    store: &mut Store,
    context: Context,
    body: &[Term],
    width: u32,
) -> Vec<Term> {
    walk(store, context, body, width).into_iter().map(|(literal, _)| literal).collect()
}

/// Each literal, with whether it may rewrite in a way that the walk has not followed.
pub fn walk(
    store: &mut Store,
    context: Context,
    body: &[Term],
    mut fresh: u32,
) -> Vec<(Term, bool)> {
    let (mut stack, mut seen, mut found): (Vec<_>, Set<_>, _) =
        (body.iter().rev().copied().collect(), Set::default(), Vec::new());
    while let Some(literal) = stack.pop() {
        if !seen.insert(literal) {
            continue;
        }
        let (goals, open) = match context.meaning_of(store, literal) {
            Meaning::Defined => (Vec::new(), true),
            _ => inner_goals(store, context, literal, &mut fresh),
        };
        found.push((literal, open));
        stack.extend(goals.into_iter().rev());
    }
    found
}
