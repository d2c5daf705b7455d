//! Errors, on their way from a place in the input to the user.

mod misfit;
mod report;
mod stop;

pub use misfit::Blame;
pub use report::Error;
pub(crate) use report::Report;
pub use stop::{At, Eval, Halt, Offer, Stop, refuse};
