//! The types of a program that declares none. Two places are of one class if a variable stands in
//! both, and a class has the constructors that stand in its places. This only guides the search: a
//! lemma is proved of its types whatever they are.

use s_res_builtin::Context;
use s_res_lemma::{Constructor, Signature, Sort};
use s_res_term::{Map, OrderedSet, Set, Store, Symbol, Term, Var, sym};

/// A larger class would give too many cases, and a larger program too much work.
const MAX_CONSTRUCTORS: usize = 12;
const MAX_PLACES: usize = 2_000;

pub type Class = usize;

#[derive(Default)]
pub struct Typing {
    parents: Vec<Class>,
    /// For the root of each class.
    constructors: Vec<Vec<(Term, Vec<Class>)>>,
    /// The classes of the arguments of predicates and of defined functions.
    pub places: Map<Symbol, Vec<Class>>,
    sorts: Map<Class, usize>,
    pub types: Vec<Vec<Constructor>>,
}

impl Typing {
    /// For what the goals reach.
    pub fn infer(store: &Store, context: Context, goals: &[Term]) -> Self {
        let mut typing = Self::default();
        typing.clause(store, goals);
        let mut predicates: OrderedSet<_> =
            goals.iter().filter_map(|&it| store.functor(it)).collect();
        let mut next = 0;
        while let Some(&predicate) = predicates.get_index(next) {
            for clause in context.program.clauses_of(predicate).iter().take(MAX_PLACES) {
                let clause = context.program.clause(*clause);
                typing.clause(store, &[&[clause.head], &clause.body[..]].concat());
                predicates.extend(clause.body.iter().filter_map(|&it| store.functor(it)));
            }
            next += 1;
        }
        typing.choose_types();
        typing
    }

    pub fn sort(&self, class: Class) -> Sort {
        self.sorts.get(&self.find(class)).copied()
    }

    /// The class of each variable of `atom`, by its first place that has one.
    pub fn classes(&self, store: &Store, atom: Term) -> Map<Var, Class> {
        let (mut classes, mut seen, mut stack) =
            (Map::default(), Set::default(), vec![(atom, None)]);
        while let Some((term, class)) = stack.pop() {
            if let Some((var, class)) = term.as_var().zip(class) {
                classes.entry(var).or_insert(class);
            }
            let own = store.functor(term).and_then(|symbol| self.places.get(&symbol));
            let fields = class.and_then(|class| self.fields(store, self.find(class), term)).or(own);
            if seen.insert((term, class)) {
                let args = store.args(term).iter().enumerate().rev();
                stack.extend(args.map(|(i, &arg)| (arg, fields.map(|fields| fields[i]))));
            }
        }
        classes
    }

    /// A class that has no type.
    pub fn new_class(&mut self) -> Class {
        self.parents.push(self.parents.len());
        self.constructors.push(Vec::new());
        self.parents.len() - 1
    }

    fn find(&self, mut class: Class) -> Class {
        while self.parents[class] != class {
            class = self.parents[class];
        }
        class
    }

    fn fields(&self, store: &Store, class: Class, term: Term) -> Option<&Vec<Class>> {
        let builds = |shape| Constructor { shape, fields: Vec::new() }.builds(store, term);
        self.constructors[class].iter().find(|it| builds(it.0)).map(|it| &it.1)
    }

    fn new_classes(&mut self, count: usize) -> Vec<Class> {
        (0..count).map(|_| self.new_class()).collect()
    }

    fn clause(&mut self, store: &Store, atoms: &[Term]) {
        let (mut stack, mut variables, mut seen) = (Vec::new(), Map::default(), Set::default());
        for &atom in
            atoms.iter().take_while(|_| self.parents.len() < MAX_PLACES).collect::<Vec<_>>()
        {
            let Some(symbol) = store.functor(atom) else { continue };
            let classes = match self.places.get(&symbol) {
                _ if symbol == sym::EQUAL => vec![self.new_class(); 2],
                Some(known) => known.clone(),
                None => self.new_classes(store.arity(symbol)),
            };
            stack.extend(store.args(atom).iter().copied().zip(classes.iter().copied()));
            self.places.insert(symbol, classes);
        }
        stack.reverse();
        while let Some((term, class)) = stack.pop().filter(|_| self.parents.len() < MAX_PLACES) {
            let class = self.find(class);
            if let Some(var) = term.as_var() {
                let first = *variables.entry(var).or_insert(class);
                self.merge(store, first, class);
            } else if seen.insert((term, class)) {
                let fields = self.fields(store, class, term).cloned().unwrap_or_else(|| {
                    let fields = self.new_classes(store.args(term).len());
                    self.constructors[class].push((term, fields.clone()));
                    fields
                });
                stack.extend(store.args(term).iter().copied().zip(fields));
            }
            self.constructors[class].truncate(MAX_CONSTRUCTORS + 1);
        }
    }

    fn merge(&mut self, store: &Store, a: Class, b: Class) {
        let mut pairs = vec![(a, b)];
        while let Some((a, b)) = pairs.pop() {
            let (a, b) = (self.find(a), self.find(b));
            let (kept, merged) = (a.min(b), a.max(b));
            self.parents[merged] = kept;
            if kept == merged {
                continue;
            }
            for (shape, fields) in std::mem::take(&mut self.constructors[merged]) {
                match self.fields(store, kept, shape) {
                    Some(known) => pairs.extend(known.iter().copied().zip(fields)),
                    None => self.constructors[kept].push((shape, fields)),
                }
            }
        }
    }

    /// A class is a type if it has a few constructors, and they build a finite term.
    fn choose_types(&mut self) {
        let is_small =
            |&class: &Class| (1..=MAX_CONSTRUCTORS).contains(&self.constructors[class].len());
        let small: Vec<_> = (0..self.parents.len()).filter(is_small).collect();
        self.make_types(&small);
        let inhabited = Signature { types: self.types.clone(), ..Signature::default() }.inhabited();
        let finite = small.into_iter().zip(inhabited).filter(|it| it.1).map(|it| it.0);
        self.make_types(&finite.collect::<Vec<_>>());
    }

    fn make_types(&mut self, classes: &[Class]) {
        self.sorts = classes.iter().copied().zip(0..).collect();
        let constructor = |(shape, fields): &(Term, Vec<Class>)| Constructor {
            shape: *shape,
            fields: fields.iter().map(|&field| self.sort(field)).collect(),
        };
        let of_class = |&class: &Class| {
            let mut all: Vec<_> = self.constructors[class].iter().map(constructor).collect();
            all.sort_by_key(|it| it.fields.len());
            all
        };
        self.types = classes.iter().map(of_class).collect();
    }
}
