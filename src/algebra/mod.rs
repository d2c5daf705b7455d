//! The algorithms built on polynomial arithmetic.

pub mod balanced;
pub mod calculus;
pub mod complex;
pub mod curves;
pub mod determinant;
pub mod division;
mod evaluate;
pub mod factor;
pub mod families;
pub mod fraction;
pub mod gcd;
pub mod ideal;
pub mod interpolation;
pub mod matrices;
mod modular;
pub mod parameters;
pub mod real;
pub mod residues;
pub mod resultant;
pub mod rings;
pub mod structure;
pub mod substitute;
pub mod summation;
pub mod systems;
#[cfg(test)]
mod tests;
pub mod verify;
