//! Numbers.

use super::call::Call;
use super::function::{Family, Function};
use crate::error::{At, Eval, refuse};
use crate::fault::Fault;
use crate::meaning::Topic;
use crate::poly::Poly;
use crate::ring::{Ring, counting};
use crate::value::Value;

pub const FAMILY: Family = Family { title: "Numbers", functions: FUNCTIONS };

const FUNCTIONS: &[Function] = &[
    Function {
        topic: Topic {
            name: "sqrt",
            usage: "sqrt(d)",
            meaning: "The adjoined root of the ring Z[sqrt(d)] or Q(sqrt(d)).",
            example: "> ring Z[sqrt(-5)]; (1 + sqrt(-5))*(1 - sqrt(-5))\n6",
        },
        arity: (1, 1),
        run: sqrt,
    },
    Function {
        topic: Topic {
            name: "mod",
            usage: "mod(a, n)",
            meaning: "The remainder of an integer, from 0 to n - 1. Like deg, it is a count: never reduced in Z/n.",
            example: "> mod(-1, 7)\n6",
        },
        arity: (2, 2),
        run: modulo,
    },
    Function {
        topic: Topic {
            name: "binomial",
            usage: "binomial(n, k)",
            meaning: "The binomial coefficient of two integers, as a count.",
            example: "> binomial(5, 2)\n10",
        },
        arity: (2, 2),
        run: binomial,
    },
    Function {
        topic: Topic {
            name: "factorial",
            usage: "factorial(n)",
            meaning: "The factorial, as a count.",
            example: "> factorial(5)\n120",
        },
        arity: (1, 1),
        run: factorial,
    },
];

fn sqrt(call: &mut Call) -> Eval<Value> {
    let radicand = call.integer(0, "the argument of `sqrt`")?;
    let ring = &call.cx().ring;
    if ring.extension().and_then(|extension| extension.radicand()).as_ref() == Some(&radicand) {
        return Ok(Value::Poly(Poly::generator(call.cx()).at(call.span)?.unwrap_or(Poly::ZERO)));
    }
    let mend = match Ring::Integers.with_square_root(&radicand) {
        Some(wanted) => format!("choose `ring {wanted}` or `ring {}`", wanted.with_fractions()),
        None => "this is a square: write its root as an integer".into(),
    };
    let message = format!(
        "`sqrt` names the adjoined root of Z[sqrt(d)] or Q(sqrt(d)), and `{}` is not that of {ring}",
        call.text()
    );
    refuse(call.span, message, mend)
}

fn modulo(call: &mut Call) -> Eval<Value> {
    let role = "an argument of `mod` (for polynomials, see `rem`)";
    let (value, modulus) = (call.integer(0, role)?, call.integer(1, role)?);
    if modulus.is_zero() {
        return Err(Fault::DivisionByZero).at(call.span);
    }
    Ok(Value::Count(value.div_mod(&modulus.abs()).1))
}

fn binomial(call: &mut Call) -> Eval<Value> {
    let role = "an argument of `binomial`";
    let (n, k) = (call.integer(0, role)?, call.integer(1, role)?);
    counting::binomial(&n, &k, &call.cx().budget).at(call.span).map(Value::Count)
}

fn factorial(call: &mut Call) -> Eval<Value> {
    let n = call.natural(0, "the argument of `factorial`")?;
    counting::falling(&n.into(), n, &call.cx().budget).at(call.span).map(Value::Count)
}
