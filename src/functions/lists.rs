//! Lists, and sums and products of many things.

use super::call::Call;
use super::function::{Family, Function};
use crate::eval::error::{At, Eval, refuse};
use crate::eval::value::Value;
use crate::eval::{Balanced, Topic, Total};
use crate::poly::Poly;

pub const FAMILY: Family = Family { title: "Lists and sums", functions: FUNCTIONS };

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
            usage: "sum(EXPR, k=a..b)",
            meaning: "The sum over a range of integers.",
            example: "> sum(k*x^k, k=1..3)\n3*x^3 + 2*x^2 + x",
        },
        arity: (2, 2),
        run: sum,
    },
    Function {
        topic: Topic {
            name: "prod",
            usage: "prod(EXPR, k=a..b)",
            meaning: "The product over a range of integers.",
            example: "> prod(x - k, k=1..3)\nx^3 - 6*x^2 + 11*x - 6",
        },
        arity: (2, 2),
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
];

impl Call<'_, '_> {
    /// The items of two lists of one length, side by side.
    pub fn paired_items(&mut self) -> Eval<Vec<[Value; 2]>> {
        let (left, right) =
            (self.evaluator.items(self.expr(0)?)?, self.evaluator.items(self.expr(1)?)?);
        if left.len() != right.len() {
            return refuse(
                self.span,
                format!("these lists differ in length: {} and {}", left.len(), right.len()),
                "give one cofactor for each polynomial",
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

fn sum(call: &mut Call) -> Eval<Value> {
    let (cx, summand) = (call.cx().clone(), call.expr(0)?);
    let mut total = Total::new(&cx);
    call.evaluator
        .for_range(&call.arguments[1], |evaluator| evaluator.add_to(&mut total, summand))?;
    total.finish().at(call.span)
}

fn prod(call: &mut Call) -> Eval<Value> {
    let (factor, mut product) = (call.expr(0)?, Balanced::default());
    call.evaluator.for_range(&call.arguments[1], |evaluator| product.include(factor, evaluator))?;
    product.finish(call.evaluator)
}

fn dot(call: &mut Call) -> Eval<Value> {
    let (pairs, cx) = (call.paired_items()?, call.cx());
    if pairs.iter().flatten().all(|item| item.whole().is_some()) {
        let mut total = Total::new(cx);
        for [a, b] in &pairs {
            call.evaluator.add_value(
                &mut total,
                &call.evaluator.multiply((a, call.span), (b, call.span))?,
                call.span,
            )?;
        }
        return total.finish().at(call.span);
    }
    let polys = pairs
        .iter()
        .flatten()
        .map(|item| call.evaluator.as_poly(item, call.span))
        .collect::<Eval<Vec<_>>>()?;
    let pairs: Vec<_> = polys.as_chunks().0.iter().map(|[a, b]| (a, b)).collect();
    Poly::sum_of_products(&pairs, cx).at(call.span).map(Value::Poly)
}
