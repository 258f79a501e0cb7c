//! Meta-calls, bags, exceptions, and giving up a branch.

use s_res_builtin::{Construct, Fault, Otherwise, callee, pending};
use s_res_term::{ClauseId, Set, Shape, Symbol, Terms, sym};

use super::choice::Alternative;
use super::{Machine, Signal, wrap_literals};
use crate::code::{Entry, Instr, PredicateId, Reg, Target, UNIVERSAL, at};
use crate::heap::cell::Barrier;
use crate::heap::{Bag, Cell};
use crate::log;

impl Machine<'_> {
    pub(super) fn meta_call(&mut self, symbol: Symbol, next: usize) -> usize {
        let arity = self.heap.store.arity(symbol);
        if let Some(id) = self.extend_closure(symbol, arity) {
            return self.call_next(id, next);
        }
        match callee(&mut self.heap, symbol, &self.regs[..arity]) {
            Ok(goal) => self.solve_opaque(goal),
            Err(fault) => self.fault(fault, symbol, next),
        }
    }

    /// The common case of `call/N`: sets up the call of a predicate without building its atom.
    fn extend_closure(&mut self, symbol: Symbol, arity: usize) -> Option<PredicateId> {
        let closure = self.regs[0];
        let name = self.heap.functor(closure)?;
        let (own, store) = (self.heap.store.arity(name), &mut self.heap.store);
        let id = (*self.closures.entry((name, symbol)).or_insert_with(|| {
            (name != sym::COLON && store.name(symbol) == "call").then_some(())?;
            match self.code.targets.get(&store.with_arity(name, own + arity - 1))? {
                &Target::Predicate(id) => Some(id),
                Target::Transparent(_) => None,
            }
        }))?;
        self.regs.copy_within(1..arity, own);
        (0..own).for_each(|i| self.regs[i] = self.heap.arg(closure, i));
        Some(id)
    }

    /// Solves a goal whose cuts stay inside it.
    pub(super) fn solve_opaque(&mut self, goal: Cell) -> usize {
        self.solve_under(goal, self.choices.len())
    }

    /// A barrier is passed on only if a cut needs it, since it marks the search as committing.
    fn solve_under(&mut self, goal: Cell, height: usize) -> usize {
        let barrier =
            if self.may_cut(goal) { Cell::barrier(height, Barrier::Cut) } else { Cell::NIL };
        self.solve(goal, barrier)
    }

    fn may_cut(&mut self, goal: Cell) -> bool {
        // Past this many parts, the goal may be cyclic.
        const MAX_PARTS: usize = 1 << 22;
        let (mut stack, mut next, mut count) = (Vec::new(), Some(goal), 0);
        while let Some(goal) = next.take().or_else(|| stack.pop()) {
            count += 1;
            match self.heap.shape(goal) {
                Shape::Compound(sym::AND | sym::OR | sym::IF | sym::SOFT_IF)
                    if count < MAX_PARTS =>
                {
                    stack.push(self.heap.arg(goal, 1));
                    next = Some(self.heap.arg(goal, 0));
                }
                shape if shape == Shape::Atom(sym::CUT) || count >= MAX_PARTS => {
                    self.charge(count);
                    return true;
                }
                _ => {}
            }
        }
        self.charge(count);
        false
    }

    pub(super) fn solve(&mut self, goal: Cell, barrier: Cell) -> usize {
        let control =
            match self.heap.functor(goal).and_then(|symbol| self.code.targets.get(&symbol)) {
                Some(&Target::Transparent(control)) => control,
                target => {
                    let id = if let Some(&Target::Predicate(id)) = target { id } else { UNIVERSAL };
                    self.load_arguments(id, goal);
                    return self.call_next(id, 0);
                }
            };
        let system = &self.code.system;
        let (id, parts) = match control.construct(
            goal,
            |term, i| self.heap.arg(term, i),
            |term| self.heap.functor(term),
        ) {
            Construct::And(first, second) => (system.and, [Some(first), Some(second), None]),
            Construct::Or(first, second) => (system.or, [Some(first), Some(second), None]),
            Construct::If { condition, soft, then, otherwise } => {
                let otherwise =
                    if let Otherwise::Prove(goal) = otherwise { Some(goal) } else { None };
                (
                    system.conditional[usize::from(soft)][usize::from(otherwise.is_some())],
                    [Some(condition), then, otherwise],
                )
            }
            _ => {
                barrier.as_barrier().into_iter().for_each(|(height, _)| _ = self.cut(height));
                return at::PROCEED;
            }
        };
        let args = parts.into_iter().flatten().chain([barrier, Cell::count(self.site)]);
        self.regs.iter_mut().zip(args).for_each(|(reg, arg)| *reg = arg);
        self.call_next(id, 0)
    }

    /// Runs a clause that was too large to compile.
    pub(super) fn interpret(&mut self, clause: ClauseId, next: usize) -> usize {
        let symbol =
            self.heap.store.functor(self.context.program.clause(clause).head).unwrap_or(sym::NIL);
        let atom = self.heap.structure(symbol, &self.regs[..self.heap.store.arity(symbol)]);
        self.interpret_atom(atom, Entry { address: next as u32 - 1, clause, key: 0 })
    }

    pub(super) fn interpret_atom(&mut self, atom: Cell, entry: Entry) -> usize {
        let (clause, store) = (self.context.program.clause(entry.clause), &mut self.heap.store);
        let rule = *self.interpreted.entry(entry.clause).or_insert_with(|| {
            let body = clause.conjunction(store);
            let body = wrap_literals(store, body);
            store.compound(sym::NECK, &[clause.head, body])
        });
        let before = self.heap.cells.len();
        let rule = self.heap.load(rule);
        self.charge(self.heap.cells.len() - before);
        if !self.heap.unify(self.heap.arg(rule, 0), atom) {
            self.log.pop();
            return at::FAIL;
        }
        if clause.body.is_empty() {
            return at::PROCEED;
        }
        self.site = entry.address as usize + 1;
        let next = self.solve_under(self.heap.arg(rule, 1), self.entry_height);
        match self.code.instrs[entry.address as usize..] {
            [Instr::Interpret { .. }, Instr::Spiral { clause, barren, grows }, ..] => {
                self.spiral(clause, barren, grows, next)
            }
            _ => next,
        }
    }

    pub(super) fn disarm(&mut self, height: usize, next: usize) -> usize {
        self.choices[height].alternative = Alternative::Spent;
        next
    }

    pub(super) fn refute(&mut self, height: usize) -> usize {
        // The attempt ends at the negation, not inside it.
        self.log.truncate(self.choices[height].log as usize);
        self.cut(height);
        at::FAIL
    }

    /// Drops the bags of choices from `height` up, which an exception or a cut-off left behind.
    pub(super) fn drop_bags(&mut self, height: usize) {
        while self.bags.pop_if(|(owner, _)| *owner >= height).is_some() {}
    }

    pub(super) fn collect(&mut self, template: Cell, height: usize) -> usize {
        self.drop_bags(height + 1);
        let constraints = if pending::is_empty(&self.heap) {
            Cell::NIL
        } else {
            pending::concerning(&mut self.heap, template)
        };
        if let Some((_, bag)) = self.bags.last_mut() {
            let before = bag.cells.len();
            self.heap.put(bag, template, constraints);
            self.fuel -= (bag.cells.len() - before) as i64 / 8;
        }
        at::FAIL
    }

    pub(super) fn gather(&mut self, to: Reg, next: usize) -> usize {
        self.drop_bags(self.choices.len() + 1);
        let bag = self.bags.pop().map_or_else(Bag::new, |(_, bag)| bag);
        let (items, constraints) = self.unpack(&bag);
        self.set(to, items);
        self.heap
            .items(constraints)
            .0
            .into_iter()
            .for_each(|goals| _ = pending::repost(&mut self.heap, goals));
        next
    }

    fn unpack(&mut self, bag: &Bag) -> (Cell, Cell) {
        if self.has_whole_log() {
            log::push_cells(&mut self.log, &bag.cells);
        }
        self.heap.unpack(&bag.cells)
    }

    /// Throws an error of the instruction before `address`.
    #[cold]
    pub(super) fn fault(&mut self, fault: Fault<Cell>, culprit: Symbol, address: usize) -> usize {
        let (ball, mut bag) = (fault.ball(&mut self.heap, culprit), Bag::new());
        self.heap.put(&mut bag, ball, Cell::NIL);
        self.charge(bag.cells.len());
        self.throw(bag, self.clause_at(address))
    }

    fn throw(&mut self, ball: Bag, clause: Option<ClauseId>) -> usize {
        let mut barriers =
            self.frames(self.continuation).flat_map(|(frame, _)| self.barriers_in(frame));
        let catcher = barriers.find(|(_, kind)| *kind == Barrier::Catch);
        drop(barriers);
        let Some((height, _)) = catcher else {
            let list = self.heap.unpack(&ball.cells).0;
            let ball = self.heap.save(self.heap.arg(list, 0), Cell::NIL).0;
            return self.raise(Signal::Error(ball, clause), at::FAIL);
        };
        self.abandon_tables_above(height);
        self.cut(height + 1);
        self.restore();
        self.pop_choice();
        if height < self.doubted {
            // The branch that was given up might have thrown first.
            return self.cut_off();
        }
        self.ball = Some((ball, clause));
        at::PROCEED
    }

    pub(super) fn caught(&mut self, catcher: Cell, next: usize) -> usize {
        let Some((bag, clause)) = self.ball.take() else { return at::FAIL };
        self.log.push(1);
        let list = self.unpack(&bag).0;
        // A catcher that does not unify needs no undoing here: the next one restores an older state.
        if self.heap.unify(catcher, self.heap.arg(list, 0)) {
            next
        } else {
            self.throw(bag, clause)
        }
    }

    pub(super) fn barriers_in(&self, frame: usize) -> impl Iterator<Item = (usize, Barrier)> {
        self.heap.cells[frame + 3..=frame + self.heap.arity_at(frame)]
            .iter()
            .filter_map(|cell| cell.as_barrier())
    }

    /// The frames of a continuation, innermost first, up to the table being filled.
    pub(super) fn frames_in_table(&self, continuation: Cell) -> impl Iterator<Item = usize> {
        let frames = self.frames(continuation);
        frames.take_while(|(_, resume)| *resume != at::NEW_ANSWER).map(|(frame, _)| frame)
    }

    /// The barriers in those frames that the continuation has yet to use.
    pub(super) fn pending_barriers(&self) -> impl Iterator<Item = (usize, Barrier)> {
        self.frames_in_table(self.continuation).flat_map(|frame| self.barriers_in(frame))
    }

    /// The lowest choice whose fate turns on this branch. A choice that is given up might have
    /// committed in its turn, as the outer half of `\+ \+ G` does, so its barriers count too.
    fn governed_height(&self) -> usize {
        let (mut lowest, mut next) = (self.choices.len(), self.choices.len());
        let (mut continuation, mut seen) = (self.continuation, Set::default());
        loop {
            let is_first = next == self.choices.len();
            let frames = self
                .frames_in_table(continuation)
                .take_while(|&frame| is_first || seen.insert(frame));
            let barriers = frames.flat_map(|frame| self.barriers_in(frame));
            let commits = barriers.filter(|(_, kind)| *kind != Barrier::Catch);
            lowest = commits.map(|(height, _)| height).fold(lowest, usize::min);
            if next <= lowest {
                return lowest;
            }
            next -= 1;
            continuation = self.choices[next].continuation;
        }
    }

    /// Gives up a branch whose outcome is not known. A cut, a negation or a `findall` around it
    /// would take that for a failure, so everything that they govern is given up with it.
    pub(super) fn cut_off(&mut self) -> usize {
        let governed = self.governed_height();
        self.truncate_current_table();
        self.cut(governed);
        self.doubted = governed;
        // It is no failed attempt, either.
        self.log.truncate(self.choices[self.choices.len() - 1].log as usize);
        at::FAIL
    }
}
