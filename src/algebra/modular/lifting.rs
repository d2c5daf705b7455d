//! A polynomial over Z of unknown size, from its images by Chinese remaindering, a prime at a time.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::ring::{Coeff, Int, WordModulus};

/// Coefficients this many bits shorter than the modulus have probably stopped changing.
const SETTLED_BITS: u64 = 12;

pub struct Lifted {
    /// By exponents, each nearest to zero.
    coefficients: BTreeMap<Vec<u32>, Int>,
    modulus: Int,
}

impl Default for Lifted {
    fn default() -> Lifted {
        Lifted { coefficients: BTreeMap::new(), modulus: Int::ONE }
    }
}

impl Lifted {
    /// Makes it agree with `image` times `scale`, modulo a new prime.
    pub fn include(&mut self, prime: WordModulus, image: Vec<(Vec<u32>, u64)>, scale: &Int) {
        let inverse = prime.inverse(prime.reduce(&self.modulus)).expect("the primes are distinct");
        let (image, scale): (FxHashMap<_, _>, _) =
            (image.into_iter().collect(), prime.reduce(scale));
        for key in image.keys() {
            self.coefficients.entry(key.clone()).or_insert(Int::ZERO);
        }
        for (key, value) in &mut self.coefficients {
            let residue = image.get(key).map_or(0, |&c| prime.mul(c, scale));
            let digit = prime.mul(prime.sub(residue, prime.reduce(value)), inverse);
            *value += &(&self.modulus * &prime.signed(digit).into());
        }
        self.modulus *= &prime.get().into();
    }

    pub fn primitive_if_settled(&self) -> Option<Vec<(Vec<u32>, Coeff)>> {
        let values = || self.coefficients.values();
        values().all(|value| value.bits() + SETTLED_BITS < self.modulus.bits()).then(|| {
            let content = values().fold(Int::ZERO, |common, value| common.gcd(value));
            self.coefficients
                .iter()
                .map(|(key, value)| (key.clone(), value.over(&content).into()))
                .collect()
        })
    }
}
