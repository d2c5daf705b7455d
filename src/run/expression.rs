//! The value of an expression.

use super::Evaluator;
use crate::display::counted;
use crate::error::{At, Blame, Eval, refuse};
use crate::poly::Poly;
use crate::syntax::{Expr, ExprKind, MAX_NESTING, Span, too_deep};
use crate::value::Value;

impl Evaluator<'_> {
    pub fn value(&mut self, expr: &Expr) -> Eval<Value> {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Number { digits, decimals: 0 } => Ok(Value::Integer(digits.clone())),
            ExprKind::Number { digits, decimals } => self.decimal(digits, *decimals, span),
            ExprKind::Name { text, follower } => self.name(text, *follower, span),
            ExprKind::Text(_) => refuse(
                span,
                "text is not a value",
                "text in quotes belongs in `print`, `read`, `load` and `save`",
            ),
            ExprKind::Group(inner) => self.value(inner),
            ExprKind::List(items) => self.list(items, Self::value, span),
            ExprKind::Comprehension(item, clauses) => {
                self.comprehension(item, clauses, Self::value, span)
            }
            ExprKind::Indexed(name, follower) => self.indexed(name, *follower),
            ExprKind::Slice(parts) => self.slice(parts, span),
            ExprKind::Negate(inner) => {
                let value = self.value(inner)?;
                value.neg(&self.cx).blame(span, &self.cx)
            }
            ExprKind::Sum(summands) => self.sum(summands, span),
            ExprKind::Plain(run) => self.plain(run, expr),
            ExprKind::Product(factors) => self.product(factors),
            ExprKind::Power(pair) => self.power(&pair[0], &pair[1], span),
            ExprKind::Index(pair) => self.index(&pair[0], &pair[1]),
            ExprKind::Compare { .. } | ExprKind::Not(_) | ExprKind::All(_) | ExprKind::Any(_) => {
                self.truth(expr).map(Value::Truth)
            }
            ExprKind::If(_) => self.needed_outcome(expr),
            ExprKind::Call { name, .. }
                if name.subscripts.is_none() && self.definition(&name.text).is_some() =>
            {
                self.needed_outcome(expr)
            }
            ExprKind::Call { name, arguments, .. } => {
                self.check_spaced_call(expr)?;
                self.call(name, arguments, span)
            }
        }
    }

    pub fn poly(&mut self, expr: &Expr) -> Eval<Poly> {
        let value = self.value(expr)?;
        self.as_poly(&value, expr.span)
    }

    pub fn as_poly(&self, value: &Value, span: Span) -> Eval<Poly> {
        self.met_count.update(|met| met || matches!(value.plain(), Value::Count(_)));
        value.operand(0, &self.cx).blame(span, &self.cx)
    }

    pub fn items(&mut self, expr: &Expr) -> Eval<Vec<Value>> {
        match self.value(expr)? {
            Value::List(list) => Ok(list.items.clone()),
            other => not_a_list(&other, expr.span),
        }
    }

    pub fn polys(&mut self, expr: &Expr) -> Eval<Vec<Poly>> {
        self.items(expr)?.iter().map(|item| self.as_poly(item, expr.span)).collect()
    }

    pub fn list(
        &mut self,
        items: &[Expr],
        value_of: fn(&mut Self, &Expr) -> Eval<Value>,
        span: Span,
    ) -> Eval<Value> {
        let mut values = Vec::new();
        self.cx.budget.reserve(&mut values, items.len()).at(span)?;
        for item in items {
            self.cx.budget.poll().at(item.span)?;
            values.push(value_of(self, item)?);
        }
        self.list_of(values, span)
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

    fn slice(&mut self, [list, first, last]: &[Expr; 3], span: Span) -> Eval<Value> {
        let items = match self.value(list)? {
            Value::List(items) => items,
            other => return not_a_list(&other, list.span),
        };
        let (from, length) = self.range(first, last)?;
        let start = from.to_u64().and_then(|from| usize::try_from(from).ok()?.checked_sub(1));
        match start.and_then(|start| items.items.get(start..)?.get(..length as usize)) {
            Some(part) => self.list_of(part.to_vec(), span),
            None if length == 0 => Ok(Value::list(Vec::new())),
            None => refuse(
                first.span.to(last.span),
                format!("this range runs outside a list of {}", counted(items.items.len(), "item")),
                "lists are indexed from 1 to `len(L)`",
            ),
        }
    }

    fn index(&mut self, list: &Expr, index: &Expr) -> Eval<Value> {
        let items = match self.value(list)? {
            Value::List(items) => items,
            other => return not_a_list(&other, list.span),
        };
        let position = self.integer(index, "an index")?;
        match position
            .to_u64()
            .and_then(|at| items.items.get(usize::try_from(at).ok()?.checked_sub(1)?))
        {
            Some(item) => Ok(item.clone()),
            None => refuse(
                index.span,
                format!(
                    "there is no such item in a list of {}",
                    counted(items.items.len(), "item")
                ),
                "lists are indexed from 1 to `len(L)`",
            ),
        }
    }
}

fn not_a_list<T>(value: &Value, span: Span) -> Eval<T> {
    refuse(
        span,
        format!("a list is needed here, but this is {}", value.noun()),
        "write a list as `[a, b]`; calls take round brackets, and indexed variables are written `x_1`",
    )
}
