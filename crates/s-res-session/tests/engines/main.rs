//! The engines, from a program's text to its report. Every yes is passed to the checker.

mod coinduction;
mod constraints;
mod contract;
mod contract_laws;
mod diagnosis;
mod lemmas;
mod machine;
mod model;
mod model_laws;
mod planted;
mod productivity;
mod refutation;
mod search;
mod sharing;
mod sicp;
mod state;
mod support;
mod termination;
mod verify;
mod whole_model;
