//! Runs a statement whose names have been settled. The methods of `Evaluator` choose by the kind of
//! node, and a file of functions does the work for each kind.

pub mod assignment;
mod blocks;
pub mod calls;
pub mod closed_sums;
pub mod conditions;
mod console;
mod corrections;
mod defs;
mod evaluator;
mod expression;
pub mod fractions;
pub mod integers;
pub mod lookup;
pub mod loops;
mod memory;
pub mod packing;
mod printing;
pub mod products;
mod statement;
pub mod subscripts;
pub mod sums;
pub mod variables;
mod word_polynomials;
mod words;

pub use evaluator::{Evaluator, Host, Language};
pub use statement::run_statement;
