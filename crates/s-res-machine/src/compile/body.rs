//! Code for the goals of one clause, and for the frames that outlive a call.

use s_res_body::{Form, has_cut, is_guarded, lower_stored};
use s_res_builtin::{Control, Meaning, Namespace};
use s_res_term::{Clause, OrderedSet, Store, Symbol, Term, sym};

use super::builder::{Builder, MAX_NODES, Provenance, pooled};
use super::registers::Registers;
use crate::code::{Branch, Entry, Instr, Kind, PredicateId, Reg, Rest, Slice, UNIVERSAL};
use crate::heap::cell::Barrier;

/// Something left to do. A `usize` is the variable that holds a barrier.
#[derive(Clone, Copy)]
pub(super) enum Item {
    Goal(Goal),
    Cut(usize),
    Disarm(usize),
    Refute(usize),
    Collect(Term, usize),
    LeaveCatch(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub term: Term,
    pub cut: usize,
    /// It stands inside a negation or a `findall`.
    pub opaque: bool,
}

/// The items, next one last.
pub(super) type Agenda = Vec<Item>;

/// A `Save` whose resume address is not known yet, and the variables that it saves.
pub(super) struct Pending(usize, Vec<usize>);

pub(super) struct Compiler<'b, 'p> {
    pub builder: &'b mut Builder<'p>,
    pub registers: Registers,
    pub occurrences: Vec<usize>,
    pub clause: &'b Clause,
    pub provenance: Provenance,
    variables: usize,
}

impl<'b, 'p> Compiler<'b, 'p> {
    pub fn new(builder: &'b mut Builder<'p>, clause: &'b Clause, provenance: Provenance) -> Self {
        let (store, mut occurrences) = (&builder.heap.store, vec![0; clause.names.len()]);
        let (mut stack, mut widest) = ([&[clause.head], &clause.body[..]].concat(), 8);
        while let Some(term) = stack.pop() {
            term.as_var().into_iter().for_each(|var| occurrences[var.index()] += 1);
            widest = widest.max(store.args(term).len().min(crate::code::MAX_ARITY));
            stack.extend(
                store
                    .args(term)
                    .iter()
                    .filter(|&&arg| !store.is_ground(arg) || store.is_within(arg, MAX_NODES)),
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

    pub fn log(&mut self, branch: u32) {
        if self.provenance != Provenance::Unlogged {
            self.emit(Instr::Log { branch });
        }
    }

    fn namespace(&self) -> Namespace {
        if self.provenance == Provenance::Program { Namespace::Program } else { Namespace::Library }
    }

    pub fn meaning(&self, term: Term) -> Meaning {
        self.store().functor(term).map_or(Meaning::Defined, |symbol| {
            self.builder.context.meaning(self.store(), symbol, self.namespace())
        })
    }

    fn is_argument(&self, literal: Term) -> bool {
        let is_arg = |symbol| self.store().arity(symbol) == 3 && self.store().name(symbol) == "arg";
        self.store().functor(literal).is_some_and(is_arg)
            && self.meaning(literal) == Meaning::Library
            && self.provenance != Provenance::Unlogged
    }

    fn look_ahead(&mut self, agenda: &[Item]) {
        let goals = agenda
            .iter()
            .rev()
            .filter_map(|item| if let Item::Goal(goal) = item { Some(goal.term) } else { None });
        let mut literals = goals.flat_map(|goal| self.store().operands(goal, sym::AND));
        let call = literals.find(|&term| {
            !matches!(self.meaning(term), Meaning::Builtin(_) | Meaning::Control(Control::Cut))
                && !self.is_argument(term)
        });
        let args = call.map_or(&[][..], |call| self.store().args(call));
        self.registers.wanted =
            args.iter().map(|arg| arg.as_var().map(|var| var.index())).collect();
    }

    /// The variables and barriers that `agenda` needs.
    pub fn needs(&mut self, agenda: &[Item]) -> OrderedSet<usize> {
        let mut needed = OrderedSet::default();
        for item in agenda.iter().rev() {
            let (term, barrier) = match *item {
                Item::Goal(Goal { term, cut, .. }) => {
                    (term, has_cut(&mut self.builder.heap.store, term).then_some(cut))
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

    /// The variables that `agenda` needs and that have values, and their registers.
    fn live(&mut self, agenda: &[Item]) -> (Vec<usize>, Slice) {
        let (needed, own_cut) = (self.needs(agenda), self.clause.names.len());
        if needed.contains(&own_cut) && self.registers.place(own_cut).is_none() {
            let to = self.registers.allocate(own_cut);
            self.emit(Instr::EntryMark { to });
        }
        let (saved, regs): (Vec<_>, Vec<_>) =
            needed.into_iter().filter_map(|v| Some((v, self.registers.place(v)?))).unzip();
        (saved, pooled(&mut self.builder.code.regs, &regs))
    }

    pub fn save(&mut self, agenda: &[Item]) -> Pending {
        let (saved, regs) = self.live(agenda);
        let symbol = self.builder.frame_symbol(saved.len());
        Pending(
            self.emit(Instr::Save { symbol, resume: 0, len: regs.len, start: regs.start }),
            saved,
        )
    }

    /// Lets the goals that have been woken run before `agenda`.
    fn wake(&mut self, agenda: &[Item]) {
        let (regs, rest) = (self.live(agenda).1, self.rest(agenda));
        self.emit(Instr::Wake { regs });
        let resume = self.emit(Instr::Rewake { regs });
        self.builder.code.rests.insert(resume, rest);
    }

    /// Makes a frame go on here, with `agenda` next.
    pub fn resume(&mut self, Pending(save, saved): Pending, agenda: &[Item]) {
        self.point_here(save);
        let rest = self.rest(agenda);
        self.builder.code.rests.insert(self.builder.code.instrs.len(), rest);
        self.registers = self.registers.emptied();
        self.look_ahead(agenda);
        let regs: Vec<_> =
            saved.into_iter().map(|variable| self.registers.allocate(variable)).collect();
        if !regs.is_empty() {
            let regs = pooled(&mut self.builder.code.regs, &regs);
            self.emit(Instr::Load { regs });
        }
    }

    fn rest(&mut self, agenda: &[Item]) -> Rest {
        let goal = |item: &Item| if let Item::Goal(goal) = item { Some(goal.term) } else { None };
        match (self.provenance, self.store().functor(self.clause.head)) {
            (Provenance::Program, _) => {
                let goals: Vec<_> = agenda.iter().rev().filter_map(goal).collect();
                Rest::Literals(self.builder.heap.store.list(&goals, Term::NIL))
            }
            (Provenance::Library, Some(symbol)) => Rest::Library(symbol),
            _ => Rest::Values,
        }
    }

    pub fn point_here(&mut self, address: usize) {
        let here = self.builder.code.instrs.len() as u32;
        match &mut self.builder.code.instrs[address] {
            Instr::Save { resume: target, .. }
            | Instr::Compare { otherwise: target, .. }
            | Instr::CompareConstant { otherwise: target, .. }
            | Instr::TestConstant { otherwise: target, .. }
            | Instr::TypeTest { otherwise: target, .. }
            | Instr::IsInteger { otherwise: target, .. }
            | Instr::Jump { otherwise: target }
            | Instr::Argument { otherwise: target, .. }
            | Instr::Builtin { otherwise: target, .. } => *target = here,
            _ => {}
        }
    }

    fn new_barrier(&mut self) -> (usize, Reg) {
        self.variables += 1;
        (self.variables - 1, self.registers.allocate(self.variables - 1))
    }

    pub fn mark(&mut self) -> usize {
        let (barrier, to) = self.new_barrier();
        self.emit(Instr::Mark { to, kind: Barrier::Cut });
        barrier
    }

    /// Leaves a choice whose other branch needs what `other` needs.
    pub fn choice(&mut self, branch: Branch, other: &[Item]) -> (Pending, usize) {
        let pending = self.save(other);
        let (barrier, mark) = self.new_barrier();
        self.emit(Instr::Try { branch, mark });
        (pending, barrier)
    }

    /// A goal that a cut does not leave, and where a variable must be bound.
    pub fn enclosed(&mut self, term: Term, outer: Goal, opaque: bool) -> Item {
        let term = if term.as_var().is_some() {
            self.builder.heap.store.compound(sym::CALL, &[term])
        } else {
            term
        };
        let cut = if has_cut(&mut self.builder.heap.store, term) { self.mark() } else { outer.cut };
        Item::Goal(Goal { term, cut, opaque: opaque || outer.opaque })
    }

    pub fn sequence(&mut self, mut agenda: Agenda) {
        self.look_ahead(&agenda);
        while let Some(&item) = agenda.last() {
            if self.builder.context.library.features.wakes {
                self.wake(&agenda);
            }
            agenda.pop();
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
        let (library, program) = (own(Namespace::Library), own(Namespace::Program));
        let instr = match self.form(term) {
            Form::Builtin(builtin) => {
                self.builtin(builtin, term);
                return true;
            }
            // No proof looks inside a negation, so there a known goal can stand for its call.
            Form::Call(inner) if goal.opaque && self.is_inlinable(term, inner) => {
                let inner = self.enclosed(inner, goal, true);
                agenda.push(inner);
                return true;
            }
            Form::Call(_) | Form::Uncallable(_) => Instr::MetaCall { symbol },
            Form::Catch { .. } if self.provenance != Provenance::System => {
                library.unwrap_or(Instr::Fail)
            }
            Form::Lacking => Instr::Refuse { symbol },
            Form::Library if self.is_argument(term) => {
                self.argument(library.unwrap_or(Instr::Fail), goal, agenda);
                return true;
            }
            Form::Library => library.unwrap_or(Instr::Fail),
            Form::Atom if self.provenance == Provenance::System => Instr::Part,
            Form::Atom => match program {
                Some(instr) => instr,
                None => {
                    self.emit(Instr::Site);
                    return self.call(Instr::Call { predicate: UNIVERSAL }, &[term], agenda, None);
                }
            },
            form => return self.control(form, goal, agenda),
        };
        let link = self.link(symbol, goal, matches!(instr, Instr::MetaCall { .. }));
        self.call(instr, &args, agenda, link)
    }

    /// `arg/3` is called only if it has to search or to raise an error. That call brings the
    /// registers back as they were, so both ways go on alike.
    fn argument(&mut self, call: Instr, goal: Goal, agenda: &Agenda) {
        let args = self.store().args(goal.term).to_vec();
        let [index, term] = [0, 1].map(|i| self.value(args[i], usize::MAX));
        let after = [&agenda[..], &[Item::Goal(Goal { term: args[2], ..goal })]].concat();
        let (to, regs) = (self.registers.temporary(), self.live(&after).1);
        let kept = [regs.of(&self.builder.code.regs), &[to]].concat();
        let regs = pooled(&mut self.builder.code.regs, &kept);
        let clauses =
            self.store().functor(goal.term).map(|it| self.builder.context.library_clauses(it));
        let clause = clauses.and_then(|all| all.first().copied()).unwrap_or(0);
        let quick = self.emit(Instr::Argument { index, term, to, clause, otherwise: 0 });

        self.emit(Instr::Variable { to });
        let symbol = self.builder.frame_symbol(kept.len());
        let save = self.emit(Instr::Save { symbol, resume: 0, len: regs.len, start: regs.start });
        self.registers
            .shuffle(&[index, term, to])
            .into_iter()
            .for_each(|instr| _ = self.emit(instr));
        if self.provenance == Provenance::Program {
            self.emit(Instr::Site);
        }
        self.emit(call);
        self.point_here(save);
        let rest = self.rest(agenda);
        self.builder.code.rests.insert(self.builder.code.instrs.len(), rest);
        self.emit(Instr::Load { regs });

        self.point_here(quick);
        self.unify_with(args[2], to);
    }

    fn form(&mut self, term: Term) -> Form<Term> {
        let (literal, mut fresh) = ((term, self.namespace()), self.clause.width());
        lower_stored(&mut self.builder.heap.store, self.builder.context, literal, &mut fresh)
    }

    /// Whether `call` only puts a module around `goal`, which runs the same as a part of the clause.
    fn is_inlinable(&self, call: Term, goal: Term) -> bool {
        let store = self.store();
        let is_construct =
            |term| matches!(self.meaning(term), Meaning::Control(it) if it != Control::Call);
        self.provenance == Provenance::Program
            && store.args_of(call, sym::COLON).is_some_and(|[_, inner]| inner == goal)
            && store.post_order(&[goal], is_construct).iter().all(|part| part.as_var().is_none())
    }

    /// Whether the call is guarded, if a coinductive cycle may pass along it.
    fn link(&mut self, callee: Symbol, goal: Goal, is_meta: bool) -> Option<bool> {
        let caller = self
            .store()
            .functor(self.clause.head)
            .filter(|_| self.provenance == Provenance::Program)?;
        let Builder { cycles, heap, context, .. } = self.builder;
        let is_linked =
            if is_meta { cycles.may_close(caller) } else { cycles.are_linked(caller, callee) };
        (is_linked && !goal.opaque)
            .then(|| is_guarded(&mut heap.store, *context, self.clause, goal.term))
    }

    pub fn call(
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
