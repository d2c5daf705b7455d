//! Values, text and workings as LaTeX that needs only `amsmath`.

use super::blocks::{Block, Row, math};
use super::breaks::broken;
use super::tex::{escaped, formula, in_math, in_text, typeset_width};
use crate::display::{Markup, Style};

/// Digits across the text of a plain article.
const WIDTH: usize = 66;
const HANG: usize = 2;
/// An array cannot run over a page, so a longer one is cut.
const ROWS_IN_ARRAY: usize = 21;

/// A displayed formula, from the text of a value.
pub fn value(text: &str, matrix: Option<Vec<Vec<String>>>) -> String {
    if let Some(array) = matrix.and_then(|rows| array(&Block::Matrix(rows))) {
        return array;
    }
    let lines: Vec<_> = broken(&math(text), WIDTH, HANG, typeset_width)
        .iter()
        .map(|line| formula(&line.plain()))
        .collect();
    match &lines[..] {
        [only] => format!("\\[ {only} \\]"),
        _ => format!(
            "\\begin{{align*}} & {} \\end{{align*}}",
            lines.join(" \\displaybreak[0] \\\\\n  & \\quad ")
        ),
    }
}

/// A paragraph for each line, or a display if it is all mathematics. Tables and commands are typed.
pub fn text(markup: &Markup) -> String {
    let is_command = |(style, text): &(Style, String)| {
        let is_word = |c: &char| c.is_alphanumeric() || "()".contains(*c);
        let chars: Vec<char> = text.chars().collect();
        *style == Style::Math
            && chars.windows(3).any(|w| matches!(w, [a, ' ', b] if is_word(a) && is_word(b)))
    };
    let is_typed = markup.plain().contains("  ") && markup.lines().len() > 1
        || markup.merged().spans().iter().any(is_command);
    let line = |line: Markup| match line.merged().spans() {
        _ if is_typed => {
            format!("\\par\\noindent\\texttt{{{}}}\\par", escaped(&line.plain()).replace(' ', "~"))
        }
        [(Style::Math, text)] => value(text.trim(), None),
        _ => paragraph(&line),
    };
    markup.lines().into_iter().map(line).collect::<Vec<_>>().join("\n")
}

/// Text that goes on from words already written.
pub fn continued(markup: &Markup) -> String {
    markup.lines().iter().map(|line| in_text(line) + "\\par").collect::<Vec<_>>().join("\n")
}

fn paragraph(line: &Markup) -> String {
    format!("\\par{{\\raggedright {}\\par}}", in_text(line))
}

pub(super) fn working(blocks: &[Block]) -> String {
    let block = |block: &Block| match block {
        Block::Gap => None,
        Block::Prose(line)
            if line.spans().first().is_some_and(|(style, _)| *style == Style::Heading) =>
        {
            Some(format!("\\bigskip{}\\nopagebreak", paragraph(line)))
        }
        Block::Prose(line) => Some(paragraph(line)),
        Block::Equations(equations) => {
            let rows = equations.iter().map(|(name, value)| (math(name), math(value)));
            aligned(&[rows.collect()], "= ")
        }
        _ => array(block).or_else(|| aligned(&block.as_rows(), "\\quad ")),
    };
    blocks.iter().filter_map(block).collect::<Vec<_>>().join("\n")
}

/// `joint` stands between a label and its row. A long label has lines of its own.
fn aligned(groups: &[Vec<Row>], joint: &str) -> Option<String> {
    let labels = groups.iter().flatten().map(|(label, _)| typeset_width(label));
    let label_width = labels.filter(|&label| label <= WIDTH / 3).max().unwrap_or(0);
    let lines = |line: &Markup| {
        let lines = broken(line, WIDTH - label_width - 4, HANG, typeset_width);
        lines.iter().map(in_math).collect::<Vec<_>>().join(" \\\\\n  & \\qquad ")
    };
    let row = |(label, body): &Row| match typeset_width(label) <= label_width {
        true => format!("  {} & {joint}{}", in_math(label), lines(body)),
        false => format!("  & {}{{:}} \\\\\n  & {joint}{}", lines(label), lines(body)),
    };
    let group = |rows: &Vec<Row>| rows.iter().map(row).collect::<Vec<_>>().join(" \\\\\n");
    let all = groups.iter().map(group).collect::<Vec<_>>().join(" \\\\[1ex]\n");
    (!all.is_empty())
        .then(|| format!("{{\\allowdisplaybreaks\\begin{{align*}}\n{all}\n\\end{{align*}}}}"))
}

fn array(block: &Block) -> Option<String> {
    let grid = block.grid()?;
    let count = grid.first()?.len();
    let (columns, gap) = match block {
        Block::Board(_) => (format!("l|{}", "r@{}".repeat(count - 1)), 0),
        Block::Matrix(_) => ("r".repeat(count), 2),
        _ => (vec!["l"; count].join("|"), 2),
    };
    let width = |at: usize| gap + grid.iter().map(|row| typeset_width(&row[at])).max().unwrap_or(0);
    if (0..count).map(width).sum::<usize>() + 3 > WIDTH {
        return None;
    }
    let line = |(at, row): (usize, &Vec<Markup>)| {
        let is_ruled = match block {
            Block::Board(_) => row[0].plain().starts_with("minus"),
            other => at == 0 && matches!(other, Block::Table(_)),
        };
        let cells: Vec<_> = row.iter().map(in_math).collect();
        format!("  {} \\\\{}\n", cells.join(" & "), if is_ruled { " \\hline" } else { "" })
    };
    let lines: Vec<_> = grid.iter().enumerate().map(line).collect();
    let (open, close, height) = match block {
        Block::Matrix(_) => ("\\left(", "\\right)", lines.len()),
        _ => ("", "", ROWS_IN_ARRAY),
    };
    let part = |lines: &[String]| {
        let start = "\\[ \\renewcommand{\\arraystretch}{1.25}";
        format!(
            "{start}{open}\\begin{{array}}{{{columns}}}\n{}\\end{{array}}{close} \\]",
            lines.concat()
        )
    };
    Some(lines.chunks(height).map(part).collect::<Vec<_>>().join("\n"))
}
