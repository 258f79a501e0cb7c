//! `model` beside `gringo --text` and SWI-Prolog's tabling. Each writes the whole model.

use s_res_testing::Random;

use crate::measure::{Bench, heading, line, lines, s_res, swipl};

struct Workload {
    name: &'static str,
    rules: &'static str,
    facts: fn() -> String,
    tabled: &'static str,
    goals: &'static str,
}

fn pairs(name: &str, count: usize, [from, to]: [usize; 2], seed: u64) -> String {
    let mut random = Random::new(seed);
    lines(count, |_| format!("{name}({},{}).", random.below(from), random.below(to)))
}

const WORKLOADS: [Workload; 5] = [
    Workload {
        name: "transitive closure of a chain",
        rules: "t(X,Y) :- e(X,Y). t(X,Y) :- t(X,Z), e(Z,Y).",
        facts: || lines(1414, |i| format!("e({i},{}).", i + 1)),
        tabled: "t/2",
        goals: "e(_,_), t(_,_)",
    },
    Workload {
        name: "transitive closure of a random graph",
        rules: "t(X,Y) :- e(X,Y). t(X,Y) :- t(X,Z), e(Z,Y).",
        facts: || pairs("e", 5000, [1000, 1000], 1),
        tabled: "t/2",
        goals: "e(_,_), t(_,_)",
    },
    Workload {
        name: "same generation",
        rules: "sg(X,Y) :- up(X,P), up(Y,P). sg(X,Y) :- up(X,P), sg(P,Q), up(Y,Q).",
        facts: || lines(1900, |i| format!("up({},{}).", i + 1, i / 2)),
        tabled: "sg/2",
        goals: "up(_,_), sg(_,_)",
    },
    Workload {
        name: "points-to analysis",
        rules: "pt(V,O) :- new(V,O). pt(V,O) :- assign(V,W), pt(W,O).
                heap(B,O) :- store(V,W), pt(V,B), pt(W,O). pt(V,O) :- load(V,W), pt(W,B), heap(B,O).",
        facts: || {
            let others = [("assign", 2400), ("store", 230), ("load", 230)].into_iter().zip(2..);
            let others = others.map(|((name, count), seed)| pairs(name, count, [2400, 2400], seed));
            pairs("new", 480, [2400, 480], 1) + &others.collect::<String>()
        },
        tabled: "pt/2, heap/2",
        goals: "new(_,_), assign(_,_), store(_,_), load(_,_), pt(_,_), heap(_,_)",
    },
    Workload {
        name: "win-move",
        rules: "win(X) :- move(X,Y), tnot(win(Y)).",
        facts: || pairs("move", 200_000, [100_000, 100_000], 1),
        tabled: "win/1",
        goals: "move(_,_), win(_)",
    },
];

pub fn run(bench: &Bench) {
    let wanted = WORKLOADS.iter().filter(|workload| bench.wants("model", workload.name));
    for (i, Workload { name, rules, facts, tabled, goals }) in wanted.enumerate() {
        if i == 0 {
            heading(&[
                "model",
                "atoms",
                "gringo, s",
                "SWI-Prolog, s",
                "s-res, s",
                "ratio to the faster",
                "bytes an atom",
            ]);
        }
        let text = format!("{rules}\n{}", facts());
        let file = bench.file("model.pl", &text);
        let tables = bench.file(
            "tables.pl",
            &format!(":- table {tabled}. :- style_check(-discontiguous).\n{text}"),
        );
        let printing = format!("forall((member(G, [{goals}]), G), (write(G), nl))");
        let mut all = vec![s_res(&["model", &file]), swipl(&tables, &printing)];
        // gringo does not compute the well-founded model.
        all.extend((!rules.contains("tnot")).then(|| line(&["gringo", "--text", &file])));
        let costs = bench.race(&all);
        let (own, swipl, gringo) = (&costs[0], &costs[1], costs.get(2));
        let atoms = own.output.lines().filter(|line| line.contains('(')).count();
        gringo.iter().for_each(|gringo| assert_eq!(gringo.output.lines().count(), atoms, "{name}"));
        let faster = gringo.map_or(swipl.seconds, |gringo| gringo.seconds.min(swipl.seconds));
        println!(
            "| {name} | {atoms} | {} | {:.2} | {:.2} | {:.2} | {:.0} |",
            gringo.map_or(String::new(), |gringo| format!("{:.2}", gringo.seconds)),
            swipl.seconds,
            own.seconds,
            own.seconds / faster,
            own.megabytes * 1e6 / atoms as f64
        );
    }
}
