//! Discs with exact centres, and arithmetic that keeps the true value inside.
//!
//! A radius or a size is held as its logarithm to base 2, and is rounded up by far more than a float errs.

use super::wide::{Wide, two_to};
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::ring::Int;

pub const SLACK: f64 = 1e-3;

/// A bound on the size of a sum, from the sizes of its two terms.
pub fn sum_of(a: f64, b: f64) -> f64 {
    let (high, low) = (a.max(b), a.min(b));
    if low == f64::NEG_INFINITY || high == f64::INFINITY {
        high
    } else {
        high + (1.0 + (low - high).exp2()).log2() + SLACK
    }
}

/// `value * 2^bits`, to within 1.
fn shifted(value: &Int, bits: i64) -> Int {
    if bits < 0 { value.shifted_down(bits.unsigned_abs()) } else { value.shifted_up(bits as u64) }
}

/// `(re + im*i) * 2^exponent`, exactly.
#[derive(Clone)]
pub struct Point {
    pub parts: [Int; 2],
    pub exponent: i64,
}

impl From<Wide> for Point {
    fn from(wide: Wide) -> Point {
        let shift = if wide.is_zero() { 0 } else { 60 - (wide.rough_size() - wide.exponent) };
        let parts = [wide.re, wide.im].map(|part| Int::from((part * two_to(shift)) as i64));
        Point { parts, exponent: if wide.is_zero() { 0 } else { wide.exponent - shift } }
    }
}

impl Point {
    pub fn real(value: Int) -> Point {
        Point { parts: [value, Int::ZERO], exponent: 0 }
    }

    pub fn wide(&self) -> Wide {
        let dropped = self.parts[0].bits().max(self.parts[1].bits()).saturating_sub(100);
        let [re, im] = self.parts.each_ref().map(|part| part.shifted_down(dropped).to_f64());
        Wide::new(re, im, self.exponent + dropped as i64)
    }

    pub fn size(&self) -> f64 {
        self.wide().size()
    }

    /// Each part is within 2^`exponent` of what it was.
    pub fn in_units(&self, exponent: i64) -> Point {
        Point {
            parts: self.parts.each_ref().map(|part| shifted(part, self.exponent - exponent)),
            exponent,
        }
    }

    pub fn minus(&self, other: &Point) -> Point {
        let exponent = self.exponent.min(other.exponent);
        let [a, b] = [self, other].map(|point| point.in_units(exponent).parts);
        Point { parts: [&a[0] - &b[0], &a[1] - &b[1]], exponent }
    }

    /// With the sign of its real part (0) or its imaginary part (1) changed.
    pub fn mirrored(&self, part: usize) -> Point {
        let mut image = self.clone();
        image.parts[part] = -&self.parts[part];
        image
    }

    fn times(&self, other: &Point) -> Point {
        let ([a, b], [c, d]) = (&self.parts, &other.parts);
        Point {
            parts: [&(a * c) - &(b * d), &(a * d) + &(b * c)],
            exponent: self.exponent + other.exponent,
        }
    }
}

#[derive(Clone)]
pub struct Ball {
    pub centre: Point,
    pub radius: f64,
}

impl Ball {
    /// A bound above on the size of everything in it.
    pub fn most(&self) -> f64 {
        sum_of(self.centre.size() + SLACK, self.radius)
    }

    /// A bound below; `None` unless it is well clear of 0.
    pub fn least(&self) -> Option<f64> {
        let size = self.centre.size();
        (self.radius < size - 2.0).then_some(size - 0.5)
    }

    /// False only if they have no point in common.
    pub fn may_meet(&self, other: &Ball) -> bool {
        self.centre.minus(&other.centre).size() - SLACK <= sum_of(self.radius, other.radius)
    }

    /// With the centre rounded to about 2^`tolerance`. `None` if `other` is near 0.
    pub fn over(&self, other: &Ball, tolerance: f64) -> Option<Ball> {
        let least = other.least()?;
        let (exponent, conjugate) = (tolerance.floor() as i64 - 2, other.centre.mirrored(1));
        let norm = other.centre.times(&conjugate);
        let top = self.centre.times(&conjugate).in_units(exponent + norm.exponent);
        let centre =
            Point { parts: top.parts.map(|part| part.div_mod(&norm.parts[0]).0), exponent };
        let moved = sum_of(self.radius, self.most() - least + other.radius) - least;
        Some(Ball { centre, radius: sum_of(moved, exponent as f64 + 2.0) })
    }

    /// The value of a polynomial over Z, to about 2^`tolerance` if this is a point.
    pub fn value_of(&self, poly: &[Int], tolerance: f64, budget: &Budget) -> Outcome<Ball> {
        let value = value_at(poly, &self.centre, tolerance, budget)?;
        Ok(Ball { radius: sum_of(value.radius, self.radius + self.steepness(poly)), ..value })
    }

    /// A bound on the derivative of `poly` throughout.
    pub fn steepness(&self, poly: &[Int]) -> f64 {
        let reach = self.most().max(f64::MIN);
        let terms = poly.iter().zip(0u32..).skip(1).filter(|(c, _)| !c.is_zero());
        let sizes = terms.map(|(c, k)| c.bits() as f64 + f64::from(k - 1) * reach);
        sizes.fold(f64::NEG_INFINITY, f64::max) + 2.0 * (poly.len() as f64).log2()
    }
}

/// The value of a polynomial over Z, to within 2^`tolerance`. It is divided by the real quadratic that has
/// z for a root, which takes half the products of Horner's rule. Rounding a step is the same as changing
/// that coefficient by a few units, so each step's unit is the tolerance over its power of z.
pub fn value_at(poly: &[Int], z: &Point, tolerance: f64, budget: &Budget) -> Outcome<Ball> {
    let size = z.size() + SLACK;
    if size == f64::NEG_INFINITY {
        return Ok(Ball { centre: Point::real(poly[0].clone()), radius: size });
    }
    let each = tolerance - (4.0 * poly.len() as f64).log2();
    let unit = |k: usize| (each - k as f64 * size).floor() as i64;
    budget.foresee((unit(0).min(unit(poly.len())) as f64).min(0.0).abs())?;
    let [re, im] = &z.parts;
    let norm = &(re * re) + &(im * im);
    let (mut last, mut before) = (Int::ZERO, Int::ZERO);
    for (k, coefficient) in poly.iter().enumerate().rev() {
        budget.poll_cancelled()?;
        let mut next = shifted(&(re * &last), z.exponent + 1 + unit(k + 1) - unit(k));
        next -= &shifted(&(&norm * &before), 2 * z.exponent + unit(k + 2) - unit(k));
        if !coefficient.is_zero() {
            next += &shifted(coefficient, -unit(k));
        }
        before = std::mem::replace(&mut last, next);
    }
    let [first, second] =
        [(last, 0), (before, 1)].map(|(b, k)| Point { exponent: unit(k), ..Point::real(b) });
    let centre = first.minus(&second.times(&z.mirrored(1))).in_units(unit(0));
    Ok(Ball { centre, radius: tolerance + 1.0 })
}
