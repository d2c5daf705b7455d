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
    /// The rows, of which each starts with how many times each pivot's row was taken from it.
    multiples: Vec<Vec<F::Element>>,
    /// Of the pivots, before they were made 1.
    inverses: Vec<F::Element>,
    pub pivots: Vec<usize>,
    /// The rows of the matrix that they came from.
    pub sources: Vec<usize>,
    /// The determinant of those rows and columns, each in its first order.
    pub minor: F::Element,
}

impl<'a, F: Field> Eliminated<'a, F> {
    pub fn of(field: &'a F, multiples: Vec<Vec<F::Element>>, budget: &Budget) -> Outcome<Self> {
        let (columns, pivots, sources, inverses) = Default::default();
        let mut left: Vec<usize> = (0..multiples.len()).collect();
        let mut done =
            Eliminated { field, columns, multiples, inverses, pivots, sources, minor: field.one() };
        for column in 0..done.multiples.first().map_or(0, Vec::len) {
            budget.poll()?;
            let (rank, above) =
                (done.pivots.len(), done.forward(|row| &done.multiples[row][column]));
            let matrix = &mut done.multiples;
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
            done.inverses.push(field.inverse(pivot));
            done.pivots.push(column);
            done.sources.push(source);
        }
        Ok(done)
    }

    /// What the elimination makes of a column's entries in the rows of the pivots.
    fn forward<'e>(&self, entry: impl Fn(usize) -> &'e F::Element) -> Vec<F::Element>
    where
        F::Element: 'e,
    {
        let (field, mut above) = (self.field, Vec::with_capacity(self.pivots.len()));
        for (&source, inverse) in self.sources.iter().zip(&self.inverses) {
            let rest = field.sub(entry(source), &field.dot(&self.multiples[source], &above));
            above.push(field.mul(&rest, inverse));
        }
        above
    }

    /// Takes such entries on to those of the reduced echelon form.
    fn backward(&self) -> impl Fn(Vec<F::Element>) -> Vec<F::Element> {
        let (field, pivots) = (self.field, &self.pivots);
        let later = |at: usize| -> Vec<_> {
            pivots[at + 1..].iter().map(|&column| self.columns[column][at].clone()).collect()
        };
        let triangle: Vec<_> = (0..pivots.len()).map(later).collect();
        move |mut entries| {
            for at in (0..entries.len()).rev() {
                entries[at] =
                    field.sub(&entries[at], &field.dot(&triangle[at], &entries[at + 1..]));
            }
            entries.resize(pivots.len(), Default::default());
            entries
        }
    }

    /// Takes b to the x with A x = b, for a matrix that has an inverse.
    pub fn solver(&self) -> impl Fn(&[F::Element]) -> Vec<F::Element> {
        let backward = self.backward();
        move |column| backward(self.forward(|row| &column[row]))
    }

    /// For each column that has no pivot, its entries in the reduced echelon form.
    pub fn other_columns(&self, budget: &Budget) -> Outcome<Vec<Vec<F::Element>>> {
        let (backward, pivots) = (self.backward(), &self.pivots);
        let solved = |column: usize| budget.poll().map(|()| backward(self.columns[column].clone()));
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
