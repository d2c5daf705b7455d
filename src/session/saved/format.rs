//! The marks of a saved file, and what shows that one was cut short.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use crate::error::Error;
use crate::state::Origin;

pub const HEADER: &str = "# polycalc save format ";
/// The latest. It is written only for a session with fractions, parameters or several square roots, which the one before lacks.
pub const FORMAT: u64 = 3;
/// Around and between the two parts of a fraction.
pub const FRACTION: [&str; 3] = ["expand((", ")/(", "))"];
pub const BINDINGS: &str = "# bindings";
/// Before a hypothesis: what its text showed, and its polynomial does not.
pub const AS_WRITTEN: &str = "# as written:";
/// Before a definition that uses files: the folder that its paths start from, as a JSON string.
pub const PATHS_FROM: &str = "# paths from: ";
/// No line end follows it, so that even a file cut by one byte is refused.
pub const END: &str = "# end of save.";

/// The format that a header line gives.
pub fn format_of(line: &str) -> Option<u64> {
    line.strip_prefix(HEADER)?.trim().parse().ok()
}

/// Whether a file is empty, or is a saved session with nothing added after its end.
pub fn holds_only_a_save(mut file: File) -> io::Result<bool> {
    let (mut head, mut tail) = (Vec::new(), Vec::new());
    file.by_ref().take(64).read_to_end(&mut head)?;
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(64)))?;
    file.read_to_end(&mut tail)?;
    let (head, tail) = (String::from_utf8_lossy(&head), String::from_utf8_lossy(&tail));
    let last = tail.trim_end().lines().last().unwrap_or_default();
    Ok(match head.lines().next().map(format_of) {
        None => true,
        Some(Some(1)) => last.starts_with("set read "),
        Some(format) => matches!(format, Some(2..=FORMAT)) && last == END,
    })
}

pub fn from_later_release(format: u64, origin: &Origin) -> Error {
    let message = format!(
        "{} was saved in format {format} by a later polycalc; this one reads up to format {FORMAT}",
        origin.name
    );
    Error::general(&origin.name, 1, message)
}

pub fn cut_short(origin: &Origin, line: usize) -> Error {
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
pub struct FormatOne {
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
