//! A proof while it is being rebuilt.

use std::ops::Range;

use s_res_body::Literal;
use s_res_builtin::clpfd::Blame;
use s_res_builtin::{Context, pending};
use s_res_derivation::{Answer, By, Proof, ProofNode, Source, Transition, WOKEN};
use s_res_solver::Solver;
use s_res_term::{
    Bindings, Budget, ClauseId, Goal, Map, Mark, Molecule, Numbering, Store, Term, Terms, Var,
    export, sym,
};

use crate::code::Code;
use crate::heap::Heap;
use crate::log::AnswerLogs;

/// A tabled answer's proof is repeated wherever it is used, unless it has more steps than this.
const REPEATED: u64 = 64;
/// How many nodes all resolvents together may have.
const MAX_RESOLVENT_WORK: usize = 8_000_000;
const BAG_ENTRIES_PER_NODE: usize = 100;
const MAX_ATTEMPT_NODES: usize = 1 << 21;

#[derive(Clone, Copy)]
pub struct Step {
    pub literal: Literal<Molecule>,
    /// The node's parent and position; `None` inside a node that is folded.
    pub place: Option<(Option<usize>, u32)>,
    /// The nearest coinductive call around it.
    pub ancestor: Option<usize>,
}

pub enum Task {
    Prove(Step),
    /// The end of a folded node, and the state at its start.
    Fold(usize, Mark),
    /// The end of a tabled answer: its number, its atom and node, and the step at its start.
    Leave(u32, Molecule, Option<usize>, u64),
}

pub struct Ancestor {
    pub atom: Molecule,
    pub node: Option<usize>,
    pub caller: Option<usize>,
}

pub struct Replay<'a> {
    pub bindings: Bindings<'a>,
    pub context: Context<'a>,
    pub code: &'a Code,
    pub answer_logs: &'a AnswerLogs,
    pub scratch: &'a mut Option<Heap>,
    /// What is left of the main log, and of the logs of the tabled answers being replayed.
    pub main: &'a [u32],
    pub nested: Vec<Range<usize>>,
    /// In a failed attempt a test may fail; in a proof it is known to hold.
    pub runs_tests: bool,
    pub tasks: Vec<Task>,
    pub steps: u64,
    pub proof: Proof,
    pub atoms: Vec<Molecule>,
    /// The node that is being proved, or that folds what is.
    pub current: usize,
    pub ancestors: Vec<Ancestor>,
    pub proved: Map<u32, (Molecule, Option<usize>)>,
    /// The atoms and nodes of the calls that the log refers to by number.
    pub kept: Vec<(Molecule, Option<usize>)>,
    /// The first slot of each clause instance, with its node and clause if it is not folded away.
    pub instances: Vec<(u32, usize, ClauseId)>,
    pub numbering: Numbering<Molecule>,
    pub resolvent_work: usize,
    /// The start of a proof stops short of a larger bag; `None` once it has.
    pub max_bag: Option<usize>,
}

impl<'a> Replay<'a> {
    pub fn new(
        store: &'a mut Store,
        context: Context<'a>,
        code: &'a Code,
        answer_logs: &'a AnswerLogs,
        scratch: &'a mut Option<Heap>,
    ) -> Self {
        let (nested, tasks, proof, atoms, ancestors, proved, kept, instances, numbering) =
            Default::default();
        let (bindings, main, runs_tests, steps, current, resolvent_work) =
            (Bindings::new(store), &[][..], false, 0, 0, 0);
        Self {
            bindings,
            context,
            code,
            answer_logs,
            scratch,
            main,
            nested,
            runs_tests,
            tasks,
            steps,
            proof,
            atoms,
            current,
            ancestors,
            proved,
            kept,
            instances,
            numbering,
            resolvent_work,
            max_bag: Some(usize::MAX),
        }
    }

    pub fn proof(
        mut self,
        goal: &Goal,
        answer: &'a Answer,
        max_nodes: usize,
        budget: &mut Budget,
    ) -> Option<Proof> {
        self.main = answer.log.as_deref()?;
        self.max_bag = Some(max_nodes.saturating_mul(BAG_ENTRIES_PER_NODE));
        let outcome = self.run(goal, max_nodes, budget);
        self.proof.is_whole = outcome.or(self.max_bag.is_none().then_some(false))?;
        // The answer knows what lemmas, and the steps left out of a prefix, have bound.
        let open = (0..self.atoms.len())
            .filter(|&node| self.proof.nodes[node].by == By::Open)
            .collect::<Vec<_>>();
        let equations = answer.equations.iter().flat_map(|&(var, value)| [Term::var(var), value]);
        let terms: Vec<_> = answer
            .values
            .iter()
            .copied()
            .chain(answer.open.iter().map(|open| open.0))
            .chain(equations)
            .collect();
        let all = self.bindings.store.list(&terms, Term::NIL);
        let stated = self.bindings.fresh(all);
        answer
            .equations
            .iter()
            .for_each(|&(var, value)| self.bindings.bind(stated.base + var.0, stated.with(value)));
        let mut pairs: Vec<_> = (0..)
            .map(Molecule::slot)
            .zip(answer.values.iter().map(|&value| stated.with(value)))
            .collect();
        if open.len() == answer.open.len() {
            for (node, &(atom, lemma)) in open.into_iter().zip(&answer.open) {
                self.proof.nodes[node].by = lemma.map_or(By::Open, By::Lemma);
                pairs.push((self.atoms[node], stated.with(atom)));
            }
        }
        let constraints = pending::constraints(&mut self.bindings);
        self.bindings.unify_all(&pairs).ok()?;
        Some(self.finish(goal, constraints))
    }

    /// Its constraints are those that the failure is due to: first the one that emptied a domain.
    pub fn attempt(mut self, goal: &Goal, log: &'a [u32], budget: &mut Budget) -> Option<Proof> {
        (self.main, self.runs_tests) = (log, true);
        let has_domains = self.context.library.has_imported("clpfd");
        has_domains.then(|| Blame::ask(&mut self.bindings));
        let got_stuck = match self.run(goal, MAX_ATTEMPT_NODES, budget) {
            Some(false) => return None,
            outcome => outcome.is_none(),
        };
        let failed = self.failing_filter(budget, got_stuck).or(got_stuck.then_some(self.current))?;
        if got_stuck {
            self.proof.nodes.get_mut(self.current)?.by = By::Open;
        }
        self.proof.nodes.get_mut(failed)?.by = By::Failed;
        self.proof.is_whole = true;
        let blamed = if has_domains { self.conflict(self.atoms[failed]) } else { Vec::new() };
        Some(self.finish(goal, blamed))
    }

    /// Filters log nothing, so the log does not tell that one of them ended the attempt.
    fn failing_filter(&mut self, budget: &mut Budget, got_stuck: bool) -> Option<usize> {
        let (context, atom) = (self.context, *self.atoms.get(self.current)?);
        let applies = |bindings: &mut Bindings, id| {
            let head = bindings.fresh(context.program.clause(id).head);
            bindings.unifiable(head, atom)
        };
        let is_filter = |bindings: &Bindings, atom| {
            matches!(bindings.functor(atom), Some(sym::UNLESS | sym::LISP_VALUE))
        };
        let filters: Vec<_> = (0..self.atoms.len())
            .rev()
            .filter(|&node| is_filter(&self.bindings, self.atoms[node]))
            .take(64)
            .collect();
        if filters.is_empty()
            || (got_stuck
                && !context
                    .program
                    .candidates_in(&self.bindings, atom)
                    .into_iter()
                    .any(|id| applies(&mut self.bindings, id)))
        {
            return None;
        }
        filters.into_iter().find(|&node| {
            let mark = self.bindings.mark();
            let fails = Solver::new(context, &mut self.bindings, self.atoms[node])
                .solve(&mut self.bindings, budget)
                == Ok(false);
            self.bindings.undo(mark);
            fails
        })
    }

    /// Whether it got to the end; `None` if a step failed or the log ran out.
    fn run(&mut self, goal: &Goal, max_nodes: usize, budget: &mut Budget) -> Option<bool> {
        self.bindings.occurs_check = false;
        let start = self.bindings.open(Term::NIL, goal.width());
        let template =
            Step { literal: Literal::text(start), place: Some((None, 0)), ancestor: None };
        self.push_body(goal.body.iter().map(|&term| start.with(term)).collect(), template, 0);
        while let Some(task) = self.tasks.pop() {
            self.steps += 1;
            if self.atoms.len() >= max_nodes
                || budget.spend(1, || self.bindings.bytes() + self.atoms.len() * 64).is_err()
            {
                return Some(false);
            }
            // Only the last steps of an attempt can be the one that the occurs check failed.
            self.bindings.occurs_check =
                self.runs_tests && self.main.is_empty() && !self.context.program.is_rational();
            match task {
                Task::Prove(step) => {
                    let count = self.atoms.len();
                    self.prove(step)?;
                    self.wake(step, count, budget)?;
                }
                Task::Fold(node, mark) => self.transition(Some(node), mark),
                Task::Leave(answer, atom, node, start) => {
                    self.nested.pop();
                    if self.steps - start > REPEATED
                        && s_res_builtin::term_variables(&self.bindings, atom).is_empty()
                    {
                        self.proved.insert(answer, (atom, node));
                    }
                }
            }
        }
        Some(true)
    }

    /// The goals that a step has woken stand below its node, which is the one after `count`, if any.
    fn wake(&mut self, step: Step, count: usize, budget: &mut Budget) -> Option<()> {
        if self.bindings.status.is_ready {
            let mut ends = self.tasks.iter().rev().filter(|it| !matches!(it, Task::Prove(_)));
            let is_folded = matches!(ends.next(), Some(&Task::Fold(node, _)) if node == count);
            let place = (self.atoms.len() > count && !is_folded).then_some((Some(count), WOKEN));
            for goal in pending::take_all_ready(&mut self.bindings, budget).ok()??.into_iter().rev()
            {
                self.tasks.push(Task::Prove(Step {
                    literal: Literal::called(goal),
                    place,
                    ..step
                }));
            }
        }
        Some(())
    }

    /// The constraints that a failed step has run into. The log does not have a clause whose head did.
    fn conflict(&mut self, atom: Molecule) -> Vec<Molecule> {
        let program = self.context.program;
        for id in program.candidates_in(&self.bindings, atom).into_iter().take(64) {
            let (mark, head) = (self.bindings.mark(), self.bindings.fresh(program.clause(id).head));
            let _ = self.bindings.unify(head, atom).is_ok() && pending::recheck(&mut self.bindings);
            self.bindings.undo(mark);
        }
        Blame::tell(&mut self.bindings, atom)
    }

    fn finish(mut self, goal: &Goal, constraints: Vec<Molecule>) -> Proof {
        let roots: Vec<_> = (0..goal.width())
            .map(Molecule::slot)
            .chain(constraints.iter().copied())
            .chain(self.atoms.iter().copied())
            .collect();
        let exported = export(&mut self.bindings, &roots, &mut self.numbering);
        let mut terms = exported.terms.into_iter();
        self.proof.values = terms.by_ref().take(goal.names.len()).collect();
        self.proof.constraints = terms.by_ref().take(constraints.len()).collect();
        self.proof.nodes.iter_mut().zip(terms).for_each(|(node, atom)| node.atom = atom);
        let sources = self
            .numbering
            .iter()
            .map(|variable| {
                variable.as_slot().map_or(Source::Other, |slot| self.source(goal, slot))
            })
            .collect();
        Proof {
            equations: exported.equations,
            sources,
            has_all_transitions: self.resolvent_work <= MAX_RESOLVENT_WORK,
            ..self.proof
        }
    }

    fn source(&self, goal: &Goal, slot: u32) -> Source {
        if slot < goal.width() {
            return Source::Goal(Var(slot));
        }
        let instance =
            self.instances[..self.instances.partition_point(|instance| instance.0 <= slot)].last();
        let source = instance.and_then(|&(base, node, clause)| {
            let &name = self.context.program.clause(clause).names.get((slot - base) as usize)?;
            Some(Source::Clause { node, clause, var: Var(slot - base), name })
        });
        source.unwrap_or(Source::Other)
    }

    /// Queues literals like `template`, at positions from `first` on.
    pub fn push_body(&mut self, body: Vec<Molecule>, template: Step, first: u32) {
        for (i, term) in body.into_iter().enumerate().rev() {
            let place = template.place.map(|(parent, _)| (parent, first + i as u32));
            self.tasks.push(Task::Prove(Step {
                literal: template.literal.part(term),
                place,
                ..template
            }));
        }
    }

    pub fn node(&mut self, place: Option<(Option<usize>, u32)>, atom: Molecule) -> Option<usize> {
        let (parent, position) = place?;
        self.proof.nodes.push(ProofNode { parent, position, atom: Term::NIL, by: By::Builtin });
        self.atoms.push(atom);
        self.current = self.atoms.len() - 1;
        Some(self.current)
    }

    pub fn set(&mut self, node: Option<usize>, by: By) {
        node.into_iter().for_each(|node| self.proof.nodes[node].by = by);
    }

    /// Records what the step at `node` has bound since `mark`, if anything.
    fn transition(&mut self, node: Option<usize>, mark: Mark) {
        let Some(node) =
            node.filter(|_| self.resolvent_work <= MAX_RESOLVENT_WORK && !self.runs_tests)
        else {
            return;
        };
        let mut bound: Vec<_> = self.bindings.bound_since(mark).map(Molecule::slot).collect();
        if !bound.is_empty() {
            bound.sort_by_key(|variable| variable.base);
            let variables: Vec<_> = bound
                .iter()
                .map(|&variable| Var(self.numbering.insert_full(variable).0 as u32))
                .collect();
            let exported = export(&mut self.bindings, &bound, &mut self.numbering);
            self.resolvent_work += exported.work;
            let resolvent =
                variables.into_iter().zip(exported.terms).chain(exported.equations).collect();
            self.proof.transitions.push(Transition { node, resolvent });
        }
    }

    /// Unifies as one step of `node`, and undoes it if it fails.
    pub fn step(
        &mut self,
        node: Option<usize>,
        mark: Mark,
        a: Molecule,
        b: Molecule,
    ) -> Option<()> {
        self.bindings.unify(a, b).ok()?;
        self.settle(node, mark, true)
    }

    pub fn settle(&mut self, node: Option<usize>, mark: Mark, holds: bool) -> Option<()> {
        if !(holds && (!self.bindings.status.is_live || pending::recheck(&mut self.bindings))) {
            self.bindings.undo(mark);
            return None;
        }
        self.transition(node, mark);
        Some(())
    }
}
