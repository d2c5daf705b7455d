//! The determinant of a large matrix of short integers (Abbott, Bronstein and Mulders, "Fast deterministic
//! computation of determinants of dense matrices").
//!
//! By Cramer's rule, the denominators in a solution of A x = b divide the determinant, and they mostly leave
//! little of it. One elimination gives a solution to any number of p-adic digits (Dixon), so few primes are left to take.

use fastrand::Rng;

use super::entries::{mapped, whole_rows};
use crate::algebra::modular::driver;
use crate::algebra::modular::images::Sizes;
use crate::budget::Budget;
use crate::dense::{self, Eliminated};
use crate::fault::Outcome;
use crate::poly::{Context, Poly};
use crate::ring::{Int, WordModulus};

/// A smaller matrix takes few primes as it is.
pub const MIN_SIZE: usize = 40;
/// A row's products with digits must add up in 128 bits.
const MAX_ROW_BITS: u64 = 63;

/// `None` unless the entries are short rational numbers.
pub fn determinant(rows: &[Vec<Poly>], cx: &Context) -> Outcome<Option<Poly>> {
    if !cx.ring.is_ordered() || !rows.iter().flatten().all(Poly::is_constant) {
        return Ok(None);
    }
    let ((rows, denominator), budget) = (whole_rows(rows, cx)?, &cx.budget);
    if rows
        .iter()
        .flatten()
        .any(|entry| entry.bits() + u64::from(rows.len().ilog2()) >= MAX_ROW_BITS)
    {
        return Ok(None);
    }
    let (matrix, bits) = (
        mapped(&rows, |c| c.integer().to_i64().unwrap_or(0)),
        Sizes::of(&cx.ring).of_minors(&rows),
    );
    let divisor = divisor(&matrix, bits.ceil() as u64, budget)?;
    let image = |prime: &WordModulus| {
        let Some(inverse) = prime.inverse(prime.reduce(&divisor)) else { return Ok(None) };
        Ok(Some(vec![
            prime.mul(dense::determinant(prime, residues(&matrix, prime), budget)?, inverse),
        ]))
    };
    let rest = driver::integers(1, bits - (divisor.bits() - 1) as f64, true, budget, &image)?;
    Poly::integer(&rest[0] * &divisor, cx).over(&denominator, cx).map(Some)
}

/// Of a number whose magnitude is below the prime times 2^64.
fn residue(value: i128, prime: &WordModulus) -> u64 {
    let magnitude = value.unsigned_abs();
    let rest = if magnitude < prime.get().into() {
        magnitude as u64
    } else {
        prime.reduce_double(magnitude)
    };
    if value < 0 { prime.sub(0, rest) } else { rest }
}

fn residues(matrix: &[Vec<i64>], prime: &WordModulus) -> Vec<Vec<u64>> {
    matrix
        .iter()
        .map(|row| row.iter().map(|&entry| residue(entry.into(), prime)).collect())
        .collect()
}

/// The denominator of a random sum of the unknowns; 1 if the matrix is singular modulo the prime. The determinant
/// is below 2^`bits`, even with a column replaced by signs.
fn divisor(matrix: &[Vec<i64>], bits: u64, budget: &Budget) -> Outcome<Int> {
    let (prime, rng) =
        (&WordModulus::primes().next().expect("there are primes"), &mut Rng::with_seed(0));
    let done = Eliminated::of(prime, residues(matrix, prime), budget)?;
    if done.pivots.len() < matrix.len() {
        return Ok(Int::ONE);
    }
    let (solver, weights): (_, Vec<i64>) =
        (done.solver(), matrix.iter().map(|_| rng.i64(1..256)).collect());
    let mut rest: Vec<i128> = matrix.iter().map(|_| if rng.bool() { 1 } else { -1 }).collect();
    let numerator_bits = bits + 9 + u64::from(matrix.len().ilog2());
    let (mut sum, mut modulus) = (Int::ZERO, Int::ONE);
    while modulus.bits() < numerator_bits + bits + 2 {
        budget.poll()?;
        let digits = solver(&rest.iter().map(|&value| residue(value, prime)).collect::<Vec<_>>());
        let dot = |row: &[i64]| {
            row.iter()
                .zip(&digits)
                .map(|(&a, &digit)| i128::from(a) * i128::from(digit as i64))
                .sum::<i128>()
        };
        rest.iter_mut()
            .zip(matrix)
            .for_each(|(value, row)| *value = (*value - dot(row)) / i128::from(prime.get()));
        sum += &(&modulus * &Int::small(dot(&weights)));
        modulus *= &prime.get().into();
    }
    // Only one fraction within the bounds has this residue, and Euclid's algorithm meets it.
    let mut current = (sum.div_mod(&modulus).1, Int::ONE);
    let mut previous = (modulus, Int::ZERO);
    while current.0.bits() > numerator_bits {
        let (quotient, rest) = budget.poll().map(|()| previous.0.div_mod(&current.0))?;
        let next = (rest, &previous.1 - &(&quotient * &current.1));
        previous = std::mem::replace(&mut current, next);
    }
    Ok(current.1.abs().over(&current.0.gcd(&current.1)))
}
