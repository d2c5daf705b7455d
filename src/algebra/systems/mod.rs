//! The solutions of a system of equations.

mod in_field;
mod real;
mod univariate;

pub use in_field::solutions as in_field;
pub use real::solutions as real;
