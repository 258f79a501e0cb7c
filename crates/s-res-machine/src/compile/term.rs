//! Code that unifies, builds and evaluates terms.

use std::collections::VecDeque;

use s_res_builtin::Builtin;
use s_res_builtin::clpfd::Fd;
use s_res_term::{Node, Symbol, Term, sym};

use super::body::Compiler;
use super::builder::pooled;
use crate::code::{Instr, Operand, Operation, Reg, at};

impl Compiler<'_, '_> {
    pub(super) fn head(&mut self, head: Term) {
        let args = self.store().args(head).to_vec();
        // Variables first: they need no code, and those used only here free their registers.
        let mut rest = Vec::new();
        for (i, &arg) in args.iter().enumerate() {
            match arg.as_var().map(|var| var.index()) {
                Some(variable) if self.occurrences[variable] == 1 => self.registers.release(i),
                Some(variable) if self.registers.place(variable).is_none() => {
                    _ = self.registers.settle(variable, i as Reg)
                }
                _ => rest.push((i, arg)),
            }
        }
        // Constants next, since they fail soonest.
        rest.sort_by_key(|&(_, arg)| arg.as_var().is_some() || !self.store().args(arg).is_empty());
        for (i, arg) in rest {
            self.registers.release(i);
            self.unify_with(arg, i as Reg);
        }
    }

    pub(super) fn equation(&mut self, a: Term, b: Term) {
        let is_new = |term: Term| {
            term.as_var().is_some_and(|var| self.registers.place(var.index()).is_none())
        };
        let (known, other) =
            if is_new(a) || (b.as_var().is_some() && !is_new(b)) { (b, a) } else { (a, b) };
        let reg = self.value(known, usize::MAX);
        self.unify_with(other, reg);
    }

    pub(super) fn unify_with(&mut self, term: Term, reg: Reg) {
        let mut queue = VecDeque::from([(term, reg)]);
        while let Some((term, reg)) = queue.pop_front() {
            let instr = match (term.as_var(), self.open_compound(term)) {
                (Some(var), _) => match self.registers.place(var.index()) {
                    Some(other) => Instr::Unify { a: other, b: reg },
                    None => {
                        self.registers.settle(var.index(), reg);
                        continue;
                    }
                },
                (_, Some((symbol, args))) => {
                    let mut operand = |arg| {
                        self.leaf(arg).unwrap_or_else(|| {
                            let inner = self.registers.temporary();
                            queue.push_back((arg, inner));
                            Operand::First(inner)
                        })
                    };
                    let operands: Vec<_> = args.into_iter().map(&mut operand).collect();
                    self.matching(reg, symbol, &operands)
                }
                _ => Instr::Constant { reg, value: self.builder.ground(term) },
            };
            self.emit(instr);
        }
    }

    fn matching(&mut self, reg: Reg, symbol: Symbol, operands: &[Operand]) -> Instr {
        use Operand::{First, Value};
        match *operands {
            [First(a), First(b)] => Instr::PairFF { reg, symbol, a, b },
            [Value(a), First(b)] => Instr::PairVF { reg, symbol, a, b },
            [First(a), Value(b)] if a != b => Instr::PairFV { reg, symbol, a, b },
            [Value(a), Value(b)] => Instr::PairVV { reg, symbol, a, b },
            _ => Instr::Match {
                reg,
                symbol,
                args: pooled(&mut self.builder.code.operands, operands),
            },
        }
    }

    fn open_compound(&self, term: Term) -> Option<(Symbol, Vec<Term>)> {
        match self.store().node(term) {
            Node::Compound(symbol, args) if !self.store().is_ground(term) => {
                Some((symbol, args.to_vec()))
            }
            _ => None,
        }
    }

    /// The operand for a variable or a ground term.
    fn leaf(&mut self, term: Term) -> Option<Operand> {
        match term.as_var().map(|var| var.index()) {
            Some(variable) => {
                Some(self.registers.place(variable).map_or_else(
                    || Operand::First(self.registers.allocate(variable)),
                    Operand::Value,
                ))
            }
            None => {
                self.store().is_ground(term).then(|| Operand::Constant(self.builder.ground(term)))
            }
        }
    }

    /// A register that holds `term`; argument register `preferred` if that is free and of use.
    pub(super) fn value(&mut self, term: Term, preferred: usize) -> Reg {
        let (to, instr) = match self.leaf(term) {
            Some(Operand::Value(reg)) => return reg,
            Some(Operand::First(to)) => (to, Instr::Variable { to }),
            Some(Operand::Constant(value)) => {
                let to = self.registers.prefer(preferred);
                (to, Instr::Put { to, value })
            }
            None => {
                let (symbol, args) = self.open_compound(term).unwrap_or((sym::NIL, Vec::new()));
                let inner: Vec<_> = args
                    .iter()
                    .map(|&arg| self.open_compound(arg).map(|_| self.value(arg, usize::MAX)))
                    .collect();
                let operands: Vec<_> = args
                    .iter()
                    .zip(inner)
                    .filter_map(|(&arg, inner)| {
                        inner.map(Operand::Value).or_else(|| self.leaf(arg))
                    })
                    .collect();
                let to = self.registers.prefer(preferred);
                (
                    to,
                    Instr::Build {
                        to,
                        symbol,
                        args: pooled(&mut self.builder.code.operands, &operands),
                    },
                )
            }
        };
        self.emit(instr);
        to
    }

    /// Code for a built-in. Gives the address of the instruction whose `otherwise` it obeys, if any.
    pub(super) fn builtin(&mut self, builtin: Builtin, literal: Term) -> Option<usize> {
        let (args, otherwise) = (self.store().args(literal).to_vec(), at::FAIL as u32);
        let instr = match builtin {
            Builtin::True => return None,
            Builtin::Fail => Instr::Fail,
            Builtin::Unify => {
                self.equation(args[0], args[1]);
                return None;
            }
            _ if builtin.rolls(self.builder.context) => self.general(builtin, literal)?,
            Builtin::Fd(Fd::Compare(_)) if self.constraint(builtin, literal) => return None,
            Builtin::Is => {
                self.assignment(args[0], args[1]);
                return None;
            }
            Builtin::Numeric(test) => {
                let start = self.builder.code.instrs.len();
                let instr = match (self.operand(args[0]), self.small(args[1])) {
                    (a, Some(constant)) => Instr::CompareConstant { test, a, constant, otherwise },
                    (a, None) => Instr::Compare { test, a, b: self.operand(args[1]), otherwise },
                };
                let (symbol, code) = (self.store().functor(literal)?, &mut self.builder.code);
                code.comparisons
                    .extend((start..code.instrs.len()).map(|address| (address + 1, symbol)));
                instr
            }
            _ if builtin.is_type_test() => {
                Instr::TypeTest { test: builtin, reg: self.value(args[0], usize::MAX), otherwise }
            }
            _ => self.general(builtin, literal)?,
        };
        Some(self.emit(instr))
    }

    pub(super) fn general(&mut self, builtin: Builtin, literal: Term) -> Option<Instr> {
        let args = self.store().args(literal).to_vec();
        let regs: Vec<_> = args.iter().map(|&arg| self.value(arg, usize::MAX)).collect();
        let (symbol, code) = (self.store().functor(literal)?, &mut self.builder.code);
        code.builtins.push((builtin, symbol, pooled(&mut code.regs, &regs)));
        Some(Instr::Builtin { call: code.builtins.len() as u32 - 1, otherwise: at::FAIL as u32 })
    }

    fn assignment(&mut self, result: Term, expression: Term) {
        let instr = self
            .operation(expression)
            .unwrap_or_else(|| Instr::Evaluate { to: 0, from: self.value(expression, usize::MAX) });
        match result
            .as_var()
            .map(|var| var.index())
            .filter(|&variable| self.registers.place(variable).is_none())
        {
            Some(variable) => {
                let to = self.registers.allocate(variable);
                self.emit(with_destination(instr, to));
            }
            None => {
                let to = self.registers.temporary();
                self.emit(with_destination(instr, to));
                self.unify_with(result, to);
            }
        }
    }

    /// A register that holds the value of `expression`, or else a term to evaluate.
    fn operand(&mut self, expression: Term) -> Reg {
        let Some(instr) = self.operation(expression) else {
            return self.value(expression, usize::MAX);
        };
        let to = self.registers.temporary();
        self.emit(with_destination(instr, to));
        to
    }

    /// Emits code for the operands of a common operation, and gives its own instruction.
    fn operation(&mut self, expression: Term) -> Option<Instr> {
        let Node::Compound(symbol, args) = self.store().node(expression) else { return None };
        let (a, b) = match *args {
            [a, b] => (a, b),
            [a] => (a, a),
            _ => return None,
        };
        // A clause's size does not count its ground terms, so they are bounded here.
        if self.store().is_ground(expression) && !self.store().is_within(expression, 16) {
            return None;
        }
        let operation = match self.store().name(symbol) {
            "abs" if args.len() == 1 => {
                let a = self.operand(a);
                return Some(Instr::Arithmetic {
                    operation: Operation::Absolute,
                    to: 0,
                    a,
                    b: a,
                    symbol,
                });
            }
            _ if args.len() == 1 => return None,
            "+" => Operation::Add,
            "-" => Operation::Subtract,
            "*" => Operation::Multiply,
            "/" => Operation::Divide,
            "//" => Operation::Quotient,
            "mod" => Operation::Modulo,
            "/\\" => Operation::And,
            "\\/" => Operation::Or,
            ">>" => Operation::ShiftRight,
            "min" => Operation::Minimum,
            "max" => Operation::Maximum,
            _ => return None,
        };
        let a = self.operand(a);
        Some(match (operation, self.small(b)) {
            (Operation::Add, Some(constant)) => Instr::AddConstant { to: 0, a, constant },
            (Operation::Subtract, Some(constant)) => {
                Instr::AddConstant { to: 0, a, constant: -constant }
            }
            _ => Instr::Arithmetic { operation, to: 0, a, b: self.operand(b), symbol },
        })
    }

    fn small(&self, term: Term) -> Option<i32> {
        if let Node::Int(value @ -1_000_000_000..=1_000_000_000) = self.store().node(term) {
            Some(value as i32)
        } else {
            None
        }
    }
}

fn with_destination(mut instr: Instr, reg: Reg) -> Instr {
    if let Instr::Arithmetic { to, .. }
    | Instr::AddConstant { to, .. }
    | Instr::Evaluate { to, .. } = &mut instr
    {
        *to = reg;
    }
    instr
}
