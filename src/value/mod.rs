//! The values of the language, with their arithmetic, comparison and change of ring.
//! Nothing here knows of names, text or the session.

mod arithmetic;
mod compare;
mod gather;
mod kinds;
mod matrices;
mod misfit;
mod rings;

pub use gather::{Balanced, Total};
pub use kinds::{List, Shape, Value};
pub use misfit::{Fit, Misfit};
pub use rings::NoImage;
