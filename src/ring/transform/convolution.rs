//! Sums of cyclic products of word vectors, with each factor transformed once.

use super::ntt::{MIN_LENGTH, Ntt, Values, primes_for};
use super::places::Places;
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::machine;

/// Shorter transforms are not worth sharing among threads.
pub const SHARED_LENGTH: usize = 1 << 13;

/// The pairs of factors, by index, whose products are to be added.
pub type Sum<'a> = &'a [[usize; 2]];

/// The least length of a transform, from `length` up.
pub fn cycle_for(length: usize) -> usize {
    length.next_power_of_two().max(MIN_LENGTH)
}

pub struct Convolution {
    pub(super) transforms: Vec<Ntt>,
}

impl Convolution {
    /// Of at least this length, for results of magnitude under 2^`bits`.
    pub fn new(length: usize, bits: u64) -> Convolution {
        let length = cycle_for(length);
        Convolution {
            transforms: (0..primes_for(bits)).map(|prime| Ntt::new(prime, length)).collect(),
        }
    }

    /// With no budget: it serves the operators of `Int`.
    pub fn product(&self, a: &[u64], b: &[u64]) -> Places {
        let is_square = a == b;
        let residues = |ntt: &Ntt| {
            let mut product = transformed(ntt, a);
            match is_square {
                true => ntt.square(&mut product),
                false => ntt.multiply(&mut product, &transformed(ntt, b)),
            }
            ntt.inverse(&mut product);
            product
        };
        let residues = match self.transforms[0].length >= 4 * SHARED_LENGTH {
            true => machine::share(&self.transforms, residues),
            false => self.transforms.iter().map(residues).collect(),
        };
        Places::new(residues, &self.transforms)
    }

    /// What `read` makes of the places of each sum.
    pub fn sums<T: Send>(
        &self,
        factors: &[&[u64]],
        sums: &[Sum],
        budget: &Budget,
        read: impl Fn(Places) -> T + Sync,
    ) -> Outcome<Vec<T>> {
        let (length, primes) = (self.transforms[0].length, self.transforms.len());
        let shared = length * factors.len() >= 2 * SHARED_LENGTH;
        budget.foresee((8 * length * primes * (factors.len() + sums.len())) as f64)?;
        let images = self.images(factors, shared, budget)?;
        budget.map(sums.to_vec(), shared, |sum| self.sum(&images, sum, shared, budget).map(&read))
    }

    /// The transform of each factor, modulo each prime in turn.
    fn images(&self, factors: &[&[u64]], shared: bool, budget: &Budget) -> Outcome<Vec<Values>> {
        let primes = self.transforms.len();
        budget.map((0..factors.len() * primes).collect(), shared, |at| {
            budget.poll_cancelled()?;
            Ok(transformed(&self.transforms[at % primes], factors[at / primes]))
        })
    }

    /// One sum of products, from the `images` of the factors.
    fn sum(&self, images: &[Values], sum: Sum, shared: bool, budget: &Budget) -> Outcome<Places> {
        let primes = self.transforms.len();
        let residues = budget.map((0..primes).collect(), shared, |prime| {
            let ntt = &self.transforms[prime];
            let mut total = Values::zeros(ntt.length);
            for [a, b] in sum.iter().map(|pair| pair.map(|at| &images[at * primes + prime])) {
                ntt.add_product(&mut total, a, b);
            }
            ntt.inverse(&mut total);
            budget.poll_cancelled().map(|()| total)
        })?;
        Ok(Places::new(residues, &self.transforms))
    }
}

/// `words` must be no longer than the transform.
fn transformed(ntt: &Ntt, words: &[u64]) -> Values {
    let mut values = Values::zeros(ntt.length);
    values.slots()[..words.len()]
        .iter_mut()
        .zip(words)
        .for_each(|(slot, &word)| *slot = ntt.input(word));
    ntt.forward(&mut values);
    values
}
