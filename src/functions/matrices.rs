//! Matrices, which are lists of rows.

use super::call::Call;
use super::function::{Family, Function};
use crate::algebra::determinant;
use crate::error::{At, Eval, refuse};
use crate::meaning::Topic;
use crate::poly::Poly;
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
];

fn det(call: &mut Call) -> Eval<Value> {
    let rows = call.items(0)?;
    let entries = |row: &Value| match row {
        Value::List(row) if row.items.len() == rows.len() => {
            row.items.iter().map(|entry| call.as_fraction(entry)).collect()
        }
        _ => refuse(
            call.span,
            format!("`det` takes a square matrix: here, {0} lists of length {0}", rows.len()),
            "write it as a list of rows, like `[[a, b], [c, d]]`",
        ),
    };
    determinant::of_fractions(&rows.iter().map(entries).collect::<Eval<Vec<_>>>()?, call.cx())
        .at(call.span)
        .map(Value::from)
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
