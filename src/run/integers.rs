//! Exponents and indices, which are integers in every ring.

use super::words::Words;
use super::{Evaluator, sums};
use crate::error::{At, Eval, refuse};
use crate::meaning::claims;
use crate::poly::{Context, Poly};
use crate::ring::{Int, Ring};
use crate::syntax::{Expr, ExprKind, Joint};
use crate::value::Value;

/// A power used as an exponent is refused past this length, so a tower fails at once.
const MAX_POWER_BITS: f64 = (1 << 22) as f64;

#[inline]
pub fn integer(ev: &mut Evaluator, expr: &Expr, role: &str) -> Eval<Int> {
    match Words::integer(ev, expr) {
        Some(small) => Ok(Int::small(small)),
        None => in_steps(ev, expr, role),
    }
}

fn in_steps(ev: &mut Evaluator, expr: &Expr, role: &str) -> Eval<Int> {
    let value = as_rational(ev, expr, role)?;
    value.as_integer().cloned().map_or_else(|| not_an_integer(ev, expr, role), Ok)
}

pub fn as_rational(ev: &mut Evaluator, expr: &Expr, role: &str) -> Eval<Poly> {
    let rationals = ev.cx.in_ring(Ring::Rationals);
    rational(ev, expr, role, &rationals)
}

fn not_an_integer<T>(ev: &Evaluator, expr: &Expr, role: &str) -> Eval<T> {
    let kind = if role.ends_with("`sqrt`") || role.ends_with("`floor`") {
        "a rational number"
    } else {
        "an integer"
    };
    let message = format!("{role} must be {kind}, and `{}` is not", ev.quote(expr.span));
    refuse(expr.span, message, format!("use {kind}, or a name bound to one"))
}

/// Does the arithmetic in Q, and leaves anything else, such as `deg(f)`, to the current ring.
fn rational(ev: &mut Evaluator, expr: &Expr, role: &str, q: &Context) -> Eval<Poly> {
    let span = expr.span;
    let divide = |a: &Poly, b: &Poly| a.known_quotient(b, q).at(span);
    match &expr.kind {
        ExprKind::Number { digits, decimals } => {
            Poly::integer(digits.clone(), q).over(&Int::small(10).pow(*decimals as u64), q).at(span)
        }
        ExprKind::Group(inner) => rational(ev, inner, role, q),
        ExprKind::Negate(inner) => rational(ev, inner, role, q)?.neg(q).at(span),
        ExprKind::Sum(summands) => summands.iter().try_fold(Poly::ZERO, |sum, summand| {
            let sum = sum.add(&rational(ev, summand, role, q)?, q).at(span)?;
            checked(ev, sum, expr)
        }),
        ExprKind::Plain(run) => {
            sums::in_general(ev, run, span).and_then(|whole| rational(ev, &whole, role, q))
        }
        ExprKind::Product(factors) => {
            factors.iter().try_fold(Poly::one(q), |product, (joint, factor)| {
                let factor = rational(ev, factor, role, q)?;
                if *joint == Joint::Over {
                    checked(ev, divide(&product, &factor)?, expr)
                } else {
                    product.mul(&factor, q).at(span)
                }
            })
        }
        ExprKind::Power(pair) => {
            let (base, exponent) =
                (rational(ev, &pair[0], role, q)?, ev.integer(&pair[1], "an exponent")?);
            if (base.bits() > 1 || !base.denominator().is_one())
                && base.bits().max(base.denominator().bits()) as f64 * exponent.abs().to_f64()
                    > MAX_POWER_BITS
            {
                return refuse(
                    span,
                    format!("this is too large to be {role}"),
                    "use a smaller number",
                );
            }
            let power = base.pow(&exponent.abs(), q).at(span)?;
            if exponent.is_negative() { divide(&Poly::one(q), &power) } else { Ok(power) }
        }
        _ => leaf(ev, expr, role),
    }
}

fn checked(ev: &Evaluator, value: Poly, expr: &Expr) -> Eval<Poly> {
    claims::check_exponent(&ev.names(), &value, expr.span).map(|()| value)
}

fn leaf(ev: &mut Evaluator, expr: &Expr, role: &str) -> Eval<Poly> {
    // A bound number needs no image in the current ring to be used as an integer.
    let bound = expr
        .as_name()
        .filter(|name| ev.scope.get(name).is_none())
        .and_then(|name| ev.names().global(name));
    let (value, ring) = match bound {
        Some(binding) => (binding.value.clone(), binding.ring.clone()),
        None => (ev.value(expr)?, ev.cx.ring.clone()),
    };
    match value.plain().clone() {
        Value::Integer(integer) | Value::Count(integer) => Ok(Poly::constant(integer.into())),
        Value::Poly(poly) if poly.is_constant() && ring.modulus().is_some() => {
            let message = format!(
                "{role} must be an integer, but `{}` is a residue in {ring}, with no integer behind it",
                ev.quote(expr.span)
            );
            refuse(expr.span, message, "write the integer that you mean")
        }
        Value::Poly(poly)
            if poly.as_constant().is_some_and(|value| value.as_integer().is_some()) =>
        {
            Ok(poly)
        }
        _ => not_an_integer(ev, expr, role),
    }
}
