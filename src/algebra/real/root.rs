//! One real root between binary fractions, and its refinement (Abbott, "Quadratic interval
//! refinement for real roots").

use std::cmp::Ordering;
use std::sync::Arc;

use super::decimal::Decimal;
use super::values::value_near;
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::poly::{Arrange, Context, Poly};
use crate::ring::Int;

/// The secant's guess sees at least the first, and at most the second, of these many bits beyond those that it uses.
const GUARD_BITS: u64 = 32;
const MAX_SPARE_BITS: u64 = 1 << 12;

/// The only root of a polynomial strictly between two ends, where its sign changes; or, if the ends
/// are equal, that number.
#[derive(Clone)]
pub struct Root {
    poly: Arc<[Int]>,
    /// Over 2^`scale`.
    pub(super) ends: [Int; 2],
    pub(super) scale: u64,
    rises: bool,
    /// The sizes of `value_near` the ends, once they are needed.
    sizes: [Option<Int>; 2],
    /// The next step tries to divide the width by 2^this.
    gain: u64,
}

impl Root {
    pub(super) fn between(poly: Arc<[Int]>, ends: [Int; 2], scale: u64, rises: bool) -> Root {
        Root { poly, ends, scale, rises, sizes: [None, None], gain: 2 }
    }

    pub(super) fn at(point: Int, scale: u64) -> Root {
        Root::between(Arc::default(), [point.clone(), point], scale, true)
    }

    /// `top / bottom`, in lowest terms with a positive `bottom`.
    pub(super) fn of_fraction(top: Int, bottom: Int) -> Root {
        let (scale, floor) = (bottom.bits() - 1, top.div_mod(&bottom).0);
        match bottom == Int::ONE.shifted_up(scale) {
            true => Root::at(top, scale),
            false => {
                Root::between([-&top, bottom].into(), [floor.clone(), &floor + &Int::ONE], 0, true)
            }
        }
    }

    pub(super) fn zero() -> Root {
        Root::at(Int::ZERO, 0)
    }

    pub(super) fn is_exact(&self) -> bool {
        self.ends[0] == self.ends[1]
    }

    /// The opposite number, which is a root of `reflected`. It must not have been refined.
    pub(super) fn negated(self, reflected: Arc<[Int]>) -> Root {
        Root { poly: reflected, ends: [-&self.ends[1], -&self.ends[0]], rises: !self.rises, ..self }
    }

    /// Over Q.
    pub fn interval(&self, cx: &Context) -> Outcome<[Poly; 2]> {
        let end = |side: usize| {
            Poly::integer(self.ends[side].clone(), cx).over(&Int::ONE.shifted_up(self.scale), cx)
        };
        Ok([end(0)?, end(1)?])
    }

    /// Its order beside a rational number.
    pub fn compare(&self, number: &Poly, budget: &Budget) -> Outcome<Ordering> {
        let (top, bottom) = (number.constant_numerator(), number.denominator());
        let side = |end: &Int| (end * bottom).cmp(&top.shifted_up(self.scale));
        match self.ends.each_ref().map(side) {
            [low, _] if self.is_exact() => return Ok(low),
            [Ordering::Greater | Ordering::Equal, _] => return Ok(Ordering::Greater),
            [_, Ordering::Less | Ordering::Equal] => return Ok(Ordering::Less),
            _ => {}
        }
        let (mut value, mut scale) = (Int::ZERO, Int::ONE);
        for coefficient in self.poly.iter().rev() {
            budget.poll()?;
            (value, scale) = (&(&value * &top) + &(coefficient * &scale), &scale * bottom);
        }
        Ok(if self.rises { Int::ZERO.cmp(&value) } else { value.cmp(&Int::ZERO) })
    }

    /// To a width of at most `top / bottom`, which is positive.
    pub fn narrow_to(&mut self, top: &Int, bottom: &Int, budget: &Budget) -> Outcome<()> {
        loop {
            let (width, allowed) =
                (&(&self.ends[1] - &self.ends[0]) * bottom, top.shifted_up(self.scale));
            if width <= allowed {
                return Ok(());
            }
            self.gain = self.gain.min(width.bits() + 1 - allowed.bits());
            self.refine(budget)?;
        }
    }

    /// The secant picks one of 2^gain cells. If the root is there, the next gain is twice as much.
    pub(super) fn refine(&mut self, budget: &Budget) -> Outcome<()> {
        if self.is_exact() {
            return Ok(());
        }
        let shift = self.gain * (self.poly.len() as u64 - 1);
        budget.foresee(shift as f64)?;
        let [left, right] = [0, 1].map(|side| match self.sizes[side].take() {
            Some(size) => Ok(size),
            None => self.value_near(&self.ends[side], budget).map(|value| value.abs()),
        });
        let (left, right, cells) = (left?, right?, Int::ONE.shifted_up(self.gain));
        self.sizes = [&left, &right].map(|size| Some(size.shifted_up(shift)));
        let dropped = left.bits().max(right.bits()).saturating_sub(self.gain + MAX_SPARE_BITS);
        let [left, right] = [left, right].map(|size| size.shifted_down(dropped));
        let guess = left
            .shifted_up(self.gain + 1)
            .over(&(&left + &right).max(Int::ONE))
            .shifted_to_nearest(1);
        let cell = &self.ends[1] - &self.ends[0];
        (self.ends, self.scale) =
            (self.ends.each_ref().map(|end| end.shifted_up(self.gain)), self.scale + self.gain);
        let point = &self.ends[0] + &(&cell * &guess.clamp(Int::ONE, &cells - &Int::ONE));
        self.cut(point.clone(), budget)?;
        self.cut(if point == self.ends[0] { &point + &cell } else { &point - &cell }, budget)?;
        self.gain = if &self.ends[1] - &self.ends[0] <= cell {
            2 * self.gain
        } else {
            self.gain.div_ceil(2)
        };
        Ok(())
    }

    /// Close enough to guide this step and the next.
    fn value_near(&self, point: &Int, budget: &Budget) -> Outcome<Int> {
        value_near(&self.poly, point, self.scale, 2 * self.gain + GUARD_BITS, budget)
    }

    fn cut(&mut self, point: Int, budget: &Budget) -> Outcome<()> {
        if self.ends[0] < point && point < self.ends[1] {
            match self.value_near(&point, budget)? {
                value if value.is_zero() => self.ends = [point.clone(), point],
                value => {
                    let side = usize::from(value.is_negative() != self.rises);
                    (self.ends[side], self.sizes[side]) = (point, Some(value.abs()));
                }
            }
        }
        Ok(())
    }

    /// About minus the logarithm of the width.
    fn narrowness(&self) -> i64 {
        if self.is_exact() {
            i64::MAX
        } else {
            self.scale as i64 - (&self.ends[1] - &self.ends[0]).bits() as i64
        }
    }

    fn compare_ends(&self, side: usize, other: &Root, other_side: usize) -> Ordering {
        self.ends[side].shifted_up(other.scale).cmp(&other.ends[other_side].shifted_up(self.scale))
    }

    /// Rounded to the nearest of so many significant digits. The root must be irrational, or exact.
    pub fn decimal(&mut self, digits: u64, budget: &Budget) -> Outcome<Decimal> {
        loop {
            let [low, high] = self.ends.each_ref().map(|end| Decimal::of(end, self.scale, digits));
            if low == high {
                return Ok(low);
            }
            self.refine(budget)?;
        }
    }
}

/// Sorts distinct roots, and refines them until their closed intervals are disjoint.
pub(super) fn separate<T>(roots: &mut [(Root, T)], budget: &Budget) -> Outcome<()> {
    let mut is_settled = false;
    while !std::mem::replace(&mut is_settled, true) {
        roots.arrange_by(|(a, _), (b, _)| a.compare_ends(0, b, 0));
        for at in 1..roots.len() {
            if roots[at - 1].0.compare_ends(1, &roots[at].0, 0).is_ge() {
                // The narrower would double its digits for as long as the wider takes to catch up.
                let wider = if roots[at].0.narrowness() < roots[at - 1].0.narrowness() {
                    at
                } else {
                    at - 1
                };
                roots[wider].0.refine(budget)?;
                is_settled = false;
            }
        }
    }

    Ok(())
}
