//! Saved sessions.
//!
//! Format 2 is a header line, the definitions and settings as statements, the line `# bindings`, the bindings,
//! and `# end of save.`. A long value runs over many short lines, and a long polynomial says its
//! size first, so that loading needs little more memory than the values themselves.
//!
//! Format 3 is the same with fractions, parameters and rings of several square roots.
//!
//! Format 1 is a script under a header line.

mod format;
mod merge;
mod restore;
mod values;
mod write;

pub use format::{FORMAT, FormatOne, cut_short, format_of, from_later_release};
pub use restore::restore;
pub use write::save;
