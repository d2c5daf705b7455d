//! Many compositions with one residue (Brent and Kung, "Fast algorithms for manipulating formal
//! power series", algorithm 2.1).

use super::arithmetic::{Dense, add, trim};
use super::field::Field;
use super::residues::Residues;
use crate::fault::Outcome;

pub struct Composition<'a, F: Field> {
    residues: &'a Residues<'a, F>,
    /// For each degree, that coefficient of each of the first `block` powers.
    table: Vec<F::Element>,
    block: usize,
    /// The next power.
    leap: Dense<F>,
}

impl<'a, F: Field> Composition<'a, F> {
    /// The more `uses`, the larger the table that pays.
    pub fn new(residues: &'a Residues<'a, F>, inner: &[F::Element], uses: usize) -> Outcome<Self> {
        let degree = residues.degree();
        let block = (degree * uses).isqrt().clamp(1, degree);
        residues.budget.foresee((degree * block * size_of::<F::Element>()) as f64)?;
        let (mut table, mut leap) =
            (vec![Default::default(); degree * block], vec![residues.field.one()]);
        for exponent in 0..block {
            table.chunks_mut(block).zip(&leap).for_each(|(row, c)| row[exponent] = c.clone());
            leap = residues.mul(&leap, inner)?;
        }
        Ok(Composition { residues, table, block, leap })
    }

    /// `outer(inner)`, by Horner's rule on blocks of coefficients.
    pub fn of(&self, outer: &[F::Element]) -> Outcome<Dense<F>> {
        let field = self.residues.field;
        outer.chunks(self.block).try_rfold(Vec::new(), |sum, part| {
            let mut value = self.table.chunks(self.block).map(|row| field.dot(row, part)).collect();
            trim(field, &mut value);
            Ok(add(field, self.residues.mul(&sum, &self.leap)?, &value))
        })
    }
}
