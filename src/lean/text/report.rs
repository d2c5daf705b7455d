//! What can come of a goal.

use super::normal::{Doubt, Reading, unread};
use crate::display::{Markup, Notation, Printer, Style};
use crate::poly::{Context, Poly};

/// The most of a polynomial that a failure shows, in bytes.
const ROOM: usize = 200;

/// Why there is no proof.
pub enum Setback {
    Failed { term: String, explanation: Markup },
    Doubt(Doubt),
}

impl<T: Into<Doubt>> From<T> for Setback {
    fn from(doubt: T) -> Setback {
        Setback::Doubt(doubt.into())
    }
}

pub type Attempt<T> = Result<T, Setback>;

pub fn skipped<T>(reason: impl Into<String>) -> Attempt<T> {
    Ok(unread(reason)?)
}

/// `label` says what `rest` is, if it is worth showing.
pub fn failure(reason: &str, label: Option<&str>, rest: &Poly, cx: &Context) -> Reading<Setback> {
    let mut printer = Printer::new(Notation::Lean, ROOM, cx);
    printer.poly(rest)?;
    let (term, mut explanation) = (printer.finish().0, Markup::of(Style::Plain, reason));
    if let Some(label) = label {
        explanation.line(Style::Faint, format!("  {label} ")).push(Style::Math, &term);
    }
    Ok(Setback::Failed { term, explanation })
}

impl Setback {
    pub fn with_line(mut self, line: String) -> Setback {
        if let Setback::Failed { explanation, .. } = &mut self {
            explanation.line(Style::Faint, format!("  {line}"));
        }
        self
    }
}
