//! The command line: all terminal input and output.

mod arguments;
mod editor;
mod highlight;
mod history;
mod keyboard;
mod progress;
mod prompt;
mod status;
mod terminal;

use std::io::{IsTerminal, stdin};
use std::process::ExitCode;
use std::sync::Arc;

use self::arguments::{Arguments, Input};
use self::progress::Watch;
use self::terminal::Terminal;
use crate::display::Screen;
use crate::error::{Error, Halt};
use crate::run::Host;
use crate::session::{LANGUAGE, Session, on_large_stack, run_file, run_reader};
use crate::state::Origin;
use crate::state::files::Uncut;
use crate::state::replace::system::survive_file_size_limit;

/// The `polycalc` program. `meter` gives the bytes now allocated, for `--max-memory`.
pub fn main(meter: fn() -> usize) -> ExitCode {
    let (arguments, mut inputs) = Arguments::read();
    survive_file_size_limit();
    let watch = Watch::start();
    let terminal =
        Arc::new(Terminal::new(arguments.color, arguments.json, arguments.width, watch.clone()));
    if let Some(shell) = arguments.completions {
        let _ = terminal.write(&arguments::completions(shell));
        return terminal.status().into();
    }
    let interactive = arguments.interactive || inputs.is_empty() && stdin().is_terminal();
    if inputs.is_empty() && !interactive {
        inputs.push(Input::Stdin);
    }
    if interactive && !inputs.iter().any(|input| matches!(input, Input::Stdin)) {
        keyboard::take();
    }
    let mut session = Session::with_limits(arguments.limits().meter(meter));
    let run = || {
        let budget = session.budget();
        watch.follow(&budget, true);
        let host = Host {
            language: &LANGUAGE,
            budget,
            screen: Screen { height: None, ..terminal.screen() },
            echo: arguments.echo,
            emit: &|output| terminal.show(output),
        };
        let named = |name: &str| Origin { is_lean: arguments.lean, ..Origin::named(name) };
        let result = inputs.iter().try_for_each(|input| match input {
            Input::File(path) => run_file(&mut session.state, path, &named(""), &host),
            Input::Text(text) => {
                run_reader(&mut session.state, text.as_bytes(), &named("-e"), &host)
            }
            Input::Stdin => {
                run_reader(&mut session.state, Uncut::new(stdin()), &named("stdin"), &host)
            }
        });
        // Ctrl-C during the last statement's output must not pass for success.
        if watch.is_cancelled() { Err(Error::interrupted().into()) } else { result }
    };
    let result = match inputs.is_empty() {
        true => Ok(()),
        false => on_large_stack(run).unwrap_or_else(|error| Err(error.into())),
    };
    if let Err(Halt::Error(error)) = &result {
        terminal.fail(error);
    }
    // The prompt stays on the main thread, which is the one that hears of a resize.
    let status = match interactive && !matches!(result, Err(Halt::Quit)) {
        true => prompt::run(&mut session, &terminal, &watch, arguments.echo),
        false => terminal.status(),
    };
    // Freeing millions of terms one by one would only delay the exit.
    std::mem::forget(session);
    watch.hide();
    keyboard::release();
    status.into()
}
