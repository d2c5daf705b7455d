//! A term as a polynomial in atoms, as Mathlib's `ring` makes it one.
//!
//! `ring` sees sums, products, natural powers and `•`. It inverts a monomial factor by factor, and a
//! numeral only in characteristic 0. Any other inverse is an atom, and so is every cast.

use std::collections::HashMap;

use super::listed::{is_natural, is_whole_numeral};
use super::parse;
use super::scope::Scope;
use super::sign::{Sign, is_ordered_field};
use super::structure::Structure;
use super::term::{ARGUMENT, Term};
use super::types::{Kind, canonical, is_whole, lies_within, number_type, operands};
use crate::display::{Notation, Printer};
use crate::fault::Fault;
use crate::poly::{Context, Poly, Var};
use crate::ring::Int;

pub enum Doubt {
    /// Why it is not known what Lean makes of a term.
    Unread(String),
    Fault(Fault),
}

impl From<Fault> for Doubt {
    fn from(fault: Fault) -> Doubt {
        Doubt::Fault(fault)
    }
}

pub type Reading<T> = Result<T, Doubt>;

pub fn unread<T>(reason: impl Into<String>) -> Reading<T> {
    Err(Doubt::Unread(reason.into()))
}

/// What is known of an atom.
#[derive(Clone)]
pub enum Meaning {
    Nothing,
    InverseOf(Poly),
    ImaginaryUnit,
    RootOf(Term),
}

pub struct Normaliser<'a> {
    pub scope: &'a Scope,
    pub ring: &'a Structure,
    /// Over Q.
    pub cx: &'a Context,
    /// Each is named by its text.
    pub atoms: Vec<(Var, Meaning)>,
    places: HashMap<String, usize>,
    /// As they were written, and their values.
    denominators: Vec<(Term, Poly)>,
    /// Whether a `•` has been met that `ring` may not see as a product.
    pub has_scalars: bool,
}

impl<'a> Normaliser<'a> {
    pub fn new(scope: &'a Scope, ring: &'a Structure, cx: &'a Context) -> Self {
        let (atoms, places, denominators) = Default::default();
        Normaliser { scope, ring, cx, atoms, places, denominators, has_scalars: false }
    }

    pub fn difference(&mut self, left: &Term, right: &Term) -> Reading<Poly> {
        Ok(self.poly(left)?.sub(&self.poly(right)?, self.cx)?)
    }

    pub fn poly(&mut self, term: &Term) -> Reading<Poly> {
        let (cx, ty, is_field) = (self.cx, &self.ring.ty, self.ring.is_field);
        cx.budget.poll()?;
        Ok(match term {
            Term::Number(text) => self.number(text)?,
            Term::Sum(summands) => {
                let signs = [Poly::one(cx), Poly::integer(-1i64, cx)];
                let values = summands.iter().map(|(_, term)| self.poly(term));
                let values = values.collect::<Reading<Vec<_>>>()?;
                let signs = summands.iter().map(|(is_taken, _)| &signs[usize::from(*is_taken)]);
                Poly::sum_of_products(&signs.zip(&values).collect::<Vec<_>>(), cx)?
            }
            Term::Prefix("-", inner) => self.poly(inner)?.neg(cx)?,
            Term::Infix("*", sides) => self.poly(&sides[0])?.mul(&self.poly(&sides[1])?, cx)?,
            Term::Infix("/", sides) if is_field => {
                self.poly(&sides[0])?.mul(&self.reciprocal(&sides[1])?, cx)?
            }
            // Unlike `/`, an inverse is a leaf to Lean, and is cast as a whole.
            Term::Suffix(..) if self.scope.type_of(term).is_some_and(|own| own != *ty) => {
                self.cast(term, false)?
            }
            _ if is_field && let Some(inner) = term.inverted() => self.reciprocal(inner)?,
            Term::Infix("^", sides) if let Some(power) = self.power(&sides[0], &sides[1])? => power,
            Term::Infix("•", sides) if let Some(scalar) = self.scalar(&sides[0])? => {
                scalar.mul(&self.poly(&sides[1])?, cx)?
            }
            Term::Typed(parts) if canonical(&parts[1]) == *ty => self.ascribed(&parts[0])?,
            Term::Prefix("↑", inner) => self.cast(inner, true)?,
            Term::Infix("^" | "•", _) if !self.scope.has_type(term, ty) => {
                self.atom(format!("({term} : {ty})"), Meaning::Nothing)?
            }
            _ if operands(term).is_some() => self.atom(term.as_base(), Meaning::Nothing)?,
            _ => self.leaf(term)?,
        })
    }

    fn number(&self, text: &str) -> Reading<Poly> {
        let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
        if !decimals.is_empty() && !self.ring.has_fractions() {
            return unread(format!("{text} has no plain meaning in {}", self.ring.ty));
        }
        let top = Poly::integer(Int::from_digits([whole, decimals].concat().as_bytes()), self.cx);
        Ok(top.over(&Int::small(10).pow(decimals.len() as u64), self.cx)?)
    }

    /// `(term : T)`, in which every leaf is cast to T.
    pub fn ascribed(&mut self, term: &Term) -> Reading<Poly> {
        let leaves = self.scope.leaves([term]);
        if leaves.clash || leaves.ty.is_some_and(|ty| !lies_within(&ty, &self.ring.ty)) {
            return unread(format!("`{term}` is not known to be in {}", self.ring.ty));
        }
        if self.scope.bends_to(term, &self.ring.ty) {
            return self.atom(format!("({term} : {})", self.ring.ty), Meaning::Nothing);
        }
        match term.inverted() {
            Some(inner) if self.ring.is_field => self.reciprocal(inner),
            _ => self.poly(term),
        }
    }

    fn leaf(&mut self, term: &Term) -> Reading<Poly> {
        let (scope, ty) = (self.scope, &self.ring.ty);
        let is_printed_unit =
            scope.is_printed && term.name() == Some("I") && scope.local("I").is_none();
        match (scope.kind(term), term) {
            (Kind::Known(own), _) if own != *ty => self.cast(term, false),
            _ if ty.name() == Some("ℂ") && (is_printed_unit || scope.is_imaginary_unit(term)) => {
                self.atom_for("Complex.I".into(), term.to_string(), Meaning::ImaginaryUnit)
            }
            _ if scope.is_pi(term) => {
                self.atom_for("Real.pi".into(), term.to_string(), Meaning::Nothing)
            }
            _ if let Some(inner) =
                scope.real_argument(term, "sqrt").filter(|a| !scope.bends_to(a, ty)) =>
            {
                self.atom(format!("√{}", inner.within(ARGUMENT)), Meaning::RootOf(inner.clone()))
            }
            // Alone, as a coefficient, it might take another type than it has here.
            (_, Term::Opaque(_)) if !scope.is_printed => {
                unread(format!("the type of `{term}` is not known"))
            }
            (_, Term::Infix(..) | Term::ForAll(..) | Term::Prefix("¬", _)) => {
                unread(format!("`{term}` is no arithmetic"))
            }
            _ => self.atom(term.as_base(), Meaning::Nothing),
        }
    }

    /// From another type. `norm_num` sees through the cast of a numeral from ℕ, ℤ or ℚ.
    fn cast(&mut self, mut term: &Term, has_arrow: bool) -> Reading<Poly> {
        let (scope, ty) = (self.scope, &self.ring.ty);
        if let Term::Typed(parts) = term {
            let (inner, own) = (&parts[0], canonical(&parts[1]));
            let is_fraction =
                matches!(inner, Term::Infix("/", sides) if sides.iter().all(is_whole_numeral));
            let is_rational = own.name() == Some("ℚ") && self.ring.has_fractions();
            if is_whole_numeral(inner) && (is_whole(&own) || is_rational)
                || is_fraction && is_rational
            {
                return self.poly(inner);
            }
            term = if scope.has_type(inner, &own) { inner } else { term };
        }
        let key = format!("↑{}", term.within(ARGUMENT));
        // An ascription alone would change the type at which one of Mathlib's functions is used.
        let is_declared = term.call().is_some_and(|(name, _)| scope.declared_type(name).is_some());
        let text = match scope.kind(term) {
            Kind::Known(own) if own == *ty => return self.poly(term),
            Kind::Adapts if is_whole_numeral(term) && !scope.is_printed => return self.poly(term),
            Kind::Adapts => {
                return unread(format!("the type that `{key}` is cast from is not shown"));
            }
            _ if has_arrow => key.clone(),
            _ if is_declared && !scope.bends_to(term, ty) => format!("({term} : {ty})"),
            _ => format!("({key} : {ty})"),
        };
        self.atom_for(key, text, Meaning::Nothing)
    }

    /// What `term • x` multiplies x by, if it is known.
    pub fn scalar(&mut self, term: &Term) -> Reading<Option<Poly>> {
        match self.scope.kind(term) {
            Kind::Adapts if is_whole_numeral(term) => {
                self.has_scalars |= term.to_string().contains('-')
            }
            Kind::Known(ty) if ty.name() == Some("ℕ") && is_natural(term) => {}
            Kind::Known(ty)
                if ty == self.ring.ty || ty.name() == Some("ℤ") && operands(term).is_none() =>
            {
                self.has_scalars = true
            }
            _ => return Ok(None),
        }
        self.poly(term).map(Some)
    }

    fn reciprocal(&mut self, term: &Term) -> Reading<Poly> {
        let value = self.poly(term)?;
        self.denominators.push((term.clone(), value.clone()));
        self.inverse(&value)
    }

    pub fn inverse(&mut self, value: &Poly) -> Reading<Poly> {
        if value.is_zero() {
            return Ok(Poly::ZERO);
        }
        let inverse = |this: &mut Self, factor: Poly| match factor.is_constant()
            && this.ring.is_char_zero
        {
            true => Ok(Poly::one(this.cx).known_quotient(&factor, this.cx)?),
            false => this.atom(format!("{}⁻¹", this.text(&factor)?), Meaning::InverseOf(factor)),
        };
        self.by_factors(value, inverse)
    }

    /// Applies a multiplicative map to each factor of a monomial, or to a sum as a whole.
    fn by_factors(
        &mut self,
        value: &Poly,
        map: impl Fn(&mut Self, Poly) -> Reading<Poly>,
    ) -> Reading<Poly> {
        let cx = self.cx;
        if value.term_count() != 1 {
            return map(self, value.clone());
        }
        let lead = value.leading_coefficient(cx)?;
        let mut product = if lead.is_one() { lead } else { map(self, lead)? };
        for var in value.vars() {
            let image = map(self, Poly::power_of(&var, 1, cx)?)?;
            product = product.mul(&image.pow_u64(value.degree_in(&var), cx)?, cx)?;
        }
        Ok(product)
    }

    /// `None` unless the exponent is a sum of products of natural numbers.
    fn power(&mut self, base: &Term, exponent: &Term) -> Reading<Option<Poly>> {
        let (cx, naturals) = (self.cx, number_type("ℕ"));
        match self.scope.kind(exponent) {
            Kind::Adapts if is_whole_numeral(exponent) && is_natural(exponent) => {}
            Kind::Adapts if self.scope.is_printed => {
                return unread(format!("the type of the exponent `{exponent}` is not shown"));
            }
            Kind::Known(ty) if ty == naturals && is_natural(exponent) => {}
            _ => return Ok(None),
        }
        let ring = Structure { ty: naturals, is_field: false, ..self.ring.clone() };
        let mut exponents = Normaliser::new(self.scope, &ring, cx);
        let (base, mut product) = (self.poly(base)?, Poly::one(cx));
        for term in exponents.poly(exponent)?.terms(0..usize::MAX, cx)? {
            let times = term.leading_coefficient(cx)?;
            let symbol = exponents.text(&term.known_quotient(&times, cx)?)?;
            let raised = |this: &mut Self, factor: Poly| {
                let is_number = factor.is_constant();
                let base = this.text(&factor)?;
                let base = if is_number { format!("({base} : {})", this.ring.ty) } else { base };
                this.atom(format!("({base} ^ {symbol})"), Meaning::Nothing)
            };
            let power =
                if term.is_constant() { base.clone() } else { self.by_factors(&base, raised)? };
            product = product.mul(&power.pow(&times.constant_numerator(), cx)?, cx)?;
        }
        Ok(Some(product))
    }

    /// In brackets, unless it binds as tightly as an argument.
    pub fn text(&self, poly: &Poly) -> Reading<String> {
        let mut printer = Printer::new(Notation::Lean, usize::MAX, self.cx);
        printer.poly(poly)?;
        let text = printer.finish().0;
        let is_bracketed = text.starts_with('(')
            && text.ends_with(')')
            && self.atoms.iter().any(|(var, _)| var.name() == text);
        let is_bare = is_bracketed || !text.contains([' ', '-', '↑', '√']);
        Ok(if is_bare { text } else { format!("({text})") })
    }

    /// With its type, unless that shows.
    pub fn typed_term(&self, poly: &Poly) -> Reading<Term> {
        Ok(self.typed(parse::term(&self.text(poly)?)))
    }

    pub fn typed(&self, term: Term) -> Term {
        let ty = &self.ring.ty;
        if self.scope.has_type(&term, ty) { term } else { Term::Typed([term, ty.clone()].into()) }
    }

    /// A term for `value` that `positivity` shows to be positive: expanded, or as it was written.
    pub fn positive_term(&self, value: &Poly) -> Reading<Option<Term>> {
        if !is_ordered_field(&self.ring.ty) {
            return Ok(None);
        }
        let mut spellings = vec![self.typed_term(value)?];
        for (term, poly) in &self.denominators {
            if poly.equals(value, self.cx)? {
                spellings.push(self.typed(term.clone()));
            }
        }
        Ok(spellings
            .into_iter()
            .find(|term| self.scope.sign(term, &self.ring.ty) == Sign::Positive))
    }

    /// The a for which `value` is the atom `a⁻¹`.
    pub fn argument_of_inverse(&self, value: &Poly) -> Reading<Option<Poly>> {
        for (var, meaning) in &self.atoms {
            if let Meaning::InverseOf(inner) = meaning
                && value.equals(&Poly::power_of(var, 1, self.cx)?, self.cx)?
            {
                return Ok(Some(inner.clone()));
            }
        }
        Ok(None)
    }

    /// Whether it is one of the atoms so far, or a numeral with its type.
    pub fn has_met(&self, term: &Term) -> bool {
        matches!(term, Term::Typed(parts) if is_whole_numeral(&parts[0]))
            || self.atoms.iter().any(|(var, _)| var.name() == term.as_base())
    }

    fn atom(&mut self, text: String, meaning: Meaning) -> Reading<Poly> {
        self.atom_for(text.clone(), text, meaning)
    }

    /// Variables rank as they were declared, and other atoms after them as they are met.
    fn atom_for(&mut self, key: String, text: String, meaning: Meaning) -> Reading<Poly> {
        if text.contains('⋯') {
            return unread(format!("part of `{text}` is not shown"));
        }
        let place = *self.places.entry(key).or_insert(self.atoms.len());
        if place == self.atoms.len() {
            let declared = self.scope.locals.iter().rposition(|local| local.name == text);
            let rank = declared.unwrap_or(self.scope.locals.len() + place);
            self.atoms.push((Var::new(&text, Some(rank)), meaning));
        }
        Ok(Poly::power_of(&self.atoms[place].0, 1, self.cx)?)
    }
}
