//! Arithmetic modulo one machine word, with no division in the loop (Möller and Granlund, 2011).

use std::sync::OnceLock;

/// A modulus from 1 to 2^63.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WordModulus {
    n: u64,
    shift: u32,
    reciprocal: u64,
}

impl WordModulus {
    pub fn new(n: u64) -> Option<Self> {
        (1..1 << 63).contains(&n).then(|| {
            let shift = n.leading_zeros();
            WordModulus { n, shift, reciprocal: (u128::MAX / u128::from(n << shift)) as u64 }
        })
    }

    /// The primes below 2^62, greatest first. The first are kept, since finding one can take longer than its job.
    pub fn primes() -> impl Iterator<Item = WordModulus> {
        static KEPT: [OnceLock<WordModulus>; 256] = [const { OnceLock::new() }; _];
        (0..).scan(1 << 62, |bound, at: usize| {
            let find =
                || WordModulus::primes_below(*bound, 2).next().expect("primes outlast any job");
            let prime = KEPT.get(at).map_or_else(find, |kept| *kept.get_or_init(find));
            *bound = prime.n;
            Some(prime)
        })
    }

    pub fn first_prime() -> WordModulus {
        WordModulus::primes().next().expect("there are primes")
    }

    /// Those that are 1 more than a multiple of `step`, greatest first.
    pub fn primes_below(bound: u64, step: u64) -> impl Iterator<Item = WordModulus> {
        let candidates = (1..(bound - 1) / step).rev().map(move |k| k * step + 1);
        candidates.filter(|&n| num_prime::nt_funcs::is_prime64(n)).filter_map(WordModulus::new)
    }

    #[inline]
    pub fn get(&self) -> u64 {
        self.n
    }

    /// The integer nearest zero that has this residue.
    #[inline]
    pub fn signed(&self, residue: u64) -> i64 {
        residue as i64 - if residue > self.n / 2 { self.n as i64 } else { 0 }
    }

    /// Reduces a value below `n * 2^64`.
    #[inline]
    pub fn reduce_double(&self, value: u128) -> u64 {
        let (divisor, value) = (self.n << self.shift, value << self.shift);
        let estimate = ((value >> 64) * u128::from(self.reciprocal)).wrapping_add(value);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (value as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let rest = rest.wrapping_add(if rest > estimate as u64 { divisor } else { 0 });
        rest.min(rest.wrapping_sub(divisor)) >> self.shift
    }

    /// Reduces an unsigned number given by its limbs, greatest first.
    #[inline]
    pub fn reduce_limbs(&self, limbs: impl IntoIterator<Item = u64>) -> u64 {
        let mut limbs = limbs.into_iter();
        let top = limbs.next().unwrap_or(0);
        let top = if top < self.n { top } else { self.reduce_double(top.into()) };
        limbs.fold(top, |rest, limb| self.reduce_double(u128::from(rest) << 64 | u128::from(limb)))
    }

    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        let sum = a + b;
        sum.min(sum.wrapping_sub(self.n))
    }

    #[inline]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.n))
    }

    /// One factor must be reduced; the other may be any word.
    #[inline]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        self.reduce_double(u128::from(a) * u128::from(b))
    }

    /// The sum of the products of residues, as far as both go. It is reduced once, at the end.
    pub fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        let length = a.len().min(b.len());
        if self.n < 1 << 20 && length < 1 << 24 {
            let products =
                a.iter().zip(b).map(|(&a, &b)| u64::from(a as u32) * u64::from(b as u32));
            return self.reduce_double(products.sum::<u64>().into());
        }
        // Four products add up with no carry.
        let sum = |a: &[u64], b: &[u64]| -> u128 {
            a.iter().zip(b).map(|(&a, &b)| u128::from(a) * u128::from(b)).sum()
        };
        let ((a, a_rest), (b, b_rest)) =
            (a[..length].as_chunks::<4>(), b[..length].as_chunks::<4>());
        let (mut low, mut high) = (sum(a_rest, b_rest), 0);
        for (a, b) in a.iter().zip(b) {
            let overflow;
            (low, overflow) = low.overflowing_add(sum(a, b));
            high += u64::from(overflow);
        }
        self.reduce_limbs([high, (low >> 64) as u64, low as u64])
    }

    /// Of a residue.
    #[inline]
    pub fn multiplier(&self, factor: u64) -> Multiplier {
        let ratio = ((u128::from(factor) << 64) / u128::from(self.n)) as u64;
        Multiplier { factor, ratio, n: self.n }
    }

    /// `sum += factor * poly`, as far as both go.
    pub fn add_multiple(&self, sum: &mut [u64], factor: u64, poly: &[u64]) {
        if self.n == 2 {
            return sum.iter_mut().zip(poly).for_each(|(slot, c)| *slot ^= factor & c);
        }
        let multiplier = self.multiplier(factor);
        sum.iter_mut().zip(poly).for_each(|(slot, &c)| *slot = multiplier.add_product(*slot, c));
    }

    pub fn pow(&self, base: u64, exponent: u64) -> u64 {
        (0..64 - exponent.leading_zeros()).rev().fold(1 % self.n, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    pub fn inverse(&self, a: u64) -> Option<u64> {
        let (mut r, mut next_r, mut t, mut next_t) = (self.n, a, 0i64, 1i64);
        while next_r != 0 {
            let q = r / next_r;
            (r, next_r) = (next_r, r - q * next_r);
            (t, next_t) = (next_t, t - q as i64 * next_t);
        }
        (r == 1).then(|| t.rem_euclid(self.n as i64) as u64)
    }
}

/// A residue made ready for Shoup's product: one division for the factor spares each product a reduction.
pub struct Multiplier {
    factor: u64,
    /// The quotient of `factor * 2^64` by n.
    ratio: u64,
    n: u64,
}

impl Multiplier {
    /// `sum + factor * other`, for a reduced `sum`.
    #[inline(always)]
    pub fn add_product(&self, sum: u64, other: u64) -> u64 {
        let settled = |below_twice: u64| below_twice.min(below_twice.wrapping_sub(self.n));
        let (_, quotient) = self.ratio.carrying_mul(other, 0);
        let product = self.factor.wrapping_mul(other).wrapping_sub(quotient.wrapping_mul(self.n));
        settled(sum + settled(product))
    }
}
