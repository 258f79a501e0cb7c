//! Is every rewriting tree of a program finite? This crate searches for the evidence whose
//! conditions `s-res-rules` states. Its budgets count steps, so a verdict is the same on every machine.
//!
//! Internal to `s-res`: this API may change in any release.

mod argument;
mod component;
mod loops;
mod ranking;
mod recurrent;
mod transform;
mod weights;

pub use component::{Certificate, Step};
pub use loops::Loop;
pub use recurrent::find as find_recurrence;
use s_res_builtin::Context;
use s_res_rules::{Recurrence, Rule, Rules, cycles, rules_of};
use s_res_term::{Budget, Goal, Stop, Store};
pub use transform::{Untransformable, transform};

#[derive(Debug)]
pub enum Witness {
    Loop(Loop),
    Recurrence(Recurrence),
}

#[derive(Debug)]
pub enum Verdict {
    /// A certificate for each component with a cycle.
    Productive(Vec<Certificate>),
    NonProductive(Witness),
    /// The rules of each component that no method settled.
    Unknown(Vec<Vec<Rule>>),
    /// All rules end, but this one leads to goals that they do not show.
    Hidden(Rule),
}

/// The verdict on a program, or on the part that `goal` reaches; and the rules that it is about.
pub fn check(
    store: &mut Store,
    context: Context,
    goal: Option<&Goal>,
    budget: &mut Budget,
) -> Result<(Verdict, Vec<Rule>), Stop> {
    let Rules { all: rules, blind_spot } = rules_of(store, context, goal);
    let (mut certificates, mut unknown) = (Vec::new(), Vec::new());
    for members in cycles(store, &rules, budget)? {
        let component: Vec<_> = members.into_iter().map(|i| rules[i]).collect();
        match component::decide(store, &component, budget)? {
            component::Outcome::Terminates(certificate) => certificates.push(certificate),
            component::Outcome::Loops(witness) => {
                return Ok((Verdict::NonProductive(witness), rules));
            }
            component::Outcome::Unknown => unknown.push(component),
        }
    }
    Ok((
        if unknown.is_empty() {
            blind_spot.map_or(Verdict::Productive(certificates), Verdict::Hidden)
        } else {
            Verdict::Unknown(unknown)
        },
        rules,
    ))
}
