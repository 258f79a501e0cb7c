//! The types and the functions of an answer, and a lemma for each equation.

use s_res_lemma::{Equation, Sort};
use s_res_term::{Symbol, Term, Var, graph};

use crate::predicates::numbered;
use crate::writer::{Writer, Written, applied, beyond, sort_name};

impl Writer<'_> {
    /// Each comes with the function that turns its members into terms.
    pub fn types(&mut self) -> Written<()> {
        let types = self.signature.types.clone();
        let fields = |i: usize| {
            types[i].iter().flat_map(|it| it.fields.iter().flatten()).map(move |&j| (i, j))
        };
        let edges: Vec<_> = (0..types.len()).flat_map(fields).collect();
        for group in graph::components(types.len(), edges.iter().copied()) {
            let (mut definitions, mut embeddings) = (Vec::new(), Vec::new());
            for &sort in &group {
                let name = sort_name(Some(sort));
                let (mut definition, mut cases) = (format!("{name} : Type :="), String::new());
                for it in &types[sort] {
                    let sorts: Vec<_> =
                        it.fields.iter().chain([&Some(sort)]).map(|&it| sort_name(it)).collect();
                    definition += &format!(
                        "\n| {} : {}",
                        self.constructor(it.shape, Some(sort)),
                        sorts.join(" -> ")
                    );
                    let variables: Vec<_> =
                        (0..it.fields.len() as u32).map(|i| Term::var(Var(i))).collect();
                    self.bind_all(&it.fields);
                    let value = it.apply(self.store, &variables);
                    cases += &format!(
                        "\n  | {} => {}",
                        self.term(value, Some(sort))?,
                        self.term(value, None)?
                    );
                }
                definitions.push(definition);
                embeddings.push(format!(
                    "{name}'term (x' : {name}) : term :=\n  match x' with{cases}\n  end"
                ));
            }
            let is_recursive = group.len() > 1 || edges.contains(&(group[0], group[0]));
            self.line(format!("Inductive {}.", definitions.join("\nwith ")))?;
            let keyword = if is_recursive { "Fixpoint" } else { "Definition" };
            self.line(format!("{keyword} {}.\n", embeddings.join("\nwith ")))?;
        }
        Ok(())
    }

    /// The variables from 0 on, and no others.
    pub fn bind_all(&mut self, sorts: &[Sort]) -> Vec<Var> {
        self.scope.clear();
        (0..)
            .map(Var)
            .zip(sorts)
            .map(|(var, &sort)| (self.bind_numbered(var, sort), var).1)
            .collect()
    }

    pub fn functions(&mut self) -> Written<()> {
        for group in self.signature.groups(self.store) {
            let bodies: Vec<_> = self.signature.equations_of(&group).map(|it| it.body).collect();
            let is_recursive = !self.signature.calls_of(self.store, &group, &bodies).is_empty();
            let decreasing = self.signature.decreasing(self.store, &group).filter(|_| is_recursive);
            let keyword = match decreasing {
                Some(_) => "Fixpoint",
                None if !is_recursive => "Definition",
                None if self.signature.is_nested(self.store, &group) => {
                    return beyond("a stream that is an argument in its own definition");
                }
                None => "CoFixpoint",
            };
            let all = group.iter().map(|&symbol| self.definition(symbol, decreasing));
            let all = all.collect::<Written<Vec<_>>>()?;
            self.line(format!("{keyword} {}.", all.join("\nwith ")))?;
            group.iter().try_for_each(|&symbol| self.equations(symbol, keyword == "CoFixpoint"))?;
            self.line("")?;
        }
        Ok(())
    }

    fn bind_equation(&mut self, equation: Equation) -> Vec<Var> {
        self.bind_all(&self.signature.sorts_of(self.store, equation).unwrap_or_default())
    }

    fn definition(&mut self, symbol: Symbol, decreasing: Option<usize>) -> Written {
        let (function, name) = (self.signature.functions[&symbol].clone(), self.function(symbol));
        let result = sort_name(function.result);
        if let (&[only], true) = (&function.equations[..], self.places_of_patterns(symbol) == 0) {
            let variables = self.bind_equation(only);
            let body = self.term(only.body, function.result)?;
            return Ok(format!("{name}{} : {result} := {body}", self.binders(&variables)));
        }
        let names = numbered("x", function.parameters.len());
        let parameter = |(name, &sort)| format!(" ({name} : {})", sort_name(sort));
        let parameters: String = names.iter().zip(&function.parameters).map(parameter).collect();
        let order = decreasing.map_or_else(String::new, |i| format!(" {{struct x'{i}}}"));
        let mut text =
            format!("{name}{parameters}{order} : {result} :=\n  match {} with", names.join(", "));
        for &equation in &function.equations {
            self.bind_equation(equation);
            let args = self.store.args(equation.call).to_vec();
            let patterns = self.terms(&args, function.parameters.clone())?;
            text += &format!(
                "\n  | {} => {}",
                patterns.join(", "),
                self.term(equation.body, function.result)?
            );
        }
        Ok(text + "\n  end")
    }

    /// How many of its arguments a function looks into.
    fn places_of_patterns(&self, symbol: Symbol) -> usize {
        let equations = &self.signature.functions[&symbol].equations;
        let has_pattern =
            |&i: &usize| equations.iter().any(|it| self.store.args(it.call)[i].as_var().is_none());
        (0..self.store.arity(symbol)).filter(has_pattern).count()
    }

    fn equations(&mut self, symbol: Symbol, is_corecursive: bool) -> Written<()> {
        let (function, name) = (self.signature.functions[&symbol].clone(), self.function(symbol));
        for (i, &equation) in function.equations.iter().enumerate() {
            let variables = self.bind_equation(equation);
            let sides =
                self.terms(&[equation.call, equation.body], [function.result; 2])?.join(" = ");
            let mut tactics = Vec::from_iter(is_corecursive.then(|| "apply alike'".to_owned()));
            // Rocq may look first at an argument that this equation leaves open.
            if self.places_of_patterns(symbol) > 1 {
                let data = variables.iter().map(|var| &self.scope[var]).filter(|it| it.1.is_some());
                tactics.extend(data.map(|(name, _)| format!("try reflexivity; destruct {name}")));
            }
            tactics.push("reflexivity".to_owned());
            let binders = self.binders(&variables);
            self.line(format!(
                "Lemma {name}'eq{i}{binders} : {sides}.\nProof. {}. Qed.",
                tactics.join("; ")
            ))?;
        }
        Ok(())
    }

    /// The lemma of an equation, for these values of its variables.
    pub fn equation(&mut self, symbol: Symbol, number: usize, values: &[Term]) -> Written {
        let equation = self.signature.functions[&symbol].equations[number];
        let values =
            self.terms(values, self.signature.sorts_of(self.store, equation).unwrap_or_default())?;
        Ok(applied(&format!("{}'eq{number}", self.function(symbol)), &values))
    }
}
