//! What lasts from one statement to the next: plain data, which `save` writes.

pub mod bindings;
pub mod definition;
pub mod domain;
mod origin;
mod session;
pub mod settings;

pub use origin::Origin;
pub use session::{Lesson, State};
