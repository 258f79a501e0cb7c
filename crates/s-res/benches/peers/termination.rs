//! `terminates` on the files that `S_RES_MODED` lists, one a line, each with a `%query:` line;
//! beside the time that SWI-Prolog needs to start.

use crate::measure::{Bench, heading, line, lines};

pub fn run(bench: &Bench) {
    if !bench.wants("terminates", "terminates") {
        return;
    }
    heading(&["`terminates` on", "elapsed, ms"]);
    let row = |name: &str, seconds: f64| println!("| {name} | {:.1} |", 1e3 * seconds);
    let list = std::env::var("S_RES_MODED").unwrap_or_default();
    let mut times: Vec<_> =
        list.lines().map(|file| bench.s_res(&["terminates", file]).seconds).collect();
    times.sort_by(f64::total_cmp);
    if let Some(&slowest) = times.last() {
        row(
            &format!("the median of {} files, each by itself", times.len()),
            times[times.len() / 2],
        );
        row("the slowest of them", slowest);
    }
    let chain = lines(1_000, |i| format!("p{i}([]). p{i}([X|Xs]) :- p{}(X), p{i}(Xs).", i + 1));
    let file = bench.file("chain.pl", &(chain + "p1000(_)."));
    row(
        "1000 recursive predicates",
        bench.s_res(&["terminates", &file, "--mode", "p0(i)"]).seconds,
    );
    row(
        "SWI-Prolog, to start and halt",
        bench.race(&[line(&["swipl", "-q", "-g", "halt"])])[0].seconds,
    );
}
