//! What the targets in `src/bin` do with their bytes. Any panic is a finding.

use std::ops::ControlFlow;

use s_res_report::{Body, Check, Report, Terminates};
use s_res_session::{Budget, DeriveOptions, Detail, ModelOptions, RewriteOptions, Session, Source};
use s_res_syntax::{Dialect, Scope, Style, Syntax};
use s_res_term::{Program, Store, Var};

const PROGRAMS: [&str; 12] = [
    include_str!("../../../fixtures/conn.pl"),
    include_str!("../../../fixtures/nat.pl"),
    include_str!("../../../fixtures/family.pl"),
    include_str!("../../../fixtures/path.pl"),
    include_str!("../../../fixtures/streams.pl"),
    include_str!("../../../fixtures/numerals.pl"),
    include_str!("../../../fixtures/reverse.pl"),
    include_str!("../../../fixtures/endings.pl"),
    include_str!("../../../fixtures/game.pl"),
    include_str!("../../../fixtures/nested.pl"),
    include_str!("../../../fixtures/change.pl"),
    include_str!("../../../fixtures/sequences.pl"),
];

fn budget() -> Budget {
    Budget::of_steps(500)
}

/// Reads a program. What it holds must read back, and go through every engine.
pub fn read(bytes: &[u8], syntax: Syntax) {
    let Ok((source, _)) = s_res_session::read("fuzz", bytes, 1 << 20) else { return };
    reads_back(source.text(), syntax);
    if let Ok(mut session) = Session::load(source, syntax) {
        run_engines(&mut session);
    }
}

fn reads_back(text: &str, syntax: Syntax) {
    let (mut store, mut program) = (Store::default(), Program::default());
    let mut dialect = Dialect::new(&mut store, syntax);
    dialect.load(&mut store, &mut program, text, 0);
    let name = |var: Var| dialect.invented_name(&format!("V{}", var.0)).into();
    for clause in program.clauses() {
        for &literal in clause.body.iter().chain([&clause.head]) {
            let written = dialect.write(&store, literal, Style::READABLE, &name);
            let again = dialect.read_literal(&mut store, &written, &mut Scope::default());
            let again = again.unwrap_or_else(|error| panic!("{written}: {}", error.message));
            let is_same = store.canonical(again).0 == store.canonical(literal).0;
            // SICP's special forms are written as the forms that they were made from.
            assert!(is_same || syntax == Syntax::Sicp, "{written}");
        }
    }
}

/// No evidence that an engine gives may be rejected.
fn run_engines(session: &mut Session) {
    let check = session.check(None, &mut budget());
    let mut reports =
        Vec::from_iter(check.map(|result| Body::Check(Check { results: vec![result] }).into()));
    let results = session.terminates(&[], &mut budget());
    reports.extend(results.map(|results| Body::Terminates(Terminates { results }).into()));
    let _ = session.test(Detail::Whole, &budget());
    if let Some(goal) = session.sample_goals().first() {
        let options = DeriveOptions { answers: Some(2), ..DeriveOptions::default() };
        reports.extend(
            session.derive(goal, &options, &mut budget(), &mut |_| ControlFlow::Continue(())),
        );
        let _ = session.rewrite(goal, &RewriteOptions::default(), &mut budget());
    }
    reports.extend(session.model(ModelOptions::default(), &mut budget()));
    let _ = session.transform();
    for report in reports {
        if let Body::Verify(verify) = session.verify(&report, false, &mut budget()).body {
            assert!(verify.rejected.is_empty(), "{verify:?}");
        }
    }
}

pub fn verify(bytes: &[u8]) {
    let Ok(Ok(report)) = std::str::from_utf8(bytes).map(Report::from_json) else { return };
    for text in PROGRAMS {
        if let Ok(mut session) = Session::load(Source::new("fuzz", text), Syntax::Prolog) {
            session.verify(&report, false, &mut budget());
        }
    }
}
