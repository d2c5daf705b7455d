//! Blocks, and the `if` and `while` that run them.

use std::rc::Rc;

use super::evaluator::Around;
use super::{Evaluator, conditions};
use crate::error::{At, Eval};
use crate::machine::stack_is_half_full;
use crate::meaning::{self, Sense};
use crate::syntax::{Action, Block, Conditional, Expr, Statement, too_deep};
use crate::value::Value;

/// `None` if the block that is run ends with no value.
pub fn conditional(
    ev: &mut Evaluator,
    Conditional { branches, otherwise }: &Conditional,
) -> Eval<Option<Value>> {
    for (test, block) in branches {
        if conditions::test(ev, test)? {
            return block_value(ev, block);
        }
    }
    block_value(ev, otherwise)
}

pub fn repeat_while(ev: &mut Evaluator, test: &Expr, body: &Block) -> Eval<()> {
    while conditions::test(ev, test)? {
        ev.cx.budget.poll().at(test.span)?;
        loop_body(ev, body)?;
    }
    Ok(())
}

pub fn loop_body(ev: &mut Evaluator, body: &Block) -> Eval<()> {
    ev.with(Around { in_loop: true, ..ev.around }, |ev| perform_all(ev, body))
}

fn perform_all(ev: &mut Evaluator, statements: &[Statement]) -> Eval<()> {
    statements
        .iter()
        .try_for_each(|statement| in_block(ev, statement, |ev, statement| ev.perform(statement)))
}

/// Performs all but the last statement, and gives the outcome of that.
pub fn block_value(ev: &mut Evaluator, block: &Block) -> Eval<Option<Value>> {
    let Some((last, others)) = block.split_last() else { return Ok(None) };
    perform_all(ev, others)?;
    in_block(ev, last, |ev, last| match &last.action {
        Action::Show(expr) => ev.outcome(expr),
        _ => ev.perform(last).map(|()| None),
    })
}

fn in_block<T>(
    ev: &mut Evaluator,
    statement: &Statement,
    run: impl FnOnce(&mut Evaluator, &Statement) -> Eval<T>,
) -> Eval<T> {
    if stack_is_half_full() {
        return Err(too_deep(statement.span).into());
    }
    ev.parsing_since = None;
    if ev.scope.calls > 0 {
        return run(ev, statement);
    }
    ev.checkpoint.get_or_insert_with(|| ev.state.clone());
    let afresh = reparsed(ev, statement)?;
    let outer = std::mem::replace(&mut ev.console.place.1, statement.span.start);
    let result = run(ev, afresh.as_deref().unwrap_or(statement));
    ev.console.place.1 = outer;
    result
}

/// The statement parsed and settled again, if the names have changed since its block was.
fn reparsed(ev: &mut Evaluator, statement: &Statement) -> Eval<Option<Rc<Statement>>> {
    match ev.program.sense(&statement.mark) {
        Some(Sense::Current) => Ok(None),
        Some(Sense::Reparsed(afresh)) => Ok(Some(afresh.clone())),
        _ => {
            let afresh = Rc::new(meaning::parse(&ev.names(), true, |parser| {
                parser.statement(statement.span)
            })?);
            ev.settle(|program, names| program.settle(&afresh, names));
            ev.program.mark(&statement.mark, Sense::Reparsed(afresh.clone()));
            Ok(Some(afresh))
        }
    }
}
