//! Lists, and sums and products of many things.

use std::cmp::Ordering;

use super::call::Call;
use super::function::{Family, Function};
use crate::error::{At, Blame, Eval, refuse};
use crate::meaning::Topic;
use crate::poly::{Arrange, Poly};
use crate::run::{Evaluator, closed_sums, loops, sums};
use crate::value::{Balanced, Total, Value};

pub const FAMILY: Family = Family { title: "Lists", functions: FUNCTIONS };

const FUNCTIONS: &[Function] = &[
    Function {
        topic: Topic {
            name: "len",
            usage: "len(L)",
            meaning: "The length of a list.",
            example: "> len([x, y, 1])\n3",
        },
        arity: (1, 1),
        run: len,
    },
    Function {
        topic: Topic {
            name: "sum",
            usage: "sum(EXPR, k=a..b), sum(L)",
            meaning: "The sum over a range of integers, or of a list. If EXPR is a polynomial in k, the bounds may have variables.",
            example: "> sum(k*x^k, k=1..3); sum(k, k=1..n)\n3*x^3 + 2*x^2 + x\n1/2*n^2 + 1/2*n",
        },
        arity: (1, 2),
        run: sum,
    },
    Function {
        topic: Topic {
            name: "prod",
            usage: "prod(EXPR, k=a..b), prod(L)",
            meaning: "The product over a range of integers, or of a list.",
            example: "> prod(x - k, k=1..3)\nx^3 - 6*x^2 + 11*x - 6",
        },
        arity: (1, 2),
        run: prod,
    },
    Function {
        topic: Topic {
            name: "dot",
            usage: "dot(L, M)",
            meaning: "The sum of L[i]*M[i].",
            example: "> dot([x, 1], [y, 2])\nx*y + 2",
        },
        arity: (2, 2),
        run: dot,
    },
    Function {
        topic: Topic {
            name: "concat",
            usage: "concat(L, M, ...)",
            meaning: "The items of the lists, one after another. `L[a..b]` is a part of a list.",
            example: "> concat([1], [2, 3])[2..3]\n[2, 3]",
        },
        arity: (2, usize::MAX),
        run: concat,
    },
    Function {
        topic: Topic {
            name: "sort",
            usage: "sort(L)",
            meaning: "A list of rationals, least first.",
            example: "> sort([3, -1/2, 2])\n[-1/2, 2, 3]",
        },
        arity: (1, 1),
        run: |call| sorted(call).map(Value::list),
    },
    Function {
        topic: Topic {
            name: "reverse",
            usage: "reverse(L)",
            meaning: "A list, last first.",
            example: "> reverse([x, y])\n[y, x]",
        },
        arity: (1, 1),
        run: |call| Ok(Value::list(call.items(0)?.into_iter().rev().collect())),
    },
    Function {
        topic: Topic {
            name: "min",
            usage: "min(a, b, ...), min(L)",
            meaning: "The least of some rationals.",
            example: "> min(2, 1/3)\n1/3",
        },
        arity: (1, usize::MAX),
        run: extreme,
    },
    Function {
        topic: Topic {
            name: "max",
            usage: "max(a, b, ...), max(L)",
            meaning: "The greatest of some rationals.",
            example: "> max([2, 1/3])\n2",
        },
        arity: (1, usize::MAX),
        run: extreme,
    },
];

impl Call<'_, '_> {
    /// The items of two lists of one length, side by side.
    pub fn paired_items(&mut self) -> Eval<Vec<[Value; 2]>> {
        let (left, right) = (self.items(0)?, self.items(1)?);
        if left.len() != right.len() {
            return refuse(
                self.span,
                format!("these lists differ in length: {} and {}", left.len(), right.len()),
                "give one item for each",
            );
        }
        Ok(left.into_iter().zip(right).map(Into::into).collect())
    }
}

fn len(call: &mut Call) -> Eval<Value> {
    match call.value(0)? {
        Value::List(list) => Ok(Value::count(list.items.len())),
        other => refuse(
            call.span,
            format!("`len` takes a list, but this is {}", other.noun()),
            "`nterms` counts the terms of a polynomial",
        ),
    }
}

fn dot(call: &mut Call) -> Eval<Value> {
    let (pairs, cx) = (call.paired_items()?, call.cx());
    let items = || pairs.iter().flatten();
    if items().all(|item| item.whole().is_some())
        || items().any(|item| item.as_fraction().is_some())
    {
        let mut total = Total::new(cx);
        for [a, b] in &pairs {
            a.mul(b, cx).and_then(|product| total.add(product)).blame(call.span, cx)?;
        }
        return total.finish().at(call.span);
    }
    let polys =
        items().map(|item| call.evaluator.as_poly(item, call.span)).collect::<Eval<Vec<_>>>()?;
    let pairs: Vec<_> = polys.as_chunks().0.iter().map(|[a, b]| (a, b)).collect();
    Poly::sum_of_products(&pairs, cx).at(call.span).map(Value::Poly)
}

fn sum(call: &mut Call) -> Eval<Value> {
    let (cx, summand) = (call.cx().clone(), call.expr(0)?);
    let mut total = Total::of_any_shape(&cx);
    match call.arguments.get(1) {
        Some(range) => {
            let add = &mut |ev: &mut Evaluator| sums::add_to(ev, &mut total, summand);
            if let Some(sum) = closed_sums::visit_or_sum(call.evaluator, summand, range, add)? {
                return Ok(sum);
            }
        }
        None => call
            .items(0)?
            .into_iter()
            .try_for_each(|item| total.add(item).blame(summand.span, &cx))?,
    }
    total.finish().at(call.span)
}

fn prod(call: &mut Call) -> Eval<Value> {
    let (cx, factor, mut product) = (call.cx().clone(), call.expr(0)?, Balanced::default());
    let mut include = |value: Value| product.include(value, &cx).blame(factor.span, &cx);
    match call.arguments.get(1) {
        Some(range) => {
            loops::for_range(call.evaluator, range, &mut |ev| include(ev.value(factor)?))?
        }
        None => call.items(0)?.into_iter().try_for_each(include)?,
    }
    product.finish(&cx).blame(factor.span, &cx)
}

fn concat(call: &mut Call) -> Eval<Value> {
    let mut items = Vec::new();
    for at in 0..call.arguments.len() {
        let more = call.items(at)?;
        call.cx().budget.reserve(&mut items, more.len()).at(call.span)?;
        items.extend(more);
    }
    call.list_of(items)
}

fn sorted(call: &mut Call) -> Eval<Vec<Value>> {
    let (mut items, cx) = (call.list_or_several()?, call.cx());
    items.iter().try_for_each(|item| item.order(item, cx).map(drop)).blame(call.span, cx)?;
    items.arrange_by(|a, b| a.order(b, cx).unwrap_or(Ordering::Equal));
    Ok(items)
}

/// `min` and `max`.
fn extreme(call: &mut Call) -> Eval<Value> {
    let items = sorted(call)?;
    let found = if call.name == "min" { items.first() } else { items.last() };
    found
        .cloned()
        .map_or_else(|| refuse(call.span, "this list is empty", "give one number or more"), Ok)
}
