//! Values, layouts, workings and plots as text with styles. Colour is the front end's business.

mod fraction;
pub mod layout;
pub mod output;
pub mod plot;
mod polynomial;
pub mod sheet;
pub mod solutions;
pub mod table;
mod value;
pub mod working;

pub use polynomial::{Notation, Printer};
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    Plain,
    /// Text in the language, to be highlighted as input is.
    Math,
    Heading,
    Faint,
    Good,
    Bad,
    Accent,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Markup(Vec<(Style, String)>);

impl Markup {
    pub fn of(style: Style, text: impl Into<String>) -> Markup {
        Markup(vec![(style, text.into())])
    }

    pub fn push(&mut self, style: Style, text: impl Into<String>) -> &mut Markup {
        self.0.push((style, text.into()));
        self
    }

    /// Starts a new line, unless nothing has been written yet.
    pub fn line(&mut self, style: Style, text: impl Into<String>) -> &mut Markup {
        if !self.0.is_empty() {
            self.push(Style::Plain, "\n");
        }
        self.push(style, text)
    }

    pub fn append_lines(&mut self, other: Markup) -> &mut Markup {
        self.line(Style::Plain, "").0.extend(other.0);
        self
    }

    pub fn then(mut self, other: Markup) -> Markup {
        self.0.extend(other.0);
        self
    }

    /// Cut to about a screenful, at the prompt.
    pub fn shortened(mut self, screen: Screen) -> Markup {
        let Some(mut lines) = screen.height.map(|height| 2 * height) else { return self };
        let mut room = lines * screen.width;
        for (index, (_, text)) in self.0.iter_mut().enumerate() {
            lines -= usize::from(text == "\n");
            if text.len() > room || lines == 0 {
                text.truncate(text.floor_char_boundary(room));
                self.0.truncate(index + 1);
                self.push(Style::Faint, "... (shortened; a script shows it whole)");
                break;
            }
            room -= text.len();
        }
        self
    }

    /// Of one line, in columns of the terminal.
    pub fn width(&self) -> usize {
        self.0.iter().map(|(_, text)| text.width()).sum()
    }

    /// Without a space at the start.
    pub fn trimmed(mut self) -> Markup {
        self.0.iter_mut().take(1).for_each(|(_, text)| *text = text.trim_start().into());
        self
    }

    /// With no empty span, and no two neighbours of one style.
    pub fn merged(&self) -> Markup {
        let spans: Vec<_> = self.0.iter().filter(|(_, text)| !text.is_empty()).collect();
        let runs = spans.chunk_by(|a, b| a.0 == b.0);
        Markup(
            runs.map(|run| (run[0].0, run.iter().map(|(_, text)| text.as_str()).collect()))
                .collect(),
        )
    }

    pub fn lines(&self) -> Vec<Markup> {
        let mut lines = Vec::new();
        for (style, text) in &self.0 {
            for (index, part) in text.split('\n').enumerate() {
                let line = if index == 0 { lines.pop() } else { None };
                lines.push(line.unwrap_or_else(Markup::default).then(Markup::of(*style, part)));
            }
        }
        lines
    }

    pub fn spans(&self) -> &[(Style, String)] {
        &self.0
    }

    pub fn plain(&self) -> String {
        self.0.iter().map(|(_, text)| text.as_str()).collect()
    }
}

/// The room there is for output.
#[derive(Clone, Copy, Debug)]
pub struct Screen {
    pub width: usize,
    /// Lines that a result may take before it is shortened; `None` in scripts, which print all.
    pub height: Option<usize>,
}

impl Default for Screen {
    fn default() -> Self {
        Screen { width: 100, height: None }
    }
}

impl Screen {
    /// Characters that one value may take.
    pub fn room(&self) -> usize {
        self.height.map_or(usize::MAX, |height| (height * self.width / 2).max(200))
    }

    /// Characters that one value may take in a layout.
    pub fn room_in_line(&self) -> usize {
        self.height.map_or(usize::MAX, |_| (2 * self.width).max(100))
    }
}

/// `1,234,567`.
pub fn grouped(count: u64) -> String {
    let digits = count.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// `1 term`, `2 terms`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}
