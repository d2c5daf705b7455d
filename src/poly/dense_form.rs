//! Polynomials in one variable as vectors of coefficients, for the dense algorithms.

use std::sync::Arc;

use super::distributed::Frame;
use super::{Context, MulMethod, Poly, Terms, Var};
use crate::dense::integers::{self, Quotient};
use crate::dense::{self, Dense, Field, Residues, with_field};
use crate::fault::Outcome;
use crate::ring::{Coeff, Int};

/// A dense method needs a term in one place of this many.
const MAX_SPARSITY: u64 = 8;
/// With fewer steps than this and a shorter divisor, division on the terms is as fast.
const MIN_DIVISION: u64 = 12;
/// Squaring pays across gaps of this many times the divisor's degree.
const MIN_GAP: u64 = 16;
/// Longer coefficients are divided faster by halving on the terms.
const MAX_PACKED_BITS: u64 = 96;

impl Poly {
    pub fn is_dense(&self) -> bool {
        self.degree() <= MAX_SPARSITY * self.term_count() as u64
    }

    /// The image of the numerator, which must have at most one variable.
    pub fn to_dense<F: Field>(&self, field: &F, cx: &Context) -> Outcome<Dense<F>> {
        cx.budget.foresee(self.degree() as f64 * size_of::<F::Element>() as f64)?;
        let (flat, mut image) =
            (self.flat(cx)?, vec![Default::default(); self.degree() as usize + 1]);
        for (monomial, value) in flat.terms().iter() {
            image[flat.terms().packing().degree(monomial) as usize] = field.image_of(value);
        }
        dense::trim(field, &mut image);
        Ok(image)
    }

    /// The numerator's coefficients, which must be integers, in at most one variable.
    pub fn to_integers(&self, cx: &Context) -> Outcome<Vec<Int>> {
        cx.budget.foresee(self.degree() as f64 * size_of::<Int>() as f64 + self.bytes())?;
        let (flat, mut values) = (self.flat(cx)?, vec![Int::ZERO; self.degree() as usize + 1]);
        for (monomial, value) in flat.terms().iter() {
            values[flat.terms().packing().degree(monomial) as usize] = value.integer().clone();
        }
        Ok(values)
    }

    pub fn from_integers(values: Vec<Int>, var: &Var, cx: &Context) -> Outcome<Poly> {
        Poly::from_coefficients(values.into_iter().map(Coeff::from), var, cx)
    }

    /// The variable, if the dense methods over a finite field suit this polynomial.
    pub fn dense_variable(&self, cx: &Context) -> Option<Var> {
        let suits =
            cx.methods.mul == MulMethod::Auto && self.is_dense() && cx.ring.is_finite_field();
        suits.then(|| <[Var; 1]>::try_from(self.vars()).ok()).flatten().map(|[var]| var)
    }

    /// From coefficients of degree 0 and up, which must be reduced.
    pub fn from_coefficients(
        values: impl DoubleEndedIterator<Item = Coeff> + ExactSizeIterator,
        var: &Var,
        cx: &Context,
    ) -> Outcome<Poly> {
        let frame = Frame::new(Arc::new([var.clone()]), values.len() as u64, cx)?;
        let (mut terms, x) = (
            Terms::with_capacity(frame.packing, values.len(), &cx.budget)?,
            frame.packing.pack(&[1]),
        );
        for (exponent, value) in values.enumerate().rev() {
            terms.push(x.iter().map(|word| word * exponent as u64), value);
        }
        Poly::from_distributed(frame.holding(terms), cx)
    }

    /// `field` must be the ring.
    pub fn from_dense<F: Field>(
        field: &F,
        poly: &Dense<F>,
        var: &Var,
        cx: &Context,
    ) -> Outcome<Poly> {
        let values = poly.iter().map(|c| field.preimage(c).unwrap_or_default());
        Poly::from_coefficients(values, var, cx)
    }

    /// Of the numerators over Z, if both are dense in one variable and that settles it.
    pub(super) fn divide_as_integers(
        &self,
        divisor: &Poly,
        cx: &Context,
    ) -> Outcome<Option<Option<Poly>>> {
        let steps = self.degree().saturating_sub(divisor.degree());
        let suits = cx.methods.mul == MulMethod::Auto
            && cx.ring.is_ordered()
            && steps.min(divisor.degree()) >= MIN_DIVISION
            && self.is_dense()
            && divisor.is_dense()
            && self.bits() <= MAX_PACKED_BITS;
        let vars = if suits { Poly::vars_of([self, divisor]) } else { Vec::new() };
        let [var] = &vars[..] else { return Ok(None) };
        let (f, g) = (self.to_integers(cx)?, divisor.to_integers(cx)?);
        Ok(match integers::exact_quotient(&f, &g, &cx.budget)? {
            Quotient::Exact(values) => Some(Some(Poly::from_integers(values, var, cx)?)),
            Quotient::None => Some(None),
            Quotient::Unknown => None,
        })
    }

    /// The remainder, by Horner's rule and squaring, if this has few terms and the divisor is
    /// dense in the same one variable, over a finite field. The divisor's inverse is found once,
    /// which pseudo-division's own way across gaps, made for any ring, cannot do.
    pub fn reduce_across_gaps(&self, divisor: &Poly, cx: &Context) -> Outcome<Option<Poly>> {
        let suits = |var: &Var| {
            self.degree() / (self.term_count() as u64).max(1) / MIN_GAP > divisor.degree()
                && self.vars() == std::slice::from_ref(var)
        };
        let Some(var) = divisor.dense_variable(cx).filter(suits) else { return Ok(None) };
        let flat = self.flat(cx)?;
        let exponents =
            flat.terms().iter().map(|(monomial, _)| flat.terms().packing().degree(monomial));
        let gaps =
            exponents.clone().zip(exponents.skip(1).chain([0])).map(|(high, low)| high - low);
        with_field!(cx.ring, |field| {
            let residues = Residues::new(field, divisor.to_dense(field, cx)?, &cx.budget)?;
            let mut sum = Vec::new();
            for (value, gap) in flat.terms().coefficients().iter().zip(gaps) {
                dense::add_term(field, &mut sum, 0, &field.image_of(value));
                sum = residues.mul(&sum, &residues.power_of_x(&gap.into())?)?;
            }
            Poly::from_dense(field, &sum, &var, cx).map(Some)
        })
    }

    /// The quotient and remainder, if both are dense in the same one variable, over a finite field.
    pub fn divide_densely(&self, divisor: &Poly, cx: &Context) -> Outcome<Option<[Poly; 2]>> {
        fn over<F: Field>(
            field: &F,
            [f, g]: [&Poly; 2],
            var: &Var,
            cx: &Context,
        ) -> Outcome<[Poly; 2]> {
            let mut rest = f.to_dense(field, cx)?;
            let quotient = dense::divide(field, &mut rest, &g.to_dense(field, cx)?, &cx.budget)?;
            Ok([
                Poly::from_dense(field, &quotient, var, cx)?,
                Poly::from_dense(field, &rest, var, cx)?,
            ])
        }
        let steps = self.degree().saturating_sub(divisor.degree());
        let suits = cx.methods.mul == MulMethod::Auto
            && steps.max(divisor.degree()) >= MIN_DIVISION
            && divisor.is_dense()
            && steps <= MAX_SPARSITY * (self.term_count() + divisor.term_count()) as u64
            && cx.ring.is_finite_field();
        let vars = if suits { Poly::vars_of([self, divisor]) } else { Vec::new() };
        let [var] = &vars[..] else { return Ok(None) };
        with_field!(cx.ring, |field| over(field, [self, divisor], var, cx).map(Some))
    }
}
