//! The value of an expression.

use std::borrow::Cow;
use std::sync::Arc;

use super::evaluator::Around;
use super::words::Words;
use super::{
    Evaluator, blocks, calls, conditions, fractions, integers, lookup, loops, products, subscripts,
    sums, word_polynomials,
};
use crate::algebra::fraction::Fraction;
use crate::display::counted;
use crate::error::{At, Blame, Eval, refuse};
use crate::poly::Poly;
use crate::ring::Int;
use crate::syntax::{Expr, ExprKind, MAX_NESTING, Span, too_deep};
use crate::value::{List, Value};

impl Evaluator<'_> {
    pub fn value(&mut self, expr: &Expr) -> Eval<Value> {
        match Words::value(self, expr, false) {
            Some(small) => Ok(Value::Integer(Int::small(small))),
            None => {
                let value = self.in_general(expr)?;
                fractions::meet(self, &value, expr.span).map(|()| value)
            }
        }
    }

    #[inline(never)]
    fn in_general(&mut self, expr: &Expr) -> Eval<Value> {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Number { digits, decimals: 0 } => Ok(Value::Integer(digits.clone())),
            ExprKind::Number { digits, decimals } => {
                products::decimal(self, digits, *decimals, span)
            }
            ExprKind::Name { text, follower, mark } => {
                lookup::marked(self, text, mark, *follower, span)
            }
            ExprKind::Text(_) => refuse(
                span,
                "text is not a value",
                "text in quotes belongs in `print`, `read`, `load` and `save`",
            ),
            ExprKind::Group(inner) => self.value(inner),
            ExprKind::List(_) | ExprKind::Comprehension(..) => {
                loops::list(self, expr, |ev, item| ev.value(item))
            }
            ExprKind::Indexed(name, follower) => subscripts::indexed(self, name, *follower),
            ExprKind::Slice(parts) => slice(self, parts, span),
            ExprKind::Negate(inner) => self.value(inner)?.neg(&self.cx).blame(span, &self.cx),
            ExprKind::Sum(_) | ExprKind::Product(_)
                if let Some(poly) = word_polynomials::value(self, expr) =>
            {
                poly.map(Value::Poly).at(span)
            }
            ExprKind::Sum(summands) => sums::sum(self, summands, span),
            ExprKind::Plain(run) => sums::plain(self, run, span),
            ExprKind::Product(factors) => products::product(self, factors),
            ExprKind::Power(pair) => products::power(self, pair, span),
            ExprKind::Index(pair) => index(self, &pair[0], &pair[1]),
            ExprKind::Compare { .. } | ExprKind::Not(_) | ExprKind::All(_) | ExprKind::Any(_) => {
                conditions::truth(self, expr).map(Value::Truth)
            }
            ExprKind::If(conditional) => {
                let around = Around { in_expression: true, ..self.around };
                needed(self.with(around, |ev| blocks::conditional(ev, conditional))?, span)
            }
            ExprKind::Call { name, arguments, .. } => {
                let around = Around { in_expression: true, ..self.around };
                match calls::callee(self, name) {
                    Some(callee) => needed(
                        self.with(around, |ev| calls::of_def(ev, expr, callee, arguments))?,
                        span,
                    ),
                    None => calls::call(self, expr, name, arguments),
                }
            }
        }
    }

    /// An exponent or an index, which is an integer in every ring. `role` says which, as in "an exponent".
    pub fn integer(&mut self, expr: &Expr, role: &str) -> Eval<Int> {
        integers::integer(self, expr, role)
    }

    pub fn poly(&mut self, expr: &Expr) -> Eval<Poly> {
        let value = self.value(expr)?;
        self.as_poly(&value, expr.span)
    }

    pub fn as_poly(&self, value: &Value, span: Span) -> Eval<Poly> {
        self.met_count.update(|met| met || matches!(value.plain(), Value::Count(_)));
        value.operand(0, &self.cx).map(Cow::into_owned).blame(span, &self.cx)
    }

    pub fn fraction(&mut self, expr: &Expr) -> Eval<Fraction> {
        let value = self.value(expr)?;
        self.as_fraction(&value, expr.span)
    }

    /// A polynomial comes back over 1.
    pub fn as_fraction(&self, value: &Value, span: Span) -> Eval<Fraction> {
        value
            .as_fraction()
            .cloned()
            .map_or_else(|| self.as_poly(value, span).map(Fraction::from), Ok)
    }

    pub fn list(&mut self, expr: &Expr) -> Eval<Arc<List>> {
        match self.value(expr)? {
            Value::List(list) => Ok(list),
            other => not_a_list(&other, expr.span),
        }
    }

    pub fn items(&mut self, expr: &Expr) -> Eval<Vec<Value>> {
        self.list(expr).map(|list| list.items.clone())
    }

    /// Refuses a list that is too deep, or too large if its shared parts were copied.
    pub fn list_of(&self, items: Vec<Value>, span: Span) -> Eval<Value> {
        let own = items.len() as f64;
        let value = Value::list(items);
        if let Value::List(list) = &value {
            if list.depth > MAX_NESTING {
                return Err(too_deep(span).into());
            }
            self.cx.budget.foresee((list.size - own) * size_of::<Value>() as f64).at(span)?;
        }
        Ok(value)
    }
}

/// The outcome of an `if` or a call, where there must be one.
fn needed(outcome: Option<Value>, span: Span) -> Eval<Value> {
    let mend = "end each block with an expression, and give each `if` an `else`";
    outcome.map_or_else(|| refuse(span, "this gives no value", mend), Ok)
}

/// The poles of the items that are not picked are no concern of a `solve`.
fn list_to_pick_from(ev: &mut Evaluator, list: &Expr) -> Eval<Arc<List>> {
    let divisors = ev.divisors.take_if(|_| !matches!(list.bare().kind, ExprKind::List(_)));
    let items = ev.list(list);
    ev.divisors = ev.divisors.take().or(divisors);
    items
}

fn slice(ev: &mut Evaluator, [list, first, last]: &[Expr; 3], span: Span) -> Eval<Value> {
    let items = list_to_pick_from(ev, list)?;
    let (from, length) = loops::range(ev, first, last)?;
    let start = from.to_u64().and_then(|from| usize::try_from(from).ok()?.checked_sub(1));
    match start.and_then(|start| items.items.get(start..)?.get(..length as usize)) {
        Some(part) => ev.list_of(part.to_vec(), span),
        None if length == 0 => Ok(Value::list(Vec::new())),
        None => refuse(
            first.span.to(last.span),
            format!("this range runs outside a list of {}", counted(items.items.len(), "item")),
            "lists are indexed from 1 to `len(L)`",
        ),
    }
}

fn index(ev: &mut Evaluator, list: &Expr, index: &Expr) -> Eval<Value> {
    let items = list_to_pick_from(ev, list)?;
    let position = ev.integer(index, "an index")?;
    match position
        .to_u64()
        .and_then(|at| items.items.get(usize::try_from(at).ok()?.checked_sub(1)?))
    {
        Some(item) => Ok(item.clone()),
        None => refuse(
            index.span,
            format!("there is no such item in a list of {}", counted(items.items.len(), "item")),
            "lists are indexed from 1 to `len(L)`",
        ),
    }
}

fn not_a_list<T>(value: &Value, span: Span) -> Eval<T> {
    refuse(
        span,
        format!("a list is needed here, but this is {}", value.noun()),
        "write a list as `[a, b]`; calls take round brackets, and indexed variables are written `x_1`",
    )
}
