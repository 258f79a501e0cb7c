//! Random programs in which control, loops, tables and coinduction meet, under every strategy.

use s_res_testing::{Loops, Mixed, cases};

use crate::support::{FLAGS, run, swipl};

/// For each program, one line: its answers as they come, and then `end`, `error` or `limit`.
/// Its own errors count as a limit: its tables take no `dif/2`.
const RUN: &str = "
run(Text, Limit) :- gensym(m, M), atomic_list_concat(Parts, 'user:', Text), atom_concat(M, :, Own),
    atomic_list_concat(Parts, Own, Source), open_string(Source, In), load_files(M:M, [stream(In), silent(true)]),
    G = main(_, _), Show = (copy_term(G, C, _), numbervars(C, 0, _), writeq(C), write(' '), fail),
    catch((call_with_inference_limit((M:G, Show), Limit, _) -> write(' limit') ; write(' end')), Ball,
        (Ball == t -> write(' error') ; write(' limit'))), nl.
";
const HEADER: &str = ":- style_check(-singleton), style_check(-no_effect), \n    use_module([library(coinduction), library(apply), library(lists), library(dif)]).\nmet(_, _, _).\n";
const STEPS: &str = "60000";

struct Run {
    /// Without repeats.
    answers: Vec<String>,
    end: String,
}

impl Run {
    fn new<'a>(answers: impl Iterator<Item = &'a str>, end: &str) -> Self {
        let mut run = Self { answers: Vec::new(), end: end.to_owned() };
        for answer in answers.map(lettered) {
            run.answers.extend((!run.answers.contains(&answer)).then_some(answer));
        }
        run
    }

    /// After an answer that binds nothing, s-res may stop.
    fn is_general(&self) -> bool {
        self.answers.iter().any(|answer| answer == "A,B")
    }

    fn covers(&self, other: &Self) -> bool {
        other.answers.iter().all(|answer| self.answers.contains(answer))
    }
}

/// The arguments of `main/2`, with its variables named A and B.
fn lettered(answer: &str) -> String {
    let (x, y) = answer["main(".len()..answer.len() - 1].split_once(',').unwrap();
    let is_constant = |text: &str| text.starts_with(char::is_lowercase);
    let second = if x == y || is_constant(x) { "A" } else { "B" };
    format!("{},{}", if is_constant(x) { x } else { "A" }, if is_constant(y) { y } else { second })
}

fn theirs(texts: &[String], limit: u64) -> Vec<Run> {
    // SWI-Prolog 9.0.4 can lose a variable that only some branches of a clause have met.
    let met = |line: &str| {
        line.replacen(":-", if line.starts_with(['l', 'm']) { ":- met(X,Y,Z)," } else { ":-" }, 1)
    };
    let texts: Vec<String> =
        texts.iter().map(|text| text.split_inclusive('\n').map(met).collect()).collect();
    let facts: String =
        texts.iter().map(|text| format!("program({:?}).\n", format!("{HEADER}{text}"))).collect();
    let goal = format!(
        "{FLAGS}, set_prolog_flag(occurs_check, false), forall(program(P), run(P, {limit}))"
    );
    let one = |line: &str| {
        let (answers, end) = line.rsplit_once(' ').unwrap_or(("", line));
        Run::new(answers.split_whitespace(), end)
    };
    let runs: Vec<_> = swipl(&format!("{RUN}{facts}"), &goal).lines().map(one).collect();
    assert_eq!(runs.len(), texts.len());
    runs
}

fn ours(text: &str, search: &str) -> Run {
    let args = [
        "derive",
        "FILE",
        Mixed::GOAL,
        "--no-proof",
        "--search",
        search,
        "--max-steps",
        STEPS,
        "--answers",
        "all",
        "-f",
        "json",
    ];
    let json: serde_json::Value =
        serde_json::from_slice(&run(env!("CARGO_BIN_EXE_s-res"), text, &args).stdout).expect(text);
    let end = match json["stop"].as_str() {
        Some("error") => "error",
        Some("exhausted") => "end",
        _ => "limit",
    };
    Run::new(
        json["answers"].as_array().unwrap().iter().map(|answer| answer["goal"].as_str().unwrap()),
        end,
    )
}

/// `is_ordered` if both give their answers in Prolog's order. True if s-res came to an end.
fn assert_agrees(text: &str, theirs: &Run, search: &str, is_ordered: bool) -> bool {
    let ours = ours(text, search);
    let context = format!(
        "{text}{search:?}\nSWI-Prolog {:?} {}\ns-res      {:?} {}",
        theirs.answers, theirs.end, ours.answers, ours.end
    );
    let has_ended = |run: &Run| run.end != "limit";
    assert!(!has_ended(theirs) || theirs.covers(&ours), "{context}");
    assert!(!has_ended(&ours) || ours.is_general() || ours.covers(theirs), "{context}");
    assert!(
        !has_ended(theirs) || !has_ended(&ours) || ours.is_general() || ours.end == theirs.end,
        "{context}"
    );
    if is_ordered && has_ended(theirs) {
        assert!(has_ended(&ours) && theirs.answers.starts_with(&ours.answers), "{context}");
    }
    has_ended(&ours)
}

#[test]
#[ignore = "needs swipl"]
fn where_prolog_answers_or_ends_every_strategy_agrees() {
    let texts: Vec<_> =
        cases(250).map(|mut random| random.mixed_program(Loops::Anywhere).text(false)).collect();
    let runs = theirs(&texts, 3_000);
    for (text, run) in texts.iter().zip(&runs) {
        for search in ["depth", "auto", "fair"] {
            assert_agrees(text, run, search, search != "fair");
        }
    }
    let count = |end| runs.iter().filter(|run| run.end == end).count();
    assert!(["end", "limit", "error"].into_iter().all(|end| count(end) >= 3));
}

#[test]
#[ignore = "needs swipl"]
fn where_prolog_loops_the_result_is_that_of_its_tables() {
    let programs: Vec<_> =
        cases(120).map(|mut random| random.mixed_program(Loops::Unordered)).collect();
    let tabled: Vec<_> = programs.iter().map(|program| program.text(true)).collect();
    let mut ended = 0;
    for (program, run) in programs.iter().zip(theirs(&tabled, 100_000)) {
        assert_agrees(&program.text(true), &run, "auto", true);
        assert_agrees(&program.text(true), &run, "fair", false);
        assert_agrees(&program.text(false), &run, "fair", false);
        ended += usize::from(assert_agrees(&program.text(false), &run, "auto", false));
    }
    assert!(ended * 10 > programs.len() * 9, "{ended}");
}
