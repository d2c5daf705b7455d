//! Polynomials with names, and ways to make one.

use super::call::Call;
use super::function::{Family, Function};
use crate::algebra::fraction::Fraction;
use crate::algebra::fraction::cleared;
use crate::algebra::{factor, families, summation};
use crate::error::{At, Eval, refuse};
use crate::meaning::Topic;
use crate::poly::{Univariate, maps};
use crate::ring::Ring;
use crate::value::Value;

pub const FAMILY: Family = Family { title: "Families", functions: FUNCTIONS };

const FUNCTIONS: &[Function] = &[
    Function {
        topic: Topic {
            name: "cyclotomic",
            usage: "cyclotomic(n [, x])",
            meaning: "The polynomial whose roots are the roots of unity of order n.",
            example: "> cyclotomic(12)\nx^4 - x^2 + 1",
        },
        arity: (1, 2),
        run: named,
    },
    Function {
        topic: Topic {
            name: "chebyshev",
            usage: "chebyshev(n [, x])",
            meaning: "Chebyshev's polynomial of the first kind.",
            example: "> chebyshev(4)\n8*x^4 - 8*x^2 + 1",
        },
        arity: (1, 2),
        run: named,
    },
    Function {
        topic: Topic {
            name: "legendre",
            usage: "legendre(n [, x])",
            meaning: "Legendre's polynomial.",
            example: "> legendre(3)\n5/2*x^3 - 3/2*x",
        },
        arity: (1, 2),
        run: named,
    },
    Function {
        topic: Topic {
            name: "hermite",
            usage: "hermite(n [, x])",
            meaning: "Hermite's polynomial, as physicists have it.",
            example: "> hermite(3, t)\n8*t^3 - 12*t",
        },
        arity: (1, 2),
        run: named,
    },
    Function {
        topic: Topic {
            name: "laguerre",
            usage: "laguerre(n [, x])",
            meaning: "Laguerre's polynomial.",
            example: "> laguerre(2)\n1/2*x^2 - 2*x + 1",
        },
        arity: (1, 2),
        run: named,
    },
    Function {
        topic: Topic {
            name: "bernoulli",
            usage: "bernoulli(n [, x])",
            meaning: "Bernoulli's polynomial. Its value at 0 is his number.",
            example: "> bernoulli(2)\nx^2 - x + 1/6",
        },
        arity: (1, 2),
        run: named,
    },
    Function {
        topic: Topic {
            name: "poly",
            usage: "poly(L [, x])",
            meaning: "The polynomial with these coefficients, leading first.",
            example: "> poly([1, 0, -2])\nx^2 - 2",
        },
        arity: (1, 2),
        run: poly,
    },
    Function {
        topic: Topic {
            name: "elementary",
            usage: "elementary(k, VARS)",
            meaning: "The elementary symmetric polynomial of degree k.",
            example: "> elementary(2, [x, y, z])\nx*y + x*z + y*z",
        },
        arity: (2, 2),
        run: |call| {
            let (count, vars) = (call.natural(0, "a degree")?, call.distinct_variables(1, &[])?);
            families::elementary(count, &vars, call.cx()).at(call.span).map(Value::Poly)
        },
    },
    Function {
        topic: Topic {
            name: "randpoly",
            usage: "randpoly(VARS, DEGREE, TERMS, SEED)",
            meaning: "A random polynomial with coefficients from -99 to 99. A seed gives the same on every machine.",
            example: "> f = randpoly([x, y], 5, 4, 1); [deg(f), nterms(f)]\n[5, 4]",
        },
        arity: (4, 4),
        run: randpoly,
    },
];

/// Each is made over Q, and mapped into the ring.
fn named(call: &mut Call) -> Eval<Value> {
    let (n, var) = (call.natural(0, "the index of a family")?, call.unused_variable(1, "x", &[])?);
    let (q, ring) = (&call.cx().in_ring(Ring::Rationals), &call.cx().ring);
    let found = match call.name {
        "cyclotomic" if n == 0 => {
            return refuse(call.span, "no root of unity has order 0", "use 1 or more");
        }
        "cyclotomic" => factor::cyclotomic(n, &var, q),
        "bernoulli" => summation::bernoulli_numbers(n, q)
            .and_then(|all| summation::bernoulli(n, &all, &var, q)),
        name => families::orthogonal(name, n, &var, q),
    };
    match found.and_then(|f| maps::image(&f, &q.ring, call.cx())).at(call.span)? {
        Some(image) => Ok(Value::Poly(image)),
        None => refuse(
            call.span,
            format!("`{}` has fractions that {ring} lacks", call.text()),
            "choose `ring Q`",
        ),
    }
}

fn poly(call: &mut Call) -> Eval<Value> {
    let coefficients = call.fractions(0)?;
    let (var, cx) = (call.unused_variable(1, "x", &coefficients)?, call.cx());
    let whole = cleared(&coefficients, cx).and_then(|(tops, bottom)| {
        let terms = (0..tops.len() as u64).rev().zip(tops).collect();
        Fraction::new(&Univariate::new(terms).to_poly(&var, cx)?, &bottom, cx)
    });
    whole.at(call.span).map(Value::from)
}

fn randpoly(call: &mut Call) -> Eval<Value> {
    let (vars, degree) = (call.variables(0, &[])?, call.natural(1, "a degree")?);
    let (terms, seed) = (call.natural(2, "a number of terms")?, call.natural(3, "a seed")?);
    if seed == u64::MAX {
        return refuse(call.span, "this seed is too large", "use one below 2^64 - 1");
    }
    if vars.is_empty() {
        return refuse(call.span, "this list of variables is empty", "write it like `[x, y]`");
    }
    families::random(&vars, degree, terms, seed, call.cx()).at(call.span).map(Value::Poly)
}
