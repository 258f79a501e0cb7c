//! Constraints beside SWI-Prolog's `library(clpfd)` and GNU Prolog's solver. Each program has a
//! `main/1`, whose first answer all three must agree on.

use crate::measure::{Bench, heading, line, s_res};

macro_rules! programs {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("constraints/", $name, ".pl")))),*] };
}

const PROGRAMS: [(&str, &str); 5] =
    programs!["queens", "sudoku", "cryptarithms", "triples", "golomb"];
const FOR_GNU: &str = include_str!("constraints/gnu.pl");

pub fn run(bench: &Bench) {
    let wanted = PROGRAMS.into_iter().filter(|(name, _)| bench.wants("constraints", name));
    for (i, (name, text)) in wanted.enumerate() {
        if i == 0 {
            heading(&[
                "workload",
                "SWI-Prolog, s",
                "GNU Prolog, s",
                "s-res, s",
                "ratio to SWI-Prolog",
                "ratio to GNU Prolog",
            ]);
        }
        let file = bench.file("constraints.pl", &format!(":- use_module(library(clpfd)).\n{text}"));
        let costs = bench.race(&[
            line(&[
                "swipl",
                "-O",
                "-q",
                "-g",
                "main(X), writeq(X), flush_output",
                "-t",
                "halt",
                &file,
            ]),
            bench.gplc(&format!("{FOR_GNU}{}", text.replace('^', "**"))),
            s_res(&["derive", &file, "main(X)", "--answers", "1"]),
        ]);
        let [swi, gnu, ours] = [0, 1, 2].map(|i| &costs[i]);
        assert!(
            gnu.output == swi.output && ours.output.contains(&swi.output),
            "{name}: {}, {}, {}",
            swi.output,
            gnu.output,
            ours.output
        );
        let [swi, gnu, ours] = [swi, gnu, ours].map(|cost| cost.seconds);
        println!(
            "| {name} | {swi:.2} | {gnu:.3} | {ours:.3} | {:.3} | {:.1} |",
            ours / swi,
            ours / gnu
        );
    }
}
