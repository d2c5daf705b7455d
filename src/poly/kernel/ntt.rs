//! Number-theoretic transforms modulo three 62-bit primes, and the way back to the integers.

use std::sync::OnceLock;

use crate::ring::WordModulus;

/// Each prime has roots of unity of order 2^this.
const TWO_ADICITY: u32 = 32;
/// Each prime exceeds 2^this.
pub const PRIME_BITS: u64 = 61;
pub const MAX_PRIMES: usize = 3;

fn primes() -> &'static [WordModulus] {
    static PRIMES: OnceLock<Vec<WordModulus>> = OnceLock::new();
    PRIMES.get_or_init(|| WordModulus::primes(1 << TWO_ADICITY).take(MAX_PRIMES).collect())
}

/// A constant factor with Shoup's precomputed quotient.
#[derive(Clone, Copy)]
struct Twiddle {
    value: u64,
    quotient: u64,
}

impl Twiddle {
    fn new(value: u64, p: u64) -> Twiddle {
        Twiddle { value, quotient: ((u128::from(value) << 64) / u128::from(p)) as u64 }
    }

    /// The product with any word, in 0..2p.
    #[inline(always)]
    fn times(self, x: u64, p: u64) -> u64 {
        let estimate = ((u128::from(x) * u128::from(self.quotient)) >> 64) as u64;
        x.wrapping_mul(self.value).wrapping_sub(estimate.wrapping_mul(p))
    }
}

#[inline(always)]
fn below(x: u64, bound: u64) -> u64 {
    x.min(x.wrapping_sub(bound))
}

/// Transforms of one length, a power of two from 4 up, modulo one prime.
pub struct Ntt {
    pub modulus: WordModulus,
    /// Roots of unity in bit-reversed order: block k of any level splits by `roots[k]`.
    roots: Vec<Twiddle>,
}

impl Ntt {
    pub fn new(prime: usize, length: usize) -> Ntt {
        let modulus = primes()[prime];
        let p = modulus.get();
        let non_square = (2..).find(|&g| modulus.pow(g, p / 2) != 1).expect("half of all residues");
        let mut roots = vec![Twiddle::new(1, p)];
        while roots.len() < length / 2 {
            let step = modulus.pow(non_square, (p - 1) / (4 * roots.len() as u64));
            for index in 0..roots.len() {
                roots.push(Twiddle::new(modulus.mul(roots[index].value, step), p));
            }
        }
        Ntt { modulus, roots }
    }

    /// A signed word as a value below 4p.
    #[inline]
    pub fn input(&self, magnitude: u64, negative: bool) -> u64 {
        let twice = 2 * self.modulus.get();
        let value = below(below(magnitude, twice), twice);
        if negative { twice - value } else { value }
    }

    /// Takes values below 4p to their transform, reduced.
    pub fn forward(&self, values: &mut [u64]) {
        self.split(values, 0);
        let p = self.modulus.get();
        values.iter_mut().for_each(|x| *x = below(below(*x, 2 * p), p));
    }

    /// Two levels at a time, then each quarter by itself, so that the data soon stays in cache.
    fn split(&self, values: &mut [u64], block: usize) {
        let p = self.modulus.get();
        let butterfly = |x: u64, y: u64, root: Twiddle| {
            let (u, v) = (below(x, 2 * p), root.times(y, p));
            (u + v, u + 2 * p - v)
        };
        let pass = |values: &mut [u64], block: usize| {
            let (outer, left, right) =
                (self.roots[block], self.roots[2 * block], self.roots[2 * block + 1]);
            each_four(values, |[a, b, c, d]| {
                let ((a, c), (b, d)) = (butterfly(a, c, outer), butterfly(b, d, outer));
                let ((a, b), (c, d)) = (butterfly(a, b, left), butterfly(c, d, right));
                [a, b, c, d]
            });
        };
        if values.len().ilog2() % 2 == 1 {
            let (low, high) = values.split_at_mut(values.len() / 2);
            low.iter_mut()
                .zip(&mut *high)
                .for_each(|(x, y)| (*x, *y) = butterfly(*x, *y, self.roots[block]));
            self.split(low, 2 * block);
            return self.split(high, 2 * block + 1);
        }
        pass(values, block);
        each_quarter(values, block, pass, |part, at| self.split(part, at));
    }

    /// Undoes `forward`.
    pub fn inverse(&self, values: &mut [u64]) {
        // Joining with the same roots, not their inverses, gives the values back in reverse.
        self.join(values, 0);
        values[1..].reverse();
        let p = self.modulus.get();
        let scale = Twiddle::new(p - (p - 1) / values.len() as u64, p);
        values.iter_mut().for_each(|x| *x = below(scale.times(*x, p), p));
    }

    fn join(&self, values: &mut [u64], block: usize) {
        let p = self.modulus.get();
        let butterfly =
            |x: u64, y: u64, root: Twiddle| (below(x + y, 2 * p), root.times(x + 2 * p - y, p));
        let pass = |values: &mut [u64], block: usize| {
            let (outer, left, right) =
                (self.roots[block], self.roots[2 * block], self.roots[2 * block + 1]);
            each_four(values, |[a, b, c, d]| {
                let ((a, b), (c, d)) = (butterfly(a, b, left), butterfly(c, d, right));
                let ((a, c), (b, d)) = (butterfly(a, c, outer), butterfly(b, d, outer));
                [a, b, c, d]
            });
        };
        if values.len().ilog2() % 2 == 1 {
            let (low, high) = values.split_at_mut(values.len() / 2);
            self.join(low, 2 * block);
            self.join(high, 2 * block + 1);
            return low
                .iter_mut()
                .zip(high)
                .for_each(|(x, y)| (*x, *y) = butterfly(*x, *y, self.roots[block]));
        }
        each_quarter(values, block, pass, |part, at| self.join(part, at));
        pass(values, block);
    }
}

/// Hands each quarter of a block to `recurse`, or straight to `pass` at the last level.
#[inline(always)]
fn each_quarter(
    values: &mut [u64],
    block: usize,
    pass: impl Fn(&mut [u64], usize),
    recurse: impl Fn(&mut [u64], usize),
) {
    match values.len() / 4 {
        1 => {}
        4 => values
            .as_chunks_mut::<4>()
            .0
            .iter_mut()
            .zip(4 * block..)
            .for_each(|(part, at)| pass(part, at)),
        size => {
            values.chunks_exact_mut(size).zip(4 * block..).for_each(|(part, at)| recurse(part, at))
        }
    }
}

/// Maps the four values at each offset in the four quarters.
#[inline(always)]
fn each_four(values: &mut [u64], map: impl Fn([u64; 4]) -> [u64; 4]) {
    let (low, high) = values.split_at_mut(values.len() / 2);
    let ((a, b), (c, d)) = (low.split_at_mut(low.len() / 2), high.split_at_mut(high.len() / 2));
    for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
        [*a, *b, *c, *d] = map([*a, *b, *c, *d]);
    }
}

/// Garner's form of the Chinese remainder theorem, for the first few primes.
pub struct Garner {
    /// `inverses[i][j]` is 1 / prime j modulo prime i.
    inverses: Vec<Vec<u64>>,
}

impl Garner {
    pub fn new(count: usize) -> Garner {
        let primes = &primes()[..count];
        let row = |i: usize| {
            primes[..i]
                .iter()
                .filter_map(|p| primes[i].inverse(p.get() % primes[i].get()))
                .collect()
        };
        Garner { inverses: (0..count).map(row).collect() }
    }

    /// The integer with these residues, in two's complement. Its magnitude must be under a
    /// quarter of the primes' product.
    #[inline]
    pub fn lift(&self, mut digits: [u64; MAX_PRIMES]) -> [u64; MAX_PRIMES] {
        let (primes, top) = (primes(), self.inverses.len() - 1);
        for (i, (prime, inverses)) in primes.iter().zip(&self.inverses).enumerate() {
            for (j, &inverse) in inverses.iter().enumerate() {
                digits[i] = prime.mul(prime.sub(digits[i], below(digits[j], prime.get())), inverse);
            }
        }
        let mut value = [digits[top], 0, 0];
        if digits[top] > primes[top].get() / 2 {
            value = [digits[top].wrapping_sub(primes[top].get()), u64::MAX, u64::MAX];
        }
        for (prime, &digit) in primes.iter().zip(&digits).take(top).rev() {
            let mut carry = digit;
            for limb in &mut value {
                (*limb, carry) = limb.carrying_mul(prime.get(), carry);
            }
        }
        value
    }
}
