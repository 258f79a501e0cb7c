//! What `derive` does with ordinary Prolog, and where Prolog would loop.

use s_res_report::{By, Status, Stop};
use s_res_session::{DeriveOptions, Strategy};
use s_res_term::{Store, subsumes};
use s_res_testing::cases;

use crate::support::{all, first, fixture, goals, prolog, sorted};

fn with(strategy: Strategy, options: DeriveOptions) -> DeriveOptions {
    DeriveOptions { strategy: Some(strategy), ..options }
}

#[test]
fn the_main_job_is_one_transition() {
    let derive = fixture("conn.pl").derive("conn(a,c)", &all());
    let [transition] = &derive.answers[0].transitions[..] else { panic!("{derive:?}") };
    assert_eq!((transition.variable.as_deref(), transition.clause), (Some("X6"), Some(2)));
    assert_eq!(transition.resolvent["Z1"], "b");
    assert!(derive.complete);
}

#[test]
fn left_recursion_over_a_cycle_ends_and_says_where_it_left_prologs_order() {
    let mut program = fixture("path.pl");
    assert_eq!(sorted(program.values("Y", "path(d, Y)")), ["a", "b", "c"]);
    let no = program.derive("path(a, d)", &all());
    assert_eq!(no.status, Status::Failed);
    assert_eq!(no.notes[0].place.as_ref().unwrap().line, 2);
    let depth = program.within(10_000).derive("path(a, d)", &with(Strategy::Depth, all()));
    assert_eq!((depth.status, depth.stop), (Status::Unknown, Stop::Steps));
}

#[test]
fn symmetric_and_doubly_recursive_rules_end() {
    let mut program = prolog("k(a,b). k(b,c). k(X,Y) :- k(Y,X). k(X,Y) :- k(X,Z), k(Z,Y).");
    assert_eq!(program.answers("k(X, Y)").len(), 9);
    assert_eq!(program.status("k(a, d)"), Status::Failed);
}

#[test]
fn infinite_answer_sets_come_one_by_one() {
    let mut program = prolog("n(s(X)) :- n(X). n(0).");
    assert_eq!(goals(&program.derive("n(X)", &first(3))), ["n(0)", "n(s(0))", "n(s(s(0)))"]);
}

#[test]
fn fair_search_gets_past_an_infinite_branch() {
    let mut program = prolog("p(X) :- up(0, X). p(found). up(N, X) :- up(s(N), X).");
    for strategy in [Strategy::Auto, Strategy::Fair] {
        assert_eq!(goals(&program.derive("p(X)", &with(strategy, first(1)))), ["p(found)"]);
    }
}

#[test]
fn a_deep_recursion_is_not_taken_for_a_loop() {
    let mut program = prolog("len(0, 0) :- !. len(N, L) :- M is N - 1, len(M, K), L is K + 1.");
    let derive = program.derive("len(300000, L)", &DeriveOptions { proofs: false, ..all() });
    assert_eq!(goals(&derive), ["len(300000,300000)"]);
    assert!(derive.notes.is_empty());
}

#[test]
fn nothing_is_printed_twice_when_the_search_starts_again() {
    let mut program = prolog("main(X) :- write(once), nl, p(X). p(X) :- p(X). p(1). p(2).");
    assert_eq!(program.values("X", "main(X)"), ["1", "2"]);
    assert_eq!(program.printed, "once\n");
}

#[test]
fn a_loop_through_negation_is_unknown() {
    let derive = fixture("game.pl").derive("win(d)", &all());
    assert_eq!((derive.status, derive.stop), (Status::Unknown, Stop::Negation));
    assert!(format!("{:?}", derive.notes).contains("model"));
}

#[test]
fn answers_are_distinct_unless_every_proof_is_wanted() {
    let mut program = prolog("p(1). p(1). p(2).");
    assert_eq!(program.values("X", "p(X)"), ["1", "2"]);
    assert_eq!(
        program.derive("p(X)", &DeriveOptions { every_proof: true, ..all() }).answers.len(),
        3
    );
}

#[test]
fn a_declared_table_makes_fibonacci_linear() {
    let mut program = prolog(
        ":- table fib/2.
         fib(0, 0). fib(1, 1).
         fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, G), fib(B, H), F is G + H.",
    );
    assert_eq!(program.values("F", "fib(100, F)"), ["354224848179261915075"]);
}

#[test]
fn a_no_names_the_furthest_literal_and_the_nearest_heads() {
    let why = fixture("family.pl").derive("cousin(dev, eli)", &all()).why_not.unwrap();
    assert_eq!(why.literal, "parent(cora,eli)");
    assert_eq!(why.attempt.iter().filter(|node| node.by == By::Failed).count(), 1);
    assert!(why.nearest.iter().any(|miss| miss.head == "parent(cora,fay)"), "{why:?}");
}

#[test]
fn a_programs_own_definition_wins() {
    let mut program = prolog("append(_, _, mine). length(_, long). write(_) :- fail.");
    assert_eq!(
        program.values("X", "append([], [], X) ; length([], X) ; write(X)"),
        ["mine", "long"]
    );
    assert_eq!(program.values("X", "flatten([[1], [2]], X)"), ["[1,2]"]);
}

#[test]
fn reaching_assert_is_an_error_with_its_place() {
    let mut program = prolog("fine.\nmain :- fine, assertz(seen).");
    assert_eq!(program.status("fine"), Status::Proved);
    let error = program.derive("main", &all()).error.unwrap();
    assert!(error.text.contains("assertz/1"), "{error:?}");
    assert_eq!(error.place.unwrap().line, 2);
}

#[test]
fn the_occurs_check_holds_in_heads_and_bodies() {
    let mut program = prolog("same(X, X). wrap(X, f(X)). late(X, Y) :- X = f(Z), Y = g(X), Z = Y.");
    for goal in ["same(X, f(X))", "wrap(X, X)", "late(X, Y)", "X = [1|X]"] {
        assert_eq!(program.status(goal), Status::Failed, "{goal}");
    }
}

#[test]
fn shared_subterms_never_cost_their_unfolded_size() {
    let mut program =
        prolog("tower(0, L, L) :- !. tower(N, L, f(T, T)) :- M is N - 1, tower(M, L, T).");
    let goal = "tower(200, X, A), tower(200, a, B), A = B, A == B, copy_term(A, C), ground(C)";
    assert_eq!(program.values("X", goal), ["a"]);
}

/// Each answer of one search must be an instance of an answer of a complete other.
#[test]
fn the_strategies_agree_on_random_programs() {
    let mut store = Store::default();
    let dialect = s_res_syntax::Dialect::new(&mut store, s_res_syntax::Syntax::Prolog);
    for mut random in cases(250) {
        let (mut program, goal) = (prolog(&random.pure_program()).within(5000), random.pure_goal());
        let results = [Strategy::Depth, Strategy::Auto, Strategy::Fair].map(|strategy| {
            let derive = program.derive(&goal, &with(strategy, first(6)));
            let read = |text: &String| {
                dialect.read_term(&mut store, text, &mut Default::default()).unwrap()
            };
            (goals(&derive).iter().map(read).collect::<Vec<_>>(), derive.complete)
        });
        for (whole, _) in results.iter().filter(|(_, is_complete)| *is_complete) {
            let is_covered = |&answer| whole.iter().any(|&known| subsumes(&store, known, answer));
            let mut found = results.iter().flat_map(|(answers, _)| answers);
            assert!(found.all(is_covered), "{}?- {goal}", program.text());
        }
    }
}

#[test]
fn a_loop_elsewhere_does_not_change_what_a_bag_counts() {
    let mut program = prolog(
        "e(a,b). e(a,c). e(b,d). e(c,d). e(x,x). e(x,y). e(y,x).
         path(X,Y) :- e(X,Y). path(X,Y) :- e(X,Z), path(Z,Y).",
    );
    let counts = "member(S, [a,x,a]), aggregate_all(count, path(S,_), N)";
    assert_eq!(sorted(program.values("N", counts)), ["2", "4"]);
    assert_eq!(program.values("N", "\\+ path(x,d), aggregate_all(count, path(a,d), N)"), ["2"]);
    assert_eq!(program.values("L", "\\+ path(x,d), findall(Y, path(a,Y), L)"), ["[b,c,d,d]"]);
    assert_eq!(program.values("L", "setof(Y, path(x,Y), L)"), ["[x,y]"]);
}

#[test]
fn a_variable_written_into_an_atom_keeps_its_proof() {
    assert_eq!(prolog("").values("A", "term_to_atom(f(X,Y,X), A)"), ["'f(_G0,_G1,_G0)'"]);
}

#[test]
fn a_failed_negation_or_forall_names_the_instance_to_blame() {
    let reason =
        |goal| prolog("age(al,9). age(bo,5).").derive(goal, &all()).why_not.unwrap().reason;
    assert_eq!(reason("\\+ age(_, 5)"), "the negated goal has a proof, age(bo,5)");
    assert_eq!(reason("forall(age(_, A), A > 6)"), "it has a counterexample, age(bo,5)");
}

#[test]
fn a_loop_is_seen_though_each_round_takes_many_times_the_last() {
    let mut program = prolog(
        "d(a). d(b). d(c). p(X) :- d(X), d(_), d(_), d(_), d(_), d(_).
         s :- p(_). s :- q(_). q(X) :- s, p(X).",
    )
    .within(8_000_000);
    assert_eq!(program.values("X", "q(X)"), ["a", "b", "c"]);
}

#[test]
fn a_loop_is_seen_past_a_like_call_that_has_exited() {
    let mut program = prolog("p(b). p(a) :- p(_), p(_).");
    let derive = program.derive("p(X)", &all());
    assert_eq!(goals(&derive), ["p(b)", "p(a)"]);
    assert!(derive.complete && derive.notes.len() == 1);
}

#[test]
fn a_long_search_keeps_prologs_order_if_a_cut_keeps_it_from_its_loop() {
    let mut program = prolog(
        "k(1). k(2). k(3). k(4). k(5). one :- k(_). three :- one, one, one. nine :- three, three, three.
         p(a). p(X) :- p(X). go(_) :- nine, fail. go(X) :- p(X), !. go(b).",
    )
    .within(100_000_000);
    let derive = program.derive("go(X)", &all());
    assert_eq!((goals(&derive), derive.notes.len()), (vec!["go(a)".to_owned()], 0));
}

#[test]
fn a_branch_that_is_cut_off_decides_no_negation_around_another() {
    let mut program = prolog(
        r"no(N) :- N > 0, M is N - 1, (true ; fail), no(M).
          p(1) :- \+ \+ no(50).
          p(2) :- forall(true, no(50)).
          p(3) :- (\+ no(50) -> fail ; true).
          p(4) :- findall(x, \+ no(50), []).
          p(5) :- (no(50) -> fail ; !, fail).
          p(6).",
    );
    let derive = program.derive("p(X)", &DeriveOptions { strategy: Some(Strategy::Fair), ..all() });
    assert_eq!(derive.status, Status::Failed);
}
