//! Columns of text, lined up.

use unicode_width::UnicodeWidthStr;

use super::{Markup, Style};

#[derive(Clone, Copy, PartialEq)]
pub enum Align {
    Left,
    Right,
}

/// Each column's width: that of its widest cell.
pub fn widths<Cell>(rows: &[Vec<Cell>], width_of: impl Fn(&Cell) -> usize) -> Vec<usize> {
    let mut widths = Vec::new();
    for row in rows {
        widths.resize(widths.len().max(row.len()), 0);
        widths.iter_mut().zip(row).for_each(|(width, cell)| *width = width_of(cell).max(*width));
    }
    widths
}

pub fn padded(cell: &str, width: usize, align: Align) -> String {
    let padding = " ".repeat(width.saturating_sub(cell.width()));
    if align == Align::Left { format!("{cell}{padding}") } else { format!("{padding}{cell}") }
}

/// The first row is the heading.
pub fn table(rows: &[Vec<String>], columns: &[(Align, Style)]) -> Markup {
    let (widths, mut out) = (widths(rows, |cell| cell.width()), Markup::default());
    for (index, row) in rows.iter().enumerate() {
        out.line(Style::Plain, "");
        let filled = row.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        for (at, (cell, &(align, style))) in row[..filled].iter().zip(columns).enumerate() {
            let width = if at + 1 == filled && align == Align::Left { 0 } else { widths[at] };
            let gap = if at == 0 { "" } else { "  " };
            out.push(
                if index == 0 { Style::Heading } else { style },
                format!("{gap}{}", padded(cell, width, align)),
            );
        }
    }
    out
}
