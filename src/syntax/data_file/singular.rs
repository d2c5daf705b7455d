//! Singular's matrices and short form.

use super::DataFile;
use super::code::code_lines;
use super::label::Label;
use super::lines::is_whole_number;
use crate::syntax::{Dialect, Span, brackets, is_name};

/// The row and column, if the item is just `m[1,2]`.
fn place_named(item: &str) -> Option<[usize; 2]> {
    let (name, place) = item.strip_suffix(']')?.split_once('[')?;
    let (row, column) = place.split_once(',').filter(|_| is_name(name))?;
    Some([row.parse().ok()?, column.parse().ok()?])
}

impl DataFile {
    /// Puts the items in rows, if their labels are those of every entry of one matrix.
    pub(super) fn find_rows(&mut self, text: &str, labels: &[Label]) {
        let places: Vec<[usize; 2]> = labels.iter().filter_map(|label| label.place(text)).collect();
        let mut entries: Vec<_> = places.into_iter().zip(self.items.iter().copied()).collect();
        entries.sort_by_key(|(place, _)| *place);
        let Some(&([rows, columns], _)) = entries.last() else { return };
        let is_matrix = entries.len() == self.items.len()
            && rows.checked_mul(columns) == Some(entries.len())
            && labels.iter().all(|label| label.name == labels[0].name)
            && (0..).zip(&entries).all(|(k, entry)| entry.0 == [k / columns + 1, k % columns + 1]);
        if is_matrix {
            self.items = entries.into_iter().map(|(_, item)| item).collect();
            self.columns = Some(columns);
        } else {
            self.notes.push("its labels do not fill one matrix, so it was read as one list".into());
        }
    }

    /// Singular's `print` shows a matrix as a list whose items stand in columns. An `intmat` has no padding.
    pub(super) fn note_columns(&mut self, text: &str, body: Span) {
        let columns = |line: Span| -> Vec<usize> {
            let entries = brackets::split(text, line, b',').into_iter().map(|at| at.trimmed(text));
            entries.filter(|at| at.start < at.end).map(|at| at.start - line.start).collect()
        };
        let mut lines = code_lines(text, body);
        let Some(first) = lines.next().filter(|line| line.of(text).ends_with(',')).map(columns)
        else {
            return;
        };
        let mut entries = self.items.iter().flat_map(|&item| code_lines(text, item));
        let are_whole =
            entries.all(|entry| is_whole_number(entry.of(text).trim_start_matches('-')));
        let is_row = |row: Vec<usize>| row == first || are_whole && row.len() == first.len();
        if first.len() > 1 && lines.map(columns).all(is_row) {
            self.notes
                .push("it was read as one list; for a matrix, put `[ ]` round each row".into());
        }
    }

    /// Singular's `print` writes `m[i,j]` in place of a long entry, and may wrap a row.
    pub(super) fn note_missing_entries(&mut self, text: &str, body: Span) {
        let named = |(at, &item): (usize, &Span)| {
            let entry = code_lines(text, item).next()?.of(text);
            Some((at, place_named(entry)?, entry))
        };
        let named: Vec<_> = self.items.iter().enumerate().filter_map(named).collect();
        let Some((.., entry)) = named.first() else { return };
        let (count, lines) = (self.items.len(), code_lines(text, body).count());
        let mut widths = (1..=lines).filter(|rows| count % rows == 0).map(|rows| count / rows);
        if widths.any(|n| named.iter().all(|(at, place, _)| *place == [at / n + 1, at % n + 1])) {
            self.notes.push(format!(
                "if this is Singular's `print` of a matrix, `{entry}` stands for an entry that is missing; \
                 show the matrix without `print`"
            ));
        }
    }

    /// `text` with `2e3` as `2*e3` and `2e-3` as `2*e-3`, if it has such a term and is in the short
    /// form: it has no `^`, and `is_run` holds of one of its other words, such as `a2b`.
    pub fn with_e_as_variable(&self, text: &str, is_run: &dyn Fn(&str) -> bool) -> Option<String> {
        if self.dialect != Dialect::File || !is_run("e2") && !is_run("E2") {
            return None;
        }
        let (mut cuts, mut is_short) = (Vec::new(), false);
        for line in self.items.iter().flat_map(|&item| code_lines(text, item)) {
            (!line.of(text).contains('^')).then_some(())?;
            for word in line.of(text).split(|c: char| !c.is_alphanumeric() && !"._".contains(c)) {
                let letters = word.trim_start_matches(|c: char| c.is_ascii_digit());
                let at = letters.as_ptr().addr() - text.as_ptr().addr();
                let coefficient = &word[..word.len() - letters.len()];
                // Singular prints no factor 1, and no number that starts with 0.
                match &text.as_bytes()[at..] {
                    [b'e' | b'E', b'+' | b'-', b'1'..=b'9', ..]
                    | [b'e' | b'E', b'1'..=b'9', ..]
                        if !coefficient.is_empty() =>
                    {
                        let is_term = coefficient != "1" && is_run(&format!("{}2", &letters[..1]));
                        cuts.extend(is_term.then_some(at))
                    }
                    _ => is_short = is_short || !letters.contains('_') && is_run(letters),
                }
            }
        }
        (is_short && !cuts.is_empty()).then(|| {
            cuts.sort();
            let ends = cuts.iter().copied().chain([text.len()]);
            let pieces = [0].iter().chain(&cuts).zip(ends).map(|(&start, end)| &text[start..end]);
            pieces.collect::<Vec<_>>().join("*")
        })
    }
}
