//! The instruction loop.

use s_res_builtin::{Builtin, Host};
use s_res_term::Symbol;

use super::attend::Allowance;
use super::{Machine, Signal};
use crate::code::{Code, Instr, Operand, Reg, at};
use crate::heap::Cell;
use crate::heap::cell::{Barrier, INT, NUMBER, REFERENCE, STRUCTURE, UNRANKED};

impl Machine<'_> {
    #[inline(always)]
    pub(super) fn get(&self, reg: Reg) -> Cell {
        self.regs[usize::from(reg)]
    }

    #[inline(always)]
    pub(super) fn value(&self, reg: Reg) -> Cell {
        self.heap.deref(self.get(reg))
    }

    #[inline(always)]
    pub(super) fn set(&mut self, reg: Reg, value: Cell) -> bool {
        self.regs[usize::from(reg)] = value;
        true
    }

    /// One arm for each instruction: it either says whether to go on with the next, or jumps.
    pub(super) fn execute(&mut self, code: &Code, allowance: &mut Allowance) -> Signal {
        let (instrs, mut pc) = (&code.instrs[..], self.resume);
        macro_rules! jump {
            ($address:expr) => {{
                pc = $address;
                continue;
            }};
        }
        // A test that fails does so in place, which saves a jump and tells how far the clause got.
        macro_rules! test {
            ($address:expr) => {
                match $address {
                    at::FAIL => false,
                    address => jump!(address),
                }
            };
        }
        loop {
            let instr = &instrs[pc];
            pc += 1;
            let holds = match *instr {
                Instr::Constant { reg, value } => self.unify_constant(self.get(reg), value),
                Instr::Match { reg, symbol, args } => {
                    self.match_structure(reg, symbol, args.of(&code.operands))
                }
                Instr::PairFF { reg, symbol, a, b } => {
                    self.match_pair::<true, true>(reg, symbol, a, b)
                }
                Instr::PairVF { reg, symbol, a, b } => {
                    self.match_pair::<false, true>(reg, symbol, a, b)
                }
                Instr::PairFV { reg, symbol, a, b } => {
                    self.match_pair::<true, false>(reg, symbol, a, b)
                }
                Instr::PairVV { reg, symbol, a, b } => {
                    self.match_pair::<false, false>(reg, symbol, a, b)
                }
                Instr::Unify { a, b } => self.heap.unify(self.get(a), self.get(b)),
                Instr::Fact { address, arity } => {
                    let fact = address as usize + 1;
                    if (0..arity).all(|i| {
                        self.unify_constant(self.get(i), self.heap.cells[fact + usize::from(i)])
                    }) {
                        jump!(self.proceed())
                    }
                    false
                }

                Instr::Move { to, from } => self.set(to, self.get(from)),
                Instr::Put { to, value } => self.set(to, value),
                Instr::Variable { to } => {
                    let variable = self.heap.variable();
                    self.set(to, variable)
                }
                Instr::Build { to, symbol, args } => {
                    let structure = self.build(symbol, args.of(&code.operands));
                    self.set(to, structure)
                }

                Instr::Arithmetic { operation, to, a, b, symbol } => {
                    let (a, b) = (self.value(a), self.value(b));
                    match super::arithmetic::small(operation, a, b) {
                        Some(result) => self.set(to, result),
                        None => jump!(self.compute(operation, symbol, [a, b], to, pc)),
                    }
                }
                Instr::AddConstant { to, a, constant } => {
                    let a = self.value(a);
                    match Cell::int(a.value() + i64::from(constant)).filter(|_| a.tag() == INT) {
                        Some(result) => self.set(to, result),
                        None => jump!(self.add_constant(a, constant, to, pc)),
                    }
                }
                Instr::Evaluate { to, from } => jump!(self.evaluate_into(self.value(from), to, pc)),
                Instr::Compare { test, a, b, otherwise } => test!(self.compare(
                    test,
                    self.value(a),
                    self.value(b),
                    [otherwise as usize, pc]
                )),
                Instr::CompareConstant { test, a, constant, otherwise } => {
                    test!(self.compare(
                        test,
                        self.value(a),
                        Cell::small(constant),
                        [otherwise as usize, pc]
                    ))
                }
                Instr::TypeTest { test, reg, otherwise } => {
                    test!(if test.has_type(&self.heap, self.get(reg)) {
                        pc
                    } else {
                        otherwise as usize
                    })
                }
                Instr::Builtin { call, otherwise } => {
                    let (builtin, symbol, regs) = code.builtins[call as usize];
                    test!(self.builtin(
                        builtin,
                        symbol,
                        regs.of(&code.regs),
                        [otherwise as usize, pc]
                    ))
                }

                Instr::Save { symbol, resume, len, start } => {
                    self.save(symbol, resume, &code.regs[start as usize..][..usize::from(len)]);
                    true
                }
                Instr::Load { regs } => {
                    for (i, &reg) in regs.of(&code.regs).iter().enumerate() {
                        self.set(reg, self.slot(self.frame, i));
                    }
                    true
                }
                Instr::Call { predicate } => jump!(self.call(code, predicate, pc, allowance)),
                Instr::Recall => jump!(self.call(code, self.paused.0, self.paused.1, allowance)),
                Instr::Proceed => jump!(self.proceed()),
                Instr::Log { branch } => {
                    self.log.push(branch);
                    true
                }
                Instr::Try { branch, mark } => self.try_branch(branch, mark),
                Instr::Mark { to, kind } => self.set(to, Cell::barrier(self.choices.len(), kind)),
                Instr::EntryMark { to } => {
                    self.set(to, Cell::barrier(self.entry_height, Barrier::Cut))
                }
                Instr::Cut { mark } => self.cut(self.get(mark).height()),
                Instr::EntryCut => self.cut(self.entry_height),
                Instr::Site => {
                    self.site = pc;
                    true
                }
                Instr::Fail => false,
                Instr::Yield => return self.signal.take().unwrap_or(Signal::Paused),
                _ => jump!(self.rare(*instr, pc)),
            };
            if !holds {
                pc = self.backtrack(code, pc - 1);
            }
        }
    }

    /// The instructions that are kept out of the loop, so that it stays small.
    #[inline(never)]
    fn rare(&mut self, instr: Instr, next: usize) -> usize {
        match instr {
            Instr::MetaCall { symbol } => self.meta_call(symbol, next),
            Instr::Literal => self.solve_opaque(self.get(0)),
            Instr::Part => {
                self.site = self.get(2).address();
                self.solve(self.get(0), self.get(1))
            }
            Instr::Interpret { clause } => self.interpret(clause, next),
            Instr::Refuse { symbol } => {
                self.raise(Signal::Refused(symbol, self.clause_at(next)), at::FAIL)
            }
            Instr::Spiral { clause, barren, grows } => self.spiral(clause, barren, grows, next),
            Instr::Disarm { mark } => self.disarm(self.get(mark).height(), next),
            Instr::Refute { mark } => self.refute(self.get(mark).height()),
            Instr::Collect { template, mark } => {
                self.collect(self.get(template), self.get(mark).height())
            }
            Instr::Gather { to } => self.gather(to, next),
            Instr::LeaveCatch { mark } => {
                let height = self.get(mark).height();
                if height + 1 == self.choices.len() {
                    self.cut(height);
                }
                next
            }
            Instr::Caught { catcher } => self.caught(self.get(catcher), next),
            Instr::Unlog => {
                self.log.pop();
                next
            }
            Instr::Exhausted => self.raise(Signal::Exhausted, at::FAIL),
            Instr::Answer => {
                let (answer, work) = self.heap.save(self.slot(self.frame, 0), self.heap.pending());
                self.charge(work);
                self.raise(Signal::Answer(answer), at::FAIL)
            }
            Instr::AfterWake => self.after_wake(),
            Instr::LeaveWatched => self.leave_watched(),
            Instr::NewAnswer => self.new_answer(),
            _ => next,
        }
    }

    #[inline(always)]
    pub(super) fn proceed(&mut self) -> usize {
        self.frame = self.continuation.address();
        self.continuation = self.heap.cells[self.frame + 2];
        self.heap.cells[self.frame + 1].address()
    }

    #[inline(always)]
    fn save(&mut self, symbol: Symbol, resume: u32, regs: &[Reg]) {
        let frame = Cell::structure(self.heap.cells.len());
        self.heap.cells.extend_from_slice(&[
            Cell::header(symbol),
            Cell::count(resume as usize),
            self.continuation,
        ]);
        self.heap.cells.extend(regs.iter().map(|&reg| self.regs[usize::from(reg)]));
        self.continuation = frame;
    }

    /// `constant` is atomic or ground.
    #[inline(always)]
    pub(super) fn unify_constant(&mut self, term: Cell, constant: Cell) -> bool {
        let term = self.heap.deref(term);
        if term.tag() == REFERENCE {
            return self.heap.assign(term.address(), constant);
        }
        term == constant || (constant.is_pointer() && self.heap.unify_terms(term, constant))
    }

    #[inline(always)]
    fn build(&mut self, symbol: Symbol, operands: &[Operand]) -> Cell {
        let structure = Cell::structure(self.heap.cells.len());
        self.heap.cells.push(Cell::header(symbol));
        for &operand in operands {
            match operand {
                Operand::First(reg) => self.regs[usize::from(reg)] = self.heap.variable(),
                Operand::Value(reg) => self.heap.cells.push(self.value(reg)),
                Operand::Constant(value) => self.heap.cells.push(value),
            }
        }
        structure
    }

    #[inline(always)]
    fn match_structure(&mut self, reg: Reg, symbol: Symbol, operands: &[Operand]) -> bool {
        let term = self.value(reg);
        if term.tag() == REFERENCE {
            let structure = self.build(symbol, operands);
            return self.bind_new(term.address(), structure, operands.len());
        }
        term.tag() == STRUCTURE
            && self.heap.cells[term.address()].symbol() == symbol
            && (term.address() + 1..).zip(operands).all(|(address, &operand)| match operand {
                Operand::First(reg) => self.set(reg, self.heap.at(address)),
                Operand::Value(reg) => self.heap.unify(self.get(reg), self.heap.at(address)),
                Operand::Constant(value) => self.unify_constant(self.heap.at(address), value),
            })
    }

    /// Binds a variable to a structure just built. The structure itself stays unranked if it can,
    /// which keeps the variables in it cheap to bind.
    #[inline(always)]
    fn bind_new(&mut self, variable: usize, structure: Cell, arity: usize) -> bool {
        if self.heap.cells[variable].rank() != UNRANKED {
            return self.heap.bind(variable, structure);
        }
        (1..=arity).all(|i| self.heap.admits(self.heap.cells[structure.address() + i], variable))
            && self.heap.assign(variable, structure)
    }

    #[inline(always)]
    fn match_pair<const FIRST_A: bool, const FIRST_B: bool>(
        &mut self,
        reg: Reg,
        symbol: Symbol,
        a: Reg,
        b: Reg,
    ) -> bool {
        let term = self.value(reg);
        if term.tag() == STRUCTURE {
            let address = term.address();
            return self.heap.cells[address].symbol() == symbol
                && self.match_argument::<FIRST_A>(a, address + 1)
                && self.match_argument::<FIRST_B>(b, address + 2);
        }
        if term.tag() != REFERENCE {
            return false;
        }
        let (variable, address) = (term.address(), self.heap.cells.len());
        let (left, right) = (
            self.new_argument::<FIRST_A>(a, address + 1),
            self.new_argument::<FIRST_B>(b, address + 2),
        );
        self.heap.cells.extend_from_slice(&[Cell::header(symbol), left, right]);
        if self.heap.cells[variable].rank() != UNRANKED {
            return self.heap.bind(variable, Cell::structure(address));
        }
        (FIRST_A || self.heap.admits(left, variable))
            && (FIRST_B || self.heap.admits(right, variable))
            && self.heap.assign(variable, Cell::structure(address))
    }

    #[inline(always)]
    fn match_argument<const FIRST: bool>(&mut self, reg: Reg, address: usize) -> bool {
        if FIRST {
            self.set(reg, self.heap.at(address))
        } else {
            self.heap.unify(self.get(reg), self.heap.at(address))
        }
    }

    #[inline(always)]
    fn new_argument<const FIRST: bool>(&mut self, reg: Reg, address: usize) -> Cell {
        if FIRST && self.set(reg, Cell::reference(address)) {
            Cell::NEW_VARIABLE
        } else {
            self.value(reg)
        }
    }

    /// `exits` are where to go on after a failure and after a success.
    #[inline(never)]
    fn builtin(
        &mut self,
        builtin: Builtin,
        symbol: Symbol,
        regs: &[Reg],
        exits: [usize; 2],
    ) -> usize {
        let made = |machine: &Self| machine.heap.cells.len() + machine.output.bytes();
        let (mut args, before) = ([Cell::NIL; 4], made(self));
        regs.iter().zip(&mut args).for_each(|(&reg, arg)| *arg = self.get(reg));
        let outcome =
            builtin.run(&mut self.heap, self.context, &mut self.output, &args[..regs.len()]);
        // Turning a big integer into text is slow, and may leave nothing on the heap.
        let first = self.heap.deref(args[0]);
        let digits = if first.tag() == NUMBER { self.heap.arity_at(first.address()) } else { 0 };
        self.charge(8 + digits + made(self) - before);
        match outcome {
            Ok(holds) => exits[usize::from(holds)],
            Err(fault) => self.fault(fault, symbol, exits[1]),
        }
    }
}
