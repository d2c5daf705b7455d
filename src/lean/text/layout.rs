//! Breaks a tactic into lines, as Mathlib does.

use unicode_width::UnicodeWidthStr;

/// Mathlib's 100 columns, less the two by which a proof is indented.
const COLUMNS: usize = 98;
const CONTINUATION: usize = 2;

/// Before a sign where it can, and otherwise before a `*`, or at any space.
pub fn broken(tactic: &str) -> String {
    let margin = tactic.chars().take_while(|c| matches!(c, ' ' | '·')).count() + CONTINUATION;
    let (mut lines, mut rest, mut indent) = (Vec::new(), tactic, 0);
    loop {
        let mut width = indent;
        let overflow = rest.char_indices().find(|&(at, c)| {
            width += rest[at..at + c.len_utf8()].width();
            width > COLUMNS
        });
        let fitting = overflow.map(|(at, _)| &rest[..rest.floor_char_boundary(at + 2)]);
        let cut = fitting.and_then(|fitting| {
            let last = |gaps: &[&str]| gaps.iter().filter_map(|gap| fitting.rfind(gap)).max();
            let is_useful = |at: &usize| *at > margin && fitting[..*at].width() + indent <= COLUMNS;
            [&[" +", " -"][..], &[" *"], &[" "]]
                .into_iter()
                .find_map(|gaps| last(gaps).filter(is_useful))
        });
        lines.push(format!("{}{}", " ".repeat(indent), &rest[..cut.unwrap_or(rest.len())]));
        let Some(cut) = cut else { return lines.join("\n") };
        (rest, indent) = (&rest[cut + 1..], margin);
    }
}
