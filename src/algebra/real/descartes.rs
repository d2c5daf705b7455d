//! Descartes' rule of signs on Bernstein coefficients, with bisection (Collins and Akritas; Mourrain,
//! Rouillier and Roy, "The Bernstein basis and real root isolation").
//!
//! The coefficients' changes of sign bound the roots in an interval. Two shortcuts save most of the
//! bisections: finding that many changes in the values, and following a close pair's turning point.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::root::Root;
use super::values::{value_at, value_near};
use crate::budget::Budget;
use crate::dense::integers::shift_by_one;
use crate::fault::Outcome;
use crate::ring::Int;

/// A bisection costs about as much as a value for each this many degrees.
const DEGREES_PER_VALUE: usize = 8;
/// From this degree, a batch of intervals is shared among threads.
const SHARED_DEGREE: usize = 64;
/// With this many degrees for each term, a polynomial is first sampled.
const SPARSE_DEGREES: usize = 200;
/// The binary places of a sample's point.
const SAMPLE_SCALE: u64 = 24;

/// Of a square-free polynomial that is not zero at 0; in no order.
pub fn positive_roots(poly: Arc<[Int]>, budget: &Budget) -> Outcome<Vec<Root>> {
    Search { poly, budget }.positive_roots()
}

struct Search<'a> {
    poly: Arc<[Int]>,
    budget: &'a Budget,
}

/// From `low` to `low + width`, over 2^`scale`.
struct Interval {
    low: Int,
    width: Int,
    scale: u64,
    /// A positive multiple of the polynomial's Bernstein coefficients there.
    controls: Vec<Int>,
}

impl Search<'_> {
    fn positive_roots(&self) -> Outcome<Vec<Root>> {
        match sign_changes(&self.poly) {
            0 => return Ok(Vec::new()),
            1 => {
                let ends = [Int::ZERO, Int::ONE.shifted_up(self.bound_bits())];
                return Ok(vec![Root::between(
                    self.poly.clone(),
                    ends,
                    0,
                    self.poly[0].is_negative(),
                )]);
            }
            most if let Some(roots) = self.by_samples(most)? => return Ok(roots),
            _ => {}
        }
        let (mut found, mut pending) = (Vec::new(), vec![self.whole()?]);
        while let Some(next) = pending.len().checked_sub(1) {
            self.budget.report("real roots", found.len() as u64, 0);
            let batch = pending.split_off(next.saturating_sub(2 * self.budget.threads()));
            for (roots, halves) in
                self.budget.map(batch, self.poly.len() > SHARED_DEGREE, |interval| {
                    self.examine(interval)
                })?
            {
                found.extend(roots);
                pending.extend(halves);
            }
        }
        Ok(found)
    }

    /// For few terms of high degree, whose roots are mostly far apart or near 1: as `by_values`, at powers of 2 and
    /// at such distances from 1, before any coefficient is shifted.
    fn by_samples(&self, most: usize) -> Outcome<Option<Vec<Root>>> {
        let (terms, top) = (self.poly.iter().filter(|c| !c.is_zero()).count(), self.bound_bits());
        if terms * SPARSE_DEGREES > self.poly.len() || top > SAMPLE_SCALE {
            return Ok(None);
        }
        let power = |bits: u64| Int::ONE.shifted_up(bits);
        let near_one = (0..SAMPLE_SCALE - 1).flat_map(|bits| [-&power(bits), power(bits)]);
        let points = near_one
            .map(|gap| &power(SAMPLE_SCALE) + &gap)
            .chain((0..=SAMPLE_SCALE + top).map(power));
        let (mut found, mut low, mut was_negative) =
            (Vec::new(), Int::ZERO, self.poly[0].is_negative());
        for point in points.collect::<BTreeSet<_>>() {
            let value = value_near(&self.poly, &point, SAMPLE_SCALE, 0, self.budget)?;
            if value.is_zero() {
                return Ok(None);
            }
            if value.is_negative() != was_negative {
                found.push(Root::between(
                    self.poly.clone(),
                    [low, point.clone()],
                    SAMPLE_SCALE,
                    was_negative,
                ));
            }
            (low, was_negative) = (point, value.is_negative());
        }
        Ok((found.len() == most).then_some(found))
    }

    /// Kioustelidis's bound puts every root below 2^this.
    fn bound_bits(&self) -> u64 {
        let (degree, lead) = (self.poly.len() - 1, &self.poly[self.poly.len() - 1]);
        let opposed = self
            .poly
            .iter()
            .enumerate()
            .filter(|(_, c)| !c.is_zero() && c.is_negative() != lead.is_negative());
        let reach = opposed.map(|(at, c)| {
            (c.bits() + 1).saturating_sub(lead.bits()).div_ceil((degree - at) as u64)
        });
        reach.max().unwrap_or(0) + 1
    }

    /// From 0 to that bound.
    fn whole(&self) -> Outcome<Interval> {
        let (degree, bits) = (self.poly.len() - 1, self.bound_bits());
        self.budget.foresee((degree * degree) as f64 * (bits + 3) as f64 / 4.0)?;
        let mut controls: Vec<Int> =
            (0..).zip(&*self.poly).map(|(at, c)| c.shifted_up(at * bits)).collect();
        // Reversed and shifted, it has the Bernstein coefficients times the binomials, last first.
        controls.reverse();
        shift_by_one(&mut controls, self.budget)?;
        let next = |(k, c): &(u64, Int)| {
            Some((k + 1, (c * &(degree as u64).checked_sub(*k)?.into()).over(&(k + 1).into())))
        };
        let binomials: Vec<Int> = std::iter::successors(Some((0, Int::ONE)), next)
            .take(degree + 1)
            .map(|(_, c)| c)
            .collect();
        let common = (1..=degree as u64 + 1).fold(Int::ONE, |lcm, k| lcm.lcm(&k.into()));
        let controls = controls
            .iter()
            .rev()
            .zip(binomials)
            .map(|(c, binomial)| c * &common.over(&binomial))
            .collect();
        Ok(Interval { low: Int::ZERO, width: Int::ONE.shifted_up(bits), scale: 0, controls })
    }

    /// The roots that are now isolated, and what is still to be examined.
    fn examine(&self, interval: Interval) -> Outcome<(Vec<Root>, Vec<Interval>)> {
        let settled = match sign_changes(&interval.controls) {
            0 => Some(Vec::new()),
            1 => {
                Some(vec![interval.root_of(self.poly.clone(), ends_negative(&interval.controls).0)])
            }
            2 if let Some(pair) = self.close_pair(&interval)? => Some(pair),
            most => self.by_values(&interval, most)?,
        };
        if let Some(roots) = settled {
            return Ok((roots, Vec::new()));
        }
        let [left, right] = interval.halves(self.budget)?;
        let middle = right.controls[0].is_zero().then(|| Root::at(right.low.clone(), right.scale));
        Ok((middle.into_iter().collect(), vec![left, right]))
    }

    /// If values on a grid change sign `most` times, each change is one root and there is no other.
    fn by_values(&self, interval: &Interval, most: usize) -> Outcome<Option<Vec<Root>>> {
        let cells = (3 * most / 2).next_power_of_two();
        if cells * DEGREES_PER_VALUE > self.poly.len() {
            return Ok(None);
        }
        let (finer, (mut was_negative, at_end)) =
            (u64::from(cells.ilog2()), ends_negative(&interval.controls));
        let point =
            |at: usize| &interval.low.shifted_up(finer) + &(&interval.width * &(at as u64).into());
        let (mut found, scale) = (Vec::new(), interval.scale + finer);
        for at in 1..=cells {
            let is_negative = match (at < cells)
                .then(|| value_at(&self.poly, &point(at), scale, self.budget))
                .transpose()?
            {
                Some(value) if value.is_zero() => return Ok(None),
                value => value.map_or(at_end, |value| value.is_negative()),
            };
            if is_negative != was_negative {
                found.push(Root::between(
                    self.poly.clone(),
                    [point(at - 1), point(at)],
                    scale,
                    was_negative,
                ));
            }
            was_negative = is_negative;
        }
        Ok((found.len() == most).then_some(found))
    }

    /// Where the curve bends one way only, it has two roots or none, as its turning point is across
    /// the axis or not. That point is a simple root of the derivative, so it is found quadratically.
    fn close_pair(&self, interval: &Interval) -> Outcome<Option<Vec<Root>>> {
        let steps = |values: &[Int]| -> Vec<Int> {
            values.windows(2).map(|pair| &pair[1] - &pair[0]).collect()
        };
        if sign_changes(&steps(&steps(&interval.controls))) > 0 {
            return Ok(None);
        }
        let (outside, budget) = (ends_negative(&interval.controls).0, self.budget);
        let slope: Arc<[Int]> =
            (1u64..).zip(&self.poly[1..]).map(|(degree, c)| c * &degree.into()).collect();
        let mut turn = interval.root_of(slope.clone(), !outside);
        loop {
            turn.refine(budget)?;
            let ([low, high], scale) = (&turn.ends, turn.scale);
            let value = value_at(&self.poly, low, scale, budget)?;
            if value.is_zero() {
                return Ok(None);
            }
            if value.is_negative() != outside {
                let [start, end] =
                    interval.ends().map(|end| end.shifted_up(scale - interval.scale));
                let pair = [([start, low.clone()], outside), ([low.clone(), end], !outside)];
                return Ok(Some(
                    pair.map(|(ends, rises)| Root::between(self.poly.clone(), ends, scale, rises))
                        .into(),
                ));
            }
            // The curve stays beyond its tangent, which does not reach the axis in time.
            if value.abs() > (&value_at(&slope, low, scale, budget)? * &(high - low)).abs() {
                return Ok(Some(Vec::new()));
            }
        }
    }
}

impl Interval {
    fn ends(&self) -> [Int; 2] {
        [self.low.clone(), &self.low + &self.width]
    }

    fn root_of(&self, poly: Arc<[Int]>, rises: bool) -> Root {
        Root::between(poly, self.ends(), self.scale, rises)
    }

    /// De Casteljau's triangle of sums, with the halvings left to the end.
    fn halves(self, budget: &Budget) -> Outcome<[Interval; 2]> {
        let Interval { low, width, scale, controls: mut right } = self;
        let (degree, mut left) = (right.len() - 1, Vec::new());
        for remaining in (0..=degree).rev() {
            budget.poll()?;
            left.push(right[0].shifted_up(remaining as u64));
            for at in 0..remaining {
                let (before, after) = right.split_at_mut(at + 1);
                before[at] += &after[0];
            }
            right[remaining] = right[remaining].shifted_up(remaining as u64);
        }
        let (low, width, scale) = if width.is_one() {
            (low.shifted_up(1), width, scale + 1)
        } else {
            (low, width.shifted_down(1), scale)
        };
        let half = |low: Int, controls: Vec<Int>| {
            let twos = controls.iter().filter_map(|c| c.big().trailing_zeros()).min().unwrap_or(0);
            Interval {
                low,
                width: width.clone(),
                scale,
                controls: controls.iter().map(|c| c.shifted_down(twos)).collect(),
            }
        };
        Ok([half(low.clone(), left), half(&low + &width, right)])
    }
}

fn signs(values: &[Int]) -> impl DoubleEndedIterator<Item = bool> + Clone {
    values.iter().filter(|value| !value.is_zero()).map(Int::is_negative)
}

pub fn sign_changes(values: &[Int]) -> usize {
    signs(values).zip(signs(values).skip(1)).filter(|(a, b)| a != b).count()
}

/// Whether the polynomial is negative just inside each end.
fn ends_negative(controls: &[Int]) -> (bool, bool) {
    (signs(controls).next() == Some(true), signs(controls).next_back() == Some(true))
}
