//! Z/p in a word and in a few words, and any finite field on allocating coefficients.

use std::ops::Range;

use fastrand::Rng;

use super::field::Field;
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::ring::transform::{Convolution, Sum};
use crate::ring::{Coeff, Int, Limbs, Montgomery, Ring, WordModulus};

/// Evaluates `body` with `field` bound to the fastest form of Z/n. An extension gets allocating coefficients.
macro_rules! with_modulus {
    ($ring:expr, |$field:ident| $body:expr) => {
        match ($ring.word_modulus(), $ring.fixed_modulus(), &$ring) {
            (Some($field), _, _) => $body,
            (_, Some($field), _) => $body,
            (_, _, $field) => $body,
        }
    };
}
pub(crate) use with_modulus;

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

    #[inline]
    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        WordModulus::dot(self, a, b)
    }

    fn add_multiple(&self, sum: &mut [u64], factor: &u64, poly: &[u64]) {
        WordModulus::add_multiple(self, sum, *factor, poly)
    }
}

impl Field for Montgomery {
    type Element = Limbs;

    fn embed(&self, value: &Int) -> Limbs {
        self.residue(value)
    }

    fn retract(&self, element: &Limbs) -> Option<Int> {
        Some(self.value(element))
    }

    fn add(&self, a: &Limbs, b: &Limbs) -> Limbs {
        Montgomery::add(self, a, b)
    }

    fn sub(&self, a: &Limbs, b: &Limbs) -> Limbs {
        Montgomery::sub(self, a, b)
    }

    fn mul(&self, a: &Limbs, b: &Limbs) -> Limbs {
        Montgomery::mul(self, a, b)
    }

    fn add_multiple(&self, sum: &mut [Limbs], factor: &Limbs, poly: &[Limbs]) {
        Montgomery::add_multiple(self, sum, factor, poly)
    }

    fn one(&self) -> Limbs {
        Montgomery::one(self)
    }

    fn inverse(&self, a: &Limbs) -> Limbs {
        self.residue(&self.value(a).inverse_modulo(self.get()).unwrap_or(Int::ZERO))
    }

    fn random(&self, rng: &mut Rng) -> Limbs {
        self.residue(&rng.u64(1..1 << 63).into())
    }

    fn size(&self) -> Int {
        self.get().clone()
    }

    fn long_from(&self) -> usize {
        32
    }

    fn cyclic_sums(
        &self,
        factors: &[&[Limbs]],
        sums: &[Sum],
        cycle: usize,
        wanted: Range<usize>,
        budget: &Budget,
    ) -> Outcome<Vec<Vec<Limbs>>> {
        let rows = Rows { bits: self.get().bits(), cycle, wanted, budget };
        rows.sums(factors, sums, |c| c.iter().copied(), |limbs| self.reduce(limbs))
    }
}

/// Z/p for a prime of any length, or an extension of it.
impl Field for Ring {
    type Element = Coeff;

    fn embed(&self, value: &Int) -> Coeff {
        self.reduce(value.clone().into())
    }

    fn retract(&self, element: &Coeff) -> Option<Int> {
        element.as_integer().cloned()
    }

    fn image_of(&self, value: &Coeff) -> Coeff {
        self.reduce(value.clone())
    }

    fn preimage(&self, element: &Coeff) -> Option<Coeff> {
        Some(element.clone())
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

    /// Reduced once for each, not twice.
    fn add_multiple(&self, sum: &mut [Coeff], factor: &Coeff, poly: &[Coeff]) {
        sum.iter_mut().zip(poly).for_each(|(slot, c)| *slot = Ring::add(self, factor * c, slot));
    }

    fn dot(&self, a: &[Coeff], b: &[Coeff]) -> Coeff {
        let mut sum = Coeff::ZERO;
        a.iter().zip(b).for_each(|(a, b)| sum += &(a * b));
        self.reduce(sum)
    }

    fn inverse(&self, a: &Coeff) -> Coeff {
        Ring::inverse(self, a).unwrap_or_default()
    }

    fn random(&self, rng: &mut Rng) -> Coeff {
        let parts = (0..self.degree()).map(|_| rng.u64(1..1 << 63).into());
        Some(self.element(parts.collect())).filter(|c| !c.is_zero()).unwrap_or(Coeff::ONE)
    }

    fn size(&self) -> Int {
        Ring::size(self)
    }

    fn long_from(&self) -> usize {
        6
    }

    fn cyclic_sums(
        &self,
        factors: &[&[Coeff]],
        sums: &[Sum],
        cycle: usize,
        wanted: Range<usize>,
        budget: &Budget,
    ) -> Outcome<Vec<Vec<Coeff>>> {
        if self.extension().is_some() {
            let base = self.base();
            let parts = Parts { degree: self.degree(), cycle, wanted, budget };
            return with_modulus!(base, |field| {
                let spread = |c: &Coeff, row: &mut [_]| {
                    row.iter_mut()
                        .zip(c.parts())
                        .for_each(|(place, part)| *place = field.embed(part))
                };
                parts.sums(field, factors, sums, spread, |row| self.element(field.retract_all(row)))
            });
        }
        let rows = Rows { bits: self.size().bits(), cycle, wanted, budget };
        let read = |limbs: &[u64]| self.reduce(Int::from_limbs(limbs).into());
        rows.sums(factors, sums, |c| c.integer().limbs(), read)
    }
}

/// Each element's parts take a row of places over the base field, with room for those of a product.
pub(super) struct Parts<'a> {
    /// Of the extension.
    pub degree: usize,
    pub cycle: usize,
    pub wanted: Range<usize>,
    pub budget: &'a Budget,
}

impl Parts<'_> {
    pub fn sums<F: Field, E>(
        &self,
        base: &F,
        factors: &[&[E]],
        sums: &[Sum],
        spread: impl Fn(&E, &mut [F::Element]),
        gather: impl Fn(&mut [F::Element]) -> E,
    ) -> Outcome<Vec<Vec<E>>> {
        let stride = (2 * self.degree - 1).next_power_of_two();
        let room = stride * self.cycle * (factors.len() + sums.len());
        self.budget.foresee((size_of::<F::Element>() * room) as f64)?;
        let spread = |poly: &&[E]| {
            let mut places = vec![F::Element::default(); stride * poly.len()];
            places.chunks_mut(stride).zip(*poly).for_each(|(row, c)| spread(c, row));
            places
        };
        let places: Vec<_> = factors.iter().map(spread).collect();
        let places: Vec<_> = places.iter().map(Vec::as_slice).collect();
        let wanted = self.wanted.start * stride..self.wanted.end * stride;
        let mut found =
            base.cyclic_sums(&places, sums, self.cycle * stride, wanted, self.budget)?;
        let element = |row: &mut [F::Element]| gather(&mut row[..2 * self.degree - 1]);
        Ok(found.iter_mut().map(|sum| sum.chunks_mut(stride).map(element).collect()).collect())
    }
}

/// Each coefficient's limbs take a row of places, with room for those of a product.
struct Rows<'a> {
    bits: u64,
    cycle: usize,
    wanted: Range<usize>,
    budget: &'a Budget,
}

impl Rows<'_> {
    fn sums<'e, E: Send, L: Iterator<Item = u64>>(
        &self,
        factors: &[&'e [E]],
        sums: &[Sum],
        limbs_of: impl Fn(&'e E) -> L,
        read: impl Fn(&[u64]) -> E + Sync,
    ) -> Outcome<Vec<Vec<E>>> {
        let stride = (2 * self.bits.div_ceil(64) as usize - 1).next_power_of_two();
        self.budget.foresee((8 * stride * self.cycle * factors.len()) as f64)?;
        let spread = |poly: &&'e [E]| {
            let mut words = vec![0; stride * poly.len()];
            for (row, c) in words.chunks_mut(stride).zip(*poly) {
                row.iter_mut().zip(limbs_of(c)).for_each(|(word, limb)| *word = limb);
            }
            words
        };
        let words: Vec<Vec<u64>> = factors.iter().map(spread).collect();
        let words: Vec<&[u64]> = words.iter().map(Vec::as_slice).collect();
        let convolution = Convolution::new(self.cycle * stride, 128 + overlap_bits(&words, sums));
        convolution.sums(&words, sums, self.budget, |places| {
            let mut limbs = Vec::new();
            let coefficient = |at: usize| {
                limbs.clear();
                places.carry(at * stride..(at + 1) * stride, &mut limbs);
                read(&limbs)
            };
            self.wanted.clone().map(coefficient).collect()
        })
    }
}

/// At most 2^this products meet in one place.
fn overlap_bits(factors: &[&[u64]], sums: &[Sum]) -> u64 {
    let overlap =
        |sum: &Sum| sum.iter().map(|&[a, b]| factors[a].len().min(factors[b].len())).sum();
    sums.iter().map(overlap).max().map_or(0, |most: usize| most.next_power_of_two().ilog2().into())
}
