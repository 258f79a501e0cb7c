//! A comparison of `library(clpfd)` runs as plain arithmetic whenever its variables are integers.

use s_res_builtin::{Builtin, Meaning, Namespace};
use s_res_term::{Node, Term};

use super::body::Compiler;
use crate::code::Instr;

impl Compiler<'_, '_> {
    /// False if `is` would not treat the expressions alike, and nothing has been emitted.
    pub(super) fn constraint(&mut self, builtin: Builtin, literal: Term) -> bool {
        let Some((plain, sides)) = self.as_arithmetic(literal) else { return false };
        let inputs = self.store().variables(&sides[usize::from(plain == Builtin::Is)..]);
        if inputs.iter().any(|var| self.registers.place(var.index()).is_none()) {
            return false;
        }
        let mut exits = Vec::new();
        for var in self.store().variables(&sides) {
            let (reg, or_variable) =
                (self.value(Term::var(var), usize::MAX), !inputs.contains(&var));
            exits.push(self.emit(Instr::IsInteger { reg, or_variable, otherwise: 0 }));
        }
        // Every variable has its register now, so both ways end in the same state.
        let (registers, pair) =
            (self.registers.clone(), self.builder.heap.store.apply("is", &sides));
        self.builtin(plain, pair);
        let end = self.emit(Instr::Jump { otherwise: 0 });
        exits.into_iter().for_each(|exit| self.point_here(exit));
        self.registers = registers;
        self.general(builtin, literal).into_iter().for_each(|instr| _ = self.emit(instr));
        self.point_here(end);
        true
    }

    /// The built-in that does the same on integers, and its arguments.
    fn as_arithmetic(&mut self, literal: Term) -> Option<(Builtin, [Term; 2])> {
        let store = &mut self.builder.heap.store;
        let [a, b] = store.args_of(literal, store.functor(literal)?)?;
        let is_plain = |&part: &Term| match store.node(part) {
            Node::Var(_) | Node::Int(_) => true,
            Node::Compound(root, &[_, second]) => match store.name(root) {
                "//" | "mod" => matches!(store.node(second), Node::Int(1..)),
                name => matches!(name, "+" | "-" | "*" | "min" | "max"),
            },
            Node::Compound(root, [_]) => matches!(store.name(root), "-" | "abs"),
            _ => false,
        };
        (store.is_within(literal, 64) && store.post_order(&[a, b], |_| true).iter().all(is_plain))
            .then_some(())?;
        let (name, sides) = match store.name(store.functor(literal)?) {
            "#=" if a.as_var().is_some() => ("is".to_owned(), [a, b]),
            "#=" if b.as_var().is_some() => ("is".to_owned(), [b, a]),
            "#=" => ("=:=".to_owned(), [a, b]),
            "#\\=" => ("=\\=".to_owned(), [a, b]),
            name => (name[1..].to_owned(), [a, b]),
        };
        let symbol = store.symbol(&name, 2);
        match self.builder.context.meaning(store, symbol, Namespace::Library) {
            Meaning::Builtin(plain) => Some((plain, sides)),
            _ => None,
        }
    }
}
