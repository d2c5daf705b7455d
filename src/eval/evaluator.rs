//! The evaluator of one statement: what it holds, and what it is handed.

use std::cell::{Cell, OnceCell};
use std::collections::HashSet;
use std::sync::Arc;
use std::time::Instant;

use rustc_hash::FxHashMap;

use super::error::{Eval, Halt, Stop};
use super::output::{Content, Output};
use super::value::Value;
use super::{Origin, State, Vocabulary};
use crate::budget::Budget;
use crate::display::{Markup, Printer, Screen};
use crate::poly::{Context, Poly};
use crate::ring::{Int, Ring};
use crate::syntax::{Argument, Source, Span, Statement};

/// Characters that a value may take in a message.
pub const MESSAGE_ROOM: usize = 120;

/// The built-in functions and the commands, of which the evaluator knows nothing itself.
pub struct Language {
    pub vocabulary: Vocabulary,
    pub call: fn(&mut Evaluator, &str, &[Argument], Span) -> Eval<Value>,
    pub perform: fn(&mut Evaluator, &Statement) -> Eval<()>,
}

/// Where output goes, and what governs a run.
#[derive(Clone)]
pub struct Host<'a> {
    pub language: &'static Language,
    pub budget: Arc<Budget>,
    pub screen: Screen,
    /// Whether each statement is shown before its output.
    pub echo: bool,
    /// Returns `Halt::Quit` when nobody is reading any more.
    pub emit: &'a dyn Fn(Output) -> Result<(), Halt>,
}

/// A step that a stricter reading of the text might refuse.
pub enum Step<'a> {
    /// A division by this, or a negative power of it.
    Divisor(&'a Poly),
    /// A sum or quotient on the way to an exponent.
    Exponent(&'a Poly),
    /// An undeclared variable with a factor after it.
    Juxtaposed(&'a str),
}

pub type Censor = fn(&Evaluator, Step, Span) -> Eval<()>;

pub struct Evaluator<'a> {
    pub state: &'a mut State,
    pub host: Host<'a>,
    pub source: Arc<Source>,
    pub origin: Arc<Origin>,
    /// That of the settings, except during `in_ring`.
    pub cx: Context,
    pub censor: Option<Censor>,
    /// When the statement began to be parsed, which `time` counts too.
    pub parsing_since: Option<Instant>,
    pub notes: Vec<String>,
    /// Set when a count is taken for an element of the ring.
    pub met_count: Cell<bool>,
    /// The indices of the `sum` and `prod` calls under way, innermost last.
    pub(super) indices: Vec<(String, Int)>,
    /// The name of every index so far.
    pub(super) past_indices: HashSet<String>,
    /// Names already looked up: variables, and bindings mapped into the current ring.
    pub(super) known: FxHashMap<String, Value>,
    /// The variables met since the last notes were given.
    pub(super) new_variables: Vec<String>,
    /// The variables that the file being read lists in its header.
    pub(super) listed: HashSet<String>,
    pub(super) in_latex: OnceCell<bool>,
}

impl<'a> Evaluator<'a> {
    pub fn new(
        state: &'a mut State,
        source: Arc<Source>,
        origin: Arc<Origin>,
        host: Host<'a>,
    ) -> Self {
        Evaluator {
            cx: state.settings.context(&host.budget),
            state,
            host,
            source,
            origin,
            censor: None,
            parsing_since: None,
            notes: Vec::new(),
            met_count: Cell::new(false),
            indices: Vec::new(),
            past_indices: HashSet::new(),
            known: FxHashMap::default(),
            new_variables: Vec::new(),
            listed: HashSet::new(),
            in_latex: OnceCell::new(),
        }
    }

    /// One for the same place in the text, on another state, that prints nothing.
    pub fn fork<'b>(&self, state: &'b mut State) -> Evaluator<'b> {
        let Host { language, screen, .. } = self.host;
        let host = Host {
            language,
            budget: self.cx.budget.clone(),
            screen,
            echo: false,
            emit: &|_| Ok(()),
        };
        let fresh = Evaluator::new(state, self.source.clone(), self.origin.clone(), host);
        Evaluator { indices: self.indices.clone(), ..fresh }
    }

    /// Runs `work` on another text.
    pub(super) fn within<T>(
        &mut self,
        source: Arc<Source>,
        origin: Arc<Origin>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = (
            std::mem::replace(&mut self.source, source),
            std::mem::replace(&mut self.origin, origin),
        );
        let in_latex = std::mem::take(&mut self.in_latex);
        let result = work(self);
        ((self.source, self.origin), self.in_latex) = (outer, in_latex);
        result
    }

    /// Runs `work` in another ring, with no censor.
    pub fn in_ring<T>(&mut self, ring: Ring, work: impl FnOnce(&mut Self) -> T) -> T {
        let ring = std::mem::replace(&mut self.cx.ring, ring);
        let outer = (std::mem::take(&mut self.known), self.censor.take());
        let result = work(self);
        (self.cx.ring, (self.known, self.censor)) = (ring, outer);
        result
    }

    /// Must follow any change to the state that the evaluator did not make itself.
    pub fn follow_state(&mut self) {
        self.cx = self.state.settings.context(&self.cx.budget);
        self.known.clear();
    }

    pub fn vocabulary(&self) -> &'static Vocabulary {
        &self.host.language.vocabulary
    }

    pub fn is_function(&self, name: &str) -> bool {
        self.vocabulary().function(name).is_some()
    }

    pub(super) fn submit(&self, step: Step, span: Span) -> Eval<()> {
        self.censor.map_or(Ok(()), |censor| censor(self, step, span))
    }

    pub fn emit(&mut self, content: Content) -> Eval<()> {
        self.flush_notes()?;
        self.emit_now(content)
    }

    pub(super) fn emit_now(&self, content: Content) -> Eval<()> {
        let line = self.source.position(self.source.span.start).0;
        (self.host.emit)(Output { line, content }).map_err(Stop::Halt)
    }

    pub fn text(&mut self, markup: Markup) -> Eval<()> {
        self.emit(Content::Text(markup))
    }

    pub fn quote(&self, span: Span) -> String {
        span.quoted(&self.source.text)
    }

    /// A polynomial, short enough for a message.
    pub fn brief(&self, poly: &Poly) -> String {
        Printer::within(MESSAGE_ROOM, poly, &self.cx).unwrap_or_else(|_| "...".into())
    }
}
