//! A finite model: every rule that some goals reach is true in it, and each of them is false.

use s_res_horn::{Root, Theory};
use s_res_report::{FiniteModel, Table};
use s_res_syntax::Scope;
use s_res_term::{Map, Set, Store, Term};

use crate::objection::{Checked, require, short};
use crate::verifier::Verifier;

pub struct Interpretation {
    size: usize,
    functions: Map<Root, Vec<usize>>,
    relations: Map<Root, Vec<usize>>,
}

/// What can be evaluated once a variable has its value.
#[derive(Default)]
struct Level {
    /// Each after its arguments.
    terms: Vec<Term>,
    /// Each with the truth that a counterexample needs.
    atoms: Vec<(Term, bool)>,
}

impl Verifier<'_> {
    pub(super) fn interpretation(&mut self, model: &FiniteModel) -> Checked<Interpretation> {
        require(model.size > 0, || "a model has no element".into())?;
        Ok(Interpretation {
            size: model.size,
            functions: self.tables(&model.functions, model.size, model.size)?,
            relations: self.tables(&model.relations, model.size, 2)?,
        })
    }

    fn tables(
        &mut self,
        tables: &[Table],
        size: usize,
        range: usize,
    ) -> Checked<Map<Root, Vec<usize>>> {
        let read = |table: &Table| {
            let term = self.term(&table.symbol, &mut Scope::default())?;
            let rows = size.checked_pow(self.store.args(term).len() as u32);
            require(
                rows == Some(table.values.len()) && table.values.iter().all(|&it| it < range),
                || format!("the table of {} does not fit its model", short(&table.symbol)),
            )?;
            Ok((Root::of(self.store, term), table.values.clone()))
        };
        tables.iter().map(read).collect()
    }

    pub(super) fn is_model(
        &mut self,
        theory: &Theory,
        model: &Interpretation,
        goals: &[&[Term]],
    ) -> Checked {
        for id in theory.reached(self.store, &goals.concat()) {
            let rule = &theory.rules[id as usize];
            let name =
                rule.clause.map_or("a clause of the library".into(), |it| format!("clause {it}"));
            let is_broken = self.has_instance(theory, model, &rule.body, Some(rule.head))?;
            require(!is_broken, || format!("{name} is false in a model"))?;
        }
        goals.iter().try_for_each(|goal| {
            require(!self.has_instance(theory, model, goal, None)?, || {
                "a goal is true in its model".into()
            })
        })
    }

    /// Whether some values make the atoms of `body` true, and `head` false.
    fn has_instance(
        &mut self,
        theory: &Theory,
        model: &Interpretation,
        body: &[Term],
        head: Option<Term>,
    ) -> Checked<bool> {
        let atoms = body.iter().filter(|&&it| theory.is_atom(self.store, it)).map(|&it| (it, true));
        let atoms: Vec<_> = head.map(|head| (head, false)).into_iter().chain(atoms).collect();
        let (variables, levels) = plan(self.store, &atoms);
        let live = live_variables(self.store, &variables, &levels);
        let (mut values, mut tuple, mut seen) = (Map::default(), Vec::new(), Set::default());
        loop {
            let level = &levels[tuple.len()];
            self.budget.spend(1 + level.terms.len() as u64 / 4, || 64 * seen.len())?;
            values.extend(tuple.last().map(|&value| (variables[tuple.len() - 1], value)));
            // What follows depends only on the variables that later atoms use.
            let mut is_new = |tuple: &[usize]| {
                let used = &live[tuple.len()];
                used.len() == tuple.len()
                    || seen.insert((tuple.len(), Vec::from_iter(used.iter().map(|&i| tuple[i]))))
            };
            match model.passes(self.store, level, &mut values) && is_new(&tuple) {
                true if tuple.len() == variables.len() => return Ok(true),
                true => tuple.push(0),
                false => {
                    while tuple.pop_if(|value| *value + 1 == model.size).is_some() {}
                    let Some(last) = tuple.last_mut() else { return Ok(false) };
                    *last += 1;
                }
            }
        }
    }
}

/// The variables in the order in which they get values, and one level more than there are of them.
fn plan(store: &Store, atoms: &[(Term, bool)]) -> (Vec<Term>, Vec<Level>) {
    let arguments: Vec<_> = atoms.iter().flat_map(|it| store.args(it.0)).copied().collect();
    let (mut variables, mut levels, mut ranks) =
        (Vec::new(), vec![Level::default()], Map::default());
    let rank = |ranks: &Map<Term, usize>, term| {
        store.args(term).iter().map(|it| ranks[it]).max().unwrap_or(0)
    };
    for term in store.post_order(&arguments, |_| true) {
        if term.as_var().is_some() {
            variables.push(term);
            levels.push(Level::default());
            ranks.insert(term, variables.len());
        } else {
            levels[rank(&ranks, term)].terms.push(term);
            ranks.insert(term, rank(&ranks, term));
        }
    }
    atoms.iter().for_each(|&atom| levels[rank(&ranks, atom.0)].atoms.push(atom));
    (variables, levels)
}

/// For each level, the positions of the variables so far that an atom of a later one has.
fn live_variables(store: &Store, variables: &[Term], levels: &[Level]) -> Vec<Vec<usize>> {
    let (mut later, mut live) = (Set::default(), Vec::new());
    for (count, level) in levels.iter().enumerate().rev() {
        live.push((0..count).filter(|&i| later.contains(&variables[i])).collect());
        later.extend(level.atoms.iter().flat_map(|it| store.variables(&[it.0])).map(Term::var));
    }
    live.reverse();
    live
}

impl Interpretation {
    fn passes(&self, store: &Store, level: &Level, values: &mut Map<Term, usize>) -> bool {
        for &term in &level.terms {
            values.insert(term, self.entry(store, &self.functions, term, values));
        }
        level
            .atoms
            .iter()
            .all(|&(atom, truth)| (self.entry(store, &self.relations, atom, values) == 1) == truth)
    }

    fn entry(
        &self,
        store: &Store,
        tables: &Map<Root, Vec<usize>>,
        term: Term,
        values: &Map<Term, usize>,
    ) -> usize {
        let row = || store.args(term).iter().fold(0, |row, arg| row * self.size + values[arg]);
        tables.get(&Root::of(store, term)).map_or(0, |table| table[row()])
    }
}
