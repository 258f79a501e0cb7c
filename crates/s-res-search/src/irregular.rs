//! Answers whose infinite terms never repeat: the search is run with the coinductive goals below a
//! small depth left open, and each open goal is then proved by a lemma.

use std::rc::Rc;

use s_res_conjecture::{Closed, Setting, close};
use s_res_derivation::Answer;
use s_res_logic::Hazards;
use s_res_machine::{Machine, Settings, Signal};
use s_res_term::{Budget, Set, Store, Term};

use crate::outbox::{Outbox, answer_of};
use crate::team::Team;

const MAX_HORIZON: usize = 24;
const STEPS: u64 = 2_000_000;
/// What the lemmas of one answer may take.
const LEMMA_STEPS: u64 = 400_000;
/// How many answers with open goals are tried at one depth.
const MAX_CANDIDATES: usize = 32;

struct Irregular<'a, 'p> {
    store: &'a mut Store,
    team: &'a Team<'p>,
    outbox: &'a Outbox,
    /// Those of the program's and the goal's symbols.
    names: Set<String>,
    budget: Budget,
}

/// New answers, each with what it printed; none, unless one of them rests on a lemma.
pub fn irregular_answers(
    store: &mut Store,
    team: &Team,
    outbox: &Outbox,
    budget: &Budget,
) -> Vec<(Answer, Vec<String>)> {
    let clauses = team.job.context.program.clauses().iter();
    let atoms = clauses.flat_map(|clause| clause.body.iter().chain([&clause.head]));
    let roots: Vec<_> = atoms.chain(&team.job.goal.body).copied().collect();
    let symbols = store.post_order(&roots, |_| true).into_iter().filter_map(|it| store.functor(it));
    let names = symbols.map(|symbol| store.name(symbol).to_owned()).collect();
    let mut irregular = Irregular { store, team, outbox, names, budget: budget.share(STEPS) };
    (0..=MAX_HORIZON)
        .map(|horizon| irregular.answers_within(horizon))
        .find(|answers| answers.iter().any(|(answer, _)| !answer.lemmas.is_empty()))
        .unwrap_or_default()
}

impl Irregular<'_, '_> {
    fn answers_within(&mut self, horizon: usize) -> Vec<(Answer, Vec<String>)> {
        let (team, outbox) = (self.team, self.outbox);
        let settings = Settings {
            horizon: Some(horizon),
            tabled: team.tabled.clone(),
            ..outbox.options.settings()
        };
        let mut machine = Machine::new(Rc::clone(&team.job), settings);
        let (mut answers, mut seen, hazards) =
            (Vec::new(), outbox.seen.clone(), team.job.logic(self.store).hazards);
        for _ in 0..MAX_CANDIDATES {
            let signal = machine.run(self.store, &mut self.budget, u64::MAX, 0);
            let Signal::Answer(saved) = signal else { break };
            // A test has taken for unbound what a lemma is to bind.
            if hazards.meets(Hazards::INSPECTS | Hazards::THROWS) && machine.has_seen_open_goal() {
                break;
            } else if !seen.insert(saved) {
                continue;
            }
            let mut found = outbox.found(&mut machine, saved);
            let (output, answer) =
                (std::mem::take(&mut found.output), answer_of(self.store, found));
            match self.by_lemmas(answer) {
                Some(answer) => answers.push((answer, output)),
                // Its open goals might have thrown, and then no later answer is reached.
                None if hazards.meets(Hazards::THROWS) => break,
                None => {}
            }
        }
        answers
    }

    /// `answer` with all its open goals proved, if lemmas for them are found.
    fn by_lemmas(&mut self, mut answer: Answer) -> Option<Answer> {
        if answer.open.is_empty() {
            return Some(answer);
        }
        answer.constraints.is_empty().then_some(())?;
        // A stream's consumer may stand before its producer.
        let may_turn = answer.open.len() > 1;
        let Closed { outputs, by, lemmas } = self
            .close(&answer, false)
            .or_else(|| may_turn.then(|| self.close(&answer, true))?)?;
        answer.open.iter_mut().zip(by).for_each(|(open, lemma)| open.1 = Some(lemma));
        let equations = answer.equations.iter_mut().map(|equation| &mut equation.1);
        let open = answer.open.iter_mut().map(|open| &mut open.0);
        let terms = answer.values.iter_mut().chain(equations).chain(open);
        terms.for_each(|term| *term = outputs.apply(self.store, *term));
        Some(Answer { lemmas, is_coinductive: true, ..answer })
    }

    fn close(&mut self, answer: &Answer, backwards: bool) -> Option<Closed> {
        let mut goals: Vec<_> = answer.open.iter().map(|open| open.0).collect();
        // A lemma takes a cyclic term for any term, so it must not bind what such a term has inside.
        let cyclic = answer.equations.iter().flat_map(|&(var, value)| [Term::var(var), value]);
        let fixed = self.store.variables(&cyclic.collect::<Vec<_>>());
        if backwards {
            goals.reverse();
        }
        let (job, options) = (&self.team.job, self.outbox.options);
        let (logic, mut share) = (
            &mut *job.logic(self.store),
            self.budget.share(LEMMA_STEPS.min(self.budget.steps_left())),
        );
        let unguarded = options.needs_no_guard();
        let setting = Setting { context: job.context, logic, names: &self.names, unguarded };
        let closed = close(self.store, setting, (&goals, &fixed), &mut share);
        // Reading off the types has a cost of its own.
        let _ = self.budget.spend(share.steps() + 2_000, || 0);
        closed.map(|mut closed| {
            if backwards {
                closed.by.reverse();
            }
            closed
        })
    }
}
