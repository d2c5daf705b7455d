//! Packed monomials: the total degree and the exponents as equal bit fields in 64-bit words.
//!
//! The fields are laid out so that comparing words compares monomials and adding words
//! multiplies them. No field exceeds the total degree, so a packing chosen for a bound on the
//! total degree never wraps.
//!
//! | Order   | Fields, most significant first |
//! | ------- | ------------------------------ |
//! | grlex   | total, e1, ..., en             |
//! | grevlex | total, en, ..., e1, with the exponents compared in reverse |
//! | lex     | e1, ..., en, total             |
//! | eliminating | as grevlex, with the degree in the kept variables after the total |

use std::cmp::Ordering;

use crate::fault::{Fault, Outcome};

pub const MAX_DEGREE: u64 = (1 << 63) - 1;
pub const MAX_VARIABLES: usize = 10_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    #[default]
    Grevlex,
    Grlex,
    Lex,
    /// For homogeneous polynomials: by the degree in the first so many variables, and then grevlex.
    /// It depends on the list of variables, so only `Terms` have it, and never a `Poly`.
    Eliminating(usize),
}

/// Refuses a total degree past the limit.
pub fn checked_degree(degree: u128) -> Outcome<u64> {
    u64::try_from(degree).ok().filter(|&degree| degree <= MAX_DEGREE).ok_or(Fault::DegreeOverflow)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Packing {
    order: Order,
    variables: usize,
    words: usize,
    per_word: usize,
    bits: u32,
    /// The lowest bit of every field but the lowest: where a borrow would show.
    field_starts: u64,
    /// Bits to flip before comparing, in the first word and in the others.
    flips: (u64, u64),
}

impl Packing {
    /// The fewest words that hold total degrees up to `degree`, with fields as wide as fit.
    pub fn new(order: Order, variables: usize, degree: u64) -> Packing {
        let fields = variables + 1 + usize::from(matches!(order, Order::Eliminating(_)));
        let words = fields.div_ceil(64 / (64 - degree.max(1).leading_zeros()) as usize);
        let per_word = fields.div_ceil(words);
        let bits = (64 / per_word as u32).min(63);
        let field_starts = (1..per_word as u32).map(|field| 1 << (field * bits)).sum();
        let flips = match order {
            Order::Grevlex | Order::Eliminating(_) => {
                ((1 << ((per_word as u32 - 1) * bits)) - 1, u64::MAX)
            }
            Order::Grlex | Order::Lex => (0, 0),
        };
        Packing { order, variables, words, per_word, bits, field_starts, flips }
    }

    /// The same fields, compared the other way round.
    pub fn reversed(self) -> Packing {
        Packing { flips: (!self.flips.0, !self.flips.1), ..self }
    }

    pub fn order(&self) -> Order {
        self.order
    }

    pub fn variables(&self) -> usize {
        self.variables
    }

    #[inline]
    pub fn words(&self) -> usize {
        self.words
    }

    /// The greatest total degree that fits.
    #[inline]
    pub fn capacity(&self) -> u64 {
        (1 << self.bits) - 1
    }

    pub fn one(&self) -> Vec<u64> {
        vec![0; self.words]
    }

    #[inline]
    fn field_of(&self, variable: usize) -> usize {
        match self.order {
            Order::Grevlex => self.variables - variable,
            Order::Grlex => variable + 1,
            Order::Lex => variable,
            Order::Eliminating(_) => self.variables + 1 - variable,
        }
    }

    #[inline]
    fn total_field(&self) -> usize {
        if self.order == Order::Lex { self.variables } else { 0 }
    }

    /// The word and shift of a field.
    #[inline]
    fn place(&self, field: usize) -> (usize, u32) {
        let (word, slot) = match field < self.per_word {
            true => (0, field),
            false => (field / self.per_word, field % self.per_word),
        };
        (word, (self.per_word - 1 - slot) as u32 * self.bits)
    }

    #[inline]
    fn field(&self, monomial: &[u64], field: usize) -> u64 {
        let (word, shift) = self.place(field);
        monomial[word] >> shift & self.capacity()
    }

    #[inline]
    pub fn degree(&self, monomial: &[u64]) -> u64 {
        self.field(monomial, self.total_field())
    }

    #[inline]
    pub fn exponent(&self, monomial: &[u64], variable: usize) -> u64 {
        self.field(monomial, self.field_of(variable))
    }

    pub fn exponents(&self, monomial: &[u64]) -> Vec<u64> {
        (0..self.variables).map(|variable| self.exponent(monomial, variable)).collect()
    }

    /// Calls `visit(variable, exponent)` for each exponent above zero, in no promised order.
    #[inline]
    pub fn each_power(&self, monomial: &[u64], mut visit: impl FnMut(usize, u64)) {
        for (index, &word) in monomial.iter().enumerate() {
            let (mut rest, mut field) = (word, (index + 1) * self.per_word);
            while rest != 0 {
                field -= 1;
                let exponent = rest & self.capacity();
                rest >>= self.bits;
                if exponent != 0 && field != self.total_field() {
                    let variable = match self.order {
                        Order::Grevlex => self.variables - field,
                        Order::Grlex => field - 1,
                        Order::Lex => field,
                        Order::Eliminating(_) if field == 1 => continue,
                        Order::Eliminating(_) => self.variables + 1 - field,
                    };
                    visit(variable, exponent);
                }
            }
        }
    }

    /// Multiplies by a power of a variable. The total degree must stay within the capacity.
    #[inline]
    pub fn raise(&self, monomial: &mut [u64], variable: usize, exponent: u64) {
        self.each_place_of(variable, |word, shift| monomial[word] += exponent << shift);
    }

    /// Visits the word and shift of every field that counts a variable.
    #[inline(always)]
    fn each_place_of(&self, variable: usize, mut visit: impl FnMut(usize, u32)) {
        for (word, shift) in [self.place(self.total_field()), self.place(self.field_of(variable))] {
            visit(word, shift);
        }
        if matches!(self.order, Order::Eliminating(count) if variable >= count) {
            let (word, shift) = self.place(1);
            visit(word, shift);
        }
    }

    /// Divides by a power of a variable that divides the monomial.
    #[inline]
    pub fn lower(&self, monomial: &mut [u64], variable: usize, exponent: u64) {
        self.each_place_of(variable, |word, shift| monomial[word] -= exponent << shift);
    }

    pub fn pack(&self, exponents: &[u64]) -> Vec<u64> {
        let mut monomial = self.one();
        for (variable, &exponent) in exponents.iter().enumerate() {
            self.raise(&mut monomial, variable, exponent);
        }
        monomial
    }

    /// `None` if its total degree does not fit.
    pub fn lcm(&self, a: &[u64], b: &[u64]) -> Option<Vec<u64>> {
        let (mut lcm, mut degree) = (a.to_vec(), self.degree(a));
        self.each_power(b, |variable, exponent| {
            let lacking = exponent.saturating_sub(self.exponent(a, variable));
            degree += lacking;
            if degree <= self.capacity() {
                self.raise(&mut lcm, variable, lacking);
            }
        });
        (degree <= self.capacity()).then_some(lcm)
    }

    /// An integer that sorts as the first word of a monomial does.
    #[inline]
    pub fn sort_key(&self, first_word: u64) -> u64 {
        first_word ^ self.flips.0
    }

    /// Compares two monomials given word by word.
    #[inline(always)]
    pub fn compare_words(&self, mut pairs: impl Iterator<Item = (u64, u64)>) -> Ordering {
        let (first_flip, flip) = self.flips;
        match pairs.next() {
            Some((a, b)) if a != b => (a ^ first_flip).cmp(&(b ^ first_flip)),
            _ => pairs
                .find(|(a, b)| a != b)
                .map_or(Ordering::Equal, |(a, b)| (a ^ flip).cmp(&(b ^ flip))),
        }
    }

    #[inline(always)]
    pub fn compare(&self, a: &[u64], b: &[u64]) -> Ordering {
        self.compare_words(a.iter().copied().zip(b.iter().copied()))
    }

    /// Compares `a * b` with `other`.
    #[inline(always)]
    pub fn compare_product(&self, a: &[u64], b: &[u64], other: &[u64]) -> Ordering {
        self.compare_words(product(a, b).zip(other.iter().copied()))
    }

    /// One subtraction a word: a field that is too small borrows from the next.
    #[inline]
    pub fn divides(&self, divisor: &[u64], monomial: &[u64]) -> bool {
        let fits = |(&d, &m): (&u64, &u64)| m >= d && (m ^ d ^ (m - d)) & self.field_starts == 0;
        divisor.iter().zip(monomial).all(fits)
    }
}

/// The words of `a * b`, whose total degree must fit their packing.
#[inline(always)]
pub fn product<'a>(a: &'a [u64], b: &'a [u64]) -> impl Iterator<Item = u64> + 'a {
    a.iter().zip(b).map(|(a, b)| a + b)
}

/// The words of `monomial / divisor`, which must divide.
#[inline]
pub fn quotient<'a>(monomial: &'a [u64], divisor: &'a [u64]) -> impl Iterator<Item = u64> + 'a {
    monomial.iter().zip(divisor).map(|(m, d)| m - d)
}

pub const HASH_MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;

/// Where a table of `slots`, a power of two, first looks for a monomial.
#[inline(always)]
pub fn home(words: impl Iterator<Item = u64>, slots: usize) -> usize {
    let mix = |hash: u64, word: u64| {
        (hash.rotate_left(29) ^ word ^ word >> 32).wrapping_mul(HASH_MULTIPLIER)
    };
    (words.fold(0, mix) >> (64 - slots.trailing_zeros())) as usize
}
