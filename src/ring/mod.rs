//! The coefficient rings: Z, Q, Z/n, and simple extensions of Z, Q and Z/p.
//!
//! A polynomial over Q is one over Z with a denominator, and likewise over their extensions. So the
//! operations here treat a coefficient of such a field as the numerator that it is.

mod arithmetic;
mod coeff;
pub mod counting;
mod euclid;
pub mod extension;
mod int;
mod lehmer;
mod long;
mod modulus;
mod montgomery;
mod needs;
pub mod primes;
mod quadratic;
mod running_sum;
pub mod surds;
#[cfg(test)]
mod tests;
pub mod transform;
mod word;
pub mod word_extension;

use std::fmt;
use std::sync::Arc;

pub use coeff::Coeff;
pub use extension::Extension;
pub use int::Int;
pub use montgomery::{Limbs, Montgomery};
pub use running_sum::RunningSum;
pub use word::{Multiplier, WordModulus};

use self::modulus::Modulus;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Ring {
    Integers,
    #[default]
    Rationals,
    Residues(Arc<Modulus>),
    Extended {
        by: Arc<Extension>,
        has_fractions: bool,
    },
}

impl Ring {
    /// Z/n, for n of 1 or more.
    pub fn residues(n: Int) -> Ring {
        Ring::Residues(Arc::new(Modulus::new(n)))
    }

    /// This ring, which is Z, Q or Z/p, with a root of a monic irreducible. `adjust` may say more.
    pub fn extended(
        &self,
        name: &str,
        minimal: Vec<Int>,
        adjust: impl FnOnce(&mut Extension),
    ) -> Ring {
        let modulus = if let Ring::Residues(modulus) = self { Some(modulus.clone()) } else { None };
        let mut by = Extension::domain(name, minimal, modulus);
        adjust(&mut by);
        Ring::Extended { by: Arc::new(by), has_fractions: self.has_fractions() }
    }

    /// Z or Q with the square root of `d`; `None` if `d` is a square.
    pub fn with_square_root(&self, d: &Int) -> Option<Ring> {
        let is_square = !d.is_negative() && Int::from(d.big().sqrt()).pow(2) == *d;
        let name = if *d == Int::small(-1) { "i".into() } else { format!("sqrt({d})") };
        (!is_square).then(|| self.extended(&name, vec![-d, Int::ZERO, Int::ONE], |_| ()))
    }

    #[inline]
    pub fn extension(&self) -> Option<&Arc<Extension>> {
        match self {
            Ring::Extended { by, .. } => Some(by),
            _ => None,
        }
    }

    /// What an extension extends; any other ring itself.
    pub fn base(&self) -> Ring {
        match self {
            Ring::Extended { has_fractions: true, .. } => Ring::Rationals,
            Ring::Extended { by, .. } => by.modulus.clone().map_or(Ring::Integers, Ring::Residues),
            _ => self.clone(),
        }
    }

    /// The ring that the numerators are in.
    pub fn without_fractions(&self) -> Ring {
        match self {
            Ring::Rationals => Ring::Integers,
            Ring::Extended { by, .. } => Ring::Extended { by: by.clone(), has_fractions: false },
            _ => self.clone(),
        }
    }

    /// In characteristic 0, the ring in which every integer but 0 has an inverse.
    pub fn with_fractions(&self) -> Ring {
        match self {
            Ring::Integers => Ring::Rationals,
            Ring::Extended { by, .. } => {
                Ring::Extended { by: by.clone(), has_fractions: by.modulus.is_none() }
            }
            _ => self.clone(),
        }
    }

    /// The characteristic, unless it is 0.
    pub fn modulus(&self) -> Option<&Int> {
        match self {
            Ring::Residues(modulus) => Some(modulus.get()),
            _ => Some(self.extension()?.modulus.as_ref()?.get()),
        }
    }

    /// For Z/n with an n of one word.
    #[inline]
    pub fn word_modulus(&self) -> Option<&WordModulus> {
        match self {
            Ring::Residues(modulus) => modulus.word.as_ref(),
            _ => None,
        }
    }

    /// For Z/n with an odd n of a few words.
    pub fn fixed_modulus(&self) -> Option<&Montgomery> {
        match self {
            Ring::Residues(modulus) => modulus.fixed.as_ref(),
            _ => None,
        }
    }

    pub fn characteristic(&self) -> Int {
        self.modulus().cloned().unwrap_or(Int::ZERO)
    }

    /// Over its base.
    pub fn degree(&self) -> usize {
        self.extension().map_or(1, |extension| extension.degree())
    }

    /// The number of elements; 0 if they are infinitely many.
    pub fn size(&self) -> Int {
        self.characteristic().pow(self.degree() as u64)
    }

    /// Whether a polynomial may have a denominator.
    #[inline]
    pub fn has_fractions(&self) -> bool {
        matches!(self, Ring::Rationals | Ring::Extended { has_fractions: true, .. })
    }

    /// Whether every coefficient is a rational number.
    pub fn is_ordered(&self) -> bool {
        matches!(self, Ring::Integers | Ring::Rationals)
    }

    /// Whether it is Z[i] or Q(i).
    pub fn is_gaussian(&self) -> bool {
        self.modulus().is_none()
            && self.extension().and_then(|by| by.radicand()) == Some(Int::small(-1))
    }

    /// Whether 0 = 1.
    pub fn is_trivial(&self) -> bool {
        self.modulus().is_some_and(Int::is_one)
    }

    pub fn is_domain(&self) -> bool {
        match self {
            Ring::Residues(modulus) => modulus.is_prime(),
            _ => self.extension().is_none_or(|extension| extension.zero_divisors.is_none()),
        }
    }

    pub fn is_field(&self) -> bool {
        (self.has_fractions() || self.modulus().is_some()) && self.is_domain()
    }

    pub fn is_finite_field(&self) -> bool {
        self.modulus().is_some() && self.is_domain()
    }

    /// Whether polycalc finds gcds of coefficients, and so of polynomials.
    pub fn has_gcds(&self) -> bool {
        self.is_field()
            || self.is_domain() && self.extension().is_none_or(|by| quadratic::is_euclidean(by))
    }

    pub fn generator_name(&self) -> Option<&str> {
        let extension = self.extension()?;
        extension.surds.as_ref().map_or(Some(&extension.name), |surds| surds.has_i.then_some("i"))
    }

    pub fn is_generator(&self, name: &str) -> bool {
        self.generator_name() == Some(name)
    }

    pub fn has_several_roots(&self) -> bool {
        self.extension().is_some_and(|extension| extension.surds.is_some())
    }

    /// What `generator_name` stands for, as a numerator and a denominator.
    pub fn generator(&self) -> Option<(Coeff, &Int)> {
        if let Some(surds) = &self.extension()?.surds {
            let (parts, bottom) =
                &surds.elements[surds.radicands.iter().position(|d| *d == Int::small(-1))?];
            return Some((self.element(parts.clone()), bottom));
        }
        Some((self.root()?, &self.extension()?.scale))
    }

    /// The element whose powers a coefficient's parts multiply. Among several square roots it has no name.
    pub fn root(&self) -> Option<Coeff> {
        self.extension().map(|_| self.element(vec![Int::ZERO, Int::ONE]))
    }

    /// The value of a polynomial at the extension's root. With no extension, it must be constant.
    pub fn element(&self, mut parts: Vec<Int>) -> Coeff {
        match self.extension() {
            Some(extension) => Coeff::of_parts(extension.reduced(parts), extension),
            None => self.reduce(parts.pop().unwrap_or(Int::ZERO).into()),
        }
    }
}

/// As `ring` takes it.
impl fmt::Display for Ring {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Ring::Integers => write!(out, "Z"),
            Ring::Rationals => write!(out, "Q"),
            Ring::Residues(modulus) => write!(out, "Z/{}", modulus.get()),
            Ring::Extended { by, .. } if by.surds.is_some() => write!(out, "Q({})", by.name),
            Ring::Extended { by, has_fractions } => match (by.radicand(), has_fractions) {
                (Some(_), true) => write!(out, "Q({})", by.name),
                (Some(_), false) => write!(out, "Z[{}]", by.name),
                (None, _) => write!(out, "{}[{}]/({})", self.base(), by.name, by.text(&by.minimal)),
            },
        }
    }
}
