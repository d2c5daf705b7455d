//! The steps that Lean would take differently, which a hypothesis, goal or certificate may not have.

use super::Names;
use crate::error::{Eval, refuse};
use crate::poly::Poly;
use crate::ring::Int;
use crate::syntax::Span;
use crate::value::Value;

/// For a divisor, or the base of a negative power.
pub fn check_divisor(names: &Names, divisor: &Value, span: Span) -> Eval<()> {
    let is_unit = |poly: Poly| poly.is_constant_unit(names.cx);
    if !names.is_claim || divisor.depth() == 0 && divisor.to_poly(names.cx).is_none_or(is_unit) {
        return Ok(());
    }
    let (ring, shown) = (&names.cx.ring, names.quote(span));
    refuse(
        span,
        format!(
            "a proof may divide only by a constant that is a unit of {ring}, and `{shown}` is not one"
        ),
        "multiply both sides by it instead",
    )
}

/// For a sum or quotient on the way to an exponent.
pub fn check_exponent(names: &Names, value: &Poly, span: Span) -> Eval<()> {
    match names.is_claim && value.as_integer().is_none_or(Int::is_negative) {
        true => refuse(
            span,
            "Lean works exponents out in ℕ, where this subtraction or division gives something else",
            "write the exponent as a number",
        ),
        false => Ok(()),
    }
}

/// For an undeclared variable with a factor after it.
pub fn check_juxtaposed(names: &Names, name: &str, span: Span) -> Eval<()> {
    let is_word = name.chars().filter(|c| c.is_alphabetic()).count() > 2;
    match names.is_claim && (is_word || !names.state.settings.typed.is_empty()) {
        true => refuse(
            span,
            format!("Lean would apply `{name}` as a function here, and this must be a polynomial"),
            format!("name the term with a new variable; for a product, write `{name} *`"),
        ),
        false => Ok(()),
    }
}
