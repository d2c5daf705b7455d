//! The rows of a matrix reduced over Z, without fractions. Each column in turn gathers what the pivots
//! used so far put there, so all the work goes into one long sum that stays in cache.

use std::sync::Mutex;

use super::matrix::{Matrix, Row};
use crate::budget::{Budget, Counts, lock};
use crate::fault::Outcome;
use crate::poly::Terms;
use crate::ring::{Int, Magnitude, RunningSum};

/// A matrix with the coefficients of its sources, which are over Z.
pub struct Exact<'a> {
    matrix: &'a Matrix,
    sources: &'a [&'a Terms],
    /// By column: the column that a pivot leads in, and its entry in this one.
    entries: Vec<Vec<(u32, &'a Magnitude)>>,
    /// What the last row had to be multiplied by for every division to be exact. The next needs much the same.
    scale: Mutex<Int>,
    budget: &'a Budget,
}

pub fn magnitudes(sources: &[&Terms]) -> Vec<Vec<Magnitude>> {
    let of = |terms: &&Terms| terms.coefficients().iter().map(|c| c.integer().into()).collect();
    sources.iter().map(of).collect()
}

impl<'a> Exact<'a> {
    pub fn new(
        matrix: &'a Matrix,
        sources: &'a [&'a Terms],
        magnitudes: &'a [Vec<Magnitude>],
        budget: &'a Budget,
    ) -> Outcome<Self> {
        let pivots = || matrix.pivots.iter().flatten();
        budget.foresee(pivots().map(|row| 32.0 * row.columns.len() as f64).sum())?;
        let mut entries = vec![Vec::new(); matrix.pivots.len()];
        for Row { source, columns } in pivots() {
            let tail = columns.iter().zip(&magnitudes[*source]).skip(1);
            tail.for_each(|(&at, value)| entries[at as usize].push((columns[0], value)));
        }
        Ok(Exact { matrix, sources, entries, scale: Mutex::new(Int::ONE), budget })
    }

    /// What is left of the row, by column, when it has been multiplied by the integer returned.
    pub fn remainder(&self, row: &Row) -> Outcome<(Vec<(u32, Int)>, Int)> {
        let (mut scale, mut left) = (lock(&self.scale).clone(), Vec::<(u32, Int)>::new());
        let mut own = row.columns.iter().zip(self.sources[row.source].coefficients()).peekable();
        // By column, how many times its pivot has been added.
        let mut factors = vec![Magnitude::default(); self.entries.len()];
        let (mut sum, mut products) = (RunningSum::default(), 0);
        let start = row.columns.first().map_or(factors.len(), |&first| first as usize);
        for column in start..factors.len() {
            for (pivot, value) in &self.entries[column] {
                products += u64::from(sum.add_magnitudes(&factors[*pivot as usize], value));
            }
            if let Some((_, value)) = own.next_if(|(at, _)| **at as usize == column) {
                sum.add_product(&scale, value.integer());
            }
            let Some(value) = sum.take() else { continue };
            self.budget.poll()?;
            let Some(pivot) = &self.matrix.pivots[column] else {
                left.push((column as u32, value));
                continue;
            };
            let lead = self.sources[pivot.source].term(0).1.integer();
            let factor = value.exact_div(lead).unwrap_or_else(|| {
                let common = value.gcd(lead);
                let more = lead.over(&common);
                factors[start..column].iter_mut().for_each(|factor| factor.scale(&more));
                left.iter_mut()
                    .map(|(_, value)| value)
                    .chain([&mut scale])
                    .for_each(|n| *n *= &more);
                value.over(&common)
            });
            factors[column] = Magnitude::from(&factor).negated();
        }
        self.budget.count(Counts { term_products: products, ..Counts::default() });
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
    let magnitudes = magnitudes(&sources[..basis.len()]);
    let exact = Exact::new(&matrix, &sources, &magnitudes, budget)?;
    budget.map(matrix.rows.iter().collect(), matrix.pivots.len() > 64, |row| {
        let (left, scale) = exact.remainder(row)?;
        let common = left.iter().fold(scale.clone(), |common, (_, value)| common.gcd(value));
        let words: Vec<_> =
            left.iter().flat_map(|(at, _)| matrix.monomial(*at, &packing)).collect();
        let values = left.iter().map(|(_, value)| value.over(&common).into());
        Ok((Terms::from_sorted(packing, &words, values, budget)?, scale.over(&common)))
    })
}
