//! Fields of square roots: which roots they hold, and the size of an element.

use super::{Coeff, Int, Ring};

/// The root of `d` in this ring, as a numerator and a denominator. That of a negative `d` is i times
/// a positive number.
pub fn square_root(ring: &Ring, d: &Int) -> Option<(Coeff, Int)> {
    ring.modulus().is_none().then_some(())?;
    let mut known = vec![(Int::ONE, (vec![Int::ONE], Int::ONE))];
    if let Some(extension) = ring.extension() {
        known.extend(extension.radicand().map(|own| (own, (vec![Int::ZERO, Int::ONE], Int::ONE))));
        known.extend(
            extension
                .surds
                .iter()
                .flat_map(|all| all.radicands.clone().into_iter().zip(all.elements.clone())),
        );
    }
    known.into_iter().find_map(|(own, (parts, bottom))| {
        let product = Some(d * &own).filter(|product| !product.is_negative())?;
        let times = Some(Int::from(product.big().sqrt())).filter(|root| root.pow(2) == product)?;
        let (top, bottom) =
            (ring.element(parts.iter().map(|part| part * &times).collect()), &bottom * &own.abs());
        let common = top.content_with(&bottom);
        Some((top.over(&common), bottom.over(&common)))
    })
}

/// Bounds on 2^`scale` times a sum of terms c*sqrt(d), where no d is negative.
pub fn enclosure(terms: &[(Int, Int)], scale: u64) -> [Int; 2] {
    let (mut sum, mut error) = (Int::ZERO, Int::ZERO);
    for (c, d) in terms {
        sum += &(c * &Int::from(d.shifted_up(2 * scale).big().sqrt()));
        error += &if d.is_one() { Int::ZERO } else { c.abs() };
    }
    [&sum - &error, &sum + &error]
}

/// The sign of such a sum. It is 0 only if it has no terms, as their roots are independent.
pub fn sign(terms: &[(Int, Int)]) -> std::cmp::Ordering {
    let signs =
        (6..).map(|doublings| enclosure(terms, 1 << doublings).map(|end| end.cmp(&Int::ZERO)));
    signs
        .filter(|[low, high]| low == high)
        .map(|[sign, _]| sign)
        .next()
        .expect("the bounds close in")
}
