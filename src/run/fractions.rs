//! What must be checked or recorded whenever an expression has a fraction for its value.

use super::Evaluator;
use crate::error::Eval;
use crate::meaning::{fractions::check_fraction, notes};
use crate::poly::Poly;
use crate::state::Lesson;
use crate::syntax::Span;
use crate::value::Value;

/// A later step may cancel a denominator, so each is dealt with as it appears.
#[inline]
pub fn meet(ev: &mut Evaluator, value: &Value, span: Span) -> Eval<()> {
    let is_watched = ev.around.in_claim || ev.divisors.is_some();
    if is_watched || matches!(value, Value::Fraction(_)) {
        meet_all(ev, value, span)
    } else {
        Ok(())
    }
}

fn meet_all(ev: &mut Evaluator, value: &Value, span: Span) -> Eval<()> {
    for fraction in value.leaves().into_iter().filter_map(Value::as_fraction) {
        check_fraction(&ev.names(), span)?;
        record_divisor(ev, fraction.bottom());
        if let Some(note) = notes::on_square_root(&ev.names(), fraction.bottom().vars().into_iter())
        {
            ev.teach(Lesson::ImaginaryUnit, note);
        }
    }
    Ok(())
}

/// Tells a `solve` that is under way to leave out the points at which `divisor` is zero.
pub fn record_divisor(ev: &mut Evaluator, divisor: &Poly) {
    if let Some(divisors) = ev.divisors.as_mut().filter(|_| !divisor.is_constant()) {
        divisors.push(divisor.clone());
    }
}
