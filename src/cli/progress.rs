//! Watches the statement under way: passes Ctrl-C on to it, and shows its progress once it has
//! taken a second.

use std::io::IsTerminal;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::STATUS_INTERRUPTED;
use super::terminal::is_dumb;
use crate::budget::{Budget, lock};
use crate::display::grouped;

/// How long a cancelled statement has to stop by itself. One huge multiplication cannot.
pub const GRACE: Duration = Duration::from_millis(400);
const QUIET: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct Watch(Mutex<State>);

#[derive(Default)]
struct State {
    budget: Option<Arc<Budget>>,
    /// Whether Ctrl-C ends the process, as in a script.
    fatal: bool,
    bar: Option<ProgressBar>,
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
        state.bar.take().iter().for_each(ProgressBar::finish_and_clear);
    }

    pub fn is_cancelled(&self) -> bool {
        lock(&self.0).budget.as_ref().is_some_and(|budget| budget.is_cancelled())
    }

    fn interrupt(&self) {
        let is_fatal = || lock(&self.0).fatal;
        lock(&self.0).budget.iter().for_each(|budget| budget.cancel());
        if is_fatal() {
            std::thread::sleep(GRACE);
        }
        if is_fatal() {
            self.hide();
            std::process::exit(STATUS_INTERRUPTED.into());
        }
    }

    fn tick(&self) {
        let mut state = lock(&self.0);
        let progress = state.budget.as_ref().map(|budget| budget.progress()).unwrap_or_default();
        let Some(elapsed) =
            progress.started.map(|started| started.elapsed()).filter(|elapsed| *elapsed >= QUIET)
        else {
            return state.bar.take().iter().for_each(ProgressBar::finish_and_clear);
        };
        let style = || {
            ProgressStyle::with_template("{spinner} {msg}")
                .unwrap_or_else(|_| ProgressStyle::default_spinner())
        };
        let bar = state.bar.get_or_insert_with(|| ProgressBar::new_spinner().with_style(style()));
        let extent = match progress.total {
            0 => String::new(),
            total => {
                format!(", {} of {} {}", grouped(progress.done), grouped(total), progress.task)
            }
        };
        let mut message = format!("working for {} s{extent} (Ctrl-C stops it)", elapsed.as_secs());
        // If the terminal's echo of `^C` wrapped the line, it could not be cleared.
        let width =
            terminal_size::terminal_size_of(std::io::stderr()).map_or(80, |(width, _)| width.0);
        message.truncate(usize::from(width).saturating_sub(6));
        bar.set_message(message);
        bar.tick();
    }
}
