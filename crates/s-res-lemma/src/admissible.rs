//! When a signature has a model: each type has a member, and the equations have a solution.

use s_res_term::{Store, Symbol, Term, graph, unifiable};

use crate::signature::{Equation, Function, Signature, descends};

/// Equations are compared in pairs.
const MAX_EQUATIONS: usize = 1_000;

impl Signature {
    /// The error says what is wrong.
    pub fn check(&self, store: &mut Store) -> Result<(), String> {
        self.check_types(store)?;
        for (&symbol, function) in &self.functions {
            let fault = self.fault(store, function);
            fault.map_or(Ok(()), |fault| Err(format!("{} {fault}", store.name(symbol))))?;
        }
        for group in self.groups(store) {
            if !self.is_productive(store, &group) && self.decreasing(store, &group).is_none() {
                let name = store.name(group[0]);
                return Err(format!("{name} is neither guarded by a constructor nor structural"));
            }
        }
        Ok(())
    }

    /// The functions that call each other, each group after those that it calls.
    pub fn groups(&self, store: &Store) -> Vec<Vec<Symbol>> {
        let mut edges = Vec::new();
        for (i, function) in self.functions.values().enumerate() {
            let bodies: Vec<_> = function.equations.iter().map(|it| it.body).collect();
            let calls = self.calls(store, &bodies).into_iter();
            let callees = calls.filter_map(|it| self.functions.get_index_of(&store.functor(it)?));
            edges.extend(callees.map(|callee| (i, callee)));
        }
        let symbols: Vec<_> = self.functions.keys().copied().collect();
        let named = |group: Vec<usize>| group.into_iter().map(|i| symbols[i]).collect();
        graph::components(symbols.len(), edges).into_iter().map(named).collect()
    }

    /// The calls in `terms` of a function of the group.
    pub fn calls_of(&self, store: &Store, group: &[Symbol], terms: &[Term]) -> Vec<Term> {
        let mut calls = self.calls(store, terms);
        calls.retain(|&call| store.functor(call).is_some_and(|symbol| group.contains(&symbol)));
        calls
    }

    pub fn equations_of<'a>(&'a self, group: &'a [Symbol]) -> impl Iterator<Item = Equation> + 'a {
        group.iter().flat_map(|symbol| self.functions[symbol].equations.iter().copied())
    }

    /// The argument in which each recursive call has a variable from inside its caller's pattern.
    pub fn decreasing(&self, store: &Store, group: &[Symbol]) -> Option<usize> {
        let is_structural = |Equation { call, body }, i: usize| {
            let mut calls = self.calls_of(store, group, &[body]).into_iter();
            calls.all(|inner| descends(store, store.args(call)[i], store.args(inner)[i]))
        };
        let arity = group.iter().map(|&symbol| store.arity(symbol)).min()?;
        (0..arity).find(|&i| self.equations_of(group).all(|equation| is_structural(equation, i)))
    }

    /// Whether a function of the group takes its own result as an argument of some call.
    pub fn is_nested(&self, store: &Store, group: &[Symbol]) -> bool {
        let bodies: Vec<_> = self.equations_of(group).map(|it| it.body).collect();
        let calls = self.calls(store, &bodies);
        let args: Vec<_> = calls.iter().flat_map(|&call| store.args(call)).copied().collect();
        !self.calls_of(store, group, &args).is_empty()
    }

    /// Each recursive call is below a constructor, and no function looks into its value.
    fn is_productive(&self, store: &Store, group: &[Symbol]) -> bool {
        let bodies: Vec<_> = self.equations_of(group).map(|it| it.body).collect();
        let recursive = self.calls_of(store, group, &bodies);
        let only_builds = |function: &Function| {
            function.parameters.iter().all(Option::is_none)
                && function.equations.iter().all(|it| !self.is_call(store, it.body))
        };
        recursive.is_empty()
            || (group.iter().all(|symbol| self.functions[symbol].result.is_none())
                && bodies.iter().all(|body| !recursive.contains(body))
                && (!self.is_nested(store, group) || self.functions.values().all(only_builds)))
    }

    fn fault(&self, store: &mut Store, function: &Function) -> Option<&'static str> {
        let equations = &function.equations;
        if equations.is_empty() || equations.len() > MAX_EQUATIONS {
            return Some("has no equation, or too many");
        }
        for (i, &equation) in equations.iter().enumerate() {
            let Some(sorts) = self.sorts_of(store, equation) else {
                return Some("has a pattern of another type");
            };
            if !self.is_pattern(store, equation.call, function)
                || store.width(equation.body) as usize > sorts.len()
            {
                return Some("has an equation that defines no function");
            } else if !self.has_sort(store, equation.body, function.result, &sorts) {
                return Some("has a value of another type");
            } else if equations[..i].iter().any(|it| unifiable(store, it.call, equation.call)) {
                return Some("is defined twice");
            }
        }
        None
    }

    /// Each variable occurs once, and only data is taken apart.
    fn is_pattern(&self, store: &Store, call: Term, function: &Function) -> bool {
        let mut stack: Vec<_> =
            store.args(call).iter().copied().zip(function.parameters.iter().copied()).collect();
        let mut occurrences = 0;
        while let Some((term, sort)) = stack.pop() {
            match self.constructor(store, sort, term) {
                Some((_, it)) => {
                    stack.extend(store.args(term).iter().copied().zip(it.fields.clone()))
                }
                None if term.as_var().is_some() => occurrences += 1,
                None => return false,
            }
        }
        occurrences == store.variables(&[call]).len()
    }

    fn check_types(&self, store: &Store) -> Result<(), String> {
        for constructors in &self.types {
            for (i, it) in constructors.iter().enumerate() {
                let is_repeated =
                    constructors[..i].iter().any(|other| other.builds(store, it.shape));
                if is_repeated || it.shape.as_var().is_some() || self.is_call(store, it.shape) {
                    return Err("the constructors of a type are not distinct symbols".into());
                }
            }
        }
        let inhabited = self.inhabited();
        inhabited.iter().all(|&it| it).then_some(()).ok_or_else(|| "a type is empty".into())
    }

    /// For each type, whether it has a member.
    pub fn inhabited(&self) -> Vec<bool> {
        let mut inhabited = vec![false; self.types.len()];
        loop {
            let is_built = |i: &usize| {
                let mut constructors = self.types[*i].iter();
                constructors.any(|it| it.fields.iter().flatten().all(|&field| inhabited[field]))
            };
            match (0..self.types.len()).filter(|&i| !inhabited[i]).find(is_built) {
                Some(i) => inhabited[i] = true,
                None => return inhabited,
            }
        }
    }
}
