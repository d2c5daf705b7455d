//! `verify ... by linear_combination`: refuses whatever would make a true identity prove a
//! false goal, or a line that Lean rejects.

use super::claim::{
    Equation, check_calls, check_use, divides, goal, is_in_zmod, may_round, rounds,
    type_of_hypothesis,
};
use super::tactic::{REDUCING, need_of_fact};
use crate::error::{At, Eval, refuse};
use crate::identity::Verdict;
use crate::identity::{Product, Products, halves, subtract_and_judge, unequal};
use crate::meaning::parse_fully;
use crate::poly::Poly;
use crate::ring::{Int, Ring};
use crate::run::Evaluator;
use crate::state::bindings::Binding;
use crate::syntax::{Certificate, Expr, ExprKind, Joint, Span};
use crate::value::Value;

pub fn verify_certificate(
    ev: &mut Evaluator,
    sides: &[Expr; 2],
    Certificate { exponent, reduces, combination }: &Certificate,
    shows_heaps: bool,
) -> Eval<Verdict> {
    let goal_span = sides[0].span.to(sides[1].span);
    let goal = goal(ev, sides)?;
    check_combination(ev, combination, &goal, goal_span)?;
    if let Some(difference) = goal.unequal_counts {
        return Ok(unequal(ev, difference));
    }
    let mut power = Int::ONE;
    if let Some(exponent) = exponent {
        power = ev.integer(exponent, "`exp`")?;
        if power < Int::ONE {
            return refuse(
                exponent.span,
                "`exp` must be 1 or more: the power 0 of anything is 1",
                "leave it out, or use a higher power",
            );
        }
        if !power.is_one() {
            // Elsewhere a power can be zero though the goal is not.
            ev.cx.ring.require_domain().at(exponent.span)?;
        }
    }
    let verdict = judge_power(ev, &goal.difference, &power, combination, shows_heaps, goal_span)?;
    if verdict.witness.is_none() && is_in_zmod(ev) && !power.is_one() {
        ev.console.notes.push(need_of_fact(&ev.cx.ring.characteristic()));
    }
    if verdict.witness.is_none()
        && is_in_zmod(ev)
        && !reduces
        && !holds_unreduced(ev, &goal, &power, combination, goal_span)
    {
        ev.console.notes.push(format!(
            "this holds only modulo n, so in Lean it needs `linear_combination {REDUCING}`, and no division"
        ));
    }
    Ok(verdict)
}

fn judge_power(
    ev: &mut Evaluator,
    goal: &Poly,
    power: &Int,
    combination: &Expr,
    shows_heaps: bool,
    span: Span,
) -> Eval<Verdict> {
    let cx = ev.cx.clone();
    let mut products = Products::new(&cx);
    let factors = halves(ev, &Value::Poly(goal.clone()), power, span)?;
    products.push(Product { factors, below: Vec::new() }, span, &cx)?;
    subtract_and_judge(ev, products, combination, shows_heaps, span.to(combination.span))
}

/// Whether a certificate in `ZMod n` is also one over Z, with every integer as written.
fn holds_unreduced(
    ev: &Evaluator,
    goal: &Equation,
    power: &Int,
    combination: &Expr,
    span: Span,
) -> bool {
    let (mut state, z) = (ev.state.clone(), ev.cx.in_ring(Ring::Integers));
    for (name, binding) in ev.state.bindings.hypotheses() {
        if let Ok(Some(whole)) = binding.unreduced(&ev.state.settings, &z) {
            state.bindings.bind(name, Binding::new(Value::Poly(whole), &z.ring));
        }
    }
    state.settings.ring = Ring::Integers;
    let mut whole = ev.fork(&mut state);
    let verdict = |goal| judge_power(&mut whole, goal, power, combination, false, span).ok();
    goal.written.unreduced.as_ref().and_then(verdict).is_some_and(|v| v.witness.is_none())
}

fn check_combination(ev: &Evaluator, combination: &Expr, goal: &Equation, span: Span) -> Eval<()> {
    let (bindings, mut lean_type) = (&ev.state.bindings, goal.lean_type.clone());
    let hypotheses = bindings.hypotheses().into_iter();
    for (name, binding) in hypotheses.filter(|(name, _)| combination.mentions(&|n| n == *name)) {
        check_use(ev, name, binding, span)?;
        let Some(own) = type_of_hypothesis(ev, binding) else { continue };
        if *lean_type.get_or_insert(own.clone()) != own {
            return refuse(
                combination.span,
                format!("the hypothesis `{name}` is an equation in {own}, and the goal is not"),
                "cast it first, and state it with a type, as in `h : (a : ℝ) = b`",
            );
        }
    }
    check_calls(ev, combination)?;
    check_linear(ev, combination)?;
    let has_fractions = |name: &str| {
        let is_fraction = |poly: &Poly| !poly.denominator().is_one();
        bindings.get(name).is_some_and(|binding| binding.value.polynomials().any(is_fraction))
    };
    if may_round(ev, lean_type.as_slice())
        && (combination.find(&divides).is_some() || combination.mentions(&has_fractions))
    {
        return rounds(combination.span, "this certificate");
    }
    Ok(())
}

/// Refuses a combination that need not be zero when the hypotheses hold.
fn check_linear(ev: &Evaluator, expr: &Expr) -> Eval<()> {
    let bindings = &ev.state.bindings;
    let is_hypothesis = |name: &str| bindings.is_hypothesis(name) && !ev.names().is_local(name);
    let has_hypothesis = |part: &Expr| part.mentions(&is_hypothesis);
    let (problem, span) = match &expr.kind {
        ExprKind::Name { text, .. } if is_hypothesis(text) => return Ok(()),
        ExprKind::Number { digits, .. } if digits.is_zero() => return Ok(()),
        ExprKind::Group(inner) | ExprKind::Negate(inner) => return check_linear(ev, inner),
        ExprKind::Sum(summands) => {
            return summands.iter().try_for_each(|summand| check_linear(ev, summand));
        }
        ExprKind::Plain(_) => return check_linear(ev, &parse_fully(&ev.names(), expr.span)?),
        _ if !has_hypothesis(expr) => {
            ("this summand has no hypothesis as a factor, so it need not be zero", expr.span)
        }
        ExprKind::Product(factors) => {
            match factors.iter().filter(|(_, factor)| has_hypothesis(factor)).collect::<Vec<_>>()[..]
            {
                [(Joint::Times, only)] => return check_linear(ev, only),
                [(Joint::Over, only)] => {
                    ("a proof may divide only by a constant, never by a hypothesis", only.span)
                }
                _ => ("this summand has more than one hypothesis as a factor", expr.span),
            }
        }
        _ => {
            ("a hypothesis must be a plain factor, not inside a power, a list or a call", expr.span)
        }
    };
    refuse(
        span,
        problem,
        "give each summand exactly one hypothesis as a factor, as in `(a - b) * h₁ + 5 * h₂`",
    )
}
