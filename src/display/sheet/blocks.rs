//! The parts of a working. Mathematics is text in polycalc's own language.

use std::collections::BTreeSet;

use crate::display::{Markup, Style};

/// More columns than this never fit.
const MAX_COLUMNS: usize = 100;

/// A label, and what it labels.
pub type Row = (Markup, Markup);

pub enum Block {
    Prose(Markup),
    Gap,
    /// Each a name and its value.
    Equations(Vec<(String, String)>),
    Rows(Vec<Row>),
    /// Labelled sums, with each summand under the others of its power.
    Board(Vec<(Markup, Vec<(u64, String)>)>),
    /// The first row is the heading.
    Table(Vec<Vec<Markup>>),
    Matrix(Vec<Vec<String>>),
}

pub fn math(text: impl Into<String>) -> Markup {
    Markup::of(Style::Math, text)
}

/// With mathematics between backticks, which no name can hold.
pub fn words(style: Style, text: &str) -> Markup {
    let mut line = Markup::default();
    for (part, style) in text.split('`').zip([style, Style::Math].into_iter().cycle()) {
        if !part.is_empty() {
            line.push(style, part);
        }
    }
    line
}

pub fn headings(titles: &[&str]) -> Vec<Markup> {
    titles.iter().map(|title| words(Style::Heading, title)).collect()
}

impl Block {
    /// With `rename` applied to all its mathematics that can hold the working's own letters.
    pub fn renamed(mut self, rename: &dyn Fn(&str) -> String) -> Block {
        let line = |line: &mut Markup| {
            let spans = line.spans().iter().map(|(style, text)| Markup::of(*style, rename(text)));
            *line = spans.fold(Markup::default(), Markup::then);
        };
        match &mut self {
            Block::Prose(prose) => line(prose),
            Block::Equations(equations) => {
                equations.iter_mut().for_each(|(name, _)| *name = rename(name))
            }
            Block::Rows(rows) => {
                rows.iter_mut().flat_map(|(label, body)| [label, body]).for_each(line)
            }
            Block::Board(rows) => rows.iter_mut().for_each(|(label, _)| line(label)),
            Block::Table(rows) => rows.iter_mut().flatten().for_each(line),
            Block::Gap | Block::Matrix(_) => {}
        }
        self
    }

    /// Its cells, if it has columns.
    pub fn grid(&self) -> Option<Vec<Vec<Markup>>> {
        match self {
            Block::Table(rows) => Some(rows.clone()),
            Block::Matrix(rows) => {
                Some(rows.iter().map(|row| row.iter().map(math).collect()).collect())
            }
            Block::Board(rows) => {
                let powers: BTreeSet<u64> =
                    rows.iter().flat_map(|(_, sum)| sum).map(|(power, _)| *power).collect();
                let cells = |(label, sum): &(Markup, Vec<(u64, String)>)| {
                    let cell = |power: &u64| match sum.iter().find(|(other, _)| other == power) {
                        Some((_, text)) => math(text),
                        None => math(if sum.is_empty() && powers.first() == Some(power) {
                            "0"
                        } else {
                            ""
                        }),
                    };
                    [label.clone()].into_iter().chain(powers.iter().rev().map(cell)).collect()
                };
                (1..MAX_COLUMNS).contains(&powers.len()).then(|| rows.iter().map(cells).collect())
            }
            _ => None,
        }
    }

    /// The same without columns, for when they do not fit: groups of rows.
    pub fn as_rows(&self) -> Vec<Vec<Row>> {
        match self {
            Block::Rows(rows) => vec![rows.clone()],
            Block::Board(rows) => {
                let whole = |sum: &[(u64, String)]| match sum {
                    [] => math("0"),
                    _ => math(sum.iter().map(|(_, text)| text.as_str()).collect::<String>()),
                };
                vec![rows.iter().map(|(label, sum)| (label.clone(), whole(sum))).collect()]
            }
            Block::Table(rows) => {
                let record = |row: &Vec<Markup>| {
                    let pairs = rows[0].iter().cloned().zip(row.iter().cloned());
                    pairs.filter(|(label, cell)| label.width() > 0 && cell.width() > 0).collect()
                };
                rows[1..].iter().map(record).collect()
            }
            Block::Matrix(rows) => {
                let row = |(at, row): (usize, &Vec<String>)| {
                    (
                        Markup::of(Style::Faint, format!("row {at}")),
                        math(format!("[{}]", row.join(", "))),
                    )
                };
                vec![(1..).zip(rows).map(row).collect()]
            }
            Block::Prose(_) | Block::Gap | Block::Equations(_) => Vec::new(),
        }
    }
}
