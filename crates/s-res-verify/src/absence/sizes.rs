//! Relations between sizes: the rules keep them.

use s_res_horn::{Sizes, Theory};
use s_res_report::{SizeConstraint, SizeNorm, SizeRelations, SizeSign};
use s_res_size::{Constraint, Invariant, Linear, MAX_MODULUS, Norm, Sign};
use s_res_syntax::Scope;
use s_res_term::{Set, Symbol};

use crate::objection::{Checked, require, short, wrong};
use crate::verifier::Verifier;

impl Verifier<'_> {
    pub(super) fn size_relations(
        &mut self,
        theory: &Theory,
        stated: &SizeRelations,
    ) -> Checked<Sizes> {
        let norms = stated.norms.iter().map(|norm| self.size_norm(norm)).collect::<Checked<_>>()?;
        let split: Vec<_> =
            stated.split.iter().map(|it| self.root_symbol(it)).collect::<Checked<_>>()?;
        let mut distinct = Set::default();
        let is_known =
            split.iter().all(|&it| distinct.insert(it) && !theory.rules_of(it).is_empty());
        require(is_known, || "a predicate cannot be split".into())?;
        let mut relations = Vec::new();
        for relation in &stated.relations {
            let constraints = relation.constraints.iter().map(constraint).collect::<Option<_>>();
            let constraints = constraints.ok_or_else(|| wrong("a number is out of range"))?;
            relations.push((self.root_symbol(&relation.predicate)?, constraints));
        }
        let sizes = Sizes { split, invariant: Invariant { norms, relations } };
        let holds = sizes.holds(self.store, theory, self.budget)?;
        require(holds, || "some clause does not keep the relations between sizes".into())?;
        Ok(sizes)
    }

    fn size_norm(&mut self, norm: &SizeNorm) -> Checked<Norm> {
        Ok(match norm {
            SizeNorm::Size => Norm::Size,
            SizeNorm::Count(symbol) => Norm::Count(self.root_symbol(symbol)?),
            SizeNorm::Along(steps) => {
                let steps = steps.iter().map(|(symbol, i)| Ok((self.root_symbol(symbol)?, *i)));
                Norm::Along(steps.collect::<Checked<_>>()?)
            }
        })
    }

    fn root_symbol(&mut self, text: &str) -> Checked<Symbol> {
        let term = self.term(text, &mut Scope::default())?;
        self.store.functor(term).ok_or_else(|| wrong(format!("{} is no symbol", short(text))))
    }
}

fn constraint(stated: &SizeConstraint) -> Option<Constraint> {
    let sign = match stated.is {
        SizeSign::Zero => Sign::Zero,
        SizeSign::NotNegative => Sign::NotNegative,
        SizeSign::MultipleOf(modulus @ 1..=MAX_MODULUS) => Sign::MultipleOf(modulus),
        SizeSign::MultipleOf(_) => return None,
    };
    Some(Constraint { value: Linear::dense(stated.constant, &stated.factors)?, sign })
}
