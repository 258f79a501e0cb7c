//! Code for the goals of one clause, and for the frames that outlive a call.

mod control;

use s_res_builtin::{Control, Meaning, Namespace, is_guarded};
use s_res_term::{Clause, OrderedSet, Store, Symbol, Term, sym};

use super::registers::Registers;
use super::term::pooled;
use super::{Builder, Provenance};
use crate::code::{Branch, Entry, Instr, Kind, PredicateId, Reg, UNIVERSAL};
use crate::heap::cell::Barrier;

/// Something left to do. A `usize` is the variable that holds a barrier.
#[derive(Clone, Copy)]
enum Item {
    Goal(Goal),
    Cut(usize),
    Disarm(usize),
    Refute(usize),
    Collect(Term, usize),
    LeaveCatch(usize),
}

#[derive(Clone, Copy)]
struct Goal {
    term: Term,
    cut: usize,
    /// It stands inside a negation or a `findall`.
    opaque: bool,
}

/// The items, next one last.
type Agenda = Vec<Item>;

/// A `Save` whose resume address is not known yet, and the variables that it saves.
struct Pending(usize, Vec<usize>);

pub(super) struct Compiler<'b, 'p> {
    pub builder: &'b mut Builder<'p>,
    pub registers: Registers,
    pub occurrences: Vec<usize>,
    clause: &'b Clause,
    provenance: Provenance,
    variables: usize,
}

/// Whether a cut in `goal` would cut the clause around it.
pub(super) fn has_cut(store: &Store, goal: Term) -> bool {
    let transparent =
        |term| matches!(store.functor(term), Some(sym::AND | sym::OR | sym::IF | sym::SOFT_IF));
    store.post_order(&[goal], transparent).contains(&Term::atom(sym::CUT))
}

impl<'b, 'p> Compiler<'b, 'p> {
    pub fn new(builder: &'b mut Builder<'p>, clause: &'b Clause, provenance: Provenance) -> Self {
        let (store, mut occurrences) = (&builder.heap.store, vec![0; clause.names.len()]);
        let (mut stack, mut widest) = ([&[clause.head], &clause.body[..]].concat(), 8);
        while let Some(term) = stack.pop() {
            term.as_var().into_iter().for_each(|var| occurrences[var.index()] += 1);
            widest = widest.max(store.args(term).len().min(crate::code::MAX_ARITY));
            stack.extend(
                store.args(term).iter().filter(|&&arg| {
                    !store.is_ground(arg) || store.is_within(arg, super::MAX_NODES)
                }),
            );
        }
        let registers = Registers::new(widest, store.args(clause.head).len());
        Self {
            builder,
            registers,
            occurrences,
            clause,
            provenance,
            variables: clause.names.len() + 1,
        }
    }

    pub fn compile(mut self, entry: Entry) {
        let cut = self.clause.names.len();
        let agenda: Agenda = self
            .clause
            .body
            .iter()
            .rev()
            .map(|&term| Item::Goal(Goal { term, cut, opaque: false }))
            .collect();
        if matches!(self.provenance, Provenance::System | Provenance::Unlogged) {
            self.emit(Instr::Unlog);
        }
        self.look_ahead(&agenda);
        self.head(self.clause.head);
        self.builder.head_ends_here(entry);
        if self.provenance == Provenance::Program {
            self.builder
                .spiral(self.clause, entry.clause)
                .into_iter()
                .for_each(|instr| _ = self.emit(instr));
        }
        self.sequence(agenda);
    }

    pub fn store(&self) -> &Store {
        &self.builder.heap.store
    }

    pub fn emit(&mut self, instr: Instr) -> usize {
        self.builder.code.instrs.push(instr);
        self.builder.code.instrs.len() - 1
    }

    fn log(&mut self, branch: u32) {
        if self.provenance != Provenance::Unlogged {
            self.emit(Instr::Log { branch });
        }
    }

    fn namespace(&self) -> Namespace {
        if self.provenance == Provenance::Program { Namespace::Program } else { Namespace::Library }
    }

    fn meaning(&self, term: Term) -> Meaning {
        self.store().functor(term).map_or(Meaning::Defined, |symbol| {
            self.builder.context.meaning(symbol, self.namespace())
        })
    }

    fn look_ahead(&mut self, agenda: &[Item]) {
        let goals = agenda
            .iter()
            .rev()
            .filter_map(|item| if let Item::Goal(goal) = item { Some(goal.term) } else { None });
        let mut literals = goals.flat_map(|goal| self.store().operands(goal, sym::AND));
        let call = literals.find(|&term| {
            !matches!(self.meaning(term), Meaning::Builtin(_) | Meaning::Control(Control::Cut))
        });
        let args = call.map_or(&[][..], |call| self.store().args(call));
        self.registers.wanted =
            args.iter().map(|arg| arg.as_var().map(|var| var.index())).collect();
    }

    /// The variables and barriers that `agenda` needs.
    fn needs(&self, agenda: &[Item]) -> OrderedSet<usize> {
        let mut needed = OrderedSet::default();
        for item in agenda.iter().rev() {
            let (term, barrier) = match *item {
                Item::Goal(Goal { term, cut, .. }) => {
                    (term, has_cut(self.store(), term).then_some(cut))
                }
                Item::Collect(template, mark) => (template, Some(mark)),
                Item::Cut(mark)
                | Item::Disarm(mark)
                | Item::Refute(mark)
                | Item::LeaveCatch(mark) => (Term::NIL, Some(mark)),
            };
            needed.extend(
                self.store().variables(&[term]).into_iter().map(|var| var.index()).chain(barrier),
            );
        }
        needed
    }

    fn save(&mut self, agenda: &[Item]) -> Pending {
        let (needed, own_cut) = (self.needs(agenda), self.clause.names.len());
        if needed.contains(&own_cut) && self.registers.place(own_cut).is_none() {
            let to = self.registers.allocate(own_cut);
            self.emit(Instr::EntryMark { to });
        }
        let (saved, regs): (Vec<_>, Vec<_>) =
            needed.into_iter().filter_map(|v| Some((v, self.registers.place(v)?))).unzip();
        let (symbol, regs) =
            (self.builder.frame_symbol(regs.len()), pooled(&mut self.builder.code.regs, &regs));
        Pending(
            self.emit(Instr::Save { symbol, resume: 0, len: regs.len, start: regs.start }),
            saved,
        )
    }

    /// Makes a frame go on here, with `agenda` next.
    fn resume(&mut self, Pending(save, saved): Pending, agenda: &[Item]) {
        self.point_here(save);
        self.registers = self.registers.emptied();
        self.look_ahead(agenda);
        let regs: Vec<_> =
            saved.into_iter().map(|variable| self.registers.allocate(variable)).collect();
        if !regs.is_empty() {
            let regs = pooled(&mut self.builder.code.regs, &regs);
            self.emit(Instr::Load { regs });
        }
    }

    fn point_here(&mut self, address: usize) {
        let here = self.builder.code.instrs.len() as u32;
        match &mut self.builder.code.instrs[address] {
            Instr::Save { resume: target, .. }
            | Instr::Compare { otherwise: target, .. }
            | Instr::CompareConstant { otherwise: target, .. }
            | Instr::TypeTest { otherwise: target, .. }
            | Instr::Builtin { otherwise: target, .. } => *target = here,
            _ => {}
        }
    }

    fn new_barrier(&mut self) -> (usize, Reg) {
        self.variables += 1;
        (self.variables - 1, self.registers.allocate(self.variables - 1))
    }

    fn mark(&mut self) -> usize {
        let (barrier, to) = self.new_barrier();
        self.emit(Instr::Mark { to, kind: Barrier::Cut });
        barrier
    }

    /// Leaves a choice whose other branch needs what `other` needs.
    fn choice(&mut self, branch: Branch, other: &[Item]) -> (Pending, usize) {
        let pending = self.save(other);
        let (barrier, mark) = self.new_barrier();
        self.emit(Instr::Try { branch, mark });
        (pending, barrier)
    }

    /// A goal that a cut does not leave, and where a variable must be bound.
    fn enclosed(&mut self, term: Term, outer: Goal, opaque: bool) -> Item {
        let term = if term.as_var().is_some() {
            self.builder.heap.store.compound(sym::CALL, &[term])
        } else {
            term
        };
        let cut = if has_cut(self.store(), term) { self.mark() } else { outer.cut };
        Item::Goal(Goal { term, cut, opaque: opaque || outer.opaque })
    }

    fn sequence(&mut self, mut agenda: Agenda) {
        self.look_ahead(&agenda);
        while let Some(item) = agenda.pop() {
            let place = |mark| self.registers.place(mark).unwrap_or(0);
            let instr = match item {
                Item::Goal(goal) => match self.goal(goal, &mut agenda) {
                    true => continue,
                    false => return,
                },
                Item::Cut(mark) => {
                    self.registers.place(mark).map_or(Instr::EntryCut, |mark| Instr::Cut { mark })
                }
                Item::Disarm(mark) => Instr::Disarm { mark: place(mark) },
                Item::LeaveCatch(mark) => Instr::LeaveCatch { mark: place(mark) },
                Item::Refute(mark) => Instr::Refute { mark: place(mark) },
                Item::Collect(template, mark) => {
                    Instr::Collect { mark: place(mark), template: self.value(template, usize::MAX) }
                }
            };
            self.emit(instr);
        }
        self.emit(Instr::Proceed);
    }

    /// False once all of `agenda` has its code.
    fn goal(&mut self, goal: Goal, agenda: &mut Agenda) -> bool {
        let (term, args) = (goal.term, self.store().args(goal.term).to_vec());
        let Some(symbol) = self.store().functor(term) else {
            return self.call(Instr::Literal, &[term], agenda, None);
        };
        let own = |namespace| {
            self.builder.ids.get(&(symbol, namespace)).map(|&predicate| Instr::Call { predicate })
        };
        let instr = match self.meaning(term) {
            Meaning::Builtin(builtin) => {
                self.builtin(builtin, term);
                return true;
            }
            Meaning::Control(Control::Call) => Instr::MetaCall { symbol },
            Meaning::Control(Control::Catch) if self.provenance != Provenance::System => {
                own(Namespace::Library).unwrap_or(Instr::Fail)
            }
            Meaning::Control(control) => return self.control(control, goal, agenda),
            Meaning::Refused => Instr::Refuse { symbol },
            Meaning::Library => own(Namespace::Library).unwrap_or(Instr::Fail),
            Meaning::Defined if self.provenance == Provenance::System => Instr::Part,
            Meaning::Defined => match own(Namespace::Program) {
                Some(instr) => instr,
                None => {
                    return self.call(Instr::Call { predicate: UNIVERSAL }, &[term], agenda, None);
                }
            },
        };
        let link = self.link(symbol, goal);
        self.call(instr, &args, agenda, link)
    }

    /// Whether the call is guarded, if a coinductive cycle may pass along it.
    fn link(&mut self, callee: Symbol, goal: Goal) -> Option<bool> {
        let caller = self
            .store()
            .functor(self.clause.head)
            .filter(|_| self.provenance == Provenance::Program)?;
        let Builder { cycles, heap, context, .. } = self.builder;
        (cycles.are_linked(caller, callee) && !goal.opaque)
            .then(|| is_guarded(&mut heap.store, *context, self.clause, goal.term))
    }

    fn call(
        &mut self,
        instr: Instr,
        args: &[Term],
        agenda: &mut Agenda,
        link: Option<bool>,
    ) -> bool {
        let sources: Vec<_> = args.iter().enumerate().map(|(i, &arg)| self.value(arg, i)).collect();
        let pending = (!agenda.is_empty()).then(|| self.save(agenda));
        self.registers.shuffle(&sources).into_iter().for_each(|instr| _ = self.emit(instr));
        let stays = |predicate: PredicateId| {
            !matches!(
                self.builder.code.predicates[predicate as usize].kind,
                Kind::Library | Kind::System
            )
        };
        if self.provenance == Provenance::Program
            && !matches!(instr, Instr::Call { predicate } if stays(predicate))
        {
            self.emit(Instr::Site);
        }
        let after = self.emit(instr) + 1;
        self.builder.code.links.extend(link.map(|guarded| (after, guarded)));
        pending.map(|pending| self.resume(pending, agenda)).is_some()
    }
}
