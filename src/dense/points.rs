//! Interpolation on a tree of products (von zur Gathen and Gerhard, "Modern Computer Algebra", sections
//! 10.1 and 10.2).

use super::arithmetic::{Dense, add_scaled, derivative, evaluate, with_root};
use super::division::divide;
use super::field::Field;
use super::product::sums_of_products;
use crate::budget::Budget;
use crate::fault::Outcome;

/// Up to so many points, quadratic work is quicker than halving.
const LEAF: usize = 16;
/// From so many, the halves are shared among threads.
const SHARED_POINTS: usize = 256;

struct Tree<'a, F: Field> {
    points: &'a [F::Element],
    /// Monic, with those roots.
    product: Dense<F>,
    halves: Vec<Tree<'a, F>>,
}

impl<'a, F: Field> Tree<'a, F> {
    fn new(field: &F, points: &'a [F::Element], budget: &Budget) -> Outcome<Self> {
        budget.poll()?;
        if points.len() <= LEAF {
            let product =
                points.iter().fold(vec![field.one()], |poly, point| with_root(field, &poly, point));
            return Ok(Tree { points, product, halves: Vec::new() });
        }
        let parts = points.chunks(points.len().div_ceil(2)).collect();
        let halves = budget
            .map(parts, points.len() > SHARED_POINTS, |part| Tree::new(field, part, budget))?;
        let [product] = sums_of_products(
            field,
            &[&halves[0].product, &halves[1].product],
            [&[[0, 1]]],
            budget,
        )?;
        Ok(Tree { points, product, halves })
    }

    fn values(&self, field: &F, mut poly: Dense<F>, budget: &Budget) -> Outcome<Vec<F::Element>> {
        divide(field, &mut poly, &self.product, budget)?;
        if self.halves.is_empty() {
            return Ok(self.points.iter().map(|point| evaluate(field, &poly, point)).collect());
        }
        let (halves, is_long) = (self.halves.iter().collect(), self.points.len() > SHARED_POINTS);
        Ok(budget
            .map(halves, is_long, |half: &Self| half.values(field, poly.clone(), budget))?
            .concat())
    }

    /// The sum of each weight times the product without that point's factor.
    fn combined(&self, field: &F, weights: &[F::Element], budget: &Budget) -> Outcome<Dense<F>> {
        let [left, right] = &self.halves[..] else {
            let mut sum = Vec::new();
            for (point, weight) in self.points.iter().zip(weights) {
                // Synthetic division by x - point.
                let mut others = self.product[1..].to_vec();
                (1..others.len()).rev().for_each(|at| {
                    others[at - 1] = field.add(&others[at - 1], &field.mul(&others[at], point))
                });
                add_scaled(field, &mut sum, weight, 0, &others);
            }
            return Ok(sum);
        };
        let parts = self.halves.iter().zip(weights.chunks(left.points.len())).collect();
        let sums =
            budget.map(parts, weights.len() > SHARED_POINTS, |(half, weights): (&Self, _)| {
                half.combined(field, weights, budget)
            })?;
        let factors = [&sums[0][..], &right.product, &sums[1], &left.product];
        sums_of_products(field, &factors, [&[[0, 1], [2, 3]]], budget).map(|[sum]| sum)
    }
}

/// The polynomial of least degree with these values. `None` if two points coincide.
pub fn interpolate<F: Field>(
    field: &F,
    points: &[F::Element],
    values: &[F::Element],
    budget: &Budget,
) -> Outcome<Option<Dense<F>>> {
    let tree = Tree::new(field, points, budget)?;
    let slopes = tree.values(field, derivative(field, &tree.product), budget)?;
    // Montgomery's trick: one inverse serves for all the slopes.
    let (mut weights, mut product) = (Vec::new(), field.one());
    for (slope, value) in slopes.iter().zip(values) {
        weights.push(field.mul(value, &product));
        product = field.mul(&product, slope);
    }
    if field.is_zero(&product) {
        return Ok(None);
    }
    let mut inverse = field.inverse(&product);
    for (weight, slope) in weights.iter_mut().zip(&slopes).rev() {
        (*weight, inverse) = (field.mul(weight, &inverse), field.mul(&inverse, slope));
    }
    tree.combined(field, &weights, budget).map(Some)
}
