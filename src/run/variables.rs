//! The variable that an argument names or holds, as in `diff(f, x)` or `diff(f, V[1])`.

use super::{Evaluator, lookup, subscripts};
use crate::error::{At, Eval, refuse};
use crate::poly::{Poly, Var};
use crate::syntax::{Expr, ExprKind, Follower, Word};
use crate::value::Value;

/// Where a variable is wanted: the one that `expr` names, or is.
pub fn wanted_variable(ev: &mut Evaluator, expr: &Expr) -> Eval<Var> {
    match &expr.kind {
        ExprKind::Name { text, .. } => named_variable(ev, &Word::new(text, expr.span)),
        ExprKind::Indexed(word, _) => named_variable(ev, word),
        _ => as_variable(&ev.value(expr)?).map_or_else(
            || refuse(expr.span, "the name of a variable is needed here", "write one such as `x`"),
            Ok,
        ),
    }
}

/// One variable or a list of them, without repeats.
pub fn wanted_variables(ev: &mut Evaluator, expr: &Expr) -> Eval<Vec<Var>> {
    let Value::List(list) = ev.value(expr)? else {
        return Ok(vec![wanted_variable(ev, expr)?]);
    };
    let mut vars: Vec<Var> = Vec::new();
    for item in &list.items {
        let poly = ev.as_poly(item, expr.span)?;
        let is_itself = |var: &Var| Poly::power_of(var, 1, &ev.cx)?.equals(&poly, &ev.cx);
        match &poly.vars()[..] {
            [var] if is_itself(var).at(expr.span)? => {
                vars.extend((!vars.contains(var)).then(|| var.clone()))
            }
            _ => {
                let message =
                    format!("variables are needed here, and {} is not one", ev.brief(&poly));
                return refuse(expr.span, message, "list names that are not bound, as in `[s, t]`");
            }
        }
    }
    Ok(vars)
}

/// The variable with this name, or else the one that the name holds.
pub fn named_variable(ev: &mut Evaluator, word: &Word) -> Eval<Var> {
    let name = subscripts::spell_one(ev, word)?;
    let name = ev.names().spelt(&name, word.span)?;
    let is_held = ev.names().is_bound(&name);
    let held =
        is_held.then(|| lookup::named(ev, &name, Follower::Nothing, word.span).ok()).flatten();
    held.as_ref().and_then(as_variable).map_or_else(|| ev.names().variable(&name, word.span), Ok)
}

fn as_variable(value: &Value) -> Option<Var> {
    let Value::Poly(poly) = value.plain() else { return None };
    let is_monic = poly.denominator().is_one() && poly.all_coefficients(|value| value.is_one());
    (poly.degree() == 1 && poly.term_count() == 1 && is_monic).then(|| poly.vars().remove(0))
}
