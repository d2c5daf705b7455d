//! Rounding the coefficients of a polynomial to significant digits.

use super::decimal::Decimal;
use crate::fault::Outcome;
use crate::poly::gather::Gatherer;
use crate::poly::{Context, Poly};
use crate::ring::{Coeff, Int, Ring};

/// Whether the ring holds the decimals that its elements round to.
pub fn can_round(ring: &Ring) -> bool {
    let is_real_or_i = |d: Int| d == Int::small(-1) || !d.is_negative();
    ring.is_ordered()
        || ring.has_fractions()
            && ring.extension().and_then(|by| by.radicand()).is_some_and(is_real_or_i)
}

/// Each real and imaginary part goes to the nearest decimal, and a tie away from zero.
pub fn rounded(f: &Poly, digits: u64, cx: &Context) -> Outcome<Poly> {
    let radicand = cx.ring.extension().and_then(|by| by.radicand()).unwrap_or(Int::ZERO);
    let term = |term: Poly| {
        let number = term.leading_coefficient(cx)?;
        let ([whole, times], bottom) = (
            [0, 1].map(|at| number.as_constant().map_or(Int::ZERO, |c| c.part(at))),
            number.denominator(),
        );
        let part = |surds: &[(Int, Int)]| sum_of_surds(surds, bottom, digits, cx)?.value(cx);
        let value = match Poly::generator(cx)?.filter(|_| radicand.is_negative()) {
            Some(i) => {
                part(&[(whole, Int::ONE)])?.add(&part(&[(times, Int::ONE)])?.mul(&i, cx)?, cx)?
            }
            None => part(&[(whole, Int::ONE), (times, radicand.clone())])?,
        };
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
        let (mut sum, mut error) = (Int::ZERO, Int::ZERO);
        for (c, d) in surds {
            sum += &(c * &Int::from(d.shifted_up(2 * scale).big().sqrt()));
            error += &if d.is_one() { Int::ZERO } else { c.abs() };
        }
        let [low, high] = [&sum - &error, &sum + &error]
            .map(|end| Decimal::of_quotient(&end, bottom, scale, digits));
        if low == high {
            return Ok(low);
        }
        scale = 2 * scale + 4 * digits;
    }
}
