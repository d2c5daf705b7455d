//! Remainders by a Gröbner basis, by the quickest method for the ring.

use super::f4;
use super::frames::{in_frame, stored};
use super::reduction::{Divisor, Reducer};
use crate::fault::Outcome;
use crate::poly::geobucket::Geobucket;
use crate::poly::{Arrange, Context, GroebnerMethod, Poly, Terms};
use crate::ring::Int;

/// A matrix has a column for every monomial on the way down, so a degree beyond this and the number
/// of terms is left to the geobucket, which can cross gaps.
const MAX_SPARSE_DEGREE: u64 = 1 << 8;

/// Whether F4 and its matrices suit these.
pub fn suits_matrices<'a>(all: impl IntoIterator<Item = &'a Terms>, cx: &Context) -> bool {
    let is_modest = |terms: &Terms| terms.degree() <= MAX_SPARSE_DEGREE.max(terms.len() as u64);
    cx.methods.groebner == GroebnerMethod::Auto
        && cx.ring.is_field()
        && (cx.ring.is_ordered() || cx.ring.word_modulus().is_some())
        && all.into_iter().all(is_modest)
}

/// Each as a numerator and a denominator. The basis leads with positive integers, or with 1 in a finite field.
pub fn remainders(
    dividends: Vec<Terms>,
    basis: &[Terms],
    cx: &Context,
) -> Outcome<Vec<(Terms, Int)>> {
    let whole = |all: Vec<Terms>| all.into_iter().map(|terms| (terms, Int::ONE)).collect();
    let Some(packing) = basis.first().map(|first| *first.packing()) else {
        return Ok(whole(dividends));
    };
    if suits_matrices(dividends.iter().chain(basis), cx) {
        return match cx.ring.word_modulus() {
            Some(prime) => f4::remainders_modulo(&dividends, basis, *prime, &cx.budget).map(whole),
            None => f4::remainders_over_q(&dividends, basis, &cx.budget),
        };
    }
    let divisors: Vec<_> = basis.iter().cloned().map(Divisor::new).collect();
    let usable: Vec<_> = (0..basis.len()).rev().collect();
    let reducer = Reducer::new(packing, &divisors, &usable, false, cx);
    let remainder = |terms: Terms| {
        let reduced = reducer.reduce(Geobucket::of(terms, cx)?)?;
        Ok((reduced.remainder, reduced.scale))
    };
    dividends.into_iter().map(remainder).collect()
}

/// By a reduced basis.
pub fn normal_forms(polys: &[Poly], basis: &[Poly], cx: &Context) -> Outcome<Vec<Poly>> {
    in_frame(basis.iter().chain(polys), cx, |frame, mut terms| {
        let found = remainders(terms.split_off(basis.len()), &terms, cx)?.into_iter().zip(polys);
        found
            .map(|((rest, by), poly)| stored(frame, rest, &(&by * poly.denominator()), cx))
            .collect()
    })
}

pub fn normal_form(poly: &Poly, basis: &[Poly], cx: &Context) -> Outcome<Poly> {
    Ok(normal_forms(std::slice::from_ref(poly), basis, cx)?.remove(0))
}

/// The reduced basis from any Gröbner basis over a field, greatest leading monomial first.
pub fn interreduced(mut basis: Vec<Terms>, cx: &Context) -> Outcome<Vec<Terms>> {
    basis.arrange_by(|a, b| a.packing().compare(a.monomial(0), b.monomial(0)));
    let mut minimal: Vec<Terms> = Vec::new();
    for terms in basis {
        if !minimal.iter().any(|kept| kept.packing().divides(kept.monomial(0), terms.monomial(0))) {
            minimal.push(terms);
        }
    }
    minimal.reverse();
    let tails = minimal.iter().map(|terms| terms.slice(1..terms.len())).collect();
    let rejoined = |((mut tail, scale), old): ((Terms, Int), &Terms)| {
        let (lead, value) = old.term(0);
        let mut terms = Terms::single(*old.packing(), lead, value * &scale.into());
        terms.append(&mut tail, &cx.budget).map(|()| terms)
    };
    remainders(tails, &minimal, cx)?.into_iter().zip(&minimal).map(rejoined).collect()
}
