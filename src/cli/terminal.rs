//! Writes results, notes and errors, and keeps the exit status that they add up to.

use std::borrow::Cow;
use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use clap::ColorChoice;
use colored::Colorize;
use serde_json::json;

use super::highlight;
use super::keyboard::is_dumb;
use super::progress::Watch;
use super::status::{STATUS_ERROR, STATUS_FAILED, STATUS_INTERRUPTED};
use crate::display::output::{Output, OutputKind};
use crate::display::sheet::wrapped;
use crate::display::{Markup, Screen, Style, grouped};
use crate::error::{Error, Halt, Report};

const WRITE_PIECE: usize = 1 << 16;

pub struct Terminal {
    colours_out: bool,
    /// Of the entry at the prompt, which is drawn on the terminal wherever the results go.
    pub colours_typed: bool,
    colours_err: bool,
    json: bool,
    /// A terminal that can draw nothing but ASCII.
    dumb: bool,
    /// If one was asked for.
    width: Option<u16>,
    status: AtomicU8,
    watch: Arc<Watch>,
}

impl Terminal {
    pub fn new(choice: ColorChoice, json: bool, width: Option<u16>, watch: Arc<Watch>) -> Terminal {
        // A Windows console takes escape codes only once it is asked to.
        let takes_codes = anstyle_query::windows::enable_ansi_colors().unwrap_or(true);
        let allowed = !anstyle_query::no_color() && !is_dumb() && takes_codes;
        let colours = |is_terminal: bool| {
            choice == ColorChoice::Always || choice == ColorChoice::Auto && allowed && is_terminal
        };
        // The choice is made here, for each stream, and not by the crate.
        colored::control::set_override(true);
        let on_terminal = io::stdout().is_terminal();
        let (colours_out, colours_err) =
            (colours(on_terminal) && !json, colours(io::stderr().is_terminal()));
        Terminal {
            colours_out,
            colours_typed: colours(true) && !json,
            colours_err,
            json,
            dumb: on_terminal && is_dumb(),
            width,
            status: AtomicU8::new(0),
            watch,
        }
    }

    pub fn status(&self) -> u8 {
        self.status.load(Relaxed)
    }

    pub fn screen(&self) -> Screen {
        let found = match terminal_size::terminal_size_of(io::stdout()).filter(|_| !self.json) {
            Some((width, height)) => {
                Screen { width: width.0.into(), height: Some(height.0.into()) }
            }
            None => Screen::default(),
        };
        Screen { width: self.width.map_or(found.width, usize::from), ..found }
    }

    pub fn show(&self, output: Output) -> Result<(), Halt> {
        match output.kind() {
            OutputKind::Note => {
                self.remark(&self.render(&output.into_markup(), self.colours_err));
                return Ok(());
            }
            OutputKind::Failed => _ = self.status.fetch_max(STATUS_FAILED, Relaxed),
            _ => {}
        }
        if self.json {
            self.write_json(&output.into_json())
        } else {
            self.write_markup(&wrapped(output.into_markup(), self.screen()))
        }
    }

    /// Escapes what JSON allows raw but a terminal would obey, or a reader take for a line end.
    fn write_json(&self, object: &serde_json::Value) -> Result<(), Halt> {
        let text = object.to_string();
        let is_unsafe = |c: char| is_control(c) || matches!(c, '\u{2028}' | '\u{2029}');
        if !text.contains(is_unsafe) {
            return self.write(&text);
        }
        let escaped =
            |c: char| if is_unsafe(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
        self.write(&text.chars().map(escaped).collect::<String>())
    }

    pub fn write_markup(&self, markup: &Markup) -> Result<(), Halt> {
        self.write(&self.render(markup, self.colours_out))
    }

    /// Writes a line to standard output. A reader that has gone away ends the run quietly.
    pub fn write(&self, line: &str) -> Result<(), Halt> {
        let mut out = io::stdout().lock();
        // In pieces, so that Ctrl-C can cut a vast value short.
        let mut pieces =
            line.as_bytes().chunks(WRITE_PIECE).enumerate().take_while(|(index, _)| {
                self.watch.hide();
                *index == 0 || !self.watch.is_cancelled()
            });
        let written = pieces.try_for_each(|(_, piece)| out.write_all(piece));
        written.and_then(|()| writeln!(out)).and_then(|()| out.flush()).map_err(|error| {
            if error.kind() != io::ErrorKind::BrokenPipe {
                self.status.fetch_max(STATUS_ERROR, Relaxed);
                self.remark(&format!("error: cannot write the output: {error}"));
            }
            Halt::Quit
        })
    }

    /// Writes a line to standard error; if that fails there is nobody left to tell.
    pub fn remark(&self, line: &str) {
        self.watch.hide();
        let _ = writeln!(io::stderr(), "{line}");
    }

    pub fn fail(&self, error: &Error) {
        let report = &error.0;
        self.status
            .fetch_max(if report.interrupted { STATUS_INTERRUPTED } else { STATUS_ERROR }, Relaxed);
        if self.json {
            let object = json!({"kind": "error", "line": report.line, "column": report.column, "message": report.message, "file": report.file, "mend": report.mend});
            let mut object = object;
            let place = |call: &Report| json!({"file": call.file, "line": call.line, "column": call.column});
            if !report.calls.is_empty() {
                object["calls"] = report.calls.iter().map(place).collect();
            }
            if !report.corrections.is_empty() {
                object["try"] = report.corrections.clone().into();
            }
            let _ = self.write_json(&object);
        }
        if report.interrupted {
            return self.remark("interrupted");
        }
        let title =
            if report.excerpt.is_some() { error.to_string() } else { report.message.clone() };
        let mut group =
            with_excerpt(Group::with_title(Level::ERROR.primary_title(visible(&title))), report);
        group = group.elements(report.mend.iter().map(|mend| Level::HELP.message(visible(mend))));
        let offer = |statement| Level::HELP.with_name("try").message(visible(statement));
        let mut groups = vec![group.elements(report.corrections.iter().map(|text| offer(text)))];
        for (at, call) in report.calls.iter().enumerate() {
            let how = match (at, report.depth) {
                (0, _) | (_, 2) => "called".into(),
                (_, depth) => format!("{} calls out, called", grouped(depth as u64 - 1)),
            };
            let title = visible(&format!("{how} from {}:{}:{}", call.file, call.line, call.column))
                .into_owned();
            groups.push(with_excerpt(Group::with_title(Level::NOTE.secondary_title(title)), call));
        }
        let width =
            terminal_size::terminal_size_of(io::stderr()).map_or(200, |(width, _)| width.0.into());
        self.remark(
            &if self.colours_err { Renderer::styled() } else { Renderer::plain() }
                .term_width(width)
                .render(&groups),
        );
    }

    fn render<'a>(&self, markup: &'a Markup, colours: bool) -> Cow<'a, str> {
        let mut spans = markup.spans().iter().map(|(style, text)| {
            let text = visible(text);
            let text = if self.dumb {
                Cow::Owned(text.chars().map(plain_drawing).collect())
            } else {
                text
            };
            if colours { Cow::Owned(paint(*style, &text)) } else { text }
        });
        if markup.spans().len() == 1 {
            spans.next().unwrap_or_default()
        } else {
            Cow::Owned(spans.collect())
        }
    }
}

fn with_excerpt<'a>(group: Group<'a>, report: &'a Report) -> Group<'a> {
    let Some((text, marked)) = &report.excerpt else { return group };
    let shown = |end: usize| visible(&text[..end]).len();
    let mark = AnnotationKind::Primary.span(shown(marked.start)..shown(marked.end));
    group.element(Snippet::source(visible(text)).line_start(report.line).annotation(mark))
}

pub fn paint(style: Style, text: &str) -> String {
    match style {
        Style::Plain => return text.into(),
        Style::Math => return highlight::highlight(text, None, &|_| false),
        Style::Heading => text.bold(),
        Style::Faint => text.dimmed(),
        Style::Good => text.green().bold(),
        Style::Bad => text.red().bold(),
        Style::Accent => text.blue(),
    }
    .to_string()
}

fn is_control(c: char) -> bool {
    c.is_control() && c != '\n' && c != '\t'
        || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Spells out control characters, so that a user's text cannot command the terminal.
pub fn visible(text: &str) -> Cow<'_, str> {
    if text.bytes().fold(true, |plain, byte| plain & (b' '..=b'~').contains(&byte))
        || !text.contains(is_control)
    {
        return text.into();
    }
    text.chars()
        .map(|c| if is_control(c) { c.escape_unicode().to_string() } else { c.into() })
        .collect()
}

fn plain_drawing(character: char) -> char {
    match character {
        '│' => '|',
        '─' => '-',
        '├' | '└' | '┤' | '┬' => '+',
        '●' | '•' => 'o',
        '█' => '#',
        '\u{2801}'..='\u{28FF}' => '*',
        other => other,
    }
}
