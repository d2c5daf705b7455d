//! The parts of a fraction, and other ways to write one.

use super::call::Call;
use super::function::{Family, Function};
use crate::algebra::factor::factor;
use crate::algebra::fraction::partial::{Part, partial_fractions};
use crate::algebra::fraction::{Fraction, series};
use crate::error::{At, Eval, refuse};
use crate::meaning::Topic;
use crate::poly::Var;
use crate::value::{Shape, Value};

pub const FAMILY: Family = Family { title: "Fractions", functions: FUNCTIONS };

const FUNCTIONS: &[Function] = &[
    Function {
        topic: Topic {
            name: "numer",
            usage: "numer(f)",
            meaning: "The numerator, as a fraction prints.",
            example: "> numer((x/2 + 1)/(3x))\nx + 2",
        },
        arity: (1, 1),
        run: |call| part(call, 0),
    },
    Function {
        topic: Topic {
            name: "denom",
            usage: "denom(f)",
            meaning: "The denominator, likewise.",
            example: "> denom(1/x + 1/y); denom(x/2)\nx*y\n2",
        },
        arity: (1, 1),
        run: |call| part(call, 1),
    },
    Function {
        topic: Topic {
            name: "simplify",
            usage: "simplify(f)",
            meaning: "f itself: fractions are always in lowest terms.",
            example: "> simplify((x^2 - 1)/(x^2 + x))\n(x - 1)/x",
        },
        arity: (1, 1),
        run: |call| call.value(0),
    },
    Function {
        topic: Topic {
            name: "apart",
            usage: "apart(f [, x])",
            meaning: "f itself, printed in partial fractions until arithmetic is done on it.",
            example: "> apart(1/(x^2 - 1))\n1/(2*(x - 1)) - 1/(2*(x + 1))",
        },
        arity: (1, 2),
        run: apart,
    },
    Function {
        topic: Topic {
            name: "partfrac",
            usage: "partfrac(f [, x])",
            meaning: "[p, [[n, d, e], ...]], where f is p plus each n/d^e.",
            example: "> partfrac((x^3 + 1)/x^2)\n[x, [[1, x, 2]]]",
        },
        arity: (1, 2),
        run: apart,
    },
    Function {
        topic: Topic {
            name: "collect",
            usage: "collect(f [, x])",
            meaning: "f itself, printed by powers of x.",
            example: "> collect((a*x + 1)*(x + b), x)\na*x^2 + (a*b + 1)*x + b",
        },
        arity: (1, 2),
        run: collect,
    },
    Function {
        topic: Topic {
            name: "series",
            usage: "series(f, x, n)",
            meaning: "The terms below x^n of the power series at 0.",
            example: "> series(1/(1 - x - x^2), x, 5)\n5*x^4 + 3*x^3 + 2*x^2 + x + 1",
        },
        arity: (3, 3),
        run: |call| {
            let f = call.fraction(0)?;
            let (var, length) =
                (call.main_variable(1, &[])?, call.natural(2, "the length of a series")?);
            expansion(call, &f, &var, length).map(Value::from)
        },
    },
    Function {
        topic: Topic {
            name: "pade",
            usage: "pade(f, m, n [, x])",
            meaning: "The fraction of degrees at most m over n that agrees with f below x^(m + n + 1).",
            example: "> pade(1 + x + x^2/2, 1, 1)\n(-x - 2)/(x - 2)",
        },
        arity: (3, 4),
        run: pade,
    },
];

fn part(call: &mut Call, side: usize) -> Eval<Value> {
    let parts = call.fraction(0)?.parts(call.cx()).at(call.span)?;
    Ok(Value::Poly(parts[side].clone()))
}

/// `apart` and `partfrac`.
fn apart(call: &mut Call) -> Eval<Value> {
    let f = call.fraction(0)?;
    let (var, cx) = (call.main_variable(1, std::slice::from_ref(&f))?, call.cx());
    let found = partial_fractions(&f, &var, factor, cx).at(call.span)?;
    if call.name == "apart" {
        return Ok(Value::from(f).shaped(Shape::Partial(found), &cx.ring));
    }
    let listed = |Part { top, base, exponent }| {
        Value::list(vec![top.into(), Value::Poly(base), Value::Count(exponent.into())])
    };
    let parts = Value::list(found.parts.into_iter().map(listed).collect());
    Ok(Value::list(vec![found.polynomial.into(), parts]))
}

fn collect(call: &mut Call) -> Eval<Value> {
    let ([f], var) = call.in_main_variable()?;
    Ok(Value::from(f).shaped(Shape::Collected(var), &call.cx().ring))
}

fn expansion(call: &Call, f: &Fraction, var: &Var, length: u64) -> Eval<Fraction> {
    let Some(terms) = series::series(f, var, length, call.cx()).at(call.span)? else {
        let (x, bottom) = (var.name(), call.brief(f.bottom()));
        return refuse(
            call.span,
            format!("this has a pole at {x} = 0, where the denominator {bottom} is 0"),
            format!("multiply by a power of {x} first, or move to another point with `subs`"),
        );
    };
    Ok(terms)
}

fn pade(call: &mut Call) -> Eval<Value> {
    let f = call.fraction(0)?;
    let [m, n] = [call.natural(1, "a degree")?, call.natural(2, "a degree")?];
    let (var, cx) = (call.main_variable(3, std::slice::from_ref(&f))?, call.cx());
    cx.ring.require_field().at(call.span)?;
    let terms = expansion(call, &f, &var, m.saturating_add(n).saturating_add(1))?;
    match series::pade(&terms, [m, n], &var, cx).at(call.span)? {
        Some(found) => Ok(found.into()),
        None => refuse(
            call.span,
            format!("no fraction of degrees {m} over {n} agrees with this series that far"),
            "try other degrees",
        ),
    }
}
