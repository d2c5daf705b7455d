//! Isolates real roots. What the shape of a polynomial gives away comes before any bisection.

use std::sync::Arc;

use super::descartes;
use super::root::{Root, separate};
use super::values::value_near;
use crate::budget::Budget;
use crate::dense::{self, Field};
use crate::fault::Outcome;
use crate::ring::{Int, WordModulus};

/// Below this degree, bisection is quick whatever the shape.
const MIN_DEGREE: usize = 48;
/// Rational roots are sought modulo a prime below this, so their two parts multiply to less.
const PRIME_BOUND: u64 = 1 << 24;

/// Of a square-free polynomial that is not constant, and not zero at 0; in no order.
pub fn roots(poly: Vec<Int>, budget: &Budget) -> Outcome<Vec<Root>> {
    roots_from(MIN_DEGREE, poly, budget)
}

/// The same, with the shortcuts taken from this degree on.
pub(super) fn roots_from(degree: usize, mut poly: Vec<Int>, budget: &Budget) -> Outcome<Vec<Root>> {
    let reflected = |poly: &[Int]| -> Arc<[Int]> {
        poly.iter()
            .enumerate()
            .map(|(degree, c)| if degree % 2 == 1 { -c } else { c.clone() })
            .collect()
    };
    let is_long = poly.len() > degree;
    let changes = descartes::sign_changes(&poly) + descartes::sign_changes(&reflected(&poly));
    let mut found = match is_long && 8 * changes > poly.len() && stride(&poly) < 3 {
        true => take_rational_roots(&mut poly, budget)?,
        false => Vec::new(),
    };
    let positive_roots = |poly: &Arc<[Int]>| match stride(poly) {
        stride if is_long && stride > 1 && descartes::sign_changes(poly) > 1 => {
            by_deflation(poly, stride, budget)
        }
        _ => descartes::positive_roots(poly.clone(), budget),
    };
    let (reflected, poly) = (reflected(&poly), Arc::from(poly));
    let positive = positive_roots(&poly)?;
    let negative = if reflected == poly { positive.clone() } else { positive_roots(&reflected)? };
    found.extend(negative.into_iter().map(|root| root.negated(poly.clone())).chain(positive));
    Ok(found)
}

/// The gcd of the exponents.
fn stride(poly: &[Int]) -> usize {
    (0..poly.len()).filter(|&at| !poly[at].is_zero()).fold(0, num_integer::gcd)
}

/// The positive roots of g(x^stride) are the roots of those of g, with as many bits as keep them apart.
fn by_deflation(poly: &Arc<[Int]>, stride: usize, budget: &Budget) -> Outcome<Vec<Root>> {
    let lowered =
        descartes::positive_roots(poly.iter().step_by(stride).cloned().collect(), budget)?;
    let mut lowered: Vec<_> = lowered.into_iter().map(|root| (root, ())).collect();
    separate(&mut lowered, budget)?;
    // Narrow intervals leave one short binary fraction to try as the root.
    lowered
        .iter_mut()
        .try_for_each(|(root, ())| root.narrow_to(&Int::ONE, &Int::small(256), budget))?;
    let mut scale = 2 * u64::from(stride.ilog2()) + 2;
    loop {
        budget.foresee((scale * stride as u64) as f64)?;
        // Strictly below the low end, and strictly above the high one.
        let around = |(root, ()): &(Root, ())| {
            let floor = |end: &Int| {
                floor_of_root(
                    &end.shifted_up(scale * stride as u64).shifted_down(root.scale),
                    stride as u64,
                    budget,
                )
            };
            Ok([
                (&floor(&root.ends[0])? - &Int::ONE).max(Int::ZERO),
                &floor(&root.ends[1])? + &Int::ONE,
            ])
        };
        let ends = lowered.iter().map(around).collect::<Outcome<Vec<_>>>()?;
        if ends.windows(2).all(|pair| pair[0][1] < pair[1][0]) {
            // Every root is simple, so the signs alternate from that at 0.
            let rises = |at: usize| poly[0].is_negative() == at.is_multiple_of(2);
            let root = |(at, ends): (usize, [Int; 2])| {
                // The shortest binary fraction between the ends may be the root itself.
                let last = &ends[1] - &Int::ONE;
                let mut shorter =
                    (0..last.bits()).rev().map(|bits| last.shifted_down(bits).shifted_up(bits));
                let middle = shorter.find(|point| *point > ends[0]).unwrap_or(Int::ZERO);
                let is_exact = value_near(poly, &middle, scale, 0, budget)?.is_zero();
                Ok(if is_exact {
                    Root::at(middle, scale)
                } else {
                    Root::between(poly.clone(), ends, scale, rises(at))
                })
            };
            return ends.into_iter().enumerate().map(root).collect();
        }
        scale *= 2;
    }
}

/// The first bits come one at a time, since from afar Newton's method crawls when the index is large.
fn floor_of_root(value: &Int, index: u64, budget: &Budget) -> Outcome<Int> {
    let length = value.bits().div_ceil(index);
    let later = length.saturating_sub(u64::from(index.ilog2()) + 4);
    let (top, mut root) = (value.shifted_down(later * index), Int::ZERO);
    for bit in (0..length - later).rev() {
        let larger = &root + &Int::ONE.shifted_up(bit);
        root = budget.poll().map(|()| if larger.pow(index) <= top { larger } else { root })?;
    }
    if later == 0 {
        return Ok(root);
    }
    root = (&root + &Int::ONE).shifted_up(later);
    loop {
        budget.poll()?;
        let sum = &(&root * &(index - 1).into()) + &value.div_mod(&root.pow(index - 1)).0;
        match sum.div_mod(&index.into()).0 {
            next if next < root => root = next,
            _ => return Ok(root),
        }
    }
}

/// Divides out the rational roots that are short enough to be told from their residues.
fn take_rational_roots(poly: &mut Vec<Int>, budget: &Budget) -> Outcome<Vec<Root>> {
    let primes = WordModulus::primes_below(PRIME_BOUND, 2);
    let Some(prime) = primes.take(8).find(|prime| prime.reduce(&poly[poly.len() - 1]) != 0) else {
        return Ok(Vec::new());
    };
    let mut found = Vec::new();
    for factor in
        dense::linear_factors(&prime, dense::monic(&prime, &prime.embed_all(poly)), budget)?
    {
        budget.poll()?;
        // Each fraction in Euclid's algorithm has that residue. The one with the least parts is likeliest.
        let start = [[prime.get() as i64, 0], [prime.neg(&factor[0]) as i64, 1]];
        let next = |[[a, s], [b, t]]: &[[i64; 2]; 2]| {
            (*b != 0).then(|| [[*b, *t], [a % b, s - a / b * t]])
        };
        let fractions = std::iter::successors(Some(start), next)
            .map(|[_, last]| last)
            .filter(|[top, _]| *top != 0);
        let Some([top, bottom]) = fractions.min_by_key(|[top, bottom]| top * bottom.abs()) else {
            continue;
        };
        let (top, bottom) = (Int::from(top * bottom.signum()), Int::from(bottom.abs()));
        if let Some(quotient) = without_root(poly, &top, &bottom) {
            *poly = quotient;
            found.push(Root::of_fraction(top, bottom));
        }
    }
    Ok(found)
}

/// The quotient by `bottom*x - top`, if that divides.
fn without_root(poly: &[Int], top: &Int, bottom: &Int) -> Option<Vec<Int>> {
    poly[0].exact_div(top)?;
    let (mut quotient, mut carried) = (vec![Int::ZERO; poly.len() - 1], Int::ZERO);
    for (slot, c) in quotient.iter_mut().zip(&poly[1..]).rev() {
        carried += c;
        *slot = if bottom.is_one() { carried } else { carried.exact_div(bottom)? };
        carried = &*slot * top;
    }
    (&carried + &poly[0]).is_zero().then_some(quotient)
}
