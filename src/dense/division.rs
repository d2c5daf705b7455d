//! Division with remainder: long division, or by a power series inverse (von zur Gathen and
//! Gerhard, "Modern Computer Algebra", section 9.1).

use super::arithmetic::{Dense, trim};
use super::field::Field;
use super::product::{cyclic, folded};
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::ring::transform::cycle_for;

/// Newton's method pays from this many times the length at which products do.
const NEWTON_FROM: usize = 4;

/// Returns the quotient and leaves the remainder. `divisor` must not be zero.
pub fn divide<F: Field>(
    field: &F,
    dividend: &mut Dense<F>,
    divisor: &[F::Element],
    budget: &Budget,
) -> Outcome<Dense<F>> {
    let steps = (dividend.len() + 1).saturating_sub(divisor.len());
    if steps.min(divisor.len()) / NEWTON_FROM < field.long_from() {
        return long_division(field, dividend, divisor, budget);
    }
    let block = steps.div_ceil(steps.div_ceil(divisor.len()));
    by_inverse(field, dividend, divisor, &inverse_for(field, divisor, block, budget)?, budget)
}

pub(super) fn long_division<F: Field>(
    field: &F,
    dividend: &mut Dense<F>,
    divisor: &[F::Element],
    budget: &Budget,
) -> Outcome<Dense<F>> {
    let inverse = field.inverse(&divisor[divisor.len() - 1]);
    let mut quotient = Vec::with_capacity((dividend.len() + 1).saturating_sub(divisor.len()));
    while let Some(shift) = dividend.len().checked_sub(divisor.len()) {
        budget.poll_cancelled()?;
        let factor = field.mul(&dividend.pop().unwrap_or_default(), &inverse);
        if !field.is_zero(&factor) {
            field.add_multiple(&mut dividend[shift..], &field.neg(&factor), divisor);
        }
        quotient.push(factor);
    }
    trim(field, dividend);
    quotient.reverse();
    Ok(quotient)
}

fn top<E: Clone>(poly: &[E], count: usize) -> Vec<E> {
    poly.iter().rev().take(count).cloned().collect()
}

/// What `by_inverse` needs for blocks of this length, which is no more than the divisor's.
pub(super) fn inverse_for<F: Field>(
    field: &F,
    divisor: &[F::Element],
    block: usize,
    budget: &Budget,
) -> Outcome<Vec<F::Element>> {
    series_inverse(field, &top(divisor, block), budget)
}

/// A block of the quotient at a time.
pub(super) fn by_inverse<F: Field>(
    field: &F,
    dividend: &mut Dense<F>,
    divisor: &[F::Element],
    inverse: &[F::Element],
    budget: &Budget,
) -> Outcome<Dense<F>> {
    let (degree, cycle) = (divisor.len() - 1, cycle_for(divisor.len() - 1));
    let mut quotient = vec![F::Element::default(); dividend.len() - degree];
    for part in quotient.rchunks_mut(inverse.len()) {
        let count = part.len();
        let factors = [&top(dividend, count)[..], &inverse[..count]];
        part.clone_from_slice(&cyclic(field, factors, cycle_for(2 * count), 0..count, budget)?);
        part.reverse();
        // What is left is shorter than the cycle, so wrapping round loses nothing.
        let window = dividend.split_off(dividend.len() - degree - count);
        let product = cyclic(field, [part, divisor], cycle, 0..degree, budget)?;
        dividend.extend(
            folded(field, &window, cycle).iter().zip(&product).map(|(a, b)| field.sub(a, b)),
        );
    }
    trim(field, dividend);
    Ok(quotient)
}

/// `1 / series`, to as many places as it has. Each of Newton's steps doubles those that are right.
pub fn series_inverse<F: Field>(
    field: &F,
    series: &[F::Element],
    budget: &Budget,
) -> Outcome<Vec<F::Element>> {
    let places = series.len();
    if places <= field.long_from() {
        let mut reversed = vec![field.inverse(&series[0])];
        let scale = field.neg(&reversed[0]);
        while reversed.len() < places {
            reversed.insert(0, field.mul(&field.dot(&series[1..], &reversed), &scale));
        }
        return Ok(top(&reversed, places));
    }
    let (known, cycle) = (places.div_ceil(2), cycle_for(places));
    let mut inverse = series_inverse(field, &series[..known], budget)?;
    let error = cyclic(field, [series, &inverse], cycle, known..places, budget)?;
    let correction = cyclic(field, [&error, &inverse], cycle, 0..places - known, budget)?;
    inverse.extend(correction.iter().map(|c| field.neg(c)));
    Ok(inverse)
}
