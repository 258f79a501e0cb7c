//! Programs that change themselves, and programs in several modules.

use crate::Random;

impl Random {
    pub const STATEFUL_GOAL: &str = "main(X, Y, State)";

    /// Its own names all start with `prefix`.
    pub fn stateful_program(&mut self, prefix: &str) -> String {
        let mut text = ":- dynamic @d/1, @e/2.\n".to_owned();
        for _ in 0..self.below(4) {
            text += &format!("@d({}).\n", self.key());
        }
        for _ in 0..self.below(9) {
            text += &format!("@e({}, {}).\n", self.key(), self.key());
        }
        for level in 0..3 {
            for _ in 0..=self.below(2) {
                text += &format!("@p{level}(X, Y) :- met(X, Y, Z), {}.\n", self.changes(level, 2));
            }
        }
        text += &format!(
            "@main(X, Y, s(Ds, Es, N)) :- nb_setval(@n, 0), met(X, Y, Z), {}, findall(D, @d(D), Ds), findall(A-B, @e(A, B), Es), nb_getval(@n, N).\n",
            self.changes(3, 2)
        );
        text.replace('@', prefix)
    }

    fn key(&mut self) -> &'static str {
        self.pick(&["a", "b", "c", "f(a)", "f(b)", "1"])
    }

    fn argument_of_fact(&mut self) -> &'static str {
        if self.one_in(3) { self.key() } else { self.pick(&["X", "Y", "Z", "_"]) }
    }

    fn changes(&mut self, level: usize, depth: usize) -> String {
        let goals: Vec<_> = (0..=self.below(3)).map(|_| self.change(level, depth)).collect();
        goals.join(", ")
    }

    fn change(&mut self, level: usize, depth: usize) -> String {
        let (x, y) = (self.argument_of_fact(), self.argument_of_fact());
        let fact = if self.one_in(2) { format!("@d({x})") } else { format!("@e({x}, {y})") };
        let mut inner = || self.changes(level, depth.saturating_sub(1));
        let [a, b] = [(); 2].map(|()| if depth > 0 { inner() } else { "true".to_owned() });
        match self.below(21) {
            0 | 1 => format!("assertz({fact})"),
            2 => format!("asserta({fact})"),
            3 => format!("assertz((@d(W) :- @e(W, {x}){}))", self.pick(&["", ", !"])),
            4 | 5 => format!("( retract({fact}) ; true )"),
            6 => format!("retractall({fact})"),
            7 => fact,
            8 => format!("( {fact} ; true )"),
            9 => format!("( clause({fact}, true) -> {a} ; {b} )"),
            10 => format!("( {a}, fail ; {b} )"),
            11 => format!("( {a} ; {b} )"),
            12 => format!("\\+ \\+ ( {a} )"),
            13 => format!("forall({fact}, ignore(( {a} )))"),
            14 => format!("catch(( {a}, throw(t) ), t, ( {b} ))"),
            15 => "\\+ \\+ ( nb_getval(@n, K), L is K + 1, nb_setval(@n, L) )".to_owned(),
            16 => "!".to_owned(),
            17 => format!("setup_call_cleanup(true, once(( {a} )), assertz({fact}))"),
            18 => format!("member({x}, [a, f(b)])"),
            _ if level > 0 => format!("( @p{}({x}, {y}) ; true )", self.below(level)),
            _ => "true".to_owned(),
        }
    }

    pub const MODULAR_GOAL: &str = "main(X)";

    /// Files by name; the last is the program. Every module has its own `k/1`, `d/1` and `last/2`, or uses another's.
    pub fn modular_program(&mut self) -> Vec<(String, String)> {
        let (mut files, is_module) = (Vec::new(), self.one_in(2));
        for i in 0..4 {
            let (own, mut text) =
                (if i == 3 { "main".to_owned() } else { format!("m{i}") }, String::new());
            if i < 3 || is_module {
                text += &format!(":- module({own}, [e{i}/1, app{i}/2]).\n");
            }
            for j in 0..i {
                let list = self
                    .pick(&["", ", [e#/1, app#/2]", ", except([])"])
                    .replace('#', &j.to_string());
                text += &format!(":- use_module(m{j}{list}).\n");
            }
            if self.one_in(2) {
                text += &format!(":- meta_predicate app{i}(1, ?).\n");
            }
            // One that lacks it inherits `user`'s, until it asserts its own.
            if i == 3 || is_module || self.one_in(2) {
                text += &format!(":- dynamic d/1.\nd(d{i}).\n");
            }
            text += &format!("app{i}(G, X) :- call(G, X).\n");
            // What the others lack they find in `user`, which is the program only if that is no module.
            if i == 3 || is_module || self.one_in(2) {
                text += &format!("k({own}).\nk(x{i}).\n");
            }
            if self.one_in(3) {
                text += &format!("last(_, last{i}).\n");
            }
            for _ in 0..3 {
                text += &format!("e{i}(X) :- {}.\n", self.modular_goal(i));
            }
            text += if i == 3 { "main(X) :- e3(X).\n" } else { "" };
            files.push((format!("{own}.pl"), text));
        }
        files
    }

    fn modular_goal(&mut self, module: usize) -> String {
        let other = self.below(module.max(1));
        let own = self.pick(&["k", "d"]);
        match self.below(if module == 0 { 7 } else { 12 }) {
            0 => format!("{own}(X)"),
            1 => format!("G = {own}(X), call(G)"),
            2 => format!("maplist({own}, [X])"),
            3 => format!("setof(Y, Z^({own}(Y), Z = Y), X)"),
            4 => format!("assertz(d(new{module})), findall(Y, clause(d(Y), true), X)"),
            5 => "last([1, 2], X)".to_owned(),
            6 => format!("maplist([A]>>{own}(A), [X])"),
            7 | 8 => format!("e{other}(X)"),
            9 => format!("m{other}:{own}(X)"),
            10 => format!("retract(m{other}:d(X))"),
            _ => format!("app{other}({own}, X)"),
        }
    }
}
