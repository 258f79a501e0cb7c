//! The bottom-up engine against brute force, against `derive`, and against Warren's theorems.

use std::collections::BTreeSet;

use s_res_report::{Lines, Status};
use s_res_session::{ModelOptions, Question, Source};
use s_res_testing::{Datalog, Negation, cases};

use crate::model::{asking, components, instances};
use crate::support::{all, goals, prolog};

fn set(lines: &Lines) -> BTreeSet<String> {
    lines.iter().map(str::to_owned).collect()
}

fn model_of(text: &str) -> (BTreeSet<String>, BTreeSet<String>) {
    let model = prolog(text).model(ModelOptions::default());
    assert!(model.complete, "{text}");
    (set(&model.true_atoms), set(&model.undefined))
}

#[test]
fn each_stage_is_one_application_of_the_t_operator() {
    for mut random in cases(150) {
        let (rules, none) = (random.datalog(Negation::None), BTreeSet::new());
        let (mut program, mut atoms) = (prolog(&rules.text()), BTreeSet::new());
        for stages in 1..5 {
            atoms = rules.consequences(&atoms, &none);
            let model = program.model(ModelOptions { stages: Some(stages), ..Default::default() });
            assert_eq!(set(&model.true_atoms), atoms, "{}stage {stages}", rules.text());
        }
        assert_eq!(model_of(&rules.text()).0, rules.least(&none), "{}", rules.text());
    }
}

#[test]
fn the_well_founded_model_is_the_alternating_fixpoint() {
    let mut partial = 0;
    for mut random in cases(500) {
        let rules = random.datalog(Negation::Any);
        let expected = rules.well_founded();
        assert_eq!(model_of(&rules.text()), expected, "{}", rules.text());
        partial += usize::from(!expected.1.is_empty());
    }
    assert!(partial > 30, "{partial}");
}

#[test]
fn wrapping_in_holds_changes_neither_the_model_nor_the_components() {
    let wrap = |atom: String| format!("holds({atom})");
    for mut random in cases(200) {
        let rules = random.datalog(Negation::Any);
        let (bare, wrapped) = (rules.text(), rules.written(wrap, "\\+"));
        let (certain, undefined) = model_of(&bare);
        let [certain, undefined] =
            [certain, undefined].map(|atoms| atoms.into_iter().map(wrap).collect());
        assert_eq!(model_of(&wrapped), (certain, undefined), "{bare}");
        let shape = |text: &str| {
            let parts = components(&mut prolog(text)).components.into_iter();
            parts.map(|part| (part.clauses, part.stratum)).collect::<BTreeSet<_>>()
        };
        assert_eq!(shape(&bare), shape(&wrapped), "{bare}");
    }
}

/// Theorem 3.18: a component's parameters are what the components before it have given.
#[test]
fn the_model_is_the_composition_of_its_components() {
    for mut random in cases(150) {
        let (rules, mut atoms) = (random.datalog(Negation::Stratified), BTreeSet::new());
        for component in components(&mut prolog(&rules.text())).components {
            let facts = Source::new(
                "facts",
                atoms.iter().map(|atom| format!("{atom}.\n")).collect::<String>(),
            );
            let options = ModelOptions { parameters: Some(&facts), ..Default::default() };
            atoms.extend(set(&prolog(&rules.only(&component.clauses).text())
                .model(options)
                .true_atoms));
        }
        assert_eq!(atoms, rules.well_founded().0, "{}", rules.text());
    }
}

#[test]
fn derive_finds_exactly_the_model_of_a_stratified_program() {
    for mut random in cases(150) {
        let negation = random.pick(&[Negation::None, Negation::Stratified]);
        let rules = random.datalog(negation);
        let mut program = prolog(&rules.text()).within(1_000_000);
        let found: BTreeSet<_> = Datalog::goals().flat_map(|goal| program.answers(&goal)).collect();
        assert_eq!(found, rules.well_founded().0, "{}", rules.text());
    }
}

#[test]
fn derive_never_contradicts_the_well_founded_model() {
    for mut random in cases(150) {
        let rules = random.datalog(Negation::Any);
        let ((certain, undefined), mut program) =
            (rules.well_founded(), prolog(&rules.text()).within(100_000));
        for goal in Datalog::goals() {
            let derive =
                program.derive(&goal, &s_res_session::DeriveOptions { proofs: false, ..all() });
            let (found, name) = (goals(&derive), &goal[..1]);
            assert!(found.iter().all(|atom| certain.contains(atom)), "{}?- {goal}", rules.text());
            let possible = certain.union(&undefined).filter(|atom| atom.starts_with(name)).count();
            assert!(!derive.complete || found.len() == possible, "{}?- {goal}", rules.text());
            assert!(derive.status != Status::Failed || possible == 0);
        }
    }
}

#[test]
fn every_true_atom_has_a_justification_without_repeats() {
    for mut random in cases(100) {
        let rules = random.datalog(Negation::Any);
        let mut program = prolog(&rules.text()).within(30_000);
        for atom in rules.well_founded().0 {
            let steps = program.model(asking(Question::Why(&atom))).justification.unwrap();
            assert_eq!(steps.last().map(|step| &step.atom), Some(&atom), "{}", rules.text());
            assert_eq!(
                steps.iter().map(|step| &step.atom).collect::<BTreeSet<_>>().len(),
                steps.len()
            );
        }
    }
}

#[test]
fn derive_and_model_agree_on_programs_with_templates_and_function_symbols() {
    let mut compared = 0;
    for mut random in cases(200) {
        let mut program = prolog(&random.pure_program()).within(3000);
        if !program.model(ModelOptions::default()).complete {
            continue;
        }
        for goal in random.some(4, 4, |random| random.atom(1, &[])) {
            let holds = !program.model(asking(Question::Instances(&goal))).true_atoms.is_empty();
            let wrong = if holds { Status::Failed } else { Status::Proved };
            assert_ne!(program.status(&goal), wrong, "{}?- {goal}", program.text());
            compared += usize::from(holds);
        }
    }
    assert!(compared > 50, "{compared}");
}

/// The interpreter's own model is infinite, so this holds evaluation on demand to the plain fixpoint.
#[test]
fn the_wrapped_interpreter_gives_the_well_founded_model_of_its_rules() {
    let interpreter = "i(true). i((A, B)) :- i(A), i(B). i(\\+ A) :- \\+ i(A).
        i(H) :- clause(H, B), i(B).\n";
    for mut random in cases(25) {
        let rules = random.datalog(Negation::Any);
        let text = interpreter.to_owned() + &rules.text();
        let mut found = [BTreeSet::new(), BTreeSet::new()];
        for goal in Datalog::goals() {
            for (all, some) in found.iter_mut().zip(instances(&text, &format!("i({goal})"))) {
                all.extend(some.iter().map(|atom| atom[2..atom.len() - 1].to_owned()));
            }
        }
        assert_eq!(found, <[_; 2]>::from(rules.well_founded()), "{text}");
    }
}
