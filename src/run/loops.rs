//! An index that runs over a range or a list: in `for`, in comprehensions, and in `sum` and `prod`.

use super::{Evaluator, conditions};
use crate::error::{At, Eval, refuse};
use crate::meaning::{Kind, Local, Scope};
use crate::ring::Int;
use crate::syntax::{Argument, Bounds, Clause, Expr, ExprKind, Generator, Word};
use crate::value::Value;

pub const MAX_RANGE: u64 = 100_000_000;

/// What is done at each value of an index.
pub type Visit<'v> = &'v mut dyn FnMut(&mut Evaluator) -> Eval<()>;

/// The start of `first..last`, and its length.
pub fn range(ev: &mut Evaluator, first: &Expr, last: &Expr) -> Eval<(Int, u64)> {
    let from = ev.integer(first, "the start of a range")?;
    let length = &(&ev.integer(last, "the end of a range")? - &from) + &Int::ONE;
    match length.max(Int::ZERO).to_u64().filter(|&length| length <= MAX_RANGE) {
        Some(length) => Ok((from, length)),
        None => refuse(
            first.span.to(last.span),
            "this range is too large: the limit is 10^8 values",
            "use a shorter range",
        ),
    }
}

/// Calls `visit` with the index of a `sum` or `prod` set to each value in turn.
pub fn for_range(ev: &mut Evaluator, argument: &Argument, visit: Visit) -> Eval<()> {
    match argument {
        Argument::Range(index, ends) => {
            let values = range(ev, &ends[0], &ends[1])?;
            count(ev, index, Kind::Summation, values, visit)
        }
        _ => refuse(argument.span(), "a range is needed here", "write it as `k=1..10`"),
    }
}

/// Calls `visit` with the index of a `for` set to each value in turn.
pub fn for_each(
    ev: &mut Evaluator,
    Generator { index, over }: &Generator,
    visit: Visit,
) -> Eval<()> {
    match over {
        Bounds { first, last: Some(last) } => {
            let values = range(ev, first, last)?;
            count(ev, index, Kind::Loop, values, visit)
        }
        Bounds { first, last: None } => {
            let (list, made) = (ev.list(first)?, ev.made());
            let set = |scope: &mut Scope, slot, at: u64| match &list.items[at as usize] {
                Value::Integer(integer) => scope.set_integer_at(slot, integer.clone()),
                item => scope.set_at(slot, item.clone(), made.clone()),
            };
            repeat(ev, index, Kind::Loop, list.items.len() as u64, set, visit)
        }
    }
}

pub(super) fn count(
    ev: &mut Evaluator,
    index: &Word,
    kind: Kind,
    (from, length): (Int, u64),
    visit: Visit,
) -> Eval<()> {
    let set = |scope: &mut Scope, slot, at: u64| scope.set_integer_at(slot, &from + &at.into());
    repeat(ev, index, kind, length, set, visit)
}

/// `set` puts the value for a turn, counted from 0, in the slot of the index.
fn repeat(
    ev: &mut Evaluator,
    index: &Word,
    kind: Kind,
    length: u64,
    set: impl Fn(&mut Scope, usize, u64),
    visit: Visit,
) -> Eval<()> {
    if index.subscripts.is_some() {
        return refuse(index.span, "an index is a plain name", "write it like `k`");
    }
    let is_outermost = ev.scope.is_outermost();
    let slot = ev.scope.open(&index.text, kind);
    let result = (0..length).try_for_each(|done| {
        ev.cx.budget.poll().at(index.span)?;
        if is_outermost && (done % 64 == 1 || length < 1024) {
            ev.cx.budget.report("values of the range", done, length);
        }
        set(&mut ev.scope, slot, done);
        visit(ev)
    });
    ev.scope.close();
    result
}

/// Calls `visit` for each choice of indices that the clauses allow.
pub fn for_clauses(ev: &mut Evaluator, clauses: &[Clause], visit: Visit) -> Eval<()> {
    match clauses {
        [] => visit(ev),
        [Clause::For(each), rest @ ..] => {
            for_each(ev, each, &mut |ev| for_clauses(ev, rest, visit))
        }
        [Clause::If(test), rest @ ..] if conditions::test(ev, test)? => {
            for_clauses(ev, rest, visit)
        }
        _ => Ok(()),
    }
}

/// A list or a comprehension, in which `value_of` gives each item its value.
pub fn list(
    ev: &mut Evaluator,
    list: &Expr,
    value_of: fn(&mut Evaluator, &Expr) -> Eval<Value>,
) -> Eval<Value> {
    let (mut values, span) = (Vec::new(), list.span);
    match &list.kind {
        ExprKind::List(items) => {
            ev.cx.budget.reserve(&mut values, items.len()).at(span)?;
            for item in items {
                ev.cx.budget.poll().at(item.span)?;
                values.push(value_of(ev, item)?);
            }
        }
        ExprKind::Comprehension(item, clauses) => {
            for_clauses(ev, clauses, &mut |ev| {
                ev.cx.budget.reserve(&mut values, 1).at(span)?;
                value_of(ev, item).map(|value| values.push(value))
            })?;
            values.shrink_to_fit();
        }
        _ => return ev.value(list),
    }
    ev.list_of(values, span)
}

/// A value that is about to be printed, in which a loop's integer index stays unreduced.
pub fn shown_value(ev: &mut Evaluator, expr: &Expr) -> Eval<Value> {
    match expr.as_name().and_then(|name| ev.scope.get(name)) {
        _ if ev.cx.ring.modulus().is_none() => ev.value(expr),
        Some(Local { kind: Kind::Loop, value: Value::Integer(index), .. }) => {
            Ok(Value::Count(index.clone()))
        }
        _ => list(ev, expr, shown_value),
    }
}
