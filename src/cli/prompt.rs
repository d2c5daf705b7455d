//! The interactive loop.

use std::io::IsTerminal;
use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{Behavior, ColorMode, CompletionType, Config, Editor};

use super::editor::Assistant;
use super::history;
use super::keyboard::{self, is_dumb};
use super::progress::{GRACE, Watch};
use super::status::STATUS_ERROR;
use super::terminal::{Terminal, visible};
use crate::display::{Markup, Style};
use crate::error::{Error, Halt};
use crate::fault::Fault;
use crate::lean::{self, text::Paste};
use crate::run::{Host, run_statement};
use crate::session::{LANGUAGE, Session, large_stack_thread};
use crate::state::Origin;
use crate::state::State;
use crate::syntax::{Source, Splitter};

const HISTORY_ENTRIES: usize = 10_000;
/// A longer entry is pasted data, which would only slow every later start.
const MAX_HISTORY_ENTRY: usize = 1 << 16;

const FASTER_THAN_TYPING: Duration = Duration::from_millis(10);

struct Prompt<'a> {
    session: &'a mut Session,
    terminal: &'a Arc<Terminal>,
    watch: &'a Watch,
    echo: bool,
    previous: Option<Previous>,
    /// Whether a `⊢` has been entered, and no statement has succeeded since.
    after_goal: bool,
    /// Left for the next statement's thread to free, whose stack can take the deepest value.
    outdated: Vec<Session>,
}

/// The last entry, if it was one statement, which the next may continue as it would in a
/// script. A terminal that pastes line by line needs this.
struct Previous {
    text: String,
    binds: bool,
    before: Session,
}

/// Returns the exit status.
pub fn run(session: &mut Session, terminal: &Arc<Terminal>, watch: &Watch, echo: bool) -> u8 {
    watch.follow(&session.budget(), false);
    let (previous, after_goal, outdated) = Default::default();
    let prompt = Prompt { session, terminal, watch, echo, previous, after_goal, outdated };
    match std::mem::ManuallyDrop::new(prompt).converse() {
        Ok(()) => 0,
        Err(error) => {
            terminal.remark(&format!("error: cannot use the terminal: {error}"));
            STATUS_ERROR
        }
    }
}

/// The line editor, with its history.
struct LineEditor {
    editor: Editor<Assistant, DefaultHistory>,
    history_file: Option<std::path::PathBuf>,
}

impl LineEditor {
    fn open(has_colours: bool) -> rustyline::Result<LineEditor> {
        let is_redirected = !std::io::stdout().is_terminal();
        let config = Config::builder()
            .behavior(if is_redirected { Behavior::PreferTerm } else { Behavior::Stdio })
            .color_mode(if has_colours { ColorMode::Forced } else { ColorMode::Disabled })
            .completion_type(CompletionType::List)
            .max_history_size(HISTORY_ENTRIES)?;
        let (mut editor, history_file) = (Editor::with_config(config.build())?, history::file());
        editor.set_helper(Some(Assistant::default()));
        history_file.iter().for_each(|path| history::load(editor.history_mut(), path));
        Ok(LineEditor { editor, history_file })
    }

    fn read(
        &mut self,
        prompt: &str,
        session: &Session,
        offered: Option<String>,
    ) -> rustyline::Result<String> {
        if let Some(assistant) = self.editor.helper_mut() {
            let definitions = session.state.definitions.iter();
            assistant.defined =
                definitions.map(|(name, definition)| (name.clone(), definition.usage())).collect();
            assistant.offered =
                offered.filter(|text| visible(text) == *text && !text.contains(['\n', '\t']));
            assistant.names = session.state.names();
        }
        self.editor.readline(prompt)
    }

    fn remember(&mut self, entry: &str) {
        if !entry.trim().is_empty()
            && entry.len() <= MAX_HISTORY_ENTRY
            && self.editor.add_history_entry(entry.trim_end()).unwrap_or(false)
        {
            self.history_file
                .iter()
                .for_each(|path| history::append(self.editor.history_mut(), path));
        }
    }
}

impl Prompt<'_> {
    fn converse(&mut self) -> rustyline::Result<()> {
        let can_edit = std::io::stdin().is_terminal() && !is_dumb();
        let mut editor =
            can_edit.then(|| LineEditor::open(self.terminal.colours_typed)).transpose()?;
        if self.terminal.screen().height.is_some() {
            let _ = self.terminal.write_markup(&Markup::of(
                Style::Faint,
                concat!("polycalc ", env!("CARGO_PKG_VERSION"), ". Type `help`; Ctrl-D leaves."),
            ));
        }
        let mut offered = None;
        loop {
            keyboard::take();
            let (prompt, asked) =
                (format!("{}> ", self.session.state.settings.summary()), Instant::now());
            let entry = match &mut editor {
                Some(editor) => editor.read(&prompt, self.session, offered.clone()),
                None => keyboard::read_entry(&prompt, || self.watch.take_interruption()),
            };
            let entry = match entry {
                Ok(entry) => entry,
                Err(ReadlineError::Interrupted) => {
                    offered = None;
                    continue;
                }
                Err(ReadlineError::Eof) => return Ok(()),
                Err(ReadlineError::Io(error))
                    if error.kind() == std::io::ErrorKind::InvalidData =>
                {
                    self.terminal.remark("error: that was not valid UTF-8 text");
                    continue;
                }
                Err(error) => return Err(error),
            };
            offered.take_if(|_| !entry.trim().is_empty());
            let pasted = asked.elapsed() < FASTER_THAN_TYPING;
            editor.iter_mut().for_each(|editor| editor.remember(&entry));
            match self.enter(&entry, pasted) {
                Ok(()) => {}
                Err(Halt::Error(error)) => {
                    self.terminal.fail(&error);
                    // One from a file is for that file.
                    offered =
                        error.0.corrections.first().filter(|_| error.file() == "input").cloned();
                }
                Err(Halt::Quit) => return Ok(()),
            }
        }
    }

    /// `pasted` says that the entry was already waiting when the prompt appeared.
    fn enter(&mut self, entry: &str, pasted: bool) -> Result<(), Halt> {
        let mut text = entry.replace("\r\n", "\n").replace('\r', "\n");
        if lean::text::paste(&text) != Paste::Script {
            self.outdated.extend(self.previous.take().map(|previous| previous.before));
            return self
                .execute(Session::clone(self.session), move |_, host| {
                    lean::text::run("input", &text, host)
                })
                .map(|copy| self.outdated.push(copy));
        }
        if let Some(Previous { text: earlier, binds, mut before }) = self.previous.take() {
            let joined = format!("{earlier}\n{text}");
            // `* 2` under a result could as well mean `ans * 2`, and a typed `-x` is a new statement.
            let continues = |first: &Source| match first.problem {
                Some(_) => pasted,
                None => {
                    first.span.end > earlier.len()
                        && (binds || text.trim_start().starts_with(['+', '-', '−', 'e']))
                }
            };
            if Splitter::statements(&joined).first().is_some_and(continues) {
                self.terminal.remark(
                    "note: this line is read together with the one above, whose result is undone",
                );
                text = joined;
                std::mem::swap(self.session, &mut before);
            }
            self.outdated.push(before);
        }
        let statements = Splitter::statements(&text);
        for (index, source) in statements.iter().enumerate() {
            let follows_goal = self.after_goal;
            self.after_goal |= statements[index..].iter().any(Source::is_goal);
            let (own, origin) = (
                Source { follows_goal, ..source.clone() },
                Origin { typed: true, ..Origin::named("input") },
            );
            let after = self.execute(self.session.clone(), move |state, host| {
                run_statement(state, own, &origin, host)
            })?;
            self.after_goal = source.is_goal();
            let before = std::mem::replace(self.session, after);
            match statements.len() {
                1 => {
                    self.previous =
                        Some(Previous { text: text.clone(), binds: source.binds(), before })
                }
                _ => self.outdated.push(before),
            }
        }
        Ok(())
    }

    /// Runs a statement on a copy of the session, on a thread of its own, so that one which
    /// does not heed Ctrl-C in time can be left behind with nothing lost.
    fn execute(
        &mut self,
        mut session: Session,
        run: impl FnOnce(&mut State, &Host) -> Result<(), Halt> + Send + 'static,
    ) -> Result<Session, Halt> {
        let (budget, terminal, echo) = (session.budget(), self.terminal.clone(), self.echo);
        self.watch.follow(&budget, false);
        let ((sender, receiver), watched) = (channel(), budget.clone());
        let outdated = std::mem::take(&mut self.outdated);
        let work = move || {
            drop(outdated);
            let emit = &|output| if budget.is_cancelled() { Ok(()) } else { terminal.show(output) };
            let host = Host {
                language: &LANGUAGE,
                budget: budget.clone(),
                screen: terminal.screen(),
                echo,
                emit,
            };
            let result = run(&mut session.state, &host);
            let _ = sender.send(result.map(|()| session));
        };
        large_stack_thread().spawn(work).map_err(Error::no_thread)?;
        let mut cancelled_at = None;
        let result = loop {
            match receiver.recv_timeout(Duration::from_millis(50)) {
                Ok(_) if watched.is_cancelled() => break Err(Error::interrupted().into()),
                Ok(result) => break result,
                // A shell resets the mode when a job is stopped.
                Err(RecvTimeoutError::Timeout) if !watched.is_cancelled() => keyboard::take(),
                Err(RecvTimeoutError::Timeout)
                    if cancelled_at.get_or_insert_with(Instant::now).elapsed() < GRACE => {}
                Err(RecvTimeoutError::Timeout) => break Err(Error::interrupted().into()),
                Err(RecvTimeoutError::Disconnected) => {
                    break Err(Error::general(
                        "input",
                        1,
                        Fault::Internal("the statement crashed").to_string(),
                    )
                    .into());
                }
            }
        };
        watched.end_statement();
        self.watch.hide();
        result
    }
}
