//! Matrices of fractions: products, elimination, and characteristic and minimal polynomials.

mod characteristic;
mod elimination;

pub use characteristic::{characteristic, inverse, minimal, minimal_of_element};
pub use elimination::{Matrix, identity, kernel, product, rank, transposed};
