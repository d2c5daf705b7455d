//! The one long-division loop behind `pdiv`, `spdiv`, `div` and their parts.
//!
//! Pseudo-division multiplies the whole remainder by `lc(g)` at every step. Here a coefficient
//! instead remembers the step it was last touched at, and catches up when next needed, so a step
//! costs the length of `g` however long `f` is.

use std::collections::BTreeMap;

use crate::budget::Counts;
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Univariate};
use crate::ring::{Coeff, Ring};

/// Steps between looks at how long the quotient is bound to become.
const FORESIGHT_INTERVAL: u64 = 256;
/// A step is shared among threads if its coefficients have about this many words in all.
const SHARED_STEP_WORDS: usize = 1 << 14;

/// What an observer sees: `multiple * x^shift * g` was subtracted, which left `remainder`.
pub struct Step {
    pub multiple: Poly,
    pub shift: u64,
    pub remainder: Univariate,
}

/// Ordinary division met a leading coefficient, of `x^exponent`, that `lc(g)` does not divide.
#[derive(Debug)]
pub struct Stuck {
    pub coefficient: Poly,
    pub exponent: u64,
}

/// `lc(g)^scalings * f = quotient * g + remainder`.
pub struct Divided {
    pub quotient: Univariate,
    pub remainder: Univariate,
    pub scalings: u64,
}

pub type Observer<'a> = &'a mut dyn FnMut(Step) -> Outcome<()>;

pub struct LongDivision<'a> {
    pub divisor: &'a Univariate,
    /// Whether to scale by `lc(g)` at each step, as opposed to dividing by it.
    pub pseudo: bool,
    /// Otherwise the quotient is left empty, and never built.
    pub keep_quotient: bool,
    pub cx: &'a Context,
}

/// Powers of one base, for exponents that mostly rise.
struct Powers<'a> {
    base: Poly,
    latest: (u64, Poly),
    cx: &'a Context,
}

impl Powers<'_> {
    fn get(&mut self, exponent: u64) -> Outcome<Poly> {
        let (known, power) = &self.latest;
        if exponent <= 1 || exponent < *known {
            return self.base.pow_u64(exponent, self.cx);
        }
        if exponent > *known {
            self.latest =
                (exponent, power.mul(&self.base.pow_u64(exponent - known, self.cx)?, self.cx)?);
        }
        Ok(self.latest.1.clone())
    }
}

/// By exponent: a coefficient, and the number of scalings that it has had.
type Remainder = BTreeMap<u64, (Poly, u64)>;

impl LongDivision<'_> {
    pub fn run(
        &self,
        dividend: &Univariate,
        mut observer: Option<Observer>,
    ) -> Outcome<Result<Divided, Stuck>> {
        let (cx, degree, lead) = (self.cx, self.divisor.degree(), self.divisor.leading());
        let scales = self.pseudo && !lead.is_one();
        let mut powers = Powers {
            base: if scales { lead.clone() } else { Poly::one(cx) },
            latest: (0, Poly::one(cx)),
            cx,
        };
        let mut remainder: Remainder =
            dividend.terms().iter().map(|(e, c)| (*e, (c.clone(), 0))).collect();
        let (mut multiples, mut steps) = (Vec::new(), 0);
        while let Some(top) = remainder.last_entry().filter(|top| *top.key() >= degree) {
            let (exponent, (value, scaled)) = top.remove_entry();
            let coefficient = value.mul(&powers.get(steps - scaled)?, cx)?;
            let multiple = if self.pseudo {
                Some(coefficient.clone())
            } else {
                coefficient.exact_div(&lead, cx)?
            };
            let Some(multiple) = multiple else { return Ok(Err(Stuck { coefficient, exponent })) };
            let shift = exponent - degree;
            steps += 1;
            cx.budget.poll()?;
            if steps % FORESIGHT_INTERVAL == 0 {
                cx.budget.report(
                    "degrees divided out",
                    dividend.degree() - exponent,
                    dividend.degree() - degree,
                );
                cx.budget.foresee(self.quotient_bytes_ahead(dividend, exponent))?;
            }
            self.subtract(&mut remainder, &multiple, shift, steps, &mut powers)?;
            if let Some(observe) = &mut observer {
                observe(Step {
                    multiple: multiple.clone(),
                    shift,
                    remainder: caught_up(&remainder, steps, &mut powers)?,
                })?;
            }
            if self.keep_quotient {
                cx.budget.reserve(&mut multiples, 1)?;
                multiples.push((shift, multiple));
            }
        }
        let remainder = caught_up(&remainder, steps, &mut powers)?;
        // Each multiple has missed the scalings of the steps after it.
        powers.latest = (0, Poly::one(cx));
        for (missed, (_, multiple)) in multiples.iter_mut().rev().enumerate().filter(|_| scales) {
            cx.budget.poll()?;
            *multiple = multiple.mul(&powers.get(missed as u64)?, cx)?;
        }
        Ok(Ok(Divided {
            quotient: Univariate::new(multiples),
            remainder,
            scalings: if self.pseudo { steps } else { 0 },
        }))
    }

    /// Scales the coefficients under the divisor's tail up to `step`, and subtracts that tail
    /// times `multiple * x^shift`.
    fn subtract(
        &self,
        remainder: &mut Remainder,
        multiple: &Poly,
        shift: u64,
        step: u64,
        powers: &mut Powers,
    ) -> Outcome<()> {
        let (cx, tail) = (self.cx, &self.divisor.terms()[1..]);
        let negated = multiple.neg(cx)?;
        let mut work = Vec::with_capacity(tail.len());
        for (exponent, coefficient) in tail {
            let (value, scaled) = remainder.entry(exponent + shift).or_insert((Poly::ZERO, step));
            work.push((
                std::mem::replace(value, Poly::ZERO),
                powers.get(step - *scaled)?,
                coefficient,
            ));
        }
        let words = multiple.term_count()
            * if multiple.is_constant() { multiple.bits() as usize / 64 } else { 64 };
        let updated = cx.budget.map(
            work,
            words * tail.len() >= SHARED_STEP_WORDS,
            |(mut value, scale, coefficient)| {
                match (
                    value.as_scalar_mut(),
                    scale.as_scalar(),
                    negated.as_scalar(),
                    coefficient.as_scalar(),
                ) {
                    (Some(sum), Some(scale), Some(a), Some(b)) => {
                        *sum = scale_and_add(std::mem::take(sum), scale, a, b, &cx.ring)
                    }
                    _ => {
                        value =
                            Poly::sum_of_products(&[(&value, &scale), (&negated, coefficient)], cx)?
                    }
                }
                Ok(value)
            },
        )?;
        for ((exponent, _), value) in tail.iter().zip(updated) {
            match value.is_zero() {
                true => remainder.remove(&(exponent + shift)),
                false => remainder.insert(exponent + shift, (value, step)),
            };
        }
        cx.budget.count(Counts {
            term_products: if negated.is_constant() { tail.len() as u64 } else { 0 },
            peak_terms: remainder.len() as u64,
            ..Default::default()
        });
        Ok(())
    }

    /// In a domain, what is left over in a gap of the dividend is narrower than the divisor, so
    /// it cannot cancel before the gap ends: a lower bound on the size of the quotient.
    fn quotient_bytes_ahead(&self, dividend: &Univariate, exponent: u64) -> f64 {
        let width =
            self.divisor.degree() - self.divisor.terms().last().map_or(0, |(lowest, _)| *lowest);
        if !self.keep_quotient || width == 0 || !self.cx.ring.is_domain() {
            return 0.0;
        }
        let terms = dividend.terms();
        let next = terms.get(terms.partition_point(|(e, _)| *e > exponent)).map_or(0, |(e, _)| *e);
        (exponent.saturating_sub(next + self.divisor.degree()) / width) as f64
            * size_of::<(u64, Poly)>() as f64
    }
}

/// `sum * scale + a * b`, in place.
fn scale_and_add(mut sum: Coeff, scale: &Coeff, a: &Coeff, b: &Coeff, ring: &Ring) -> Coeff {
    if !scale.is_one() {
        sum *= scale;
    }
    ring.add(sum, &ring.mul(a, b))
}

fn caught_up(remainder: &Remainder, step: u64, powers: &mut Powers) -> Outcome<Univariate> {
    let term = |(exponent, (value, scaled)): (&u64, &(Poly, u64))| {
        powers.cx.budget.poll()?;
        Ok((
            *exponent,
            if *scaled == step {
                value.clone()
            } else {
                value.mul(&powers.get(step - scaled)?, powers.cx)?
            },
        ))
    };
    Ok(Univariate::new(remainder.iter().rev().map(term).collect::<Outcome<_>>()?))
}
