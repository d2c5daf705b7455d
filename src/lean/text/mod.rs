//! Lean text: declarations as they stand in a file, and goal states as the infoview prints them.
//!
//! `source` and `goals` find the goals, `types` and `structure` their rings, and `normal` and `facts`
//! their polynomials. Then `prove` writes tactics, or `check` judges the one that is there.
//! Each accepts only what docs/lean.md lists, and skips the rest. `listed` has the tests that they share.

mod check;
mod facts;
mod goals;
mod layout;
mod listed;
mod normal;
mod parse;
mod prove;
mod report;
mod run;
mod scope;
mod sign;
mod signatures;
mod source;
mod structure;
mod term;
mod types;

pub use run::{Paste, paste, run};
