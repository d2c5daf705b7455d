//! Vectors of coefficients over a finite field, with arithmetic in softly linear time.

mod arithmetic;
mod division;
mod euclid;
mod extension;
mod field;
pub mod integers;
mod powers;
mod prime_fields;
mod product;
mod recurrence;
mod residues;
mod roots;
#[cfg(test)]
mod tests;

pub use arithmetic::{Dense, add_term, evaluate, schoolbook, trim, with_root};
pub use division::divide;
pub use euclid::{extended_gcd, gcd, resultant};
pub use extension::Extension;
pub use field::Field;
pub use powers::{compose, power};
pub(crate) use prime_fields::with_field;
pub use recurrence::Recurrence;
pub use residues::Residues;
pub use roots::roots;
