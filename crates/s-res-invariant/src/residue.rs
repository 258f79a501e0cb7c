//! Congruences modulo a prime, by Karr's analysis over that field. Its chains are finite, so it
//! needs no widening.

use s_res_size::{Constraint, Linear, Relation, Rule, Sign, System};
use s_res_term::{Budget, Stop};

use crate::cone::Vector;

/// Vectors modulo a prime, in reduced echelon form: each with the position of its leading 1.
#[derive(Clone)]
struct Span {
    prime: i64,
    width: usize,
    rows: Vec<(usize, Vector)>,
}

impl Span {
    fn new(prime: i64, width: usize) -> Self {
        Self { prime, width, rows: Vec::new() }
    }

    /// Whether it grew.
    fn insert(&mut self, mut vector: Vector) -> bool {
        let prime = self.prime;
        let clear = |target: &mut Vector, lead: usize, row: &Vector| {
            let factor = target[lead];
            target.iter_mut().zip(row).for_each(|(x, y)| *x = (*x - factor * y).rem_euclid(prime));
        };
        self.rows.iter().for_each(|(lead, row)| clear(&mut vector, *lead, row));
        let Some(lead) = vector.iter().position(|&x| x != 0) else { return false };
        let inverse = (1..prime).find(|k| k * vector[lead] % prime == 1).unwrap_or(1);
        vector.iter_mut().for_each(|x| *x = *x * inverse % prime);
        self.rows.iter_mut().for_each(|(_, row)| clear(row, lead, &vector));
        self.rows.push((lead, vector));
        true
    }

    /// A basis of the vectors whose products with these are 0.
    fn orthogonal(&self) -> Vec<Vector> {
        let solution = |free: usize| {
            let mut vector = vec![0; self.width];
            vector[free] = 1;
            for (lead, row) in &self.rows {
                vector[*lead] = (-row[free]).rem_euclid(self.prime);
            }
            vector
        };
        (0..self.width).filter(|&i| self.rows.iter().all(|row| row.0 != i)).map(solution).collect()
    }

    fn row(&self, value: &Linear) -> Vector {
        let factors = (1..self.width).map(|i| value.factor(i - 1));
        [value.constant()].into_iter().chain(factors).map(|x| x.rem_euclid(self.prime)).collect()
    }

    fn relation(&self) -> Relation {
        let values = self.orthogonal().into_iter().filter_map(|v| Linear::dense(v[0], &v[1..]));
        values.map(|value| Constraint { value, sign: Sign::MultipleOf(self.prime) }).collect()
    }
}

/// Vectors that span the heads of `rule`, each after a coordinate for the constant.
fn heads(rule: &Rule, relations: &[Relation], prime: i64) -> Vec<Vector> {
    let premises = rule.premises(relations);
    let values = premises.iter().map(|it| &it.value).chain(&rule.head.arguments);
    let mut known = Span::new(prime, 1 + values.map(Linear::width).max().unwrap_or(0));
    for premise in premises.iter().filter(|it| it.sign != Sign::NotNegative) {
        known.insert(known.row(&premise.value));
    }
    let solutions = known.orthogonal();
    if solutions.iter().all(|solution| solution[0] == 0) {
        return Vec::new();
    }
    let one = Linear::number(1);
    let map: Vec<_> =
        [&one].into_iter().chain(&rule.head.arguments).map(|v| known.row(v)).collect();
    let product = |a: &Vector, b: &Vector| a.iter().zip(b).map(|(x, y)| x * y).sum::<i64>() % prime;
    solutions.iter().map(|v| map.iter().map(|row| product(row, v)).collect()).collect()
}

/// The congruences of each predicate. The system's own constraints must have none.
pub fn infer(system: &System, prime: i64, budget: &mut Budget) -> Result<Vec<Relation>, Stop> {
    let mut spans: Vec<_> = system.arities.iter().map(|n| Span::new(prime, n + 1)).collect();
    let mut relations: Vec<_> = spans.iter().map(Span::relation).collect();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for rule in &system.rules {
            budget.spend(1 + (rule.constraints.len() as u64).pow(2) / 8, || 0)?;
            let span = &mut spans[rule.head.predicate];
            let before = span.rows.len();
            heads(rule, &relations, prime).into_iter().for_each(|head| _ = span.insert(head));
            if span.rows.len() > before {
                (relations[rule.head.predicate], changed) = (span.relation(), true);
            }
        }
    }
    Ok(relations)
}
