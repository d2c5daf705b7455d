//! Numbers.

use super::call::Call;
use super::function::{Family, Function};
use crate::error::{At, Blame, Eval, Offer, refuse};
use crate::fault::Fault;
use crate::meaning::Topic;
use crate::poly::Poly;
use crate::ring::{Int, Ring, counting, primes, surds};
use crate::run::loops::MAX_RANGE;
use crate::syntax::Edit;
use crate::value::Value;

pub const FAMILY: Family = Family { title: "Numbers", functions: FUNCTIONS };

const FUNCTIONS: &[Function] = &[
    Function {
        topic: Topic {
            name: "sqrt",
            usage: "sqrt(d)",
            meaning: "The square root of a rational, if the ring has it.",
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
    Function {
        topic: Topic {
            name: "abs",
            usage: "abs(a)",
            meaning: "The absolute value of a rational.",
            example: "> abs(-1/2)\n1/2",
        },
        arity: (1, 1),
        run: abs,
    },
    Function {
        topic: Topic {
            name: "floor",
            usage: "floor(a)",
            meaning: "The greatest integer that is at most a rational.",
            example: "> floor(-1/2)\n-1",
        },
        arity: (1, 1),
        run: floor,
    },
    Function {
        topic: Topic {
            name: "isprime",
            usage: "isprime(n)",
            meaning: "Whether an integer is a prime: proven below 2^64, and by the Baillie-PSW test above.",
            example: "> isprime(2^61 - 1)\ntrue",
        },
        arity: (1, 1),
        run: |call| {
            let n = call.integer(0, "the argument of `isprime`")?;
            Ok(Value::Truth(!n.is_negative() && primes::is_prime(&n)))
        },
    },
    Function {
        topic: Topic {
            name: "primes",
            usage: "primes(a, b)",
            meaning: "The primes from a to b, as counts.",
            example: "> primes(10, 20)\n[11, 13, 17, 19]",
        },
        arity: (2, 2),
        run: primes_between,
    },
    Function {
        topic: Topic {
            name: "divisors",
            usage: "divisors(n)",
            meaning: "The positive divisors, as counts.",
            example: "> divisors(12)\n[1, 2, 3, 4, 6, 12]",
        },
        arity: (1, 1),
        run: divisors,
    },
];

fn abs(call: &mut Call) -> Eval<Value> {
    let (value, cx) = (call.value(0)?.plain().clone(), call.cx());
    match value.order(&Value::count(0), cx) {
        Ok(sign) if sign.is_lt() => value.neg(cx).blame(call.span, cx),
        Ok(_) => Ok(value),
        Err(_) => refuse(
            call.span,
            format!("the function `abs` needs an integer or a rational, not {}", value.brief(cx)),
            "other values have no sign; for a product with a variable, use `*`",
        ),
    }
}

fn sqrt(call: &mut Call) -> Eval<Value> {
    let radicand = call.rational(0, "the argument of `sqrt`")?;
    let (cx, bottom) = (call.cx(), radicand.denominator());
    let d = &radicand.constant_numerator() * bottom;
    if let Some((top, scale)) = surds::square_root(&cx.ring, &d)
        && let root = Poly::constant(top)
            .over(&(&scale * bottom), &cx.in_ring(cx.ring.with_fractions()))
            .at(call.span)?
        && (cx.ring.has_fractions() || root.denominator().is_one())
    {
        return Ok(root
            .as_integer()
            .map_or(Value::Poly(root.clone()), |whole| Value::Integer(whole.clone())));
    }
    let wanted = Ring::Integers.with_square_root(&d).unwrap_or(Ring::Integers);
    let choice = match written_roots(call.statement_text()) {
        several if several.len() > 1 => format!("ring Q({})", several.join(", ")),
        _ if cx.ring.has_fractions() || !bottom.is_one() => {
            format!("ring {}", wanted.with_fractions())
        }
        _ => format!("ring {wanted}"),
    };
    if cx.ring.modulus().is_some() {
        let message = format!("`{}` has no single value in {}", call.text(), cx.ring);
        return refuse(call.span, message, "for the roots modulo n, write `solve x^2 = d`");
    }
    let mend = format!(
        "choose `ring {wanted}` or `ring {}`; several go together, as in `ring Q(sqrt(2), sqrt(3))`",
        wanted.with_fractions()
    );
    refuse(call.span, format!("`{}` is not in {}", call.text(), cx.ring), mend)
        .offering(cx.ring.is_ordered().then_some(Edit::First(choice)))
}

/// Each `sqrt(d)` in `text` whose d is a numeral and no square, once.
fn written_roots(text: &str) -> Vec<String> {
    let radicands =
        text.split("sqrt(").skip(1).filter_map(|rest| rest.split_once(')')?.0.trim().parse().ok());
    let is_irrational = |d: &i64| *d < 0 || d.isqrt().pow(2) != *d;
    let distinct: std::collections::BTreeSet<i64> = radicands.filter(is_irrational).collect();
    distinct.iter().map(|d| format!("sqrt({d})")).collect()
}

fn floor(call: &mut Call) -> Eval<Value> {
    let number = call.rational(0, "the argument of `floor`")?;
    Ok(Value::Integer(number.constant_numerator().div_mod(number.denominator()).0))
}

fn primes_between(call: &mut Call) -> Eval<Value> {
    let role = "an argument of `primes`";
    let (from, to) = (call.integer(0, role)?.max(Int::small(2)), call.integer(1, role)?);
    let Some(count) =
        (&(&to - &from) + &Int::ONE).max(Int::ZERO).to_u64().filter(|&count| count <= MAX_RANGE)
    else {
        return refuse(
            call.span,
            "this range is too large: the limit is 10^8 values",
            "use a shorter range",
        );
    };
    let found = primes::between(&from, count, &call.cx().budget).at(call.span)?;
    Ok(Value::list(found.into_iter().map(Value::Count).collect()))
}

fn divisors(call: &mut Call) -> Eval<Value> {
    match call.integer(0, "the argument of `divisors`")?.abs() {
        zero if zero.is_zero() => refuse(call.span, "every integer divides 0", "give another"),
        n => Ok(Value::list(
            primes::divisors(&n, &call.cx().budget)
                .at(call.span)?
                .into_iter()
                .map(Value::Count)
                .collect(),
        )),
    }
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
