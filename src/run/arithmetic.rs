//! The operators. Integers stay integers as long as they can, so that they remain exponents.

use super::{Evaluator, Step};
use crate::error::{At, Blame, Eval, refuse};
use crate::ring::Int;
use crate::syntax::{Expr, ExprKind, Joint, Span};
use crate::value::{Balanced, Value};

/// Up to this many factors are multiplied from left to right, as written.
const LONG_PRODUCT: usize = 16;

impl Evaluator<'_> {
    pub(super) fn decimal(&mut self, digits: &Int, decimals: usize, span: Span) -> Eval<Value> {
        let scale = Int::small(10).pow(decimals as u64);
        let common = digits.gcd(&scale);
        let (top, bottom) =
            (Value::Integer(digits.over(&common)), Value::Integer(scale.over(&common)));
        self.divide(&top, &bottom, span, span)
    }

    pub fn multiply(&self, a: (&Value, Span), b: (&Value, Span)) -> Eval<Value> {
        a.0.mul(b.0, &self.cx).blame_among([a.1, b.1], a.1.to(b.1), &self.cx)
    }

    /// `span` covers the whole division.
    fn divide(&self, a: &Value, b: &Value, span: Span, divisor_span: Span) -> Eval<Value> {
        if let Some(divisor) = b.to_poly(&self.cx) {
            self.submit(Step::Divisor(&divisor), divisor_span)?;
        }
        a.div(b, &self.cx).blame_among([span, divisor_span], divisor_span, &self.cx)
    }

    pub(super) fn product(&mut self, factors: &[(Joint, Expr)]) -> Eval<Value> {
        if factors.len() > LONG_PRODUCT && factors.iter().all(|(joint, _)| *joint == Joint::Times) {
            let mut product = Balanced::default();
            factors.iter().try_for_each(|(_, factor)| {
                product.include(self.value(factor)?, &self.cx).blame(factor.span, &self.cx)
            })?;
            return product.finish(&self.cx).blame(factors[0].1.span, &self.cx);
        }
        let (mut product, mut span) = (self.factor(factors, 0)?, factors[0].1.span);
        for (at, (joint, factor)) in factors.iter().enumerate().skip(1) {
            self.cx.budget.poll().at(span)?;
            product = match joint {
                Joint::Times => {
                    let value = self.factor(factors, at)?;
                    self.multiply((&product, span), (&value, factor.span))?
                }
                Joint::Over => {
                    let value = self.divisor(factor)?;
                    if let (Some(divisors), Value::Poly(poly)) = (&mut self.divisors, value.plain())
                    {
                        divisors.extend((!poly.is_constant()).then(|| poly.clone()));
                    }
                    self.divide(&product, &value, span.to(factor.span), factor.span)?
                }
            };
            span = span.to(factor.span);
        }
        Ok(product)
    }

    /// Refuses `P(n)(2)` and `L[1](2)`, which could be values at 2.
    fn factor(&mut self, factors: &[(Joint, Expr)], at: usize) -> Eval<Value> {
        let (factor, value) = (&factors[at].1, self.value(&factors[at].1)?);
        if let Some((_, next @ Expr { kind: ExprKind::Group(point), .. })) = factors.get(at + 1)
            && factor.span.end == next.span.start
            && matches!(factor.kind, ExprKind::Call { .. } | ExprKind::Index(_))
            && point.is_number()
            && let Value::Poly(poly) = value.plain()
            && let [var, ..] = &poly.vars()[..]
        {
            let [f, a] = [factor.span, point.span].map(|span| self.quote(span));
            return refuse(
                factor.span.to(next.span),
                format!("this could be a product, or the value of `{f}` at {a}"),
                format!("write `{f}*({a})`, or `subs({f}, {}={a})`", var.name()),
            );
        }
        Ok(value)
    }

    /// Refuses a run of letters such as `xy`, which is juxtaposition after a divisor.
    pub fn divisor(&mut self, expr: &Expr) -> Eval<Value> {
        let mut head = expr;
        while let Some(inner) = match &head.kind {
            ExprKind::Power(pair) => Some(&pair[0]),
            ExprKind::Negate(inner) => Some(&**inner),
            _ => None,
        } {
            head = inner;
        }
        if head.as_name().is_some_and(|name| self.is_run(name)) {
            let shown = self.quote(expr.span);
            return refuse(
                expr.span,
                format!("this could divide by all of `{shown}`, or by its first letter only"),
                format!("write `/({shown})`, or put `*` between the letters"),
            );
        }
        self.value(expr)
    }

    pub(super) fn power(&mut self, base: &Expr, exponent: &Expr, span: Span) -> Eval<Value> {
        let (others, base) = self.base(base, span)?;
        let exponent = self.integer(exponent, "an exponent")?;
        let power = self.raise(&base, &exponent, span)?;
        others.map_or(Ok(power.clone()), |others| self.multiply((&others, span), (&power, span)))
    }

    /// What an exponent after `expr` raises, and any factor before that: in `xy^2`, the power is
    /// of the last letter alone.
    pub fn base(&mut self, expr: &Expr, span: Span) -> Eval<(Option<Value>, Value)> {
        let pieces = match &expr.kind {
            ExprKind::Name { text, .. } => self.pieces(text, expr.span)?,
            _ => None,
        };
        match pieces.as_deref() {
            None | Some([(_, 1)]) => Ok((None, self.value(expr)?)),
            Some([others @ .., last @ (_, 1)]) => Ok((
                Some(self.product_of_pieces(others, expr.span)?),
                self.product_of_pieces(std::slice::from_ref(last), expr.span)?,
            )),
            Some(_) => refuse(
                span,
                format!(
                    "`{}` already ends in an exponent, so this could group either way",
                    self.quote(expr.span)
                ),
                "use brackets and `^` throughout",
            ),
        }
    }

    pub fn raise(&self, base: &Value, exponent: &Int, span: Span) -> Eval<Value> {
        if exponent.is_negative() {
            self.submit(Step::Divisor(&self.as_poly(base, span)?), span)?;
        }
        base.pow(exponent, &self.cx).blame(span, &self.cx)
    }
}
