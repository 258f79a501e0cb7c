//! Every export of the libraries exists and answers as in SWI-Prolog, or is refused.

use std::collections::BTreeSet;

use crate::assert_same_answers;
use crate::support::{run, swipl};

const LIBRARIES: &str = "lists, apply, aggregate, assoc, pairs, ordsets, heaps, rbtrees, ugraphs, \
    yall, error, strings, occurs, terms, option, date, gensym, random, solution_sequences, \
    dcg/basics, dcg/high_order, listing, backcomp, writef, edinburgh, quintus";

/// They need files, the shell, threads, the loader, dicts or quasi-quotations.
const REFUSED: &str = "at_initialization/1 compile/1 current_module/2 current_mutex/3 \
    current_stream/3 current_thread/2 dict_options/2 eval_license/0 export_list/2 \
    message_queue_size/2 read_history/6 read_pending_input/3 reconsult/1 set_base_module/1 \
    stream_position/3 string/4 thread_at_exit/1 trie_insert_new/3 unix/1";

/// They read standard input, which the samples do not have.
const UNSAMPLED: &str =
    "read_clause/1 read_clause/2 read_variables/2 read_variables/3 skip_line/0 skip_line/1";

const PRELUDE: &str = r#"
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
out(Goal, Text) :- with_output_to(string(Text), Goal).
"#;

const SAMPLES: [&str; 5] = [
    include_str!("library/collections.pl"),
    include_str!("library/goals.pl"),
    include_str!("library/names.pl"),
    include_str!("library/terms.pl"),
    include_str!("library/text.pl"),
];

/// The exports for which `condition` holds of `Name` and `Arity`. Those with `$` are private.
fn exports(condition: &str) -> BTreeSet<String> {
    let goal = format!(
        "forall((member(L, [{LIBRARIES}]), use_module(library(L), []), \
            absolute_file_name(library(L), File, [file_type(prolog), access(read)]), \
            module_property(M, file(File)), module_property(M, exports(All)), \
            member(Name/Arity, All), \\+ sub_atom(Name, 0, _, _, $), {condition}), \
         format('~w/~w~n', [Name, Arity]))"
    );
    swipl(&SAMPLES.concat(), &goal).lines().map(str::to_owned).collect()
}

fn listed(names: &str) -> BTreeSet<String> {
    names.split_whitespace().map(str::to_owned).collect()
}

fn call_of(indicator: &str) -> String {
    let (name, arity) = indicator.rsplit_once('/').unwrap();
    match vec!["_"; arity.parse().unwrap()].join(",") {
        args if args.is_empty() => format!("'{name}'"),
        args => format!("'{name}'({args})"),
    }
}

fn derive(goal: &str) -> std::process::Output {
    let args = ["derive", "FILE", goal, "--no-proof", "-q"];
    run(env!("CARGO_BIN_EXE_s-res"), PRELUDE, &args)
}

#[test]
fn those_that_read_find_the_end_of_the_input() {
    for call in listed(UNSAMPLED).iter().map(|it| call_of(it)) {
        let takes_stream = ["'read_clause'(_,_)", "'read_variables'(_,_,_)", "'skip_line'(_)"];
        let is_on_stream = takes_stream.contains(&call.as_str());
        let goal = if is_on_stream { call.replacen("(_", "(user_input", 1) } else { call };
        assert_eq!(derive(&goal).status.code(), Some(0), "{goal}");
    }
}

#[test]
fn what_is_refused_is_an_error_that_nothing_catches() {
    for call in listed(REFUSED).iter().map(|it| call_of(it)) {
        let goal = format!("\\+ catch({call}, _, fail)");
        assert_eq!(derive(&goal).status.code(), Some(2), "{call}");
    }
}

#[test]
#[ignore = "needs swipl"]
fn every_export_has_a_sample_or_is_refused() {
    let unsampled = exports(
        "functor(Call, Name, Arity), \\+ (case(G), sub_term(T, G), subsumes_term(Call, T))",
    );
    assert_eq!(unsampled, &listed(REFUSED) | &listed(UNSAMPLED));
}

#[test]
#[ignore = "needs swipl"]
fn the_samples_answer_as_in_swi_prolog() {
    SAMPLES.iter().for_each(|samples| assert_same_answers(&format!("{PRELUDE}{samples}")));
}
