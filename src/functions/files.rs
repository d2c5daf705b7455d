//! Polynomials from files.

use super::call::Call;
use super::function::{Family, Function};
use crate::error::{Eval, refuse};
use crate::meaning::Topic;
use crate::syntax::{ExprKind, Word};
use crate::value::Value;

pub const FAMILY: Family = Family { title: "Files", functions: FUNCTIONS };

const FUNCTIONS: &[Function] = &[Function {
    topic: Topic {
        name: "read",
        usage: "read(\"FILE\")",
        meaning: "The one expression in FILE, or the list of its items, as other systems write them.",
        example: "> read(\"examples/data/cubic.txt\")\nx^3 + 3*x^2 + 3*x + 1",
    },
    arity: (1, 1),
    run: read,
}];

fn read(call: &mut Call) -> Eval<Value> {
    let path = call.expr(0)?;
    match &path.kind {
        ExprKind::Text(text) => call.evaluator.read(&Word::new(text, path.span)),
        _ => {
            refuse(path.span, "this needs a file name in double quotes", "write `read(\"f.txt\")`")
        }
    }
}
