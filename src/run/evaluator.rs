//! The evaluator of one statement: what it holds, and what it is handed.

use std::cell::{Cell, OnceCell};
use std::collections::HashSet;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Instant;

use rustc_hash::FxHashMap;

use super::memory::Memory;
use super::scope::Scope;
use crate::budget::Budget;
use crate::display::output::{Content, Output};
use crate::display::sheet::Sheet;
use crate::display::{Markup, Printer, Screen};
use crate::error::{At, Eval, Halt, Stop};
use crate::fault::Outcome;
use crate::meaning::Vocabulary;
use crate::poly::{Context, Poly, Var};
use crate::ring::Ring;
use crate::state::Origin;
use crate::state::State;
use crate::syntax::{Argument, Block, Source, Span, Statement};
use crate::value::Value;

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
    /// While the equations of a `solve` are worked out, the divisors met that have variables.
    pub divisors: Option<Vec<Poly>>,
    /// When the statement began to be parsed, which `time` counts too.
    pub parsing_since: Option<Instant>,
    pub notes: Vec<String>,
    /// Those that `note` has been given, so that a loop does not repeat one.
    pub(super) noted: HashSet<String>,
    /// Under `latex`.
    pub writes_latex: bool,
    /// Under `steps verify`.
    pub shows_heaps: bool,
    /// Set when a count is taken for an element of the ring.
    pub met_count: Cell<bool>,
    pub(super) scope: Scope,
    pub(super) memory: Memory,
    /// The definitions that have been called, parsed.
    pub(super) bodies: FxHashMap<String, Rc<Block>>,
    /// How often the settings, or what names may be called, have changed.
    pub(super) changes: u64,
    /// What that was when the statement under way was parsed.
    pub(super) parsed_at: u64,
    /// Counts what a remembered call would fail to do again, such as printing.
    pub(super) effects: u64,
    /// How many `if` blocks and calls are being run for their value.
    pub(super) open_expressions: usize,
    pub(super) in_loop: bool,
    /// Whether the test of an `if`, `while` or `assert` is being worked out.
    pub(super) in_test: bool,
    /// The state before the first block was run, to go back to after an error.
    pub(super) checkpoint: Option<State>,
    /// The statement that outputs are said to come from, and where in it.
    pub(super) place: (Arc<Source>, usize),
    /// The name of every index so far.
    pub(super) past_indices: HashSet<String>,
    /// Names already looked up: variables, and bindings mapped into the current ring.
    pub(super) known: FxHashMap<String, Value>,
    /// The variables met since the last notes were given.
    pub(super) new_variables: Vec<String>,
    /// Variables that count as declared for now: those in a file's header, or a new ring's generator.
    pub listed: HashSet<String>,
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
            place: (source.clone(), source.span.start),
            state,
            host,
            source,
            origin,
            censor: None,
            divisors: None,
            parsing_since: None,
            notes: Vec::new(),
            noted: HashSet::new(),
            writes_latex: false,
            shows_heaps: false,
            met_count: Cell::new(false),
            scope: Scope::default(),
            memory: Memory::default(),
            bodies: FxHashMap::default(),
            changes: 0,
            parsed_at: 0,
            effects: 0,
            open_expressions: 0,
            in_loop: false,
            in_test: false,
            checkpoint: None,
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
        // The locals may be laid out for other settings.
        let changes = self.changes + 1;
        Evaluator { scope: self.scope.clone(), changes, parsed_at: changes, ..fresh }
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
        let censor = self.censor.take();
        (self.known, self.memory) = Default::default();
        let result = work(self);
        (self.known, self.memory) = Default::default();
        (self.cx.ring, self.censor) = (ring, censor);
        result
    }

    /// Must follow any change to the state that the evaluator did not make itself.
    pub fn follow_state(&mut self) {
        self.cx = self.state.settings.context(&self.cx.budget);
        self.known.clear();
        self.bodies.clear();
        (self.memory, self.changes) = (Memory::default(), self.changes + 1);
    }

    /// What a local that is made now must remember.
    pub(super) fn made(&self) -> (Ring, u64) {
        (self.cx.ring.clone(), self.changes)
    }

    /// Keeps the calls under way from being remembered.
    pub fn has_effect(&mut self) {
        self.effects += 1;
    }

    pub fn vocabulary(&self) -> &'static Vocabulary {
        &self.host.language.vocabulary
    }

    pub fn is_function(&self, name: &str) -> bool {
        self.vocabulary().has_function(name, self.state)
            && (self.scope.get(name).is_none() || self.vocabulary().is_reserved(name))
    }

    pub fn submit(&self, step: Step, span: Span) -> Eval<()> {
        self.censor.map_or(Ok(()), |censor| censor(self, step, span))
    }

    pub fn emit(&mut self, content: Content) -> Eval<()> {
        self.has_effect();
        self.flush_notes()?;
        self.emit_now(if self.writes_latex { content.in_latex() } else { content })
    }

    /// Prints the working that `write` makes, with polynomials collected in `var`.
    pub fn working(
        &mut self,
        var: Option<&Var>,
        span: Span,
        write: impl FnOnce(&mut Sheet) -> Outcome<()>,
    ) -> Eval<()> {
        let cx = self.cx.clone();
        let mut sheet = Sheet::new(var, self.host.screen, &cx);
        write(&mut sheet).at(span)?;
        let content = if self.writes_latex {
            sheet.latex().map(Content::Latex)
        } else {
            sheet.text().map(Content::Text)
        };
        self.emit(content.at(span)?)
    }

    pub(super) fn emit_now(&self, content: Content) -> Eval<()> {
        let line = self.place.0.position(self.place.1).0;
        (self.host.emit)(Output { line, content }).map_err(Stop::Halt)
    }

    pub fn text(&mut self, markup: Markup) -> Eval<()> {
        self.emit(Content::Text(markup))
    }

    pub fn quote(&self, span: Span) -> String {
        span.quoted(&self.source.text)
    }

    /// As in `, with k = 3`.
    pub fn indices_briefly(&self) -> String {
        let integers = self
            .scope
            .visible()
            .iter()
            .filter_map(|local| Some((&local.name, self.index_value(&local.name)?)));
        let shown = integers.take(8).map(|(name, value)| {
            format!("{name} = {}", Value::Count(value.clone()).brief(&self.cx))
        });
        Some(shown.collect::<Vec<_>>().join(", "))
            .filter(|all| !all.is_empty())
            .map_or(String::new(), |all| format!(", with {all}"))
    }

    /// A polynomial, short enough for a message.
    pub fn brief(&self, poly: &Poly) -> String {
        Printer::brief(poly, &self.cx)
    }
}
