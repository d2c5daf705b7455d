//! What a name stands for: an index, a binding, an element of the ring, or a variable.

use super::Evaluator;
use super::scope::{Kind, Local};
use super::spelling::Piece;
use crate::display::Printer;
use crate::error::{At, Eval, refuse};
use crate::fault::Outcome;
use crate::poly::{Poly, Var};
use crate::ring::{Int, Ring};
use crate::state::bindings::{ANS, Binding};
use crate::syntax::{Follower, Span};
use crate::value::{NoImage, Value};

impl Evaluator<'_> {
    /// The integer that an index or a parameter holds.
    pub fn index_value(&self, name: &str) -> Option<&Int> {
        let local = self.scope.get(name).filter(|local| local.kind != Kind::Assigned)?;
        local.value.whole().map(|(value, _)| value)
    }

    pub fn is_local_name(&self, name: &str) -> bool {
        self.scope.get(name).is_some()
    }

    /// Makes the result of any call under way depend on what `name` means.
    fn consult(&self, name: &str) {
        if self.scope.calls() > 0 {
            self.memory.consult(name);
        }
    }

    pub(super) fn global(&self, name: &str) -> Option<&Binding> {
        self.consult(name);
        self.state.bindings.get(name)
    }

    /// Whether the name is a local or a binding.
    pub fn is_bound(&self, name: &str) -> bool {
        self.is_local_name(name) || self.global(name).is_some()
    }

    /// Whether the name has a value, as opposed to being a variable.
    pub fn has_value(&self, name: &str) -> bool {
        self.is_bound(name) || self.state.has_value(name, &self.cx.ring)
    }

    pub fn is_declared(&self, name: &str) -> bool {
        self.state.settings.is_declared(name)
            || self.state.settings.closed.is_none() && self.listed.contains(name)
    }

    pub fn name(&mut self, name: &str, follower: Follower, span: Span) -> Eval<Value> {
        match self.pieces(name, span)?.as_deref() {
            None => self.plain_name(name, follower, span),
            Some([(only, 1)]) => self.plain_name(only, follower, span),
            Some(pieces) => {
                self.check_run(name, follower, span)?;
                self.product_of_pieces(pieces, span)
            }
        }
    }

    pub fn product_of_pieces(&mut self, pieces: &[Piece], span: Span) -> Eval<Value> {
        let mut product = Value::Integer(Int::ONE);
        for (name, exponent) in pieces {
            let base = self.plain_name(name, Follower::Nothing, span)?;
            let power = self.raise(&base, &Int::from(*exponent), span)?;
            product = self.multiply((&product, span), (&power, span))?;
        }
        Ok(product)
    }

    /// A name that stands for itself.
    fn plain_name(&mut self, name: &str, follower: Follower, span: Span) -> Eval<Value> {
        if follower != Follower::Nothing && !self.has_value(name) {
            self.check_surroundings(name, follower, span)?;
        }
        if let Some(local) = self.scope.get(name) {
            let value = self.local_value(local, span)?;
            return self.check_brackets(name, &value, follower, span).map(|()| value);
        }
        self.consult(name);
        let value = match self.known.get(name) {
            Some(known) => known.clone(),
            None => {
                let value = self.look_up(name, span)?;
                // Binding `f` makes `f'` doubtful, so that is looked up each time.
                if !name.ends_with('\'') {
                    self.known.insert(name.into(), value.clone());
                }
                value
            }
        };
        self.check_summation_index(name, span)?;
        self.check_brackets(name, &value, follower, span)?;
        Ok(value)
    }

    /// A loop may have changed the ring or the layout since the local was made.
    fn local_value(&self, Local { name, value, made, .. }: &Local, span: Span) -> Eval<Value> {
        if value.whole().is_some() || made.1 == self.changes && made.0 == self.cx.ring {
            return Ok(value.clone());
        }
        let home = self.cx.in_ring(made.0.clone());
        value.map_leaves(&mut |leaf| {
            let Value::Poly(poly) = leaf else { return Ok(leaf.clone()) };
            let poly = poly.reranked(|var| self.state.settings.var(var.name()), &home).at(span)?;
            self.brought_in(name, &Binding::new(Value::Poly(poly), &home.ring), span)
        })
    }

    fn look_up(&mut self, name: &str, span: Span) -> Eval<Value> {
        if let Some(binding) = self.state.bindings.get(name) {
            return self.brought_in(name, binding, span);
        }
        if let Some(definition) = self.state.definitions.get(name) {
            return refuse(
                span,
                format!("`{name}` is a function, and needs its arguments"),
                format!("write `{}`", definition.usage()),
            );
        }
        match name {
            "true" | "false" => Ok(Value::Truth(name == "true")),
            ANS => refuse(
                span,
                "`ans` is the last value printed, and there is none",
                "print a value first",
            ),
            _ if self.cx.ring.is_generator(name) => self.generator(span),
            _ => self.first_met(&self.variable(name, span)?).at(span),
        }
    }

    fn generator(&self, span: Span) -> Eval<Value> {
        Ok(Value::Poly(Poly::generator(&self.cx).at(span)?.unwrap_or(Poly::ZERO)))
    }

    pub(super) fn first_met(&mut self, var: &Var) -> Outcome<Value> {
        if !self.is_declared(var.name()) {
            self.new_variables.push(var.name().into());
        }
        Poly::power_of(var, 1, &self.cx).map(Value::Poly)
    }

    /// A binding's value, mapped into the current ring.
    fn brought_in(&self, name: &str, binding: &Binding, span: Span) -> Eval<Value> {
        let (settings, cx) = (&self.state.settings, &self.cx);
        let no_image = |what: String| {
            let mend = format!("`{name}` was made in {0}; use it after `ring {0}`", binding.ring);
            let target = match cx.ring == settings.ring {
                true => settings.ring_text_briefly(),
                false => cx.ring.to_string(),
            };
            span.problem(format!("`{name}` has no image in {target}: {what}")).mend(mend).into()
        };
        let is_outside = |var: &&Var| {
            settings.closed.is_some() && !settings.is_declared(var.name())
                || cx.ring.is_generator(var.name())
        };
        if let Some(var) = binding.vars.iter().find(is_outside) {
            return Err(no_image(format!("it has the variable `{}`", var.name())));
        }
        let home = cx.in_ring(binding.ring.clone());
        let laid_out = |poly: &Poly| poly.reranked(|var| settings.var(var.name()), &home);
        let value = match self.state.layout_is_stale {
            true => binding.value.map_polys(laid_out).at(span)?,
            false => binding.value.clone(),
        };
        if binding.ring == cx.ring {
            return Ok(value);
        }
        value.mapped_from(&home, cx).or_else(|cause| match cause {
            NoImage::Fault(fault) => Err(fault).at(span),
            NoImage::Residues => Err(no_image(format!("it is made of residues in {}", home.ring))),
            NoImage::Coefficient(coefficient) => Err(no_image(format!(
                "it has the coefficient {}",
                Printer::brief(&coefficient, &home)
            ))),
        })
    }

    fn check_summation_index(&self, name: &str, span: Span) -> Eval<()> {
        let mut indices =
            self.scope.visible().iter().filter(|local| local.kind == Kind::Summation).peekable();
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

    fn check_brackets(
        &self,
        name: &str,
        value: &Value,
        follower: Follower,
        span: Span,
    ) -> Eval<()> {
        if let (Follower::Bracket | Follower::SpacedArgument, Value::Poly(poly)) =
            (follower, value.plain())
            && !poly.is_constant()
            && self.is_bound(name)
        {
            let mend = format!(
                "write `{name}*(...)` for a product, or `{name}({}=...)` for a composition",
                poly.vars()[0].name()
            );
            return refuse(
                span,
                format!("`{name}(...)` could be a product or a composition"),
                mend,
            );
        }
        Ok(())
    }

    /// `sqrt(d)`, in the ring that has it.
    pub fn square_root(&self, radicand: &Int, span: Span) -> Eval<Value> {
        let ring = &self.cx.ring;
        if ring.extension().and_then(|extension| extension.radicand()).as_ref() == Some(radicand) {
            return self.generator(span);
        }
        let mend = match Ring::Integers.with_square_root(radicand) {
            Some(wanted) => format!("choose `ring {wanted}` or `ring {}`", wanted.with_fractions()),
            None => "this is a square: write its root as an integer".into(),
        };
        let message = format!(
            "`sqrt` names the adjoined root of Z[sqrt(d)] or Q(sqrt(d)), and `{}` is not that of {ring}",
            self.quote(span)
        );
        refuse(span, message, mend)
    }
}
