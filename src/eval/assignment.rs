//! Binding names, and showing values.

use super::Evaluator;
use super::bindings::{ANS, Binding};
use super::error::{At, Eval, refuse};
use super::output::Content;
use super::value::Value;
use crate::display::{Markup, Notation, Style, counted};
use crate::syntax::{Expr, Span, Word};

impl Evaluator<'_> {
    /// Prints a value, which becomes `ans`.
    pub fn show(&mut self, value: Value, span: Span) -> Eval<()> {
        self.print_value(ANS, &value, span, Content::Value)?;
        self.set(ANS, Binding::new(value, &self.cx.ring));
        Ok(())
    }

    /// Makes bindings that have been checked.
    pub fn bind(&mut self, bindings: Vec<(String, Binding)>, span: Span) -> Eval<()> {
        self.flush_notes()?;
        for (name, binding) in &bindings {
            if self.origin.typed {
                let stated = |text: String| Markup::of(Style::Math, binding.stated(name, &text));
                self.print_value(name, &binding.value, span, |text| Content::Text(stated(text)))?;
            }
        }
        bindings.into_iter().for_each(|(name, binding)| self.set(&name, binding));
        Ok(())
    }

    fn set(&mut self, name: &str, binding: Binding) {
        self.known.remove(name);
        self.state.bindings.bind(name, binding);
    }

    /// Prints a value that is about to be bound to `name`, shortened if it would flood the screen.
    fn print_value(
        &mut self,
        name: &str,
        value: &Value,
        span: Span,
        wrap: impl FnOnce(String) -> Content,
    ) -> Eval<()> {
        let (text, shortened) =
            value.printed(Notation::Stored, self.host.screen.room(), &self.cx).at(span)?;
        self.emit(wrap(text))?;
        if shortened {
            let terms = value
                .leaves()
                .iter()
                .map(|leaf| if let Value::Poly(poly) = leaf { poly.term_count() } else { 1 })
                .sum();
            self.emit(Content::Note(format!(
                "shortened from {}; `print {name}` shows it whole",
                counted(terms, "term")
            )))?;
        }
        Ok(())
    }

    pub fn assignment(
        &mut self,
        names: &[Word],
        parameters: &[Word],
        expr: &Expr,
    ) -> Eval<Vec<(String, Binding)>> {
        let mut variables: Vec<String> = Vec::new();
        for Word { text, span } in parameters {
            self.variable(text, *span)?;
            if variables.contains(text) {
                return refuse(*span, format!("`{text}` is listed twice"), "keep one");
            }
            variables.push(text.clone());
        }
        let values = match (self.value(expr)?, names.len()) {
            (value, 1) => vec![value],
            (Value::List(list), count) if list.items.len() == count => list.items.clone(),
            (other, count) => {
                let found = if let Value::List(list) = &other {
                    format!("has {}", counted(list.items.len(), "item"))
                } else {
                    format!("is {}", other.noun())
                };
                return refuse(
                    expr.span,
                    format!("{count} names need a list of {count} items, but this {found}"),
                    "give one name for each item",
                );
            }
        };
        self.checked_bindings(
            names,
            values
                .into_iter()
                .map(|value| Binding::new(value, &self.cx.ring).taking(&variables))
                .collect(),
        )
    }

    /// Refuses to bind a name that would then not read back as what it is in other values.
    pub fn checked_bindings(
        &self,
        names: &[Word],
        bindings: Vec<Binding>,
    ) -> Eval<Vec<(String, Binding)>> {
        let replaced: Vec<&str> = names.iter().map(|name| &*name.text).collect();
        for (position, Word { text: name, span }) in names.iter().enumerate() {
            if replaced[..position].contains(&&**name) {
                return refuse(
                    *span,
                    format!("`{name}` is bound twice here"),
                    "choose another name",
                );
            }
            let is_in_own_value = bindings.iter().any(|binding| binding.uses(name));
            let in_own_value =
                || is_in_own_value.then(|| "is a variable in its own new value".into());
            if let Some(reason) =
                self.state.obstacle_to_binding(name, &replaced).or_else(in_own_value)
            {
                let user = self.state.bindings.user_of(name, &replaced).unwrap_or("f");
                let mend = match self.has_value(name) && !self.state.bindings.has(name) {
                    true => "choose another name".into(),
                    false => format!(
                        "to give it a value, use `subs({user}, {name}=...)`; or choose another name"
                    ),
                };
                return refuse(*span, format!("`{name}` {reason}, so it cannot be bound"), mend);
            }
        }
        Ok(names.iter().map(|name| name.text.clone()).zip(bindings).collect())
    }
}
