//! Comparisons, and `and`, `or` and `not`.

use std::cmp::Ordering;

use super::Evaluator;
use super::evaluator::Around;
use super::words::Words;
use crate::error::{At, Blame, Eval, refuse};
use crate::syntax::{Expr, ExprKind, Relation, Span};
use crate::value::Value;

/// The test of an `if`, `while` or `assert`.
pub fn test(ev: &mut Evaluator, expr: &Expr) -> Eval<bool> {
    ev.with(Around { in_test: true, ..ev.around }, |ev| truth(ev, expr))
}

pub fn truth(ev: &mut Evaluator, expr: &Expr) -> Eval<bool> {
    match &expr.kind {
        ExprKind::Group(inner) => truth(ev, inner),
        ExprKind::Not(inner) => truth(ev, inner).map(|truth| !truth),
        ExprKind::All(parts) | ExprKind::Any(parts) => {
            let decisive = matches!(expr.kind, ExprKind::Any(_));
            for part in parts {
                if truth(ev, part)? == decisive {
                    return Ok(decisive);
                }
            }
            Ok(!decisive)
        }
        ExprKind::Compare { sides, relation } => {
            if ev.cx.ring.modulus().is_none()
                && let Some(left) = Words::integer(ev, &sides[0])
                && let Some(right) = Words::integer(ev, &sides[1])
            {
                return Ok(test_of(*relation)(left.cmp(&right)));
            }
            let values = [ev.value(&sides[0])?, ev.value(&sides[1])?];
            relate(ev, &values, *relation, ev.around.in_test, expr.span)
        }
        _ => match ev.value(expr)? {
            Value::Truth(truth) => Ok(truth),
            other => refuse(
                expr.span,
                format!("true or false is needed here, but this is {}", other.noun()),
                "compare it, as in `f != 0`",
            ),
        },
    }
}

/// In a test, integers that are equal only modulo n are refused.
pub fn relate(
    ev: &mut Evaluator,
    [a, b]: &[Value; 2],
    relation: Relation,
    is_test: bool,
    span: Span,
) -> Eval<bool> {
    let holds = match relation {
        Relation::Equal => return are_equal(ev, a, b, is_test, span),
        Relation::Unequal => return are_equal(ev, a, b, is_test, span).map(|same| !same),
        _ => test_of(relation),
    };
    a.order(b, &ev.cx).map(holds).blame(span, &ev.cx)
}

pub fn test_of(relation: Relation) -> fn(Ordering) -> bool {
    match relation {
        Relation::Equal => Ordering::is_eq,
        Relation::Unequal => Ordering::is_ne,
        Relation::Less => Ordering::is_lt,
        Relation::AtMost => Ordering::is_le,
        Relation::Greater => Ordering::is_gt,
        Relation::AtLeast => Ordering::is_ge,
    }
}

fn are_equal(ev: &mut Evaluator, a: &Value, b: &Value, is_test: bool, span: Span) -> Eval<bool> {
    let are_equal = a.equals(b, &ev.cx).at(span)?;
    let is_congruence = are_equal == Some(true) && ev.cx.ring.modulus().is_some();
    match (is_congruence.then(|| a.unlike_integers(b)).flatten(), are_equal) {
        (Some(_), _) if !is_test => {
            // A test that makes the same call must come here again.
            ev.has_effect();
            Ok(true)
        }
        (Some((a, b)), _) => {
            let n = ev.cx.ring.characteristic();
            let [a, b, n] = [a, b, &n].map(|value| Value::Count(value.clone()).brief(&ev.cx));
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
