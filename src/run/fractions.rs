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

/// The result of `work`, with the divisors and denominators that it met.
pub fn with_divisors<T>(
    ev: &mut Evaluator,
    work: impl FnOnce(&mut Evaluator) -> Eval<T>,
) -> Eval<(T, Vec<Poly>)> {
    let outer = ev.divisors.replace(Vec::new());
    let result = work(ev);
    let divisors = std::mem::replace(&mut ev.divisors, outer).unwrap_or_default();
    Ok((result?, divisors))
}

/// Says where `divisors` are zero, in a note unless they are all coefficients.
pub fn note_left_out(ev: &mut Evaluator, divisors: &[Poly]) -> String {
    let mut shown: Vec<String> =
        divisors.iter().take(8).map(|d| format!("{} = 0", ev.brief(d))).collect();
    shown.sort();
    shown.dedup();
    let excluded = shown.join(" or ") + if divisors.len() > 8 { " or ..." } else { "" };
    if !divisors.iter().all(Poly::is_coefficient) {
        ev.note(format!("points where {excluded} are left out, since that divides by zero"));
    }
    excluded
}
