//! Sums and products of a few terms, where setting up the general method would take most of the time.
//!
//! Each gives `None` unless it applies. None applies under `stats` or a `set` choice, which are
//! about the general methods.

use super::distributed::{Distributed, Frame};
use super::monomial::checked_degree;
use super::{Body, Context, Methods, Poly, Repr, Terms};
use crate::fault::Outcome;

/// The most terms in an operand, and the most term products.
const MAX_TERMS: usize = 16;
/// Longer coefficients need the polling and the memory checks of the general methods.
const MAX_BITS: u64 = 1 << 12;

/// Its terms, if it is distributed, short, and has no denominator.
fn short<'p>(poly: &'p Poly, cx: &Context) -> Option<&'p Distributed> {
    let Body::Distributed(flat) = poly.body() else { return None };
    let is_plain = cx.repr == Repr::Distributed
        && cx.methods == Methods::default()
        && !cx.budget.is_counting();
    let is_short = || flat.terms().len() <= MAX_TERMS && flat.terms().bits() <= MAX_BITS;
    (is_plain && poly.denominator().is_one() && is_short()).then_some(flat)
}

/// The sum of a polynomial and a constant, which is the least term in every order.
pub fn plus_constant(a: &Poly, b: &Poly, cx: &Context) -> Option<Outcome<Poly>> {
    let (flat, constant) =
        short(a, cx).zip(b.as_scalar()).or_else(|| short(b, cx).zip(a.as_scalar()))?;
    let (terms, packing) = (flat.terms(), *flat.terms().packing());
    let has_constant = terms.last().is_some_and(|(monomial, _)| packing.degree(monomial) == 0);
    let room = Terms::with_capacity(packing, terms.len() + usize::from(!has_constant), &cx.budget);
    Some(room.and_then(|mut sum| {
        terms
            .iter()
            .for_each(|(monomial, value)| sum.push(monomial.iter().copied(), value.clone()));
        match has_constant {
            true => _ = sum.add_to_last(constant, &cx.ring),
            false => sum.push(std::iter::repeat_n(0, packing.words()), constant.clone()),
        }
        Poly::from_distributed(flat.frame().into_holding(sum), cx)
    }))
}

/// The product, by sorting the term products, if a monomial of it takes one word.
pub fn product(a: &Poly, b: &Poly, cx: &Context) -> Outcome<Option<Poly>> {
    let Some((a, b)) = short(a, cx).zip(short(b, cx)) else { return Ok(None) };
    let count = a.terms().len() * b.terms().len();
    let degree = checked_degree(u128::from(a.degree()) + u128::from(b.degree()))?;
    let frame = Frame::of_pair(a, b, degree, cx)?;
    if count > MAX_TERMS || frame.packing.words() > 1 {
        return Ok(None);
    }
    let (rows, columns) = (a.in_frame(&frame, cx)?, b.in_frame(&frame, cx)?);
    let pairs = &mut [([0], &rows.coefficients()[0], &rows.coefficients()[0]); MAX_TERMS][..count];
    let all = rows.iter().flat_map(|row| columns.iter().map(move |column| (row, column)));
    for (pair, ((row, x), (column, y))) in pairs.iter_mut().zip(all) {
        *pair = ([row[0] + column[0]], x, y);
    }
    pairs.sort_unstable_by(|p, q| frame.packing.compare(&q.0, &p.0));
    let alike = || pairs.chunk_by(|p, q| p.0 == q.0);
    let mut terms = Terms::with_capacity(frame.packing, alike().count(), &cx.budget)?;
    for group in alike() {
        let mut sum = cx.ring.mul(group[0].1, group[0].2);
        group[1..].iter().for_each(|(_, x, y)| cx.ring.add_to(&mut sum, &cx.ring.mul(x, y)));
        terms.push(group[0].0.into_iter(), sum);
    }
    Poly::from_distributed(frame.into_holding(terms), cx).map(Some)
}

/// With these coefficients of 1, x, x^2 and so on, over Z or Q. `x` must be a variable.
pub fn in_powers_of(x: &Poly, coefficients: &[i64], cx: &Context) -> Option<Outcome<Poly>> {
    let flat = short(x, cx).filter(|flat| flat.vars().len() == 1 && flat.degree() == 1)?;
    let (&[word], true) = (flat.terms().monomial_words(), flat.terms().term(0).1.is_one()) else {
        return None;
    };
    let count = coefficients.iter().filter(|&&value| value != 0).count();
    Some(Terms::with_capacity(*flat.terms().packing(), count, &cx.budget).and_then(|mut terms| {
        for (exponent, &value) in coefficients.iter().enumerate().rev() {
            terms.push([word * exponent as u64].into_iter(), value.into());
        }
        Poly::from_distributed(flat.frame().into_holding(terms), cx)
    }))
}

/// Adds `summand` to `total` in place, if they have the same monomials and no term cancels.
pub fn absorb(total: &mut Poly, summand: &Poly, cx: &Context) -> Option<()> {
    let (own, other) = (short(total, cx)?, short(summand, cx)?);
    let is_alike = own.vars() == other.vars()
        && own.terms().packing() == other.terms().packing()
        && own.terms().monomial_words() == other.terms().monomial_words();
    let pairs = || own.terms().coefficients().iter().zip(other.terms().coefficients());
    (is_alike && pairs().all(|(a, b)| !cx.ring.add(a.clone(), b).is_zero())).then_some(())?;
    let sums = total.coefficients_mut()?.iter_mut();
    sums.zip(other.terms().coefficients()).for_each(|(sum, value)| cx.ring.add_to(sum, value));
    Some(())
}
