//! Decides one component: cheap methods first, and unfolding when none applies.

use s_res_rules::{Method, Remainder, Rule, Unproved, cycles, successors};
use s_res_term::{Budget, Set, Stop, Store};

use crate::{Witness, argument, loops, ranking, recurrent, weights};

/// With more rules than this, a cycle is first made smaller by unfolding along its chains.
const LARGE: usize = 48;
const MAX_UNFOLDINGS: usize = 6;
const MAX_UNFOLDED_RULES: usize = 160;
/// The steps for one try of one method.
const METHOD_STEPS: u64 = 60_000;
/// The steps after which a component gets no more tries.
const COMPONENT_STEPS: u64 = 400_000;
const MAX_POSITIONS: usize = 20;

#[derive(Debug)]
pub struct Step {
    /// The cycle's rules, by number.
    pub rules: Vec<usize>,
    pub method: Method,
    /// The numbers of those that it has dealt with.
    pub removed: Vec<usize>,
}

#[derive(Debug)]
pub struct Certificate {
    /// By number: the component's own, and then those that unfolding made.
    pub rules: Vec<Rule>,
    pub own: usize,
    pub steps: Vec<Step>,
}

pub(crate) enum Outcome {
    Terminates(Certificate),
    Loops(Witness),
    Unknown,
}

struct Prover<'a> {
    store: &'a mut Store,
    budget: &'a mut Budget,
    certificate: Certificate,
    /// For each rule that unfolding made, the two that it composes.
    parts: Vec<(usize, usize)>,
}

pub(crate) fn decide(
    store: &mut Store,
    rules: &[Rule],
    budget: &mut Budget,
) -> Result<Outcome, Stop> {
    let certificate = Certificate { rules: rules.to_vec(), own: rules.len(), steps: Vec::new() };
    let started = budget.steps();
    let mut prover = Prover { store, budget, certificate, parts: Vec::new() };
    let (mut open, mut stuck, mut tries) =
        (vec![((0..rules.len()).collect::<Vec<_>>(), 0)], Vec::new(), 0);
    while let Some((cycle, unfoldings)) = open.pop() {
        let mut step = prover.by_argument(&cycle)?;
        if step.is_none() {
            if let Some(witness) = prover.find_loop(&cycle, 300)? {
                return Ok(Outcome::Loops(witness));
            }
            tries += 1;
            if tries == 2
                && let Some(witness) =
                    prover.find_recurrence(std::slice::from_ref(&cycle), METHOD_STEPS / 4)?
            {
                return Ok(Outcome::Loops(witness));
            }
            step = if prover.budget.steps() - started < COMPONENT_STEPS + 1_000 * rules.len() as u64
            {
                prover.by_other_means(&cycle, unfoldings)?
            } else {
                None
            };
        }
        let Some((method, remainder)) = step else {
            stuck.push(cycle);
            continue;
        };
        let grew =
            remainder.kept.len() + remainder.composed.len() >= cycle.len() && cycle.len() <= LARGE;
        let unfoldings = unfoldings
            + usize::from(grew || remainder.kept.len() + remainder.composed.len() > cycle.len());
        open.extend(
            prover.record(cycle, method, remainder)?.into_iter().map(|cycle| (cycle, unfoldings)),
        );
    }
    if stuck.is_empty() {
        return Ok(Outcome::Terminates(prover.certificate));
    }
    Ok(prover.refute(&stuck)?.map_or(Outcome::Unknown, Outcome::Loops))
}

type Found = Result<Option<(Method, Remainder)>, Stop>;

impl Prover<'_> {
    fn rules(&self, numbers: &[usize]) -> Vec<Rule> {
        numbers.iter().map(|&i| self.certificate.rules[i]).collect()
    }

    /// Runs `search` on a share of steps; running out of them is no result, and no error.
    fn within<T>(
        &mut self,
        steps: u64,
        search: impl FnOnce(&mut Store, &mut Budget) -> Result<Option<T>, Stop>,
    ) -> Result<Option<T>, Stop> {
        let mut share = self.budget.share(steps);
        let found = search(self.store, &mut share);
        self.budget.spend(share.steps(), || self.store.bytes())?;
        if matches!(found, Err(Stop::Steps)) { Ok(None) } else { found }
    }

    /// Tries the method that `propose` gives, and keeps it if it makes progress.
    fn attempt(
        &mut self,
        cycle: &[usize],
        propose: impl FnOnce(&mut Store, &[Rule], &mut Budget) -> Result<Option<Method>, Stop>,
    ) -> Found {
        let rules = self.rules(cycle);
        self.within(METHOD_STEPS + 64 * rules.len() as u64, |store, budget| {
            let Some(method) = propose(store, &rules, budget)? else { return Ok(None) };
            match method.apply(store, &rules, budget) {
                Ok(remainder) => {
                    Ok((remainder.kept.len() < rules.len()).then_some((method, remainder)))
                }
                Err(Unproved::Invalid) => Ok(None),
                Err(Unproved::Limit(stop)) => Err(stop),
            }
        })
    }

    fn by_argument(&mut self, cycle: &[usize]) -> Found {
        self.attempt(cycle, argument::propose)
    }

    fn by_other_means(&mut self, cycle: &[usize], unfoldings: usize) -> Found {
        let may_unfold = unfoldings < MAX_UNFOLDINGS;
        let is_meta = |rule: &Rule| rule.clause.is_none() || rule.rhs.as_var().is_some();
        for means in 0..6 {
            let found = match means {
                0 if self.rules(cycle).iter().any(is_meta) => {
                    self.attempt(cycle, weights::propose)?
                }
                1 if cycle.len() > LARGE && may_unfold => self.attempt(cycle, contraction)?,
                2 => self.attempt(cycle, |store, rules, budget| {
                    ranking::propose(store, rules, false, budget)
                })?,
                3 => self.attempt(cycle, |store, rules, _| {
                    Ok(Some(Method::SizeChange(
                        rules.iter().map(|rule| positions(store, rule)).collect(),
                    )))
                })?,
                4 => self.attempt(cycle, |store, rules, budget| {
                    ranking::propose(store, rules, true, budget)
                })?,
                5 if may_unfold => self.attempt(cycle, unfolding)?,
                _ => None,
            };
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// Adds a step to the certificate, and gives the cycles that it leaves.
    fn record(
        &mut self,
        cycle: Vec<usize>,
        method: Method,
        remainder: Remainder,
    ) -> Result<Vec<Vec<usize>>, Stop> {
        let mut left: Vec<_> = remainder.kept.iter().map(|&i| cycle[i]).collect();
        let removed =
            cycle.iter().copied().filter(|number| left.binary_search(number).is_err()).collect();
        for (first, second, rule) in remainder.composed {
            left.push(self.certificate.rules.len());
            self.certificate.rules.push(rule);
            self.parts.push((cycle[first], cycle[second]));
        }
        self.certificate.steps.push(Step { rules: cycle, method, removed });
        let rules = self.rules(&left);
        Ok(cycles(self.store, &rules, self.budget)?
            .into_iter()
            .map(|members| members.into_iter().map(|i| left[i]).collect())
            .collect())
    }

    /// The component's own rules that a path of rules stands for.
    fn unfolded(&self, path: impl DoubleEndedIterator<Item = usize>) -> Vec<usize> {
        let (mut stack, mut own): (Vec<_>, _) = (path.rev().collect(), Vec::new());
        while let Some(number) = stack.pop() {
            match number.checked_sub(self.certificate.own) {
                Some(made) => stack.extend([self.parts[made].1, self.parts[made].0]),
                None => own.push(number),
            }
        }
        own
    }

    fn find_loop(&mut self, cycle: &[usize], steps: u64) -> Result<Option<Witness>, Stop> {
        let rules = self.rules(cycle);
        let found = self.within(steps + 16 * rules.len() as u64, |store, budget| {
            loops::find(store, &rules, budget)
        })?;
        Ok(found.and_then(|(goal, path)| {
            let path = self.rules(&self.unfolded(path.into_iter().map(|i| cycle[i])));
            loops::Loop::along(self.store, goal, &path).map(Witness::Loop)
        }))
    }

    /// Looks harder for infinite rewriting in the cycles that no method has dealt with.
    fn refute(&mut self, stuck: &[Vec<usize>]) -> Result<Option<Witness>, Stop> {
        let own = self.own_rules(stuck);
        let near = Some(self.near_program(&own)).filter(|near| near.len() < own.len());
        for cycle in near.iter().chain([&own]).chain(stuck.iter().take(4)) {
            if let Some(witness) = self.find_loop(cycle, METHOD_STEPS / 2)? {
                return Ok(Some(witness));
            }
        }
        self.find_recurrence(stuck, 8 * METHOD_STEPS)
    }

    /// A meta-call brings in the rules of the whole library, which would drown the program's own.
    fn near_program(&self, numbers: &[usize]) -> Vec<usize> {
        let (rules, name) = (self.rules(numbers), |term| self.store.functor(term));
        let defined: Set<_> =
            rules.iter().filter(|rule| rule.clause.is_some()).map(|rule| name(rule.lhs)).collect();
        let is_near = |rule: Rule| rule.clause.is_some() || defined.contains(&name(rule.rhs));
        numbers.iter().copied().filter(|&i| is_near(self.certificate.rules[i])).collect()
    }

    fn own_rules(&self, cycles: &[Vec<usize>]) -> Vec<usize> {
        let mut own = self.unfolded(cycles.iter().flatten().copied());
        own.sort_unstable();
        own.dedup();
        own
    }

    fn find_recurrence(
        &mut self,
        cycles: &[Vec<usize>],
        steps: u64,
    ) -> Result<Option<Witness>, Stop> {
        let rules = self.rules(&self.own_rules(cycles));
        Ok(self
            .within(steps, |store, budget| recurrent::find(store, &rules, budget))?
            .map(Witness::Recurrence))
    }
}

/// The first addresses of a left side, breadth first.
fn positions(store: &Store, rule: &Rule) -> Vec<Vec<u32>> {
    let (mut found, mut next) = (vec![(Vec::new(), rule.lhs)], 0);
    while let Some((address, term)) =
        found.get(next).cloned().filter(|_| found.len() < MAX_POSITIONS)
    {
        let open = (0..)
            .zip(store.args(term))
            .filter(|&(_, &arg)| address.is_empty() || !store.is_ground(arg));
        found.extend(open.map(|(i, &arg)| ([&address[..], &[i]].concat(), arg)));
        next += 1;
    }
    found.into_iter().map(|(address, _)| address).collect()
}

/// Unfolds rules with one successor that is not unfolded itself, which about halves a long ring.
fn contraction(
    store: &mut Store,
    rules: &[Rule],
    budget: &mut Budget,
) -> Result<Option<Method>, Stop> {
    let successors = successors(store, rules, budget)?;
    let mut entries = vec![0; rules.len()];
    successors.iter().flatten().for_each(|&next| entries[next] += 1);
    let (mut taken, mut chosen) = (vec![false; rules.len()], Vec::new());
    for (rule, following) in successors.iter().enumerate() {
        if let &[next] = &following[..]
            && next != rule
            && entries[next] == 1
            && !taken[rule]
            && !taken[next]
        {
            (taken[rule], taken[next]) = (true, true);
            chosen.push(rule);
        }
    }
    Ok((chosen.len() * 8 >= rules.len()).then_some(Method::Unfold(chosen)))
}

/// Unfolds as many rules as fit, those with the fewest successors first.
fn unfolding(
    store: &mut Store,
    rules: &[Rule],
    budget: &mut Budget,
) -> Result<Option<Method>, Stop> {
    let successors = successors(store, rules, budget)?;
    let mut order: Vec<_> = (0..rules.len())
        .filter(|&i| store.is_within(rules[i].lhs, 400) && store.is_within(rules[i].rhs, 400))
        .collect();
    order.sort_by_key(|&i| successors[i].len());
    let mut room = MAX_UNFOLDED_RULES.max(rules.len()) - rules.len();
    order
        .retain(|&i| (room + 1).checked_sub(successors[i].len()).map(|left| room = left).is_some());
    order.sort_unstable();
    Ok((!order.is_empty()).then_some(Method::Unfold(order)))
}
