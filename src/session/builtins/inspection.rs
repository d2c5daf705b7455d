//! The functions that take polynomials apart and put sums and products together.

use super::Call;
use crate::poly::{Poly, Univariate};
use crate::ring::{Coeff, Int};
use crate::session::error::{At, Eval, refuse};
use crate::session::eval::{Balanced, Total};
use crate::session::value::Value;
use crate::syntax::{ExprKind, Word};

pub fn deg(call: &mut Call) -> Eval<Value> {
    let (f, var) = (call.poly(0)?, call.variable(1)?);
    let degree = var.map_or(f.degree(), |var| f.degree_in(&var));
    Ok(Value::Count(if f.is_zero() { Int::small(-1) } else { degree.into() }))
}

/// `lc`, `lm` and `lt`.
pub fn leading(call: &mut Call) -> Eval<Value> {
    let (f, var) = (call.poly(0)?, call.variable(1)?);
    let (cx, name) = (call.cx(), call.name);
    let part = || {
        let (coefficient, monomial) = match &var {
            _ if f.is_zero() => return Ok(Poly::ZERO),
            Some(var) => {
                (Univariate::of(&f, var, cx)?.leading(), Poly::power_of(var, f.degree_in(var), cx)?)
            }
            None => (
                f.leading_coefficient(cx)?,
                f.leading_term(cx)?.map_numerator(&|_| Coeff::ONE, cx)?,
            ),
        };
        match name {
            "lc" => Ok(coefficient),
            "lm" => Ok(monomial),
            _ => coefficient.mul(&monomial, cx),
        }
    };
    part().at(call.span).map(Value::Poly)
}

pub fn coeff(call: &mut Call) -> Eval<Value> {
    let f = call.poly(0)?;
    let (var, exponent) =
        (call.main_variable(1, &[])?, call.evaluator.integer(call.expr(2)?, "an exponent")?);
    let parts = Univariate::of(&f, &var, call.cx()).at(call.span)?;
    Ok(Value::Poly(exponent.to_u64().map_or(Poly::ZERO, |exponent| parts.coefficient(exponent))))
}

pub fn terms(call: &mut Call) -> Eval<Value> {
    call.poly(0)?.terms(0..usize::MAX, call.cx()).at(call.span).map(Value::polys)
}

pub fn nterms(call: &mut Call) -> Eval<Value> {
    Ok(Value::count(call.poly(0)?.term_count()))
}

pub fn len(call: &mut Call) -> Eval<Value> {
    match call.value(0)? {
        Value::List(list) => Ok(Value::count(list.items.len())),
        other => refuse(
            call.span,
            format!("`len` takes a list, but this is {}", other.noun()),
            "`nterms` counts the terms of a polynomial",
        ),
    }
}

pub fn diff(call: &mut Call) -> Eval<Value> {
    let f = call.poly(0)?;
    let (var, cx) = (call.main_variable(1, &[&f])?, call.cx());
    let derivative = || Univariate::of(&f, &var, cx)?.derivative(cx)?.to_poly(&var, cx);
    derivative().at(call.span).map(Value::Poly)
}

pub fn subs(call: &mut Call) -> Eval<Value> {
    let value = call.value(0)?;
    call.evaluator.substituted(&value, &call.arguments[1..], call.span)
}

pub fn sum(call: &mut Call) -> Eval<Value> {
    let (cx, summand) = (call.cx().clone(), call.expr(0)?);
    let mut total = Total::new(&cx);
    call.evaluator
        .for_range(&call.arguments[1], |evaluator| evaluator.add_to(&mut total, summand))?;
    total.finish().at(call.span)
}

pub fn prod(call: &mut Call) -> Eval<Value> {
    let (factor, mut product) = (call.expr(0)?, Balanced::default());
    call.evaluator.for_range(&call.arguments[1], |evaluator| product.include(factor, evaluator))?;
    product.finish(call.evaluator)
}

pub fn dot(call: &mut Call) -> Eval<Value> {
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

pub fn sqrt(call: &mut Call) -> Eval<Value> {
    let radicand = call.evaluator.integer(call.expr(0)?, "the argument of `sqrt`")?;
    call.evaluator.square_root(&radicand, call.span)
}

pub fn read(call: &mut Call) -> Eval<Value> {
    let path = call.expr(0)?;
    match &path.kind {
        ExprKind::Text(text) => call.evaluator.read(&Word { text: text.clone(), span: path.span }),
        _ => {
            refuse(path.span, "this needs a file name in double quotes", "write `read(\"f.txt\")`")
        }
    }
}
