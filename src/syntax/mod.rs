//! From bytes to a tree: decoding, splitting into statements, and parsing.

mod braces;
mod brackets;
mod commas;
mod data_file;
mod decode;
mod diagnose;
mod expression;
mod grammar;
mod latex;
mod line_rules;
mod marking;
mod numeral;
mod parser;
mod plain;
mod program;
mod quotients;
mod splitter;
mod statement;
mod tree;
mod two_dimensional;

pub use brackets::{check as check_brackets, outer_parts, skip_string_or_comment};
pub use data_file::{DataFile, StatedRing};
pub use decode::{Lines, ReadError};
pub use grammar::is_name;
pub use latex::{is_greek_name, is_latex, latex_name};
pub use marking::KEYWORDS;
pub use parser::{Callable, Parser, bytes_to_parse};
pub use plain::{PlainName, PlainTerms};
pub use quotients::quotient_beside_factor;
pub use splitter::{Source, Splitter};
pub use statement::is_measure;
pub use tree::*;

/// The deepest nesting of brackets and operators.
pub const MAX_NESTING: usize = 5_000;

/// What wrote a text, where that decides how it reads.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Dialect {
    #[default]
    Script,
    /// `save` did, so nothing in it is refused as doubtful.
    Saved,
    /// Another system did, and it is given to `read`.
    File,
    Phcpack,
}

impl Dialect {
    fn is_data(self) -> bool {
        matches!(self, Dialect::File | Dialect::Phcpack)
    }

    /// The text of a polynomial may nest a little inside the deepest list.
    fn max_nesting(self) -> usize {
        MAX_NESTING + if self == Dialect::Saved { 8 } else { 0 }
    }
}

/// Byte offsets into a source's text.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Span {
        Span { start, end }
    }

    pub fn to(self, last: Span) -> Span {
        Span::new(self.start, last.end)
    }

    fn shifted(self, by: usize) -> Span {
        Span::new(self.start + by, self.end + by)
    }

    /// Without the white space at either end.
    fn trimmed(self, text: &str) -> Span {
        let rest = self.of(text).trim_start();
        Span::new(self.end - rest.len(), self.end - rest.len() + rest.trim_end().len())
    }

    pub fn of(self, text: &str) -> &str {
        &text[self.start..self.end]
    }

    /// The text on one line, shortened to fit in a message.
    pub fn quoted(self, text: &str) -> String {
        let text = self.of(text);
        let one_line = |part: String| part.split_whitespace().collect::<Vec<_>>().join(" ");
        if text.chars().nth(48).is_none() {
            return one_line(text.into());
        }
        let tail = text.char_indices().nth_back(15).map_or("", |(at, _)| &text[at..]);
        format!("{}...{}", one_line(text.chars().take(24).collect()), one_line(tail.into()))
    }

    pub fn problem(self, message: impl Into<String>) -> Problem {
        Problem { span: self, message: message.into(), mend: None, edits: Vec::new() }
    }
}

/// Something wrong at a place in the input, in the user's terms.
#[derive(Clone, Debug)]
pub struct Problem {
    pub span: Span,
    pub message: String,
    /// How to put it right, in words.
    pub mend: Option<String>,
    /// The same as data: one edit for each thing that may have been meant.
    pub edits: Vec<Edit>,
}

/// A change that would make a statement acceptable.
#[derive(Clone, Debug)]
pub enum Edit {
    Replace(Span, String),
    /// A statement to put before it.
    First(String),
}

impl Edit {
    /// Puts `text` directly after `span`.
    pub fn after(span: Span, text: &str) -> Edit {
        Edit::Replace(Span::new(span.end, span.end), text.into())
    }
}

impl Problem {
    pub fn mend(self, mend: impl Into<String>) -> Problem {
        Problem { mend: Some(mend.into()), ..self }
    }
}

/// The runs of letters, digits and `_`, with an empty one wherever two other characters meet or one is at an end.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_')
}

pub fn too_deep(span: Span) -> Problem {
    span.problem("this is nested too deeply: the limit is 5,000 levels")
        .mend("give the inner parts names of their own")
}
