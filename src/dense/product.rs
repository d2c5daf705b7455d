//! Products: by the schoolbook if a factor is short, and otherwise by transforms.

use std::ops::Range;

use super::arithmetic::{Dense, trim};
use super::field::Field;
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::ring::transform::{Sum, cycle_for};

pub fn mul<F: Field>(
    field: &F,
    a: &[F::Element],
    b: &[F::Element],
    budget: &Budget,
) -> Outcome<Dense<F>> {
    sums_of_products(field, &[a, b], [&[[0, 1]]], budget).map(|[product]| product)
}

pub fn sums_of_products<F: Field, const N: usize>(
    field: &F,
    factors: &[&[F::Element]],
    sums: [Sum; N],
    budget: &Budget,
) -> Outcome<[Dense<F>; N]> {
    let lengths = || sums.iter().copied().flatten().map(|pair| pair.map(|at| factors[at].len()));
    let length = lengths().map(|[a, b]| (a + b).saturating_sub(1)).max().unwrap_or(0);
    let mut results: [Dense<F>; N] = std::array::from_fn(|_| Vec::new());
    if lengths().any(|[a, b]| a.min(b) >= field.long_from()) {
        let found = field.cyclic_sums(factors, &sums, cycle_for(length + 1), 0..length, budget)?;
        results.iter_mut().zip(found).for_each(|(result, found)| *result = found);
    } else {
        for (result, sum) in results.iter_mut().zip(sums) {
            result.resize(length, Default::default());
            for [a, b] in sum.iter().map(|pair| pair.map(|at| factors[at])) {
                let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
                for (shift, c) in short.iter().enumerate() {
                    budget.poll_cancelled()?;
                    field.add_multiple(&mut result[shift..], c, long);
                }
            }
        }
    }
    results.iter_mut().for_each(|result| trim(field, result));
    Ok(results)
}

/// The `wanted` coefficients of `a * b` modulo x^cycle - 1.
pub fn cyclic<F: Field>(
    field: &F,
    [a, b]: [&[F::Element]; 2],
    cycle: usize,
    wanted: Range<usize>,
    budget: &Budget,
) -> Outcome<Vec<F::Element>> {
    let (a, b) = (folded(field, a, cycle), folded(field, b, cycle));
    Ok(field.cyclic_sums(&[&a, &b], &[&[[0, 1]]], cycle, wanted, budget)?.remove(0))
}

/// Modulo x^cycle - 1.
pub fn folded<F: Field>(field: &F, poly: &[F::Element], cycle: usize) -> Vec<F::Element> {
    let mut turns = poly.chunks(cycle);
    let mut sum = turns.next().unwrap_or_default().to_vec();
    turns.for_each(|turn| field.add_multiple(&mut sum, &field.one(), turn));
    sum
}
