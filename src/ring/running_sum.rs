//! A sum of multiples of long integers, formed in place: only the result is allocated.

use super::int::Int;

/// An integer as its sign and limbs, ready for many products.
#[derive(Clone, Default)]
pub struct Magnitude {
    limbs: Vec<u64>,
    is_negative: bool,
}

impl From<&Int> for Magnitude {
    fn from(value: &Int) -> Magnitude {
        let limbs = value.limbs().take(value.bits().div_ceil(64) as usize).collect();
        Magnitude { limbs, is_negative: value.is_negative() }
    }
}

impl Magnitude {
    pub fn negated(self) -> Magnitude {
        Magnitude { is_negative: !self.is_negative, ..self }
    }

    /// By a positive integer.
    pub fn scale(&mut self, factor: &Int) {
        if !self.limbs.is_empty() {
            let mut product = Vec::new();
            add_long(&mut product, &self.limbs, &Magnitude::from(factor).limbs);
            while product.pop_if(|top| *top == 0).is_some() {}
            self.limbs = product;
        }
    }
}

#[derive(Default)]
pub struct RunningSum {
    /// The limbs of what is added, and of what is taken away.
    sides: [Vec<u64>; 2],
}

impl RunningSum {
    /// One pass over `value`, if `factor` is a word.
    #[inline]
    pub fn add_product(&mut self, value: &Int, factor: &Int) {
        match factor.to_i64() {
            Some(word) => self.add_multiple(value, word),
            None => self.add_multiple(&(value * factor), 1),
        }
    }

    #[inline]
    fn add_multiple(&mut self, value: &Int, factor: i64) {
        let side = &mut self.sides[usize::from(value.is_negative() != (factor < 0))];
        match value.to_i128().map(i128::unsigned_abs) {
            Some(small) => add_row(
                side,
                0,
                [small as u64, (small >> 64) as u64].into_iter(),
                factor.unsigned_abs(),
            ),
            None => add_row(side, 0, value.big().iter_u64_digits(), factor.unsigned_abs()),
        }
    }

    /// By the schoolbook method. Returns whether `a` is not zero.
    #[inline]
    pub fn add_magnitudes(&mut self, a: &Magnitude, b: &Magnitude) -> bool {
        if !a.limbs.is_empty() {
            add_long(
                &mut self.sides[usize::from(a.is_negative != b.is_negative)],
                &a.limbs,
                &b.limbs,
            );
        }
        !a.limbs.is_empty()
    }

    /// The sum, unless it is zero. Starts again from zero.
    pub fn take(&mut self) -> Option<Int> {
        let is_untouched = self.sides.iter().all(Vec::is_empty);
        (!is_untouched).then(|| self.take_over(&Int::ONE)).filter(|sum| !sum.is_zero())
    }

    /// The sum over `divisor`, which must divide it. Starts again from zero.
    pub fn take_over(&mut self, divisor: &Int) -> Int {
        if divisor.is_negative() {
            self.sides.reverse();
            return self.take_over(&-divisor);
        }
        let [added, taken] = &mut self.sides;
        let length = added.len().max(taken.len()) + 1;
        added.resize(length, 0);
        taken.resize(length, 0);
        let mut borrow = false;
        added.iter_mut().zip(&*taken).for_each(|(a, &b)| (*a, borrow) = a.borrowing_sub(b, borrow));
        let quotient = match divisor.to_u64() {
            Some(1) => Int::from_limbs(added),
            Some(word) => {
                divide_exactly(added, word);
                Int::from_limbs(added)
            }
            None => Int::from_limbs(added).over(divisor),
        };
        self.sides.iter_mut().for_each(Vec::clear);
        quotient
    }
}

#[inline(always)]
fn add_long(sum: &mut Vec<u64>, a: &[u64], b: &[u64]) {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    for (offset, &factor) in short.iter().enumerate() {
        add_row(sum, offset, long.iter().copied(), factor);
    }
}

#[inline(always)]
fn add_row(
    sum: &mut Vec<u64>,
    offset: usize,
    limbs: impl ExactSizeIterator<Item = u64>,
    factor: u64,
) {
    // Two spare limbs hold the carries of any number of rows.
    let length = limbs.len();
    if sum.len() < offset + length + 2 {
        sum.resize(offset + length + 2, 0);
    }
    let (low, high) = sum[offset..].split_at_mut(length);
    let mut carry = 0;
    for (slot, limb) in low.iter_mut().zip(limbs) {
        (*slot, carry) = limb.carrying_mul_add(factor, *slot, carry);
    }
    for slot in high {
        let overflow;
        (*slot, overflow) = slot.overflowing_add(carry);
        if !overflow {
            break;
        }
        carry = 1;
    }
}

/// Of two's complement, from the lowest limb up (Jebelean, "An algorithm for exact division").
fn divide_exactly(limbs: &mut [u64], divisor: u64) {
    let (twos, fill) = (divisor.trailing_zeros(), (limbs[limbs.len() - 1] as i64 >> 63) as u64);
    let (odd, mut owed) = (divisor >> twos, 0);
    let inverse = inverse_of_odd(odd);
    for at in 0..limbs.len() {
        let above = u128::from(limbs.get(at + 1).copied().unwrap_or(fill));
        let (rest, borrow) =
            (((above << 64 | u128::from(limbs[at])) >> twos) as u64).overflowing_sub(owed);
        limbs[at] = rest.wrapping_mul(inverse);
        owed = limbs[at].carrying_mul(odd, 0).1 + u64::from(borrow);
    }
}

/// Modulo 2^64. Each of Newton's steps doubles the bits that are right, from five.
pub fn inverse_of_odd(odd: u64) -> u64 {
    let step = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(x)));
    (0..4).fold(odd.wrapping_mul(3) ^ 2, step)
}
