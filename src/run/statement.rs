//! The running of one statement: parse it, settle its names, and perform it.

use std::sync::Arc;
use std::time::Instant;

use super::{Evaluator, Host, assignment, blocks, calls, defs, loops};
use crate::display::{Markup, Style};
use crate::error::{At, Eval, Halt, Stop, refuse};
use crate::meaning;
use crate::state::{Origin, Script, State};
use crate::syntax::{Action, Edit, Expr, ExprKind, Problem, Source, Statement, rewriting};
use crate::value::Value;

/// A longer statement is not worth printing again.
const MAX_CORRECTED: usize = 200;

/// An error leaves `state` as it was.
pub fn run_statement(
    state: &mut State,
    source: Source,
    origin: &Origin,
    host: &Host,
) -> Result<(), Halt> {
    let source = Arc::new(source);
    host.budget.begin_statement();
    let script = Script::new(source.clone(), origin.clone());
    let mut evaluator = Evaluator::new(state, script, host.clone());
    let mut result = parse_and_perform(&mut evaluator, &source);
    let kept_settings = evaluator.scope.changes == 0;
    let noted = evaluator.flush_notes();
    if let (Some(before), Err(stop)) = (evaluator.checkpoint.take(), &result)
        && !matches!(stop, Stop::Halt(Halt::Quit))
    {
        *state = before;
    }
    let corrections = match &mut result {
        Err(Stop::Problem(problem)) if source.span.end - source.span.start <= MAX_CORRECTED => {
            corrections(problem, kept_settings, state, &source, host)
        }
        _ => Vec::new(),
    };
    host.budget.end_statement();
    result.and(noted).map_err(|stop| stop.located(&source, &origin.name).correcting(corrections))
}

/// Those that the problem offers, or else one for a habit from elsewhere, which then gives it its mend.
fn corrections(
    problem: &mut Problem,
    kept_settings: bool,
    state: &mut State,
    source: &Arc<Source>,
    host: &Host,
) -> Vec<String> {
    let habit = {
        let ev =
            Evaluator::new(state, Script::new(source.clone(), Origin::default()), host.clone());
        let is_function =
            |name: &str| ev.names().function(name).is_some() && !ev.names().has_value(name);
        rewriting(source, problem.span, &is_function)
    };
    let accepted = |edits: &[Edit]| {
        // A statement that chose its own settings would undo those of one put first.
        let is_useful = kept_settings || edits.iter().all(|edit| matches!(edit, Edit::Replace(..)));
        is_useful.then(|| corrected(edits, state, source, host)).flatten()
    };
    let own: Vec<String> = problem.edits.chunks(1).filter_map(accepted).collect();
    if own.is_empty()
        && let Some(habit) = habit
        && let Some(text) = accepted(&habit.edits)
    {
        problem.mend = Some(habit.mend.into());
        return vec![text];
    }
    own
}

/// The statement with `edits` made, if it then parses and no name in it is refused. A choice of ring, or a
/// statement to put first, is tried on a copy of the state.
fn corrected(edits: &[Edit], state: &State, source: &Source, host: &Host) -> Option<String> {
    let (mut state, quiet) =
        (state.clone(), Host { echo: false, emit: &|_| Ok(()), ..host.clone() });
    let (mut text, start) = (source.span.of(&source.text).to_string(), source.span.start);
    let mut before = String::new();
    for edit in edits {
        match edit {
            Edit::Replace(span, new) => {
                text.replace_range(span.start - start..span.end - start, new)
            }
            Edit::First(first) => {
                let list = first.starts_with("ring ").then(|| state.settings.closed_list());
                let first = format!("{first}{}", list.unwrap_or_default());
                run_statement(&mut state, Source::whole(first.clone()), &Origin::default(), &quiet)
                    .ok()?;
                before = format!("{first}; ");
            }
        }
    }
    if text.starts_with("ring ") {
        let chosen =
            run_statement(&mut state, Source::whole(text.clone()), &Origin::default(), &quiet);
        return chosen.is_ok().then(|| before + &text);
    }
    let script = Script::new(Source::whole(text.clone()).into(), Origin::default());
    let ev = Evaluator::new(&mut state, script, quiet);
    meaning::accepts(&meaning::parse_statement(&ev.names()).ok()?, ev.names())
        .then(|| before + &text)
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
