//! Lists the calls in the tree of a goal, those behind few real choices first.

use std::collections::BTreeMap;

use s_res_builtin::Namespace;
use s_res_calls::witness::{Choices, Kind, Point, Run};
use s_res_calls::{Atom, Mode, Setting};
use s_res_term::{Stop, Symbol, Term};

const MAX_CHOICES: usize = 400;
const MAX_WAITING: usize = 20_000;
/// What it costs to pass a choice with several ways, beside 1 for each choice.
const BRANCHING: usize = 3;

/// A call that has not returned.
#[derive(Clone, Copy)]
pub struct Caller {
    pub predicate: Symbol,
    /// The call as it was made, up to the names of its variables.
    pub variant: Term,
    /// How many choices came before it.
    pub position: usize,
    height: usize,
}

#[derive(Clone)]
pub struct Visit {
    pub run: Run,
    pub choices: Choices,
    pub callers: Vec<Caller>,
}

pub struct Walk {
    /// By cost, and then by age.
    waiting: BTreeMap<(usize, usize), Visit>,
    count: usize,
}

impl Walk {
    /// Its ground arguments are chosen on the way.
    pub fn of_mode(setting: &mut Setting, mode: &Mode) -> Self {
        let kinds =
            mode.ground.iter().map(|&it| if it { Kind::Input } else { Kind::Free }).collect();
        let goal = mode.goal(setting.store);
        let first = Visit {
            run: Run::new(goal, Namespace::Program, kinds),
            choices: Vec::new(),
            callers: Vec::new(),
        };
        Self { waiting: BTreeMap::from([((0, 0), first)]), count: 0 }
    }

    /// The next call. The walk goes below it only if `enters` says so.
    pub fn next(
        &mut self,
        setting: &mut Setting,
        enters: impl Fn(&Visit, Atom) -> bool,
    ) -> Result<Option<(Visit, Atom)>, Stop> {
        while let Some(((cost, _), mut visit)) = self.waiting.pop_first() {
            let point = visit.run.advance(setting)?;
            visit.callers.retain(|caller| caller.height <= visit.run.lowest);
            let call = if let Point::Call(call) = point { Some(call) } else { None };
            if visit.choices.len() < MAX_CHOICES && call.is_none_or(|call| enters(&visit, call)) {
                self.expand(setting, &visit, &point, cost)?;
            }
            if let Some(call) = call {
                return Ok(Some((visit, call)));
            }
        }
        Ok(None)
    }

    fn expand(
        &mut self,
        setting: &mut Setting,
        visit: &Visit,
        point: &Point,
        cost: usize,
    ) -> Result<(), Stop> {
        let ways = visit.run.choices(setting, point, u32::MAX)?;
        let cost = cost + 1 + if ways.len() > 1 { BRANCHING } else { 0 };
        let mut callers = visit.callers.clone();
        if let Point::Call(Atom { predicate, term, .. }) = *point {
            let variant = setting.store.canonical(term).0;
            callers.push(Caller {
                predicate,
                variant,
                position: visit.choices.len(),
                height: visit.run.height(),
            });
        }
        for (choice, run) in ways {
            self.count += 1;
            let choices = [&visit.choices[..], &[choice]].concat();
            self.waiting
                .insert((cost, self.count), Visit { run, choices, callers: callers.clone() });
            if self.waiting.len() > MAX_WAITING {
                self.waiting.pop_last();
            }
        }
        Ok(())
    }
}
