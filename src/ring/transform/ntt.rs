//! The transform modulo one prime.

use std::sync::{Arc, LazyLock, OnceLock};

use pulp::Arch;

use super::lanes::{LANES, Lanes};
use super::passes::{Job, Pass, Roots};
use crate::ring::WordModulus;

/// Each prime has roots of unity of order 2^this.
const TWO_ADICITY: u32 = 32;
/// Each prime is below 2^this, by less than 2^40.
const PRIME_BITS: u32 = 50;
pub const MAX_PRIMES: usize = 4;
pub const MIN_LENGTH: usize = LANES * LANES;
/// A block of this many vectors stays in the fastest cache.
const CACHED_VECTORS: usize = 256;
/// Roots are kept for lengths below 2^this.
const KEPT_LENGTHS: usize = 19;

pub(super) static PRIMES: LazyLock<Vec<WordModulus>> = LazyLock::new(|| {
    WordModulus::primes_below(1 << PRIME_BITS, 1 << TWO_ADICITY).take(MAX_PRIMES).collect()
});

/// How many primes tell apart the integers of magnitude under 2^`bits`.
pub fn primes_for(bits: u64) -> usize {
    (bits + 2).div_ceil(PRIME_BITS.into()) as usize
}

/// Residues, or their transform, starting on a cache line.
pub struct Values {
    buffer: Vec<f64>,
    start: usize,
}

impl Values {
    pub fn zeros(length: usize) -> Values {
        // Minus zero has the pages written now. Left to be read first, each would fault twice.
        let buffer = vec![-0.0; length + LANES - 1];
        Values { start: buffer.as_ptr().addr().wrapping_neg() / size_of::<f64>() % LANES, buffer }
    }

    pub(super) fn lanes(&self) -> &[Lanes] {
        self.buffer[self.start..].as_chunks().0
    }

    pub(super) fn lanes_mut(&mut self) -> &mut [Lanes] {
        self.buffer[self.start..].as_chunks_mut().0
    }

    pub fn slots(&mut self) -> &mut [f64] {
        self.lanes_mut().as_flattened_mut()
    }
}

/// Transforms of one length, a power of two from `MIN_LENGTH` up.
pub struct Ntt {
    pub(super) modulus: WordModulus,
    pub(super) length: usize,
    pub(super) arch: Arch,
    roots: Arc<Roots>,
}

impl Ntt {
    pub fn new(prime: usize, length: usize) -> Ntt {
        static KEPT: [[OnceLock<Arc<Roots>>; KEPT_LENGTHS]; MAX_PRIMES] =
            [const { [const { OnceLock::new() }; KEPT_LENGTHS] }; MAX_PRIMES];
        let (modulus, vectors) = (PRIMES[prime], length / LANES);
        let make = || {
            Arc::new(Roots {
                coarse: roots(modulus, 1, vectors / 2),
                fine: roots(modulus, 4, vectors),
            })
        };
        let kept = KEPT[prime].get(length.ilog2() as usize);
        let roots = kept.map_or_else(make, |kept| kept.get_or_init(make).clone());
        Ntt { modulus, length, arch: Arch::new(), roots }
    }

    /// A word as a residue under 1.1 p, which may be negated.
    #[inline(always)]
    pub fn input(&self, word: u64) -> f64 {
        let fold = |word: u64| word - (word >> PRIME_BITS) * self.modulus.get();
        fold(fold(word)) as i64 as f64
    }

    pub(super) fn run(&self, pass: Pass) {
        self.arch.dispatch(Job { pass, p: self.modulus.get() as f64, roots: &self.roots });
    }

    pub fn forward(&self, values: &mut Values) {
        self.split(values.lanes_mut(), 0);
    }

    /// Two levels at a time, then each quarter by itself, so that the data soon stays in cache.
    fn split(&self, values: &mut [Lanes], block: usize) {
        if values.len() <= CACHED_VECTORS {
            return self.run(Pass::SplitFully(values, block));
        }
        self.run(Pass::Split(values, block));
        let quarters = values.chunks_exact_mut(values.len() / 4);
        quarters.zip(4 * block..).for_each(|(part, at)| self.split(part, at));
    }

    pub fn square(&self, a: &mut Values) {
        self.run(Pass::Square(a.lanes_mut()));
    }

    pub fn multiply(&self, a: &mut Values, b: &Values) {
        self.run(Pass::Multiply(a.lanes_mut(), b.lanes()));
    }

    pub fn add_product(&self, sum: &mut Values, a: &Values, b: &Values) {
        self.run(Pass::AddProduct(sum.lanes_mut(), a.lanes(), b.lanes()));
    }

    /// Takes a product of transforms back. It joins with the same roots, not their inverses, so
    /// place k lands at -k, which `Places` allows for.
    pub fn inverse(&self, values: &mut Values) {
        self.join(values.lanes_mut(), 0);
        let p = self.modulus.get();
        self.run(Pass::Scale(values.lanes_mut(), -(((p - 1) / self.length as u64) as f64)));
    }

    fn join(&self, values: &mut [Lanes], block: usize) {
        if values.len() <= CACHED_VECTORS {
            return self.run(Pass::JoinFully(values, block));
        }
        let quarters = values.chunks_exact_mut(values.len() / 4);
        quarters.zip(4 * block..).for_each(|(part, at)| self.join(part, at));
        self.run(Pass::Join(values, block));
    }
}

/// Roots 0, `stride`, 2 `stride` and so on, in bit-reversed order.
fn roots(modulus: WordModulus, stride: usize, count: usize) -> Vec<f64> {
    let p = modulus.get();
    let non_square = (2..).find(|&g| modulus.pow(g, p / 2) != 1).expect("half of all residues");
    let mut roots = vec![1];
    while roots.len() < count {
        let step = modulus.pow(non_square, (p - 1) / (4 * stride * roots.len()) as u64);
        for index in 0..roots.len() {
            roots.push(modulus.mul(roots[index], step));
        }
    }
    roots.into_iter().map(|root| modulus.signed(root) as f64).collect()
}
