//! Rounding the coefficients of a polynomial to significant digits.

use super::decimal::Decimal;
use crate::fault::Outcome;
use crate::poly::gather::Gatherer;
use crate::poly::{Context, Poly};
use crate::ring::surds::enclosure;
use crate::ring::{Coeff, Int, Ring};

/// Whether the ring holds the decimals that its elements round to.
pub fn can_round(ring: &Ring) -> bool {
    let roots = ring.extension().and_then(|by| by.as_surds(&vec![Int::ONE; by.degree()]));
    let are_in_ring = |roots: Vec<(Int, Int)>| {
        ring.is_generator("i") || roots.iter().all(|(_, d)| !d.is_negative())
    };
    ring.is_ordered() || ring.has_fractions() && roots.is_some_and(are_in_ring)
}

/// Each real and imaginary part goes to the nearest decimal, and a tie away from zero.
pub fn rounded(f: &Poly, digits: u64, cx: &Context) -> Outcome<Poly> {
    let term = |term: Poly| {
        let number = term.leading_coefficient(cx)?;
        let roots = number
            .as_constant()
            .zip(cx.ring.extension())
            .and_then(|(c, by)| by.as_surds(c.parts()));
        let roots = roots.unwrap_or_else(|| vec![(number.constant_numerator(), Int::ONE)]);
        let [re, im] = [false, true].map(|is_imaginary| {
            let own = roots.iter().filter(|(_, d)| d.is_negative() == is_imaginary);
            let own: Vec<_> = own.map(|(c, d)| (c.clone(), d.abs())).collect();
            sum_of_surds(&own, number.denominator(), digits, cx)?.value(cx)
        });
        let value = re?.add(&im?.mul(&Poly::generator(cx)?.unwrap_or(Poly::ZERO), cx)?, cx)?;
        term.map_numerator(&|_| Coeff::ONE, cx)?.mul(&value, cx)
    };
    Gatherer::sum(f.terms(0..usize::MAX, cx)?.into_iter().map(term), cx)
}

/// The sum of each c*sqrt(d), over `bottom`. No ratio of two of the d is a square, so it is rational
/// only if they are all 1.
fn sum_of_surds(surds: &[(Int, Int)], bottom: &Int, digits: u64, cx: &Context) -> Outcome<Decimal> {
    let mut scale = 0;
    loop {
        cx.budget.poll()?;
        let [low, high] =
            enclosure(surds, scale).map(|end| Decimal::of_quotient(&end, bottom, scale, digits));
        if low == high {
            return Ok(low);
        }
        scale = 2 * scale + 4 * digits;
    }
}
