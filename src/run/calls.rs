//! `name(...)`: the call of a function, or a substitution.

use super::Evaluator;
use super::notes::as_product;
use super::variables::is_letter_and_digits;
use crate::algebra::substitute::substitute;
use crate::display::counted;
use crate::error::{At, Eval, refuse};
use crate::poly::{Poly, Var};
use crate::state::Lesson;
use crate::syntax::{Argument, Expr, ExprKind, Follower, Span, Word, is_greek_name};
use crate::value::Value;

/// Scripts have always been able to write `deg (f + g) + 1` with these. Any other function refuses it.
const MAY_BE_SPACED: &str = "deg lc lm lt terms nterms coeffs variables sum prod content primpart \
    discriminant factors roots realroots sturm groebner det sqrt factorial";

/// The result of one of these is undefined at a point where its argument is. Any other function, such
/// as `deg`, takes its argument as a whole.
const ACT_ON_VALUES: &str = "expand factor squarefree diff subs sum prod dot det concat read";

impl Evaluator<'_> {
    pub fn call(&mut self, name: &Word, arguments: &[Argument], span: Span) -> Eval<Value> {
        if name.subscripts.is_none() && self.is_function(&name.text) {
            let acts_on_values = || ACT_ON_VALUES.split(' ').any(|other| other == name.text);
            let outer = self.divisors.take_if(|_| !acts_on_values());
            let result = (self.host.language.call)(self, &name.text, arguments, span);
            self.divisors = self.divisors.take().or(outer);
            return result;
        }
        let written = self.spell_one(name)?;
        let name = &Word::new(self.spelt(&written, name.span)?, name.span);
        let shown = self.quote(name.span);
        let ends = arguments.first().zip(arguments.last());
        let inside = ends.map_or(String::new(), |(a, b)| self.quote(a.span().to(b.span())));
        if !self.has_value(&name.text) {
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
            let replacements = self.replacements(&value, None, arguments)?;
            return self.replaced(&value, &replacements, span);
        }
        let vars = Poly::vars_of(value.polynomials());
        let binding = self.state.bindings.get(&name.text);
        let binding = binding.filter(|_| !self.is_local_name(&name.text));
        let parameters = &binding.map_or(Vec::new(), |binding| binding.parameters.clone())[..];
        self.check_parameters(&shown, &vars, parameters, span)?;
        let needs_first_only =
            matches!((&vars[..], parameters), ([only], [first, ..]) if only.name() == first);
        if !(parameters.is_empty() || needs_first_only && arguments.len() == 1) {
            return self.applied(&shown, &value, parameters, arguments, span);
        }
        match (&vars[..], arguments, &value) {
            (_, _, Value::List(_)) if parameters.is_empty() => refuse(
                span,
                format!("`{shown}` is a list"),
                format!("write `{shown}[{inside}]` for an item, or `{shown}(x=...)` to substitute"),
            ),
            ([var], [Argument::Value(argument)], _) => {
                let replacement = [(var.clone(), self.poly(argument)?)];
                self.replaced(&value, &replacement, span)
            }
            ([], ..) => refuse(
                span,
                format!("`{shown}` is a constant, so this could be a product or just `{shown}`"),
                format!(
                    "write `{shown}*({inside})` for a product, or `{shown}(x={inside})` for its value"
                ),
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

    /// Refuses `diff (x + 1)^3`, or notes how it is read.
    pub fn check_spaced_call(&mut self, call: &Expr) -> Eval<()> {
        let ExprKind::Call { name, other_argument: Some(all), .. } = &call.kind else {
            return Ok(());
        };
        let (name, is_built_in) = (&name.text, self.is_function(&name.text));
        if is_built_in && matches!(&**name, "expand" | "len" | "dim" | "read") {
            return Ok(());
        }
        let (first, whole) = (self.quote(Span::new(all.start, call.span.end)), self.quote(*all));
        if is_built_in && MAY_BE_SPACED.split_whitespace().all(|other| other != name) {
            return refuse(
                call.span.to(*all),
                format!("`{name}` could act on `{first}` alone, or on all of `{whole}`"),
                format!("write `{name}({whole})`, or `{name}{whole}` with no space"),
            );
        }
        self.note(format!(
            "`{name}` acts on `{first}` alone; for all that follows it, write `{name}({whole})`"
        ));
        Ok(())
    }

    /// Refuses to apply `f(x) = ax` or `f(k) = x_k`, where the parameter is part of another name.
    fn check_parameters(
        &self,
        name: &str,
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

    /// `value` with the arguments in place of its parameters, in order.
    fn applied(
        &mut self,
        name: &str,
        value: &Value,
        parameters: &[String],
        arguments: &[Argument],
        span: Span,
    ) -> Eval<Value> {
        let mut replacements = Vec::new();
        for (parameter, argument) in parameters.iter().zip(arguments) {
            if let Argument::Value(argument) = argument {
                replacements.push((self.state.settings.var(parameter), self.poly(argument)?));
            }
        }
        if replacements.len() != parameters.len() || arguments.len() != parameters.len() {
            return refuse(
                span,
                format!("`{name}` takes {}", counted(parameters.len(), "plain argument")),
                format!(
                    "write `{name}({})`, or `{name}({}=...)` to substitute by name; a product takes `*`",
                    parameters.join(", "),
                    parameters[0]
                ),
            );
        }
        self.replaced(value, &replacements, span)
    }

    /// `subs(subject, x=a, ...)`. A divisor in the subject takes the same values.
    pub fn subs(&mut self, subject: &Expr, arguments: &[Argument], span: Span) -> Eval<Value> {
        let count = |ev: &Self| ev.divisors.as_ref().map_or(0, Vec::len);
        let (before, value) = (count(self), self.value(subject)?);
        let own = before..count(self);
        let replacements = self.replacements(&value, Some(subject), arguments)?;
        for divisor in self.divisors.iter_mut().flat_map(|all| &mut all[own.clone()]) {
            *divisor = substitute(divisor, &replacements, &self.cx).at(span)?;
        }
        self.divisors.iter_mut().for_each(|all| all.retain(|divisor| !divisor.is_constant()));
        self.replaced(&value, &replacements, span)
    }

    /// The `x=a, ...` for `value`. `written` is its text, if that stands in the call.
    fn replacements(
        &mut self,
        value: &Value,
        written: Option<&Expr>,
        arguments: &[Argument],
    ) -> Eval<Vec<(Var, Poly)>> {
        let mut replacements: Vec<(Var, Poly)> = Vec::new();
        for argument in arguments {
            let Argument::Named(name, replacement) = argument else {
                return refuse(
                    argument.span(),
                    "a substitution is needed here",
                    "write it as `x=2`",
                );
            };
            let var = self.named_variable(name)?;
            if replacements.iter().any(|(other, _)| *other == var) {
                return refuse(
                    name.span,
                    format!("`{}` is given two values", name.text),
                    "keep one",
                );
            }
            replacements.push((var, self.poly(replacement)?));
        }
        let named: Vec<Var> = replacements.iter().map(|(var, _)| var.clone()).collect();
        self.check_named_variables(&named, Poly::vars_of(value.polynomials()), written)?;
        Ok(replacements)
    }

    fn replaced(&mut self, value: &Value, by: &[(Var, Poly)], span: Span) -> Eval<Value> {
        let result = value.map_polys(|poly| substitute(poly, by, &self.cx)).at(span)?;
        let is_raised = |var: &Var| {
            matches!(var.name(), "i" | "j")
                && !self.is_declared(var.name())
                && result.polynomials().any(|poly| poly.degree_in(var) > 1)
        };
        if let Some(i) = by.iter().flat_map(|(_, replacement)| replacement.vars()).find(is_raised) {
            let note = format!(
                "`{}` is a variable here; the square root of -1 is `i`, after `ring Q(i)`",
                i.name()
            );
            self.teach(Lesson::ImaginaryUnit, note);
        }
        Ok(result)
    }

    /// Refuses `discriminant(ax^2 + bx + c, x)`, where a variable that the call names is not among
    /// the `vars` of its argument, but is a letter of one. If that one is not `written`, notes it.
    pub fn check_named_variables(
        &mut self,
        named: &[Var],
        vars: Vec<Var>,
        written: Option<&Expr>,
    ) -> Eval<()> {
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
        note.into_iter().for_each(|note| self.note(note));
        Ok(())
    }
}

fn is_pair(name: &str) -> bool {
    name.chars().count() == 2 && name.chars().all(char::is_alphabetic)
}
