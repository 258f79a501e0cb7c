//! Systems of constraints on `X`, `Y`, `Z` and `W`, each with a test that says the same by `is`.

use crate::Random;

/// What the tests call.
pub const PLAIN_CONSTRAINTS: &str = r"
defined(G) :- catch(G, error(evaluation_error(_), _), fail).
apart(L) :- sort(L, S), same_length(L, S).
occurs(L, Key-N) :- include(==(Key), L, Found), length(Found, Count), N = Count.
tour(L) :- tour(L, 1, Seen), length(L, N), numlist(1, N, All), msort(Seen, All).
tour(L, At, Seen) :- same_length(L, Seen), foldl(hop(L), Seen, At, 1).
hop(L, Next, At, Next) :- At > 0, nth1(At, L, Next).
";

const RELATIONS: [(&str, &str); 6] =
    [("#=", "=:="), ("#\\=", "=\\="), ("#<", "<"), ("#=<", "=<"), ("#>", ">"), ("#>=", ">=")];

impl Random {
    pub fn constraint(&mut self) -> (String, String) {
        let (relation, test) = self.pick(&RELATIONS);
        let [a, b, c, d] = [(); 4].map(|()| self.integer_or_variable());
        let (i, j) = (self.small_integer(), self.small_integer());
        match self.below(22) {
            0 => (format!("all_different([{a},{b},{c}])"), format!("apart([{a},{b},{c}])")),
            1 => (format!("all_distinct([{a},{b},{c},{d}])"), format!("apart([{a},{b},{c},{d}])")),
            2 => (
                format!("sum([{a},{b},{c}], {relation}, {d})"),
                format!("{a} + {b} + {c} {test} {d}"),
            ),
            3 => (
                format!("scalar_product([{i},{j}], [{a},{b}], {relation}, {c})"),
                format!("{i} * {a} + {j} * {b} {test} {c}"),
            ),
            4 => (
                format!("element({a}, [{b},{i},{c}], {d})"),
                format!("{a} > 0, nth1({a}, [{b},{i},{c}], {d})"),
            ),
            5 => (
                format!("global_cardinality([{a},{b},{c}], [0-1,2-({d}),3-_])"),
                format!(
                    "subset([{a},{b},{c}], [0,2,3]), maplist(occurs([{a},{b},{c}]), [0-1,2-({d})])"
                ),
            ),
            6 => {
                let rows = self
                    .some(1, 9, |it| format!("[{},{}]", it.small_integer(), it.small_integer()))
                    .join(",");
                (
                    format!("tuples_in([[{a},{b}]], [{rows}])"),
                    format!("memberchk([{a},{b}], [{rows}])"),
                )
            }
            7 => (format!("chain([{a},{b},{c}], #=<)"), format!("{a} =< {b}, {b} =< {c}")),
            8 => (format!("lex_chain([[{a},{b}],[{c},{d}]])"), format!("[{a},{b}] @=< [{c},{d}]")),
            9 => (format!("circuit([X,{a},Z])"), format!("tour([X,{a},Z])")),
            10 => (format!("{a} = {b}"), format!("{a} = {b}")),
            11..=15 => self.formula(2),
            _ => self.formula(0),
        }
    }

    fn formula(&mut self, depth: usize) -> (String, String) {
        if depth == 0 && self.one_in(6) {
            let (a, i, j) =
                (self.integer_or_variable(), self.small_integer(), self.small_integer());
            return (
                format!("{a} in {i} \\/ {j}.. 4"),
                format!("({a} =:= {i} ; {a} >= {j}, {a} =< 4)"),
            );
        } else if depth == 0 {
            let ((relation, test), a, b) =
                (self.pick(&RELATIONS), self.integer_expression(2), self.integer_expression(1));
            return (format!("{a} {relation} {b}"), format!("defined({a} {test} {b})"));
        }
        let [(a, p), (b, q)] = [(); 2].map(|()| {
            let depth = self.below(depth);
            self.formula(depth)
        });
        match self.below(7) {
            0 => (format!("({a}) #/\\ ({b})"), format!("({p}, {q})")),
            1 => (format!("({a}) #\\/ ({b})"), format!("({p} ; {q})")),
            2 => (format!("({a}) #==> ({b})"), format!("({p} -> {q} ; true)")),
            3 => (format!("({a}) #<==> ({b})"), format!("({p} -> {q} ; \\+ {q})")),
            4 => (format!("({a}) #\\ ({b})"), format!("({p} -> \\+ {q} ; {q})")),
            5 => (format!("({a}) #<==> (W #= 1)"), format!("({p} -> W = 1 ; W \\= 1)")),
            _ => (format!("#\\ ({a})"), format!("(\\+ {p})")),
        }
    }

    fn integer_expression(&mut self, depth: usize) -> String {
        if depth == 0 || self.one_in(3) {
            return self.integer_or_variable();
        }
        let (a, b) = (self.integer_expression(depth - 1), self.integer_expression(depth - 1));
        match self.pick(&[
            "+", "+", "-", "-", "*", "*", "//", "div", "mod", "rem", "min", "max", "abs", "^",
        ]) {
            "abs" => format!("abs({a})"),
            "^" => format!("(({a}) ^ {})", self.below(4)),
            name @ ("min" | "max") => format!("{name}({a}, {b})"),
            name => format!("({a} {name} {b})"),
        }
    }

    fn small_integer(&mut self) -> String {
        (self.below(7) as i32 - 2).to_string()
    }

    fn integer_or_variable(&mut self) -> String {
        if self.one_in(4) {
            self.small_integer()
        } else {
            self.pick(&["X", "Y", "Z", "W"]).to_owned()
        }
    }

    /// Some constraints, with the domains before, between or after them; and their tests.
    pub fn constraint_system(&mut self) -> (String, String) {
        let (mut goals, tests): (Vec<_>, Vec<_>) =
            self.some(1, 4, Self::constraint).into_iter().unzip();
        goals.insert(self.below(goals.len() + 1), "[X,Y,Z,W] ins -2..4".to_owned());
        (
            goals.join(", "),
            format!("maplist(between(-2, 4), [X,Y,Z,W]), once(({}))", tests.join(", ")),
        )
    }
}
