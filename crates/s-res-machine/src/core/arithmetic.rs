//! Arithmetic: small integers and floats directly, and all else by way of the built-in `is`.

use s_res_builtin::{Comparison, evaluate};
use s_res_term::{Symbol, Terms, sym};

use super::state::Core;
use crate::code::{Operation, Reg};
use crate::heap::Cell;
use crate::heap::cell::INT;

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
        Operation::Quotient => a.checked_div(b)?,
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
            None => self.heap.structure(symbol, &operands),
        };
        self.evaluate_into(term, to, next)
    }

    #[inline(never)]
    pub fn add_constant(&mut self, a: Cell, constant: i32, to: Reg, next: usize) -> usize {
        self.compute(Operation::Add, sym::PLUS, [a, Cell::small(constant)], to, next)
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
                self.fault(fault, is, next)
            }
        }
    }

    /// `exits` are where to go on after a failure and after a success.
    #[inline(always)]
    pub fn compare(&mut self, test: Comparison, a: Cell, b: Cell, exits: [usize; 2]) -> usize {
        match a.tag() == INT && b.tag() == INT {
            true if test.holds(a.value().cmp(&b.value())) => exits[1],
            true => exits[0],
            false => self.compare_others(test, a, b, exits),
        }
    }

    #[inline(never)]
    fn compare_others(&mut self, test: Comparison, a: Cell, b: Cell, exits: [usize; 2]) -> usize {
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
