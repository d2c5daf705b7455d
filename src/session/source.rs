//! Runs a stream of statements.

use std::io::Read;
use std::path::Path;

use super::saved::{self, FormatOne};
use crate::display::output::{Content, Output};
use crate::error::{Error, Halt};
use crate::fault::Fault;
use crate::lean;
use crate::run::{Host, run_statement};
use crate::state::Origin;
use crate::state::State;
use crate::state::files::Uncut;
use crate::syntax::{Dialect, Lines, Splitter};

pub fn run_file(state: &mut State, path: &Path, from: &Origin, host: &Host) -> Result<(), Halt> {
    let origin = from.of_file(path);
    let file = std::fs::File::open(path)
        .map_err(|error| Error::unreadable(&origin.name, 1, error.into()))?;
    run_reader(state, Uncut::new(file), &origin, host)
}

/// Runs each statement as soon as its end has been read.
pub fn run_reader(
    state: &mut State,
    reader: impl Read,
    origin: &Origin,
    host: &Host,
) -> Result<(), Halt> {
    if origin.is_lean {
        return run_lean(Lines::new(reader), origin, host);
    }
    let (mut lines, mut splitter) = (Lines::new(reader), Splitter::default());
    let (mut origin, mut format_one) = (origin.clone(), None);
    loop {
        let number = splitter.lines_read() + 1;
        let unreadable = |error| Error::unreadable(&origin.name, number, error);
        let Some(line) = lines.next_line(&host.budget).map_err(unreadable)? else { break };
        format_one.iter_mut().for_each(|file: &mut FormatOne| file.see(line));
        match saved::format_of(line) {
            Some(2..=saved::FORMAT) if !splitter.needs_more() => {
                splitter.finish();
                run_ready(state, &mut splitter, &origin, host)?;
                let (last, rest) = saved::restore(state, &mut lines, number, &origin, host)?;
                splitter = Splitter::after_line(last - 1);
                splitter.push_line(&rest);
            }
            Some(1) if number == 1 => {
                (origin.dialect, format_one) = (Dialect::Saved, Some(FormatOne::default()));
                splitter.push_line(line);
            }
            Some(later) if later > saved::FORMAT && number == 1 => {
                return Err(saved::from_later_release(later, &origin).into());
            }
            _ => splitter.push_line(line),
        }
        run_ready(state, &mut splitter, &origin, host)?;
    }
    let line = splitter.lines_read();
    if format_one.as_ref().is_some_and(FormatOne::is_cut) {
        return Err(saved::cut_short(&origin, line).into());
    }
    splitter.finish();
    run_ready(state, &mut splitter, &origin, host)?;
    if format_one.as_ref().is_some_and(FormatOne::may_be_cut) {
        let note = format!("{} lacks its last lines, so it may have been cut short", origin.name);
        (host.emit)(Output { line, content: Content::Note(note) })?;
    }
    let unfit = |fault: Fault| Error::unreadable(&origin.name, line, fault.into());
    Ok(state.renew_layout(&host.budget).map_err(unfit)?)
}

fn run_lean(mut lines: Lines<impl Read>, origin: &Origin, host: &Host) -> Result<(), Halt> {
    let (mut text, mut number) = (String::new(), 1);
    while let Some(line) = lines
        .next_line(&host.budget)
        .map_err(|error| Error::unreadable(&origin.name, number, error))?
    {
        text.extend([line, "\n"]);
        number += 1;
    }
    lean::text::run(&origin.name, &text, host)
}

fn run_ready(
    state: &mut State,
    splitter: &mut Splitter,
    origin: &Origin,
    host: &Host,
) -> Result<(), Halt> {
    std::iter::from_fn(|| splitter.next_statement())
        .try_for_each(|source| run_statement(state, source, origin, host))
}
