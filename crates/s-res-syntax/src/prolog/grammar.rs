//! Grammar rules to clauses: each nonterminal gets the input before and after it.

use s_res_term::{
    Bindings, Molecule, Node, Number, Numbering, Shape, Store, Symbol, Term, Terms, Var, export,
    sym,
};

use crate::Scope;

/// Past this many parts, a body is cyclic or shares subterms beyond reason.
const MAX_PARTS: usize = 1 << 22;

/// The roots of the grammar bodies that hold further bodies or goals.
pub const GRAMMAR_CONSTRUCTS: [Symbol; 6] =
    [sym::AND, sym::OR, sym::IF, sym::SOFT_IF, sym::NOT, sym::CURLY];

/// The head and the body of the clause for `head --> body`. Its new variables go into `scope`.
pub fn grammar_rule(
    store: &mut Store,
    head: Term,
    body: Term,
    scope: &mut Scope,
) -> Option<(Term, Term)> {
    let width = scope.names().len() as u32;
    let mut space = Bindings::new(store);
    let head = space.open(head, width);
    let body = head.with(body);
    let [before, after] = [(); 2].map(|()| space.new_variable());
    let (head, body) = match space.pair(head, sym::AND) {
        Some((head, pushed_back)) => {
            let middle = space.new_variable();
            let parts = [
                grammar_body(&mut space, body, before, middle)?,
                grammar_body(&mut space, pushed_back, after, middle)?,
            ];
            (head, space.new_compound(sym::AND, &parts))
        }
        None => (head, grammar_body(&mut space, body, before, after)?),
    };
    let head = extended(&mut space, head, before, after)?;
    let mut numbering: Numbering<_> = (0..width).map(Molecule::slot).collect();
    let terms = export(&mut space, &[head, body], &mut numbering).terms;
    let name = store.symbol("S", 0);
    while scope.names().len() < numbering.len() {
        let _: Var = scope.unnamed(name);
    }
    Some((terms[0], terms[1]))
}

/// The innermost `Module:` before a head or an indicator, and what follows it.
pub fn qualified(store: &Store, mut term: Term) -> (Option<Symbol>, Term) {
    let mut found = None;
    while let Some([module, inner]) = store.args_of(term, sym::COLON)
        && let Node::Atom(module) = store.node(module)
        && store.functor(inner).is_some()
    {
        (found, term) = (Some(module), inner);
    }
    (found, term)
}

enum Task<R> {
    Translate(R, R, R),
    Join(Symbol),
    /// `\+ Goal`, and then this goal.
    Negate(R),
}

/// The goal that parses `body` from the list `before`, leaving `after`.
pub fn grammar_body<T: Terms>(
    space: &mut T,
    body: T::Ref,
    before: T::Ref,
    after: T::Ref,
) -> Option<T::Ref> {
    let (mut tasks, mut done) = (vec![Task::Translate(body, before, after)], Vec::new());
    for _ in 0..MAX_PARTS {
        let goal = match tasks.pop() {
            None => return done.pop(),
            Some(Task::Join(symbol)) => {
                let parts = done.split_off(done.len() - 2);
                space.new_compound(symbol, &parts)
            }
            Some(Task::Negate(then)) => {
                let negation = space.new_compound(sym::NOT, &[done.pop()?]);
                space.new_compound(sym::AND, &[negation, then])
            }
            Some(Task::Translate(body, before, after)) => match space.shape(body) {
                Shape::Compound(symbol @ (sym::AND | sym::IF | sym::SOFT_IF | sym::OR)) => {
                    let (end, start) = if symbol == sym::OR {
                        (after, before)
                    } else {
                        [space.new_variable(); 2].into()
                    };
                    let (left, right) = space.pair(body, symbol)?;
                    tasks.extend([
                        Task::Join(symbol),
                        Task::Translate(right, start, after),
                        Task::Translate(left, before, end),
                    ]);
                    continue;
                }
                Shape::Compound(sym::BAR) => {
                    let either = space.new_compound(sym::OR, &space.arguments(body));
                    tasks.push(Task::Translate(either, before, after));
                    continue;
                }
                Shape::Compound(sym::COLON) => {
                    done.push(space.arg(body, 0));
                    tasks.push(Task::Join(sym::COLON));
                    tasks.push(Task::Translate(space.arg(body, 1), before, after));
                    continue;
                }
                Shape::Compound(sym::NOT) => {
                    tasks.push(Task::Negate(space.new_compound(sym::EQUAL, &[before, after])));
                    tasks.push(Task::Translate(space.arg(body, 0), before, space.new_variable()));
                    continue;
                }
                _ => element(space, body, before, after)?,
            },
        };
        done.push(goal);
    }
    None
}

fn element<T: Terms>(space: &mut T, body: T::Ref, before: T::Ref, after: T::Ref) -> Option<T::Ref> {
    let consuming = |space: &mut T, items: &[T::Ref]| {
        let list =
            items.iter().rfold(after, |tail, &item| space.new_compound(sym::CONS, &[item, tail]));
        space.new_compound(sym::EQUAL, &[before, list])
    };
    match space.shape(body) {
        Shape::Var(_) => Some(space.new_compound(sym::PHRASE, &[body, before, after])),
        Shape::Atom(sym::NIL) | Shape::Compound(sym::CONS) => {
            let (items, tail) = space.items(body);
            (space.shape(tail) == Shape::Atom(sym::NIL)).then(|| consuming(space, &items))
        }
        Shape::Str(text) => {
            let text = space.store().name(text).to_owned();
            let codes: Vec<_> =
                text.chars().map(|c| space.new_number(Number::Int(u32::from(c).into()))).collect();
            Some(consuming(space, &codes))
        }
        shape @ (Shape::Atom(sym::CUT) | Shape::Compound(sym::CURLY)) => {
            let goal = if shape == Shape::Atom(sym::CUT) { body } else { space.arg(body, 0) };
            let nothing = consuming(space, &[]);
            Some(space.new_compound(sym::AND, &[goal, nothing]))
        }
        _ => extended(space, body, before, after),
    }
}

fn extended<T: Terms>(
    space: &mut T,
    nonterminal: T::Ref,
    before: T::Ref,
    after: T::Ref,
) -> Option<T::Ref> {
    let symbol = space.functor(nonterminal)?;
    let args = [space.arguments(nonterminal), vec![before, after]].concat();
    let symbol = space.store_mut().with_arity(symbol, args.len());
    Some(space.new_compound(symbol, &args))
}
