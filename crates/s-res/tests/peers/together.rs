//! Programs in which features meet, each run by itself, against SWI-Prolog and `verify`.

use s_res_testing::cases;
use serde_json::Value;

use crate::support::{FLAGS, run, swipl};

/// Prints the distinct answers as they come, and then whether an exception ended the search.
const SHOW: &str = "show(G) :- arg(1, G, T),
    Print = catch(forall(distinct(T, G), format('~q ', [T])), E, (E == inference_limit_exceeded -> throw(E) ; write(error))),
    call_with_inference_limit(Print, 1000000, R), (R == inference_limit_exceeded -> write(long) ; true), nl.\n";

/// `None` if it is refused.
fn ours(text: &str, search: &str) -> Option<String> {
    let binary = env!("CARGO_BIN_EXE_s-res");
    let args =
        ["derive", "FILE", "main(T)", "--answers", "all", "--search", search, "-f", "json", "-q"];
    let json = run(binary, text, &[&args[..], &["--max-steps", "2000000"]].concat()).stdout;
    let report: Value = serde_json::from_slice(&json).expect(text);

    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, &json).unwrap();
    let verdict = run(
        binary,
        text,
        &["verify", "FILE", file.path().to_str().unwrap(), "--max-steps", "2000000"],
    );
    let said = String::from_utf8_lossy(&verdict.stdout);
    if !matches!(verdict.status.code(), Some(0 | 3)) {
        return Some(said.into_owned());
    }

    let error = report["error"]["text"].as_str();
    error.is_none_or(|it| !it.contains("reaches")).then_some(())?;
    let value = |answer: &Value| format!("{} ", answer["bindings"]["T"].as_str().unwrap());
    // Two answers may differ only in what waits on a variable of a clause.
    let mut answers = Vec::new();
    for answer in report["answers"].as_array()?.iter().map(value) {
        answers.extend((!answers.contains(&answer)).then_some(answer));
    }
    Some(
        answers.concat()
            + report["stop"].as_str().filter(|&it| it != "exhausted").unwrap_or_default(),
    )
}

#[test]
#[ignore = "needs swipl"]
fn programs_in_which_features_meet_answer_as_in_swi_prolog() {
    let programs: Vec<_> = cases(120).map(|mut random| random.program_of_features()).collect();
    let numbered = programs.iter().enumerate().map(|(i, text)| text.replace('@', &format!("_{i}")));
    let goal = format!(
        "forall(between(0, {}, I), (atom_concat(main_, I, P), G =.. [P, _], show(G)))",
        programs.len() - 1
    );
    let theirs = swipl(&(numbered.collect::<String>() + SHOW), &format!("{FLAGS}, {goal}"));

    let (mut differences, mut compared) = (Vec::new(), 0);
    for (text, theirs) in programs.iter().map(|it| it.replace('@', "")).zip(theirs.lines()) {
        if theirs.ends_with("long") {
            continue;
        }
        for ours in ["auto", "depth"].into_iter().filter_map(|search| ours(&text, search)) {
            compared += 1;
            differences.extend(
                (ours != theirs).then(|| format!("{text}SWI-Prolog {theirs}\ns-res      {ours}\n")),
            );
        }
    }
    differences.dedup();
    assert!(differences.is_empty(), "{}", differences.join("\n"));
    assert!(compared > programs.len() * 19 / 10, "{compared}");
}
