//! Arithmetic modulo one polynomial, whose inverse series is found once.

use super::arithmetic::Dense;
use super::division::{by_inverse, inverse_for, long_division};
use super::field::Field;
use super::product::mul;
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::ring::Int;

/// With the inverse at hand, Newton's method pays from this many times the length that products do.
const NEWTON_FROM: usize = 2;

pub struct Residues<'a, F: Field> {
    pub field: &'a F,
    pub modulus: Dense<F>,
    /// Empty if long division is quicker.
    inverse: Vec<F::Element>,
    pub budget: &'a Budget,
}

impl<'a, F: Field> Residues<'a, F> {
    /// The modulus is not constant.
    pub fn new(field: &'a F, modulus: Dense<F>, budget: &'a Budget) -> Outcome<Self> {
        let inverse = match modulus.len() / NEWTON_FROM < field.long_from() {
            true => Vec::new(),
            false => inverse_for(field, &modulus, modulus.len() - 1, budget)?,
        };
        Ok(Residues { field, modulus, inverse, budget })
    }

    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    pub fn reduce(&self, mut poly: Dense<F>) -> Outcome<Dense<F>> {
        let Residues { field, modulus, inverse, budget } = self;
        if poly.len() < modulus.len() {
            return Ok(poly);
        }
        match inverse.is_empty() || poly.len() < modulus.len() + field.long_from() {
            true => long_division(*field, &mut poly, modulus, budget)?,
            false => by_inverse(*field, &mut poly, modulus, inverse, budget)?,
        };
        Ok(poly)
    }

    pub fn mul(&self, a: &[F::Element], b: &[F::Element]) -> Outcome<Dense<F>> {
        self.reduce(mul(self.field, a, b, self.budget)?)
    }

    pub fn pow(&self, base: &[F::Element], exponent: &Int) -> Outcome<Dense<F>> {
        let exponent = exponent.big();
        (0..exponent.bits()).rev().try_fold(vec![self.field.one()], |power, bit| {
            let square = self.mul(&power, &power)?;
            if exponent.bit(bit) { self.mul(&square, base) } else { Ok(square) }
        })
    }

    pub fn power_of_x(&self, exponent: &Int) -> Outcome<Dense<F>> {
        self.pow(&[Default::default(), self.field.one()], exponent)
    }
}
