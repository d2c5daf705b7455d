//! Z/p[a]/(m) for a prime that fits a word. An element is its digits: the multiples of 1, a, a^2 and so on, with no
//! zero on top. A sum of products is reduced only once.

use smallvec::{SmallVec, smallvec};

use super::{Int, WordModulus};
use crate::machine::in_vectors;

/// Up to six need no allocation.
pub type Words = SmallVec<[u64; 6]>;

/// For a prime below this, the sums fit a word, and so a vector's lane.
const NARROW_PRIME: u64 = 1 << 20;
/// The most products in one sum: each adds up to 2^10 products of digits to a place.
pub const MAX_PAIRS: usize = 1 << 12;

#[derive(Debug, PartialEq)]
pub struct WordExtension {
    pub prime: WordModulus,
    pub degree: usize,
    /// The digits of a^degree.
    pub tail: Words,
}

pub fn trimmed(mut words: Words) -> Words {
    words.truncate(words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1));
    words
}

impl WordExtension {
    /// `minimal` is monic.
    pub fn new(prime: WordModulus, minimal: &[Int]) -> WordExtension {
        let degree = minimal.len() - 1;
        let tail = minimal[..degree].iter().map(|c| prime.sub(0, prime.reduce(c)));
        WordExtension { prime, degree, tail: trimmed(tail.collect()) }
    }

    pub fn digits(&self, parts: &[Int]) -> Words {
        parts.iter().map(|part| self.prime.reduce(part)).collect()
    }

    /// Of at most `MAX_PAIRS` polynomials in `a`. The first of each pair is an element.
    pub fn sum_of_products<'a>(
        &self,
        pairs: impl Iterator<Item = [&'a [u64]; 2]> + Clone,
    ) -> Words {
        let p = self.prime.get();
        if p < NARROW_PRIME {
            let add = |sum: u64, a: u64, b: u64| sum + u64::from(a as u32) * u64::from(b as u32);
            return in_vectors(
                #[inline(always)]
                || self.summed(pairs, add),
            );
        }
        // Modulo p * 2^64.
        self.summed(pairs, |sum: u128, a, b| {
            let (low, carry) = a.carrying_mul(b, sum as u64);
            let high = (sum >> 64) as u64 + carry;
            u128::from(high.min(high.wrapping_sub(p))) << 64 | u128::from(low)
        })
    }

    /// By Euclid's algorithm. `None` for zero, or a zero divisor.
    pub fn inverse(&self, element: Words) -> Option<Words> {
        let prime = &self.prime;
        let mut minimal: Words = self.tail.iter().map(|&digit| prime.sub(0, digit)).collect();
        minimal.resize(self.degree, 0);
        minimal.push(1);
        // Each remainder, and the multiple of the element that it is.
        let (mut previous, mut current) =
            ([minimal, Words::new()], [trimmed(element), smallvec![1]]);
        loop {
            let scale = prime.inverse(*current[0].last()?)?;
            if current[0].len() == 1 {
                return Some(current[1].iter().map(|&digit| prime.mul(digit, scale)).collect());
            }
            while let Some(shift) = previous[0].len().checked_sub(current[0].len()) {
                let factor = prime.sub(0, prime.mul(*previous[0].last()?, scale));
                for (row, other) in previous.iter_mut().zip(&current) {
                    row.resize(row.len().max(shift + other.len()), 0);
                    prime.add_multiple(&mut row[shift..], factor, other);
                    *row = trimmed(std::mem::take(row));
                }
            }
            std::mem::swap(&mut previous, &mut current);
        }
    }

    #[inline(always)]
    fn summed<'a, S: Copy + Default + Into<u128>>(
        &self,
        pairs: impl Iterator<Item = [&'a [u64]; 2]> + Clone,
        add: impl Fn(S, u64, u64) -> S,
    ) -> Words {
        let length = pairs.clone().map(|[a, b]| a.len() + b.len()).max().unwrap_or(0);
        let mut sums: SmallVec<[S; 12]> = smallvec![S::default(); length];
        let sums = &mut sums[..];
        for [a, b] in pairs {
            for (shift, &factor) in a.iter().enumerate() {
                add_row(&mut sums[shift..], factor, b, &add);
            }
        }
        for top in (self.degree..length.saturating_sub(1)).rev() {
            let factor = self.prime.reduce_double(sums[top].into());
            add_row(&mut sums[top - self.degree..], factor, &self.tail, &add);
        }
        let digits = sums.iter().take(self.degree).map(|&sum| self.prime.reduce_double(sum.into()));
        trimmed(digits.collect())
    }
}

#[inline(always)]
fn add_row<S: Copy>(sums: &mut [S], factor: u64, digits: &[u64], add: impl Fn(S, u64, u64) -> S) {
    if factor != 0 {
        for (sum, &digit) in sums.iter_mut().zip(digits) {
            *sum = add(*sum, factor, digit);
        }
    }
}
