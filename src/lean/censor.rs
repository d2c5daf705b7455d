//! The steps of an evaluation that Lean would take differently.

use crate::error::{Eval, refuse};
use crate::ring::Int;
use crate::run::{Evaluator, Step};
use crate::syntax::{Dialect, Span};

/// Runs `work` on the text of a hypothesis, goal or certificate.
pub fn claiming<T>(ev: &mut Evaluator, work: impl FnOnce(&mut Evaluator) -> T) -> T {
    let outer = ev.censor;
    if ev.origin.dialect != Dialect::Saved {
        ev.censor = Some(censor);
    }
    let result = work(ev);
    ev.censor = outer;
    result
}

fn censor(ev: &Evaluator, step: Step, span: Span) -> Eval<()> {
    let is_unknown = |name: &str| {
        !ev.state.settings.typed.is_empty()
            || name.chars().filter(|c| c.is_alphabetic()).count() > 2
    };
    match step {
        Step::Divisor(divisor) if !divisor.is_constant_unit(&ev.cx) => refuse(
            span,
            format!(
                "a proof may divide only by a constant that is a unit of {}, and `{}` is not one",
                ev.cx.ring,
                ev.quote(span)
            ),
            "multiply both sides by it instead",
        ),
        Step::Exponent(value) if value.as_integer().is_none_or(Int::is_negative) => refuse(
            span,
            "Lean works exponents out in ℕ, where this subtraction or division gives something else",
            "write the exponent as a number",
        ),
        Step::Juxtaposed(name) if is_unknown(name) => refuse(
            span,
            format!("Lean would apply `{name}` as a function here, and this must be a polynomial"),
            format!("name the term with a new variable; for a product, write `{name} *`"),
        ),
        _ => Ok(()),
    }
}
