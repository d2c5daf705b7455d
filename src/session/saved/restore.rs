//! Reads format 2 or 3 into a session of its own, which joins the user's only once it is whole.

use std::io::Read;

use super::format::{AS_WRITTEN, BINDINGS, END, PATHS_FROM, cut_short};
use super::values::{Builder, Cursor, Reading, Unread};
use crate::display::output::{Content, Output};
use crate::error::{Error, Halt};
use crate::poly::{Context, maps};
use crate::ring::Ring;
use crate::run::{Host, run_statement};
use crate::state::Origin;
use crate::state::State;
use crate::state::bindings::{Binding, Hypothesis};
use crate::state::domain::Domain;
use crate::syntax::{Dialect, Lines, Source, Splitter, is_name};
use crate::value::Value;

/// Reads from the line after `header`, which is a line's number, through the end marker. Returns
/// the number of that line, and any text after the marker.
pub fn restore<R: Read>(
    state: &mut State,
    lines: &mut Lines<R>,
    header: usize,
    origin: &Origin,
    host: &Host,
) -> Result<(usize, String), Halt> {
    let mut reader = Reader {
        cursor: Cursor { lines, line: String::new(), at: 0, number: header },
        restored: state.emptied(),
        cx: state.emptied().settings.context(&host.budget),
        builder: Builder::default(),
        origin: Origin { dialect: Dialect::Saved, ..origin.clone() },
    };
    host.budget.begin_statement();
    let read = reader.settings(host).and_then(|()| reader.bindings(host));
    let joined = read.and_then(|()| {
        let joined = state.joined_by(reader.restored, &host.budget);
        Ok(joined.map_err(|clash| clash.into_error(&origin.name, header))?)
    });
    host.budget.end_statement();
    *state = joined?;
    Ok((reader.cursor.number, reader.cursor.rest().into()))
}

struct Reader<'a, R> {
    cursor: Cursor<'a, R>,
    restored: State,
    /// In the ring of the bindings that come next.
    cx: Context,
    builder: Builder,
    origin: Origin,
}

impl<R: Read> Reader<'_, R> {
    fn settings(&mut self, host: &Host) -> Result<(), Halt> {
        let mut splitter = Splitter::after_line(self.cursor.number);
        let (home, mut states_folders) = (self.origin.folder.clone(), false);
        while self.next_line()? != BINDINGS || splitter.is_within_statement() {
            let (line, is_within) = (&self.cursor.line, splitter.is_within_statement());
            let folder = line.strip_prefix(PATHS_FROM).filter(|_| !is_within);
            if let Some(folder) = folder.and_then(|text| serde_json::from_str::<String>(text).ok())
            {
                (self.origin.folder, states_folders) = (home.join(folder), true);
                splitter.push_line("");
                continue;
            }
            let is_of_definition = is_within || line.trim_start().starts_with("def");
            if !self.is_whole_line() && !is_of_definition {
                return Err(self.failure(Unread::Unfamiliar).into());
            }
            splitter.push_line(&self.cursor.line);
            while let Some(source) = splitter.next_statement() {
                self.run(source, host)?;
                self.origin.folder = home.clone();
            }
        }
        let mut definitions = self.restored.definitions.values().filter(|_| !states_folders);
        if let Some(definition) = definitions.find(|definition| definition.may_use_files()) {
            let note = format!(
                "the paths in `{}` start from the folder of {}, which may not be where it was defined",
                definition.name, self.origin.name
            );
            (host.emit)(Output {
                line: definition.script.source.line,
                content: Content::Note(note),
            })?;
        }
        self.cx = self.restored.settings.context(&host.budget);
        let renewed = self.restored.renew_layout(&host.budget);
        Ok(renewed.map_err(|fault| self.failure(fault.into()))?)
    }

    fn bindings(&mut self, host: &Host) -> Result<(), Halt> {
        let mut marks = String::new();
        while !self.next_line()?.starts_with(END) {
            if let Some(found) = self.cursor.line.strip_prefix(AS_WRITTEN) {
                marks = found.into();
                continue;
            }
            let first = self.cursor.number;
            match self.binding(&std::mem::take(&mut marks)) {
                Ok(()) => {}
                Err(Unread::Unfamiliar) if self.cursor.number == first && self.is_whole_line() => {
                    self.statements(host)?
                }
                Err(cause) => return Err(self.failure(cause).into()),
            }
        }
        self.cursor.eat(END);
        Ok(())
    }

    fn is_whole_line(&self) -> bool {
        let code = self.cursor.line.split('#').next().unwrap_or_default().trim();
        code.is_empty() || code.ends_with(';')
    }

    fn next_line(&mut self) -> Result<&str, Error> {
        self.cursor.advance(&self.cx).map_err(|cause| self.failure(cause))?;
        Ok(&self.cursor.line)
    }

    /// Runs a line that changes the ring of the bindings, or that somebody has edited.
    fn statements(&mut self, host: &Host) -> Result<(), Halt> {
        let mut splitter = Splitter::after_line(self.cursor.number - 1);
        splitter.push_line(&self.cursor.line);
        splitter.finish();
        while let Some(source) = splitter.next_statement() {
            let mut ring = self.cx.ring.clone();
            if source.span.of(&source.text).starts_with("ring ") {
                let blank = self.restored.emptied();
                let restored = std::mem::replace(&mut self.restored, blank);
                self.run(source, host)?;
                ring = std::mem::replace(&mut self.restored, restored).settings.ring;
            } else {
                std::mem::swap(&mut ring, &mut self.restored.settings.ring);
                self.run(source, host)?;
                std::mem::swap(&mut ring, &mut self.restored.settings.ring);
            }
            self.cx = self.restored.settings.context(&host.budget).in_ring(ring);
        }
        Ok(())
    }

    fn run(&mut self, source: Source, host: &Host) -> Result<(), Halt> {
        let quiet = Host { echo: false, ..host.clone() };
        let result = run_statement(&mut self.restored, source, &self.origin, &quiet);
        host.budget.begin_statement();
        match result {
            Err(Halt::Error(error)) if !error.0.interrupted && self.lacks_end() => {
                Err(cut_short(&self.origin, self.cursor.number).into())
            }
            result => result,
        }
    }

    fn binding(&mut self, marks: &str) -> Reading<()> {
        let line = &self.cursor.line;
        let at = line.find(['=', ':']).ok_or(Unread::Unfamiliar)?;
        let (head, is_hypothesis) = (line[..at].trim(), line[at..].starts_with(':'));
        let mut names =
            head.trim_end_matches(')').split(['(', ',']).map(|name| name.trim().to_string());
        let (name, parameters) = (names.next().unwrap_or_default(), names.collect::<Vec<_>>());
        let is_head = is_name(&name)
            && parameters.iter().all(|parameter| is_name(parameter))
            && head.contains('(') != parameters.is_empty();
        self.cursor.at = at + 1;
        let has_mark = |mark: &str| is_hypothesis && marks.split(' ').any(|word| word == mark);
        // Over Z, the name of a generator would be a variable.
        let is_unreduced = has_mark("unreduced") && self.cx.ring.extension().is_none();
        let cx = if is_unreduced { self.cx.in_ring(Ring::Integers) } else { self.cx.clone() };
        let value = self.builder.value(&mut self.cursor, 0, &self.restored, &cx)?;
        let binding = match value.to_poly(&cx).filter(|_| is_hypothesis) {
            Some(poly) if self.cursor.eat("= 0") => {
                let reduced = maps::image(&poly, &cx.ring, &self.cx)?.ok_or(Unread::Unfamiliar)?;
                Binding::new(Value::Poly(reduced), &self.cx.ring).assumed(Hypothesis {
                    divides: has_mark("divides") || !poly.denominator().is_one(),
                    cast: marks.split(' ').find_map(Domain::named),
                    unreduced: is_unreduced.then_some(poly),
                })
            }
            _ if is_hypothesis => return Err(Unread::Unfamiliar),
            _ => Binding::new(value, &self.cx.ring).taking(&parameters),
        };
        let is_free =
            self.restored.obstacle_to_binding(&name, &[&name]).is_none() && !binding.uses(&name);
        if !(is_head && is_free && self.cursor.rest() == ";") {
            return Err(Unread::Unfamiliar);
        }
        self.restored.bindings.bind(&name, binding);
        Ok(())
    }

    /// Reads on, to see whether the end marker is missing.
    fn lacks_end(&mut self) -> bool {
        while !self.cursor.line.starts_with(END) {
            if let Err(cause) = self.cursor.advance(&self.cx) {
                return matches!(cause, Unread::Ended);
            }
        }
        false
    }

    fn failure(&mut self, cause: Unread) -> Error {
        let (file, line) = (&self.origin.name.clone(), self.cursor.number);
        match cause {
            Unread::Read(cause) => Error::unreadable(file, line, cause),
            Unread::Unfamiliar if !self.lacks_end() => Error::general(
                file,
                line,
                format!("{file} is damaged: line {line} is not as `save` wrote it"),
            ),
            _ => cut_short(&self.origin, self.cursor.number),
        }
    }
}
