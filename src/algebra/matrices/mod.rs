//! Matrices of fractions: products, elimination, and characteristic and minimal polynomials.

pub(super) mod at_points;
mod characteristic;
pub(super) mod dot_products;
pub(super) mod echelon;
pub(super) mod elimination;
mod entries;
mod minimal;
pub(super) mod p_adic;

pub use characteristic::{characteristic, inverse};
pub use elimination::{Matrix, identity, kernel, product, rank, transposed};
pub use minimal::{minimal, minimal_of_element};
