//! The parts of a polynomial.

use super::call::Call;
use super::function::{Family, Function};
use crate::algebra::fraction::division;
use crate::algebra::parameters;
use crate::error::{At, Eval, refuse};
use crate::meaning::Topic;
use crate::poly::{Collector, Poly, Univariate, Var};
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
            usage: "coeff(f, x, n), coeff(f, MONOMIAL)",
            meaning: "The coefficient of x^n, or the constant that multiplies a monomial.",
            example: "> coeff((x + y)^3, x, 2)\n3*y",
        },
        arity: (2, 3),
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
    let degree = match call.in_any_variable()? {
        (f, _) if f.is_zero() => Int::small(-1),
        (f, Some(var)) => f.top().degree_in(&var).into(),
        (f, None) => parameters::degree(f.top(), call.cx()).at(call.span)?.into(),
    };
    Ok(Value::Count(degree))
}

/// `lc`, `lm` and `lt`.
fn leading(call: &mut Call) -> Eval<Value> {
    let ((f, var), cx) = (call.in_any_variable()?, call.cx());
    let part = || {
        let (coefficient, monomial) = match (&var, f.as_poly().filter(|f| !f.has_parameters())) {
            _ if f.is_zero() => return Ok(f.clone()),
            (Some(var), _) => {
                (division::leading(&f, var, cx)?, Poly::power_of(var, f.top().degree_in(var), cx)?)
            }
            (None, Some(f)) => (
                f.leading_coefficient(cx)?.into(),
                f.leading_term(cx)?.map_numerator(&|_| Coeff::ONE, cx)?,
            ),
            (None, None) => parameters::terms(&f, 0..1, cx)?.remove(0),
        };
        match call.name {
            "lc" => Ok(coefficient),
            "lm" => Ok(monomial.into()),
            _ => coefficient.mul(&monomial.into(), cx),
        }
    };
    part().at(call.span).map(Value::from)
}

fn of_monomial(call: &mut Call) -> Eval<Value> {
    let (f, monomial, cx) = (call.over_parameters(0)?, call.poly(1)?, call.cx());
    let is_monic = monomial.denominator().is_one() && monomial.all_coefficients(Coeff::is_one);
    if monomial.term_count() != 1 || monomial.is_constant() || !is_monic {
        return refuse(
            call.arguments[1].span(),
            "a product of variables is needed here",
            "write one such as `x*y^2`; or for x^n, `coeff(f, x, n)`",
        );
    }
    let part = |top: Poly, var: &Var| {
        Ok(Univariate::of(&top, var, cx)?.coefficient(monomial.degree_in(var)))
    };
    let top = monomial.vars().iter().try_fold(f.top().clone(), part).at(call.span)?;
    if !top.is_coefficient() {
        let inside = call
            .text()
            .split_once('(')
            .and_then(|(_, rest)| Some(rest.rsplit_once(',')?.0.to_string()));
        let nested = |text: String, var: &Var| {
            format!("coeff({text}, {}, {})", var.name(), monomial.degree_in(var))
        };
        return refuse(
            call.span,
            format!("this could be a constant, or the polynomial {}", call.brief(&top)),
            format!(
                "for the polynomial, write `{}`",
                monomial.vars().iter().fold(inside.unwrap_or("f".into()), nested)
            ),
        );
    }
    f.with_top(&top, cx).at(call.span).map(Value::from)
}

fn coeff(call: &mut Call) -> Eval<Value> {
    if call.arguments.len() == 2 {
        return of_monomial(call);
    }
    let ([f], var) = call.in_main_variable()?;
    let (exponent, cx) = (call.integer(2, "an exponent")?, call.cx());
    let parts = Univariate::of(f.top(), &var, cx).at(call.span)?;
    let top = exponent.to_u64().map_or(Poly::ZERO, |exponent| parts.coefficient(exponent));
    f.with_top(&top, cx).at(call.span).map(Value::from)
}

fn terms(call: &mut Call) -> Eval<Value> {
    let (f, cx) = (call.over_parameters(0)?, call.cx());
    if let Some(f) = f.as_poly().filter(|f| !f.has_parameters()) {
        return f.terms(0..usize::MAX, cx).at(call.span).map(Value::polys);
    }
    let terms = parameters::terms(&f, 0..usize::MAX, cx).at(call.span)?;
    let terms = terms.into_iter().map(|(c, monomial)| c.mul(&monomial.into(), cx).at(call.span));
    terms.collect::<Eval<Vec<_>>>().map(Value::fractions)
}

fn nterms(call: &mut Call) -> Eval<Value> {
    let (f, cx) = (call.over_parameters(0)?, call.cx());
    Ok(Value::count(match f.top().has_parameters() {
        true => Collector::over_parameters([f.top()], cx).split(f.top(), cx).at(call.span)?.len(),
        false => f.top().term_count(),
    }))
}

fn coeffs(call: &mut Call) -> Eval<Value> {
    let (([f], var), cx) = (call.in_main_variable()?, call.cx());
    let parts = Univariate::of(f.top(), &var, cx).at(call.span)?;
    let count = if f.is_zero() { 0 } else { parts.degree() + 1 };
    cx.budget.foresee(count as f64 * size_of::<Value>() as f64).at(call.span)?;
    let all = (0..count).rev().map(|e| f.with_top(&parts.coefficient(e), cx).map(Value::from));
    all.collect::<Result<_, _>>().at(call.span).map(Value::list)
}

fn variables(call: &mut Call) -> Eval<Value> {
    let vars = Poly::true_vars_of(call.value(0)?.polynomials());
    let polys = vars.iter().map(|var| Poly::power_of(var, 1, call.cx()).at(call.span));
    polys.collect::<Eval<Vec<_>>>().map(Value::polys)
}
