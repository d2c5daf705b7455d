//! What statements put out.

use serde_json::json;

use super::sheet::latex;
use super::{Markup, Style, grouped};
use crate::budget::Counts;

/// One result of a statement.
#[derive(Clone, Debug)]
pub struct Output {
    pub(crate) line: usize,
    pub(crate) content: Content,
}

/// What sort of result an [`Output`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputKind {
    /// A value, printed so that it reads back.
    Value,
    /// A `verify` that held.
    Verified,
    /// A `verify` or `prove` that did not.
    Failed,
    /// The figure from `time`.
    Time,
    /// The figures from `stats`.
    Stats,
    /// Any other result, such as a working or a table.
    Text,
    /// A remark that is no part of the results.
    Note,
    /// Tactics for a goal of Lean text.
    Proof,
    /// A goal of Lean text that was not attempted.
    Skipped,
}

#[derive(Clone, Debug)]
pub enum Content {
    Value(String),
    Verified,
    /// `explanation` follows `failed: `.
    Failed {
        term: String,
        explanation: Markup,
    },
    Time(f64),
    Stats(Counts, Vec<&'static str>),
    Text(Markup),
    /// Text that is LaTeX already.
    Latex(String),
    Note(String),
    /// The name of a goal of Lean text, and what came of it.
    Goal(String, Box<Content>),
    Proof(String),
    /// With the reason.
    Skipped(String),
}

impl Content {
    pub fn in_latex(self) -> Content {
        let plain = |markup: &Markup| Markup::of(Style::Plain, latex::continued(markup));
        match self {
            Content::Text(markup) => Content::Latex(latex::text(&markup)),
            Content::Failed { term, explanation } => {
                Content::Failed { term, explanation: plain(&explanation) }
            }
            other => other,
        }
    }
}

impl Output {
    /// What sort of result it is.
    pub fn kind(&self) -> OutputKind {
        let content =
            if let Content::Goal(_, answer) = &self.content { answer } else { &self.content };
        match content {
            Content::Proof(_) => OutputKind::Proof,
            Content::Skipped(_) => OutputKind::Skipped,
            Content::Value(_) => OutputKind::Value,
            Content::Verified => OutputKind::Verified,
            Content::Failed { .. } => OutputKind::Failed,
            Content::Time(_) => OutputKind::Time,
            Content::Stats(..) => OutputKind::Stats,
            Content::Text(_) | Content::Latex(_) | Content::Goal(..) => OutputKind::Text,
            Content::Note(_) => OutputKind::Note,
        }
    }

    /// The line on which its statement starts, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// As the command line prints it, without colour or a final newline.
    pub fn text(&self) -> String {
        self.clone().into_markup().plain()
    }

    pub(crate) fn into_markup(self) -> Markup {
        match self.content {
            Content::Goal(name, answer) => {
                let joint = if matches!(*answer, Content::Skipped(_)) { ": " } else { "\n" };
                let heading =
                    Markup::of(Style::Faint, format!("-- {name} (line {}){joint}", self.line));
                heading.then(Output { content: *answer, ..self }.into_markup())
            }
            Content::Skipped(reason) => {
                Markup::of(Style::Faint, format!("skipped, since {reason}"))
            }
            Content::Value(text) | Content::Proof(text) => Markup::of(Style::Math, text),
            Content::Verified => Markup::of(Style::Good, "verified"),
            Content::Failed { explanation, .. } => {
                Markup::of(Style::Bad, "failed: ").then(explanation)
            }
            Content::Time(seconds) => Markup::of(Style::Faint, format!("time: {seconds:.6} s")),
            Content::Stats(counts, methods) => {
                let by = if methods.is_empty() { "" } else { "; by " };
                let figures =
                    named_counts(counts).map(|(name, count)| format!("{name} {}", grouped(count)));
                Markup::of(
                    Style::Faint,
                    format!("stats: {}{by}{}", figures.join(", "), methods.join(", then ")),
                )
            }
            Content::Text(markup) => markup,
            Content::Latex(text) => Markup::of(Style::Plain, text),
            Content::Note(text) => Markup::of(Style::Faint, format!("note: {text}")),
        }
    }

    pub(crate) fn into_json(self) -> serde_json::Value {
        let line = self.line;
        match self.content {
            Content::Goal(name, answer) => {
                let mut object = Output { line, content: *answer }.into_json();
                object["name"] = name.into();
                object
            }
            Content::Proof(tactic) => json!({"kind": "proof", "line": line, "tactic": tactic}),
            Content::Skipped(reason) => json!({"kind": "skipped", "line": line, "text": reason}),
            Content::Value(value) => json!({"kind": "value", "line": line, "value": value}),
            Content::Verified => json!({"kind": "verified", "line": line}),
            Content::Failed { ref term, .. } => {
                json!({"kind": "failed", "line": line, "term": term, "text": self.text()})
            }
            Content::Time(seconds) => json!({"kind": "time", "line": line, "seconds": seconds}),
            Content::Stats(counts, methods) => {
                let mut object = json!({"kind": "stats", "line": line});
                named_counts(counts)
                    .into_iter()
                    .for_each(|(name, count)| object[name.replace(' ', "_")] = count.into());
                if !methods.is_empty() {
                    object["methods"] = methods.into();
                }
                object
            }
            Content::Text(_) | Content::Latex(_) | Content::Note(_) => {
                json!({"kind": "text", "line": line, "text": self.text()})
            }
        }
    }
}

pub fn named_counts(counts: Counts) -> [(&'static str, u64); 4] {
    [
        ("comparisons", counts.comparisons),
        ("term products", counts.term_products),
        ("peak heap entries", counts.peak_heap_entries),
        ("peak terms", counts.peak_terms),
    ]
}
