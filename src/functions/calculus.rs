//! Substitution and calculus.

use super::call::Call;
use super::function::{Family, Function};
use crate::eval::Topic;
use crate::eval::error::{At, Eval};
use crate::eval::value::Value;
use crate::poly::Univariate;

pub const FAMILY: Family = Family { title: "Substitution and calculus", functions: FUNCTIONS };

const FUNCTIONS: &[Function] = &[
    Function {
        topic: Topic {
            name: "subs",
            usage: "subs(f, x=a, y=b, ...)",
            meaning: "Simultaneous substitution, in a polynomial or a list.",
            example: "> subs(x - y, x=y, y=x)\n-x + y",
        },
        arity: (2, usize::MAX),
        run: subs,
    },
    Function {
        topic: Topic {
            name: "diff",
            usage: "diff(f [, x])",
            meaning: "The derivative.",
            example: "> diff(x^3*y, x)\n3*x^2*y",
        },
        arity: (1, 2),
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
];

fn subs(call: &mut Call) -> Eval<Value> {
    let value = call.value(0)?;
    call.evaluator.substituted(&value, &call.arguments[1..], call.span)
}

fn diff(call: &mut Call) -> Eval<Value> {
    let f = call.poly(0)?;
    let (var, cx) = (call.main_variable(1, &[&f])?, call.cx());
    let derivative = || Univariate::of(&f, &var, cx)?.derivative(cx)?.to_poly(&var, cx);
    derivative().at(call.span).map(Value::Poly)
}
