//! What a name stands for: an index, a binding, an element of the ring, or a variable.

use super::{Evaluator, Rules};
use crate::poly::{Poly, Var};
use crate::ring::{Coeff, Int, Ring};
use crate::session::bindings::{ANS, Binding};
use crate::session::builtins::function;
use crate::session::error::{At, Eval, refuse};
use crate::session::suggest;
use crate::session::value::Value;
use crate::syntax::{Argument, Follower, Span, Word};

impl Evaluator<'_> {
    pub fn index_value(&self, name: &str) -> Option<&Int> {
        self.indices.iter().rfind(|(index, _)| index == name).map(|(_, value)| value)
    }

    /// Whether the name has a value, as opposed to being a variable.
    pub fn has_value(&self, name: &str) -> bool {
        self.index_value(name).is_some()
            || self.session.bindings.has(name)
            || matches!(name, "true" | "false" | ANS)
            || name == "i" && self.cx.ring.is_gaussian()
    }

    pub fn name(&mut self, name: &str, follower: Follower, span: Span) -> Eval<Value> {
        if follower != Follower::Nothing && !self.has_value(name) {
            self.check_juxtaposed_variable(name, follower, span)?;
        }
        let value = match (self.index_value(name), self.known.get(name)) {
            (Some(index), _) => return Ok(Value::Integer(index.clone())),
            (None, Some(known)) => known.clone(),
            (None, None) => {
                let value = self.look_up(name, span)?;
                self.known.insert(name.into(), value.clone());
                value
            }
        };
        self.check_binding_use(name, &value, follower, span)?;
        Ok(value)
    }

    fn look_up(&mut self, name: &str, span: Span) -> Eval<Value> {
        if let Some(binding) = self.session.bindings.get(name) {
            return self.brought_in(name, binding, span);
        }
        match name {
            "true" | "false" => Ok(Value::Truth(name == "true")),
            ANS => refuse(
                span,
                "`ans` is the last value printed, and there is none",
                "print a value first",
            ),
            "i" if self.cx.ring.is_gaussian() => {
                Ok(Value::Poly(Poly::constant(Coeff::surd(Int::ZERO, Int::ONE, &Int::small(-1)))))
            }
            _ => {
                let powers = match self.split_run(name) {
                    Some(powers) => powers,
                    None => vec![(self.variable(name, span)?, 1)],
                };
                self.monomial(&powers, span).map(Value::Poly)
            }
        }
    }

    pub fn monomial(&self, powers: &[(Var, u64)], span: Span) -> Eval<Poly> {
        let factors: Result<Vec<_>, _> =
            powers.iter().map(|(var, exponent)| Poly::power_of(var, *exponent, &self.cx)).collect();
        Poly::product(&factors.at(span)?, &self.cx).at(span)
    }

    /// A binding's value, mapped into the current ring.
    fn brought_in(&self, name: &str, binding: &Binding, span: Span) -> Eval<Value> {
        let (settings, cx) = (&self.session.settings, &self.cx);
        let no_image = |what: String| {
            let mend = format!("`{name}` was made in {0}; use it after `ring {0}`", binding.ring);
            span.problem(format!(
                "`{name}` has no image in {}: {what}",
                settings.ring_text_briefly()
            ))
            .mend(mend)
            .into()
        };
        let is_outside = |var: &&Var| {
            settings.closed.is_some() && !settings.is_declared(var.name())
                || var.name() == "i" && cx.ring.is_gaussian()
        };
        if let Some(var) = binding.vars.iter().find(is_outside) {
            return Err(no_image(format!("it has the variable `{}`", var.name())));
        }
        if binding.ring == cx.ring {
            return Ok(binding.value.clone());
        }
        let home = cx.in_ring(binding.ring.clone());
        binding.value.map_leaves(&mut |leaf| {
            let Some(poly) = leaf.to_poly(&home).filter(|_| !matches!(leaf, Value::Count(_)))
            else {
                return Ok(leaf.clone());
            };
            match (poly.mapped_from(&binding.ring, cx).at(span)?, leaf, poly.as_integer()) {
                (Some(_), Value::Integer(_), _) => Ok(leaf.clone()),
                (Some(_), _, Some(integer)) if binding.ring.modulus().is_none() => {
                    Ok(Value::Integer(integer.clone()))
                }
                (Some(image), ..) => Ok(Value::Poly(image)),
                (None, ..) if binding.ring.modulus().is_some() => {
                    Err(no_image(format!("it is made of residues in {}", binding.ring)))
                }
                (None, ..) => {
                    let terms = poly.terms(0..usize::MAX, &home).at(span)?;
                    let culprit = terms
                        .iter()
                        .find(|term| matches!(term.mapped_from(&binding.ring, cx), Ok(None)))
                        .unwrap_or(&poly);
                    let shown = crate::display::Printer::within(
                        super::MESSAGE_ROOM,
                        &culprit.leading_coefficient(&home).at(span)?,
                        &home,
                    );
                    Err(no_image(format!("it has the coefficient {}", shown.at(span)?)))
                }
            }
        })
    }

    fn check_binding_use(
        &self,
        name: &str,
        value: &Value,
        follower: Follower,
        span: Span,
    ) -> Eval<()> {
        let Some(binding) = self.session.bindings.get(name) else { return Ok(()) };
        if let Some((index, _)) = self
            .indices
            .iter()
            .find(|(index, _)| binding.vars.iter().any(|var| var.name() == index))
        {
            let mend = format!(
                "to run over its values, rename the index and write `{name}({index}=j)`; otherwise just rename the index"
            );
            return refuse(
                span,
                format!("`{index}` is the index here, and also a variable in `{name}`"),
                mend,
            );
        }
        if matches!(follower, Follower::Bracket | Follower::SpacedArgument)
            && matches!(value, Value::Poly(poly) if !poly.is_constant())
        {
            let mend = format!(
                "write `{name}*(...)` for a product, or `{name}({}=...)` for a composition",
                binding.vars[0].name()
            );
            return refuse(
                span,
                format!("`{name}(...)` could be a product or a composition"),
                mend,
            );
        }
        Ok(())
    }

    fn check_juxtaposed_variable(&self, name: &str, follower: Follower, span: Span) -> Eval<()> {
        if self.session.settings.is_declared(name) {
            return Ok(());
        }
        if let Some(function) = function(name) {
            return refuse(
                span,
                format!("`{name}` is a function, and needs brackets"),
                format!("write `{}`; for a product, `{name}*`", function.topic.usage),
            );
        }
        let is_run = self.split_run(name).is_some();
        if name == "by" && !is_run {
            return refuse(
                span,
                "`by` starts a certificate, and only `by linear_combination` is understood",
                "leave it out to check the identity itself; for a product, write `by*`",
            );
        }
        if name == "O" && follower == Follower::Bracket {
            return refuse(
                span,
                "`O(...)` could be the error term of a series, or a product",
                "remove the term, or write `O*(...)`",
            );
        }
        let is_unknown_to_lean = !self.session.settings.typed.is_empty()
            || name.chars().filter(|c| c.is_alphabetic()).count() > 2;
        if self.rules == Rules::Claim && is_unknown_to_lean && !is_run {
            return refuse(
                span,
                format!(
                    "Lean would apply `{name}` as a function here, and this must be a polynomial"
                ),
                format!("name the term with a new variable; for a product, write `{name} *`"),
            );
        }
        if follower == Follower::Bracket && !is_letter_and_digits(name) && !is_run {
            return self.unknown_function(name, span);
        }
        let before = &self.source.text[self.source.span.start..span.start];
        let starts_statement = before.len() < 64
            && before.split_whitespace().all(|word| matches!(word, "time" | "stats" | "compare"));
        match (starts_statement && !is_run).then(|| suggest::nearest_command(name)).flatten() {
            Some(command) => Err(suggest::not_a_command(name, command, span).into()),
            None => Ok(()),
        }
    }

    fn unknown_function<T>(&self, name: &str, span: Span) -> Eval<T> {
        refuse(span, format!("unknown function `{}`", self.quote(span)), suggest::instead_of(name))
    }

    /// The variable with this name, if it is allowed to be one.
    pub fn variable(&self, name: &str, span: Span) -> Eval<Var> {
        let (settings, shown) = (&self.session.settings, self.quote(span));
        if self.has_value(name) {
            return refuse(
                span,
                format!("a variable is needed here, but `{shown}` has a value"),
                if self.session.bindings.has(name) {
                    format!("use another name, or `clear {shown}`")
                } else {
                    "use another name".into()
                },
            );
        }
        if settings.is_declared(name) {
            return Ok(settings.var(name));
        }
        let base = name.trim_end_matches('\'');
        if base != name && self.session.bindings.has(base) {
            return refuse(
                span,
                format!("`{shown}` could be a new variable or the derivative of `{base}`"),
                format!("write `diff({base}, x)`, or declare it with `vars {shown}`"),
            );
        }
        if settings.closed.is_some() {
            let near = suggest::nearest(name, settings.declared().iter().map(|name| &**name))
                .map(|name| format!("did you mean `{name}`? Or "));
            let mend = format!(
                "{}add it to the list, or open the ring with `ring {}`",
                near.unwrap_or_default(),
                settings.ring
            );
            return refuse(
                span,
                format!(
                    "`{shown}` is not bound, and is not a variable of {}",
                    settings.ring_text_briefly()
                ),
                mend,
            );
        }
        if name == "I" && self.cx.ring.is_gaussian() {
            return refuse(
                span,
                "`I` could be a variable or the square root of -1",
                "write `i`, or declare the variable with `vars I`",
            );
        }
        let digit_then_letter = name
            .as_bytes()
            .windows(2)
            .any(|pair| pair[0].is_ascii_digit() && pair[1].is_ascii_alphabetic());
        if digit_then_letter && name.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            let mend = format!(
                "for Singular's short form, use a closed ring such as `ring Q[x, y]`; for one variable, `vars {shown}`"
            );
            return refuse(
                span,
                format!("`{shown}` could be one variable or a product of powers"),
                mend,
            );
        }
        Ok(settings.var(name))
    }

    /// In a closed ring of single letters, `x2y` as its powers. `None` for any other name.
    pub fn split_run(&self, name: &str) -> Option<Vec<(Var, u64)>> {
        let settings = &self.session.settings;
        let letters = settings
            .closed
            .as_ref()
            .filter(|_| !settings.is_declared(name) && !self.has_value(name))?;
        let (mut rest, mut powers) = (name, Vec::new());
        while let Some(first) = rest.chars().next() {
            let (letter, after) = rest.split_at(first.len_utf8());
            rest = after.trim_start_matches(|c: char| c.is_ascii_digit());
            let exponent = match &after[..after.len() - rest.len()] {
                "" => 1,
                // No system prints these; they are more likely a slip for an indexed name.
                digits if digits == "1" || digits.starts_with('0') => return None,
                digits => digits.parse().ok()?,
            };
            powers.push((settings.is_declared(letter).then(|| settings.var(letter))?, exponent));
        }
        letters.iter().all(|letter| letter.chars().count() == 1).then_some(powers)
    }

    /// `name(...)`: a function, or a substitution into a bound polynomial.
    pub fn call(&mut self, name: &Word, arguments: &[Argument], span: Span) -> Eval<Value> {
        if let Some(function) = function(&name.text) {
            return function.call(self, arguments, span);
        }
        let (shown, inside) =
            (self.quote(name.span), self.quote(Span::new(name.span.end + 1, span.end - 1)));
        if !self.has_value(&name.text) {
            if !self.session.settings.is_declared(&name.text) && !is_letter_and_digits(&name.text) {
                return self.unknown_function(&name.text, name.span);
            }
            let mend = match inside.bytes().all(|byte| byte.is_ascii_digit()) {
                true => format!(
                    "write `{shown}{inside}` for an indexed variable, or `{shown}*{inside}` for a product"
                ),
                false => {
                    format!("define `{shown}` first, or write `{shown}*({inside})` for a product")
                }
            };
            return refuse(
                span,
                format!(
                    "`{}` is undefined: `{shown}` is a variable, not a function",
                    self.quote(span)
                ),
                mend,
            );
        }
        let value = self.name(&name.text, Follower::Nothing, name.span)?;
        if !arguments.is_empty()
            && arguments.iter().all(|argument| matches!(argument, Argument::Named(..)))
        {
            return self.substituted(&value, arguments, span);
        }
        match (&Poly::vars_of(value.polynomials())[..], arguments, &value) {
            (_, _, Value::List(_)) => refuse(
                span,
                format!("`{shown}` is a list"),
                format!("write `{shown}[{inside}]` for an item, or `{shown}(x=...)` to substitute"),
            ),
            ([var], [Argument::Value(argument)], _) => {
                let replacement = [(var.clone(), self.poly(argument)?)];
                value
                    .map_polys(|poly| {
                        crate::algebra::substitute::substitute(poly, &replacement, &self.cx)
                    })
                    .at(span)
            }
            ([], ..) => refuse(
                span,
                format!("`{shown}` is a constant, so this could be a product or just `{shown}`"),
                format!("write `{shown}*({inside})` for a product"),
            ),
            (vars, ..) => {
                let example: Vec<_> =
                    vars.iter().take(4).map(|var| format!("{}=...", var.name())).collect();
                refuse(
                    span,
                    format!("it is not clear which variables of `{shown}` get these values"),
                    format!("name them: `{shown}({})`", example.join(", ")),
                )
            }
        }
    }

    pub fn substituted(
        &mut self,
        value: &Value,
        arguments: &[Argument],
        span: Span,
    ) -> Eval<Value> {
        let mut replacements: Vec<(Var, Poly)> = Vec::new();
        for argument in arguments {
            let Argument::Named(name, replacement) = argument else {
                return refuse(
                    argument.span(),
                    "a substitution is needed here",
                    "write it as `x=2`",
                );
            };
            let var = self.variable(&name.text, name.span)?;
            if replacements.iter().any(|(other, _)| *other == var) {
                return refuse(
                    name.span,
                    format!("`{}` is given two values", name.text),
                    "keep one",
                );
            }
            replacements.push((var, self.poly(replacement)?));
        }
        value
            .map_polys(|poly| crate::algebra::substitute::substitute(poly, &replacements, &self.cx))
            .at(span)
    }

    /// The variable, if the fast path may take this name as one with no further thought.
    pub fn plain_variable(&mut self, name: &str, span: Span) -> Option<Var> {
        // Some names are refused when something is juxtaposed, which a run does not record.
        let is_safe = self.check_juxtaposed_variable(name, Follower::Operand, span).is_ok();
        let var = self.variable(name, span).ok().filter(|_| is_safe)?;
        self.known
            .entry(name.into())
            .or_insert(Value::Poly(Poly::power_of(&var, 1, &self.cx).ok()?));
        Some(var)
    }

    /// Notes a new variable like `xy` whose letters are all in use.
    pub(super) fn note_run_together_names(&mut self) {
        let (bindings, settings) = (&self.session.bindings, &self.session.settings);
        let in_use = |name: &str| {
            self.known.contains_key(name)
                || bindings.has(name)
                || bindings.has_seen_variable(name)
                || settings.is_declared(name)
        };
        let is_new = |name: &str| {
            !self.has_value(name)
                && !bindings.has_seen_variable(name)
                && !settings.is_declared(name)
                && settings.closed.is_none()
        };
        let mut notes = Vec::new();
        for name in
            self.known.keys().filter(|name| (2..=8).contains(&name.chars().count()) && is_new(name))
        {
            let letters: Vec<String> = name.chars().map(String::from).collect();
            if letters.iter().all(|letter| in_use(letter)) {
                notes.push(format!(
                    "`{name}` is one variable; for a product, write `{}`",
                    letters.join("*")
                ));
            }
        }
        notes.sort();
        self.notes.extend(notes.into_iter().take(3));
    }

    /// `sqrt(d)`, in the ring that has it.
    pub fn square_root(&self, radicand: &Int, span: Span) -> Eval<Value> {
        match &self.cx.ring {
            Ring::Quadratic(d) if d == radicand => {
                Ok(Value::Poly(Poly::constant(Coeff::surd(Int::ZERO, Int::ONE, d))))
            }
            ring => {
                let mend = match Ring::quadratic(radicand.clone()) {
                    Some(wanted) => format!("choose `ring {wanted}`"),
                    None => "this is a square: write its root as an integer".into(),
                };
                refuse(
                    span,
                    format!(
                        "`sqrt` names the adjoined root of a ring Z[sqrt(d)], and `{}` is not that of {ring}",
                        self.quote(span)
                    ),
                    mend,
                )
            }
        }
    }
}

fn is_letter_and_digits(name: &str) -> bool {
    name.chars().skip(1).all(char::is_numeric)
}
