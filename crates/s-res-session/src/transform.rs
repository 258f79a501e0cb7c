//! `transform`: writes the transformed program as text that loads again.

use s_res_productivity::{Untransformable, transform};
use s_res_report::{Body, Failure, Message, Report, Transform};
use s_res_syntax::Syntax;
use s_res_term::{Set, Symbol, Var};

use crate::printer::{Detail, Printer};
use crate::session::Session;

impl Session {
    pub fn transform(&mut self) -> Result<Report, Failure> {
        let clauses = transform(&mut self.store, self.text.context())
            .map_err(|reason| self.untransformable(reason))?;
        let (mut lines, dialect) = (self.declarations(), &self.text.dialect);
        for clause in clauses {
            let mut printer = Printer::naming(dialect, Detail::Whole, &self.store, &clause.names);
            printer.names.extend(
                (0..)
                    .map(Var)
                    .zip(&clause.names)
                    .filter(|(_, name)| self.store.name(**name) == "_")
                    .map(|(var, _)| (var, "_".to_owned())),
            );
            let text = printer.clause(&self.store, clause.head, &clause.body);
            printer.check()?;
            lines.push(match dialect.syntax {
                Syntax::Sicp if clause.body.is_empty() && !clause.names.is_empty() => {
                    format!("(rule {text})")
                }
                Syntax::Sicp => text,
                // A symbol character would run into the full stop.
                _ if text.ends_with(|c: char| !c.is_alphanumeric() && !")]}'\"!_".contains(c)) => {
                    text + " ."
                }
                _ => text + ".",
            });
        }
        Ok(Body::Transform(Transform {
            program: lines.into_iter().map(|line| line + "\n").collect(),
        })
        .into())
    }

    fn declarations(&mut self) -> Vec<String> {
        let (program, dialect) = (&self.text.program, &self.text.dialect);
        let mut lines = dialect.operator_directives(&self.store);
        let mut extended = |set: &Set<Symbol>| {
            let mut symbols: Vec<_> = set.iter().copied().collect();
            symbols.sort();
            let mut indicator = |symbol| {
                let wider = self.store.with_arity(symbol, self.store.arity(symbol) + 1);
                dialect.indicator(&self.store, wider)
            };
            symbols.into_iter().map(&mut indicator).collect::<Vec<_>>()
        };
        match dialect.syntax {
            Syntax::Prolog => {
                // Tables are not carried over: with proofs as arguments, a cycle has infinitely many answers.
                for (directive, set) in
                    [("dynamic", &program.declared), ("coinductive", &program.coinductive)]
                {
                    lines.extend(
                        extended(set)
                            .into_iter()
                            .map(|indicator| format!(":- {directive}({indicator}).")),
                    );
                }
            }
            Syntax::Coalp => {
                let inductive = program
                    .predicates()
                    .into_iter()
                    .filter(|symbol| !program.coinductive.contains(symbol))
                    .collect();
                lines.extend(extended(&inductive).iter().filter_map(|indicator| {
                    Some(format!("inductive : {}", indicator.rsplit_once('/')?.0))
                }));
            }
            Syntax::Sicp => {}
        }
        lines
    }

    fn untransformable(&self, reason: Untransformable) -> Message {
        match reason {
            Untransformable::MetaCall(clause) => Message::error("this clause has a goal that cannot be given a proof argument")
                .at(self.text.place_of(clause))
                .hint("the transformation is for pure programs: no meta-calls, no findall, no variable heads"),
            Untransformable::Clash(clause, symbol) => {
                let text = format!("with a proof argument, a predicate here would be the built-in {}", self.text.dialect.indicator(&self.store, symbol));
                Message::error(text).at(self.text.place_of(clause)).hint("rename the predicate")
            }
        }
    }
}
