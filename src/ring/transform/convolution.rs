//! Sums of cyclic products of word vectors, with each factor transformed once.

use super::ntt::{MIN_LENGTH, Ntt, Values, primes_for};
use super::places::Places;

/// Shorter transforms are not worth sharing among threads.
pub const SHARED_LENGTH: usize = 1 << 13;

pub struct Convolution {
    pub(super) transforms: Vec<Ntt>,
}

impl Convolution {
    /// Of at least this length, for results of magnitude under 2^`bits`.
    pub fn new(length: usize, bits: u64) -> Convolution {
        let length = length.next_power_of_two().max(MIN_LENGTH);
        Convolution {
            transforms: (0..primes_for(bits)).map(|prime| Ntt::new(prime, length)).collect(),
        }
    }

    /// On this thread alone, with no budget: it serves the operators of `Int`.
    pub fn product(&self, a: &[u64], b: &[u64]) -> Places {
        let is_square = a == b;
        let residues = self.transforms.iter().map(|ntt| {
            let mut product = transformed(ntt, a);
            match is_square {
                true => ntt.square(&mut product),
                false => ntt.multiply(&mut product, &transformed(ntt, b)),
            }
            ntt.inverse(&mut product);
            product
        });
        Places::new(residues.collect(), &self.transforms)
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
