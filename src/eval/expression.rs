//! The value of an expression.

use super::Evaluator;
use super::error::{At, Eval, refuse};
use super::value::Value;
use crate::display::counted;
use crate::poly::Poly;
use crate::syntax::{Expr, ExprKind, MAX_NESTING, Span, too_deep};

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
            ExprKind::List(items) => self.list(items, span),
            ExprKind::Negate(inner) => {
                let value = self.value(inner)?;
                self.negate(&value, span)
            }
            ExprKind::Sum(summands) => self.sum(summands, span),
            ExprKind::Plain(run) => self.plain(run, expr),
            ExprKind::Product(factors) => self.product(factors),
            ExprKind::Power(pair) => self.power(&pair[0], &pair[1], span),
            ExprKind::Index(pair) => self.index(&pair[0], &pair[1]),
            ExprKind::Compare { sides, equal } => {
                self.compare(sides, span).map(|same| Value::Truth(same == *equal))
            }
            ExprKind::Call { name, arguments } => self.call(name, arguments, span),
        }
    }

    pub fn poly(&mut self, expr: &Expr) -> Eval<Poly> {
        let value = self.value(expr)?;
        self.as_poly(&value, expr.span)
    }

    pub fn as_poly(&self, value: &Value, span: Span) -> Eval<Poly> {
        self.met_count.update(|met| met || matches!(value, Value::Count(_)));
        let mend = match value {
            Value::List(_) => {
                "take one item with `L[1]`, unpack with `q, r = L`, or combine with `dot`"
            }
            _ => "`==` and `!=` give true or false, which take no arithmetic",
        };
        value.to_poly(&self.cx).map_or_else(
            || {
                refuse(
                    span,
                    format!("a polynomial is needed here, but this is {}", value.noun()),
                    mend,
                )
            },
            Ok,
        )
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

    pub fn list(&mut self, items: &[Expr], span: Span) -> Eval<Value> {
        let mut values = Vec::new();
        self.cx.budget.reserve(&mut values, items.len()).at(span)?;
        for item in items {
            self.cx.budget.poll().at(item.span)?;
            values.push(self.value(item)?);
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

    fn compare(&mut self, [left, right]: &[Expr; 2], span: Span) -> Eval<bool> {
        let (a, b) = (self.value(left)?, self.value(right)?);
        let verdict = a.equals(&b, &self.cx).at(span)?;
        verdict.map_or_else(
            || {
                refuse(
                    span,
                    format!(
                        "these cannot be compared: {} and {} differ in shape",
                        a.noun(),
                        b.noun()
                    ),
                    "compare like with like",
                )
            },
            Ok,
        )
    }
}

fn not_a_list<T>(value: &Value, span: Span) -> Eval<T> {
    refuse(
        span,
        format!("a list is needed here, but this is {}", value.noun()),
        "write a list as `[a, b]`; calls take round brackets, and indexed variables are written `x_1`",
    )
}
