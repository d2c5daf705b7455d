//! A session: the public face of the calculator, and what it takes to run a source.

mod language;
mod limits;
pub(crate) mod saved;
mod source;
#[cfg(test)]
mod tests;

use std::cell::RefCell;
use std::sync::Arc;

pub(crate) use language::LANGUAGE;
pub use limits::{Cancel, Limits};
pub(crate) use source::{run_file, run_reader};

use crate::budget::Budget;
use crate::display::Screen;
use crate::display::output::Output;
use crate::error::{Error, Halt};
use crate::machine::{Machine, STATEMENT_STACK};
use crate::run::Host;
use crate::state::Origin;
use crate::state::State;

/// Bindings and settings that last from one script to the next.
///
/// ```
/// let mut session = polycalc::Session::new();
/// let mut printed = Vec::new();
/// session.run("ring Z; pdiv(x^2 + 1, 2x - 4)", |output| printed.push(output.text()))?;
/// assert_eq!(printed, ["[2*x + 4, 20]"]);
/// # Ok::<(), polycalc::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Session {
    pub(crate) state: State,
    machine: Arc<Machine>,
}

impl Session {
    /// A session over Q, with nothing bound.
    pub fn new() -> Session {
        Session::default()
    }

    /// The same, held to `limits`.
    pub fn with_limits(limits: Limits) -> Session {
        let state = State { forbids_files: limits.forbids_files, ..State::default() };
        Session { state, machine: Arc::new(limits.machine()) }
    }

    /// Runs `script`, passing each output to `emit`, up to its end, a `quit`, or an error.
    ///
    /// A statement that fails changes nothing. A `verify` that fails is an output, not an error.
    pub fn run(&mut self, script: &str, emit: impl FnMut(Output) + Send) -> Result<(), Error> {
        self.run_until(&Cancel::new(), script, emit)
    }

    /// As [`run`](Session::run), but `cancel` can end it, with an error that
    /// [`is_interrupted`](Error::is_interrupted).
    pub fn run_until(
        &mut self,
        cancel: &Cancel,
        script: &str,
        emit: impl FnMut(Output) + Send,
    ) -> Result<(), Error> {
        let run = || {
            let emit = RefCell::new(emit);
            let host = Host {
                language: &language::LANGUAGE,
                budget: Arc::new(Budget::until(cancel.0.clone(), self.machine.clone())),
                screen: Screen::default(),
                echo: false,
                emit: &|output| {
                    emit.borrow_mut()(output);
                    Ok(())
                },
            };
            source::run_reader(&mut self.state, script.as_bytes(), &Origin::named("script"), &host)
        };
        match on_large_stack(run)? {
            Err(Halt::Error(error)) => Err(error),
            Ok(()) | Err(Halt::Quit) => Ok(()),
        }
    }

    pub(crate) fn budget(&self) -> Arc<Budget> {
        Arc::new(Budget::new(self.machine.clone()))
    }
}

pub(crate) fn large_stack_thread() -> std::thread::Builder {
    std::thread::Builder::new().stack_size(STATEMENT_STACK)
}

pub(crate) fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Error> {
    std::thread::scope(|scope| {
        let thread = large_stack_thread().spawn_scoped(scope, work).map_err(Error::no_thread)?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
