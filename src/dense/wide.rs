//! GF(p^k) of any degree, for a prime that fits a word. An element has a word for each digit, or for each 64 of them
//! if p is 2.

use std::ops::Range;
use std::slice::from_ref;

use fastrand::Rng;
use smallvec::smallvec;

use super::carryless::LongCarryless;
use super::field::Field;
use super::finite_fields::Parts;
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::ring::transform::Sum;
use crate::ring::word_extension::{MAX_PAIRS, WordExtension, Words, trimmed};
use crate::ring::{Coeff, Int, Ring, WordModulus};

pub struct Wide<'a> {
    ring: &'a Ring,
    by: &'a WordExtension,
    binary: Option<LongCarryless>,
}

fn bits_of(digits: &[u64]) -> Words {
    digits.chunks(64).map(|bits| bits.iter().rfold(0, |word, bit| word << 1 | bit)).collect()
}

impl<'a> Wide<'a> {
    /// `None` unless `ring` is an extension of Z/p for such a prime.
    pub fn of(ring: &'a Ring) -> Option<Self> {
        let by = ring.extension()?.in_words.as_ref()?;
        let binary =
            (by.prime.get() == 2).then(|| LongCarryless::new(by.degree, bits_of(&by.tail)));
        Some(Wide { ring, by, binary })
    }

    fn joined(&self, digits: Words) -> Words {
        trimmed(if self.binary.is_some() { bits_of(&digits) } else { digits })
    }

    fn digits(&self, element: &Words) -> Words {
        let bits = |word: &u64| -> [u64; 64] { std::array::from_fn(|at| word >> at & 1) };
        if self.binary.is_some() {
            trimmed(element.iter().flat_map(bits).collect())
        } else {
            element.clone()
        }
    }

    #[inline]
    fn combined(
        &self,
        a: &Words,
        b: &Words,
        combine: impl Fn(&WordModulus, u64, u64) -> u64,
    ) -> Words {
        let mut result = Words::from_slice(a);
        result.resize(a.len().max(b.len()), 0);
        let pairs = result.iter_mut().zip(b);
        match self.binary {
            Some(_) => pairs.for_each(|(a, b)| *a ^= b),
            None => pairs.for_each(|(a, b)| *a = combine(&self.by.prime, *a, *b)),
        }
        trimmed(result)
    }

    #[inline]
    fn sum_of_products<'e>(&self, pairs: impl Iterator<Item = [&'e [u64]; 2]> + Clone) -> Words {
        match &self.binary {
            Some(binary) => binary.sum_of_products(pairs),
            None => self.by.sum_of_products(pairs),
        }
    }
}

impl Field for Wide<'_> {
    type Element = Words;

    fn embed(&self, value: &Int) -> Words {
        trimmed(smallvec![self.by.prime.reduce(value)])
    }

    fn retract(&self, element: &Words) -> Option<Int> {
        let constant = element.first().copied().unwrap_or(0);
        (element.len() < 2 && constant < self.by.prime.get()).then(|| constant.into())
    }

    fn image_of(&self, value: &Coeff) -> Words {
        self.joined(self.by.digits(value.parts()))
    }

    fn preimage(&self, element: &Words) -> Option<Coeff> {
        Some(self.ring.element(self.by.prime.retract_all(&self.digits(element))))
    }

    fn add(&self, a: &Words, b: &Words) -> Words {
        self.combined(a, b, WordModulus::add)
    }

    fn sub(&self, a: &Words, b: &Words) -> Words {
        self.combined(a, b, WordModulus::sub)
    }

    fn mul(&self, a: &Words, b: &Words) -> Words {
        self.dot(from_ref(a), from_ref(b))
    }

    fn dot(&self, a: &[Words], b: &[Words]) -> Words {
        let runs = a.chunks(MAX_PAIRS).zip(b.chunks(MAX_PAIRS));
        let sums =
            runs.map(|(a, b)| self.sum_of_products(a.iter().zip(b).map(|(a, b)| [&a[..], b])));
        sums.reduce(|a, b| self.add(&a, &b)).unwrap_or_default()
    }

    fn add_multiple(&self, sum: &mut [Words], factor: &Words, poly: &[Words]) {
        for (slot, c) in sum.iter_mut().zip(poly).filter(|(_, c)| !c.is_empty()) {
            *slot = self.sum_of_products([[&factor[..], c], [&[1], slot]].into_iter());
        }
    }

    fn inverse(&self, a: &Words) -> Words {
        self.joined(self.by.inverse(self.digits(a)).unwrap_or_default())
    }

    fn is_zero(&self, a: &Words) -> bool {
        a.is_empty()
    }

    fn random(&self, rng: &mut Rng) -> Words {
        let any =
            self.joined((0..self.by.degree).map(|_| rng.u64(..self.by.prime.get())).collect());
        if any.is_empty() { self.one() } else { any }
    }

    fn size(&self) -> Int {
        self.ring.size()
    }

    fn long_from(&self) -> usize {
        if self.binary.is_some() { 256 } else { 8 }
    }

    fn cyclic_sums(
        &self,
        factors: &[&[Words]],
        sums: &[Sum],
        cycle: usize,
        wanted: Range<usize>,
        budget: &Budget,
    ) -> Outcome<Vec<Vec<Words>>> {
        let spread = |element: &Words, row: &mut [u64]| {
            row.iter_mut().zip(self.digits(element)).for_each(|(place, digit)| *place = digit)
        };
        let gather = |row: &mut [u64]| {
            self.sum_of_products([[&[1][..], &self.joined(Words::from_slice(row))]].into_iter())
        };
        Parts { degree: self.by.degree, cycle, wanted, budget }.sums(
            &self.by.prime,
            factors,
            sums,
            spread,
            gather,
        )
    }
}
