//! Complex roots, to any number of proved digits. Floats guide the search; discs decide.

mod ball;
mod isolate;
mod root;
mod solve;
mod wide;

pub use ball::Ball;
pub use solve::{Algebraic, numbers, rounded_roots};
