//! Matrices of fractions: products, elimination, and characteristic and minimal polynomials.

mod characteristic;
pub(super) mod elimination;
pub(super) mod modular;

pub use characteristic::{characteristic, inverse, minimal, minimal_of_element};
pub use elimination::{Matrix, identity, kernel, product, rank, transposed};
