//! The variables of a term with bindings.

use std::ops::ControlFlow;

use s_res_term::{OrderedSet, Shape, Terms, Visited};

fn each_variable<T: Terms, B>(
    space: &T,
    term: T::Ref,
    mut visit: impl FnMut(T::Ref) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let (mut stack, mut visited) = (vec![term], Visited::default());
    while let Some(term) = stack.pop() {
        let term = space.walk(term);
        match space.shape(term) {
            Shape::Var(_) => visit(term)?,
            Shape::Compound(symbol) if !space.is_known_ground(term) && visited.is_new(term) => {
                stack.extend((0..space.store().arity(symbol)).rev().map(|i| space.arg(term, i)));
            }
            _ => {}
        }
    }
    ControlFlow::Continue(())
}

/// The variables of `term` in order of first occurrence, walked.
pub fn term_variables<T: Terms>(space: &T, term: T::Ref) -> Vec<T::Ref> {
    let mut variables = OrderedSet::default();
    let _ = each_variable::<T, ()>(space, term, |variable| {
        variables.insert(variable);
        ControlFlow::Continue(())
    });
    variables.into_iter().collect()
}

pub fn first_variable<T: Terms>(space: &T, term: T::Ref) -> Option<T::Ref> {
    each_variable(space, term, ControlFlow::Break).break_value()
}
