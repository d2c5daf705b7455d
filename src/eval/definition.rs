//! A function that the user has defined.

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
}

impl Definition {
    pub fn text(&self) -> &str {
        self.span.of(&self.source.text)
    }

    pub fn usage(&self) -> String {
        format!("{}({})", self.name, self.parameters.join(", "))
    }
}
