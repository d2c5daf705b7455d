//! One complex root in its disc, and its refinement by Newton's method.

use std::sync::Arc;

use super::ball::{Ball, Point, SLACK, sum_of, value_at};
use super::isolate::{Isolated, isolate};
use crate::algebra::real::Decimal;
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::ring::Int;

#[derive(Clone)]
pub struct Root {
    /// The polynomial and its derivative.
    polys: Arc<[Vec<Int>; 2]>,
    pub ball: Ball,
    /// No other root is within 2^`zone` of `home`.
    home: Point,
    zone: f64,
    slope: f64,
    /// Whether the real part is exactly 0, and the imaginary part.
    pub is_zero: [bool; 2],
}

/// The roots on and above the real axis, of a square-free polynomial over Z that has no rational one. If it
/// has a root on the imaginary axis, it must be even.
pub fn roots(poly: Vec<Int>, budget: &Budget) -> Outcome<Vec<Root>> {
    let derivative = poly.iter().zip(0u64..).skip(1).map(|(c, k)| c * &k.into()).collect();
    let (found, is_even) =
        (isolate(&poly, budget)?, poly.iter().skip(1).step_by(2).all(Int::is_zero));
    let (polys, mut roots) = (Arc::new([poly, derivative]), Vec::new());
    for Isolated { ball, zone, slope } in found {
        // The mirror image of a root is a root. If the disc is near the axis, that is in its zone.
        let is_own_image =
            |part| ball.centre.minus(&ball.centre.mirrored(part)).size() < zone - 2.0;
        let is_zero = [is_even && is_own_image(0), is_own_image(1)];
        // Those below the real axis come as conjugates.
        if is_zero[1] || !ball.centre.parts[1].is_negative() {
            roots.push(Root {
                polys: polys.clone(),
                home: ball.centre.clone(),
                ball,
                zone,
                slope,
                is_zero,
            });
        }
    }
    Ok(roots)
}

impl Root {
    pub fn conjugate(&self) -> Root {
        let ball = Ball { centre: self.ball.centre.mirrored(1), ..self.ball };
        Root { ball, home: self.home.mirrored(1), ..self.clone() }
    }

    /// To a radius of at most 2^`target`.
    pub fn narrow_to(&mut self, target: f64, budget: &Budget) -> Outcome<()> {
        let (spread, mut extra) = ((self.polys[0].len() as f64).log2(), 8.0);
        while self.ball.radius > target {
            let radius = self.ball.radius;
            self.step(
                (2.0 * radius - self.zone - 2.0 * spread).max(target - spread) - extra,
                budget,
            )?;
            // Our estimate of the slope may have been too high.
            extra *= if self.ball.radius > radius - 1.0 { 2.0 } else { 1.0 };
        }
        Ok(())
    }

    /// One of Newton's steps from z, worked out to 2^`tolerance`. Some root is within n*|f(z)/f'(z)| of z.
    /// And ours is z - f(z)/s, where s is a mean of f' over the disc, which is far better if f' varies little.
    fn step(&mut self, tolerance: f64, budget: &Budget) -> Outcome<()> {
        let (Ball { centre, radius }, [f, derivative]) = (self.ball.clone(), &*self.polys);
        let value = value_at(f, &centre, self.slope + tolerance, budget)?;
        let slope =
            value_at(derivative, &centre, self.slope + (tolerance - radius).min(-8.0), budget)?;
        let Some(step) = value.over(&slope, tolerance) else { return Ok(()) };
        let mut within = step.most() + (f.len() as f64).log2();
        let is_ours = sum_of(within, centre.minus(&self.home).size() + SLACK) < self.zone;
        within = if is_ours { within.min(radius) } else { radius };
        let varies = within + Ball { centre: centre.clone(), radius: within }.steepness(derivative);
        let mean = Ball { radius: sum_of(slope.radius, varies), ..slope };
        let by_mean = mean.least().map_or(f64::INFINITY, |least| {
            sum_of(step.radius, step.most() + sum_of(mean.radius, slope.radius) - least)
        });
        let radius = by_mean.min(sum_of(within, step.most()));
        self.ball = Ball { centre: centre.minus(&step.centre), radius };
        Ok(())
    }

    /// The real and imaginary parts, each rounded to the nearest of so many significant digits. A part
    /// of a root that is not real can be a tie, so one that is too close to call goes away from zero.
    pub fn decimals(&mut self, digits: u64, budget: &Budget) -> Outcome<[Decimal; 2]> {
        Ok([self.decimal(0, digits, budget)?, self.decimal(1, digits, budget)?])
    }

    fn decimal(&mut self, part: usize, digits: u64, budget: &Budget) -> Outcome<Decimal> {
        if self.is_zero[part] {
            return Ok(Decimal::of(&Int::ZERO, 0, digits));
        }
        let mut bits = digits as f64 * std::f64::consts::LOG2_10 + 8.0;
        // No part of a quadratic factor's root is this close to a tie, unless it is one.
        let height = self.polys[0].iter().map(Int::bits).max().unwrap_or(0) as f64;
        let patience =
            if self.is_zero[1] { f64::INFINITY } else { 2.0 * bits + 6.0 * height + 64.0 };
        loop {
            let Ball { centre, radius } = &self.ball;
            let size =
                Point { exponent: centre.exponent, ..Point::real(centre.parts[part].clone()) }
                    .size();
            if size < radius + 2.0 {
                self.narrow_to(radius - (self.zone - radius).max(bits), budget)?;
                continue;
            }
            self.narrow_to(size - bits, budget)?;
            let unit = (self.ball.radius.ceil() as i64).min(0);
            let middle = &self.ball.centre.in_units(unit).parts[part];
            let reach = Int::ONE.shifted_up((self.ball.radius.ceil() as i64 - unit) as u64 + 1);
            let [low, high] = [middle - &reach, middle + &reach]
                .map(|end| Decimal::of(&end, unit.unsigned_abs(), digits));
            if low == high || bits > patience {
                return Ok(if low.is_negative() { low } else { high });
            }
            bits *= 1.5;
        }
    }
}
