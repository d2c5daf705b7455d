//! Short sums and products of small integers, worked out in machine words, which is most of what a
//! loop does. Each step gives `None` for anything else, and the general way then starts afresh.

use super::Evaluator;
use crate::meaning::Sense;
use crate::syntax::{Action, Argument, Expr, ExprKind, Joint, Statement};
use crate::value::Value;

/// Bounds the work that is wasted on an expression that turns out to have more than integers.
pub const MAX_DEPTH: usize = 8;
const MAX_ARGUMENTS: usize = 4;

pub struct Words<'e, 'a> {
    ev: &'e Evaluator<'a>,
    /// Whether a count, such as a degree, is taken like any other integer.
    takes_counts: bool,
    /// Inside the formula of a `def`, the values of its parameters.
    arguments: Option<&'e [i128]>,
}

impl<'e, 'a> Words<'e, 'a> {
    #[inline]
    pub fn value(ev: &'e Evaluator<'a>, expr: &Expr, takes_counts: bool) -> Option<i128> {
        Words { ev, takes_counts, arguments: None }.of(expr, MAX_DEPTH)
    }

    /// Where the integer itself is meant, as in an exponent. A claim checks each step, and `stats` counts them.
    #[inline]
    pub fn integer(ev: &'e Evaluator<'a>, expr: &Expr) -> Option<i128> {
        (!ev.around.in_claim && !ev.cx.budget.is_counting())
            .then(|| Words::value(ev, expr, true))?
    }

    #[inline(always)]
    fn of(&self, expr: &Expr, depth: usize) -> Option<i128> {
        let value = match &expr.kind {
            ExprKind::Number { digits, decimals: 0 } => return digits.to_i128(),
            ExprKind::Name { mark, .. } => match (self.ev.program.sense(mark)?, self.arguments) {
                (&Sense::Local(slot), Some(arguments)) => return arguments.get(slot).copied(),
                (&Sense::Local(slot), None) => &self.ev.scope.at(slot)?.value,
                (&Sense::Global(place), _) if !self.ev.scope.has_unslotted() => {
                    return self.ev.globals.small_integer(place, self.ev.scope.calls > 0);
                }
                _ => return None,
            },
            _ => return self.compound(expr, depth.checked_sub(1)?),
        };
        match value {
            Value::Integer(integer) => integer.to_i128(),
            Value::Count(count) if self.takes_counts => count.to_i128(),
            _ => None,
        }
    }

    fn compound(&self, expr: &Expr, depth: usize) -> Option<i128> {
        match &expr.kind {
            ExprKind::Group(inner) => self.of(inner, depth),
            ExprKind::Negate(inner) => self.of(inner, depth)?.checked_neg(),
            ExprKind::Sum(summands) => {
                summands.iter().try_fold(0, |sum, next| self.of(next, depth)?.checked_add(sum))
            }
            ExprKind::Product(factors) => factors.iter().try_fold(1, |product, (joint, next)| {
                let next = self.of(next, depth).filter(|_| *joint == Joint::Times)?;
                let [a, b] = [product, next].map(|word| i64::try_from(word).ok());
                Some(i128::from(a?) * i128::from(b?))
            }),
            ExprKind::Call { name, arguments, other_argument: None }
                if self.takes_counts
                    && name.text == "mod"
                    && matches!(self.ev.sense(&name.mark), Some(Sense::Function(_))) =>
            {
                let [Argument::Value(value), Argument::Value(modulus)] = &arguments[..] else {
                    return None;
                };
                let [value, modulus] =
                    [value, modulus].map(|expr| i64::try_from(self.of(expr, depth)?).ok());
                value?.checked_rem_euclid(modulus?).map(i128::from)
            }
            // A formula makes no call of its own, so no recurrence misses its remembered results.
            ExprKind::Call { name, arguments, other_argument: None } => {
                let Sense::Def(callee) = self.ev.sense(&name.mark)? else { return None };
                let body = callee.body.get().filter(|body| body.is_formula)?;
                let [Statement { action: Action::Show(formula), .. }] = &body.block[..] else {
                    return None;
                };
                let mut room = [0; MAX_ARGUMENTS];
                let values = room.get_mut(..arguments.len())?;
                (values.len() == callee.definition.parameters.len()).then_some(())?;
                for (value, argument) in values.iter_mut().zip(arguments) {
                    let Argument::Value(expr) = argument else { return None };
                    *value = Words { takes_counts: false, ..*self }.of(expr, depth)?;
                }
                Words { arguments: Some(values), ..*self }.of(formula, depth)
            }
            _ => None,
        }
    }
}
