//! Horn clauses over the integers, and the check that relations are closed under them.

use s_res_term::{Budget, Stop};

use crate::{Constraint, Linear, entails};

/// A conjunction, in which variable `i` is argument `i`.
pub type Relation = Vec<Constraint>;

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Atom {
    pub predicate: usize,
    pub arguments: Vec<Linear>,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Rule {
    pub head: Atom,
    pub body: Vec<Atom>,
    pub constraints: Vec<Constraint>,
}

#[derive(Clone, Default, Debug)]
pub struct System {
    /// The arity of each predicate.
    pub arities: Vec<usize>,
    pub rules: Vec<Rule>,
}

/// What `relations` say about `atoms`. A constraint that overflows is left out, which says less.
pub fn substitute_all(relations: &[Relation], atoms: &[Atom]) -> Vec<Constraint> {
    let mut known = Vec::new();
    for atom in atoms {
        let relation = relations.get(atom.predicate).into_iter().flatten();
        known.extend(relation.filter_map(|it| it.substitute(&atom.arguments)));
    }
    known
}

impl Rule {
    /// What holds of its variables where its body does.
    pub fn premises(&self, relations: &[Relation]) -> Vec<Constraint> {
        [self.constraints.clone(), substitute_all(relations, &self.body)].concat()
    }

    /// Whether `claim` about the head's predicate follows from the body.
    pub fn keeps(
        &self,
        premises: &[Constraint],
        claim: &Constraint,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        claim.substitute(&self.head.arguments).map_or(Ok(false), |c| entails(premises, &c, budget))
    }
}

impl System {
    /// Whether `relations`, one for each predicate, hold of the whole least model.
    pub fn is_closed(&self, relations: &[Relation], budget: &mut Budget) -> Result<bool, Stop> {
        let fits = |(relation, &arity): (&Relation, &usize)| {
            relation.iter().all(|constraint| constraint.value.width() <= arity)
        };
        if relations.len() != self.arities.len() || !relations.iter().zip(&self.arities).all(fits) {
            return Ok(false);
        }
        for rule in self.rules.iter().filter(|rule| !relations[rule.head.predicate].is_empty()) {
            let premises = rule.premises(relations);
            for claim in &relations[rule.head.predicate] {
                if !rule.keeps(&premises, claim, budget)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
