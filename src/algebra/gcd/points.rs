//! The values of a polynomial's terms at a point, and at its powers.

use crate::dense::{self, Dense, Field};
use crate::poly::Terms;
use crate::ring::Coeff;

/// Each monomial's value, times its coefficient if `scaled`. Costs a table of powers a variable.
pub fn term_values<F: Field>(
    field: &F,
    terms: &Terms,
    point: &[F::Element],
    scaled: bool,
) -> Vec<F::Element> {
    let one = field.one();
    let moved: Vec<usize> = (0..point.len()).filter(|&v| point[v] != one).collect();
    let mut powers = vec![vec![one.clone()]; point.len()];
    let value = |(monomial, coefficient): (&[u64], &Coeff)| {
        let mut value = if scaled { field.image_of(coefficient) } else { one.clone() };
        let mut include = |v: usize, exponent: u64| {
            let table = &mut powers[v];
            while table.len() as u64 <= exponent {
                table.push(field.mul(&table[table.len() - 1], &point[v]));
            }
            value = field.mul(&value, &table[exponent as usize]);
        };
        match moved.len() == point.len() {
            true => terms.packing().each_power(monomial, include),
            false => moved.iter().for_each(|&v| include(v, terms.packing().exponent(monomial, v))),
        }
        value
    };
    terms.iter().map(value).collect()
}

/// Multiplies each value by its ratio, and collects them by degree, without any factor of the variable.
pub fn walk<F: Field>(
    field: &F,
    values: &mut [F::Element],
    ratios: &[F::Element],
    degrees: &[usize],
) -> Dense<F> {
    let mut collected = Dense::<F>::new();
    for ((value, ratio), &degree) in values.iter_mut().zip(ratios).zip(degrees) {
        *value = field.mul(value, ratio);
        dense::add_term(field, &mut collected, degree, value);
    }
    dense::trim(field, &mut collected);
    collected.into_iter().skip_while(|c| field.is_zero(c)).collect()
}
