//! From terms with bindings to stored terms. Variants export to the same term, so this is also
//! the test for variants.

use crate::rational::{Child, Vertex, equations};
use crate::{Map, OrderedSet, Shape, Symbol, Term, Terms, Var};

/// The exported variables: `Var(i)` is the `i`th member.
pub type Numbering<R> = OrderedSet<R>;

pub struct Exported {
    pub terms: Vec<Term>,
    /// The minimal equations that define the variables standing for cyclic subterms.
    pub equations: Vec<(Var, Term)>,
    /// How many nodes were visited.
    pub work: usize,
}

/// Below this many nodes, walking a shared subterm again is cheaper than remembering it.
const SMALL: usize = 48;

/// Stores `roots`. A variable that `numbering` lacks is added to it, as is each cyclic subterm
/// that gets an equation.
pub fn export<T: Terms>(
    space: &mut T,
    roots: &[T::Ref],
    numbering: &mut Numbering<T::Ref>,
) -> Exported {
    let mut walk = Walk {
        space,
        numbering,
        memo: Map::default(),
        vertices: Vec::new(),
        stack: Vec::new(),
        done: Vec::new(),
        args: Vec::new(),
        work: 0,
    };
    for &root in roots {
        walk.enter(root);
        walk.run();
    }
    let Walk { vertices, done, work, .. } = walk;
    let (terms, equations) = equations(space.store_mut(), &vertices, &done, numbering);
    Exported { terms, equations, work }
}

struct Walk<'a, T: Terms> {
    space: &'a mut T,
    numbering: &'a mut Numbering<T::Ref>,
    /// `None` while a term is being visited and nothing has led back to it.
    memo: Map<T::Ref, Option<Child>>,
    vertices: Vec<Vertex<T::Ref>>,
    stack: Vec<(T::Ref, Symbol, usize)>,
    done: Vec<Child>,
    args: Vec<Term>,
    work: usize,
}

impl<T: Terms> Walk<'_, T> {
    fn run(&mut self) {
        while let Some((term, symbol, next)) = self.stack.last_mut() {
            let (term, symbol, index) = (*term, *symbol, *next);
            if index < self.space.store().arity(symbol) {
                *next += 1;
                self.enter(self.space.arg(term, index));
            } else {
                self.stack.pop();
                self.leave(term, symbol, index);
            }
        }
    }

    fn enter(&mut self, term: T::Ref) {
        self.work += 1;
        let term = self.space.walk(term);
        let leaf = match (self.space.stored(term), self.space.shape(term)) {
            (Some(stored), _) => stored,
            (_, Shape::Var(_)) => Term::var(Var(self.numbering.insert_full(term).0 as u32)),
            (_, Shape::Atom(symbol)) => Term::atom(symbol),
            (_, Shape::Int(value)) => self.space.store_mut().int(value),
            (_, Shape::Str(text)) => self.space.store_mut().string(text),
            (_, Shape::Number) => match self.space.number(term) {
                Some(number) => self.space.store_mut().number(number),
                None => Term::NIL,
            },
            (_, Shape::Compound(symbol)) => return self.enter_compound(term, symbol),
        };
        self.done.push(Child::Finite(leaf));
    }

    fn enter_compound(&mut self, term: T::Ref, symbol: Symbol) {
        if self.work > SMALL {
            if let Some(&known) = self.memo.get(&term) {
                let child = known.unwrap_or_else(|| Child::Infinite(self.vertex(term, symbol)));
                return self.done.push(child);
            }
            self.memo.insert(term, None);
        }
        self.stack.push((term, symbol, 0));
    }

    fn leave(&mut self, term: T::Ref, symbol: Symbol, arity: usize) {
        let first = self.done.len() - arity;
        self.args.clear();
        self.args.extend(self.done[first..].iter().map_while(|child| child.finite()));
        let result = if self.args.len() == arity {
            let stored = Child::Finite(self.space.store_mut().compound(symbol, &self.args));
            if self.work > SMALL {
                self.memo.insert(term, Some(stored));
            }
            stored
        } else {
            let vertex = self.vertex(term, symbol);
            self.vertices[vertex].children = self.done[first..].to_vec();
            Child::Infinite(vertex)
        };
        self.done.truncate(first);
        self.done.push(result);
    }

    fn vertex(&mut self, term: T::Ref, symbol: Symbol) -> usize {
        if let Some(Some(Child::Infinite(vertex))) = self.memo.get(&term) {
            return *vertex;
        }
        self.vertices.push(Vertex { origin: term, symbol, children: Vec::new() });
        self.memo.insert(term, Some(Child::Infinite(self.vertices.len() - 1)));
        self.vertices.len() - 1
    }
}
