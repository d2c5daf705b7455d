//! Dense univariate polynomials over a finite field: coefficients from degree 0, no zero on top.

use super::field::Field;
use crate::budget::Budget;
use crate::fault::Outcome;

pub type Dense<F> = Vec<<F as Field>::Element>;

pub fn trim<F: Field>(field: &F, poly: &mut Dense<F>) {
    while poly.pop_if(|top| field.is_zero(top)).is_some() {}
}

pub fn evaluate<F: Field>(field: &F, poly: &[F::Element], point: &F::Element) -> F::Element {
    poly.iter().rev().fold(Default::default(), |sum, c| field.add(&field.mul(&sum, point), c))
}

/// `sum += factor * poly`, where `sum` is long enough.
pub fn add_multiple<F: Field>(
    field: &F,
    sum: &mut [F::Element],
    factor: &F::Element,
    poly: &[F::Element],
) {
    sum.iter_mut().zip(poly).for_each(|(slot, c)| *slot = field.add(slot, &field.mul(factor, c)));
}

/// Adds `value * x^degree`, and leaves any zero on top.
pub fn add_term<F: Field>(field: &F, poly: &mut Dense<F>, degree: usize, value: &F::Element) {
    poly.resize(poly.len().max(degree + 1), Default::default());
    poly[degree] = field.add(&poly[degree], value);
}

pub fn mul<F: Field>(field: &F, a: &[F::Element], b: &[F::Element]) -> Dense<F> {
    let mut product = vec![Default::default(); (a.len() + b.len()).saturating_sub(1)];
    a.iter().enumerate().for_each(|(shift, c)| add_multiple(field, &mut product[shift..], c, b));
    trim(field, &mut product);
    product
}

/// `poly * (x - root)`.
pub fn with_root<F: Field>(field: &F, poly: &[F::Element], root: &F::Element) -> Dense<F> {
    mul(field, &[field.sub(&Default::default(), root), field.one()], poly)
}

/// Returns the quotient and leaves the remainder. `divisor` must not be zero.
pub fn divide<F: Field>(
    field: &F,
    dividend: &mut Dense<F>,
    divisor: &[F::Element],
    budget: &Budget,
) -> Outcome<Dense<F>> {
    let (inverse, mut quotient) = (field.inverse(&divisor[divisor.len() - 1]), Vec::new());
    while let Some(shift) = dividend.len().checked_sub(divisor.len()) {
        let factor = field.mul(&dividend.pop().unwrap_or_default(), &inverse);
        if !field.is_zero(&factor) {
            add_multiple(
                field,
                &mut dividend[shift..],
                &field.sub(&Default::default(), &factor),
                divisor,
            );
        }
        if divisor.len() > 256 {
            budget.poll()?;
        }
        quotient.push(factor);
    }
    trim(field, dividend);
    quotient.reverse();
    Ok(quotient)
}

/// Monic, or zero.
pub fn gcd<F: Field>(
    field: &F,
    mut a: Dense<F>,
    mut b: Dense<F>,
    budget: &Budget,
) -> Outcome<Dense<F>> {
    budget.poll()?;
    while !b.is_empty() {
        divide(field, &mut a, &b, budget)?;
        std::mem::swap(&mut a, &mut b);
    }
    let inverse = a.last().map(|lead| field.inverse(lead)).unwrap_or_default();
    Ok(a.iter().map(|c| field.mul(c, &inverse)).collect())
}
