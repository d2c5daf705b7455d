//! An index that runs over a range or a list: in `for`, in comprehensions, and in `sum` and `prod`.

use super::Evaluator;
use super::scope::{Kind, Local};
use crate::error::{At, Eval, refuse};
use crate::ring::Int;
use crate::syntax::{Argument, Bounds, Clause, Expr, ExprKind, Generator, Span, Word};
use crate::value::Value;

const MAX_RANGE: u64 = 100_000_000;

type Visit<'v, 'a> = &'v mut dyn FnMut(&mut Evaluator<'a>) -> Eval<()>;

impl<'a> Evaluator<'a> {
    /// The start of `first..last`, and its length.
    pub(super) fn range(&mut self, first: &Expr, last: &Expr) -> Eval<(Int, u64)> {
        let from = self.integer(first, "the start of a range")?;
        let length = &(&self.integer(last, "the end of a range")? - &from) + &Int::ONE;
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
    pub fn for_range(
        &mut self,
        range: &Argument,
        mut visit: impl FnMut(&mut Self) -> Eval<()>,
    ) -> Eval<()> {
        let Argument::Range(index, ends) = range else {
            return refuse(range.span(), "a range is needed here", "write it as `k=1..10`");
        };
        let (from, length) = self.range(&ends[0], &ends[1])?;
        self.with_each(
            index,
            Kind::Summation,
            length,
            &|at| Value::Integer(&from + &at.into()),
            &mut visit,
        )
    }

    pub(super) fn for_each(
        &mut self,
        Generator { index, over }: &Generator,
        visit: Visit<'_, 'a>,
    ) -> Eval<()> {
        match over {
            Bounds { first, last: Some(last) } => {
                let (from, length) = self.range(first, last)?;
                self.with_each(
                    index,
                    Kind::Loop,
                    length,
                    &|at| Value::Integer(&from + &at.into()),
                    visit,
                )
            }
            Bounds { first, last: None } => {
                let items = self.items(first)?;
                self.with_each(
                    index,
                    Kind::Loop,
                    items.len() as u64,
                    &|at| items[at as usize].clone(),
                    visit,
                )
            }
        }
    }

    fn with_each(
        &mut self,
        index: &Word,
        kind: Kind,
        length: u64,
        value: &dyn Fn(u64) -> Value,
        visit: Visit<'_, 'a>,
    ) -> Eval<()> {
        if index.subscripts.is_some() {
            return refuse(index.span, "an index is a plain name", "write it like `k`");
        }
        if !self.past_indices.contains(&index.text) {
            self.past_indices.insert(index.text.clone());
        }
        let (is_outermost, made) =
            (self.scope.calls() == 0 && self.scope.visible().is_empty(), self.made());
        let name = index.text.as_str().into();
        let place =
            self.scope.open(Local { name, value: Value::Truth(false), kind, made: made.clone() });
        let result = (0..length).try_for_each(|done| {
            self.cx.budget.poll().at(index.span)?;
            if is_outermost && (done % 64 == 1 || length < 1024) {
                self.cx.budget.report("values of the range", done, length);
            }
            let local = self.scope.at(place);
            (local.value, local.made) = (value(done), made.clone());
            visit(self)
        });
        self.scope.close(place);
        result
    }

    /// Calls `visit` for each choice of indices that the clauses allow.
    pub fn for_clauses(&mut self, clauses: &[Clause], visit: Visit<'_, 'a>) -> Eval<()> {
        match clauses {
            [] => visit(self),
            [Clause::For(each), rest @ ..] => {
                self.for_each(each, &mut |ev| ev.for_clauses(rest, visit))
            }
            [Clause::If(test), rest @ ..] if self.test(test)? => self.for_clauses(rest, visit),
            _ => Ok(()),
        }
    }

    /// `value_of` gives each item its value.
    pub(super) fn comprehension(
        &mut self,
        item: &Expr,
        clauses: &[Clause],
        value_of: fn(&mut Self, &Expr) -> Eval<Value>,
        span: Span,
    ) -> Eval<Value> {
        let mut items = Vec::new();
        self.for_clauses(clauses, &mut |ev| {
            ev.cx.budget.reserve(&mut items, 1).at(span)?;
            value_of(ev, item).map(|value| items.push(value))
        })?;
        items.shrink_to_fit();
        self.list_of(items, span)
    }

    /// A value that is about to be printed, in which a loop's integer index stays unreduced.
    pub fn shown_value(&mut self, expr: &Expr) -> Eval<Value> {
        match &expr.kind {
            _ if self.cx.ring.modulus().is_none() => self.value(expr),
            ExprKind::Name { text, .. } => match self.scope.get(text) {
                Some(Local { kind: Kind::Loop, value: Value::Integer(index), .. }) => {
                    Ok(Value::Count(index.clone()))
                }
                _ => self.value(expr),
            },
            ExprKind::List(items) => self.list(items, Self::shown_value, expr.span),
            ExprKind::Comprehension(item, clauses) => {
                self.comprehension(item, clauses, Self::shown_value, expr.span)
            }
            _ => self.value(expr),
        }
    }
}
