//! What msolve and PHCpack put before their polynomials.

use super::DataFile;
use super::code::code_lines;
use super::lines;
use crate::ring::Int;
use crate::syntax::brackets::{self, code_offsets};
use crate::syntax::{Dialect, Problem, Span, Word, is_name, two_dimensional};

fn is_whole_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether text after the last item is more like another item than like prose.
fn looks_like_item(text: &str) -> bool {
    let Some((chunk, _)) = text.split_once(';') else { return false };
    let words: Vec<_> = chunk.split_whitespace().collect();
    let are_words = |pair: &[&str]| {
        pair[0].ends_with(char::is_alphabetic) && pair[1].starts_with(char::is_alphabetic)
    };
    !words.is_empty() && !chunk.contains([':', '=', ',']) && !words.windows(2).any(are_words)
}

impl DataFile {
    /// Takes a line of variables and a line with the characteristic, and returns what follows.
    pub(super) fn take_msolve_header(&mut self, text: &str, is_named_so: bool) -> Span {
        let whole = Span::new(0, text.len());
        let mut lines = code_lines(text, whole);
        let (Some(first), Some(second)) = (lines.next(), lines.next()) else { return whole };
        if !is_whole_number(second.of(text)) || lines.next().is_none() {
            return whole;
        }
        let has_last_comma = first.of(text).ends_with(',');
        let listed = Span::new(first.start, first.end - usize::from(has_last_comma));
        let names = brackets::split(text, listed, b',').into_iter().map(|name| name.trimmed(text));
        let names: Vec<_> = names.map(|span| Word::new(span.of(text), span)).collect();
        if !names.iter().all(|name| is_name(&name.text)) {
            return whole;
        }
        // "x\n0\nx^2" is also one item a line, and "x,\n0\n-x" is `x, 0 - x`.
        let is_also_a_list = match has_last_comma {
            true => !lines::starts_item(text, Span::new(second.end, text.len())),
            false => brackets::split(text, whole, b',').len() == 1,
        };
        if is_also_a_list && !is_named_so {
            self.notes.push("it was read as a list; if it is for msolve, name it `*.ms`".into());
            return whole;
        }
        self.characteristic = Some((Int::from_digits(second.of(text).as_bytes()), second));
        (self.variables, self.is_list) = (names, true);
        Span::new(second.end, text.len())
    }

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
        let is_counted = items.len() == count && !looks_like_item(rest);
        // Before an operator, the number could as well be the first term.
        if counts.len() == 1 && !lines::starts_item(text, body) {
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
        two_dimensional::check(&text[..text.len() - rest.len()])?;
        (self.items, self.is_list, self.dialect) = (items, true, Dialect::Phcpack);
        Ok(true)
    }
}
