//! The built-ins that read or change the state of a run. `library/state` checks their arguments, and
//! builds the predicates that programs know from them.

use std::rc::Rc;
use std::task::Poll;

use s_res_syntax::{Scope, sentence_end};
use s_res_term::{Number, Shape, Symbol, Term, Var, sym};

use super::clauses::{Purpose, cursor_term, parts, rule, stored};
use super::world::World;
use crate::builtin::As;
use crate::host::{Abort, Fault, Host, Outcome, indicator};
use crate::meaning::Context;
use crate::{pending, text};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[rustfmt::skip]
pub enum Effect {
    // These change something, and give nothing.
    Assert(bool), Open(Purpose), Erase, Set, Unset, Name, Seed, Capture, Operator, Quotes, SetArgument,
    Defer, Withdraw,
    // These change something, or see outside, and give a result.
    AssertAt, NewNumber, Random, Dice, Read, Captured, Height, Clock,
    // These only look.
    IsChanged, Parts, Clauses, Next, Instance, Predicates, Kind, Get, Named, Keys, Operators, Parse,
}

impl Effect {
    #[rustfmt::skip]
    pub(crate) const TABLE: &[(&str, usize, Self)] = {
        use Effect::*;
        &[
            ("assert", 1, Assert(false)), ("assertz", 1, Assert(false)), ("asserta", 1, Assert(true)),
            ("$retract", 2, Open(Purpose::Retract)), ("$retractall", 2, Open(Purpose::Change)),
            ("$referred", 2, Open(Purpose::Change)),
            ("$dynamic", 2, Open(Purpose::Declare)), ("$erase", 1, Erase), ("$set", 2, Set),
            ("$unset", 1, Unset), ("$name", 2, Name), ("$seed", 1, Seed), ("$capture", 0, Capture),
            ("$op", 3, Operator), ("$quotes", 1, Quotes), ("$set_argument", 4, SetArgument), ("$defer", 2, Defer),
            ("$withdraw", 1, Withdraw), ("$assert", 3, AssertAt), ("$new_number", 1, NewNumber),
            ("$random", 2, Random), ("$dice", 1, Dice), ("$read", 2, Read), ("$captured", 1, Captured),
            ("$height", 1, Height), ("$clock", 1, Clock), ("$is_changed", 1, IsChanged), ("$parts", 2, Parts),
            ("$clauses", 2, Clauses), ("$next_clause", 2, Next), ("$instance", 2, Instance),
            ("$predicates", 1, Predicates), ("$kind", 2, Kind), ("$get", 2, Get), ("$named", 2, Named),
            ("$keys", 1, Keys), ("$syntax", 1, Operators), ("$parse", 2, Parse),
        ]
    };

    /// Whether it only looks. That is logical, as long as nothing changes.
    pub fn only_looks(self) -> bool {
        use Effect::*;
        matches!(self, IsChanged | Parts | Clauses | Next | Instance | Predicates | Kind | Get)
            || matches!(self, Named | Keys | Operators | Parse)
    }

    /// Whether a replay runs it again. For any other the log has its last argument, if that is a result.
    pub fn is_replayed(self) -> bool {
        matches!(self, Self::Parts | Self::Parse | Self::Name | Self::Named)
    }

    pub fn has_result(self) -> bool {
        use Effect::*;
        matches!(self, AssertAt | NewNumber | Random | Dice | Read | Captured | Height | Clock)
            || (self.only_looks() && self != IsChanged)
    }

    pub(crate) fn run<H: Host>(
        self,
        host: &mut H,
        context: Context,
        world: &mut World,
        args: &[H::Ref],
    ) -> Outcome<H> {
        if !self.only_looks() && !world.is_live {
            return Err(Fault::Abort(Abort::Effect));
        } else if !self.has_result() {
            return self.perform(host, context, world, args);
        }
        let result = match self.only_looks() {
            true => self.look(host, context, world, args[0])?,
            false => Some(self.produce(host, context, world, args)?),
        };
        Ok(result.is_some_and(|result| host.unify(args[args.len() - 1], result)))
    }

    fn perform<H: Host>(
        self,
        host: &mut H,
        context: Context,
        world: &mut World,
        args: &[H::Ref],
    ) -> Outcome<H> {
        let name = |host: &H, i: usize| host.functor(args[i]).unwrap_or(sym::NIL);
        match self {
            Self::IsChanged => return Ok(world.database.has(name(host, 0))),
            Self::Assert(is_in_front) => _ = world.assert(host, context, args[0], is_in_front)?,
            Self::Open(purpose) => world.open(host, context, [args[0], args[1]], purpose)?,
            Self::Erase => world.database.erase(host.integer(args[0])? as usize),
            Self::Set => {
                _ = world.globals.insert(stored(host, args[0])?, Some(stored(host, args[1])?))
            }
            Self::Unset => _ = world.globals.insert(stored(host, args[0])?, None),
            Self::Name => {
                let name = name(host, 0);
                pending::with(host, |_, constraints| constraints.name(name, args[1]));
            }
            Self::Seed => world.dice = Some(host.integer(args[0])? as u64),
            Self::Capture => world.suspended.push(std::mem::take(&mut world.output)),
            Self::Operator | Self::Quotes => return self.change_syntax(host, context, world, args),
            Self::SetArgument => {
                let (index, lasts) =
                    (host.integer(args[0])? as usize - 1, name(host, 3) == sym::TRUE);
                let is_done = context.library.features.mutates
                    && !world.has_lent
                    && host.set_argument(args[1], index, args[2], lasts);
                is_done.then_some(()).ok_or(Fault::Abort(Abort::Mutation))?;
                world.is_untraceable = true;
            }
            Self::Defer => {
                context.library.features.wakes.then_some(()).ok_or(Fault::Abort(Abort::Unnamed))?;
                world.cleanups.push((host.integer(args[0])? as usize, stored(host, args[1])?));
                (world.is_untraceable, world.has_deferred) = (true, true);
            }
            _ => _ = world.take_cleanup(host.integer(args[0])? as usize - 1),
        }
        world.version += 1;
        Ok(true)
    }

    fn change_syntax<H: Host>(
        self,
        host: &mut H,
        context: Context,
        world: &mut World,
        args: &[H::Ref],
    ) -> Outcome<H> {
        let dialect =
            Rc::make_mut(world.dialect.get_or_insert_with(|| context.dialect.clone().into()));
        (world.version, world.is_untraceable) = (world.version + 1, true);
        if self == Self::Quotes {
            return Ok(dialect.set_double_quotes(&text::of(host, args[0])?));
        }
        let (priority, kind) = (host.integer(args[0])? as u16, text::of(host, args[1])?);
        let name = host.functor(args[2]).unwrap_or(sym::NIL);
        Ok(dialect.declare(host.store_mut(), priority, &kind, name))
    }

    fn produce<H: Host>(
        self,
        host: &mut H,
        context: Context,
        world: &mut World,
        args: &[H::Ref],
    ) -> Result<H::Ref, Fault<H::Ref>> {
        if matches!(self, Self::Read | Self::Clock) && context.start.is_sealed {
            return Err(Fault::Abort(Abort::Effect));
        }
        let number = match self {
            Self::Read => return read(host, context, world, args[0]),
            Self::Captured => {
                let outer = world.suspended.pop().unwrap_or_default();
                let text = std::mem::replace(&mut world.output, outer).take().concat();
                return As::String.term(host, &text);
            }
            Self::AssertAt => {
                let is_in_front = host.functor(args[1]) == Some(sym::TRUE);
                Number::Int(world.assert(host, context, args[0], is_in_front)?.into())
            }
            Self::Random => {
                match host.number(args[0]).and_then(|it| Some((it.to_integer()?, it.bits()))) {
                    Some((bound, bits)) => world.random(context, &bound, bits).into(),
                    None => Number::Float(world.random_float(context)),
                }
            }
            Self::Dice => Number::Int(world.dice.unwrap_or(context.start.seed) as i64),
            Self::Height => Number::Int(world.height as i64),
            Self::Clock => {
                context.start.usage.borrow_mut().has_read_clock = true;
                Number::Float(context.start.time)
            }
            _ => Number::Int(world.version as i64),
        };
        world.version += 1;
        Ok(host.new_number(number))
    }

    fn look<H: Host>(
        self,
        host: &mut H,
        context: Context,
        world: &mut World,
        input: H::Ref,
    ) -> Result<Option<H::Ref>, Fault<H::Ref>> {
        Ok(match self {
            Self::Parts => {
                let (head, body) = parts(host, context, input)?;
                let body = body.unwrap_or_else(|| host.new_compound(sym::TRUE, &[]));
                Some(host.new_compound(sym::NECK, &[head, body]))
            }
            Self::Clauses => {
                world.database.cursor(host, input).map(|it| cursor_term(host, Some(it)))
            }
            Self::Next => world.next(host, input),
            Self::Instance => {
                world.database.get(host.integer(input)? as usize).map(|it| rule(host, it))
            }
            Self::Predicates => {
                let all: Vec<_> =
                    world.predicates(context).into_iter().map(|it| indicator(host, it)).collect();
                Some(host.new_list(&all))
            }
            Self::Kind => Some(host.new_named(world.kind(host, context, input)?, &[])),
            Self::Get => world.global(context, stored(host, input)?).map(|value| {
                let is_variable = matches!(host.shape(input), Shape::Atom(_));
                world.has_lent |= is_variable && !host.store().args(value).is_empty();
                host.instance(value)
            }),
            Self::Named => {
                let name = host.functor(input).unwrap_or(sym::NIL);
                pending::with(host, |_, constraints| constraints.named(name))
            }
            Self::Keys => {
                let mut keys: Vec<_> =
                    world.globals.keys().chain(context.start.globals.keys()).copied().collect();
                keys.retain(|&key| world.global(context, key).is_some());
                let keys: Vec<_> = keys.into_iter().map(|key| host.instance(key)).collect();
                Some(host.new_list(&keys))
            }
            Self::Operators => Some(syntax(host, context)),
            _ => Some(parse(host, context, input)?),
        })
    }
}

/// `Quotes-Operators`.
fn syntax<H: Host>(host: &mut H, context: Context) -> H::Ref {
    let all = context.dialect.operators(host.store());
    let operator = |(priority, kind, name): (u16, String, Symbol)| {
        let args = [
            host.new_int(priority.into()),
            host.new_named(&kind, &[]),
            host.new_compound(name, &[]),
        ];
        host.new_named("op", &args)
    };
    let all: Vec<_> = all.into_iter().map(operator).collect();
    let parts = [host.new_named(context.dialect.double_quotes(), &[]), host.new_list(&all)];
    host.new_compound(sym::MINUS, &parts)
}

/// `Term-Names`, where each name is `Name = Variable`.
fn parse<H: Host>(host: &mut H, context: Context, input: H::Ref) -> Result<H::Ref, Fault<H::Ref>> {
    let (text, mut scope, store) = (text::of(host, input)?, Scope::default(), host.store_mut());
    let term = match context.dialect.sentences(store, &text) {
        Some(found) if found.is_empty() => store.atom("end_of_file"),
        _ => context
            .dialect
            .read_term(store, &text, &mut scope)
            .map_err(|it| Fault::Syntax(it.cause))?,
    };
    let named = (0..).zip(scope.names()).filter(|(_, name)| store.name(**name) != "_");
    let pairs: Vec<_> = named.map(|(i, &name)| [Term::atom(name), Term::var(Var(i))]).collect();
    let pairs: Vec<_> = pairs.iter().map(|pair| store.compound(sym::EQUAL, pair)).collect();
    let pairs = store.list(&pairs, Term::NIL);
    let both = store.compound(sym::MINUS, &[term, pairs]);
    Ok(host.instance(both))
}

/// The next `char`, `line` or `sentence` of the input as a string, which is empty at its end. `peek` takes nothing.
fn read<H: Host>(
    host: &mut H,
    context: Context,
    world: &mut World,
    unit: H::Ref,
) -> Result<H::Ref, Fault<H::Ref>> {
    let unit = text::of(host, unit)?;
    let find = |rest: &str, is_all: bool| {
        let end = match unit.as_str() {
            "line" => rest.find('\n').map(|at| at + 1),
            // The layout after a full stop is a part of it.
            "sentence" => sentence_end(host.store_mut(), rest)
                .map(|end| end + usize::from(rest[end..].starts_with([' ', '\n']))),
            _ => rest.chars().next().map(char::len_utf8),
        };
        end.or(is_all.then_some(rest.len())).map(|end| rest[..end].to_owned())
    };
    let Poll::Ready(found) = context.start.read(world.input_at, find) else {
        return Err(Fault::Abort(Abort::Waiting));
    };
    let found = found.unwrap_or_default();
    world.input_at += if unit == "peek" { 0 } else { found.len() };
    world.version += 1;
    As::String.term(host, &found)
}
