//! NTL's and FLINT's lists of coefficients, which are named and not read.

use super::code::code_lines;
use super::lines::is_whole_number;
use crate::syntax::{Problem, Span};

/// Why an item that is `[-1 0 2]` or `3  -1 0 2` is refused.
pub fn refusal(text: &str, item: Span) -> Option<Problem> {
    let mut lines = code_lines(text, item);
    let first = lines.next()?;
    let item = first.to(lines.next_back().unwrap_or(first));
    let words = item.of(text).split(|c: char| c.is_whitespace() || "[]".contains(c));
    let is_number = |word: &str| word.trim_start_matches('-').split('/').all(is_whole_number);
    let count = words
        .filter(|word| !word.is_empty())
        .try_fold(0, |count, word| is_number(word).then_some(count + 1usize))?;
    // A modulus may follow FLINT's length.
    let length = item.of(text).split_once(' ').and_then(|(length, _)| length.parse::<usize>().ok());
    let form = match length {
        None if count > 1 && item.of(text).starts_with('[') => "NTL's coefficients",
        Some(length) if matches!(count.checked_sub(length), Some(1 | 2)) => {
            "FLINT's length and coefficients"
        }
        _ => return None,
    };
    let problem = item.problem(format!("this could be {form}, or a list that lacks its commas"));
    Some(problem.mend(
        "put commas between the coefficients; for a list L of them, lowest first, \
         the polynomial is `sum(L[k]*x^(k - 1), k = 1..len(L))`",
    ))
}
