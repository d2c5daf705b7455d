//! The arithmetic of coefficients in their ring.

use std::cmp::Ordering;

use super::{Coeff, Int, Ring, WordModulus, quadratic, surds};
use crate::budget::Budget;
use crate::fault::Outcome;

/// Multiplying or printing a number takes several times its own size.
const WORKING_BYTES_PER_BIT: f64 = 1.0;
/// A longer power polls between its squarings, unless it is only a shift.
const MAX_UNPOLLED_BITS: f64 = 1e8;
/// A power of an element that has grown this long is taken to double with each squaring.
const STEADY_GROWTH_BITS: u64 = 1 << 16;

impl Ring {
    /// The canonical form: a residue goes to 0..n-1.
    #[inline(always)]
    pub fn reduce(&self, value: Coeff) -> Coeff {
        match self {
            Ring::Integers | Ring::Rationals => value,
            _ => self.reduce_parts(value),
        }
    }

    /// Out of line, so that an integer stays in registers.
    #[inline(never)]
    fn reduce_parts(&self, mut value: Coeff) -> Coeff {
        match self {
            Ring::Residues(modulus) => modulus.reduce(value.integer()).into(),
            Ring::Extended { by, .. } if let Some(modulus) = &by.modulus => {
                value.edit_parts(|part| *part = modulus.reduce(part));
                value.as_integer().map(|whole| modulus.reduce(whole).into()).unwrap_or(value)
            }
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
        self.add_to(&mut a, b);
        a
    }

    #[inline(always)]
    pub fn add_to(&self, sum: &mut Coeff, value: &Coeff) {
        if let (Some((word, a, b)), Coeff::Integer(residue)) =
            (self.as_words(sum, value), &mut *sum)
        {
            return *residue = word.add(a, b).into();
        }
        *sum += value;
        if !self.is_ordered() {
            *sum = self.reduce_parts(std::mem::take(sum));
        }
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
        match self {
            Ring::Residues(modulus) => modulus.inverse(a.integer()).map(Coeff::from),
            Ring::Extended { by, .. } if let Some(field) = &by.in_words => {
                let digits = field.inverse(field.digits(a.parts()))?;
                Some(self.element(digits.into_iter().map(Int::from).collect()))
            }
            Ring::Extended { by, .. } if let Some(modulus) = &by.modulus => {
                let (multiplier, integer) = a.rationalised();
                Some(self.mul(&multiplier, &modulus.inverse(&integer)?.into()))
            }
            _ => Coeff::ONE.exact_div(a),
        }
    }

    /// Some `q` with `q * divisor = value`, if there is one. In an extension, no zero divisor divides.
    pub fn solve(&self, value: &Coeff, divisor: &Coeff) -> Option<Coeff> {
        let Some(n) = self.modulus() else { return value.exact_div(divisor) };
        if let Some(inverse) = self.inverse(divisor) {
            return Some(self.mul(value, &inverse));
        }
        let common = n.gcd(divisor.as_integer().filter(|_| self.extension().is_none())?);
        let (smaller, common) = (Ring::residues(n.over(&common)), common.into());
        smaller.solve(&value.exact_div(&common)?, &divisor.exact_div(&common)?)
    }

    /// The order that roots and factors are listed in, for numerators over positive denominators:
    /// that of the real numbers with real square roots, and otherwise part by part as they print.
    pub fn compare(&self, (a, m): (&Coeff, &Int), (b, n): (&Coeff, &Int)) -> Ordering {
        let mut difference = a.map_parts(|part| part * n);
        difference += &b.map_parts(|part| -&(part * m));
        let Some(extension) = self.extension() else { return difference.integer().cmp(&Int::ZERO) };
        let is_real = |terms: &Vec<(Int, Int)>| terms.iter().all(|(_, d)| !d.is_negative());
        let has_real_roots = extension
            .as_surds(&vec![Int::ONE; extension.degree()])
            .is_some_and(|terms| is_real(&terms));
        match (
            extension.as_surds(difference.parts()).filter(|terms| has_real_roots && is_real(terms)),
            difference.parts(),
        ) {
            (Some(terms), _) => surds::sign(&terms),
            (_, parts) => extension
                .as_printed(parts)
                .first()
                .map_or(Ordering::Equal, |(part, _)| part.cmp(&Int::ZERO)),
        }
    }

    /// In a ring that has gcds and is no field.
    pub fn gcd(&self, a: &Coeff, b: &Coeff) -> Coeff {
        match self.extension() {
            Some(extension) if extension.degree() > 1 => {
                let [common] = quadratic::gcd(extension, [[a.clone()], [b.clone()]]);
                common
            }
            _ => a.integer().gcd(b.integer()).into(),
        }
    }

    /// In such a ring, the gcd and its cofactors.
    pub fn extended_gcd(&self, a: &Coeff, b: &Coeff) -> [Coeff; 3] {
        let rows = [[a.clone(), Coeff::ONE, Coeff::ZERO], [b.clone(), Coeff::ZERO, Coeff::ONE]];
        match self.extension() {
            Some(extension) if extension.degree() > 1 => quadratic::gcd(extension, rows),
            _ => a.integer().extended_gcd(b.integer()).map(Coeff::from),
        }
    }

    /// In such a ring, the unit that takes `value` to the one of its associates that is printed.
    pub fn normalising_unit(&self, value: &Coeff) -> Coeff {
        match self.extension() {
            Some(extension) if extension.degree() > 1 => quadratic::unit_for(extension, value),
            _ => Int::small(if value.integer().is_negative() { -1 } else { 1 }).into(),
        }
    }

    /// `base^exponent`, for an exponent that is not negative.
    pub fn pow(&self, base: &Coeff, exponent: &Int, budget: &Budget) -> Outcome<Coeff> {
        if let (None, Some(base)) = (self.modulus(), base.as_integer()) {
            if base.log2() > 0.0 {
                budget.foresee(base.log2() * exponent.to_f64() * WORKING_BYTES_PER_BIT)?;
            }
            if let Some(exponent) = exponent.to_u64()
                && (base.log2() * exponent as f64 <= MAX_UNPOLLED_BITS
                    || base.abs() == Int::small(2))
            {
                return Ok(base.pow(exponent).into());
            }
        }
        // Elements are typed as sums of these.
        if base.parts() == [Int::ZERO, Int::ONE]
            && let Some(power) = exponent.to_u64().filter(|&power| power < self.degree() as u64)
        {
            return Ok(self.element((0..=power).map(|at| u64::from(at == power).into()).collect()));
        }
        let product = |a: &Coeff, b: &Coeff| Ok(self.mul(a, b));
        self.by_squaring(self.reduce(Coeff::ONE), base, exponent, product, Coeff::bits, budget)
    }

    /// A power of a constant. Whether an element's powers grow does not show in its parts, so their
    /// size is foreseen from how they have grown so far.
    pub fn by_squaring<T>(
        &self,
        one: T,
        base: &T,
        exponent: &Int,
        product: impl Fn(&T, &T) -> Outcome<T>,
        bits: impl Fn(&T) -> u64,
        budget: &Budget,
    ) -> Outcome<T> {
        let exponent = exponent.big();
        let steady = STEADY_GROWTH_BITS + self.degree() as u64 * (bits(base) + exponent.bits());
        (0..exponent.bits()).rev().try_fold(one, |power, bit| {
            budget.poll()?;
            if self.modulus().is_none() && bits(&power) > steady {
                let to_come = bits(&power) as f64 * (bit as f64 + 1.0).exp2();
                budget.foresee(to_come * self.degree() as f64 * WORKING_BYTES_PER_BIT)?;
            }
            let square = product(&power, &power)?;
            if exponent.bit(bit) { product(&square, base) } else { Ok(square) }
        })
    }
}
