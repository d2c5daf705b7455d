//! Simultaneous substitution.

use std::collections::HashMap;

use super::evaluate::at_numbers;
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Univariate, Var};

pub fn substitute(poly: &Poly, replacements: &[(Var, Poly)], cx: &Context) -> Outcome<Poly> {
    let Some(((var, value), others)) = replacements.split_first().filter(|_| !poly.is_constant())
    else {
        return Ok(poly.clone());
    };
    if let Some(value) = at_numbers(poly, replacements, cx)? {
        return Ok(value);
    }
    // Coefficients are done first, so a value put in is never substituted into.
    let parts =
        Univariate::of(poly, var, cx)?.map(|coefficient| substitute(coefficient, others, cx))?;
    Evaluation { value, powers: HashMap::new(), cx }.shifted(parts.terms(), 0)
}

struct Evaluation<'a> {
    value: &'a Poly,
    powers: HashMap<u64, Poly>,
    cx: &'a Context,
}

impl Evaluation<'_> {
    /// The sum of `c * value^(e - base)`: Horner's rule on halves, which keeps operands balanced.
    fn shifted(&mut self, terms: &[(u64, Poly)], base: u64) -> Outcome<Poly> {
        self.cx.budget.poll()?;
        let Some(((lowest, coefficient), others)) = terms.split_last() else {
            return Ok(Poly::ZERO);
        };
        let sum = if others.is_empty() {
            coefficient.clone()
        } else {
            let (high, low) = terms.split_at(terms.len() / 2);
            self.shifted(high, *lowest)?.add(&self.shifted(low, *lowest)?, self.cx)?
        };
        let exponent = lowest - base;
        if exponent == 0 || sum.is_zero() {
            return Ok(sum);
        }
        if !self.powers.contains_key(&exponent) {
            self.powers.insert(exponent, self.value.pow_u64(exponent, self.cx)?);
        }
        sum.mul(&self.powers[&exponent], self.cx)
    }
}
