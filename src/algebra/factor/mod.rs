//! Factorisations over Z and over fields. Each is checked by `verify` before it is returned.

mod cyclotomic;
mod exponents;
mod multivariate;
mod peel;
mod polytope;
mod power_residues;
mod powers;
mod squarefree;
#[cfg(test)]
mod tests;
mod trager;
mod univariate;

use std::cmp::Ordering;

pub use cyclotomic::of_order as cyclotomic;
pub(super) use exponents::{require_modest, without_monomial};
pub use squarefree::observed_yun;
pub(super) use univariate::hensel::Tree as HenselTree;
pub use univariate::plain;

use self::powers::{Powers, is_product, normalised};
use super::gcd;

use crate::fault::{Fault, Outcome};
use crate::poly::distributed::Frame;
use crate::poly::{Arrange, Context, Poly, Repr, Terms, Univariate, Var};
use crate::ring::{Int, primes};

/// A constant times powers. Only the factors of a denominator have negative exponents.
#[derive(Debug)]
pub struct Factorisation {
    pub unit: Poly,
    pub powers: Vec<(Poly, i64)>,
}

/// Into irreducibles, sorted by `compare`. A constant of Z or Q goes into primes.
pub fn factor(f: &Poly, cx: &Context) -> Outcome<Factorisation> {
    let mut found = checked(f, peel::irreducibles, cx)?;
    found.powers = sorted(found.powers, cx)?;
    Ok(found)
}

/// By `compare`, with equal factors joined: in characteristic p, one can be found at several stages.
pub(super) fn sorted(powers: Vec<(Poly, i64)>, cx: &Context) -> Outcome<Vec<(Poly, i64)>> {
    let degree = powers.iter().map(|(p, _)| p.degree()).max().unwrap_or(0);
    let frame = Frame::new(Poly::vars_of(powers.iter().map(|(p, _)| p)).into(), degree, cx)?;
    let keyed = powers.into_iter().map(|(p, e)| Ok((p.flat(cx)?.copy_in_frame(&frame, cx)?, p, e)));
    let mut keyed = keyed.collect::<Outcome<Vec<_>>>()?;
    keyed.arrange_by(|a, b| compare([(&a.0, &a.1), (&b.0, &b.1)], cx));
    let joined = keyed.chunk_by(|a, b| a.0 == b.0);
    Ok(joined.map(|same| (same[0].1.clone(), same.iter().map(|(.., e)| e).sum())).collect())
}

/// One factor for each multiplicity, least first.
pub fn squarefree(f: &Poly, cx: &Context) -> Outcome<Factorisation> {
    let found = checked(f, squarefree::by_multiplicity, cx)?;
    if !f.is_constant() {
        return Ok(found);
    }
    let powers = squarefree::grouped(found.powers, cx)?;
    Ok(Factorisation { powers, ..found })
}

/// The factors of `squarefree` that have variables. A constant is not split into primes.
pub(super) fn squarefree_parts(f: &Poly, cx: &Context) -> Outcome<Vec<(Poly, i64)>> {
    if f.is_constant() { Ok(Vec::new()) } else { Ok(squarefree(f, cx)?.powers) }
}

/// The roots in the ring, least first, with their multiplicities. `f` is in `var` alone, and not zero.
pub fn roots(f: &Poly, var: &Var, cx: &Context) -> Outcome<Vec<(Poly, i64)>> {
    cx.ring.require_domain()?;
    if !cx.ring.is_field() {
        let mut found = roots(f, var, &cx.in_ring(cx.ring.with_fractions()))?;
        found.retain(|(root, _)| root.denominator().is_one());
        return Ok(found);
    }
    let mut linear = Vec::new();
    let is_number_field = cx.ring.has_fractions() && !cx.ring.is_ordered();
    if (1..=exponents::MAX_DEGREE).contains(&f.degree()) && !is_number_field {
        let (powers, rest) = without_monomial(f, cx)?;
        linear.extend(powers.into_iter().map(|(x, e)| (x, e as i64)));
        for (part, e) in squarefree_parts(&rest, cx)? {
            let found = univariate::linear_factors(&part, var, &gcd::without_fractions(cx))?;
            linear.extend(found.into_iter().map(|factor| (factor, e)));
        }
    } else if !f.is_constant() {
        linear = factor(f, cx)?.powers;
    }
    let mut found = Vec::new();
    for (factor, e) in linear.into_iter().filter(|(factor, _)| factor.degree() == 1) {
        let parts = Univariate::of(&factor, var, cx)?;
        found.push((parts.coefficient(0).neg(cx)?.known_quotient(&parts.leading(), cx)?, e));
    }
    found.arrange_by(|(a, _), (b, _)| a.compare_numbers(b, cx));
    Ok(found)
}

/// `split` is given a primitive polynomial over Z or a field, and may be out by units.
fn checked(
    f: &Poly,
    split: fn(&Poly, &Context) -> Outcome<Powers>,
    cx: &Context,
) -> Outcome<Factorisation> {
    cx.ring.require_gcds().and(cx.ring.require_integers_or_field())?;
    let mut unit = f.leading_coefficient(cx)?;
    if f.is_constant() {
        let is_split = cx.ring.is_ordered() && !f.is_zero();
        return if is_split {
            into_primes(f, cx)
        } else {
            Ok(Factorisation { unit, powers: Vec::new() })
        };
    }
    let work = &gcd::without_fractions(cx).in_repr(Repr::Distributed);
    let whole = normalised(&f.numerator().stored_for(work)?, work)?;
    let found = split(&whole, work)?.into_iter().map(|(p, e)| Ok((normalised(&p, work)?, e)));
    let found = found.collect::<Outcome<Powers>>()?;
    if !is_product(&whole, &found, work)? {
        return Err(Fault::Internal("the factors do not multiply back"));
    }
    unit = unit.known_quotient(&whole.leading_coefficient(work)?, cx)?;
    let powers = found.into_iter().map(|(p, e)| Ok((p.stored_for(cx)?, e as i64)));
    Ok(Factorisation { unit, powers: powers.collect::<Outcome<_>>()? })
}

fn into_primes(number: &Poly, cx: &Context) -> Outcome<Factorisation> {
    let top = number.constant_numerator();
    let mut powers = Vec::new();
    for (part, sign) in [(&top.abs(), 1), (number.denominator(), -1)] {
        let found = primes::factors(part, &cx.budget)?;
        if found.iter().fold(Int::ONE, |product, (p, e)| &product * &p.pow(*e)) != *part {
            return Err(Fault::Internal("the primes do not multiply back"));
        }
        powers.extend(found.into_iter().map(|(p, e)| (Poly::integer(p, cx), sign * e as i64)));
    }
    Ok(Factorisation { unit: Poly::integer(if top.is_negative() { -1i64 } else { 1 }, cx), powers })
}

/// By total degree, then number of terms, then term by term: the greater monomial first, then the
/// lesser coefficient.
fn compare([(a, f), (b, g)]: [(&Terms, &Poly); 2], cx: &Context) -> Ordering {
    let by_terms = a.iter().zip(b.iter()).map(|((m, c), (n, d))| {
        let by_value = || cx.ring.compare((c, f.denominator()), (d, g.denominator()));
        a.packing().compare(n, m).then_with(by_value)
    });
    let sizes = (a.degree(), a.len()).cmp(&(b.degree(), b.len()));
    std::iter::once(sizes).chain(by_terms).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}
