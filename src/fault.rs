//! The ways a computation can stop short of an answer.

use thiserror::Error;

pub type Outcome<T> = Result<T, Fault>;

#[derive(Clone, Debug, Error, PartialEq)]
pub enum Fault {
    #[error("interrupted")]
    Interrupted,
    #[error("the result is too large: {}", shortfall(*.needed, *.limit))]
    TooLarge { needed: Option<f64>, limit: usize },
    #[error("the total degree would reach 2^63, which is too large")]
    DegreeOverflow,
    #[error("this comes down to dense work of degree {degree} in {var}, and the limit is {limit}")]
    DegreeTooHigh { var: String, degree: u64, limit: u64 },
    #[error("a polynomial can have at most 10,000 variables")]
    TooManyVariables,
    #[error("this has more than {0} solutions, counting repeats, which is too many to list")]
    TooManySolutions(usize),
    /// Caught by whoever set the limit.
    #[error("internal error: a limit on effort was reached; please report this input")]
    OutOfEffort,
    #[error("division by zero")]
    DivisionByZero,
    /// `witness` is a non-zero element that `what` annihilates.
    #[error("{what} is a zero divisor in {ring}: multiplying it by {witness} gives 0")]
    ZeroDivisor { what: &'static str, ring: String, witness: String },
    #[error("this needs {needs}, and {reason}")]
    RingLacks { needs: &'static str, reason: String },
    /// An answer failed the exact check made before it is shown.
    #[error("internal error: {0}; please report this input")]
    Internal(&'static str),
}

fn shortfall(needed: Option<f64>, limit: usize) -> String {
    let limit = byte_size(limit as f64);
    match needed {
        Some(bytes) if bytes < 1e18 => {
            format!("it needs about {} and the memory limit is {limit}", byte_size(bytes))
        }
        Some(_) => format!("it needs far more than the memory limit of {limit}"),
        None => format!("it reached the memory limit of {limit}"),
    }
}

fn byte_size(bytes: f64) -> String {
    const UNITS: [&str; 6] = ["B", "KiB", "MiB", "GiB", "TiB", "PiB"];
    let step = ((bytes.max(1.0).log2() / 10.0) as usize).min(UNITS.len() - 1);
    format!("{:.1} {}", bytes / 1024f64.powi(step as i32), UNITS[step])
}
