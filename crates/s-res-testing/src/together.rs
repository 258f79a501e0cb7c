//! Small programs in which the database, constraints, waiting goals, exceptions and repeated calls
//! meet. Prolog's search ends on all of them. Each predicate's name ends in `@`, to be replaced.

use crate::{Random, clause};

const VARIABLES: [&str; 3] = ["X", "Y", "Z"];

/// `?` stands for a variable or a small integer, and `%` for a goal.
#[rustfmt::skip]
const FEATURES: [&[&str]; 6] = [
    &["? = ?", "? \\== ?", "member(?, [0, 1, 2])", "between(0, 1, ?)", "(% ; %)", "(% -> % ; %)", "\\+ %", "!",
      "(% *-> % ; %)", "once(%)", "forall(%, %)", "findall(X, %, [?|_])", "integer(?)", "arg(?, f(2, 1), ?)",
      "(X = ? -> % ; %)"],
    &["fact@(?)", "fact@(?)", "assertz(fact@(?))", "asserta(fact@(?))", "retract(fact@(?))", "retractall(fact@(?))",
      "assertz((fact@(X) :- X = ?))", "flag(count@, ?, 1)", "aggregate_all(count, fact@(_), ?)"],
    &["? #< ?", "? #\\= ?", "? + 1 #= ?", "[X, Y] ins 0..2", "(Z in 0..2, indomain(Z))", "all_different([?, 1])"],
    &["dif(?, ?)", "freeze(X, member(Y, [0, 1]))", "freeze(Y, Y > 0)", "when(ground(X-Z), X =< Z)"],
    &["catch(%, oops(?), %)", "catch(%, error(_, _), %)", "(? == 1 -> throw(oops(1)) ; true)", "? < ?", "? is ? + 1"],
    &["twice@(8, ?)", "kept@(?)"],
];

const HELPERS: &str = "twice@(0, 1).
twice@(N, X) :- N > 0, M is N - 1, twice@(M, A), twice@(M, B), X is (A + B) mod 3.
:- table kept@/1.
kept@(X) :- kept@(X).
kept@(1).
";

impl Random {
    /// Its goal is `main@(_)`, which ends by giving each variable a value.
    pub fn program_of_features(&mut self) -> String {
        let chosen: Vec<_> = (0..FEATURES.len()).filter(|&i| i == 0 || self.one_in(2)).collect();
        let has = |feature| chosen.contains(&feature);
        let forms: Vec<_> = chosen.iter().flat_map(|&i| FEATURES[i]).copied().collect();
        let mut text = String::new();
        text += if has(2) { ":- use_module(library(clpfd)).\n" } else { "" };
        text += if has(1) { ":- dynamic fact@/1.\nfact@(0).\n" } else { "" };
        text += if has(5) { HELPERS } else { "" };
        let levels = 1 + self.below(3);
        for level in 0..levels {
            for _ in 0..1 + self.below(2) {
                let head = format!("p{level}@({}, {})", self.operand(), self.operand());
                text += &clause(&head, &self.some(1, 3, |it| it.featured_goal(&forms, level, 2)));
            }
        }
        text + &format!(
            "main@(X-Y) :- p{}@(X, Y), member(X, [0, 1, 2]), member(Y, [0, 1, 2]).\n",
            levels - 1
        )
    }

    fn operand(&mut self) -> &'static str {
        if self.one_in(3) { self.pick(&["0", "1", "2"]) } else { self.pick(&VARIABLES) }
    }

    fn featured_goal(&mut self, forms: &[&str], level: usize, depth: usize) -> String {
        if level > 0 && self.one_in(3) {
            return format!("p{}@({}, {})", self.below(level), self.operand(), self.operand());
        }
        let allowed: Vec<_> = forms.iter().filter(|it| depth > 0 || !it.contains('%')).collect();
        let form = self.pick(&allowed);
        let filled = |c| match c {
            '?' => self.operand().to_owned(),
            '%' => format!(
                "({})",
                self.some(1, 2, |it| it.featured_goal(forms, level, depth - 1)).join(", ")
            ),
            _ => c.to_string(),
        };
        form.chars().map(filled).collect()
    }
}
