//! Evidence that is altered, or that belongs to another program, is turned down.

use s_res_report::{Body, Check, Evidence, Verdict};
use s_res_session::{ModelOptions, Question};
use s_res_testing::cases;

use crate::support::{Program, first, fixture, fixture_text, prolog};

fn with_replaced(body: &Body, old: &str, new: &str) -> Body {
    let json = serde_json::to_string(body).unwrap();
    assert!(json.contains(old), "{json} lacks {old}");
    serde_json::from_str(&json.replace(old, new)).unwrap()
}

fn rejects(program: &mut Program, body: Body) -> bool {
    !program.verify(body, false).rejected.is_empty()
}

#[test]
fn a_comment_does_not_matter_but_a_changed_clause_does() {
    let (text, mut program) = (fixture_text("conn.pl"), fixture("conn.pl"));
    let proof = Body::Derive(program.derive("conn(a,c)", &first(1)));
    let witness = Body::Check(Check { results: vec![program.check()] });
    for body in [proof, witness] {
        assert!(prolog(&format!("% new\n\n{text}")).verify(body.clone(), false).verified);
        assert!(rejects(&mut prolog(&text.replace("conn(Z, Y)", "edge(Z, Y)")), body));
    }
}

#[test]
fn a_proof_must_prove_the_answer_stated() {
    let mut program = fixture("family.pl");
    let body = Body::Derive(program.derive("age_at_birth(ada, X, N), childless(Y)", &first(1)));
    for (old, new) in [
        (r#""X":"ben""#, r#""X":"cora""#),
        ("24", "25"),
        ("dev", "ben"),
        (r#""clause":0"#, r#""clause":1"#),
    ] {
        assert!(rejects(&mut program, with_replaced(&body, old, new)), "{old} → {new}");
    }
}

#[test]
fn the_resolvent_says_which_solution_a_library_call_gave() {
    let mut program = prolog("p(Y) :- member(Y, [Y, a]), nonvar(Y).");
    let mut derive = program.derive("p(Y)", &first(1));
    (derive.answers[0].transitions, derive.answers[0].transitions_omitted) = (Vec::new(), true);
    let verify = program.verify(Body::Derive(derive), false);
    assert_eq!((verify.verified, verify.rejected.len(), verify.unchecked.len()), (false, 0, 1));
}

#[test]
fn random_proofs_with_a_node_changed_or_dropped_are_rejected() {
    for mut random in cases(300) {
        let mut program = prolog(&random.pure_program()).within(2000);
        let derive = program.derive(&random.pure_goal(), &first(1));
        let Some(answer) = derive.answers.first() else { continue };
        let (mut changed, mut dropped) = (derive.clone(), derive.clone());
        changed.answers[0].proof[random.below(answer.proof.len())].atom = "other(a)".into();
        dropped.answers[0].proof.pop();
        assert!(rejects(&mut program, Body::Derive(changed)), "{}", program.text());
        assert!(!program.verify(Body::Derive(dropped), false).verified, "{}", program.text());
    }
}

#[test]
fn a_cycle_needs_a_coinductive_predicate_and_a_lemma_needs_its_proof() {
    let mut program = fixture("streams.pl");
    let cyclic = Body::Derive(program.derive("stream(X)", &first(1)));
    assert!(rejects(
        &mut prolog(&fixture_text("streams.pl").replace("stream/1, from", "from")),
        cyclic
    ));
    let general = Body::Derive(program.derive("from(0, X)", &first(1)));
    assert!(rejects(&mut program, with_replaced(&general, "from1(s(N))", "from1(N)")));
}

#[test]
fn altered_certificates_and_witnesses_are_rejected() {
    for mut random in cases(300) {
        let mut program = prolog(&random.pure_program());
        let mut checked = program.check();
        match checked.evidence.as_mut().unwrap() {
            Evidence::Certificate { components } if components.is_empty() => {
                checked.verdict = Verdict::NonProductive
            }
            Evidence::Certificate { components } if random.one_in(2) => drop(components.pop()),
            Evidence::Certificate { components } => drop(components[0].steps.pop()),
            Evidence::Loop { steps, .. } if random.one_in(2) => steps[0].atom = "other(a)".into(),
            _ => {
                checked.verdict = Verdict::Productive;
                checked.evidence = Some(Evidence::Certificate { components: Vec::new() });
            }
        }
        assert!(
            rejects(&mut program, Body::Check(Check { results: vec![checked] })),
            "{}",
            program.text()
        );
    }
}

#[test]
fn a_certificate_does_not_carry_over_to_a_looping_program() {
    let checked = prolog("p(s(X), Y) :- p(Y, X).").check();
    let body = with_replaced(&Body::Check(Check { results: vec![checked] }), "p(B,A)", "p(B,s(A))");
    assert!(rejects(&mut prolog("p(s(X), Y) :- p(Y, s(X))."), body));
}

#[test]
fn negation_over_a_looping_predicate_is_checked_by_tables() {
    let text = fixture_text("path.pl") + "apart(X, Y) :- edge(X, _), edge(Y, _), \\+ path(X, Y).";
    let mut program = prolog(&text);
    let body = Body::Derive(program.derive("apart(a, Y)", &first(1)));
    assert!(rejects(&mut prolog(&(text + "\nedge(c, d).")), body));
}

#[test]
fn a_justification_may_use_only_earlier_steps() {
    let mut program = fixture("path.pl");
    let mut model =
        program.model(ModelOptions { question: Question::Why("path(d, b)"), ..Default::default() });
    assert!(program.verify(Body::Model(model.clone()), false).verified);
    let steps = model.justification.as_mut().unwrap();
    let last = steps.len() - 1;
    steps[last].from[0] = last;
    assert!(rejects(&mut program, Body::Model(model)));
}

#[test]
fn a_justification_may_not_narrow_an_aggregate() {
    let mut program = prolog("arc(a, b). arc(a, c). n(N) :- aggregate_all(count, arc(a, _), N).");
    let options = ModelOptions { question: Question::Why("n(2)"), ..Default::default() };
    let body = Body::Model(program.model(options));
    let miscounted = with_replaced(&with_replaced(&body, "n(2)", "n(1)"), ",2)", ",1)");
    assert!(rejects(&mut program, with_replaced(&miscounted, "arc(a,A)", "arc(a,b)")));
    assert!(rejects(&mut program, miscounted));
}
