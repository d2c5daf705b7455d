//! Saved sessions.
//!
//! Format 2 is a header line, the settings as statements, the line `# bindings`, the bindings,
//! and `# end of save.`. A long value runs over many short lines, and a long polynomial says its
//! size first, so that loading needs little more memory than the values themselves.
//!
//! Format 1 is a script under a header line.

mod merge;
mod replace;
mod restore;
mod values;
mod write;

pub use replace::system::survive_file_size_limit;
pub(super) use restore::restore;

use super::{Error, Origin};

const HEADER: &str = "# polycalc save format ";
pub(super) const FORMAT: u64 = 2;
const BINDINGS: &str = "# bindings";
/// Before a hypothesis: what its text showed, and its polynomial does not.
const AS_WRITTEN: &str = "# as written:";
/// No line end follows it, so that even a file cut by one byte is refused.
const END: &str = "# end of save.";

/// The format that a header line gives.
pub(super) fn format_of(line: &str) -> Option<u64> {
    line.strip_prefix(HEADER)?.trim().parse().ok()
}

pub(super) fn from_later_release(format: u64, origin: &Origin) -> Error {
    let message = format!(
        "{} was saved in format {format} by a later polycalc; this one reads up to format {FORMAT}",
        origin.name
    );
    Error::general(&origin.name, 1, message)
}

pub(super) fn cut_short(origin: &Origin, line: usize) -> Error {
    let message = format!("{} was cut short: it ends before all that `save` wrote", origin.name);
    let mut error = Error::general(&origin.name, line, message);
    error.0.mend = Some(
        "use a whole copy; to recover what is there, remove its first line and its last binding"
            .into(),
    );
    error
}

/// Format 1 has no end marker, but `save` began it with `set read`, ended it with `set read`
/// again, and ended every line with `;`.
#[derive(Default)]
pub(super) struct FormatOne {
    lines: usize,
    is_unfinished: bool,
    is_mid_line: bool,
}

impl FormatOne {
    pub fn see(&mut self, line: &str) {
        self.lines += 1;
        if line.starts_with("set read ") && line.ends_with(';') {
            self.is_unfinished = self.lines == 1;
        }
        if !line.trim().is_empty() {
            self.is_mid_line = !line.trim_end().ends_with(';');
        }
    }

    pub fn is_cut(&self) -> bool {
        self.is_unfinished && self.is_mid_line
    }

    /// It may as well have been edited.
    pub fn may_be_cut(&self) -> bool {
        self.is_unfinished
    }
}
