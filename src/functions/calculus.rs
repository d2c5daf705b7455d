//! Substitution and calculus.

use super::call::Call;
use super::function::{Family, Function};
use crate::algebra::calculus;
use crate::error::{At, Eval, refuse};
use crate::meaning::Topic;
use crate::poly::Poly;
use crate::run::calls;
use crate::value::Value;

pub const FAMILY: Family = Family { title: "Calculus", functions: FUNCTIONS };

const FUNCTIONS: &[Function] = &[
    Function {
        topic: Topic {
            name: "subs",
            usage: "subs(f, x=a, y=b, ...)",
            meaning: "Simultaneous substitution, in a polynomial or a list.",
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
            usage: "integrate(f [, x])",
            meaning: "The integral with no constant term. An error if it leaves the ring.",
            example: "> integrate(3x^2 + 1)\nx^3 + x",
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
    let f = call.poly(0)?;
    let var = call.main_variable(1, &[&f])?;
    let times =
        if call.arguments.len() == 3 { call.natural(2, "the order of a derivative")? } else { 1 };
    calculus::derivative(&f, &var, times, call.cx()).at(call.span).map(Value::Poly)
}

fn integrate(call: &mut Call) -> Eval<Value> {
    let f = call.poly(0)?;
    let var = call.new_variable(1, &[&f])?;
    calculus::integral(&f, &var, call.cx()).at(call.span)?.map(Value::Poly).or_else(|divisor| {
        let message = format!(
            "the integral needs a division by {divisor}, which {} does not allow",
            call.cx().ring
        );
        refuse(call.span, message, "choose `ring Q`")
    })
}

fn interpolate(call: &mut Call) -> Eval<Value> {
    let (points, values, var) = (call.polys(0)?, call.polys(1)?, call.new_variable(2, &[])?);
    if points.len() != values.len() {
        let message =
            format!("these lists differ in length: {} and {}", points.len(), values.len());
        return refuse(call.span, message, "give one value for each point");
    }
    if Poly::vars_of(points.iter().chain(&values)).contains(&var) {
        let message = format!("the points or values already have the variable `{}`", var.name());
        return refuse(call.span, message, "name another, as in `interpolate(XS, YS, t)`");
    }
    match calculus::interpolant(&points, values, &var, call.cx()).at(call.span)? {
        Some(poly) => Ok(Value::Poly(poly)),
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
