//! The algorithms built on polynomial arithmetic.

mod block_division;
pub mod division;
pub mod gcd;
pub mod ideal;
mod long_division;
mod modular;
pub mod prs;
pub mod resultant;
pub mod substitute;
#[cfg(test)]
mod tests;
pub mod verify;

pub use long_division::{Step, Stuck};
