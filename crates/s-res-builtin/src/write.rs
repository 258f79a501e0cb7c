//! A term with bindings, as text.

use s_res_syntax::Style;
use s_res_term::{Numbering, Shape, Var, export, sym};

use crate::host::{Fault, Host};
use crate::meaning::Context;

/// The longest text that a built-in makes.
pub(crate) const MAX_BYTES: usize = 16 << 20;

/// Where text goes. In output a variable is named by its place in memory, so that it can be known
/// again. In a term it is named by its place in the text, which every engine agrees on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sink {
    Output,
    Term,
}

/// A cyclic term is written as `@(Term, Equations)`.
pub(crate) fn written<H: Host>(
    host: &mut H,
    context: Context,
    term: H::Ref,
    style: Style,
    sink: Sink,
) -> Result<String, Fault<H::Ref>> {
    let mut numbering = Numbering::default();
    let exported = export(host, &[term], &mut numbering);
    let (store, mut term) = (host.store_mut(), exported.terms[0]);
    if !exported.equations.is_empty() {
        let equation =
            |&(var, value): &_| store.compound(sym::EQUAL, &[s_res_term::Term::var(var), value]);
        let equations: Vec<_> = exported.equations.iter().map(equation).collect();
        let equations = store.list(&equations, s_res_term::Term::NIL);
        term = store.apply("@", &[term, equations]);
    }
    let name = |var: Var| match host.shape(numbering[var.index()]) {
        Shape::Var(age) if sink == Sink::Output => format!("_G{age}").into(),
        Shape::Var(_) => format!("_G{}", var.0).into(),
        _ => format!("_S{}", var.0).into(),
    };
    let text =
        context.dialect.write(host.store(), term, Style { max_bytes: MAX_BYTES, ..style }, &name);
    if text.len() > MAX_BYTES - 4 { Err(Fault::TooLarge("text")) } else { Ok(text) }
}
