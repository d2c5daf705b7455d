//! The way back from residues to integers: Garner's form of the Chinese remainder theorem.

use std::ops::Range;
use std::sync::LazyLock;

use num_bigint::BigUint;

use super::ntt::{MAX_PRIMES, Ntt, PRIMES, Values};
use super::passes::Pass;
use crate::ring::WordModulus;

/// What digit k is worth, in limbs: the product of the primes before it.
static WEIGHTS: LazyLock<[[u64; MAX_PRIMES - 1]; MAX_PRIMES]> = LazyLock::new(|| {
    std::array::from_fn(|k| {
        let weight: BigUint = PRIMES[..k].iter().map(WordModulus::get).product();
        std::array::from_fn(|limb| weight.iter_u64_digits().nth(limb).unwrap_or(0))
    })
});

/// `[i][j]` is 1 / prime j modulo prime i.
static INVERSES: LazyLock<Vec<Vec<f64>>> = LazyLock::new(|| {
    let inverse =
        |p: &WordModulus, q: &WordModulus| Some(p.signed(p.inverse(q.get() % p.get())?) as f64);
    let row = |(i, p)| PRIMES[..i].iter().filter_map(|q| inverse(p, q)).collect();
    PRIMES.iter().enumerate().map(row).collect()
});

/// The integers of a convolution, as signed digits whose radices are the primes.
pub struct Places {
    digits: Vec<Values>,
    length: usize,
}

impl Places {
    /// From the inverse transform for each of the first few primes.
    pub fn new(mut digits: Vec<Values>, transforms: &[Ntt]) -> Places {
        for (i, ntt) in transforms.iter().enumerate() {
            let (earlier, rest) = digits.split_at_mut(i);
            for (digit, &inverse) in earlier.iter().zip(&INVERSES[i]) {
                ntt.run(Pass::ScaleDifference(rest[0].lanes_mut(), digit.lanes(), inverse));
            }
        }
        Places { digits, length: transforms[0].length }
    }

    #[inline(always)]
    fn each<const N: usize>(&self, places: Range<usize>, mut visit: impl FnMut([i64; N])) {
        let rows: [&[f64]; N] = std::array::from_fn(|k| self.digits[k].lanes().as_flattened());
        for place in places {
            let at = place.wrapping_neg() & (self.length - 1);
            visit(std::array::from_fn(|k| rows[k][at] as i64));
        }
    }

    /// Appends the sum of `place[k] * 2^(64k)`, in two's complement.
    #[inline]
    pub fn carry(&self, places: Range<usize>, limbs: &mut Vec<u64>) {
        match self.digits.len() {
            1 => self.carry_digits::<1>(places, limbs),
            2 => self.carry_digits::<2>(places, limbs),
            3 => self.carry_digits::<3>(places, limbs),
            _ => self.carry_digits::<MAX_PRIMES>(places, limbs),
        }
    }

    fn carry_digits<const N: usize>(&self, places: Range<usize>, limbs: &mut Vec<u64>) {
        let (weights, mut pending) = (*WEIGHTS, [0i128; MAX_PRIMES - 1]);
        let mut emit = |pending: &mut [i128; 3]| {
            limbs.push(pending[0] as u64);
            *pending = [pending[1] + (pending[0] >> 64), pending[2], 0];
        };
        self.each::<N>(places, |digits| {
            pending[0] += i128::from(digits[0]);
            for k in 1..N {
                for limb in 0..k {
                    pending[limb] += i128::from(digits[k]) * i128::from(weights[k][limb]);
                }
            }
            emit(&mut pending);
        });
        (1..N).for_each(|_| emit(&mut pending));
    }

    pub fn modulo(&self, places: Range<usize>, modulus: &WordModulus) -> Vec<u64> {
        match self.digits.len() {
            1 => self.reduce_digits::<1>(places, modulus),
            2 => self.reduce_digits::<2>(places, modulus),
            3 => self.reduce_digits::<3>(places, modulus),
            _ => self.reduce_digits::<MAX_PRIMES>(places, modulus),
        }
    }

    fn reduce_digits<const N: usize>(
        &self,
        places: Range<usize>,
        modulus: &WordModulus,
    ) -> Vec<u64> {
        let weights: [i64; N] =
            std::array::from_fn(|k| modulus.reduce_limbs(WEIGHTS[k].into_iter().rev()) as i64);
        // This multiple of the modulus outweighs any negative sum.
        let (offset, mut residues) =
            (i128::from(modulus.get()) << 52, Vec::with_capacity(places.len()));
        self.each::<N>(places, |digits| {
            let sum: i128 = (0..N).map(|k| i128::from(digits[k]) * i128::from(weights[k])).sum();
            residues.push(modulus.reduce_double((sum + offset) as u128));
        });
        residues
    }
}
