//! Division with remainder, pseudo-division, and the remainder sequences built on it.

mod block;
mod long;
mod problem;
pub mod sequence;

pub use long::{Step, Stuck};
pub use problem::{Division, Kind, Problem};
