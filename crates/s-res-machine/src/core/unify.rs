//! The instructions that build terms and unify them with registers.

use s_res_term::Symbol;

use super::state::{Core, Registers};
use crate::code::{Operand, Reg};
use crate::heap::Cell;
use crate::heap::cell::{REFERENCE, STRUCTURE, UNRANKED};

/// So many cells are written at once, which is quicker than a loop over fewer.
const SHORT: usize = 6;

/// Makes the unbound cells at `address` a structure. Apart from the machine, the compiler can keep
/// both slices in registers.
#[inline(always)]
fn fill(
    cells: &mut [Cell],
    regs: &mut Registers,
    (address, symbol): (usize, Symbol),
    operands: &[Operand],
) {
    cells[address] = Cell::header(symbol);
    for (address, operand) in (address + 1..).zip(operands) {
        match *operand {
            Operand::First(reg) => regs[usize::from(reg)] = Cell::reference(address),
            Operand::Value(reg) => cells[address] = regs[usize::from(reg)].followed(cells),
            Operand::Constant(value) => cells[address] = value,
        }
    }
}

/// Puts the terms from `first` on into registers.
#[inline(always)]
fn take<const N: usize>(cells: &[Cell], regs: &mut Registers, first: usize, places: &[u8; N]) {
    for (i, &cell) in cells[first..][..N].iter().enumerate() {
        regs[usize::from(places[i])] = cell.placed_at(first + i);
    }
}

impl Core<'_> {
    #[inline(always)]
    pub fn save(&mut self, symbol: Symbol, resume: u32, regs: &[Reg]) -> bool {
        let frame = Cell::structure(self.heap.cells.len());
        self.heap.cells.extend_from_slice(&[
            Cell::header(symbol),
            Cell::count(resume as usize),
            self.continuation,
        ]);
        self.heap.cells.extend(regs.iter().map(|&reg| self.regs[usize::from(reg)]));
        self.continuation = frame;
        true
    }

    /// Saves the first `len` of the registers. `CELLS` is three more than their number: writing all
    /// and taking some back needs no loop.
    #[inline(always)]
    pub fn save_some<const N: usize, const CELLS: usize>(
        &mut self,
        symbol: Symbol,
        resume: u32,
        len: u8,
        regs: [u8; N],
    ) -> bool {
        let address = self.heap.cells.len();
        let frame: [Cell; CELLS] = std::array::from_fn(|i| match i {
            0 => Cell::header(symbol),
            1 => Cell::count(resume as usize),
            2 => self.continuation,
            _ => self.get(regs[i - 3].into()),
        });
        self.heap.cells.extend_from_slice(&frame);
        self.heap.cells.truncate(address + 3 + usize::from(len));
        self.continuation = Cell::structure(address);
        true
    }

    #[inline(always)]
    pub fn load<const N: usize>(&mut self, regs: &[u8; N]) -> bool {
        take(&self.heap.cells, &mut self.regs, self.frame + 3, regs);
        true
    }

    /// As `match_structure`, where each argument is the first occurrence of a variable.
    #[inline(always)]
    pub fn match_new<const N: usize>(&mut self, reg: Reg, symbol: Symbol, regs: &[u8; N]) -> bool {
        let term = self.value(reg);
        if term.tag() == REFERENCE {
            let address = self.heap.cells.len();
            self.heap.cells.push(Cell::header(symbol));
            self.heap.cells.extend_from_slice(&[Cell::NEW_VARIABLE; N]);
            take(&self.heap.cells, &mut self.regs, address + 1, regs);
            return self.heap.bind_blank(term.address(), Cell::structure(address));
        }
        let is_like = term.tag() == STRUCTURE && self.heap.cells[term.address()].symbol() == symbol;
        if is_like {
            take(&self.heap.cells, &mut self.regs, term.address() + 1, regs);
        }
        is_like
    }

    #[inline(always)]
    pub fn load_all(&mut self, regs: &[Reg]) -> bool {
        regs.iter().enumerate().all(|(i, &reg)| self.set(reg, self.slot(self.frame, i)))
    }

    #[inline(always)]
    pub fn moves<const N: usize>(&mut self, moves: [[Reg; 2]; N]) -> bool {
        moves.into_iter().all(|[to, from]| self.set(to, self.get(from)))
    }

    /// Unifies the arguments with those of the ground structure at `address`.
    #[inline(always)]
    pub fn match_fact(&mut self, address: usize, arity: u16) -> bool {
        (0..arity).all(|i| {
            self.unify_constant(self.get(i), self.heap.cells[address + 1 + usize::from(i)])
        })
    }

    /// `constant` is atomic    /// `constant` is atomic or ground.
    #[inline(always)]
    pub fn unify_constant(&mut self, term: Cell, constant: Cell) -> bool {
        let term = self.heap.deref(term);
        if term.tag() == REFERENCE {
            return self.heap.assign(term.address(), constant);
        }
        term == constant || (constant.is_pointer() && self.heap.unify_terms(term, constant))
    }

    #[inline(always)]
    pub fn build(&mut self, symbol: Symbol, operands: &[Operand]) -> Cell {
        let address = self.heap.cells.len();
        if operands.len() < SHORT {
            self.heap.cells.extend_from_slice(&[Cell::NEW_VARIABLE; SHORT]);
            self.heap.cells.truncate(address + 1 + operands.len());
        } else {
            self.heap.cells.resize(address + 1 + operands.len(), Cell::NEW_VARIABLE);
        }
        fill(&mut self.heap.cells, &mut self.regs, (address, symbol), operands);
        Cell::structure(address)
    }

    #[inline(always)]
    pub fn match_structure(&mut self, reg: Reg, symbol: Symbol, operands: &[Operand]) -> bool {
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
        (1..arity + 1).all(|i| self.heap.admits(self.heap.cells[structure.address() + i], variable))
            && self.heap.assign(variable, structure)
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
}
