//! The instruction loop.

use s_res_builtin::{Abort, Fault, Host, pending};
use s_res_term::{ClauseId, Symbol, sym};

use super::coinduction::next_ancestor;
use super::state::Machine;
use super::tabling::Tabling;
use crate::code::{Branch, Code, Instr, PredicateId, Reg, at};
use crate::core::Allowance;
use crate::core::arithmetic::small;
use crate::core::choice::Alternative;
use crate::heap::Cell;
use crate::heap::cell::{Barrier, INT, REFERENCE};
use crate::signal::Signal;

impl Machine<'_> {
    /// One arm for each instruction: it either says whether to go on with the next, or jumps.
    pub(super) fn execute(&mut self, code: &Code, allowance: &mut Allowance) -> Signal {
        let (instrs, mut pc) = (&code.instrs[..], self.core.pause.1);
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
                Instr::Constant { reg, value } => {
                    self.core.unify_constant(self.core.get(reg), value)
                }
                Instr::Match { reg, symbol, args } => {
                    self.core.match_structure(reg, symbol, args.of(&code.operands))
                }
                Instr::PairFF { reg, symbol, a, b } => {
                    self.core.match_pair::<true, true>(reg, symbol, a, b)
                }
                Instr::PairVF { reg, symbol, a, b } => {
                    self.core.match_pair::<false, true>(reg, symbol, a, b)
                }
                Instr::PairFV { reg, symbol, a, b } => {
                    self.core.match_pair::<true, false>(reg, symbol, a, b)
                }
                Instr::PairVV { reg, symbol, a, b } => {
                    self.core.match_pair::<false, false>(reg, symbol, a, b)
                }
                Instr::Unify { a, b } => self.core.heap.unify(self.core.get(a), self.core.get(b)),
                Instr::Fact { address, arity } => {
                    let fact = address as usize + 1;
                    if (0..arity).all(|i| {
                        self.core.unify_constant(
                            self.core.get(i),
                            self.core.heap.cells[fact + usize::from(i)],
                        )
                    }) {
                        jump!(self.core.proceed())
                    }
                    false
                }

                Instr::Move { to, from } => self.core.set(to, self.core.get(from)),
                Instr::Put { to, value } => self.core.set(to, value),
                Instr::Variable { to } => {
                    let variable = self.core.heap.variable();
                    self.core.set(to, variable)
                }
                Instr::Build { to, symbol, args } => {
                    let structure = self.core.build(symbol, args.of(&code.operands));
                    self.core.set(to, structure)
                }

                Instr::Arithmetic { operation, to, a, b, symbol } => {
                    let (a, b) = (self.core.value(a), self.core.value(b));
                    match small(operation, a, b) {
                        Some(result) => self.core.set(to, result),
                        None => jump!(self.core.compute(operation, symbol, [a, b], to, pc)),
                    }
                }
                Instr::AddConstant { to, a, constant } => {
                    let a = self.core.value(a);
                    match Cell::int(a.value() + i64::from(constant)).filter(|_| a.tag() == INT) {
                        Some(result) => self.core.set(to, result),
                        None => jump!(self.core.add_constant(a, constant, to, pc)),
                    }
                }
                Instr::Evaluate { to, from } => {
                    jump!(self.core.evaluate_into(self.core.value(from), to, pc))
                }
                Instr::Compare { test, a, b, otherwise } => test!(self.core.compare(
                    test,
                    self.core.value(a),
                    self.core.value(b),
                    [otherwise as usize, pc]
                )),
                Instr::CompareConstant { test, a, constant, otherwise } => {
                    test!(self.core.compare(
                        test,
                        self.core.value(a),
                        Cell::small(constant),
                        [otherwise as usize, pc]
                    ))
                }
                Instr::TypeTest { test, reg, otherwise } => {
                    let term = self.core.value(reg);
                    self.core.heap.look_at(term);
                    test!(if test.has_type(&self.core.heap, term) {
                        pc
                    } else {
                        otherwise as usize
                    })
                }
                Instr::IsInteger { reg, or_variable, otherwise } => {
                    let tag = self.core.value(reg).tag();
                    tag == INT || (or_variable && tag == REFERENCE) || jump!(otherwise as usize)
                }
                Instr::Jump { otherwise } => jump!(otherwise as usize),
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
                    self.core.save(
                        symbol,
                        resume,
                        &code.regs[start as usize..][..usize::from(len)],
                    );
                    true
                }
                Instr::Load { regs } => {
                    for (i, &reg) in regs.of(&code.regs).iter().enumerate() {
                        self.core.set(reg, self.core.slot(self.core.frame, i));
                    }
                    true
                }
                Instr::Call { predicate } => jump!(self.call(code, predicate, pc, allowance)),
                Instr::Recall => {
                    jump!(self.call(code, self.core.next_call.0, self.core.next_call.1, allowance))
                }
                Instr::Proceed => jump!(self.core.proceed()),
                Instr::Log { branch } => {
                    self.core.log.entries.push(branch);
                    true
                }
                Instr::Try { branch, mark } => self.try_branch(branch, mark),
                Instr::Mark { to, kind } => {
                    self.core.set(to, Cell::barrier(self.core.choices.height(), kind))
                }
                Instr::EntryMark { to } => {
                    self.core.set(to, Cell::barrier(self.core.choices.entry, Barrier::Cut))
                }
                Instr::Cut { mark } => self.commit(self.core.get(mark).height()),
                Instr::EntryCut => self.commit(self.core.choices.entry),
                Instr::Site => {
                    self.core.site = pc;
                    true
                }
                Instr::Wake { regs } if self.core.must_wake() => {
                    jump!(self.core.wake(regs.of(&code.regs), pc))
                }
                Instr::Wake { .. } => jump!(pc + 1),
                Instr::Fail => false,
                Instr::Yield => return self.core.pause.0.take().unwrap_or(Signal::Paused),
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
        let core = &mut self.core;
        let height = |mark: Reg| core.get(mark).height();
        match instr {
            Instr::MetaCall { symbol } => return self.meta.call(core, symbol, next),
            Instr::Literal => return core.solve_under(core.get(0), core.choices.height(), 0),
            Instr::Part => {
                core.site = core.get(2).address();
                return core.solve(core.get(0), core.get(1), 0);
            }
            Instr::Interpret { clause } => {
                let head = core.job.context.program.clause(clause).head;
                let symbol = core.heap.store.functor(head).unwrap_or(sym::NIL);
                let atom = core.heap.structure(symbol, &core.regs[..core.heap.store.arity(symbol)]);
                return self.interpret(atom, clause);
            }
            Instr::UniversalClause => {
                return self.interpret(self.core.get(0), self.core.get(1).address() as ClauseId);
            }
            Instr::Refuse { symbol } => {
                return core.fault(Fault::Abort(Abort::Lacking(symbol)), symbol, next);
            }
            Instr::Spiral { .. } => return self.watch.spiral(core, &self.settings, instr, next),
            Instr::Disarm { mark } => self.disarm(self.core.get(mark).height()),
            Instr::Refute { mark } => return self.refute(self.core.get(mark).height()),
            Instr::Collect { template, mark } => {
                let (template, height) = (core.get(template), height(mark));
                self.look_at(&[template]);
                if !self.escapes(height) {
                    self.bags.collect(&mut self.core, template, height);
                }
                return at::FAIL;
            }
            Instr::Gather { to } => core.regs[usize::from(to)] = self.bags.gather(core),
            Instr::LeaveCatch { mark } => {
                return self.leave_catch(self.core.get(mark).height(), next);
            }
            Instr::Caught { catcher } => return self.caught(self.core.get(catcher), next),
            Instr::Rewake { regs } => {
                for (i, &reg) in regs.of(&core.job.code.regs).iter().enumerate() {
                    core.regs[usize::from(reg)] = core.slot(core.frame, i);
                }
                return next - 2;
            }
            Instr::Unlog => _ = core.log.entries.pop(),
            other => return self.standing(other),
        }
        next
    }

    /// The instructions that stand once.
    fn standing(&mut self, instr: Instr) -> usize {
        match instr {
            Instr::Answer | Instr::NewAnswer if self.core.must_wake() => {
                return self.core.wake_before_frame();
            }
            Instr::Restart => {
                self.restart(true);
                return self.start();
            }
            Instr::Answer if self.escapes(0) => return at::FAIL,
            Instr::Answer => return self.answer(),
            Instr::Exhausted => return self.core.raise(Signal::Exhausted, at::FAIL),
            Instr::AfterWake => return self.after_wake(),
            Instr::NewAnswer if self.tables.is_below_probe(&self.core, self.core.frame) => {
                self.escapes(0);
                return at::FAIL;
            }
            Instr::NewAnswer => return self.tabling().new_answer(),
            Instr::Throw => return self.throw(),
            Instr::GiveUp => {
                let relation = Some(self.core.get(0)).filter(|&it| it != Cell::NIL);
                return self.give_up(relation.map(|it| Symbol::from_index(it.address())), 0);
            }
            Instr::LeaveWatched => self.watch.leave(&self.core),
            Instr::LeaveExpansion => self.probes.leave(&self.core),
            _ => {}
        }
        at::PROCEED
    }

    fn answer(&mut self) -> usize {
        let core = &mut self.core;
        let values = core.slot(core.frame, 0);
        // Storing a term, and then writing it out, takes many times the room of its cells.
        if !core.heap.fits(values, core.heap.room().bytes / 64) {
            return core.raise(Signal::Limit(s_res_term::Stop::Memory), at::FAIL);
        }
        let waiting = pending::all(&mut core.heap);
        let (answer, work) = core.heap.save(values, waiting);
        core.meter.charge(work);
        core.raise(Signal::Answer(answer), at::FAIL)
    }

    fn interpret(&mut self, atom: Cell, clause: ClauseId) -> usize {
        let Some(next) = self.meta.interpret(&mut self.core, atom, clause) else { return at::FAIL };
        let code = &self.core.job.code;
        match code.instrs[code.clauses[clause as usize].address as usize..] {
            [Instr::Interpret { .. }, spiral, ..] => {
                self.watch.spiral(&mut self.core, &self.settings, spiral, next)
            }
            _ => next,
        }
    }

    /// `after` is the address after the call.
    #[inline(always)]
    fn call(
        &mut self,
        code: &Code,
        id: PredicateId,
        after: usize,
        allowance: &mut Allowance,
    ) -> usize {
        self.core.meter.fuel -= 1;
        if self.core.meter.fuel < 0
            && let Some(elsewhere) = self.attend(id, after, allowance)
        {
            return elsewhere;
        }
        self.core.enter(code, id)
    }

    #[inline(always)]
    fn try_branch(&mut self, branch: Branch, mark: Reg) -> bool {
        let (height, core) = (self.core.choices.height(), &mut self.core);
        let kind = match branch {
            Branch::Or | Branch::Else => Barrier::Cut,
            Branch::Negation | Branch::Findall => Barrier::Opaque,
            Branch::Catch => Barrier::Catch,
        };
        if !matches!(branch, Branch::Or | Branch::Catch) {
            core.choices.become_tentative();
        }
        if branch == Branch::Findall {
            self.bags.open(height);
        }
        core.push_choice(Alternative::Branch(branch), 0);
        core.continuation = core.heap.cells[core.continuation.address() + 2];
        core.set(mark, Cell::barrier(height, kind))
    }

    /// `failed` is the address of the instruction that failed.
    #[inline(always)]
    fn backtrack(&mut self, code: &Code, failed: usize) -> usize {
        if self.core.log.entries.len() >= self.core.log.attempt.len() && self.core.log.is_wanted {
            self.note_attempt(failed, code.in_head[failed]);
        }
        let core = &mut self.core;
        core.meter.fuel -= 1;
        core.choices.made += 1;
        match core.restore() {
            (Alternative::Clauses { predicate, next, end }, height) => {
                core.retry(code, predicate, (next, end), height)
            }
            (Alternative::Branch(branch), _) => {
                core.pop_choice();
                if branch == Branch::Catch { at::FAIL } else { core.proceed() }
            }
            (alternative, _) => self.retry_rare(alternative),
        }
    }

    #[inline(never)]
    fn note_attempt(&mut self, failed: usize, in_head: bool) {
        if !self.core.choices.is_tentative() {
            let length = self.core.log.entries.len().saturating_sub(usize::from(in_head));
            self.core.log.note_attempt(
                length,
                if in_head || failed == at::FAIL { usize::MAX } else { failed },
            );
        }
    }

    #[inline(never)]
    fn retry_rare(&mut self, alternative: Alternative) -> usize {
        match alternative {
            Alternative::Bottom => at::EXHAUSTED,
            Alternative::Changed(cursor) => {
                self.core.pop_choice();
                self.core.next_changed(cursor)
            }
            Alternative::Generator { table } => self.tabling().finish_generator(table),
            Alternative::Answers { table, next, consumer } => {
                self.tabling().next_answer(table, next, consumer)
            }
            Alternative::Probe { number } => {
                let Self { core, tables, settings, gaps, probes, .. } = self;
                let next =
                    probes.resume(&mut Tabling { core, tables, settings, gaps }, number as usize);
                settings.as_declared.extend(probes.repeating.take());
                next
            }
            Alternative::Ancestors { predicate } => {
                next_ancestor(&mut self.core, &self.settings, &mut self.gaps, predicate)
            }
            Alternative::Assumption { is_doubted: true } => {
                self.core.pop_choice();
                self.gaps.negation.get_or_insert(None);
                self.give_up(None, 0)
            }
            _ => {
                self.core.pop_choice();
                at::FAIL
            }
        }
    }
}
