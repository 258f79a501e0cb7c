//! The value of an arithmetic expression.

use s_res_term::arithmetic::{self, Error};
use s_res_term::{Map, Number, Shape, Stop, Symbol, sym};

use crate::host::{Abort, Fault, Host, indicator};
use crate::meaning::Context;
use crate::state::World;
use crate::swi;

/// Past this many nodes, values are remembered, so shared subterms are evaluated once.
const SMALL: usize = 64;
/// One evaluation cannot be interrupted, so the digits that it handles are bounded.
const MAX_BYTES: usize = 32 << 20;

pub fn evaluate<H: Host>(host: &mut H, expression: H::Ref) -> Result<Number, Fault<H::Ref>> {
    evaluate_in(host, expression, None)
}

/// The functions that need the state of a run. Its clock stands still.
fn impure(
    name: &str,
    args: &[Number],
    run: &mut Option<(Context, &mut World)>,
) -> Result<Number, Error> {
    let run =
        run.as_mut().filter(|(context, world)| world.is_live && context.library.features.rolls);
    match (name, args, run) {
        ("cputime", [], _) => Ok(Number::Float(0.0)),
        ("random_float", [], Some((context, world))) => {
            Ok(Number::Float(world.random_float(*context)))
        }
        ("random", [bound], Some((context, world))) => {
            Ok(world.random(*context, &arithmetic::at_least(1, bound)?, bound.bits()).into())
        }
        _ => Err(Error::NotEvaluable),
    }
}

pub fn evaluate_in<H: Host>(
    host: &mut H,
    expression: H::Ref,
    mut run: Option<(Context, &mut World)>,
) -> Result<Number, Fault<H::Ref>> {
    if let Some(number) = host.number(expression) {
        return Ok(number);
    }
    let (mut stack, mut values) = (vec![(expression, None)], Vec::new());
    let (mut memo, mut count, mut bytes) = (Map::<H::Ref, Option<Number>>::default(), 0, 0);
    while let Some((term, ready)) = stack.pop() {
        let term = host.walk(term);
        count += 1;
        match (ready, host.shape(term)) {
            (Some(symbol), _) => {
                let first = values.len() - host.store().arity(symbol);
                let (name, args) = (host.store().name(symbol), &values[first..]);
                let value = match arithmetic::apply(name, args) {
                    Err(Error::NotEvaluable) => impure(name, args, &mut run),
                    value => value,
                };
                let value = value.map_err(|error| fault(host, error, symbol))?;
                // A shift costs next to nothing, as long as its result is not written out.
                let is_cheap = !stack.is_empty() && host.store().name(symbol) == "<<";
                if value.bits() > host.room().bits.max(1 << 16) && !is_cheap {
                    return Err(Fault::Abort(Abort::Limit(Stop::Time)));
                }
                bytes += value.bytes() - size_of::<Number>();
                if bytes > MAX_BYTES {
                    return Err(Fault::TooLarge("integer"));
                }
                if count > SMALL {
                    memo.insert(term, Some(value.clone()));
                }
                values.truncate(first);
                values.push(value);
            }
            (_, Shape::Var(_)) => return Err(Fault::Instantiation),
            (_, Shape::Int(_) | Shape::Number) => values.extend(host.number(term)),
            (_, Shape::Str(text)) => match host.store().name(text).parse::<char>() {
                Ok(c) => values.push(Number::Int(u32::from(c).into())),
                Err(_) => return Err(Fault::Type("evaluable", term)),
            },
            (_, Shape::Compound(sym::CONS)) => {
                match crate::text::character(host, host.arg(term, 0)) {
                    Ok(c) if host.functor(host.arg(term, 1)) == Some(sym::NIL) => {
                        values.push(Number::Int(u32::from(c).into()))
                    }
                    _ => return Err(Fault::Type("evaluable", term)),
                }
            }
            (_, Shape::Atom(symbol) | Shape::Compound(symbol)) => match memo.get(&term) {
                Some(Some(value)) => values.push(value.clone()),
                Some(None) => return Err(Fault::Type("acyclic_term", term)),
                None => {
                    if count > SMALL {
                        memo.insert(term, None);
                    }
                    stack.push((term, Some(symbol)));
                    stack.extend(
                        (0..host.store().arity(symbol)).rev().map(|i| (host.arg(term, i), None)),
                    );
                }
            },
        }
    }
    Ok(values.swap_remove(0))
}

fn fault<H: Host>(host: &mut H, error: Error, function: Symbol) -> Fault<H::Ref> {
    match error {
        Error::NotEvaluable if swi::has_function(host.store(), function) => {
            Fault::Abort(Abort::Function(function))
        }
        Error::NotEvaluable => Fault::Type("evaluable", indicator(host, function)),
        Error::NotInteger(number) => Fault::Type("integer", host.new_number(number)),
        Error::Below(0, number) => Fault::Domain("not_less_than_zero", host.new_number(number)),
        Error::Below(_, number) => Fault::Domain("not_less_than_one", host.new_number(number)),
        Error::ZeroDivisor => Fault::Evaluation("zero_divisor"),
        Error::Undefined => Fault::Evaluation("undefined"),
        Error::FloatOverflow => Fault::Evaluation("float_overflow"),
        Error::TooLarge => Fault::TooLarge("integer"),
    }
}
