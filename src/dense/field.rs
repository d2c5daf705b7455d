//! Finite fields with enough elements to choose points from at random.

use std::collections::HashSet;
use std::hash::Hash;
use std::ops::Range;

use fastrand::Rng;

use crate::budget::Budget;
use crate::fault::{Fault, Outcome};
use crate::ring::transform::Sum;
use crate::ring::{Coeff, Int};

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

    /// The image of a coefficient of the ring that this field stands for, or holds.
    fn image_of(&self, value: &Coeff) -> Self::Element {
        self.embed(value.integer())
    }

    /// `None` if the element is outside that ring.
    fn preimage(&self, element: &Self::Element) -> Option<Coeff> {
        self.retract(element).map(Coeff::from)
    }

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

    /// So many different ones, none of them zero. The field must have well over that many.
    fn random_points(&self, count: usize, rng: &mut Rng) -> Vec<Self::Element> {
        let mut seen = HashSet::new();
        let all = std::iter::repeat_with(|| self.random(rng));
        all.filter(|point| seen.insert(point.clone())).take(count).collect()
    }

    /// With no zero on top.
    fn embed_all(&self, values: &[Int]) -> Vec<Self::Element> {
        let mut image: Vec<_> = values.iter().map(|value| self.embed(value)).collect();
        while image.pop_if(|top| self.is_zero(top)).is_some() {}
        image
    }

    /// Of elements of the prime field.
    fn retract_all(&self, elements: &[Self::Element]) -> Vec<Int> {
        elements.iter().map(|element| self.retract(element).unwrap_or(Int::ZERO)).collect()
    }

    /// The sum of the products, as far as both go.
    fn dot(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        a.iter().zip(b).fold(Default::default(), |sum, (a, b)| self.add(&sum, &self.mul(a, b)))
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
