//! The coefficient rings Z, Q, Z/n and Z[sqrt(d)].
//!
//! A polynomial over Q is one over Z with a denominator, so the operations here treat a
//! coefficient of Q as the integer that it is.

mod coeff;
pub mod counting;
mod euclid;
mod int;
mod lehmer;
mod long;
mod montgomery;
mod needs;
pub mod primes;
mod running_sum;
#[cfg(test)]
mod tests;
pub mod transform;
mod word;

use std::fmt;
use std::sync::{Arc, OnceLock};

pub use coeff::Coeff;
pub use int::Int;
pub use montgomery::{Limbs, Montgomery};

use num_prime::nt_funcs::{factorize64, is_prime64};
pub use running_sum::RunningSum;
pub use word::WordModulus;

use crate::budget::Budget;
use crate::fault::Outcome;

/// Multiplying or printing a number takes several times its own size.
const WORKING_BYTES_PER_BIT: f64 = 1.0;
/// A longer power polls between its squarings, unless it is only a shift.
const MAX_UNPOLLED_BITS: f64 = 1e8;

#[derive(Debug)]
pub struct Modulus {
    n: Int,
    word: Option<WordModulus>,
    fixed: Option<Montgomery>,
    prime: OnceLock<bool>,
}

impl Modulus {
    pub fn get(&self) -> &Int {
        &self.n
    }

    fn reduce(&self, value: &Int) -> Int {
        match &self.word {
            Some(word) => word.reduce(value).into(),
            // Sums and differences of residues need no division.
            None if value.bits() <= self.n.bits() + 1 => {
                let mut value = value.clone();
                while value.is_negative() {
                    value += &self.n;
                }
                while value >= self.n {
                    value -= &self.n;
                }
                value
            }
            None => value.div_mod(&self.n).1,
        }
    }

    pub fn is_prime(&self) -> bool {
        *self.prime.get_or_init(|| primes::is_prime(&self.n))
    }
}

impl PartialEq for Modulus {
    fn eq(&self, other: &Modulus) -> bool {
        self.n == other.n
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Ring {
    Integers,
    #[default]
    Rationals,
    Residues(Arc<Modulus>),
    /// Z[sqrt(d)], for a d that is not a square.
    Quadratic(Int),
}

impl Ring {
    /// Z/n, for n of 1 or more.
    pub fn residues(n: Int) -> Ring {
        let word = n.to_u64().and_then(WordModulus::new);
        let fixed = if word.is_none() { Montgomery::new(&n) } else { None };
        Ring::Residues(Arc::new(Modulus { n, word, fixed, prime: OnceLock::new() }))
    }

    /// `None` if `d` is a square.
    pub fn quadratic(d: Int) -> Option<Ring> {
        let square = !d.is_negative() && Int::from(d.big().sqrt()).pow(2) == d;
        (!square).then_some(Ring::Quadratic(d))
    }

    pub fn modulus(&self) -> Option<&Int> {
        match self {
            Ring::Residues(modulus) => Some(modulus.get()),
            _ => None,
        }
    }

    #[inline]
    pub fn word_modulus(&self) -> Option<&WordModulus> {
        match self {
            Ring::Residues(modulus) => modulus.word.as_ref(),
            _ => None,
        }
    }

    /// For an odd modulus of a few words.
    pub fn fixed_modulus(&self) -> Option<&Montgomery> {
        match self {
            Ring::Residues(modulus) => modulus.fixed.as_ref(),
            _ => None,
        }
    }

    pub fn characteristic(&self) -> Int {
        self.modulus().cloned().unwrap_or(Int::ZERO)
    }

    /// Whether a polynomial may have a denominator.
    pub fn has_fractions(&self) -> bool {
        *self == Ring::Rationals
    }

    pub fn is_gaussian(&self) -> bool {
        *self == Ring::Quadratic(Int::small(-1))
    }

    /// The element adjoined to Z, if one is.
    pub fn root(&self) -> Option<Coeff> {
        let Ring::Quadratic(d) = self else { return None };
        Some(Coeff::surd(Int::ZERO, Int::ONE, d))
    }

    pub fn root_name(&self) -> Option<String> {
        let Ring::Quadratic(d) = self else { return None };
        Some(if self.is_gaussian() { "i".into() } else { format!("sqrt({d})") })
    }

    /// Whether 0 = 1.
    pub fn is_trivial(&self) -> bool {
        self.modulus().is_some_and(Int::is_one)
    }

    pub fn is_prime_field(&self) -> bool {
        matches!(self, Ring::Residues(modulus) if modulus.is_prime())
    }

    pub fn is_domain(&self) -> bool {
        self.modulus().is_none() || self.is_prime_field()
    }

    /// The prime factors of the modulus that are quick to find, least first.
    pub fn known_prime_factors(&self) -> Vec<Int> {
        let Some(n) = self.modulus() else { return Vec::new() };
        match n.to_u64() {
            _ if self.is_prime_field() => vec![n.clone()],
            Some(word) => factorize64(word).into_keys().map(Int::from).collect(),
            None => (2..1000)
                .filter(|&p| is_prime64(p))
                .map(Int::from)
                .filter(|p| n.exact_div(p).is_some())
                .collect(),
        }
    }

    /// The canonical form: a residue goes to 0..n-1.
    #[inline(always)]
    pub fn reduce(&self, value: Coeff) -> Coeff {
        match self {
            Ring::Residues(modulus) => modulus.reduce(value.integer_part()).into(),
            _ => value,
        }
    }

    /// The word modulus with both operands as words, when there is one and they are reduced.
    #[inline(always)]
    fn as_words(&self, a: &Coeff, b: &Coeff) -> Option<(&WordModulus, u64, u64)> {
        let word = self.word_modulus()?;
        let reduced = |c: &Coeff| c.as_integer()?.to_u64().filter(|&c| c < word.get());
        Some((word, reduced(a)?, reduced(b)?))
    }

    #[inline(always)]
    pub fn add(&self, mut a: Coeff, b: &Coeff) -> Coeff {
        if let Some((word, a, b)) = self.as_words(&a, b) {
            return word.add(a, b).into();
        }
        a += b;
        self.reduce(a)
    }

    #[inline(always)]
    pub fn mul(&self, a: &Coeff, b: &Coeff) -> Coeff {
        match self.as_words(a, b) {
            Some((word, a, b)) => word.mul(a, b).into(),
            None => self.reduce(a * b),
        }
    }

    #[inline]
    pub fn neg(&self, a: &Coeff) -> Coeff {
        self.reduce(-a)
    }

    pub fn inverse(&self, a: &Coeff) -> Option<Coeff> {
        let Ring::Residues(modulus) = self else { return Coeff::ONE.exact_div(a) };
        match &modulus.word {
            Some(word) => word.inverse(word.reduce(a.integer_part())).map(Coeff::from),
            None => a.integer_part().inverse_modulo(&modulus.n).map(Coeff::from),
        }
    }

    /// Some `q` with `q * divisor = value`, if there is one.
    pub fn solve(&self, value: &Coeff, divisor: &Coeff) -> Option<Coeff> {
        let Some(n) = self.modulus() else { return value.exact_div(divisor) };
        if let Some(inverse) = self.inverse(divisor) {
            return Some(self.mul(value, &inverse));
        }
        let common = n.gcd(divisor.integer_part());
        let (smaller, common) = (Ring::residues(n.over(&common)), common.into());
        smaller.solve(&value.exact_div(&common)?, &divisor.exact_div(&common)?)
    }

    /// `base^exponent`, for an exponent that is not negative.
    pub fn pow(&self, base: &Coeff, exponent: &Int, budget: &Budget) -> Outcome<Coeff> {
        if self.modulus().is_none() {
            if base.log2() > 0.0 {
                budget.foresee(base.log2() * exponent.to_f64() * WORKING_BYTES_PER_BIT)?;
            }
            if let (Some(base), Some(exponent)) = (base.as_integer(), exponent.to_u64())
                && (base.log2() * exponent as f64 <= MAX_UNPOLLED_BITS
                    || base.abs() == Int::small(2))
            {
                return Ok(base.pow(exponent).into());
            }
        }
        let exponent = exponent.big();
        (0..exponent.bits()).rev().try_fold(self.reduce(Coeff::ONE), |power, bit| {
            budget.poll()?;
            let square = self.mul(&power, &power);
            Ok(if exponent.bit(bit) { self.mul(&square, base) } else { square })
        })
    }
}

impl fmt::Display for Ring {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Ring::Integers => write!(out, "Z"),
            Ring::Rationals => write!(out, "Q"),
            Ring::Residues(modulus) => write!(out, "Z/{}", modulus.n),
            Ring::Quadratic(_) => write!(out, "Z[{}]", self.root_name().unwrap_or_default()),
        }
    }
}
