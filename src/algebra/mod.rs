//! The algorithms built on polynomial arithmetic.

pub mod calculus;
pub mod determinant;
pub mod division;
mod evaluate;
pub mod factor;
pub mod gcd;
pub mod ideal;
mod modular;
pub mod real;
pub mod resultant;
pub mod rings;
pub mod substitute;
pub mod systems;
#[cfg(test)]
mod tests;
pub mod verify;
