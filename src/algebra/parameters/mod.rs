//! Polynomials whose coefficients are fractions in some of their variables, the parameters. One is a
//! `Fraction` with only parameters below the line.

mod basis;
mod ideals;
mod parts;
pub mod solve;

pub use ideals::{
    as_variables, dimension, groebner, leading_monomials, lift, reduce, s_polynomial,
};
pub use parts::{degree, monic, terms};
