//! Square-free decomposition (Yun, "On square-free decomposition algorithms"; in characteristic p,
//! Bernardin, "On square-free factorization of multivariate polynomials over a finite field").

use std::collections::BTreeMap;

use super::exponents::{
    Spread, frobenius_root, main_variable, require_modest, spreads, with_exponent, without_monomial,
};
use super::powers::{Powers, raised};
use crate::algebra::calculus::derivative;
use crate::algebra::gcd::gcd;
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};

/// Coprime square-free parts whose factors all vary with `var`, each with its multiplicity modulo
/// the characteristic; and what is left, whose derivative is zero.
pub fn yun(f: &Poly, var: &Var, cx: &Context) -> Outcome<(Powers, Poly)> {
    observed_yun(f, var, cx, &mut |_| Ok(()))
}

/// The same, telling of the two polynomials of each round and their gcd.
pub fn observed_yun(
    f: &Poly,
    var: &Var,
    cx: &Context,
    observe: &mut dyn FnMut([&Poly; 3]) -> Outcome<()>,
) -> Outcome<(Powers, Poly)> {
    let slope = derivative(f, var, 1, cx)?;
    let mut rest = gcd(f, &slope, cx)?;
    let (mut pending, mut weighted) =
        (f.known_quotient(&rest, cx)?, slope.known_quotient(&rest, cx)?);
    if rest.is_constant() {
        return Ok((vec![(pending, 1)], rest));
    }
    let (mut parts, mut multiplicity) = (Vec::new(), 0);
    while !pending.is_constant() {
        cx.budget.poll()?;
        multiplicity += 1;
        weighted = weighted.sub(&derivative(&pending, var, 1, cx)?, cx)?;
        let part = gcd(&pending, &weighted, cx)?;
        observe([&pending, &weighted, &part])?;
        (pending, weighted) =
            (pending.known_quotient(&part, cx)?, weighted.known_quotient(&part, cx)?);
        if !part.is_constant() {
            rest = rest.known_quotient(&part.pow_u64(multiplicity - 1, cx)?, cx)?;
            parts.push((part, multiplicity));
        }
    }
    Ok((parts, rest))
}

/// One part for each multiplicity, least first.
pub fn by_multiplicity(f: &Poly, cx: &Context) -> Outcome<Powers> {
    let (mut parts, rest) = without_monomial(f, cx)?;
    parts.extend(coprime_parts(&rest, cx)?);
    grouped(parts, cx)
}

/// Multiplies together those with the same exponent.
pub fn grouped<E: Ord>(powers: Vec<(Poly, E)>, cx: &Context) -> Outcome<Vec<(Poly, E)>> {
    let mut groups: BTreeMap<E, Vec<Poly>> = BTreeMap::new();
    powers.into_iter().for_each(|(part, exponent)| groups.entry(exponent).or_default().push(part));
    groups.into_iter().map(|(exponent, parts)| Ok((Poly::product(&parts, cx)?, exponent))).collect()
}

/// No variable divides `f`.
fn coprime_parts(f: &Poly, cx: &Context) -> Outcome<Powers> {
    if f.is_constant() {
        return Ok(Vec::new());
    }
    let spreads = spreads(f, cx)?;
    if let Some((root, p)) = frobenius_root(f, &spreads, cx)? {
        return Ok(raised(coprime_parts(&root, cx)?, p));
    }
    let Spread { var, stride, greatest, .. } = main_variable(&spreads, cx);
    if *stride > 1 {
        let scaled =
            |f: &Poly, up, down| with_exponent(f, var, |exponent, _| exponent / down * up, cx);
        let parts = coprime_parts(&scaled(f, 1, *stride)?, cx)?.into_iter();
        return parts.map(|(part, e)| Ok((scaled(&part, *stride, 1)?, e))).collect();
    }
    if *greatest > 1 && !f.is_dense() {
        spreads
            .iter()
            .try_for_each(|spread| require_modest(&spread.var, spread.greatest / spread.stride))?;
    }
    let (mut parts, rest) = yun(f, var, cx)?;
    let (mut later, mut shared) = (coprime_parts(&rest, cx)?, Vec::new());
    // A factor of multiplicity beyond p is in both lists.
    for (part, exponent) in parts.iter_mut().filter(|_| cx.ring.modulus().is_some()) {
        for (other, more) in &mut later {
            let common = gcd(part, other, cx)?;
            (*part, *other) =
                (part.known_quotient(&common, cx)?, other.known_quotient(&common, cx)?);
            shared.push((common, *exponent + *more));
        }
    }
    Ok(parts
        .into_iter()
        .chain(later)
        .chain(shared)
        .filter(|(part, _)| !part.is_constant())
        .collect())
}
