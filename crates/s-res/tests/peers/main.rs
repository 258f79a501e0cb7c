//! Answers against SWI-Prolog's and gringo's. Most need the peers, so `just peers` runs them.

mod constraints;
mod library;
mod mixed;
mod rocq;
mod state;
mod support;
mod termination;
mod together;

use std::collections::BTreeSet;

use s_res::{Format, Options, Outcome, Program, Syntax};
use s_res_testing::{Negation, Random, cases};
use support::{FLAGS, output, swipl};

/// Prints a goal's answers on one line, or their number if it is large, or the formal part of its error.
const SHOW: &str = "
show(G) :- catch(findall(G, G, All), Ball, (Ball = error(All, _) -> true ; All = Ball)),
    (is_list(All), length(All, N), N > 10000 -> write(N) ; numbervars(All, 0, _), writeq(All)), nl.
";
/// Both run `show` on each goal of the program's `case/1`.
fn assert_same_answers(text: &str) {
    let (text, goal) = (format!("{text}{SHOW}"), "forall(case(G), show(G))");
    let theirs = swipl(&text, &format!("{FLAGS}, {goal}"));
    let ours =
        output(env!("CARGO_BIN_EXE_s-res"), &text, &["derive", "FILE", goal, "--no-proof", "-q"]);
    let pairs = theirs.lines().zip(ours.lines()).enumerate();
    let differences: Vec<_> = pairs
        .filter(|(_, (a, b))| a != b)
        .map(|(i, (a, b))| format!("{i}: SWI-Prolog {a}\n{i}: s-res      {b}"))
        .collect();

    assert!(differences.is_empty(), "\n{}", differences.join("\n"));
    assert!(ours.lines().count() > theirs.lines().count() && !theirs.is_empty());
}

/// `verify` runs each goal of the program's `case/1` again, with the plain interpreter.
fn assert_cases_verify(text: &str) {
    const RESULT: &str = "
result(N, All) :- call_nth(case(G), N), catch(findall(G, limit(20, G), All), Ball, All = Ball).
";
    let mut program = Program::parse(&format!("{text}{RESULT}"), Syntax::Prolog).unwrap();
    let options = Options::default().answers(None);
    let report = program.derive("result(N, All)", &options).unwrap();
    assert!(report.answers().len() >= text.matches("\ncase(").count());
    let verdict = program.verify(&report, &options).unwrap();
    assert_eq!(verdict.outcome(), Outcome::Yes, "{}", verdict.render(Format::Text).unwrap());
}

#[test]
fn built_ins_answer_alike_in_the_machine_and_in_verify() {
    assert_cases_verify(include_str!("builtins.pl"));
    assert_cases_verify(include_str!("state.pl"));
}

#[test]
#[ignore = "needs swipl"]
fn built_ins_answer_as_in_swi_prolog() {
    assert_same_answers(include_str!("builtins.pl"));
}

#[test]
#[ignore = "needs swipl"]
fn random_programs_with_cut_and_negation_answer_as_in_swi_prolog() {
    let one = |(i, mut random): (usize, Random)| {
        let text = format!("{}case({}).\n", random.control_program(), Random::CONTROL_GOAL);
        let names = ["c0(", "c1(", "c2(", "c3(", "walk("];
        names.iter().fold(text, |text, name| text.replace(name, &format!("p{i}{name}")))
    };
    assert_same_answers(&cases(500).enumerate().map(one).collect::<String>());
}

#[test]
#[ignore = "needs swipl"]
fn the_fixtures_answer_as_in_swi_prolog() {
    for (name, declaration, goal) in [
        ("conn.pl", "", "conn(a,X)"),
        ("family.pl", "", "(ancestor(X,Y) ; cousin(X,Y) ; firstborn(X,Y) ; descendants(X,Y))"),
        ("family.pl", "", "(age_at_birth(_,X,Y), childless(X))"),
        ("grammar.pl", "", "sum(V,[2,*,'(',3,+,4,')',+,1],Rest)"),
        ("interpreter.pl", "", "solve(mortal(X))"),
        ("path.pl", ":- table path/2.", "path(X,Y)"),
    ] {
        let text = std::fs::read_to_string(format!(
            "{}/../../fixtures/{name}",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap();
        let printing = format!("G = {goal}, forall(distinct(G, G), (writeq(G), nl))");
        let theirs = swipl(&format!("{declaration}\n{text}"), &printing);
        let report = Program::parse(&text, Syntax::Prolog)
            .unwrap()
            .derive(goal, &Options::default().answers(None))
            .unwrap();
        let (mut theirs, mut ours): (Vec<_>, _) = (theirs.lines().collect(), report.answers());
        if !declaration.is_empty() {
            theirs.sort();
            ours.sort();
        }
        assert_eq!(ours.len(), theirs.len(), "{goal}");
        assert!(ours == theirs || theirs[0].contains('_'), "{ours:?} {theirs:?}");
    }
}

/// A machine over streams of bits, and cyclic words for it: regular goals, on which CoLP ends.
fn automaton(random: &mut Random, name: &str) -> (String, Vec<String>) {
    let clause = |random: &mut Random| {
        let (state, next) = (random.below(3), random.below(3));
        match random.below(5) {
            0 => format!("{name}({state}, W) :- {name}({next}, W).\n"),
            _ => format!("{name}({state}, [{}|W]) :- {name}({next}, W).\n", random.below(2)),
        }
    };
    let text = format!(":- coinductive({name}/2).\n{}", random.some(4, 7, clause).concat());
    let goal = |random: &mut Random| {
        let word = random.some(1, 3, |random| random.below(2).to_string()).join(",");
        format!("W = [{word}|W], {name}({}, W)", random.below(3))
    };
    (text, random.some(3, 3, goal))
}

#[test]
#[ignore = "needs swipl"]
fn unguarded_cycles_agree_with_library_coinduction() {
    let machines: Vec<_> = cases(60)
        .enumerate()
        .map(|(i, mut random)| automaton(&mut random, &format!("m{i}")))
        .collect();
    let (mut all, mut ours) =
        (String::from(":- use_module(library(coinduction)).\n"), String::new());
    for (text, goals) in &machines {
        all += text;
        for goal in goals {
            all += &format!("case(({goal})).\n");
            let script = format!("({goal} -> write(yes) ; write(no)), nl");
            let args = ["derive", "FILE", &script, "--unguarded", "--no-proof", "-q"];
            ours += output(env!("CARGO_BIN_EXE_s-res"), text, &args)
                .lines()
                .find(|line| ["yes", "no"].contains(line))
                .unwrap();
            ours += "\n";
        }
    }
    assert_eq!(ours, swipl(&all, "forall(case(G), (G -> writeln(yes) ; writeln(no)))"));
    assert!(ours.contains("yes") && ours.contains("no"));
}

#[test]
#[ignore = "needs swipl"]
fn regular_answers_agree_with_library_coinduction() {
    let text =
        ":- coinductive(s/1).\nbit(0). bit(1).\ns([A, B|T]) :- bit(A), bit(B), A \\== B, s(T).\n";
    let goal = "forall(member(X, [_, [1|_], [0, 1, 1|_]]), (once(s(X)), length(P, 8), append(P, _, X), write(P))), nl";
    let theirs = swipl(&format!(":- use_module(library(coinduction)).\n{text}"), goal);
    let ours = output(
        env!("CARGO_BIN_EXE_s-res"),
        text,
        &["derive", "FILE", goal, "--unguarded", "--no-proof"],
    );
    assert_eq!(ours.lines().next(), theirs.lines().next());
}

#[test]
#[ignore = "needs gringo"]
fn stratified_models_are_gringos() {
    for mut random in cases(200) {
        let rules = random.datalog(Negation::Stratified);
        let theirs = output("gringo", &rules.written(|atom| atom, "not"), &["--text", "FILE"]);
        let report = Program::parse(&rules.text(), Syntax::Prolog)
            .unwrap()
            .model(None, &Options::default())
            .unwrap();
        let theirs: BTreeSet<_> = theirs.lines().map(|line| line.trim_end_matches('.')).collect();
        assert_eq!(BTreeSet::from_iter(report.answers()), theirs, "{}", rules.text());
    }
}

#[test]
#[ignore = "needs swipl"]
fn every_name_that_swi_prolog_has_is_listed() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../s-res-builtin/src/swi");
    let theirs =
        output("swipl", "", &["-q", "-g", "main", "-t", "halt", &format!("{folder}/list.pl")]);
    let listed = std::fs::read_to_string(format!("{folder}/names.txt")).unwrap();
    let listed: BTreeSet<_> = listed.lines().collect();
    let missing: Vec<_> = theirs.lines().filter(|line| !listed.contains(line)).collect();
    assert!(
        missing.is_empty() && theirs.lines().count() > 1000,
        "run `just swi-names`: {missing:?}"
    );
}
