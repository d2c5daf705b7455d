//! Products, quotients and digits of integers with thousands of digits, in softly linear time.
//! Shorter ones go to `num-bigint`.

use std::fmt::Write;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;

use super::lehmer::natural;
use super::transform::Convolution;

/// Transforms pay once both factors are this long.
pub const MIN_PRODUCT_BITS: u64 = 64 * 100;
/// Halving pays once the divisor and the quotient are both this long.
pub const MIN_DIVISION_BITS: u64 = 64 * 400;
/// A factor this many times as long as the other is halved.
const MAX_IMBALANCE: u64 = 8;
const DIGITS_AT_ONCE: usize = 4000;

pub fn mul(a: &BigUint, b: &BigUint) -> BigUint {
    let (short, long) = if a.bits() < b.bits() { (a, b) } else { (b, a) };
    if short.bits() < MIN_PRODUCT_BITS {
        return a * b;
    }
    if long.bits() > MAX_IMBALANCE * short.bits() {
        let cut = long.bits() / 128 * 64;
        return (mul(&(long >> cut), short) << cut) + mul(&low_bits(long, cut), short);
    }
    let (a, b) = (short.to_u64_digits(), long.to_u64_digits());
    let (length, mut limbs) = (a.len() + b.len() - 1, Vec::with_capacity(a.len() + b.len() + 2));
    let overlap_bits = u64::from(a.len().next_power_of_two().ilog2());
    Convolution::new(length, 128 + overlap_bits).product(&a, &b).carry(0..length, &mut limbs);
    natural(limbs.into_iter())
}

pub fn pow(base: &BigUint, exponent: u64) -> BigUint {
    (0..64 - exponent.leading_zeros()).rev().fold(BigUint::one(), |power, bit| {
        let square = mul(&power, &power);
        if exponent >> bit & 1 == 1 { mul(&square, base) } else { square }
    })
}

fn low_bits(value: &BigUint, count: u64) -> BigUint {
    value & ((BigUint::one() << count) - 1u8)
}

/// Burnikel and Ziegler, "Fast recursive division": the quotient in halves, each from the top of
/// the divisor.
pub fn div_rem(a: &BigUint, b: &BigUint) -> (BigUint, BigUint) {
    let quotient_bits = a.bits().saturating_sub(b.bits());
    if quotient_bits.min(b.bits()) < MIN_DIVISION_BITS {
        return a.div_rem(b);
    }
    if b.bits() <= quotient_bits + 256 {
        let cut = quotient_bits / 128 * 64;
        let (high, rest) = div_rem(&(a >> cut), b);
        let (low, rest) = div_rem(&((rest << cut) + low_bits(a, cut)), b);
        return ((high << cut) + low, rest);
    }
    let cut = (b.bits() - quotient_bits - 64) / 64 * 64;
    let (mut quotient, rest) = div_rem(&(a >> cut), &(b >> cut));
    let (mut rest, owed) = ((rest << cut) + low_bits(a, cut), mul(&quotient, &low_bits(b, cut)));
    while rest < owed {
        rest += b;
        quotient -= 1u8;
    }
    (quotient, rest - owed)
}

/// In decimal, by halving.
pub fn digits(value: &BigUint) -> String {
    let mut powers = vec![pow(&10u8.into(), DIGITS_AT_ONCE as u64)];
    while let Some(last) = powers.last().filter(|last| 2 * last.bits() - 2 < value.bits()) {
        powers.push(mul(last, last));
    }
    let mut text = String::new();
    write_digits(value, &powers, &mut text);
    text
}

/// `value` is below the square of the last power. It is padded unless it starts the text.
fn write_digits(value: &BigUint, powers: &[BigUint], text: &mut String) {
    match powers.split_last() {
        None if text.is_empty() => *text = value.to_string(),
        None => _ = write!(text, "{value:0DIGITS_AT_ONCE$}"),
        Some((power, smaller)) if text.is_empty() && value < power => {
            write_digits(value, smaller, text)
        }
        Some((power, smaller)) => {
            let (high, low) = div_rem(value, power);
            write_digits(&high, smaller, text);
            write_digits(&low, smaller, text);
        }
    }
}
