//! Remarks on variables that may not be what the user meant.

use super::Evaluator;
use crate::display::output::Content;
use crate::error::Eval;
use crate::state::Lesson;
use crate::syntax::{Dialect, is_greek_name};

const MAX_RUN_TOGETHER_NOTES: usize = 3;
const CONSTANTS_NOTE: &str = "`pi`, `π` and `I` are variables here, not constants; \
    the square root of -1 is `i`, after `ring Z[i]`";

impl Evaluator<'_> {
    /// Makes a remark, once in a statement.
    pub fn note(&mut self, note: String) {
        if self.noted.insert(note.clone()) {
            self.notes.push(note);
        }
    }

    /// Makes a remark, once in a session.
    pub fn teach(&mut self, lesson: Lesson, note: String) {
        if !self.state.lessons.contains(&lesson) && self.origin.dialect != Dialect::Saved {
            self.state.lessons.push(lesson);
            self.note(note);
        }
    }

    /// Must come before a binding, which would make the variables look familiar.
    pub(super) fn flush_notes(&mut self) -> Eval<()> {
        if self.new_variables.is_empty() && self.notes.is_empty() {
            return Ok(());
        }
        let mut names = std::mem::take(&mut self.new_variables);
        names.sort();
        names.dedup();
        let words = self.words_side_by_side(&names);
        if let Some((first, second)) = words {
            let note = format!(
                "`{first}` and `{second}` are variables here, and are multiplied; `help` lists the commands"
            );
            self.teach(Lesson::Words, note);
        }
        let pair = names.iter().find(|name| {
            name.len() == 2 && name.bytes().all(|c| c.is_ascii_lowercase()) && !is_greek_name(name)
        });
        if let Some(name) = pair.filter(|_| words.is_none()) {
            self.teach(Lesson::TwoLetters, as_product(name));
        }
        let run_together = names
            .iter()
            .filter_map(|name| self.run_together(name).or_else(|| self.idle_subscript(name)));
        let run_together: Vec<String> = run_together.take(MAX_RUN_TOGETHER_NOTES).collect();
        run_together.into_iter().for_each(|note| self.note(note));
        if names.iter().any(|name| matches!(&**name, "pi" | "π" | "I")) {
            self.teach(Lesson::Constants, CONSTANTS_NOTE.into());
        }
        let notes = std::mem::take(&mut self.notes);
        notes.into_iter().try_for_each(|note| self.emit_now(Content::Note(note)))
    }

    /// The first two of `variables`, which are sorted, that stand like words in a sentence.
    fn words_side_by_side<'v>(&self, variables: &'v [String]) -> Option<(&'v str, &'v str)> {
        let is_word = |name: &&String| {
            name.len() > 1 && name.bytes().all(|c| c.is_ascii_alphabetic()) && !is_greek_name(name)
        };
        let words: Vec<&str> = variables.iter().filter(is_word).map(String::as_str).collect();
        words.get(1)?;
        let found = |token: &str| words.binary_search(&token).ok().map(|at| words[at]);
        let tokens = self.source.span.of(&self.source.text).split(' ');
        tokens.clone().zip(tokens.skip(1)).find_map(|(a, b)| found(a).zip(found(b)))
    }

    /// The note for `x_k` where k is a number, but no index.
    fn idle_subscript(&self, name: &str) -> Option<String> {
        let (stem, subscript) = name.rsplit_once('_')?;
        let is_number = self
            .state
            .bindings
            .get(subscript)
            .is_some_and(|binding| binding.value.whole().is_some());
        (is_number && !self.state.bindings.has_seen_variable(name)).then(|| format!("`{name}` is one variable; for the value of `{subscript}`, write `{stem}_{{{subscript}}}`"))
    }

    /// The note for a new variable like `xy` whose letters are all in use.
    fn run_together(&self, name: &str) -> Option<String> {
        let bindings = &self.state.bindings;
        let in_use = |name: &String| {
            self.known.contains_key(name)
                || self.past_indices.contains(name)
                || bindings.has(name)
                || bindings.has_seen_variable(name)
                || self.is_declared(name)
        };
        let letters: Vec<String> = name.chars().take(9).map(String::from).collect();
        ((2..=8).contains(&letters.len())
            && !bindings.has_seen_variable(name)
            && !self.cx.ring.is_generator(name)
            && letters.iter().all(in_use))
        .then(|| as_product(name))
    }
}

pub(super) fn as_product(name: &str) -> String {
    let letters: Vec<String> = name.chars().map(String::from).collect();
    format!("`{name}` is one variable; for a product, write `{}`", letters.join("*"))
}
