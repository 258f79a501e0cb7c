//! A witness as data, with the first calls of its loop.

use s_res_builtin::Namespace;
use s_res_calls::Setting;
use s_res_calls::witness::{Goals, Kind, Point, Repetition, Run, Slice, Witness};
use s_res_report::{Counter, LoopCase, LoopWitness, VariableKind};
use s_res_rules::Typed;
use s_res_term::{Stop, Term, Var};

use super::Wording;
use super::formula::{condition, stated};

const SHOWN_ROUNDS: usize = 3;
const SHOWN_CASES: usize = 8;

impl Wording<'_> {
    pub(super) fn witness(&mut self, witness: &Witness, slice: &Slice) -> LoopWitness {
        let (context, budget) = (self.setting.context, &mut self.setting.budget.afterwards());
        let calls =
            first_calls(&mut Setting { store: self.setting.store, context, budget }, witness);
        let text = |term| self.printer.term(self.setting.store, term);
        let (cases, counters) = match &witness.repetition {
            Repetition::Round { goals, choices } => (vec![self.round(goals, choices)], Vec::new()),
            Repetition::Cases { counters, cases } => (
                cases.iter().map(|(goals, choices)| self.case(goals, choices)).collect(),
                counters
                    .iter()
                    .map(|it| Counter { base: text(it.base), context: text(it.context) })
                    .collect(),
            ),
        };
        let calls = calls
            .unwrap_or_default()
            .into_iter()
            .map(|it| self.printer.brief(self.setting.store, it));
        let (query, lead) = (text(witness.query), witness.lead.clone());
        LoopWitness {
            query,
            lead,
            cases,
            counters,
            calls: calls.collect(),
            slice: self.slice(slice),
        }
    }

    fn names(&self, count: usize) -> Vec<String> {
        (0..count as u32).map(|i| self.printer.name(Var(i)).into_owned()).collect()
    }

    fn round(&self, goals: &Goals, choices: &[u32]) -> LoopCase {
        let names = self.names(goals.kinds.len());
        let kind = |kind: &Kind| match kind {
            Kind::Free => VariableKind::Unbound,
            Kind::Shared => VariableKind::Shared,
            Kind::Integer => VariableKind::Integer,
            Kind::Opaque | Kind::Input => VariableKind::Any,
        };
        LoopCase {
            goal: self.printer.term(self.setting.store, goals.term),
            library: goals.namespace == Namespace::Library,
            constraints: stated(&goals.constraints),
            conditions: goals.constraints.iter().map(|it| condition(it, &names)).collect(),
            variables: names.into_iter().zip(goals.kinds.iter().map(kind)).collect(),
            choices: choices.to_vec(),
        }
    }

    fn case(&self, goals: &Typed, choices: &[u32]) -> LoopCase {
        let kinds =
            goals.counters.iter().map(|it| it.map_or(VariableKind::Any, VariableKind::Counter));
        LoopCase {
            goal: self.printer.term(self.setting.store, goals.term),
            library: false,
            variables: self.names(goals.counters.len()).into_iter().zip(kinds).collect(),
            constraints: Vec::new(),
            conditions: Vec::new(),
            choices: choices.to_vec(),
        }
    }
}

/// Their variables are numbered after those of the query.
fn first_calls(setting: &mut Setting, witness: &Witness) -> Result<Vec<Term>, Stop> {
    let (ways, count): (Vec<_>, _) = match &witness.repetition {
        Repetition::Round { choices, .. } => (vec![choices], SHOWN_ROUNDS),
        Repetition::Cases { cases, .. } => {
            (cases.iter().map(|case| &case.1).collect(), SHOWN_CASES)
        }
    };
    let mut next =
        Run::of_query(setting.store, witness.query).follow(setting, &witness.lead, None)?;
    let mut calls = vec![witness.query];
    while let Some((run, call)) = next.take().filter(|_| calls.len() <= count) {
        calls.push(call.term);
        for choices in &ways {
            let (mut run, mut point) = (run.clone(), Point::Call(call));
            if let (true, Point::Call(call)) =
                (run.resume(setting, &mut point, choices, None)?, point)
            {
                next.get_or_insert((run, call));
            }
        }
    }
    let all = setting.store.list(&calls, Term::NIL);
    let all = setting.store.canonical(all).0;
    Ok(setting.store.items(all).0.split_off(1))
}
