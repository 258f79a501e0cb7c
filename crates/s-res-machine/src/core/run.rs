//! The instruction loop of Prolog's own run. Whatever needs another part of the machine ends it, so
//! that it stays small and keeps its state in the processor's registers.

use s_res_term::sym;

use super::arithmetic::{compare, small, sum};
use super::hot::Hot;
use super::state::Core;
use crate::code::{Branch, Code, Instr, Operation, Reg, at};
use crate::heap::Cell;
use crate::heap::cell::{Barrier, INT, REFERENCE};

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
    #[inline(never)]
    pub fn run(&mut self, code: &Code, start: usize) -> Exit {
        self.hot(
            #[inline(always)]
            |hot| hot.run(code, start),
        )
    }
}

impl Hot<'_, '_> {
    /// One arm for each instruction: it either says whether to go on with the next, or jumps.
    #[inline(always)]
    fn run(&mut self, code: &Code, start: usize) -> Exit {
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
                self.core.meter.fuel -= 1;
                if self.core.meter.fuel < 0 {
                    self.core.next_call = ($predicate, $after);
                    return Exit::Call;
                }
            };
        }
        macro_rules! enter {
            ($predicate:expr) => {{
                self.core.next_call.0 = $predicate;
                jump!(at::ENTER)
            }};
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
                Instr::New1 { reg, symbol, regs } => self.match_new(reg, symbol, regs),
                Instr::New3 { reg, symbol, regs } => self.match_new(reg, symbol, regs),
                Instr::New4 { reg, symbol, regs } => self.match_new(reg, symbol, regs),
                Instr::Unify { a, b } => self.unify(self.get(a), self.get(b)),
                Instr::Fact { address, arity } => {
                    self.match_fact(address as usize, arity) && jump!(self.proceed())
                }

                Instr::Move { to, from } => self.set(to, self.get(from)),
                Instr::Move2(moves) => self.moves(moves) && rest.next().is_some(),
                Instr::Move3(moves) => self.moves(moves) && rest.nth(1).is_some(),
                Instr::Put { to, value } => self.set(to, value),
                Instr::Variable { to } => {
                    let address = self.append([Cell::NEW_VARIABLE]);
                    self.set(to, Cell::reference(address))
                }
                Instr::Build { to, symbol, args } => {
                    let structure = self.build(symbol, args.of(&code.operands));
                    self.set(to, structure)
                }
                Instr::BuildPair { to, symbol, a, b } => {
                    let address = self.append([Cell::header(symbol), self.value(a), self.value(b)]);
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
                Instr::TestConstant { reg, value, otherwise } => {
                    test!(or_exit!(self.test_constant(reg, value)), otherwise)
                }
                Instr::TypeTest { test, reg, otherwise } => {
                    test!(or_exit!(self.has_type(test, reg)), otherwise)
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
                    self.save::<3, 6>((symbol, resume), len, [a, b, c])
                }
                Instr::SaveSome { symbol, resume, len, regs } => {
                    self.save::<6, 9>((symbol, resume), len, regs)
                }
                Instr::Save { symbol, resume, len, start } => self
                    .save_all((symbol, resume), &code.regs[start as usize..][..usize::from(len)]),
                Instr::Load1(regs) => self.load(regs),
                Instr::Load2(regs) => self.load(regs),
                Instr::Load3(regs) => self.load(regs),
                Instr::Load4(regs) => self.load(regs),
                Instr::Load5(regs) => self.load(regs),
                Instr::Load6(regs) => self.load(regs),
                Instr::Load { regs } => self.load_all(regs.of(&code.regs)),
                Instr::CallOnly { predicate, address, clause } => {
                    count!(predicate, next!());
                    self.core.choices.entry = self.core.choices.height();
                    jump!(self.enter_at(address, clause))
                }
                Instr::CallList { predicate, reg, address, clause } => {
                    count!(predicate, next!());
                    if self.is_like(self.value(reg), sym::CONS) {
                        self.core.choices.entry = self.core.choices.height();
                        jump!(self.enter_at(address, clause))
                    }
                    enter!(predicate)
                }
                Instr::CallBy { predicate, switch } => {
                    count!(predicate, next!());
                    jump!(self.enter_by(code, predicate, switch))
                }
                Instr::Call { predicate } => {
                    count!(predicate, next!());
                    enter!(predicate)
                }
                Instr::Recall => {
                    count!(self.core.next_call.0, self.core.next_call.1);
                    enter!(self.core.next_call.0)
                }
                Instr::MetaCall { symbol } => {
                    let predicate = or_exit!(self.call_again(symbol));
                    count!(predicate, next!());
                    enter!(predicate)
                }
                Instr::Enter => {
                    let predicate = self.core.next_call.0;
                    jump!(match code.predicates[predicate as usize].fixed_switch() {
                        Some(switch) => self.enter_by(code, predicate, switch),
                        None => self.whole(|core| core.enter(code, predicate)),
                    })
                }
                Instr::Proceed => jump!(self.proceed()),
                Instr::Site => {
                    self.core.site = next!();
                    true
                }
                Instr::Log { branch } => {
                    self.core.log.entries.push(branch);
                    true
                }

                Instr::Try { branch: Branch::Findall, .. } => return Exit::Instr(next!()),
                Instr::Try { branch, mark } => self.try_branch(branch, mark),
                Instr::Mark { to, kind } => {
                    self.set(to, Cell::barrier(self.core.choices.height(), kind))
                }
                Instr::EntryMark { to } => {
                    self.set(to, Cell::barrier(self.core.choices.entry, Barrier::Cut))
                }
                Instr::Cut { mark } => or_exit!(self.cut_above_floor(self.get(mark).height())),
                Instr::EntryCut => or_exit!(self.cut_above_floor(self.core.choices.entry)),
                Instr::Wake { .. } if !self.core.must_wake_over(&self.cells) => {
                    rest.next().is_some()
                }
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

    #[inline(always)]
    fn moves<const N: usize>(&mut self, moves: [[Reg; 2]; N]) -> bool {
        for [to, from] in moves {
            self.set(to, self.get(from));
        }
        true
    }

    /// Below the floor, a cut is for a probe to take.
    #[inline(always)]
    fn cut_above_floor(&mut self, height: usize) -> Option<bool> {
        let core = &mut *self.core;
        if height >= core.choices.floor { Some(core.cut(height)) } else { None }
    }
}
