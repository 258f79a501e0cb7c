//! Measures the command beside its peers, in one run, and prints Markdown tables. It needs
//! `swipl`, `gplc`, `gringo` and GNU `time`. Arguments pick the parts or workloads whose names they contain.

mod check;
mod constraints;
mod measure;
mod model;
mod scaling;
mod search;
mod termination;

fn main() {
    let wanted: Vec<_> = std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).collect();
    let bench = measure::Bench::new(wanted);
    search::run(&bench);
    constraints::run(&bench);
    scaling::run(&bench);
    check::run(&bench);
    termination::run(&bench);
    model::run(&bench);
}
