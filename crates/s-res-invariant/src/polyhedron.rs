//! Convex polyhedra by their generators, with the widening of Cousot and Halbwachs.

use s_res_size::{Constraint, Linear, Relation, Sign};
use s_res_term::{Budget, OrderedSet, Stop};

use crate::cone::{Cone, Vector, dot, normalized};

/// Steeper faces come of a few small cases, and only make numbers overflow.
const MAX_FACTOR: i64 = 64;

/// A cone with one more dimension, the first, which is positive in points and 0 in directions.
#[derive(Clone, Debug)]
pub struct Polyhedron {
    dimension: usize,
    cone: Cone,
}

fn row(value: &Linear, variables: &OrderedSet<usize>) -> Vector {
    let factors = variables.iter().map(|&variable| value.factor(variable));
    std::iter::once(value.constant()).chain(factors).collect()
}

fn at(value: &Linear, generator: &[i64]) -> Option<i64> {
    let add = |sum: i64, &(i, k): &(usize, i64)| sum.checked_add(k.checked_mul(generator[i + 1])?);
    value.terms().iter().try_fold(value.constant().checked_mul(generator[0])?, add)
}

/// Each equation as two inequalities.
fn inequalities(relation: &Relation) -> Vec<Linear> {
    let opposite = relation.iter().filter(|it| it.sign == Sign::Zero).map(|it| it.value.negated());
    relation.iter().map(|it| it.value.clone()).chain(opposite).collect()
}

impl Polyhedron {
    pub fn empty(dimension: usize) -> Self {
        Self { dimension, cone: Cone::default() }
    }

    fn everything(dimension: usize) -> Self {
        let unit = |i| (0..=dimension).map(|j| i64::from(i == j)).collect();
        let cone = Cone { lines: (1..=dimension).map(unit).collect(), rays: vec![unit(0)] };
        Self { dimension, cone }
    }

    /// It holds all that `values` can be under `constraints`. Congruences are not heeded.
    pub fn image(
        constraints: &[Constraint],
        values: &[Linear],
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let all = constraints.iter().map(|it| &it.value).chain(values);
        let variables: OrderedSet<_> = all.flat_map(Linear::terms).map(|term| term.0).collect();
        let rows = |sign| {
            let chosen = constraints.iter().filter(move |it| it.sign == sign);
            chosen.map(|it| row(&it.tightened().value, &variables))
        };
        let one = row(&Linear::number(1), &variables);
        let rays = std::iter::once(one.clone()).chain(rows(Sign::NotNegative)).collect();
        let source = Cone { lines: rows(Sign::Zero).collect(), rays };
        let map: Vec<_> =
            std::iter::once(one).chain(values.iter().map(|it| row(it, &variables))).collect();
        let image =
            source.dual(variables.len() + 1, budget)?.and_then(|it| Self::mapped(&it, &map));
        Ok(image.unwrap_or_else(|| Self::everything(values.len())))
    }

    fn mapped(cone: &Cone, map: &[Vector]) -> Option<Self> {
        let all = |vectors: &[Vector]| {
            let image = |v: &Vector| map.iter().map(|row| dot(row, v)).collect::<Option<_>>();
            let images: Option<OrderedSet<_>> =
                vectors.iter().map(|v| image(v).map(normalized)).collect();
            Some(images?.into_iter().filter(|v| v.iter().any(|&x| x != 0)).collect())
        };
        let cone = Cone { lines: all(&cone.lines)?, rays: all(&cone.rays)? };
        let image = Self { dimension: map.len() - 1, cone };
        Some(if image.is_empty() { Self::empty(image.dimension) } else { image })
    }

    pub fn is_empty(&self) -> bool {
        self.cone.rays.iter().all(|ray| ray[0] == 0)
    }

    /// Its points and directions; a line is two directions. The first number is a point's
    /// denominator, or 0.
    pub fn generators(&self) -> impl Iterator<Item = Vec<i64>> {
        let back = |line: &Vector| line.iter().map(|x| x.saturating_neg()).collect();
        let Cone { lines, rays } = &self.cone;
        rays.iter().chain(lines).cloned().chain(lines.iter().map(back))
    }

    /// Makes it the convex hull of both.
    pub fn join(&mut self, other: Self) {
        self.cone.lines.extend(other.cone.lines);
        self.cone.rays.extend(other.cone.rays);
    }

    pub fn satisfies(&self, constraint: &Constraint) -> bool {
        let is_zero = |generator: &Vector| at(&constraint.value, generator) == Some(0);
        let is_within = |ray: &Vector| match constraint.sign {
            Sign::NotNegative => at(&constraint.value, ray) >= Some(0),
            _ => is_zero(ray),
        };
        self.cone.lines.iter().all(is_zero) && self.cone.rays.iter().all(is_within)
    }

    /// Constraints that hold of it.
    pub fn relation(&self, budget: &mut Budget) -> Result<Relation, Stop> {
        if self.is_empty() {
            return Ok(vec![Constraint::never()]);
        }
        let Some(Cone { lines, rays }) = self.cone.dual(self.dimension + 1, budget)? else {
            return Ok(self.simple_bounds());
        };
        let value = |row: &Vector| {
            let is_gentle = row[1..].iter().all(|x| (-MAX_FACTOR..=MAX_FACTOR).contains(x));
            Linear::dense(row[0], &row[1..]).filter(|it| is_gentle && it.as_number().is_none())
        };
        let equations = lines.iter().filter_map(value).map(Constraint::zero);
        Ok(equations.chain(rays.iter().filter_map(value).map(Constraint::not_negative)).collect())
    }

    /// The signs of its coordinates and of their differences.
    fn simple_bounds(&self) -> Relation {
        let values: Vec<_> =
            (0..self.dimension).map(Linear::variable).chain([Linear::default()]).collect();
        let pairs = values.iter().flat_map(|a| values.iter().map(move |b| (a, b)));
        let strongest = |(a, b)| {
            let bounds = [1, 0].into_iter().filter_map(|gap| Constraint::exceeds(a, b, gap));
            bounds.into_iter().find(|bound| self.satisfies(bound))
        };
        pairs.filter(|(a, b)| a != b).filter_map(strongest).collect()
    }

    /// What still holds of `old`, which is the relation of `earlier`; each face of its own that
    /// could stand for one of those; and its simple bounds.
    pub(crate) fn widened(
        &self,
        (earlier, old): (&Self, &Relation),
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let touched = |value: &Linear| -> Vec<bool> {
            earlier.cone.rays.iter().map(|ray| at(value, ray) == Some(0)).collect()
        };
        let mut faces = inequalities(old);
        let contacts: Vec<_> = faces.iter().map(touched).collect();
        let own = inequalities(&self.relation(budget)?);
        faces.extend(own.into_iter().filter(|face| contacts.contains(&touched(face))));
        let kept = faces.into_iter().map(Constraint::not_negative).filter(|it| self.satisfies(it));
        let kept: Vec<_> = kept.chain(self.simple_bounds()).collect();
        Self::image(&kept, &Vec::from_iter((0..self.dimension).map(Linear::variable)), budget)
    }
}
