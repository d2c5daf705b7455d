//! What the names in a statement mean.

pub mod suggest;
mod vocabulary;

pub use vocabulary::{Topic, Vocabulary};
