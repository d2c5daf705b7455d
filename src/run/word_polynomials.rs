//! Formulas in one variable and small integers, worked out in machine words inside a loop, so that only
//! the result is allocated. As in `words.rs`, anything else gives `None`, and the general way starts afresh.

use super::Evaluator;
use super::words::{MAX_DEPTH, Words};
use crate::fault::Outcome;
use crate::meaning::Sense;
use crate::poly::{Poly, short};
use crate::syntax::{Expr, ExprKind, Follower, Joint};

const MAX_LENGTH: usize = 8;

/// Coefficients from the constant up, which are zero from `length` on.
#[derive(Clone, Copy)]
struct Short {
    words: [i64; MAX_LENGTH],
    length: usize,
}

impl Short {
    fn term(coefficient: i64, degree: usize) -> Short {
        let mut words = [0; MAX_LENGTH];
        words[degree] = coefficient;
        Short { words, length: degree + 1 }
    }

    /// Adds `factor * x^shift * other`.
    fn add(&mut self, factor: i64, shift: usize, other: &Short) -> Option<()> {
        self.length = self.length.max(shift + other.length);
        for (sum, word) in
            self.words.get_mut(shift..shift + other.length)?.iter_mut().zip(&other.words)
        {
            *sum = sum.checked_add(factor.checked_mul(*word)?)?;
        }
        Some(())
    }

    fn times(&self, other: &Short) -> Option<Short> {
        let mut product = Short::term(0, 0);
        (0..self.length).try_for_each(|shift| product.add(self.words[shift], shift, other))?;
        Some(product)
    }
}

struct Formula<'e, 'a> {
    ev: &'e Evaluator<'a>,
    /// The place of its variable among the globals, once that is met.
    variable: Option<usize>,
}

pub fn value(ev: &Evaluator, expr: &Expr) -> Option<Outcome<Poly>> {
    let repeats = ev.around.in_loop || !ev.scope.is_outermost();
    (repeats && !ev.around.in_claim && ev.cx.ring.is_ordered() && !ev.scope.has_unslotted())
        .then_some(())?;
    let (mut formula, mut sum) = (Formula { ev, variable: None }, Short::term(0, 0));
    formula.add(&mut sum, 1, expr, MAX_DEPTH)?;
    ev.globals.with_variable(formula.variable?, ev.scope.calls > 0, |x| {
        short::in_powers_of(x, &sum.words[..sum.length], &ev.cx)
    })?
}

impl Formula<'_, '_> {
    fn of(&mut self, expr: &Expr, depth: usize) -> Option<Short> {
        let mut sum = Short::term(0, 0);
        self.add(&mut sum, 1, expr, depth).map(|()| sum)
    }

    /// Adds `sign * expr`.
    fn add(&mut self, sum: &mut Short, sign: i64, expr: &Expr, depth: usize) -> Option<()> {
        let (ev, depth) = (self.ev, depth.checked_sub(1)?);
        let integer = |expr| i64::try_from(Words::value(ev, expr, false)?).ok();
        match &expr.kind {
            ExprKind::Group(inner) => self.add(sum, sign, inner, depth),
            ExprKind::Negate(inner) => self.add(sum, -sign, inner, depth),
            ExprKind::Sum(summands) => {
                summands.iter().try_for_each(|next| self.add(sum, sign, next, depth))
            }
            ExprKind::Product(factors) => {
                factors.iter().all(|(joint, _)| *joint == Joint::Times).then_some(())?;
                let mut product = self.of(&factors[0].1, depth)?;
                for (_, next) in &factors[1..] {
                    product = product.times(&self.of(next, depth)?)?;
                }
                sum.add(sign, 0, &product)
            }
            ExprKind::Power(pair) => {
                let exponent = integer(&pair[1]).filter(|e| (1..MAX_LENGTH as i64).contains(e))?;
                let base = self.of(&pair[0], depth)?;
                sum.add(sign, 0, &(1..exponent).try_fold(base, |power, _| power.times(&base))?)
            }
            // What follows a name can make it a misreading.
            ExprKind::Number { .. } | ExprKind::Name { follower: Follower::Nothing, .. }
                if let Some(word) = integer(expr) =>
            {
                sum.add(sign, 0, &Short::term(word, 0))
            }
            ExprKind::Name { mark, follower: Follower::Nothing, .. } => {
                let &Sense::Global(place) = ev.sense(mark)? else { return None };
                (*self.variable.get_or_insert(place) == place).then_some(())?;
                sum.add(sign, 0, &Short::term(1, 1))
            }
            _ => None,
        }
    }
}
