//! Contents and greatest common divisors.

mod brown;
pub mod extended;
pub(super) mod modular;
mod points;
pub(super) mod separated;
mod zippel;

pub(super) use points::term_values;
pub(super) use zippel::{Sparse, solve_vandermonde};

use super::division::sequence;
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Univariate, Var};
use crate::ring::{Int, Ring};

/// The positive number whose removal leaves coprime integer coefficients; 1 over Z/p.
pub fn numeric_content(f: &Poly, cx: &Context) -> Outcome<Poly> {
    cx.ring.require_gcds()?;
    if cx.ring.modulus().is_some() && !f.is_zero() {
        return Ok(Poly::one(cx));
    }
    Poly::integer(f.content_with(Int::ZERO), cx).over(f.denominator(), cx)
}

/// The gcd of the coefficients. Over Q it includes the numeric content, as over Z.
pub fn content_of(parts: &Univariate, cx: &Context) -> Outcome<Poly> {
    cx.ring.require_gcds()?;
    let whole = &without_fractions(cx);
    let mut coefficients: Vec<&Poly> = parts.coefficients().collect();
    coefficients.sort_by_key(|coefficient| coefficient.term_count());
    let (mut common, mut denominator) = (Poly::ZERO, Int::ONE);
    for coefficient in coefficients {
        // A trial division is far cheaper than a gcd, and the shortest often divides the others.
        let numerator = coefficient.numerator();
        if common.is_constant() || numerator.exact_div(&common, whole)?.is_none() {
            common = gcd(&common, &numerator, whole)?;
        }
        denominator = denominator.lcm(coefficient.denominator());
    }
    common.over(&denominator, cx)
}

/// `f`, `g`, and so on to the last remainder that is not zero.
pub fn remainder_sequence(
    f: &Poly,
    g: &Poly,
    var: &Var,
    kind: sequence::Kind,
    cx: &Context,
) -> Outcome<Vec<sequence::Row>> {
    sequence::rows(f, g, var, kind, content_of, cx)
}

pub(super) fn without_fractions(cx: &Context) -> Context {
    cx.in_ring(if cx.ring == Ring::Rationals { Ring::Integers } else { cx.ring.clone() })
}

/// Monic over a field; over Z, with a positive leading coefficient.
pub fn gcd(f: &Poly, g: &Poly, cx: &Context) -> Outcome<Poly> {
    cx.ring.require_gcds()?;
    let common = up_to_a_unit(&f.numerator(), &g.numerator(), &without_fractions(cx))?;
    let lead = common.leading_coefficient(cx)?;
    match lead.as_integer() {
        Some(value) if value.is_negative() && cx.ring == Ring::Integers => common.neg(cx),
        _ if common.is_zero() || cx.ring == Ring::Integers => Ok(common),
        _ => common.known_quotient(&lead, cx),
    }
}

/// Over Z or Z/p.
fn up_to_a_unit(f: &Poly, g: &Poly, cx: &Context) -> Outcome<Poly> {
    if f.is_zero() || g.is_zero() {
        return f.add(g, cx);
    }
    let (a, b) = (numeric_content(f, cx)?, numeric_content(g, cx)?);
    let numeric = Poly::integer(a.content_with(b.content_with(Int::ZERO)), cx);
    if f.is_constant() || g.is_constant() {
        return Ok(numeric);
    }
    let (f, g) = (f.known_quotient(&a, cx)?, g.known_quotient(&b, cx)?);
    match modular::gcd(&f, &g, cx)? {
        Some(common) => common,
        None => by_remainders(&f, &g, cx)?,
    }
    .mul(&numeric, cx)
}

/// In `var`: the primitive parts, the one of greater degree first, and the contents as given.
pub fn primitive_parts(
    [f, g]: [&Poly; 2],
    var: &Var,
    cx: &Context,
) -> Outcome<([Univariate; 2], [Poly; 2])> {
    let split = |p: &Poly| {
        let parts = Univariate::of(p, var, cx)?;
        let content = content_of(&parts, cx)?;
        Ok((parts.map(|coefficient| coefficient.known_quotient(&content, cx))?, content))
    };
    let ((f, a), (g, b)) = (split(f)?, split(g)?);
    Ok((if f.degree() < g.degree() { [g, f] } else { [f, g] }, [a, b]))
}

/// The primitive remainder sequence in one variable, and recursion for the contents. It copes
/// with any degree, so it takes what the modular method cannot.
pub(super) fn by_remainders(f: &Poly, g: &Poly, cx: &Context) -> Outcome<Poly> {
    let vars = Poly::vars_of([f, g]);
    let Some(var) = vars.iter().min_by_key(|var| f.degree_in(var).min(g.degree_in(var))) else {
        return gcd(f, g, cx);
    };
    let ([f, g], [a, b]) = primitive_parts([f, g], var, cx)?;
    sequence::Sequence::new(f, g, sequence::Kind::Primitive, content_of, var, cx)
        .finish()?
        .to_poly(var, cx)?
        .mul(&gcd(&a, &b, cx)?, cx)
}
