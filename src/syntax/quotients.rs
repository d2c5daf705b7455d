//! Finds `1/2x` in text. Plain terms are read straight from the bytes, so the tree cannot show it.

use super::{KEYWORDS, Span};

/// The numerator, the denominator and the factor of the first `1/2x` or `1/2(x + 1)` in `span`.
pub fn quotient_beside_factor(text: &str, span: Span) -> Option<[Span; 3]> {
    let (mut in_text, mut in_comment, mut is_escaped) = (false, false, false);
    for (offset, byte) in span.of(text).bytes().enumerate() {
        match byte {
            b'\n' => in_comment = false,
            b'"' if !in_comment && !is_escaped => in_text = !in_text,
            b'#' if !in_text => in_comment = true,
            b'/' if !in_text && !in_comment => {
                if let Some(found) = around_bar(&text[..span.end], span.start + offset) {
                    return Some(found);
                }
            }
            _ => {}
        }
        is_escaped = in_text && byte == b'\\' && !is_escaped;
    }
    None
}

fn around_bar(text: &str, bar: usize) -> Option<[Span; 3]> {
    let is_digit = |c: char| c.is_ascii_digit() || c == '.';
    let start_of = |rest: &str| text.len() - rest.len();
    let before = text[..bar].trim_end();
    let top = Span::new(before.trim_end_matches(is_digit).len(), before.len());
    let below = text[bar + 1..].trim_start();
    let after = below.trim_start_matches(is_digit);
    let (bottom, beside) =
        (Span::new(start_of(below), start_of(after)), after.trim_start_matches(' '));
    let (mut depth, mut previous) = (0, ' ');
    let goes_on = |c: char| {
        let is_inside = depth > 0 || c == '-' && previous == '^';
        previous = c;
        depth += i32::from(c == '(') - i32::from(c == ')');
        is_inside || c.is_alphanumeric() || "(_^'".contains(c)
    };
    let factor = Span::new(start_of(beside), start_of(beside.trim_start_matches(goes_on)));
    let word = factor.of(text).split('(').next()?;
    let is_word = KEYWORDS.contains(&word) || ["in", "else", "by", "to"].contains(&word);
    let is_factor = beside.starts_with(|c: char| c.is_alphabetic() || c == '(') && !is_word;
    (top.start < top.end && bottom.start < bottom.end && is_factor).then_some([top, bottom, factor])
}
