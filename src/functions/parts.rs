//! The parts of a polynomial.

use super::call::Call;
use super::function::{Family, Function};
use crate::error::{At, Eval};
use crate::meaning::Topic;
use crate::poly::{Poly, Univariate};
use crate::ring::{Coeff, Int};
use crate::value::Value;

pub const FAMILY: Family = Family { title: "Parts", functions: FUNCTIONS };

const FUNCTIONS: &[Function] = &[
    Function {
        topic: Topic {
            name: "deg",
            usage: "deg(f [, x])",
            meaning: "The total degree, or the degree in x; -1 for zero.",
            example: "> deg(x^2*y + y); deg(x^2*y + y, y)\n3\n1",
        },
        arity: (1, 2),
        run: deg,
    },
    Function {
        topic: Topic {
            name: "lc",
            usage: "lc(f [, x])",
            meaning: "The leading coefficient: by the monomial order, or as a polynomial in x.",
            example: "> lc(3x^2*y + x); lc(3x^2*y + x, x)\n3\n3*y",
        },
        arity: (1, 2),
        run: leading,
    },
    Function {
        topic: Topic {
            name: "lm",
            usage: "lm(f [, x])",
            meaning: "The leading monomial, likewise.",
            example: "> lm(3x^2*y + x)\nx^2*y",
        },
        arity: (1, 2),
        run: leading,
    },
    Function {
        topic: Topic {
            name: "lt",
            usage: "lt(f [, x])",
            meaning: "The leading term, likewise.",
            example: "> lt(3x^2*y + x)\n3*x^2*y",
        },
        arity: (1, 2),
        run: leading,
    },
    Function {
        topic: Topic {
            name: "coeff",
            usage: "coeff(f, x, n)",
            meaning: "The coefficient of x^n.",
            example: "> coeff((x + y)^3, x, 2)\n3*y",
        },
        arity: (3, 3),
        run: coeff,
    },
    Function {
        topic: Topic {
            name: "terms",
            usage: "terms(f)",
            meaning: "The list of terms, greatest first.",
            example: "> terms((x - 1)^2)\n[x^2, -2*x, 1]",
        },
        arity: (1, 1),
        run: terms,
    },
    Function {
        topic: Topic {
            name: "nterms",
            usage: "nterms(f)",
            meaning: "The number of terms.",
            example: "> nterms((x + y + 1)^10)\n66",
        },
        arity: (1, 1),
        run: nterms,
    },
    Function {
        topic: Topic {
            name: "coeffs",
            usage: "coeffs(f [, x])",
            meaning: "Every coefficient in x, leading first, zeros included.",
            example: "> coeffs(2x^3 - x)\n[2, 0, -1, 0]",
        },
        arity: (1, 2),
        run: coeffs,
    },
    Function {
        topic: Topic {
            name: "variables",
            usage: "variables(f)",
            meaning: "The variables of a polynomial or a list, greatest first.",
            example: "> variables(y*x + 1)\n[x, y]",
        },
        arity: (1, 1),
        run: variables,
    },
];

fn deg(call: &mut Call) -> Eval<Value> {
    let (f, var) = (call.poly(0)?, call.variable(1)?);
    let degree = var.map_or(f.degree(), |var| f.degree_in(&var));
    Ok(Value::Count(if f.is_zero() { Int::small(-1) } else { degree.into() }))
}

/// `lc`, `lm` and `lt`.
fn leading(call: &mut Call) -> Eval<Value> {
    let (f, var) = (call.poly(0)?, call.variable(1)?);
    let (cx, name) = (call.cx(), call.name);
    let part = || {
        let (coefficient, monomial) = match &var {
            _ if f.is_zero() => return Ok(Poly::ZERO),
            Some(var) => {
                (Univariate::of(&f, var, cx)?.leading(), Poly::power_of(var, f.degree_in(var), cx)?)
            }
            None => (
                f.leading_coefficient(cx)?,
                f.leading_term(cx)?.map_numerator(&|_| Coeff::ONE, cx)?,
            ),
        };
        match name {
            "lc" => Ok(coefficient),
            "lm" => Ok(monomial),
            _ => coefficient.mul(&monomial, cx),
        }
    };
    part().at(call.span).map(Value::Poly)
}

fn coeff(call: &mut Call) -> Eval<Value> {
    let f = call.poly(0)?;
    let (var, exponent) = (call.main_variable(1, &[])?, call.integer(2, "an exponent")?);
    let parts = Univariate::of(&f, &var, call.cx()).at(call.span)?;
    Ok(Value::Poly(exponent.to_u64().map_or(Poly::ZERO, |exponent| parts.coefficient(exponent))))
}

fn terms(call: &mut Call) -> Eval<Value> {
    call.poly(0)?.terms(0..usize::MAX, call.cx()).at(call.span).map(Value::polys)
}

fn nterms(call: &mut Call) -> Eval<Value> {
    Ok(Value::count(call.poly(0)?.term_count()))
}

fn coeffs(call: &mut Call) -> Eval<Value> {
    let f = call.poly(0)?;
    let parts = Univariate::of(&f, &call.main_variable(1, &[&f])?, call.cx()).at(call.span)?;
    let count = if f.is_zero() { 0 } else { parts.degree() + 1 };
    call.cx().budget.foresee(count as f64 * size_of::<Value>() as f64).at(call.span)?;
    Ok(Value::polys((0..count).rev().map(|exponent| parts.coefficient(exponent))))
}

fn variables(call: &mut Call) -> Eval<Value> {
    let vars = Poly::vars_of(call.value(0)?.polynomials());
    let polys = vars.iter().map(|var| Poly::power_of(var, 1, call.cx()).at(call.span));
    polys.collect::<Eval<Vec<_>>>().map(Value::polys)
}
