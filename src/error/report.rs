//! An error as the user gets it: tied to a file and a line, with the text around it.

use std::ops::Range;

use crate::fault::Fault;
use crate::syntax::{Problem, ReadError, Source, Span};

/// Characters of the line shown before the marked place, and at most marked, and after it.
const WINDOW: usize = 36;

/// Why a script stopped, and where.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}:{}:{}: {}", .0.file, .0.line, .0.column, .0.message)]
pub struct Error(pub(crate) Box<Report>);

#[derive(Clone, Debug, Default)]
pub(crate) struct Report {
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub message: String,
    pub mend: Option<String>,
    /// The statement as it may have been meant, each one checked.
    pub corrections: Vec<String>,
    /// A window of the line, and the bytes in it to mark.
    pub excerpt: Option<(String, Range<usize>)>,
    pub interrupted: bool,
    /// The call that led here and, if there were more, the outermost.
    pub calls: Vec<Report>,
    /// How many calls were under way.
    pub depth: usize,
}

impl Error {
    /// The cause.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// How to put it right, if that is known.
    pub fn mend(&self) -> Option<&str> {
        self.0.mend.as_deref()
    }

    /// The file that it is in: `script` for the text that was given to run.
    pub fn file(&self) -> &str {
        &self.0.file
    }

    /// Whether the run was cancelled.
    pub fn is_interrupted(&self) -> bool {
        self.0.interrupted
    }

    /// From 1.
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// From 1, in characters.
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// The same error, as it leaves a call.
    pub(crate) fn called_at(mut self, call: Span, source: &Source, file: &str) -> Error {
        self.0.calls.truncate(1);
        self.0.calls.push(*Error::at(call.problem(""), source, file).0);
        self.0.depth += 1;
        self
    }

    /// An error with no source text to show.
    pub(crate) fn general(file: &str, line: usize, message: String) -> Error {
        Error(Box::new(Report { file: file.into(), line, column: 1, message, ..Report::default() }))
    }

    pub(crate) fn unreadable(file: &str, line: usize, cause: ReadError) -> Error {
        match cause {
            ReadError::Fault(Fault::Interrupted) => Error::interrupted(),
            cause => Error::general(file, line, format!("cannot read {file}: {cause}")),
        }
    }

    pub(crate) fn interrupted() -> Error {
        let mut error = Error::general("polycalc", 1, Fault::Interrupted.to_string());
        error.0.interrupted = true;
        error
    }

    pub(crate) fn no_thread(cause: std::io::Error) -> Error {
        Error::general("polycalc", 1, format!("there is too little memory to start: {cause}"))
    }

    pub(crate) fn at(problem: Problem, source: &Source, file: &str) -> Error {
        let Span { start, end } = problem.span;
        let (line, column) = source.position(start);
        let before = source.text[..start].rsplit('\n').next().unwrap_or_default();
        let rest = source.text[start..].split('\n').next().unwrap_or_default();
        let cut = |text: &str| text.char_indices().nth(WINDOW).map_or(text.len(), |(at, _)| at);
        let (marked, after) = rest.split_at(cut(rest).min(end - start));
        let from = before.char_indices().nth_back(WINDOW).map_or(0, |(at, _)| at);
        let clipped = from > 0 || column > before.chars().count() + 1;
        let lead = format!("{}{}", if clipped { "..." } else { "" }, &before[from..]);
        let tail = if cut(after) < after.len() { "..." } else { "" };
        let excerpt = Some((
            format!("{lead}{marked}{}{tail}", &after[..cut(after)]),
            lead.len()..lead.len() + marked.len(),
        ));
        Error(Box::new(Report {
            file: file.into(),
            line,
            column,
            message: problem.message,
            mend: problem.mend,
            excerpt,
            ..Report::default()
        }))
    }
}
