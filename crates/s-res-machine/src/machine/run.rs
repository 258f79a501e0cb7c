//! What the instruction loop leaves to the rest of the machine.

use s_res_builtin::{Abort, Fault, Host, pending};
use s_res_term::{ClauseId, Symbol, sym};

use super::coinduction::next_ancestor;
use super::state::Machine;
use super::tabling::Tabling;
use crate::code::{Code, Instr, Operation, Reg, at};
use crate::core::choice::Alternative;
use crate::core::{Allowance, Exit};
use crate::heap::Cell;
use crate::signal::Signal;

impl Machine<'_> {
    pub(super) fn execute(&mut self, code: &Code, allowance: &mut Allowance) -> Signal {
        let mut address = self.core.pause.1;
        while address != at::YIELD {
            address = match self.core.run(code, address) {
                Exit::Call => {
                    let (id, after) = self.core.next_call;
                    self.attend(id, after, allowance).unwrap_or_else(|| self.core.enter(code, id))
                }
                Exit::Retry => self.retry(code),
                Exit::Instr(next) if next == at::YIELD + 1 => break,
                Exit::Instr(next) => self.general(code, next),
            };
        }
        self.core.pause.0.take().unwrap_or(Signal::Paused)
    }

    /// The instruction before `next`, beyond the case that the loop has.
    fn general(&mut self, code: &Code, next: usize) -> usize {
        let core = &mut self.core;
        let exits = |otherwise: u32| [otherwise as usize, next];
        let address = match code.instrs[next - 1] {
            Instr::Arithmetic { operation, to, a, b, symbol } => {
                core.compute(operation, symbol, [core.value(a), core.value(b)], to, next)
            }
            Instr::AddConstant { to, a, constant } => core.compute(
                Operation::Add,
                sym::PLUS,
                [core.value(a), Cell::small(constant)],
                to,
                next,
            ),
            Instr::Evaluate { to, from } => core.evaluate_into(core.value(from), to, next),
            Instr::Compare { test, a, b, otherwise } => {
                core.compare(test, core.value(a), core.value(b), exits(otherwise))
            }
            Instr::CompareConstant { test, a, constant, otherwise } => {
                core.compare(test, core.value(a), Cell::small(constant), exits(otherwise))
            }
            Instr::TestConstant { reg, value, otherwise } => {
                let (term, heap) = (core.value(reg), &mut core.heap);
                let holds = heap.attempt(|heap| heap.unify(term, value)) && heap.unify(term, value);
                exits(otherwise)[usize::from(holds)]
            }
            Instr::TypeTest { test, reg, otherwise } => {
                let term = core.value(reg);
                core.heap.look_at(term);
                exits(otherwise)[usize::from(test.has_type(&core.heap, term))]
            }
            Instr::Builtin { call, otherwise } => {
                let (builtin, symbol, regs) = code.builtins[call as usize];
                self.builtin(builtin, symbol, regs.of(&code.regs), exits(otherwise))
            }
            Instr::Cut { .. } | Instr::EntryCut => {
                self.commit_to_probe();
                at::FAIL
            }
            other => return self.rare(other, next),
        };
        if address != at::FAIL {
            return address;
        }
        self.core.backtrack(code, next - 1).unwrap_or_else(|| self.retry(code))
    }

    fn rare(&mut self, instr: Instr, next: usize) -> usize {
        let core = &mut self.core;
        let height = |mark: Reg| core.get(mark).height();
        match instr {
            Instr::Try { branch, mark } => {
                self.bags.open(core.choices.height());
                core.try_branch(branch, mark);
            }
            Instr::Wake { regs } => {
                let job = std::rc::Rc::clone(&core.job);
                return core.wake(regs.of(&job.code.regs), next);
            }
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
                core.load_all(regs.of(&std::rc::Rc::clone(&core.job).code.regs));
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
        match code.instrs[code.addresses[clause as usize] as usize..] {
            [Instr::Interpret { .. }, spiral, ..] => {
                self.watch.spiral(&mut self.core, &self.settings, spiral, next)
            }
            _ => next,
        }
    }

    /// With the state of the newest choice brought back.
    fn retry(&mut self, code: &Code) -> usize {
        match self.core.choices.stack[self.core.choices.height() - 1].alternative {
            Alternative::Indexed { predicate, next, end } => {
                self.core.retry_indexed(code, predicate, next, end)
            }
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
