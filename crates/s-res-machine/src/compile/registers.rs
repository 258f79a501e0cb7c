//! Where each variable is, along one path through a clause.

use crate::code::{Instr, REGISTERS, Reg};

#[derive(Clone)]
pub struct Registers {
    /// By variable. Barriers are numbered after the clause's variables.
    places: Vec<Option<Reg>>,
    /// For each argument register, whether nothing needs what it holds.
    free: Vec<bool>,
    /// For each argument register, the variable that the next call passes in it.
    pub wanted: Vec<Option<usize>>,
    next: Reg,
}

impl Registers {
    /// The first `arguments` registers are for calls, and the first `busy` of them are in use.
    pub fn new(arguments: usize, busy: usize) -> Self {
        Self {
            places: Vec::new(),
            free: (0..arguments).map(|i| i >= busy).collect(),
            wanted: Vec::new(),
            next: arguments as Reg,
        }
    }

    pub fn place(&self, variable: usize) -> Option<Reg> {
        self.places.get(variable).copied().flatten()
    }

    pub fn settle(&mut self, variable: usize, reg: Reg) -> Reg {
        self.places.resize(self.places.len().max(variable + 1), None);
        *self.places[variable].insert(reg)
    }

    pub fn temporary(&mut self) -> Reg {
        self.next += 1;
        assert!(usize::from(self.next) <= REGISTERS, "a compiled clause is small");
        self.next - 1
    }

    /// An argument register if it is free, or else a temporary one.
    pub fn prefer(&mut self, argument: usize) -> Reg {
        if self.free.get_mut(argument).is_some_and(std::mem::take) {
            argument as Reg
        } else {
            self.temporary()
        }
    }

    /// A place for a new variable: where the next call wants it, if that saves a move.
    pub fn allocate(&mut self, variable: usize) -> Reg {
        let argument = self.wanted.iter().position(|&wanted| wanted == Some(variable));
        let reg = self.prefer(argument.unwrap_or(usize::MAX));
        self.settle(variable, reg)
    }

    pub fn release(&mut self, argument: usize) {
        self.free[argument] = true;
    }

    /// As after a call, which leaves nothing in any register.
    pub fn emptied(&self) -> Self {
        Self::new(self.free.len(), 0)
    }

    /// Moves `sources[i]` to register `i`, for all `i` at once.
    pub fn shuffle(&mut self, sources: &[Reg]) -> Vec<Instr> {
        let mut moves: Vec<_> =
            (0..).zip(sources.iter().copied()).filter(|(to, from)| to != from).collect();
        let mut instrs = Vec::new();
        while !moves.is_empty() {
            let (to, from) =
                match moves.iter().position(|&(to, _)| moves.iter().all(|other| other.1 != to)) {
                    Some(safe) => moves.remove(safe),
                    None => {
                        let (blocked, aside) = (moves[0].0, self.temporary());
                        moves
                            .iter_mut()
                            .filter(|other| other.1 == blocked)
                            .for_each(|other| other.1 = aside);
                        (aside, blocked)
                    }
                };
            instrs.push(Instr::Move { to, from });
        }
        instrs
    }
}
