//! A file with no separators: one polynomial a line, or one polynomial wrapped.

use super::code::code_lines;
use super::label::Label;
use crate::syntax::{Problem, Span, brackets};

const SIGNS: [char; 4] = ['+', '-', '−', '–'];

pub fn is_whole_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn starts_operand(line: &str) -> bool {
    let is_times = line.starts_with("\\cdot") || line.starts_with("\\times");
    line.starts_with(|c: char| c.is_alphanumeric() || "([{.$\\".contains(c)) && !is_times
}

fn ends_operand(line: &str) -> bool {
    let is_times = line.ends_with("\\cdot") || line.ends_with("\\times");
    line.ends_with(|c: char| c.is_alphanumeric() || ")]}'$".contains(c)) && !is_times
}

/// The lines of `body`, each with those that a `\` joins to it, if all are whole expressions.
fn whole_lines(text: &str, body: Span) -> Option<Vec<Span>> {
    let mut lines: Vec<Span> = Vec::new();
    for line in code_lines(text, body) {
        match lines.last_mut() {
            Some(last) if last.of(text).ends_with('\\') => last.end = line.end,
            Some(last) if !ends_operand(last.of(text)) => return None,
            _ if starts_operand(line.of(text)) || line.of(text).starts_with(SIGNS) => {
                lines.push(line)
            }
            _ => return None,
        }
    }
    let is_closed = |&(at, depth): &(usize, usize)| depth == 0 || text[..at].ends_with('\\');
    let mut breaks = brackets::with_depths(text, body, |byte| byte == b'\n');
    (lines.len() > 1 && breaks.all(|found| is_closed(&found))).then_some(lines)
}

/// The items of `body`, which has no `,` or `;` outside brackets.
pub fn items(text: &str, body: Span, notes: &mut Vec<String>) -> Result<Vec<Span>, Problem> {
    if Label::at_start_of(text, body).is_some() {
        let labelled =
            code_lines(text, body).filter(|&line| Label::at_start_of(text, line).is_some());
        let starts: Vec<usize> = labelled.map(|line| line.start).chain([body.end]).collect();
        return Ok(starts.windows(2).map(|pair| Span::new(pair[0], pair[1])).collect());
    }
    let Some(lines) = whole_lines(text, body) else { return Ok(vec![body]) };
    let is_signed = |line: &&Span| line.of(text).starts_with(SIGNS);
    if lines[1..].iter().all(|line| is_signed(&line)) {
        if lines[1..].iter().all(|line| !line.of(text).starts_with('+')) {
            notes.push("its lines were read as one sum; for a list, end each with a comma".into());
        }
        return Ok(vec![body]);
    }
    let indent = |line: &Span| text[..line.start].bytes().rev().take_while(|&b| b != b'\n').count();
    let margin = lines.iter().filter(|line| !is_signed(line)).map(indent).max().unwrap_or(0);
    match lines[1..].iter().filter(is_signed).find(|line| indent(line) > margin) {
        Some(line) => Err(line
            .problem("this indented line could be an item, or continue the one above")
            .mend("end each item with a comma")),
        None => Ok(lines),
    }
}

/// Whether the code in `span` starts with an operand, and so cannot continue what is before it.
pub fn starts_item(text: &str, span: Span) -> bool {
    code_lines(text, span).next().is_some_and(|line| starts_operand(line.of(text)))
}
