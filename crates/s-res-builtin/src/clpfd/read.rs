//! Terms to constraints, with the library's errors.

use s_res_fd::{Connective, Constraint, Domain, Int, Operand, Operation, Relation, Token};
use s_res_term::{Number, OrderedSet, Shape, sym};

use super::Fd;
use crate::host::{Fault, Host};

/// Past this many parts, a term is cyclic or shares subterms beyond reason.
const MAX_PARTS: usize = 1 << 22;

type Read<H, T> = Result<T, Fault<<H as s_res_term::Terms>::Ref>>;

enum Task<R> {
    Expression(R),
    Formula(R),
    Emit(Token),
}

struct Reader<'h, H: Host> {
    host: &'h H,
    variables: OrderedSet<H::Ref>,
    tokens: Vec<Token>,
}

pub fn integer<H: Host>(host: &H, term: H::Ref) -> Read<H, Int> {
    match host.number(term) {
        Some(Number::Int(value)) => Ok(Int::Small(value)),
        Some(Number::Big(value)) => Ok(value.into()),
        _ => Err(host.expected("integer", term)),
    }
}

/// An infinity is `inf` or `sup`.
pub fn term_of<H: Host>(host: &mut H, value: &Int) -> H::Ref {
    match value {
        Int::Inf => host.new_named("inf", &[]),
        Int::Sup => host.new_named("sup", &[]),
        Int::Small(value) => host.new_number(Number::Int(*value)),
        Int::Big(_) => host.new_number(value.big().into()),
    }
}

/// The constraint that a goal is, and its variables in their numbering.
pub fn constraint<H: Host>(host: &H, goal: H::Ref) -> Read<H, (Constraint, Vec<H::Ref>)> {
    let mut reader = Reader { host, variables: OrderedSet::default(), tokens: Vec::new() };
    let found = reader.goal(goal)?.unwrap_or(Constraint::Formula(reader.tokens));
    Ok((found, reader.variables.into_iter().collect()))
}

/// `None` for the empty domain.
pub fn domain<H: Host>(host: &H, whole: H::Ref) -> Read<H, Option<Domain>> {
    let (mut stack, mut intervals) = (vec![whole], Vec::new());
    let malformed = |term| {
        if host.is_variable(term) {
            Fault::Instantiation
        } else {
            Fault::Domain("clpfd_domain", whole)
        }
    };
    let bound = |term, word, infinity| match root(host, term) {
        (name, 0) if name == word => Ok(infinity),
        _ => integer(host, term).map_err(|_| malformed(term)),
    };
    while let Some(term) = stack.pop() {
        match root(host, term) {
            _ if stack.len() + intervals.len() > MAX_PARTS => {
                return Err(Fault::TooLarge("domain"));
            }
            ("\\/", 2) => stack.extend(host.arguments(term)),
            ("..", 2) => intervals.push((
                bound(host.arg(term, 0), "inf", Int::Inf)?,
                bound(host.arg(term, 1), "sup", Int::Sup)?,
            )),
            _ => intervals
                .push(integer(host, term).map(|it| (it.clone(), it)).map_err(|_| malformed(term))?),
        }
    }
    Ok(Domain::of(intervals))
}

fn root<H: Host>(host: &H, term: H::Ref) -> (&str, usize) {
    host.functor(term).map_or(("", 0), |it| (host.store().name(it), host.store().arity(it)))
}

fn operation(name: &str, arity: usize) -> Option<Operation> {
    use Operation::*;
    #[rustfmt::skip]
    let all = [
        ("+", 2, Add), ("-", 2, Subtract), ("*", 2, Multiply), ("//", 2, Quotient), ("div", 2, Divide), ("rdiv", 2, Exact),
        ("mod", 2, Modulo), ("rem", 2, Remainder), ("^", 2, Power), ("min", 2, Min), ("max", 2, Max), ("abs", 1, Abs),
        ("/\\", 2, And), ("\\/", 2, Or), ("xor", 2, Xor), ("<<", 2, Left), (">>", 2, Right), ("msb", 1, Msb),
        ("lsb", 1, Lsb), ("popcount", 1, Popcount),
    ];
    all.iter().find(|it| it.1 == arity && it.0 == name).map(|it| it.2)
}

fn constant(value: i64) -> Token {
    Token::Operand(Operand::Int(Int::Small(value)))
}

impl<H: Host> Reader<'_, H> {
    /// `None` for a formula, which is then in the tokens.
    fn goal(&mut self, goal: H::Ref) -> Read<H, Option<Constraint>> {
        let (host, args) = (self.host, self.host.arguments(goal));
        Ok(Some(match Fd::of(host, goal) {
            Some(Fd::Different(matches)) => Constraint::Different(self.operands(args[0])?, matches),
            Some(Fd::Circuit) => Constraint::Circuit(self.operands(args[0])?),
            Some(Fd::Lexical) => Constraint::Lexical(self.lists(args[0])?),
            Some(Fd::Element) => Constraint::Element(
                self.operand(args[0])?,
                self.operands(args[1])?,
                self.operand(args[2])?,
            ),
            Some(Fd::Tuples) => {
                let row =
                    |row| host.proper_list(row)?.into_iter().map(|it| integer(host, it)).collect();
                Constraint::Tuples(
                    self.lists(args[0])?,
                    host.proper_list(args[1])?.into_iter().map(row).collect::<Result<_, _>>()?,
                )
            }
            Some(Fd::Cardinality) => {
                Constraint::Cardinality(self.operands(args[0])?, self.counts(args[1])?)
            }
            Some(kind @ (Fd::Ins | Fd::Chain)) => return self.each(kind, &args).map(|()| None),
            Some(Fd::Sum | Fd::ScalarProduct) => return self.sum(&args).map(|()| None),
            _ => return self.read(Task::Formula(goal)).map(|()| None),
        }))
    }

    fn operand(&mut self, term: H::Ref) -> Read<H, Operand> {
        match self.host.is_variable(term) {
            true => Ok(Operand::Var(self.variables.insert_full(self.host.walk(term)).0)),
            false => integer(self.host, term).map(Operand::Int),
        }
    }

    fn operands(&mut self, list: H::Ref) -> Read<H, Vec<Operand>> {
        self.host.proper_list(list)?.into_iter().map(|item| self.operand(item)).collect()
    }

    fn lists(&mut self, lists: H::Ref) -> Read<H, Vec<Vec<Operand>>> {
        self.host.proper_list(lists)?.into_iter().map(|list| self.operands(list)).collect()
    }

    fn counts(&mut self, pairs: H::Ref) -> Read<H, Vec<(Int, Operand)>> {
        let (host, mut keys) = (self.host, s_res_term::Set::default());
        let count = |pair| {
            let malformed = if host.is_variable(pair) {
                Fault::Instantiation
            } else {
                Fault::Domain("gcc_pair", pair)
            };
            let (key, count) = host.pair(pair, sym::MINUS).ok_or(malformed)?;
            let key = Some(integer(host, key)?).filter(|key| keys.insert(key.clone()));
            Ok((key.ok_or(Fault::Domain("gcc_unique_key_pairs", pairs))?, self.operand(count)?))
        };
        host.proper_list(pairs)?.into_iter().map(count).collect()
    }

    fn relation(&self, term: H::Ref, kind: &'static str) -> Read<H, Relation> {
        let named = Fd::TABLE.iter().find(|entry| root(self.host, term) == (entry.0, 0));
        match named.map(|entry| entry.2) {
            Some(Fd::Compare(it)) if it != Relation::Different || kind != "chain_relation" => {
                Ok(it)
            }
            _ if self.host.is_variable(term) => Err(Fault::Instantiation),
            _ => Err(Fault::Domain(kind, term)),
        }
    }

    /// `ins` and `chain`, as conjunctions.
    fn each(&mut self, kind: Fd, args: &[H::Ref]) -> Read<H, ()> {
        let items = self.operands(args[0])?;
        let (test, width) = match kind {
            Fd::Ins => (Token::In(domain(self.host, args[1])?), 1),
            _ => (Token::Compare(self.relation(args[1], "chain_relation")?), 2),
        };
        self.tokens.extend([constant(1), Token::Truth]);
        for window in items.windows(width) {
            self.tokens.extend(window.iter().cloned().map(Token::Operand));
            self.tokens.extend([test.clone(), Token::Join(Connective::And)]);
        }
        Ok(())
    }

    /// `sum`, or with factors before its arguments, `scalar_product`.
    fn sum(&mut self, args: &[H::Ref]) -> Read<H, ()> {
        let (host, (factors, args)) = (self.host, args.split_at(args.len() - 3));
        let (items, relation) =
            (self.operands(args[0])?, self.relation(args[1], "scalar_product_relation")?);
        let factors: Vec<_> = match factors {
            &[list] => host
                .proper_list(list)?
                .into_iter()
                .map(|it| integer(host, it))
                .collect::<Result<_, _>>()?,
            _ => vec![Int::ONE; items.len()],
        };
        self.tokens.push(constant(0));
        if factors.len() != items.len() {
            self.tokens.push(Token::Truth);
            return Ok(());
        }
        for (factor, item) in factors.into_iter().zip(items) {
            self.tokens.extend([Operand::Int(factor), item].map(Token::Operand));
            self.tokens.extend([Operation::Multiply, Operation::Add].map(Token::Apply));
        }
        self.read(Task::Expression(args[2]))?;
        self.tokens.push(Token::Compare(relation));
        Ok(())
    }

    fn read(&mut self, first: Task<H::Ref>) -> Read<H, ()> {
        let mut tasks = vec![first];
        while let Some(task) = tasks.pop() {
            match task {
                _ if tasks.len() + self.tokens.len() > MAX_PARTS => {
                    return Err(Fault::TooLarge("constraint"));
                }
                Task::Emit(token) => self.tokens.push(token),
                Task::Expression(term) => self.expression(term, &mut tasks)?,
                Task::Formula(term) => self.formula(term, &mut tasks)?,
            }
        }
        Ok(())
    }

    /// The last of `tasks` is next.
    fn expression(&mut self, term: H::Ref, tasks: &mut Vec<Task<H::Ref>>) -> Read<H, ()> {
        let (host, (name, arity)) = (self.host, root(self.host, term));
        let part = |i| {
            if i < arity { Task::Expression(host.arg(term, i)) } else { Task::Emit(constant(0)) }
        };
        let from = |value| {
            [Task::Emit(Token::Apply(Operation::Subtract)), part(0), Task::Emit(constant(value))]
        };
        match (host.shape(term), (name, arity)) {
            (Shape::Compound(_), ("-", 1)) => tasks.extend(from(0)),
            (Shape::Compound(_), ("\\", 1)) => tasks.extend(from(-1)),
            (Shape::Compound(_), ("#" | "?", 1)) => {
                tasks.push(Task::Emit(Token::Operand(self.operand(host.arg(term, 0))?)))
            }
            (Shape::Compound(_), _) => {
                let operation =
                    operation(name, arity).ok_or(Fault::Domain("clpfd_expression", term))?;
                tasks.extend([Task::Emit(Token::Apply(operation)), part(1), part(0)]);
            }
            _ => {
                let operand =
                    self.operand(term).map_err(|_| Fault::Domain("clpfd_expression", term))?;
                self.tokens.push(Token::Operand(operand));
            }
        }
        Ok(())
    }

    fn formula(&mut self, term: H::Ref, tasks: &mut Vec<Task<H::Ref>>) -> Read<H, ()> {
        let at = |i| self.host.arg(term, i);
        match Fd::of(self.host, term) {
            Some(Fd::Compare(it)) => tasks.extend([
                Task::Emit(Token::Compare(it)),
                Task::Expression(at(1)),
                Task::Expression(at(0)),
            ]),
            Some(Fd::Join(it)) => tasks.extend([
                Task::Emit(Token::Join(it)),
                Task::Formula(at(1)),
                Task::Formula(at(0)),
            ]),
            Some(Fd::Not) => {
                tasks.extend(
                    [Token::Join(Connective::Implies), Token::Truth, constant(0)].map(Task::Emit),
                );
                tasks.push(Task::Formula(at(0)));
            }
            Some(Fd::In) => {
                let (item, set) = (at(0), domain(self.host, at(1))?);
                let item = self.operand(item)?;
                self.tokens.extend([Token::Operand(item), Token::In(set)]);
            }
            _ => match self.operand(term) {
                Ok(it @ (Operand::Var(_) | Operand::Int(Int::Small(0 | 1)))) => {
                    self.tokens.extend([Token::Operand(it), Token::Truth])
                }
                _ => return Err(Fault::Domain("clpfd_reifiable_expression", term)),
            },
        }
        Ok(())
    }
}
