//! A coefficient: an integer, or an element of an extension. Residues are integers that their
//! `Ring` reduces; fractions are a polynomial's one denominator.

use std::hash::{Hash, Hasher};
use std::ops::{AddAssign, Mul, MulAssign, Neg};
use std::sync::Arc;

use super::Int;
use super::extension::Extension;

/// At least two parts, the last of them not zero.
#[derive(Clone, Debug)]
pub struct Element {
    parts: Vec<Int>,
    of: Arc<Extension>,
}

impl PartialEq for Element {
    fn eq(&self, other: &Element) -> bool {
        self.parts == other.parts
    }
}

impl Eq for Element {}

impl Hash for Element {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.parts.hash(hasher);
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Coeff {
    Integer(Int),
    /// Shared, which keeps the code that drops or copies an integer short enough to be inlined.
    Algebraic(Arc<Element>),
}
use Coeff::{Algebraic, Integer};

impl Coeff {
    pub const ZERO: Coeff = Integer(Int::ZERO);
    pub const ONE: Coeff = Integer(Int::ONE);

    /// From no more parts than the extension's degree.
    pub fn of_parts(mut parts: Vec<Int>, of: &Arc<Extension>) -> Coeff {
        while parts.pop_if(|top| top.is_zero()).is_some() {}
        match parts.len() {
            ..=1 => Integer(parts.pop().unwrap_or(Int::ZERO)),
            _ => Algebraic(Arc::new(Element { parts, of: of.clone() })),
        }
    }

    #[inline]
    pub fn as_integer(&self) -> Option<&Int> {
        match self {
            Integer(value) => Some(value),
            Algebraic(_) => None,
        }
    }

    /// The multiples of 1, the extension's root, its square and so on. Never empty.
    #[inline]
    pub fn parts(&self) -> &[Int] {
        match self {
            Integer(value) => std::slice::from_ref(value),
            Algebraic(element) => &element.parts,
        }
    }

    /// The multiple of the root's `power`.
    pub fn part(&self, power: usize) -> Int {
        self.parts().get(power).cloned().unwrap_or(Int::ZERO)
    }

    /// The value itself, which must be an integer.
    #[inline]
    pub fn integer(&self) -> &Int {
        debug_assert!(self.as_integer().is_some(), "{self:?} was taken for an integer");
        &self.parts()[0]
    }

    #[inline]
    pub fn map_parts(&self, mut map: impl FnMut(&Int) -> Int) -> Coeff {
        match self {
            Integer(value) => Integer(map(value)),
            Algebraic(element) => {
                Coeff::of_parts(element.parts.iter().map(map).collect(), &element.of)
            }
        }
    }

    /// Divided by an integer that divides every part.
    #[inline]
    pub fn over(&self, divisor: &Int) -> Coeff {
        self.map_parts(|part| part.over(divisor))
    }

    /// The gcd of `start` and the parts.
    #[inline]
    pub fn content_with(&self, start: &Int) -> Int {
        let parts = self.parts();
        parts[1..].iter().fold(start.gcd(&parts[0]), |common, part| common.gcd(part))
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Integer(value) if value.is_zero())
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self, Integer(value) if value.is_one())
    }

    /// Of the longest part.
    #[inline]
    pub fn bits(&self) -> u64 {
        match self {
            Integer(value) => value.bits(),
            Algebraic(element) => element.parts.iter().map(Int::bits).max().unwrap_or(0),
        }
    }

    /// Of the greatest part.
    pub fn log2(&self) -> f64 {
        self.parts().iter().map(Int::log2).fold(f64::NEG_INFINITY, f64::max)
    }

    /// What it allocates.
    pub fn bytes(&self) -> f64 {
        let Algebraic(element) = self else { return self.integer().bytes() };
        (size_of::<Element>() + element.parts.capacity() * size_of::<Int>()) as f64
            + element.parts.iter().map(Int::bytes).sum::<f64>()
    }

    /// A multiplier, and the integer that it takes this to: 0 just for a zero divisor of an extension.
    pub fn rationalised(&self) -> (Coeff, Int) {
        let Algebraic(element) = self else { return (Coeff::ONE, self.integer().clone()) };
        let (multiplier, integer) = element.of.rationalise(&element.parts);
        (Coeff::of_parts(multiplier, &element.of), integer)
    }

    /// The quotient in Z or an extension of it, if there is just one.
    pub fn exact_div(&self, divisor: &Coeff) -> Option<Coeff> {
        match (self, divisor) {
            (Integer(a), Integer(n)) => a.exact_div(n).map(Integer),
            (Algebraic(element), Integer(n)) => {
                let parts = element.parts.iter().map(|part| part.exact_div(n));
                Some(Coeff::of_parts(parts.collect::<Option<_>>()?, &element.of))
            }
            _ => {
                let (multiplier, integer) = divisor.rationalised();
                (self * &multiplier).exact_div(&Integer(integer))
            }
        }
    }

    #[cold]
    fn algebraic_product(&self, other: &Coeff) -> Coeff {
        match (self, other) {
            (Algebraic(a), Algebraic(b)) => {
                Coeff::of_parts(a.of.product(&a.parts, &b.parts), &a.of)
            }
            (value, Integer(n)) | (Integer(n), value) => value.map_parts(|part| part * n),
        }
    }

    #[cold]
    fn add_algebraic(&mut self, other: &Coeff) {
        let Algebraic(element) = self else {
            let integer = std::mem::replace(self, other.clone());
            return *self += &integer;
        };
        let parts = &mut Arc::make_mut(element).parts;
        parts.resize(parts.len().max(other.parts().len()), Int::ZERO);
        parts.iter_mut().zip(other.parts()).for_each(|(part, more)| *part += more);
        self.edit_parts(|_| ());
    }

    /// Changes each part of an element in place.
    pub(super) fn edit_parts(&mut self, edit: impl FnMut(&mut Int)) {
        let Algebraic(element) = self else { return };
        let element = Arc::make_mut(element);
        element.parts.iter_mut().for_each(edit);
        if element.parts.last().is_some_and(Int::is_zero) {
            *self = Coeff::of_parts(std::mem::take(&mut element.parts), &element.of);
        }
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
            _ => self.add_algebraic(other),
        }
    }
}

impl Mul for &Coeff {
    type Output = Coeff;

    #[inline]
    fn mul(self, other: &Coeff) -> Coeff {
        match (self, other) {
            (Integer(a), Integer(b)) => Integer(a * b),
            _ => self.algebraic_product(other),
        }
    }
}

impl MulAssign<&Coeff> for Coeff {
    #[inline]
    fn mul_assign(&mut self, other: &Coeff) {
        match (&mut *self, other) {
            (Integer(a), Integer(b)) => *a *= b,
            _ => *self = self.algebraic_product(other),
        }
    }
}

impl Neg for &Coeff {
    type Output = Coeff;

    #[inline]
    fn neg(self) -> Coeff {
        self.map_parts(|part| -part)
    }
}
