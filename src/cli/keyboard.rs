//! The terminal's input mode, and entries read without the line editor.
//!
//! Left to collect lines itself, the terminal driver cuts each at 4,095 bytes. So for as long as
//! there is a prompt it hands over every byte, even while a statement runs.

use std::io::{self, BufRead, IsTerminal, Write};

use rustyline::error::ReadlineError;

use crate::lean::{self, text::Paste};
use crate::syntax::{MAX_NESTING, Splitter, check_brackets};

const CTRL_C: u8 = 3;
const CTRL_D: u8 = 4;
const BACKSPACE: u8 = 8;
const CTRL_U: u8 = 21;
const CTRL_W: u8 = 23;
const CTRL_Z: u8 = 26;
const DELETE: u8 = 127;

pub use mode::{release, take};

pub fn is_dumb() -> bool {
    std::env::var_os("TERM").is_some_and(|name| {
        ["dumb", "emacs", "cons25"].iter().any(|dumb| name.eq_ignore_ascii_case(dumb))
    })
}

/// Two empty lines are a way out of an entry with a forgotten bracket.
pub fn is_whole(entry: &str, split: &Splitter) -> bool {
    let is_finished = match lean::text::paste(entry) {
        Paste::Script => !split.needs_more(),
        lean => lean == Paste::Lean,
    };
    is_finished || entry.ends_with("\n\n")
}

/// Why an entry is not whole.
pub fn what_is_open(entry: &str) -> String {
    if lean::text::paste(entry) != Paste::Script {
        return "the Lean text needs its goal".into();
    }
    check_brackets(entry, MAX_NESTING).map_or_else(
        |problem| match problem.span.of(entry) {
            opener @ ("(" | "[" | "{") => format!("a `{opener}` is still open"),
            _ => "more is wanted".into(),
        },
        |()| "the last line needs more after it".into(),
    )
}

/// Reads one entry from a pipe or a dumb terminal. One that is unfinished at the end of the
/// input is returned as it is. `was_interrupted` tells of a signal, which is how an editor's
/// shell buffer sends Ctrl-C.
pub fn read_entry(prompt: &str, was_interrupted: impl Fn() -> bool) -> rustyline::Result<String> {
    if !io::stdin().is_terminal() {
        return entry_of(
            |_, line| Ok(io::stdin().lock().read_until(b'\n', line).map(drop)?),
            || false,
        );
    }
    mode::take_with_ctrl_c();
    show(prompt.as_bytes());
    let entry = entry_of(
        |entry, line| {
            show(if entry.is_empty() { b"" } else { b"... " });
            type_line(line)
        },
        was_interrupted,
    );
    take();
    entry
}

fn entry_of(
    read_line: impl Fn(&str, &mut Vec<u8>) -> rustyline::Result<()>,
    was_interrupted: impl Fn() -> bool,
) -> rustyline::Result<String> {
    let (mut entry, mut splitter) = (String::new(), Splitter::default());
    loop {
        let mut line = Vec::new();
        read_line(&entry, &mut line)?;
        if was_interrupted() {
            (entry, splitter) = Default::default();
        }
        if line.is_empty() {
            return if entry.is_empty() { Err(ReadlineError::Eof) } else { Ok(entry) };
        }
        let line = String::from_utf8_lossy(&line);
        let line = line.trim_end_matches(['\n', '\r']);
        splitter.push_line(line);
        entry.push_str(line);
        if is_whole(&entry, &splitter) {
            return Ok(entry);
        }
        entry.push('\n');
    }
}

/// Does what the driver would: echoes, erases, and heeds Ctrl-C, Ctrl-D and Ctrl-Z.
fn type_line(line: &mut Vec<u8>) -> rustyline::Result<()> {
    let (mut input, echoes) = (io::stdin().lock(), mode::echoed());
    let echo = |bytes: &[u8]| echoes.then(|| show(bytes));
    let typed = loop {
        let waiting = input.fill_buf()?;
        let plain =
            waiting.iter().take_while(|&&byte| byte == b'\t' || !byte.is_ascii_control()).count();
        let (key, is_closed) = (waiting.get(plain).copied(), waiting.is_empty());
        line.extend(&waiting[..plain]);
        echo(&waiting[..plain]);
        input.consume(plain + usize::from(key.is_some()));
        match key {
            None if is_closed => break Ok(()),
            None => {}
            Some(CTRL_D) if line.is_empty() => break Ok(()),
            Some(CTRL_D) => {}
            Some(CTRL_C) => break Err(ReadlineError::Interrupted),
            Some(b'\n' | b'\r') => {
                line.push(b'\n');
                break Ok(());
            }
            Some(CTRL_Z) => {
                mode::suspend();
                break Err(ReadlineError::Interrupted);
            }
            Some(key @ (BACKSPACE | DELETE | CTRL_U | CTRL_W)) => {
                while let Some(start) = line.iter().rposition(|byte| byte & 0xC0 != 0x80) {
                    line.truncate(start);
                    echo(b"\x08 \x08");
                    if key != CTRL_U && (key != CTRL_W || line.ends_with(b" ")) {
                        break;
                    }
                }
            }
            Some(other) => line.push(other),
        }
    };
    echo(b"\n");
    typed
}

/// Writes where the user is looking, even if the results are going to a file.
fn show(bytes: &[u8]) {
    let _ = match io::stdout().is_terminal() {
        true => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
        false => io::stderr().write_all(bytes),
    };
}

#[cfg(unix)]
mod mode {
    use std::io::stdin;
    use std::sync::Mutex;

    use nix::sys::signal::{Signal, killpg};
    use nix::sys::termios::SpecialCharacterIndices::{VINTR, VMIN, VSUSP, VTIME};
    use nix::sys::termios::{_POSIX_VDISABLE, LocalFlags, SetArg, Termios, tcgetattr, tcsetattr};
    use nix::unistd::{getpgrp, tcgetpgrp};

    use crate::budget::lock;

    static ORIGINAL: Mutex<Option<Termios>> = Mutex::new(None);

    fn set(change: impl FnOnce(&mut Termios)) {
        // A job in the background would be stopped for changing the mode.
        if tcgetpgrp(stdin()).is_ok_and(|foreground| foreground != getpgrp()) {
            return;
        }
        let mut original = lock(&ORIGINAL);
        *original = original.take().or_else(|| tcgetattr(stdin()).ok());
        if let Some(mut mode) = original.clone() {
            mode.local_flags.remove(LocalFlags::ICANON | LocalFlags::ECHO);
            (mode.control_chars[VMIN as usize], mode.control_chars[VTIME as usize]) = (1, 0);
            change(&mut mode);
            let _ = tcsetattr(stdin(), SetArg::TCSANOW, &mode);
        }
    }

    /// Has every byte handed over, unechoed. Does nothing unless the input is a terminal.
    pub fn take() {
        set(|_| {});
    }

    pub fn take_with_ctrl_c() {
        set(|mode| {
            [VINTR, VSUSP]
                .iter()
                .for_each(|&key| mode.control_chars[key as usize] = _POSIX_VDISABLE)
        });
    }

    pub fn suspend() {
        release();
        let _ = killpg(getpgrp(), Signal::SIGTSTP);
    }

    pub fn release() {
        if let Some(original) = lock(&ORIGINAL).take() {
            let _ = tcsetattr(stdin(), SetArg::TCSANOW, &original);
        }
    }

    /// Whether the driver was echoing. In an editor's shell buffer it is not.
    pub fn echoed() -> bool {
        lock(&ORIGINAL).as_ref().is_some_and(|mode| mode.local_flags.contains(LocalFlags::ECHO))
    }
}

#[cfg(not(unix))]
mod mode {
    pub fn take() {}

    pub fn take_with_ctrl_c() {}

    pub fn suspend() {}

    pub fn release() {}

    pub fn echoed() -> bool {
        false
    }
}
