//! Shows that what Prolog runs beside an endless branch cannot stop it. That is the branches to the
//! left, and, if those give answers, the goals that wait for the looping call.

use s_res_builtin::Namespace;
use s_res_term::{Map, Node, Stop, Symbol, Term, Var};

use super::safety::never_throws;
use super::{Goals, Kind, Point, Run};
use crate::Setting;
use crate::action::Atom;

/// After this many choices, a call that cannot raise an error is taken to have any answers.
const PATIENCE: [usize; 2] = [0, 150];
const MAX_CHOICES: usize = 600;

/// What lies on either side of a way to a looping call.
pub struct Sides {
    pub left: Vec<Run>,
    /// The run at that call.
    pub right: Run,
    /// The call's term for each variable of the set of goals.
    pub terms: Vec<Term>,
}

/// For each variable of the goals, whether it is an integer in all answers; `None` without answers.
type Answers = Option<Vec<bool>>;

struct Check<'c, 'w> {
    setting: &'c mut Setting<'w>,
    goals: &'c Goals,
    patience: usize,
    answers: Answers,
    safe: Map<(Symbol, Namespace), bool>,
}

pub fn check(
    setting: &mut Setting,
    goals: &Goals,
    round: &Sides,
    lead: &Sides,
) -> Result<bool, Stop> {
    let mut check = Check { setting, goals, patience: 0, answers: None, safe: Map::default() };
    for patience in PATIENCE {
        (check.patience, check.answers) = (patience, None);
        if check.round(round)? && check.lead(lead)? {
            return Ok(true);
        }
    }
    Ok(false)
}

impl Check<'_, '_> {
    /// The answers of the goals are found by induction on the number of rounds.
    fn round(&mut self, sides: &Sides) -> Result<bool, Stop> {
        if !self.all(sides.left.iter().cloned(), true)? {
            return Ok(false);
        }
        let mut assumed = None;
        while assumed != self.answers {
            assumed = self.answers.clone();
            let after = self.answered(sides);
            if !self.all(after, true)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn lead(&mut self, sides: &Sides) -> Result<bool, Stop> {
        let after = self.answered(sides);
        self.all(sides.left.iter().cloned().chain(after), false)
    }

    /// The run once the looping call has given an answer.
    fn answered(&mut self, sides: &Sides) -> Option<Run> {
        let mut run = sides.right.clone();
        for (&term, &is_integer) in sides.terms.iter().zip(self.answers.as_ref()?) {
            let kind =
                if is_integer && term.as_var().is_some() { Kind::Integer } else { Kind::Opaque };
            run.raise(self.setting.store, term, kind);
        }
        Some(run)
    }

    fn all(&mut self, runs: impl IntoIterator<Item = Run>, in_round: bool) -> Result<bool, Stop> {
        for run in runs {
            if !self.explore(run, in_round)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether no branch of `run` raises an error, or cuts a choice that is older than it.
    fn explore(&mut self, mut run: Run, in_round: bool) -> Result<bool, Stop> {
        run.forget_sharing();
        let (start, mut stack) = (run.time, vec![Run { is_sure: true, ..run }]);
        for count in 0..MAX_CHOICES {
            let Some(mut run) = stack.pop() else { return Ok(true) };
            (run.cut, run.sure_cut) = (u32::MAX, u32::MAX);
            let point = run.advance(self.setting)?;
            stack.retain(|other| other.time < run.sure_cut);
            match point {
                _ if run.cut <= start => return Ok(false),
                Point::Stuck => return Ok(false),
                Point::Answer if in_round => self.note_answer(&run),
                Point::Call(call) if count >= self.patience && self.is_safe(call)? => {
                    run.is_sure = false;
                    run.raise(self.setting.store, call.term, Kind::Opaque);
                    stack.push(run);
                }
                _ => {
                    let ways = run.choices(self.setting, &point, u32::MAX)?;
                    stack.extend(ways.into_iter().rev().map(|way| way.1));
                }
            }
        }
        Ok(false)
    }

    fn is_safe(&mut self, call: Atom) -> Result<bool, Stop> {
        let key = (call.predicate, call.namespace);
        if !self.safe.contains_key(&key) {
            self.safe.insert(key, never_throws(self.setting, call.term, call.namespace)?);
        }
        Ok(self.safe[&key])
    }

    fn note_answer(&mut self, run: &Run) {
        let known = self.answers.get_or_insert_with(|| vec![true; self.goals.kinds.len()]);
        for (var, is_integer) in (0..).map(Var).zip(known) {
            let value = run.resolve(self.setting.store, Term::var(var));
            *is_integer &= match self.setting.store.node(value) {
                Node::Var(var) => run.kind(var) == Kind::Integer,
                node => matches!(node, Node::Int(_)),
            };
        }
    }
}
