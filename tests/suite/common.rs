//! Runs the real binary.

use std::path::{Path, PathBuf};
use std::time::Duration;

use assert_cmd::Command;

pub const BINARY: &str = env!("CARGO_BIN_EXE_polycalc");

#[derive(Debug, PartialEq)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A status of -1 is a signal, or a run that had to be killed.
pub fn finish(command: &mut Command, input: impl Into<Vec<u8>>) -> Run {
    let output = command.write_stdin(input).timeout(Duration::from_secs(120)).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        status: output.status.code().unwrap_or(-1),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

/// Every correction that the run offers is then tried in its place, and must be no error.
pub fn run_in(folder: &Path, arguments: &[&str], input: impl Into<Vec<u8>>) -> Run {
    let input = input.into();
    let run = run_once(folder, arguments, input.clone());
    let script = match arguments {
        ["-e", script] => script.to_string(),
        _ => String::from_utf8_lossy(&input).into(),
    };
    if arguments.is_empty() || arguments[0] == "-e" && arguments.len() == 2 {
        for offered in run.offers() {
            let mended = run_once(folder, &[], before_error(&script, &run) + offered);
            assert!(mended.status < 2, "{script}\n{run:?}\nand then {mended:?}");
        }
    }
    run
}

pub fn run_once(folder: &Path, arguments: &[&str], input: impl Into<Vec<u8>>) -> Run {
    finish(Command::new(BINARY).current_dir(folder).args(arguments), input)
}

impl Run {
    /// The statements on the `try` lines of its error.
    pub fn offers(&self) -> Vec<&str> {
        self.err.lines().filter_map(|line| line.trim_start().strip_prefix("= try: ")).collect()
    }
}

/// The statements of `script` before the one at which `run` stopped.
fn before_error(script: &str, run: &Run) -> String {
    let place = run.err.lines().find(|line| line.starts_with("error: ")).unwrap();
    let mut numbers = place.split(':').filter_map(|part| part.parse::<usize>().ok());
    let (line, column) = (numbers.next().unwrap(), numbers.next().unwrap());
    let mut lines = script.split_inclusive('\n');
    let mut text: String = lines.by_ref().take(line - 1).collect();
    text.extend(lines.flat_map(str::chars).take(column - 1));
    let depth = |part: &str| {
        part.matches(['(', '[', '{']).count() as i64 - part.matches([')', ']', '}']).count() as i64
    };
    let end = text.rmatch_indices([';', '\n']).find(|(at, _)| depth(&text[..*at]) == 0);
    end.map_or(String::new(), |(at, _)| text[..=at].into())
}

pub fn run(arguments: &[&str], input: impl Into<Vec<u8>>) -> Run {
    run_in(root(), arguments, input)
}

/// Runs a line of bash, in which `$P` is the binary.
pub fn shell(folder: &Path, line: &str) -> Run {
    finish(Command::new("bash").current_dir(folder).args(["-c", line]).env("P", BINARY), "")
}

pub fn json(script: &str) -> Vec<serde_json::Value> {
    run(&["--json"], script).out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

pub fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        root().join(folder).read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort();
    assert!(!paths.is_empty(), "nothing in {folder}");
    paths
}

/// Replaces each figure in seconds, which has six decimals, with `#.######`.
pub fn without_times(text: &str) -> String {
    let is_time = |word: &str| {
        word.parse::<f64>().is_ok() && word.split_once('.').is_some_and(|(_, tail)| tail.len() == 6)
    };
    let mask = |piece: &str| {
        if is_time(piece.trim_end()) {
            piece.replace(piece.trim_end(), "#.######")
        } else {
            piece.into()
        }
    };
    text.split_inclusive([' ', '\n']).map(mask).collect()
}

#[track_caller]
pub fn assert_refused(run: &Run, cause: &str) {
    assert!(run.status == 2 && run.err.contains(cause), "wanted {cause:?}, got {run:?}");
    assert!(run.err.len() < 4000, "the message is too long: {}", run.err.len());
}
