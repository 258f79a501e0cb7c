//! A trace has the plain solver's answers in its order, however little of it is recorded.

use s_res_builtin::{Image, new_store};
use s_res_solver::Solver;
use s_res_syntax::{Dialect, Syntax};
use s_res_term::{Bindings, Budget, Molecule, Program, Term};
use s_res_testing::{Random, cases};
use s_res_trace::{End, Extent, Leaf, Tree, trace};

const ANSWERS: usize = 20;

/// The answers, and how the search ends; `None` if it is not known to.
type Run = (Vec<Vec<Term>>, Option<bool>);

fn runs(text: &str, goal: &str, depth: usize) -> (Run, Tree) {
    let (mut store, mut program) = (new_store(), Program::default());
    let mut dialect = Dialect::new(&mut store, Syntax::Prolog);
    assert!(dialect.load(&mut store, &mut program, text, 0).errors.is_empty());
    let goal = dialect.read_goal(&mut store, goal).unwrap();
    let image = Image::new(&mut store, program, dialect);
    let context = image.context();
    let extent = Extent { depth, answers: ANSWERS, nodes: usize::MAX, folds_loops: true };
    let tree = trace(&mut store, context, &goal, extent, &mut Budget::of_steps(3_000));

    let whole = goal.conjunction(&mut store);
    let (mut bindings, mut budget, mut answers) =
        (Bindings::new(&mut store), Budget::of_steps(3_000), Vec::new());
    let whole = bindings.open(whole, goal.width());
    let variables: Vec<_> = (0..goal.width()).map(Molecule::slot).collect();
    let mut solver = Solver::new(context, &mut bindings, whole);
    let ends = loop {
        match solver.solve(&mut bindings, &mut budget) {
            Ok(true) if answers.len() < ANSWERS => answers.push(bindings.resolve(&variables)),
            Ok(true) | Err(s_res_solver::Halt::Limit(_)) => break None,
            outcome => break Some(outcome.is_ok()),
        }
    };
    ((answers, ends), tree)
}

fn check(text: &str, goal: &str, depth: usize) -> End {
    let ((answers, ends), tree) = runs(text, goal, depth);
    let width = answers.first().map_or(0, Vec::len);
    let traced: Vec<_> = tree.answers.iter().map(|answer| answer.terms[..width].to_vec()).collect();
    let common = traced.len().min(answers.len());
    assert_eq!(traced[..common], answers[..common], "{text}{goal}");
    match tree.end {
        End::Exhausted if ends.is_some() => {
            assert_eq!((traced.len(), ends), (answers.len(), Some(true)), "{text}{goal}")
        }
        End::Loop => assert!(ends.is_none() && answers.len() <= traced.len(), "{text}{goal}"),
        End::Infinite => assert_ne!(ends, Some(true), "{text}{goal}"),
        End::Halted(s_res_solver::Halt::Error(_), _) => {
            assert_ne!(ends, Some(true), "{text}{goal}")
        }
        _ => {}
    }
    let mut branch = Vec::new();
    for (id, node) in tree.nodes.iter().enumerate() {
        branch.truncate(node.depth);
        assert_eq!(node.parent, branch.last().copied(), "not in pre-order: {text}{goal}");
        branch.push(id);
        let has_child = tree.nodes.get(id + 1).is_some_and(|next| next.parent == Some(id));
        assert_eq!(node.leaf.is_none(), has_child, "node {id}: {text}{goal}");
        assert!(!matches!(node.leaf, Some(Leaf::Pruned(cut)) if cut >= id), "{text}{goal}");
    }
    tree.end
}

#[test]
fn with_cuts_negations_bags_and_exceptions() {
    let ends = cases(600).map(|mut random| {
        check(&random.control_program(), Random::CONTROL_GOAL, random.pick(&[2, 5, 200]))
    });
    assert!(ends.filter(|&end| end == End::Exhausted).count() > 300);
}

#[test]
fn with_loops() {
    let literals = [
        "p(X)",
        "p(Y)",
        "q(X)",
        "q(Y)",
        "!",
        "X = a",
        "Y = f(X)",
        "\\+ q(X)",
        "dif(X,Y)",
        "fail",
        "once(p(Y))",
    ];
    let clause = |random: &mut Random| {
        let (head, body) = (
            random.pick(&["p(X)", "p(a)", "p(f(X))", "q(X)", "q(b)"]),
            random.some(0, 3, |random| random.pick(&literals)),
        );
        if body.is_empty() {
            format!("{head}.\n")
        } else {
            format!("{head} :- {}.\n", body.join(", "))
        }
    };
    let ends: Vec<_> = cases(400)
        .map(|mut random| {
            check(&random.some(2, 6, clause).concat(), "p(A), q(A)", random.pick(&[3, 30]))
        })
        .collect();
    assert!(ends.contains(&End::Loop) && ends.contains(&End::Exhausted));
}
