//! The built-in functions, a family to a file. Each entry gives dispatch, arity errors, `help`,
//! completion, hints and its row in the reference.

mod calculus;
mod call;
mod division;
mod factors;
mod families;
mod files;
mod fractions;
mod function;
mod gcds;
mod ideals;
mod lists;
mod matrices;
mod numbers;
mod parts;
mod residues;
mod solutions;
mod structure;

use std::sync::LazyLock;

pub use division::division_kind;
pub use gcds::sequence_operands;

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
    fractions::FAMILY,
    solutions::FAMILY,
    ideals::FAMILY,
    matrices::FAMILY,
    families::FAMILY,
    structure::FAMILY,
    residues::FAMILY,
    numbers::FAMILY,
    files::FAMILY,
];

/// In the order of the vocabulary.
static ALL: LazyLock<Vec<&Function>> =
    LazyLock::new(|| FAMILIES.iter().flat_map(|family| family.functions).collect());

/// `name` must be a function's.
pub fn function(name: &str) -> &'static Function {
    ALL.iter().find(|function| function.topic.name == name).expect("the caller names a function")
}

pub fn call(
    evaluator: &mut Evaluator,
    place: usize,
    arguments: &[Argument],
    span: Span,
) -> Eval<Value> {
    (ALL[place].run)(&mut ALL[place].prepare(evaluator, arguments, span)?)
}
