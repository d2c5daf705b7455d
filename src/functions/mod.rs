//! The built-in functions, a family to a file. Each entry gives dispatch, arity errors, `help`,
//! completion, hints and its row in the reference.

mod calculus;
mod call;
mod division;
mod factors;
mod files;
mod function;
mod gcds;
mod ideals;
mod lists;
mod matrices;
mod numbers;
mod parts;

use std::sync::LazyLock;

pub use division::{division_kind, division_operands};
pub use gcds::sequence_operands;
use rustc_hash::FxHashMap;

use self::function::{Family, Function};
use crate::error::Eval;
use crate::run::Evaluator;
use crate::syntax::{Argument, Span};
use crate::value::Value;

pub const FAMILIES: &[Family] = &[
    parts::FAMILY,
    calculus::FAMILY,
    lists::FAMILY,
    division::FAMILY,
    gcds::FAMILY,
    factors::FAMILY,
    ideals::FAMILY,
    matrices::FAMILY,
    numbers::FAMILY,
    files::FAMILY,
];

/// `name` must be a function's.
pub fn function(name: &str) -> &'static Function {
    static BY_NAME: LazyLock<FxHashMap<&str, &Function>> = LazyLock::new(|| {
        let all = FAMILIES.iter().flat_map(|family| family.functions);
        all.map(|function| (function.topic.name, function)).collect()
    });
    BY_NAME[name]
}

pub fn call(
    evaluator: &mut Evaluator,
    name: &str,
    arguments: &[Argument],
    span: Span,
) -> Eval<Value> {
    let function = function(name);
    (function.run)(&mut function.prepare(evaluator, arguments, span)?)
}
