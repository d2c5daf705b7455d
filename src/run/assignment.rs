//! Binding names, and showing values.

use super::Evaluator;
use crate::display::output::Content;
use crate::display::sheet::latex;
use crate::display::{Markup, Notation, Style, counted};
use crate::error::{At, Eval, refuse};
use crate::poly::Var;
use crate::state::bindings::{ANS, Binding};
use crate::syntax::{Expr, KEYWORDS, Span, Word};
use crate::value::Value;

impl Evaluator<'_> {
    /// Prints a value, which becomes `ans`.
    pub fn show(&mut self, value: Value, span: Span) -> Eval<()> {
        self.print_value(ANS, &value, span, Content::Value)?;
        let binding = Binding::new(value, &self.cx.ring);
        match self.bound_variable(&binding) {
            Some(_) => {
                self.outdate(ANS);
                self.state.bindings.remove(ANS)
            }
            None => self.set(ANS, binding),
        }
        Ok(())
    }

    /// Makes bindings that have been checked.
    pub fn bind(&mut self, bindings: Vec<(String, Binding)>, span: Span) -> Eval<()> {
        if self.scope.calls() == 0 {
            self.flush_notes()?;
        }
        for (name, binding) in &bindings {
            if (self.origin.typed && !self.in_loop || self.writes_latex) && !self.is_local(name) {
                let stated = |text: String| Markup::of(Style::Math, binding.stated(name, &text));
                self.print_value(name, &binding.value, span, |text| Content::Text(stated(text)))?;
            }
        }
        bindings.into_iter().for_each(|(name, binding)| self.set(&name, binding));
        Ok(())
    }

    fn set(&mut self, name: &str, binding: Binding) {
        if self.is_local(name) {
            return self.scope.set(name, binding.value, self.made());
        }
        if self.state.bindings.get(ANS).is_some_and(|ans| ans.uses(name)) {
            self.outdate(ANS);
        }
        self.outdate(name);
        self.outdate_variables(&binding);
        let changes_parsing = match self.state.bindings.get(name) {
            Some(old) => old.parameters.is_empty() != binding.parameters.is_empty(),
            None => {
                self.state.definitions.remove(name).is_some()
                    || !binding.parameters.is_empty()
                    || KEYWORDS.contains(&name)
                    || self.vocabulary().function(name).is_some()
            }
        };
        if changes_parsing {
            self.follow_state();
        }
        if binding.value.whole().is_some() && binding.ring == self.cx.ring && self.in_loop {
            self.known.insert(name.into(), binding.value.clone());
        }
        self.state.bindings.bind(name, binding);
    }

    /// Forgets all that was worked out from what `name` meant.
    fn outdate(&mut self, name: &str) {
        self.known.remove(name);
        self.memory.outdate(name);
        if let Some(old) = self.state.bindings.get(name).filter(|old| !old.vars.is_empty()) {
            self.outdate_variables(&old.clone());
        }
    }

    /// Whether a bound value has a variable of several letters decides how that name is read.
    fn outdate_variables(&mut self, binding: &Binding) {
        for name in binding.vars.iter().map(Var::name).filter(|name| name.chars().count() > 1) {
            self.known.remove(name);
            self.memory.outdate(name);
        }
    }

    /// Whether binding `name` here would bind a local.
    fn is_local(&self, name: &str) -> bool {
        self.scope.calls() > 0 || self.scope.get(name).is_some()
    }

    /// A variable of a value that was made before a block bound that name.
    fn bound_variable<'b>(&self, binding: &'b Binding) -> Option<&'b str> {
        let mut names =
            binding.vars.iter().map(Var::name).take_while(|_| self.checkpoint.is_some());
        names.find(|name| self.state.has_value(name, &self.cx.ring))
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
        self.emit(match wrap(text) {
            Content::Value(text) if self.writes_latex => {
                Content::Value(latex::value(&text, value.entries(&self.cx).at(span)?))
            }
            content => content,
        })?;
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

    /// Whether `name = ...` is a loop's step that binds a name again.
    pub(super) fn is_update(&self, name: &Word) -> bool {
        self.in_loop && name.subscripts.is_none() && self.is_bound(&name.text)
    }

    /// `name = expr` for an update. An integer has no variables, so it needs none of the checks.
    pub(super) fn update(&mut self, name: &Word, expr: &Expr, span: Span) -> Eval<()> {
        let binding = Binding::new(self.value(expr)?, &self.cx.ring);
        if binding.value.whole().is_some() && self.notes.is_empty() && self.is_bound(&name.text) {
            self.set(&name.text, binding);
            return Ok(());
        }
        let bindings = self.checked_bindings(std::slice::from_ref(name), vec![binding])?;
        self.bind(bindings, span)
    }

    pub fn assignment(
        &mut self,
        names: &[Word],
        parameters: &[Word],
        expr: &Expr,
    ) -> Eval<Vec<(String, Binding)>> {
        let mut variables: Vec<String> = Vec::new();
        let names = &names.iter().map(|name| self.target(name)).collect::<Eval<Vec<_>>>()?;
        if !parameters.is_empty() && self.is_local(&names[0].text) {
            return refuse(
                names[0].span,
                "a local name cannot take parameters",
                "bind the polynomial, and substitute with `f(x=...)`",
            );
        }
        for Word { text, span, .. } in parameters {
            self.variable(text, *span)?;
            if variables.contains(text) {
                return refuse(*span, format!("`{text}` is listed twice"), "keep one");
            }
            variables.push(text.clone());
        }
        let outer = std::mem::replace(&mut self.divisors, parameters.first().map(|_| Vec::new()));
        let value = self.value(expr);
        if let Some([divisor, ..]) = std::mem::replace(&mut self.divisors, outer).as_deref() {
            let (name, divisor) = (&names[0].text, self.brief(divisor));
            self.note(format!("{divisor} is cancelled, so `{name}` has a value where that is 0"));
        }
        let values = match (value?, names.len()) {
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
        for (position, Word { text: name, span, .. }) in names.iter().enumerate() {
            if replaced[..position].contains(&&**name) {
                return refuse(
                    *span,
                    format!("`{name}` is bound twice here"),
                    "choose another name",
                );
            }
            if self.is_local(name) && !matches!(&**name, "true" | "false") {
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
}
