//! `derive` beside SWI-Prolog. Each program has a `main/1`, whose first answer both must agree on.

use s_res_testing::Random;

use crate::measure::{Bench, heading, lines};

macro_rules! programs {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("programs/", $name, ".pl")))),*] };
}

const PROGRAMS: [(&str, &str); 14] = programs![
    "nrev",
    "queens",
    "zebra",
    "tak",
    "quicksort",
    "derivative",
    "rewriter",
    "grammar",
    "interpreter",
    "closure",
    "joins",
    "primes",
    "tree",
    "database"
];

fn facts() -> String {
    let (people, mut random) = (50_000, Random::new(1));
    lines(people, |i| format!("works(p{i}, t{}).", random.below(people / 20)))
        + &lines(3 * people, |i| format!("likes(p{}, p{}).", i / 3, random.below(people)))
}

pub fn run(bench: &Bench) {
    let mut ratios = Vec::new();
    for (name, text) in PROGRAMS.into_iter().filter(|(name, _)| bench.wants("search", name)) {
        if ratios.is_empty() {
            heading(&[
                "workload",
                "SWI-Prolog, s",
                "`--no-proof`, s",
                "ratio",
                "with the proof, ratio to that",
            ]);
        }
        let file = bench.file(
            "search.pl",
            &(text.to_owned() + &if name == "joins" { facts() } else { String::new() }),
        );
        let peer = bench.swipl(&file, "main(X), format('X = ~q', [X])");
        let bare = bench.s_res(&["derive", &file, "main(X)", "--answers", "1", "--no-proof"]);
        let proved = bench.s_res(&["derive", &file, "main(X)", "--answers", "1"]);
        let answer = peer.output.trim_start_matches("X = ");
        assert!(bare.output.contains(answer), "{name}: {} is not {}", bare.output, peer.output);
        let (ratio, logging) = (bare.seconds / peer.seconds, proved.seconds / bare.seconds);
        println!(
            "| {name} | {:.2} | {:.2} | {ratio:.2} | {logging:.2} |",
            peer.seconds, bare.seconds
        );
        ratios.push([ratio, logging]);
    }
    if !ratios.is_empty() {
        let mean = |i: usize| {
            (ratios.iter().map(|pair| pair[i].ln()).sum::<f64>() / ratios.len() as f64).exp()
        };
        println!("| geometric mean | | | {:.2} | {:.2} |", mean(0), mean(1));
    }
}
