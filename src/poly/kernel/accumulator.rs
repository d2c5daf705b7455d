//! Running sums of coefficient products, in the narrowest type that a proven bound allows.

use crate::machine::in_vectors;
use crate::ring::{Coeff, Int, Multiplier, Ring};

/// The chooser guarantees that every factor and every partial sum fits.
pub trait Accumulator: Default + Send + 'static {
    type Row: Send + Sync;
    type Column: Send + Sync;

    /// Whether it gains from the processor's widest vectors.
    const IS_VECTOR: bool = false;

    fn row(coefficient: &Coeff, ring: &Ring) -> Self::Row;
    fn column(coefficient: &Coeff) -> Self::Column;
    fn add_product(&mut self, row: &Self::Row, column: &Self::Column);
    /// Whether the sum is zero in the ring.
    fn vanishes(&self, ring: &Ring) -> bool;
    /// The sum, reduced in the ring.
    fn finish(self, ring: &Ring) -> Coeff;

    /// Runs a loop over such sums, which must be marked to be inlined, on the instructions that suit them.
    #[inline(always)]
    fn in_lanes<T>(work: impl FnOnce() -> T) -> T {
        if Self::IS_VECTOR { in_vectors(work) } else { work() }
    }
}

fn word(coefficient: &Coeff) -> i64 {
    coefficient.integer().to_i64().expect("the chooser checked the width")
}

impl Accumulator for i64 {
    type Row = i64;
    type Column = i64;

    fn row(coefficient: &Coeff, _: &Ring) -> i64 {
        word(coefficient)
    }

    fn column(coefficient: &Coeff) -> i64 {
        word(coefficient)
    }

    #[inline(always)]
    fn add_product(&mut self, a: &i64, b: &i64) {
        *self += a * b;
    }

    #[inline(always)]
    fn vanishes(&self, ring: &Ring) -> bool {
        limbs_vanish(&[*self as u64], ring)
    }

    #[inline(always)]
    fn finish(self, ring: &Ring) -> Coeff {
        ring.reduce(self.into())
    }
}

impl Accumulator for i128 {
    type Row = i64;
    type Column = i64;

    fn row(coefficient: &Coeff, _: &Ring) -> i64 {
        word(coefficient)
    }

    fn column(coefficient: &Coeff) -> i64 {
        word(coefficient)
    }

    #[inline(always)]
    fn add_product(&mut self, a: &i64, b: &i64) {
        *self += i128::from(*a) * i128::from(*b);
    }

    #[inline(always)]
    fn vanishes(&self, ring: &Ring) -> bool {
        limbs_vanish(&[*self as u64, (*self >> 64) as u64], ring)
    }

    #[inline(always)]
    fn finish(self, ring: &Ring) -> Coeff {
        ring.reduce(Int::small(self).into())
    }
}

/// Products of residues modulo a word n, each reduced by Shoup's method.
#[derive(Default)]
pub struct Residue(u64);

impl Accumulator for Residue {
    type Row = Multiplier;
    type Column = u64;

    fn row(coefficient: &Coeff, ring: &Ring) -> Multiplier {
        let modulus = ring.word_modulus().expect("the chooser checked the ring");
        modulus.multiplier(Self::column(coefficient))
    }

    fn column(coefficient: &Coeff) -> u64 {
        word(coefficient) as u64
    }

    #[inline(always)]
    fn add_product(&mut self, a: &Multiplier, &b: &u64) {
        self.0 = a.add_product(self.0, b);
    }

    #[inline(always)]
    fn vanishes(&self, _: &Ring) -> bool {
        self.0 == 0
    }

    fn finish(self, _: &Ring) -> Coeff {
        self.0.into()
    }
}

/// Products of single words, summed in three.
#[derive(Default)]
pub struct Triple([u64; 3]);

impl Accumulator for Triple {
    type Row = i64;
    type Column = i64;

    fn row(coefficient: &Coeff, _: &Ring) -> i64 {
        word(coefficient)
    }

    fn column(coefficient: &Coeff) -> i64 {
        word(coefficient)
    }

    #[inline(always)]
    fn add_product(&mut self, a: &i64, b: &i64) {
        let product = i128::from(*a) * i128::from(*b);
        let [low, middle, high] = self.0;
        let (sum, carry) =
            (u128::from(middle) << 64 | u128::from(low)).overflowing_add(product as u128);
        let high = high.wrapping_add((product >> 127) as u64).wrapping_add(carry.into());
        self.0 = [sum as u64, (sum >> 64) as u64, high];
    }

    #[inline(always)]
    fn vanishes(&self, ring: &Ring) -> bool {
        limbs_vanish(&self.0, ring)
    }

    fn finish(self, ring: &Ring) -> Coeff {
        from_limbs(&self.0, ring)
    }
}

/// Two's complement in `N` words. Arithmetic modulo 2^(64N) is exact, as the sum fits.
pub struct Limbs<const N: usize>([u64; N]);

impl<const N: usize> Default for Limbs<N> {
    fn default() -> Self {
        Limbs([0; N])
    }
}

impl<const N: usize> Accumulator for Limbs<N> {
    /// The magnitude, the number of words in it, and a mask of ones if the sign is minus.
    type Row = ([u64; N], usize, u64);
    type Column = [u64; N];

    fn row(coefficient: &Coeff, _: &Ring) -> Self::Row {
        let value = coefficient.integer();
        let mask = if value.is_negative() { u64::MAX } else { 0 };
        (Self::column(&value.abs().into()), value.bits().div_ceil(64) as usize, mask)
    }

    fn column(coefficient: &Coeff) -> Self::Column {
        let value = coefficient.integer();
        let mut limbs = [0; N];
        limbs.iter_mut().zip(value.limbs()).for_each(|(slot, limb)| *slot = limb);
        if value.is_negative() {
            let mut carry = true;
            for limb in &mut limbs {
                (*limb, carry) = (!*limb).overflowing_add(carry.into());
            }
        }
        limbs
    }

    #[inline(always)]
    fn add_product(&mut self, (a, length, mask): &Self::Row, b: &Self::Column) {
        // sum - product is !(!sum + product).
        let mut sum = self.0.map(|limb| limb ^ mask);
        for (offset, &a) in a.iter().enumerate() {
            if offset == *length {
                break;
            }
            let (words, mut carry) = (sum[offset..].iter_mut().zip(b), 0);
            words.for_each(|(slot, &b)| (*slot, carry) = a.carrying_mul_add(b, *slot, carry));
        }
        self.0 = sum.map(|limb| limb ^ mask);
    }

    #[inline(always)]
    fn vanishes(&self, ring: &Ring) -> bool {
        limbs_vanish(&self.0, ring)
    }

    fn finish(self, ring: &Ring) -> Coeff {
        from_limbs(&self.0, ring)
    }
}

impl Accumulator for Coeff {
    type Row = Coeff;
    type Column = Coeff;

    fn row(coefficient: &Coeff, _: &Ring) -> Coeff {
        coefficient.clone()
    }

    fn column(coefficient: &Coeff) -> Coeff {
        coefficient.clone()
    }

    fn add_product(&mut self, a: &Coeff, b: &Coeff) {
        *self += &(a * b);
    }

    fn vanishes(&self, ring: &Ring) -> bool {
        self.is_zero() || ring.modulus().is_some() && ring.reduce(self.clone()).is_zero()
    }

    fn finish(self, ring: &Ring) -> Coeff {
        ring.reduce(self)
    }
}

#[inline(always)]
fn limbs_vanish(limbs: &[u64], ring: &Ring) -> bool {
    match (ring, ring.word_modulus()) {
        // Residues are never negative, and so neither are these sums.
        (_, Some(modulus)) => modulus.reduce_limbs(limbs.iter().rev().copied()) == 0,
        (Ring::Residues(_), None) => from_limbs(limbs, ring).is_zero(),
        _ => limbs.iter().all(|&limb| limb == 0),
    }
}

/// Reads two's complement into the ring; modulo a word, without allocating.
#[inline]
pub fn from_limbs(limbs: &[u64], ring: &Ring) -> Coeff {
    match (ring.word_modulus(), limbs.last()) {
        (Some(modulus), Some(&top)) if top as i64 >= 0 => {
            modulus.reduce_limbs(limbs.iter().rev().copied()).into()
        }
        _ if limbs.iter().all(|&limb| limb == 0) => Coeff::ZERO,
        _ => ring.reduce(Int::from_limbs(limbs).into()),
    }
}
