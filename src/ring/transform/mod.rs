//! Convolution of integers, by number-theoretic transforms modulo up to four 50-bit primes.

mod convolution;
mod lanes;
mod ntt;
mod passes;
mod places;
#[cfg(test)]
mod tests;

pub use convolution::{Convolution, SHARED_LENGTH, Sum, cycle_for};
pub use ntt::{MAX_PRIMES, Ntt, Values, primes_for};
pub use places::Places;
