//! Zippel's shortcut: once one image of a gcd shows which monomials it has, the next needs only
//! as many univariate gcds as it has terms, where recursion would need a whole grid of them.
//!
//! Each variable becomes a number times a power of one new variable `t`. Univariate gcds come out
//! monic, so each is known only up to a scale; the powers are chosen so that some power of `t`
//! has a single term of the gcd as its coefficient, which fixes the scales.
//!
//! `separated.rs` is faster, and is tried first. This takes over where that fails, as it does in a
//! field of a few thousand elements, which may be too small for its logarithms.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::points::walk;
use super::sparse::{Sparse, solve_vandermonde};
use crate::budget::Budget;
use crate::dense::{self, Dense, Field};
use crate::fault::Outcome;

/// Recursion is kept unless its grid has this many points for each term of the gcd.
const MIN_SPARSITY: f64 = 4.0;
const MAX_WEIGHT: usize = 12;

/// The monic gcd of `inputs`, if it has just the monomials of `shape` and this method suits.
pub fn with_shape<F: Field>(
    field: &F,
    degrees: &[u32],
    inputs: &[Sparse<F>; 2],
    shape: &Sparse<F>,
    rng: &mut Rng,
    budget: &Budget,
) -> Outcome<Option<Sparse<F>>> {
    let count = shape.first().map_or(0, |(exponents, _)| exponents.len());
    let grid: f64 =
        degrees[..count].iter().skip(1).map(|&degree| f64::from(degree) + 2.0).product();
    if count < 3 || grid < MIN_SPARSITY * shape.len() as f64 {
        return Ok(None);
    }
    let Some((weights, groups, anchor)) = (2..=MAX_WEIGHT).find_map(|bound| {
        let weights: Vec<usize> = (0..count).map(|_| rng.usize(..bound)).collect();
        let lowest = shape.iter().map(|(exponents, _)| weigh(&weights, exponents)).min()?;
        let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (at, (exponents, _)) in shape.iter().enumerate() {
            groups.entry(weigh(&weights, exponents) - lowest).or_default().push(at);
        }
        let anchor = groups
            .iter()
            .find(|(_, group)| group.len() == 1)
            .map(|(&degree, group)| (degree, group[0]))?;
        (groups.len() > 1).then_some((weights, groups, anchor))
    }) else {
        return Ok(None);
    };
    // The numbers are the powers of one point, so each monomial's values are geometric.
    let point: Vec<_> = (0..count).map(|_| field.random(rng)).collect();
    let ratios = |poly: &Sparse<F>| -> Vec<F::Element> {
        let value_of = |exponents: &[u32]| {
            let powers = point.iter().zip(exponents).filter(|(_, exponent)| **exponent > 0);
            powers.fold(field.one(), |value, (base, &e)| {
                field.mul(&value, &field.pow(base, e.into()))
            })
        };
        poly.iter().map(|(exponents, _)| value_of(exponents)).collect()
    };
    let nodes = ratios(shape);
    let mut walks = inputs.each_ref().map(|poly| {
        let (places, values): (Vec<_>, Vec<_>) = poly
            .iter()
            .map(|(exponents, value)| (weigh(&weights, exponents), value.clone()))
            .unzip();
        (values, ratios(poly), places)
    });
    let length = groups.last_key_value().map_or(0, |(degree, _)| degree + 1);
    let (mut samples, mut anchor_value) = (Vec::<Dense<F>>::new(), field.one());
    // One sample more than there are unknowns tests the shape.
    for _ in 0..=groups.values().map(Vec::len).max().unwrap_or(0) {
        let [a, b] =
            walks.each_mut().map(|(values, ratios, places)| walk(field, values, ratios, places));
        let common = dense::gcd(field, a, b, budget)?;
        let stray =
            |(degree, c): (usize, &F::Element)| !field.is_zero(c) && !groups.contains_key(&degree);
        if common.len() != length
            || field.is_zero(&common[anchor.0])
            || common.iter().enumerate().any(stray)
        {
            return Ok(None);
        }
        anchor_value = field.mul(&anchor_value, &nodes[anchor.1]);
        let scale = field.mul(&anchor_value, &field.inverse(&common[anchor.0]));
        samples.push(common.iter().map(|c| field.mul(c, &scale)).collect());
    }
    let mut image = shape.clone();
    for (&degree, group) in &groups {
        budget.poll()?;
        let values: Vec<_> = samples.iter().map(|sample| sample[degree].clone()).collect();
        let group_nodes: Vec<_> = group.iter().map(|&at| nodes[at].clone()).collect();
        let Some(solution) = solve_vandermonde(field, &group_nodes, &values) else {
            return Ok(None);
        };
        group.iter().zip(solution).for_each(|(&at, value)| image[at].1 = value);
    }
    if field.is_zero(&image[0].1) {
        return Ok(None);
    }
    let inverse = field.inverse(&image[0].1);
    Ok(Some(
        image
            .into_iter()
            .map(|(key, c)| (key, field.mul(&c, &inverse)))
            .filter(|(_, c)| !field.is_zero(c))
            .collect(),
    ))
}

fn weigh(weights: &[usize], exponents: &[u32]) -> usize {
    weights.iter().zip(exponents).map(|(weight, &exponent)| weight * exponent as usize).sum()
}
