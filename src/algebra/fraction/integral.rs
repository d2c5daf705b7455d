//! Integrals that are fractions again, by Hermite's reduction (Bronstein, "Symbolic Integration I",
//! section 2.2).

use super::division::{extended_euclid, over_field};
use super::partial::{Part, partial_fractions};
use super::{Fraction, FractionSum};
use crate::algebra::{calculus, factor, gcd, real};
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Univariate, Var};
use crate::ring::Int;

/// Why there is no integral.
pub enum Obstacle {
    /// The ring cannot divide by this integer.
    Division(Int),
    /// A simple pole at a root of this is left over.
    Logarithm(Poly),
}

/// With no constant term.
pub fn integral(f: &Fraction, var: &Var, cx: &Context) -> Outcome<Result<Fraction, Obstacle>> {
    // In characteristic p, a square-free part can have factors with and without a derivative.
    let split = if cx.ring.modulus().is_some() { factor::factor } else { factor::squarefree };
    let expansion = partial_fractions(f, var, split, cx)?;
    let mut sum = FractionSum::default();
    match calculus::integral(expansion.polynomial.top(), var, cx)? {
        Ok(top) => sum.add(expansion.polynomial.with_top(&top, cx)?, cx)?,
        Err(divisor) => return Ok(Err(Obstacle::Division(divisor.into()))),
    }
    for parts in expansion.parts.chunk_by(|a, b| a.base.is_stored_like(&b.base)) {
        if let Some(obstacle) = reduce(parts, &mut sum, var, cx)? {
            return Ok(Err(obstacle));
        }
    }
    sum.finish(cx).map(Ok)
}

/// Adds the integral of parts over one base d. If n = s*d + t*d', then by parts the integral of
/// n/d^(e+1) is -t/(e*d^e), plus that of (s + t'/e)/d^e.
fn reduce(
    mut parts: &[Part],
    sum: &mut FractionSum,
    var: &Var,
    cx: &Context,
) -> Outcome<Option<Obstacle>> {
    let base = &Fraction::from(parts[0].base.clone());
    let slope = base.derivative(var, 1, cx)?;
    if slope.is_zero() {
        return Ok(Some(Obstacle::Division(cx.ring.characteristic())));
    }
    let [_, inverse, _] = extended_euclid([&slope, base], var, cx)?;
    let (mut top, mut exponent) = (Fraction::from(Poly::ZERO), 0);
    loop {
        if let Some((part, lower)) = parts.split_last()
            && (top.is_zero() || part.exponent == exponent)
        {
            (top, exponent, parts) = (top.add(&part.top, cx)?, part.exponent, lower);
            continue;
        }
        if top.is_zero() || exponent == 1 {
            return Ok((!top.is_zero()).then(|| Obstacle::Logarithm(base.top().clone())));
        }
        exponent -= 1;
        let [_, t] = over_field([&top.mul(&inverse, cx)?, base], var, cx)?;
        let s = top.sub(&t.mul(&slope, cx)?, cx)?.div(base, cx)?;
        let count = Poly::integer(exponent, cx);
        if count.is_zero() {
            return Ok(Some(Obstacle::Division(exponent.into())));
        }
        let t = t.div(&count.into(), cx)?;
        sum.add(t.mul(&base.pow(&-&Int::from(exponent), cx)?, cx)?.neg(cx)?, cx)?;
        top = s.add(&t.derivative(var, 1, cx)?, cx)?;
    }
}

/// Whether `f` has a pole in `var` between `ends`, or at one. `None` if that cannot be told.
pub fn has_pole(
    f: &Fraction,
    var: &Var,
    ends: &[Fraction; 2],
    cx: &Context,
) -> Outcome<Option<bool>> {
    if f.bottom().degree_in(var) == 0 {
        return Ok(Some(false));
    }
    let content = gcd::content_of(&Univariate::of(f.bottom(), var, cx)?, cx)?;
    let bottom = f.bottom().known_quotient(&content, cx)?;
    if !cx.ring.is_ordered() || bottom.vars().len() > 1 {
        return Ok(None);
    }
    let roots = real::roots(&bottom, var, cx)?;
    let numbers = ends.each_ref().map(|end| end.as_poly().filter(|end| end.is_constant()));
    let [Some(a), Some(b)] = numbers else { return Ok(roots.is_empty().then_some(false)) };
    for root in roots {
        let sides = [root.compare(a, &cx.budget)?, root.compare(b, &cx.budget)?];
        if sides[0] != sides[1] || sides[0].is_eq() {
            return Ok(Some(true));
        }
    }
    Ok(Some(false))
}
