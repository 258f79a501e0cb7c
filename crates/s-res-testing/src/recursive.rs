//! Small recursive programs that may or may not end, with modes and queries of those modes.

use crate::{Random, clause, compound};

const PREDICATES: [(&str, usize); 3] = [("p", 2), ("q", 2), ("r", 1)];
const VARIABLES: [&str; 3] = ["X", "Y", "Z"];

/// What a program is written with.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Pure,
    Control,
    Arithmetic,
}

impl Style {
    pub const ALL: [Self; 3] = [Self::Pure, Self::Control, Self::Arithmetic];
}

impl Random {
    pub fn recursive_program(&mut self, style: Style) -> String {
        let mut text = String::new();
        for (name, arity) in PREDICATES {
            for _ in 0..1 + self.below(3) {
                let head = compound(
                    name,
                    &self.some(arity, arity, |it| it.argument(style, 1, &VARIABLES[..2])),
                );
                text += &clause(&head, &self.some(0, 3, |it| it.step(style, 1)));
            }
        }
        text
    }

    /// For each argument of `p/2`, whether it is ground; and that mode as text.
    pub fn mode(&mut self) -> (Vec<bool>, String) {
        let ground = self.some(2, 2, |random| !random.one_in(3));
        let letters: Vec<_> =
            ground.iter().map(|&it| if it { "i" } else { "o" }.to_owned()).collect();
        (ground, compound("p", &letters))
    }

    pub fn query(&mut self, style: Style, ground: &[bool]) -> String {
        let argument = |&is_ground: &bool| match self.below(3) {
            0 | 1 if !is_ground => self.pick(&["A", "B"]).to_owned(),
            _ if style == Style::Arithmetic => (self.below(9) as i32 - 3).to_string(),
            depth => self.argument(style, depth + 1, if is_ground { &[] } else { &["A", "B"] }),
        };
        compound("p", &ground.iter().map(argument).collect::<Vec<_>>())
    }

    fn argument(&mut self, style: Style, depth: usize, variables: &[&str]) -> String {
        match self.below(if depth == 0 { 6 } else { 10 }) {
            0..5 if !variables.is_empty() => self.pick(variables).to_owned(),
            6.. if style == Style::Arithmetic => self.pick(variables).to_owned(),
            _ if style == Style::Arithmetic => self.below(3).to_string(),
            0..6 => self.pick(&["0", "[]"]).to_owned(),
            6..8 => format!("s({})", self.argument(style, depth - 1, variables)),
            _ => format!(
                "[{}|{}]",
                self.argument(style, 0, variables),
                self.argument(style, depth - 1, variables)
            ),
        }
    }

    fn step(&mut self, style: Style, depth: usize) -> String {
        let [a, b] = [0; 2].map(|_| self.argument(style, 1, &VARIABLES));
        let [x, y] = [0; 2].map(|_| self.pick(&VARIABLES));
        let inner = |random: &mut Self| random.step(style, 0);
        match (style, self.below(if depth == 0 { 14 } else { 20 })) {
            (Style::Pure, 0) | (Style::Control, 6) => format!("{x} = {a}"),
            (Style::Pure, _) | (_, 0..6) => {
                let (name, arity) = self.pick(&PREDICATES);
                compound(name, &[a, b][..arity])
            }
            (Style::Control, 7..10) | (_, 13) => "!".to_owned(),
            (Style::Control, 10) => format!("{x} {} {a}", self.pick(&["\\=", "==", "\\=="])),
            (Style::Control, 11) => {
                format!("{}({x})", self.pick(&["var", "nonvar", "atomic", "is_list"]))
            }
            (Style::Control, 12) => self.library_call(x, y, &a),
            (_, 6..10) => format!("Z is {}", self.expression()),
            (_, 10..13) => format!("{x} {} {a}", self.pick(&["<", ">", "=<", ">=", "=:=", "=\\="])),
            (_, 14) => format!("\\+ {}", inner(self)),
            (_, 15 | 16) => format!("({} -> {} ; {})", inner(self), inner(self), inner(self)),
            (_, 17) => format!("({} ; {})", inner(self), inner(self)),
            (_, 18) => format!("findall({x}, {}, {y})", inner(self)),
            _ => format!("catch({}, _, {})", inner(self), inner(self)),
        }
    }

    fn library_call(&mut self, x: &str, y: &str, a: &str) -> String {
        self.pick(&[
            format!("member({a},{x})"),
            format!("append({x},{y},{a})"),
            format!("length({x},{y})"),
            format!("copy_term({a},{x})"),
            format!("once(r({x}))"),
            format!("call(q({x}),{y})"),
        ])
    }

    fn expression(&mut self) -> String {
        let forms = [
            "X-1",
            "X+1",
            "X-Y",
            "X+Y",
            "Y-2",
            "X//2",
            "X mod 3",
            "-X",
            "abs(X)-1",
            "max(X,Y)-1",
            "X-0.5",
        ];
        self.pick(&forms).to_owned()
    }
}
