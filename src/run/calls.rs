//! `name(...)`: the call of a function, or a substitution.

use std::rc::Rc;

use super::{Evaluator, defs, lookup, subscripts, variables};
use crate::algebra::substitute::substitute;
use crate::error::{At, Eval, refuse};
use crate::meaning::{Callee, Sense, notes};
use crate::poly::{Poly, Var};
use crate::state::Lesson;
use crate::syntax::{Argument, Expr, ExprKind, Follower, Span, Word};
use crate::value::Value;

/// The result of one of these is undefined at a point where its argument is. Any other function, such
/// as `deg`, takes its argument as a whole.
const ACT_ON_VALUES: &str = "expand factor squarefree diff subs sum prod dot det concat read";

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
    let is_named = |argument: &Argument| matches!(argument, Argument::Named(..));
    let by = if !arguments.is_empty() && arguments.iter().all(is_named) {
        replacements(ev, &value, None, arguments)?
    } else {
        let vars = ev.names().replaced_variables(name, &value, arguments, span)?;
        let pairs = vars.into_iter().zip(arguments.iter().flat_map(Argument::exprs));
        pairs.map(|(var, expr)| Ok((var, ev.poly(expr)?))).collect::<Eval<_>>()?
    };
    replaced(ev, &value, &by, span)
}

/// `subs(subject, x=a, ...)`. A divisor in the subject takes the same values.
pub fn subs(ev: &mut Evaluator, subject: &Expr, arguments: &[Argument], span: Span) -> Eval<Value> {
    let count = |ev: &Evaluator| ev.divisors.as_ref().map_or(0, Vec::len);
    let (before, value) = (count(ev), ev.value(subject)?);
    let own = before..count(ev);
    let replacements = replacements(ev, &value, Some(subject), arguments)?;
    for divisor in ev.divisors.iter_mut().flat_map(|all| &mut all[own.clone()]) {
        *divisor = substitute(divisor, &replacements, &ev.cx).at(span)?;
    }
    ev.divisors.iter_mut().for_each(|all| all.retain(|divisor| !divisor.is_constant()));
    replaced(ev, &value, &replacements, span)
}

/// The `x=a, ...` for `value`. `written` is its text, if that stands in the call.
fn replacements(
    ev: &mut Evaluator,
    value: &Value,
    written: Option<&Expr>,
    arguments: &[Argument],
) -> Eval<Vec<(Var, Poly)>> {
    let mut replacements: Vec<(Var, Poly)> = Vec::new();
    for argument in arguments {
        let Argument::Named(name, replacement) = argument else {
            return refuse(argument.span(), "a substitution is needed here", "write it as `x=2`");
        };
        let var = variables::named_variable(ev, name)?;
        if replacements.iter().any(|(other, _)| *other == var) {
            return refuse(name.span, format!("`{}` is given two values", name.text), "keep one");
        }
        replacements.push((var, ev.poly(replacement)?));
    }
    let named: Vec<Var> = replacements.iter().map(|(var, _)| var.clone()).collect();
    let note =
        ev.names().check_named_variables(&named, Poly::vars_of(value.polynomials()), written)?;
    note.into_iter().for_each(|note| ev.note(note));
    Ok(replacements)
}

fn replaced(ev: &mut Evaluator, value: &Value, by: &[(Var, Poly)], span: Span) -> Eval<Value> {
    let result = value.map_polys(|poly| substitute(poly, by, &ev.cx)).at(span)?;
    if let Some(note) = notes::on_imaginary_unit(&ev.names(), by, &result) {
        ev.teach(Lesson::ImaginaryUnit, note);
    }
    Ok(result)
}
