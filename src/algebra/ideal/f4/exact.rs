//! The rows of a matrix reduced over Z, without fractions. Each column in turn gathers what the pivots
//! used so far put there, so all the work goes into the long sums of `digits.rs`.

use std::sync::Mutex;

use super::digits::{Column, Factors, digits};
use super::matrix::{Matrix, Row};
use crate::budget::{Budget, Counts, lock};
use crate::fault::Outcome;
use crate::poly::Terms;
use crate::ring::Int;

/// A matrix with the coefficients of its sources, which are over Z.
pub struct Exact<'a> {
    matrix: &'a Matrix,
    sources: &'a [&'a Terms],
    /// The pivots' entries, each placed by the column that its pivot leads in.
    entries: Vec<Column>,
    /// What the last row had to be multiplied by for every division to be exact. The next needs much the same.
    scale: Mutex<Int>,
    budget: &'a Budget,
}

/// The digits of each coefficient of each source.
pub type Digits = Vec<Vec<Vec<i32>>>;

pub fn digits_of(sources: &[&Terms]) -> Digits {
    let of = |terms: &&Terms| {
        terms.coefficients().iter().map(|c| digits(c.integer()).collect()).collect()
    };
    sources.iter().map(of).collect()
}

impl<'a> Exact<'a> {
    pub fn new(
        matrix: &'a Matrix,
        sources: &'a [&'a Terms],
        digits: &Digits,
        budget: &'a Budget,
    ) -> Outcome<Self> {
        let pivots = || matrix.pivots.iter().flatten();
        let bytes: Vec<usize> =
            digits.iter().map(|all| all.iter().map(|one| 56 + 4 * one.len()).sum()).collect();
        budget.foresee(pivots().map(|row| bytes[row.source] as f64).sum())?;
        let mut entries = vec![Vec::new(); matrix.pivots.len()];
        for Row { source, columns } in pivots() {
            let tail = columns.iter().zip(&digits[*source]).skip(1);
            tail.for_each(|(&at, value)| entries[at as usize].push((columns[0], &value[..])));
        }
        let entries = budget.map(entries, matrix.pivots.len() > 256, |all| {
            budget.poll_cancelled().map(|()| Column::new(all))
        })?;
        Ok(Exact { matrix, sources, entries, scale: Mutex::new(Int::ONE), budget })
    }

    /// What is left of the row, by column, when it has been multiplied by the integer returned.
    pub fn remainder(&self, row: &Row) -> Outcome<(Vec<(u32, Int)>, Int)> {
        let (mut scale, mut left) = (lock(&self.scale).clone(), Vec::<(u32, Int)>::new());
        let mut own = row.columns.iter().zip(self.sources[row.source].coefficients()).peekable();
        // By column, how many times its pivot has been added.
        let (width, mut factors) = (self.entries.len(), Factors::new(self.entries.len()));
        for column in row.columns.first().map_or(width, |&first| first as usize)..width {
            let mut value = factors.dot(&self.entries[column]);
            if let Some((_, entry)) = own.next_if(|(at, _)| **at as usize == column) {
                value += &(&scale * entry.integer());
            }
            if value.is_zero() {
                continue;
            }
            self.budget.poll()?;
            let Some(pivot) = &self.matrix.pivots[column] else {
                left.push((column as u32, value));
                continue;
            };
            let lead = self.sources[pivot.source].term(0).1.integer();
            let factor = value.exact_div(lead).unwrap_or_else(|| {
                let common = value.gcd(lead);
                let more = lead.over(&common);
                factors.scale(&more);
                left.iter_mut()
                    .map(|(_, value)| value)
                    .chain([&mut scale])
                    .for_each(|n| *n *= &more);
                value.over(&common)
            });
            factors.set(column, -&factor);
        }
        self.budget.count(Counts { term_products: factors.products, ..Counts::default() });
        lock(&self.scale).clone_from(&scale);
        Ok((left, scale))
    }
}

/// Each as a numerator and a denominator, by a basis that is not empty and leads with positive integers.
pub fn remainders(
    dividends: &[Terms],
    basis: &[Terms],
    budget: &Budget,
) -> Outcome<Vec<(Terms, Int)>> {
    let (matrix, packing) =
        (Matrix::for_remainders(dividends, basis, budget)?, *basis[0].packing());
    let sources: Vec<_> = basis.iter().chain(dividends).collect();
    let exact = Exact::new(&matrix, &sources, &digits_of(&sources[..basis.len()]), budget)?;
    budget.map(matrix.rows.iter().collect(), matrix.pivots.len() > 64, |row| {
        let (left, scale) = exact.remainder(row)?;
        let common = left.iter().fold(scale.clone(), |common, (_, value)| common.gcd(value));
        let words: Vec<_> =
            left.iter().flat_map(|(at, _)| matrix.monomial(*at, &packing)).collect();
        let values = left.iter().map(|(_, value)| value.over(&common).into());
        Ok((Terms::from_sorted(packing, &words, values, budget)?, scale.over(&common)))
    })
}
