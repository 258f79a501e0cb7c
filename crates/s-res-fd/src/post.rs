//! From a constraint to its propagators.

use std::rc::Rc;

use crate::constraint::{Connective, Constraint, Operand, Operation, Relation, Token};
use crate::domain::Domain;
use crate::function::Function;
use crate::int::Int;
use crate::linear::{Linear, Sign, Sum};
use crate::network::{Conflict, Kind, Network, Step, Var};

/// A condition that has no propagator yet, since it is not known whether it is asserted or reified.
enum Test {
    Linear(Linear),
    Member(Var, Option<Domain>),
}

enum Part {
    /// A number, and the variables that say whether it is defined. If `true`, it is the sum's magnitude.
    Number(Sum, Vec<Var>, bool),
    /// All of them hold.
    Tests(Vec<Test>),
}

fn is_one(var: Var) -> Test {
    Test::Linear(Linear(Sum::of(var).plus(Sum::constant(Int::Small(-1))), Sign::Zero))
}

impl Network {
    /// `vars` are the constraint's own, in its numbering. Propagation is yet to come.
    pub fn post(&mut self, constraint: &Constraint, vars: &[Var]) -> Result<(), Conflict> {
        let all = |network: &mut Self, list: &[Operand]| -> Vec<Var> {
            list.iter().map(|it| network.operand(it, vars)).collect()
        };
        match constraint {
            Constraint::Formula(tokens) => return self.formula(tokens, vars),
            Constraint::Different(list, matches) => {
                let list = all(self, list);
                self.all_different(list, *matches)?;
            }
            Constraint::Element(index, list, item) => {
                let (index, item, list) =
                    (self.operand(index, vars), self.operand(item, vars), all(self, list));
                self.bound(index, &Int::ONE, &Int::Small(list.len() as i64))?;
                self.add(Kind::Element(index, list, item));
            }
            Constraint::Cardinality(list, counts) => {
                let (list, counts): (_, Vec<_>) = (
                    all(self, list),
                    counts.iter().map(|it| (&it.0, self.operand(&it.1, vars))).collect(),
                );
                self.cardinality(&list, &counts)?;
            }
            Constraint::Tuples(tuples, rows) => {
                let rows: Rc<[_]> = rows.clone().into();
                for tuple in tuples {
                    let tuple = all(self, tuple);
                    self.add(Kind::Table(tuple, Rc::clone(&rows)));
                }
            }
            Constraint::Lexical(lists) => {
                for pair in lists.windows(2) {
                    let (a, b) = (all(self, &pair[0]), all(self, &pair[1]));
                    (a.len() == b.len())
                        .then(|| self.add(Kind::Lexical(a, b)))
                        .ok_or(Conflict::Empty)?;
                }
            }
            Constraint::Circuit(list) => {
                let list = all(self, list);
                list.iter().try_for_each(|&var| {
                    self.bound(var, &Int::ONE, &Int::Small(list.len() as i64))
                })?;
                self.all_different(list.clone(), true)?;
                self.add(Kind::Circuit(list));
            }
        }
        Ok(())
    }

    fn operand(&mut self, operand: &Operand, vars: &[Var]) -> Var {
        match operand {
            Operand::Var(var) => vars[*var],
            Operand::Int(value) => self.variable(Domain::only(value.clone())),
        }
    }

    fn all_different(&mut self, list: Vec<Var>, matches: bool) -> Step {
        let mut sorted = list.clone();
        sorted.sort_unstable();
        if sorted.windows(2).any(|pair| pair[0] == pair[1]) {
            return Err(Conflict::Empty);
        }
        self.add(Kind::Different(sorted));
        if matches {
            self.add(Kind::Distinct(list));
        }
        Ok(())
    }

    fn cardinality(&mut self, list: &[Var], counts: &[(&Int, Var)]) -> Step {
        let keys = Domain::of(counts.iter().map(|it| (it.0.clone(), it.0.clone())));
        list.iter().try_for_each(|&var| self.restrict(var, keys.as_ref()))?;
        let mut total = Sum::constant(Int::Small(-(list.len() as i64)));
        for &(key, count) in counts {
            let mut own = Sum::of(count).negated();
            for &var in list {
                own = own
                    .plus(Sum::of(self.reify(Test::Member(var, Some(Domain::only(key.clone()))))));
            }
            self.add(Kind::Linear(Linear(own.normal(self), Sign::Zero)));
            total = total.plus(Sum::of(count));
        }
        self.add(Kind::Linear(Linear(total.normal(self), Sign::Zero)));
        self.add(Kind::Counted(
            list.to_vec(),
            counts.iter().map(|it| (it.0.clone(), it.1)).collect(),
        ));
        Ok(())
    }

    fn formula(&mut self, tokens: &[Token], vars: &[Var]) -> Step {
        let mut stack = Vec::new();
        for token in tokens {
            let mut pop = || stack.pop().ok_or(Conflict::Empty);
            let part = match token {
                Token::Operand(Operand::Int(value)) => {
                    Part::Number(Sum::constant(value.clone()), Vec::new(), false)
                }
                Token::Operand(Operand::Var(var)) => {
                    Part::Number(Sum::of(vars[*var]), Vec::new(), false)
                }
                Token::In(set) => {
                    let sum = self.number(pop()?).0;
                    Part::Tests(vec![Test::Member(self.named(sum), set.clone())])
                }
                Token::Truth => {
                    let sum = self.number(pop()?).0;
                    let var = self.named(sum);
                    self.bound(var, &Int::ZERO, &Int::ONE)?;
                    Part::Tests(vec![is_one(var)])
                }
                Token::Apply(operation) => self.apply(*operation, pop()?, pop()?)?,
                Token::Compare(relation) => self.compare(*relation, pop()?, pop()?),
                Token::Join(connective) => self.join(*connective, pop()?, pop()?),
            };
            stack.push(part);
        }
        for test in stack
            .into_iter()
            .flat_map(|part| if let Part::Tests(tests) = part { tests } else { Vec::new() })
        {
            match test {
                Test::Linear(linear) => self.add(Kind::Linear(linear)),
                Test::Member(var, set) => self.restrict(var, set.as_ref())?,
            }
        }
        Ok(())
    }

    fn number(&mut self, part: Part) -> (Sum, Vec<Var>) {
        match part {
            Part::Number(sum, guards, true) => (
                self.result(Operation::Abs, sum, Sum::constant(Int::ZERO), &mut Vec::new()),
                guards,
            ),
            Part::Number(sum, guards, false) => (sum, guards),
            Part::Tests(tests) => (Sum::of(self.truth(tests)), Vec::new()),
        }
    }

    /// A variable that equals the sum.
    fn named(&mut self, sum: Sum) -> Var {
        let sum = sum.normal(self);
        match &sum.terms[..] {
            [] => self.variable(Domain::only(sum.constant)),
            [(Int::Small(1), var)] if sum.constant == Int::ZERO => *var,
            _ => {
                let var = self.variable(Domain::ALL);
                self.add(Kind::Linear(Linear(
                    sum.plus(Sum::of(var).negated()).normal(self),
                    Sign::Zero,
                )));
                var
            }
        }
    }

    fn result(&mut self, operation: Operation, a: Sum, b: Sum, guards: &mut Vec<Var>) -> Sum {
        let (a, b, result) = (self.named(a), self.named(b), self.variable(Domain::ALL));
        let is_defined = (!operation.is_total()).then(|| self.variable(Domain::BOOLEAN));
        guards.extend(is_defined);
        self.add(Kind::Function(Function { operation, a, b, result, is_defined }));
        Sum::of(result)
    }

    fn apply(&mut self, operation: Operation, second: Part, first: Part) -> Step<Part> {
        let ((a, mut guards), (b, more)) = (self.number(first), self.number(second));
        guards.extend(more);
        let value = (a.terms.is_empty() && b.terms.is_empty())
            .then(|| operation.apply(&a.constant, &b.constant));
        let sum = match (operation, value.flatten()) {
            (_, Some(value)) => {
                value.is_finite().then(|| Sum::constant(value)).ok_or(Conflict::TooLarge)?
            }
            (Operation::Add, _) => a.plus(b),
            (Operation::Subtract, _) => a.plus(b.negated()),
            (Operation::Multiply, _) if a.terms.is_empty() => b.times(&a.constant)?,
            (Operation::Multiply, _) if b.terms.is_empty() => a.times(&b.constant)?,
            (Operation::Abs, _) => return Ok(Part::Number(a, guards, true)),
            _ => self.result(operation, a, b, &mut guards),
        };
        Ok(Part::Number(sum, guards, false))
    }

    fn compare(&mut self, relation: Relation, second: Part, first: Part) -> Part {
        let (differences, guards) = match (first, second) {
            // As in the queens' `abs(Q - P) #\= D`.
            (Part::Number(a, guards, true), Part::Number(b, none, false))
                if relation == Relation::Different
                    && b.terms.is_empty()
                    && b.constant.sign() >= 0
                    && none.is_empty() =>
            {
                (vec![a.clone().plus(b.clone()), a.plus(b.negated())], guards)
            }
            (first, second) => {
                let ((a, guards), (b, more)) = (self.number(first), self.number(second));
                (vec![a.plus(b.negated())], [guards, more].concat())
            }
        };
        let test = |difference: Sum| {
            let (sum, sign) = match relation {
                Relation::Equal => (difference, Sign::Zero),
                Relation::Different => (difference, Sign::NotZero),
                Relation::AtMost => (difference, Sign::AtMostZero),
                Relation::AtLeast => (difference.negated(), Sign::AtMostZero),
                Relation::Less => (difference.plus(Sum::constant(Int::ONE)), Sign::AtMostZero),
                Relation::Greater => {
                    (difference.negated().plus(Sum::constant(Int::ONE)), Sign::AtMostZero)
                }
            };
            Test::Linear(Linear(sum.normal(self), sign))
        };
        Part::Tests(
            guards.into_iter().map(is_one).chain(differences.into_iter().map(test)).collect(),
        )
    }

    fn join(&mut self, connective: Connective, second: Part, first: Part) -> Part {
        let (Part::Tests(mut a), Part::Tests(mut b)) = (first, second) else {
            return Part::Tests(Vec::new());
        };
        if connective == Connective::And {
            if a.len() < b.len() {
                std::mem::swap(&mut a, &mut b);
            }
            a.append(&mut b);
            return Part::Tests(a);
        }
        if let (Connective::Or, Some((x, p)), Some((y, q))) =
            (connective, membership(&a), membership(&b))
            && x == y
        {
            return Part::Tests(vec![Test::Member(
                x,
                Domain::of(p.intervals().chain(q.intervals())),
            )]);
        }
        let [a, b] = [a, b].map(|tests| Sum::of(self.truth(tests)));
        let (sum, sign) = match connective {
            Connective::Implies => (a.plus(b.negated()), Sign::AtMostZero),
            Connective::ImpliedBy => (b.plus(a.negated()), Sign::AtMostZero),
            Connective::Same => (a.plus(b.negated()), Sign::Zero),
            Connective::Either => (a.plus(b.negated()), Sign::NotZero),
            _ => (a.plus(b).negated().plus(Sum::constant(Int::ONE)), Sign::AtMostZero),
        };
        Part::Tests(vec![Test::Linear(Linear(sum.normal(self), sign))])
    }

    /// A variable that is 1 just if all the tests hold.
    fn truth(&mut self, tests: Vec<Test>) -> Var {
        let truths: Vec<_> = tests.into_iter().map(|test| self.reify(test)).collect();
        if let [only] = truths[..] {
            return only;
        }
        let count = Sum::constant(Int::Small(truths.len() as i64));
        let missing =
            truths.into_iter().fold(count, |sum, truth| sum.plus(Sum::of(truth).negated()));
        self.reify(Test::Linear(Linear(missing.normal(self), Sign::AtMostZero)))
    }

    fn reify(&mut self, test: Test) -> Var {
        let own = membership(std::slice::from_ref(&test)).filter(|(var, set)| {
            set.value() == Some(&Int::ONE) && self.domain(*var).is_within(&Domain::BOOLEAN)
        });
        if let Some((var, _)) = own {
            return var;
        }
        let truth = self.variable(if matches!(test, Test::Member(_, None)) {
            Domain::only(Int::ZERO)
        } else {
            Domain::BOOLEAN
        });
        match test {
            Test::Linear(linear) => {
                self.add(Kind::Reified(truth, linear.clone(), linear.opposite()))
            }
            Test::Member(var, set) => {
                set.into_iter().for_each(|set| self.add(Kind::Member(truth, var, set)))
            }
        }
        truth
    }
}

/// The variable and the set, if all that the tests say is that the one is in the other.
fn membership(tests: &[Test]) -> Option<(Var, Domain)> {
    match tests {
        [Test::Member(var, set)] => Some((*var, set.clone()?)),
        [Test::Linear(Linear(Sum { terms, constant }, Sign::Zero))] => match terms[..] {
            [(Int::Small(factor @ (1 | -1)), var)] => {
                Some((var, Domain::only(constant * &Int::Small(-factor))))
            }
            _ => None,
        },
        _ => None,
    }
}
