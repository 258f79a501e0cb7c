//! Cyclic terms, which a program has once a predicate is coinductive.
//!
//! Stored terms are finite, so a cyclic one is folded into `'$rational'(N, Variables)`: the `N`th
//! system of equations, at these values of its free variables. Substitution and renaming then need
//! to know nothing of it. Whatever looks inside a term unfolds it first.

use s_res_term::{
    Bindings, Map, Molecule, Node, Numbering, OrderedSet, Store, Substitution, Symbol, Term, Var,
    export,
};

/// Minimal equations, so equal trees have one system. Its variables count from 0.
#[derive(PartialEq, Eq, Hash)]
struct System {
    root: Var,
    equations: Vec<(Var, Term)>,
    free: Vec<Var>,
}

pub struct Rationals {
    symbol: Symbol,
    systems: OrderedSet<System>,
}

/// Terms with a variable for each cyclic part.
#[derive(Default)]
pub struct Unfolded {
    pub terms: Vec<Term>,
    pub equations: Vec<(Var, Term)>,
    /// For each equation: the folded term that it belongs to, and unless it defines that term
    /// itself, its position in that term's system.
    pub owners: Vec<(Term, Option<usize>)>,
}

impl Rationals {
    pub(crate) fn new(store: &mut Store) -> Self {
        Self { symbol: store.symbol("$rational", 2), systems: OrderedSet::default() }
    }

    fn parts(&self, store: &Store, term: Term) -> Option<(&System, Term)> {
        let [number, values] = store.args_of(term, self.symbol)?;
        let Node::Int(number) = store.node(number) else { return None };
        Some((self.systems.get_index(usize::try_from(number).ok()?)?, values))
    }

    pub fn is_cyclic(&self, store: &Store, term: Term) -> bool {
        self.parts(store, term).is_some()
    }

    pub fn occur_in(&self, store: &Store, terms: &[Term]) -> bool {
        !self.systems.is_empty()
            && store.post_order(terms, |_| true).into_iter().any(|part| self.is_cyclic(store, part))
    }

    /// New variables are numbered from `*fresh`, which moves on.
    pub fn unfold(&self, store: &mut Store, terms: &[Term], fresh: &mut u32) -> Unfolded {
        let (mut unfolded, mut waiting, mut cycles) =
            (Unfolded::default(), Vec::new(), Map::default());
        let next = |fresh: &mut u32| Var(std::mem::replace(fresh, *fresh + 1));
        let mut opened = |store: &mut Store, term, fresh: &mut u32, waiting: &mut Vec<_>| {
            store.rebuild(term, |store, part| {
                let name = || {
                    let var = next(fresh);
                    waiting.push((var, part));
                    var
                };
                self.is_cyclic(store, part)
                    .then(|| Term::var(*cycles.entry(part).or_insert_with(name)))
            })
        };
        unfolded.terms =
            terms.iter().map(|&term| opened(store, term, fresh, &mut waiting)).collect();
        while let Some((var, cycle)) = waiting.pop() {
            let Some((system, values)) = self.parts(store, cycle) else { continue };
            let values = opened(store, values, fresh, &mut waiting);
            let mut images: Map<_, _> =
                system.free.iter().copied().zip(store.items(values).0).collect();
            images.insert(system.root, Term::var(var));
            let mut image = |own| *images.entry(own).or_insert_with(|| Term::var(next(fresh)));
            for (position, &(own, definition)) in system.equations.iter().enumerate() {
                let Some(var) = image(own).as_var() else { continue };
                unfolded.equations.push((var, store.map_variables(definition, &mut image)));
                unfolded.owners.push((cycle, (own != system.root).then_some(position)));
            }
        }
        unfolded
    }

    /// `terms`, which are over `width` variables, in the first slots of new `bindings`.
    pub(crate) fn open(
        &self,
        bindings: &mut Bindings,
        terms: &[Term],
        mut width: u32,
    ) -> Vec<Molecule> {
        let Unfolded { terms, equations, .. } = match self.systems.is_empty() {
            true => Unfolded { terms: terms.to_vec(), ..Unfolded::default() },
            false => self.unfold(bindings.store, terms, &mut width),
        };
        let base = bindings.open(Term::NIL, width);
        equations.into_iter().for_each(|(var, term)| bindings.bind(var.0, base.with(term)));
        terms.into_iter().map(|term| base.with(term)).collect()
    }

    /// `terms` as stored terms, with their cycles folded.
    pub(crate) fn fold(
        &mut self,
        bindings: &mut Bindings,
        terms: &[Molecule],
        numbering: &mut Numbering<Molecule>,
    ) -> Vec<Term> {
        let exported = export(bindings, terms, numbering);
        let mut cycle = |&(var, _): &(Var, Term)| {
            Some((var, self.cycle(bindings, numbering[var.index()], numbering)?))
        };
        let cycles: Substitution = exported.equations.iter().filter_map(&mut cycle).collect();
        exported.terms.into_iter().map(|term| cycles.apply(bindings.store, term)).collect()
    }

    fn cycle(
        &mut self,
        bindings: &mut Bindings,
        term: Molecule,
        numbering: &mut Numbering<Molecule>,
    ) -> Option<Term> {
        let mut own = Numbering::default();
        let exported = export(bindings, &[term], &mut own);
        let free: Vec<_> = (0..own.len() as u32)
            .map(Var)
            .filter(|var| own[var.index()].as_slot().is_some())
            .collect();
        let outer = |var: &Var| Term::var(Var(numbering.insert_full(own[var.index()]).0 as u32));
        let values: Vec<_> = free.iter().map(outer).collect();
        let system =
            System { root: exported.terms[0].as_var()?, equations: exported.equations, free };
        let number = self.systems.insert_full(system).0;
        let args = [bindings.store.int(number as i64), bindings.store.list(&values, Term::NIL)];
        Some(bindings.store.compound(self.symbol, &args))
    }

    /// The most general unifier without the occurs check. Of two variables, the higher is bound.
    pub(crate) fn mgu(&mut self, store: &mut Store, a: Term, b: Term) -> Option<Substitution> {
        let mut variables = store.variables(&[a, b]);
        variables.sort();
        let slot = |var| Term::var(Var(variables.partition_point(|&other| other < var) as u32));
        let pair = [a, b].map(|term| store.map_variables(term, slot));
        let mut bindings = Bindings::new(store);
        bindings.occurs_check = false;
        let pair = self.open(&mut bindings, &pair, variables.len() as u32);
        bindings.unify(pair[0], pair[1]).ok()?;
        let slots: Vec<_> = (0..variables.len() as u32).map(Molecule::slot).collect();
        let images = self.fold(&mut bindings, &slots, &mut Numbering::from_iter(slots.clone()));
        let restored = |image| store.map_variables(image, |var| Term::var(variables[var.index()]));
        Some(variables.iter().copied().zip(images.into_iter().map(restored)).collect())
    }
}
