//! Irregular coinductive proofs. A goal is tried as its own hypothesis, with its inputs held rigid.
//! Where the proof meets a larger goal of the same kind, the two are generalized and it starts again.
//! A goal that only the inputs' values could decide becomes a premise, or a lemma by induction. The
//! outputs become functions of the inputs. After Fu, Komendantskaya, Schrijvers and Pond, *Proof
//! Relevant Corecursive Resolution*, and Basold, Komendantskaya and Li, *Coinduction in Uniform*.
//!
//! Internal to `s-res`: this API may change in any release.

mod attempt;
mod conjecture;
mod prover;
mod search;
mod state;
mod typing;

pub use prover::{Closed, Setting, close};
