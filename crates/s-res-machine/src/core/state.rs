//! The state of a run, and the steps that every part of the machine takes on it.

use std::rc::Rc;

use s_res_builtin::{Abort, Fault, World, pending};
use s_res_syntax::Syntax;
use s_res_term::{ClauseId, Shape, Symbol, Terms, sym};

use super::choice::{Alternative, Choice, Choices, HELD};
use super::meta::Closure;
use super::meter::{Meter, NURSERY};
use crate::code::{PredicateId, REGISTERS, Reg, UNIVERSAL, at};
use crate::heap::cell::Barrier;
use crate::heap::{Bag, Cell, Heap};
use crate::job::Job;
use crate::log::Log;
use crate::signal::Signal;

/// What is being thrown, and from which clause.
pub struct Ball(pub Result<Bag, Abort>, pub Option<ClauseId>);

pub struct Core<'p> {
    pub heap: Heap,
    pub regs: [Cell; REGISTERS],
    /// The frame to go on with.
    pub continuation: Cell,
    /// The address of the frame entered last.
    pub frame: usize,
    pub choices: Choices,
    pub log: Log,
    pub meter: Meter,
    /// The depth of the branch, as a bound counts it.
    pub depth: u32,
    /// The address after the program's last call out of its own clauses.
    pub site: usize,
    /// The call that `Recall` makes, and the address after it.
    pub next_call: (PredicateId, usize),
    /// Why the run pauses, and where it goes on.
    pub pause: (Option<Signal>, usize),
    pub ball: Option<Ball>,
    /// What the latest `call/N` has called.
    pub closure: Option<Closure>,
    /// No clause is passed over for its guards, so that each failure is seen.
    pub tries_all: bool,
    pub world: World,
    pub job: Rc<Job<'p>>,
}

impl<'p> Core<'p> {
    pub fn new(job: Rc<Job<'p>>) -> Self {
        let mut heap = Heap::over(job.code.ground.clone(), !job.context.program.is_rational());
        heap.is_mutable = job.context.library.features.mutates;
        let (frame, choices, log, meter, depth, site, next_call, pause, ball) = Default::default();
        Self {
            heap,
            regs: [Cell::NIL; REGISTERS],
            continuation: Cell::NIL,
            frame,
            choices,
            log,
            meter,
            depth,
            site,
            next_call,
            pause,
            ball,
            closure: None,
            tries_all: false,
            world: World::live(),
            job,
        }
    }

    /// Leaves nothing but the choice that ends the search.
    pub fn reset(&mut self) {
        self.heap.clear();
        self.log.go_back(0);
        (self.choices, self.depth, self.site) = Default::default();
        (self.continuation, self.world) = (Cell::NIL, World::live());
        self.meter.next_collection = self.heap.cells.len() + NURSERY;
        self.push_frame(at::EXHAUSTED, &[]);
        self.push_choice(Alternative::Bottom, 0);
    }

    pub fn is_sicp(&self) -> bool {
        self.job.context.dialect.syntax == Syntax::Sicp
    }

    #[inline(always)]
    pub fn get(&self, reg: Reg) -> Cell {
        self.regs[usize::from(reg) % REGISTERS]
    }

    #[inline(always)]
    pub fn value(&self, reg: Reg) -> Cell {
        self.heap.deref(self.get(reg))
    }

    #[inline(always)]
    pub fn set(&mut self, reg: Reg, value: Cell) -> bool {
        self.regs[usize::from(reg) % REGISTERS] = value;
        true
    }

    // Frames

    /// Makes the continuation go on at `resume`, with these values.
    pub fn push_frame(&mut self, resume: usize, values: &[Cell]) {
        let symbol = match self.job.code.frames.get(values.len()) {
            Some(&symbol) => symbol,
            None => self.heap.store.with_arity(sym::FRAME, values.len() + 2),
        };
        let frame = self.heap.structure(symbol, &[Cell::count(resume), self.continuation]);
        self.heap.cells.extend_from_slice(values);
        self.continuation = frame;
    }

    /// The frames of a continuation, innermost first: the address of each, and where it goes on.
    pub fn frames(&self, continuation: Cell) -> impl Iterator<Item = (usize, usize)> {
        let frame = |cell: Cell| (cell != Cell::NIL).then(|| cell.address());
        let addresses = std::iter::successors(frame(continuation), move |&address| {
            frame(self.heap.cells[address + 2])
        });
        addresses.map(|address| (address, self.heap.cells[address + 1].address()))
    }

    /// The same, up to the table being filled.
    pub fn frames_in_table(&self, continuation: Cell) -> impl Iterator<Item = (usize, usize)> {
        self.frames(continuation).take_while(|(_, resume)| *resume != at::NEW_ANSWER)
    }

    /// A saved value of the frame at an address.
    #[inline(always)]
    pub fn slot(&self, frame: usize, index: usize) -> Cell {
        self.heap.at(frame + 3 + index)
    }

    pub fn slots(&self, frame: usize) -> &[Cell] {
        &self.heap.cells[frame + 3..=frame + self.heap.arity_at(frame)]
    }

    pub fn barriers_in(&self, frame: usize) -> impl Iterator<Item = (usize, Barrier)> {
        self.slots(frame).iter().filter_map(|cell| cell.as_barrier())
    }

    /// The barriers that the continuation has yet to use, up to the table being filled.
    pub fn pending_barriers(&self) -> impl Iterator<Item = (usize, Barrier)> {
        self.frames_in_table(self.continuation).flat_map(|(frame, _)| self.barriers_in(frame))
    }

    // Choices

    /// Leaves a choice that keeps the first `arity` registers.
    #[inline(never)]
    pub fn push_choice(&mut self, alternative: Alternative, arity: usize) {
        let last = self.regs[HELD - 1];
        if arity > HELD {
            let rest = &self.regs[HELD - 1..arity];
            let symbol = self.heap.store.with_arity(sym::TUPLE, rest.len());
            self.regs[HELD - 1] = self.heap.structure(symbol, rest);
        }
        self.push_held(alternative, arity, self.heap.cells.len());
        self.regs[HELD - 1] = last;
    }

    /// The same once the registers are as the choice holds them. The heap has so many `cells`.
    #[inline(always)]
    pub(super) fn push_held(&mut self, alternative: Alternative, arity: usize, cells: usize) {
        let choice = || Choice {
            alternative,
            continuation: self.continuation,
            level: self.heap.level(cells),
            log: self.log.entries.len() as u32,
            depth: self.depth,
            arity: arity as u32,
            saved: std::array::from_fn(|i| self.regs[i]),
        };
        // With the room made first, the choice is built in its place.
        while self.choices.stack.len() == self.choices.stack.capacity() {
            self.choices.stack.reserve(1);
        }
        self.choices.stack.push(choice());
        self.heap.boundary = cells;
        self.choices.made += 1;
    }

    /// Spreads the tuple that a choice has put into the last register that it holds.
    #[inline(never)]
    pub(super) fn spread(&mut self, cells: &[Cell], arity: usize) {
        let first = self.regs[HELD - 1].address() + 1;
        self.regs[HELD - 1..arity].copy_from_slice(&cells[first..][..arity + 1 - HELD]);
    }

    /// Drops all choices but the first `height`, of which there is at least one.
    #[inline(always)]
    pub fn cut(&mut self, height: usize) -> bool {
        let choices = &mut self.choices;
        if height < choices.stack.len() {
            choices.stack.truncate(height);
            self.heap.boundary = choices.stack[height - 1].level.cells as usize;
        }
        true
    }

    #[inline(always)]
    pub fn pop_choice(&mut self) {
        self.cut(self.choices.height() - 1);
    }

    /// Fails back to the choice below `height`, in a way that is no failed attempt.
    pub fn abandon(&mut self, height: usize) -> usize {
        self.cut(height);
        self.log.go_back(self.choices.stack[self.choices.height() - 1].log as usize);
        at::FAIL
    }

    // Calls

    /// Makes the call next, with its arguments in the registers.
    pub fn call_next(&mut self, predicate: PredicateId, after: usize) -> usize {
        self.next_call = (predicate, after);
        at::RECALL
    }

    /// The atom of the call that is being made.
    pub fn called_atom(&mut self, id: PredicateId) -> Cell {
        let predicate = &self.job.code.predicates[id as usize];
        match id {
            UNIVERSAL => self.regs[0],
            _ => self.heap.structure(predicate.symbol, &self.regs[..predicate.arity.into()]),
        }
    }

    /// Puts the arguments of `atom` where a call of the predicate expects them.
    pub fn load_arguments(&mut self, id: PredicateId, atom: Cell) {
        for i in 0..usize::from(self.job.code.predicates[id as usize].arity) {
            self.regs[i] = if id == UNIVERSAL { atom } else { self.heap.arg(atom, i) };
        }
    }

    /// What tables are switched on for: a predicate, or the first symbol of a SICP pattern.
    pub fn relation(&self, id: PredicateId) -> Symbol {
        match (id, self.job.code.predicates[id as usize].symbol) {
            (UNIVERSAL, symbol) => self.heap.functor(self.regs[0]).unwrap_or(symbol),
            (_, sym::CONS) => match self.heap.shape(self.regs[0]) {
                Shape::Atom(name) => name,
                _ => sym::CONS,
            },
            (_, symbol) => symbol,
        }
    }

    // Pauses and errors

    /// Pauses with `signal`, to go on at `resume`.
    pub fn raise(&mut self, signal: Signal, resume: usize) -> usize {
        self.pause = (Some(signal), resume);
        at::YIELD
    }

    /// The clause to name in a message about the instruction before `address`.
    pub fn clause_at(&self, address: usize) -> Option<ClauseId> {
        self.job.code.clause_before(address).or_else(|| self.job.code.clause_before(self.site))
    }

    /// Throws an error of the instruction before `address`.
    #[cold]
    pub fn fault(&mut self, fault: Fault<Cell>, culprit: Symbol, address: usize) -> usize {
        let ball = fault.ball(&mut self.heap, culprit).map(|ball| {
            let mut bag = Bag::new();
            self.put(&mut bag, ball);
            bag
        });
        self.ball = Some(Ball(ball, self.clause_at(address)));
        at::THROW
    }

    /// Adds a copy of `term` to a bag, with the goals that wait on its variables.
    pub fn put(&mut self, bag: &mut Bag, term: Cell) {
        let is_free = pending::is_empty(&self.heap);
        let constraints =
            if is_free { Cell::NIL } else { pending::concerning(&mut self.heap, term) };
        let before = bag.cells.len();
        self.heap.put(bag, term, constraints);
        self.meter.charge(bag.cells.len() - before);
    }

    /// The list of a bag's terms, with their goals waiting again. The log keeps the bag.
    pub fn unpack(&mut self, bag: &Bag) -> Cell {
        self.log.push_cells(&bag.cells);
        self.heap.unpack_waiting(&bag.cells)
    }

    /// Keeps what the first `arity` registers and the choices reach. `room` is in bytes.
    pub fn collect_garbage(&mut self, arity: usize, room: impl FnOnce(&Self) -> usize) {
        let (mut roots, mut levels) = (vec![&mut self.continuation], Vec::new());
        roots.extend(&mut self.regs[..arity]);
        for choice in &mut self.choices.stack {
            roots.push(&mut choice.continuation);
            roots.extend(choice.saved.iter_mut().take(choice.arity as usize));
            levels.push(&mut choice.level);
        }
        let work = roots.len();
        self.heap.collect(roots, levels);
        let room = room(self);
        self.meter.collected(self.heap.cells.len(), self.heap.live_cells() + work, room);
    }

    pub fn bytes(&self) -> usize {
        self.heap.bytes() + self.choices.bytes() + self.log.entries.len() * 4 + self.world.bytes()
    }
}
