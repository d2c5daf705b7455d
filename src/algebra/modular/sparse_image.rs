//! Zippel's shortcut: once one image of a gcd shows which monomials it has, the next needs only
//! as many univariate gcds as it has terms, where recursion would need a whole grid of them.
//!
//! Univariate gcds come out monic, so each is known only up to a scale. The method is used when
//! some power of one variable has a single term as its coefficient, which fixes the scales.

use std::collections::BTreeMap;

use super::dense::{self, Dense};
use super::field::Field;
use super::gcd_image::{Images, Sparse};
use crate::fault::Outcome;

/// Recursion is kept unless its grid has this many points for each term of the gcd.
const MIN_SPARSITY: f64 = 4.0;

/// The monic gcd of `inputs`, if it has just the monomials of `shape` and this method suits.
pub fn with_shape<F: Field>(
    images: &mut Images<F>,
    inputs: &[Sparse<F>; 2],
    shape: &Sparse<F>,
) -> Outcome<Option<Sparse<F>>> {
    let (field, count) = (images.field, shape.first().map_or(0, |(exponents, _)| exponents.len()));
    let grid: f64 =
        images.degrees[..count].iter().skip(1).map(|&degree| f64::from(degree) + 2.0).product();
    if count < 3 || grid < MIN_SPARSITY * shape.len() as f64 {
        return Ok(None);
    }
    let Some((main, groups, anchor)) = (0..count).find_map(|main| {
        let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        shape.iter().enumerate().for_each(|(at, (exponents, _))| {
            groups.entry(exponents[main] as usize).or_default().push(at)
        });
        let anchor = groups.values().find(|group| group.len() == 1)?[0];
        Some((main, groups, anchor))
    }) else {
        return Ok(None);
    };
    // The other variables take the powers of one point, so each monomial's values are geometric.
    let point: Vec<_> = (0..count).map(|_| field.random(images.rng)).collect();
    let ratios = |poly: &Sparse<F>| -> Vec<F::Element> {
        let powers = |exponents: &[u32]| {
            let others = (0..count).filter(|&v| v != main && exponents[v] > 0);
            others.fold(field.one(), |value, v| {
                field.mul(&value, &field.pow(&point[v], exponents[v].into()))
            })
        };
        poly.iter().map(|(exponents, _)| powers(exponents)).collect()
    };
    let (nodes, mut walks) =
        (ratios(shape), inputs.each_ref().map(|poly| (poly.clone(), ratios(poly))));
    let length = groups.last_key_value().map_or(0, |(degree, _)| degree + 1);
    let (mut samples, mut anchor_value) = (Vec::<Dense<F>>::new(), field.one());
    // One sample more than there are unknowns tests the shape.
    for _ in 0..=groups.values().map(Vec::len).max().unwrap_or(0) {
        let [a, b] = walks.each_mut().map(|(poly, ratios)| step(field, poly, ratios, main));
        let common = dense::gcd(field, a, b, images.budget)?;
        let stray =
            |(degree, c): (usize, &F::Element)| !field.is_zero(c) && !groups.contains_key(&degree);
        let Some(found) = common.get(shape[anchor].0[main] as usize).filter(|c| !field.is_zero(c))
        else {
            return Ok(None);
        };
        if common.len() != length || common.iter().enumerate().any(stray) {
            return Ok(None);
        }
        anchor_value = field.mul(&anchor_value, &nodes[anchor]);
        let scale = field.mul(&anchor_value, &field.inverse(found));
        samples.push(common.iter().map(|c| field.mul(c, &scale)).collect());
    }
    let mut image = shape.clone();
    for (&degree, group) in &groups {
        images.budget.poll()?;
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

/// Moves every term to the next power of the point, and collects them by the main variable.
fn step<F: Field>(field: &F, poly: &mut Sparse<F>, ratios: &[F::Element], main: usize) -> Dense<F> {
    let mut collected = Dense::<F>::new();
    for ((exponents, value), ratio) in poly.iter_mut().zip(ratios) {
        let degree = exponents[main] as usize;
        *value = field.mul(value, ratio);
        collected.resize(collected.len().max(degree + 1), Default::default());
        collected[degree] = field.add(&collected[degree], value);
    }
    dense::trim(field, &mut collected);
    collected
}

/// The `c` with `sum of c[i] * nodes[i]^(j + 1) = values[j]` for every `j`; `None` if two nodes
/// coincide or the spare equation fails.
fn solve_vandermonde<F: Field>(
    field: &F,
    nodes: &[F::Element],
    values: &[F::Element],
) -> Option<Vec<F::Element>> {
    let master =
        nodes.iter().fold(vec![field.one()], |poly, node| dense::with_root(field, &poly, node));
    let apply = |poly: &[F::Element]| {
        poly.iter()
            .zip(values)
            .fold(F::Element::default(), |sum, (c, v)| field.add(&sum, &field.mul(c, v)))
    };
    if !field.is_zero(&apply(&master)) {
        return None;
    }
    let unknown = |node: &F::Element| {
        // Synthetic division leaves the polynomial that vanishes at every other node.
        let mut others = master[1..].to_vec();
        for at in (1..others.len()).rev() {
            others[at - 1] = field.add(&others[at - 1], &field.mul(&others[at], node));
        }
        let weight = field.mul(&dense::evaluate(field, &others, node), node);
        (!field.is_zero(&weight)).then(|| field.mul(&apply(&others), &field.inverse(&weight)))
    };
    nodes.iter().map(unknown).collect()
}
