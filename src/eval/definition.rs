//! A function that the user has defined.

use std::collections::HashSet;
use std::sync::Arc;

use super::Origin;
use crate::syntax::{Source, Span};

/// It is kept as text, since how its body parses depends on what is defined when it is called.
pub struct Definition {
    pub name: String,
    pub parameters: Vec<Arc<str>>,
    pub source: Arc<Source>,
    pub span: Span,
    pub origin: Arc<Origin>,
    /// Every run of letters and digits in it, without its leading digits.
    words: HashSet<Box<str>>,
}

impl Definition {
    pub fn new(
        name: String,
        parameters: Vec<Arc<str>>,
        source: Arc<Source>,
        span: Span,
        origin: Origin,
    ) -> Self {
        let words = span.of(&source.text).split(|c: char| !c.is_ascii_alphanumeric());
        let words = words
            .map(|word| word.trim_start_matches(|c: char| c.is_ascii_digit()).into())
            .collect();
        Definition { name, parameters, source, span, origin: Arc::new(origin), words }
    }

    pub fn text(&self) -> &str {
        self.span.of(&self.source.text)
    }

    pub fn usage(&self) -> String {
        format!("{}({})", self.name, self.parameters.join(", "))
    }

    /// False only if nothing in it can be spelt as `name`.
    pub fn may_mention(&self, name: &str) -> bool {
        self.words.contains(name) || !name.bytes().all(|byte| byte.is_ascii_alphanumeric())
    }
}
