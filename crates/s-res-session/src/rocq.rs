//! Answers as a Rocq script.

use s_res_report::{Answer, Failure, Message};
use s_res_rocq::{Refusal, script};
use s_res_term::Budget;

use crate::session::Session;

impl Session {
    /// The answers must be those that `derive` has just given for this goal, with their whole proofs.
    pub fn rocq(
        &mut self,
        goal: &str,
        answers: &[Answer],
        budget: &mut Budget,
    ) -> Result<String, Failure> {
        let goal = self.quiet_goal(goal)?;
        script(&mut self.store, self.text.context(), (&goal, answers), budget).map_err(|refusal| {
            match refusal {
                Refusal::Beyond(what, clause) => {
                    Message::error(format!("a Rocq script cannot express {what}"))
                        .at(clause.map(|clause| self.text.place_of(clause)))
                        .hint(
                            "it covers proofs by clauses, `;` and `=`; `verify` checks the others",
                        )
                        .into()
                }
                Refusal::Limit => Failure::limit(Message::error(
                    "a limit came before the Rocq script was written",
                )),
            }
        })
    }
}
