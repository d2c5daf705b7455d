//! A working in lines of a given width: in columns where they fit, and otherwise in rows.

use super::blocks::{Block, Row, math};
use super::breaks::broken;
use crate::display::table::widths;
use crate::display::{Markup, Style};

const MARGIN: &str = "  ";
const RULE: &str = " │ ";
/// How far the later lines of a formula stand in.
const HANG: usize = 2;

pub fn lines(blocks: &[Block], width: usize) -> Vec<Markup> {
    let lines_of = |block: &Block| match block {
        Block::Gap => vec![Markup::default()],
        Block::Prose(line) => broken(line, width, 0, Markup::width),
        Block::Equations(equations) => {
            let equation = |(name, value): &(String, String)| {
                let start = math(format!("{MARGIN}{name} = "));
                hanging(&start, &spaces(start.width()), &math(value), width)
            };
            equations.iter().flat_map(equation).collect()
        }
        _ => in_columns(block, width).unwrap_or_else(|| {
            let groups = block.as_rows();
            let labels = groups.iter().flatten().map(|(label, _)| label.width());
            let label_width = labels.filter(|&label| label <= width / 3).max().unwrap_or(0);
            let group = |rows: &Vec<Row>| {
                rows.iter().flat_map(|row| labelled(row, label_width, width)).collect()
            };
            groups.iter().map(group).collect::<Vec<Vec<_>>>().join(&Markup::default())
        }),
    };
    blocks.iter().flat_map(lines_of).collect()
}

fn spaces(count: usize) -> Markup {
    Markup::of(Style::Plain, " ".repeat(count))
}

/// `first` and `later` are of one width, and start the lines.
fn hanging(first: &Markup, later: &Markup, body: &Markup, width: usize) -> Vec<Markup> {
    let lines = broken(body, width.saturating_sub(first.width()), HANG, Markup::width);
    let start = |at: usize| if at == 0 { first.clone() } else { later.clone().then(spaces(HANG)) };
    lines.into_iter().enumerate().map(|(at, line)| start(at).then(line)).collect()
}

/// A label too long for its column goes above.
fn labelled((label, body): &Row, label_width: usize, width: usize) -> Vec<Markup> {
    let margin = spaces(MARGIN.len());
    let ruled = |label: Markup| {
        let padding = spaces(label_width - label.width());
        margin.clone().then(label).then(padding).then(Markup::of(Style::Faint, RULE))
    };
    let blank = ruled(Markup::default());
    match label.width() <= label_width {
        true => hanging(&ruled(label.clone()), &blank, body, width),
        false => {
            [hanging(&margin, &margin, label, width), hanging(&blank, &blank, body, width)].concat()
        }
    }
}

fn in_columns(block: &Block, width: usize) -> Option<Vec<Markup>> {
    let grid = block.grid()?;
    let widths = Some(widths(&grid, Markup::width)).filter(|_| !grid.is_empty())?;
    // What goes before the first cell, the second and the others, and after the last.
    let [open, second, between, close] = match block {
        Block::Board(_) => ["", RULE, "", ""],
        Block::Matrix(_) => ["[ ", "  ", "  ", " ]"],
        _ => ["", RULE, RULE, ""],
    };
    let line = |row: Vec<Markup>| {
        let filled = row.iter().rposition(|cell| cell.width() > 0).map_or(0, |last| last + 1);
        let mut line = spaces(MARGIN.len());
        for (at, cell) in row.into_iter().enumerate().take(filled) {
            let padding = spaces(widths[at] - cell.width());
            line.push(Style::Faint, [open, second, between][at.min(2)]);
            line = match block {
                Block::Matrix(_) => line.then(padding).then(cell),
                Block::Board(_) if at > 0 => line.then(padding).then(cell),
                _ if at + 1 == filled => line.then(cell),
                _ => line.then(cell).then(padding),
            };
        }
        Some(line.then(Markup::of(Style::Faint, close))).filter(|line| line.width() <= width)
    };
    grid.into_iter().map(line).collect()
}
