//! Finite fields, where coefficients cannot grow, and the way back from them to the integers.

pub mod dense;
pub mod field;
pub mod lifting;
