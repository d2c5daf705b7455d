//! Contents and greatest common divisors.

mod brown;
pub mod extended;
pub(super) mod modular;
mod number_field;
mod points;
pub(super) mod separated;
pub(super) mod sparse;
mod zippel;

pub(super) use points::term_values;

use super::division::sequence;
use crate::fault::Outcome;
use crate::poly::{Arrange, Context, Poly, Univariate, Var};
use crate::ring::{Coeff, Int};

/// The gcd of the coefficients. Over a finite field it is 1; with fractions, the positive rational
/// whose removal leaves coprime integers.
pub fn numeric_content(f: &Poly, cx: &Context) -> Outcome<Poly> {
    cx.ring.require_gcds()?;
    if cx.ring.modulus().is_some() && !f.is_zero() {
        return Ok(Poly::one(cx));
    }
    if cx.ring.has_fractions() {
        return Poly::integer(f.content_with(Int::ZERO), cx).over(f.denominator(), cx);
    }
    let mut common = Coeff::ZERO;
    f.all_coefficients(|value| {
        common = if value.is_zero() { Coeff::ZERO } else { cx.ring.gcd(&common, value) };
        !common.is_one()
    });
    Ok(Poly::constant(common))
}

/// The gcd of the coefficients. With fractions it includes the numeric content, as over Z.
pub fn content_of(parts: &Univariate, cx: &Context) -> Outcome<Poly> {
    content_of_all(parts.coefficients().collect(), cx)
}

/// As `content_of`, for any polynomials.
pub fn content_of_all(mut coefficients: Vec<&Poly>, cx: &Context) -> Outcome<Poly> {
    cx.ring.require_gcds()?;
    let whole = &without_fractions(cx);
    coefficients.arrange_by_key(|coefficient| (coefficient.term_count(), coefficient.degree()));
    let (mut common, mut denominator) = (Poly::ZERO, Int::ONE);
    for coefficient in &coefficients {
        // A trial division is far cheaper than a gcd, and the shortest often divides the others.
        let numerator = coefficient.numerator();
        if common.is_constant() || numerator.exact_div(&common, whole)?.is_none() {
            common = gcd(&common, &numerator, whole)?;
        }
        denominator = denominator.lcm(coefficient.denominator());
    }
    if !whole.ring.has_fractions() || common.is_zero() {
        return common.over(&denominator, cx);
    }
    let (mut top, mut bottom) = (Int::ZERO, Int::ONE);
    for coefficient in coefficients {
        let rest = coefficient.known_quotient(&common, cx)?;
        (top, bottom) = (rest.content_with(top), bottom.lcm(rest.denominator()));
    }
    common.mul(&Poly::integer(top, cx).over(&bottom, cx)?, cx)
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

/// Z for Q, where Gauss's lemma spares the fractions. A number field has no such ring in general.
pub(super) fn without_fractions(cx: &Context) -> Context {
    cx.in_ring(if cx.ring.is_ordered() { cx.ring.without_fractions() } else { cx.ring.clone() })
}

/// Monic over a field; over Z, with a positive leading coefficient.
pub fn gcd(f: &Poly, g: &Poly, cx: &Context) -> Outcome<Poly> {
    cx.ring.require_gcds()?;
    let common = up_to_a_unit(&f.numerator(), &g.numerator(), &without_fractions(cx))?;
    let lead = common.leading_coefficient(cx)?;
    match lead.as_constant() {
        _ if common.is_zero() => Ok(common),
        Some(lead) if !cx.ring.is_field() => {
            common.numerator_times(&cx.ring.normalising_unit(lead), cx)
        }
        _ => common.known_quotient(&lead, cx),
    }
}

/// Of polynomials without denominators.
fn up_to_a_unit(f: &Poly, g: &Poly, cx: &Context) -> Outcome<Poly> {
    if f.is_zero() || g.is_zero() {
        return f.add(g, cx);
    }
    let (a, b) = (numeric_content(f, cx)?, numeric_content(g, cx)?);
    let numeric = match a.as_constant().zip(b.as_constant()) {
        Some((a, b)) if !cx.ring.is_field() => Poly::constant(cx.ring.gcd(a, b)),
        _ => Poly::one(cx),
    };
    if f.is_constant() || g.is_constant() {
        return Ok(numeric);
    }
    let (f, g) = (f.known_quotient(&a, cx)?, g.known_quotient(&b, cx)?);
    let common = match cx.ring.extension().filter(|_| cx.ring.modulus().is_none()) {
        Some(extension) => {
            let field = &cx.in_ring(cx.ring.with_fractions());
            let common = number_field::gcd([&f, &g], extension, gcd, field)?.numerator();
            Some(common.known_quotient(&numeric_content(&common, cx)?, cx)?)
        }
        None => modular::gcd(&f, &g, cx)?,
    };
    common.map_or_else(|| by_remainders(&f, &g, cx), Ok)?.mul(&numeric, cx)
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

/// `f`, which is not zero, without any factor that it shares with `other`. Over a field.
pub fn coprime_part(f: &Poly, other: &Poly, cx: &Context) -> Outcome<Poly> {
    let (mut f, mut common) = (f.clone(), gcd(f, other, cx)?);
    while !common.is_constant() {
        f = f.known_quotient(&common, cx)?.numerator();
        // Squaring removes a factor of multiplicity n in log n rounds.
        common = gcd(&f, &common.mul(&common, cx)?, cx)?;
    }
    Ok(f)
}
