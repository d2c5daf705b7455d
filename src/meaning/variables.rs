//! Which unbound names may be variables, and which are more likely to be something else.

use super::spelling::is_lowered;
use super::{Local, Names, claims, suggest};
use crate::error::{Eval, Offer, refuse};
use crate::poly::{Poly, Var};
use crate::syntax::{Edit, Follower, KEYWORDS, Span, is_measure};

impl Names<'_> {
    /// Refuses an unbound name that, with what stands beside it, reads as something else.
    pub fn check_surroundings(&self, name: &str, follower: Follower, span: Span) -> Eval<()> {
        if follower == Follower::Nothing || self.has_value(name) || self.is_declared(name) {
            return Ok(());
        }
        let is_command = follower.is_factor() && self.vocabulary.is_command(name);
        if is_command
            || self.vocabulary.is_operation(name)
            || self.acts_on_next(name, follower, span)
        {
            return self.misused_operation(name, follower, span);
        }
        if !follower.is_factor() {
            return Ok(());
        }
        if name == "by" {
            return refuse(
                span,
                "`by` starts a certificate, and only `by linear_combination` is understood",
                "leave it out to check the identity itself; for a product, write `by*`",
            );
        }
        let next = crate::syntax::words(self.script.source.text[span.end..].trim_start()).next();
        let is_before_ring = matches!(next, Some("Q" | "QQ" | "Z" | "ZZ" | "GF" | "R" | "C"));
        let is_phrase = name == "partial" && matches!(next, Some("fraction" | "fractions"));
        if name == "over" && is_before_ring || is_phrase || matches!(name, "modulo" | "syms") {
            return refuse(
                span,
                format!("`{name}` is no word of polycalc's, and would be a factor here"),
                format!("`help` lists the commands; for a product, write `{name}*`"),
            );
        }
        if name == "O" && follower == Follower::Bracket {
            return refuse(
                span,
                "`O(...)` could be the error term of a series, or a product",
                "remove the term, or write `O*(...)`",
            );
        }
        claims::check_juxtaposed(self, name, span)?;
        if follower == Follower::Bracket && !is_letter_and_digits(name) {
            return self.unknown_function(name, span);
        }
        let before = &self.script.source.text[self.script.source.span.start..span.start];
        let starts_statement = before.len() < 64 && before.split_whitespace().all(is_measure);
        match starts_statement.then(|| self.vocabulary.nearest_command(name)).flatten() {
            Some(command) => Err(suggest::not_a_command(name, command, span).into()),
            None => Ok(()),
        }
    }

    /// Whether `name` is a function's, and has a bound name beside it, as in `rank M`.
    fn acts_on_next(&self, name: &str, follower: Follower, span: Span) -> bool {
        let after = self.script.source.text[span.end..].trim_start();
        let next = crate::syntax::words(after).next().unwrap_or_default();
        follower.is_factor() && self.vocabulary.function(name).is_some() && self.is_bound(next)
    }

    /// Refuses a run of letters that also names an operation, if it has something to act on.
    pub fn check_run(&self, name: &str, follower: Follower, span: Span) -> Eval<()> {
        match follower.is_factor() && self.vocabulary.is_operation(name) {
            true => self.misused_operation(name, follower, span),
            false => Ok(()),
        }
    }

    fn misused_operation<T>(&self, name: &str, follower: Follower, span: Span) -> Eval<T> {
        let (message, as_operation) =
            match (self.vocabulary.function(name), self.vocabulary.usage_of_command(name)) {
                (Some(function), _) => (
                    format!("`{name}` is a function, and needs brackets"),
                    format!("write `{}`", function.usage),
                ),
                _ if name == "solve" => (
                    "`solve` is a command, which prints and has no value".into(),
                    "start a statement with it; for a list, use `solutions(G)`, `roots(f)` or `complexroots(f)`"
                        .into(),
                ),
                (_, usage) if KEYWORDS.contains(&name) => (
                    format!("`{name}` is a word of programs, and is not complete here"),
                    if follower == Follower::Sign {
                        format!("write `{name} (...)`")
                    } else {
                        usage.unwrap_or("join two conditions with it".into())
                    },
                ),
                (_, Some(_)) => (
                    format!("`{name}` is a command, and must start a statement"),
                    "put `;` before it".into(),
                ),
                _ if follower == Follower::Bracket => return self.unknown_function(name, span),
                _ => (
                    format!("`{name}` is a function that polycalc lacks, not a factor"),
                    self.vocabulary.instead_of(name),
                ),
            };
        if follower == Follower::Sign {
            let message = format!("`{name}` could act on what follows, or be a variable in a sum");
            let mend = format!("{as_operation}; for a sum, put a space after the sign");
            return refuse(span, message, mend);
        }
        refuse(span, message, format!("{as_operation}; for a product with a variable, use `*`"))
    }

    pub fn unknown_function<T>(&self, name: &str, span: Span) -> Eval<T> {
        refuse(
            span,
            format!("unknown function `{}`", self.quote(span)),
            self.vocabulary.instead_of(name),
        )
    }

    /// The variable with this name, if it is allowed to be one.
    pub fn variable(&self, name: &str, span: Span) -> Eval<Var> {
        let name = &*self.spelt(name, span)?;
        let settings = &self.state.settings;
        let shown = Span::new(0, name.len()).quoted(name);
        if self.cx.ring.is_generator(name) && !self.is_local(name) {
            let message = format!(
                "a variable is needed here, but `{shown}` is the generator of {}",
                self.cx.ring
            );
            return refuse(span, message, "name another variable");
        }
        if self.has_value(name) {
            return refuse(
                span,
                format!("a variable is needed here, but `{shown}` has a value"),
                if self.state.bindings.has(name) {
                    format!("use another name, or `clear {shown}`")
                } else {
                    "use another name".into()
                },
            )
            .offering([Edit::First(format!("clear {name}"))]);
        }
        if self.is_declared(name) {
            return Ok(settings.var(name));
        }
        let base = name.trim_end_matches('\'');
        let has_variables = |local: &Local| local.value.polynomials().any(|f| !f.is_constant());
        if base != name
            && (self.global(base).is_some() || self.scope.get(base).is_some_and(has_variables))
        {
            return refuse(
                span,
                format!("`{shown}` could be a new variable or the derivative of `{base}`"),
                format!("write `diff({base}, x)`, or declare it with `vars {shown}`"),
            )
            .offering([Edit::First(format!("vars {name}"))]);
        }
        if settings.closed.is_some() {
            let near = suggest::nearest(name, settings.declared().iter().map(|name| &**name))
                .map(|name| format!("did you mean `{name}`? Or "));
            let mend = format!(
                "{}add it to the list, or open the ring with `ring {}`",
                near.unwrap_or_default(),
                settings.open_ring_text()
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
        if name == "I" && self.cx.ring.is_generator("i") {
            return refuse(
                span,
                "`I` could be a variable or the square root of -1",
                "write `i`, or declare the variable with `vars I`",
            );
        }
        let is_one_word = self
            .script
            .source
            .text
            .get(span.start..)
            .is_some_and(|text| text.starts_with("\\mathit"));
        if let Some(product) = self.as_latex_product(name).filter(|_| !is_one_word) {
            return refuse(
                span,
                format!("in LaTeX `{shown}` could be one variable, or `{product}`"),
                format!(
                    "list the variables, as in `ring Q[x, y]`; for one variable, `vars {shown}`"
                ),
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

    /// An unknown name of several letters, if it stands in LaTeX, with `*` between them.
    fn as_latex_product(&self, name: &str) -> Option<String> {
        let mut product = String::new();
        for letter in name.chars().take(24) {
            let is_new = letter.is_alphabetic() && !is_lowered(letter) && !product.ends_with('_');
            product.extend((is_new && !product.is_empty()).then_some('*'));
            product.push(letter);
        }
        (product.contains('*')
            && self.script.has_latex()
            && !self.state.bindings.has_variable(name))
        .then_some(product)
    }

    /// The one variable of `f`, or `x` if it has none.
    /// `name` is the function or command that needs there to be at most one.
    pub fn only_variable(&self, f: &Poly, name: &str, span: Span) -> Eval<Var> {
        match &Poly::true_vars_of([f])[..] {
            [] => Ok(self.state.settings.var("x")),
            [only] => Ok(only.clone()),
            [first, second, ..] => refuse(
                span,
                format!(
                    "`{name}` takes one variable, but this has {} and {}",
                    first.name(),
                    second.name()
                ),
                "give all but one a value with `subs`; `factor` takes any number",
            ),
        }
    }
}

/// Whether it looks like a variable, as `x` and `x_12` do, and not like a function.
pub fn is_letter_and_digits(name: &str) -> bool {
    name.chars().skip(1).all(|c| c.is_numeric() || c == '_')
}
