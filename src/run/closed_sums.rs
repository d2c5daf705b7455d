//! `sum(f, k=a..b)`, where a bound may have variables.

use super::fractions::with_divisors;
use super::{Evaluator, loops};
use crate::algebra::fraction::{Fraction, substituted};
use crate::algebra::summation::antidifference;
use crate::error::{At, Eval, refuse};
use crate::fault::Fault;
use crate::meaning::{self, Kind, fractions};
use crate::poly::{Poly, Var};
use crate::syntax::{Argument, Expr, Word};
use crate::value::Value;

/// The variables that stand for indices rank from here, so none is a user's of the same name.
const FIRST_INDEX: usize = 1 << 20;

/// Calls `visit` for each value of the index; or, if a bound has variables, returns the sum itself.
pub fn visit_or_sum(
    ev: &mut Evaluator,
    summand: &Expr,
    range: &Argument,
    visit: loops::Visit,
) -> Eval<Option<Value>> {
    let Argument::Range(index, ends) = range else {
        return loops::for_range(ev, range, visit).map(|()| None);
    };
    match loops::range(ev, &ends[0], &ends[1]) {
        Ok(values) => loops::count(ev, index, Kind::Summation, values, visit).map(|()| None),
        Err(stop) => {
            ends.iter().try_for_each(|end| fractions::check_bound(&ev.names(), end))?;
            match symbolic_ends(ev, index, ends) {
                Some(ends) => closed_form(ev, summand, index, ends).map(Some),
                None => Err(stop),
            }
        }
    }
}

fn symbolic_ends(ev: &mut Evaluator, index: &Word, [first, last]: &[Expr; 2]) -> Option<[Poly; 2]> {
    (ev.cx.ring.modulus().is_none() && !ev.around.in_claim && index.subscripts.is_none())
        .then_some(())?;
    let ends = [ev.poly(first).ok()?, ev.poly(last).ok()?];
    let may_be_whole = |end: &Poly| {
        end.as_integer().is_some()
            || !end.is_constant() && end.vars().iter().all(|var| var.name() != index.text)
    };
    (ends.iter().all(may_be_whole) && !ends.iter().all(Poly::is_constant)).then_some(ends)
}

fn closed_form(
    ev: &mut Evaluator,
    summand: &Expr,
    index: &Word,
    [first, last]: [Poly; 2],
) -> Eval<Value> {
    let (span, cx) = (summand.span, &ev.cx.clone());
    fractions::check_summand(&ev.names(), &meaning::parse_fully(&ev.names(), span)?, &index.text)?;
    let var = Var::new(&index.text, Some(FIRST_INDEX + ev.scope.slots().len()));
    let k = Value::Poly(Poly::power_of(&var, 1, cx).at(span)?);
    let slot = ev.scope.open(&index.text, Kind::Summation);
    ev.scope.set_at(slot, k, ev.made());
    let found = with_divisors(ev, |ev| ev.fraction(summand));
    ev.scope.close();
    let (f, divisors) = found?;
    if divisors.iter().any(|divisor| divisor.degree_in(&var) > 0) {
        return fractions::hidden_index(span, &index.text);
    }
    ev.divisors.iter_mut().for_each(|all| all.extend_from_slice(&divisors));
    let field = &cx.in_ring(cx.ring.with_fractions());
    let sum = || {
        let whole = Fraction::from(antidifference(f.top(), &var, field)?);
        let at = |end: Poly| {
            substituted(&whole, &[(var.clone(), end.into())], field)?.ok_or(Fault::DivisionByZero)
        };
        f.with_top(at(last.add(&Poly::one(field), field)?)?.sub(&at(first)?, field)?.top(), field)
    };
    match sum().at(span)? {
        sum if cx.ring.has_fractions() || sum.top().denominator().is_one() => Ok(sum.into()),
        _ => refuse(
            span,
            format!("the formula for this sum has fractions, which {} lacks", cx.ring),
            format!("choose `ring {}`", field.ring),
        ),
    }
}
