//! A picture in Braille dots, two across and four down to a character.

use drawille::Canvas;

use super::picture::{Picture, Place, Trace};
use crate::display::table::{Align, padded};
use crate::display::{Markup, Screen, Style};

/// One less is a multiple of 2, 3, 4 and 6, so that ticks are most often evenly spaced.
const ROWS: usize = 13;
const MAX_COLUMNS: usize = 61;
const LABEL_WIDTH: usize = 11;
const STYLES: [Style; 4] = [Style::Accent, Style::Bad, Style::Good, Style::Plain];

/// Dots across and up, from the middle of the first character to the middle of the last.
pub fn steps(screen: Screen) -> [u64; 2] {
    let columns = screen.width.saturating_sub(LABEL_WIDTH + 6).clamp(9, MAX_COLUMNS);
    [2 * (columns as u64 - 1), 4 * (ROWS as u64 - 1)]
}

struct Cells {
    rows: Vec<Vec<(Style, char)>>,
    steps: [u64; 2],
}

impl Cells {
    fn dot(&self, [x, y]: Place) -> (u32, u32) {
        let [across, up] = self.steps.map(|count| count as f64);
        ((x.clamp(0.0, 1.0) * across + 0.5) as u32, ((1.0 - y.clamp(0.0, 1.0)) * up + 1.5) as u32)
    }

    /// Its column and its row.
    fn cell(&self, place: Place) -> (usize, usize) {
        let (x, y) = self.dot(place);
        (x as usize / 2, y as usize / 4)
    }

    fn put(&mut self, place: Place, style: Style, character: char) {
        let (column, row) = self.cell(place);
        self.rows[row][column] = (style, character);
    }

    fn draw(&mut self, trace: &Trace, style: Style) {
        let mut canvas = Canvas::new(self.steps[0] as u32 + 2, self.steps[1] as u32 + 4);
        for stroke in &trace.strokes {
            for (from, to) in stroke.iter().zip(stroke.iter().skip(1).chain(stroke.last())) {
                let ((x0, y0), (x1, y1)) = (self.dot(*from), self.dot(*to));
                canvas.line(x0, y0, x1, y1);
            }
        }
        let bits =
            |c: char| u32::from(c).checked_sub(0x2800).filter(|bits| *bits < 256).unwrap_or(0);
        for (cells, dots) in self.rows.iter_mut().zip(canvas.rows()) {
            for (cell, dots) in
                cells.iter_mut().zip(dots.chars()).filter(|(_, dots)| bits(*dots) > 0)
            {
                *cell = (style, char::from_u32(0x2800 | bits(cell.1) | bits(dots)).unwrap_or(dots));
            }
        }
        trace.spots.iter().for_each(|spot| self.put(*spot, style, '•'));
    }
}

pub fn draw(picture: &Picture, steps: [u64; 2]) -> Markup {
    let ([across, up], columns) = (&picture.axes, steps[0] as usize / 2 + 1);
    let mut cells = Cells { rows: vec![vec![(Style::Faint, ' '); columns]; ROWS], steps };
    if let Some(zero) = up.zero() {
        let row = cells.cell([0.0, zero]).1;
        cells.rows[row].fill((Style::Faint, '─'));
    }
    let styled = || picture.traces.iter().zip(STYLES.into_iter().cycle());
    styled().for_each(|(trace, style)| cells.draw(trace, style));
    for (x, _) in &picture.marks {
        cells.put([*x, up.zero().unwrap_or(0.0)], Style::Heading, '●');
    }
    // Colours may be off, so each of several curves also bears a letter.
    let mut legend = Vec::new();
    for ((trace, style), letter) in styled().zip('A'..='Z').filter(|_| picture.traces.len() > 1) {
        let others = || picture.traces.iter().filter(|other| !std::ptr::eq(*other, trace));
        let taken: Vec<_> = others()
            .flat_map(|other| other.strokes.concat())
            .map(|place| cells.cell(place))
            .collect();
        let is_free = |place: &&Place| !taken.contains(&cells.cell(**place));
        let places = trace.strokes.concat();
        if let Some(place) = places.iter().rev().find(is_free).or(places.last()) {
            cells.put(*place, style, letter);
        }
        legend.push(
            Markup::of(style, format!("{letter} ")).then(Markup::of(Style::Math, &trace.name)),
        );
    }
    let mut out = Markup::default();
    for (index, row) in cells.rows.iter().enumerate() {
        let tick = up.ticks.iter().find(|(y, _)| cells.cell([0.0, *y]).1 == index);
        let (label, rule) = tick.map_or(("", '│'), |(_, label)| (label, '┤'));
        out.line(Style::Faint, format!("{} {rule}", padded(label, LABEL_WIDTH, Align::Right)));
        let filled = row.iter().rposition(|cell| cell.1 != ' ').map_or(0, |last| last + 1);
        row[..filled].iter().for_each(|(style, character)| _ = out.push(*style, *character));
    }
    let (mut rule, mut labels) = (vec!['─'; columns], String::new());
    for (x, label) in &across.ticks {
        let column = cells.cell([*x, 0.0]).0;
        let start = (LABEL_WIDTH + 2 + column).saturating_sub(label.len() / 2);
        if start > labels.len() {
            rule[column] = '┬';
            labels = format!("{labels:start$}{label}");
        }
    }
    let margin = " ".repeat(LABEL_WIDTH + 1);
    out.line(Style::Faint, format!("{margin}└{}", String::from_iter(rule)))
        .line(Style::Faint, labels);
    let roots: Vec<&str> =
        picture.marks.iter().map(|(_, label)| &**label).filter(|label| !label.is_empty()).collect();
    let roots =
        (!roots.is_empty()).then(|| format!("● {} = {}", picture.names[0], roots.join(", ")));
    let remarks =
        roots.into_iter().chain(picture.origins()).map(|text| Markup::of(Style::Faint, text));
    for line in legend.into_iter().chain(remarks) {
        out.append_lines(Markup::of(Style::Plain, format!("{margin} ")).then(line));
    }
    out.merged()
}
