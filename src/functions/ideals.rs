//! Ideals.

use super::call::{Call, true_vars_of};
use super::function::{Family, Function};
use crate::algebra::parameters;
use crate::error::{At, Eval, refuse};
use crate::meaning::Topic;
use crate::poly::Order;
use crate::value::Value;

pub const FAMILY: Family = Family { title: "Ideals", functions: FUNCTIONS };

const FUNCTIONS: &[Function] = &[
    Function {
        topic: Topic {
            name: "reduce",
            usage: "reduce(f, G)",
            meaning: "[Q, r] with f = dot(Q, G) + r, taking the first divisor that fits.",
            example: "> reduce(x^2*y + 1, [x*y - 1])\n[[x], x + 1]",
        },
        arity: (2, 2),
        run: reduce,
    },
    Function {
        topic: Topic {
            name: "groebner",
            usage: "groebner(G)",
            meaning: "The reduced Gröbner basis, greatest leading monomial first: monic over a field, and strong over Z.",
            example: "> order lex; groebner([x^2 + y^2 - 1, x - y])\n[x - y, y^2 - 1/2]",
        },
        arity: (1, 1),
        run: groebner,
    },
    Function {
        topic: Topic {
            name: "eliminate",
            usage: "eliminate(G, [t, ...])",
            meaning: "The reduced basis of the polynomials in the ideal that have none of these variables.",
            example: "> eliminate([x - t^2, y - t^3], [t])\n[x^3 - y^2]",
        },
        arity: (2, 2),
        run: eliminate,
    },
    Function {
        topic: Topic {
            name: "dim",
            usage: "dim(G)",
            meaning: "The dimension of the ideal, in the variables of a closed ring or else those of G; -1 for the unit ideal.",
            example: "> dim([x*y, x*z]); dim([x, x + 1])\n2\n-1",
        },
        arity: (1, 1),
        run: dim,
    },
    Function {
        topic: Topic {
            name: "lift",
            usage: "lift(f, G)",
            meaning: "A verified L with f = dot(L, G), over Z or a field; or an error that gives f's normal form in grevlex.",
            example: "> lift(x^2 - y^2, [x - 1, y - 1])\n[x + 1, -y - 1]",
        },
        arity: (2, 2),
        run: lift,
    },
    Function {
        topic: Topic {
            name: "spoly",
            usage: "spoly(f, g)",
            meaning: "The S-polynomial: the multiples of f and g whose leading terms cancel, subtracted. Over a field those terms are monic.",
            example: "> spoly(x^2 - y, x*y - 1)\n-y^2 + x",
        },
        arity: (2, 2),
        run: |call| {
            parameters::s_polynomial(
                &call.over_parameters(0)?,
                &call.over_parameters(1)?,
                call.cx(),
            )
            .at(call.span)
            .map(Value::from)
        },
    },
];

fn reduce(call: &mut Call) -> Eval<Value> {
    let (f, divisors) = (call.over_parameters(0)?, call.generators(1)?);
    let (quotients, remainder) = parameters::reduce(&f, &divisors, call.cx()).at(call.span)?;
    Ok(Value::list(vec![Value::fractions(quotients), remainder.into()]))
}

fn groebner(call: &mut Call) -> Eval<Value> {
    parameters::groebner(&call.generators(0)?, call.cx()).at(call.span).map(Value::fractions)
}

fn eliminate(call: &mut Call) -> Eval<Value> {
    let generators = call.generators(0)?;
    let unwanted = call.variables(1, &generators)?;
    if let Some(parameter) = unwanted.iter().find(|var| var.is_parameter()) {
        let message = format!("`{}` is a parameter, so it cannot be eliminated", parameter.name());
        return refuse(
            call.arguments[1].span(),
            message,
            "choose a ring in which it is a variable",
        );
    }
    parameters::eliminate(&generators, &unwanted, call.cx()).at(call.span).map(Value::fractions)
}

fn dim(call: &mut Call) -> Eval<Value> {
    let generators = call.generators(0)?;
    let variables = call.variables_of_closed_ring().unwrap_or(true_vars_of(&generators).len());
    let found = parameters::dimension(&generators, variables, call.cx()).at(call.span)?;
    Ok(Value::Count(found.map_or(-1, |dimension| dimension as i64).into()))
}

fn lift(call: &mut Call) -> Eval<Value> {
    let (f, generators) = (call.over_parameters(0)?, call.generators(1)?);
    match parameters::lift(&f, &generators, call.cx()).at(call.span)? {
        Ok(cofactors) => Ok(Value::fractions(cofactors)),
        Err(rest) => {
            let message = format!(
                "this is not in the ideal: its normal form{} is {}",
                if call.cx().order == Order::Grevlex { "" } else { " in grevlex" },
                Value::from(rest).brief(call.cx())
            );
            refuse(
                call.arguments[0].span(),
                message,
                "`reduce(f, groebner(G))` gives the normal form; `prove` also tries powers",
            )
        }
    }
}
