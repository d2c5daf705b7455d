//! The finding and opening of files.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use super::{Origin, State};
use crate::error::{At, Eval, refuse};
use crate::syntax::{ReadError, Word};

const MAX_NESTED_FILES: usize = 64;

/// The driver of a terminal keeps this many bytes of a line, and drops the rest without a word.
const TERMINAL_LINE: usize = 4095;

/// Refuses a line that a terminal may have cut.
pub struct Uncut<R> {
    reader: R,
    is_terminal: bool,
}

impl<R: IsTerminal> Uncut<R> {
    pub fn new(reader: R) -> Self {
        Uncut { is_terminal: reader.is_terminal(), reader }
    }
}

impl<R: Read> Read for Uncut<R> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        match self.reader.read(bytes)? {
            TERMINAL_LINE.. if self.is_terminal => Err(io::Error::other(
                "the terminal cuts a line this long; paste it at the prompt, or use a file",
            )),
            count => Ok(count),
        }
    }
}

/// Every path that a script names comes through here.
pub fn resolve(path: &Word, origin: &Origin, state: &State) -> Eval<PathBuf> {
    if state.forbids_files {
        return refuse(
            path.span,
            "this session may not use files",
            "put the text in the script itself",
        );
    }
    let home = path.text.strip_prefix("~/").and_then(|rest| Some(dirs::home_dir()?.join(rest)));
    Ok(home.unwrap_or_else(|| origin.folder.join(&path.text)))
}

pub fn unreadable<T>(path: &Word, found_at: &Path, cause: ReadError) -> Eval<T> {
    match cause {
        ReadError::Fault(fault) => Err(fault).at(path.span),
        cause => refuse(
            path.span,
            format!("cannot read {}: {cause}", found_at.display()),
            "give the path of a text file; in a script, paths start from its folder",
        ),
    }
}

/// Opens a file for `load` or `read`, unless it is already being run.
pub fn open(path: &Word, from: &Origin, state: &State) -> Eval<(Uncut<File>, Origin)> {
    let found_at = resolve(path, from, state)?;
    let opened = if found_at.is_dir() {
        Err(io::ErrorKind::IsADirectory.into())
    } else {
        File::open(&found_at).map(Uncut::new).and_then(|file| {
            match file.is_terminal && from.typed {
                true => Err(io::Error::other("it is the terminal, which the prompt is using")),
                false => Ok(file),
            }
        })
    };
    let file = opened.or_else(|error| unreadable(path, &found_at, error.into()))?;
    let origin = from.of_file(&found_at);
    let chain = || origin.chain.iter().map(|(_, name)| &**name).collect::<Vec<_>>().join(" -> ");
    if from.chain.iter().any(|(identity, _)| *identity == origin.chain[from.chain.len()].0) {
        return refuse(
            path.span,
            format!("these files form a cycle: {}", chain()),
            "remove one of the links",
        );
    }
    if from.loads == MAX_NESTED_FILES {
        return refuse(
            path.span,
            format!("files are nested more than {MAX_NESTED_FILES} deep: {}", chain()),
            "load them one after another",
        );
    }
    Ok((file, Origin { loads: from.loads + 1, ..origin }))
}
