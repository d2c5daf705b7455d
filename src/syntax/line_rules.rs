//! Whether a statement goes on past the end of a line, by the rules at the top of the grammar.

use super::grammar::{Rule, last_rule};
use super::{Problem, Span};

pub enum Continuation {
    Joins,
    Ends,
    /// An unindented minus under a binding or a claim.
    Doubtful,
}

/// Whether it binds a name, is a `verify` or `prove`, or may hold a condition.
pub fn head(statement: &str) -> Option<Rule> {
    let head = last_rule(Rule::statement_head, &statement[..statement.floor_char_boundary(4096)]);
    head.filter(|&rule| rule != Rule::measure)
}

pub fn indent_of(line: &str) -> usize {
    line.chars().take_while(|c| c.is_whitespace()).map(|c| if c == '\t' { 8 } else { 1 }).sum()
}

/// Whether the last token of `statement` needs more to follow.
pub fn is_open_ended(statement: &str) -> bool {
    match last_rule(Rule::line_ending, last_token(statement)) {
        Some(Rule::by_ending) => head(statement) == Some(Rule::verify_word),
        Some(Rule::word_ending) => head(statement) == Some(Rule::program_word),
        rule => rule == Some(Rule::open_ending),
    }
}

/// What the line with `code` does to a `statement` that could have ended.
pub fn continuation(statement: &str, code: &str, is_deeper: bool) -> Continuation {
    let needed = if code.trim_start().starts_with('{') { 256 } else { 16 };
    match last_rule(Rule::line_start, &code[..code.floor_char_boundary(needed)]) {
        Some(Rule::joining_start) => Continuation::Joins,
        Some(Rule::connective) if head(statement) == Some(Rule::program_word) => {
            Continuation::Joins
        }
        Some(Rule::minus) if is_deeper => Continuation::Joins,
        Some(Rule::minus) => match head(statement) {
            Some(Rule::program_word) if statement.ends_with('}') => Continuation::Ends,
            head => head.map_or(Continuation::Ends, |_| Continuation::Doubtful),
        },
        _ => Continuation::Ends,
    }
}

pub fn doubtful(sign: Span) -> Problem {
    sign.problem("this line could continue the statement above, or start a new one")
        .mend("indent it to continue; or end the statement above with `;` or a blank line")
}

/// A word or LaTeX command, a final bracketed group with no other inside it, `..`, or else one character.
fn last_token(code: &str) -> &str {
    let before_word = code.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '\'');
    let start = match code.char_indices().next_back() {
        _ if before_word.len() < code.len() => before_word.trim_end_matches('\\').len(),
        _ if code.ends_with("..") => code.len() - 2,
        Some((_, ')')) => code.rfind(['(', '\n']).unwrap_or(0),
        last => last.map_or(0, |(at, _)| at),
    };
    &code[start..]
}
