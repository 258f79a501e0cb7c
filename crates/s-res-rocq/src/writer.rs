//! The script so far, and how terms and formulas are written in it.

use s_res_body::{Form, Literal, Stored, branches, lower_stored};
use s_res_builtin::{Builtin, Context, Namespace};
use s_res_lemma::{Signature, Sort};
use s_res_syntax::Style;
use s_res_term::{Budget, ClauseId, Map, Store, Symbol, Term, Var};

use crate::names::{Key, Names};

const MAX_BYTES: usize = 64 << 20;
/// Of conjunctions and disjunctions. This bounds the native recursion, too.
const MAX_NESTING: usize = 12;

/// Why there is no script.
#[derive(Debug)]
pub enum Refusal {
    /// What the script has no way to say, and the clause that has it.
    Beyond(String, Option<ClauseId>),
    Limit,
}

pub type Written<T = String> = Result<T, Refusal>;

pub fn beyond<T>(what: impl Into<String>) -> Written<T> {
    Err(Refusal::Beyond(what.into(), None))
}

/// A literal of a pure program.
pub enum Formula {
    Atom(Symbol),
    Equal(Term, Term),
    Constant(bool),
    /// A disjunction of conjunctions.
    Branches(Vec<Vec<Term>>),
}

pub struct Writer<'a> {
    pub store: &'a mut Store,
    pub context: Context<'a>,
    pub budget: &'a mut Budget,
    pub names: Names,
    pub out: String,
    /// The types and functions of the current answer.
    pub signature: Signature,
    /// The variables that are bound here. Any other may be any term.
    pub scope: Map<Var, (String, Sort)>,
    /// What stands before and after the arguments of a predicate that does not go by its name.
    pub spellings: Map<Symbol, (String, &'static str)>,
    /// Those that have been written, each with its text in the program and its arity.
    pub constructors: Vec<(String, String, usize)>,
}

enum Piece {
    Text(&'static str),
    Term(Term, Sort),
}

/// `head` and its arguments, in parentheses if it has any.
pub fn applied(head: &str, args: &[String]) -> String {
    if args.is_empty() { head.to_owned() } else { format!("({head} {})", args.join(" ")) }
}

pub fn sort_name(sort: Sort) -> String {
    sort.map_or_else(|| "term".to_owned(), |sort| format!("type'{}", sort + 1))
}

impl Writer<'_> {
    pub fn line(&mut self, text: impl AsRef<str>) -> Written<()> {
        self.out.push_str(text.as_ref());
        self.out.push('\n');
        self.spend(text.as_ref().len())
    }

    /// For a piece of so many bytes that is not yet in the script.
    pub fn spend(&mut self, bytes: usize) -> Written<()> {
        let fits = self.out.len() + bytes < MAX_BYTES
            && self.budget.spend(1, || self.store.bytes()).is_ok();
        fits.then_some(()).ok_or(Refusal::Limit)
    }

    /// Brings a variable into scope, and gives its name.
    pub fn bind(&mut self, var: Var, name: &str, sort: Sort) -> String {
        let own = if name == "_" { format!("_ {}", var.0) } else { name.to_owned() };
        let name = self.names.get(Key::Variable(own.clone()), &own.replace("_ ", ""));
        self.scope.insert(var, (name.clone(), sort));
        name
    }

    /// The same for a variable of a lemma or an equation.
    pub fn bind_numbered(&mut self, var: Var, sort: Sort) -> String {
        self.bind(var, &s_res_lemma::variable_name(var), sort)
    }

    /// ` (X Y : term) (N : type'1)`, for variables in scope.
    pub fn binders(&self, variables: &[Var]) -> String {
        let bound: Vec<_> = variables.iter().filter_map(|var| self.scope.get(var)).collect();
        let group = |group: &[&(String, Sort)]| {
            let names: Vec<_> = group.iter().map(|it| it.0.as_str()).collect();
            format!(" ({} : {})", names.join(" "), sort_name(group[0].1))
        };
        bound.chunk_by(|a, b| a.1 == b.1).map(group).collect()
    }

    /// `forall` the variables, the premises imply the conclusion.
    pub fn rule(&mut self, variables: &[Var], premises: &[Term], conclusion: Term) -> Written {
        let parts = premises.iter().chain([&conclusion]).map(|&part| self.formula(part));
        let implication = parts.collect::<Written<Vec<_>>>()?.join(" -> ");
        Ok(match self.binders(variables) {
            binders if binders.is_empty() => implication,
            binders => format!("forall{binders}, {implication}"),
        })
    }

    pub fn predicate(&mut self, symbol: Symbol) -> String {
        self.names.get(Key::Predicate(symbol), self.store.name(symbol))
    }

    pub fn function(&mut self, symbol: Symbol) -> String {
        match self.store.name(symbol).strip_prefix("$variable ") {
            Some(name) => self.names.get(Key::Variable(name.to_owned()), name),
            None => self.names.get(Key::Symbol(symbol), self.store.name(symbol)),
        }
    }

    /// The root of `term`, as a constructor of this sort.
    pub fn constructor(&mut self, term: Term, sort: Sort) -> String {
        let key = self.store.functor(term).map_or(Key::Constant(term), Key::Symbol);
        let name = self.names.known(&key).cloned().unwrap_or_else(|| {
            let text = match self.store.functor(term) {
                Some(symbol) => self.store.name(symbol).to_owned(),
                None => {
                    self.context.dialect.write(self.store, term, Style::READABLE, &|_| "_".into())
                }
            };
            let name = self.names.get(key, &text);
            self.constructors.push((name.clone(), text, self.store.args(term).len()));
            name
        });
        if sort.is_some() { format!("{}'{name}", sort_name(sort)) } else { name }
    }

    /// As an argument. Data that stands where any term may is turned into one.
    pub fn term(&mut self, term: Term, sort: Sort) -> Written {
        let (mut text, mut stack) = (String::new(), vec![Piece::Term(term, sort)]);
        while let Some(piece) = stack.pop() {
            self.spend(text.len())?;
            let (term, wanted) = match piece {
                Piece::Term(term, sort) => (term, sort),
                Piece::Text(piece) => {
                    text.push_str(piece);
                    continue;
                }
            };
            let (head, own, sorts) = self.root(term, wanted);
            if own != wanted {
                text += &format!("({}'term ", sort_name(own));
                stack.push(Piece::Text(")"));
            }
            if !sorts.is_empty() {
                text.push('(');
                stack.push(Piece::Text(")"));
            }
            text += &head;
            let args = self.store.args(term).iter().zip(sorts).rev();
            stack.extend(args.flat_map(|(&arg, sort)| [Piece::Term(arg, sort), Piece::Text(" ")]));
        }
        Ok(text)
    }

    pub fn terms(
        &mut self,
        terms: &[Term],
        sorts: impl IntoIterator<Item = Sort>,
    ) -> Written<Vec<String>> {
        terms.iter().zip(sorts).map(|(&term, sort)| self.term(term, sort)).collect()
    }

    /// Its name, its sort, and those of its arguments.
    fn root(&mut self, term: Term, wanted: Sort) -> (String, Sort, Vec<Sort>) {
        if let Some(var) = term.as_var() {
            let (name, sort) = self.scope.get(&var).cloned().unwrap_or(("other'".into(), None));
            return (name, sort, Vec::new());
        }
        if let Some((symbol, function)) =
            self.store.functor(term).zip(self.signature.function(self.store, term))
        {
            let (result, parameters) = (function.result, function.parameters.clone());
            return (self.function(symbol), result, parameters);
        }
        let fields =
            self.signature.constructor(self.store, wanted, term).map(|(_, it)| it.fields.clone());
        let fields = fields.unwrap_or_else(|| vec![None; self.store.args(term).len()]);
        (self.constructor(term, wanted), wanted, fields)
    }

    pub fn lower(&mut self, literal: Term) -> Written<Formula> {
        let Some(symbol) = self.store.functor(literal) else {
            return beyond("a variable as a goal");
        };
        let form = lower_stored(self.store, self.context, (literal, Namespace::Program), &mut 0);
        Ok(match (&form, self.store.args(literal)) {
            (Form::Atom, _) => Formula::Atom(symbol),
            (Form::Builtin(Builtin::Unify), &[a, b]) => Formula::Equal(a, b),
            (Form::Builtin(Builtin::True), _) => Formula::Constant(true),
            (Form::Builtin(Builtin::Fail), _) => Formula::Constant(false),
            (Form::And(..) | Form::Or(..), _) => {
                let all = branches(
                    &Stored { store: self.store, fresh: 0 },
                    Literal::text(literal),
                    &form,
                );
                Formula::Branches(all.into_iter().flatten().map(|branch| branch.literals).collect())
            }
            (Form::If { .. }, _) if symbol == s_res_term::sym::OR => return beyond("if-then-else"),
            _ if symbol == s_res_term::sym::UNLESS => return beyond("not"),
            // SICP's other special forms are named so.
            _ if self.store.name(symbol).starts_with('$') => {
                return beyond(self.store.name(symbol)[1..].replace('_', "-"));
            }
            _ => return beyond(self.context.dialect.indicator(self.store, symbol)),
        })
    }

    pub fn formula(&mut self, literal: Term) -> Written {
        self.nested(literal, 0)
    }

    fn nested(&mut self, literal: Term, depth: usize) -> Written {
        Ok(match self.lower(literal)? {
            Formula::Atom(symbol) => {
                let spelling = self.spellings.get(&symbol).cloned();
                let (before, after) = spelling.unwrap_or_else(|| (self.predicate(symbol), ""));
                let args = self.store.args(literal).to_vec();
                let args = self.terms(&args, std::iter::repeat(None))?;
                [vec![before], args].concat().join(" ") + after
            }
            Formula::Equal(a, b) => self.terms(&[a, b], [None; 2])?.join(" = "),
            Formula::Constant(holds) => if holds { "True" } else { "False" }.to_owned(),
            Formula::Branches(_) if depth > MAX_NESTING => {
                return beyond("so deeply nested a body");
            }
            Formula::Branches(all) => {
                let mut conjunction = |literals: Vec<Term>| {
                    let parts = literals.into_iter().map(|part| self.nested(part, depth + 1));
                    Ok(parts.collect::<Written<Vec<_>>>()?.join(" /\\ "))
                };
                let all: Vec<_> = all.into_iter().map(&mut conjunction).collect::<Written<_>>()?;
                format!("({})", all.join(" \\/ "))
            }
        })
    }
}
