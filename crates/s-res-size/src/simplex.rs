//! Solves linear inequalities over the rationals: the dual simplex method with Bland's rule, on
//! rows of integers.

use s_res_term::{Budget, OrderedSet, Stop};

use crate::{Linear, gcd};

pub enum Solution {
    /// Each variable that is not 0, with a numerator and a positive denominator.
    Point(Vec<(usize, i64, i64)>),
    None,
    Overflow,
}

/// What a row or a column stands for. Bland's rule needs their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Name {
    Variable(usize),
    /// The value of an inequality, which must not be negative.
    Slack(usize),
}

/// `scale * name = cells · (columns, 1)`, where `scale` is positive.
struct Row {
    name: Name,
    scale: i64,
    cells: Vec<i64>,
}

struct Tableau {
    columns: Vec<Name>,
    rows: Vec<Row>,
}

/// A point at which none of `values` is negative.
pub fn solve(values: &[Linear], budget: &mut Budget) -> Result<Solution, Stop> {
    let variables: OrderedSet<_> = values.iter().flat_map(Linear::terms).map(|t| t.0).collect();
    let cells = (variables.len() + 1) * values.len();
    budget.spend(1 + cells as u64 / 64, || cells * 8)?;
    let mut tableau = Tableau::new(values, &variables);
    while let Some(row) = tableau.violated() {
        budget.spend(1 + cells as u64 / 128, || cells * 8)?;
        let Some(column) = tableau.entering(row) else { return Ok(Solution::None) };
        if tableau.pivot(row, column).is_none() {
            return Ok(Solution::Overflow);
        }
    }
    Ok(Solution::Point(tableau.rows.iter().filter_map(Row::assignment).collect()))
}

impl Row {
    fn constant(&self) -> i64 {
        self.cells[self.cells.len() - 1]
    }

    fn assignment(&self) -> Option<(usize, i64, i64)> {
        let Name::Variable(variable) = self.name else { return None };
        let divisor = gcd(self.constant(), self.scale);
        (self.constant() != 0).then(|| (variable, self.constant() / divisor, self.scale / divisor))
    }

    /// Replaces what `column` stood for by `solved`.
    fn eliminate(&mut self, column: usize, solved: &Self) -> Option<()> {
        let factor = std::mem::take(&mut self.cells[column]);
        for (cell, &other) in self.cells.iter_mut().zip(&solved.cells) {
            *cell = cell.checked_mul(solved.scale)?.checked_add(factor.checked_mul(other)?)?;
        }
        self.scale = self.scale.checked_mul(solved.scale)?;
        let common = |d, &cell| if d == 1 { 1 } else { gcd(cell, d) };
        let divisor = self.cells.iter().fold(self.scale, common);
        if divisor > 1 {
            self.scale /= divisor;
            self.cells.iter_mut().for_each(|cell| *cell /= divisor);
        }
        Some(())
    }
}

impl Tableau {
    fn new(values: &[Linear], variables: &OrderedSet<usize>) -> Self {
        let row = |(i, value): (usize, &Linear)| {
            let factors = variables.iter().map(|&variable| value.factor(variable));
            let cells = factors.chain([value.constant()]).collect();
            Row { name: Name::Slack(i), scale: 1, cells }
        };
        let columns = variables.iter().copied().map(Name::Variable).collect();
        Self { columns, rows: values.iter().enumerate().map(row).collect() }
    }

    fn violated(&self) -> Option<usize> {
        let is_violated = |row: &Row| matches!(row.name, Name::Slack(_)) && row.constant() < 0;
        let violated = (0..self.rows.len()).filter(|&i| is_violated(&self.rows[i]));
        violated.min_by_key(|&i| self.rows[i].name)
    }

    /// A column that can raise the row. A variable may move either way, and never leaves again.
    fn entering(&self, row: usize) -> Option<usize> {
        let helps = |&j: &usize| match self.columns[j] {
            Name::Variable(_) => self.rows[row].cells[j] != 0,
            Name::Slack(_) => self.rows[row].cells[j] > 0,
        };
        (0..self.columns.len()).filter(helps).min_by_key(|&j| self.columns[j])
    }

    fn pivot(&mut self, row: usize, column: usize) -> Option<()> {
        let mut solved = self.rows.swap_remove(row);
        let factor = std::mem::replace(&mut solved.cells[column], -solved.scale);
        for cell in &mut solved.cells {
            *cell = cell.checked_mul(-factor.signum())?;
        }
        solved.scale = factor.checked_abs()?;
        std::mem::swap(&mut solved.name, &mut self.columns[column]);
        for other in self.rows.iter_mut().filter(|other| other.cells[column] != 0) {
            other.eliminate(column, &solved)?;
        }
        self.rows.push(solved);
        Some(())
    }
}
