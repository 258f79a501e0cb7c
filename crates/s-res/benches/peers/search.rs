//! `derive` beside SWI-Prolog and GNU Prolog. Each program has a `main/1`, whose first answer all must agree on.

use s_res_testing::Random;

use crate::measure::{Bench, heading, line, lines, s_res, swipl};

macro_rules! programs {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("programs/", $name, ".pl")))),*] };
}

const PROGRAMS: [(&str, &str); 20] = programs![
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
    "tautology",
    "orchards",
    "recursion",
    "english",
    "polynomial",
    "compiler",
    "database"
];
/// GNU Prolog has no tables, and no index for so many facts.
const NOT_FOR_GNU: [&str; 3] = ["closure", "joins", "database"];
const FOR_GNU: &str = include_str!("programs/gnu.pl");

fn facts() -> String {
    let (people, mut random) = (50_000, Random::new(1));
    lines(people, |i| format!("works(p{i}, t{}).", random.below(people / 20)))
        + &lines(3 * people, |i| format!("likes(p{}, p{}).", i / 3, random.below(people)))
}

pub fn run(bench: &Bench) {
    let mut rows = Vec::new();
    for (name, text) in PROGRAMS.into_iter().filter(|(name, _)| bench.wants("search", name)) {
        if rows.is_empty() {
            heading(&[
                "workload",
                "s-res, s",
                "to SWI-Prolog with the occurs check",
                "to plain SWI-Prolog",
                "to GNU Prolog",
                "`--search depth` to GNU Prolog",
            ]);
        }
        let file = bench.file(
            "search.pl",
            &(text.to_owned() + &if name == "joins" { facts() } else { String::new() }),
        );
        let ours =
            |search| s_res(&["derive", &file, "main(X)", "--answers", "1", "--search", search]);
        let mut all = vec![
            ours("auto"),
            ours("depth"),
            swipl(&file, "main(X), writeq(X)"),
            line(&["swipl", "-q", "-g", "main(X), writeq(X), flush_output", "-t", "halt", &file]),
        ];
        all.extend(
            (!NOT_FOR_GNU.contains(&name))
                .then(|| bench.gplc(&format!("{FOR_GNU}{}", text.replace('`', "\"")))),
        );
        let costs = bench.race(&all);
        let (auto, depth) = (&costs[0], &costs[1]);
        for peer in &costs[2..] {
            let answer = format!("X = {}\n", peer.output);
            assert!(
                auto.output.contains(&answer) && depth.output.contains(&answer),
                "{name}: {answer}"
            );
        }
        let pairs = [(auto, 2), (auto, 3), (auto, 4), (depth, 4)];
        let ratios = pairs.map(|(ours, peer)| Some(ours.seconds / costs.get(peer)?.seconds));
        println!("| {name} | {:.2} | {} |", auto.seconds, cells(ratios));
        rows.push(ratios);
    }
    if !rows.is_empty() {
        let mean = |column: usize| {
            let logs: Vec<_> = rows.iter().filter_map(|row| row[column]).map(f64::ln).collect();
            (!logs.is_empty()).then(|| (logs.iter().sum::<f64>() / logs.len() as f64).exp())
        };
        println!("| geometric mean | | {} |", cells([0, 1, 2, 3].map(mean)));
    }
}

fn cells(ratios: [Option<f64>; 4]) -> String {
    ratios.map(|ratio| ratio.map_or(String::new(), |it| format!("{it:.2}"))).join(" | ")
}
