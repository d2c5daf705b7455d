//! The working of each algorithm, written on a sheet from what the real one reports.

pub mod division;
pub mod euclid;
pub mod fractions;
pub mod groebner;
pub mod heaps;
pub mod reduction;
pub mod resultant;
pub mod sequence;
