//! `Poly`, the value that the rest of the program works with, whatever its representation.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::distributed::{Distributed, Frame};
use super::monomial::checked_degree;
use super::recursive::Recursive;
use super::{Context, Repr, Terms, Var};
use crate::fault::Outcome;
use crate::ring::{Coeff, Int};

/// A numerator. Every polynomial without variables is a `Constant`.
#[derive(Clone, Debug)]
pub enum Body {
    Constant(Coeff),
    Distributed(Arc<Distributed>),
    Recursive(Recursive),
}

/// A numerator over one positive denominator, in lowest terms. That is 1 unless the ring has
/// fractions. Cloning shares the terms.
#[derive(Clone, Debug)]
pub struct Poly {
    body: Body,
    denominator: Int,
}

impl Poly {
    pub const ZERO: Poly = Poly::constant(Coeff::ZERO);

    /// `value` must be reduced in the ring.
    pub const fn constant(value: Coeff) -> Poly {
        Poly { body: Body::Constant(value), denominator: Int::ONE }
    }

    pub fn integer(value: impl Into<Int>, cx: &Context) -> Poly {
        Poly::constant(cx.ring.reduce(value.into().into()))
    }

    pub fn one(cx: &Context) -> Poly {
        Poly::integer(Int::ONE, cx)
    }

    /// The generator of the ring, if it is an extension.
    pub fn generator(cx: &Context) -> Outcome<Option<Poly>> {
        let over = |(root, scale)| Poly::constant(root).over(scale, cx);
        cx.ring.generator().map(over).transpose()
    }

    /// `var^exponent`.
    pub fn power_of(var: &Var, exponent: u64, cx: &Context) -> Outcome<Poly> {
        let frame = Frame::new(Arc::new([var.clone()]), checked_degree(exponent.into())?, cx)?;
        let term = Terms::single(
            frame.packing,
            &frame.packing.pack(&[exponent]),
            cx.ring.reduce(Coeff::ONE),
        );
        Poly::from_distributed(frame.holding(term), cx)
    }

    /// Stores `flat` in the representation of `cx`.
    pub fn from_distributed(flat: Distributed, cx: &Context) -> Outcome<Poly> {
        if flat.degree() == 0 {
            return Ok(Poly::constant(flat.into_terms().pop().unwrap_or_default()));
        }
        Ok(match cx.repr {
            Repr::Distributed => {
                Poly { body: Body::Distributed(Arc::new(flat)), denominator: Int::ONE }
            }
            _ => Poly::from_recursive(Recursive::from_distributed(&flat, cx)?),
        })
    }

    /// From terms in any order. `None` if a total degree does not fit the frame.
    pub fn from_exponents(
        frame: &Frame,
        terms: impl IntoIterator<Item = (Vec<u64>, Coeff)>,
        cx: &Context,
    ) -> Outcome<Option<Poly>> {
        let (mut monomials, mut values) = (Vec::new(), Vec::new());
        for (exponents, value) in terms {
            if exponents.iter().sum::<u64>() > frame.packing.capacity() {
                return Ok(None);
            }
            cx.budget.reserve(&mut values, 1)?;
            monomials.extend(frame.packing.pack(&exponents));
            values.push(value);
        }
        let terms = Terms::from_unsorted(frame.packing, &monomials, values, cx)?;
        Poly::from_distributed(frame.holding(terms), cx).map(Some)
    }

    pub(super) fn from_recursive(mut nested: Recursive) -> Poly {
        while let (Recursive::Node(node), 0) = (&nested, nested.degree()) {
            nested = node.terms()[0].1.clone();
        }
        match nested {
            Recursive::Constant(value) => Poly::constant(value),
            nested => Poly { body: Body::Recursive(nested), denominator: Int::ONE },
        }
    }

    /// Divides by a non-zero integer, in a ring with fractions; by 1, anywhere.
    pub fn over(self, divisor: &Int, cx: &Context) -> Outcome<Poly> {
        if divisor.is_one() {
            return Ok(self);
        }
        let mut common = self.content_with(divisor.abs());
        if divisor.is_negative() {
            common = -&common;
        }
        let denominator = &self.denominator * &divisor.over(&common);
        Ok(Poly { denominator, ..self.numerator_over(&common, cx)? })
    }

    /// The numerator over a positive `denominator` known to share no factor with it.
    pub(super) fn over_coprime(self, denominator: Int) -> Poly {
        Poly { denominator, ..self }
    }

    /// The numerator, divided by a common factor of its integer coefficients.
    pub fn numerator_over(&self, factor: &Int, cx: &Context) -> Outcome<Poly> {
        if factor.is_one() {
            return Ok(self.numerator());
        }
        self.map_numerator(&|value| value.over(factor), cx)
    }

    /// The gcd of `start` and the numerator's integers.
    pub fn content_with(&self, mut start: Int) -> Int {
        self.all_coefficients(|value| {
            start = value.content_with(&start);
            !start.is_one()
        });
        start
    }

    pub fn body(&self) -> &Body {
        &self.body
    }

    /// Those of a distributed numerator that is not shared. The caller must leave none of them zero.
    pub(super) fn coefficients_mut(&mut self) -> Option<&mut [Coeff]> {
        let Body::Distributed(flat) = &mut self.body else { return None };
        Arc::get_mut(flat).map(Distributed::coefficients_mut)
    }

    pub fn numerator(&self) -> Poly {
        Poly { body: self.body.clone(), denominator: Int::ONE }
    }

    pub fn denominator(&self) -> &Int {
        &self.denominator
    }

    /// The numerator, if there are no variables.
    pub fn as_constant(&self) -> Option<&Coeff> {
        match &self.body {
            Body::Constant(value) => Some(value),
            _ => None,
        }
    }

    /// The numerator of a rational number; 0 if there are variables.
    pub fn constant_numerator(&self) -> Int {
        self.as_constant().map_or(Int::ZERO, |value| value.integer().clone())
    }

    /// The coefficient itself, for a constant with no denominator.
    pub fn as_scalar_mut(&mut self) -> Option<&mut Coeff> {
        match &mut self.body {
            Body::Constant(value) if self.denominator.is_one() => Some(value),
            _ => None,
        }
    }

    pub fn as_scalar(&self) -> Option<&Coeff> {
        self.as_constant().filter(|_| self.denominator.is_one())
    }

    pub fn as_integer(&self) -> Option<&Int> {
        self.as_scalar()?.as_integer()
    }

    /// Of two constants, in the order of `Ring::compare`.
    pub fn compare_numbers(&self, other: &Poly, cx: &Context) -> Ordering {
        self.as_constant().zip(other.as_constant()).map_or(Ordering::Equal, |(a, b)| {
            cx.ring.compare((a, &self.denominator), (b, &other.denominator))
        })
    }

    pub fn is_constant(&self) -> bool {
        self.as_constant().is_some()
    }

    pub fn is_zero(&self) -> bool {
        self.as_constant().is_some_and(Coeff::is_zero)
    }

    pub fn is_one(&self) -> bool {
        self.as_integer().is_some_and(Int::is_one)
    }

    pub fn term_count(&self) -> usize {
        match &self.body {
            Body::Constant(value) => usize::from(!value.is_zero()),
            Body::Distributed(flat) => flat.terms().len(),
            Body::Recursive(nested) => nested.term_count(),
        }
    }

    /// The total degree; 0 for every constant, zero included.
    pub fn degree(&self) -> u64 {
        match &self.body {
            Body::Constant(_) => 0,
            Body::Distributed(flat) => flat.degree(),
            Body::Recursive(nested) => nested.degree(),
        }
    }

    pub fn degree_in(&self, var: &Var) -> u64 {
        match &self.body {
            Body::Constant(_) => 0,
            Body::Distributed(flat) => flat.degree_in(var),
            Body::Recursive(nested) => nested.degree_in(var),
        }
    }

    /// The variables that occur, greatest first.
    pub fn vars(&self) -> Vec<Var> {
        match &self.body {
            Body::Constant(_) => Vec::new(),
            Body::Distributed(flat) => flat.used_vars(),
            Body::Recursive(nested) => nested.vars(true),
        }
    }

    /// The variables that occur in any of `polys`, greatest first.
    pub fn vars_of<'a>(polys: impl IntoIterator<Item = &'a Poly>) -> Vec<Var> {
        let mut vars: Vec<Var> = polys.into_iter().flat_map(Poly::vars).collect();
        vars.sort();
        vars.dedup();
        vars
    }

    pub fn has_parameters(&self) -> bool {
        let may_have = |vars: &[Var]| vars.last().is_some_and(Var::is_parameter);
        match self.body() {
            Body::Distributed(flat) if !may_have(flat.vars()) => false,
            _ => may_have(&self.vars()),
        }
    }

    /// As `vars_of`, without the parameters.
    pub fn true_vars_of<'a>(polys: impl IntoIterator<Item = &'a Poly>) -> Vec<Var> {
        Poly::vars_of(polys).into_iter().filter(|var| !var.is_parameter()).collect()
    }

    /// Whether it has no variables but parameters.
    pub fn is_coefficient(&self) -> bool {
        self.vars().first().is_none_or(Var::is_parameter)
    }

    /// Visits the numerator's coefficients until `visit` returns false.
    pub fn all_coefficients(&self, mut visit: impl FnMut(&Coeff) -> bool) -> bool {
        match &self.body {
            Body::Constant(value) => visit(value),
            Body::Distributed(flat) => flat.terms().coefficients().iter().all(visit),
            Body::Recursive(nested) => nested.all_coefficients(&mut visit),
        }
    }

    /// The length of the numerator's longest coefficient.
    pub fn bits(&self) -> u64 {
        let mut longest = 0;
        self.all_coefficients(|value| {
            longest = longest.max(value.bits());
            true
        });
        longest
    }

    /// What it would allocate if it shared nothing.
    pub fn bytes(&self) -> f64 {
        self.denominator.bytes()
            + match &self.body {
                Body::Constant(value) => value.bytes(),
                Body::Distributed(flat) => flat.bytes(),
                Body::Recursive(nested) => nested.bytes(),
            }
    }

    /// True only of equal values, and of all that are also stored in the same way.
    pub fn is_stored_like(&self, other: &Poly) -> bool {
        self.denominator == other.denominator
            && match (&self.body, &other.body) {
                _ if self.address().is_some() && self.address() == other.address() => true,
                (Body::Constant(a), Body::Constant(b)) => a == b,
                (Body::Distributed(a), Body::Distributed(b)) => {
                    a.vars() == b.vars() && a.terms() == b.terms()
                }
                (Body::Recursive(a), Body::Recursive(b)) => a == b,
                _ => false,
            }
    }

    /// Agrees with `is_stored_like`.
    pub fn hash_stored(&self, hasher: &mut impl Hasher) {
        (self.degree(), &self.denominator).hash(hasher);
        self.vars().iter().for_each(|var| var.name().hash(hasher));
        self.all_coefficients(|value| {
            value.parts().hash(hasher);
            true
        });
        if let Body::Distributed(flat) = &self.body {
            flat.terms().monomial_words().hash(hasher);
        }
    }

    /// Of the numerator's terms, which clones share; `None` for a constant.
    pub fn address(&self) -> Option<usize> {
        match &self.body {
            Body::Distributed(flat) => Some(Arc::as_ptr(flat).addr()),
            Body::Recursive(Recursive::Node(node)) => Some(Arc::as_ptr(node).addr()),
            _ => None,
        }
    }

    /// The numerator with `map` applied to each coefficient. It must take zero to zero.
    pub fn map_numerator(&self, map: &dyn Fn(&Coeff) -> Coeff, cx: &Context) -> Outcome<Poly> {
        match &self.body {
            Body::Constant(value) => Ok(Poly::constant(map(value))),
            Body::Distributed(flat) => Poly::from_distributed(
                flat.frame().into_holding(flat.terms().map_coefficients(&cx.budget, map)?),
                cx,
            ),
            Body::Recursive(nested) => Ok(Poly::from_recursive(nested.map_coefficients(map, cx)?)),
        }
    }

    /// The numerator in the distributed representation.
    pub fn flat(&self, cx: &Context) -> Outcome<Arc<Distributed>> {
        match &self.body {
            Body::Constant(value) => Ok(Arc::new(Distributed::constant(value.clone(), cx))),
            Body::Distributed(flat) => Ok(flat.clone()),
            Body::Recursive(nested) => nested.to_distributed(cx).map(Arc::new),
        }
    }

    /// The numerator in the recursive representation of `cx`.
    pub fn nested(&self, cx: &Context) -> Outcome<Recursive> {
        match &self.body {
            Body::Constant(value) => Ok(Recursive::Constant(value.clone())),
            Body::Distributed(flat) => Recursive::from_distributed(flat, cx),
            Body::Recursive(nested) => Ok(nested.clone()),
        }
    }

    /// The same value in the representation of `cx`.
    pub fn stored_for(&self, cx: &Context) -> Outcome<Poly> {
        if matches!(
            (&self.body, cx.repr),
            (Body::Constant(_), _) | (Body::Distributed(_), Repr::Distributed)
        ) {
            return Ok(self.clone());
        }
        let stored = Poly::from_distributed(Arc::unwrap_or_clone(self.flat(cx)?), cx)?;
        Ok(stored.over_coprime(self.denominator.clone()))
    }

    /// The same value under the order and representation of `cx`, with variables ranked anew.
    pub fn reranked(&self, rank: impl Fn(&Var) -> Var, cx: &Context) -> Outcome<Poly> {
        if self.is_constant() {
            return Ok(self.clone());
        }
        let stored = Poly::from_distributed(self.flat(cx)?.reranked(rank, cx)?, cx)?;
        Ok(stored.over_coprime(self.denominator.clone()))
    }

    /// The terms in `range`, counted from the greatest in the monomial order, one polynomial each.
    pub fn terms(&self, range: std::ops::Range<usize>, cx: &Context) -> Outcome<Vec<Poly>> {
        let flat = self.flat(cx)?;
        let term = |at: usize| {
            cx.budget.poll()?;
            Poly::from_distributed(flat.frame().holding(flat.terms().slice(at..at + 1)), cx)?
                .over(&self.denominator, cx)
        };
        (range.start..range.end.min(flat.terms().len())).map(term).collect()
    }

    pub fn leading_term(&self, cx: &Context) -> Outcome<Poly> {
        Ok(self.terms(0..1, cx)?.pop().unwrap_or(Poly::ZERO))
    }

    pub fn leading_coefficient(&self, cx: &Context) -> Outcome<Poly> {
        let value = self.flat(cx)?.terms().coefficients().first().cloned().unwrap_or_default();
        Poly::constant(value).over(&self.denominator, cx)
    }

    #[cfg(test)]
    pub fn is_well_formed(&self, cx: &Context) -> bool {
        let body = match &self.body {
            Body::Constant(value) => cx.ring.reduce(value.clone()) == *value,
            Body::Distributed(flat) => {
                cx.repr == Repr::Distributed
                    && flat.degree() > 0
                    && flat.vars().is_sorted_by(|a, b| a < b)
                    && flat.terms().packing().order() == cx.order
                    && flat.terms().is_well_formed(&cx.ring)
            }
            Body::Recursive(nested) => {
                cx.repr != Repr::Distributed && nested.degree() > 0 && nested.is_well_formed(cx)
            }
        };
        body && (self.denominator.is_one()
            || cx.ring.has_fractions()
                && self.denominator > Int::ONE
                && self.content_with(self.denominator.clone()).is_one())
    }
}
