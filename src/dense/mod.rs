//! Vectors of coefficients over a finite field, with arithmetic in softly linear time, and their
//! factors.

mod arithmetic;
pub mod binary;
mod carryless;
mod choice;
mod composition;
mod conjugates;
mod distinct_degree;
mod division;
mod equal_degree;
mod euclid;
mod field;
mod finite_fields;
mod galois;
mod gauss;
mod hessenberg;
pub mod integers;
mod kept;
mod packed;
mod points;
mod powers;
mod product;
mod progression;
mod recurrence;
mod residues;
mod span;
#[cfg(test)]
mod tests;
mod wide;
mod zech;

pub use arithmetic::{
    Dense, add, add_term, derivative, evaluate, monic, scaled, schoolbook, sub, trim, with_root,
};
pub use choice::Larger;
pub(crate) use choice::{with_field, with_points};
pub use conjugates::conjugate_factors;
pub use distinct_degree::{ByDegree, irreducibles, linear_factors};
pub use division::{divide, series_inverse};
pub use equal_degree::roots;
pub use euclid::{extended_gcd, gcd, is_squarefree, resultant};
pub use field::Field;
pub(crate) use finite_fields::with_modulus;
pub use galois::{galois_field, is_irreducible_with_order};
pub use gauss::{Eliminated, determinant};
pub use hessenberg::characteristic;
pub use kept::Kept;
pub use packed::Packed;
pub use points::interpolate;
pub use powers::{compose, power};
pub use product::mul;
pub use progression::Nodes;
pub use recurrence::Recurrence;
pub use residues::Residues;
pub use span::Span;
pub use wide::Wide;
