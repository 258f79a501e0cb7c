//! Builds a predicate's switch, and reads the guards off its clauses.

use std::collections::BTreeMap;

use s_res_builtin::{Builtin, Control, Meaning, Namespace};
use s_res_term::{Clause, Map, Node, Term, sym};

use super::builder::Builder;
use crate::code::{Entry, Reg};
use crate::heap::Cell;
use crate::switch::{ANY, Candidate, Case, Guard, OTHER, Place, Switch, key};

/// A head with more distinct parts has no guards.
const MAX_HEAD: usize = 64;

/// A clause, as a switch on one argument sees it.
struct Seen {
    key: u64,
    candidate: Candidate,
    /// It gets to its cut whenever the key is not that of a variable.
    commits: bool,
}

impl Builder<'_> {
    pub fn switch(
        &mut self,
        reg: Option<Reg>,
        namespace: Namespace,
        clauses: &[(Entry, &Clause)],
    ) -> Switch {
        let seen: Vec<_> = clauses
            .iter()
            .map(|&(entry, clause)| self.see(entry, clause, reg, namespace))
            .collect();
        let start = self.code.cases.len();
        let all = self.case(ANY, seen.iter());
        let Some(reg) = reg.filter(|_| clauses.len() > 1) else {
            self.code.cases.push(all);
            return Switch { start: start as u32, ..Switch::default() };
        };
        let mut by_key = BTreeMap::<_, Vec<_>>::new();
        seen.iter().enumerate().for_each(|(i, it)| by_key.entry(it.key).or_default().push(i));
        let open = by_key.remove(&ANY).unwrap_or_default();
        let size = (4 * by_key.len().max(1)).next_power_of_two();
        let other = self.case(OTHER, open.iter().map(|&i| &seen[i]));
        self.code.cases.resize(start + size, other);
        let switch = Switch { start: start as u32, mask: size as u16 - 1, reg };
        for (key, mut own) in by_key {
            own.extend(&open);
            own.sort_unstable();
            let position = switch.position(&self.code.cases, key);
            self.code.cases[position] = self.case(key, own.iter().map(|&i| &seen[i]));
        }
        let position = switch.position(&self.code.cases, ANY);
        self.code.cases[position] = all;
        switch
    }

    fn case<'s>(&mut self, key: u64, clauses: impl Iterator<Item = &'s Seen>) -> Case {
        let (start, candidates) = (self.code.candidates.len(), &mut self.code.candidates);
        for seen in clauses {
            // An unbound key is one more way for the head to fail.
            let output = seen.candidate.output.filter(|_| key != ANY || seen.key == ANY);
            candidates.push(Candidate { output, ..seen.candidate });
            if seen.commits && key != ANY {
                break;
            }
        }
        let (address, clause) = candidates.get(start).map_or((0, 0), |it| (it.address, it.clause));
        Case { key, start: start as u32, count: (candidates.len() - start) as u32, address, clause }
    }

    fn key_of(&mut self, term: Term) -> u64 {
        match (self.heap.constant(term), self.heap.store.functor(term)) {
            (Some(constant), _) => key(&self.heap.cells, constant),
            (_, Some(symbol)) => Cell::header(symbol).with_rank(0).0,
            _ => ANY,
        }
    }

    fn see(
        &mut self,
        entry: Entry,
        clause: &Clause,
        reg: Option<Reg>,
        namespace: Namespace,
    ) -> Seen {
        let Entry { address, clause: id } = entry;
        let key =
            reg.map_or(ANY, |it| self.key_of(self.heap.store.args(clause.head)[usize::from(it)]));
        let mut candidate =
            Candidate { address, clause: id, guards: [Guard::None; 2], output: None };
        // Unifying the head of a clause that is passed over could have woken a goal.
        if self.context.library.features.wakes || !self.heap.store.is_within(clause.head, MAX_HEAD)
        {
            return Seen { key, candidate, commits: false };
        }
        let meaning = |builder: &Self, literal| {
            let symbol = builder.heap.store.functor(literal)?;
            Some(builder.context.meaning(&builder.heap.store, symbol, namespace))
        };
        let mut args = self.heap.store.args(clause.head).to_vec();
        let mut body = &clause.body[..];
        while let [first, rest @ ..] = body
            && meaning(self, *first) == Some(Meaning::Builtin(Builtin::Unify))
            && let Some([var, value]) = self.heap.store.args_of(*first, sym::EQUAL)
        {
            let position = args.iter().position(|&arg| arg == var && var.as_var().is_some());
            position.filter(|_| value.as_var().is_none()).into_iter().for_each(|i| args[i] = value);
            body = rest;
        }
        let test = body.first().and_then(|&first| match meaning(self, first)? {
            Meaning::Builtin(builtin) => self.test(builtin, first, &args),
            _ => None,
        });
        let switched = reg.filter(|_| key != ANY);
        let guards = test.into_iter().chain(self.roots(&args, switched));
        candidate.guards.iter_mut().zip(guards).for_each(|(place, guard)| *place = guard);

        let after_test =
            body.get(usize::from(test.is_some())).filter(|_| body.len() == clause.body.len());
        let cuts =
            after_test.and_then(|&it| meaning(self, it)) == Some(Meaning::Control(Control::Cut));
        let outputs = cuts.then(|| self.outputs(&args, switched, test)).flatten();
        if let Some(&[output]) = outputs.as_deref() {
            (candidate.output, candidate.guards) =
                (Some(output), [test.unwrap_or(Guard::None), Guard::None]);
        }
        Seen { key, candidate, commits: test.is_none() && outputs.is_some_and(|it| it.is_empty()) }
    }

    fn test(&self, builtin: Builtin, literal: Term, args: &[Term]) -> Option<Guard> {
        let store = &self.heap.store;
        let place = |term: Term| {
            let inside = |(reg, &arg): (Reg, &Term)| {
                let position = store.args(arg).iter().take(200).position(|&it| it == term)?;
                Some(Place { reg, inner: position as u8 + 1 })
            };
            let own = args.iter().position(|&arg| arg == term);
            let own = own.map(|reg| Place { reg: reg as Reg, inner: 0 });
            term.as_var().and(own.or_else(|| (0..).zip(args).find_map(inside)))
        };
        match (builtin, store.args(literal)) {
            (Builtin::Numeric(test), &[a, b]) => match store.node(b) {
                Node::Int(value) => {
                    Some(Guard::CompareConstant(test, place(a)?, value.try_into().ok()?))
                }
                _ => Some(Guard::Compare(test, place(a)?, place(b)?)),
            },
            (_, &[subject]) if builtin.is_type_test() => {
                Some(Guard::Type(builtin, place(subject)?))
            }
            _ => None,
        }
    }

    /// What the head asks of the arguments, beyond the root that the switch has looked at.
    fn roots(&mut self, args: &[Term], switched: Option<Reg>) -> Vec<Guard> {
        let mut guards = Vec::new();
        for (reg, &arg) in (0..).zip(args).filter(|(_, arg)| arg.as_var().is_none()) {
            let parts = self.heap.store.args(arg).iter().take(200);
            match (1..).zip(parts.copied()).find(|(_, part)| part.as_var().is_none()) {
                Some((inner, part)) => {
                    guards.push(Guard::Inner(Place { reg, inner }, self.key_of(part)))
                }
                None if Some(reg) != switched => guards.push(Guard::Root(reg, self.key_of(arg))),
                None => {}
            }
        }
        guards
    }

    /// The arguments at which the head may fail once the switch and the test have passed; `None` if
    /// it may fail there even though they are unbound.
    fn outputs(
        &self,
        args: &[Term],
        switched: Option<Reg>,
        test: Option<Guard>,
    ) -> Option<Vec<Reg>> {
        let store = &self.heap.store;
        let is_leaf = |term: Term| store.args(term).is_empty();
        let (mut first_places, mut outputs) = (Map::default(), Vec::new());
        for (reg, &arg) in (0..).zip(args).filter(|it| Some(it.0) == switched) {
            // The key of a float or a big integer does not tell it from another.
            let is_exact = matches!(
                store.node(arg),
                Node::Atom(_) | Node::Compound(..) | Node::Int(-9999..9999)
            );
            let mut parts = (1..=u8::MAX).zip(store.args(arg));
            let is_new = |(inner, part): (u8, &Term)| {
                part.as_var().is_some()
                    && first_places.insert(*part, Place { reg, inner }).is_none()
            };
            (is_exact && parts.all(is_new)).then_some(())?;
        }
        for (reg, &arg) in (0..).zip(args).filter(|it| Some(it.0) != switched) {
            match arg.as_var().is_some() && !first_places.contains_key(&arg) {
                true => _ = first_places.insert(arg, Place { reg, inner: 0 }),
                false => outputs.push(reg),
            }
        }
        // The test must be about the call's own terms, and those that it proves atomic hold no variable.
        let (tested, are_atomic) = match test {
            Some(Guard::Compare(_, a, b)) => (vec![a, b], true),
            Some(Guard::CompareConstant(_, a, _)) => (vec![a], true),
            Some(Guard::Type(test, a)) => (
                vec![a],
                matches!(
                    test,
                    Builtin::Atomic | Builtin::Atom | Builtin::Integer | Builtin::Number
                ),
            ),
            _ => (Vec::new(), false),
        };
        tested.iter().all(|place| first_places.values().any(|it| it == place)).then_some(())?;
        let is_harmless = |part: Term| {
            !is_leaf(part)
                || first_places.get(&part).is_none_or(|it| are_atomic && tested.contains(it))
        };
        let mut parts = outputs.iter().flat_map(|&reg| store.subterms(args[usize::from(reg)]));
        parts.all(is_harmless).then_some(outputs.clone())
    }
}
