//! Faugère's F4 ("A new efficient algorithm for computing Gröbner bases"), which reduces all the
//! pairs of one degree together, as the rows of a matrix.

mod digits;
mod exact;
mod matrix;
mod modular;
mod rational;
mod sweep;

pub use exact::remainders as remainders_over_q;
pub use modular::{basis as basis_modulo, remainders as remainders_modulo};
pub use rational::{basis as homogeneous_basis_over_q, primes};
