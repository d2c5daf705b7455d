//! What other systems print before a value: `F :=`, `%1 =`, `_[1]=`, `(%o1)`, `ideal I =`.

use super::code::code_lines;
use crate::syntax::{Problem, Span};

pub struct Label<'a> {
    pub span: Span,
    pub name: Option<&'a str>,
    /// Whether it shows that what follows belongs to a list.
    pub is_of_an_item: bool,
}

fn after_digits(text: &str) -> &str {
    text.trim_start_matches(|c: char| c.is_ascii_digit())
}

impl<'a> Label<'a> {
    pub fn at_start_of(text: &'a str, item: Span) -> Option<Label<'a>> {
        let line = code_lines(text, item).next()?;
        let whole = line.of(text);
        let label = |rest: &str, name, is_of_an_item| {
            Some(Label { span: Span::new(line.start, line.end - rest.len()), name, is_of_an_item })
        };
        if let Some(rest) = whole.strip_prefix("(%o") {
            return label(after_digits(rest).strip_prefix(')')?, None, false);
        }
        let typed = ["ideal ", "poly ", "%"].iter().find_map(|word| whole.strip_prefix(word));
        let head = typed.unwrap_or(whole).trim_start();
        let mut rest = head.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        let name = Some(&head[..head.len() - rest.len()]).filter(|name| !name.is_empty())?;
        let is_indexed = rest.starts_with('[');
        if let Some(inside) = rest.strip_prefix(['[', '(']) {
            let is_argument = |c: char| c.is_alphanumeric() || ",_ ".contains(c);
            rest = inside.trim_start_matches(is_argument).strip_prefix([']', ')'])?;
        }
        let rest = rest.trim_start();
        let rest = rest.strip_prefix(":=").or_else(|| rest.strip_prefix('='))?;
        let is_numbered = name.starts_with(|c: char| c.is_ascii_digit());
        if rest.starts_with('=') || is_numbered != whole.starts_with('%') {
            return None;
        }
        let is_of_an_item = is_indexed && name != "Out" || whole.starts_with("ideal ");
        label(rest, Some(name).filter(|_| !is_numbered), is_of_an_item)
    }

    /// The row and column in `m[1, 2] =`.
    pub fn place(&self, text: &str) -> Option<[usize; 2]> {
        let (row, column) = self.span.of(text).split(['[', ']']).nth(1)?.split_once(',')?;
        Some([row.trim().parse().ok()?, column.trim().parse().ok()?])
    }

    /// Refuses what is as likely an equation. `used` is a label that the items have as a name.
    pub fn check(&self, text: &str, used: Option<&str>) -> Result<(), Problem> {
        let Some(name) = self.name else { return Ok(()) };
        let is_unknown = name
            .strip_prefix(['t', 'u', 'v', 'w', 'x', 'y', 'z'])
            .is_some_and(|rest| after_digits(rest.trim_start_matches('_')).is_empty());
        let is_equation = is_unknown && !self.span.of(text).ends_with(":=");
        if !is_equation && used != Some(name) {
            return Ok(());
        }
        Err(self
            .span
            .problem(format!("`{name}` could be a label, or a variable in an equation"))
            .mend("remove a label, and write `a = b` as `a - (b)`; `load` runs a file that binds names"))
    }
}
