//! `check` on generated programs, and on the files that `S_RES_CORPUS` lists, one a line.

use crate::measure::{Bench, Cost, heading, lines};

/// Each predicate is recursive, half of them through a neighbour, and each calls an earlier one.
fn program(predicates: usize) -> String {
    lines(predicates / 2, |i| {
        format!(
            "a{i}([], Y, Y). a{i}([X|Xs], Y, Z) :- b{i}(Y, Xs, Z), a{}(X, Y, Z).
             b{i}(s(Y), Xs, Z) :- b{i}(Y, Xs, Z). b{i}(0, Xs, Z) :- a{i}(Xs, 0, Z).",
            i / 2
        )
    })
}

pub fn run(bench: &Bench) {
    if !bench.wants("check", "check") {
        return;
    }
    heading(&["`check` on", "CPU time, s", "elapsed, s"]);
    let row = |name: &str, cost: Cost| {
        println!("| {name} | {:.2} | {:.3} |", cost.cpu_seconds, cost.seconds)
    };
    if let Ok(list) = std::env::var("S_RES_CORPUS") {
        let files: Vec<_> = list.lines().collect();
        row(
            &format!("{} files in one call", files.len()),
            bench.s_res(&[&["check"], &files[..]].concat()),
        );
    }
    for predicates in [1_000, 10_000] {
        let cost = bench.s_res(&["check", &bench.file("check.pl", &program(predicates))]);
        assert!(!cost.output.contains("non-productive"));
        row(&format!("{predicates} recursive predicates"), cost);
    }
}
