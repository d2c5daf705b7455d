//! The flags.

use std::path::PathBuf;

use clap::{ColorChoice, CommandFactory, FromArgMatches, Parser, ValueHint};
use clap_complete::Shell;

use crate::session::Limits;

const EXIT_STATUSES: &str = "With no FILE or -e, opens the prompt on a terminal, or else runs standard input.\n\
    Exit status: 0 all well, 1 a check or a proof failed, 2 an error, 130 interrupted.";

/// An exact polynomial calculator
#[derive(Parser)]
#[command(name = "polycalc", version, after_help = EXIT_STATUSES)]
pub struct Arguments {
    /// Scripts to run in order, sharing their names and settings; - is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// Run TEXT, in order with the files
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    texts: Vec<String>,
    /// Open the prompt afterwards
    #[arg(short)]
    pub interactive: bool,
    /// Print each statement before its output
    #[arg(long)]
    pub echo: bool,
    /// Read every input as Lean, as a file named *.lean is, and prove its goals
    #[arg(long)]
    pub lean: bool,
    /// Print one JSON object a line
    #[arg(long)]
    pub json: bool,
    /// When to colour; auto colours terminals only, and honours NO_COLOR
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    pub color: ColorChoice,
    /// Columns for workings and plots [default: the terminal's, or 100]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(20..))]
    pub width: Option<u16>,
    /// Threads to compute on [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Memory to use at most, as 512M or 4G [default: half of what the process may use]
    #[arg(long, value_name = "SIZE", value_parser = byte_size)]
    max_memory: Option<usize>,
    /// Print a completion script for SHELL
    #[arg(long, value_name = "SHELL")]
    pub completions: Option<Shell>,
}

pub enum Input {
    File(PathBuf),
    Text(String),
    Stdin,
}

impl Arguments {
    /// The flags, and what to run in the order given. Exits on bad usage or `--help`.
    pub fn read() -> (Arguments, Vec<Input>) {
        // Usage and errors are coloured as the flags ask, so those are first read leniently.
        let matches = Arguments::command().try_get_matches().unwrap_or_else(|_| {
            let lenient = Arguments::command().ignore_errors(true).disable_help_flag(true);
            let words = std::env::args_os()
                .skip_while(|word| !word.as_encoded_bytes().starts_with(b"--color"));
            let found = lenient
                .try_get_matches_from(std::iter::once("polycalc".into()).chain(words.take(2)));
            let colour = found.ok().and_then(|found| found.get_one("color").copied());
            Arguments::command().color(colour.unwrap_or_default()).get_matches()
        });
        let mut arguments =
            Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        let positions = |id: &str| matches.indices_of(id).into_iter().flatten();
        let files = arguments
            .files
            .drain(..)
            .map(|path| if path.as_os_str() == "-" { Input::Stdin } else { Input::File(path) });
        let mut inputs: Vec<_> = positions("files")
            .zip(files)
            .chain(positions("texts").zip(arguments.texts.drain(..).map(Input::Text)))
            .collect();
        inputs.sort_by_key(|(position, _)| *position);
        (arguments, inputs.into_iter().map(|(_, input)| input).collect())
    }
}

impl Arguments {
    pub fn limits(&self) -> Limits {
        let limits = self.max_memory.into_iter().fold(Limits::default(), Limits::memory);
        self.threads.map(usize::from).into_iter().fold(limits, Limits::threads)
    }
}

pub fn completions(shell: Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "polycalc", &mut script);
    String::from_utf8_lossy(&script).into()
}

/// Units are powers of 1024, however they are spelt.
fn byte_size(text: &str) -> Result<usize, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let power = ["", "K", "M", "G", "T"]
        .iter()
        .position(|name| *name == unit.to_uppercase().trim_end_matches('B').trim_end_matches('I'));
    let bytes = number
        .trim()
        .parse::<f64>()
        .ok()
        .zip(power)
        .map(|(number, power)| number * 1024f64.powi(power as i32));
    bytes
        .filter(|&bytes| bytes >= 1048576.0)
        .map(|bytes| bytes as usize)
        .ok_or("give a size of 1M or more, such as 512M or 4G".into())
}
