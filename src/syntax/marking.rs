//! Marks in a statement what the grammar cannot see, byte for byte so that offsets hold: which
//! line ends close a statement in a block, which keywords are only names, and the `in` of a `solve`.

use std::borrow::Cow;

use super::brackets::skip_string_or_comment;
use super::line_rules::{self, Continuation};
use super::{Problem, Span};

/// The words of programs, `solve` and `latex`. A name that is bound or declared hides one.
pub const KEYWORDS: [&str; 10] =
    ["def", "for", "while", "if", "assert", "and", "or", "not", "solve", "latex"];

/// `text`, with a `;` at each such line end in `span`, and each hidden keyword in capitals.
pub fn marked<'a>(
    text: &'a str,
    span: Span,
    is_hidden: &dyn Fn(&str) -> bool,
) -> Result<Cow<'a, str>, Problem> {
    let mut marked = Cow::Borrowed(text);
    for keyword in KEYWORDS.into_iter().filter(|keyword| span.of(text).contains(keyword)) {
        let is_hidden = is_hidden(keyword);
        for (at, _) in span.of(text).match_indices(keyword) {
            let (before, after) = text.split_at(span.start + at);
            let is_word = !before.ends_with(|c: char| c.is_alphabetic() || c == '\\')
                && !after[keyword.len()..].starts_with(char::is_alphabetic);
            // Singular's short form writes `2*i*f` as `2if`.
            if is_word && (is_hidden || before.ends_with(|c: char| c.is_ascii_digit())) {
                marked.to_mut()[before.len()..][..1].make_ascii_uppercase();
            }
        }
    }
    if span.of(&marked).contains("solve") && !is_hidden("in") {
        for at in sets_solved_in(span.of(&marked)) {
            marked.to_mut().replace_range(span.start + at..span.start + at + 2, "\u{1}\u{1}");
        }
    }
    if span.of(text).contains('{') && span.of(text).contains('\n') {
        for gap in statement_ends(&marked, span)? {
            let blank = " ".repeat(gap.end - gap.start - 1);
            marked.to_mut().replace_range(gap.start..gap.end, &format!(";{blank}"));
        }
    }
    Ok(marked)
}

/// Where `in` stands before one last name, in a statement that has the word `solve`.
fn sets_solved_in(text: &str) -> Vec<usize> {
    let is_set = |&(at, _): &(usize, &str)| {
        if !text[..at].ends_with([' ', '\t', ')', ']']) || !text[at + 2..].starts_with([' ', '\t'])
        {
            return false;
        }
        let statement = text[..at].rsplit([';', '"']).next().unwrap_or_default();
        let words: Vec<&str> = super::words(statement).filter(|w| !w.is_empty()).collect();
        let rest = text[at + 2..].trim_start_matches([' ', '\t']);
        let after = rest.trim_start_matches(char::is_alphanumeric).trim_start_matches(' ');
        words.contains(&"solve")
            && words.iter().nth_back(1) != Some(&"for")
            && rest.starts_with(char::is_alphabetic)
            && (after.is_empty() || after.starts_with([',', ')', ';', '}', '#', '\n', '\r']))
    };
    text.match_indices("in").filter(is_set).map(|(at, _)| at).collect()
}

enum Open {
    Bracket,
    /// With where the statement under way starts, and the indent of that line.
    Brace(Option<(usize, usize)>),
}

/// For each statement in braces that a line end closes: from its end through that line end.
fn statement_ends(text: &str, span: Span) -> Result<Vec<Span>, Problem> {
    let (mut ends, mut open, mut code_end) = (Vec::new(), Vec::new(), span.start);
    let mut line_start = text[..span.start].rfind('\n').map_or(0, |at| at + 1);
    for line in text[line_start..span.end].split('\n') {
        let (code, indent) = (line.trim_start(), line_rules::indent_of(line));
        let line_end = line_start + line.len();
        if let Some(Open::Brace(current @ Some(_))) = open.last_mut()
            && let Some((start, first_indent)) = *current
            && !code.starts_with('#')
            && !line_rules::is_open_ended(&text[start..code_end])
        {
            match line_rules::continuation(&text[start..code_end], code, indent > first_indent) {
                Continuation::Joins => {}
                Continuation::Doubtful => {
                    let sign = line_end - code.len();
                    return Err(line_rules::doubtful(Span::new(
                        sign,
                        text.ceil_char_boundary(sign + 1),
                    )));
                }
                Continuation::Ends => {
                    let length = text[code_end..].find('\n').unwrap_or(0) + 1;
                    ends.push(Span::new(code_end, code_end + length));
                    *current = None;
                }
            }
        }
        let mut at = line_start.max(span.start);
        while let Some(next) = text[at..line_end].chars().next().filter(|&next| next != '#') {
            if let Some(Open::Brace(current)) = open.last_mut().filter(|_| !next.is_whitespace()) {
                *current = current.or(Some((at, indent))).filter(|_| next != ';');
            }
            match next {
                '{' => open.push(Open::Brace(None)),
                '(' | '[' => open.push(Open::Bracket),
                '}' | ')' | ']' => _ = open.pop(),
                _ => {}
            }
            at = if next == '"' {
                skip_string_or_comment(text.as_bytes(), at)
            } else {
                at + next.len_utf8()
            };
            at = at.min(line_end);
            code_end = if next.is_whitespace() { code_end } else { at };
        }
        line_start = line_end + 1;
    }
    Ok(ends)
}
