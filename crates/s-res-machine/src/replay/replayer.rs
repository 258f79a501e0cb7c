//! The way in to a replay.

use std::rc::Rc;

use s_res_derivation::{Answer, Proof};
use s_res_term::{Budget, Store};

use super::state::Replay;
use crate::heap::Heap;
use crate::job::Job;

pub struct Replayer<'p> {
    job: Rc<Job<'p>>,
    /// For the terms that logs carry.
    scratch: Option<Heap>,
}

impl<'p> Replayer<'p> {
    pub fn new(job: Rc<Job<'p>>) -> Self {
        Self { job, scratch: None }
    }

    /// The proof of an answer, or its first `max_nodes` nodes; `None` if its log was not kept.
    pub fn proof(
        &mut self,
        store: &mut Store,
        answer: &Answer,
        max_nodes: usize,
        budget: &mut Budget,
    ) -> Option<Proof> {
        let (job, logs) = (&self.job, self.job.answer_logs.borrow());
        Replay::new(store, job.context, &job.code, &logs, &mut self.scratch)
            .proof(job.goal, answer, max_nodes, budget)
    }

    /// The partial proof of a failed branch, whose last node failed.
    pub fn attempt(
        &mut self,
        store: &mut Store,
        log: &[u32],
        budget: &mut Budget,
    ) -> Option<Proof> {
        let (job, logs) = (&self.job, self.job.answer_logs.borrow());
        Replay::new(store, job.context, &job.code, &logs, &mut self.scratch)
            .attempt(job.goal, log, budget)
    }
}
