//! Answers whose infinite terms never repeat: the search is run with the coinductive goals below a
//! small depth left open, and each open goal is then proved by a lemma.

use s_res_term::{Budget, Store};

use super::{Answer, End, Search};
use crate::lemma::close_by_lemmas;
use crate::machine::{Settings, Signal};

const MAX_HORIZON: usize = 24;
const STEPS: u64 = 400_000;
/// How many answers with open goals are tried at one depth.
const MAX_CANDIDATES: usize = 32;

impl Search<'_> {
    /// Whether lemmas gave answers. If so, the search ends: deeper ones would be the same terms in
    /// other words.
    pub(super) fn try_lemmas(&mut self, store: &mut Store, budget: &Budget) -> bool {
        if std::mem::replace(&mut self.tried_lemmas, true) {
            return false;
        }
        let mut budget = budget.share(STEPS);
        for horizon in 0..=MAX_HORIZON {
            let answers = self.answers_within(store, horizon, &mut budget);
            if answers.iter().any(|(answer, _)| !answer.lemmas.is_empty()) {
                for (answer, output) in answers {
                    self.print(output);
                    self.give(answer);
                }
                self.end.get_or_insert(End::Cycles);
                return true;
            }
        }
        false
    }

    fn answers_within(
        &self,
        store: &mut Store,
        horizon: usize,
        budget: &mut Budget,
    ) -> Vec<(Answer, Vec<String>)> {
        let mut machine =
            self.machine(store, Settings { horizon: Some(horizon), ..self.base_settings() });
        let (mut answers, mut seen) = (Vec::new(), self.seen.clone());
        for _ in 0..MAX_CANDIDATES {
            let Signal::Answer(saved) = machine.run(store, budget, u64::MAX, 0) else { break };
            let log =
                (self.options.proofs && machine.has_log()).then(|| crate::log::kept(&machine.log));
            let answer = Answer {
                log,
                is_coinductive: machine.heap.has_cycle_in_proof(),
                ..Answer::of(store, saved)
            };
            if seen.insert(saved)
                && let Some(answer) =
                    close_by_lemmas(store, self.context, self.goal, answer, budget)
            {
                answers.push((answer, machine.output.take()));
            }
        }
        answers
    }
}
