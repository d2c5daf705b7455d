//! Factors and roots of a fraction, with parameters counted as constants.
//!
//! By Gauss's lemma, the factors over K(a) are those over K[a] that have a true variable. That holds
//! in every characteristic, so x^p - t, whose derivative is 0, needs no care of its own.

use super::{Fraction, normalising_unit};
use crate::algebra::factor::{self, Factorisation};
use crate::algebra::gcd::content_of_all;
use crate::fault::Outcome;
use crate::poly::{Collector, Context, Poly, Univariate, Var};

/// `factor::factor` or `factor::squarefree`.
pub type Split = fn(&Poly, &Context) -> Outcome<Factorisation>;

/// What has only parameters stays whole, and comes first: one part for the top and one for the bottom.
pub fn factors(f: &Fraction, split: Split, cx: &Context) -> Outcome<Factorisation> {
    if let Some(poly) = f.as_poly().filter(|poly| !poly.has_parameters()) {
        return split(poly, cx);
    }
    let (mut powers, mut constants) = (Vec::new(), Vec::new());
    for (part, sign) in [(f.top(), 1), (f.bottom(), -1)] {
        let content = content(part, cx)?;
        let rest = part.known_quotient(&content, cx)?;
        if !rest.is_constant() {
            powers.extend(split(&rest, cx)?.powers.into_iter().map(|(p, e)| (p, sign * e)));
        }
        constants.extend((!content.is_constant()).then_some((content, sign)));
    }
    let lead = |p: &Poly| p.leading_coefficient(cx);
    let mut unit = lead(f.top())?.known_quotient(&lead(f.bottom())?, cx)?;
    for (p, e) in constants.iter_mut().chain(&mut powers) {
        *p = p.known_quotient(&normalising_unit(p, cx)?, cx)?;
        let scale = lead(p)?.pow_u64(e.unsigned_abs(), cx)?;
        unit = if *e < 0 { unit.mul(&scale, cx)? } else { unit.known_quotient(&scale, cx)? };
    }
    Ok(Factorisation { unit, powers: [constants, factor::sorted(powers, cx)?].concat() })
}

/// The gcd of the coefficients, where parameters are part of those.
pub fn content(f: &Poly, cx: &Context) -> Outcome<Poly> {
    let terms = Collector::over_parameters([f], cx).split(f, cx)?;
    content_of_all(terms.iter().map(|(_, coefficient)| coefficient).collect(), cx)
}

/// The roots that are fractions in the parameters, with their multiplicities. `f` is not zero.
pub fn roots(f: &Poly, var: &Var, cx: &Context) -> Outcome<Vec<(Fraction, i64)>> {
    if !f.has_parameters() {
        return Ok(factor::roots(f, var, cx)?.into_iter().map(|(r, e)| (r.into(), e)).collect());
    }
    let root = |(p, e): (Poly, i64)| {
        let parts = Univariate::of(&p, var, cx)?;
        Ok((Fraction::new(&parts.coefficient(0).neg(cx)?, &parts.leading(), cx)?, e))
    };
    let powers = factors(&f.clone().into(), factor::factor, cx)?.powers;
    powers.into_iter().filter(|(p, _)| p.degree_in(var) == 1).map(root).collect()
}
