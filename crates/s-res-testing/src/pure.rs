//! Terms, and Horn clauses over a small signature, so that they often unify.

use crate::{Random, clause, compound};

const PREDICATES: [(&str, usize); 3] = [("p", 1), ("q", 2), ("r", 2)];

impl Random {
    pub fn term(&mut self, depth: usize, variables: &[&str]) -> String {
        match self.below(if depth == 0 { 5 } else { 9 }) {
            0..3 if !variables.is_empty() => self.pick(variables).to_owned(),
            0..5 => self.pick(&["a", "b"]).to_owned(),
            5..8 => format!("f({})", self.term(depth - 1, variables)),
            _ => compound("g", &self.some(2, 2, |random| random.term(depth - 1, variables))),
        }
    }

    /// An atom of one of the predicates of [`Self::pure_program`].
    pub fn atom(&mut self, depth: usize, variables: &[&str]) -> String {
        let (name, arity) = self.pick(&PREDICATES);
        compound(name, &self.some(arity, arity, |random| random.term(depth, variables)))
    }

    pub fn pure_program(&mut self) -> String {
        let one = |random: &mut Self| {
            let depth = 1 + random.below(2);
            let head = random.atom(depth, &["X", "Y"]);
            clause(&head, &random.some(0, 2, |random| random.atom(1, &["X", "Y", "Z"])))
        };
        self.some(3, 9, one).concat()
    }

    pub fn pure_goal(&mut self) -> String {
        let most = 1 + usize::from(self.one_in(4));
        self.some(1, most, |random| {
            let depth = random.below(2);
            random.atom(depth, &["A", "B", "C"])
        })
        .join(", ")
    }

    /// A term in canonical form, over the symbols that are hardest to write.
    pub fn awkward_term(&mut self, depth: usize) -> String {
        const LEAVES: &str = r#"X Y a 'A' [] '[]' {} '' (-) (+) (*) (:-) (',') ('|') (;) ! (\+) (mod)
            (dynamic) '.' '\n' 'it''s' '\x1\' '/*' '%' é 'É' '←' 0 1 -1 -0.0 1.5 -2.5e-7 1.0e100
            123456789012345678901234567890 -123456789012345678901234567890 "" "a\"b" '\\' '$VAR'"#;
        const UNARY: &str = r"f - + \ \+ :- ?- dynamic {} '$VAR' 'A' '[]' mod ','";
        const BINARY: &str = r"f - + * ^ ** = ',' ; -> :- --> : is mod '|' '[|]' '.' < \+ {}";
        let arity = if depth == 0 { 0 } else { self.below(3) };
        let names: Vec<_> = [LEAVES, UNARY, BINARY][arity].split_whitespace().collect();
        let name = self.pick(&names);
        compound(name, &self.some(arity, arity, |random| random.awkward_term(depth - 1)))
    }
}
