//! Instances of one type class, `show/1`, with their greatest fixed point worked out plainly.

use crate::{Random, clause};

/// A type with one parameter.
#[derive(Clone)]
enum Type {
    Parameter,
    /// `int` has an instance, and `void` has none.
    Base(bool),
    Applied(usize, Box<Type>),
}

/// For each constructor, the contexts of its instances.
pub struct Instances {
    contexts: Vec<Vec<Vec<Type>>>,
    is_coinductive: bool,
}

impl Type {
    fn text(&self) -> String {
        match self {
            Self::Parameter => "A".to_owned(),
            Self::Base(holds) => (if *holds { "int" } else { "void" }).to_owned(),
            Self::Applied(constructor, argument) => format!("t{constructor}({})", argument.text()),
        }
    }

    /// No instance looks inside its parameter, so a constructor is a function of truth values.
    fn holds(&self, meanings: &[[bool; 2]], parameter: bool) -> bool {
        match self {
            Self::Parameter => parameter,
            Self::Base(holds) => *holds,
            Self::Applied(constructor, argument) => {
                meanings[*constructor][usize::from(argument.holds(meanings, parameter))]
            }
        }
    }
}

impl Instances {
    pub fn text(&self) -> String {
        let mut text = if self.is_coinductive { ":- coinductive show/1.\n" } else { "" }.to_owned()
            + "show(int).\n";
        for (i, contexts) in self.contexts.iter().enumerate() {
            for context in contexts {
                let body: Vec<_> =
                    context.iter().map(|it| format!("show({})", it.text())).collect();
                text += &clause(&format!("show(t{i}(A))"), &body);
            }
        }
        text
    }

    /// A goal for each constructor and base type, and whether it holds.
    pub fn goals(&self) -> Vec<(String, bool)> {
        let mut meanings = vec![[self.is_coinductive; 2]; self.contexts.len()];
        loop {
            let next = |contexts: &Vec<Vec<Type>>| {
                [false, true].map(|parameter| {
                    contexts.iter().any(|all| all.iter().all(|it| it.holds(&meanings, parameter)))
                })
            };
            let next: Vec<_> = self.contexts.iter().map(next).collect();
            if std::mem::replace(&mut meanings, next) == meanings {
                break;
            }
        }
        let goal = |(i, base)| {
            let whole = Type::Applied(i, Box::new(Type::Base(base)));
            (format!("show({})", whole.text()), whole.holds(&meanings, false))
        };
        (0..meanings.len()).flat_map(|i| [(i, true), (i, false)]).map(goal).collect()
    }
}

impl Random {
    /// Types that hold each other, with goals that repeat. Some have two instances.
    pub fn regular_instances(&mut self, constructors: usize) -> Instances {
        let mut contexts = |_| {
            let most = if self.one_in(4) { 2 } else { 1 };
            self.some(1, most, |it| it.some(1, 3, |it| it.field(constructors, 1)))
        };
        Instances { contexts: (0..constructors).map(&mut contexts).collect(), is_coinductive: true }
    }

    /// Nested types, whose goals grow.
    pub fn nested_instances(&mut self) -> Instances {
        let constructors = 1 + self.below(3);
        let contexts = |_| vec![self.some(1, 3, |it| it.field(constructors, 2))];
        Instances { contexts: (0..constructors).map(contexts).collect(), is_coinductive: true }
    }

    /// Inductive instances that use only earlier ones, many times over.
    pub fn layered_instances(&mut self, constructors: usize) -> Instances {
        let contexts = |i| self.some(1, 2, |it| it.some(2, 3, |it| it.field(i, 1)));
        Instances { contexts: (0..constructors).map(contexts).collect(), is_coinductive: false }
    }

    fn field(&mut self, constructors: usize, depth: usize) -> Type {
        match self.below(if depth == 0 || constructors == 0 { 20 } else { 100 }) {
            0 if self.below(constructors + 1) < 4 => Type::Base(false),
            0..4 => Type::Base(true),
            4..20 => Type::Parameter,
            _ => {
                // The latest are the likeliest, which makes the proofs deep.
                let chosen = constructors - 1 - self.below(constructors.min(4));
                let chosen = if self.one_in(4) { self.below(constructors) } else { chosen };
                Type::Applied(chosen, Box::new(self.field(constructors, depth - 1)))
            }
        }
    }
}
