//! What the line editor needs to know: completions, hints, colours, and when an entry is whole.

use std::borrow::Cow;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper};

use super::highlight::{highlight, is_name_part, tokens};
use super::terminal::paint;
use crate::display::Style;
use crate::session::builtins::{COMMANDS, function_topics, is_measure, words_after};
use crate::syntax::Splitter;

#[derive(Helper, Default)]
pub struct Assistant {
    /// Bound names and declared variables.
    pub names: Vec<String>,
    paths: FilenameCompleter,
    /// Set while the finished entry is drawn for the last time.
    finished: std::cell::Cell<bool>,
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..cursor];
        if tokens(before).last().is_some_and(|(_, token)| {
            token.starts_with('"') && (token.len() == 1 || !token.ends_with('"'))
        }) {
            return self.paths.complete_path(line, cursor);
        }
        let prefix = before[before.trim_end_matches(is_name_part).len()..]
            .trim_start_matches(|c: char| c.is_ascii_digit());
        let start = cursor - prefix.len();
        let statement = before[..start].rsplit([';', '\n']).next().unwrap_or_default();
        let words: Vec<&str> =
            statement.split_whitespace().skip_while(|word| is_measure(word)).collect();
        let mut candidates: Vec<String> =
            words_after(&words).into_iter().map(String::from).collect();
        if candidates.is_empty() || words == ["layout"] {
            candidates.extend(
                COMMANDS
                    .iter()
                    .filter(|_| words.is_empty())
                    .map(|command| format!("{} ", command.name)),
            );
            candidates.extend(function_topics().map(|function| format!("{}(", function.name)));
            candidates.extend(
                self.names
                    .iter()
                    .cloned()
                    .chain(words.contains(&"by").then(|| "linear_combination ".into())),
            );
        }
        candidates.retain(|candidate| candidate.starts_with(prefix));
        candidates.sort();
        candidates.dedup();
        Ok((
            start,
            candidates
                .into_iter()
                .map(|text| Pair { display: text.trim_end().into(), replacement: text })
                .collect(),
        ))
    }
}

/// A signature, which is shown but never inserted.
pub struct Signature(String);

impl Hint for Signature {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = Signature;

    /// The signature of the innermost call that is still open.
    fn hint(&self, line: &str, cursor: usize, _: &Context) -> Option<Signature> {
        let (mut open, mut previous) = (Vec::new(), "");
        for (_, token) in tokens(line).filter(|(_, token)| *token != " ") {
            match token {
                "(" => open.push(previous),
                ")" => _ = open.pop(),
                _ => {}
            }
            previous = token;
        }
        let topic = open
            .iter()
            .rev()
            .find_map(|name| function_topics().find(|topic| topic.name == *name))?;
        (cursor == line.len()).then(|| Signature(format!("   {}", topic.usage)))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        highlight(line, (!self.finished.get()).then_some(cursor)).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        paint(Style::Accent, prompt).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        paint(Style::Faint, hint).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.finished.set(kind == CmdKind::ForcedRefresh);
        true
    }
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        // Two empty lines are a way out of an entry with a forgotten bracket.
        let waits =
            Splitter::of(context.input()).needs_more() && !context.input().ends_with("\n\n");
        Ok(if waits { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}
