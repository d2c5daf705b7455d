//! Derivatives, integrals and interpolation.

use crate::fault::Outcome;
use crate::poly::{Context, Poly, Univariate, Var};
use crate::ring::{Int, counting};

pub fn derivative(f: &Poly, var: &Var, times: u64, cx: &Context) -> Outcome<Poly> {
    let parts = Univariate::of(f, var, cx)?;
    let lowered =
        parts.terms().iter().filter(|(exponent, _)| *exponent >= times).map(|(exponent, c)| {
            let factor = counting::falling(&Int::from(*exponent), times, &cx.budget)?;
            Ok((exponent - times, c.mul(&Poly::integer(factor, cx), cx)?))
        });
    Univariate::new(lowered.collect::<Outcome<_>>()?).to_poly(var, cx)
}

/// With no constant term; or else the exponent by which a coefficient could not be divided.
pub fn integral(f: &Poly, var: &Var, cx: &Context) -> Outcome<Result<Poly, u64>> {
    let mut raised = Vec::new();
    for (exponent, coefficient) in Univariate::of(f, var, cx)?.terms() {
        match divided(coefficient, &Poly::integer(exponent + 1, cx), cx)? {
            Some(quotient) => raised.push((exponent + 1, quotient)),
            None => return Ok(Err(exponent + 1)),
        }
    }
    Univariate::new(raised).to_poly(var, cx).map(Ok)
}

/// Newton's divided differences. `None` if one of them leaves the ring, or two points coincide.
pub fn interpolant(
    points: &[Poly],
    mut values: Vec<Poly>,
    var: &Var,
    cx: &Context,
) -> Outcome<Option<Poly>> {
    for level in 1..points.len() {
        for at in (level..points.len()).rev() {
            cx.budget.poll()?;
            let (rise, run) =
                (values[at].sub(&values[at - 1], cx)?, points[at].sub(&points[at - level], cx)?);
            let Some(slope) = divided(&rise, &run, cx)? else { return Ok(None) };
            values[at] = slope;
        }
    }
    let x = Poly::power_of(var, 1, cx)?;
    let horner =
        |sum: Poly, (point, value): (&Poly, &Poly)| sum.mul(&x.sub(point, cx)?, cx)?.add(value, cx);
    points.iter().zip(&values).rev().try_fold(Poly::ZERO, horner).map(Some)
}

fn divided(dividend: &Poly, divisor: &Poly, cx: &Context) -> Outcome<Option<Poly>> {
    if divisor.is_zero() && !cx.ring.is_trivial() {
        Ok(None)
    } else {
        dividend.exact_div(divisor, cx)
    }
}
