//! Numbers.

use super::call::Call;
use super::function::{Family, Function};
use crate::eval::Topic;
use crate::eval::error::Eval;
use crate::eval::value::Value;

pub const FAMILY: Family = Family { title: "Numbers", functions: FUNCTIONS };

const FUNCTIONS: &[Function] = &[Function {
    topic: Topic {
        name: "sqrt",
        usage: "sqrt(d)",
        meaning: "The adjoined root of the ring Z[sqrt(d)].",
        example: "> ring Z[sqrt(-5)]; (1 + sqrt(-5))*(1 - sqrt(-5))\n6",
    },
    arity: (1, 1),
    run: sqrt,
}];

fn sqrt(call: &mut Call) -> Eval<Value> {
    let radicand = call.evaluator.integer(call.expr(0)?, "the argument of `sqrt`")?;
    call.evaluator.square_root(&radicand, call.span)
}
