//! Values, bindings, settings and errors, and the evaluator that works on them.

mod arithmetic;
mod assignment;
pub mod bindings;
mod calls;
mod configure;
pub mod domain;
pub mod error;
mod evaluator;
mod expression;
pub mod files;
mod integers;
mod names;
mod notes;
mod origin;
pub mod output;
pub mod plain;
mod read;
pub mod settings;
mod spelling;
mod state;
mod statement;
pub mod suggest;
mod sums;
pub mod value;
mod variables;
mod vocabulary;

pub use arithmetic::Balanced;
pub use evaluator::{Evaluator, Host, Language, Step};
pub use origin::Origin;
pub use state::State;
pub use statement::run_statement;
pub use sums::Total;
pub use vocabulary::{Topic, Vocabulary};
