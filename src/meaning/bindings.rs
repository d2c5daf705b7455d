//! Which names may be bound, defined or declared.

use super::Names;
use crate::error::{Eval, refuse};
use crate::poly::Var;
use crate::ring::Ring;
use crate::state::bindings::{ANS, Binding};
use crate::syntax::{KEYWORDS, Span, Word, is_name};

impl Names<'_> {
    /// Whether an assignment to `name` here would bind a local.
    pub fn binds_locally(&self, name: &str) -> bool {
        self.scope.calls > 0 || self.is_local(name)
    }

    /// A variable of a value that was made before a block bound that name.
    pub fn bound_variable<'b>(&self, binding: &'b Binding) -> Option<&'b str> {
        binding.vars.iter().map(Var::name).find(|name| self.state.has_value(name, &self.cx.ring))
    }

    /// Refuses to bind a name that would then not read back as what it is in other values.
    pub fn checked_bindings(
        &self,
        names: &[Word],
        bindings: Vec<Binding>,
    ) -> Eval<Vec<(String, Binding)>> {
        let replaced: Vec<&str> = names.iter().map(|name| &*name.text).collect();
        for (position, Word { text: name, span, .. }) in names.iter().enumerate() {
            if replaced[..position].contains(&&**name) {
                return refuse(
                    *span,
                    format!("`{name}` is bound twice here"),
                    "choose another name",
                );
            }
            if self.binds_locally(name) && !matches!(&**name, "true" | "false") {
                continue;
            }
            if let Some(var) = self.bound_variable(&bindings[position]) {
                return refuse(
                    *span,
                    format!("this value has the variable `{var}`, which has since been bound"),
                    "use another name for one of them",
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
                    _ if self
                        .state
                        .bindings
                        .get(user)
                        .is_some_and(|b| b.generator() == Some(name)) =>
                    {
                        format!("free it with `clear {user}`, or choose another name")
                    }
                    false => format!(
                        "to give it a value, use `subs({user}, {name}=...)`; or choose another name"
                    ),
                };
                return refuse(*span, format!("`{name}` {reason}, so it cannot be bound"), mend);
            }
        }
        Ok(names.iter().map(|name| name.text.clone()).zip(bindings).collect())
    }

    /// The parameters of `def name(...)`, if it may be defined.
    pub fn check_definition(&self, name: &Word, parameters: &[Word]) -> Eval<Vec<String>> {
        let text = &*name.text;
        let vocabulary = self.vocabulary;
        let is_taken =
            vocabulary.is_reserved(text) || vocabulary.is_command(text) || KEYWORDS.contains(&text);
        let taken = (is_taken || text == ANS).then(|| "is part of the language".into());
        if let Some(reason) = taken.or_else(|| self.state.obstacle_to_binding(text, &[text])) {
            return refuse(
                name.span,
                format!("`{text}` {reason}, so it cannot be defined"),
                "choose another name",
            );
        }
        distinct(parameters)
    }

    /// The parameters of `name(x, y) = ...`, if they are variables.
    pub fn check_formula(&self, name: &Word, parameters: &[Word]) -> Eval<Vec<String>> {
        if !parameters.is_empty() && self.binds_locally(&name.text) {
            let mend = "bind the polynomial, and substitute with `f(x=...)`";
            return refuse(name.span, "a local name cannot take parameters", mend);
        }
        parameters.iter().try_for_each(|word| self.variable(&word.text, word.span).map(drop))?;
        distinct(parameters)
    }

    /// Checks that these can be declared as variables.
    pub fn variable_names(&self, words: &[Word], ring: &Ring) -> Eval<Vec<String>> {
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
        }
        distinct(words)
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
                format!("open the ring first, with `ring {}`", settings.open_ring_text()),
            ),
            None => Ok(()),
        }
    }
}

/// The names, unless one is repeated.
fn distinct(words: &[Word]) -> Eval<Vec<String>> {
    let mut seen = std::collections::HashSet::new();
    match words.iter().find(|word| !seen.insert(&word.text)) {
        Some(Word { text, span, .. }) => {
            let shown = Span::new(0, text.len()).quoted(text);
            refuse(*span, format!("`{shown}` is listed twice"), "keep one")
        }
        None => Ok(words.iter().map(|word| word.text.clone()).collect()),
    }
}
