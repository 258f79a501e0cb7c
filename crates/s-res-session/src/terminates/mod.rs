//! `terminates`: reads modes, and words each verdict with its evidence.

mod certificate;
mod formula;
mod slice;
mod witness;

use s_res_calls::graph::Numbers;
use s_res_calls::{Mode, Obstacle, Setting};
use s_res_report::{
    Failure, INTEGERS, Message, Severity, Termination, TerminationEvidence as Evidence,
    TerminationVerdict,
};
use s_res_syntax::Syntax;
use s_res_term::{Budget, Stop, Symbol};
use s_res_termination::{Gap, Verdict, conditions, decide};

use crate::loaded::Loaded;
use crate::printer::{Detail, Printer};
use crate::session::Session;
use crate::stop::stop;

struct Wording<'a> {
    setting: Setting<'a>,
    loaded: &'a Loaded,
    printer: Printer<'a>,
}

impl Session {
    /// A result for each of `modes`. Without any, for the mode on the program's `%query:` line; and
    /// without that, for the modes that bound what each predicate can do.
    pub fn terminates(
        &mut self,
        modes: &[String],
        budget: &mut Budget,
    ) -> Result<Vec<Termination>, Failure> {
        if self.syntax() == Syntax::Sicp {
            let error = Message::error("SICP's queries do not run in Prolog's order");
            return Err(error.hint("`check` decides whether the program is productive").into());
        }
        let mut asked: Vec<_> =
            modes.iter().map(|text| self.mode(text, true)).collect::<Result<_, _>>()?;
        if let Some(text) = self.query_line().filter(|_| asked.is_empty()) {
            asked.push(self.mode(&text, false)?);
        }
        let (loaded, printer) = (&self.text, Printer::lettered(&self.text.dialect, Detail::Whole));
        let setting = Setting { store: &mut self.store, context: loaded.context(), budget };
        let mut wording = Wording { setting, loaded, printer };
        let results = match asked.is_empty() {
            true => loaded
                .program
                .predicates()
                .into_iter()
                .flat_map(|it| wording.conditions(it))
                .collect(),
            false => asked.iter().map(|mode| wording.decision(mode)).collect(),
        };
        wording.printer.check()?;
        Ok(results)
    }

    /// The convention of the Termination Problem Database.
    fn query_line(&self) -> Option<String> {
        let mut comments = self
            .source()
            .files()
            .next()?
            .1
            .lines()
            .filter_map(|line| line.trim().strip_prefix('%'));
        comments.find_map(|comment| Some(comment.strip_prefix("query:")?.trim().to_owned()))
    }

    fn mode(&mut self, text: &str, must_exist: bool) -> Result<Mode, Failure> {
        let term =
            self.quiet_goal(text).ok().filter(|goal| goal.body.len() == 1).map(|goal| goal.body[0]);
        let Some(mode) = term.and_then(|term| Mode::of(&self.store, term)) else {
            let hint = "write it as in \"app(i,o,o)\": i for a ground argument, o for any term";
            return Err(Message::error(format!("`{text}` is not a mode")).hint(hint).into());
        };
        if self.text.context().is_undefined(&self.store, mode.predicate) {
            let indicator = |symbol| self.text.dialect.indicator(&self.store, symbol);
            let mut others = self.text.program.predicates().into_iter();
            let namesake =
                others.find(|&it| self.store.name(it) == self.store.name(mode.predicate));
            let severity = if must_exist { Severity::Error } else { Severity::Warning };
            let message = Message::new(
                severity,
                format!("the program has no predicate {}", indicator(mode.predicate)),
            );
            let message =
                Message { hint: namesake.map(|it| format!("it has {}", indicator(it))), ..message };
            if must_exist {
                return Err(message.into());
            }
            self.warnings.push(message);
        }
        Ok(mode)
    }
}

impl Wording<'_> {
    fn decision(&mut self, mode: &Mode) -> Termination {
        let verdict = decide(&mut self.setting, mode);
        self.result(mode, verdict)
    }

    fn conditions(&mut self, predicate: Symbol) -> Vec<Termination> {
        let any = Mode { predicate, ground: vec![false; self.setting.store.arity(predicate)] };
        let mut results = match conditions(&mut self.setting, predicate) {
            Ok(found) => found.into_iter().map(|(mode, it)| self.result(&mode, Ok(it))).collect(),
            Err(limit) => vec![self.result(&any, Err(limit))],
        };
        results.iter_mut().for_each(|it| it.predicate = Some(self.indicator(predicate)));
        results
    }

    fn result(&mut self, mode: &Mode, verdict: Result<Verdict, Stop>) -> Termination {
        let term = mode.term(self.setting.store);
        let mut result = Termination::unread(self.loaded.source.name().to_owned(), Vec::new());
        result.mode = Some(self.printer.term(self.setting.store, term));
        let (verdict, evidence) = match verdict {
            Ok(Verdict::Terminating(found)) => {
                let assumes = found.graph.options.numbers >= Numbers::Ground;
                result.assumptions.extend(assumes.then(|| INTEGERS.to_owned()));
                (TerminationVerdict::Terminating, Evidence::Certificate(self.certificate(&found)))
            }
            Ok(Verdict::NonTerminating(witness, slice)) => (
                TerminationVerdict::NonTerminating,
                Evidence::Witness(self.witness(&witness, &slice)),
            ),
            Ok(Verdict::Unknown(gap)) => {
                (TerminationVerdict::Unknown, Evidence::Undecided { cause: self.gap(&gap) })
            }
            Err(limit) => {
                (TerminationVerdict::Unknown, Evidence::Undecided { cause: advice(limit) })
            }
        };
        Termination { verdict, evidence: Some(evidence), ..result }
    }

    fn indicator(&self, predicate: Symbol) -> String {
        self.loaded.dialect.indicator(self.setting.store, predicate)
    }

    fn gap(&self, gap: &Gap) -> String {
        match *gap {
            Gap::Cycles(ref predicates) => {
                let names: Vec<_> =
                    predicates.iter().take(8).map(|&it| self.indicator(it)).collect();
                format!(
                    "nothing was found to shrink in the recursion of {}, and no loop was found",
                    names.join(", ")
                )
            }
            Gap::TooLarge => "the analysis grew too large, and no loop was found".into(),
            Gap::Obstacle(Obstacle::Limit(limit)) => advice(limit),
            Gap::Obstacle(Obstacle::UnknownGoal) => {
                "it calls a goal that is known only when it runs".into()
            }
            Gap::Obstacle(Obstacle::Builtin(symbol)) => {
                format!(
                    "it reaches {}, which changes state, waits, or is not known to end",
                    self.indicator(symbol)
                )
            }
            Gap::Obstacle(Obstacle::Tabled(symbol)) => {
                format!(
                    "it reaches {}, which is tabled and does not run in Prolog's order",
                    self.indicator(symbol)
                )
            }
            Gap::Obstacle(Obstacle::Language) => {
                "the program has coinduction or variables as heads, so Prolog does not run it"
                    .into()
            }
        }
    }
}

fn advice(limit: Stop) -> String {
    stop(limit).advice().unwrap_or_default().to_owned()
}
