//! Chinese remaindering.

use crate::ring::{Int, WordModulus};

/// One step of Chinese remaindering, from `modulus` to `modulus * prime`.
pub struct Lifting<'a> {
    modulus: &'a Int,
    prime: WordModulus,
    inverse: u64,
}

impl<'a> Lifting<'a> {
    pub fn new(modulus: &'a Int, prime: WordModulus) -> Self {
        let inverse = prime.inverse(prime.reduce(modulus)).expect("the primes are distinct");
        Lifting { modulus, prime, inverse }
    }

    /// Moves `value` to the nearest integer that also has this residue.
    pub fn lift(&self, value: &mut Int, residue: u64) {
        let prime = &self.prime;
        let digit = prime.mul(prime.sub(residue, prime.reduce(value)), self.inverse);
        *value += &(self.modulus * &prime.signed(digit).into());
    }
}
