//! The query language, on the kinds of query in SICP's exercises 4.55 to 4.77.

use s_res_report::{Status, Verdict};
use s_res_session::{DeriveOptions, Question, Syntax};

use crate::model::{asking, components, listed};
use crate::support::{Program, all, first, fixture_text, goals, sorted};

fn observatory(more: &str) -> Program {
    Program::new(&(fixture_text("observatory.scm") + more), Syntax::Sicp)
}

/// The values of `?x`, sorted.
fn xs(program: &mut Program, query: &str) -> String {
    sorted(program.values("?x", query)).join(" ")
}

#[test]
fn simple_queries_with_dotted_tails() {
    let mut base = observatory("");
    assert_eq!(xs(&mut base, "(reports-to ?x (Altair Omar))"), "(Mira Kit)");
    assert_eq!(xs(&mut base, "(post ?x (science astronomer))"), "(Altair Omar) (Deneb Pia)");
    assert_eq!(xs(&mut base, "(post (Mira Kit) (science . ?x))"), "(astronomer trainee)");
    assert_eq!(base.answers("(briefing ?who (Monday ?time))"), ["(briefing science (Monday 9am))"]);
}

#[test]
fn compound_queries() {
    let mut base = observatory("");
    let outside = "(and (reports-to ?x ?head) (not (post ?head (science . ?rest))))";
    assert_eq!(xs(&mut base, outside), "(Spica Lu)");
    let fewer = "(and (nights (Rigel Sam) ?own) (nights ?x ?n) (lisp-value < ?n ?own))";
    assert_eq!(xs(&mut base, fewer), "(Mira Kit) (Vega Ines)");
    assert_eq!(
        xs(&mut base, "(or (nights ?x 20) (and (always-true) (nights ?x 40)))"),
        "(Mira Kit) (Vega Ines)"
    );
}

#[test]
fn rules_bare_and_asserted() {
    let mut base = observatory(
        "(assert! (rule (stands-in ?a ?b)
           (and (post ?a ?own) (post ?b ?other) (or (same ?own ?other) (covers ?own ?other))
                (not (same ?a ?b)))))
         (rule (chief ?x ?unit)
           (and (post ?x (?unit . ?rest))
                (not (and (reports-to ?x ?head) (post ?head (?unit . ?more))))))
         (rule (attends ?person ?when)
           (or (briefing everyone ?when) (and (post ?person (?unit . ?rest)) (briefing ?unit ?when))))",
    );
    assert_eq!(xs(&mut base, "(stands-in ?x (Deneb Pia))"), "(Altair Omar) (Vega Ines)");
    assert_eq!(xs(&mut base, "(chief ?x ?unit)"), "(Rigel Sam) (Vega Ines)");
    assert_eq!(xs(&mut base, "(attends (Spica Lu) ?x)"), "(Friday 1pm) (Tuesday 5pm)");
    assert_eq!(base.answers("(neighbour ?a ?b)").len(), 8);
}

#[test]
fn patterns_that_start_with_a_variable_or_a_list() {
    let mut base = observatory(
        "(rule (?a beside ?b in (?a ?b . ?rest)))
         (rule (?a beside ?b in (?first . ?rest)) (?a beside ?b in ?rest))
         (child star-1 star-2) (child star-2 star-3) (child star-3 star-4)
         (rule ((grandchild) ?a ?c) (and (child ?a ?b) (child ?b ?c)))
         (rule (ends-well (grandchild)))
         (rule (ends-well (?first . ?rest)) (ends-well ?rest))
         (rule ((great . ?relation) ?a ?c) (and (child ?a ?b) (?relation ?b ?c) (ends-well ?relation)))",
    );
    assert_eq!(xs(&mut base, "(?x beside 1 in (2 1 3 1))"), "2 3");
    assert_eq!(xs(&mut base, "((great grandchild) star-1 ?x)"), "star-4");
    assert_eq!(xs(&mut base, "(?x star-1 star-4)"), "(great grandchild)");
}

#[test]
fn lists_run_both_ways() {
    let mut base = observatory(
        "(rule (final (?x) (?x))) (rule (final (?first . ?rest) ?x) (final ?rest ?x))
         (rule (reversed () ()))
         (rule (reversed (?first . ?rest) ?all) (and (reversed ?rest ?part) (joined ?part (?first) ?all)))",
    );
    assert_eq!(xs(&mut base, "(joined ?x ?y (a b))"), "() (a b) (a)");
    assert_eq!(xs(&mut base, "(final (1 2 3) ?x)"), "(3)");
    assert_eq!(base.derive("(final ?x (3))", &first(4)).answers.len(), 4);
    assert_eq!(xs(&mut base, "(reversed (1 2 3) ?x)"), "(3 2 1)");
    assert_eq!(
        goals(&base.derive("(reversed ?x (1 2 3))", &first(1))),
        ["(reversed (3 2 1) (1 2 3))"]
    );
}

#[test]
fn the_books_loops_end() {
    let mut base = observatory(
        "(paired mirror lens) (rule (paired ?a ?b) (paired ?b ?a))
         (rule (below ?a ?b) (or (reports-to ?a ?b) (and (below ?middle ?b) (reports-to ?a ?middle))))",
    );
    assert_eq!(xs(&mut base, "(paired lens ?x)"), "mirror");
    assert_eq!(xs(&mut base, "(below (Spica Lu) ?x)"), "(Rigel Sam) (Vega Ines)");
    assert_eq!(base.status("(below (Vega Ines) ?x)"), Status::Failed);
}

#[test]
fn every_proof_repeats_answers_and_accumulation_does_not() {
    let mut base = observatory("");
    assert_eq!(base.answers("(senior ?x)").len(), 1);
    assert_eq!(
        base.derive("(senior ?x)", &DeriveOptions { every_proof: true, ..all() }).answers.len(),
        2
    );
    assert_eq!(xs(&mut base, "(sum ?x (and (senior ?who) (nights ?who ?x)))"), "20");
    for (name, value) in
        [("sum", "450"), ("average", "75"), ("maximum", "150"), ("minimum", "20"), ("count", "6")]
    {
        assert_eq!(xs(&mut base, &format!("({name} ?x ?n (nights ?who ?n))")), value, "{name}");
    }
}

#[test]
fn infinite_streams_interleave() {
    let mut base = observatory(
        "(rule (as ())) (rule (as (a . ?r)) (as ?r)) (rule (bs (b))) (rule (bs (b . ?r)) (bs ?r))",
    );
    let answers = base.derive("(or (as ?x) (bs ?x))", &first(6)).answers;
    let values: Vec<_> = answers.iter().map(|answer| answer.bindings["?x"].as_str()).collect();
    assert!(values.contains(&"(a)") && values.contains(&"(b b)"), "{values:?}");
}

#[test]
fn filters_wait_for_their_variables() {
    let mut base = observatory("");
    assert_eq!(
        xs(&mut base, "(and (not (post ?x (science . ?r))) (reports-to ?x (Vega Ines)))"),
        "(Rigel Sam)"
    );
    assert_eq!(xs(&mut base, "(and (lisp-value > ?n 100) (nights ?x ?n))"), "(Spica Lu)");
}

#[test]
fn filters_that_wait_round_a_loop_neither_pile_up_nor_get_lost() {
    let mut base = observatory(
        "(road a b) (road b c) (road c a) (road c d) (closed d)
         (rule (way ?x ?y) (road ?x ?y))
         (rule (way ?x ?y) (and (not (closed ?y)) (way ?x ?z) (road ?z ?y)))",
    );
    assert_eq!(xs(&mut base, "(way a ?x)"), "a b c");
}

#[test]
fn unique_wants_exactly_one_match() {
    let mut base = observatory("");
    assert_eq!(
        xs(&mut base, "(and (post ?x ?p) (unique (reports-to ?one ?x)))"),
        "(Altair Omar) (Rigel Sam)"
    );
    assert_eq!(base.status("(unique (post ?x (science astronomer)))"), Status::Failed);
}

#[test]
fn an_unknown_lisp_predicate_is_a_clear_error() {
    let mut base = observatory("");
    let outcome =
        base.session.derive("(lisp-value launch 1)", &all(), &mut base.budget(), &mut |_| {
            std::ops::ControlFlow::Continue(())
        });
    assert!(format!("{outcome:?}").contains("launch"));
    assert!(
        outcome.is_err()
            || outcome.is_ok_and(|report| report.outcome() == s_res_report::Outcome::Error)
    );
}

#[test]
fn recursion_and_strata_are_told_apart_by_relation() {
    let mut base = observatory("");
    assert!(components(&mut base).stratified);
    assert_eq!(base.check().verdict, Verdict::NonProductive);
    let model = base.model(asking(Question::Instances("(under (Mira Kit) ?x)")));
    assert_eq!(
        listed(&model.true_atoms),
        ["(under (Mira Kit) (Altair Omar))", "(under (Mira Kit) (Vega Ines))"]
    );
}

#[test]
fn data_bases_are_read_out_of_scheme_code() {
    for text in [
        "(define garden '((grows fern) (rule (hardy ?p) (grows ?p))))",
        "(define garden (append base (quote ((grows fern))))) '(rule (hardy ?p) (grows ?p))",
        "(add-assertion! '(grows fern)) (add-rule! (query-syntax-process '(rule (hardy ?p) (grows ?p))))",
        "(interpret '((assert! (grows fern)) (assert! (rule (hardy ?p) (grows ?p))) (hardy oak)))",
        "(for-each (lambda (x) (add-rule-or-assertion! x)) '((hardy fern)))",
        "(define (setup) (initialize-data-base `((hardy fern)))) (setup)",
        "(load \"query.scm\") (define (f c) (char=? c #\\()) (f 1) (query-driver-loop) (hardy fern) (hardy ?x) done",
        "#| old #| older |# (hardy moss) |# (assert! '(hardy fern))",
    ] {
        assert_eq!(xs(&mut Program::new(text, Syntax::Sicp), "(hardy ?x)"), "fern", "{text}");
    }
}

#[test]
fn queries_expected_results_and_unrun_code_assert_nothing() {
    let text = "(define garden '((hardy fern)))
        (run-query '(hardy oak)) (check-equal? (run-query '(hardy ?x)) '((hardy elm)))
        (define (unused) (add-assertion! '(hardy ash))) (add-assertion! `(hardy ,name))
        (display \"done\")";
    let mut program = Program::new(text, Syntax::Sicp);
    assert_eq!(program.answers("(?relation . ?rest)"), ["(hardy fern)"]);
}

#[test]
fn a_data_base_may_name_its_relations_as_scheme_names_procedures() {
    let mut program =
        Program::new("(load truck box) (define word meaning) (display shelf)", Syntax::Sicp);
    assert_eq!(program.answers("(?relation . ?rest)").len(), 3);
}

#[test]
fn lisp_value_takes_a_lambda() {
    let mut base = Program::new("(age (oak old) 80) (age (fir young) 30)", Syntax::Sicp);
    for lambda in [
        "(lambda (t n) (> n 50))",
        "(lambda (t n) (and (not (odd? n)) (= (remainder (- (* n 2) 10) 100) 50) (> n 30)))",
        "(lambda (t n) (if (eq? (cadr t) 'old) #t #f))",
        "(lambda (t n) (string>? (symbol->string (car t)) \"g\"))",
    ] {
        let query = format!("(and (age ?x ?n) (lisp-value {lambda} ?x ?n))");
        assert_eq!(xs(&mut base, &query), "(oak old)", "{lambda}");
    }
}
