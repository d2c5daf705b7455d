//! The value of a quotient of polynomials at a real root, with every digit right.

use super::decimal::Decimal;
use super::root::Root;
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::poly::{Arrange, Context, Poly};
use crate::ring::Int;

/// A numerator and a denominator with the same number of coefficients, at least two.
pub struct Ratio([Vec<Int>; 2]);

impl Ratio {
    /// Over Q, in one variable.
    pub fn of(top: &Poly, bottom: &Poly, cx: &Context) -> Outcome<Ratio> {
        let scale = top.denominator().lcm(bottom.denominator());
        let padded = |poly: &Poly| {
            let mut values = poly.numerator_for(&scale, cx)?.to_integers(cx)?;
            values.resize(top.degree().max(bottom.degree()).max(1) as usize + 1, Int::ZERO);
            Ok(values)
        };
        Ok(Ratio([padded(top)?, padded(bottom)?]))
    }

    /// To each of these numbers of digits. The value must be irrational.
    pub fn rounded_at<const N: usize>(
        &self,
        root: &mut Root,
        counts: [u64; N],
        budget: &Budget,
    ) -> Outcome<[Decimal; N]> {
        let digits = counts.into_iter().max().unwrap_or(1);
        loop {
            let [tops, bottoms] =
                [enclosure(&self.0[0], root, budget)?, enclosure(&self.0[1], root, budget)?];
            if bottoms[0] > Int::ZERO || bottoms[1].is_negative() {
                let scale =
                    (root.scale + bottoms[0].bits() + 4 * digits).saturating_sub(tops[0].bits());
                let corners = tops.iter().flat_map(|top| {
                    bottoms.iter().map(|bottom| top.shifted_up(scale).div_mod(bottom).0)
                });
                // A quotient is within 1 of the truth.
                let mut corners: Vec<Int> = corners.collect();
                corners.arrange_by(Int::cmp);
                let rounded = |end: Int| counts.map(|digits| Decimal::of(&end, scale, digits));
                let low = rounded(&corners[0] - &Int::ONE);
                if low == rounded(&corners[3] + &Int::ONE) {
                    return Ok(low);
                }
            }
            root.refine(budget)?;
        }
    }
}

/// Bounds on a polynomial between the root's ends, times 2^`scale`, by the mean value theorem.
fn enclosure(poly: &[Int], root: &Root, budget: &Budget) -> Outcome<[Int; 2]> {
    let [low, high] = &root.ends;
    // The bound on the slope needs only a few bits of the reach.
    let reach = low.abs().max(high.abs());
    let dropped = reach.bits().saturating_sub(32).min(root.scale);
    let reach = &reach.shifted_down(dropped) + &Int::ONE;
    let (mut value, mut steepest) = (Int::ZERO, Int::ZERO);
    // Horner's rule for both. Each step rounds the value by less than 1, which grows as a term of the slope
    // does. So the slope gets 1 for that, and 1 for its own rounding.
    for (degree, c) in poly.iter().enumerate().rev() {
        budget.poll()?;
        value = (&value * low).shifted_down(root.scale);
        value += &c.shifted_up(root.scale);
        if degree > 0 {
            steepest = (&steepest * &reach).shifted_down(root.scale - dropped);
            steepest += &(&(&c.abs() * &(degree as u64).into()) + &Int::small(2));
        }
    }
    let error = &steepest * &(high - low).max(Int::ONE);
    Ok([&value - &error, &value + &error])
}
