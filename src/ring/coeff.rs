//! A coefficient: an integer, or a quadratic integer. Residues are integers that their
//! `Ring` reduces; fractions are a polynomial's one denominator.

use std::ops::{AddAssign, Mul, MulAssign, Neg};

use super::Int;

/// `rational + irrational * sqrt(radicand)`, with `irrational` not zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Surd {
    pub rational: Int,
    pub irrational: Int,
    pub radicand: Int,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Coeff {
    Integer(Int),
    Quadratic(Box<Surd>),
}
use Coeff::{Integer, Quadratic};

static NOTHING: Int = Int::ZERO;

impl Coeff {
    pub const ZERO: Coeff = Integer(Int::ZERO);
    pub const ONE: Coeff = Integer(Int::ONE);

    pub fn surd(rational: Int, irrational: Int, radicand: &Int) -> Coeff {
        if irrational.is_zero() {
            return Integer(rational);
        }
        Quadratic(Box::new(Surd { rational, irrational, radicand: radicand.clone() }))
    }

    #[inline]
    pub fn as_integer(&self) -> Option<&Int> {
        match self {
            Integer(value) => Some(value),
            Quadratic(_) => None,
        }
    }

    /// `a` and `b` of `a + b*sqrt(d)`.
    #[inline]
    pub fn parts(&self) -> (&Int, &Int) {
        match self {
            Integer(value) => (value, &NOTHING),
            Quadratic(surd) => (&surd.rational, &surd.irrational),
        }
    }

    /// The value itself, in every ring but a quadratic one.
    #[inline]
    pub fn integer_part(&self) -> &Int {
        self.parts().0
    }

    fn radicand(&self) -> &Int {
        match self {
            Integer(_) => &NOTHING,
            Quadratic(surd) => &surd.radicand,
        }
    }

    fn shared_radicand<'a>(&'a self, other: &'a Coeff) -> &'a Int {
        if self.as_integer().is_some() { other.radicand() } else { self.radicand() }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Integer(value) if value.is_zero())
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self, Integer(value) if value.is_one())
    }

    #[inline]
    pub fn bits(&self) -> u64 {
        match self {
            Integer(value) => value.bits(),
            Quadratic(surd) => surd.rational.bits().max(surd.irrational.bits()),
        }
    }

    /// What it allocates.
    pub fn bytes(&self) -> f64 {
        let Quadratic(surd) = self else { return self.integer_part().bytes() };
        let parts = [&surd.rational, &surd.irrational, &surd.radicand];
        size_of::<Surd>() as f64 + parts.map(Int::bytes).iter().sum::<f64>()
    }

    /// Of the greater absolute value under the two choices of square root.
    pub fn log2(&self) -> f64 {
        let Quadratic(surd) = self else { return self.integer_part().log2() };
        if surd.radicand.is_negative() {
            return self.norm().log2() / 2.0;
        }
        surd.rational.log2().max(surd.irrational.log2() + surd.radicand.log2() / 2.0)
    }

    fn conjugate(&self) -> Coeff {
        let (a, b) = self.parts();
        Coeff::surd(a.clone(), -b, self.radicand())
    }

    fn norm(&self) -> Int {
        (self * &self.conjugate()).integer_part().clone()
    }

    /// The quotient in Z or Z[sqrt(d)], if there is one.
    pub fn exact_div(&self, divisor: &Coeff) -> Option<Coeff> {
        match (self, divisor) {
            (Integer(a), Integer(n)) => a.exact_div(n).map(Integer),
            (Quadratic(surd), Integer(n)) => {
                let (a, b) = (surd.rational.exact_div(n)?, surd.irrational.exact_div(n)?);
                Some(Coeff::surd(a, b, &surd.radicand))
            }
            _ => (self * &divisor.conjugate()).exact_div(&Integer(divisor.norm())),
        }
    }

    #[cold]
    fn surd_product(&self, other: &Coeff) -> Coeff {
        let ((a, b), (c, e), d) = (self.parts(), other.parts(), self.shared_radicand(other));
        Coeff::surd(&(a * c) + &(&(b * e) * d), &(a * e) + &(b * c), d)
    }

    #[cold]
    fn surd_sum(&self, other: &Coeff) -> Coeff {
        let ((a, b), (c, e)) = (self.parts(), other.parts());
        Coeff::surd(a + c, b + e, self.shared_radicand(other))
    }
}

impl Default for Coeff {
    fn default() -> Coeff {
        Coeff::ZERO
    }
}

impl<T: Into<Int>> From<T> for Coeff {
    #[inline]
    fn from(value: T) -> Coeff {
        Integer(value.into())
    }
}

impl AddAssign<&Coeff> for Coeff {
    #[inline]
    fn add_assign(&mut self, other: &Coeff) {
        match (&mut *self, other) {
            (Integer(a), Integer(b)) => *a += b,
            _ => *self = self.surd_sum(other),
        }
    }
}

impl Mul for &Coeff {
    type Output = Coeff;

    #[inline]
    fn mul(self, other: &Coeff) -> Coeff {
        match (self, other) {
            (Integer(a), Integer(b)) => Integer(a * b),
            _ => self.surd_product(other),
        }
    }
}

impl MulAssign<&Coeff> for Coeff {
    #[inline]
    fn mul_assign(&mut self, other: &Coeff) {
        match (&mut *self, other) {
            (Integer(a), Integer(b)) => *a *= b,
            _ => *self = self.surd_product(other),
        }
    }
}

impl Neg for &Coeff {
    type Output = Coeff;

    #[inline]
    fn neg(self) -> Coeff {
        let (a, b) = self.parts();
        Coeff::surd(-a, -b, self.radicand())
    }
}
