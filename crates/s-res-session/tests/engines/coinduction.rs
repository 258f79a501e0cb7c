use s_res_report::{AnswerKind, By, Status};
use s_res_session::DeriveOptions;
use s_res_testing::cases;

use crate::support::{first, fixture, prolog};

fn observing(steps: usize) -> DeriveOptions {
    DeriveOptions { observe: Some(steps), ..first(1) }
}

#[test]
fn bit_streams_have_cyclic_proofs_in_both_syntaxes() {
    for name in ["streams.pl", "streams.logic"] {
        let answer = fixture(name).derive("stream(X)", &first(1)).answers.remove(0);
        assert_eq!(
            (answer.kind, answer.bindings["X"].as_str()),
            (AnswerKind::Coinductive, "scons(0,X)")
        );
        assert!(answer.proof.iter().any(|node| node.by == By::Cycle && node.target == Some(0)));
    }
    let mut program = fixture("streams.pl");
    assert_eq!(program.status("X = scons(0, scons(1, X)), stream(X)"), Status::Proved);
    assert_eq!(program.status("X = scons(0, scons(2, X)), stream(X)"), Status::Failed);
}

#[test]
fn cyclic_terms_print_as_minimal_equations() {
    let mut program = fixture("streams.pl");
    assert_eq!(program.values("X", "X = f(f(f(X)))"), ["f(X)"]);
    assert_eq!(
        program.status("X = f(X), Y = f(f(Y)), X == Y, copy_term(X, Z), Z = Y"),
        Status::Proved
    );
}

#[test]
fn the_automaton_accepts_only_words_with_infinitely_many_b() {
    let mut program = fixture("automaton.pl");
    assert_eq!(program.status("W = [a, a, b | W], accepts(W)"), Status::Proved);
    assert_eq!(program.status("A = [a | A], accepts([b, b | A])"), Status::Failed);
}

#[test]
fn bisimilarity() {
    let mut program = fixture("bisimilar.pl");
    let answer = program.derive("bisimilar(p0, q0, Trace)", &first(1)).answers.remove(0);
    assert_eq!(answer.bindings["Trace"], "[0,1|Trace]");
    assert_eq!(program.status("bisimilar(p0, r0, Trace)"), Status::Failed);
}

#[test]
fn recursive_types_are_covariant_in_pairs_and_contravariant_in_arguments() {
    let mut program = fixture("subtype.pl");
    let mut holds = |left: &str, right: &str| {
        program.status(&format!("S = {left}, T = {right}, subtype(S, T)"))
    };
    assert_eq!(holds("pair(nat, S)", "pair(int, pair(int, T))"), Status::Proved);
    assert_eq!(holds("fun(int, S)", "fun(nat, T)"), Status::Proved);
    assert_eq!(holds("fun(nat, S)", "fun(int, T)"), Status::Failed);
}

#[test]
fn a_cycle_of_instances_builds_a_cyclic_dictionary() {
    let mut program = fixture("classes.pl");
    let answer = program.derive("eq(odd(int), D)", &first(1)).answers.remove(0);
    assert_eq!(answer.bindings["D"], "eq_odd(eq_int,eq_even(eq_int,D))");
    assert_eq!(program.status("eq(odd(bool), D)"), Status::Failed);
}

#[test]
fn an_unguarded_cycle_is_no_proof_unless_asked_for() {
    let mut program = fixture("streams.pl");
    let refused = program.derive("bad(a)", &first(1));
    assert!(refused.answers.is_empty());
    assert!(format!("{:?}", refused.notes).contains("not productive"));
    let accepted = program.derive("bad(a)", &DeriveOptions { unguarded: true, ..first(1) });
    assert_eq!(accepted.status, Status::Proved);
    assert!(!program.verify(s_res_report::Body::Derive(accepted), false).verified);
}

#[test]
fn induction_does_not_descend_for_ever() {
    let mut program =
        prolog(":- coinductive c/1. c(f(X)) :- i(X). i(X) :- c(X). nat(0). nat(s(X)) :- nat(X).");
    assert_eq!(program.status("X = s(X), nat(X)"), Status::Failed);
    assert_ne!(program.within(100_000).status("X = f(X), c(X)"), Status::Proved);
}

#[test]
fn nothing_outlives_a_failed_assumption() {
    let mut program = prolog(
        ":- coinductive p/1, q/1. :- table t/1.
         p(f(X)) :- q(X), fail.
         q(f(X)) :- p(X).
         t(X) :- p(X). t(X) :- q(X).",
    );
    assert_eq!(program.status("X = f(X), (t(X) ; q(X))"), Status::Failed);
}

#[test]
fn an_observation_is_a_prefix_and_no_proof() {
    let derive = fixture("streams.pl").derive("fibs(0, s(0), X)", &observing(4));
    let answer = &derive.answers[0];
    assert_eq!((derive.status, answer.kind), (Status::Observed, AnswerKind::Observation));
    assert!(answer.bindings["X"].starts_with("scons(0,scons(s(0),scons(s(0),scons(s(s(0)),"));
    assert_eq!(answer.open.len(), 1);
}

#[test]
fn several_streams_are_observed_alike() {
    let derive = fixture("streams.pl").derive("from(0, X), from(a, Y)", &observing(3));
    let lengths = ["X", "Y"].map(|name| derive.answers[0].bindings[name].matches("scons").count());
    assert_eq!(lengths, [3, 3]);
}

#[test]
fn a_stream_that_never_repeats_gets_a_corecursive_equation() {
    let answer = fixture("streams.pl").derive("from(0, X)", &first(1)).answers.remove(0);
    assert_eq!(answer.bindings["X"], "from1(0)");
    assert_eq!(answer.lemmas[0].definitions["from1(N)"], "scons(N,from1(s(N)))");
}

#[test]
fn a_hypothesis_that_fails_later_is_not_accepted() {
    let text = ":- coinductive up/2. up(N, [N|S]) :- N \\= s(s(s(s(s(s(s(s(0)))))))), up(s(N), S).";
    assert_eq!(prolog(text).status("up(0, S)"), Status::Failed);
}

#[test]
fn the_coinductive_proofs_of_random_programs_verify() {
    let mut cyclic = 0;
    for mut random in cases(150) {
        let declaration = random.pick(&["p/1", "p/1, q/2", "p/1, q/2, r/2"]);
        // Random clauses seldom make a guarded cycle by themselves.
        let (head, literal) = (random.atom(2, &["X", "Y"]), random.atom(0, &["X", "Y"]));
        let clauses =
            format!("{head} :- {literal}.\nq(f(X), Y) :- q(Y, X).\n{}", random.pure_program());
        let mut program = prolog(&format!(":- coinductive {declaration}.\n{clauses}")).within(3000);
        let answers = program.derive(&random.pure_goal(), &first(3)).answers;
        cyclic += answers.iter().filter(|answer| answer.kind == AnswerKind::Coinductive).count();
    }
    assert!(cyclic > 10, "{cyclic}");
}

#[test]
fn a_transition_after_a_cycle_verifies() {
    let text = ":- coinductive q/2. q(f(X), Y) :- q(Y, X). q(Y, a) :- q(X, Y), q(f(b), Z).";
    assert_eq!(prolog(text).within(3000).derive("q(B, C)", &first(2)).answers.len(), 2);
}

#[test]
fn an_equation_guards_nothing_if_its_term_is_passed_on() {
    let mut program =
        prolog(":- coinductive q/1, r/1. q(X) :- X = f(Y), q(f(Y)). r(X) :- X = f(Y), r(Y).");
    assert_eq!(program.status("q(f(a))"), Status::Failed);
    assert_eq!(program.status("r(X)"), Status::Proved);
}

#[test]
fn the_negation_of_a_coinductive_goal_that_fails_finitely_verifies() {
    let mut program = prolog(":- coinductive z/1. z([0|T]) :- z(T).");
    assert_eq!(program.status("L = [0,1|L], \\+ z(L)"), Status::Proved);
}
