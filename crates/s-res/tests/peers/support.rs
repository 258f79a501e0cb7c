use std::process::{Command, Output};

/// In SWI-Prolog 9.0.4, an optimised last call `p(X, X)` can lose the link between its arguments.
pub const FLAGS: &str =
    "set_prolog_flag(occurs_check, true), set_prolog_flag(last_call_optimisation, false)";

pub fn run(program: &str, text: &str, args: &[&str]) -> Output {
    let file = tempfile::Builder::new().suffix(".pl").tempfile().unwrap();
    std::fs::write(file.path(), text).unwrap();
    let args = args.iter().map(|arg| arg.replace("FILE", file.path().to_str().unwrap()));
    Command::new(program).args(args).env("LANG", "C.UTF-8").output().expect(program)
}

pub fn output(program: &str, text: &str, args: &[&str]) -> String {
    let output = run(program, text, args);
    assert!(output.status.success(), "{program}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

pub fn swipl(text: &str, goal: &str) -> String {
    let text = format!(
        ":- style_check(-singleton), style_check(-discontiguous), style_check(-no_effect).\n{text}"
    );
    // On a busy machine, `halt` sometimes drops an unfinished line.
    output(
        "swipl",
        &text,
        &["-q", "-g", &format!("consult('FILE'), {goal}, flush_output"), "-t", "halt"],
    )
}
