//! What the built-ins tell of their arguments when they succeed. Each of these ends, and calls
//! nothing. One that is not listed is an obstacle.

use std::cmp::Ordering;

use s_res_body::Stored;
use s_res_builtin::{Builtin, Comparison as Test};
use s_res_term::{Map, Store, Term};

use super::branch::Branch;
use super::known::Known;
use super::refuted::Refuted;
use super::{Comparison, Fact, Link};
use crate::action::Atom;
use crate::env::Env;

const EQUAL: [bool; 3] = [false, true, false];
const AT_MOST: [bool; 3] = [true, true, false];
const ROUNDINGS: [&str; 7] = ["truncate", "integer", "round", "floor", "ceiling", "//", "mod"];

pub(crate) fn orders(test: Test) -> [bool; 3] {
    [Ordering::Less, Ordering::Equal, Ordering::Greater].map(|order| test.holds(order))
}

/// The result of a type test, where it is certain.
pub fn type_test(store: &mut Store, env: &Env<Known>, test: Builtin, term: Term) -> Option<bool> {
    let is_bound = |known: Known| known.without(Known::FREE) != Known::NOTHING;
    match (test, env.kind(term)) {
        _ if !test.is_type_test() => None,
        (_, None | Some(Known::FREE)) => Some(test.has_type(&Stored { store, fresh: 0 }, term)),
        (Builtin::Var | Builtin::Nonvar, Some(known)) if is_bound(known) => {
            Some(test == Builtin::Nonvar)
        }
        _ => None,
    }
}

impl Branch<'_> {
    /// Whether the branch goes on past the built-in; `None` if that is not known here.
    pub fn builtin(&mut self, store: &mut Store, builtin: Builtin, goal: Term) -> Option<bool> {
        use Builtin::*;
        let args = store.args(goal).to_vec();
        match (builtin, &args[..]) {
            (Fail | Throw | Raise, _) => return Some(false),
            (Unify | UnifyFinite, &[a, b]) => return Some(self.unify(store, a, b)),
            (Standard(test), &[a, b]) if orders(test) == EQUAL => {
                return Some(self.unify(store, a, b));
            }
            (Standard(test), &[a, b]) if a == b => return Some(orders(test)[1]),
            (NotUnifiable, &[a, b]) => {
                self.refuted.push(Refuted::new(store, &self.env, (a, b), &[]))
            }
            (Standard(test), &[a, b]) if test.is_equality() => self.distinguish(store, a, b),
            (Numeric(test), &[left, right]) => self.compare(store, left, orders(test), right),
            (Is, &[result, expression]) => self.evaluate(store, result, expression),
            (_, &[subject]) if builtin.is_type_test() => {
                return Some(self.test(store, builtin, subject));
            }
            (CopyTerm, &[original, copy]) => {
                let renamed = self.copy(store, original);
                return Some(self.unify(store, copy, renamed));
            }
            (IsList, &[list]) => self.learn(store, list, Known::of_list(self.norms)),
            (Ground, _) => self.learn(store, goal, Known::FIXED),
            _ if builtin == True || builtin.is_test() || builtin.is_output() => {}
            _ => {
                // These make terms that are written nowhere.
                (self.evaluated != Known::ALL).then_some(())?;
                self.inspect(store, builtin, &args)?;
                self.learn(store, goal, Known::NOTHING);
            }
        }
        Some(true)
    }

    fn inspect(&mut self, store: &mut Store, builtin: Builtin, args: &[Term]) -> Option<()> {
        use Builtin::*;
        let (list, fixed) = (Known::of_list(self.norms), Known::FIXED);
        let mut learn = |all: &[Known]| {
            args.iter().zip(all).for_each(|(&arg, &known)| self.learn(store, arg, known));
        };
        match (builtin, args) {
            (Convert(..) | AtomNumber | Upcase | Downcase | Join(_) | SubText(_) | Split, _) => {
                learn(&[fixed; 4]);
            }
            (StringUpper | StringLower | ToString | Occurrences | NextChar, _) => {
                learn(&[fixed; 4])
            }
            (CharCode | Length, _) => learn(&[fixed, Known::ALL]),
            (Compare, _) => learn(&[fixed]),
            (Functor, _) => learn(&[Known::NOTHING, fixed, Known::ALL]),
            (TermVariables, _) => learn(&[Known::NOTHING, list]),
            (Dif | FormatTo | TermText(_) | SkipList | PartialList | Acyclic | CharType, _) => {}
            (Arg, &[_, term, argument]) => {
                learn(&[Known::ALL]);
                self.imply(Known::GROUND | Known::INTEGRAL, &[term], argument);
                self.facts.push(Fact::Sizes(Link::Argument, [argument, term]));
            }
            (Univ, &[term, parts]) => {
                learn(&[Known::NOTHING, list]);
                self.imply(Known::GROUND, &[term], parts);
                self.imply(Known::GROUND, &[parts], term);
            }
            (Sort | Msort | Keysort | SortOn, &[.., given, sorted]) => {
                [given, sorted].into_iter().for_each(|term| self.learn(store, term, list));
                self.imply(Known::GROUND | Known::INTEGRAL, &[given], sorted);
                self.facts.push(Fact::Sizes(Link::Selection, [sorted, given]));
            }
            _ => return None,
        }
        Some(())
    }

    /// Takes the branch past a library call that is known to end here. The source of these tests
    /// its arguments in ways that the analysis does not follow.
    pub fn counts(&mut self, store: &mut Store, atom: Atom) -> bool {
        let (args, list) = (store.args(atom.term).to_vec(), Known::of_list(self.norms));
        let known: Vec<_> = args.iter().map(|&arg| self.known(store, arg)).collect();
        match (store.name(atom.predicate), &args[..]) {
            ("between", &[low, high, value]) if known[1].has(Known::INTEGRAL) => {
                self.learn(store, atom.term, Known::ALL);
                self.compare(store, low, AT_MOST, value);
                self.compare(store, value, AT_MOST, high);
            }
            ("length", &[items, length])
                if (list != Known::NOTHING && known[0].has(list))
                    || known[1].has(Known::GROUND) =>
            {
                self.learn(store, items, list);
                self.learn(store, length, Known::ALL);
                self.facts.push(Fact::Sizes(Link::Length, [length, items]));
            }
            _ => return false,
        }
        true
    }

    /// With a new variable, of which as much is known, for each that may not be ground.
    fn copy(&mut self, store: &mut Store, term: Term) -> Term {
        let mut copies = Map::default();
        store.map_variables(term, |var| match self.env.kinds[var.index()] {
            known if known.has(Known::GROUND) => Term::var(var),
            known => *copies.entry(var).or_insert_with(|| self.env.fresh(known)),
        })
    }

    /// Two ground terms that are not identical do not unify.
    fn distinguish(&mut self, store: &mut Store, a: Term, b: Term) {
        if (self.known(store, a) & self.known(store, b)).has(Known::GROUND) {
            self.refuted.push(Refuted::new(store, &self.env, (a, b), &[]));
        }
    }

    fn test(&mut self, store: &mut Store, test: Builtin, subject: Term) -> bool {
        use Builtin::*;
        let certain = type_test(store, &self.env, test, subject);
        match test {
            Integer => self.learn(store, subject, Known::ALL),
            Atom | Number | Atomic | Float | String => self.learn(store, subject, Known::FIXED),
            _ => {}
        }
        certain != Some(false)
    }

    fn compare(&mut self, store: &mut Store, left: Term, orders: [bool; 3], right: Term) {
        [left, right].into_iter().for_each(|side| self.learn(store, side, self.evaluated));
        self.facts.push(Fact::AnyOf(vec![Comparison { left, orders, right }]));
    }

    fn evaluate(&mut self, store: &mut Store, result: Term, expression: Term) {
        self.compare(store, result, EQUAL, expression);
        let rounds = store.functor(expression).is_some_and(|f| ROUNDINGS.contains(&store.name(f)));
        self.imply(
            Known::INTEGRAL,
            if rounds { &[] } else { std::slice::from_ref(&expression) },
            result,
        );
    }
}
