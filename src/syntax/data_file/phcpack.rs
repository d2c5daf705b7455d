//! PHCpack's files, which count their polynomials.

use super::DataFile;
use super::code::code_lines;
use super::lines::{self, is_whole_number};
use crate::syntax::brackets::code_offsets;
use crate::syntax::{Dialect, Problem, Span, two_dimensional};

/// Whether text after the last item starts more like another item than like prose.
fn looks_like_item(text: &str) -> bool {
    let mut lines =
        code_lines(text, Span::new(0, text.len())).flat_map(|at| at.of(text).split(';'));
    lines.find(|line| line.contains(char::is_alphanumeric)).is_some_and(|line| !is_prose(line))
}

fn is_prose(text: &str) -> bool {
    let words: Vec<_> = text.split_whitespace().collect();
    let are_words = |pair: &[&str]| {
        pair[0].ends_with(char::is_alphabetic) && pair[1].starts_with(char::is_alphabetic)
    };
    let is_heading = text.contains(':') && !text.contains(":=") || has_phcpack_heading(text);
    is_heading || words.windows(2).any(are_words)
}

fn has_phcpack_heading(text: &str) -> bool {
    let is_heading = |line: &str| line.starts_with("TITLE") || line.starts_with("THE SOLUTIONS");
    text.lines().map(str::trim_start).any(is_heading)
}

fn starts_with_blank_line(text: &str) -> bool {
    text[..text.len() - text.trim_start().len()].matches('\n').count() > 1
}

impl DataFile {
    /// Takes PHCpack's form, if the file has it: a line that counts the items and perhaps the
    /// variables, the items each ended by `;`, and any prose.
    pub(super) fn take_counted(&mut self, text: &str) -> Result<bool, Problem> {
        let first = code_lines(text, Span::new(0, text.len())).next();
        let Some(first) = first.filter(|line| line.end - line.start < 64) else {
            return Ok(false);
        };
        let counts: Vec<_> = first.of(text).split_whitespace().take(3).collect();
        let is_header = counts.len() <= 2 && counts.iter().all(|count| is_whole_number(count));
        let Some(count) = counts[0].parse::<usize>().ok().filter(|_| is_header) else {
            return Ok(false);
        };
        let body = Span::new(first.end, text.len());
        let ends = code_offsets(body.of(text), |byte| byte == b';').map(|at| body.start + at);
        let mut start = body.start;
        let items =
            ends.take(count).map(|end| Span::new(std::mem::replace(&mut start, end + 1), end));
        let items: Vec<Span> = items.collect();
        let Some(rest) = items.last().map(|last| &text[last.end + 1..]) else { return Ok(false) };
        // Before an operator, the number could as well be the first term.
        let may_be_term = counts.len() == 1 && !lines::starts_item(text, body);
        // PHCpack ignores later items. With no sign that it is meant to, the count may be a slip.
        let has_spare = looks_like_item(rest);
        let allows_spare = || {
            counts.len() == 2
                || rest.split_once(';').is_none_or(|(first, _)| is_prose(first))
                || has_phcpack_heading(rest)
                || !may_be_term && starts_with_blank_line(rest)
        };
        let is_counted = items.len() == count && (!has_spare || allows_spare());
        if may_be_term {
            if is_counted && count == 1 && rest.trim().is_empty() {
                self.notes.push("its first line was read as a term, not as PHCpack's count".into());
                return Ok(false);
            } else if items.len() == 1 && rest.trim().is_empty() {
                return Ok(false);
            }
        }
        if !is_counted {
            return Err(first
                .problem(format!(
                    "this could count the items, but they are not {count}, or be an item"
                ))
                .mend(
                    "correct the count; if it is an item or a term, end it with `;` or an operator",
                ));
        }
        two_dimensional::check(&text[body.start..text.len() - rest.len()])
            .map_err(|problem| Problem { span: problem.span.shifted(body.start), ..problem })?;
        if has_spare {
            self.notes.push(format!("its first line counts {count}, so no later item was read"));
        }
        (self.items, self.is_list, self.dialect) = (items, true, Dialect::Phcpack);
        Ok(true)
    }
}
