//! What ten times the input costs.

use crate::measure::{Bench, heading, lines, s_res};

struct Family {
    name: &'static str,
    file: &'static str,
    /// The larger of the two sizes.
    size: usize,
    program: fn(usize) -> String,
    goal: &'static str,
}

fn chain(size: usize) -> String {
    lines(size, |i| format!("e(n{i}, n{}).", i + 1)) + &format!("last(n{size}).\n")
}

fn posts(size: usize) -> String {
    lines(size / 2, |i| format!("(post (person {i}) (unit {i})) (room (unit {i}) {i})"))
}

const FAMILIES: [Family; 10] = [
    Family {
        name: "facts, first argument bound",
        file: "scale.pl",
        size: 1_000_000,
        program: |size| chain(size) + "go(X) :- last(X). go(X) :- e(X, Y), go(Y).",
        goal: "go(n0)",
    },
    Family {
        name: "facts, second argument bound",
        file: "scale.pl",
        size: 1_000_000,
        program: |size| chain(size) + "back(n0). back(Y) :- e(X, Y), back(X).",
        goal: "last(_X), back(_X)",
    },
    Family {
        name: "left recursion over facts",
        file: "scale.pl",
        size: 1_000_000,
        program: |size| chain(size) + "t(X, Y) :- t(X, Z), e(Z, Y). t(X, Y) :- e(X, Y).",
        goal: "t(n0, _Y), last(_Y)",
    },
    Family {
        name: "list length",
        file: "scale.pl",
        size: 1_000_000,
        program: |size| {
            format!(
                "app([], Ys, Ys). app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).
                 main :- numlist(1, {size}, L), app(L, [end], M), app(_, [end], M), reverse(M, [end|_])."
            )
        },
        goal: "main",
    },
    Family {
        name: "list of variables, occurs check at each step",
        file: "scale.pl",
        size: 1_000_000,
        program: |size| {
            format!(
                "same(X, X). walk([]). walk([_|T]) :- same(T, U), walk(U).
                 grow(0, L, L). grow(N, L, R) :- N > 0, same(M, [_|L]), K is N - 1, grow(K, M, R).
                 main :- grow({size}, [], L), walk(L)."
            )
        },
        goal: "main",
    },
    Family {
        name: "nesting",
        file: "scale.pl",
        size: 1_000_000,
        program: |size| {
            let number = "s(".repeat(size) + "0" + &")".repeat(size);
            format!(
                "n({number}). add(0, Y, Y). add(s(X), Y, s(Z)) :- add(X, Y, Z). main :- n(N), add(N, N, M), add(N, _, M)."
            )
        },
        goal: "main",
    },
    Family {
        name: "a ring of types with two fields each",
        file: "scale.pl",
        size: 10_000,
        program: |size| {
            let send = |i| format!("send(t{}(X))", i % size);
            let clause = |i| format!("{} :- {}, {}.", send(i), send(i + 1), send(i + 2));
            ":- coinductive send/1.\n".to_owned() + &lines(size, clause)
        },
        goal: "send(t0(u))",
    },
    Family {
        name: "stacked diamonds",
        file: "scale.pl",
        size: 10_000,
        program: |size| {
            let diamond = |i| {
                let next = i + 1;
                format!(
                    "has(t{i}) :- has(l{i}), has(r{i}). has(l{i}) :- has(t{next}). has(r{i}) :- has(t{next})."
                )
            };
            lines(size, diamond) + &format!("has(t{size}).")
        },
        goal: "has(t0)",
    },
    Family {
        name: "SICP join",
        file: "scale.scm",
        size: 100_000,
        program: |size| posts(size) + &format!("(last (person {}))", size / 2 - 1),
        goal: "(and (room ?unit ?room) (post ?who ?unit) (last ?who))",
    },
    Family {
        name: "SICP join, distinct matches counted",
        file: "scale.scm",
        size: 100_000,
        program: posts,
        goal: "(count ?n ?who (and (room ?unit ?room) (post ?who ?unit)))",
    },
];

pub fn run(bench: &Bench) {
    let wanted = FAMILIES.iter().filter(|family| bench.wants("scaling", family.name));
    for (i, Family { name, file, size, program, goal }) in wanted.enumerate() {
        if i == 0 {
            heading(&[
                "input",
                "size",
                "s",
                "MB",
                "time, to a tenth of the size",
                "memory, likewise",
            ]);
        }
        let costs = bench.race(&[size / 10, *size].map(|size| {
            let file = bench.file(&format!("{size}-{file}"), &program(size));
            s_res(&["derive", &file, goal, "--answers", "1"])
        }));
        let (small, large) = (&costs[0], &costs[1]);
        assert!(large.output.contains("Yes"), "{name}: {}", large.output);
        let (time, memory) = (large.seconds / small.seconds, large.megabytes / small.megabytes);
        println!(
            "| {name} | {size} | {:.2} | {:.0} | {time:.1} | {memory:.1} |",
            large.seconds, large.megabytes
        );
    }
}
