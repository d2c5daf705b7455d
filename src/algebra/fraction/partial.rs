//! Partial fractions in one variable, over the fractions of the others.

use super::Fraction;
use super::division::{extended_euclid, over_field};
use super::factors::{Split, factors};
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};

/// `top / base^exponent`, where `top` is not zero and has lower degree than `base`.
#[derive(Debug)]
pub struct Part {
    pub top: Fraction,
    pub base: Poly,
    pub exponent: u64,
}

#[derive(Debug)]
pub struct PartialFractions {
    pub polynomial: Fraction,
    /// In the order of the factors, lower powers first.
    pub parts: Vec<Part>,
}

/// Over the factors of the denominator that `split` finds.
pub fn partial_fractions(
    f: &Fraction,
    var: &Var,
    split: Split,
    cx: &Context,
) -> Outcome<PartialFractions> {
    observed(f, var, split, cx, &mut |_| {})
}

/// One step: of `top / (base^exponent * others)`, the part over `base^exponent` has the numerator `own`.
pub struct Peel {
    pub top: Fraction,
    pub base: Poly,
    pub exponent: u64,
    pub others: Fraction,
    pub own: Fraction,
}

/// The same, telling of each step.
pub fn observed(
    f: &Fraction,
    var: &Var,
    split: Split,
    cx: &Context,
    observe: &mut dyn FnMut(Peel),
) -> Outcome<PartialFractions> {
    if f.bottom().degree_in(var) == 0 {
        return Ok(PartialFractions { polynomial: f.clone(), parts: Vec::new() });
    }
    let bottom = Fraction::from(f.bottom().clone());
    let [polynomial, top] = over_field([&f.top().clone().into(), &bottom], var, cx)?;
    let found = match var.is_parameter() {
        true => split(f.bottom(), cx)?,
        false => factors(&bottom, split, cx)?,
    };
    let mut parts = Vec::new();
    for (base, exponent) in found.powers.into_iter().filter(|(p, _)| p.degree_in(var) > 0) {
        let others = f.bottom().known_quotient(&base.pow_u64(exponent as u64, cx)?, cx)?;
        let own = peeled(top.clone(), &base, exponent as u64, &others.into(), var, cx, observe)?;
        parts.extend(own.into_iter().rev());
    }
    Ok(PartialFractions { polynomial, parts })
}

/// The parts of `top / (base^exponent * others)` that are over powers of `base`, highest first.
/// Modulo `base`, the highest has the top `top / others`; taking it away lowers the exponent.
fn peeled(
    mut top: Fraction,
    base: &Poly,
    exponent: u64,
    others: &Fraction,
    var: &Var,
    cx: &Context,
    observe: &mut dyn FnMut(Peel),
) -> Outcome<Vec<Part>> {
    let divisor = &Fraction::from(base.clone());
    let residue = |f: &Fraction| over_field([f, divisor], var, cx).map(|[_, rest]| rest);
    let [_, inverse, _] = extended_euclid([&residue(others)?, divisor], var, cx)?;
    let mut parts = Vec::new();
    for exponent in (1..=exponent).rev() {
        cx.budget.poll()?;
        let own = residue(&residue(&top)?.mul(&inverse, cx)?)?;
        observe(Peel {
            top: top.clone(),
            base: base.clone(),
            exponent,
            others: others.clone(),
            own: own.clone(),
        });
        if exponent > 1 {
            top = top.sub(&own.mul(others, cx)?, cx)?.div(divisor, cx)?;
        }
        parts.extend((!own.is_zero()).then(|| Part { top: own, base: base.clone(), exponent }));
        if top.is_zero() {
            break;
        }
    }
    Ok(parts)
}
