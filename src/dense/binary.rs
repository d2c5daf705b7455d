//! Factors over Z/2 by linear algebra on packed bits (Niederreiter, "A new efficient factorization
//! algorithm for polynomials over small finite fields").
//!
//! The solutions of (fh)' = h^2 are the (f/g) g' for the divisors g of f, and gcd(f, h) is then f/g.

use super::arithmetic::trim;
use super::division::divide;
use super::euclid::gcd;
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::ring::WordModulus;

/// Past this degree the cubic cost overtakes that of baby steps and giant steps.
pub const MAX_DEGREE: u64 = 40_000;

/// Of a square-free polynomial that is not constant. `two` is the field.
pub fn irreducibles(two: &WordModulus, poly: Vec<u64>, budget: &Budget) -> Outcome<Vec<Vec<u64>>> {
    let pivots = echelon_form(&poly, budget)?;
    let free: Vec<usize> = (0..pivots.len()).filter(|&at| pivots[at].is_empty()).collect();
    let mut factors = vec![poly];
    for &column in &free {
        if factors.len() == free.len() {
            break;
        }
        let mut solution = solution(&pivots, column);
        trim(two, &mut solution);
        for at in 0..factors.len() {
            let common = gcd(two, solution.clone(), factors[at].clone(), budget)?;
            if (2..factors[at].len()).contains(&common.len()) {
                factors[at] = divide(two, &mut factors[at], &common, budget)?;
                factors.push(common);
            }
        }
    }
    Ok(factors)
}

/// For each unknown, the equation in which it is the highest, or nothing.
fn echelon_form(poly: &[u64], budget: &Budget) -> Outcome<Vec<Vec<u64>>> {
    let degree = poly.len() - 1;
    budget.foresee((degree * degree / 16) as f64)?;
    let mut pivots = vec![Vec::new(); degree];
    // Equation i has f[2i + 1 - j] at place j, so each is the last one moved up two places.
    let mut band = vec![0u64; degree.div_ceil(64)];
    for i in 0..degree {
        budget.poll()?;
        budget.report("equations", i as u64, degree as u64);
        let coefficient = |at: usize| poly.get(at).copied().unwrap_or(0);
        let mut carry = coefficient(2 * i) << 1 | coefficient(2 * i + 1);
        band.iter_mut().for_each(|word| (*word, carry) = (*word << 2 | carry, *word >> 62));
        band[(degree - 1) / 64] &= u64::MAX >> (63 - (degree - 1) % 64);
        let mut row = band.clone();
        row[i / 64] ^= 1 << (i % 64);
        while let Some(last) = row.iter().rposition(|&word| word != 0) {
            row.truncate(last + 1);
            let pivot = &mut pivots[64 * last + row[last].ilog2() as usize];
            if pivot.is_empty() {
                row.shrink_to_fit();
                *pivot = row;
                break;
            }
            row.iter_mut().zip(&*pivot).for_each(|(word, other)| *word ^= other);
        }
    }
    Ok(pivots)
}

/// The one in which `free` is the only free unknown to be 1.
fn solution(pivots: &[Vec<u64>], free: usize) -> Vec<u64> {
    let mut bits = vec![0u64; pivots.len().div_ceil(64)];
    bits[free / 64] = 1 << (free % 64);
    for (at, row) in pivots.iter().enumerate().skip(free + 1) {
        let overlap = row.iter().zip(&bits).fold(0, |sum, (a, b)| sum ^ a & b);
        bits[at / 64] |= u64::from(overlap.count_ones() % 2) << (at % 64);
    }
    (0..pivots.len()).map(|at| bits[at / 64] >> (at % 64) & 1).collect()
}
