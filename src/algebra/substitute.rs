//! Simultaneous substitution.

use std::collections::HashMap;

use super::evaluate::at_numbers;
use crate::dense::{self, integers, with_field};
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Univariate, Var};
use crate::ring::Int;

/// Up to this degree, a Taylor shift is quickest by additions.
const MAX_SHIFT_DEGREE: u64 = 400;

pub fn substitute(poly: &Poly, replacements: &[(Var, Poly)], cx: &Context) -> Outcome<Poly> {
    if let [(var, value)] = replacements
        && poly.dense_variable(cx).as_ref() == Some(var)
        && let Some(inner) = value.dense_variable(cx)
    {
        cx.budget
            .foresee(poly.degree() as f64 * value.degree() as f64 * size_of::<Int>() as f64)?;
        return with_field!(cx.ring, |field| {
            let (f, g) = (poly.to_dense(field, cx)?, value.to_dense(field, cx)?);
            Poly::from_dense(field, &dense::compose(field, &f, g, &cx.budget)?, &inner, cx)
        });
    }
    let values = replacements.iter().map(|(_, value)| Replacement::new(value, cx));
    with_values(poly, replacements, &mut values.collect::<Outcome<Vec<_>>>()?)
}

fn with_values(
    poly: &Poly,
    replacements: &[(Var, Poly)],
    values: &mut [Replacement],
) -> Outcome<Poly> {
    let Some((value, others)) = values.split_first_mut().filter(|_| !poly.is_constant()) else {
        return Ok(poly.clone());
    };
    if let Some(number) = at_numbers(poly, replacements, value.cx)? {
        return Ok(number);
    }
    // Coefficients are done first, so a value put in is never substituted into.
    let parts = Univariate::of(poly, &replacements[0].0, value.cx)?;
    let done = |(e, c): &(u64, Poly)| Ok((*e, with_values(c, &replacements[1..], others)?));
    let parts = Univariate::new(parts.terms().iter().map(done).collect::<Outcome<_>>()?);
    value.combination(parts.terms(), 0)
}

struct Replacement<'a> {
    poly: &'a Poly,
    /// If it is a variable plus a short integer.
    shift: Option<(Var, Int)>,
    powers: HashMap<u64, Poly>,
    cx: &'a Context,
}

impl<'a> Replacement<'a> {
    fn new(poly: &'a Poly, cx: &'a Context) -> Outcome<Self> {
        let mut shift = None;
        if (poly.degree(), poly.term_count()) == (1, 2)
            && cx.ring.is_ordered()
            && let [var] = &poly.vars()[..]
        {
            let step = poly.sub(&Poly::power_of(var, 1, cx)?, cx)?;
            shift = step
                .as_integer()
                .filter(|step| step.bits() < 64)
                .map(|step| (var.clone(), step.clone()));
        }
        Ok(Replacement { poly, shift, powers: HashMap::new(), cx })
    }

    /// The sum of `c * value^(e - base)`: Horner's rule on halves, which keeps operands balanced.
    fn combination(&mut self, terms: &[(u64, Poly)], base: u64) -> Outcome<Poly> {
        self.cx.budget.poll()?;
        let Some(((lowest, coefficient), others)) = terms.split_last() else {
            return Ok(Poly::ZERO);
        };
        let sum = if others.is_empty() {
            coefficient.clone()
        } else if let Some(sum) = self.taylor_shift(terms, *lowest)? {
            sum
        } else {
            let (high, low) = terms.split_at(terms.len() / 2);
            self.combination(high, *lowest)?.add(&self.combination(low, *lowest)?, self.cx)?
        };
        let exponent = lowest - base;
        if exponent == 0 || sum.is_zero() {
            return Ok(sum);
        }
        if !self.powers.contains_key(&exponent) {
            self.powers.insert(exponent, self.poly.pow_u64(exponent, self.cx)?);
        }
        sum.mul(&self.powers[&exponent], self.cx)
    }

    fn taylor_shift(&self, terms: &[(u64, Poly)], base: u64) -> Outcome<Option<Poly>> {
        let degree = terms[0].0 - base;
        let suits = degree <= MAX_SHIFT_DEGREE && terms.iter().all(|(_, c)| c.is_constant());
        let Some((var, step)) = self.shift.as_ref().filter(|_| suits) else { return Ok(None) };
        let denominator = Poly::common_denominator(terms.iter().map(|(_, c)| c));
        let mut values = vec![Int::ZERO; degree as usize + 1];
        for (exponent, c) in terms {
            let whole = c.numerator_for(&denominator, self.cx)?;
            values[(exponent - base) as usize] = whole.as_integer().cloned().unwrap_or(Int::ZERO);
        }
        integers::shift(&mut values, step, &self.cx.budget)?;
        Poly::from_integers(values, var, self.cx)?.over(&denominator, self.cx).map(Some)
    }
}
