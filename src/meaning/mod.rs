//! What the names in a statement mean, and every rule about text that reads two ways.
//!
//! `Names` holds the rules, and computes nothing. `Program::settle` applies them to a whole
//! statement before it runs. What only a value can decide, such as `x_k` under an index, the run
//! asks of the same rules when it gets there.

mod bindings;
mod calls;
pub mod claims;
pub mod fractions;
mod globals;
mod habits;
mod names;
pub mod notes;
mod operations;
mod parse;
mod pass;
mod plain;
mod program;
mod scope;
mod spelling;
pub mod suggest;
mod variables;
mod vocabulary;

pub use globals::Globals;
pub use habits::rewriting;
pub use names::{Names, Referent};
pub use parse::{parse, parse_fully, parse_statement};
pub use pass::accepts;
pub use plain::{Meanings, read_plainly};
pub use program::{Body, Callee, Program, Sense};
pub use scope::{Kind, Local, Made, Scope};
pub use spelling::Piece;
pub use vocabulary::{Topic, Vocabulary};
