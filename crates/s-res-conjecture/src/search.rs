//! The proof of one case, depth-first. Only clauses, `=` and lemmas are sound for rigid inputs.

use s_res_body::is_guarded;
use s_res_builtin::{Builtin, Meaning};
use s_res_lemma::{FLEXIBLE, Mismatch, Node, Step, descends, flexible};
use s_res_term::{ClauseId, Substitution, Term, Var};

use crate::attempt::Frame;
use crate::conjecture::{about_both, embeds, has_output, seeds};
use crate::prover::{Prover, Standing};
use crate::state::{Goal, State};

const MAX_NODES: usize = 300;
const MAX_STEPS: usize = 1_000;
const MAX_CLAUSES: usize = 64;
/// The distinct subterms of a goal.
const MAX_SIZE: usize = 300;

/// A way to go on with a state's next goal. The dearer ones wait until the others have failed.
enum Way {
    Resolve,
    /// By a new lemma, from one of these conjectures.
    Conjecture(Vec<Term>),
    Assume,
}

type Ways = Vec<(Way, State)>;

impl Prover<'_, '_> {
    pub(crate) fn search(&mut self, frame: &mut Frame, start: State) -> Option<State> {
        let mut stack = vec![(Way::Resolve, start)];
        for _ in 0..MAX_STEPS {
            let (way, state) = stack.pop()?;
            let Some(&goal) = state.goals.last() else { return Some(state) };
            let size = self.store.subterms(goal.atom).len();
            self.spend(8 + size + state.nodes.len())?;
            let next = match way {
                _ if state.nodes.len() > MAX_NODES || size > MAX_SIZE => Vec::new(),
                Way::Resolve => self.ways(frame, &state, goal),
                Way::Conjecture(seeds) => resolving(self.by_new_lemma(frame, &state, goal, seeds)),
                Way::Assume => resolving(self.assume(frame, &state, goal)),
            };
            stack.extend(next.into_iter().rev());
        }
        None
    }

    fn ways(&mut self, frame: &mut Frame, state: &State, goal: Goal) -> Ways {
        let (atom, none) = (goal.atom, &Substitution::default());
        match self.setting.context.meaning_of(self.store, atom) {
            Meaning::Builtin(Builtin::True) => {
                resolving([state.advanced(self.store, Step::Builtin, none, &[])])
            }
            Meaning::Builtin(Builtin::Unify) => {
                let sides = (self.store.args(atom)[0], self.store.args(atom)[1]);
                let theta = self.unify(frame, sides).ok();
                resolving(theta.map(|theta| state.advanced(self.store, Step::Builtin, &theta, &[])))
            }
            Meaning::Defined if self.store.functor(atom).is_some() => {
                self.defined(frame, state, goal)
            }
            _ => Vec::new(),
        }
    }

    fn defined(&mut self, frame: &mut Frame, state: &State, goal: Goal) -> Ways {
        if let Some(next) = self.by_premise(frame, state, goal) {
            return resolving([next]);
        }
        // A lemma starts with a clause, and a corollary with a lemma.
        let (is_root, is_corollary) = (goal.parent.is_none(), frame.index.is_none());
        let lemmas = (0..self.lemmas.len()).rev().filter(|_| !is_root || is_corollary);
        let mut ways = resolving(lemmas.filter_map(|it| self.by_lemma(frame, state, goal, it)));
        if is_root && is_corollary {
            return ways;
        }
        let mut is_stuck = false;
        for clause in self.clauses(goal.atom) {
            match self.by_clause(frame, state, goal, clause) {
                Ok(next) => ways.extend(self.unless_growing(frame, state, goal, (clause, next))),
                Err(mismatch) => is_stuck |= matches!(mismatch, Mismatch::Stuck(_)),
            }
        }
        if is_stuck && !is_root {
            if self.is_typed {
                let seeds = seeds(self.store, &self.signature, goal.atom);
                ways.push((Way::Conjecture(seeds), state.clone()));
            }
            ways.push((Way::Assume, state.clone()));
        }
        ways
    }

    /// For some input, a cut or a `throw` in one clause may keep the next from being tried.
    fn clauses(&mut self, atom: Term) -> Vec<ClauseId> {
        let blurred = self.signature.blurred(self.store, atom);
        let mut clauses = self.setting.context.program.candidates(self.store, blurred);
        clauses.truncate(MAX_CLAUSES);
        let last =
            clauses.iter().position(|&id| self.setting.logic.may_exclude_later(self.store, id));
        clauses.truncate(last.map_or(usize::MAX, |last| last + 1));
        clauses
    }

    fn unify(&mut self, frame: &mut Frame, pair: (Term, Term)) -> Result<Substitution, Mismatch> {
        let outcome = self.signature.unify(self.store, &[pair], self.budget);
        if let Err(Mismatch::Stuck(Some(var))) = outcome {
            let is_data = frame.sorts.get(var.index()).is_some_and(Option::is_some);
            frame.split = frame.split.or(is_data.then_some(var));
        }
        outcome
    }

    /// The number from which `count` new flexible variables start.
    fn reserve(&mut self, count: usize) -> u32 {
        self.fresh += count as u32;
        self.fresh - count as u32
    }

    fn by_clause(
        &mut self,
        frame: &mut Frame,
        state: &State,
        goal: Goal,
        id: ClauseId,
    ) -> Result<State, Mismatch> {
        let context = self.setting.context;
        let clause = context.program.clause(id);
        self.spend(clause.names.len() + clause.body.len()).ok_or(Mismatch::Limit)?;
        let base = self.reserve(clause.names.len());
        let head = flexible(self.store, clause.head, base);
        let theta = self.unify(frame, (head, goal.atom))?;
        let is_open = goal.is_open && self.is_coinductive(goal.atom);
        let mut goals = Vec::new();
        for &literal in &clause.body {
            literal.as_var().is_none().then_some(()).ok_or(Mismatch::Clash)?;
            let is_guarded = goal.is_guarded
                || self.setting.unguarded
                || (is_open && is_guarded(self.store, context, clause, literal));
            let atom = flexible(self.store, literal, base);
            goals.push(Goal { parent: Some(state.nodes.len()), atom, is_open, is_guarded });
        }
        Ok(state.advanced(self.store, Step::Clause(id), &theta, &goals))
    }

    /// A goal that takes the clause of a smaller ancestor may start an infinite branch, and calls for
    /// a conjecture about both.
    fn unless_growing(
        &mut self,
        frame: &mut Frame,
        state: &State,
        goal: Goal,
        (clause, next): (ClauseId, State),
    ) -> Option<(Way, State)> {
        for (Node { parent, by, .. }, earlier) in state.ancestors(goal) {
            if by != Step::Clause(clause) {
                continue;
            }
            let (grows, work) = embeds(self.store, earlier, goal.atom);
            self.spend(work / 8)?;
            if grows && parent.is_none() {
                frame.wider.push(about_both(self.store, frame.conjecture, goal.atom));
                return (!self.is_coinductive(goal.atom)).then_some((Way::Resolve, next));
            } else if grows && self.is_coinductive(goal.atom) {
                let seed = about_both(self.store, earlier, goal.atom);
                return Some((Way::Conjecture(vec![seed]), state.clone()));
            } else if earlier == goal.atom {
                return None;
            }
        }
        Some((Way::Resolve, next))
    }

    /// A cycle may pass through a coinductive premise, so that is used only where one may pass.
    fn may_be_premise(&self, goal: Goal) -> bool {
        goal.parent.is_some() && (goal.is_open || !self.is_coinductive(goal.atom))
    }

    fn by_premise(&mut self, frame: &Frame, state: &State, goal: Goal) -> Option<State> {
        let premises: Vec<_> = frame.premises.iter().chain(&state.needs.premises).collect();
        let found = premises.into_iter().position(|&it| self.in_case(frame, it) == goal.atom);
        let by = Step::Premise(found.filter(|_| self.may_be_premise(goal))?);
        Some(state.advanced(self.store, by, &Substitution::default(), &[]))
    }

    fn assume(&mut self, frame: &Frame, state: &State, goal: Goal) -> Option<State> {
        let is_about_inputs = !has_output(self.store, goal.atom)
            && self.store.width(goal.atom) as usize <= frame.case.len()
            && self.signature.calls(self.store, &[goal.atom]).is_empty();
        (is_about_inputs && frame.index.is_some()).then_some(())?;
        let mut state = state.clone();
        state.needs.premises.push(goal.atom);
        self.by_premise(frame, &state, goal)
    }

    fn by_new_lemma(
        &mut self,
        frame: &mut Frame,
        state: &State,
        goal: Goal,
        seeds: Vec<Term>,
    ) -> Option<State> {
        let floor = if goal.is_open { self.floor } else { self.lemmas.len() };
        let outer = std::mem::replace(&mut self.floor, floor);
        let lemma = self.establish(seeds);
        self.floor = outer;
        self.by_lemma(frame, state, goal, lemma?)
    }

    fn by_lemma(
        &mut self,
        frame: &mut Frame,
        state: &State,
        goal: Goal,
        index: usize,
    ) -> Option<State> {
        let (lemma, standing) = &self.lemmas[index];
        (self.store.functor(lemma.hypothesis) == self.store.functor(goal.atom)).then_some(())?;
        let (atoms, sorts, standing) = (lemma.atoms(), lemma.sorts.clone(), *standing);
        let is_induction = frame.index == Some(index) && !self.is_coinductive(goal.atom);
        let assumes = match standing {
            Standing::Conjectured(_) if is_induction => None,
            Standing::Conjectured(_) if goal.is_guarded && self.is_coinductive(goal.atom) => {
                Some(index)
            }
            Standing::Conjectured(_) => return None,
            Standing::Assuming(first) => Some(first),
            Standing::Proved => None,
        };
        assumes.is_none_or(|first| goal.is_open && first >= self.floor).then_some(())?;

        let base = self.reserve(sorts.len());
        let atoms: Vec<_> = atoms.into_iter().map(|it| flexible(self.store, it, base)).collect();
        let Ok(theta) = self.signature.unify(self.store, &[(atoms[0], goal.atom)], self.budget)
        else {
            let wider = is_induction.then(|| about_both(self.store, frame.conjecture, goal.atom));
            frame.wider.extend(wider);
            return None;
        };
        let inputs: Vec<_> =
            (FLEXIBLE + base..).take(sorts.len()).map(|i| theta.get(Var(i))).collect();
        let fits = |(&input, sort)| self.signature.has_sort(self.store, input, sort, &frame.sorts);
        inputs.iter().zip(sorts).all(fits).then_some(())?;

        let is_open = goal.is_open && self.is_coinductive(goal.atom);
        let premise = |&atom| Goal { parent: Some(state.nodes.len()), atom, is_open, ..goal };
        let premises: Vec<_> = atoms[1..].iter().map(premise).collect();
        let mut next = state.advanced(self.store, Step::Lemma(index), &theta, &premises);
        next.needs.assumes = next.needs.assumes.into_iter().chain(assumes).min();
        if is_induction {
            next.needs.decreasing &= self.smaller(&frame.case, &inputs);
        }
        (next.needs.decreasing != 0).then_some(next)
    }

    /// The inputs that are variables from inside what they are in the current case, as bits.
    fn smaller(&self, case: &[Term], inputs: &[Term]) -> u64 {
        let is_smaller = |&i: &usize| descends(self.store, case[i], inputs[i]);
        (0..case.len()).filter(is_smaller).fold(0, |bits, i| bits | 1 << i)
    }
}

fn resolving(states: impl IntoIterator<Item = State>) -> Ways {
    states.into_iter().map(|state| (Way::Resolve, state)).collect()
}
