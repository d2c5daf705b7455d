//! Matrices, which are lists of rows.

use super::call::{Call, true_vars_of};
use super::function::{Family, Function};
use crate::algebra::fraction::{Fraction, substituted};
use crate::algebra::matrices::{self, Matrix};
use crate::algebra::{determinant, ideal, parameters};
use crate::error::{At, Eval, refuse};
use crate::meaning::Topic;
use crate::poly::{Poly, Var};
use crate::value::Value;

pub const FAMILY: Family = Family { title: "Matrices", functions: FUNCTIONS };

const FUNCTIONS: &[Function] = &[
    Function {
        topic: Topic {
            name: "det",
            usage: "det(M)",
            meaning: "The determinant of a list of rows, in any ring.",
            example: "> det([[a, b], [c, d]])\n-b*c + a*d",
        },
        arity: (1, 1),
        run: det,
    },
    Function {
        topic: Topic {
            name: "sylvester",
            usage: "sylvester(f, g [, x])",
            meaning: "The Sylvester matrix, with the rows of f first.",
            example: "> sylvester(x^2 + 1, 2x - 4)\n[[1, 0, 1], [2, -4, 0], [0, 2, -4]]",
        },
        arity: (2, 3),
        run: sylvester,
    },
    Function {
        topic: Topic {
            name: "identity",
            usage: "identity(n)",
            meaning: "The identity matrix.",
            example: "> identity(2)\n[[1, 0], [0, 1]]",
        },
        arity: (1, 1),
        run: |call| {
            let size = call.natural(0, "the size of a matrix")?;
            matrices::identity(size as usize, call.cx()).at(call.span).map(Value::matrix)
        },
    },
    Function {
        topic: Topic {
            name: "transpose",
            usage: "transpose(M)",
            meaning: "The columns of M, as rows.",
            example: "> transpose([[1, 2, 3]])\n[[1], [2], [3]]",
        },
        arity: (1, 1),
        run: |call| Ok(Value::matrix(matrices::transposed(&matrix(call, 0)?))),
    },
    Function {
        topic: Topic {
            name: "rank",
            usage: "rank(M)",
            meaning: "The number of independent rows, over a domain.",
            example: "> rank([[x, y], [x^2, x*y]])\n1",
        },
        arity: (1, 1),
        run: |call| matrices::rank(&matrix(call, 0)?, call.cx()).at(call.span).map(Value::count),
    },
    Function {
        topic: Topic {
            name: "kernel",
            usage: "kernel(M)",
            meaning: "A basis, over the field of fractions, of the vectors v with M*v = 0: the null space.",
            example: "> kernel([[1, 2, 3], [4, 5, 6]])\n[[1, -2, 1]]",
        },
        arity: (1, 1),
        run: |call| matrices::kernel(&matrix(call, 0)?, call.cx()).at(call.span).map(Value::matrix),
    },
    Function {
        topic: Topic {
            name: "charpoly",
            usage: "charpoly(M [, x])",
            meaning: "The characteristic polynomial, whose roots are the eigenvalues. Monic, in any ring.",
            example: "> charpoly([[1, 2], [3, 4]])\nx^2 - 5*x - 2",
        },
        arity: (1, 2),
        run: charpoly,
    },
    Function {
        topic: Topic {
            name: "minpoly",
            usage: "minpoly(e [, x]), minpoly(f, G [, x])",
            meaning: "The monic minimal polynomial of a matrix, of an element of the ring, or of f modulo the ideal of G.",
            example: "> minpoly(a + b, [a^2 - 2, b^2 - 3])\nx^4 - 10*x^2 + 1",
        },
        arity: (1, 3),
        run: minpoly,
    },
    Function {
        topic: Topic {
            name: "jacobian",
            usage: "jacobian(L, VARS)",
            meaning: "The matrix of derivatives, a row for each item of L.",
            example: "> jacobian([x*y, x + y], [x, y])\n[[y, x], [1, 1]]",
        },
        arity: (2, 2),
        run: jacobian,
    },
];

fn matrix(call: &mut Call, at: usize) -> Eval<Matrix> {
    let value = call.value(at)?;
    as_matrix(call, &value, false)
}

fn as_matrix(call: &Call, value: &Value, is_square: bool) -> Eval<Matrix> {
    let fits = |rows: &Matrix| !is_square || rows.iter().all(|row| row.len() == rows.len());
    value.to_matrix(call.cx()).filter(fits).map_or_else(
        || {
            let kind = if is_square { "a square matrix" } else { "a matrix" };
            let message =
                format!("`{}` takes {kind}, and this is {}", call.name, value.shape(call.cx()));
            refuse(call.span, message, "write it as a list of rows, like `[[a, b], [c, d]]`")
        },
        Ok,
    )
}

fn det(call: &mut Call) -> Eval<Value> {
    let value = call.value(0)?;
    determinant::of_fractions(&as_matrix(call, &value, true)?, call.cx())
        .at(call.span)
        .map(Value::from)
}

fn charpoly(call: &mut Call) -> Eval<Value> {
    let value = call.value(0)?;
    let rows = as_matrix(call, &value, true)?;
    let var = call.unused_variable(1, "x", &rows.concat())?;
    matrices::characteristic(&rows, &var, call.cx()).at(call.span).map(Value::from)
}

fn minpoly(call: &mut Call) -> Eval<Value> {
    if call.arguments.len() == 3
        || call.arguments.len() == 2 && !call.is_bare_variable(1) && call.value(1)?.depth() > 0
    {
        return modulo_ideal(call);
    }
    let value = call.value(0)?;
    if value.depth() > 0 {
        let rows = as_matrix(call, &value, true)?;
        let var = call.unused_variable(1, "x", &rows.concat())?;
        let found = matrices::minimal(&rows, &var, call.cx()).at(call.span)?;
        return call.within_ring(found).map(Value::from);
    }
    let element = call.as_fraction(&value)?;
    let Some(element) = element.as_poly().filter(|element| element.is_constant()) else {
        let mend = "give the relations of its variables, as in `minpoly(a + 1, [a^2 - 2])`";
        return refuse(
            call.span,
            "`minpoly` takes a number or a matrix, and this has variables",
            mend,
        );
    };
    let var = call.unused_variable(1, "x", &[])?;
    matrices::minimal_of_element(element, &var, call.cx()).map(Value::from).at(call.span)
}

/// A new variable is set equal to f, and the others are eliminated.
fn modulo_ideal(call: &mut Call) -> Eval<Value> {
    let (f, mut all) = (call.over_parameters(0)?, call.generators(1)?);
    let inputs = [&all[..], std::slice::from_ref(&f)].concat();
    let (var, cx, new) = (call.unused_variable(2, "x", &inputs)?, call.cx(), Var::fresh(1));
    let mut find = || {
        cx.ring.require_field()?;
        all.push(f.sub(&Poly::power_of(&new, 1, cx)?.into(), cx)?);
        let eliminated =
            |all: &[Poly], _: &[Poly]| ideal::eliminate(all, &true_vars_of(&inputs), cx);
        let Some(found) = parameters::as_variables([&all, &[]], cx, eliminated)?.pop() else {
            return Ok(None);
        };
        substituted(&found, &[(new.clone(), Poly::power_of(&var, 1, cx)?.into())], cx)
    };
    match find().at(call.span)? {
        Some(found) => Ok(found.into()),
        None => refuse(
            call.span,
            "this is a root of no polynomial, modulo that ideal",
            "give a relation for each of its variables",
        ),
    }
}

fn jacobian(call: &mut Call) -> Eval<Value> {
    let all = call.fractions(0)?;
    let vars = call.distinct_variables(1, &all)?;
    let row = |f: &Fraction| vars.iter().map(|var| f.derivative(var, 1, call.cx())).collect();
    all.iter().map(row).collect::<Result<_, _>>().at(call.span).map(Value::matrix)
}

fn sylvester(call: &mut Call) -> Eval<Value> {
    let (([f, g], var), cx) = (call.in_main_variable()?, call.cx());
    if f.is_zero() || g.is_zero() {
        return refuse(
            call.span,
            "0 has no degree, so it has no Sylvester matrix",
            "`resultant` takes it",
        );
    }
    let rows = determinant::sylvester(f.top(), g.top(), &var, cx).at(call.span)?;
    let row = |(row, at): (Vec<Poly>, u64)| {
        let own = if at < g.top().degree_in(&var) { &f } else { &g };
        row.iter()
            .map(|c| own.with_top(c, cx).map(Value::from))
            .collect::<Result<_, _>>()
            .map(Value::list)
    };
    rows.into_iter().zip(0..).map(row).collect::<Result<_, _>>().at(call.span).map(Value::list)
}
