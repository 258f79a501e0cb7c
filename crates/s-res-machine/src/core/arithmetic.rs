//! Arithmetic: small integers and floats directly, and all else by way of the built-in `is`.

use s_res_builtin::{Comparison, evaluate};
use s_res_term::{Symbol, Terms};

use super::state::Core;
use crate::code::{Operation, Reg};
use crate::heap::Cell;
use crate::heap::cell::INT;

/// As [`small`], on the cells as they are.
#[inline(always)]
pub fn sum(a: Cell, b: Cell) -> Option<Cell> {
    (a.tag() == INT && b.tag() == INT).then_some(())?;
    (a.0 as i64).checked_add((b.0 - INT) as i64).map(|sum| Cell(sum as u64))
}

/// Whether the test holds, if the dereferenced operands are small integers.
#[inline(always)]
pub fn compare(test: Comparison, a: Cell, b: Cell) -> Option<bool> {
    (a.tag() == INT && b.tag() == INT).then(|| test.holds((a.0 as i64).cmp(&(b.0 as i64))))
}

/// The result, if the dereferenced operands and it are small integers.
#[inline(always)]
pub fn small(operation: Operation, a: Cell, b: Cell) -> Option<Cell> {
    if a.tag() != INT || b.tag() != INT {
        return None;
    }
    let (a, b) = (a.value(), b.value());
    Cell::int(match operation {
        Operation::Add => a + b,
        Operation::Subtract => a - b,
        Operation::Multiply => a.checked_mul(b)?,
        // Dividing 32 bits is several times as fast.
        Operation::Quotient if (a | b) >> 32 == 0 => (a as u32).checked_div(b as u32)?.into(),
        Operation::Modulo if (a | b) >> 32 == 0 => (a as u32).checked_rem(b as u32)?.into(),
        Operation::Quotient => a.checked_div(b)?,
        Operation::Absolute => a.abs(),
        Operation::Modulo if b > 0 => a.rem_euclid(b),
        Operation::And => a & b,
        Operation::Or => a | b,
        Operation::ShiftRight if (0..64).contains(&b) => a >> b,
        Operation::Minimum => a.min(b),
        Operation::Maximum => a.max(b),
        _ => return None,
    })
}

impl Core<'_> {
    /// Both as floats, if one is a float and the other a float or a small integer.
    fn floats(&self, a: Cell, b: Cell) -> Option<(f64, f64)> {
        let float = |term: Cell| {
            if term.tag() == INT { Some(term.value() as f64) } else { self.heap.as_float(term) }
        };
        float(a).zip(float(b)).filter(|_| a.tag() != INT || b.tag() != INT)
    }

    #[inline(never)]
    pub fn compute(
        &mut self,
        operation: Operation,
        symbol: Symbol,
        operands: [Cell; 2],
        to: Reg,
        next: usize,
    ) -> usize {
        let result = self.floats(operands[0], operands[1]).and_then(|(a, b)| match operation {
            Operation::Add => Some(a + b),
            Operation::Subtract => Some(a - b),
            Operation::Multiply => Some(a * b),
            Operation::Divide => Some(a / b),
            _ => None,
        });
        let term = match result.filter(|result| result.is_finite()) {
            Some(result) => self.heap.float(result),
            None => self.heap.structure(symbol, &operands[..self.heap.store.arity(symbol)]),
        };
        self.evaluate_into(term, to, next)
    }

    #[inline(never)]
    pub fn evaluate_into(&mut self, term: Cell, to: Reg, next: usize) -> usize {
        if term.tag() == INT || self.heap.as_float(term).is_some() {
            self.set(to, term);
            return next;
        }
        match evaluate(&mut self.heap, term) {
            Ok(number) => {
                self.meter.charge(number.bytes() / 2);
                self.regs[usize::from(to)] = self.heap.new_number(number);
                next
            }
            Err(fault) => {
                let is = self.heap.store.symbol("is", 2);
                self.fault(fault, self.job.code.comparisons.get(&next).copied().unwrap_or(is), next)
            }
        }
    }

    /// `exits` are where to go on after a failure and after a success.
    pub fn compare(&mut self, test: Comparison, a: Cell, b: Cell, exits: [usize; 2]) -> usize {
        if let Some(ordering) = self.floats(a, b).and_then(|(a, b)| a.partial_cmp(&b)) {
            return exits[usize::from(test.holds(ordering))];
        }
        match evaluate(&mut self.heap, a)
            .and_then(|a| Ok(test.holds_of(&a, &evaluate(&mut self.heap, b)?)))
        {
            Ok(holds) => exits[usize::from(holds)],
            Err(fault) => {
                let culprit = self.heap.store.symbol(test.name(), 2);
                self.fault(fault, culprit, exits[1])
            }
        }
    }
}
