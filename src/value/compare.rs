//! Equality and order.

use std::cmp::Ordering;

use super::{Fit, Misfit, Value};
use crate::fault::Outcome;
use crate::poly::Context;
use crate::ring::Int;

impl Value {
    /// `None` if the two are not the same sort of thing.
    pub fn equals(&self, other: &Value, cx: &Context) -> Outcome<Option<bool>> {
        cx.budget.poll()?;
        match (self, other, self.whole().zip(other.whole())) {
            (_, _, Some(((a, a_counts), (b, b_counts))))
                if a_counts || b_counts || cx.ring.modulus().is_none() =>
            {
                Ok(Some(a == b))
            }
            (Value::Truth(a), Value::Truth(b), _) => Ok(Some(a == b)),
            (Value::List(a), Value::List(b), _) => {
                let mut equal = Some(a.items.len() == b.items.len());
                for (a, b) in a.items.iter().zip(&b.items) {
                    equal = equal.zip(a.equals(b, cx)?).map(|(so_far, next)| so_far && next);
                }
                Ok(equal)
            }
            _ if self.as_fraction().or(other.as_fraction()).is_some() => {
                let both = self.to_fraction(cx).zip(other.to_fraction(cx));
                both.map(|(a, b)| a.equals(&b, cx)).transpose()
            }
            _ => self.to_poly(cx).zip(other.to_poly(cx)).map(|(a, b)| a.equals(&b, cx)).transpose(),
        }
    }

    /// The first two integers that stand in the same place and differ, though modulo n they
    /// may be equal.
    pub fn unlike_integers<'v>(&'v self, other: &'v Value) -> Option<(&'v Int, &'v Int)> {
        match (self, other) {
            (Value::Integer(a), Value::Integer(b)) if a != b => Some((a, b)),
            (Value::List(a), Value::List(b)) => {
                a.items.iter().zip(&b.items).find_map(|(a, b)| a.unlike_integers(b))
            }
            _ => None,
        }
    }

    /// The order of two rational numbers.
    pub fn order(&self, other: &Value, cx: &Context) -> Fit<Ordering> {
        let ((a, a_bottom), (b, b_bottom)) = (self.as_rational(cx)?, other.as_rational(cx)?);
        Ok((a * b_bottom).cmp(&(b * a_bottom)))
    }

    /// Its numerator and denominator.
    fn as_rational(&self, cx: &Context) -> Fit<(&Int, &Int)> {
        static ONE: Int = Int::ONE;
        let rational = match self.plain() {
            Value::Poly(poly) if cx.ring.modulus().is_none() => {
                poly.as_constant().and_then(|top| Some((top.as_integer()?, poly.denominator())))
            }
            other => other.whole().map(|(integer, _)| (integer, &ONE)),
        };
        rational.ok_or_else(|| Misfit::Unordered(self.clone()).into())
    }
}
