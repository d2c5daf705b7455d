//! Ideals.

use super::call::{Call, true_vars_of};
use super::function::{Family, Function};
use crate::algebra::fraction::Fraction;
use crate::algebra::ideal::{self, hilbert};
use crate::algebra::parameters;
use crate::error::{At, Eval, refuse};
use crate::meaning::Topic;
use crate::poly::{Order, Poly};
use crate::ring::Ring;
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
    Function {
        topic: Topic {
            name: "intersect",
            usage: "intersect(G, H)",
            meaning: "The reduced basis of the polynomials in both ideals.",
            example: "> intersect([x, y], [x - 1, y])\n[x^2 - x, y]",
        },
        arity: (2, 2),
        run: of_two,
    },
    Function {
        topic: Topic {
            name: "colon",
            usage: "colon(G, H)",
            meaning: "The reduced basis of all f with f*H in G. H may be one polynomial.",
            example: "> colon([x^2*y, x*y^2], x)\n[x*y, y^2]",
        },
        arity: (2, 2),
        run: of_two,
    },
    Function {
        topic: Topic {
            name: "saturate",
            usage: "saturate(G, H)",
            meaning: "The reduced basis of all f with f times a power of H in G. H may be one polynomial.",
            example: "> saturate([x^2*y, x*y^2], x)\n[y]",
        },
        arity: (2, 2),
        run: of_two,
    },
    Function {
        topic: Topic {
            name: "hilbert",
            usage: "hilbert(G [, t])",
            meaning: "The Hilbert series of the quotient by the leading monomials, in the variables of `dim`. In characteristic 0.",
            example: "> hilbert([x*y])\n(-t - 1)/(t - 1)",
        },
        arity: (1, 2),
        run: series,
    },
    Function {
        topic: Topic {
            name: "multiplicity",
            usage: "multiplicity(G)",
            meaning: "The degree of the ideal: if its solutions are finitely many, their number with repeats.",
            example: "> multiplicity([x^2 - y, y^3 - x])\n6",
        },
        arity: (1, 1),
        run: multiplicity,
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
    let eliminated = |all: &[Poly], _: &[Poly]| ideal::eliminate(all, &unwanted, call.cx());
    parameters::as_variables([&generators, &[]], call.cx(), eliminated)
        .at(call.span)
        .map(Value::fractions)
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

/// `intersect`, `colon` and `saturate`.
fn of_two(call: &mut Call) -> Eval<Value> {
    let (left, right, cx) = (call.generators(0)?, call.generators_or_one(1)?, call.cx());
    let operation = |left: &[Poly], right: &[Poly]| match call.name {
        "intersect" => ideal::intersect(left, right, cx),
        "colon" => ideal::by_all(ideal::colon, left, right, cx),
        _ => ideal::by_all(ideal::saturate, left, right, cx),
    };
    parameters::as_variables([&left, &right], cx, operation).at(call.span).map(Value::fractions)
}

fn series(call: &mut Call) -> Eval<Value> {
    let generators = call.generators(0)?;
    let (t, cx) = (call.unused_variable(1, "t", &generators)?, call.cx());
    if cx.ring.modulus().is_some() {
        let message = format!("the series counts monomials, which {} would reduce", cx.ring);
        return refuse(
            call.span,
            message,
            "find the basis here, and then take `hilbert` of its leading monomials over Q",
        );
    }
    let variables = call.variables_of_closed_ring().unwrap_or(true_vars_of(&generators).len());
    let series = || {
        let top = hilbert::numerator(&parameters::leading_monomials(&generators, cx)?, &t, cx)?;
        let bottom =
            Poly::one(cx).sub(&Poly::power_of(&t, 1, cx)?, cx)?.pow_u64(variables as u64, cx)?;
        Fraction::new(&top, &bottom, cx)
    };
    series().at(call.span).map(Value::from)
}

fn multiplicity(call: &mut Call) -> Eval<Value> {
    let (generators, grevlex) = (call.generators(0)?, &ideal::in_grevlex(call.cx()));
    let degree = || {
        let laid_out =
            generators.iter().map(|f| f.laid_out(|part| part.reranked(Clone::clone, grevlex)));
        let leads =
            parameters::leading_monomials(&laid_out.collect::<Result<Vec<_>, _>>()?, grevlex)?;
        hilbert::multiplicity(&leads, &grevlex.in_ring(Ring::Integers))
    };
    degree().at(call.span).map(|degree| Value::Count(degree.constant_numerator()))
}
