//! What a name stands for: a local, a binding, an element of the ring, or a variable.

use std::sync::Arc;

use super::{Globals, Kind, Scope, Vocabulary};
use crate::error::{Eval, Offer, refuse};
use crate::poly::{Context, Poly, Var};
use crate::ring::Int;
use crate::state::bindings::{ANS, Binding};
use crate::state::definition::Definition;
use crate::state::{Script, State};
use crate::syntax::{Edit, Follower, Span};
use crate::value::Value;

/// The names in force at one place in a script. It only looks at them.
#[derive(Clone, Copy)]
pub struct Names<'a> {
    pub state: &'a State,
    pub scope: &'a Scope,
    pub globals: &'a Globals,
    pub vocabulary: &'static Vocabulary,
    pub cx: &'a Context,
    pub script: &'a Script,
    /// Whether the text is a hypothesis, a goal or a certificate, and so must read as in Lean.
    pub is_claim: bool,
}

/// What a name that is not a local stands for.
pub enum Referent<'a> {
    Binding(&'a Binding),
    Truth(bool),
    /// The element that the ring adjoins, such as `i`.
    Generator,
    Variable(Var),
}

impl<'a> Names<'a> {
    /// The text at `span`, short enough for a message.
    pub fn quote(&self, span: Span) -> String {
        span.quoted(&self.script.source.text)
    }

    /// The integer that an index or a parameter holds.
    pub fn index_value(&self, name: &str) -> Option<&'a Int> {
        let local = self.scope.get(name).filter(|local| local.kind != Kind::Assigned)?;
        local.value.whole().map(|(value, _)| value)
    }

    pub fn is_local(&self, name: &str) -> bool {
        self.scope.get(name).is_some()
    }

    /// The binding of a name. The result of any call under way then depends on it.
    pub fn global(&self, name: &str) -> Option<&'a Binding> {
        if self.scope.calls > 0 {
            self.globals.consult(self.globals.place(name));
        }
        self.state.bindings.get(name)
    }

    /// Whether the name is a local or a binding.
    pub fn is_bound(&self, name: &str) -> bool {
        self.is_local(name) || self.global(name).is_some()
    }

    /// Whether the name has a value, as opposed to being a variable.
    pub fn has_value(&self, name: &str) -> bool {
        self.is_bound(name) || self.state.has_value(name, &self.cx.ring)
    }

    /// Whether `vars`, `ring`, a Lean type or a file's header has made it a variable.
    pub fn is_declared(&self, name: &str) -> bool {
        self.state.settings.is_declared(name)
            || self.state.settings.closed.is_none() && self.scope.listed.contains(name)
    }

    /// The place in the vocabulary of the built-in function that a name stands for here.
    pub fn function(&self, name: &str) -> Option<usize> {
        let is_hidden = || self.state.hides(name) || self.is_local(name);
        self.vocabulary.place(name).filter(|_| !is_hidden() || self.vocabulary.is_reserved(name))
    }

    /// The definition that a name stands for here.
    pub fn definition(&self, name: &str) -> Option<Arc<Definition>> {
        self.state.definitions.get(name).filter(|_| !self.is_local(name)).cloned()
    }

    pub fn referent(&self, name: &str, span: Span) -> Eval<Referent<'a>> {
        if let Some(binding) = self.state.bindings.get(name) {
            return Ok(Referent::Binding(binding));
        }
        if let Some(definition) = self.state.definitions.get(name) {
            return refuse(
                span,
                format!("`{name}` is a function, and needs its arguments"),
                format!("write `{}`", definition.usage()),
            );
        }
        match name {
            "true" | "false" => Ok(Referent::Truth(name == "true")),
            ANS => refuse(
                span,
                "`ans` is the last value printed, and there is none",
                "print a value first",
            ),
            _ if self.cx.ring.is_generator(name) => Ok(Referent::Generator),
            _ => self.variable(name, span).map(Referent::Variable),
        }
    }

    /// Refuses `sum(f, k=1..n)` where `f` has the variable `k` or `x_k`, which the index does not reach.
    pub fn check_summation_index(&self, name: &str, span: Span) -> Eval<()> {
        let mut indices =
            self.scope.slots().iter().filter(|local| local.kind == Kind::Summation).peekable();
        if indices.peek().is_none() {
            return Ok(());
        }
        let Some(binding) = self.state.bindings.get(name) else { return Ok(()) };
        let has_index = |index: &str| {
            binding.vars.iter().any(|var| {
                var.name() == index
                    || var.name().split('_').skip(1).any(|part| part == index)
                        && !self.is_declared(var.name())
            })
        };
        if let Some(index) = indices.map(|local| &*local.name).find(|index| has_index(index)) {
            let mend = format!(
                "to run over its values, rename the index and write `{name}({index}=j)`; otherwise just rename the index"
            );
            return refuse(
                span,
                format!(
                    "`{index}` is the index here, and also a variable or a subscript in `{name}`"
                ),
                mend,
            );
        }
        Ok(())
    }

    /// Refuses `f(x + 1)` where `value`, that of `f`, has variables.
    pub fn check_brackets(
        &self,
        name: &str,
        value: &Value,
        follower: Follower,
        span: Span,
    ) -> Eval<()> {
        // The index of a sum to a symbolic bound stands for a number.
        let is_index = || self.scope.get(name).is_some_and(|local| local.kind == Kind::Summation);
        if matches!(follower, Follower::Bracket | Follower::SpacedArgument)
            && value.depth() == 0
            && let Some(var) = Poly::true_vars_of(value.polynomials()).first()
            && self.is_bound(name)
            && !is_index()
        {
            let bracket = self.script.source.text[span.end..].find('(').map(|at| span.end + at + 1);
            let composition = bracket
                .map(|end| Edit::Replace(Span::new(span.end, end), format!("({}=", var.name())));
            let mend = format!(
                "write `{name}*(...)` for a product, or `{name}({}=...)` for a composition",
                var.name()
            );
            return refuse(
                span,
                format!("`{name}(...)` could be a product or a composition"),
                mend,
            )
            .offering([Edit::after(span, "*")].into_iter().chain(composition));
        }
        Ok(())
    }
}
