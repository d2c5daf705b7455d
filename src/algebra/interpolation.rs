//! The polynomial through given points.

use super::fraction::Fraction;
use crate::dense::{self, Field, with_field};
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};
use crate::ring::Int;

/// With fewer points, differences are as quick.
const MIN_LAGRANGE: usize = 24;

/// `None` if a difference leaves the ring, or two points coincide.
pub fn interpolant(
    points: &[Fraction],
    values: Vec<Fraction>,
    var: &Var,
    cx: &Context,
) -> Outcome<Option<Fraction>> {
    let found = match (Fraction::constants(points), Fraction::constants(&values)) {
        (Some(points), Some(values)) if cx.ring.is_finite_field() => {
            with_field!(cx.ring, |field| {
                let [points, values] = [&points, &values].map(|all| -> Vec<_> {
                    all.iter().flat_map(Poly::as_constant).map(|c| field.image_of(c)).collect()
                });
                let found = dense::interpolate(field, &points, &values, &cx.budget)?;
                found.map(|found| Poly::from_dense(field, &found, var, cx)).transpose()?
            })
        }
        (Some(points), Some(values))
            if cx.ring.is_ordered() && suits_lagrange(&points, &values, var, cx)? =>
        {
            let found = by_lagrange(&points, &values, var, &cx.in_ring(cx.ring.with_fractions()))?;
            found.filter(|f| cx.ring.has_fractions() || f.denominator().is_one())
        }
        _ => return by_differences(points, values, var, cx),
    };
    Ok(found.map(Fraction::from))
}

/// Not if the points' common denominator is long, or the first of them show a low degree: differences then do less.
fn suits_lagrange(points: &[Poly], values: &[Poly], var: &Var, cx: &Context) -> Outcome<bool> {
    let common = Poly::common_denominator(points.iter());
    if points.len() < MIN_LAGRANGE || common.bits() > 64 {
        return Ok(false);
    }
    let first =
        by_lagrange(&points[..MIN_LAGRANGE], values, var, &cx.in_ring(cx.ring.with_fractions()))?;
    Ok(first.is_none_or(|f| f.degree() + 3 > MIN_LAGRANGE as u64))
}

/// Over Q: the sum of each value over its point's distances from the others, times their product, by halves.
fn by_lagrange(points: &[Poly], values: &[Poly], var: &Var, cx: &Context) -> Outcome<Option<Poly>> {
    // Scaling the points to integers scales each product of distances alike.
    let scale = Poly::common_denominator(points.iter());
    let whole: Vec<Int> = points
        .iter()
        .map(|point| &point.constant_numerator() * &scale.over(point.denominator()))
        .collect();
    let x = Poly::power_of(var, 1, cx)?.mul(&Poly::integer(scale, cx), cx)?;
    let leaf = |at: usize| {
        cx.budget.poll()?;
        let mut slope = Int::ONE;
        (0..whole.len())
            .filter(|&other| other != at)
            .for_each(|other| slope *= &(&whole[at] - &whole[other]));
        let weight = (!slope.is_zero())
            .then(|| values[at].known_quotient(&Poly::integer(slope, cx), cx))
            .transpose()?;
        Ok(weight.zip(Some(x.sub(&Poly::integer(whole[at].clone(), cx), cx)?)))
    };
    let leaves = cx.budget.map((0..whole.len()).collect(), whole.len() > 64, leaf)?;
    let Some(mut parts) = leaves.into_iter().collect::<Option<Vec<(Poly, Poly)>>>() else {
        return Ok(None);
    };
    while parts.len() > 1 {
        parts = cx.budget.map(
            parts.chunks(2).collect(),
            whole.len() > 64,
            |pair: &[(Poly, Poly)]| match pair {
                [(a, b), (c, d)] => {
                    Ok((Poly::sum_of_products(&[(a, d), (c, b)], cx)?, b.mul(d, cx)?))
                }
                _ => Ok(pair[0].clone()),
            },
        )?;
    }
    Ok(parts.pop().map(|(sum, _)| sum))
}

/// Newton's divided differences, in any ring.
pub(super) fn by_differences(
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
