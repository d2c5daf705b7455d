//! Integers of any size that allocate only past 127 bits.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use super::lehmer::natural;
use super::long;
use super::word::WordModulus;

/// An `i128` aligned like a `u64`, so that a coefficient takes three words, not four.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(C, packed(8))]
struct Inline(i128);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Stored {
    Small(Inline),
    /// Never a value that fits `Small`.
    Big(Box<BigInt>),
}
use Stored::{Big, Small};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Int(Stored);

impl Int {
    pub const ZERO: Int = Int::small(0);
    pub const ONE: Int = Int::small(1);

    #[inline]
    pub const fn small(value: i128) -> Int {
        Int(Small(Inline(value)))
    }

    /// Reads ASCII digits. Halving long inputs keeps the cost below quadratic.
    pub fn from_digits(digits: &[u8]) -> Int {
        let word =
            |digits: &[u8]| digits.iter().fold(0, |n, digit| n * 10 + u64::from(digit - b'0'));
        if digits.len() <= 38 {
            let (high, low) = digits.split_at(digits.len().saturating_sub(19));
            return Int::small(i128::from(word(high)) * 10i128.pow(19) + i128::from(word(low)));
        }
        if digits.len() <= 2000 {
            return BigInt::parse_bytes(digits, 10).expect("the caller passes digits").into();
        }
        let (high, low) = digits.split_at(digits.len() / 2);
        &(&Int::from_digits(high) * &Int::small(10).pow(low.len() as u64)) + &Int::from_digits(low)
    }

    /// Reads little-endian two's complement.
    pub fn from_limbs(limbs: &[u64]) -> Int {
        let negative = limbs.last().is_some_and(|&top| (top as i64) < 0);
        let fill = if negative { u64::MAX } else { 0 };
        let limb = |i: usize| u128::from(limbs.get(i).copied().unwrap_or(fill));
        let low = (limb(0) | limb(1) << 64) as i128;
        if (low < 0) == negative && limbs.iter().skip(2).all(|&limb| limb == fill) {
            return Int::small(low);
        }
        let mut carry = negative;
        let magnitude = natural(limbs.iter().map(|limb| {
            let sum = (limb ^ fill).overflowing_add(carry.into());
            carry = sum.1;
            sum.0
        }));
        Int(Big(Box::new(BigInt::from_biguint(
            if negative { Sign::Minus } else { Sign::Plus },
            magnitude,
        ))))
    }

    #[inline]
    pub fn to_i128(&self) -> Option<i128> {
        match self.0 {
            Small(Inline(value)) => Some(value),
            Big(_) => None,
        }
    }

    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        self.to_i128()?.try_into().ok()
    }

    #[inline]
    pub fn to_u64(&self) -> Option<u64> {
        self.to_i128()?.try_into().ok()
    }

    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Small(inline) => inline.0 as f64,
            Big(big) => big.to_f64().unwrap_or(f64::NAN),
        }
    }

    #[inline(always)]
    pub fn big(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Small(inline) => Cow::Owned(BigInt::from(inline.0)),
            Big(big) => Cow::Borrowed(big),
        }
    }

    /// The magnitude's 64-bit limbs, least first, then zeros without end.
    pub fn limbs(&self) -> impl Iterator<Item = u64> + '_ {
        let (small, big) = match &self.0 {
            Small(inline) => {
                let magnitude = { inline.0 }.unsigned_abs();
                (Some([magnitude as u64, (magnitude >> 64) as u64]), None)
            }
            Big(big) => (None, Some(big.iter_u64_digits())),
        };
        small.into_iter().flatten().chain(big.into_iter().flatten()).chain(std::iter::repeat(0))
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.to_i128() == Some(0)
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        self.to_i128() == Some(1)
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Small(inline) => inline.0 < 0,
            Big(big) => big.is_negative(),
        }
    }

    /// The length of the magnitude.
    #[inline(always)]
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Small(inline) => u64::from(128 - { inline.0 }.unsigned_abs().leading_zeros()),
            Big(big) => big.bits(),
        }
    }

    /// What it allocates, at most, if it has no room to spare.
    pub fn bytes(&self) -> f64 {
        match &self.0 {
            Small(_) => 0.0,
            Big(big) => (size_of::<BigInt>() as u64 + 8 * (big.bits() / 64 + 3)) as f64,
        }
    }

    /// Of the magnitude; 0 for zero.
    pub fn log2(&self) -> f64 {
        if self.bits() < 1000 { self.to_f64().abs().max(1.0).log2() } else { self.bits() as f64 }
    }

    pub fn abs(&self) -> Int {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The caller has made sure that the result is small enough to hold.
    pub fn pow(&self, exponent: u64) -> Int {
        if let (Some(base), Ok(exponent)) = (self.to_i128(), u32::try_from(exponent))
            && let Some(power) = base.checked_pow(exponent)
        {
            return Int::small(power);
        }
        let base = self.big();
        let twos = base.trailing_zeros().unwrap_or(0);
        let magnitude = long::pow(&(base.magnitude() >> twos), exponent) << (twos * exponent);
        let is_negative = self.is_negative() && exponent % 2 == 1;
        BigInt::from_biguint(if is_negative { Sign::Minus } else { Sign::Plus }, magnitude).into()
    }

    /// Floor quotient and remainder, by a divisor that is not zero.
    pub fn div_mod(&self, divisor: &Int) -> (Int, Int) {
        if let (Some(a), Some(b)) = (self.to_i64(), divisor.to_i64())
            && b != -1
        {
            let (quotient, remainder) = a.div_mod_floor(&b);
            return (quotient.into(), remainder.into());
        }
        if let (Some(a), Some(b)) = (self.to_i128(), divisor.to_i128())
            && b != -1
        {
            let (quotient, remainder) = a.div_mod_floor(&b);
            return (Int::small(quotient), Int::small(remainder));
        }
        let (a, b) = (self.big(), divisor.big());
        let (quotient, remainder) = long::div_rem(a.magnitude(), b.magnitude());
        let quotient = BigInt::from_biguint(a.sign() * b.sign(), quotient);
        let remainder = BigInt::from_biguint(a.sign(), remainder);
        match remainder.sign() == -b.sign() {
            true => ((quotient - 1u8).into(), (remainder + &*b).into()),
            false => (quotient.into(), remainder.into()),
        }
    }

    /// The quotient by a known divisor.
    pub fn over(&self, divisor: &Int) -> Int {
        if divisor.is_one() { self.clone() } else { self.div_mod(divisor).0 }
    }

    pub fn exact_div(&self, divisor: &Int) -> Option<Int> {
        let (quotient, remainder) = (!divisor.is_zero()).then(|| self.div_mod(divisor))?;
        remainder.is_zero().then_some(quotient)
    }

    /// The floor of the quotient by 2^`bits`.
    pub fn shifted_down(&self, bits: u64) -> Int {
        match self.to_i128() {
            Some(small) => Int::small(small >> bits.min(127)),
            None => (&*self.big() >> bits).into(),
        }
    }

    /// The integer nearest the quotient by 2^`bits`, for `bits` of 1 or more.
    pub fn shifted_to_nearest(&self, bits: u64) -> Int {
        let mut doubled = self.shifted_down(bits - 1);
        doubled += &Int::ONE;
        doubled.shifted_down(1)
    }

    /// The product with 2^`bits`.
    pub fn shifted_up(&self, bits: u64) -> Int {
        match self.to_i128() {
            Some(small) if self.bits() + bits < 127 => Int::small(small << bits),
            _ => (&*self.big() << bits).into(),
        }
    }

    /// Applies `update` to the value as a `BigInt`, reusing its allocation if it has one.
    fn update(&mut self, update: impl FnOnce(&mut BigInt)) {
        if let Big(big) = &mut self.0 {
            update(big);
            if let Some(value) = fits_inline(big) {
                *self = Int::small(value);
            }
        } else {
            let mut big = self.big().into_owned();
            update(&mut big);
            *self = big.into();
        }
    }
}

impl WordModulus {
    #[inline]
    pub fn reduce(&self, value: &Int) -> u64 {
        let magnitude = match value.to_i128().map(i128::unsigned_abs) {
            Some(small) if small < self.get().into() => small as u64,
            Some(small) => self.reduce_limbs([(small >> 64) as u64, small as u64]),
            None => self.reduce_limbs(value.big().iter_u64_digits().rev()),
        };
        if value.is_negative() { self.sub(0, magnitude) } else { magnitude }
    }
}

#[inline]
fn fits_inline(big: &BigInt) -> Option<i128> {
    if big.iter_u64_digits().len() > 2 { None } else { big.to_i128() }
}

#[inline]
fn checked_mul(a: i128, b: i128) -> Option<i128> {
    match (i64::try_from(a), i64::try_from(b)) {
        (Ok(a), Ok(b)) => Some(i128::from(a) * i128::from(b)),
        _ => a.checked_mul(b),
    }
}

macro_rules! operator {
    ($Op:ident $op:ident, $Assign:ident $assign:ident, $checked:path, $wide:path, $wide_assign:path) => {
        impl $Op for &Int {
            type Output = Int;

            #[inline]
            fn $op(self, other: &Int) -> Int {
                #[inline(never)]
                fn wide(a: &Int, b: &Int) -> Int {
                    $wide(&*a.big(), &*b.big()).into()
                }
                let small = self.to_i128().zip(other.to_i128()).and_then(|(a, b)| $checked(a, b));
                small.map_or_else(|| wide(self, other), Int::small)
            }
        }

        impl $Assign<&Int> for Int {
            #[inline]
            fn $assign(&mut self, other: &Int) {
                match self.to_i128().zip(other.to_i128()).and_then(|(a, b)| $checked(a, b)) {
                    Some(value) => *self = Int::small(value),
                    None => self.update(|big| $wide_assign(big, &*other.big())),
                }
            }
        }
    };
}
operator!(Add add, AddAssign add_assign, i128::checked_add, Add::add, AddAssign::add_assign);
operator!(Sub sub, SubAssign sub_assign, i128::checked_sub, Sub::sub, SubAssign::sub_assign);
operator!(Mul mul, MulAssign mul_assign, checked_mul, wide_mul, wide_mul_assign);

fn wide_mul(a: &BigInt, b: &BigInt) -> BigInt {
    BigInt::from_biguint(a.sign() * b.sign(), long::mul(a.magnitude(), b.magnitude()))
}

fn wide_mul_assign(a: &mut BigInt, b: &BigInt) {
    if b.bits() < long::MIN_PRODUCT_BITS { *a *= b } else { *a = wide_mul(a, b) }
}

impl Neg for &Int {
    type Output = Int;

    #[inline]
    fn neg(self) -> Int {
        match self.to_i128().and_then(i128::checked_neg) {
            Some(value) => Int::small(value),
            None => (-self.big().into_owned()).into(),
        }
    }
}

impl Ord for Int {
    fn cmp(&self, other: &Int) -> Ordering {
        match (self.to_i128(), other.to_i128()) {
            (Some(a), Some(b)) => a.cmp(&b),
            _ => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<BigInt> for Int {
    #[inline]
    fn from(big: BigInt) -> Int {
        fits_inline(&big).map_or_else(|| Int(Big(Box::new(big))), Int::small)
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(value: i64) -> Int {
        Int::small(value.into())
    }
}

impl From<u64> for Int {
    #[inline]
    fn from(value: u64) -> Int {
        Int::small(value.into())
    }
}

impl fmt::Display for Int {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match (self.to_i64(), &self.0) {
            (Some(word), _) => word.fmt(out),
            (None, Small(inline)) => { inline.0 }.fmt(out),
            (None, Big(big)) if big.bits() < 4 * long::MIN_DIVISION_BITS => big.fmt(out),
            (None, Big(big)) => {
                out.pad_integral(!big.is_negative(), "", &long::digits(big.magnitude()))
            }
        }
    }
}
