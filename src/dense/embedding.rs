//! A finite field inside a larger one, for more points than it has.

use super::distinct_degree::linear_factors;
use super::field::Field;
use super::galois::galois_field;
use super::span::Span;
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::ring::{Coeff, Ring};

pub struct Embedding {
    small: Ring,
    pub large: Ring,
    /// The images of the powers of the small field's generator, which are a basis of it.
    basis: Vec<Coeff>,
}

impl Embedding {
    /// Into the extension of the finite field `small` that has this degree over it, above 1.
    pub fn new(small: &Ring, degree: usize, budget: &Budget) -> Outcome<Embedding> {
        let large = galois_field(&small.base(), small.degree() * degree, "", budget)?;
        let mut basis = vec![Coeff::ONE];
        if let Some(by) = small.extension() {
            let linear = linear_factors(&large, large.embed_all(&by.minimal), budget)?;
            let root = Field::neg(&large, &linear[0][0]);
            (1..small.degree()).for_each(|k| basis.push(large.mul(&basis[k - 1], &root)));
        }
        Ok(Embedding { small: small.clone(), large, basis })
    }

    pub fn image(&self, value: &Coeff) -> Coeff {
        let parts: Vec<Coeff> = value.parts().iter().cloned().map(Coeff::from).collect();
        self.large.dot(&parts, &self.basis)
    }

    /// `None` if any of the values is outside the small field.
    pub fn preimages(&self, values: &[Coeff], budget: &Budget) -> Outcome<Option<Vec<Coeff>>> {
        let base = self.small.base();
        let mut span = Span::new(&base, self.large.degree(), budget)?;
        let mut coordinates =
            |value: &Coeff| span.include(value.parts().iter().cloned().map(Coeff::from).collect());
        self.basis.iter().try_for_each(|element| coordinates(element).map(drop))?;
        let element = |parts: Vec<Coeff>| self.small.element(base.retract_all(&parts));
        values.iter().map(|value| Ok(coordinates(value)?.map(element))).collect()
    }
}
