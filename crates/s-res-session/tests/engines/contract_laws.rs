//! The laws of a result, on random programs in which control and loops meet.

use s_res_report::{Body, Derive, Status, Verdict};
use s_res_session::{DeriveOptions, ModelOptions, Question, Strategy};
use s_res_testing::{Loops, Mixed, Random, WRAPPERS, cases};

use crate::productivity::is_finite;
use crate::support::{Program, all, first, prolog};

const STEPS: u64 = 60_000;

/// The answers' bindings, with their variables unnamed.
fn answers(derive: &Derive) -> Vec<String> {
    let word = |value: &String| {
        if value.starts_with(char::is_lowercase) { value.clone() } else { "_".to_owned() }
    };
    let one = |answer: &s_res_report::Answer| {
        ["A", "B"].map(|name| answer.bindings.get(name).map_or("_".to_owned(), word)).join(",")
    };
    let mut all: Vec<_> = derive.answers.iter().map(one).collect();
    all.sort();
    all.dedup();
    all
}

/// Whether two runs could both be right. After an answer that binds nothing, a search may stop.
fn assert_compatible(a: &Derive, b: &Derive, context: &str) {
    let is_whole =
        |derive: &Derive| derive.complete && !answers(derive).contains(&"_,_".to_owned());
    for (whole, other) in [(a, b), (b, a)].into_iter().filter(|(whole, _)| is_whole(whole)) {
        let known = answers(whole);
        let holds =
            answers(other).iter().all(|answer| known.contains(answer)) && other.error.is_none();
        assert!(holds, "{context}\n{known:?} against {:?} {:?}", answers(other), other.error);
    }
    assert!(
        ![[Status::Proved, Status::Failed], [Status::Failed, Status::Proved]]
            .contains(&[a.status, b.status]),
        "{context}"
    );
}

fn run(text: &str, goal: &str, strategy: Strategy, steps: u64) -> Derive {
    prolog(text)
        .within(steps)
        .derive(goal, &DeriveOptions { strategy: Some(strategy), proofs: false, ..all() })
}

#[test]
fn neither_a_strategy_nor_a_larger_limit_nor_a_long_harmless_call_changes_a_result() {
    let mut decided = 0;
    for mut random in cases(150) {
        let text = random.mixed_program(Loops::Anywhere).text(false);
        let usual = run(&text, Mixed::GOAL, Strategy::Auto, STEPS);
        decided += usize::from(usual.complete);
        for (goal, strategy, steps) in [
            (Mixed::GOAL, Strategy::Depth, STEPS),
            (Mixed::GOAL, Strategy::Fair, STEPS),
            (Mixed::GOAL, Strategy::Auto, 1_500),
            (Mixed::GOAL, Strategy::Auto, 10 * STEPS),
            ("main(A,B), down(4000)", Strategy::Auto, 4 * STEPS),
            ("down(30000), main(A,B)", Strategy::Auto, 4 * STEPS),
        ] {
            assert_compatible(
                &usual,
                &run(&text, goal, strategy, steps),
                &format!("{text}?- {goal}\n{strategy:?} {steps}"),
            );
        }
    }
    assert!(decided * 2 > cases(150).len(), "{decided}");
}

fn unverified(program: &mut Program, goal: &str, options: &DeriveOptions) -> Derive {
    program.checks_proofs = false;
    program.derive(goal, options)
}

#[test]
fn an_honest_report_is_never_rejected_and_seldom_left_unchecked() {
    let (mut verified, mut proved) = (0, 0);
    for mut random in cases(120) {
        let (loops, strategy) = (
            random.pick(&[Loops::Anywhere, Loops::Unordered]),
            random.pick(&[Strategy::Auto, Strategy::Fair]),
        );
        let text = random.mixed_program(loops).text(random.one_in(3));
        let mut program = prolog(&text).within(STEPS);
        let derive = unverified(
            &mut program,
            Mixed::GOAL,
            &DeriveOptions { strategy: Some(strategy), ..all() },
        );
        if derive.status == Status::Proved {
            let verify = program.within(10 * STEPS).verify(Body::Derive(derive), false);
            assert!(verify.rejected.is_empty(), "{text}{strategy:?}\n{verify:?}");
            (proved, verified) = (proved + 1, verified + usize::from(verify.verified));
        }
    }
    assert!(verified * 10 > proved * 8, "{verified} of {proved}");
}

/// The report is made with a program that lacks one kind of control, and is then respelled.
#[test]
fn a_report_that_passes_over_a_cut_a_condition_or_an_exception_is_never_verified() {
    let mut caught = 0;
    for mut random in cases(800) {
        let text = random.mixed_program(Loops::Anywhere).text(false).replace("*->", "->");
        let (real, lax) =
            random.pick(&[("!", "true"), ("!", "true"), ("->", "*->"), ("throw(t)", "false")]);
        let truth = run(&text, Mixed::GOAL, Strategy::Depth, STEPS);
        if !truth.complete && truth.error.is_none() || answers(&truth).contains(&"_,_".to_owned()) {
            continue;
        }
        let forged =
            unverified(&mut prolog(&text.replace(real, lax)).within(STEPS), Mixed::GOAL, &first(8));
        for mut answer in forged.answers.clone() {
            answer.proof.iter_mut().for_each(|node| node.atom = node.atom.replace(lax, real));
            let report =
                Derive { answers: vec![answer], complete: false, error: None, ..forged.clone() };
            if !answers(&truth).contains(&answers(&report)[0]) {
                let verify = prolog(&text).verify(Body::Derive(report), false);
                // The plain solver cannot follow a cycle, and the verdict then says what it left out.
                let is_excused = text.contains("coinductive")
                    && verify.assumptions.concat().contains("exception");
                assert!(!verify.verified || is_excused, "{text}without {real}\n{verify:?}");
                caught += 1;
            }
        }
    }
    assert!(caught > 10, "{caught}");
}

#[test]
fn a_model_that_is_not_refused_agrees_with_the_search_on_ground_goals() {
    let mut compared = 0;
    for mut random in cases(600) {
        let mixed = random.mixed_program(Loops::Anywhere);
        // A model is about ground instances, so the search must be, too.
        let ranged = |line: &str| {
            line.replacen(
                ":-",
                if line.starts_with(['l', 'm']) { ":- d(X), d(Y), d(Z)," } else { ":-" },
                1,
            )
        };
        let text: String = mixed.text(false).split_inclusive('\n').map(ranged).collect();
        let mut program = prolog(&(text + "d(a). d(b). d(c).")).within(STEPS);
        let goal = format!(
            "m{}({},{})",
            random.below(2),
            random.pick(&["a", "b"]),
            random.pick(&["a", "b", "c"])
        );
        let options = ModelOptions { question: Question::Why(&goal), ..ModelOptions::default() };
        let report = program
            .session
            .model(options, &mut program.budget())
            .ok()
            .filter(|_| !mixed.is_coinductive);
        let Some(Body::Model(model)) = report.map(|report| report.body) else { continue };
        let status = unverified(&mut program, &goal, &first(1)).status;
        if model.complete && model.undefined.is_empty() && status != Status::Unknown {
            assert_eq!(
                !model.true_atoms.is_empty(),
                status == Status::Proved,
                "{}?- {goal}",
                program.text()
            );
            assert_eq!(
                program.verify(Body::Model(model), false).rejected,
                [""; 0],
                "{}?- {goal}",
                program.text()
            );
            compared += 1;
        }
    }
    assert!(compared > 100, "{compared}");
}

#[test]
fn a_loop_through_any_meta_call_is_not_productive() {
    for wrapper in WRAPPERS {
        let text = format!("p(X) :- {}.\n", wrapper.replace("NAME", "p").replace("ARG", "X"));
        let mut program = prolog(&Random::with_helpers(text));
        assert_ne!(program.check().verdict, Verdict::Productive, "{wrapper}");
        assert_ne!(is_finite(&mut program, "p(a)"), Some(true), "{wrapper}");
    }
}

#[test]
fn a_productive_verdict_meets_no_infinite_tree() {
    let mut productive = 0;
    for mut random in cases(60) {
        let mut program = prolog(&random.meta_program());
        let checked = program.session.check(None, &mut program.budget()).unwrap();
        for goal in ["p(f(f(a)))", "q(f(f(a)))", "p(A)", "q(f(A))"]
            .into_iter()
            .filter(|_| checked.verdict == Verdict::Productive)
        {
            assert_eq!(is_finite(&mut program, goal), Some(true), "{}?- {goal}", program.text());
            productive += 1;
        }
    }
    assert!(productive > 20, "{productive}");
}

#[test]
fn a_library_call_in_a_mode_that_is_declared_logical_holds_of_just_its_answers() {
    const VALUES: [&str; 9] = ["0", "1", "2", "a", "ab", "b", "[a]", "[a,b]", "f(a)"];
    let declarations = include_str!("../../../s-res-builtin/src/library/modes.pl").lines();
    let modes: Vec<_> = declarations
        .filter_map(|line| line.strip_prefix("'$logical'(")?.strip_suffix(")).")?.split_once('('))
        .collect();
    let (mut goals, mut program) = (Vec::new(), prolog("").within(30_000_000));
    for mut random in cases(1500) {
        // Strings compare loosely, and an open list has no last answer.
        let (name, marks) = random.pick(&modes);
        if name.contains("string")
            || name.contains("_type")
            || (marks.contains('?') && !marks.contains('+'))
        {
            continue;
        }
        let pair = |(i, mark)| {
            (random.pick(&VALUES), if mark == "-" { Some(format!("V{i}")) } else { None })
        };
        let args: Vec<_> = marks.split(", ").enumerate().map(pair).collect();
        let ground: Vec<_> = args.iter().map(|arg| arg.0).collect();
        let open: Vec<_> = args.iter().map(|arg| arg.1.as_deref().unwrap_or(arg.0)).collect();
        goals.push(format!("{name}({})-{name}({})", ground.join(","), open.join(",")));
    }
    let differs = "catch((G -> \\+ (O, O = G) ; O, O = G), _, fail)";
    let derive = unverified(
        &mut program,
        &format!("findall(G, (member(G-O, [{}]), {differs}), L)", goals.join(",")),
        &first(1),
    );
    assert_eq!(derive.answers[0].bindings["L"], "[]");
}
