//! The database, state and modules against SWI-Prolog.

use std::process::Command;

use s_res::{Format, Options, Program, Syntax};
use s_res_testing::{Random, cases};

use crate::assert_same_answers;

#[test]
#[ignore = "needs swipl"]
fn built_ins_with_state_answer_as_in_swi_prolog() {
    assert_same_answers(include_str!("state.pl"));
}

#[test]
#[ignore = "needs swipl"]
fn random_programs_that_change_themselves_answer_as_in_swi_prolog() {
    // SWI-Prolog 9.0.4 can lose a variable that only some branches of a clause have met.
    const MET: &str = "met(_, _, _).\n";
    // A program that asserts what it goes through can grow beyond any memory.
    let small = |(i, mut random): (usize, Random)| {
        let text = random.stateful_program(&format!("p{i}"));
        let goal = format!("limit(20, p{i}{})", Random::STATEFUL_GOAL);
        let mut program = Program::parse(&format!("{text}{MET}"), Syntax::Prolog).unwrap();
        let options = Options::default().max_steps(Some(20_000));
        let report = program.derive(&format!("forall({goal}, true)"), &options).unwrap();
        (!report.answers().is_empty()).then(|| format!("{text}case({goal}).\n"))
    };
    let programs: Vec<_> = cases(400).enumerate().filter_map(small).collect();
    assert!(programs.len() > 350, "{}", programs.len());
    assert_same_answers(&(programs.concat() + MET));
}

#[test]
#[ignore = "needs swipl"]
fn random_modules_answer_as_in_swi_prolog() {
    let mut refused = 0;
    for mut random in cases(60) {
        let (folder, files) = (tempfile::tempdir().unwrap(), random.modular_program());
        files
            .iter()
            .for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
        let is_module = files[3].1.starts_with(":- module");
        let goal = format!("findall(X, {}, L)", Random::MODULAR_GOAL);
        let printing =
            format!("{}{goal}, writeq(L), flush_output", if is_module { "main:" } else { "" });
        let mut peer = Command::new("swipl");
        let theirs = peer
            .args(["-q", "-g", &printing, "-t", "halt", "main.pl"])
            .current_dir(&folder)
            .output()
            .unwrap();
        let report = Program::load(folder.path().join("main.pl"))
            .unwrap()
            .derive(&goal, &Options::default())
            .unwrap();
        if report.render(Format::Json).unwrap().contains("may hide a predicate") {
            refused += 1;
            continue;
        }
        let expected = format!("findall(X,main(X),{})", String::from_utf8_lossy(&theirs.stdout));
        assert_eq!(report.answers().concat().replace("user:", ""), expected, "{files:#?}");
    }
    assert!(4 * refused < cases(60).len(), "{refused}");
}
