//! Finds a goal that rewrites to an instance of itself, by composing rules breadth first.

use s_res_rules::{Rule, successors};
use s_res_term::{Budget, Set, Stop, Store, Term, subsumes};

const MAX_NODES: usize = 600;
/// A path is also tried two, three and more times over, since only an instance of its goal may loop.
const MAX_REPEATS: usize = 4;

/// The variables of the steps go on from those of the goal.
#[derive(Debug)]
pub struct Loop {
    pub goal: Term,
    /// Each rule, and what it rewrites the goal before it to.
    pub steps: Vec<(Rule, Term)>,
}

impl Loop {
    /// The shortest start of `path` that takes `goal` to an instance of itself.
    pub(crate) fn along(store: &mut Store, goal: Term, path: &[Rule]) -> Option<Self> {
        let (mut steps, mut atom, mut fresh) = (Vec::new(), goal, store.width(goal));
        for rule in path {
            atom = rule.rewrite(store, atom, &mut fresh)?;
            steps.push((*rule, atom));
            if subsumes(store, goal, atom) {
                return Some(Self { goal, steps });
            }
        }
        None
    }
}

struct Path {
    composed: Rule,
    last: usize,
    before: Option<usize>,
}

/// The goal, and the positions of the rules that it takes.
pub fn find(
    store: &mut Store,
    rules: &[Rule],
    budget: &mut Budget,
) -> Result<Option<(Term, Vec<usize>)>, Stop> {
    if let Some(i) = rules.iter().position(|rule| subsumes(store, rule.lhs, rule.rhs)) {
        return Ok(Some((rules[i].lhs, vec![i])));
    }
    let successors = successors(store, rules, budget)?;
    let mut paths: Vec<_> = rules
        .iter()
        .enumerate()
        .map(|(last, &composed)| Path { composed, last, before: None })
        .collect();
    let (mut seen, mut next) = (Set::default(), 0);
    while let Some(&Path { composed, last, .. }) = paths.get(next) {
        if let Some((goal, repeats)) = repeated(store, composed, budget)? {
            let mut path: Vec<_> = std::iter::successors(Some(next), |&i| paths[i].before)
                .map(|i| paths[i].last)
                .collect();
            path.reverse();
            return Ok(Some((goal, path.repeat(repeats))));
        }
        for &last in &successors[last] {
            budget.spend(1, || store.bytes())?;
            let longer = composed
                .then(store, &rules[last])
                .map(|both| both.rule)
                .filter(|rule| is_small(store, rule));
            paths.extend(
                longer.filter(|rule| seen.insert((rule.lhs, rule.rhs))).map(|composed| Path {
                    composed,
                    last,
                    before: Some(next),
                }),
            );
        }
        next += 1;
    }
    Ok(None)
}

fn is_small(store: &Store, rule: &Rule) -> bool {
    [rule.lhs, rule.rhs]
        .into_iter()
        .all(|side| store.is_ground(side) || store.is_within(side, MAX_NODES))
}

fn repeated(
    store: &mut Store,
    once: Rule,
    budget: &mut Budget,
) -> Result<Option<(Term, usize)>, Stop> {
    let mut rule = once;
    for repeats in 1..=MAX_REPEATS {
        if subsumes(store, rule.lhs, rule.rhs) {
            return Ok(Some((rule.lhs, repeats)));
        }
        budget.spend(1, || store.bytes())?;
        match rule.then(store, &once) {
            Some(both) if is_small(store, &both.rule) => rule = both.rule,
            _ => break,
        }
    }
    Ok(None)
}
