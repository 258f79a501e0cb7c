//! The compiled machine against the plain solver, and its S-derivations against Tier 2.

use s_res_builtin::{Context, Image, new_store};
use s_res_report::{Body, Stop};
use s_res_search::{End, Event, Options, Search};
use s_res_session::{Budget, DeriveOptions, RewriteOptions, Strategy};
use s_res_solver::Solver;
use s_res_syntax::{Dialect, Style, Syntax};
use s_res_term::{Bindings, Goal, Program, Store, Term, Var};
use s_res_testing::{Random, cases};

use crate::support::{all, first, goals, prolog, sorted};

const MOST: usize = 12;

fn by_solver(store: &mut Store, context: Context, goal: &Goal) -> Option<Vec<Term>> {
    let variables: Vec<_> = (0..goal.width()).map(|i| Term::var(Var(i))).collect();
    let (values, body) = (store.list(&variables, Term::NIL), goal.conjunction(store));
    let (mut bindings, mut answers) = (Bindings::new(store), Vec::new());
    let body = bindings.open(body, goal.width());
    let (mut solver, mut budget) =
        (Solver::new(context, &mut bindings, body), Budget::of_steps(2000));
    while answers.len() < MOST && solver.solve(&mut bindings, &mut budget).ok()? {
        let answer = bindings.resolve(&[body.with(values)])[0];
        answers.extend((!answers.contains(&answer)).then_some(answer));
        if answer == values {
            break;
        }
    }
    Some(answers)
}

fn by_machine(
    store: &mut Store,
    context: Context,
    goal: &Goal,
    strategy: Strategy,
) -> (Vec<Term>, bool) {
    let mut search =
        Search::new(store, context, goal, Options { strategy, ..Options::default() }).unwrap();
    let (mut budget, mut answers) = (Budget::of_steps(300_000), Vec::new());
    while answers.len() < MOST {
        match search.next(store, &mut budget) {
            Event::Answer(answer) => answers.push(store.list(&answer.values, Term::NIL)),
            Event::Ended(end) => return (answers, matches!(end, End::Exhausted | End::General)),
            _ => {}
        }
    }
    (answers, true)
}

/// False if the plain solver does not come to an end.
fn agrees(text: &str, query: &str) -> bool {
    let (mut store, mut program) = (new_store(), Program::default());
    let mut dialect = Dialect::new(&mut store, Syntax::Prolog);
    assert!(dialect.load(&mut store, &mut program, text, 0).errors.is_empty(), "{text}");
    let goal = dialect.read_goal(&mut store, query).unwrap();
    let image = Image::new(&mut store, program, dialect);
    let context = image.context();
    let Some(expected) = by_solver(&mut store, context, &goal) else { return false };
    let written = |store: &Store, answers: &[Term]| -> Vec<String> {
        let name = |var: Var| format!("V{}", var.0).into();
        answers
            .iter()
            .map(|&answer| image.dialect.write(store, answer, Style::READABLE, &name))
            .collect()
    };
    // With answers still to come, Prolog's search may be infinite, and `auto` is free to differ.
    let is_finite =
        expected.len() < MOST && !expected.iter().any(|&answer| is_general(&store, answer));
    for strategy in [Strategy::Depth, Strategy::Auto].into_iter().take(1 + usize::from(is_finite)) {
        let (found, has_ended) = by_machine(&mut store, context, &goal, strategy);
        assert_eq!(
            written(&store, &found),
            written(&store, &expected),
            "{text}?- {query}\n{strategy:?}"
        );
        assert!(has_ended, "{text}?- {query}");
    }
    true
}

fn is_general(store: &Store, values: Term) -> bool {
    (0..).zip(store.items(values).0).all(|(i, value)| value == Term::var(Var(i)))
}

#[test]
fn pure_programs_get_the_plain_solvers_answers_in_its_order() {
    let compared = cases(400).map(|mut random| agrees(&random.pure_program(), &random.pure_goal()));
    assert!(compared.filter(|&ended| ended).count() > 200);
}

#[test]
fn control_constructs_get_the_plain_solvers_answers_in_its_order() {
    let compared =
        cases(400).map(|mut random| agrees(&random.control_program(), Random::CONTROL_GOAL));
    assert!(compared.filter(|&ended| ended).count() > 200);
}

#[test]
fn proofs_through_control_constructs_verify_and_a_no_has_a_reason() {
    for mut random in cases(300) {
        let mut program = prolog(&random.control_program()).within(200_000_000);
        let derive = program.derive(Random::CONTROL_GOAL, &all());
        assert!(derive.complete || derive.error.is_some(), "{}", program.text());
        let is_no = derive.complete && derive.answers.is_empty();
        assert_eq!(derive.why_not.is_some(), is_no, "{}", program.text());
    }
}

/// The choices in front use up the first bound on depth, so that it falls inside the program.
#[test]
fn a_bound_on_depth_changes_no_answer_of_a_program_with_cut_and_negation() {
    const PAD: &str = "pad(0). pad(N) :- N > 0, M is N - 1, (true ; fail), pad(M).";
    let mut compared = 0;
    for mut random in cases(400) {
        let mut program = prolog(&(random.control_program() + PAD)).within(100_000);
        let goal = format!("Bound = yes, pad({}), {}", 3 + random.below(5), Random::CONTROL_GOAL);
        let [depth, fair] = [Strategy::Depth, Strategy::Fair].map(|strategy| {
            program
                .derive(&goal, &DeriveOptions { strategy: Some(strategy), proofs: false, ..all() })
        });
        if depth.stop == Stop::Exhausted && fair.complete {
            let [depth, fair] = [depth, fair].map(|derive| sorted(goals(&derive)));
            assert_eq!(depth, fair, "{}\n?- {goal}", program.text());
            compared += 1;
        }
    }
    assert!(compared > 100, "{compared}");
}

#[test]
fn every_s_derivation_replays_in_tier_2_to_a_success_subtree() {
    let mut replayed = 0;
    for mut random in cases(500) {
        let (mut program, goal) = (prolog(&random.pure_program()).within(3000), random.pure_goal());
        for answer in program.derive(&goal, &first(3)).answers {
            let dotted =
                |path: &Vec<u32>| path.iter().map(u32::to_string).collect::<Vec<_>>().join(".");
            let via: Option<Vec<_>> =
                answer.transitions.iter().map(|step| step.address.as_ref().map(dotted)).collect();
            let Some(via) = via else { continue };
            replayed += via.len();
            let options = RewriteOptions { via, depth: Some(1), ..RewriteOptions::default() };
            let report = program.session.rewrite(&goal, &options, &mut Budget::of_steps(u64::MAX));
            let report =
                report.unwrap_or_else(|error| panic!("{}?- {goal}\n{error:?}", program.text()));
            let Body::Rewrite(rewrite) = report.body else { panic!("not a report of rewrite") };
            assert!(rewrite.tree.success, "{}?- {goal}\n{options:?}", program.text());
        }
    }
    assert!(replayed > 100, "{replayed}");
}

#[test]
fn an_existential_variable_that_a_transition_puts_into_the_goal_keeps_its_identity() {
    let mut program = prolog("q(Y, Y). p(Y) :- q(Y, g(Z, a)).");
    let options = RewriteOptions { via: vec!["0.1.0.0".into()], ..RewriteOptions::default() };
    let report = program.session.rewrite("p(C)", &options, &mut program.budget()).unwrap();
    assert!(matches!(report.body, Body::Rewrite(rewrite) if rewrite.tree.success));
}

#[test]
fn garbage_collection_keeps_live_terms_choices_and_constraints() {
    let mut program = prolog(
        "churn(0) :- !.
         churn(N) :- length(L, 20), L = [f(N)|_], M is N - 1, churn(M).
         main(X, Sum) :- numlist(1, 2000, L), dif(X, 1), Big is 2 ** 100, member(Y, [1, 2]),
             churn(30000), X = Y, sum_list([Big|L], Sum).",
    )
    .within(u64::MAX);
    let options = DeriveOptions { proofs: false, ..all() };
    let derive = program.derive("main(X, Sum)", &options);
    assert_eq!(goals(&derive), ["main(2,1267650600228229401496705206376)"]);
}

#[test]
fn guards_and_switches_choose_the_clauses_that_the_plain_interpreter_does() {
    let mut answers = 0;
    for mut random in cases(80) {
        let mut program = prolog(&random.guarded_program());
        for goal in random.some(5, 5, Random::guarded_goal) {
            // The checker runs the goal of a `findall` itself, and follows the proof of any other.
            let caught = format!("catch({goal}, error(E, _), true)");
            answers += program.derive(&caught, &all()).answers.len();
            assert_eq!(
                program.answers(&format!("findall(t(X, Y, Z, E), {caught}, _All)")).len(),
                1
            );
        }
    }
    assert!(answers > 250, "{answers}");
}

#[test]
fn facts_too_many_for_a_switch_give_the_plain_solvers_answers() {
    for mut random in cases(4) {
        let mut datum =
            |forms: &[&str]| random.pick(forms).replace('#', &random.below(900).to_string());
        let forms = ["#", "#", "a#", "a#", "#.5", "\"a#\"", "9#000000000000000000000", "g(#)"];
        let facts: Vec<_> =
            (0..2100).map(|_| format!("e({}, {})", datum(&forms), datum(&forms))).collect();
        let text = facts.join(".\n") + ".\ne(1, X) :- X = last.\n";
        for fact in facts.iter().step_by(700) {
            let (first, second) = fact.split_once(", ").unwrap();
            let goals = [
                format!("{first}, X), dif(Y, X), e(Y, _)"),
                format!("e(X, {second}"),
                fact.clone(),
            ];
            assert!(goals.iter().all(|goal| agrees(&text, goal)));
        }
        assert!(agrees(&text, "e(1, X)"));
    }
}
