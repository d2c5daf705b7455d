//! Large matrices of short integers. One elimination modulo a prime solves A x = b to any number of p-adic digits
//! (Dixon, "Exact solution of linear equations using p-adic expansions").
//!
//! By Cramer's rule, the denominators of x divide the determinant. They mostly leave little of it for other primes
//! to find (Abbott, Bronstein and Mulders, "Fast deterministic computation of determinants of dense matrices").

use fastrand::Rng;

use super::entries::{mapped, whole_rows};
use crate::algebra::modular::driver;
use crate::algebra::modular::fractions::first_fraction;
use crate::algebra::modular::images::Sizes;
use crate::dense::{self, Eliminated};
use crate::fault::Outcome;
use crate::poly::{Context, Poly};
use crate::ring::{Int, WordModulus};

/// A smaller matrix takes few primes as it is.
pub const MIN_SIZE: usize = 40;
/// A row's products with digits must add up in 128 bits.
const MAX_ROW_BITS: u64 = 63;

/// `None` unless the entries are short rational numbers, and the first prime does not divide it.
pub fn determinant(rows: &[Vec<Poly>], cx: &Context) -> Outcome<Option<Poly>> {
    if !cx.ring.is_ordered() || !rows.iter().flatten().all(Poly::is_constant) {
        return Ok(None);
    }
    let ((mut rows, denominator), rng) = (whole_rows(rows, cx)?, &mut Rng::with_seed(0));
    rows.iter_mut().for_each(|row| row.push(Poly::integer(rng.i64(-9..=9), cx)));
    let Some(divisor) = solutions(&rows, cx)?.map(|mut all| all.swap_remove(0)) else {
        return Ok(None);
    };
    rows.iter_mut().for_each(|row| _ = row.pop());
    let (matrix, bits) =
        (words(&rows), Sizes::of(&cx.ring).of_minors(&rows) - (divisor.bits() - 1) as f64);
    let image = |prime: &WordModulus| {
        let Some(inverse) = prime.inverse(prime.reduce(&divisor)) else { return Ok(None) };
        Ok(Some(vec![
            prime.mul(dense::determinant(prime, residues(&matrix, prime), &cx.budget)?, inverse),
        ]))
    };
    let rest = driver::integers(1, bits, true, &cx.budget, &image)?;
    Poly::integer(&rest[0] * &divisor, cx).over(&denominator, cx).map(Some)
}

/// For integers [A | B] with A square, the least denominator d of A^-1 * B, and then each column of d times that.
/// `None` unless they are short and A has an inverse modulo the first prime.
pub fn solutions(rows: &[Vec<Poly>], cx: &Context) -> Outcome<Option<Vec<Int>>> {
    let (size, budget, prime) = (rows.len(), &cx.budget, &WordModulus::first_prime());
    if rows.iter().flatten().any(|entry| entry.bits() + u64::from(size.ilog2()) >= MAX_ROW_BITS) {
        return Ok(None);
    }
    let mut matrix = words(rows);
    let others: Vec<_> = matrix.iter_mut().map(|row| row.split_off(size)).collect();
    let done = Eliminated::of(prime, residues(&matrix, prime), budget)?;
    if done.pivots.len() < size {
        return Ok(None);
    }
    // Numerators and denominators divide minors, so they are below 2^bits, and the modulus above twice their product.
    let (solver, bits) = (done.solver(), Sizes::of(&cx.ring).of_minors(rows).ceil() as u64);
    let (p, length) = (prime.get(), (2 * bits + 1).div_ceil(prime.get().ilog2().into()));
    let lifted = |column: usize| {
        let (mut rest, mut all): (Vec<i128>, _) =
            (others.iter().map(|row| row[column].into()).collect(), Vec::new());
        for _ in 0..length {
            budget.poll()?;
            let digits = solver(
                &rest.iter().map(|&value| prime.reduce(&Int::small(value))).collect::<Vec<_>>(),
            );
            for (value, row) in rest.iter_mut().zip(&matrix) {
                let products = row
                    .iter()
                    .zip(&digits)
                    .map(|(&a, &digit)| i128::from(a) * i128::from(digit as i64));
                *value = (*value - products.sum::<i128>()) / i128::from(p);
            }
            all.push(digits);
        }
        let joined = |at: usize| {
            all.iter().rfold(Int::ZERO, |sum, digits| &(&sum * &p.into()) + &digits[at].into())
        };
        (0..size).map(|at| budget.poll().map(|()| joined(at))).collect::<Outcome<Vec<_>>>()
    };
    let (mut found, modulus) = (vec![Int::ONE], Int::from(p).pow(length));
    for value in budget.map((0..others[0].len()).collect(), true, lifted)?.into_iter().flatten() {
        // Only one fraction within those bounds has this residue.
        let is_within = |top: &Int, _: &Int| top.bits() <= bits;
        let (top, bottom) = first_fraction(&(&value * &found[0]), &modulus, is_within, budget)?;
        if !bottom.is_one() {
            found.iter_mut().for_each(|earlier| *earlier *= &bottom);
        }
        found.push(top);
    }
    Ok(Some(found))
}

fn words(rows: &[Vec<Poly>]) -> Vec<Vec<i64>> {
    mapped(rows, |c| c.integer().to_i64().expect("the entries are short"))
}

fn residues(matrix: &[Vec<i64>], prime: &WordModulus) -> Vec<Vec<u64>> {
    matrix
        .iter()
        .map(|row| row.iter().map(|&entry| prime.reduce(&entry.into())).collect())
        .collect()
}
