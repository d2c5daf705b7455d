//! Arithmetic modulo a polynomial or an integer, and polynomials over finite fields.

use super::call::Call;
use super::function::{Family, Function};
use crate::algebra::fraction::Fraction;
use crate::algebra::residues;
use crate::error::{At, Eval, refuse};
use crate::fault::Fault;
use crate::meaning::Topic;
use crate::poly::{Context, Var};
use crate::ring::{Int, Ring, WordModulus, primes};
use crate::value::Value;

pub const FAMILY: Family = Family { title: "Residues", functions: FUNCTIONS };

const FUNCTIONS: &[Function] = &[
    Function {
        topic: Topic {
            name: "invmod",
            usage: "invmod(f, m)",
            meaning: "The inverse of f modulo m. For two integers, it is a count.",
            example: "> invmod(x, x^2 + x + 1); invmod(3, 7)\n-x - 1\n5",
        },
        arity: (2, 2),
        run: |call| power(call, Int::small(-1), 1),
    },
    Function {
        topic: Topic {
            name: "powmod",
            usage: "powmod(f, n, m)",
            meaning: "f^n modulo m, by squaring. For integers, it is a count.",
            example: "> powmod(x, 10, x^2 - x - 1)\n55*x + 34",
        },
        arity: (3, 3),
        run: |call| {
            let exponent = call.integer(1, "an exponent")?;
            power(call, exponent, 2)
        },
    },
    Function {
        topic: Topic {
            name: "chinese",
            usage: "chinese(RESIDUES, MODULI)",
            meaning: "The least polynomial or integer that has each residue, by Chinese remaindering.",
            example: "> chinese([3, x], [x - 1, x^2 + 1]); chinese([2, 3], [3, 5])\nx^2 + x + 1\n8",
        },
        arity: (2, 2),
        run: chinese,
    },
    Function {
        topic: Topic {
            name: "isprimitive",
            usage: "isprimitive(f)",
            meaning: "Over a finite field, whether f is irreducible and its root generates every unit, as a shift register needs.",
            example: "> ring Z/2; isprimitive(x^4 + x + 1)\ntrue",
        },
        arity: (1, 1),
        run: |call| {
            let f = call.poly(0)?;
            call.only_variable(&f).and(require_finite_field(call))?;
            residues::is_primitive(&f, call.cx()).at(call.span).map(Value::Truth)
        },
    },
    Function {
        topic: Topic {
            name: "irreducibles",
            usage: "irreducibles(n [, x])",
            meaning: "Over a finite field, the monic irreducibles of degree n.",
            example: "> ring Z/2; irreducibles(3)\n[x^3 + x^2 + 1, x^3 + x + 1]",
        },
        arity: (1, 2),
        run: |call| {
            let (degree, var) = (call.natural(0, "a degree")?, call.unused_variable(1, "x", &[])?);
            require_finite_field(call)?;
            residues::irreducibles(degree, &var, call.cx()).at(call.span).map(Value::polys)
        },
    },
    Function {
        topic: Topic {
            name: "hensel",
            usage: "hensel(f, p, k)",
            meaning: "The monic factors modulo p^k of an f with whole coefficients, by Hensel lifting.",
            example: "> hensel(x^2 + 1, 5, 3)\n[x + 57, x + 68]",
        },
        arity: (3, 3),
        run: hensel,
    },
];

fn require_finite_field(call: &Call) -> Eval<()> {
    let (ring, name) = (call.ring_text(), call.name);
    match call.cx().ring.is_finite_field() && !call.has_parameters() {
        true => Ok(()),
        false => refuse(
            call.span,
            format!("`{name}` needs a finite field, and the ring is {ring}"),
            "choose one such as `ring Z/2` or `ring GF(16)`",
        ),
    }
}

/// The integer that a value is, or has behind it.
fn as_integer(value: &Value, cx: &Context) -> Option<Int> {
    let own = || value.to_poly(cx).filter(|_| cx.ring.modulus().is_none())?.as_integer().cloned();
    value.whole().map(|(integer, _)| integer.clone()).or_else(own)
}

/// The values as polynomials in one variable. Each residue comes before its modulus.
fn in_one_variable(call: &mut Call, values: &[Value]) -> Eval<(Vec<Fraction>, Var)> {
    let all = values.iter().map(|value| call.as_fraction(value)).collect::<Eval<Vec<_>>>()?;
    for [_, modulus] in all.as_chunks().0 {
        check_modulus(call, modulus)?;
    }
    let var = call.main_variable(call.arguments.len(), &all)?;
    all.iter().try_for_each(|f| call.require_polynomial(f, Some(&var), 0)).map(|()| (all, var))
}

/// Modulo anything else, a congruence over the field of fractions is not one in the ring.
fn check_modulus(call: &Call, modulus: &Fraction) -> Eval<()> {
    let (cx, top) = (call.cx(), modulus.top());
    if top.is_constant() && !top.is_one() {
        let message =
            format!("modulo the number {}, `{}` takes integers", call.brief(top), call.name);
        return refuse(
            call.span,
            message,
            "for polynomials and fractions modulo n, choose `ring Z/n`",
        );
    }
    if !cx.ring.is_field() && !top.leading_coefficient(cx).at(call.span)?.is_constant_unit(cx) {
        let message =
            format!("the modulus {} does not lead with a unit of {}", call.brief(top), cx.ring);
        return refuse(call.span, message, "use a monic one, or choose a field such as `ring Q`");
    }
    Ok(())
}

fn no_inverse<T>(call: &Call, common: Value) -> Eval<T> {
    let message = format!(
        "there is no inverse: this and the modulus share the factor {}",
        common.brief(call.cx())
    );
    refuse(call.span, message, "`xgcd` gives that factor as a combination of the two")
}

/// `invmod` and `powmod`. The modulus is argument `last`.
fn power(call: &mut Call, exponent: Int, last: usize) -> Eval<Value> {
    let (values, span, cx) = ([call.value(0)?, call.value(last)?], call.span, &call.cx().clone());
    if let [Some(mut base), Some(modulus)] = values.each_ref().map(|value| as_integer(value, cx)) {
        let modulus =
            Some(modulus.abs()).filter(|n| !n.is_zero()).ok_or(Fault::DivisionByZero).at(span)?;
        if exponent.is_negative() {
            let [common, inverse, _] = base.div_mod(&modulus).1.extended_gcd(&modulus);
            base = if common.is_one() {
                inverse
            } else {
                return no_inverse(call, Value::Count(common));
            };
        }
        let ring = Ring::residues(modulus);
        let power = ring.pow(&ring.reduce(base.into()), &exponent.abs(), &cx.budget).at(span)?;
        return Ok(Value::Count(ring.reduce(power).integer().clone()));
    }
    let (mut all, var) = in_one_variable(call, &values)?;
    if exponent.is_negative() {
        let field = &cx.in_ring(cx.ring.with_fractions());
        let inverse = field
            .ring
            .require_field()
            .and_then(|()| residues::inverse(&all[0], &all[1], &var, field));
        all[0] =
            call.within_ring(inverse.at(span)?.or_else(|common| no_inverse(call, common.into()))?)?;
    }
    residues::power(&all[0], &exponent.abs(), &all[1], &var, cx).at(span).map(Value::from)
}

fn chinese(call: &mut Call) -> Eval<Value> {
    let (values, span, cx) = (call.paired_items()?.concat(), call.span, &call.cx().clone());
    let found = match values.iter().map(|value| as_integer(value, cx)).collect::<Option<Vec<_>>>() {
        Some(integers) => {
            let pairs = integers.as_chunks().0;
            if pairs.iter().any(|[_, modulus]| *modulus < Int::ONE) {
                return refuse(
                    span,
                    "a modulus must be 1 or more",
                    "give the residues first, and then the moduli",
                );
            }
            residues::chinese_of_integers(pairs, cx).at(span)?.map(Value::Count)
        }
        None => {
            let ((all, var), field) =
                (in_one_variable(call, &values)?, &cx.in_ring(cx.ring.with_fractions()));
            let found = field
                .ring
                .require_field()
                .and_then(|()| residues::chinese(all.as_chunks().0, &var, field));
            found.at(span)?.map(|f| call.within_ring(f)).transpose()?.map(Value::from)
        }
    };
    found.map_or_else(
        || {
            refuse(
                span,
                "these residues disagree modulo a factor that two moduli share",
                "check them with `gcd`",
            )
        },
        Ok,
    )
}

fn hensel(call: &mut Call) -> Eval<Value> {
    let (f, p, k) = (call.poly(0)?, call.integer(1, "a prime")?, call.natural(2, "an exponent")?);
    let (var, cx) = (call.only_variable(&f)?, call.cx());
    let is_over_z = cx.ring.is_ordered() && f.denominator().is_one();
    let prime = p.to_u64().and_then(WordModulus::new).filter(|_| primes::is_prime(&p));
    let Some(prime) = prime.filter(|_| k > 0 && is_over_z && !f.is_constant()) else {
        return refuse(
            call.span,
            "`hensel` takes a polynomial over Z that is not constant, a prime below 2^63, and a power from 1",
            "write it like `hensel(x^2 + 1, 5, 3)`",
        );
    };
    match residues::hensel(&f, &var, prime, k, cx).at(call.span)? {
        Some(factors) => Ok(Value::polys(factors)),
        None => refuse(
            call.span,
            format!("modulo {p}, this loses its degree or has a repeated factor"),
            "choose a prime that does not divide `lc(f)*discriminant(f)`",
        ),
    }
}
