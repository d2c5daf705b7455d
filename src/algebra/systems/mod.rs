//! The solutions of equations and systems.

mod complex;
mod congruences;
mod in_field;
mod real;
mod system;
mod univariate;

pub use system::{Found, System};
