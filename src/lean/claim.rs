//! Hypotheses and goals. A proof claims that the goal follows in Lean, so these refuse whatever
//! Lean would read differently.

use super::declare::check_characteristic;
use crate::error::{At, Eval, Halt, Stop, refuse};
use crate::meaning::parse_fully;
use crate::poly::{Poly, Var};
use crate::ring::{Int, Ring};
use crate::run::Evaluator;
use crate::state::bindings::{Binding, Hypothesis};
use crate::state::domain::Domain;
use crate::syntax::{Dialect, Expr, ExprKind, Joint, Span};
use crate::value::Value;

/// These give the same whether the variables are given values before or after.
const TRANSPARENT_FUNCTIONS: [&str; 6] = ["sum", "prod", "dot", "expand", "read", "sqrt"];

pub struct Equation {
    /// `left - right`.
    pub difference: Poly,
    pub lean_type: Option<Domain>,
    pub written: Hypothesis,
    /// Modulo n, the difference of two counts that only the reduction makes equal.
    pub unequal_counts: Option<Int>,
}

pub fn hypothesis(ev: &mut Evaluator, sides: &[Expr; 2]) -> Eval<Binding> {
    let Equation { difference, written, .. } = equation(ev, sides)?;
    Ok(Binding::new(Value::Poly(difference), &ev.cx.ring).assumed(written))
}

pub fn goal(ev: &mut Evaluator, sides: &[Expr; 2]) -> Eval<Equation> {
    let (span, goal) = (sides[0].span.to(sides[1].span), equation(ev, sides)?);
    for (_, lean_type) in &ev.state.settings.typed {
        check_characteristic(lean_type, &ev.cx.ring.characteristic(), span)?;
    }
    let holds_by_reduction = goal.difference.is_zero()
        && goal.written.unreduced.as_ref().is_some_and(|lift| !lift.is_zero());
    if holds_by_reduction && is_of_numerals(sides) {
        return numerals_in_naturals(span);
    }
    Ok(goal)
}

fn equation(ev: &mut Evaluator, sides @ [left, right]: &[Expr; 2]) -> Eval<Equation> {
    let (span, is_saved) = (left.span.to(right.span), ev.script.origin.dialect == Dialect::Saved);
    // A type can stand inside an expression only as in `(2 : ℝ)`.
    let after_colons = span.of(&ev.script.source.text).split(':').skip(1).map(str::trim_start);
    let ascribed = after_colons.filter_map(|rest| Domain::named(rest.get(..'ℝ'.len_utf8())?));
    let ascribed: Vec<Domain> = ascribed.collect();
    if !ascribed.is_empty() && ev.cx.ring.modulus().is_some() {
        return refuse(
            span,
            "this names a type of characteristic 0, which the ring does not have",
            "choose `ring Q` first",
        );
    }
    if !is_saved {
        sides.iter().try_for_each(|side| check_calls(ev, side))?;
    }
    let (a, b) = (ev.value(left)?, ev.value(right)?);
    let difference = ev.as_poly(&a, left.span)?.sub(&ev.as_poly(&b, right.span)?, &ev.cx);
    let difference = difference.at(span)?;
    if has_types(ev) && !is_saved && ascribed.is_empty() && is_of_numerals(sides) {
        for side in sides {
            let side = parse_fully(&ev.names(), side.span)?;
            ev.in_ring(Ring::Rationals, |ev| as_natural(ev, &side))?;
        }
    }
    let own_type = type_of_variables(ev, &difference.vars());
    let ascribes_integers = ascribed.iter().any(Domain::is_integers);
    let types = [ascribed, types_named(ev, sides), Vec::from_iter(own_type.clone())].concat();
    let division = left.find(&divides).or_else(|| right.find(&divides));
    let divides = division.is_some() || !difference.denominator().is_one();
    if divides && !is_saved && (ascribes_integers || may_round(ev, &types)) {
        return rounds(division.map_or(span, |expr| expr.span), "this");
    }
    let lean_type = types.into_iter().max();
    let cast = lean_type.clone().filter(|_| lean_type != own_type && !is_in_zmod(ev));
    let unreduced = if divides { None } else { unreduced(ev, sides, &difference)? };
    let counts = a.whole().zip(b.whole()).filter(|(a, b)| (a.1 || b.1) && a.0 != b.0);
    let unequal_counts = counts.filter(|_| difference.is_zero()).map(|(a, b)| a.0 - b.0);
    let written = Hypothesis { divides, cast, unreduced };
    Ok(Equation { difference, lean_type, written, unequal_counts })
}

fn has_types(ev: &Evaluator) -> bool {
    !ev.state.settings.typed.is_empty()
}

pub fn is_in_zmod(ev: &Evaluator) -> bool {
    has_types(ev) && ev.cx.ring.modulus().is_some()
}

/// Refuses a call that Lean would apply to values. One on a bound name is polycalc's own.
pub fn check_calls(ev: &Evaluator, expr: &Expr) -> Eval<()> {
    let is_lean = has_types(ev) || ev.script.source.is_goal();
    let is_doubtful = |part: &Expr| match &part.kind {
        ExprKind::If(_) => true,
        ExprKind::Call { name, .. } => {
            (is_lean || matches!(&*name.text, "gcd" | "lcm"))
                && ev.names().function(&name.text).is_some()
                && !TRANSPARENT_FUNCTIONS.contains(&&*name.text)
                && !part.mentions(&|name| ev.names().is_bound(name))
        }
        _ => false,
    };
    match expr.find(&is_doubtful) {
        Some(call) => refuse(
            call.span,
            format!(
                "`{}` could act on polynomials, as in polycalc, or on their values, as in Lean",
                ev.quote(call.span)
            ),
            "for the polynomial, bind it to a name first; for the value, use a new variable",
        ),
        None => Ok(()),
    }
}

/// The value of numerals, unless a `-` or `/` among them comes out differently in ℕ.
fn as_natural(ev: &mut Evaluator, expr: &Expr) -> Eval<Poly> {
    let (q, span) = (&ev.cx.clone(), expr.span);
    let is_negative = |value: &Poly| {
        value.as_constant().is_some_and(|c| c.as_integer().is_some_and(Int::is_negative))
    };
    match &expr.kind {
        ExprKind::Group(inner) => as_natural(ev, inner),
        ExprKind::Negate(inner) => as_natural(ev, inner)?.neg(q).at(span),
        ExprKind::Sum(parts) => {
            parts[1..].iter().try_fold(as_natural(ev, &parts[0])?, |sum, part| {
                let next = sum.add(&as_natural(ev, part)?, q).at(span)?;
                let subtracts = matches!(part.kind, ExprKind::Negate(_));
                if subtracts && is_negative(&next) { numerals_in_naturals(span) } else { Ok(next) }
            })
        }
        ExprKind::Product(parts) => {
            parts.iter().try_fold(Poly::one(q), |product, (joint, part)| {
                let factor = as_natural(ev, part)?;
                if *joint == Joint::Times {
                    return product.mul(&factor, q).at(span);
                }
                let quotient = product.known_quotient(&factor, q).at(span)?;
                if quotient.as_integer().is_some() {
                    Ok(quotient)
                } else {
                    numerals_in_naturals(span)
                }
            })
        }
        kind => {
            if let ExprKind::Power(pair) = kind {
                as_natural(ev, &pair[0])?;
            }
            ev.poly(expr)
        }
    }
}

fn types_named(ev: &Evaluator, sides: &[Expr; 2]) -> Vec<Domain> {
    let settings = &ev.state.settings;
    let mut types: Vec<_> = settings.typed.iter().map(|(_, lean_type)| lean_type.clone()).collect();
    types.sort();
    types.dedup();
    types.retain(|wanted| {
        sides.iter().any(|side| side.mentions(&|name| settings.type_of(name) == Some(wanted)))
    });
    types
}

fn type_of_variables(ev: &Evaluator, vars: &[Var]) -> Option<Domain> {
    vars.iter().filter_map(|var| ev.state.settings.type_of(var.name())).max().cloned()
}

/// Whether Lean could read a division among these types in ℤ. With none, any declared may apply.
pub fn may_round(ev: &Evaluator, types: &[Domain]) -> bool {
    match types {
        [] => ev.state.settings.typed.iter().any(|(_, lean_type)| lean_type.is_integers()),
        _ => types.iter().max().is_some_and(Domain::is_integers),
    }
}

/// In `ZMod n`, `left - right` with the integers as they were written, where they are known.
fn unreduced(ev: &mut Evaluator, [left, right]: &[Expr; 2], residues: &Poly) -> Eval<Option<Poly>> {
    if !is_in_zmod(ev) || ev.cx.ring.extension().is_some() {
        return Ok(None);
    }
    let z = ev.cx.in_ring(Ring::Integers);
    let sides = ev.in_ring(Ring::Integers, |ev| Ok((ev.poly(left)?, ev.poly(right)?)));
    match sides {
        Ok((a, b)) => a.sub(&b, &z).at(left.span).map(Some),
        Err(Stop::Problem(_) | Stop::Halt(Halt::Error(_))) if !ev.cx.budget.is_cancelled() => {
            Ok(Some(residues.clone()))
        }
        Err(stop) => Err(stop),
    }
}

/// The type of a hypothesis; `None` if it has no typed variable, and so suits any goal.
pub fn type_of_hypothesis(ev: &Evaluator, binding: &Binding) -> Option<Domain> {
    let cast = binding.hypothesis.as_ref().and_then(|hypothesis| hypothesis.cast.clone());
    cast.max(type_of_variables(ev, &binding.vars))
}

/// Checks a hypothesis that a proof is about to use.
pub fn check_use(ev: &Evaluator, name: &str, binding: &Binding, span: Span) -> Eval<()> {
    if binding.ring.characteristic() != ev.cx.ring.characteristic() {
        return refuse(
            span,
            format!(
                "the hypothesis `{name}` was made in {}, which has another characteristic",
                binding.ring
            ),
            format!("state it again in this ring, or `clear {name}`"),
        );
    }
    if binding.hypothesis.as_ref().is_some_and(|hypothesis| hypothesis.divides)
        && may_round(ev, type_of_hypothesis(ev, binding).as_slice())
    {
        return rounds(span, &format!("the hypothesis `{name}`"));
    }
    Ok(())
}

fn is_of_numerals(sides: &[Expr; 2]) -> bool {
    sides.iter().all(|side| !side.mentions(&|_| true))
}

/// Whether an expression, at its top level, is written with `/`, a decimal or a negative power.
pub fn divides(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Product(factors) => factors.iter().any(|(joint, _)| *joint == Joint::Over),
        ExprKind::Number { decimals, .. } => *decimals > 0,
        ExprKind::Power(pair) => matches!(pair[1].bare().kind, ExprKind::Negate(_)),
        ExprKind::Plain(run) => !run.denominators.is_empty(),
        _ => false,
    }
}

pub fn rounds<T>(span: Span, what: &str) -> Eval<T> {
    refuse(
        span,
        format!("{what} has a division, and over ℤ division rounds"),
        "multiply both sides by the divisor, or declare the variables in ℚ",
    )
}

fn numerals_in_naturals<T>(span: Span) -> Eval<T> {
    refuse(
        span,
        "Lean reads numerals alone in ℕ, where this comes out differently",
        "give one its type, as in `(2 : ℝ)`, or work the numbers out",
    )
}
