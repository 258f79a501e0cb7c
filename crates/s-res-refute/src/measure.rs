//! Looks for relations between sizes that exclude a goal, one set of norms after another.

use s_res_horn::{Reason, Sizes, skeleton};
use s_res_invariant::{candidate_norms, find, prune};
use s_res_size::{Invariant, Norm};
use s_res_term::{Budget, OrderedSet, Stop, Store, Symbol, Term};

use crate::lemmas::Lemmas;
use crate::work::{Limited, Work};

/// The steps that one step of linear arithmetic is worth.
const PRICE: u64 = 12;
/// What one set of norms may take, and one test of a goal, in steps of linear arithmetic.
const INFERENCE: u64 = 150_000;
const TEST: u64 = 3_000;
/// A predicate with more ways to end is not split.
const MAX_VARIANTS: usize = 4;
/// So many of the plainest relations are also tried on the goals of a closed set.
const KEPT: usize = 2;

/// What is kept from one turn to the next.
#[derive(Default)]
pub struct Measures {
    tried: usize,
    /// Positions in the lemmas' sizes.
    pub kept: Vec<usize>,
}

impl Measures {
    /// Whether the goal has become a lemma.
    pub fn close(&mut self, work: &mut Work, lemmas: &mut Lemmas, goal: &[Term]) -> Limited<bool> {
        let atoms: Vec<_> = goal.iter().copied().filter(|&it| work.is_atom(it)).collect();
        let split = worth_splitting(work, &atoms);
        let clauses = work.theory.clauses(work.store, &split);
        let variants: Vec<_> =
            split.iter().flat_map(|&it| work.theory.variants(work.store, it)).collect();
        let roots = variants.into_iter().map(|it| skeleton(work.store, it)).chain(atoms);
        let roots: Vec<_> = roots.collect();
        let candidates = candidates(work.store, candidate_norms(work.store, &clauses, &roots));
        work.spend(40 * clauses.len() as u64)?;
        for norms in candidates.into_iter().skip(self.tried) {
            let mut share = work.budget.share(INFERENCE);
            let found = find(work.store, &clauses, &roots, norms, &mut share);
            self.tried += 1;
            if let Ok(invariant) = found {
                lemmas.sizes.push(Sizes { split: split.clone(), invariant });
                let own = lemmas.sizes.len() - 1;
                if excludes(work, &lemmas.sizes[own], goal, &mut work.budget.share(INFERENCE)) {
                    lemmas.add(work, goal, Reason::Sizes(own), Vec::new());
                    return Ok(true);
                }
                self.kept.extend((self.kept.len() < KEPT).then_some(own));
            }
            work.spend(PRICE * share.steps())?;
        }
        Ok(false)
    }
}

/// The lemma that the goal becomes, if one of these relations excludes it.
pub fn excluded(
    work: &mut Work,
    lemmas: &mut Lemmas,
    kept: &[usize],
    goal: &[Term],
) -> Limited<Option<usize>> {
    let mut share = work.budget.share(TEST);
    let found = kept.iter().find(|&&it| excludes(work, &lemmas.sizes[it], goal, &mut share));
    let lemma = found.map(|&it| lemmas.add(work, goal, Reason::Sizes(it), Vec::new()));
    work.spend(PRICE * share.steps() + 20 * (kept.len() * work.size(goal)) as u64).map(|()| lemma)
}

fn excludes(work: &mut Work, sizes: &Sizes, goal: &[Term], budget: &mut Budget) -> bool {
    sizes.excludes(work.store, work.theory, goal, budget) == Ok(true)
}

fn worth_splitting(work: &Work, atoms: &[Term]) -> Vec<Symbol> {
    let predicates: OrderedSet<_> = atoms.iter().filter_map(|&it| work.store.functor(it)).collect();
    let ways = |predicate| work.theory.ends(work.store, predicate).len();
    predicates.into_iter().filter(|&it| (2..=MAX_VARIANTS).contains(&ways(it))).collect()
}

/// First of all the depth along last arguments, which relates the lengths of lists to numerals.
fn candidates(store: &Store, usual: Vec<Vec<Norm>>) -> Vec<Vec<Norm>> {
    let steps = usual.iter().filter_map(|norms| match &norms[..] {
        [Norm::Along(steps)] => steps.first().copied(),
        _ => None,
    });
    let last: Vec<_> = steps.filter(|&(symbol, i)| i + 1 == store.arity(symbol)).collect();
    let first = (!last.is_empty()).then(|| vec![Norm::Along(last)]);
    first.into_iter().chain(usual).collect::<OrderedSet<_>>().into_iter().collect()
}

/// The same reason for these goals, without the splits and the relations that they do not need.
pub fn pruned(work: &mut Work, sizes: &Sizes, goals: &[&[Term]]) -> Sizes {
    let (mut small, budget) = (sizes.clone(), &mut work.budget.share(INFERENCE));
    let _ = drop_splits(work, &mut small, goals, budget);
    let cases: Vec<_> =
        goals.iter().flat_map(|it| work.theory.split(work.store, &small.split, it)).collect();
    let (clauses, store) = (work.theory.clauses(work.store, &small.split), &*work.store);
    let Ok(system) = small.invariant.system(store, &clauses, budget) else { return sizes.clone() };
    let (predicates, relations): (Vec<_>, Vec<_>) =
        small.invariant.relations.iter().cloned().unzip();
    let with = |relations: &[_]| Invariant {
        norms: sizes.invariant.norms.clone(),
        relations: predicates.iter().copied().zip(relations.iter().cloned()).collect(),
    };
    let needed = prune(&system, relations, budget, |fewer, budget| {
        let invariant = with(fewer);
        cases.iter().try_fold(true, |all, case| Ok(all && invariant.excludes(store, case, budget)?))
    });
    small.invariant = with(&needed);
    small.invariant.relations.retain(|(_, relation)| !relation.is_empty());
    small
}

fn drop_splits(
    work: &mut Work,
    sizes: &mut Sizes,
    goals: &[&[Term]],
    budget: &mut Budget,
) -> Result<(), Stop> {
    for i in (0..sizes.split.len()).rev() {
        let mut fewer = sizes.clone();
        let variants = work.theory.variants(work.store, fewer.split.remove(i));
        fewer.invariant.relations.retain(|(predicate, _)| !variants.contains(predicate));
        if goals.iter().all(|goal| excludes(work, &fewer, goal, budget)) {
            *sizes = fewer;
        }
        budget.check(0)?;
    }
    Ok(())
}
