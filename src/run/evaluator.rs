//! The evaluator of one statement: what it holds, and what it is handed.

use std::cell::Cell;
use std::sync::Arc;
use std::time::Instant;

use super::console::Console;
use super::memory::Memory;
use crate::budget::Budget;
use crate::display::Screen;
use crate::display::output::Output;
use crate::error::{At, Eval, Halt, refuse};
use crate::meaning::{Globals, Made, Names, Program, Scope, Sense, Vocabulary};
use crate::poly::{Context, Poly};
use crate::ring::Ring;
use crate::state::settings::Settings;
use crate::state::{Script, State};
use crate::syntax::{Argument, Dialect, Mark, Span, Statement};
use crate::value::Value;

/// The built-in functions and the commands, of which the evaluator knows nothing itself.
pub struct Language {
    pub vocabulary: Vocabulary,
    /// Takes the place of a function in the vocabulary.
    pub call: fn(&mut Evaluator, usize, &[Argument], Span) -> Eval<Value>,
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

/// What stands around the expression that is being worked out.
#[derive(Clone, Copy, Default)]
pub struct Around {
    pub in_loop: bool,
    /// The test of an `if`, `while` or `assert`.
    pub in_test: bool,
    /// A hypothesis, goal or certificate, which must read as it would in Lean.
    pub in_claim: bool,
    /// An expression that needs the value of a block, so that the block may not change the settings.
    pub in_expression: bool,
}

pub struct Evaluator<'a> {
    pub state: &'a mut State,
    pub host: Host<'a>,
    /// The ring, order and methods to compute with: those of the settings, unless `in_ring` is under way.
    pub cx: Context,
    /// The text that spans point into.
    pub script: Arc<Script>,
    pub scope: Scope,
    pub console: Console,
    /// While the equations of a `solve` are worked out, the divisors met that have variables.
    pub divisors: Option<Vec<Poly>>,
    /// When the statement began to be parsed, which `time` counts too.
    pub parsing_since: Option<Instant>,
    /// Set when a count is taken for an element of the ring.
    pub met_count: Cell<bool>,
    pub(super) program: Program,
    pub(super) globals: Globals,
    pub(super) memory: Memory,
    pub(super) around: Around,
    /// The state before the first block was run, to go back to after an error.
    pub(super) checkpoint: Option<State>,
}

impl<'a> Evaluator<'a> {
    pub fn new(state: &'a mut State, script: Arc<Script>, host: Host<'a>) -> Self {
        Evaluator {
            cx: state.settings.context(&host.budget),
            console: Console::new(script.source.clone()),
            state,
            host,
            script,
            scope: Scope::default(),
            divisors: None,
            parsing_since: None,
            met_count: Cell::new(false),
            program: Program::default(),
            globals: Globals::default(),
            memory: Memory::default(),
            around: Around::default(),
            checkpoint: None,
        }
    }

    /// One for the same place in the text, on another state, that prints nothing.
    pub fn fork<'b>(&self, state: &'b mut State) -> Evaluator<'b> {
        let (Host { language, screen, .. }, budget) = (&self.host, self.cx.budget.clone());
        let host = Host { language, budget, screen: *screen, echo: false, emit: &|_| Ok(()) };
        let mut fork = Evaluator {
            scope: self.scope.clone(),
            ..Evaluator::new(state, self.script.clone(), host)
        };
        // The locals may be laid out for other settings.
        fork.scope.changes += 1;
        fork
    }

    /// The rules for names, as they stand here.
    pub fn names(&self) -> Names<'_> {
        let Evaluator { state, scope, globals, cx, script, .. } = self;
        let (vocabulary, is_claim) = (&self.host.language.vocabulary, self.around.in_claim);
        Names { state, scope, globals, vocabulary, cx, script, is_claim }
    }

    /// Lends the program to the pass that settles names.
    pub(super) fn settle<T>(&mut self, pass: impl FnOnce(&mut Program, Names) -> T) -> T {
        let mut program = std::mem::take(&mut self.program);
        let settled = pass(&mut program, self.names());
        self.program = program;
        settled
    }

    /// What a name was settled as, if that still holds.
    #[inline]
    pub(super) fn sense(&self, mark: &Mark) -> Option<&Sense> {
        let sense = self.program.sense(mark)?;
        match sense {
            Sense::Local(slot) => self.scope.at(*slot).and(Some(sense)),
            _ => (!self.scope.has_unslotted()).then_some(sense),
        }
    }

    /// What a local that is set now must remember.
    pub(super) fn made(&self) -> Made {
        (self.cx.ring.clone(), self.scope.changes)
    }

    /// Runs `work` with something else around it.
    #[inline]
    pub(super) fn with<T>(&mut self, around: Around, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.around, around);
        let result = work(self);
        self.around = outer;
        result
    }

    /// Runs `work` on the text of a hypothesis, goal or certificate.
    pub fn claiming<T>(&mut self, span: Span, work: impl FnOnce(&mut Self) -> Eval<T>) -> Eval<T> {
        let in_claim = self.script.origin.dialect != Dialect::Saved;
        if in_claim && !self.state.settings.parameters.is_empty() {
            return refuse(
                span,
                "a proof may not be in a ring with parameters, since Lean does not know that they are not 0",
                format!("choose `ring {}`, where they are variables", self.cx.ring),
            );
        }
        self.with(Around { in_claim, ..self.around }, work)
    }

    /// Runs `work` on another text, in which the variables `listed` count as declared.
    pub fn within<T>(
        &mut self,
        script: Arc<Script>,
        listed: impl IntoIterator<Item = String>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let script = std::mem::replace(&mut self.script, script);
        let listed: Vec<String> = listed.into_iter().collect();
        let outer = std::mem::replace(&mut self.scope.listed, listed.iter().cloned().collect());
        listed.iter().for_each(|name| self.outdate(name));
        let result = work(self);
        (self.script, self.scope.listed) = (script, outer);
        listed.iter().for_each(|name| self.outdate(name));
        result
    }

    /// Runs `work` in another ring, and not as a claim.
    pub fn in_ring<T>(&mut self, ring: Ring, work: impl FnOnce(&mut Self) -> T) -> T {
        let ring = std::mem::replace(&mut self.cx.ring, ring);
        self.unsettle();
        let result = self.with(Around { in_claim: false, ..self.around }, work);
        self.unsettle();
        self.cx.ring = ring;
        result
    }

    /// Refuses a change to the settings or definitions where it would affect work under way.
    pub fn require_top_level(&self, span: Span) -> Eval<()> {
        let (message, mend) = match (self.scope.calls, self.around.in_expression) {
            (0, false) => return Ok(()),
            (0, true) => (
                "this cannot be done in the middle of an expression",
                "make the `if` a statement of its own",
            ),
            _ => {
                ("a `def` changes no setting, hypothesis or definition", "do this before the call")
            }
        };
        refuse(span, message, mend)
    }

    /// Changes the settings.
    pub fn adopt(&mut self, mut settings: Settings, span: Span) -> Eval<()> {
        if self.script.origin.dialect == Dialect::Saved {
            // Format 1 ranks the variables anew for each ring, so following it would be quadratic.
            settings.rank().at(span)?;
            self.state.layout_is_stale |= !settings.lays_out_like(&self.state.settings);
            self.state.settings = settings;
        } else {
            self.state.adopt(settings, &self.cx.budget).at(span)?;
        }
        self.follow_state();
        Ok(())
    }

    /// Must follow any change to the state that the evaluator did not make itself.
    pub fn follow_state(&mut self) {
        self.cx = self.state.settings.context(&self.cx.budget);
        self.scope.changes += 1;
        self.unsettle();
    }

    /// Forgets all that was worked out from what any name meant.
    fn unsettle(&mut self) {
        (self.program, self.globals, self.memory) = Default::default();
    }

    /// Forgets all that was worked out from what `name` meant.
    pub(super) fn outdate(&mut self, name: &str) {
        if self.globals.outdate(name) {
            self.memory = Memory::default();
        }
    }
}
