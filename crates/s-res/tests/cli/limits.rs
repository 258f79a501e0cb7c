//! Past a limit, the refusal is clear. On Unix each case runs under a cap on memory and CPU time.

use std::process::Command;

use crate::support::{Folder, Run, S_RES, piped, run};

const TOWER: &str = "tower(0, a) :- !. tower(N, f(T, T)) :- M is N - 1, tower(M, T).
    double(z, X, X). double(s(N), X, Y) :- double(N, f(X, X), Y).";

fn capped(text: &str, args: &[&str]) -> Run {
    let folder = Folder::new();
    folder.write("p.pl", text);
    if !cfg!(target_os = "linux") {
        return folder.run(args);
    }
    let mut shell = Command::new("sh");
    shell.args(["-c", "ulimit -v 3000000; ulimit -t 120; exec \"$0\" \"$@\"", S_RES]).args(args);
    let output = shell.current_dir(folder.path(".")).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        status: output.status.code().unwrap_or(-1),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

#[test]
fn each_limit_gives_unknown_and_names_its_flag() {
    let program = "up(N) :- M is N + 1, up(M), true. grow(L) :- grow([a|L]), true.";
    capped(program, &["derive", "p.pl", "up(0)", "--max-steps", "1000"]).gives(3, &["--max-steps"]);
    capped(program, &["derive", "p.pl", "up(0)", "--timeout", "0.2"]).gives(3, &["--timeout"]);
    capped(program, &["derive", "p.pl", "grow([])", "--max-memory", "20M", "--search", "depth"])
        .gives(3, &["--max-memory"]);
    run(&["model", "nat.pl", "--max-steps", "100"]).gives(3, &["nat(s(0))", "--max-steps"]);
}

#[test]
fn huge_numbers_texts_and_terms_are_refused() {
    for goal in [
        "X is 2**(10**10)",
        "X is 1 << (10**12)",
        "functor(T, f, 10000000000)",
        "tab(10000000000)",
        "format(\"~*c\", [10000000000, 0'x])",
    ] {
        capped("", &["derive", "p.pl", goal]).gives(2, &["too large"]);
    }
    capped("", &["derive", "p.pl", "length(L, 10000000000)", "--max-memory", "50M"])
        .gives(3, &["--max-memory"]);
    capped("p(X) :- X is 2**(10**10).", &["model", "p.pl"]).gives(2, &["too large"]);
}

#[test]
fn a_term_of_exponential_size_is_written_in_every_format() {
    let deep = format!("double({}z{}, a, T)", "s(".repeat(70), ")".repeat(70));
    let (left, right): (Vec<_>, Vec<_>) =
        (0..70).map(|i| (format!("X{}", i + 1), format!("f(X{i},X{i})"))).unzip();
    let (left, right) = (format!("[{}]", left.join(",")), format!("[{}]", right.join(",")));
    for format in ["text", "json", "dot", "svg", "tikz", "html"] {
        for args in [
            &["derive", "p.pl", "tower(100, T)"][..],
            &["rewrite", "p.pl", &deep, "--depth", "80"],
            &["unify", &left, &right],
        ] {
            let run = capped(TOWER, &[args, &["-f", format]].concat());
            assert!(run.status == 0 || run.err.contains("too l"), "{args:?} {format}: {}", run.err);
            assert!(run.out.len() < 50 << 20);
        }
    }
    let report = capped(TOWER, &["derive", "p.pl", "tower(100, T)", "-f", "json"]).out;
    Folder::new()
        .write("p.pl", TOWER)
        .write("r.json", report)
        .run(&["verify", "p.pl", "r.json"])
        .gives(0, &[]);
    capped(TOWER, &["derive", "p.pl", "tower(100, T), write(T)"]).gives(2, &["too large"]);
}

#[test]
fn a_picture_too_large_to_draw_is_refused() {
    let goal = format!("t({}0{})", "s(".repeat(14), ")".repeat(14));
    capped(
        "t(0). t(s(N)) :- t(N), t(N).",
        &["rewrite", "p.pl", &goal, "--depth", "14", "-f", "svg"],
    )
    .gives(3, &["nodes"]);
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let folder = Folder::new();
    std::fs::File::create(folder.path("big.pl")).unwrap().set_len(257 << 20).unwrap();
    folder.run(&["check", "big.pl"]).gives(2, &["256 MiB"]);
}

#[test]
fn deep_nesting_overflows_no_stack() {
    let depth = 100_000;
    let nested =
        |open: &str, leaf: &str, close: &str| open.repeat(depth) + leaf + &close.repeat(depth);
    for text in [
        format!("p :- q({}). q(_).", nested("[", "a", "]")),
        format!("p :- {}.", nested("(true, ", "true", ")")),
        format!("p :- {}.", nested("call(", "true", ")")),
        format!("p :- _ is {}.", nested("1+(", "1", ")")),
    ] {
        for args in [
            &["derive", "p.pl", "p"][..],
            &["rewrite", "p.pl", "p"],
            &["check", "p.pl"],
            &["model", "p.pl"],
        ] {
            let run = capped(&text, &[args, &["--timeout", "3"]].concat());
            assert!(
                [0, 2, 3].contains(&run.status),
                "{args:?} {text:.30}: {} {:.500}",
                run.status,
                run.err
            );
        }
    }
}

#[test]
fn a_malformed_report_is_an_error_and_a_false_one_is_rejected() {
    let good = run(&["derive", "conn.pl", "conn(a,c)", "-f", "json"]).out;
    for bad in [
        "",
        "[]",
        "{\"schema\": 2}",
        "{\"schema\": 1}",
        &good[..good.len() / 2],
        &"[".repeat(1 << 20),
    ] {
        piped(bad, &["verify", "conn.pl", "-"]).gives(2, &["not a report"]);
    }
    for (field, value) in [("clause", 4_000_000_000u64), ("parent", 99), ("id", 7)] {
        let mut report: serde_json::Value = good.parse().unwrap();
        report["answers"][0]["proof"][1][field] = value.into();
        piped(&report.to_string(), &["verify", "conn.pl", "-"]).gives(1, &[]);
    }
}

#[test]
fn files_tests_and_constraints_have_their_limits() {
    capped(":- include(p). q.", &["derive", "p.pl", "q"]).gives(0, &["nested too deep"]);
    let tests = ":- begin_tests(a). test(x, forall(between(1, inf, X))) :- X > 0. :- end_tests(a).";
    capped(tests, &["test", "p.pl"]).gives(3, &["its forall does not end"]);
    let clpfd = ":- use_module(library(clpfd)).";
    capped(clpfd, &["derive", "p.pl", "X in 0..2000000, Y #= 2^X, fd_sup(Y, sup)"]).gives(0, &[]);
    capped(clpfd, &["derive", "p.pl", "Y #= 2^2000000"]).gives(2, &["too large"]);
}
