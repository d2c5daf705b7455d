//! Hypotheses, goals and certificates, held to what Lean would make of them.

mod certificate;
mod claim;
mod declare;
mod prove;
mod tactic;
pub mod text;

pub use certificate::verify_certificate;
pub use claim::hypothesis;
pub use declare::{begin_goal, declare_types};
pub use prove::prove;
