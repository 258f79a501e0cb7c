//! Reads the equations of `--subst` as a substitution for a tree.

use s_res_report::{Failure, Message};
use s_res_rewriting::TreeId;
use s_res_syntax::{Scope, Source, Syntax};
use s_res_term::{Substitution, Term, Var, sym};

use crate::place::message;
use crate::tree_words::Wording;

impl Wording<'_, '_> {
    /// The substitution that `text` spells. The inner error is a variable that the tree does not have.
    pub fn substitution(
        &mut self,
        tree: TreeId,
        text: &str,
    ) -> Result<Result<Substitution, Failure>, Failure> {
        let (dialect, calculus, mut scope) =
            (self.printer.dialect, &mut *self.calculus, Scope::default());
        let is_sicp = dialect.syntax == Syntax::Sicp;
        let source = Source::new(
            "--subst",
            if is_sicp { format!("({})", text.replace(['=', ','], " ")) } else { text.to_owned() },
        );
        let term = dialect
            .read_term(calculus.store, source.text(), &mut scope)
            .map_err(|error| message(&source, error))?;
        let store = &*calculus.store;
        let equations = store
            .operands(term, sym::AND)
            .into_iter()
            .map(|equation| store.args_of::<2>(equation, sym::EQUAL));
        let pairs: Vec<_> = if is_sicp {
            store.items(term).0.chunks(2).map(|pair| pair.try_into().ok()).collect()
        } else {
            equations.collect()
        };
        let pairs: Option<Vec<_>> = pairs
            .into_iter()
            .map(|pair| pair.and_then(|[var, value]| Some((var.as_var()?, value))))
            .collect();
        let malformed = |text: &str| {
            Failure::from(
                Message::error(text)
                    .hint("write it as in \"X=0,Z1=b\", with no variable on both sides"),
            )
        };
        let pairs = pairs
            .ok_or_else(|| malformed("--subst takes equations with a variable on the left"))?;
        let on_the_right = store.variables(&pairs.iter().map(|pair| pair.1).collect::<Vec<_>>());
        if pairs.iter().enumerate().any(|(i, (var, _))| {
            on_the_right.contains(var) || pairs[..i].iter().any(|earlier| earlier.0 == *var)
        }) {
            return Err(malformed("--subst must be idempotent, and bind each variable once"));
        }
        let (sigma, mut own) = (calculus.sigma(tree), Vec::new());
        for (i, &name) in scope.names().iter().enumerate() {
            let spelled = calculus.store.name(name).to_owned();
            own.push(
                match calculus
                    .variable_named(tree, &spelled)
                    .filter(|&var| sigma.get(var) == Term::var(var))
                {
                    Some(var) => var,
                    None if on_the_right.contains(&Var(i as u32)) => calculus.variable_called(name),
                    None => {
                        return Ok(Err(Message::error(format!(
                            "the tree has no variable {spelled}"
                        ))
                        .hint("`rewrite` without --subst shows its variables")
                        .into()));
                    }
                },
            );
        }
        let renamed = |(var, value): (Var, Term)| {
            (
                own[var.index()],
                calculus.store.map_variables(value, |var| Term::var(own[var.index()])),
            )
        };
        Ok(Ok(pairs.into_iter().map(renamed).collect()))
    }
}
