//! The running of one statement: parse it, settle its names, and perform it.

use std::sync::Arc;
use std::time::Instant;

use super::corrections::Corrector;
use super::{Evaluator, Host, assignment, blocks, calls, defs, loops};
use crate::display::{Markup, Style};
use crate::error::{At, Eval, Halt, Stop, refuse};
use crate::meaning;
use crate::state::{Origin, Script, State};
use crate::syntax::{Action, Expr, ExprKind, Source, Statement};
use crate::value::Value;

/// An error leaves `state` as it was, and offers the statement corrected if it can.
pub fn run_statement(
    state: &mut State,
    source: Source,
    origin: &Origin,
    host: &Host,
) -> Result<(), Halt> {
    host.budget.begin_statement();
    let result = attempt(state, source, origin, host, true);
    host.budget.end_statement();
    result
}

fn attempt(
    state: &mut State,
    source: Source,
    origin: &Origin,
    host: &Host,
    corrects: bool,
) -> Result<(), Halt> {
    let source = Arc::new(source);
    let script = Script::new(source.clone(), origin.clone());
    let mut evaluator = Evaluator::new(state, script, host.clone());
    let mut result = parse_and_perform(&mut evaluator, &source);
    let chose_settings = evaluator.scope.changes > 0;
    let noted = evaluator.flush_notes();
    if let (Some(before), Err(stop)) = (evaluator.checkpoint.take(), &result)
        && !matches!(stop, Stop::Halt(Halt::Quit))
    {
        *state = before;
    }
    let corrections = match &mut result {
        Err(Stop::Problem(problem)) if corrects => {
            let run = |state: &mut State, source, origin: &Origin, host: &Host| {
                attempt(state, source, origin, host, false)
            };
            Corrector { state, host, run, chose_settings }.corrections(problem, &source)
        }
        _ => Vec::new(),
    };
    result.and(noted).map_err(|stop| stop.located(&source, &origin.name).correcting(corrections))
}

fn parse_and_perform(ev: &mut Evaluator, source: &Source) -> Eval<()> {
    ev.parsing_since = Some(Instant::now());
    if ev.host.echo {
        ev.text(Markup::of(Style::Faint, "> ").then(Markup::of(Style::Math, ev.script.text())))?;
    }
    if let Some(problem) = &source.problem {
        return Err(problem.clone().into());
    }
    let parsed = meaning::parse_statement(&ev.names());
    ev.cx.budget.poll_cancelled().at(source.span)?;
    let statement = parsed?;
    if source.hangs
        && matches!(&statement.action, Action::Show(expr) if !matches!(expr.kind, ExprKind::If(_)))
    {
        ev.console.notes.push(format!(
            "line {} is a statement of its own; to continue the one above, start it with an operator",
            source.line
        ));
    }
    ev.settle(|program, names| program.settle(&statement, names));
    ev.perform(&statement)
}

impl Evaluator<'_> {
    pub fn perform(&mut self, statement: &Statement) -> Eval<()> {
        let span = statement.span;
        match &statement.action {
            Action::Show(expr) => expression_statement(self, expr),
            Action::Define { name, parameters, .. } => defs::define(self, name, parameters, span),
            Action::For(each, body) => {
                loops::for_each(self, each, &mut |ev| blocks::loop_body(ev, body))
            }
            Action::While(test, body) => blocks::repeat_while(self, test, body),
            Action::Assign { names, parameters, value } => {
                assignment::assign(self, names, parameters, value, span)
            }
            _ => {
                self.has_effect();
                (self.host.language.perform)(self, statement)
            }
        }
    }

    /// The value of an expression that stands as a statement. An `if` or a call of a `def` may have none.
    pub(super) fn outcome(&mut self, expr: &Expr) -> Eval<Option<Value>> {
        match &expr.kind {
            ExprKind::If(conditional) => blocks::conditional(self, conditional),
            ExprKind::Call { name, arguments, .. }
                if let Some(callee) = calls::callee(self, name) =>
            {
                calls::of_def(self, expr, callee, arguments)
            }
            ExprKind::Name { text, .. }
                if self.around.in_loop
                    && matches!(&**text, "break" | "continue")
                    && !self.names().has_value(text) =>
            {
                refuse(
                    expr.span,
                    format!("polycalc has no `{text}`"),
                    "put the rest of the block under an `if`, or stop with the test of a `while`",
                )
            }
            _ if self.scope.calls == 0 && !self.around.in_expression => {
                loops::shown_value(self, expr).map(Some)
            }
            _ => self.value(expr).map(Some),
        }
    }
}

/// An expression as a statement: printed at the top level, and in a `def` only a call.
fn expression_statement(ev: &mut Evaluator, expr: &Expr) -> Eval<()> {
    let is_call = |name: &str| ev.names().definition(name).is_some();
    let may_be_dropped = matches!(&expr.kind, ExprKind::Call { name, .. } if is_call(&name.text));
    match ev.outcome(expr)? {
        Some(value) if ev.scope.calls == 0 => assignment::show(ev, value, expr.span),
        Some(_) if !may_be_dropped => refuse(
            expr.span,
            "this value would be dropped: only the last expression of a `def` is its result",
            "`print` it or bind it; to stop early, put the rest under `else`",
        ),
        _ => Ok(()),
    }
}
