//! A disc for each root (Bini and Robol, "Solving secular and polynomial equations: a multiprecision
//! algorithm").
//!
//! For distinct points z_i, let w_i be f(z_i) over the leading coefficient and all the z_i - z_j. The roots
//! of f are those of 1 + Σ w_i/(x - z_i). Aberth's iteration runs on that in hardware floats, and each
//! round makes the w_i again at the better points, so only f(z_i) ever needs long arithmetic. By
//! Gerschgorin's theorem the discs of radius n*|w_i| round the z_i hold one root each, if they are disjoint.

use std::f64::consts::TAU;

use super::ball::{Ball, Point, sum_of, value_at};
use super::wide::Wide;
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::ring::Int;

/// A disc is finished when it is 2^this times the degree smaller than the gap to the next centre.
const CLEARANCE: f64 = 12.0;
/// Bits of a float that are trusted after a long sum.
const GOOD_BITS: i64 = 44;
const MAX_SWEEPS: usize = 40;
/// From this degree, the points are shared among threads.
const SHARED_DEGREE: usize = 48;

/// The ball holds one root, and no other is within 2^`zone` of its centre.
pub struct Isolated {
    pub ball: Ball,
    pub zone: f64,
    /// About the size of f' at the root.
    pub slope: f64,
}

struct Node {
    point: Point,
    near: Wide,
    /// f there, and the size of the error in that.
    value: Wide,
    error: f64,
}

/// Of a square-free polynomial over Z whose constant term is not zero.
pub fn isolate(poly: &[Int], budget: &Budget) -> Outcome<Vec<Isolated>> {
    let floats: Vec<Wide> = poly.iter().map(|c| Point::real(c.clone()).wide()).collect();
    let degree = poly.len() - 1;
    let (is_shared, spread) = (degree >= SHARED_DEGREE, (degree as f64).log2());
    let mut nodes: Vec<Node> =
        starts(&floats).map(|start| Node::at(start.into(), &floats)).collect();
    loop {
        let around = |at: usize| budget.poll().map(|()| surroundings(&nodes, at, floats[degree]));
        let around = budget.map((0..degree).collect(), is_shared, around)?;
        let radius = |node: &Node, at: usize| {
            sum_of(node.value.size(), node.error) - around[at].0.size() + spread + 1.0
        };
        let is_finished =
            |node: &Node, at: usize| radius(node, at) + CLEARANCE + spread < around[at].1;
        let mut moving: Vec<usize> =
            (0..degree).filter(|&at| !is_finished(&nodes[at], at)).collect();
        // An error this small could not keep a disc from being finished.
        let sharpen = |at: usize| {
            nodes[at].sharpened(
                poly,
                around[at].0.size() + around[at].1 - 2.0 * spread - 2.0 * CLEARANCE,
                budget,
            )
        };
        for (&at, sharper) in moving.iter().zip(budget.map(moving.clone(), is_shared, sharpen)?) {
            (nodes[at].value, nodes[at].error) = sharper;
        }
        moving.retain(|&at| !is_finished(&nodes[at], at));
        budget.report("roots", (degree - moving.len()) as u64, degree as u64);
        if moving.is_empty() {
            let found = |(at, node): (usize, &Node)| Isolated {
                ball: Ball { centre: node.point.clone(), radius: radius(node, at) },
                zone: around[at].1 - 1.0,
                slope: around[at].0.size(),
            };
            return Ok(nodes.iter().enumerate().map(found).collect());
        }
        let weight = |(node, (product, _)): (&Node, &(Wide, f64))| match product.is_zero() {
            true => Wide::ZERO,
            false => node.value * product.inverse(),
        };
        let weights: Vec<Wide> = nodes.iter().zip(&around).map(weight).collect();
        let steps = aberth(&nodes, &weights, moving.clone(), budget)?;
        for at in moving {
            // Points that coincide are parted.
            let nudge = || Wide::polar(nodes[at].point.exponent as f64, at as f64);
            let step = if around[at].0.is_zero() { nudge() } else { steps[at] };
            nodes[at] = Node::at(nodes[at].point.minus(&(-step).into()), &floats);
        }
    }
}

/// Points on circles whose radii are the slopes of the Newton polygon (Bini, "Numerical computation of
/// polynomial zeros by means of Aberth's method").
fn starts(coefficients: &[Wide]) -> impl Iterator<Item = Wide> {
    let slope = |a: (usize, f64), b: (usize, f64)| (b.1 - a.1) / (b.0 - a.0) as f64;
    let mut hull: Vec<(usize, f64)> = Vec::new();
    for next in
        coefficients.iter().map(|c| c.size()).enumerate().filter(|(_, size)| size.is_finite())
    {
        while matches!(hull[..], [.., a, b] if slope(a, b) <= slope(b, next) + 0.01) {
            hull.pop();
        }
        hull.push(next);
    }
    (1..hull.len()).flat_map(move |edge| {
        let (a, b) = (hull[edge - 1], hull[edge]);
        let angle = move |k: usize| TAU * k as f64 / (b.0 - a.0) as f64 + 0.7 + 2.4 * a.0 as f64;
        (0..b.0 - a.0).map(move |k| Wide::polar(-slope(a, b), angle(k)))
    })
}

impl Node {
    /// By Horner's rule in floats.
    fn at(point: Point, coefficients: &[Wide]) -> Node {
        let near = point.wide();
        let (reach, mut value, mut bound) = (near.abs(), Wide::ZERO, Wide::ZERO);
        for &c in coefficients.iter().rev() {
            (value, bound) = (value * near + c, bound * reach + Wide { re: c.re.abs(), ..c });
        }
        Node { point, near, value, error: bound.size() + (coefficients.len() as f64).log2() - 49.0 }
    }

    /// Its value and error, once that is small beside the value or below 2^`enough`.
    fn sharpened(&self, poly: &[Int], enough: f64, budget: &Budget) -> Outcome<(Wide, f64)> {
        let (mut value, mut error, mut gain) = (self.value, self.error, 64.0);
        while error > value.size() - 30.0 && error > enough && enough.is_finite() {
            let tolerance = (error - gain).max(enough - GOOD_BITS as f64);
            let ball = value_at(poly, &self.point, tolerance, budget)?;
            (value, gain) = (ball.centre.wide(), 2.0 * gain);
            error = sum_of(ball.radius, value.size() - 50.0);
        }
        Ok((value, error))
    }

    /// This point less `other`, to some 30 bits at the worst.
    #[inline]
    fn gap(&self, other: &Node) -> Wide {
        let gap = self.near - other.near;
        if gap.rough_size() > self.near.rough_size() - 20 {
            gap
        } else {
            self.point.minus(&other.point).wide()
        }
    }
}

/// `lead` times the gaps from one node to all the others, and a size that no gap is below.
fn surroundings(nodes: &[Node], at: usize, lead: Wide) -> (Wide, f64) {
    let (mut product, mut least) = (lead, nodes[at].near.rough_size() + 2);
    for (_, other) in nodes.iter().enumerate().filter(|(other, _)| *other != at) {
        let gap = nodes[at].gap(other);
        (product, least) = (product * gap, least.min(gap.rough_size()));
    }
    (product, least as f64 - 0.1)
}

/// How far each of `moving` should go.
fn aberth(
    nodes: &[Node],
    weights: &[Wide],
    mut moving: Vec<usize>,
    budget: &Budget,
) -> Outcome<Vec<Wide>> {
    let mut steps = vec![Wide::ZERO; nodes.len()];
    for _ in 0..MAX_SWEEPS {
        let mut unsettled = Vec::new();
        // Each batch sees the steps of those before it, whatever the number of threads.
        let batches = if moving.len() >= SHARED_DEGREE { 4 } else { moving.len() };
        for first in 0..batches {
            let batch: Vec<usize> = moving.iter().copied().skip(first).step_by(batches).collect();
            let next = |at: usize| {
                budget.poll_cancelled().map(|()| correction(nodes, weights, &steps, at))
            };
            let found = budget.map(batch.clone(), batch.len() * nodes.len() > 1 << 12, next)?;
            for (at, change) in batch.into_iter().zip(found) {
                let Some(change) = change else { continue };
                steps[at] = steps[at] - change;
                unsettled.extend(
                    (change.rough_size() > steps[at].rough_size() - GOOD_BITS).then_some(at),
                );
            }
        }
        moving = unsettled;
    }
    Ok(steps)
}

/// What to take from one step; `None` if rounding errors would decide that.
fn correction(nodes: &[Node], weights: &[Wide], steps: &[Wide], at: usize) -> Option<Wide> {
    let (step, mut largest) = (steps[at], 0);
    let (mut sum, mut slope, mut repulsion) = (Wide::ONE, Wide::ZERO, Wide::ZERO);
    for other in (0..nodes.len()).filter(|&other| other != at) {
        let to_node = nodes[at].gap(&nodes[other]) + step;
        let to_estimate = to_node - steps[other];
        if to_node.is_zero() || to_estimate.is_zero() {
            return None;
        }
        let inverse = to_node.inverse();
        let term = weights[other] * inverse;
        (sum, slope, largest) =
            (sum + term, slope + term * inverse, largest.max(term.rough_size()));
        repulsion = repulsion + steps[other] * inverse * to_estimate.inverse();
    }
    // f at the estimate, over the other nodes' factors.
    let value = step * sum + weights[at];
    if value.is_zero() || value.rough_size() < step.rough_size() + largest - GOOD_BITS - 4 {
        return None;
    }
    let inverse = (sum - step * slope) * value.inverse() - repulsion;
    (!inverse.is_zero()).then(|| inverse.inverse())
}
