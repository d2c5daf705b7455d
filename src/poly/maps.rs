//! The natural maps between rings.

use super::{Context, Poly};
use crate::fault::Outcome;
use crate::ring::{Coeff, Extension, Int, Ring, surds};

/// The image in the ring of `cx` of a value from `source`; `None` where there is no map.
/// A generator goes to the one of the same name, if that is a root of its modulus.
pub fn image(poly: &Poly, source: &Ring, cx: &Context) -> Outcome<Option<Poly>> {
    if *source == cx.ring {
        return Ok(Some(poly.clone()));
    }
    let has_map = source
        .modulus()
        .is_none_or(|from| cx.ring.modulus().is_some_and(|to| from.exact_div(to).is_some()));
    if !has_map {
        return Ok(None);
    }
    let (mut denominator, one) = (poly.denominator().clone(), Int::ONE);
    let mut scales = [&one, &one];
    if !poly.all_coefficients(|value| value.as_integer().is_some()) {
        let Some((from, to)) = source.extension().zip(cx.ring.extension()) else {
            return Ok(None);
        };
        if from.surds.is_some() || to.surds.is_some() {
            return by_square_roots(poly, from, cx);
        }
        scales = [&from.scale, &to.scale];
        let has_root = from.name == to.name
            && Poly::integer(from.scale.clone(), cx).is_constant_unit(cx)
            && at_root(&from.minimal, from.degree(), scales, cx).is_zero();
        if !has_root {
            return Ok(None);
        }
        denominator *= &to.scale.pow(source.degree() as u64);
    }
    let image = |value: &Coeff| at_root(value.parts(), source.degree(), scales, cx);
    let numerator = match cx.ring.is_ordered() {
        true => poly.numerator(),
        false => poly.map_numerator(&image, cx)?,
    };
    match cx.ring.inverse(&denominator.clone().into()) {
        _ if cx.ring.has_fractions() => numerator.over(&denominator, cx).map(Some),
        Some(inverse) => numerator.numerator_times(&inverse, cx).map(Some),
        None => Ok(None),
    }
}

/// `to^degree` times the value of a polynomial at `from / to` times the root of the ring.
fn at_root(parts: &[Int], degree: usize, [from, to]: [&Int; 2], cx: &Context) -> Coeff {
    let scaled = |(part, k): (&Int, u64)| &(part * &from.pow(k)) * &to.pow(degree as u64 - k);
    match parts {
        [whole] if to.is_one() => cx.ring.reduce(whole.clone().into()),
        _ => cx.ring.element(parts.iter().zip(0..).map(scaled).collect()),
    }
}

/// Each square root goes to the same one, if the ring has it.
fn by_square_roots(poly: &Poly, from: &Extension, cx: &Context) -> Outcome<Option<Poly>> {
    let mut radicands = Vec::new();
    let is_made_of_roots = poly.all_coefficients(|value| {
        let terms = from.as_surds(value.parts());
        terms.map(|terms| radicands.extend(terms.into_iter().map(|(_, d)| d))).is_some()
    });
    radicands.sort();
    radicands.dedup();
    let mut sum = Poly::ZERO;
    for d in radicands {
        let Some((root, bottom)) = surds::square_root(&cx.ring, &d) else { return Ok(None) };
        let multiple = |value: &Coeff| {
            let own =
                from.as_surds(value.parts()).into_iter().flatten().find(|(_, other)| *other == d);
            own.map_or(Coeff::ZERO, |(c, _)| cx.ring.mul(&root, &c.into()))
        };
        sum = sum.add(
            &poly.map_numerator(&multiple, cx)?.over(&(&bottom * poly.denominator()), cx)?,
            cx,
        )?;
    }
    Ok(Some(sum)
        .filter(|sum| is_made_of_roots && (cx.ring.has_fractions() || sum.denominator().is_one())))
}
