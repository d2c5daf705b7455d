//! Contents and greatest common divisors.

mod brown;
pub(super) mod modular;
mod zippel;

use super::division::{Kind, Problem, sequence};
use crate::fault::{Fault, Outcome};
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
        common = gcd(&common, &coefficient.numerator(), whole)?;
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

fn without_fractions(cx: &Context) -> Context {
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

/// The primitive remainder sequence in one variable, and recursion for the contents. It copes
/// with any degree, so it takes what the modular method cannot.
pub(super) fn by_remainders(f: &Poly, g: &Poly, cx: &Context) -> Outcome<Poly> {
    let vars = Poly::vars_of([f, g]);
    let Some(var) = vars.iter().min_by_key(|var| f.degree_in(var).min(g.degree_in(var))) else {
        return gcd(f, g, cx);
    };
    let split = |p: &Poly| {
        let parts = Univariate::of(p, var, cx)?;
        let content = content_of(&parts, cx)?;
        Ok((parts.map(|coefficient| coefficient.known_quotient(&content, cx))?, content))
    };
    let ((f, a), (g, b)) = (split(f)?, split(g)?);
    let (f, g) = if f.degree() < g.degree() { (g, f) } else { (f, g) };
    sequence::Sequence::new(f, g, sequence::Kind::Primitive, content_of, var, cx)
        .finish()?
        .to_poly(var, cx)?
        .mul(&gcd(&a, &b, cx)?, cx)
}

/// `[d, s, t]` with `d = s*f + t*g` monic, for polynomials in `var` alone over a field.
pub fn extended_gcd(f: &Poly, g: &Poly, var: &Var, cx: &Context) -> Outcome<[Poly; 3]> {
    cx.ring.require_field()?;
    let monic = |row: [Poly; 3]| -> Outcome<[Poly; 3]> {
        let [r, s, t] = &row;
        let lead = if r.is_zero() { return Ok(row) } else { r.leading_coefficient(cx)? };
        Ok([
            r.known_quotient(&lead, cx)?,
            s.known_quotient(&lead, cx)?,
            t.known_quotient(&lead, cx)?,
        ])
    };
    let mut previous =
        monic([f.clone(), if f.is_zero() { Poly::ZERO } else { Poly::one(cx) }, Poly::ZERO])?;
    let mut current = monic([g.clone(), Poly::ZERO, Poly::one(cx)])?;
    while !current[0].is_zero() {
        let problem = Problem { f: &previous[0], g: &current[0], var, kind: Kind::Ordinary, cx };
        let division =
            problem.divide()?.map_err(|_| Fault::Internal("division stuck over a field"))?;
        let cofactor = |at: usize| previous[at].sub(&division.quotient.mul(&current[at], cx)?, cx);
        let next = monic([division.remainder.clone(), cofactor(1)?, cofactor(2)?])?;
        previous = std::mem::replace(&mut current, next);
    }
    Ok(previous)
}
