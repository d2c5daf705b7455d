//! Blocks, and the `if` and `while` that run them.

use super::Evaluator;
use crate::error::{At, Eval, refuse};
use crate::machine::stack_is_half_full;
use crate::syntax::{Action, Block, Conditional, Expr, ExprKind, Span, Statement, too_deep};
use crate::value::Value;

impl Evaluator<'_> {
    /// Refuses a change to the settings or definitions where it would affect work under way.
    pub fn require_top_level(&self, span: Span) -> Eval<()> {
        match (self.scope.calls(), self.open_expressions) {
            (0, 0) => Ok(()),
            (0, _) => refuse(
                span,
                "this cannot be done in the middle of an expression",
                "make the `if` a statement of its own",
            ),
            _ => refuse(
                span,
                "a `def` changes no setting, hypothesis or definition",
                "do this before the call",
            ),
        }
    }

    /// As `value`, but an `if` or a call of a `def` may have none.
    pub(super) fn outcome(&mut self, expr: &Expr) -> Eval<Option<Value>> {
        match &expr.kind {
            ExprKind::If(conditional) => self.conditional(conditional),
            ExprKind::Call { name, arguments, .. }
                if let Some(definition) = self.definition(&name.text)
                    && name.subscripts.is_none() =>
            {
                self.check_spaced_call(expr)?;
                self.invoke(definition, arguments, expr.span)
            }
            ExprKind::Name { text, .. }
                if self.in_loop
                    && matches!(&**text, "break" | "continue")
                    && !self.has_value(text) =>
            {
                refuse(
                    expr.span,
                    format!("polycalc has no `{text}`"),
                    "put the rest of the block under an `if`, or stop with the test of a `while`",
                )
            }
            _ if self.scope.calls() + self.open_expressions == 0 => {
                self.shown_value(expr).map(Some)
            }
            _ => self.value(expr).map(Some),
        }
    }

    /// The outcome of an `if` or a call whose value is needed.
    pub(super) fn needed_outcome(&mut self, expr: &Expr) -> Eval<Value> {
        self.open_expressions += 1;
        let outcome = self.outcome(expr);
        self.open_expressions -= 1;
        outcome?.map_or_else(
            || {
                refuse(
                    expr.span,
                    "this gives no value",
                    "end each block with an expression, and give each `if` an `else`",
                )
            },
            Ok,
        )
    }

    fn conditional(
        &mut self,
        Conditional { branches, otherwise }: &Conditional,
    ) -> Eval<Option<Value>> {
        for (test, block) in branches {
            if self.test(test)? {
                return self.block_value(block);
            }
        }
        self.block_value(otherwise)
    }

    pub(super) fn repeat_while(&mut self, test: &Expr, body: &Block) -> Eval<()> {
        while self.test(test)? {
            self.cx.budget.poll().at(test.span)?;
            self.loop_body(body)?;
        }
        Ok(())
    }

    pub(super) fn loop_body(&mut self, body: &Block) -> Eval<()> {
        let outer = std::mem::replace(&mut self.in_loop, true);
        let result = body.iter().try_for_each(|statement| self.in_block(statement, Self::perform));
        self.in_loop = outer;
        result
    }

    /// Performs all but the last statement, and gives the outcome of that.
    pub(super) fn block_value(&mut self, block: &Block) -> Eval<Option<Value>> {
        let Some((last, others)) = block.split_last() else { return Ok(None) };
        others.iter().try_for_each(|statement| self.in_block(statement, Self::perform))?;
        self.in_block(last, |ev, last| match &last.action {
            Action::Show(expr) => ev.outcome(expr),
            _ => ev.perform(last).map(|()| None),
        })
    }

    fn in_block<T>(
        &mut self,
        statement: &Statement,
        run: impl FnOnce(&mut Self, &Statement) -> Eval<T>,
    ) -> Eval<T> {
        if stack_is_half_full() {
            return Err(too_deep(statement.span).into());
        }
        self.parsing_since = None;
        if self.scope.calls() > 0 {
            return run(self, statement);
        }
        self.checkpoint.get_or_insert_with(|| self.state.clone());
        let outer = (self.parsed_at, std::mem::replace(&mut self.place.1, statement.span.start));
        // What a name followed by a bracket means may have changed since the block was parsed.
        let result = match std::mem::replace(&mut self.parsed_at, self.changes) == self.changes {
            true => run(self, statement),
            false => match self.parse(true, |parser| parser.statement(statement.span)) {
                Ok(afresh) => run(self, &afresh),
                Err(problem) => Err(problem.into()),
            },
        };
        (self.parsed_at, self.place.1) = outer;
        result
    }

    /// An expression as a statement: printed at the top level, and in a `def` only a call.
    pub(super) fn expression_statement(&mut self, expr: &Expr) -> Eval<()> {
        let is_call = |name: &str| self.definition(name).is_some();
        let may_be_dropped =
            matches!(&expr.kind, ExprKind::Call { name, .. } if is_call(&name.text));
        match self.outcome(expr)? {
            Some(value) if self.scope.calls() == 0 => self.show(value, expr.span),
            Some(_) if !may_be_dropped => refuse(
                expr.span,
                "this value would be dropped: only the last expression of a `def` is its result",
                "`print` it or bind it; to stop early, put the rest under `else`",
            ),
            _ => Ok(()),
        }
    }
}
