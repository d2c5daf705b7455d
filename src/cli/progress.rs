//! Watches the statement under way: passes Ctrl-C on to it, and shows its progress once it has
//! taken a second.

use std::io::{IsTerminal, Write};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::keyboard::{self, is_dumb};
use super::status::STATUS_INTERRUPTED;
use crate::budget::{Budget, lock};
use crate::display::grouped;

/// How long a cancelled statement has to stop by itself. One huge multiplication cannot.
pub const GRACE: Duration = Duration::from_millis(400);
const QUIET: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);
const SPINNER: [char; 8] = ['⠁', '⠂', '⠄', '⡀', '⢀', '⠠', '⠐', '⠈'];

#[derive(Default)]
pub struct Watch(Mutex<State>);

#[derive(Default)]
struct State {
    budget: Option<Arc<Budget>>,
    /// Whether Ctrl-C ends the process, as in a script.
    fatal: bool,
    is_shown: bool,
    was_interrupted: bool,
}

impl State {
    /// Replaces the progress line. It is never padded, so an echoed `^C` cannot make it wrap.
    fn draw(&mut self, line: &str) {
        if std::mem::replace(&mut self.is_shown, !line.is_empty()) || self.is_shown {
            let _ = std::io::stderr().write_all(format!("\r{line}\x1b[K").as_bytes());
        }
    }
}

impl Watch {
    pub fn start() -> Arc<Watch> {
        let watch = Arc::new(Watch::default());
        let (for_signal, for_ticks) = (watch.clone(), watch.clone());
        // Without either thread the calculator still works, and Ctrl-C just ends it.
        let _ = ctrlc::set_handler(move || for_signal.interrupt());
        if std::io::stderr().is_terminal() && !is_dumb() {
            let _ = std::thread::Builder::new().spawn(move || {
                loop {
                    std::thread::sleep(TICK);
                    for_ticks.tick();
                }
            });
        }
        watch
    }

    pub fn follow(&self, budget: &Arc<Budget>, fatal: bool) {
        let mut state = lock(&self.0);
        (state.budget, state.fatal) = (Some(budget.clone()), fatal);
    }

    /// Clears the progress line, to make way for output. It returns after another second.
    pub fn hide(&self) {
        let mut state = lock(&self.0);
        state.budget.iter().for_each(|budget| budget.restart_clock());
        state.draw("");
    }

    pub fn is_cancelled(&self) -> bool {
        lock(&self.0).budget.as_ref().is_some_and(|budget| budget.is_cancelled())
    }

    /// Whether Ctrl-C has come since this was last asked.
    pub fn take_interruption(&self) -> bool {
        std::mem::take(&mut lock(&self.0).was_interrupted)
    }

    fn interrupt(&self) {
        lock(&self.0).was_interrupted = true;
        let is_fatal = || lock(&self.0).fatal;
        lock(&self.0).budget.iter().for_each(|budget| budget.cancel());
        if is_fatal() {
            std::thread::sleep(GRACE);
        }
        if is_fatal() {
            self.hide();
            keyboard::release();
            std::process::exit(STATUS_INTERRUPTED.into());
        }
    }

    fn tick(&self) {
        let mut state = lock(&self.0);
        let running = state.budget.as_ref().filter(|budget| !budget.is_cancelled());
        let progress = running.map(|budget| budget.progress()).unwrap_or_default();
        let Some(elapsed) =
            progress.started.map(|started| started.elapsed()).filter(|elapsed| *elapsed >= QUIET)
        else {
            return state.draw("");
        };
        let extent = match progress.total {
            0 if progress.done == 0 => String::new(),
            0 => format!(", {} {}", grouped(progress.done), progress.task),
            total => {
                format!(", {} of {} {}", grouped(progress.done), grouped(total), progress.task)
            }
        };
        let mut message = format!("working for {} s{extent} (Ctrl-C stops it)", elapsed.as_secs());
        let width =
            terminal_size::terminal_size_of(std::io::stderr()).map_or(80, |(width, _)| width.0);
        message.truncate(usize::from(width).saturating_sub(6));
        let turn = (elapsed.as_millis() / TICK.as_millis()) as usize % SPINNER.len();
        state.draw(&format!("{} {message}", SPINNER[turn]));
    }
}
