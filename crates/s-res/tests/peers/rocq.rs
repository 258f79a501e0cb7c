//! Exported proofs, checked by Coq.

use std::path::Path;
use std::process::Command;

use s_res_testing::cases;

use crate::support::run;

/// `None` if the goal has no answer within the limit.
fn script(text: &str, goal: &str, flags: &[&str]) -> Option<String> {
    let args = ["derive", "FILE", goal, "-f", "rocq", "--answers", "2", "-q"];
    let output = run(env!("CARGO_BIN_EXE_s-res"), text, &[&args, flags].concat());
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(matches!(output.status.code(), Some(0 | 1 | 3)), "{text}{goal}\n{errors}");
    output.status.success().then(|| String::from_utf8(output.stdout).unwrap())
}

/// What Coq objects to.
fn objection(script: &str) -> Option<String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("proof.v"), script).unwrap();
    let output = Command::new("coqc").arg("proof.v").current_dir(&folder).output().expect("coqc");
    (!output.status.success()).then(|| String::from_utf8_lossy(&output.stderr).into_owned())
}

/// In one run of Coq, which is slow to start.
fn assert_accepted(scripts: &[String]) {
    for script in scripts {
        let words = ["Axiom", "Admitted", "admit", "Parameter", "Unset", "bypass_check"];
        assert!(
            script.contains("Theorem") && !words.iter().any(|it| script.contains(it)),
            "{script}"
        );
    }
    let module = |(i, script)| format!("Module m{i}.\n{script}\nEnd m{i}.\n");
    if objection(&scripts.iter().enumerate().map(module).collect::<String>()).is_some() {
        let rejected = scripts.iter().find_map(|it| Some(format!("{it}\n{}", objection(it)?)));
        panic!("{}", rejected.unwrap_or_default());
    }
}

fn fixture(name: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures");
    std::fs::read_to_string(folder.join(name)).unwrap()
}

#[test]
#[ignore = "needs coqc"]
fn coq_accepts_the_proofs_of_the_fixtures() {
    let goals = [
        ("conn.pl", "conn(a,X)"),
        ("path.pl", "path(a,X)"),
        ("numerals.pl", "add(X,Y,Z)"),
        ("streams.pl", "stream(X)"),
        ("streams.pl", "from(0,X)"),
        ("streams.pl", "fibs(0,s(0),X)"),
        ("automaton.pl", "W = [a,b|W], accepts(W)"),
        ("subtype.pl", "S = fun(int,S), T = fun(nat,T), subtype(S,T)"),
        ("classes.pl", "eq(odd(int), D)"),
        ("nested.pl", "show(perfect(int))"),
        ("nested.pl", "show(bush(int))"),
        ("nested.pl", "show(term(int))"),
        ("nested.pl", "show(zig(int))"),
        ("sequences.pl", "squares(0,S)"),
        ("sequences.pl", "prefixes([],S)"),
        ("sequences.pl", "count(0,S), nats(S)"),
        ("sequences.pl", "count(0,S), doubled(S,T)"),
    ];
    assert_accepted(&goals.map(|(name, goal)| script(&fixture(name), goal, &[]).expect(goal)));
}

#[test]
#[ignore = "needs coqc"]
fn any_name_can_be_exported() {
    let text = r#"'end of *) it'(fun, 'Type', "text", -1, 2.5, 'é"', [], '[]', match(with), term).
        term(X, _) :- 'end of *) it'(X, _, _, _, _, _, _, _, _, _) ; X = term(term, term(X1)), term(X1).
        term(nat). 'I'(Prop, Qed) :- term(Prop, Qed)."#;
    assert_accepted(&[script(text, "'I'(Set, Theorem1)", &[]).unwrap()]);
}

#[test]
#[ignore = "needs coqc"]
fn coq_accepts_the_proofs_of_random_programs() {
    let (mut scripts, limit) = (Vec::new(), ["--max-steps", "100000"]);
    for (i, mut random) in cases(120).enumerate() {
        let instances =
            if i % 2 == 0 { random.nested_instances() } else { random.regular_instances(8) };
        let goal = instances.goals().into_iter().rfind(|it| it.1);
        scripts.extend(goal.and_then(|(goal, _)| script(&instances.text(), &goal, &limit)));
        let declaration =
            random.pick(&["", "", ":- coinductive p/1, q/2, r/2.\n", ":- coinductive q/2.\n"]);
        let text = declaration.to_owned() + &random.pure_program();
        scripts.extend(script(&text, &random.pure_goal(), &["--max-steps", "3000"]));
    }
    assert!(scripts.len() > 60, "{}", scripts.len());
    assert_accepted(&scripts);
}

#[test]
#[ignore = "needs coqc"]
fn coq_rejects_a_script_that_lacks_a_clause() {
    for (name, goal, clause) in [("conn.pl", "conn(a,c)", 2), ("nested.pl", "show(bush(int))", 0)] {
        let whole = script(&fixture(name), goal, &[]).unwrap();
        let start = format!("| clause'{clause} ");
        let lines: Vec<_> = whole.lines().filter(|line| !line.starts_with(&start)).collect();
        assert_eq!(lines.len() + 1, whole.lines().count());
        assert!(objection(&lines.join("\n")).is_some(), "{whole}");
    }
}

/// `S_RES_CASES` names a file with programs, as `"name" = '''text'''`, and lines `args = [...]`.
#[test]
#[ignore = "needs coqc"]
fn coq_accepts_the_proofs_of_a_file_of_cases() {
    let Ok(path) = std::env::var("S_RES_CASES") else { return };
    let cases = std::fs::read_to_string(path).unwrap();
    let export = |args: &str| {
        let args: Vec<String> = serde_json::from_str(args).unwrap();
        let text = cases.split_once(&format!("\"{}\" = '''", args[1]))?.1.split("'''").next()?;
        let flags = ["--max-steps", "3000000", "--unguarded"];
        script(text, &args[2], &flags[..2 + usize::from(args.iter().any(|it| it == flags[2]))])
    };
    let scripts: Vec<_> =
        cases.lines().filter_map(|it| export(it.strip_prefix("args = ")?)).collect();
    assert!(scripts.len() > 10, "{}", scripts.len());
    assert_accepted(&scripts);
}
