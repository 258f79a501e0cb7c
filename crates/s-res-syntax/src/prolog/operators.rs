//! The operator table.

use s_res_term::{Map, Store, Symbol};

use crate::Syntax;

/// An operator's priority, and the highest priorities of its operands.
#[derive(Clone, Copy)]
pub struct Operator {
    pub priority: u16,
    pub left: u16,
    pub right: u16,
}

#[derive(Clone, Copy, Default)]
pub struct Uses {
    pub prefix: Option<Operator>,
    pub infix: Option<Operator>,
    pub postfix: Option<Operator>,
}

impl Uses {
    pub fn any(self) -> bool {
        self.prefix.is_some() || self.follows_a_term()
    }

    pub fn follows_a_term(self) -> bool {
        self.infix.is_some() || self.postfix.is_some()
    }
}

const STANDARD: &[(u16, &str, &str)] = &[
    (1200, "xfx", ":- --> =>"),
    (1200, "fx", ":- ?-"),
    (1150, "fx", "dynamic discontiguous initialization multifile table coinductive meta_predicate"),
    (1150, "fx", "module_transparent public volatile thread_local thread_initialization"),
    (800, "xfx", ":="),
    (700, "xfx", ">:< :<"),
    (1, "fx", "$"),
    (1100, "xfy", ";"),
    (1105, "xfy", "|"),
    (1050, "xfy", "-> *->"),
    (1000, "xfy", ","),
    (900, "fy", "\\+"),
    (700, "xfx", "= \\= == \\== @< @> @=< @>= =.. is =:= =\\= < > =< >= =@= \\=@= as"),
    (600, "xfy", ":"),
    (500, "yfx", "+ - /\\ \\/"),
    (400, "yfx", "* / // mod rem div rdiv xor << >>"),
    (200, "xfy", "^"),
    (200, "xfx", "**"),
    (200, "fy", "- + \\"),
];

#[derive(Clone, Default)]
pub struct Operators {
    /// Under the operator's symbols of arity 0, 1 and 2 alike.
    table: Map<Symbol, Uses>,
    /// What the program declared, in order.
    pub declared: Vec<(u16, String, Symbol)>,
}

impl Operators {
    pub fn standard(store: &mut Store, syntax: Syntax) -> Self {
        let mut operators = Self::default();
        for &(priority, kind, names) in STANDARD {
            // In CoALP a word before a bracket is always a functor.
            let kept =
                |name: &&str| syntax == Syntax::Prolog || !name.starts_with(char::is_alphabetic);
            for name in names.split(' ').filter(kept) {
                let name = store.symbol(name, 0);
                operators.declare(store, priority, kind, name);
            }
        }
        operators.declared.clear();
        operators
    }

    /// Each operator's priority, type and name.
    pub fn all(&self, store: &Store) -> Vec<(u16, String, Symbol)> {
        let mut all = Vec::new();
        for (&name, uses) in self.table.iter().filter(|(name, _)| store.arity(**name) == 0) {
            let kinds = [(uses.prefix, "", "f", "?"), (uses.infix, "?", "f", "?")];
            for (operator, left, middle, right) in
                kinds.into_iter().chain([(uses.postfix, "?", "f", "")])
            {
                let Some(op) = operator else { continue };
                let side =
                    |mark: &str, own| mark.replace('?', if own == op.priority { "y" } else { "x" });
                all.push((
                    op.priority,
                    side(left, op.left) + middle + &side(right, op.right),
                    name,
                ));
            }
        }
        all.sort_by_key(|entry| entry.2);
        all
    }

    pub fn get(&self, name: Symbol) -> Uses {
        self.table.get(&name).copied().unwrap_or_default()
    }

    /// Priority 0 removes the operator. False if `kind` is no operator type.
    pub fn declare(&mut self, store: &mut Store, priority: u16, kind: &str, name: Symbol) -> bool {
        let operand = |same: bool| if same { priority } else { priority.saturating_sub(1) };
        let (left, right) = (operand(kind.starts_with('y')), operand(kind.ends_with('y')));
        let operator = (priority > 0).then_some(Operator { priority, left, right });
        let mut uses = self.get(name);
        match kind {
            "fx" | "fy" => uses.prefix = operator,
            "xfx" | "xfy" | "yfx" => uses.infix = operator,
            "xf" | "yf" => uses.postfix = operator,
            _ => return false,
        }
        self.table.extend((0..3).map(|arity| (store.with_arity(name, arity), uses)));
        self.declared.push((priority, kind.to_owned(), name));
        true
    }
}
