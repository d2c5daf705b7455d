//! The algorithms built on polynomial arithmetic.

pub mod calculus;
pub mod complex;
pub mod determinant;
pub mod division;
mod evaluate;
pub mod factor;
pub mod fraction;
pub mod gcd;
pub mod ideal;
pub mod interpolation;
mod modular;
pub mod parameters;
pub mod real;
pub mod resultant;
pub mod rings;
pub mod substitute;
pub mod summation;
pub mod systems;
#[cfg(test)]
mod tests;
pub mod verify;
