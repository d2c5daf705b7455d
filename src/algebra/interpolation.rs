//! The polynomial through given points, by Newton's divided differences.

use super::fraction::Fraction;
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};

/// `None` if a difference leaves the ring, or two points coincide.
pub fn interpolant(
    points: &[Fraction],
    mut values: Vec<Fraction>,
    var: &Var,
    cx: &Context,
) -> Outcome<Option<Fraction>> {
    for level in 1..points.len() {
        for at in (level..points.len()).rev() {
            cx.budget.poll()?;
            let (rise, run) =
                (values[at].sub(&values[at - 1], cx)?, points[at].sub(&points[at - level], cx)?);
            let coincide = run.is_zero() && !cx.ring.is_trivial();
            let slope = if coincide { None } else { rise.checked_div(&run, cx)? };
            let Some(slope) = slope else { return Ok(None) };
            values[at] = slope;
        }
    }
    let x = Fraction::from(Poly::power_of(var, 1, cx)?);
    let horner = |sum: Fraction, (point, value): (&Fraction, &Fraction)| {
        sum.mul(&x.sub(point, cx)?, cx)?.add(value, cx)
    };
    points.iter().zip(&values).rev().try_fold(Poly::ZERO.into(), horner).map(Some)
}
