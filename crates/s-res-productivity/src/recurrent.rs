//! Finds a recurrent set. It guesses counters from the rules, runs the rules on sets of goals in
//! which large counts are forgotten, and looks for sets from which rewriting can always go on.

use s_res_rules::{Case, Counter, Recurrence, Rule, Typed};
use s_res_term::{Budget, Map, OrderedSet, Stop, Store, Term, Var, sym};

const MAX_RULES: usize = 24;
const MAX_CONTEXTS: usize = 10;
const MAX_BASES: usize = 6;
const MAX_STARTS: usize = 24;
const MAX_STATES: usize = 500;

pub fn find(
    store: &mut Store,
    rules: &[Rule],
    budget: &mut Budget,
) -> Result<Option<Recurrence>, Stop> {
    let is_small = |rule: &Rule| store.is_within(rule.lhs, 200) && store.is_within(rule.rhs, 200);
    if rules.len() > MAX_RULES || !rules.iter().all(is_small) {
        return Ok(None);
    }
    let (counters, starts) = (guess_counters(store, rules), starts(store, rules));
    let pairs = counters
        .iter()
        .enumerate()
        .flat_map(|(i, &a)| counters[..i].iter().map(move |&b| vec![b, a]));
    let depth = 2 + rules.iter().map(|rule| store.depth(rule.lhs)).max().unwrap_or(0) as usize;
    for counters in counters.iter().map(|&counter| vec![counter]).chain(pairs) {
        for kept in [1, 2] {
            let mut game = Game {
                store,
                rules,
                counters: &counters,
                kept,
                depth,
                states: OrderedSet::default(),
                moves: Vec::new(),
            };
            if let Some(cases) = game.solve(&starts, budget)? {
                let recurrence = Recurrence { counters: counters.clone(), cases };
                if recurrence.holds(store, budget)? {
                    return Ok(Some(recurrence));
                }
            }
        }
    }
    Ok(None)
}

/// Any part of an argument may be a context around one of its variables, or a base.
fn guess_counters(store: &mut Store, rules: &[Rule]) -> Vec<Counter> {
    let sides = rules.iter().map(|rule| rule.lhs).chain(rules.iter().map(|rule| rule.rhs));
    let arguments: Vec<_> = sides
        .flat_map(|side| {
            if store.functor(side) == Some(sym::CONS) {
                store.items(side).0
            } else {
                store.args(side).to_vec()
            }
        })
        .collect();
    let parts: Vec<_> = store
        .post_order(&arguments, |_| true)
        .into_iter()
        .filter(|&part| part.as_var().is_none())
        .collect();
    let mut bases: OrderedSet<_> =
        arguments.iter().chain(&parts).copied().filter(|&part| store.is_ground(part)).collect();
    let (filler, mut contexts) =
        (bases.first().copied().unwrap_or_else(|| store.int(0)), OrderedSet::default());
    // The rule that refills a counter shows what its context holds beside the hole.
    let (mut whole, mut partial): (Vec<_>, Vec<_>) =
        parts.into_iter().partition(|&part| store.variables(&[part]).len() == 1);
    whole.append(&mut partial);
    for part in whole {
        for hole in store.variables(&[part]) {
            contexts.insert(
                store.map_variables(
                    part,
                    |var| if var == hole { Term::var(Var(0)) } else { filler },
                ),
            );
        }
        bases.insert(store.map_variables(part, |_| filler));
    }
    let with_base = |&base: &Term| {
        contexts.iter().take(MAX_CONTEXTS).map(move |&context| Counter { base, context })
    };
    bases.iter().take(MAX_BASES).flat_map(with_base).collect()
}

/// Goals on which a few steps are possible.
fn starts(store: &mut Store, rules: &[Rule]) -> Vec<Term> {
    let (mut paths, mut next) = (rules.to_vec(), 0);
    while let Some(&path) = paths.get(next).filter(|_| paths.len() < MAX_STARTS) {
        paths.extend(rules.iter().filter_map(|rule| path.then(store, rule)).map(|both| both.rule));
        next += 1;
    }
    paths.into_iter().map(|path| path.lhs).collect()
}

/// A way to go on from a state: by a rule, or by splitting a counter. It needs all its states.
struct Move {
    rule: Option<Rule>,
    states: Vec<usize>,
}

struct Game<'a> {
    store: &'a mut Store,
    rules: &'a [Rule],
    counters: &'a [Counter],
    /// Counts below this are remembered exactly.
    kept: usize,
    /// Anything deeper that is no count is forgotten.
    depth: usize,
    states: OrderedSet<Typed>,
    moves: Vec<Vec<Move>>,
}

impl Game<'_> {
    fn solve(&mut self, starts: &[Term], budget: &mut Budget) -> Result<Option<Vec<Case>>, Stop> {
        for &counter in self.counters {
            let one = counter.around(self.store, counter.base);
            for (start, value) in
                starts.iter().flat_map(|&start| [(start, counter.base), (start, one)])
            {
                let term = self.store.map_variables(start, |_| value);
                self.widened(&Typed { term, counters: Vec::new() });
            }
        }
        while let Some(state) = self
            .states
            .get_index(self.moves.len())
            .filter(|_| self.moves.len() < MAX_STATES)
            .cloned()
        {
            budget.spend(self.rules.len() as u64, || self.store.bytes())?;
            let moves = self.moves_from(&state);
            self.moves.push(moves);
        }
        let mut wins: Vec<_> =
            (0..self.states.len()).map(|state| state < self.moves.len()).collect();
        let winning = |wins: &[bool], state: usize| {
            self.moves[state].iter().find(|m| m.states.iter().all(|&next| wins[next]))
        };
        while let Some(lost) = Some(
            (0..self.moves.len())
                .filter(|&s| wins[s] && winning(&wins, s).is_none())
                .collect::<Vec<_>>(),
        )
        .filter(|lost| !lost.is_empty())
        {
            lost.into_iter().for_each(|state| wins[state] = false);
        }
        let closure = |start: usize| {
            let (mut reached, mut done) = (OrderedSet::from_iter([start]), 0);
            while let Some(&state) = reached.get_index(done) {
                reached.extend(winning(&wins, state).into_iter().flat_map(|m| &m.states));
                done += 1;
            }
            reached
        };
        let smallest = (0..self.moves.len())
            .filter(|&state| wins[state])
            .map(closure)
            .min_by_key(OrderedSet::len);
        let case = |state: usize| {
            Some(Case { goals: self.states[state].clone(), rule: winning(&wins, state)?.rule? })
        };
        Ok(smallest.map(|states| states.into_iter().filter_map(case).collect()))
    }

    fn moves_from(&mut self, state: &Typed) -> Vec<Move> {
        let (mut moves, mut blocking) = (Vec::new(), OrderedSet::default());
        for rule in self.rules {
            match state.rewritten(self.store, rule) {
                Some(next) => {
                    moves.push(Move { rule: Some(*rule), states: vec![self.widened(&next)] })
                }
                None => blocking.extend(state.blocking(self.store, rule.lhs)),
            }
        }
        for var in blocking {
            let parts = state.split(self.store, self.counters, var).into_iter().flatten();
            moves.push(Move {
                rule: None,
                states: parts.collect::<Vec<_>>().iter().map(|part| self.intern(part)).collect(),
            });
        }
        moves
    }

    fn intern(&mut self, state: &Typed) -> usize {
        let (term, variables) = self.store.canonical(state.term);
        let counters = variables.into_iter().map(|var| state.counter_of(Term::var(var))).collect();
        self.states.insert_full(Typed { term, counters }).0
    }

    /// The number of a state that includes `state`, out of finitely many.
    fn widened(&mut self, state: &Typed) -> usize {
        let mut wider = state.clone();
        wider.term = self.widen(state.term, 0, &mut wider, &mut Map::default());
        self.intern(&wider)
    }

    /// Equal parts get the same variable, so that an equality between counters is kept.
    fn widen(
        &mut self,
        term: Term,
        level: usize,
        state: &mut Typed,
        known: &mut Map<(Term, Option<usize>), Term>,
    ) -> Term {
        let count_as = |(i, counter): (usize, &Counter)| {
            let (count, core) = counter.strip(self.store, term);
            (core == counter.base || state.counter_of(core) == Some(i)).then_some((count, i))
        };
        let count =
            self.counters.iter().enumerate().filter_map(count_as).max().filter(|_| level > 0);
        let mut variable = |counter| {
            *known.entry((term, counter)).or_insert_with(|| {
                state.counters.push(counter);
                Term::var(Var(state.counters.len() as u32 - 1))
            })
        };
        match (count, self.store.functor(term)) {
            (Some((count, i)), _) if count >= self.kept => (0..self.kept)
                .fold(variable(Some(i)), |inner, _| self.counters[i].around(self.store, inner)),
            (None, Some(_)) if level > self.depth => variable(None),
            (None, Some(symbol)) => {
                let args: Vec<_> = self
                    .store
                    .args(term)
                    .to_vec()
                    .into_iter()
                    .map(|arg| self.widen(arg, level + 1, state, known))
                    .collect();
                self.store.compound(symbol, &args)
            }
            _ => term,
        }
    }
}
