//! Answers whose infinite terms never repeat: the search is run with the coinductive goals below a
//! small depth left open, and each open goal is then proved by a lemma.

use std::rc::Rc;

use s_res_derivation::Answer;
use s_res_logic::Hazards;
use s_res_machine::{Machine, Settings, Signal};
use s_res_term::{Budget, Store};

use crate::lemma::close_by_lemmas;
use crate::outbox::{Outbox, answer_of};
use crate::team::Team;

const MAX_HORIZON: usize = 24;
const STEPS: u64 = 400_000;
/// How many answers with open goals are tried at one depth.
const MAX_CANDIDATES: usize = 32;

/// New answers, each with what it printed; none, unless one of them rests on a lemma.
pub fn irregular_answers(
    store: &mut Store,
    team: &Team,
    outbox: &Outbox,
    budget: &Budget,
) -> Vec<(Answer, Vec<String>)> {
    let mut budget = budget.share(STEPS);
    let mut rounds =
        (0..=MAX_HORIZON).map(|horizon| answers_within(store, team, outbox, horizon, &mut budget));
    rounds
        .find(|answers| answers.iter().any(|(answer, _)| !answer.lemmas.is_empty()))
        .unwrap_or_default()
}

fn answers_within(
    store: &mut Store,
    team: &Team,
    outbox: &Outbox,
    horizon: usize,
    budget: &mut Budget,
) -> Vec<(Answer, Vec<String>)> {
    let settings = Settings {
        horizon: Some(horizon),
        tabled: team.tabled.clone(),
        ..outbox.options.settings()
    };
    let mut machine = Machine::new(Rc::clone(&team.job), settings);
    let (mut answers, mut seen, hazards) =
        (Vec::new(), outbox.seen.clone(), team.job.logic(store).hazards);
    for _ in 0..MAX_CANDIDATES {
        let Signal::Answer(saved) = machine.run(store, budget, u64::MAX, 0) else { break };
        // A test has taken for unbound what a lemma is to bind.
        if hazards.meets(Hazards::INSPECTS | Hazards::THROWS) && machine.has_seen_open_goal() {
            break;
        } else if !seen.insert(saved) {
            continue;
        }
        let mut found = outbox.found(&mut machine, saved);
        let (output, answer) = (std::mem::take(&mut found.output), answer_of(store, found));
        match close_by_lemmas(store, &team.job, answer, budget) {
            Some(answer) => answers.push((answer, output)),
            // Its open goals might have thrown, and then no later answer is reached.
            None if hazards.meets(Hazards::THROWS) => break,
            None => {}
        }
    }
    answers
}
