//! Inequalities in one variable. Between neighbouring zeros and poles no sign changes, so one
//! rational point tells it.

use std::cmp::Ordering;

use super::decimal::DIGITS;
use super::solve::{Landmark, Number, solve};
use crate::algebra::substitute::substitute;
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};
use crate::ring::Int;

/// Whether a sign is one that is wanted.
pub type Test = fn(Ordering) -> bool;

/// The real line, cut at every zero and pole: a stretch, a point, a stretch, and so on.
pub struct SignTable {
    pub points: Vec<Number>,
    /// For each piece, the sign of each polynomial; `None` where a divisor is zero.
    pub signs: Vec<Option<Vec<Ordering>>>,
}

/// An end of an interval, and whether it belongs; `None` if there is no bound.
pub type End<'a> = Option<(&'a Number, bool)>;

impl SignTable {
    /// Over Q.
    pub fn of(polys: &[Poly], divisors: &[Poly], var: &Var, cx: &Context) -> Outcome<SignTable> {
        let all: Vec<Poly> =
            polys.iter().chain(divisors).filter(|f| !f.is_constant()).cloned().collect();
        let marks = if all.is_empty() {
            Vec::new()
        } else {
            solve(&Poly::product(&all, cx)?, DIGITS, cx)?.0
        };
        let signs_at = |point: Poly| {
            let sign = |f: &Poly| {
                Ok(substitute(f, &[(var.clone(), point.clone())], cx)?
                    .constant_numerator()
                    .cmp(&Int::ZERO))
            };
            polys.iter().map(sign).collect::<Outcome<Vec<_>>>()
        };
        let (mut signs, mut reached) = (Vec::new(), None::<Poly>);
        for Landmark { root, factor, .. } in &marks {
            let [low, high] = root.interval(cx)?;
            let before = signs_at(match reached.replace(high) {
                Some(last) => last.add(&low, cx)?.over(&Int::small(2), cx)?,
                None => low.sub(&Poly::one(cx), cx)?,
            })?;
            let vanishes = |f: &Poly| Ok(f.exact_div(factor, cx)?.is_some());
            let own = |(f, &sign): (&Poly, &Ordering)| {
                Ok(if vanishes(f)? { Ordering::Equal } else { sign })
            };
            let own = polys.iter().zip(&before).map(own).collect::<Outcome<_>>()?;
            let is_pole =
                divisors.iter().map(vanishes).collect::<Outcome<Vec<_>>>()?.contains(&true);
            signs.extend([Some(before), (!is_pole).then_some(own)]);
        }
        signs.push(Some(signs_at(reached.unwrap_or(Poly::ZERO).add(&Poly::one(cx), cx)?)?));
        Ok(SignTable { points: marks.into_iter().map(|mark| mark.number).collect(), signs })
    }

    /// The longest intervals on which each polynomial passes its test, least first.
    pub fn intervals(&self, tests: &[Test]) -> Vec<[End<'_>; 2]> {
        let passes =
            |signs: &Vec<Ordering>| signs.iter().zip(tests).all(|(&sign, test)| test(sign));
        let pieces: Vec<usize> = (0..self.signs.len())
            .filter(|&at| self.signs[at].as_ref().is_some_and(passes))
            .collect();
        pieces
            .chunk_by(|a, b| a + 1 == *b)
            .map(|run| self.ends(run[0], run[run.len() - 1]))
            .collect()
    }

    /// Of the pieces from `first` to `last`. The odd pieces are the points.
    pub fn ends(&self, first: usize, last: usize) -> [End<'_>; 2] {
        let low = first.checked_sub(1).map(|at| (&self.points[at / 2], first % 2 == 1));
        [low, self.points.get(last / 2).map(|point| (point, last % 2 == 1))]
    }
}
