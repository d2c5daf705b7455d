//! `name(...)`: the call of a function, or a substitution.

use std::ops::Range;
use std::rc::Rc;

use super::{Evaluator, defs, fractions, lookup, subscripts, variables};
use crate::algebra::fraction::{Fraction, substituted};
use crate::error::{At, Eval, refuse};
use crate::meaning::{Callee, Sense, notes};
use crate::poly::{Poly, Var};
use crate::state::Lesson;
use crate::syntax::{Argument, Expr, ExprKind, Follower, Span, Word};
use crate::value::Value;

/// The result of one of these is undefined at a point where its argument is. Any other function, such
/// as `deg`, takes its argument as a whole.
const ACT_ON_VALUES: &str =
    "expand simplify cancel apart collect factor squarefree diff subs sum prod dot det concat read";

/// The `def` that the name of a call stands for, if it does.
#[inline]
pub(super) fn callee(ev: &mut Evaluator, name: &Word) -> Option<Rc<Callee>> {
    match ev.sense(&name.mark) {
        Some(Sense::Def(callee)) => Some(callee.clone()),
        Some(_) => None,
        None => {
            let definition =
                ev.names().definition(&name.text).filter(|_| name.subscripts.is_none());
            definition.map(|definition| ev.program.callee(definition))
        }
    }
}

pub(super) fn of_def(
    ev: &mut Evaluator,
    call: &Expr,
    callee: Rc<Callee>,
    arguments: &[Argument],
) -> Eval<Option<Value>> {
    check_spaced(ev, call)?;
    defs::invoke(ev, callee, arguments, call.span)
}

/// Refuses `diff (x + 1)^3`, or notes how it is read.
#[inline]
pub fn check_spaced(ev: &mut Evaluator, call: &Expr) -> Eval<()> {
    if let ExprKind::Call { name, other_argument: Some(all), .. } = &call.kind
        && let Some(note) = ev.names().check_spaced_call(&name.text, call.span, **all)?
    {
        ev.note(note);
    }
    Ok(())
}

/// The call of anything but a `def`.
pub(super) fn call(
    ev: &mut Evaluator,
    call: &Expr,
    name: &Word,
    arguments: &[Argument],
) -> Eval<Value> {
    check_spaced(ev, call)?;
    let function = match ev.sense(&name.mark) {
        Some(Sense::Function(place)) => Some(*place),
        _ => ev.names().function(&name.text).filter(|_| name.subscripts.is_none()),
    };
    let Some(function) = function else { return of_value(ev, name, arguments, call.span) };
    let acts_on_values = || ACT_ON_VALUES.split(' ').any(|other| other == name.text);
    let outer = ev.divisors.take_if(|_| !acts_on_values());
    let result = (ev.host.language.call)(ev, function, arguments, call.span);
    ev.divisors = ev.divisors.take().or(outer);
    result
}

/// `f(2)` or `f(x=2)`, where `f` is bound.
fn of_value(ev: &mut Evaluator, name: &Word, arguments: &[Argument], span: Span) -> Eval<Value> {
    let written = subscripts::spell_one(ev, name)?;
    let name = &Word::new(ev.names().spelt(&written, name.span)?, name.span);
    ev.names().check_callable(name, arguments, span)?;
    let value = lookup::named(ev, &name.text, Follower::Nothing, name.span)?;
    let before = divisor_count(ev);
    fractions::meet(ev, &value, name.span)?;
    let own = before..divisor_count(ev);
    let is_named = |argument: &Argument| matches!(argument, Argument::Named(..));
    let by = if !arguments.is_empty() && arguments.iter().all(is_named) {
        replacements(ev, &value, None, arguments)?
    } else {
        let vars = ev.names().replaced_variables(name, &value, arguments, span)?;
        let pairs = vars.into_iter().zip(arguments.iter().flat_map(Argument::exprs));
        pairs.map(|(var, expr)| Ok((var, ev.fraction(expr)?))).collect::<Eval<_>>()?
    };
    replaced(ev, &value, own, &by, span)
}

/// `subs(subject, x=a, ...)`.
pub fn subs(ev: &mut Evaluator, subject: &Expr, arguments: &[Argument], span: Span) -> Eval<Value> {
    let (before, value) = (divisor_count(ev), ev.value(subject)?);
    let own = before..divisor_count(ev);
    let replacements = replacements(ev, &value, Some(subject), arguments)?;
    replaced(ev, &value, own, &replacements, span)
}

fn divisor_count(ev: &Evaluator) -> usize {
    ev.divisors.as_ref().map_or(0, Vec::len)
}

/// The `x=a, ...` for `value`. `written` is its text, if that stands in the call.
fn replacements(
    ev: &mut Evaluator,
    value: &Value,
    written: Option<&Expr>,
    arguments: &[Argument],
) -> Eval<Vec<(Var, Fraction)>> {
    let mut replacements: Vec<(Var, Fraction)> = Vec::new();
    for argument in arguments {
        let Argument::Named(name, replacement) = argument else {
            return refuse(argument.span(), "a substitution is needed here", "write it as `x=2`");
        };
        let var = variables::named_variable(ev, name)?;
        if replacements.iter().any(|(other, _)| *other == var) {
            return refuse(name.span, format!("`{}` is given two values", name.text), "keep one");
        }
        replacements.push((var, ev.fraction(replacement)?));
    }
    let named: Vec<Var> = replacements.iter().map(|(var, _)| var.clone()).collect();
    let note =
        ev.names().check_named_variables(&named, Poly::vars_of(value.polynomials()), written)?;
    note.into_iter().for_each(|note| ev.note(note));
    Ok(replacements)
}

/// The `own` divisors, which are those that `value` was made with, take the same values.
fn replaced(
    ev: &mut Evaluator,
    value: &Value,
    own: Range<usize>,
    by: &[(Var, Fraction)],
    span: Span,
) -> Eval<Value> {
    for divisor in ev.divisors.iter_mut().flat_map(|all| &mut all[own.clone()]) {
        let moved = substituted(&divisor.clone().into(), by, &ev.cx).at(span)?;
        *divisor = moved.map_or(Poly::ZERO, |moved| moved.top().clone());
    }
    ev.divisors.iter_mut().for_each(|all| all.retain(|divisor| !divisor.is_constant()));
    let result = value.map_leaves(&mut |leaf| {
        let (Value::Poly(_) | Value::Fraction(_), Some(f)) = (leaf, leaf.to_fraction(&ev.cx))
        else {
            return Ok(leaf.clone());
        };
        substituted(&f, by, &ev.cx).at(span)?.map(Value::from).map_or_else(
            || {
                let message =
                    format!("this is a pole: the denominator {} is 0 there", ev.brief(f.bottom()));
                refuse(span, message, "choose another point")
            },
            Ok,
        )
    })?;
    if let Some(note) = notes::on_imaginary_unit(&ev.names(), by, &result) {
        ev.teach(Lesson::ImaginaryUnit, note);
    }
    Ok(result)
}
