//! The running of one statement.

use std::time::Instant;

use super::bindings::{ANS, Binding};
use super::builtins::is_function;
use super::commands::Verdict;
use super::error::{At, Eval, Stop, refuse};
use super::eval::Evaluator;
use super::value::Value;
use super::{Content, Host, Origin, Output, Session, suggest};
use crate::display::{Markup, Notation, Style, counted};
use crate::poly::Context;
use crate::syntax::{Action, Expr, Parser, Problem, Source, Span, Statement, Word};

const CONSTANTS_NOTE: &str = "`pi`, `π` and `I` are variables here, not constants; \
    the square root of -1 is `i`, after `ring Z[i]`";

pub(super) struct Run<'a, 'h> {
    pub session: &'a mut Session,
    pub source: &'a Source,
    pub origin: &'a Origin,
    pub host: &'a mut Host<'h>,
}

/// What a statement has worked out, before anything is printed or bound.
pub(super) enum Effect {
    Show(Value),
    Bind(Vec<(String, Binding)>),
    Verdict(Verdict),
}

impl Run<'_, '_> {
    pub fn parse_and_perform(&mut self) -> Eval<()> {
        let (started, Source { text, span, .. }) = (Instant::now(), self.source);
        if self.host.echo {
            self.text(Markup::of(Style::Faint, "> ").then(Markup::of(Style::Math, span.of(text))))?;
        }
        if let Some(problem) = &self.source.problem {
            return Err(problem.clone().into());
        }

        self.host.budget.poll_cancelled().at(*span)?;
        let callable = &|name: &str| self.session.callable(name);
        let (dialect, budget) = (self.origin.dialect, &self.host.budget);
        let parser = Parser { text, callable, dialect, fast: true, budget };
        let parsed = parser.statement(*span);
        budget.poll_cancelled().at(*span)?;
        let statement = parsed.map_err(|problem| {
            self.misspelt_command()
                .or_else(|| suggest::square_bracket_call(text, *span))
                .unwrap_or_else(|| self.with_usage(problem))
        })?;
        if self.source.hangs && matches!(statement.action, Action::Show(_)) {
            let line = self.source.line;
            self.emit(Content::Note(format!(
                "line {line} is a statement of its own; to continue the one above, start it with an operator"
            )))?;
        }
        self.measure(&statement.measures, &statement, started)
    }

    /// Shows the form of a command that is incomplete, or is written as a call.
    fn with_usage(&self, problem: Problem) -> Problem {
        let text = self.source.span.of(&self.source.text);
        let is_call = text.trim_start_matches(char::is_alphabetic).starts_with('(');
        match suggest::usage_of_command(text) {
            Some(usage) if problem.mend.is_none() || is_call && text.ends_with(')') => {
                problem.mend(usage)
            }
            _ => problem,
        }
    }

    /// A better account of a statement that does not parse, if its first word is nearly a command.
    fn misspelt_command(&self) -> Option<Problem> {
        let (word, rest) = self.source.span.of(&self.source.text).split_once(' ')?;
        let is_known = self.session.bindings.has(word)
            || self.session.settings.is_declared(word)
            || is_function(word);
        let operand_follows =
            rest.trim_start().starts_with(|c: char| c.is_alphanumeric() || "(\"-".contains(c));
        let command = suggest::nearest_command(word)
            .filter(|_| operand_follows && !is_known && crate::syntax::is_name(word))?;
        Some(suggest::not_a_command(
            word,
            command,
            Span::new(self.source.span.start, self.source.span.start + word.len()),
        ))
    }

    pub fn perform(&mut self, statement: &Statement) -> Eval<()> {
        let span = statement.span;
        match &statement.action {
            Action::Typing { names, type_name, modulus } => {
                self.declare_types(names, type_name, modulus.as_ref())
            }
            Action::GoalLabel => {
                self.session.bindings.forget_hypotheses();
                Ok(())
            }
            Action::Ring(spec) => self.ring(spec.as_ref(), span),
            Action::Layout { view, value } => self.layout(view.as_ref(), value),
            Action::Steps(call) => self.steps(call),
            Action::Plot { value, range } => self.plot(value, range),
            Action::Print(parts) => self.print(parts),
            Action::Load(path) => self.load(path),
            Action::Save(path) => self.save(path),
            Action::Simple { command, words } => self.simple(command, words),
            _ => {
                let effect = self.evaluate(|evaluator| evaluator.effect(statement))?;
                self.apply(effect, span)
            }
        }
    }

    pub fn context(&self) -> Context {
        self.session.settings.context(&self.host.budget)
    }

    /// Runs `work` with an evaluator, and passes on the notes that it makes.
    pub fn evaluate<T>(&mut self, work: impl FnOnce(&mut Evaluator) -> Eval<T>) -> Eval<T> {
        let mut evaluator = Evaluator::new(self.session, self.source, self.origin, self.context());
        let result = work(&mut evaluator);
        let names_constant = evaluator.names_constant();
        let mut notes = evaluator.into_notes();
        if names_constant && !std::mem::replace(&mut self.session.noted_constants, true) {
            notes.push(CONSTANTS_NOTE.into());
        }
        notes.into_iter().try_for_each(|note| self.emit(Content::Note(note)))?;
        result
    }

    pub fn emit(&mut self, content: Content) -> Eval<()> {
        let line = self.source.position(self.source.span.start).0;
        (self.host.emit)(Output { line, content }).map_err(Stop::Halt)
    }

    pub fn text(&mut self, markup: Markup) -> Eval<()> {
        self.emit(Content::Text(markup))
    }

    pub fn apply(&mut self, effect: Effect, span: Span) -> Eval<()> {
        match effect {
            Effect::Show(value) => {
                self.show(ANS, &value, span, Content::Value)?;
                self.session.bindings.bind(ANS, Binding::new(value, &self.session.settings.ring));
            }
            Effect::Bind(bindings) => {
                for (name, binding) in bindings.iter().filter(|_| self.origin.typed) {
                    self.show(name, &binding.value, span, |text| {
                        Content::Text(Markup::of(Style::Math, binding.stated(name, &text)))
                    })?;
                }
                bindings
                    .into_iter()
                    .for_each(|(name, binding)| self.session.bindings.bind(&name, binding));
            }
            Effect::Verdict(verdict) => {
                verdict.outputs.into_iter().try_for_each(|content| self.emit(content))?
            }
        }
        Ok(())
    }

    /// Prints a value that is about to be bound to `name`, shortened if it would flood the screen.
    fn show(
        &mut self,
        name: &str,
        value: &Value,
        span: Span,
        wrap: impl FnOnce(String) -> Content,
    ) -> Eval<()> {
        let (text, shortened) =
            value.printed(Notation::Stored, self.host.screen.room(), &self.context()).at(span)?;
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
}

impl Evaluator<'_> {
    /// For the statements that compute: expressions, bindings, `verify` and `prove`.
    pub(super) fn effect(&mut self, statement: &Statement) -> Eval<Effect> {
        match &statement.action {
            Action::Show(expr) => self.value(expr).map(Effect::Show),
            Action::Assign { names, parameters, value } => {
                self.assignment(names, parameters, value)
            }
            Action::Hypothesis { name, sides } => {
                let binding = self.hypothesis(sides)?;
                self.checked_bindings(std::slice::from_ref(name), vec![binding])
            }
            Action::Verify { sides, certificate: None } => self.verify(sides).map(Effect::Verdict),
            Action::Verify { sides, certificate: Some(certificate) } => {
                self.verify_certificate(sides, certificate).map(Effect::Verdict)
            }
            Action::Prove(sides) => self.prove(sides).map(Effect::Verdict),
            _ => refuse(
                statement.span,
                "there is nothing to compare in this command",
                "`compare` takes an expression, a binding, `verify` or `prove`",
            ),
        }
    }

    fn assignment(&mut self, names: &[Word], parameters: &[Word], expr: &Expr) -> Eval<Effect> {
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
    fn checked_bindings(&self, names: &[Word], bindings: Vec<Binding>) -> Eval<Effect> {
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
                self.session.obstacle_to_binding(name, &replaced).or_else(in_own_value)
            {
                let user = self.session.bindings.user_of(name, &replaced).unwrap_or("f");
                let mend = match self.has_value(name) && !self.session.bindings.has(name) {
                    true => "choose another name".into(),
                    false => format!(
                        "to give it a value, use `subs({user}, {name}=...)`; or choose another name"
                    ),
                };
                return refuse(*span, format!("`{name}` {reason}, so it cannot be bound"), mend);
            }
        }
        Ok(Effect::Bind(names.iter().map(|name| name.text.clone()).zip(bindings).collect()))
    }
}
