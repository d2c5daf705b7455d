//! The running of one statement.

use std::sync::Arc;
use std::time::Instant;

use super::{Evaluator, Host};
use crate::display::{Markup, Style};
use crate::error::{At, Eval, Halt, Stop};
use crate::meaning::suggest;
use crate::state::Origin;
use crate::state::State;
use crate::syntax::{Action, ExprKind, Parser, Problem, Source, Span, Statement, is_name};

pub fn run_statement(
    state: &mut State,
    source: Source,
    origin: &Origin,
    host: &Host,
) -> Result<(), Halt> {
    let source = Arc::new(source);
    host.budget.begin_statement();
    let mut evaluator =
        Evaluator::new(state, source.clone(), Arc::new(origin.clone()), host.clone());
    let result = evaluator.parse_and_perform();
    let noted = evaluator.flush_notes();
    if let (Some(before), Err(stop)) = (evaluator.checkpoint.take(), &result)
        && !matches!(stop, Stop::Halt(Halt::Quit))
    {
        *state = before;
    }
    host.budget.end_statement();
    result.and(noted).map_err(|stop| stop.located(&source, &origin.name))
}

impl Evaluator<'_> {
    fn parse_and_perform(&mut self) -> Eval<()> {
        let source = self.source.clone();
        let Source { text, span, line, .. } = &*source;
        self.parsing_since = Some(Instant::now());
        if self.host.echo {
            self.text(Markup::of(Style::Faint, "> ").then(Markup::of(Style::Math, span.of(text))))?;
        }
        if let Some(problem) = &source.problem {
            return Err(problem.clone().into());
        }
        let parsed = self.parse(true, |parser| parser.statement(*span));
        self.cx.budget.poll_cancelled().at(*span)?;
        let statement = parsed.map_err(|problem| {
            self.misspelt_command()
                .or_else(|| self.vocabulary().square_bracket_call(text, *span))
                .unwrap_or_else(|| self.with_usage(problem))
        })?;
        if source.hangs
            && matches!(&statement.action, Action::Show(expr) if !matches!(expr.kind, ExprKind::If(_)))
        {
            self.notes.push(format!(
                "line {line} is a statement of its own; to continue the one above, start it with an operator"
            ));
        }
        self.perform(&statement)
    }

    /// Parses some of the source, as the names now stand.
    pub fn parse<T>(&self, fast: bool, parse: impl FnOnce(Parser) -> T) -> T {
        let callable = &|name: &str| self.vocabulary().callable(name, self.state);
        let (text, dialect, budget) = (&self.source.text, self.origin.dialect, &self.cx.budget);
        let is_hidden = &|name: &str| self.state.hides(name);
        parse(Parser { text, marked: text, callable, is_hidden, dialect, fast, budget })
    }

    pub fn perform(&mut self, statement: &Statement) -> Eval<()> {
        match &statement.action {
            Action::Show(expr) => self.expression_statement(expr),
            Action::Define { name, parameters, .. } => {
                self.define(name, parameters, statement.span)
            }
            Action::For(each, body) => self.for_each(each, &mut |ev| ev.loop_body(body)),
            Action::While(test, body) => self.repeat_while(test, body),
            Action::Assign { names, parameters, value }
                if let ([name], []) = (&names[..], &parameters[..])
                    && self.is_update(name) =>
            {
                self.update(name, value, statement.span)
            }
            Action::Assign { names, parameters, value } => {
                let bindings = self.assignment(names, parameters, value)?;
                self.bind(bindings, statement.span)
            }
            _ => {
                self.has_effect();
                (self.host.language.perform)(self, statement)
            }
        }
    }

    /// Shows the form of a command that is incomplete, or is written as a call.
    fn with_usage(&self, problem: Problem) -> Problem {
        let text = self.source.span.of(&self.source.text);
        let is_call = text.trim_start_matches(char::is_alphabetic).starts_with('(');
        match self.vocabulary().usage_of_command(text) {
            Some(usage) if problem.mend.is_none() || is_call && text.ends_with(')') => {
                problem.mend(usage)
            }
            _ => problem,
        }
    }

    /// A better account of a statement that does not parse, if its first word is nearly a command.
    fn misspelt_command(&self) -> Option<Problem> {
        let (word, rest) = self.source.span.of(&self.source.text).split_once(' ')?;
        let is_known = self.state.bindings.has(word)
            || self.state.settings.is_declared(word)
            || self.is_function(word);
        let operand_follows =
            rest.trim_start().starts_with(|c: char| c.is_alphanumeric() || "(\"-".contains(c));
        let command = self
            .vocabulary()
            .nearest_command(word)
            .filter(|_| operand_follows && !is_known && is_name(word))?;
        Some(suggest::not_a_command(
            word,
            command,
            Span::new(self.source.span.start, self.source.span.start + word.len()),
        ))
    }
}
