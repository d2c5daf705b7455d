//! GF(p^k) of any size, as residues modulo an irreducible. Slower than `Extension`'s tables.

use fastrand::Rng;

use super::arithmetic::{add, schoolbook, sub, trim};
use super::distinct_degree::ByDegree;
use super::euclid::{extended_gcd, is_squarefree};
use super::field::Field;
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::ring::{Int, WordModulus};

pub struct GaloisField {
    base: WordModulus,
    /// Monic.
    modulus: Vec<u64>,
}

impl GaloisField {
    /// The modulus is always the same one.
    pub fn new(base: WordModulus, degree: usize, budget: &Budget) -> Outcome<GaloisField> {
        let rng = &mut Rng::with_seed(0);
        loop {
            let modulus: Vec<u64> = (0..degree).map(|_| rng.u64(..base.get())).chain([1]).collect();
            if is_squarefree(&base, &modulus, budget)?
                && ByDegree::of(&base, modulus.clone(), budget)?.degrees().eq([degree])
            {
                return Ok(GaloisField { base, modulus });
            }
        }
    }

    fn trimmed(&self, mut element: Vec<u64>) -> Vec<u64> {
        trim(&self.base, &mut element);
        element
    }
}

impl Field for GaloisField {
    type Element = Vec<u64>;

    fn embed(&self, value: &Int) -> Vec<u64> {
        self.trimmed(vec![self.base.reduce(value)])
    }

    fn retract(&self, element: &Vec<u64>) -> Option<Int> {
        (element.len() <= 1).then(|| element.first().copied().unwrap_or(0).into())
    }

    fn add(&self, a: &Vec<u64>, b: &Vec<u64>) -> Vec<u64> {
        add(&self.base, a.clone(), b)
    }

    fn sub(&self, a: &Vec<u64>, b: &Vec<u64>) -> Vec<u64> {
        sub(&self.base, a.clone(), b)
    }

    fn mul(&self, a: &Vec<u64>, b: &Vec<u64>) -> Vec<u64> {
        let mut product = schoolbook(&self.base, a, b);
        while let Some(shift) = product.len().checked_sub(self.modulus.len()) {
            let top = self.base.neg(&product.pop().unwrap_or(0));
            self.base.add_multiple(&mut product[shift..], &top, &self.modulus);
        }
        self.trimmed(product)
    }

    fn inverse(&self, a: &Vec<u64>) -> Vec<u64> {
        let row = extended_gcd(&self.base, [a.clone(), self.modulus.clone()], &Budget::default());
        row.map(|([_, inverse, _], _)| inverse).expect("nothing cancels or limits it")
    }

    fn random(&self, rng: &mut Rng) -> Vec<u64> {
        let element =
            self.trimmed(self.modulus[1..].iter().map(|_| rng.u64(..self.base.get())).collect());
        if element.is_empty() { self.one() } else { element }
    }

    fn size(&self) -> Int {
        self.base.size().pow(self.modulus.len() as u64 - 1)
    }
}
