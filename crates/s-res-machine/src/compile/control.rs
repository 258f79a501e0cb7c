//! Code for control constructs. Branches never join: a construct with goals after it is run like a
//! call, so each branch has its registers to itself.

use s_res_body::{Form, Otherwise};
use s_res_builtin::{Builtin, Meaning, Namespace};
use s_res_term::{Node, Term, sym};

use super::body::{Agenda, Compiler, Goal, Item};
use super::builder::Provenance;
use crate::code::{Branch, Instr, at};
use crate::heap::Cell;

impl Compiler<'_, '_> {
    pub(super) fn control(&mut self, form: Form<Term>, goal: Goal, agenda: &mut Agenda) -> bool {
        let part = |term| Item::Goal(Goal { term, ..goal });
        match form {
            Form::Cut => agenda.push(Item::Cut(goal.cut)),
            Form::And(first, second) => agenda.extend([part(second), part(first)]),
            Form::If { condition, soft, then, otherwise: Otherwise::Fail } => {
                agenda.extend(then.map(part));
                agenda.extend((!soft).then(|| Item::Cut(self.mark())));
                agenda.push(self.enclosed(condition, goal, false));
            }
            Form::Not(inner) => self.negation(inner, goal, agenda),
            Form::Findall { template, goal: inner, result } => {
                self.findall([template, inner, result], goal, agenda)
            }
            Form::Filter(_) => return self.filter(goal.term, agenda),
            _ if !self.is_short(agenda) => self.as_call(goal, agenda),
            construct => {
                self.branches(construct, goal, agenda);
                return false;
            }
        }
        true
    }

    /// Whether `agenda` is worth compiling once for each branch.
    fn is_short(&self, agenda: &[Item]) -> bool {
        match agenda {
            [Item::Goal(goal)] => {
                !matches!(self.meaning(goal.term), Meaning::Control(_))
                    && self.store().is_within(goal.term, 16)
            }
            _ => agenda.is_empty(),
        }
    }

    fn as_call(&mut self, goal: Goal, agenda: &Agenda) {
        let needed = self.needs(agenda);
        for var in self
            .store()
            .variables(&[goal.term])
            .into_iter()
            .filter(|var| needed.contains(&var.index()))
        {
            self.value(Term::var(var), usize::MAX);
        }
        let pending = self.save(agenda);
        self.sequence(vec![Item::Goal(goal)]);
        self.resume(pending, agenda);
    }

    fn branches(&mut self, construct: Form<Term>, goal: Goal, rest: &Agenda) {
        let before = |term: Option<Term>| {
            rest.iter()
                .copied()
                .chain(term.map(|term| Item::Goal(Goal { term, ..goal })))
                .collect::<Agenda>()
        };
        match construct {
            Form::Or(first, second) => {
                let (pending, _) = self.choice(Branch::Or, &before(Some(second)));
                self.branch(0, before(Some(first)));
                self.resume(pending, &before(Some(second)));
                self.branch(1, before(Some(second)));
            }
            Form::If { condition, soft, then, otherwise } => {
                let (mut then, other) = (before(then), before(otherwise.goal()));
                if let Some(exits) = self.tests(condition) {
                    let registers = self.registers.clone();
                    self.branch(0, then);
                    exits.into_iter().for_each(|exit| self.point_here(exit));
                    self.registers = registers;
                } else {
                    let (pending, mark) = self.choice(Branch::Else, &other);
                    then.extend([
                        if soft { Item::Disarm(mark) } else { Item::Cut(mark) },
                        self.enclosed(condition, goal, false),
                    ]);
                    self.branch(0, then);
                    self.resume(pending, &other);
                }
                self.branch(1, other);
            }
            Form::Catch { goal: inner, catcher, recovery } => {
                let (pending, mark) = self.choice(Branch::Catch, &before(Some(goal.term)));
                let protected = vec![Item::LeaveCatch(mark), self.enclosed(inner, goal, false)];
                self.branch(0, protected);
                self.resume(pending, &[]);
                let catcher = self.value(catcher, usize::MAX);
                self.emit(Instr::Caught { catcher });
                let recovery = self.enclosed(recovery, goal, false);
                self.sequence(vec![recovery]);
            }
            _ => {}
        }
    }

    fn branch(&mut self, number: u32, agenda: Agenda) {
        self.log(number);
        self.sequence(agenda);
    }

    /// If `condition` needs no choice, since it binds nothing before it fails, emits it and gives
    /// its failure exits.
    fn tests(&mut self, condition: Term) -> Option<Vec<usize>> {
        let mut literals = self.store().operands(condition, sym::AND);
        let equation = self.equation_with_constant(*literals.last()?);
        literals.truncate(literals.len() - usize::from(equation.is_some()));
        let test = |term| match self.meaning(term) {
            Meaning::Builtin(builtin) if builtin.is_test() => Some((builtin, term)),
            _ => None,
        };
        let tests: Vec<(Builtin, Term)> = literals.into_iter().map(test).collect::<Option<_>>()?;
        // A variable that one test made would not exist for an exit from the test before.
        for var in self.store().variables(&[condition]) {
            self.value(Term::var(var), usize::MAX);
        }
        let mut exits: Vec<_> =
            tests.into_iter().filter_map(|(builtin, term)| self.builtin(builtin, term)).collect();
        if let Some((variable, value)) = equation {
            let reg = self.value(variable, usize::MAX);
            exits.push(self.emit(Instr::TestConstant { reg, value, otherwise: at::FAIL as u32 }));
        }
        Some(exits)
    }

    fn equation_with_constant(&self, literal: Term) -> Option<(Term, Cell)> {
        let [variable, constant] = self.store().args_of(literal, sym::EQUAL)?;
        let value = match self.store().node(constant) {
            Node::Atom(name) => Cell::atom(name),
            Node::Int(value) => Cell::small(value.try_into().ok()?),
            _ => return None,
        };
        // A goal that the binding wakes would be a part of the condition.
        let is_plain = self.meaning(literal) == Meaning::Builtin(Builtin::Unify)
            && !self.builder.context.library.features.wakes;
        (is_plain && variable.as_var().is_some()).then_some((variable, value))
    }

    fn negation(&mut self, inner: Term, goal: Goal, rest: &Agenda) {
        if let Some(exits) = self.tests(inner) {
            self.emit(Instr::Fail);
            exits.into_iter().for_each(|exit| self.point_here(exit));
        } else {
            let (pending, mark) = self.choice(Branch::Negation, rest);
            let refutation = vec![Item::Refute(mark), self.enclosed(inner, goal, true)];
            self.sequence(refutation);
            self.resume(pending, rest);
        }
        self.log(1);
    }

    fn findall(&mut self, [template, inner, result]: [Term; 3], goal: Goal, rest: &Agenda) {
        let after: Agenda =
            rest.iter().copied().chain([Item::Goal(Goal { term: result, ..goal })]).collect();
        let (pending, mark) = self.choice(Branch::Findall, &after);
        let collection = vec![Item::Collect(template, mark), self.enclosed(inner, goal, true)];
        self.sequence(collection);
        self.resume(pending, rest);
        let to = self.registers.temporary();
        self.emit(Instr::Gather { to });
        self.unify_with(result, to);
    }

    /// A filter waits for the variables that it shares with the rest of its clause.
    fn filter(&mut self, filter: Term, agenda: &mut Agenda) -> bool {
        let store = &mut self.builder.heap.store;
        let whole = self.clause.term(store);
        let rest = store.rebuild(whole, |_, part| (part == filter).then_some(Term::NIL));
        let outside = store.variables(&[rest]);
        let shared: Vec<_> = store
            .variables(&[filter])
            .into_iter()
            .filter(|var| outside.contains(var))
            .map(Term::var)
            .collect();
        let waits_for = if self.provenance == Provenance::System {
            filter
        } else {
            store.list(&shared, Term::NIL)
        };
        let predicate = self.builder.ids[&(store.symbol("$filter", 2), Namespace::Library)];
        self.call(Instr::Call { predicate }, &[waits_for, filter], agenda, None)
    }
}
