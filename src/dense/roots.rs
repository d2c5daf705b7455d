//! The roots of a polynomial that splits into distinct linear factors (Cantor and Zassenhaus,
//! "A new algorithm for factoring polynomials over finite fields").

use fastrand::Rng;

use super::arithmetic::{Dense, add_scaled};
use super::division::divide;
use super::euclid::gcd;
use super::field::Field;
use super::residues::Residues;
use crate::budget::Budget;
use crate::fault::Outcome;

/// Each attempt parts two roots about half the time.
const ATTEMPTS: usize = 24;

/// Of a monic polynomial. `None` if it does not split, or after too much bad luck.
pub fn roots<F: Field>(
    field: &F,
    poly: Dense<F>,
    rng: &mut Rng,
    budget: &Budget,
) -> Outcome<Option<Vec<F::Element>>> {
    let (mut found, mut pending) = (Vec::new(), vec![(poly, 0)]);
    while let Some((mut poly, failures)) = pending.pop() {
        match poly.len() {
            ..=1 => {}
            2 => found.push(field.neg(&poly[0])),
            _ if failures == ATTEMPTS => return Ok(None),
            length => {
                let factor =
                    gcd(field, poly.clone(), splitter(field, &poly, rng, budget)?, budget)?;
                match (2..length).contains(&factor.len()) {
                    true => pending
                        .extend([(divide(field, &mut poly, &factor, budget)?, 0), (factor, 0)]),
                    false => pending.push((poly, failures + 1)),
                }
            }
        }
    }
    Ok(Some(found))
}

/// A residue modulo `poly` that vanishes at a random half of the field: a trace in characteristic
/// 2, and otherwise Euler's criterion.
fn splitter<F: Field>(
    field: &F,
    poly: &Dense<F>,
    rng: &mut Rng,
    budget: &Budget,
) -> Outcome<Dense<F>> {
    let residues = Residues::new(field, poly.clone(), budget)?;
    let (size, one) = (field.size(), field.one());
    let linear = vec![field.random(rng), field.random(rng)];
    let mut residue = linear.clone();
    if size.big().bit(0) {
        residue = residues.pow(&linear, &size.shifted_down(1))?;
        add_scaled(field, &mut residue, &one, 0, std::slice::from_ref(&one));
    } else {
        for _ in 2..size.bits() {
            residue = residues.mul(&residue, &residue)?;
            add_scaled(field, &mut residue, &one, 0, &linear);
        }
    }
    Ok(residue)
}
