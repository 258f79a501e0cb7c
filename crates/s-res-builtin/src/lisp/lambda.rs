//! A `lambda` in `lisp-value`: one expression without recursion, over numbers, texts and lists.

use s_res_term::{Shape, sym};

use super::{test, unquoted};
use crate::builtin::As;
use crate::evaluate::evaluate;
use crate::host::{Fault, Host, Made, Outcome};

/// Each level of an expression is a native call, and shared parts could make it huge.
const MAX_DEPTH: usize = 64;
const MAX_STEPS: usize = 10_000;

pub fn holds<H: Host>(host: &mut H, lambda: H::Ref, args: &[H::Ref]) -> Outcome<H> {
    let unknown = Fault::Domain("lisp_predicate", lambda);
    let [keyword, parameters, body] = host.proper_list(lambda)?[..] else { return Err(unknown) };
    let parameters = host.proper_list(parameters)?;
    let is_symbol = |&parameter: &H::Ref| matches!(host.shape(parameter), Shape::Atom(_));
    if name(host, keyword) != "lambda"
        || parameters.len() != args.len()
        || !parameters.iter().all(is_symbol)
    {
        return Err(unknown);
    }
    let frame = parameters.iter().map(|&it| host.shape(it)).zip(args.iter().copied()).collect();
    Lambda { host, frame, steps: 0 }.is_true(body, 0)
}

fn name<H: Host>(host: &H, term: H::Ref) -> &str {
    if let Shape::Atom(symbol) = host.shape(term) { host.store().name(symbol) } else { "" }
}

struct Lambda<'h, H: Host> {
    host: &'h mut H,
    frame: Vec<(Shape, H::Ref)>,
    steps: usize,
}

impl<H: Host> Lambda<'_, H> {
    fn boolean(&mut self, truth: bool) -> H::Ref {
        self.host.new_named(if truth { "#t" } else { "#f" }, &[])
    }

    fn is_true(&mut self, expression: H::Ref, depth: usize) -> Outcome<H> {
        let value = self.value(expression, depth)?;
        Ok(name(self.host, value) != "#f")
    }

    fn value(&mut self, expression: H::Ref, depth: usize) -> Made<H> {
        self.steps += 1;
        if depth > MAX_DEPTH || self.steps > MAX_STEPS {
            return Err(Fault::TooLarge("expression"));
        }
        let shape = self.host.shape(expression);
        if let Some(&(_, value)) = self.frame.iter().find(|(parameter, _)| *parameter == shape) {
            return Ok(value);
        }
        match (shape, name(self.host, expression)) {
            (Shape::Compound(_), _) => self.combination(expression, depth + 1),
            (_, "#t" | "true") => Ok(self.boolean(true)),
            (_, "#f" | "false") => Ok(self.boolean(false)),
            (Shape::Atom(_), _) => Err(Fault::Domain("lisp_parameter", expression)),
            _ => Ok(expression),
        }
    }

    fn combination(&mut self, expression: H::Ref, depth: usize) -> Made<H> {
        let items = self.host.proper_list(expression)?;
        let (&operator, operands) = items.split_first().ok_or(Fault::Instantiation)?;
        match (name(self.host, operator), operands) {
            ("quote", [_]) => Ok(unquoted(self.host, expression)),
            ("not", &[inner]) => self.is_true(inner, depth).map(|truth| self.boolean(!truth)),
            ("if", &[condition, then, otherwise]) => {
                let branch = if self.is_true(condition, depth)? { then } else { otherwise };
                self.value(branch, depth)
            }
            ("and", _) => self.until(false, operands, depth),
            ("or", _) => self.until(true, operands, depth),
            _ => {
                let args = operands.iter().map(|&operand| self.value(operand, depth));
                let args = args.collect::<Result<Vec<_>, _>>()?;
                self.apply(operator, &args)
            }
        }
    }

    /// The first value with this truth, or else the last.
    fn until(&mut self, truth: bool, operands: &[H::Ref], depth: usize) -> Made<H> {
        let mut value = self.boolean(!truth);
        for &operand in operands {
            value = self.value(operand, depth)?;
            if (name(self.host, value) != "#f") == truth {
                break;
            }
        }
        Ok(value)
    }

    fn apply(&mut self, operator: H::Ref, args: &[H::Ref]) -> Made<H> {
        let procedure = name(self.host, operator).to_owned();
        let path = procedure.strip_prefix('c').and_then(|rest| rest.strip_suffix('r'));
        let path = path.filter(|path| !path.is_empty() && path.chars().all(|c| "ad".contains(c)));
        let (zero, one) = (self.host.new_int(0), self.host.new_int(1));
        match (procedure.as_str(), args) {
            ("+", _) | ("-", [_]) => self.fold(&procedure, zero, args),
            ("*", _) | ("/", [_]) => self.fold(&procedure, one, args),
            ("-" | "/" | "min" | "max", [first, rest @ ..]) => self.fold(&procedure, *first, rest),
            ("quotient", &[a, b]) => self.arithmetic("//", &[a, b]),
            ("remainder", &[a, b]) => self.arithmetic("rem", &[a, b]),
            ("modulo", &[a, b]) => self.arithmetic("mod", &[a, b]),
            ("expt", &[a, b]) => self.arithmetic("**", &[a, b]),
            ("square", &[x]) => self.arithmetic("*", &[x, x]),
            ("abs" | "sqrt", &[x]) => self.arithmetic(&procedure, &[x]),
            ("cons", &[a, b]) => Ok(self.host.new_compound(sym::CONS, &[a, b])),
            ("list", _) => Ok(self.host.new_list(args)),
            ("length", &[list]) => Ok(self.host.new_int(self.host.proper_list(list)?.len())),
            ("string-length", &[x]) => Ok(self.host.new_int(self.text(x, true)?.chars().count())),
            ("symbol->string", &[x]) => As::String.term(self.host, &self.text(x, false)?),
            ("string-append", _) => {
                let parts = args.iter().map(|&arg| self.text(arg, true));
                As::String.term(self.host, &parts.collect::<Result<String, _>>()?)
            }
            (_, &[pair]) if path.is_some() => self.part(path.unwrap_or_default(), pair),
            _ => test(self.host, operator, args).map(|truth| self.boolean(truth)),
        }
    }

    fn text(&self, term: H::Ref, is_string: bool) -> Result<String, Fault<H::Ref>> {
        match (self.host.shape(term), is_string) {
            (Shape::Str(text), true) | (Shape::Atom(text), false) => {
                Ok(self.host.store().name(text).to_owned())
            }
            _ => Err(Fault::Type(if is_string { "string" } else { "symbol" }, term)),
        }
    }

    /// `car`, `cdr` and their compositions.
    fn part(&self, path: &str, pair: H::Ref) -> Made<H> {
        path.chars().rev().try_fold(pair, |pair, step| {
            let (first, rest) = self.host.pair(pair, sym::CONS).ok_or(Fault::Type("pair", pair))?;
            Ok(if step == 'a' { first } else { rest })
        })
    }

    fn fold(&mut self, function: &str, first: H::Ref, rest: &[H::Ref]) -> Made<H> {
        let first = self.arithmetic("+", &[first])?;
        rest.iter().try_fold(first, |total, &next| self.arithmetic(function, &[total, next]))
    }

    fn arithmetic(&mut self, function: &str, args: &[H::Ref]) -> Made<H> {
        if let Some(&other) = args.iter().find(|&&arg| self.host.number(arg).is_none()) {
            return Err(Fault::Type("number", other));
        }
        let expression = self.host.new_named(function, args);
        let value = evaluate(self.host, expression)?;
        Ok(self.host.new_number(value))
    }
}
