//! Programs with cut, negation and the other control constructs. A predicate calls only earlier
//! ones, or itself on a part of its argument, so Prolog's search is finite.

use crate::{Random, clause};

const VARIABLES: [&str; 4] = ["X", "Y", "Z", "W"];
const LEVELS: usize = 4;

impl Random {
    /// The goal for it is [`Self::CONTROL_GOAL`].
    pub fn control_program(&mut self) -> String {
        let mut text = String::new();
        for level in 0..LEVELS {
            let one = |random: &mut Self| {
                let head = format!("c{level}({},{})", random.datum(), random.datum());
                clause(&head, &random.some(0, level.min(3), |random| random.literal(level, 2)))
            };
            text += &self.some(2, 4, one).concat();
        }
        let (each, last) = (self.literal(2, 1), self.literal(1, 1));
        text + &format!("walk([],X,Y) :- {last}.\nwalk([Z|T],X,Y) :- {each}, walk(T,W,Y).\n")
    }

    pub const CONTROL_GOAL: &str = "(c3(A,B) ; walk([1,a],A,B))";

    fn datum(&mut self) -> String {
        match self.below(12) {
            0..7 => self.pick(&VARIABLES).to_owned(),
            7..10 => self.pick(&["a", "b", "1", "2", "[]"]).to_owned(),
            10 => format!("f({})", self.datum()),
            _ => format!("[{}|{}]", self.datum(), self.datum()),
        }
    }

    fn literal(&mut self, level: usize, depth: usize) -> String {
        let (x, y, callee) = (self.datum(), self.datum(), self.below(level));
        let variable = self.pick(&VARIABLES);
        match self.below(if depth == 0 { 12 } else { 19 }) {
            0..5 => format!("c{callee}({x},{y})"),
            5 => "!".to_owned(),
            6 => format!("{x} {} {y}", self.pick(&["=", "=", "\\=", "==", "\\=="])),
            7 => format!("{}({x})", self.pick(&["var", "nonvar", "atom", "integer", "compound"])),
            8 => format!("member({x},[{y},a,2])"),
            9 => format!("call(c{callee}({x}),{y})"),
            10 => format!("(integer({x}) -> {variable} is {x}+1 ; true)"),
            11 => self.pick(&["true", "true", "fail", "between(1,2,X)", "X = Y"]).to_owned(),
            _ => self.construct(level, depth - 1),
        }
    }

    fn construct(&mut self, level: usize, depth: usize) -> String {
        let mut part = || self.some(1, 2, |random| random.literal(level, depth)).join(", ");
        let (a, b, c) = (part(), part(), part());
        let (x, variable) = (self.datum(), self.pick(&VARIABLES));
        match self.below(15) {
            0..3 => format!("({a} ; {b})"),
            3 | 4 => format!("({a} -> {b} ; {c})"),
            5 => format!("({a} -> {b})"),
            6 => format!("({a} *-> {b} ; {c})"),
            7 | 8 => format!("\\+ ({a})"),
            9 => format!("{}(({a}))", self.pick(&["call", "once", "ignore"])),
            10 => format!("forall(({a}),({b}))"),
            11 => format!("findall({x},({a}),{variable})"),
            // SWI-Prolog tries a catcher before it undoes the bindings, so this one is new.
            12 => {
                let ball = format!("B{}", self.below(1 << 20));
                format!("catch(({a}, throw(t({x}))),t({ball}),({variable} = {ball}, {b}))")
            }
            13 => format!("catch(({a}),_,({b}))"),
            _ => format!("aggregate_all(count,({a}),N), N > 1"),
        }
    }
}
