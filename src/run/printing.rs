//! Outputs and notes, on their way to the host.

use super::Evaluator;
use crate::display::Markup;
use crate::display::Printer;
use crate::display::output::{Content, Output};
use crate::display::sheet::Sheet;
use crate::error::{At, Eval, Stop};
use crate::fault::Outcome;
use crate::meaning::notes;
use crate::poly::{Poly, Var};
use crate::state::Lesson;
use crate::syntax::{Dialect, Span};

impl Evaluator<'_> {
    /// Keeps the calls under way from being remembered.
    pub fn has_effect(&mut self) {
        self.console.effects += 1;
    }

    pub fn emit(&mut self, content: Content) -> Eval<()> {
        self.has_effect();
        self.flush_notes()?;
        self.emit_now(if self.console.writes_latex { content.in_latex() } else { content })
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
        let content = if self.console.writes_latex {
            sheet.latex().map(Content::Latex)
        } else {
            sheet.text().map(Content::Text)
        };
        self.emit(content.at(span)?)
    }

    fn emit_now(&self, content: Content) -> Eval<()> {
        let (source, start) = &self.console.place;
        let line = source.position(*start).0;
        (self.host.emit)(Output { line, content }).map_err(Stop::Halt)
    }

    pub fn text(&mut self, markup: Markup) -> Eval<()> {
        self.emit(Content::Text(markup))
    }

    /// Makes a remark, once in a statement.
    pub fn note(&mut self, note: String) {
        if self.console.noted.insert(note.clone()) {
            self.console.notes.push(note);
        }
    }

    /// Says what was done to a file, at the prompt only.
    pub fn confirm(&mut self, done: String) {
        if self.script.origin.typed && self.host.screen.height.is_some() {
            self.note(done);
        }
    }

    /// Makes a remark, once in a session.
    pub fn teach(&mut self, lesson: Lesson, note: String) {
        if !self.state.lessons.contains(&lesson) && self.script.origin.dialect != Dialect::Saved {
            self.state.lessons.push(lesson);
            self.note(note);
        }
    }

    /// Must come before a binding, which would make the variables look familiar.
    pub(super) fn flush_notes(&mut self) -> Eval<()> {
        let met = std::mem::take(&mut self.console.new_variables);
        for (lesson, note) in notes::on_variables(&self.names(), met) {
            match lesson {
                Some(lesson) => self.teach(lesson, note),
                None => self.note(note),
            }
        }
        let notes = std::mem::take(&mut self.console.notes);
        notes.into_iter().try_for_each(|note| self.emit_now(Content::Note(note)))
    }

    /// The text at `span`, short enough for a message.
    pub fn quote(&self, span: Span) -> String {
        self.names().quote(span)
    }

    /// A polynomial, short enough for a message.
    pub fn brief(&self, poly: &Poly) -> String {
        Printer::brief(poly, &self.cx)
    }
}
