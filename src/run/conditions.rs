//! Comparisons, and `and`, `or` and `not`.

use std::cmp::Ordering;

use super::Evaluator;
use crate::error::{At, Blame, Eval, refuse};
use crate::syntax::{Expr, ExprKind, Relation, Span};
use crate::value::Value;

impl Evaluator<'_> {
    /// The test of an `if`, `while` or `assert`.
    pub fn test(&mut self, expr: &Expr) -> Eval<bool> {
        let outer = std::mem::replace(&mut self.in_test, true);
        let truth = self.truth(expr);
        self.in_test = outer;
        truth
    }

    pub(super) fn truth(&mut self, expr: &Expr) -> Eval<bool> {
        match &expr.kind {
            ExprKind::Group(inner) => self.truth(inner),
            ExprKind::Not(inner) => self.truth(inner).map(|truth| !truth),
            ExprKind::All(parts) | ExprKind::Any(parts) => {
                let decisive = matches!(expr.kind, ExprKind::Any(_));
                for part in parts {
                    if self.truth(part)? == decisive {
                        return Ok(decisive);
                    }
                }
                Ok(!decisive)
            }
            ExprKind::Compare { sides, relation } => {
                let values = [self.value(&sides[0])?, self.value(&sides[1])?];
                self.relate(&values, *relation, self.in_test, expr.span)
            }
            _ => match self.value(expr)? {
                Value::Truth(truth) => Ok(truth),
                other => refuse(
                    expr.span,
                    format!("true or false is needed here, but this is {}", other.noun()),
                    "compare it, as in `f != 0`",
                ),
            },
        }
    }

    pub fn relate(
        &mut self,
        [a, b]: &[Value; 2],
        relation: Relation,
        is_test: bool,
        span: Span,
    ) -> Eval<bool> {
        let holds = match relation {
            Relation::Equal => return self.are_equal(a, b, is_test, span),
            Relation::Unequal => return self.are_equal(a, b, is_test, span).map(|same| !same),
            Relation::Less => Ordering::is_lt,
            Relation::AtMost => Ordering::is_le,
            Relation::Greater => Ordering::is_gt,
            Relation::AtLeast => Ordering::is_ge,
        };
        a.order(b, &self.cx).map(holds).blame(span, &self.cx)
    }

    fn are_equal(&mut self, a: &Value, b: &Value, is_test: bool, span: Span) -> Eval<bool> {
        let are_equal = a.equals(b, &self.cx).at(span)?;
        let is_congruence = are_equal == Some(true) && self.cx.ring.modulus().is_some();
        match (is_congruence.then(|| a.unlike_integers(b)).flatten(), are_equal) {
            (Some(_), _) if !is_test => {
                // A test that makes the same call must come here again.
                self.has_effect();
                Ok(true)
            }
            (Some((a, b)), _) => {
                let n = self.cx.ring.characteristic();
                let [a, b, n] = [a, b, &n].map(|value| Value::Count(value.clone()).brief(&self.cx));
                refuse(
                    span,
                    format!("{a} and {b} differ as integers, but are equal in Z/{n}"),
                    format!(
                        "for the integers use `<=` or `<`; for the residues, `mod(a - b, {n}) == 0`"
                    ),
                )
            }
            (.., Some(are_equal)) => Ok(are_equal),
            _ => refuse(
                span,
                format!("these cannot be compared: {} and {} differ in shape", a.noun(), b.noun()),
                "compare like with like",
            ),
        }
    }
}
