//! Gaussian elimination over a finite field, a column at a time in Crout's order. Each entry is then one dot
//! product, which is reduced only once.

use super::field::Field;
use crate::budget::Budget;
use crate::fault::Outcome;

/// A matrix in echelon form.
pub struct Eliminated<'a, F: Field> {
    field: &'a F,
    /// Each column's entries in the rows of the pivots before it. The pivots are 1.
    columns: Vec<Vec<F::Element>>,
    pub pivots: Vec<usize>,
    /// The rows of the matrix that they came from.
    pub sources: Vec<usize>,
    /// The determinant of those rows and columns, each in its first order.
    pub minor: F::Element,
}

impl<'a, F: Field> Eliminated<'a, F> {
    pub fn of(field: &'a F, mut matrix: Vec<Vec<F::Element>>, budget: &Budget) -> Outcome<Self> {
        let (columns, pivots, sources, mut inverses): (_, _, _, Vec<_>) = Default::default();
        let mut done = Eliminated { field, columns, pivots, sources, minor: field.one() };
        let mut left: Vec<usize> = (0..matrix.len()).collect();
        // A row's first places come to hold how many times each pivot's row has been taken from it.
        for column in 0..matrix.first().map_or(0, Vec::len) {
            budget.poll()?;
            let (rank, mut above) = (done.pivots.len(), Vec::with_capacity(done.pivots.len()));
            for (&source, inverse) in done.sources.iter().zip(&inverses) {
                let row: &Vec<_> = &matrix[source];
                above.push(field.mul(&field.sub(&row[column], &field.dot(row, &above)), inverse));
            }
            for &at in &left {
                matrix[at][rank] = field.sub(&matrix[at][column], &field.dot(&matrix[at], &above));
            }
            done.columns.push(above);
            let Some(at) = left.iter().position(|&at| !field.is_zero(&matrix[at][rank])) else {
                continue;
            };
            let source = left.remove(at);
            let (pivot, swaps) = (
                &matrix[source][rank],
                done.sources.iter().filter(|&&earlier| earlier > source).count(),
            );
            done.minor = field
                .mul(&done.minor, &if swaps % 2 == 1 { field.neg(pivot) } else { pivot.clone() });
            inverses.push(field.inverse(pivot));
            done.pivots.push(column);
            done.sources.push(source);
        }
        Ok(done)
    }

    /// For each column that has no pivot, its entries in the reduced echelon form.
    pub fn other_columns(&self, budget: &Budget) -> Outcome<Vec<Vec<F::Element>>> {
        let (field, pivots) = (self.field, &self.pivots);
        let later = |at: usize| -> Vec<_> {
            pivots[at + 1..].iter().map(|&column| self.columns[column][at].clone()).collect()
        };
        let triangle: Vec<_> = (0..pivots.len()).map(later).collect();
        let solved = |column: usize| {
            let mut entries = self.columns[column].clone();
            for at in (0..entries.len()).rev() {
                entries[at] =
                    field.sub(&entries[at], &field.dot(&triangle[at], &entries[at + 1..]));
            }
            entries.resize(pivots.len(), Default::default());
            budget.poll().map(|()| entries)
        };
        (0..self.columns.len())
            .filter(|column| pivots.binary_search(column).is_err())
            .map(solved)
            .collect()
    }
}

/// Of a square matrix.
pub fn determinant<F: Field>(
    field: &F,
    matrix: Vec<Vec<F::Element>>,
    budget: &Budget,
) -> Outcome<F::Element> {
    let (size, done) = (matrix.len(), Eliminated::of(field, matrix, budget)?);
    Ok(if done.pivots.len() == size { done.minor } else { Default::default() })
}
