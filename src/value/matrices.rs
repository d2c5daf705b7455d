//! A list is a vector, and a list of rows is a matrix.

use super::{Fit, Misfit, Value};
use crate::algebra::matrices::{self, Matrix};
use crate::poly::Context;
use crate::ring::Int;

fn misshapen<T>(verb: &'static str, a: &Value, b: &Value) -> Fit<T> {
    Err(Misfit::Shapes(verb, [a.clone(), b.clone()]).into())
}

/// `add` is the sum of two entries. One of the two is a list.
pub fn sum(a: &Value, b: &Value, add: &dyn Fn(&Value, &Value) -> Fit<Value>) -> Fit<Value> {
    match a.items().zip(b.items()) {
        Some((left, right)) if left.len() == right.len() && a.depth() == b.depth() => {
            Ok(Value::list(left.iter().zip(right).map(|(a, b)| add(a, b)).collect::<Fit<_>>()?))
        }
        _ => misshapen("added", a, b),
    }
}

/// Of two lists. A vector is a column on the right, and a row on the left.
pub fn product(a: &Value, b: &Value, cx: &Context) -> Fit<Value> {
    let as_row = |vector: &Value| Value::list(vec![vector.clone()]).to_matrix(cx);
    let pair = match (a.depth(), b.depth()) {
        (2, 2) => a.to_matrix(cx).zip(b.to_matrix(cx)),
        (2, 1) => a.to_matrix(cx).zip(as_row(b).map(|row| matrices::transposed(&row))),
        (1, 2) => as_row(a).zip(b.to_matrix(cx)),
        _ => None,
    };
    let Some((left, right)) =
        pair.filter(|(left, right)| left[0].len() == right.len() && !right.is_empty())
    else {
        return misshapen("multiplied", a, b);
    };
    let rows = matrices::product(&left, &right, cx)?;
    Ok(if a.depth() == b.depth() { Value::matrix(rows) } else { Value::fractions(rows.concat()) })
}

pub fn power(base: &Value, exponent: &Int, cx: &Context) -> Fit<Value> {
    let is_square = |rows: &Matrix| rows.first().is_some_and(|row| row.len() == rows.len());
    let Some(mut rows) = base.to_matrix(cx).filter(is_square) else {
        return Err(Misfit::NotSquare(base.clone()).into());
    };
    if exponent.is_negative() {
        rows = matrices::inverse(&rows, cx)?.ok_or(Misfit::Singular)?;
    }
    let (mut power, size) = (matrices::identity(rows.len(), cx)?, exponent.abs());
    for bit in (0..size.bits()).rev() {
        if bit + 1 == size.bits() {
            power = rows.clone();
            continue;
        }
        // Entries that have grown long will double in length with each bit that is left.
        let bits = power.iter().flatten().map(|entry| entry.top().bits()).max().unwrap_or(0);
        if bits > 1 << 16
            && bits > 8 * size.bits() * rows.len() as u64
            && cx.ring.modulus().is_none()
        {
            cx.budget.foresee(bits as f64 * (bit as f64).exp2() / 8.0)?;
        }
        power = matrices::product(&power, &power, cx)?;
        if size.big().bit(bit) {
            power = matrices::product(&power, &rows, cx)?;
        }
    }
    Ok(Value::matrix(power))
}
