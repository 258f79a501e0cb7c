//! The instructions that build terms and unify them with registers.

use s_res_term::Symbol;

use super::hot::Hot;
use crate::code::{Operand, Reg};
use crate::heap::Cell;
use crate::heap::cell::{REFERENCE, STRUCTURE};

impl Hot<'_, '_> {
    #[inline(always)]
    pub fn unify(&mut self, a: Cell, b: Cell) -> bool {
        let unified = self.binder().unify(a, b);
        self.holds(unified)
    }

    /// `constant` is atomic or ground.
    #[inline(always)]
    pub fn unify_constant(&mut self, term: Cell, constant: Cell) -> bool {
        let unified = self.binder().unify_constant(term, constant);
        self.holds(unified)
    }

    #[inline(always)]
    fn bind_new<const N: usize>(
        &mut self,
        variable: Cell,
        address: usize,
        arguments: [Option<Cell>; N],
    ) -> bool {
        let unified =
            self.binder().bind_new(variable.address(), Cell::structure(address), arguments);
        self.holds(unified)
    }

    /// Whether a dereferenced term is a structure with this symbol.
    #[inline(always)]
    pub fn is_like(&self, term: Cell, symbol: Symbol) -> bool {
        term.tag() == STRUCTURE && self.cells[term.address()].symbol() == symbol
    }

    /// As `match_structure`, where each argument is the first occurrence of a variable.
    #[inline(always)]
    pub fn match_new<const N: usize>(&mut self, reg: Reg, symbol: Symbol, regs: [u8; N]) -> bool {
        let term = self.value(reg);
        if term.tag() != REFERENCE {
            return self.is_like(term, symbol) && self.take(term.address() + 1, regs);
        }
        let address = self.append([Cell::header(symbol)]);
        self.append([Cell::NEW_VARIABLE; N]);
        for (i, reg) in (1..).zip(regs) {
            self.set(reg.into(), Cell::reference(address + i));
        }
        self.bind_new(term, address, [])
    }

    /// Unifies the arguments with those of the ground structure at `address`.
    #[inline(always)]
    pub fn match_fact(&mut self, address: usize, arity: u16) -> bool {
        for i in 0..arity {
            if !self.unify_constant(self.get(i), self.cells[address + 1 + usize::from(i)]) {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    pub fn build(&mut self, symbol: Symbol, operands: &[Operand]) -> Cell {
        let address = self.append([Cell::header(symbol)]);
        for &operand in operands {
            let cell = match operand {
                Operand::First(reg) => self.new_argument::<true>(reg, self.cells.len()),
                Operand::Value(reg) => self.value(reg),
                Operand::Constant(value) => value,
            };
            self.append([cell]);
        }
        Cell::structure(address)
    }

    #[inline(always)]
    pub fn match_structure(&mut self, reg: Reg, symbol: Symbol, operands: &[Operand]) -> bool {
        let term = self.value(reg);
        if term.tag() == REFERENCE {
            let structure = self.build(symbol, operands);
            let unified = self.binder().bind_built(term.address(), structure, operands.len());
            return self.holds(unified);
        }
        if !self.is_like(term, symbol) {
            return false;
        }
        for (address, &operand) in (term.address() + 1..).zip(operands) {
            let holds = match operand {
                Operand::First(reg) => self.match_argument::<true>(reg, address),
                Operand::Value(reg) => self.match_argument::<false>(reg, address),
                Operand::Constant(value) => self.unify_constant(self.at(address), value),
            };
            if !holds {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    pub fn match_pair<const FIRST_A: bool, const FIRST_B: bool>(
        &mut self,
        reg: Reg,
        symbol: Symbol,
        a: Reg,
        b: Reg,
    ) -> bool {
        let term = self.value(reg);
        if term.tag() != REFERENCE {
            return self.is_like(term, symbol)
                && self.match_argument::<FIRST_A>(a, term.address() + 1)
                && self.match_argument::<FIRST_B>(b, term.address() + 2);
        }
        let address = self.cells.len();
        let left = self.new_argument::<FIRST_A>(a, address + 1);
        let right = self.new_argument::<FIRST_B>(b, address + 2);
        self.append([Cell::header(symbol), left, right]);
        self.bind_new(term, address, [(!FIRST_A).then_some(left), (!FIRST_B).then_some(right)])
    }

    #[inline(always)]
    fn match_argument<const FIRST: bool>(&mut self, reg: Reg, address: usize) -> bool {
        if FIRST {
            self.set(reg, self.at(address))
        } else {
            self.unify(self.get(reg), self.at(address))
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
}
