//! Changing the settings, and declaring variables.

use super::Evaluator;
use crate::error::{At, Eval, refuse};
use crate::ring::Ring;
use crate::state::bindings::ANS;
use crate::state::settings::Settings;
use crate::syntax::{Dialect, Span, Word, is_name};

impl Evaluator<'_> {
    pub fn adopt(&mut self, mut settings: Settings, span: Span) -> Eval<()> {
        if self.origin.dialect == Dialect::Saved {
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

    /// Checks that these can be declared as variables.
    pub fn variable_names(&self, words: &[Word], ring: &Ring) -> Eval<Vec<String>> {
        let mut seen = std::collections::HashSet::new();
        for Word { text, span, .. } in words {
            let shown = Span::new(0, text.len()).quoted(text);
            if ring.is_generator(text) {
                let message =
                    format!("`{shown}` is the generator of {ring}, so it cannot be a variable");
                return refuse(*span, message, "use another name");
            }
            if !is_name(text) || matches!(&**text, "true" | "false" | ANS) {
                return refuse(
                    *span,
                    format!("`{shown}` cannot be the name of a variable here"),
                    "use a name like `x`, `y2` or `λ₁`",
                );
            }
            if self.state.bindings.has(text) || self.state.definitions.contains_key(text) {
                return refuse(
                    *span,
                    format!("`{shown}` is bound, so it cannot be a variable"),
                    format!("free it first with `clear {shown}`"),
                );
            }
            if !seen.insert(text) {
                return refuse(*span, format!("`{shown}` is listed twice"), "keep one");
            }
        }
        Ok(words.iter().map(|word| word.text.clone()).collect())
    }

    /// In a closed ring, refuses a name that is not in its list.
    pub fn check_within_ring(&self, words: &[Word]) -> Eval<()> {
        let settings = &self.state.settings;
        match words
            .iter()
            .find(|word| settings.closed.is_some() && !settings.is_declared(&word.text))
        {
            Some(word) => refuse(
                word.span,
                format!("this is not a variable of {}", settings.ring_text_briefly()),
                format!("open the ring first, with `ring {}`", settings.ring),
            ),
            None => Ok(()),
        }
    }
}
