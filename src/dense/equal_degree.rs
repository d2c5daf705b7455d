//! Splits a product of distinct irreducibles of one degree (Cantor and Zassenhaus, "A new algorithm
//! for factoring polynomials over finite fields"; the trace by doubling is von zur Gathen and
//! Shoup's).

use fastrand::Rng;

use super::arithmetic::{Dense, add, scaled, trim};
use super::composition::Composition;
use super::division::divide;
use super::euclid::gcd;
use super::field::Field;
use super::residues::Residues;
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::ring::Int;

/// Each attempt parts two factors about half the time.
const ATTEMPTS: usize = 24;
/// In a larger field, a trace is worth using again.
const MANY_VALUES: i128 = 64;

/// Of a monic polynomial. `None` if it does not split, or after too much bad luck.
pub fn roots<F: Field>(
    field: &F,
    poly: Dense<F>,
    rng: &mut Rng,
    budget: &Budget,
) -> Outcome<Option<Vec<F::Element>>> {
    let [factors, rest] = Splitting { field, degree: 1, budget }.attempt(poly, &[], rng)?;
    Ok(rest.is_empty().then(|| factors.iter().map(|factor| field.neg(&factor[0])).collect()))
}

pub struct Splitting<'a, F: Field> {
    pub field: &'a F,
    /// Of each factor.
    pub degree: usize,
    pub budget: &'a Budget,
}

impl<F: Field> Splitting<'_, F> {
    /// `frobenius` is x^q modulo a multiple of `poly`, for a field of q elements.
    pub fn factors(&self, poly: Dense<F>, frobenius: &[F::Element]) -> Outcome<Vec<Dense<F>>> {
        let (mut found, mut pending, rng) = (Vec::new(), vec![poly], &mut Rng::with_seed(0));
        while let Some(poly) = pending.pop() {
            let [factors, rest] = self.attempt(poly, frobenius, rng)?;
            found.extend(factors);
            pending.extend(rest);
        }
        Ok(found)
    }

    /// Some factors, and the products that would not split.
    fn attempt(
        &self,
        poly: Dense<F>,
        frobenius: &[F::Element],
        rng: &mut Rng,
    ) -> Outcome<[Vec<Dense<F>>; 2]> {
        let (field, budget) = (self.field, self.budget);
        let (mut found, mut pending) = (Vec::new(), vec![(poly, frobenius.to_vec(), None, 0)]);
        while let Some((mut poly, frobenius, known, failures)) = pending.pop() {
            if poly.len() <= self.degree + 1 {
                found.extend((poly.len() > 1).then_some(poly));
                continue;
            }
            if failures == ATTEMPTS {
                return Ok([
                    found,
                    pending.into_iter().map(|(poly, ..)| poly).chain([poly]).collect(),
                ]);
            }
            let residues = Residues::new(field, poly.clone(), budget)?;
            let frobenius = residues.reduce(frobenius)?;
            // One trace has different values on most factors, so a random line takes it to a new halving.
            let trace = match known {
                Some(known) => add(
                    field,
                    scaled(field, &residues.reduce(known)?, &field.random(rng)),
                    &[field.random(rng)],
                ),
                None => self.random_trace(&residues, &frobenius, rng)?,
            };
            let known =
                (self.degree > 1 && field.size() > Int::small(MANY_VALUES)).then(|| trace.clone());
            let factor = gcd(field, poly.clone(), halving(&residues, trace)?, budget)?;
            if (2..poly.len()).contains(&factor.len()) {
                pending.push((
                    divide(field, &mut poly, &factor, budget)?,
                    frobenius.clone(),
                    known.clone(),
                    0,
                ));
                pending.push((factor, frobenius, known, 0));
            } else {
                pending.push((poly, frobenius, known.filter(|_| failures % 4 < 3), failures + 1));
            }
        }
        Ok([found, Vec::new()])
    }

    /// A residue that is a random element of the field modulo each factor.
    fn random_trace(
        &self,
        residues: &Residues<F>,
        frobenius: &Dense<F>,
        rng: &mut Rng,
    ) -> Outcome<Dense<F>> {
        let field = self.field;
        let length = if self.degree == 1 { 2 } else { residues.degree() };
        // A difference can be zero, which one random element cannot, and Z/2 has no other choice.
        let entry = |_| {
            if rng.bool() {
                field.random(rng)
            } else {
                field.sub(&field.random(rng), &field.random(rng))
            }
        };
        let mut start: Dense<F> = (0..length).map(entry).collect();
        trim(field, &mut start);
        let (mut trace, mut power) = (start.clone(), frobenius.clone());
        for bit in (0..self.degree.ilog2()).rev() {
            let doubling = Composition::new(residues, &power, 2)?;
            trace = add(field, doubling.of(&trace)?, &trace);
            power = doubling.of(&power)?;
            if self.degree >> bit & 1 == 1 {
                let step = Composition::new(residues, frobenius, 2)?;
                (trace, power) = (add(field, step.of(&trace)?, &start), step.of(&power)?);
            }
        }
        Ok(trace)
    }
}

/// Takes about half of the field to zero: Euler's criterion, or in characteristic 2 a trace.
fn halving<F: Field>(residues: &Residues<F>, value: Dense<F>) -> Outcome<Dense<F>> {
    let (field, size) = (residues.field, residues.field.size());
    if size.big().bit(0) {
        return Ok(add(field, residues.pow(&value, &size.shifted_down(1))?, &[field.one()]));
    }
    (2..size.bits())
        .try_fold(value.clone(), |sum, _| Ok(add(field, residues.mul(&sum, &sum)?, &value)))
}
