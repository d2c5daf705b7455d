//! What lasts from one statement to the next: plain data, which `save` writes.

pub mod bindings;
pub mod definition;
pub mod domain;
pub mod files;
mod origin;
pub mod replace;
mod session;
pub mod settings;

pub use origin::{Origin, Script};
pub use session::{Lesson, State};
