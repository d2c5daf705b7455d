//! A sum of multiples of long integers, formed in place: only the result is allocated.

use super::int::Int;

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
                [small as u64, (small >> 64) as u64].into_iter(),
                factor.unsigned_abs(),
            ),
            None => add_row(side, value.big().iter_u64_digits(), factor.unsigned_abs()),
        }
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
fn add_row(sum: &mut Vec<u64>, limbs: impl ExactSizeIterator<Item = u64>, factor: u64) {
    // Two spare limbs hold the carries of any number of rows.
    let length = limbs.len();
    if sum.len() < length + 2 {
        sum.resize(length + 2, 0);
    }
    let (low, high) = sum.split_at_mut(length);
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
