//! The operators. Integers stay integers as long as they can, so that they remain exponents.

use std::borrow::Cow;

use super::{Fit, Misfit, Value, matrices};
use crate::algebra::fraction::Fraction;
use crate::poly::{Context, Poly};
use crate::ring::{Int, Ring};

/// Modulo n, the integer behind a residue is let go when it grows past this many bits.
const MAX_BITS_BEHIND: u64 = 1 << 16;

fn keeps_integer(bits: f64, is_count: bool, cx: &Context) -> bool {
    is_count || cx.ring.modulus().is_none() || bits <= MAX_BITS_BEHIND as f64
}

/// The integers that both carry, and whether either is a count.
fn integers<'v>(a: &'v Value, b: &'v Value) -> Option<(&'v Int, &'v Int, bool)> {
    let ((a, a_counts), (b, b_counts)) = a.whole().zip(b.whole())?;
    Some((a, b, a_counts || b_counts))
}

/// Both as fractions, if either is one.
#[inline]
fn fractions(a: &Value, b: &Value, cx: &Context) -> Fit<Option<[Fraction; 2]>> {
    if a.as_fraction().or(b.as_fraction()).is_none() {
        return Ok(None);
    }
    Ok(Some([a.fraction_operand(0, cx)?, b.fraction_operand(1, cx)?]))
}

impl Value {
    /// As `operand`, where a fraction will do too.
    pub fn fraction_operand(&self, place: usize, cx: &Context) -> Fit<Fraction> {
        self.to_fraction(cx).ok_or_else(|| Misfit::NotPolynomial(place, self.clone()).into())
    }

    /// As a polynomial. `place` says which operand it is, should it not be one.
    #[inline]
    pub fn operand(&self, place: usize, cx: &Context) -> Fit<Cow<'_, Poly>> {
        match self.plain() {
            Value::Poly(poly) => Ok(Cow::Borrowed(poly)),
            Value::Integer(integer) | Value::Count(integer) => {
                Ok(Cow::Owned(Poly::integer(integer.clone(), cx)))
            }
            _ => Err(Misfit::NotPolynomial(place, self.clone()).into()),
        }
    }

    pub fn neg(&self, cx: &Context) -> Fit<Value> {
        match self.whole() {
            Some((integer, is_count)) => Ok(Value::from_whole(-integer, is_count)),
            None if self.depth() > 0 => self.map_leaves(&mut |entry| entry.neg(cx)),
            None if let Some(fraction) = self.as_fraction() => Ok(fraction.neg(cx)?.into()),
            None => Ok(Value::Poly(self.operand(0, cx)?.neg(cx)?)),
        }
    }

    pub fn add(&self, other: &Value, cx: &Context) -> Fit<Value> {
        match integers(self, other) {
            Some((a, b, is_count)) => Ok(Value::from_whole(a + b, is_count)),
            None if self.depth() + other.depth() > 0 => {
                matrices::sum(self, other, &|a, b| a.add(b, cx))
            }
            None if let Some([a, b]) = fractions(self, other, cx)? => Ok(a.add(&b, cx)?.into()),
            None => Ok(Value::Poly(self.operand(0, cx)?.add(&*other.operand(1, cx)?, cx)?)),
        }
    }

    pub fn mul(&self, other: &Value, cx: &Context) -> Fit<Value> {
        if let Some((a, b, is_count)) = integers(self, other)
            && let bits = (a.bits() + b.bits()) as f64
            && keeps_integer(bits, is_count, cx)
        {
            cx.budget.foresee(bits)?;
            return Ok(Value::from_whole(a * b, is_count));
        }
        match (self.depth(), other.depth()) {
            (0, 0) if let Some([a, b]) = fractions(self, other, cx)? => Ok(a.mul(&b, cx)?.into()),
            (0, 0) => Ok(Value::Poly(self.operand(0, cx)?.mul(&*other.operand(1, cx)?, cx)?)),
            (0, _) => other.entry_by_entry(self, 0, cx, &|entry| self.mul(entry, cx)),
            (_, 0) => self.entry_by_entry(other, 1, cx, &|entry| entry.mul(other, cx)),
            _ => matrices::product(self, other, cx),
        }
    }

    /// `scalar`, the operand at `place`, is checked even if there are no entries.
    fn entry_by_entry(
        &self,
        scalar: &Value,
        place: usize,
        cx: &Context,
        map: &dyn Fn(&Value) -> Fit<Value>,
    ) -> Fit<Value> {
        scalar.fraction_operand(place, cx)?;
        self.map_leaves(&mut |entry| cx.budget.poll().map_err(Into::into).and_then(|()| map(entry)))
    }

    /// Outside a field, the division must be exact.
    pub fn div(&self, other: &Value, cx: &Context) -> Fit<Value> {
        if self.depth() > 0 {
            return self.entry_by_entry(other, 1, cx, &|entry| entry.div(other, cx));
        }
        if let Some([a, b]) = fractions(self, other, cx)? {
            return Ok(a.div(&b, cx)?.into());
        }
        let (dividend, divisor) = (self.operand(0, cx)?, other.operand(1, cx)?);
        if let Some((a, b, is_count)) = integers(self, other)
            && (is_count || cx.ring.modulus().is_none() || divisor.is_constant_unit(cx))
            && let Some(quotient) = a.exact_div(b)
        {
            return Ok(Value::from_whole(quotient, is_count));
        }
        let [dividend, divisor] = [dividend, divisor].map(Cow::into_owned);
        let quotient = Fraction::from(dividend.clone()).checked_div(&divisor.clone().into(), cx)?;
        quotient.map(Value::from).ok_or_else(|| Misfit::NotDivisible { dividend, divisor }.into())
    }

    pub fn pow(&self, exponent: &Int, cx: &Context) -> Fit<Value> {
        if let Some((integer, is_count)) = self.whole()
            && !exponent.is_negative()
            && (integer.bits() <= 1
                || keeps_integer(integer.log2() * exponent.to_f64(), is_count, cx))
        {
            let power = Ring::Integers.pow(&integer.clone().into(), exponent, &cx.budget)?;
            return Ok(Value::from_whole(power.integer().clone(), is_count));
        }
        if self.depth() > 0 {
            return matrices::power(self, exponent, cx);
        }
        if let Some(fraction) = self.as_fraction() {
            return Ok(fraction.pow(exponent, cx)?.into());
        }
        let mut base = self.operand(0, cx)?.into_owned();
        if exponent.is_negative() && cx.ring.is_field() && !base.is_constant() {
            return Ok(Fraction::from(base).pow(exponent, cx)?.into());
        }
        if exponent.is_negative() {
            let may_invert = cx.ring.is_trivial() || base.require_regular("it", cx).is_ok();
            let inverse = if may_invert { Poly::one(cx).exact_div(&base, cx)? } else { None };
            base = inverse.ok_or(Misfit::NoInverse(base))?;
        }
        Ok(Value::Poly(base.pow(&exponent.abs(), cx)?))
    }
}
