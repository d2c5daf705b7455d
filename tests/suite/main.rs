//! The tests that run the binary or read the source. They are modules of one program, so that
//! what they share is compiled and linked once. `cargo test --test suite lean::` runs one module.

mod command_line;
mod common;
mod counts;
mod everyday;
mod fractions;
mod fuzz;
mod layers;
mod lean;
mod mends;
mod pictures;
#[cfg(target_os = "linux")]
mod prompt;
mod random;
mod reading;
mod saving;
mod solutions;
mod transcripts;
mod workings;
