//! Takes the steps of an explored history again after the program has been edited.

use s_res_report::{ExpandNode, Failure};
use s_res_rewriting::{Address, Calculus, TreeId, Untakeable};
use s_res_term::{Budget, ClauseId, Map, Set, Term};

use crate::printer::Detail;
use crate::session::Session;
use crate::stop::stop;
use crate::tree_words::Wording;

pub struct Carried {
    pub history: Vec<ExpandNode>,
    /// For each old step, the new one that it has become, or else that its parent has.
    pub places: Vec<usize>,
    /// How many steps no longer apply.
    pub lost: usize,
}

/// What an edit is judged by.
struct Outline {
    text: String,
    /// The predicates of the head and of each literal.
    head: String,
    body: Vec<String>,
}

/// Where each clause, and each of its literals, has gone.
struct Edit {
    old: Vec<Outline>,
    new: Vec<Outline>,
    images: Vec<Option<ClauseId>>,
}

impl Edit {
    /// A clause goes to one with its text. Failing that it has been changed, and goes to a new one
    /// of its predicate that stands where it stood.
    fn new(old: Vec<Outline>, new: Vec<Outline>) -> Self {
        let mut by_text = Map::<&str, Vec<ClauseId>>::default();
        for (id, clause) in new.iter().enumerate().rev() {
            by_text.entry(&clause.text).or_default().push(id as ClauseId);
        }
        let mut images: Vec<_> =
            old.iter().map(|clause| by_text.get_mut(&*clause.text)?.pop()).collect();
        let (mut taken, mut next): (Set<_>, _) = (images.iter().flatten().copied().collect(), 0);
        for (clause, image) in old.iter().zip(&mut images) {
            let mut free = (next..new.len() as ClauseId).take_while(|id| !taken.contains(id));
            *image = image.or_else(|| free.find(|&id| new[id as usize].head == clause.head));
            taken.extend(*image);
            next = image.map_or(next, |id| id + 1);
        }
        Self { old, new, images }
    }

    /// A literal goes to the one that is the same use of its predicate in the clause.
    fn literal(&self, clause: ClauseId, position: u32) -> Option<u32> {
        let (old, new) = (
            &self.old[clause as usize].body,
            &self.new[self.images[clause as usize]? as usize].body,
        );
        let predicate = old.get(position as usize)?;
        let earlier = old[..position as usize].iter().filter(|other| *other == predicate).count();
        (0..)
            .zip(new)
            .filter(|(_, other)| *other == predicate)
            .nth(earlier)
            .map(|(position, _)| position)
    }

    /// An address of the old `tree`, in the new program.
    fn address(&self, old: &mut Calculus, tree: TreeId, path: &[u32]) -> Option<Vec<u32>> {
        let mut moved = path.to_vec();
        for at in (1..path.len()).step_by(2).filter(|&at| old.stands_for_clause(tree, &path[..=at]))
        {
            // The variables that close cycles are numbered after the clauses.
            let Some(&image) = self.images.get(path[at] as usize) else {
                moved[at] = (path[at] - self.old.len() as u32).checked_add(self.new.len() as u32)?;
                continue;
            };
            moved[at] = image?;
            if let Some(position) = moved.get_mut(at + 1) {
                *position = self.literal(path[at], *position)?;
            }
        }
        Some(moved)
    }
}

impl Session {
    fn outlines(&self) -> Vec<Outline> {
        let (store, loaded) = (&self.store, &self.text);
        let predicate = |atom: Term| {
            store
                .relation(atom)
                .map_or_else(String::new, |symbol| loaded.dialect.indicator(store, symbol))
        };
        let outline = |clause: &s_res_term::Clause| Outline {
            text: loaded.source.text()[clause.span.start as usize..clause.span.end as usize]
                .split_whitespace()
                .collect(),
            head: predicate(clause.head),
            body: clause.body.iter().copied().map(predicate).collect(),
        };
        loaded.program.clauses().iter().map(outline).collect()
    }

    /// The new address of each step of `history`, if it has one.
    fn moved(
        &mut self,
        edit: &Edit,
        goal: &str,
        history: &[ExpandNode],
        budget: &mut Budget,
    ) -> Result<Vec<Option<Vec<u32>>>, Failure> {
        let goal = self.quiet_goal(goal)?;
        let mut calculus = Calculus::new(&mut self.store, self.text.context(), &goal, budget);
        calculus.closes_cycles = true;
        let (mut trees, mut addresses) = (vec![Some(TreeId::FIRST)], vec![None]);
        for step in history.iter().skip(1) {
            let from =
                step.parent.and_then(|parent| *trees.get(parent)?).zip(step.address.as_deref());
            addresses.push(from.and_then(|(tree, path)| edit.address(&mut calculus, tree, path)));
            trees.push(
                from.and_then(|(tree, path)| calculus.transition(tree, path).unwrap_or(Some(tree))),
            );
            calculus.budget.check(calculus.store.bytes()).map_err(stop)?;
        }
        Ok(addresses)
    }

    /// `history` was explored in the program `before`. A step that no longer applies is left out,
    /// and those after it are tried without it.
    pub fn carry(
        &mut self,
        before: &mut Self,
        goal: &str,
        history: &[ExpandNode],
        budget: &mut Budget,
    ) -> Result<Carried, Failure> {
        let edit = Edit::new(before.outlines(), self.outlines());
        let addresses = before.moved(&edit, goal, history, budget)?;
        let goal = self.quiet_goal(goal)?;
        let mut calculus = Calculus::new(&mut self.store, self.text.context(), &goal, budget);
        calculus.closes_cycles = true;
        let mut wording = Wording::new(&mut calculus, Detail::Brief);
        let root = worded(&mut wording, None, Some(TreeId::FIRST))?;
        let (mut carried, mut trees) =
            (Carried { history: vec![root], places: vec![0], lost: 0 }, vec![Some(TreeId::FIRST)]);
        for (step, address) in history.iter().zip(addresses).skip(1) {
            let parent =
                step.parent.and_then(|parent| carried.places.get(parent).copied()).unwrap_or(0);
            let is_same =
                |known: &ExpandNode| known.parent == Some(parent) && known.address == address;
            let mut place = carried.history.iter().position(is_same);
            if let (None, Some(tree), Some(path)) = (place, trees[parent], &address) {
                match wording.calculus.transition(tree, path) {
                    Ok(next) if next.is_some() || step.empty => {
                        let from = (tree, wording.calculus.address(path));
                        let node = ExpandNode {
                            id: trees.len(),
                            parent: Some(parent),
                            ..worded(&mut wording, Some(from), next)?
                        };
                        place = Some(node.id);
                        carried.history.push(node);
                        trees.push(next);
                    }
                    // The clause now matches by itself.
                    Err(Untakeable::NotAVariable) => place = Some(parent),
                    _ => {}
                }
            }
            carried.lost += usize::from(place.is_none());
            carried.places.push(place.unwrap_or(parent));
        }
        Ok(carried)
    }
}

fn worded(
    wording: &mut Wording,
    from: Option<(TreeId, Address)>,
    tree: Option<TreeId>,
) -> Result<ExpandNode, Failure> {
    let analysis =
        tree.map(|tree| wording.calculus.analyse(tree, 0.2)).transpose().map_err(stop)?;
    Ok(wording.step(from, tree, analysis.is_some_and(|analysis| analysis.success)))
}
