//! Unification and the built-ins on a set of goals. `Some(false)` is a failure of each goal, and
//! `None` a possible error; a success that holds only of some makes the run unsure.

use s_res_body::Stored;
use s_res_builtin::{Builtin, World};
use s_res_size::{Constraint, Linear, entails, is_impossible};
use s_res_term::{Bindings, Map, Node, Room, Stop, Store, Term, Terms, Var};

use super::{Kind, Run};
use crate::Setting;
use crate::graph::orders;
use crate::proof::{linear, ordered};

type Outcome = Result<Option<bool>, Stop>;

/// Whether it prints any term, and cannot fail.
pub fn only_prints(store: &Store, builtin: Builtin, goal: Term) -> bool {
    use Builtin::*;
    matches!(builtin, Write | Writeln | Writeq | WriteCanonical | Newline)
        && store.functor(goal).is_some_and(|symbol| store.name(symbol) != "put_char")
}

/// Whether a format prints its arguments in the same way whatever they are.
fn is_plain_format(store: &Store, format: Term) -> bool {
    let text = match store.node(format) {
        Node::Atom(text) | Node::Str(text) => store.name(text),
        _ => return false,
    };
    text.split('~').skip(1).all(|rest| rest.starts_with(['w', 'q', 'n']))
}

impl Run {
    /// False if no goal of the set unifies them.
    pub(super) fn unify(&mut self, setting: &mut Setting, a: Term, b: Term) -> Result<bool, Stop> {
        let Some(bound) = self.env.unify(setting.store, (a, b), |kind| kind as u8) else {
            return Ok(false);
        };
        for var in bound {
            let kind = self.kind(var);
            if kind == Kind::Free {
                continue;
            }
            let value = self.resolve(setting.store, Term::var(var));
            if kind != Kind::Integer {
                // Only the occurs check could keep a shared variable from being bound.
                let is_seen = |var: &Var| self.kind(*var) != Kind::Opaque;
                let is_sure =
                    kind == Kind::Shared && setting.store.variables(&[value]).iter().all(is_seen);
                self.is_sure &= is_sure;
                self.raise(setting.store, value, kind);
            } else if value.as_var().is_none()
                && !setting.store.number_of(value).is_some_and(|n| n.is_integer())
            {
                return Ok(false);
            } else {
                let equal = self
                    .value(setting.store, value)
                    .and_then(|it| it.minus(&Linear::variable(var.index())));
                self.is_sure &= equal.is_some();
                if !self.require(setting, equal.map(Constraint::zero))? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Makes each variable of `term` at least a `kind`.
    pub(super) fn raise(&mut self, store: &Store, term: Term, kind: Kind) {
        for var in store.variables(&[term]) {
            if (self.kind(var) as u8) < kind as u8 {
                self.env.kinds[var.index()] = kind;
            }
        }
    }

    /// Once an opaque term may be bound, so may any shared variable.
    pub(super) fn forget_sharing(&mut self) {
        let shared = self.env.kinds.iter_mut().filter(|kind| **kind == Kind::Shared);
        shared.for_each(|kind| *kind = Kind::Opaque);
    }

    fn require(
        &mut self,
        setting: &mut Setting,
        constraint: Option<Constraint>,
    ) -> Result<bool, Stop> {
        let Some(constraint) = constraint else { return Ok(true) };
        if entails(&self.constraints, &constraint, setting.budget)? {
            return Ok(true);
        }
        self.is_sure = false;
        self.constraints.push(constraint);
        Ok(!is_impossible(&self.constraints, setting.budget)?)
    }

    /// The value of an expression that is an integer, without an error, in each goal.
    pub(super) fn value(&mut self, store: &Store, term: Term) -> Option<Linear> {
        let mut values = Map::<Term, Linear>::default();
        for part in store.subterms(term) {
            let arguments: Vec<_> =
                store.args(part).iter().map(|arg| values[arg].clone()).collect();
            let value = match part.as_var().map(|var| (var, self.kind(var))) {
                Some((_, Kind::Free | Kind::Shared | Kind::Opaque)) => return None,
                Some((var, kind)) => {
                    self.is_sure &= kind == Kind::Integer;
                    self.env.kinds[var.index()] = Kind::Integer;
                    Linear::variable(var.index())
                }
                None => linear(store, part, &arguments)
                    .or_else(|| self.unknown(store, part, &arguments))?,
            };
            values.insert(part, value);
        }
        values.remove(&term)
    }

    fn unknown(&mut self, store: &Store, term: Term, arguments: &[Linear]) -> Option<Linear> {
        let is_total = match (store.name(store.functor(term)?), arguments) {
            ("abs" | "sign", [_]) | ("*" | "+" | "-" | "min" | "max" | "gcd", [_, _]) => true,
            ("//" | "div" | "mod" | "rem", [_, divisor]) => {
                divisor.as_number().is_some_and(|n| n != 0)
            }
            _ => false,
        };
        is_total.then(|| Linear::variable(self.fresh_integer().1))
    }

    fn fresh_integer(&mut self) -> (Term, usize) {
        let number = self.env.kinds.len();
        (self.env.fresh(Kind::Integer), number)
    }

    pub(super) fn builtin(
        &mut self,
        setting: &mut Setting,
        builtin: Builtin,
        goal: Term,
    ) -> Outcome {
        use Builtin::*;
        let args = setting.store.args(goal).to_vec();
        let is_concrete =
            setting.store.variables(&args).iter().all(|&v| self.kind(v) == Kind::Free);
        match (builtin, &args[..]) {
            _ if only_prints(setting.store, builtin, goal) => Ok(Some(true)),
            (Unify | UnifyFinite, &[a, b]) => self.unify(setting, a, b).map(Some),
            (NotUnifiable, &[a, b]) => self.differ(setting, a, b),
            (Standard(test), &[a, b]) if test.is_equality() => {
                self.identity(setting, orders(test)[1], a, b)
            }
            (Standard(_) | Compare, &[.., a, b])
                if !setting.store.is_ground(a) || !setting.store.is_ground(b) =>
            {
                Ok(None)
            }
            (Sort | Msort | Keysort | SortOn, &[.., given, _])
                if !setting.store.is_ground(given) =>
            {
                Ok(None)
            }
            (Is | Numeric(_) | Standard(_) | Compare | Sort | Msort | Keysort | SortOn, _)
            | (True | Fail | IsList | Ground | Variant(_) | Subsumes | Functor | Arg | Univ, _)
            | (
                CopyTerm | TermVariables | Convert(..) | AtomNumber | CharCode | Length | Join(_),
                _,
            )
            | (Upcase | Downcase | SubText(_) | Split | Format | Tab, _)
                if is_concrete && is_repeatable(setting.store, builtin, goal) =>
            {
                self.concrete(setting, builtin, goal)
            }
            (Is, &[result, expression]) => self.evaluate(setting, result, expression),
            (Numeric(test), &[a, b]) => self.compare(setting, a, orders(test), b),
            (_, &[subject]) if builtin.is_type_test() => {
                Ok(Some(self.test(setting.store, builtin, subject)))
            }
            (SkipList, &[list, ..]) => self.on_spine(setting, builtin, goal, list),
            (Format, &[format, list]) if is_plain_format(setting.store, format) => {
                self.on_spine(setting, builtin, goal, list)
            }
            _ => Ok(None),
        }
    }

    /// Runs the built-in itself, with each variable unbound.
    fn concrete(&mut self, setting: &mut Setting, builtin: Builtin, goal: Term) -> Outcome {
        let (copy, room) =
            (setting.store.canonical(goal).0, setting.budget.room(setting.store.bytes()));
        let mut bindings = Bindings::new(setting.store);
        bindings.room = Room { bytes: room.bytes.min(1 << 20), bits: 1 << 16 };
        let copy = bindings.fresh(copy);
        let args = bindings.arguments(copy);
        match builtin.run(&mut bindings, setting.context, &mut World::default(), &args) {
            Ok(true) => {
                let answer = bindings.resolve(&[copy])[0];
                self.meet(setting, goal, answer).map(Some)
            }
            outcome => Ok(outcome.ok()),
        }
    }

    /// For a built-in that looks only at the cells of `list`.
    fn on_spine(
        &mut self,
        setting: &mut Setting,
        builtin: Builtin,
        goal: Term,
        list: Term,
    ) -> Outcome {
        let tail = setting.store.items(list).1;
        match self.env.kind(tail) {
            Some(Kind::Input) => _ = self.unify(setting, tail, Term::NIL)?,
            Some(Kind::Shared | Kind::Opaque | Kind::Integer) => return Ok(None),
            _ => {}
        }
        let goal = self.resolve(setting.store, goal);
        self.concrete(setting, builtin, goal)
    }

    fn differ(&mut self, setting: &mut Setting, a: Term, b: Term) -> Outcome {
        let mut trial = Self { is_sure: true, ..self.clone() };
        let unifies = trial.unify(setting, a, b)?;
        self.is_sure &= !unifies;
        Ok(Some(!unifies || !trial.is_sure))
    }

    fn identity(&mut self, setting: &mut Setting, wanted: bool, a: Term, b: Term) -> Outcome {
        let bound = self.env.clone().unify(setting.store, (a, b), |kind| kind as u8);
        match bound {
            Some(bound) if bound.iter().any(|&var| self.kind(var) == Kind::Free) => {
                Ok(Some(!wanted))
            }
            Some(bound) if bound.iter().any(|&var| self.kind(var) == Kind::Shared) => Ok(None),
            _ if wanted => self.unify(setting, a, b).map(Some),
            _ => self.differ(setting, a, b),
        }
    }

    fn evaluate(&mut self, setting: &mut Setting, result: Term, expression: Term) -> Outcome {
        let Some(value) = self.value(setting.store, expression) else { return Ok(None) };
        let (integer, number) = self.fresh_integer();
        self.constraints.extend(value.minus(&Linear::variable(number)).map(Constraint::zero));
        self.unify(setting, result, integer).map(Some)
    }

    fn compare(&mut self, setting: &mut Setting, a: Term, orders: [bool; 3], b: Term) -> Outcome {
        let sides = self.value(setting.store, a).zip(self.value(setting.store, b));
        let Some(cases) = sides.and_then(|(a, b)| ordered(&a, orders, &b)) else { return Ok(None) };
        let mut possible = Vec::new();
        for case in cases {
            let both = [&self.constraints[..], std::slice::from_ref(&case)].concat();
            possible.extend((!is_impossible(&both, setting.budget)?).then_some(case));
        }
        self.is_sure &= possible.len() < 2;
        match possible.len() {
            1 => self.require(setting, possible.pop()).map(Some),
            count => Ok(Some(count > 0)),
        }
    }

    fn test(&mut self, store: &mut Store, test: Builtin, subject: Term) -> bool {
        let sample = match (self.env.kind(subject), test) {
            (None | Some(Kind::Free), _) => subject,
            (Some(Kind::Integer), _) | (Some(Kind::Input), Builtin::Var) => store.int(0),
            (Some(kind), _) => {
                if test == Builtin::Integer || (kind, test) == (Kind::Input, Builtin::Number) {
                    self.raise(store, subject, Kind::Integer);
                }
                self.is_sure = false;
                return true;
            }
        };
        test.has_type(&Stored { store, fresh: 0 }, sample)
    }
}

/// Whether it does the same each time: arithmetic may ask for a random number, or the time.
fn is_repeatable(store: &Store, builtin: Builtin, goal: Term) -> bool {
    let varies = |symbol| {
        let name = store.name(symbol);
        name.starts_with("random") || name.ends_with("time")
    };
    !matches!(builtin, Builtin::Is | Builtin::Numeric(_))
        || !store.subterms(goal).into_iter().filter_map(|part| store.functor(part)).any(varies)
}
