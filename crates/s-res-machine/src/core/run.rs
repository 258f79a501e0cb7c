//! The instruction loop of Prolog's own run. Whatever needs another part of the machine ends it, so
//! that it stays small and keeps its state in the processor's registers.

use s_res_term::sym;

use super::arithmetic::{compare, small, sum};
use super::choice::Alternative;
use super::state::Core;
use crate::code::{Branch, Code, Instr, Operation, Reg, at};
use crate::heap::Cell;
use crate::heap::cell::{Barrier, INT, REFERENCE, STRUCTURE};

/// What is left to the rest of the machine.
pub enum Exit {
    /// The instruction before this address.
    Instr(usize),
    /// The next call, which has to take the slow path.
    Call,
    /// The newest choice, whose state has been brought back.
    Retry,
}

impl Core<'_> {
    /// One arm for each instruction: it either says whether to go on with the next, or jumps.
    #[inline(never)]
    pub fn run(&mut self, code: &Code, start: usize) -> Exit {
        let instrs = &code.instrs[..];
        let mut rest = instrs[start..].iter();
        macro_rules! next {
            () => {
                instrs.len() - rest.len()
            };
        }
        macro_rules! jump {
            ($address:expr) => {{
                rest = instrs[$address..].iter();
                continue;
            }};
        }
        // A test that fails does so in place, which saves a jump and tells how far the clause got.
        macro_rules! test {
            ($holds:expr, $otherwise:expr) => {
                $holds || ($otherwise as usize != at::FAIL && jump!($otherwise as usize))
            };
        }
        macro_rules! count {
            ($predicate:expr, $after:expr) => {
                self.meter.fuel -= 1;
                if self.meter.fuel < 0 {
                    self.next_call = ($predicate, $after);
                    return Exit::Call;
                }
            };
        }
        macro_rules! or_exit {
            ($outcome:expr) => {
                match $outcome {
                    Some(outcome) => outcome,
                    None => return Exit::Instr(next!()),
                }
            };
        }
        loop {
            let Some(instr) = rest.next() else { unreachable!("all code ends in a jump") };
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
                Instr::New1 { reg, symbol, ref regs } => self.match_new(reg, symbol, regs),
                Instr::New3 { reg, symbol, ref regs } => self.match_new(reg, symbol, regs),
                Instr::New4 { reg, symbol, ref regs } => self.match_new(reg, symbol, regs),
                Instr::Unify { a, b } => self.heap.unify(self.get(a), self.get(b)),
                Instr::Fact { address, arity } => {
                    self.match_fact(address as usize, arity) && jump!(self.proceed())
                }

                Instr::Move { to, from } => self.set(to, self.get(from)),
                Instr::Move2(moves) => self.moves(moves) && rest.next().is_some(),
                Instr::Move3(moves) => self.moves(moves) && rest.nth(1).is_some(),
                Instr::Put { to, value } => self.set(to, value),
                Instr::Variable { to } => {
                    let variable = self.heap.variable();
                    self.set(to, variable)
                }
                Instr::Build { to, symbol, args } => {
                    let structure = self.build(symbol, args.of(&code.operands));
                    self.set(to, structure)
                }
                Instr::BuildPair { to, symbol, a, b } => {
                    let (a, b, address) = (self.value(a), self.value(b), self.heap.cells.len());
                    self.heap.cells.extend_from_slice(&[Cell::header(symbol), a, b]);
                    self.set(to, Cell::structure(address))
                }
                Instr::Argument { index, term, to, clause, otherwise } => {
                    !self.argument([index, term, to], clause) || jump!(otherwise as usize)
                }

                Instr::Arithmetic { operation, to, a, b, .. } => {
                    let (a, b) = (self.value(a), self.value(b));
                    let result = if operation == Operation::Add {
                        sum(a, b)
                    } else {
                        small(operation, a, b)
                    };
                    self.set(to, or_exit!(result))
                }
                Instr::AddConstant { to, a, constant } => {
                    self.set(to, or_exit!(sum(self.value(a), Cell::small(constant))))
                }
                Instr::Evaluate { to, from } => {
                    self.set(to, or_exit!(Some(self.value(from)).filter(|it| it.tag() == INT)))
                }
                Instr::Compare { test, a, b, otherwise } => {
                    test!(or_exit!(compare(test, self.value(a), self.value(b))), otherwise)
                }
                Instr::CompareConstant { test, a, constant, otherwise } => {
                    test!(or_exit!(compare(test, self.value(a), Cell::small(constant))), otherwise)
                }
                Instr::TypeTest { test, reg, otherwise } => {
                    let term = self.value(reg);
                    self.heap.look_at(term);
                    test!(self.has_type(test, term), otherwise)
                }
                Instr::IsInteger { reg, or_variable, otherwise } => {
                    let tag = self.value(reg).tag();
                    tag == INT || (or_variable && tag == REFERENCE) || jump!(otherwise as usize)
                }
                Instr::Jump { otherwise } => jump!(otherwise as usize),
                Instr::Builtin { call, otherwise } => {
                    let (builtin, _, regs) = code.builtins[call as usize];
                    test!(or_exit!(self.quickly(builtin, regs.of(&code.regs))), otherwise)
                }

                Instr::SaveFew { symbol, resume, len, regs: [a, b, c, ..] } => {
                    self.save_some::<3, 6>(symbol, resume, len, [a, b, c])
                }
                Instr::SaveSome { symbol, resume, len, regs } => {
                    self.save_some::<6, 9>(symbol, resume, len, regs)
                }
                Instr::Save { symbol, resume, len, start } => {
                    self.save(symbol, resume, &code.regs[start as usize..][..usize::from(len)])
                }
                Instr::Load1(ref regs) => self.load(regs),
                Instr::Load2(ref regs) => self.load(regs),
                Instr::Load3(ref regs) => self.load(regs),
                Instr::Load4(ref regs) => self.load(regs),
                Instr::Load5(ref regs) => self.load(regs),
                Instr::Load6(ref regs) => self.load(regs),
                Instr::Load { regs } => self.load_all(regs.of(&code.regs)),
                Instr::CallOnly { predicate, address, clause } => {
                    count!(predicate, next!());
                    self.choices.entry = self.choices.height();
                    jump!(self.enter_at(address, clause))
                }
                Instr::CallList { predicate, reg, address, clause } => {
                    count!(predicate, next!());
                    let list = self.value(reg);
                    if list.tag() == STRUCTURE
                        && self.heap.cells[list.address()].symbol() == sym::CONS
                    {
                        self.choices.entry = self.choices.height();
                        jump!(self.enter_at(address, clause))
                    }
                    jump!(self.enter(code, predicate))
                }
                Instr::CallBy { predicate, switch } => {
                    count!(predicate, next!());
                    jump!(self.enter_by(code, predicate, switch))
                }
                Instr::Call { predicate } => {
                    count!(predicate, next!());
                    jump!(self.enter(code, predicate))
                }
                Instr::Recall => {
                    count!(self.next_call.0, self.next_call.1);
                    jump!(self.enter(code, self.next_call.0))
                }
                Instr::Proceed => jump!(self.proceed()),
                Instr::Site => {
                    self.site = next!();
                    true
                }
                Instr::Log { branch } => {
                    self.log.entries.push(branch);
                    true
                }

                Instr::Try { branch: Branch::Findall, .. } => return Exit::Instr(next!()),
                Instr::Try { branch, mark } => self.try_branch(branch, mark),
                Instr::Mark { to, kind } => {
                    self.set(to, Cell::barrier(self.choices.height(), kind))
                }
                Instr::EntryMark { to } => {
                    self.set(to, Cell::barrier(self.choices.entry, Barrier::Cut))
                }
                Instr::Cut { mark } => or_exit!(self.cut_above_floor(self.get(mark).height())),
                Instr::EntryCut => or_exit!(self.cut_above_floor(self.choices.entry)),
                Instr::Wake { .. } if !self.must_wake() => rest.next().is_some(),
                Instr::Fail => false,
                _ => return Exit::Instr(next!()),
            };
            if !holds {
                let Some(address) = self.backtrack(code, || next!() - 1) else {
                    return Exit::Retry;
                };
                jump!(address)
            }
        }
    }

    /// Below the floor, a cut is for a probe to take.
    #[inline(always)]
    fn cut_above_floor(&mut self, height: usize) -> Option<bool> {
        (height >= self.choices.floor).then(|| self.cut(height))
    }

    #[inline(always)]
    pub fn try_branch(&mut self, branch: Branch, mark: Reg) -> bool {
        let height = self.choices.height();
        let kind = match branch {
            Branch::Or | Branch::Else => Barrier::Cut,
            Branch::Negation | Branch::Findall => Barrier::Opaque,
            Branch::Catch => Barrier::Catch,
        };
        if !matches!(branch, Branch::Or | Branch::Catch) {
            self.choices.become_tentative();
        }
        self.push_choice(Alternative::Branch(branch), 0);
        self.continuation = self.heap.cells[self.continuation.address() + 2];
        self.set(mark, Cell::barrier(height, kind))
    }

    /// `failed` gives the address of the instruction that failed. `None` if the choice is not Prolog's own.
    #[inline(always)]
    pub fn backtrack(&mut self, code: &Code, failed: impl FnOnce() -> usize) -> Option<usize> {
        if self.log.entries.len() >= self.log.attempt.len() && self.log.is_wanted {
            self.note_attempt(code, failed());
        }
        self.meter.fuel -= 1;
        self.choices.made += 1;
        match self.restore() {
            (&Alternative::Clauses { next, end, .. }, height) => {
                Some(self.retry(code, (next, end), height))
            }
            (&Alternative::Branch(branch), _) => {
                self.pop_choice();
                Some(if branch == Branch::Catch { at::FAIL } else { self.proceed() })
            }
            _ => None,
        }
    }

    #[inline(never)]
    fn note_attempt(&mut self, code: &Code, failed: usize) {
        if !self.choices.is_tentative() {
            let in_head = code.in_head[failed];
            let length = self.log.entries.len().saturating_sub(usize::from(in_head));
            self.log.note_attempt(
                length,
                if in_head || failed == at::FAIL { usize::MAX } else { failed },
            );
        }
    }
}
