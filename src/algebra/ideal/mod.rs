//! Ideals: division by a list, Gröbner bases, and cofactors that prove membership.

mod basis;
mod buchberger;
mod consequence;
pub mod dimension;
mod division;
mod f4;
pub(super) mod fglm;
mod frames;
pub mod hilbert;
mod history;
mod lift;
mod normal_form;
mod pairs;
mod quotient;
mod rankings;
mod reduction;
mod saturate;
mod search;
mod shrink;
#[cfg(test)]
mod tests;

pub use basis::{by_buchberger, eliminate, groebner, in_grevlex};
pub use buchberger::Event;
pub use consequence::{Certificate, Claim, Cofactors, Consequence, MAX_EXPONENT};
pub use division::{reduce, s_polynomial};
pub use frames::laid_out;
pub use history::{History, history};
pub use lift::lift;
pub(super) use pairs::Queue;
pub use pairs::{Skip, Task};
pub use quotient::Quotient;
pub use saturate::{by_all, colon, intersect, saturate};
pub use search::Lifted;
