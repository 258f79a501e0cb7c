//! The double description method of Motzkin and Chernikova. It takes the constraints of a cone to
//! its generators, and so, by duality, generators to constraints.

use s_res_size::gcd;
use s_res_term::{Budget, Stop};

const MAX_RAYS: usize = 200;

pub type Vector = Vec<i64>;

/// As generators: all sums of multiples of `lines` and positive multiples of `rays`. As
/// constraints: the products with `lines` are 0, and those with `rays` are not negative.
#[derive(Clone, Default, Debug)]
pub struct Cone {
    pub lines: Vec<Vector>,
    pub rays: Vec<Vector>,
}

struct Ray {
    vector: Vector,
    /// A bit for each inequality so far that it does not meet exactly.
    slack: Vec<u64>,
}

struct Builder {
    lines: Vec<Vector>,
    rays: Vec<Ray>,
    words: usize,
}

pub fn dot(a: &[i64], b: &[i64]) -> Option<i64> {
    a.iter().zip(b).try_fold(0i64, |sum, (x, y)| sum.checked_add(x.checked_mul(*y)?))
}

pub fn normalized(mut vector: Vector) -> Vector {
    let divisor = vector.iter().fold(0, |d, &x| if d == 1 { 1 } else { gcd(d, x) });
    if divisor > 1 {
        vector.iter_mut().for_each(|x| *x /= divisor);
    }
    vector
}

/// The combination of `a` and `b` on which a product that is `at_a` and `at_b` there is 0.
/// `at_b` must be positive, so that `a` keeps its direction.
fn cancel(a: &[i64], at_a: i64, b: &[i64], at_b: i64) -> Option<Vector> {
    let cell = |(x, y): (&i64, &i64)| x.checked_mul(at_b)?.checked_sub(y.checked_mul(at_a)?);
    a.iter().zip(b).map(cell).collect::<Option<_>>().map(normalized)
}

impl Cone {
    /// The other description, without redundancy; `None` if it is too large.
    pub fn dual(&self, dimension: usize, budget: &mut Budget) -> Result<Option<Self>, Stop> {
        budget.spend((dimension * dimension / 64) as u64, || dimension * dimension * 8)?;
        let unit = |i| (0..dimension).map(|j| i64::from(i == j)).collect();
        let (lines, words) = ((0..dimension).map(unit).collect(), self.rays.len().div_ceil(64));
        let mut builder = Builder { lines, rays: Vec::new(), words };
        let equations = self.lines.iter().map(|line| (line, None));
        for (row, bit) in equations.chain(self.rays.iter().zip((0..).map(Some))) {
            let count = builder.rays.len();
            budget.spend(1 + (count * (count + dimension) / 64) as u64, || 0)?;
            if builder.add(row, bit).is_none() || builder.rays.len() > MAX_RAYS {
                return Ok(None);
            }
        }
        let rays = builder.rays.into_iter().map(|ray| ray.vector).collect();
        Ok(Some(Self { lines: builder.lines, rays }))
    }
}

impl Builder {
    /// Adds an inequality with its number, or an equation. The equations must come first.
    fn add(&mut self, row: &[i64], bit: Option<usize>) -> Option<()> {
        match self.lines.iter().rposition(|line| dot(line, row) != Some(0)) {
            Some(crossing) => self.cut_line(crossing, row, bit),
            None => bit.map_or(Some(()), |bit| self.cut_rays(row, bit)),
        }
    }

    fn cut_line(&mut self, crossing: usize, row: &[i64], bit: Option<usize>) -> Option<()> {
        let line = self.lines.remove(crossing);
        let sign = dot(&line, row)?.signum();
        let vector: Vector = line.iter().map(|x| x.checked_mul(sign)).collect::<Option<_>>()?;
        let height = dot(&vector, row)?;
        for other in self.lines.iter_mut().chain(self.rays.iter_mut().map(|ray| &mut ray.vector)) {
            match dot(other, row)? {
                0 => {}
                at => *other = cancel(other, at, &vector, height)?,
            }
        }
        if let Some(bit) = bit {
            let mut slack = vec![0; self.words];
            slack[bit / 64] |= 1 << (bit % 64);
            self.rays.push(Ray { vector, slack });
        }
        Some(())
    }

    fn cut_rays(&mut self, row: &[i64], bit: usize) -> Option<()> {
        let at: Vec<_> = self.rays.iter().map(|r| dot(&r.vector, row)).collect::<Option<_>>()?;
        let mut made = Vec::new();
        for below in (0..at.len()).filter(|&i| at[i] < 0) {
            for above in (0..at.len()).filter(|&i| at[i] > 0) {
                let Some(slack) = self.edge(below, above) else { continue };
                let (a, b) = (&self.rays[below].vector, &self.rays[above].vector);
                made.push(Ray { vector: cancel(a, at[below], b, at[above])?, slack });
            }
        }
        for (mut ray, at) in std::mem::take(&mut self.rays).into_iter().zip(at) {
            ray.slack[bit / 64] |= u64::from(at > 0) << (bit % 64);
            self.rays.extend((at >= 0).then_some(ray));
        }
        self.rays.append(&mut made);
        Some(())
    }

    /// The slack between two rays, if no other ray lies on their face.
    fn edge(&self, a: usize, b: usize) -> Option<Vec<u64>> {
        let both = || self.rays[a].slack.iter().zip(&self.rays[b].slack).map(|(x, y)| x | y);
        let on_face = |ray: &Ray| ray.slack.iter().zip(both()).all(|(own, face)| own & !face == 0);
        let mut others = self.rays.iter().enumerate().filter(|&(i, _)| i != a && i != b);
        others.all(|(_, ray)| !on_face(ray)).then(|| both().collect())
    }
}
