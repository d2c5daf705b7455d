//! The working of each algorithm, written on a sheet from what the real one reports.

pub mod division;
pub mod euclid;
pub mod factors;
pub mod fractions;
pub mod groebner;
pub mod heaps;
pub mod partial;
pub mod reduction;
pub mod resultant;
pub mod sequence;
pub mod solving;
