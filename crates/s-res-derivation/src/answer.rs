//! Answers, and the lemmas that a coinductive one may rest on.

use s_res_term::{Term, Var};

use crate::proof::ProofNode;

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
    pub lemmas: Vec<Lemma>,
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

/// `function(inputs) = body`, which has a constructor at its root or is an input.
#[derive(Clone, Debug)]
pub struct Definition {
    pub call: Term,
    pub body: Term,
}

/// The terms of a lemma are over its inputs, which count from 0.
#[derive(Clone, Debug)]
pub struct Lemma {
    pub inputs: u32,
    /// It holds for all inputs. Its outputs are calls of the defined functions.
    pub hypothesis: Term,
    pub definitions: Vec<Definition>,
    /// Its root is the hypothesis with each call unfolded once.
    pub proof: Vec<ProofNode>,
}
