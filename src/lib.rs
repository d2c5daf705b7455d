//! An exact polynomial calculator. [`Session`] runs scripts in the language that
//! `docs/language.md` describes; `docs/architecture.md` maps the source.

#![warn(missing_docs)]

mod algebra;
mod budget;
mod cli;
mod commands;
mod dense;
mod display;
mod error;
mod fault;
mod functions;
mod identity;
mod lean;
mod machine;
mod meaning;
mod poly;
mod ring;
mod run;
mod session;
mod state;
mod syntax;
mod value;

#[doc(hidden)]
pub use cli::main as run_command_line;
pub use display::output::{Output, OutputKind};
pub use error::Error;
pub use session::{Cancel, Limits, Session};
