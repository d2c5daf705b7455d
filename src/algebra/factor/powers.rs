//! Lists of factors, their normal form, and their check.

use std::collections::HashMap;
use std::hash::Hash;

use crate::algebra::{gcd, verify};
use crate::fault::Outcome;
use crate::poly::{Context, Poly};

/// Polynomials with their multiplicities.
pub type Powers = Vec<(Poly, u64)>;

pub fn raised(powers: Powers, exponent: u64) -> Powers {
    powers.into_iter().map(|(factor, e)| (factor, e * exponent)).collect()
}

/// Multiplies in the order given, in which the products of vast sparse factors stay sparse.
pub fn is_product(f: &Poly, powers: &[(Poly, u64)], cx: &Context) -> Outcome<bool> {
    let (mut earlier, mut last) = (Poly::one(cx), Poly::one(cx));
    for (factor, exponent) in powers {
        cx.budget.poll()?;
        (earlier, last) = (earlier.mul(&last, cx)?, factor.pow_u64(*exponent, cx)?);
    }
    let sides = [[earlier, last], [f.clone(), Poly::integer(-1i64, cx)]];
    Ok(verify::check(sides.map(|pair| pair.map(Into::into).into()).into(), cx)?.is_none())
}

/// Primitive with a positive leading coefficient over Z; monic over a field.
pub fn normalised(f: &Poly, cx: &Context) -> Outcome<Poly> {
    gcd::gcd(&f.known_quotient(&gcd::numeric_content(f, cx)?, cx)?, &Poly::ZERO, cx)
}

/// The indices of equal keys, gathered in the order of their first.
pub fn classes<K: Eq + Hash>(keys: impl Iterator<Item = K>) -> Vec<Vec<usize>> {
    let (mut places, mut classes) = (HashMap::new(), Vec::new());
    for (at, key) in keys.enumerate() {
        let place = *places.entry(key).or_insert(classes.len());
        classes.resize(classes.len().max(place + 1), Vec::new());
        classes[place].push(at);
    }
    classes
}
