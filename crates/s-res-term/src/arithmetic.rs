//! The evaluable functions of `is/2`, on numbers. Where ISO leaves a choice, this follows
//! SWI-Prolog.

use dashu_base::{Abs, BitTest, Gcd, Signed, UnsignedAbs};
use dashu_int::fast_div::ConstDivisor;

use crate::{BigInt, Number};

/// The largest integer, in bits: about five million decimal digits.
pub const MAX_INTEGER_BITS: usize = 1 << 24;

#[derive(Clone, Debug, PartialEq)]
pub enum Error {
    /// No function has this name and arity.
    NotEvaluable,
    NotInteger(Number),
    /// An integer is below the least that the function takes, which is 0 or 1.
    Below(u8, Number),
    ZeroDivisor,
    Undefined,
    FloatOverflow,
    TooLarge,
}

type Outcome = Result<Number, Error>;

/// The value of the function `name` at `args`.
pub fn apply(name: &str, args: &[Number]) -> Outcome {
    match args {
        [] => constant(name),
        [x] => unary(name, x),
        [x, y] => binary(name, x, y),
        [base, exponent, modulus] if name == "powm" => {
            let ring = ConstDivisor::new(at_least(1, modulus)?.unsigned_abs());
            let exponent = at_least(0, exponent)?.unsigned_abs();
            if exponent.bit_len() * modulus.bits() > 4 * MAX_INTEGER_BITS {
                return Err(Error::TooLarge);
            }
            Ok(BigInt::from(ring.reduce(at_least(0, base)?).pow(&exponent).residue()).into())
        }
        _ => Err(Error::NotEvaluable),
    }
}

fn constant(name: &str) -> Outcome {
    Ok(match name {
        "pi" => Number::Float(std::f64::consts::PI),
        "e" => Number::Float(std::f64::consts::E),
        "inf" | "infinite" => Number::Float(f64::INFINITY),
        "nan" => Number::Float(f64::NAN),
        "epsilon" => Number::Float(f64::EPSILON),
        "max_integer" => Number::Int(i64::MAX),
        "min_integer" => Number::Int(i64::MIN),
        _ => return Err(Error::NotEvaluable),
    })
}

fn unary(name: &str, x: &Number) -> Outcome {
    let real = x.to_float();
    let through = |function: fn(f64) -> f64| float(function(real), &[x]);
    match name {
        "+" | "eval" => Ok(x.clone()),
        "rational" | "rationalize" | "numerator" | "float_integer_part" if x.is_integer() => {
            Ok(x.clone())
        }
        "float_fractional_part" if x.is_integer() => Ok(Number::Int(0)),
        "numerator" => Err(Error::NotInteger(x.clone())),
        "denominator" => integer(x).map(|_| Number::Int(1)),
        "-" => Ok(x.negated()),
        "abs" => Ok(if x.is_negative() { x.negated() } else { x.clone() }),
        "sign" if x.is_integer() => Ok(integer(x)?.signum().into()),
        "sign" => through(|x| if x == 0.0 { 0.0 } else { x.signum() }),
        "\\" => Ok((!integer(x)?).into()),
        "succ" => Ok((integer(x)? + BigInt::ONE).into()),
        "msb" => Ok(Number::Int(at_least(1, x)?.bit_len() as i64 - 1)),
        "lsb" => Ok(Number::Int(at_least(1, x)?.trailing_zeros().unwrap_or(0) as i64)),
        "popcount" => Ok(Number::Int(at_least(0, x)?.unsigned_abs().count_ones() as i64)),
        "integer" | "round" => rounded(x, f64::round),
        "truncate" | "trunc" => rounded(x, f64::trunc),
        "floor" => rounded(x, f64::floor),
        "ceiling" | "ceil" => rounded(x, f64::ceil),
        _ => through(real_function(name).ok_or(Error::NotEvaluable)?),
    }
}

fn real_function(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "float" => |x| x,
        "float_integer_part" => f64::trunc,
        "float_fractional_part" => f64::fract,
        "sqrt" => f64::sqrt,
        "exp" => f64::exp,
        "log" => f64::ln,
        "log2" => f64::log2,
        "log10" => f64::log10,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "asin" => f64::asin,
        "acos" => f64::acos,
        "atan" => f64::atan,
        "sinh" => f64::sinh,
        "cosh" => f64::cosh,
        "tanh" => f64::tanh,
        "asinh" => libm::asinh,
        "acosh" => libm::acosh,
        "atanh" => libm::atanh,
        "cot" => |x| 1.0 / x.tan(),
        "acot" => |x| (1.0 / x).atan(),
        "erf" => libm::erf,
        "erfc" => libm::erfc,
        "lgamma" => libm::lgamma,
        _ => return None,
    })
}

fn binary(name: &str, x: &Number, y: &Number) -> Outcome {
    if let (Number::Int(a), Number::Int(b)) = (x, y)
        && let Some(value) = small(name, *a, *b)
    {
        return Ok(Number::Int(value));
    }
    let exact = x.is_integer() && y.is_integer();
    let (a, b) = (x.to_float(), y.to_float());
    let real = |value: f64| float(value, &[x, y]);
    match name {
        // Of two equal numbers, both take the float.
        "min" | "max" => Ok(match x.compare(y) {
            Some(order) if order.is_eq() && x.is_integer() => y,
            Some(order) if order.is_ne() && order.is_lt() == (name == "max") => y,
            _ => x,
        }
        .clone()),
        "+" if !exact => real(a + b),
        "-" if !exact => real(a - b),
        "*" if !exact => real(a * b),
        "/" if b == 0.0 && a == 0.0 && !exact => Err(Error::Undefined),
        "/" if b == 0.0 => Err(Error::ZeroDivisor),
        "/" if exact && (integer(x)? % integer(y)?).is_zero() => binary("//", x, y),
        "/" => real(a / b),
        "**" | "^" if a == 0.0 && b < 0.0 => Err(Error::ZeroDivisor),
        "**" | "^" if exact && (b >= 0.0 || a.abs() == 1.0) => power(integer(x)?, integer(y)?),
        "**" | "^" if b == 0.0 => Ok(Number::Int(1)),
        "**" | "^" => real(a.powf(b)),
        "atan2" | "atan" => real(a.atan2(b)),
        "copysign" if x.is_integer() => {
            Ok(if x.is_negative() == y.is_negative() { x.clone() } else { x.negated() })
        }
        "copysign" => real(a.copysign(b)),
        "nexttoward" => real(libm::nextafter(a, b)),
        "getbit" => {
            let position = usize::try_from(&at_least(0, y)?).unwrap_or(usize::MAX);
            Ok(Number::Int(at_least(0, x)?.bit(position).into()))
        }
        "log" if a <= 0.0 || b <= 0.0 => Err(Error::Undefined),
        "log" => real(b.ln() / a.ln()),
        "+" | "-" | "*" | "//" | "mod" | "rem" | "div" | "gcd" | "lcm" | "/\\" | "\\/" | "xor"
        | "<<" | ">>" => big(name, integer(x)?, integer(y)?),
        _ => Err(Error::NotEvaluable),
    }
}

/// The common cases that stay within a machine word.
fn small(name: &str, a: i64, b: i64) -> Option<i64> {
    match name {
        "+" => a.checked_add(b),
        "-" => a.checked_sub(b),
        "*" => a.checked_mul(b),
        "//" => a.checked_div(b),
        "rem" => a.checked_rem(b),
        "mod" if b > 0 => Some(a.rem_euclid(b)),
        "/\\" => Some(a & b),
        "\\/" => Some(a | b),
        "xor" => Some(a ^ b),
        ">>" if (0..64).contains(&b) => Some(a >> b),
        _ => None,
    }
}

fn big(name: &str, a: BigInt, b: BigInt) -> Outcome {
    let value = match name {
        "+" => a + b,
        "-" => a - b,
        "*" if a.bit_len() + b.bit_len() > MAX_INTEGER_BITS => return Err(Error::TooLarge),
        "*" => a * b,
        "/\\" => a & b,
        "\\/" => a | b,
        "xor" => a ^ b,
        "<<" => shift_left(a, b)?,
        ">>" => shift_left(a, -b)?,
        "gcd" if a.is_zero() => b.abs(),
        "gcd" => a.gcd(b).into(),
        "lcm" if a.is_zero() || b.is_zero() => BigInt::ZERO,
        "lcm" => (&a / BigInt::from((&a).gcd(&b)) * b).abs(),
        _ if b.is_zero() => return Err(Error::ZeroDivisor),
        "//" => a / b,
        "rem" => a % b,
        "mod" => modulo(&a, &b),
        _ => (&a - modulo(&a, &b)) / b,
    };
    if value.bit_len() > MAX_INTEGER_BITS { Err(Error::TooLarge) } else { Ok(value.into()) }
}

/// The remainder with the sign of the divisor.
fn modulo(a: &BigInt, b: &BigInt) -> BigInt {
    let rest = a % b;
    if !rest.is_zero() && rest.is_negative() != b.is_negative() { rest + b } else { rest }
}

fn shift_left(a: BigInt, by: BigInt) -> Result<BigInt, Error> {
    let distance = usize::try_from(&(&by).abs()).unwrap_or(usize::MAX);
    if by.is_negative() || a.is_zero() {
        Ok(a >> distance.min(MAX_INTEGER_BITS + 1))
    } else if distance > MAX_INTEGER_BITS {
        Err(Error::TooLarge)
    } else {
        Ok(a << distance)
    }
}

fn power(base: BigInt, exponent: BigInt) -> Outcome {
    if (&base).abs() <= BigInt::ONE && !exponent.is_zero() {
        let odd = !(exponent % BigInt::from(2)).is_zero();
        return Ok(if odd { base } else { base.abs() }.into());
    }
    let exponent = usize::try_from(&exponent).map_err(|_| Error::TooLarge)?;
    let width = (&base).abs().to_f64().value().log2().min(base.bit_len() as f64 + 1.0);
    if width * exponent as f64 > MAX_INTEGER_BITS as f64 {
        return Err(Error::TooLarge);
    }
    Ok(base.pow(exponent).into())
}

fn integer(x: &Number) -> Result<BigInt, Error> {
    x.to_integer().ok_or_else(|| Error::NotInteger(x.clone()))
}

pub fn at_least(least: u8, x: &Number) -> Result<BigInt, Error> {
    Some(integer(x)?).filter(|n| *n >= least.into()).ok_or_else(|| Error::Below(least, x.clone()))
}

fn rounded(x: &Number, round: fn(f64) -> f64) -> Outcome {
    match x {
        Number::Float(x) if x.is_finite() => {
            Ok(BigInt::try_from(round(*x)).map_err(|_| Error::Undefined)?.into())
        }
        _ => Ok(x.clone()),
    }
}

/// An infinity or NaN is an error unless an argument already was one.
fn float(value: f64, args: &[&Number]) -> Outcome {
    let given = |test: fn(f64) -> bool| args.iter().any(|x| !x.is_integer() && test(x.to_float()));
    if value.is_nan() && !given(f64::is_nan) {
        Err(Error::Undefined)
    } else if value.is_infinite() && !given(f64::is_infinite) {
        Err(Error::FloatOverflow)
    } else {
        Ok(Number::Float(if value.is_nan() { f64::NAN } else { value }))
    }
}
