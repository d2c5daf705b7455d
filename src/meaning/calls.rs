//! The rules for `name(...)`: a call, a substitution, or a product.

use super::Names;
use super::notes::as_product;
use super::variables::is_letter_and_digits;
use crate::display::counted;
use crate::error::{Eval, Offer, refuse};
use crate::poly::{Poly, Var};
use crate::syntax::{Argument, Edit, Expr, ExprKind, Span, Word, is_greek_name};
use crate::value::Value;

/// Scripts have always been able to write `deg (f + g) + 1` with these. Any other function refuses it.
const MAY_BE_SPACED: &str = "deg lc lm lt terms nterms coeffs variables sum prod content primpart \
    discriminant factors roots realroots sturm groebner det sqrt factorial";

impl Names<'_> {
    /// The text of a call's name, and that of its arguments.
    fn quote_call(&self, name: &Word, arguments: &[Argument]) -> (String, String) {
        let ends = arguments.first().zip(arguments.last());
        (
            self.quote(name.span),
            ends.map_or(String::new(), |(a, b)| self.quote(a.span().to(b.span()))),
        )
    }

    /// Refuses the call of a name that is neither a function nor a value.
    pub fn check_callable(&self, name: &Word, arguments: &[Argument], span: Span) -> Eval<()> {
        if self.has_value(&name.text) {
            return Ok(());
        }
        let (shown, inside) = self.quote_call(name, arguments);
        if !self.state.settings.is_declared(&name.text) && !is_letter_and_digits(&name.text) {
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
        refuse(
            span,
            format!("`{}` is undefined: `{shown}` is a variable, not a function", self.quote(span)),
            mend,
        )
    }

    /// For `f(a, b)`, where `f` holds `value`: the variables that the arguments replace, in order.
    pub fn replaced_variables(
        &self,
        name: &Word,
        value: &Value,
        arguments: &[Argument],
        span: Span,
    ) -> Eval<Vec<Var>> {
        let vars = Poly::true_vars_of(value.polynomials());
        let binding = self.state.bindings.get(&name.text).filter(|_| !self.is_local(&name.text));
        let parameters = binding.map_or(&[][..], |binding| &binding.parameters);
        self.check_parameters(name.span, &vars, parameters, span)?;
        let are_plain = arguments.iter().all(|argument| matches!(argument, Argument::Value(_)));
        let is_list = matches!(value, Value::List(_));
        // `f(x, y) = x^2` needs only its first argument.
        let takes_one = match (&vars[..], parameters) {
            ([_], []) => !is_list,
            ([only], [first, ..]) => only.name() == first,
            _ => false,
        };
        if are_plain && takes_one && arguments.len() == 1 {
            return Ok(vars);
        }
        if are_plain && !parameters.is_empty() && arguments.len() == parameters.len() {
            return Ok(parameters
                .iter()
                .map(|parameter| self.state.settings.var(parameter))
                .collect());
        }
        let (shown, inside) = self.quote_call(name, arguments);
        let (message, mend) = match parameters {
            [first, ..] => (
                format!("`{shown}` takes {}", counted(parameters.len(), "plain argument")),
                format!(
                    "write `{shown}({})`, or `{shown}({first}=...)` to substitute by name; a product takes `*`",
                    parameters.join(", ")
                ),
            ),
            [] if is_list => (
                format!("`{shown}` is a list"),
                format!("write `{shown}[{inside}]` for an item, or `{shown}(x=...)` to substitute"),
            ),
            [] if vars.is_empty() => (
                format!("`{shown}` is a constant, so this could be a product or just `{shown}`"),
                format!(
                    "write `{shown}*({inside})` for a product, or `{shown}(x={inside})` for its value"
                ),
            ),
            [] => {
                let example: Vec<_> =
                    vars.iter().take(4).map(|var| format!("{}=...", var.name())).collect();
                (
                    format!("it is not clear which variables of `{shown}` get these values"),
                    format!("name them: `{shown}({})`", example.join(", ")),
                )
            }
        };
        refuse(span, message, mend)
    }

    /// Refuses `P(n)(2)` and `L[1](2)`, where `factor` has `value`: they could be its value at 2.
    pub fn check_factor(&self, factor: &Expr, value: &Value, next: &Expr) -> Eval<()> {
        if let ExprKind::Group(point) = &next.kind
            && factor.span.end == next.span.start
            && matches!(factor.kind, ExprKind::Call { .. } | ExprKind::Index(_))
            && point.is_number()
            && value.depth() == 0
            && let [var, ..] = &Poly::true_vars_of(value.polynomials())[..]
        {
            let [f, a] = [factor.span, point.span].map(|span| self.quote(span));
            return refuse(
                factor.span.to(next.span),
                format!("this could be a product, or the value of `{f}` at {a}"),
                format!("write `{f}*({a})`, or `subs({f}, {}={a})`", var.name()),
            );
        }
        Ok(())
    }

    /// Refuses `diff (x + 1)^3`, or returns a note on how it is read.
    /// `all` is what follows the name, to the end of the sum.
    pub fn check_spaced_call(&self, name: &str, call: Span, all: Span) -> Eval<Option<String>> {
        let is_built_in = self.function(name).is_some();
        if is_built_in && matches!(name, "expand" | "simplify" | "len" | "dim" | "read") {
            return Ok(None);
        }
        let (first, whole) = (self.quote(Span::new(all.start, call.end)), self.quote(all));
        if is_built_in && MAY_BE_SPACED.split_whitespace().all(|other| other != name) {
            let source = &self.script.source.text;
            let (gap, text) =
                (Span::new(source[..all.start].trim_end().len(), all.end), all.of(source));
            let readings = [format!("({text})"), text.into()].map(|new| Edit::Replace(gap, new));
            return refuse(
                call.to(all),
                format!("`{name}` could act on `{first}` alone, or on all of `{whole}`"),
                format!("write `{name}({whole})`, or `{name}{whole}` with no space"),
            )
            .offering(readings);
        }
        Ok(Some(format!(
            "`{name}` acts on `{first}` alone; for all that follows it, write `{name}({whole})`"
        )))
    }

    /// Refuses to apply `f(x) = ax` or `f(k) = x_k`, where the parameter is part of another name.
    fn check_parameters(
        &self,
        name: Span,
        vars: &[Var],
        parameters: &[String],
        span: Span,
    ) -> Eval<()> {
        let hides = |var: &str, parameter: &str| {
            let is_absent = || vars.iter().all(|var| var.name() != parameter);
            is_pair(var) && var != parameter && var.contains(parameter)
                || var.split('_').skip(1).any(|part| part == parameter) && is_absent()
        };
        let undeclared = vars.iter().map(Var::name).filter(|var| !self.is_declared(var));
        for var in undeclared.filter(|var| parameters.iter().all(|parameter| parameter != var)) {
            if let Some(parameter) = parameters.iter().find(|parameter| hides(var, parameter)) {
                let name = self.quote(name);
                return refuse(
                    span,
                    format!(
                        "in `{name}`, `{var}` is one variable, but it could have meant the parameter `{parameter}`"
                    ),
                    format!(
                        "write `*` in a product, use `def` for a subscript, or declare it with `vars {var}`"
                    ),
                );
            }
        }
        Ok(())
    }

    /// Refuses `discriminant(ax^2 + bx + c, x)`, where a variable that the call names is not among
    /// the `vars` of its argument, but is a letter of one. If that one is not `written`, returns a note.
    pub fn check_named_variables(
        &self,
        named: &[Var],
        vars: Vec<Var>,
        written: Option<&Expr>,
    ) -> Eval<Option<String>> {
        let others = vars.iter().filter(|var| is_pair(var.name()) && !named.contains(var));
        let pairs: Vec<&str> = others
            .map(Var::name)
            .filter(|name| !self.is_declared(name) && !is_greek_name(name))
            .collect();
        let mut note = None;
        for pair in pairs {
            let is_hidden = |var: &&Var| pair.contains(var.name()) && !vars.contains(var);
            let Some(x) = named.iter().find(is_hidden).map(Var::name) else { continue };
            if let Some(written) = written.filter(|text| text.mentions(&|name| name == pair)) {
                return refuse(
                    written.span,
                    format!("this has no `{x}`, unless `{pair}` is a product"),
                    format!("{}, or else declare it with `vars {pair}`", as_product(pair)),
                );
            }
            note = note.or(Some(format!("there is no `{x}` here: {}", as_product(pair))));
        }
        Ok(note)
    }
}

/// Whether it is two letters, which could be a product.
fn is_pair(name: &str) -> bool {
    name.chars().count() == 2 && name.chars().all(char::is_alphabetic)
}
