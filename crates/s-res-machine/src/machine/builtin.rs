//! Runs a built-in that has no instruction of its own.

use s_res_builtin::{Abort, Builtin, Fault, pending, term_variables};
use s_res_term::Symbol;

use super::probe::Verdict;
use super::state::Machine;
use crate::code::Reg;
use crate::heap::cell::NUMBER;
use crate::heap::{Bag, Cell};
use crate::signal::Signal;

impl Machine<'_> {
    /// Notes a look at the variables of open goals.
    pub(super) fn look_at(&mut self, terms: &[Cell]) {
        let heap = &mut self.core.heap;
        if self.settings.horizon.is_some() && !pending::is_empty(heap) {
            for &term in terms {
                term_variables(heap, term).into_iter().for_each(|variable| heap.look_at(variable));
            }
        }
    }

    /// `exits` are where to go on after a failure and after a success.
    #[inline(never)]
    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        symbol: Symbol,
        regs: &[Reg],
        exits: [usize; 2],
    ) -> usize {
        let made =
            |machine: &Self| machine.core.heap.cells.len() + machine.core.world.output.bytes();
        let (mut args, before) = ([Cell::NIL; 6], made(self));
        regs.iter().zip(&mut args).for_each(|(&reg, arg)| *arg = self.core.get(reg));
        let args = &args[..regs.len()];
        if !builtin.is_output() {
            self.look_at(args);
        }
        let core = &mut self.core;
        let outcome = match matches!(builtin, Builtin::Effect(_)) || builtin.rolls(core.job.context)
        {
            true => self.effect(builtin, args, exits[1]),
            false => builtin.run(&mut core.heap, core.job.context, &mut core.world, args),
        };
        // Turning a big integer into text is slow, and may leave nothing on the heap.
        let heap = &self.core.heap;
        let number = args.first().map(|&first| heap.deref(first)).filter(|it| it.tag() == NUMBER);
        let work = 8
            + number.map_or(0, |it| heap.arity_at(it.address()))
            + made(self).saturating_sub(before);
        self.core.meter.charge(work + 4 * std::mem::take(&mut self.core.heap.work) as usize);
        match outcome {
            Ok(holds) => exits[usize::from(holds)],
            Err(Fault::Abort(Abort::Waiting)) => self.core.raise(Signal::Paused, exits[1] - 1),
            Err(fault) => self.core.fault(fault, symbol, exits[1]),
        }
    }

    fn effect(
        &mut self,
        builtin: Builtin,
        args: &[Cell],
        next: usize,
    ) -> Result<bool, Fault<Cell>> {
        let (effect, core) =
            (if let Builtin::Effect(it) = builtin { Some(it) } else { None }, &mut self.core);
        // A trial must leave no trace, so it ends here as it would at an exception.
        if core.choices.floor > 0 && effect.is_none_or(|effect| !effect.only_looks()) {
            self.probes.record(Verdict::ACTS);
            return Err(Fault::Abort(Abort::Effect));
        }
        (core.world.height, core.world.site) = (core.choices.height(), core.clause_at(next));
        let holds = builtin.run(&mut core.heap, core.job.context, &mut core.world, args)?;
        if std::mem::take(&mut core.heap.has_lasting_term) {
            core.heap.boundary = core.heap.cells.len();
            core.choices.stack.iter_mut().for_each(|it| it.level.cells = core.heap.boundary as u32);
            core.meter.charge(core.choices.height());
        }
        // No proof looks inside a negation or a `findall`, but a table filled there may be used outside.
        let is_seen = !(core.choices.is_opaque() && self.tables.is_empty());
        if let Some(position) =
            builtin.logged(args.len()).filter(|_| holds && is_seen && core.log.is_whole())
        {
            let mut bag = Bag::new();
            core.heap.put(&mut bag, args[position], Cell::NIL);
            core.log.push_cells(&bag.cells);
        }
        Ok(holds)
    }
}
