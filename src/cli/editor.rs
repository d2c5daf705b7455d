//! What the line editor needs to know: completions, hints, colours, and when an entry is whole.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::Path;

use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper};

use super::highlight::{highlight, is_name_part, tokens};
use super::keyboard::{is_whole, what_is_open};
use super::terminal::{paint, visible};
use crate::commands::words_after;
use crate::display::Style;
use crate::session::LANGUAGE;
use crate::syntax::Splitter;
use crate::syntax::is_measure;

/// A hint or a change of colour redraws the whole entry, so for a longer one that would make a
/// paste quadratic.
const MAX_LIVE_LENGTH: usize = 1000;

#[derive(Helper, Default)]
pub struct Assistant {
    /// Bound names and declared variables.
    pub names: Vec<String>,
    /// The usage of each function that the user has defined, by name.
    pub defined: BTreeMap<String, String>,
    /// The correction that the last error offered. It waits on the empty line.
    pub offered: Option<String>,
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
        if let Some(offered) = self.offered.as_ref().filter(|_| line.is_empty()) {
            return Ok((0, vec![Pair { display: offered.clone(), replacement: offered.clone() }]));
        }
        let before = &line[..cursor];
        if let Some((at, text)) = tokens(before).last()
            && text.starts_with('"')
            && (text.len() == 1 || !text.ends_with('"'))
        {
            let start = at + text.rfind('/').unwrap_or(0) + 1;
            let closer = if line[cursor..].contains('"') { "" } else { "\"" };
            return Ok((start, paths(&before[at + 1..start], &before[start..], closer)));
        }
        let prefix = before[before.trim_end_matches(is_name_part).len()..]
            .trim_start_matches(|c: char| c.is_ascii_digit());
        let start = cursor - prefix.len();
        let statement = before[..start].rsplit([';', '\n', '{']).next().unwrap_or_default();
        let words: Vec<&str> =
            statement.split_whitespace().skip_while(|word| is_measure(word)).collect();
        let mut candidates: Vec<String> =
            words_after(&words, &LANGUAGE.vocabulary).into_iter().map(String::from).collect();
        if words == ["help"] {
            candidates.extend(self.defined.keys().cloned());
        }
        if candidates.is_empty() || words == ["layout"] {
            candidates.extend(self.defined.keys().map(|name| format!("{name}(")));
            candidates.extend(
                LANGUAGE
                    .vocabulary
                    .commands
                    .iter()
                    .filter(|_| words.is_empty())
                    .map(|command| format!("{} ", command.name)),
            );
            candidates.extend(
                LANGUAGE.vocabulary.functions().map(|function| format!("{}(", function.name)),
            );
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

/// The entries of `folder` that start with `prefix`. All are as they are written in quotes, and
/// a file ends with `closer`.
fn paths(folder: &str, prefix: &str, closer: &str) -> Vec<Pair> {
    let folder = folder.replace("\\\"", "\"").replace("\\\\", "\\");
    let home = folder.strip_prefix("~/").and_then(|rest| Some(dirs::home_dir()?.join(rest)));
    let entries = home.unwrap_or_else(|| Path::new(".").join(folder)).read_dir();
    let written = entries.into_iter().flatten().filter_map(|entry| {
        let path = entry.ok()?.path();
        let name = path
            .file_name()?
            .to_str()
            .filter(|name| visible(name) == *name && !name.contains('\n'))?;
        let ending = if path.is_dir() { "/" } else { "" };
        Some(name.replace('\\', "\\\\").replace('"', "\\\"") + ending)
    });
    let mut names: Vec<String> = written.filter(|name| name.starts_with(prefix)).collect();
    names.sort();
    let closed = |name: &str| format!("{name}{}", if name.ends_with('/') { "" } else { closer });
    names.into_iter().map(|name| Pair { replacement: closed(&name), display: name }).collect()
}

/// Grey text after the cursor, and what the right arrow would insert.
pub struct Remark(String, Option<String>);

impl Hint for Remark {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        self.1.as_deref()
    }
}

impl Hinter for Assistant {
    type Hint = Remark;

    fn hint(&self, line: &str, cursor: usize, _: &Context) -> Option<Remark> {
        (line.len() <= MAX_LIVE_LENGTH && cursor == line.len()).then_some(())?;
        match line.chars().next_back() {
            None => self
                .offered
                .as_ref()
                .map(|text| Remark(format!("{text}   # Tab takes this"), Some(text.clone()))),
            Some('\n') => {
                Some(Remark(format!("  ... {}; Ctrl-C drops the entry", what_is_open(line)), None))
            }
            Some(_) => self.signature(line).map(|usage| Remark(format!("   {usage}"), None)),
        }
    }
}

impl Assistant {
    /// That of the innermost call that is still open.
    fn signature(&self, line: &str) -> Option<&str> {
        let (mut open, mut previous) = (Vec::new(), "");
        for (_, token) in tokens(line).filter(|(_, token)| *token != " ") {
            match token {
                "(" => open.push(previous),
                ")" => _ = open.pop(),
                _ => {}
            }
            previous = token;
        }
        let usage_of = |name: &&str| {
            self.defined
                .get(*name)
                .map(String::as_str)
                .or(LANGUAGE.vocabulary.function(name).map(|topic| topic.usage))
        };
        open.iter().rev().find_map(usage_of)
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        let is_defined = &|name: &str| self.defined.contains_key(name);
        match self.finished.get() {
            true => highlight(line, None, is_defined).into(),
            false if line.len() <= MAX_LIVE_LENGTH => {
                highlight(line, Some(cursor), is_defined).into()
            }
            false => line.into(),
        }
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        paint(Style::Accent, prompt).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        paint(Style::Faint, hint).into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        self.finished.set(kind == CmdKind::ForcedRefresh);
        self.finished.get() || line.len() <= MAX_LIVE_LENGTH
    }
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(match is_whole(context.input(), &Splitter::of(context.input())) {
            true => ValidationResult::Valid(None),
            false => ValidationResult::Incomplete,
        })
    }
}
