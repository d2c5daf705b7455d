//! The lines of a file, without their comments.

use crate::syntax::Span;

/// Without its comment.
pub fn code_of(line: &str) -> &str {
    let mut is_quoted = false;
    let starts_comment = |c: char| {
        is_quoted ^= c == '"';
        c == '#' && !is_quoted
    };
    if line.contains('#') { &line[..line.find(starts_comment).unwrap_or(line.len())] } else { line }
}

/// The lines of `span` that have code, without their comments and outer spaces.
pub fn code_lines(text: &str, span: Span) -> impl DoubleEndedIterator<Item = Span> {
    let lines = span.of(text).split('\n').map(move |line| {
        let start = line.as_ptr().addr() - text.as_ptr().addr();
        Span::new(start, start + code_of(line).len()).trimmed(text)
    });
    lines.filter(|line| line.start < line.end)
}
