//! Runs a statement.

mod arithmetic;
mod assignment;
mod blocks;
mod calls;
mod conditions;
mod configure;
mod defs;
mod evaluator;
mod expression;
pub mod files;
mod integers;
mod loops;
mod memory;
mod names;
mod notes;
pub mod plain;
mod read;
mod scope;
mod spelling;
mod statement;
mod subscripts;
mod sums;
mod variables;

pub use evaluator::{Evaluator, Host, Language, Step};
pub use statement::run_statement;
