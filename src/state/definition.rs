//! A function that the user has defined.

use std::sync::Arc;

use super::Script;
use crate::syntax::Span;

/// It is kept as text, since how its body parses depends on what is defined when it is called.
pub struct Definition {
    pub name: String,
    pub parameters: Vec<String>,
    pub script: Arc<Script>,
    pub span: Span,
}

impl Definition {
    pub fn text(&self) -> &str {
        self.span.of(&self.script.source.text)
    }

    /// The white space that starts its first line, by which a later line may continue that.
    pub fn indent(&self) -> &str {
        let line =
            self.script.source.text[..self.span.start].rsplit('\n').next().unwrap_or_default();
        if self.text().contains('\n') { &line[..line.len() - line.trim_start().len()] } else { "" }
    }

    /// False only if it has no `read` or `save`.
    pub fn may_use_files(&self) -> bool {
        let before_quote =
            |(at, _)| self.text()[..at].trim_end_matches(|c: char| !c.is_alphabetic());
        let mut before = self.text().match_indices('"').map(before_quote);
        before.any(|code| code.ends_with("read") || code.ends_with("save"))
    }

    pub fn usage(&self) -> String {
        format!("{}({})", self.name, self.parameters.join(", "))
    }
}
