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
    let mut results: [Dense<F>; N] = std::array::from_fn(|_| Vec::new());
    fill_sums(field, factors, &sums, &mut results, budget)?;
    Ok(results)
}

/// The work of `sums_of_products`, compiled once for any number of sums.
fn fill_sums<F: Field>(
    field: &F,
    factors: &[&[F::Element]],
    sums: &[Sum],
    results: &mut [Dense<F>],
    budget: &Budget,
) -> Outcome<()> {
    let (mut length, mut is_long) = (0, false);
    for &[a, b] in sums.iter().copied().flatten() {
        let (a, b) = (factors[a].len(), factors[b].len());
        length = length.max((a + b).saturating_sub(1));
        is_long |= a.min(b) >= field.long_from();
    }
    if is_long {
        let found = field.cyclic_sums(factors, sums, cycle_for(length + 1), 0..length, budget)?;
        results.iter_mut().zip(found).for_each(|(result, found)| *result = found);
    } else {
        for (result, &sum) in results.iter_mut().zip(sums) {
            result.resize(length, Default::default());
            for &[a, b] in sum {
                let (a, b) = (factors[a], factors[b]);
                let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
                for (shift, c) in short.iter().enumerate() {
                    budget.poll_cancelled()?;
                    field.add_multiple(&mut result[shift..], c, long);
                }
            }
        }
    }
    results.iter_mut().for_each(|result| trim(field, result));
    Ok(())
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
