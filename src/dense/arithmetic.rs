//! The operations that take a loop or two.

use super::field::Field;
use crate::ring::Int;

/// Coefficients from degree 0, with no zero on top.
pub type Dense<F> = Vec<<F as Field>::Element>;

pub fn trim<F: Field>(field: &F, poly: &mut Dense<F>) {
    while poly.pop_if(|top| field.is_zero(top)).is_some() {}
}

pub fn evaluate<F: Field>(field: &F, poly: &[F::Element], point: &F::Element) -> F::Element {
    poly.iter().rev().fold(Default::default(), |sum, c| field.add(&field.mul(&sum, point), c))
}

/// Adds `value * x^degree`, and leaves any zero on top.
pub fn add_term<F: Field>(field: &F, poly: &mut Dense<F>, degree: usize, value: &F::Element) {
    if poly.len() <= degree {
        poly.resize(degree + 1, Default::default());
    }
    poly[degree] = field.add(&poly[degree], value);
}

pub fn schoolbook<F: Field>(field: &F, a: &[F::Element], b: &[F::Element]) -> Dense<F> {
    let mut product = vec![Default::default(); (a.len() + b.len()).saturating_sub(1)];
    a.iter().enumerate().for_each(|(shift, c)| field.add_multiple(&mut product[shift..], c, b));
    trim(field, &mut product);
    product
}

/// `poly * (x - root)`.
pub fn with_root<F: Field>(field: &F, poly: &[F::Element], root: &F::Element) -> Dense<F> {
    schoolbook(field, &[field.sub(&Default::default(), root), field.one()], poly)
}

/// `sum += factor * x^shift * poly`.
pub fn add_scaled<F: Field>(
    field: &F,
    sum: &mut Dense<F>,
    factor: &F::Element,
    shift: usize,
    poly: &[F::Element],
) {
    sum.resize(sum.len().max(shift + poly.len()), Default::default());
    field.add_multiple(&mut sum[shift..], factor, poly);
    trim(field, sum);
}

pub fn scaled<F: Field>(field: &F, poly: &[F::Element], factor: &F::Element) -> Dense<F> {
    poly.iter().map(|c| field.mul(c, factor)).collect()
}

pub fn monic<F: Field>(field: &F, poly: &[F::Element]) -> Dense<F> {
    scaled(field, poly, &poly.last().map(|lead| field.inverse(lead)).unwrap_or_default())
}

pub fn add<F: Field>(field: &F, a: Dense<F>, b: &[F::Element]) -> Dense<F> {
    combined(field, a, b, F::add)
}

pub fn sub<F: Field>(field: &F, a: Dense<F>, b: &[F::Element]) -> Dense<F> {
    combined(field, a, b, F::sub)
}

fn combined<F: Field>(
    field: &F,
    mut a: Dense<F>,
    b: &[F::Element],
    combine: impl Fn(&F, &F::Element, &F::Element) -> F::Element,
) -> Dense<F> {
    a.resize(a.len().max(b.len()), Default::default());
    a.iter_mut().zip(b).for_each(|(slot, c)| *slot = combine(field, slot, c));
    trim(field, &mut a);
    a
}

pub fn derivative<F: Field>(field: &F, poly: &[F::Element]) -> Dense<F> {
    let times = |(degree, c)| field.mul(c, &field.embed(&Int::from(degree as u64)));
    let mut slopes = poly.iter().enumerate().skip(1).map(times).collect();
    trim(field, &mut slopes);
    slopes
}
