//! Substitution and calculus.

use super::call::{Call, vars_of};
use super::function::{Family, Function};
use crate::algebra::fraction::integral::{Obstacle, has_pole, integral};
use crate::algebra::fraction::{Fraction, substituted};
use crate::algebra::interpolation::interpolant;
use crate::error::{At, Eval, refuse};
use crate::fault::Fault;
use crate::meaning::Topic;
use crate::meaning::fractions::check_bound;
use crate::poly::{Context, Var};
use crate::run::{calls, variables};
use crate::syntax::{Argument, Expr};
use crate::value::Value;

pub const FAMILY: Family = Family { title: "Calculus", functions: FUNCTIONS };

const FUNCTIONS: &[Function] = &[
    Function {
        topic: Topic {
            name: "subs",
            usage: "subs(f, x=a, y=b, ...)",
            meaning: "Simultaneous substitution, in a polynomial, a fraction or a list.",
            example: "> subs(x - y, x=y, y=x)\n-x + y",
        },
        arity: (2, usize::MAX),
        run: |call| calls::subs(call.evaluator, call.expr(0)?, &call.arguments[1..], call.span),
    },
    Function {
        topic: Topic {
            name: "diff",
            usage: "diff(f [, x [, n]])",
            meaning: "The derivative, or the n-th.",
            example: "> diff(x^3*y, x)\n3*x^2*y",
        },
        arity: (1, 3),
        run: diff,
    },
    Function {
        topic: Topic {
            name: "expand",
            usage: "expand(f)",
            meaning: "f itself: values are always expanded.",
            example: "> expand((x + 1)^2)\nx^2 + 2*x + 1",
        },
        arity: (1, 1),
        run: |call| call.value(0),
    },
    Function {
        topic: Topic {
            name: "integrate",
            usage: "integrate(f [, x]), integrate(f, x=a..b)",
            meaning: "The integral with no constant term, or between bounds. An error if it leaves the ring, needs a logarithm or may cross a pole.",
            example: "> integrate(3x^2 + 1); integrate(1/x^2, x=1..2)\nx^3 + x\n1/2",
        },
        arity: (1, 2),
        run: integrate,
    },
    Function {
        topic: Topic {
            name: "interpolate",
            usage: "interpolate(XS, YS [, x])",
            meaning: "The polynomial of least degree that has the values YS at the points XS.",
            example: "> interpolate([0, 1, 2], [1, 2, 5])\nx^2 + 1",
        },
        arity: (2, 3),
        run: interpolate,
    },
];

fn diff(call: &mut Call) -> Eval<Value> {
    let f = call.fraction(0)?;
    let var = call.main_variable(1, std::slice::from_ref(&f))?;
    let times =
        if call.arguments.len() == 3 { call.natural(2, "the order of a derivative")? } else { 1 };
    f.derivative(&var, times, call.cx()).at(call.span).map(Value::from)
}

fn integrate(call: &mut Call) -> Eval<Value> {
    let f = call.fraction(0)?;
    if let Some(Argument::Range(name, ends)) = call.arguments.get(1) {
        let var = variables::named_variable(call.evaluator, name)?;
        call.check_named(
            std::slice::from_ref(&var),
            vars_of(std::slice::from_ref(&f)),
            Some(call.expr(0)?),
        )?;
        return between(call, &f, &var, ends).map(Value::from);
    }
    let var = call.new_variable(1, std::slice::from_ref(&f))?;
    antiderivative(call, &f, &var, call.cx()).map(Value::from)
}

fn antiderivative(call: &Call, f: &Fraction, var: &Var, cx: &Context) -> Eval<Fraction> {
    integral(f, var, cx).at(call.span)?.or_else(|obstacle| match obstacle {
        Obstacle::Division(divisor) => needs_division(call, divisor),
        Obstacle::Logarithm(base) => refuse(
            call.span,
            format!(
                "the integral needs a logarithm or an arctangent, for a simple pole where {} is 0",
                call.brief(&base)
            ),
            "polycalc has neither; `apart` gives the pieces to integrate",
        ),
    })
}

fn needs_division<T>(call: &Call, divisor: impl std::fmt::Display) -> Eval<T> {
    let ring = &call.cx().ring;
    let message =
        format!("the integral needs a division by {divisor}, which {ring} does not allow");
    refuse(call.span, message, "choose `ring Q`")
}

fn between(call: &mut Call, f: &Fraction, var: &Var, [from, to]: &[Expr; 2]) -> Eval<Fraction> {
    [from, to].iter().try_for_each(|end| check_bound(&call.evaluator.names(), end))?;
    let (ends, span) = ([call.evaluator.fraction(from)?, call.evaluator.fraction(to)?], call.span);
    let cx = &call.cx().in_ring(call.cx().ring.with_fractions());
    let bottom = || call.brief(f.bottom());
    match has_pole(f, var, &ends, cx).at(span)? {
        Some(false) => {}
        Some(true) => {
            let message = format!("there is a pole within these bounds, where {} is 0", bottom());
            return refuse(
                span,
                message,
                "`realroots(denom(f))` shows where; choose bounds that avoid it",
            );
        }
        None => {
            let message = format!(
                "polycalc cannot tell whether a pole, where {} is 0, is within these bounds",
                bottom()
            );
            return refuse(
                span,
                message,
                "if none is, take `F = integrate(f, x)` and then `F(x=b) - F(x=a)`",
            );
        }
    }
    let whole = antiderivative(call, f, var, cx)?;
    let [low, high] = ends
        .map(|end| substituted(&whole, &[(var.clone(), end)], cx)?.ok_or(Fault::DivisionByZero));
    let area = high.at(span)?.sub(&low.at(span)?, cx).at(span)?;
    match area.top().denominator() {
        divisor if !divisor.is_one() && !call.cx().ring.has_fractions() => {
            needs_division(call, divisor)
        }
        _ => Ok(area),
    }
}

fn interpolate(call: &mut Call) -> Eval<Value> {
    let (points, values) = (call.fractions(0)?, call.fractions(1)?);
    let var = call.new_variable(2, &[])?;
    if points.len() != values.len() {
        let message =
            format!("these lists differ in length: {} and {}", points.len(), values.len());
        return refuse(call.span, message, "give one value for each point");
    }
    if vars_of(&points).contains(&var) || vars_of(&values).contains(&var) {
        let message = format!("the points or values already have the variable `{}`", var.name());
        return refuse(call.span, message, "name another, as in `interpolate(XS, YS, t)`");
    }
    match interpolant(&points, values, &var, call.cx()).at(call.span)? {
        Some(found) => Ok(found.into()),
        None => refuse(
            call.span,
            format!(
                "two points coincide, or the polynomial through them is not over {}",
                call.cx().ring
            ),
            "give distinct points; for fractions, choose `ring Q`",
        ),
    }
}
