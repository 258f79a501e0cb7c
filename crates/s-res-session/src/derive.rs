//! `derive`: runs the search, and words its answers as they come.

use std::ops::ControlFlow;
use std::task::Poll;
use std::time::UNIX_EPOCH;

use s_res_derivation::{Answer, Proof};
use s_res_report as report;
use s_res_report::{AnswerKind, Body, Derive, Failure, Message, Report, Severity, Status, Stop};
use s_res_search::{End, Event, MAX_ARITY, Options, Search, Strategy};
use s_res_syntax::Syntax;
use s_res_term::{Budget, Goal, Store};

use crate::answer::Wording;
use crate::derivation::{Request, through_trees};
use crate::loaded::Loaded;
use crate::printer::{Detail, Printer};
use crate::session::Session;
use crate::stop::stop;
use crate::{account, domains, notes, undefined};

/// A reader gets the whole of a proof whose log is no longer than this, and else its first nodes.
const BRIEF_LOG: usize = 4_000;
const BRIEF_NODES: usize = 40;
const BRIEF_PROOFS: usize = 100;
/// The limits on the proofs of a report for programs.
const MAX_PROOF_NODES: usize = 3_200_000;
const MAX_LOG: usize = 2_200_000;
const MAX_REPLAY_STEPS: u64 = 40_000_000;
const MAX_PROOF_BYTES: usize = 400 << 20;
/// After this many answers, variables are no longer named by way of the trees.
const NAMED_ANSWERS: usize = 100;
/// How far a stream is shown when the search for its proof has hit a limit.
const GLIMPSE: usize = 5;

#[derive(Clone, Debug)]
pub struct DeriveOptions {
    /// `None` for all.
    pub answers: Option<usize>,
    /// `None` for the syntax's own default.
    pub strategy: Option<Strategy>,
    pub every_proof: bool,
    pub proofs: bool,
    pub observe: Option<usize>,
    pub unguarded: bool,
    pub detail: Detail,
    /// The trees of a picture show variables with a null resolvent too.
    pub full: bool,
    pub seed: u32,
    /// Gives the next line of standard input, if one has come. Without it, the input is empty.
    pub input: Option<fn() -> Poll<Option<String>>>,
}

impl Default for DeriveOptions {
    fn default() -> Self {
        Self {
            answers: Some(10),
            strategy: None,
            every_proof: false,
            proofs: true,
            observe: None,
            unguarded: false,
            detail: Detail::Whole,
            full: false,
            seed: 0,
            input: None,
        }
    }
}

/// What happens during a search.
pub enum Progress<'a> {
    Warning(&'a Message),
    /// What the program has printed.
    Printed(&'a str),
    Note(&'a Message),
    /// `number` counts from 1. `is_last` says that the search is known to end with it.
    Answer {
        answer: &'a report::Answer,
        number: usize,
        is_last: bool,
    },
}

/// It may end the search. The time that it takes over an answer does not count against the limit.
pub type Listener<'l> = &'l mut dyn FnMut(Progress) -> ControlFlow<()>;

struct Run<'a> {
    store: &'a mut Store,
    loaded: &'a Loaded,
    goal: &'a Goal,
    options: &'a DeriveOptions,
    search: Search<'a>,
    replay: Budget,
    bytes: usize,
}

impl Session {
    pub fn derive(
        &mut self,
        goal: &str,
        options: &DeriveOptions,
        budget: &mut Budget,
        listener: Listener,
    ) -> Result<Report, Failure> {
        let goal = self.goal(goal)?;
        Ok(Body::Derive(self.derive_goal(&goal, options, budget, listener)?).into())
    }

    pub(crate) fn derive_goal(
        &mut self,
        goal: &Goal,
        options: &DeriveOptions,
        budget: &mut Budget,
        listener: Listener,
    ) -> Result<Derive, Failure> {
        let start = &mut self.text.image.start;
        (start.seed, start.lines, start.usage) =
            (options.seed.into(), options.input, Default::default());
        start.time = UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs()) as f64;
        let warnings = self.take_warnings();
        warnings.iter().for_each(|warning| _ = listener(Progress::Warning(warning)));
        if options.observe.is_some() && !self.text.program.is_rational() {
            return Err(Message::error(
                "--observe unfolds coinductive predicates, and the program has none",
            )
            .hint("declare one with `:- coinductive name/1.` or with --coinductive")
            .into());
        }
        let productivity = (!options.unguarded).then(|| self.productivity(goal, budget)).flatten();
        let mut derive =
            Run::new(&mut self.store, &self.text, goal, (options, productivity.is_some()), budget)?
                .finish(warnings, budget, listener)?;
        if derive.answers.is_empty()
            && derive.stop.advice().is_some()
            && self.text.program.is_rational()
            && options.observe.is_none()
        {
            derive.notes.extend(self.glimpse(goal, budget));
        }
        let usage = self.text.start.usage.take();
        self.has_changed_clauses = usage.has_changed_clauses;
        let is_coinductive = |answer: &report::Answer| answer.kind != AnswerKind::Inductive;
        Ok(Derive {
            productivity: productivity
                .filter(|_| derive.answers.iter().any(is_coinductive))
                .map(Box::new),
            stateful: usage.is_stateful,
            input: usage.input,
            seed: usage.has_rolled.then_some(options.seed),
            time: usage.has_read_clock.then_some(self.text.start.time as u64),
            ..derive
        })
    }

    /// The start of what a coinductive goal would build.
    fn glimpse(&mut self, goal: &Goal, budget: &Budget) -> Option<Message> {
        let options = DeriveOptions {
            answers: Some(1),
            proofs: false,
            observe: Some(GLIMPSE),
            detail: Detail::Picture,
            ..DeriveOptions::default()
        };
        let mut budget = budget.renewed().share(200_000);
        let derive = Run::new(&mut self.store, &self.text, goal, (&options, false), &budget)
            .ok()?
            .finish(Vec::new(), &mut budget, &mut |_| ControlFlow::Continue(()))
            .ok()?;
        let answer =
            derive.answers.first().filter(|answer| answer.kind == AnswerKind::Observation)?;
        Some(
            Message::new(
                Severity::Note,
                format!("no cycle closed; {GLIMPSE} steps give {}", answer.goal),
            )
            .hint("--observe N shows N steps of it"),
        )
    }
}

impl<'a> Run<'a> {
    fn new(
        store: &'a mut Store,
        loaded: &'a Loaded,
        goal: &'a Goal,
        (options, is_productive): (&'a DeriveOptions, bool),
        budget: &Budget,
    ) -> Result<Self, Failure> {
        let default =
            if loaded.dialect.syntax == Syntax::Sicp { Strategy::Fair } else { Strategy::Auto };
        let DeriveOptions { every_proof, proofs, observe, unguarded, .. } = *options;
        let wanted = Options {
            strategy: options.strategy.unwrap_or(default),
            every_proof,
            proofs,
            unguarded,
            is_productive,
            observe,
        };
        let too_wide = |clause| {
            Message::error(format!("a predicate may have {MAX_ARITY} arguments at most"))
                .at(loaded.place_of(clause))
                .hint("put them in a list")
        };
        let search = Search::new(store, loaded.context(), goal, wanted).map_err(too_wide)?;
        Ok(Self {
            store,
            loaded,
            goal,
            options,
            search,
            replay: budget.share(MAX_REPLAY_STEPS),
            bytes: 0,
        })
    }

    fn finish(
        mut self,
        warnings: Vec<Message>,
        budget: &mut Budget,
        listener: Listener,
    ) -> Result<Derive, Failure> {
        let printer =
            Printer::naming(&self.loaded.dialect, Detail::Whole, self.store, &self.goal.names);
        let mut derive = Derive {
            goal: {
                let whole = self.goal.conjunction(self.store);
                printer.whole(self.store, whole)
            },
            status: Status::Unknown,
            complete: false,
            stop: Stop::Answers,
            answers: Vec::new(),
            why_not: None,
            evidence: None,
            runaway: None,
            negations: Vec::new(),
            notes: Vec::new(),
            warnings,
            error: None,
            coinductive: self.loaded.made_coinductive.clone(),
            unguarded: self.options.unguarded,
            productivity: None,
            stateful: false,
            input: None,
            seed: None,
            time: None,
        };
        let mut is_enough = false;
        let end = loop {
            let event = if is_enough {
                self.search.peek_end().map(Event::Ended)
            } else {
                Some(self.search.next(self.store, budget))
            };
            match event {
                None => break None,
                Some(Event::Ended(end)) => break Some(end),
                Some(Event::Printed(text)) => {
                    is_enough = listener(Progress::Printed(&text)).is_break()
                }
                Some(Event::Switched(switch)) => {
                    derive.notes.push(notes::switch(self.store, self.loaded, switch));
                    derive
                        .notes
                        .last()
                        .into_iter()
                        .for_each(|note| _ = listener(Progress::Note(note)));
                }
                Some(Event::Answer(answer)) => {
                    let count = derive.answers.len();
                    derive.answers.push(self.answer(&answer, count)?);
                    let is_last = self.search.peek_end().is_some();
                    let flow = budget.pausing(|| {
                        listener(Progress::Answer {
                            answer: &derive.answers[count],
                            number: count + 1,
                            is_last,
                        })
                    });
                    is_enough = flow.is_break() || self.options.answers == Some(count + 1);
                    if let Err(limit) = budget.check(self.store.bytes() + self.bytes + 400 * count)
                    {
                        break Some(self.search.peek_end().unwrap_or(End::Limit(limit)));
                    }
                }
            }
        };
        self.warn_of_undefined(&mut derive.warnings, listener);
        self.conclude(&mut derive, end, budget);
        Ok(derive)
    }

    /// For the calls that only the run has shown.
    fn warn_of_undefined(&self, warnings: &mut Vec<Message>, listener: Listener) {
        for (predicate, caller) in self.search.undefined().into_iter().take(undefined::MAX_WARNINGS)
        {
            let warning = undefined::warning(
                self.store,
                self.loaded,
                predicate,
                caller,
                &self.loaded.relations(self.store),
            );
            if warnings.iter().all(|known| known.text != warning.text) {
                let _ = listener(Progress::Warning(&warning));
                warnings.push(warning);
            }
        }
    }

    fn answer(&mut self, answer: &Answer, count: usize) -> Result<report::Answer, Failure> {
        let DeriveOptions { detail, full, .. } = *self.options;

        if (detail != Detail::Whole && count + 1 >= BRIEF_PROOFS)
            || self.replay.steps_left() == 0
            || self.bytes > MAX_PROOF_BYTES
        {
            self.search.stop_keeping_proofs();
        }
        let (proof, replay) = (self.proof(answer), self.replay.renewed());
        let request = Request { context: self.loaded.context(), goal: self.goal, detail, full };
        let derivation = proof
            .as_ref()
            .filter(|_| count < NAMED_ANSWERS && !self.loaded.start.usage.borrow().is_stateful)
            .and_then(|proof| through_trees(self.store, &request, proof, &replay));

        let mut wording = Wording::new(self.store, self.loaded, self.goal, detail);
        let (mut worded, mut has_proof) = (
            wording.answer(answer, proof.as_ref(), derivation),
            proof.as_ref().map(|proof| proof.is_whole),
        );
        if !wording.printer.has_room() {
            wording = Wording::new(self.store, self.loaded, self.goal, detail);
            (worded, has_proof) = (wording.answer(answer, None, None), None);
        }
        wording.printer.check()?;
        self.bytes += wording.printer.bytes_written() + 200 * worded.proof.len();
        let omitted = match has_proof {
            Some(true) => None,
            _ if !self.options.proofs => Some("no proof was asked for"),
            None if self.loaded.start.usage.borrow().is_untraceable => Some(
                "the run changed a term or an operator in place, or put off a cleanup, so its steps form no tree",
            ),
            Some(false) => Some("the proof is large, and only its start is shown"),
            None if detail != Detail::Whole && count >= BRIEF_PROOFS => {
                Some("only the first hundred answers show their proofs")
            }
            None => Some("the proof is too large to write out"),
        };
        Ok(report::Answer { proof_omitted: omitted.map(str::to_owned), ..worded })
    }

    /// The whole proof, or for a reader the start of a large one.
    fn proof(&mut self, answer: &Answer) -> Option<Proof> {
        let (length, is_brief) = (answer.proof_length()?, self.options.detail != Detail::Whole);
        let steps_left = self.replay.steps_left();
        let mut attempt = |max_nodes, steps: u64| {
            let mut share = self.replay.renewed().share(steps.min(steps_left));
            let proof = self.search.proof(self.store, answer, max_nodes, &mut share);
            let _ = self.replay.spend(share.steps(), || 0);
            proof
        };
        let (max_log, max_nodes) =
            if is_brief { (BRIEF_LOG, 4 * BRIEF_LOG) } else { (MAX_LOG, MAX_PROOF_NODES) };
        let whole = (length <= max_log).then(|| attempt(max_nodes, u64::MAX)).flatten();
        whole
            .filter(|proof| proof.is_whole)
            .or_else(|| is_brief.then(|| attempt(BRIEF_NODES, BRIEF_LOG as u64))?)
    }

    fn conclude(&mut self, derive: &mut Derive, end: Option<End>, budget: &Budget) {
        let loaded = self.loaded;
        let place = |clause: Option<u32>| clause.map(|clause| loaded.place_of(clause));
        derive.stop = match end {
            None => Stop::Answers,
            Some(End::Exhausted | End::General) => Stop::Exhausted,
            Some(End::Limit(limit)) => stop(limit),
            Some(End::Cycles) => Stop::Cycles,
            Some(End::Negation(clause)) => {
                let note = Message::new(
                    Severity::Note,
                    "a call depends on its own outcome through a negation, a cut or a collection of solutions",
                );
                derive.notes.push(
                    note.at(place(clause)).hint(
                        "`s-res model` gives a loop through negation its well-founded meaning",
                    ),
                );
                Stop::Negation
            }
            Some(End::Error(..) | End::Refused(..)) => Stop::Error,
        };
        derive.error = end.and_then(|end| notes::error(self.store, loaded, end));
        let obstacle = self.search.obstacle().filter(|_| derive.stop.advice().is_some());
        derive.notes.extend(obstacle.map(|obstacle| notes::obstacle(self.store, loaded, obstacle)));
        derive.notes.extend(domains::proviso(loaded, &derive.answers));
        let observes = |answer: &report::Answer| answer.kind == AnswerKind::Observation;
        derive.complete = derive.stop == Stop::Exhausted && !derive.answers.iter().any(observes);
        derive.status = match derive.answers.is_empty() {
            true if derive.complete => Status::Failed,
            true => Status::Unknown,
            false if derive.answers.iter().all(observes) => Status::Observed,
            false => Status::Proved,
        };
        for clause in self
            .search
            .unguarded_clauses()
            .into_iter()
            .filter(|_| derive.answers.is_empty())
            .take(3)
        {
            let note = Message::new(
                Severity::Note,
                "this loop is not productive: it neither builds nor consumes a constructor, so it is no proof",
            );
            derive.notes.push(
                note.at(place(Some(clause))).hint("--unguarded accepts such cycles, as CoLP does"),
            );
        }
        let asked = (loaded, self.goal, self.options);
        account::add(self.store, asked, &mut self.search, (derive, end), budget);
    }
}
