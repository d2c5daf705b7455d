//! The linear conditions that a true factor meets (Hart, van Hoeij and Novocin, "Practical
//! polynomial factoring in polynomial time").
//!
//! f g'/g is additive in g, and its coefficients are short if g divides f over Z. So over the
//! modulus, those of a true factor's modular factors add up to nearly a whole number.

use crate::budget::Budget;
use crate::dense::{self, Field, with_modulus};
use crate::fault::Outcome;
use crate::poly::Arrange;
use crate::ring::{Int, Ring};

/// A coefficient with fewer bits to spare than this says too little.
const MIN_BITS: u64 = 8;

/// Over a true factor, the sum of the fractions is within 2^-bits of a whole number.
pub struct Condition {
    /// For each group of modular factors, in units of 2^-(bits + 64), rounded down.
    fractions: Vec<Int>,
    pub bits: u64,
}

impl Condition {
    /// For each fraction, the 64 bits that follow the first `skipped` after the point.
    pub fn digits(&self, skipped: u64) -> Vec<u64> {
        let low_word = |value: Int| value.limbs().next().unwrap_or(0);
        let moved = |fraction: &Int| fraction.shifted_up(64).shifted_down(self.bits + 64 - skipped);
        self.fractions.iter().map(moved).map(low_word).collect()
    }
}

pub struct Traces {
    /// For each modular factor g, the coefficients of f g'/g.
    values: Vec<Vec<Int>>,
    modulus: Int,
    /// The bits that the modulus has to spare over a coefficient's bound, most first, and its degree.
    places: Vec<(u64, usize)>,
}

impl Traces {
    pub fn new(
        f: &[Int],
        factors: &[Vec<Int>],
        bounds: &[u64],
        ring: &Ring,
        budget: &Budget,
    ) -> Outcome<Traces> {
        let modulus = ring.characteristic();
        budget.foresee((f.len() * factors.len()) as f64 * (modulus.bytes() + 24.0))?;
        let values = with_modulus!(*ring, |field| {
            let f = field.embed_all(f);
            budget.map(factors.iter().collect(), f.len() > 64, |factor| {
                let factor = field.embed_all(factor);
                let cofactor = dense::divide(field, &mut f.clone(), &factor, budget)?;
                Ok(field.retract_all(&dense::mul(
                    field,
                    &cofactor,
                    &dense::derivative(field, &factor),
                    budget,
                )?))
            })?
        });
        let spare = bounds.iter().map(|bound| modulus.bits().saturating_sub(bound + 1));
        let mut places: Vec<_> = spare.zip(0..).filter(|(bits, _)| *bits >= MIN_BITS).collect();
        places.arrange_by(|a, b| b.cmp(a));
        Ok(Traces { values, modulus, places })
    }

    pub fn conditions(&self, groups: &[Vec<usize>]) -> impl Iterator<Item = Condition> {
        self.places.iter().map(move |&(bits, at)| {
            let fraction = |group: &Vec<usize>| {
                let values = group.iter().filter_map(|&factor| self.values[factor].get(at));
                let sum = values.fold(Int::ZERO, |sum, value| &sum + value);
                sum.shifted_up(bits + 64).over(&self.modulus)
            };
            Condition { fractions: groups.iter().map(fraction).collect(), bits }
        })
    }
}

/// Coefficient j of f g'/g is below 2^this for every divisor g. The constant term is not zero.
///
/// It is a sum over roots r of the terms f[k] r^(k-j-1) for k > j, or equally minus those for
/// k <= j. Whatever r is, in one of the two no term exceeds the upper hull of log |f[k]| at j + 1.
pub fn trace_bounds(f: &[Int]) -> Vec<u64> {
    let mut hull: Vec<(i64, i64)> = Vec::new();
    for (x, y) in (0..).zip(f).filter(|(_, c)| !c.is_zero()).map(|(x, c)| (x, c.bits() as i64)) {
        while matches!(hull[..], [.., (a, b), (c, d)] if (d - b) * (x - a) <= (y - b) * (c - a)) {
            hull.pop();
        }
        hull.push((x, y));
    }
    let terms = 2 * u64::from(f.len().ilog2() + 1);
    let edges = hull.iter().zip(&hull[1..]);
    edges
        .flat_map(|(&(a, b), &(c, d))| {
            (1..=c - a).map(move |k| (b + (d - b) * k / (c - a) + 1) as u64 + terms)
        })
        .collect()
}
