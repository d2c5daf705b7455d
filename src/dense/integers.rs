//! Vectors of integers, from degree 0, where a modulus does not serve.

use crate::budget::Budget;
use crate::fault::Outcome;
use crate::ring::Int;

/// Replaces x by x + 1, in n^2 / 2 additions that allocate nothing.
pub fn shift_by_one(poly: &mut [Int], budget: &Budget) -> Outcome<()> {
    for done in 0..poly.len() {
        budget.poll()?;
        for at in (done + 1..poly.len()).rev() {
            let (low, high) = poly.split_at_mut(at);
            low[at - 1] += &high[0];
        }
    }
    Ok(())
}

/// Replaces x by x + `step`, which is not zero, by way of a scaling that makes the step 1.
pub fn shift(poly: &mut [Int], step: &Int, budget: &Budget) -> Outcome<()> {
    budget.foresee((poly.len() * poly.len()) as f64 * step.bits() as f64 / 4.0)?;
    let powers = std::iter::successors(Some(Int::ONE), |power| Some(power * step));
    let powers: Vec<Int> = powers.take(poly.len()).collect();
    poly.iter_mut().zip(&powers).for_each(|(c, power)| *c *= power);
    shift_by_one(poly, budget)?;
    poly.iter_mut().zip(&powers).for_each(|(c, power)| *c = c.over(power));
    Ok(())
}

pub enum Quotient {
    Exact(Vec<Int>),
    None,
    /// If there is one, its coefficients are much longer than the dividend's suggest.
    Unknown,
}

/// Kronecker's substitution: one division of the values at a power of two. The divisor is no
/// longer than the dividend.
pub fn exact_quotient(f: &[Int], g: &[Int], budget: &Budget) -> Outcome<Quotient> {
    let longest = |poly: &[Int]| poly.iter().map(Int::bits).max().unwrap_or(0);
    let overlap = u64::from(g.len().ilog2() + 2);
    let width = longest(f).max(longest(g)) + 2 * overlap;
    budget.foresee((width * f.len() as u64) as f64)?;
    let Some(value) = packed(f, width).exact_div(&packed(g, width)) else {
        return Ok(Quotient::None);
    };
    let mut quotient = vec![Int::ZERO; f.len() + 1 - g.len()];
    unpack(value, width, &mut quotient);
    // Polynomials whose coefficients fit the width are equal if their values are.
    let fits = longest(&quotient) + longest(g) + overlap <= width;
    Ok(if fits { Quotient::Exact(quotient) } else { Quotient::Unknown })
}

fn packed(poly: &[Int], width: u64) -> Int {
    if let [only] = poly {
        return only.clone();
    }
    let (low, high) = poly.split_at(poly.len() / 2);
    let mut value = packed(high, width).shifted_up(width * low.len() as u64);
    value += &packed(low, width);
    value
}

/// Into digits of either sign. The last takes whatever is left.
fn unpack(mut value: Int, width: u64, digits: &mut [Int]) {
    if let [only] = digits {
        return *only = value;
    }
    let (low, high) = digits.split_at_mut(digits.len() / 2);
    let top = value.shifted_to_nearest(width * low.len() as u64);
    value -= &top.shifted_up(width * low.len() as u64);
    unpack(top, width, high);
    unpack(value, width, low);
}
