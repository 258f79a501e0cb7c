//! Writes the nodes down, with names for their variables.

use s_res_body::conjuncts;
use s_res_term::{
    Bindings, Clause, Goal, Mark, Molecule, Numbering, Store, Term, Var, export, sym,
};

use crate::agenda::{Agenda, Task};
use crate::tree::{By, Name, Node, Snapshot};

/// A node lists this many goals at most, which it looks for among so many tasks.
const MAX_GOALS: usize = 60;
const MAX_TASKS: usize = 2_000;

#[derive(Default)]
pub struct Record {
    pub nodes: Vec<Node>,
    pub answers: Vec<Snapshot>,
    /// By slot, for the slots that come from the goal or a clause.
    names: Vec<Option<Name>>,
    /// The term nodes visited, for which nobody has paid yet.
    pub work: usize,
}

impl Record {
    /// The goal's variables are the first slots.
    pub fn new(goal: &Goal) -> Self {
        let names = (0..goal.width()).map(|i| Some(Name::Goal(Var(i)))).collect();
        Self { names, ..Self::default() }
    }

    /// Names the variables of a clause that has been opened at `base`.
    pub fn name(&mut self, store: &Store, base: u32, clause: &Clause, parent: usize) {
        let depth = self.nodes[parent].depth + 1;
        self.names.resize(base as usize, None);
        let name = |&name| (store.name(name) != "_").then_some(Name::Clause(name, depth));
        self.names.extend(clause.names.iter().map(name));
    }

    /// Drops the names of the slots that backtracking has freed.
    pub fn forget(&mut self, bindings: &mut Bindings) {
        self.names.truncate(bindings.open(Term::NIL, 0).base as usize);
    }

    fn name_of(&self, slot: u32) -> Name {
        self.names.get(slot as usize).copied().flatten().unwrap_or(Name::Other(slot as usize))
    }

    pub fn snapshot(&mut self, bindings: &mut Bindings, terms: &[Molecule]) -> Snapshot {
        let mut numbering = Numbering::default();
        let exported = export(bindings, terms, &mut numbering);
        self.work += exported.work;
        let name = |(i, term): (usize, &Molecule)| {
            term.as_slot().map_or(Name::Cycle(i + 1), |slot| self.name_of(slot))
        };
        let names = numbering.iter().enumerate().map(name).collect();
        Snapshot { terms: exported.terms, names, equations: exported.equations }
    }

    /// Adds the node for the goals that are left now, after a step that began at `mark`.
    pub fn add(
        &mut self,
        bindings: &mut Bindings,
        agenda: &Agenda,
        (parent, by): (Option<usize>, By),
        mark: Mark,
    ) -> usize {
        let shown = |task| match task {
            Task::Prove(literal, _) => conjuncts(&*bindings, literal),
            Task::Commit(_) => vec![Molecule { term: Term::atom(sym::CUT), base: 0 }],
            _ => Vec::new(),
        };
        let mut terms: Vec<_> =
            agenda.own_tasks().take(MAX_TASKS).flat_map(shown).take(MAX_GOALS + 1).collect();
        let is_abridged = terms.len() > MAX_GOALS || agenda.own_tasks().nth(MAX_TASKS).is_some();
        terms.truncate(MAX_GOALS);
        let mut slots: Vec<_> = bindings.bound_since(mark).collect();
        slots.sort_unstable();
        terms.extend(slots.iter().map(|&slot| Molecule::slot(slot)));
        let node = Node {
            parent,
            depth: parent.map_or(0, |parent| self.nodes[parent].depth + 1),
            by,
            snapshot: self.snapshot(bindings, &terms),
            bound: slots.iter().map(|&slot| self.name_of(slot)).collect(),
            is_abridged,
            leaf: None,
            stands_for_more: false,
            repeats: None,
        };
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub fn bytes(&self) -> usize {
        (self.nodes.len() + self.answers.len()) * 400
    }
}
