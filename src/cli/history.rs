//! The history file. It is a convenience: a place that cannot be read or written is no error.

use std::fs::OpenOptions;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use rustyline::history::{DefaultHistory, History};

pub fn file() -> Option<PathBuf> {
    let folder = dirs::data_dir()?.join("polycalc");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}

pub fn load(history: &mut DefaultHistory, path: &Path) {
    let _ = repair(path);
    let _ = history.load(path);
}

pub fn append(history: &mut DefaultHistory, path: &Path) {
    if history.append(path).is_err() && repair(path).is_ok() {
        let _ = history.append(path);
    }
}

/// Replaces bytes that are not UTF-8, at which rustyline would stop reading and saving.
fn repair(path: &Path) -> io::Result<()> {
    let (mut file, mut bytes) = (OpenOptions::new().read(true).write(true).open(path)?, Vec::new());
    file.lock()?;
    file.read_to_end(&mut bytes)?;
    if str::from_utf8(&bytes).is_err() {
        // The text only grows, so nothing of the old is left behind it.
        file.rewind()?;
        file.write_all(String::from_utf8_lossy(&bytes).as_bytes())?;
    }
    Ok(())
}
