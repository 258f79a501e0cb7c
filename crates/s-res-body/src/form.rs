//! The forms of a literal, and the one function that tells which a literal has.

use s_res_builtin::{Builtin, Context, Control, Fault, Meaning, Namespace, check_body};
use s_res_syntax::grammar_body;
use s_res_term::{Shape, Symbol, Terms, Visited, sym};

/// A goal, with where it comes from.
#[derive(Clone, Copy, Debug)]
pub struct Literal<R> {
    pub term: R,
    pub namespace: Namespace,
    /// It is part of a clause's text, where a variable stands for a call of its value.
    pub in_text: bool,
}

impl<R: Copy> Literal<R> {
    /// A literal of one of the program's clauses, or of the goal.
    pub fn text(term: R) -> Self {
        Self { term, namespace: Namespace::Program, in_text: true }
    }

    /// A goal that was passed as data.
    pub fn called(term: R) -> Self {
        Self { term, namespace: Namespace::Program, in_text: false }
    }

    /// A goal that stands inside this one.
    pub fn part(self, term: R) -> Self {
        Self { term, ..self }
    }

    /// The goal that it stands for, if it is a variable of a clause's text. No cut leaves that goal.
    pub fn value<T: Terms<Ref = R>>(self, space: &T) -> Option<Self> {
        (self.in_text && space.is_reference(self.term)).then_some(Self::called(self.term))
    }

    /// The root of a part, unless a variable of the text hides it.
    pub(crate) fn root_of<T: Terms<Ref = R>>(self, space: &T, term: R) -> Option<Symbol> {
        space.functor(term).filter(|_| self.part(term).value(space).is_none())
    }
}

pub enum Form<R> {
    /// The program's clauses decide it. It may be any term, a variable too.
    Atom,
    Builtin(Builtin),
    Library,
    Lacking,
    Cut,
    And(R, R),
    Or(R, R),
    /// A soft condition keeps its other solutions.
    If {
        condition: R,
        soft: bool,
        then: Option<R>,
        otherwise: Otherwise<R>,
    },
    Not(R),
    Findall {
        template: R,
        goal: R,
        result: R,
    },
    Catch {
        goal: R,
        catcher: R,
        recovery: R,
    },
    /// It stands for this goal of the program, which no cut leaves.
    Call(R),
    /// It would stand for a goal, but its closure is unbound or not callable.
    Uncallable(Fault<R>),
    /// SICP's `not`, with its query, or `lisp-value`. It waits for its variables.
    Filter(Option<R>),
}

/// What follows when a condition has no solution.
#[derive(Clone, Copy)]
pub enum Otherwise<R> {
    Fail,
    Succeed,
    Prove(R),
}

impl<R> Otherwise<R> {
    pub fn goal(self) -> Option<R> {
        if let Self::Prove(goal) = self { Some(goal) } else { None }
    }
}

impl<R> Form<R> {
    /// Whether an instance of the literal may have a goal where it has none.
    pub fn is_open(&self) -> bool {
        matches!(self, Self::Uncallable(Fault::Instantiation))
    }
}

pub fn lower<T: Terms>(space: &mut T, context: Context, literal: Literal<T::Ref>) -> Form<T::Ref> {
    let Some(symbol) = space.functor(literal.term) else { return Form::Atom };
    match context.meaning(space.store(), symbol, literal.namespace) {
        Meaning::Defined => Form::Atom,
        Meaning::Builtin(builtin) => Form::Builtin(builtin),
        Meaning::Library => Form::Library,
        Meaning::Lacking => Form::Lacking,
        Meaning::Control(control) => construct(space, context, control, symbol, literal),
    }
}

fn construct<T: Terms>(
    space: &mut T,
    context: Context,
    control: Control,
    symbol: Symbol,
    literal: Literal<T::Ref>,
) -> Form<T::Ref> {
    let goal = literal.term;
    let at = |i| space.arg(goal, i);
    let conditional = |arrow, otherwise| Form::If {
        condition: space.arg(arrow, 0),
        soft: space.functor(arrow) == Some(sym::SOFT_IF),
        then: Some(space.arg(arrow, 1)),
        otherwise,
    };
    let once = |otherwise| Form::If { condition: at(0), soft: false, then: None, otherwise };
    match control {
        Control::Cut => Form::Cut,
        Control::And => Form::And(at(0), at(1)),
        Control::Or if is_arrow(literal.root_of(space, at(0))) => {
            conditional(at(0), Otherwise::Prove(at(1)))
        }
        Control::Or => Form::Or(at(0), at(1)),
        Control::If | Control::SoftIf => conditional(goal, Otherwise::Fail),
        Control::Once => once(Otherwise::Fail),
        Control::Ignore => once(Otherwise::Succeed),
        Control::Not => Form::Not(at(0)),
        Control::Forall => Form::Not(counterexample(space, goal)),
        Control::Findall => Form::Findall { template: at(0), goal: at(1), result: at(2) },
        Control::Catch => Form::Catch { goal: at(0), catcher: at(1), recovery: at(2) },
        Control::Filter => Form::Filter((symbol == sym::UNLESS).then(|| at(0))),
        Control::Call => callee(space, context, symbol, &space.arguments(goal))
            .map_or_else(Form::Uncallable, Form::Call),
    }
}

pub(crate) fn is_arrow(root: Option<Symbol>) -> bool {
    matches!(root, Some(sym::IF | sym::SOFT_IF))
}

/// For `forall(A, B)`: `user:A, \+ user:B`, in calls that no program can define for itself.
/// So the library does not use it: its own names would be lost.
fn counterexample<T: Terms>(space: &mut T, forall: T::Ref) -> T::Ref {
    let user = space.new_compound(sym::USER, &[]);
    let [each, holds] =
        [0, 1].map(|i| space.new_compound(sym::COLON, &[user, space.arg(forall, i)]));
    let refuted = space.new_compound(sym::NOT, &[holds]);
    space.new_compound(sym::AND, &[each, refuted])
}

/// The goal that a [`Control::Call`] with this symbol and these arguments stands for.
pub fn callee<T: Terms>(
    space: &mut T,
    context: Context,
    symbol: Symbol,
    args: &[T::Ref],
) -> Result<T::Ref, Fault<T::Ref>> {
    let (qualified, extra) = match symbol {
        sym::BAR => return Ok(space.new_compound(sym::OR, args)),
        sym::CARET => (args[1], &[][..]),
        sym::COLON => (space.new_compound(symbol, args), &[][..]),
        _ => (args[0], &args[1..]),
    };
    let (module, closure) = context.unqualified(space, sym::USER, qualified);
    let uncallable =
        Fault::Type("callable", if symbol == sym::COLON { args[1] } else { qualified });
    let goal = match space.shape(closure) {
        Shape::Var(_) => return Err(Fault::Instantiation),
        Shape::Compound(sym::COLON) => return Err(uncallable),
        _ if space.store().name(symbol) == "phrase" => {
            let is_list = |&list: &T::Ref| {
                matches!(
                    space.shape(list),
                    Shape::Var(_) | Shape::Atom(sym::NIL) | Shape::Compound(sym::CONS)
                )
            };
            if let Some(&other) = extra.iter().find(|list| !is_list(list)) {
                return Err(Fault::Type("list", other));
            }
            let rest = extra.get(1).copied().unwrap_or_else(|| space.new_compound(sym::NIL, &[]));
            grammar_body(space, closure, extra[0], rest).ok_or(uncallable)?
        }
        // Beside a variable head, any term is a proposition.
        Shape::Atom(_) | Shape::Compound(_) if extra.is_empty() => {
            check_body(space, closure)
                .or_else(|it| context.program.has_variable_head().then_some(()).ok_or(it))?;
            closure
        }
        Shape::Atom(name) | Shape::Compound(name) => {
            let mut args = space.arguments(closure);
            args.extend(extra);
            let symbol = space.store_mut().with_arity(name, args.len());
            space.new_compound(symbol, &args)
        }
        _ => return Err(uncallable),
    };
    match space.functor(qualified) {
        Some(sym::COLON) => context.resolve(space, module, goal).ok_or(Fault::TooLarge("goal")),
        _ => Ok(goal),
    }
}

/// Whether a cut in `goal` may reach the clause around it, and how many parts were looked at.
pub fn find_cut<T: Terms>(space: &T, goal: T::Ref) -> (bool, usize) {
    let (mut stack, mut next, mut count) = (Vec::new(), Some(goal), 0);
    let mut visited = Visited::default();
    while let Some(goal) = next.take().or_else(|| stack.pop()) {
        count += 1;
        match space.shape(goal) {
            Shape::Atom(sym::CUT) => return (true, count),
            Shape::Compound(sym::AND | sym::OR | sym::IF | sym::SOFT_IF)
                if visited.is_new(space.walk(goal)) =>
            {
                stack.push(space.arg(goal, 1));
                next = Some(space.arg(goal, 0));
            }
            _ => {}
        }
    }
    (false, count)
}
