//! Long sums of products as their remainders by coprime moduli, one to a vector lane (Knuth, "The Art of
//! Computer Programming", section 4.3.2). No lane carries into another, so a product costs one
//! multiplication a lane.
//!
//! A sum that is less than half the product of the moduli is fixed by its remainders. So it is zero just
//! when they all are: nothing here is left to chance. Reading any other sum back is slow, which suits a check.

use super::accumulator::Accumulator;
use crate::ring::{Coeff, Int, Ring};

pub const MAX_LANES: usize = 64;

/// The greatest odd numbers below 2^31 of which no two share a factor.
const MODULI: [u32; MAX_LANES] = {
    let (mut moduli, mut count, mut candidate) = ([0; MAX_LANES], 0, i32::MAX as u32);
    while count < MAX_LANES {
        let mut at = 0;
        while at < count && gcd(moduli[at], candidate) == 1 {
            at += 1;
        }
        moduli[count] = candidate;
        count += (at == count) as usize;
        candidate -= 2;
    }
    moduli
};

/// Of the moduli, modulo 2^32. Each step of Newton's method doubles the bits that are right.
const INVERSES: [u32; MAX_LANES] = {
    let (mut inverses, mut step) = (MODULI, 0);
    while step < 4 * MAX_LANES {
        let (m, inverse) = (MODULI[step / 4], inverses[step / 4]);
        inverses[step / 4] = inverse.wrapping_mul(2u32.wrapping_sub(m.wrapping_mul(inverse)));
        step += 1;
    }
    inverses
};

/// Row j has the remainders of 2^(32*(j + 1)): the weight of digit j, and the 2^32 that `shrunk` divides by.
static WEIGHTS: [[u64; MAX_LANES]; MAX_LANES] = {
    let (mut weights, mut at) = ([[0; MAX_LANES]; MAX_LANES], 0);
    while at < MAX_LANES * MAX_LANES {
        let (digit, lane) = (at / MAX_LANES, at % MAX_LANES);
        let below = if digit == 0 { 1 } else { weights[digit - 1][lane] };
        weights[digit][lane] = (below << 32) % MODULI[lane] as u64;
        at += 1;
    }
    weights
};

const fn gcd(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// How many lanes tell apart all sums of magnitude below 2^`bits`. One bit is for the sign, and
/// one for what the moduli together lack of 31 bits each.
pub fn lanes_for(bits: u64) -> u64 {
    (bits + 2).div_ceil(31)
}

/// A lane is kept below its modulus times 2^32. The loops over lanes are plain so that they are vectorised.
#[repr(align(64))]
pub struct Remainders<const N: usize>([u64; N]);

impl<const N: usize> Default for Remainders<N> {
    fn default() -> Self {
        Remainders([0; N])
    }
}

impl<const N: usize> Remainders<N> {
    /// Each of `reduced` is below its lane's modulus.
    #[inline(always)]
    fn add(&mut self, reduced: &[u64], others: &[u32; N]) {
        for lane in 0..N {
            let sum = self.0[lane] + u64::from(reduced[lane] as u32) * u64::from(others[lane]);
            let less = sum.wrapping_sub(u64::from(MODULI[lane]) << 32);
            self.0[lane] = if (less as i64) < 0 { sum } else { less };
        }
    }

    /// A lane over 2^32, by Montgomery's reduction. Its magnitude is below the modulus.
    #[inline(always)]
    fn shrunk(&self, lane: usize) -> i32 {
        let multiple = (self.0[lane] as u32).wrapping_mul(INVERSES[lane]);
        (self.0[lane].wrapping_sub(u64::from(multiple) * u64::from(MODULI[lane])) >> 32) as i32
    }
}

impl<const N: usize> Accumulator for Remainders<N> {
    /// Below the moduli.
    type Row = [u64; N];
    /// Below twice the moduli.
    type Column = [u32; N];

    const IS_VECTOR: bool = true;

    fn row(coefficient: &Coeff, _: &Ring) -> [u64; N] {
        let loose = Self::column(coefficient);
        std::array::from_fn(|lane| (loose[lane] % MODULI[lane]).into())
    }

    #[inline(always)]
    fn column(coefficient: &Coeff) -> [u32; N] {
        let (value, mut sum) = (coefficient.integer(), Self::default());
        let weights = &WEIGHTS.as_chunks::<2>().0[..value.bits().div_ceil(64) as usize];
        for ([low, high], limb) in weights.iter().zip(value.limbs()) {
            sum.add(low, &[limb as u32; N]);
            sum.add(high, &[(limb >> 32) as u32; N]);
        }
        let (sign, mut lanes) = (if value.is_negative() { -1 } else { 1 }, [0; N]);
        for lane in 0..N {
            lanes[lane] = MODULI[lane].wrapping_add_signed(sign * sum.shrunk(lane));
        }
        lanes
    }

    #[inline(always)]
    fn add_product(&mut self, row: &[u64; N], column: &[u32; N]) {
        self.add(row, column);
    }

    #[inline(always)]
    fn vanishes(&self, _: &Ring) -> bool {
        let mut any = 0;
        for lane in 0..N {
            any |= self.shrunk(lane);
        }
        any == 0
    }

    /// By Garner's form of Chinese remaindering.
    fn finish(self, _: &Ring) -> Coeff {
        let (mut value, mut product) = (Int::ZERO, Int::ONE);
        for (sum, modulus) in self.0.into_iter().zip(MODULI) {
            let modulus = Int::from(u64::from(modulus));
            let inverse = product.inverse_modulo(&modulus).expect("the moduli are coprime");
            value += &(&(&(&Int::from(sum) - &value) * &inverse).div_mod(&modulus).1 * &product);
            product *= &modulus;
        }
        if value > product.shifted_down(1) { &value - &product } else { value }.into()
    }
}

#[test]
fn the_moduli_have_the_bits_that_they_are_counted_for() {
    let mut product = Int::ONE;
    for (count, (modulus, inverse)) in (1..).zip(MODULI.into_iter().zip(INVERSES)) {
        assert!(product.gcd(&u64::from(modulus).into()).is_one());
        product *= &u64::from(modulus).into();
        assert_eq!((product.bits(), modulus.wrapping_mul(inverse)), (31 * count, 1));
    }
}
