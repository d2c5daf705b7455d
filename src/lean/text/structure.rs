//! What kind of ring a type is known to be, which decides what a proof may use.

use super::parse::is_among;
use super::scope::Scope;
use super::term::Term;
use super::types::{Leaves, canonical, coefficient_type, is_whole};
use crate::ring::{Int, primes};

/// Each class, with what it gives: a commutative ring, no zero divisors, 0 ≠ 1, a field, characteristic 0.
const CLASSES: &[(&str, &str)] = &[
    ("CommRing NormedCommRing OrderedCommRing", "ring"),
    ("StrictOrderedCommRing", "ring nontrivial zero"),
    ("LinearOrderedCommRing", "ring domain nontrivial zero"),
    ("EuclideanDomain", "ring domain nontrivial"),
    (
        "Field NormedField NontriviallyNormedField DenselyNormedField",
        "ring domain nontrivial field",
    ),
    (
        "LinearOrderedField ConditionallyCompleteLinearOrderedField RCLike IsROrC",
        "ring domain nontrivial field zero",
    ),
    ("IsDomain IsDedekindDomain", "domain nontrivial"),
    ("NoZeroDivisors", "domain"),
    ("Nontrivial", "nontrivial"),
    ("CharZero NumberField IsStrictOrderedRing", "nontrivial zero"),
    // A second meaning for an operator, which the statement may be using.
    (
        "Ring DivisionRing Semiring CommSemiring Semifield Monoid CommMonoid Group CommGroup",
        "other",
    ),
    ("NormedRing SeminormedRing NormedDivisionRing OrderedRing LinearOrderedRing", "other"),
    (
        "NonUnitalRing NonUnitalCommRing NonAssocRing NonUnitalNonAssocRing DivisionSemiring",
        "other",
    ),
    ("AddMonoid AddCommMonoid AddGroup AddCommGroup Add Sub Neg Mul Div Inv Zero One LT", "other"),
];
/// Between the type and itself, ℕ or ℤ, these too give an operator a second meaning.
const ACTIONS: &str = "SMul HSMul MulAction Module Algebra Pow HPow HAdd HSub HMul HDiv";

#[derive(Clone)]
pub struct Structure {
    pub ty: Term,
    pub is_domain: bool,
    pub is_nontrivial: bool,
    pub is_field: bool,
    pub is_char_zero: bool,
    /// If it is given as a numeral above 0.
    pub characteristic: Option<Int>,
}

impl Structure {
    pub fn has_fractions(&self) -> bool {
        self.is_field && self.is_char_zero
    }

    /// Why it does not count as a domain.
    pub fn want_of_domain(&self) -> String {
        match &self.characteristic {
            Some(p) if self.is_zmod() && primes::is_prime(p) => {
                format!("`Fact (Nat.Prime {p})` is not given")
            }
            _ => format!("{} may have zero divisors", self.ty),
        }
    }

    pub fn is_zmod(&self) -> bool {
        matches!(self.ty.call(), Some(("ZMod", [_])))
    }
}

fn numeral(term: &Term) -> Option<Int> {
    let Term::Number(digits) = term else { return None };
    (!digits.contains('.')).then(|| Int::from_digits(digits.as_bytes())).filter(|n| !n.is_zero())
}

impl Scope {
    /// The ring that Lean takes these to be in, or why that cannot be told.
    pub fn ring_of<'t>(
        &self,
        sides: impl IntoIterator<Item = &'t Term>,
    ) -> Result<Structure, String> {
        let Leaves { ty, unknown, clash } = self.leaves(sides);
        if clash {
            return Err("its terms have different types".into());
        }
        // Lean would cast the rest to the type of an unknown term, if that were greater.
        let is_harmless = |term: &Term| {
            ty.as_ref()
                .is_some_and(|ty| self.is_printed || self.is_indeterminate_or_constant(term, ty))
        };
        if let Some(term) = unknown.iter().rfind(|term| !is_harmless(term)) {
            return Err(format!("the type of `{term}` is not known"));
        }
        let ty = ty.ok_or("nothing in it shows its type")?;
        self.structure(&ty).ok_or(format!("{ty} is not known to be a commutative ring"))
    }

    /// Whether it is Mathlib's `X` or `C`, and `ty` is of polynomials.
    fn is_indeterminate_or_constant(&self, term: &Term, ty: &Term) -> bool {
        let is_of_polynomials =
            coefficient_type(ty).is_some() || matches!(ty.call(), Some(("MvPolynomial", _)));
        is_of_polynomials
            && term.call().is_some_and(|(name, _)| {
                is_among("X C Polynomial.X Polynomial.C", name)
                    && self.declared_type(name).is_none()
            })
    }

    fn structure(&self, ty: &Term) -> Option<Structure> {
        let mut gives = match ty.call() {
            Some(("ℤ", [])) => "ring domain nontrivial zero".into(),
            Some(("ℚ" | "ℝ" | "ℂ", [])) => "ring domain nontrivial field zero".into(),
            Some(("ZMod", [n])) if self.has_primality_of(n) => {
                "ring domain nontrivial field".into()
            }
            Some(("ZMod", [_])) => "ring".into(),
            Some(("MvPolynomial", [_, base])) => return self.polynomials(ty, base),
            _ if let Some(base) = coefficient_type(ty) => return self.polynomials(ty, base),
            _ => String::new(),
        };
        let mut characteristic =
            if let Some(("ZMod", [n])) = ty.call() { numeral(n) } else { None };
        for (class, arguments) in self.given().filter_map(|local| local.ty.call()) {
            match arguments {
                [of] if of == ty => {
                    let listed = CLASSES.iter().find(|(names, _)| is_among(names, class));
                    gives.extend(listed.iter().flat_map(|(_, more)| [" ", more]));
                }
                [of, p] if class == "CharP" && of == ty => {
                    characteristic = characteristic.or(numeral(p))
                }
                _ if is_among(ACTIONS, class)
                    && arguments.contains(ty)
                    && arguments.iter().all(|of| of == ty || is_whole(of)) =>
                {
                    gives += " other"
                }
                _ => {}
            }
        }
        let has = |property: &str| is_among(&gives, property);
        let is_ordered =
            self.has_instance("IsStrictOrderedRing", ty) && self.has_instance("LinearOrder", ty);
        (gives.matches("ring").count() == 1 && !has("other")).then(|| Structure {
            ty: ty.clone(),
            is_domain: has("domain") || is_ordered,
            is_nontrivial: has("nontrivial"),
            is_field: has("field"),
            is_char_zero: has("zero"),
            characteristic: characteristic.filter(|_| !has("zero")),
        })
    }

    fn polynomials(&self, ty: &Term, base: &Term) -> Option<Structure> {
        let base = self.structure(&canonical(base))?;
        Some(Structure { ty: ty.clone(), is_field: false, characteristic: None, ..base })
    }

    fn has_instance(&self, class: &str, ty: &Term) -> bool {
        self.given().any(|local| local.ty.call() == Some((class, std::slice::from_ref(ty))))
    }

    /// Whether there is a `Fact` that it is prime, and a numeral is.
    fn has_primality_of(&self, n: &Term) -> bool {
        let spellings =
            [format!("Nat.Prime {}", n.as_base()), format!("{n}.Prime"), format!("({n}).Prime")];
        let is_fact = |ty: &Term| matches!(ty.call(), Some(("Fact", [fact])) if spellings.contains(&fact.to_string()));
        self.given().any(|local| is_fact(&local.ty))
            && numeral(n).is_none_or(|n| primes::is_prime(&n))
    }
}
