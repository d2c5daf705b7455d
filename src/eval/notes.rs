//! Remarks on variables that may not be what the user meant.

use super::Evaluator;
use super::error::Eval;
use super::output::Content;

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

    /// Must come before a binding, which would make the variables look familiar.
    pub(super) fn flush_notes(&mut self) -> Eval<()> {
        if self.new_variables.is_empty() && self.notes.is_empty() {
            return Ok(());
        }
        let mut names = std::mem::take(&mut self.new_variables);
        names.sort();
        names.dedup();
        let run_together = names
            .iter()
            .filter_map(|name| self.run_together(name).or_else(|| self.idle_subscript(name)));
        let run_together: Vec<String> = run_together.take(MAX_RUN_TOGETHER_NOTES).collect();
        self.notes.extend(run_together);
        if names.iter().any(|name| matches!(&**name, "pi" | "π" | "I"))
            && !std::mem::replace(&mut self.state.noted_constants, true)
        {
            self.notes.push(CONSTANTS_NOTE.into());
        }
        let notes = std::mem::take(&mut self.notes);
        notes.into_iter().try_for_each(|note| self.emit_now(Content::Note(note)))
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
        .then(|| format!("`{name}` is one variable; for a product, write `{}`", letters.join("*")))
    }
}
