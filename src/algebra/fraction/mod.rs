//! Fractions of polynomials over a field.

mod arithmetic;
pub mod division;
pub mod factors;
pub mod integral;
pub mod partial;
pub mod series;
mod substitution;

pub use arithmetic::{Fraction, FractionSum, cleared, normalising_unit};
pub use substitution::substituted;
