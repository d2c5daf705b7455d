//! The operators. Integers stay integers as long as they can, so that they remain exponents.

use super::{Evaluator, Step};
use crate::error::{At, Eval, refuse};
use crate::poly::Poly;
use crate::ring::{Int, Ring};
use crate::syntax::{Expr, ExprKind, Joint, Span};
use crate::value::Value;

/// Modulo n, the integer behind a residue is let go when it grows past this many bits.
const MAX_BITS_BEHIND: u64 = 1 << 16;

/// Up to this many factors are multiplied from left to right, as written.
const LONG_PRODUCT: usize = 16;

/// A running product whose operands stay of like size.
#[derive(Default)]
pub struct Balanced {
    /// Products of 2^k factors each, longest first.
    partial: Vec<(Value, Span)>,
    count: u64,
}

impl Balanced {
    pub fn include(&mut self, factor: Value, span: Span, evaluator: &Evaluator) -> Eval<()> {
        let last = (factor, span);
        evaluator.cx.budget.poll().at(span)?;
        self.count += 1;
        let earlier =
            self.partial.split_off(self.partial.len() - self.count.trailing_zeros() as usize);
        self.partial.push(Balanced::join(earlier, last, evaluator)?);
        Ok(())
    }

    pub fn finish(mut self, evaluator: &Evaluator) -> Eval<Value> {
        let Some(last) = self.partial.pop() else { return Ok(Value::Integer(Int::ONE)) };
        let (product, span) = Balanced::join(self.partial, last, evaluator)?;
        if product.whole().is_some() {
            Ok(product)
        } else {
            evaluator.as_poly(&product, span).map(Value::Poly)
        }
    }

    fn join(
        earlier: Vec<(Value, Span)>,
        last: (Value, Span),
        evaluator: &Evaluator,
    ) -> Eval<(Value, Span)> {
        earlier.iter().try_rfold(last, |(b, end), (a, start)| {
            Ok((evaluator.multiply((a, *start), (&b, end))?, start.to(end)))
        })
    }
}

impl Evaluator<'_> {
    fn keeps_integer(&self, bits: f64, is_count: bool) -> bool {
        is_count || self.cx.ring.modulus().is_none() || bits <= MAX_BITS_BEHIND as f64
    }

    pub(super) fn decimal(&mut self, digits: &Int, decimals: usize, span: Span) -> Eval<Value> {
        let scale = Int::small(10).pow(decimals as u64);
        let common = digits.gcd(&scale);
        let (top, bottom) =
            (Value::Integer(digits.over(&common)), Value::Integer(scale.over(&common)));
        self.divide(&top, &bottom, span, span)
    }

    pub fn negate(&self, value: &Value, span: Span) -> Eval<Value> {
        match value.whole() {
            Some((integer, is_count)) => Ok(Value::from_whole(-integer, is_count)),
            None => self.as_poly(value, span)?.neg(&self.cx).at(span).map(Value::Poly),
        }
    }

    pub fn multiply(&self, a: (&Value, Span), b: (&Value, Span)) -> Eval<Value> {
        let span = a.1.to(b.1);
        if let Some(((x, x_counts), (y, y_counts))) = a.0.whole().zip(b.0.whole())
            && self.keeps_integer((x.bits() + y.bits()) as f64, x_counts || y_counts)
        {
            self.cx.budget.foresee((x.bits() + y.bits()) as f64).at(span)?;
            return Ok(Value::from_whole(x * y, x_counts || y_counts));
        }
        self.as_poly(a.0, a.1)?.mul(&self.as_poly(b.0, b.1)?, &self.cx).at(span).map(Value::Poly)
    }

    /// `span` covers the whole division.
    pub fn divide(&self, a: &Value, b: &Value, span: Span, divisor_span: Span) -> Eval<Value> {
        let (dividend, divisor) = (self.as_poly(a, span)?, self.as_poly(b, divisor_span)?);
        self.submit(Step::Divisor(&divisor), divisor_span)?;
        if let Some(((x, x_counts), (y, y_counts))) = a.whole().zip(b.whole())
            && (x_counts
                || y_counts
                || self.cx.ring.modulus().is_none()
                || divisor.is_constant_unit(&self.cx))
            && let Some(quotient) = x.exact_div(y)
        {
            return Ok(Value::from_whole(quotient, x_counts || y_counts));
        }
        if let Some(quotient) = dividend.exact_div(&divisor, &self.cx).at(divisor_span)? {
            return Ok(Value::Poly(quotient));
        }
        let message = format!(
            "{} does not divide {} over {}",
            self.brief(&divisor),
            self.brief(&dividend),
            self.cx.ring
        );
        let fractions = match self.cx.ring.with_fractions() {
            field if divisor.is_constant() && field != self.cx.ring => {
                format!("for fractions, choose `ring {field}`; ")
            }
            _ => String::new(),
        };
        refuse(
            span,
            message,
            format!(
                "{fractions}`/` is exact division: for a quotient and a remainder, use `div` or `pdiv`"
            ),
        )
    }

    pub(super) fn product(&mut self, factors: &[(Joint, Expr)]) -> Eval<Value> {
        if factors.len() > LONG_PRODUCT && factors.iter().all(|(joint, _)| *joint == Joint::Times) {
            let mut product = Balanced::default();
            factors.iter().try_for_each(|(_, factor)| {
                product.include(self.value(factor)?, factor.span, self)
            })?;
            return product.finish(self);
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
        let cx = &self.cx;
        if let Some((integer, is_count)) = base.whole()
            && !exponent.is_negative()
            && (integer.bits() <= 1
                || self.keeps_integer(integer.log2() * exponent.to_f64(), is_count))
        {
            let power =
                Ring::Integers.pow(&integer.clone().into(), exponent, &cx.budget).at(span)?;
            return Ok(Value::from_whole(power.integer().clone(), is_count));
        }
        let mut poly = self.as_poly(base, span)?;
        if exponent.is_negative() {
            self.submit(Step::Divisor(&poly), span)?;
            let may_invert = cx.ring.is_trivial() || poly.require_regular("it", cx).is_ok();
            poly = match may_invert
                .then(|| Poly::one(cx).exact_div(&poly, cx))
                .transpose()
                .at(span)?
                .flatten()
            {
                Some(inverse) => inverse,
                None if poly.is_zero() => {
                    return refuse(
                        span,
                        "division by zero: 0 has no negative powers",
                        "check the base",
                    );
                }
                None => {
                    let message = format!(
                        "only a unit has negative powers, and {} is not a constant unit of {}",
                        self.brief(&poly),
                        cx.ring
                    );
                    return refuse(span, message, "multiply through by it, or use `div` or `pdiv`");
                }
            };
        }
        poly.pow(&exponent.abs(), cx).at(span).map(Value::Poly)
    }
}
