//! One predicate, `g/3`, whose clauses differ in their heads, their first tests and their cuts.

use crate::{Random, clause};

#[rustfmt::skip]
const TESTS: [&str; 22] = [
    "A < B", "A >= B", "B =:= 1", "A > 0", "C =\\= A", "abs(A - B) < 2", "atomic(A)", "var(B)", "nonvar(C)", "integer(B)",
    "atom(A)", "compound(A)", "A = [1|_]", "B = f(C)", "A == B", "A \\= B", "A @< 2", "arg(B, A, C)", "arg(1, A, 0)",
    "functor(A, B, C)", "functor(C, f, A)", "A =.. [B|C]",
];

impl Random {
    pub fn guarded_program(&mut self) -> String {
        let one = |random: &mut Self| {
            let head = format!("g({})", random.guarded_arguments(&["A", "B", "C", "_"]));
            let mut body = random.some(0, 2, |it| it.pick(&TESTS).to_owned());
            body.extend(random.one_in(2).then(|| "!".to_owned()));
            body.extend(random.one_in(4).then(|| random.pick(&TESTS).to_owned()));
            clause(&head, &body)
        };
        let most = if self.one_in(6) { 20 } else { 5 };
        self.some(2, most, one).concat()
    }

    pub fn guarded_goal(&mut self) -> String {
        format!("g({})", self.guarded_arguments(&["X", "Y", "Z"]))
    }

    fn guarded_arguments(&mut self, variables: &[&str]) -> String {
        let mut argument = |i: usize| {
            let [a, b] = [(); 2].map(|()| self.pick(&[variables, &["0", "1", "2"]].concat()));
            match self.below(9) {
                0 => format!("[{a}|{b}]"),
                1 => format!("f({a})"),
                2 => self.pick(&["[]", "a", "f", "1.5", "2.5"]).to_owned(),
                3..6 => a.to_owned(),
                _ => variables[i].to_owned(),
            }
        };
        [0, 1, 2].map(&mut argument).join(", ")
    }
}
