//! A session: its bindings and settings, and the running of statements against them.

mod bindings;
pub(crate) mod builtins;
mod commands;
mod error;
mod eval;
mod files;
mod lean_type;
mod limits;
mod output;
mod read;
pub(crate) mod saved;
mod settings;
mod statement;
mod suggest;
#[cfg(test)]
mod tests;
mod value;

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use error::Error;
pub(crate) use error::Halt;
pub(crate) use files::Uncut;
pub use limits::{Cancel, Limits};
use output::Content;
pub use output::{Output, OutputKind};

use self::bindings::{ANS, Bindings};
use self::saved::FormatOne;
use self::settings::Settings;
use crate::budget::Budget;
use crate::display::Screen;
use crate::fault::{Fault, Outcome};
use crate::machine::{Machine, STATEMENT_STACK};
use crate::ring::Ring;
use crate::syntax::{Callable, Dialect, Lines, Source, Splitter};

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
    bindings: Bindings,
    settings: Settings,
    machine: Arc<Machine>,
    forbids_files: bool,
    /// Whether the user has been told that `pi` and `I` are variables.
    noted_constants: bool,
    /// Set while a file in save format 1 changes settings faster than it is worth following.
    layout_is_stale: bool,
}

/// Where output goes, and what governs a run.
pub(crate) struct Host<'a> {
    pub budget: Arc<Budget>,
    pub screen: Screen,
    /// Whether each statement is shown before its output.
    pub echo: bool,
    /// Returns `Halt::Quit` when nobody is reading any more.
    pub emit: &'a mut dyn FnMut(Output) -> Result<(), Halt>,
}

/// Where statements come from.
#[derive(Clone, Default)]
pub(crate) struct Origin {
    pub name: String,
    /// What relative paths start from.
    pub folder: PathBuf,
    /// The files being run, outermost first: each one's identity, and its name as given.
    pub chain: Vec<(PathBuf, String)>,
    /// How many `load` and `read` calls deep it is.
    pub loads: usize,
    /// How many of those are `read`.
    pub reads: usize,
    /// Typed at the prompt, where bindings echo.
    pub typed: bool,
    pub dialect: Dialect,
}

impl Origin {
    pub fn named(name: &str) -> Origin {
        Origin { name: name.into(), ..Origin::default() }
    }

    /// The file at `path`, reached from here.
    pub fn of_file(&self, path: &Path) -> Origin {
        let name = path.display().to_string();
        let link = (path.canonicalize().unwrap_or_else(|_| path.into()), name.clone());
        let folder = path.parent().unwrap_or(Path::new("")).into();
        Origin { name, folder, chain: [&self.chain[..], &[link]].concat(), ..Origin::default() }
    }
}

impl Session {
    /// A session over Q, with nothing bound.
    pub fn new() -> Session {
        Session::default()
    }

    /// The same, held to `limits`.
    pub fn with_limits(limits: Limits) -> Session {
        let (machine, forbids_files) = (Arc::new(limits.machine()), limits.forbids_files);
        Session { machine, forbids_files, ..Session::default() }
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
        mut emit: impl FnMut(Output) + Send,
    ) -> Result<(), Error> {
        let run = || {
            let mut emit = |output| {
                emit(output);
                Ok(())
            };
            let mut host = Host {
                budget: Arc::new(Budget::until(cancel.0.clone(), self.machine.clone())),
                screen: Screen::default(),
                echo: false,
                emit: &mut emit,
            };
            self.run_reader(script.as_bytes(), &Origin::named("script"), &mut host)
        };
        match on_large_stack(run)? {
            Err(Halt::Error(error)) => Err(error),
            Ok(()) | Err(Halt::Quit) => Ok(()),
        }
    }

    pub(crate) fn budget(&self) -> Arc<Budget> {
        Arc::new(Budget::new(self.machine.clone()))
    }

    /// A new session on the same machine.
    fn emptied(&self) -> Session {
        Session {
            machine: self.machine.clone(),
            forbids_files: self.forbids_files,
            ..Session::default()
        }
    }

    /// Adopts new settings, laying every binding out afresh if they call for it.
    fn adopt(&mut self, mut settings: Settings, budget: &Arc<Budget>) -> Outcome<()> {
        settings.rank()?;
        if self.layout_is_stale || !settings.lays_out_like(&self.settings) {
            let cx = settings.context(budget);
            self.bindings = self.bindings.map_polys(|poly, ring| {
                poly.reranked(|var| settings.var(var.name()), &cx.in_ring(ring.clone()))
            })?;
        }
        (self.settings, self.layout_is_stale) = (settings, false);
        Ok(())
    }

    fn renew_layout(&mut self, budget: &Arc<Budget>) -> Outcome<()> {
        if self.layout_is_stale { self.adopt(self.settings.clone(), budget) } else { Ok(()) }
    }

    /// Whether a name has a value in `ring`, as opposed to being a variable.
    fn has_value(&self, name: &str, ring: &Ring) -> bool {
        self.bindings.has(name)
            || matches!(name, "true" | "false" | ANS)
            || name == "i" && ring.is_gaussian()
    }

    /// Why a name cannot be bound, once the bindings of `replaced` are gone.
    fn obstacle_to_binding(&self, name: &str, replaced: &[&str]) -> Option<String> {
        let user = self.bindings.user_of(name, replaced);
        let is_gaussian =
            |user: &str| self.bindings.get(user).is_some_and(|b| b.ring.is_gaussian());
        if matches!(name, "true" | "false") {
            Some("is a value already".into())
        } else if name == "i" && (self.settings.ring.is_gaussian() || user.is_some_and(is_gaussian))
        {
            Some("is the square root of -1 in Z[i], which is in use".into())
        } else if self.settings.is_declared(name) || self.settings.type_of(name).is_some() {
            Some("is declared as a variable".into())
        } else {
            user.map(|user| format!("is a variable in `{user}`"))
        }
    }

    fn callable(&self, name: &str) -> Callable {
        match self.bindings.get(name) {
            _ if builtins::is_function(name) => Callable::Always,
            Some(binding) if !binding.parameters.is_empty() => Callable::IfTouching,
            _ => Callable::No,
        }
    }

    /// As in `Q distributed`.
    pub(crate) fn summary(&self) -> String {
        self.settings.summary()
    }

    /// Bound names and declared variables.
    pub(crate) fn names(&self) -> Vec<String> {
        let bound = self.bindings.in_order().into_iter().map(|(name, _)| name.to_string());
        bound.chain(self.settings.declared().iter().cloned()).collect()
    }

    pub(crate) fn run_file(&mut self, path: &Path, host: &mut Host) -> Result<(), Halt> {
        let origin = Origin::default().of_file(path);
        let file = std::fs::File::open(path)
            .map_err(|error| Error::unreadable(&origin.name, 1, error.into()))?;
        self.run_reader(Uncut::new(file), &origin, host)
    }

    /// Runs each statement as soon as its end has been read.
    pub(crate) fn run_reader(
        &mut self,
        reader: impl Read,
        origin: &Origin,
        host: &mut Host,
    ) -> Result<(), Halt> {
        let (mut lines, mut splitter) = (Lines::new(reader), Splitter::default());
        let (mut origin, mut format_one) = (origin.clone(), None);
        loop {
            let number = splitter.lines_read() + 1;
            let unreadable = |error| Error::unreadable(&origin.name, number, error);
            let Some(line) = lines.next_line(&host.budget).map_err(unreadable)? else { break };
            format_one.iter_mut().for_each(|file: &mut FormatOne| file.see(line));
            match saved::format_of(line) {
                Some(saved::FORMAT) if !splitter.needs_more() => {
                    splitter.finish();
                    self.run_ready(&mut splitter, &origin, host)?;
                    let (last, rest) = saved::restore(self, &mut lines, number, &origin, host)?;
                    splitter = Splitter::after_line(last - 1);
                    splitter.push_line(&rest);
                }
                Some(1) if number == 1 => {
                    (origin.dialect, format_one) = (Dialect::Saved, Some(FormatOne::default()));
                    splitter.push_line(line);
                }
                Some(later @ 3..) if number == 1 => {
                    return Err(saved::from_later_release(later, &origin).into());
                }
                _ => splitter.push_line(line),
            }
            self.run_ready(&mut splitter, &origin, host)?;
        }
        let line = splitter.lines_read();
        if format_one.as_ref().is_some_and(FormatOne::is_cut) {
            return Err(saved::cut_short(&origin, line).into());
        }
        splitter.finish();
        self.run_ready(&mut splitter, &origin, host)?;
        if format_one.as_ref().is_some_and(FormatOne::may_be_cut) {
            let note =
                format!("{} lacks its last lines, so it may have been cut short", origin.name);
            (host.emit)(Output { line, content: Content::Note(note) })?;
        }
        let unfit = |fault: Fault| Error::unreadable(&origin.name, line, fault.into());
        Ok(self.renew_layout(&host.budget).map_err(unfit)?)
    }

    fn run_ready(
        &mut self,
        splitter: &mut Splitter,
        origin: &Origin,
        host: &mut Host,
    ) -> Result<(), Halt> {
        std::iter::from_fn(|| splitter.next_statement())
            .try_for_each(|source| self.run_statement(&source, origin, host))
    }

    pub(crate) fn run_statement(
        &mut self,
        source: &Source,
        origin: &Origin,
        host: &mut Host,
    ) -> Result<(), Halt> {
        host.budget.begin_statement();
        let result = statement::Run { session: self, source, origin, host }.parse_and_perform();
        host.budget.end_statement();
        result.map_err(|stop| stop.located(source, origin))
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
