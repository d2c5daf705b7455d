//! Resultants and discriminants.

pub(super) mod modular;

use super::calculus;
use super::division::sequence::{Kind, Sequence};
use super::gcd::content_of;
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Univariate, Var};

/// The determinant of the Sylvester matrix; 0 if either polynomial is.
pub fn resultant(f: &Poly, g: &Poly, var: &Var, cx: &Context) -> Outcome<Poly> {
    cx.ring.require_domain()?;
    if f.is_zero() || g.is_zero() {
        return Ok(Poly::ZERO);
    }
    let (a, b) = (f.numerator(), g.numerator());
    let whole = match modular::resultant(&a, &b, var, cx)? {
        Some(whole) => whole,
        None => by_subresultants(&a, &b, var, &cx.in_ring(cx.ring.without_fractions()))?,
    };
    // The matrix has deg g rows of f and deg f rows of g.
    let scale = |p: &Poly, rows: u64| Poly::one(cx).over(p.denominator(), cx)?.pow_u64(rows, cx);
    whole.mul(&scale(f, g.degree_in(var))?.mul(&scale(g, f.degree_in(var))?, cx)?, cx)
}

pub(super) fn by_subresultants(f: &Poly, g: &Poly, var: &Var, cx: &Context) -> Outcome<Poly> {
    let (m, n) = (f.degree_in(var), g.degree_in(var));
    if m < n {
        let swapped = by_subresultants(g, f, var, cx)?;
        return if m & n & 1 == 1 { swapped.neg(cx) } else { Ok(swapped) };
    }
    Sequence::new(
        Univariate::of(f, var, cx)?,
        Univariate::of(g, var, cx)?,
        Kind::Subresultant,
        content_of,
        var,
        cx,
    )
    .resultant()
}

/// `(-1)^(n(n-1)/2) * resultant(f, f') / lc(f)`, with `f'` taken to have degree `n - 1` even
/// when the characteristic lowers it. 0 for a constant.
pub fn discriminant(f: &Poly, var: &Var, cx: &Context) -> Outcome<Poly> {
    let parts = Univariate::of(f, var, cx)?;
    let derivative = calculus::derivative(f, var, 1, cx)?;
    let value = resultant(f, &derivative, var, cx)?;
    if value.is_zero() {
        return Ok(value);
    }
    let (n, lead) = (parts.degree(), parts.leading());
    let value = value
        .mul(&lead.pow_u64(n - 1 - derivative.degree_in(var), cx)?, cx)?
        .known_quotient(&lead, cx)?;
    if n % 4 >= 2 { value.neg(cx) } else { Ok(value) }
}
