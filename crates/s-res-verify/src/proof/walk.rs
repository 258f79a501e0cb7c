//! The state of the run through a proof, and its loop.

use s_res_body::{Literal, is_guarded};
use s_res_builtin::{Context, Control, Meaning, call_state, pending, variant};
use s_res_report::{By, ProofNode};
use s_res_term::{Bindings, Budget, ClauseId, Map, Molecule, Term};

use super::cycles::Cycles;
use crate::agenda::{Agenda, Place};
use crate::leaf::Leaves;
use crate::objection::{Checked, Objection, require, short, wrong};
use crate::transition::Transitions;

#[derive(Clone, Copy)]
pub struct Evidence<'e> {
    pub nodes: &'e [ProofNode],
    pub atoms: &'e [Term],
    /// The slots below this are the variables of the stated terms, which nothing may bind.
    pub rigid: u32,
    pub transitions: &'e Transitions,
    pub cycles: Cycles,
}

/// What some nodes' atoms are when their proofs end, up to renaming.
pub type Exits = Map<usize, Option<Term>>;

pub(super) struct Visited {
    pub atom: Molecule,
    pub place: Place,
    /// The highest node that a cycle below it goes back to.
    pub assumes: usize,
    /// Its proof has a step that need not hold of an instance: a test, a cut, or a clause after one.
    pub is_impure: bool,
}

pub struct Walk<'w, 's> {
    pub(super) bindings: &'w mut Bindings<'s>,
    pub(super) context: Context<'w>,
    pub(super) budget: &'w mut Budget,
    pub(super) leaves: &'w mut Leaves,
    pub(super) evidence: Evidence<'w>,
    pub(super) agenda: Agenda,
    pub(super) visited: Vec<Visited>,
    /// The ancestors of the current node, ascending.
    pub(super) path: Vec<usize>,
    /// The calls of the nodes that a later one is the `same` as.
    pub(super) calls: Map<usize, Option<Term>>,
    pub(super) filters: Vec<usize>,
    /// The variables of the atoms that lemmas prove.
    pub(super) unseen: Vec<Molecule>,
    pub(super) cuts: Map<ClauseId, bool>,
    guarded: Map<(ClauseId, Term), bool>,
    pub exits: Exits,
    /// A rival got to a cut, maybe by the very answer that the proof has there. A second walk knows the exits, and can tell.
    pub needs_second_walk: bool,
    /// The first thing that could not be checked.
    pub doubt: Option<Objection>,
    /// A library call was given a solution more general than stated, and the search may have taken another.
    pub may_be_less_bound: bool,
}

impl<'w, 's> Walk<'w, 's> {
    pub fn new(
        bindings: &'w mut Bindings<'s>,
        context: Context<'w>,
        budget: &'w mut Budget,
        leaves: &'w mut Leaves,
        evidence: Evidence<'w>,
    ) -> Self {
        // The stated atoms are known to be finite, so matching them in the end is the occurs check.
        bindings.occurs_check = false;
        let targets =
            evidence.nodes.iter().filter(|node| node.by == By::Same).filter_map(|node| node.target);
        let calls: Map<_, _> = targets.map(|target| (target, None)).collect();
        let (
            agenda,
            visited,
            path,
            filters,
            unseen,
            cuts,
            guarded,
            needs_second_walk,
            doubt,
            may_be_less_bound,
        ) = Default::default();
        let exits = calls.clone();
        Self {
            bindings,
            context,
            budget,
            leaves,
            evidence,
            agenda,
            visited,
            path,
            calls,
            filters,
            unseen,
            cuts,
            guarded,
            exits,
            needs_second_walk,
            doubt,
            may_be_less_bound,
        }
    }

    pub fn run(&mut self, goal: &[Molecule]) -> Checked {
        self.agenda.expect(self.bindings, goal, Literal::text(Molecule::slot(0)), Place::default());
        for (id, node) in self.evidence.nodes.iter().enumerate() {
            self.budget.spend(1, || self.bindings.bytes())?;
            let next = self
                .agenda
                .take()
                .filter(|(_, place)| node.id == id && node.parent == place.parent);
            let (literal, place) = next.ok_or_else(|| {
                wrong(format!("node {id} is not where the clauses put a literal"))
            })?;
            self.leave_until(node.parent);
            let (place, mark) = (self.with_guard(literal, place), self.bindings.mark());
            self.visited.push(Visited { atom: literal.term, place, assumes: id, is_impure: false });
            if self.calls.contains_key(&id) {
                let call = self.call_of(literal.term);
                self.calls.insert(id, Some(call));
            }
            self.node(node, literal.value(self.bindings).unwrap_or(literal), place)
                .and_then(|()| self.propagate())
                .map_err(|objection| at_node(node, objection))?;
            let fits =
                self.doubt.is_some() || self.evidence.transitions.fits(self.bindings, id, mark);
            require(fits, || format!("the S-derivation is wrong at {}", short(&node.atom)))?;
            self.path.push(id);
        }
        self.leave_until(None);
        require(self.agenda.take().is_none(), || "a literal has no proof".into())?;
        self.shared_cycles()
    }

    /// Later steps may count on the values that constraints give. The constraints themselves are checked at the end.
    fn propagate(&mut self) -> Checked {
        let holds = !self.bindings.status.is_live || pending::recheck(self.bindings);
        let woken = if holds { pending::take_all_ready(self.bindings, self.budget)? } else { None };
        require(woken.is_some_and(|goals| goals.is_empty()), || {
            "it breaks a constraint, or wakes a goal".into()
        })
    }

    pub(super) fn call_of(&mut self, atom: Molecule) -> Term {
        if pending::is_empty(self.bindings) {
            variant(self.bindings, atom)
        } else {
            call_state(self.bindings, atom)
        }
    }

    fn leave_until(&mut self, parent: Option<usize>) {
        while let Some(done) = self.path.pop_if(|last| Some(*last) != parent) {
            let Visited { atom, assumes, is_impure, .. } = self.visited[done];
            if let Some(exit) = self.exits.get_mut(&done) {
                *exit = Some(variant(self.bindings, atom));
            }
            if let Some(above) = self.path.last().map(|&above| &mut self.visited[above]) {
                (above.assumes, above.is_impure) =
                    (above.assumes.min(assumes), above.is_impure || is_impure);
            }
        }
    }

    /// Whether every instance of what was proved holds, too.
    pub fn is_pure(&self) -> bool {
        self.visited.iter().all(|node| !node.is_impure)
    }

    /// The constraints that are left.
    pub fn waiting(&mut self) -> Vec<Molecule> {
        pending::constraints(self.bindings)
    }

    pub fn positions(&self) -> Vec<u32> {
        self.visited.iter().map(|node| node.place.position).collect()
    }

    /// The atoms as the run has made them.
    pub fn atoms(&mut self) -> Term {
        let all = self.bindings.store.with_arity(s_res_term::sym::TUPLE, self.visited.len());
        let all = s_res_term::Terms::new_compound(
            self.bindings,
            all,
            &self.visited.iter().map(|node| node.atom).collect::<Vec<_>>(),
        );
        variant(self.bindings, all)
    }

    /// Gives the atoms that lemmas prove their values, and then says what `goal` is, up to renaming.
    pub fn answer(&mut self, goal: Molecule) -> Term {
        let by_lemma = self.evidence.nodes.iter().filter(|node| node.by == By::Lemma);
        let pairs: Vec<_> =
            by_lemma.map(|node| (self.visited[node.id].atom, self.stated(node))).collect();
        self.agree(&pairs);
        variant(self.bindings, goal)
    }

    /// Checks the filters, and that the stated atoms and the further `pairs` are what was proved.
    pub fn conclude(&mut self, pairs: &[(Molecule, Molecule)]) -> Checked {
        let nodes = self.evidence.nodes;
        for id in std::mem::take(&mut self.filters) {
            let mark = self.bindings.mark();
            self.evaluate(&nodes[id], self.visited[id].atom, None)
                .map_err(|objection| at_node(&nodes[id], objection))?;
            self.bindings.undo(mark);
        }
        let atoms: Vec<_> =
            nodes.iter().map(|node| (self.visited[node.id].atom, self.stated(node))).collect();
        if !self.agree(&atoms) {
            let culprit = (0..atoms.len().min(2_000)).find(|&i| !self.agree(&atoms[i..=i]));
            return Err(culprit.map_or_else(
                || wrong("its atoms are not those that its clauses give"),
                |i| at_node(&nodes[i], wrong("its clauses give another atom")),
            ));
        }
        require(self.agree(pairs), || "the proof does not prove the answer stated".into())
    }

    pub(super) fn stated(&self, node: &ProofNode) -> Molecule {
        Molecule { term: self.evidence.atoms[node.id], base: 0 }
    }

    /// Unifies, unless that binds a stated variable.
    pub(super) fn agree(&mut self, pairs: &[(Molecule, Molecule)]) -> bool {
        agree(self.bindings, pairs, self.evidence.rigid)
    }

    pub(super) fn unchecked(&mut self, reason: String) {
        self.doubt.get_or_insert(Objection::Unchecked(reason));
    }

    /// A step counts where the clause's text has it: at an atom, or at the call of a closure.
    fn with_guard(&mut self, literal: Literal<Molecule>, mut place: Place) -> Place {
        let (store, context, term) = (&mut *self.bindings.store, self.context, literal.term.term);
        let is_step = || {
            matches!(
                context.meaning_of(store, term),
                Meaning::Defined | Meaning::Control(Control::Call)
            )
        };
        if let Some(id) =
            place.clause.filter(|_| place.top.is_some() && literal.in_text && is_step())
        {
            let find = || is_guarded(store, context, context.program.clause(id), term);
            place.guards += usize::from(*self.guarded.entry((id, term)).or_insert_with(find));
        }
        place
    }
}

fn at_node(node: &ProofNode, objection: Objection) -> Objection {
    objection.at(&format!("node {}, {}", node.id, short(&node.atom)))
}

/// Unifies the pairs, unless that fails or binds a slot below `rigid`.
pub fn agree(bindings: &mut Bindings, pairs: &[(Molecule, Molecule)], rigid: u32) -> bool {
    let mark = bindings.mark();
    let agrees =
        bindings.unify_all(pairs).is_ok() && bindings.bound_since(mark).all(|slot| slot >= rigid);
    if !agrees {
        bindings.undo(mark);
    }
    agrees
}
