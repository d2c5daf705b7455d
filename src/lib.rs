//! An exact polynomial calculator. [`Session`] runs scripts in the language that
//! `docs/language.md` describes; `docs/architecture.md` maps the source.

#![warn(missing_docs)]

mod algebra;
mod budget;
mod cli;
mod commands;
mod dense;
mod display;
mod eval;
mod fault;
mod functions;
mod identity;
mod lean;
mod machine;
mod poly;
mod ring;
mod session;
mod syntax;

#[doc(hidden)]
pub use cli::main as run_command_line;
pub use eval::error::Error;
pub use eval::output::{Output, OutputKind};
pub use session::{Cancel, Limits, Session};
