//! Products, quotients and powers.

use super::{Evaluator, fractions, lookup};
use crate::error::{At, Blame, Eval, Offer, refuse};
use crate::meaning::fractions::{check_quotient, check_reciprocal};
use crate::meaning::{Sense, claims};
use crate::poly::Poly;
use crate::ring::Int;
use crate::syntax::{Edit, Expr, ExprKind, Joint, Span};
use crate::value::{Balanced, Value};

/// Up to this many factors are multiplied from left to right, as written.
const LONG_PRODUCT: usize = 16;

/// `digits / 10^decimals`.
pub fn decimal(ev: &Evaluator, digits: &Int, decimals: usize, span: Span) -> Eval<Value> {
    let scale = Int::small(10).pow(decimals as u64);
    let common = digits.gcd(&scale);
    let (top, bottom) = (Value::Integer(digits.over(&common)), Value::Integer(scale.over(&common)));
    divide(ev, &top, &bottom, span, span)
}

/// `span` covers the whole division.
fn divide(ev: &Evaluator, a: &Value, b: &Value, span: Span, divisor_span: Span) -> Eval<Value> {
    claims::check_divisor(&ev.names(), b, divisor_span)?;
    a.div(b, &ev.cx).blame_among([span, divisor_span], divisor_span, &ev.cx)
}

pub fn product(ev: &mut Evaluator, factors: &[(Joint, Expr)]) -> Eval<Value> {
    let mut span = factors[0].1.span;
    if factors.len() > LONG_PRODUCT && factors.iter().all(|(joint, _)| *joint == Joint::Times) {
        let mut product = Balanced::default();
        for (_, factor) in factors {
            product.include(ev.value(factor)?, &ev.cx).blame(factor.span, &ev.cx)?;
        }
        return product.finish(&ev.cx).blame(span.to(factors[factors.len() - 1].1.span), &ev.cx);
    }
    let mut product = factor(ev, factors, 0)?;
    for (at, (joint, next)) in factors.iter().enumerate().skip(1) {
        let whole = span.to(next.span);
        product = match joint {
            Joint::Times => product.mul(&factor(ev, factors, at)?, &ev.cx).blame_among(
                [span, next.span],
                whole,
                &ev.cx,
            )?,
            Joint::Over => {
                let value = divisor(ev, next)?;
                record_zeros(ev, &value);
                let quotient = divide(ev, &product, &value, whole, next.span)?;
                if quotient.as_fraction().is_some() {
                    check_quotient(&ev.names(), whole, next.span)?;
                    fractions::meet(ev, &quotient, whole)?;
                }
                quotient
            }
        };
        span = whole;
        if at + 1 < factors.len() {
            ev.cx.budget.poll().at(span)?;
        }
    }
    Ok(product)
}

#[inline]
fn factor(ev: &mut Evaluator, factors: &[(Joint, Expr)], at: usize) -> Eval<Value> {
    let value = ev.value(&factors[at].1)?;
    if value.depth() > 0 {
        check_list_factor(ev, factors, at)?;
    }
    if let Some((_, next @ Expr { kind: ExprKind::Group(_), .. })) = factors.get(at + 1) {
        ev.names().check_factor(&factors[at].1, &value, next)?;
    }
    Ok(value)
}

/// Refuses a list as a factor with no `*`, since a comma may have been forgotten.
fn check_list_factor(ev: &Evaluator, factors: &[(Joint, Expr)], at: usize) -> Eval<()> {
    for pair in factors[at.saturating_sub(1)..factors.len().min(at + 2)].windows(2) {
        let (left, right) = (pair[0].1.span, pair[1].1.span);
        if pair[1].0 == Joint::Times
            && Span::new(left.end, right.start).of(&ev.script.source.text).trim().is_empty()
        {
            return refuse(
                left.to(right),
                "a list is a factor only with `*`",
                "put `*` or a comma between these",
            )
            .offering([Edit::Replace(Span::new(left.end, right.start), "*".into())]);
        }
    }
    Ok(())
}

fn record_zeros(ev: &mut Evaluator, divisor: &Value) {
    if let Some(top) = ev
        .divisors
        .as_ref()
        .filter(|_| divisor.depth() == 0)
        .and_then(|_| divisor.polynomials().next())
    {
        fractions::record_divisor(ev, top);
    }
}

/// The value of what follows a `/`.
pub fn divisor(ev: &mut Evaluator, expr: &Expr) -> Eval<Value> {
    ev.names().check_divisor(expr)?;
    ev.value(expr)
}

pub fn power(ev: &mut Evaluator, [raised, exponent]: &[Expr; 2], span: Span) -> Eval<Value> {
    let (others, base) = base(ev, raised, span)?;
    let exponent = ev.integer(exponent, "an exponent")?;
    let power = raise_written(ev, raised, &base, &exponent, span)?;
    match others {
        Some(others) => others.mul(&power, &ev.cx).blame(span, &ev.cx),
        None => Ok(power),
    }
}

/// What an exponent after `expr` raises, and any factor before that: in `xy^2`, the power is
/// of the last letter alone.
pub fn base(ev: &mut Evaluator, expr: &Expr, span: Span) -> Eval<(Option<Value>, Value)> {
    if let ExprKind::Name { text, mark, .. } = &expr.kind
        && !matches!(ev.sense(mark), Some(Sense::Local(_) | Sense::Global(_)))
        && let Some(pieces) = ev.names().raised_pieces(text, expr.span, span)?
    {
        let (others, last) = pieces.split_at(pieces.len() - 1);
        let others = lookup::product_of_pieces(ev, others, expr.span)?;
        return Ok((Some(others), lookup::product_of_pieces(ev, last, expr.span)?));
    }
    Ok((None, ev.value(expr)?))
}

/// As `raise`, where `base` is the value of `written`.
pub fn raise_written(
    ev: &mut Evaluator,
    written: &Expr,
    base: &Value,
    exponent: &Int,
    span: Span,
) -> Eval<Value> {
    let power = raise(ev, base, exponent, span)?;
    if exponent.is_negative() {
        record_zeros(ev, base);
        if base.depth() == 0
            && exponent.abs().is_one()
            && !Poly::true_vars_of(base.polynomials()).is_empty()
        {
            check_reciprocal(&ev.names(), written, span)?;
        }
    }
    Ok(power)
}

pub fn raise(ev: &Evaluator, base: &Value, exponent: &Int, span: Span) -> Eval<Value> {
    if exponent.is_negative() {
        claims::check_divisor(&ev.names(), base, span)?;
    }
    base.pow(exponent, &ev.cx).blame(span, &ev.cx)
}
