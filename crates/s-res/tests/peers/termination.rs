//! Termination verdicts against SWI-Prolog's own runs. `S_RES_CORPUS` may list more programs, one a
//! line, each with a `%query:` line; their witnesses are run too.

use s_res::{Format, Options, Outcome, Program, Syntax};
use s_res_testing::{Style, cases};

use crate::support::{FLAGS, swipl};

/// Prints whether the search for all answers ends within a number of inferences.
const RUN: &str = "
'$run'(Limit, G) :-
    catch(call_with_inference_limit(with_output_to(string(_), (G, fail ; true)), Limit, R), Ball,
          (Ball = error(resource_error(_), _) -> R = inference_limit_exceeded ; R = error)),
    (R == inference_limit_exceeded -> writeln(runs) ; writeln(ends)).
";
const FAR: usize = 20_000;
const ENOUGH: usize = 50_000_000;

/// The outcome, with the witness's query.
fn verdict(program: &mut Program, mode: Option<&str>) -> (Outcome, String) {
    let report = program.terminates(mode, &Options::default().max_steps(Some(600_000))).unwrap();
    let json: serde_json::Value =
        serde_json::from_str(&report.render(Format::Json).unwrap()).unwrap();
    (
        report.outcome(),
        json["results"][0]["evidence"]["query"].as_str().unwrap_or_default().to_owned(),
    )
}

fn assert_runs(text: &str, queries: &[String], limit: usize, expected: &str) {
    let goals: String = queries.iter().map(|query| format!("'$case'(({query})).\n")).collect();
    let goal = format!("{FLAGS}, forall('$case'(G), '$run'({limit}, G))");
    let printed = swipl(&format!("{text}\n{RUN}{goals}"), &goal);
    assert_eq!(
        printed.lines().collect::<Vec<_>>(),
        vec![expected; queries.len()],
        "{text}{queries:?}"
    );
}

#[test]
#[ignore = "needs swipl"]
fn queries_of_terminating_modes_end_and_witnesses_run_on() {
    for (i, mut random) in cases(240).enumerate() {
        let style = Style::ALL[i % 3];
        let (text, (ground, mode)) = (random.recursive_program(style), random.mode());
        // SWI-Prolog's catch/3 would take the exception that enforces the limit.
        let text = text.replace(", _, ", ", error(_, _), ");
        match verdict(&mut Program::parse(&text, Syntax::Prolog).unwrap(), Some(&mode)) {
            (Outcome::Yes, _) => {
                assert_runs(
                    &text,
                    &random.some(12, 12, |it| it.query(style, &ground)),
                    ENOUGH,
                    "ends",
                );
            }
            (Outcome::No, query) => assert_runs(&text, &[query], FAR, "runs"),
            _ => {}
        }
    }
}

#[test]
#[ignore = "needs swipl"]
fn witnesses_of_each_kind_run_on() {
    let kinds =
        include_str!("../../../s-res-session/tests/engines/termination/looping.txt").lines();
    let kinds = kinds
        .filter(|line| !line.starts_with('%'))
        .map(|line| format!("%query: {}", line.replacen(' ', "\n", 1)));
    let corpus = std::env::var("S_RES_CORPUS").unwrap_or_default();
    for text in kinds.chain(
        corpus
            .lines()
            .map(|path| String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned()),
    ) {
        if let (Outcome::No, query) =
            verdict(&mut Program::parse(&text, Syntax::Prolog).unwrap(), None)
        {
            assert_runs(&text, &[query], FAR, "runs");
        }
    }
}
