//! A loaded program, and the questions that it answers.

use std::ops::ControlFlow;
use std::path::Path;

use s_res_report::{Body, Check, Terminates};
use s_res_session::{
    Detail, Limits, Loading, ModelOptions, Question, RewriteOptions, Session, Source,
};

use crate::{Error, Options, Report, Syntax};

/// A logic program. Its methods take `&mut self` because it keeps the terms that they make.
pub struct Program(Session);

impl std::fmt::Debug for Program {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Program").field(&self.0.source().name()).finish()
    }
}

impl Program {
    /// Reads a file, in the syntax that its extension stands for, and the files that it names.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let syntax = s_res_session::Syntax::of_path(path.as_ref()).unwrap_or_default();
        let source = s_res_session::read_file(path.as_ref()).map_err(Error)?.0;
        Session::open(vec![source], syntax, Loading::from_disk(Limits::default()))
            .map(Self)
            .map_err(Error)
    }

    /// Reads a text, which can name no file. The error has every syntax error with its place.
    ///
    /// ```
    /// let error = s_res::Program::parse("p(a)\nq(b).", s_res::Syntax::Prolog).unwrap_err();
    /// assert!(error.to_string().contains("program:1:4"));
    /// ```
    pub fn parse(text: &str, syntax: Syntax) -> Result<Self, Error> {
        let syntax = match syntax {
            Syntax::Prolog => s_res_session::Syntax::Prolog,
            Syntax::Coalp => s_res_session::Syntax::Coalp,
            Syntax::Sicp => s_res_session::Syntax::Sicp,
        };
        Session::load(Source::new("program", text), syntax).map(Self).map_err(Error)
    }

    /// Searches for a goal's answers and their proofs. What the program prints is dropped.
    pub fn derive(&mut self, goal: &str, options: &Options) -> Result<Report, Error> {
        Report::of(self.0.derive(goal, &options.derive, &mut options.budget(), &mut |_| {
            ControlFlow::Continue(())
        }))
    }

    /// A goal's answers as a Rocq script, with a theorem for each. The program must be pure.
    ///
    /// ```
    /// use s_res::{Options, Program, Syntax};
    ///
    /// let mut program = Program::parse("nat(0). nat(s(X)) :- nat(X).", Syntax::Prolog)?;
    /// assert!(program.rocq("nat(s(0))", &Options::default())?.contains("Inductive nat"));
    /// # Ok::<(), s_res::Error>(())
    /// ```
    pub fn rocq(&mut self, goal: &str, options: &Options) -> Result<String, Error> {
        let report = self.derive(goal, options)?;
        self.0.rocq(goal, report.derived(), &mut options.budget()).map_err(Error)
    }

    /// Runs the program's plunit tests, each within the limits.
    ///
    /// ```
    /// use s_res::{Options, Outcome, Program, Syntax};
    ///
    /// let text = ":- begin_tests(sums). test(two, X == 2) :- X is 1 + 1. :- end_tests(sums).";
    /// let report = Program::parse(text, Syntax::Prolog)?.test(&Options::default())?;
    /// assert_eq!(report.outcome(), Outcome::Yes);
    /// # Ok::<(), s_res::Error>(())
    /// ```
    pub fn test(&mut self, options: &Options) -> Result<Report, Error> {
        Report::of(self.0.test(Detail::Whole, &options.budget()))
    }

    /// A goal's rewriting tree, after taking the or-node variables `via`, by name or by address.
    ///
    /// ```
    /// use s_res::{Format, Options, Program, Syntax};
    ///
    /// let mut program = Program::parse("nat(0). nat(s(X)) :- nat(X).", Syntax::Prolog)?;
    /// let report = program.rewrite("nat(s(X))", &["X2"], &Options::default())?;
    /// assert!(report.render(Format::Svg)?.contains("nat(s(0))"));
    /// # Ok::<(), s_res::Error>(())
    /// ```
    pub fn rewrite(
        &mut self,
        goal: &str,
        via: &[&str],
        options: &Options,
    ) -> Result<Report, Error> {
        let wanted = RewriteOptions {
            via: via.iter().map(|&name| name.to_owned()).collect(),
            depth: options.depth,
            ..RewriteOptions::default()
        };
        Report::of(self.0.rewrite(goal, &wanted, &mut options.budget()))
    }

    /// Decides whether every rewriting tree is finite.
    ///
    /// ```
    /// use s_res::{Options, Outcome, Program, Syntax};
    ///
    /// let mut program = Program::parse("bad(X) :- bad(X).", Syntax::Prolog)?;
    /// assert_eq!(program.check(&Options::default())?.outcome(), Outcome::No);
    /// # Ok::<(), s_res::Error>(())
    /// ```
    pub fn check(&mut self, options: &Options) -> Result<Report, Error> {
        Report::of(
            self.0
                .check(None, &mut options.budget())
                .map(|checked| Body::Check(Check { results: vec![checked] }).into()),
        )
    }

    /// Decides whether Prolog's search ends for every query of a mode: `i` is a ground argument, and
    /// `o` any term. Without one, the program's `%query:` line gives it, or else all modes are listed.
    ///
    /// ```
    /// use s_res::{Options, Outcome, Program, Syntax};
    ///
    /// let mut program = Program::parse("nat(0). nat(s(X)) :- nat(X).", Syntax::Prolog)?;
    /// assert_eq!(program.terminates(Some("nat(i)"), &Options::default())?.outcome(), Outcome::Yes);
    /// assert_eq!(program.terminates(Some("nat(o)"), &Options::default())?.outcome(), Outcome::No);
    /// # Ok::<(), s_res::Error>(())
    /// ```
    pub fn terminates(&mut self, mode: Option<&str>, options: &Options) -> Result<Report, Error> {
        let results =
            self.0.terminates(&Vec::from_iter(mode.map(str::to_owned)), &mut options.budget());
        Report::of(results.map(|results| Body::Terminates(Terminates { results }).into()))
    }

    /// The least or well-founded model, or its instances of a goal.
    ///
    /// ```
    /// use s_res::{Options, Program, Syntax};
    ///
    /// let mut program = Program::parse("win(X) :- move(X, Y), not(win(Y)). move(a, b).", Syntax::Prolog)?;
    /// assert_eq!(program.model(Some("win(X)"), &Options::default())?.answers(), ["win(a)"]);
    /// # Ok::<(), s_res::Error>(())
    /// ```
    pub fn model(&mut self, goal: Option<&str>, options: &Options) -> Result<Report, Error> {
        let wanted = ModelOptions {
            question: goal.map_or(Question::Whole, Question::Instances),
            ..ModelOptions::default()
        };
        Report::of(self.0.model(wanted, &mut options.budget()))
    }

    /// Re-checks a report's evidence against this program, with none of the engines. Yes means that it
    /// holds, no that it is rejected, and unknown that it cannot be checked.
    ///
    /// ```
    /// use s_res::{Options, Outcome, Program, Syntax};
    ///
    /// let (options, mut program) = (Options::default(), Program::parse("p(a).", Syntax::Prolog)?);
    /// let report = program.derive("p(X)", &options)?;
    /// assert_eq!(program.verify(&report, &options)?.outcome(), Outcome::Yes);
    /// let changed = Program::parse("p(b).", Syntax::Prolog)?;
    /// assert_eq!(changed.verify(&report, &options)?.outcome(), Outcome::No);
    /// # Ok::<(), s_res::Error>(())
    /// ```
    pub fn verify(&self, report: &Report, options: &Options) -> Result<Report, Error> {
        // The report's seed and coinductive predicates must not stay with this program.
        let session = self.0.reopened(None);
        Report::of(session.map(|mut it| it.verify(&report.0, false, &mut options.budget())))
    }
}
