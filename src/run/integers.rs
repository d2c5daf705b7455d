//! Exponents and indices, which are integers in every ring.

use super::{Evaluator, Step};
use crate::error::{At, Eval, refuse};
use crate::poly::{Context, Poly};
use crate::ring::{Int, Ring};
use crate::syntax::{Expr, ExprKind, Joint};
use crate::value::Value;

/// A power used as an exponent is refused past this length, so a tower fails at once.
const MAX_POWER_BITS: f64 = (1 << 22) as f64;

impl Evaluator<'_> {
    /// `role` is what the integer is for, as in "an exponent".
    pub fn integer(&mut self, expr: &Expr, role: &str) -> Eval<Int> {
        if let ExprKind::Number { digits, decimals: 0 } = &expr.kind {
            return Ok(digits.clone());
        }
        let held = expr.as_name().and_then(|name| match self.scope.get(name) {
            Some(local) => local.value.whole(),
            None => self.global(name)?.value.whole(),
        });
        if let Some((integer, _)) = held {
            return Ok(integer.clone());
        }
        let rationals = self.cx.in_ring(Ring::Rationals);
        let value = self.rational(expr, role, &rationals)?;
        value.as_integer().cloned().map_or_else(|| self.not_an_integer(expr, role), Ok)
    }

    fn not_an_integer<T>(&self, expr: &Expr, role: &str) -> Eval<T> {
        refuse(
            expr.span,
            format!("{role} must be an integer, and `{}` is not", self.quote(expr.span)),
            "use a whole number, or a name bound to one",
        )
    }

    /// Does the arithmetic in Q, and leaves anything else, such as `deg(f)`, to the current ring.
    fn rational(&mut self, expr: &Expr, role: &str, q: &Context) -> Eval<Poly> {
        let span = expr.span;
        let divide = |a: &Poly, b: &Poly| a.known_quotient(b, q).at(span);
        match &expr.kind {
            ExprKind::Number { digits, decimals } => Poly::integer(digits.clone(), q)
                .over(&Int::small(10).pow(*decimals as u64), q)
                .at(span),
            ExprKind::Group(inner) => self.rational(inner, role, q),
            ExprKind::Negate(inner) => self.rational(inner, role, q)?.neg(q).at(span),
            ExprKind::Sum(summands) => summands.iter().try_fold(Poly::ZERO, |sum, summand| {
                let sum = sum.add(&self.rational(summand, role, q)?, q).at(span)?;
                self.submitted(sum, expr)
            }),
            ExprKind::Plain(_) => {
                self.reparsed(expr).and_then(|whole| self.rational(&whole, role, q))
            }
            ExprKind::Product(factors) => {
                factors.iter().try_fold(Poly::one(q), |product, (joint, factor)| {
                    let factor = self.rational(factor, role, q)?;
                    if *joint == Joint::Over {
                        self.submitted(divide(&product, &factor)?, expr)
                    } else {
                        product.mul(&factor, q).at(span)
                    }
                })
            }
            ExprKind::Power(pair) => {
                let (base, exponent) =
                    (self.rational(&pair[0], role, q)?, self.integer(&pair[1], "an exponent")?);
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
            _ => self.leaf(expr, role),
        }
    }

    fn submitted(&self, value: Poly, expr: &Expr) -> Eval<Poly> {
        self.submit(Step::Exponent(&value), expr.span).map(|()| value)
    }

    fn leaf(&mut self, expr: &Expr, role: &str) -> Eval<Poly> {
        // A bound number needs no image in the current ring to be used as an integer.
        let bound = expr
            .as_name()
            .filter(|name| self.scope.get(name).is_none())
            .and_then(|name| self.global(name));
        let (value, ring) = match bound {
            Some(binding) => (binding.value.clone(), binding.ring.clone()),
            None => (self.value(expr)?, self.cx.ring.clone()),
        };
        match value.plain().clone() {
            Value::Integer(integer) | Value::Count(integer) => Ok(Poly::constant(integer.into())),
            Value::Poly(poly) if poly.is_constant() && ring.modulus().is_some() => {
                let message = format!(
                    "{role} must be an integer, but `{}` is a residue in {ring}, with no integer behind it",
                    self.quote(expr.span)
                );
                refuse(expr.span, message, "write the integer that you mean")
            }
            Value::Poly(poly)
                if poly.as_constant().is_some_and(|value| value.as_integer().is_some()) =>
            {
                Ok(poly)
            }
            _ => self.not_an_integer(expr, role),
        }
    }
}
