//! Answers.

use s_res_lemma::Lemmas;
use s_res_term::{Term, Var};

/// The terms of an answer are over its own variables, which count from 0.
#[derive(Clone, Debug)]
pub struct Answer {
    /// One for each variable of the goal.
    pub values: Vec<Term>,
    /// The variables that stand for cyclic terms.
    pub equations: Vec<(Var, Term)>,
    /// The `dif/2` goals that must go on holding.
    pub constraints: Vec<Term>,
    /// The coinductive goals that were not unfolded, each with the lemma that proves it, if any.
    pub open: Vec<(Term, Option<usize>)>,
    pub lemmas: Lemmas,
    /// Its proof has a cycle or a lemma.
    pub is_coinductive: bool,
    /// The choices that the machine made, from which the proof is rebuilt.
    pub log: Option<Vec<u32>>,
}

impl Answer {
    pub fn is_observation(&self) -> bool {
        self.open.iter().any(|(_, lemma)| lemma.is_none())
    }

    /// The length of its log, which grows with its proof; `None` if the log was not kept.
    pub fn proof_length(&self) -> Option<usize> {
        self.log.as_ref().map(Vec::len)
    }

    /// Whether all other answers are instances of it.
    pub fn binds_nothing(&self) -> bool {
        let unconditional =
            self.equations.is_empty() && self.constraints.is_empty() && !self.is_observation();
        unconditional && (0..).zip(&self.values).all(|(i, &value)| value == Term::var(Var(i)))
    }
}
