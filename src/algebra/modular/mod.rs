//! Work modulo primes, where coefficients cannot grow, and the way back to the integers.

pub mod driver;
pub mod fractions;
pub mod images;
pub mod lifting;
pub mod residue_fields;
