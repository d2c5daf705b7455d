//! Breaks a tactic into lines, as Mathlib does.

use std::cmp::Reverse;

use unicode_width::UnicodeWidthChar;

/// Mathlib's 100 columns, less the two by which a proof is indented.
const COLUMNS: usize = 98;
const CONTINUATION: usize = 2;

/// In the second half of a line, before a sign within the fewest brackets; or else before a `*`, or at any space.
pub fn broken(tactic: &str) -> String {
    let margin = tactic.chars().take_while(|c| matches!(c, ' ' | '·')).count() + CONTINUATION;
    let (mut lines, mut rest, mut indent) = (Vec::new(), tactic, 0);
    loop {
        let (mut width, mut depth, mut gaps) = (indent, 0, Vec::new());
        for (at, character) in rest.char_indices() {
            depth += i32::from(character == '(') - i32::from(character == ')');
            if character == ' ' && width > margin {
                let kind = match rest.as_bytes()[at + 1..] {
                    [b'+' | b'-', b' ', ..] => 0,
                    [b'*', b' ', ..] => 1,
                    _ => 2,
                };
                gaps.push((width < COLUMNS / 2, kind, depth, Reverse(at)));
            }
            width += character.width().unwrap_or(0);
            if width > COLUMNS && !gaps.is_empty() {
                break;
            }
        }
        let cut = gaps.into_iter().min().filter(|_| width > COLUMNS).map(|(.., Reverse(at))| at);
        lines.push(format!("{}{}", " ".repeat(indent), &rest[..cut.unwrap_or(rest.len())]));
        let Some(cut) = cut else { return lines.join("\n") };
        (rest, indent) = (&rest[cut + 1..], margin);
    }
}
