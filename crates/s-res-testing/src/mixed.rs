//! Programs in which everything meets: loops, cuts, conditions, negation, bags, exceptions, `dif`,
//! tests of variables, meta-calls and coinduction. Their data is flat, so every table is finite.

use crate::{Random, clause};

const CONSTANTS: [&str; 3] = ["a", "b", "c"];
const VARIABLES: [&str; 3] = ["X", "Y", "Z"];
const LEVELS: usize = 3;

const HELPERS: &str = "down(0).\ndown(N) :- N > 0, M is N - 1, down(M).\napply_to(G) :- G.\n";
const STREAM: &str = "s(a,[a|T]) :- s(b,T).\ns(b,[b|T]) :- s(a,T).\ns(b,[c|T]) :- s(b,T).\n";

/// How the rest of a program uses its looping relations, `l0/2` and `l1/2`.
#[derive(Clone, Copy, PartialEq)]
pub enum Loops {
    /// In any way, so that the order of their answers may matter.
    Anywhere,
    /// Only so that it cannot: under a negation, or sorted.
    Unordered,
}

pub struct Mixed {
    /// Without declarations. Its goal is `main(A,B)`.
    pub clauses: String,
    pub is_coinductive: bool,
}

impl Mixed {
    pub const GOAL: &str = "main(A,B)";

    pub fn text(&self, is_tabled: bool) -> String {
        let table = if is_tabled { ":- table l0/2, l1/2.\n" } else { "" };
        let stream = if self.is_coinductive { ":- coinductive(s/2).\n" } else { "" };
        format!("{table}{stream}{}", self.clauses)
    }
}

struct Writer<'r> {
    random: &'r mut Random,
    loops: Loops,
    is_coinductive: bool,
    /// For variables that stand once.
    count: usize,
}

impl Random {
    pub fn mixed_program(&mut self, loops: Loops) -> Mixed {
        let is_coinductive = self.one_in(6);
        let mut writer = Writer { random: self, loops, is_coinductive, count: 0 };
        let parts = [writer.relations(), writer.rules(), HELPERS.to_owned()];
        Mixed { clauses: parts.concat() + if is_coinductive { STREAM } else { "" }, is_coinductive }
    }
}

impl Writer<'_> {
    fn relations(&mut self) -> String {
        const BODIES: [&str; 8] = [
            "e(X,Y)",
            "e(Y,X)",
            "e(X,Z), SELF(Z,Y)",
            "SELF(X,Z), e(Z,Y)",
            "SELF(X,Z), SELF(Z,Y)",
            "SELF(Y,X)",
            "l0(X,Z), e(Z,Y), X \\== Y",
            "e(X,Z), l1(Z,Y)",
        ];
        const IMPURE: [&str; 9] = [
            "SELF(X,Z), !, e(Z,Y)",
            "e(X,Z), SELF(Z,Y), !",
            "e(X,Y), !",
            "e(X,Z), \\+ SELF(Z,Y)",
            "(l0(Y,Z) -> e(X,Z) ; e(X,X))",
            "e(Z,_), \\+ X \\= Z, !, dif(X,Z), SELF(X,Y)",
            "var(X), SELF(a,Y)",
            "\\+ X = a, e(Y,_)",
            "SELF(X,Y), Y == c, throw(t)",
        ];
        let edge = |random: &mut Random| {
            format!("e({},{}).\n", random.pick(&CONSTANTS), random.pick(&CONSTANTS))
        };
        let mut text = self.random.some(2, 5, edge).concat();
        for name in ["l0", "l1"] {
            let mut bodies = self.random.some(1, 2, |random| random.pick(&BODIES));
            if self.loops == Loops::Anywhere && self.random.one_in(3) {
                bodies.insert(self.random.below(bodies.len() + 1), self.random.pick(&IMPURE));
            }
            bodies.insert(self.random.below(bodies.len() + 1), BODIES[0]);
            text.extend(
                bodies
                    .iter()
                    .map(|body| format!("{name}(X,Y) :- {}.\n", body.replace("SELF", name))),
            );
        }
        text
    }

    fn rules(&mut self) -> String {
        let mut text = String::new();
        for level in 0..=LEVELS {
            let name = if level == LEVELS { "main".to_owned() } else { format!("m{level}") };
            for _ in 0..1 + self.random.below(3) {
                let head = format!("{name}({},{})", self.datum(), self.datum());
                let length = usize::from(level > 0) + self.random.below(3);
                text += &clause(
                    &head,
                    &(0..length).map(|_| self.literal(level, 2)).collect::<Vec<_>>(),
                );
            }
        }
        text
    }

    fn datum(&mut self) -> &'static str {
        if self.random.one_in(4) {
            self.random.pick(&CONSTANTS)
        } else {
            self.random.pick(&VARIABLES)
        }
    }

    fn fresh(&mut self) -> String {
        self.count += 1;
        format!("V{}", self.count)
    }

    fn looping(&mut self, x: &str, y: &str) -> String {
        let (name, all) = (self.random.pick(&["l0", "l1"]), self.fresh());
        match self.loops {
            Loops::Anywhere => format!("{name}({x},{y})"),
            Loops::Unordered if self.random.one_in(3) => format!("\\+ {name}({x},{y})"),
            Loops::Unordered => {
                format!("setof({x}-{y},{name}({x},{y}),{all}), member({x}-{y},{all})")
            }
        }
    }

    fn literal(&mut self, level: usize, depth: usize) -> String {
        let (x, y) = (self.datum(), self.datum());
        let callee =
            if level == 0 { "e".to_owned() } else { format!("m{}", self.random.below(level)) };
        match self.random.below(if depth == 0 { 20 } else { 27 }) {
            0..4 => format!("{callee}({x},{y})"),
            4..8 => self.looping(x, y),
            8 | 9 => "!".to_owned(),
            10 | 11 => format!("{x} {} {y}", self.random.pick(&["=", "=", "\\=", "==", "\\=="])),
            12 => format!("{}({x})", self.random.pick(&["var", "nonvar"])),
            13 => format!("dif({x},{y})"),
            14 => format!("member({x},[{y},b,c])"),
            15 => format!("call(user:{callee}({x}),{y})"),
            16 => format!("apply_to({callee}({x},{y}))"),
            17 => format!("maplist({callee},[{x}],[{y}])"),
            18 if self.is_coinductive => {
                let (word, state) = (self.fresh(), self.random.pick(&["a", "b"]));
                let letters = self.random.pick(&["a,b", "b,a", "c", "a,c,b", "a,a"]);
                format!("\\+ ({word} = [{letters}|{word}], s({state},{word}))")
            }
            18 => format!("down({})", self.random.below(20)),
            19 if self.random.one_in(2) => format!("({x} == c -> throw(t) ; {y} = {y})"),
            19 => format!("e({x},{y})"),
            _ => self.construct(level, depth - 1),
        }
    }

    fn construct(&mut self, level: usize, depth: usize) -> String {
        let [a, b, c] = [(); 3].map(|()| {
            let length = 1 + self.random.below(2);
            (0..length).map(|_| self.literal(level, depth)).collect::<Vec<_>>().join(", ")
        });
        let (x, y, all) = (self.datum(), self.datum(), self.fresh());
        match self.random.below(12) {
            0 | 1 => format!("({a} ; {b})"),
            2..5 => format!("({a} -> {b} ; {c})"),
            5 => format!("({a} *-> {b} ; {c})"),
            6 | 7 => format!("\\+ ({a})"),
            8 => format!("{}(({a}))", self.random.pick(&["call", "once", "ignore"])),
            9 => format!("forall(({a}),({b}))"),
            10 => format!("findall({x},({a}),{all}), {all} = [_,{y}|_]"),
            _ => format!("catch(({a}),t,({b}))"),
        }
    }
}
