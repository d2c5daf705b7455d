//! Finite fields with enough elements to choose points from at random.

use std::hash::Hash;
use std::ops::Range;

use fastrand::Rng;

use crate::budget::Budget;
use crate::fault::{Fault, Outcome};
use crate::ring::transform::{Convolution, Sum};
use crate::ring::{Coeff, Int, Ring, WordModulus};

pub trait Field: Sync {
    /// The default is zero.
    type Element: Clone + Default + Eq + Hash + Send + Sync;

    fn embed(&self, value: &Int) -> Self::Element;
    /// The integer behind an element of the prime field.
    fn retract(&self, element: &Self::Element) -> Option<Int>;
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// Of an element that is not zero.
    fn inverse(&self, a: &Self::Element) -> Self::Element;
    /// Never zero.
    fn random(&self, rng: &mut Rng) -> Self::Element;

    fn size(&self) -> Int;

    /// The length of factors from which `cyclic_sums` pays. A field without it has no such length.
    fn long_from(&self) -> usize {
        usize::MAX
    }

    /// The `wanted` coefficients of each sum modulo x^cycle - 1. The cycle is a transform's length,
    /// and no factor is longer.
    fn cyclic_sums(
        &self,
        _factors: &[&[Self::Element]],
        _sums: &[Sum],
        _cycle: usize,
        _wanted: Range<usize>,
        _budget: &Budget,
    ) -> Outcome<Vec<Vec<Self::Element>>> {
        Err(Fault::Internal("this field has no transforms"))
    }

    /// `sum += factor * poly`, as far as both go.
    fn add_multiple(
        &self,
        sum: &mut [Self::Element],
        factor: &Self::Element,
        poly: &[Self::Element],
    ) {
        sum.iter_mut().zip(poly).for_each(|(slot, c)| *slot = self.add(slot, &self.mul(factor, c)));
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        self.sub(&Default::default(), a)
    }

    fn one(&self) -> Self::Element {
        self.embed(&Int::ONE)
    }

    fn is_zero(&self, a: &Self::Element) -> bool {
        *a == Self::Element::default()
    }

    fn pow(&self, base: &Self::Element, exponent: u64) -> Self::Element {
        let Some(top) = exponent.checked_ilog2() else { return self.one() };
        (0..top).rev().fold(base.clone(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { square }
        })
    }
}

impl Field for WordModulus {
    type Element = u64;

    fn embed(&self, value: &Int) -> u64 {
        self.reduce(value)
    }

    fn retract(&self, element: &u64) -> Option<Int> {
        Some((*element).into())
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        WordModulus::add(self, *a, *b)
    }

    fn sub(&self, a: &u64, b: &u64) -> u64 {
        WordModulus::sub(self, *a, *b)
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        WordModulus::mul(self, *a, *b)
    }

    fn inverse(&self, a: &u64) -> u64 {
        WordModulus::inverse(self, *a).unwrap_or_default()
    }

    fn random(&self, rng: &mut Rng) -> u64 {
        rng.u64(1..self.get())
    }

    fn size(&self) -> Int {
        self.get().into()
    }

    fn long_from(&self) -> usize {
        if self.get() < 1 << 20 { 24 } else { 40 }
    }

    fn cyclic_sums(
        &self,
        factors: &[&[u64]],
        sums: &[Sum],
        cycle: usize,
        wanted: Range<usize>,
        budget: &Budget,
    ) -> Outcome<Vec<Vec<u64>>> {
        let convolution =
            Convolution::new(cycle, 2 * self.size().bits() + overlap_bits(factors, sums));
        convolution.sums(factors, sums, budget, |places| places.modulo(wanted.clone(), self))
    }

    /// Shoup's product: one division for the factor spares each coefficient a reduction.
    fn add_multiple(&self, sum: &mut [u64], &factor: &u64, poly: &[u64]) {
        let (modulus, p) = (*self, self.get());
        let ratio = (u128::from(factor) << 64) / u128::from(p);
        for (slot, &c) in sum.iter_mut().zip(poly) {
            let estimate = ((u128::from(ratio as u64) * u128::from(c)) >> 64) as u64;
            let product = factor.wrapping_mul(c).wrapping_sub(estimate.wrapping_mul(p));
            *slot = WordModulus::add(&modulus, *slot, product.min(product.wrapping_sub(p)));
        }
    }
}

/// Z/p for a prime longer than a word.
impl Field for Ring {
    type Element = Coeff;

    fn embed(&self, value: &Int) -> Coeff {
        self.reduce(value.clone().into())
    }

    fn retract(&self, element: &Coeff) -> Option<Int> {
        element.as_integer().cloned()
    }

    fn add(&self, a: &Coeff, b: &Coeff) -> Coeff {
        Ring::add(self, a.clone(), b)
    }

    fn sub(&self, a: &Coeff, b: &Coeff) -> Coeff {
        Ring::add(self, -b, a)
    }

    fn mul(&self, a: &Coeff, b: &Coeff) -> Coeff {
        Ring::mul(self, a, b)
    }

    fn inverse(&self, a: &Coeff) -> Coeff {
        Ring::inverse(self, a).unwrap_or_default()
    }

    fn random(&self, rng: &mut Rng) -> Coeff {
        rng.u64(1..1 << 63).into()
    }

    fn size(&self) -> Int {
        self.characteristic()
    }

    fn long_from(&self) -> usize {
        6
    }

    /// Each coefficient's limbs take a row of places, with room for those of a product.
    fn cyclic_sums(
        &self,
        factors: &[&[Coeff]],
        sums: &[Sum],
        cycle: usize,
        wanted: Range<usize>,
        budget: &Budget,
    ) -> Outcome<Vec<Vec<Coeff>>> {
        let stride = (2 * self.size().bits().div_ceil(64) as usize).next_power_of_two();
        budget.foresee((8 * stride * cycle * factors.len()) as f64)?;
        let spread = |poly: &&[Coeff]| {
            poly.iter().flat_map(|c| c.integer_part().limbs().take(stride)).collect()
        };
        let words: Vec<Vec<u64>> = factors.iter().map(spread).collect();
        let words: Vec<&[u64]> = words.iter().map(Vec::as_slice).collect();
        let convolution = Convolution::new(cycle * stride, 128 + overlap_bits(&words, sums));
        convolution.sums(&words, sums, budget, |places| {
            let mut limbs = Vec::new();
            let coefficient = |at: usize| {
                limbs.clear();
                places.carry(at * stride..(at + 1) * stride, &mut limbs);
                self.reduce(Int::from_limbs(&limbs).into())
            };
            wanted.clone().map(coefficient).collect()
        })
    }
}

/// At most 2^this products meet in one place.
fn overlap_bits(factors: &[&[u64]], sums: &[Sum]) -> u64 {
    let overlap =
        |sum: &Sum| sum.iter().map(|&[a, b]| factors[a].len().min(factors[b].len())).sum();
    sums.iter().map(overlap).max().map_or(0, |most: usize| most.next_power_of_two().ilog2().into())
}
