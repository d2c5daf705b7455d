//! Large matrices of short integers. One elimination modulo a prime solves A x = b to any number of p-adic digits
//! (Dixon, "Exact solution of linear equations using p-adic expansions").
//!
//! By Cramer's rule, the denominators of x divide the determinant. They mostly leave little of it for other primes
//! to find (Abbott, Bronstein and Mulders, "Fast deterministic computation of determinants of dense matrices").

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
    let (rows, denominator) = whole_rows(rows, cx)?;
    let found = cramer(&rows, cx)?.map(|values| Poly::integer(values[0].clone(), cx));
    found.map(|whole| whole.over(&denominator, cx)).transpose()
}

/// For integers [A | B], the determinant of the square A, and then each column of det(A) * A^-1 * B. `None` unless
/// they are short and A has an inverse modulo the first prime.
pub fn cramer(rows: &[Vec<Poly>], cx: &Context) -> Outcome<Option<Vec<Int>>> {
    let (size, budget) = (rows.len(), &cx.budget);
    if rows.iter().flatten().any(|entry| entry.bits() + u64::from(size.ilog2()) >= MAX_ROW_BITS) {
        return Ok(None);
    }
    let mut matrix = mapped(rows, |c| c.integer().to_i64().unwrap_or(0));
    let others: Vec<_> = matrix.iter_mut().map(|row| row.split_off(size)).collect();
    let prime = &WordModulus::primes().next().expect("there are primes");
    let done = Eliminated::of(prime, residues(&matrix, prime), budget)?;
    if done.pivots.len() < size {
        return Ok(None);
    }
    let (solver, bits) = (done.solver(), Sizes::of(&cx.ring).of_minors(rows).ceil() as u64);
    let lifting = Lifting { matrix: &matrix, prime, solver: &solver, budget };
    let divisor = lifting.divisor(bits)?;
    let image = |prime: &WordModulus| {
        let Some(inverse) = prime.inverse(prime.reduce(&divisor)) else { return Ok(None) };
        Ok(Some(vec![
            prime.mul(dense::determinant(prime, residues(&matrix, prime), budget)?, inverse),
        ]))
    };
    let rest = driver::integers(1, (bits + 1 - divisor.bits()) as f64, true, budget, &image)?;
    let whole = &rest[0] * &divisor;
    // Each result is a minor, so it is the nearest to zero that has its digits.
    let column = |at: usize| {
        let (digits, modulus) =
            lifting.digits(others.iter().map(|row| row[at].into()).collect(), bits + 1)?;
        let entry = |at: usize| {
            let value = (&lifting.joined(digits.iter().map(|all| all[at].into())) * &whole)
                .div_mod(&modulus)
                .1;
            budget
                .poll()
                .map(|()| if value > modulus.shifted_down(1) { &value - &modulus } else { value })
        };
        (0..size).map(entry).collect::<Outcome<Vec<_>>>()
    };
    let columns = budget.map((0..others[0].len()).collect(), true, column)?;
    Ok(Some([whole.clone()].into_iter().chain(columns.into_iter().flatten()).collect()))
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

struct Lifting<'a> {
    matrix: &'a [Vec<i64>],
    prime: &'a WordModulus,
    /// Modulo the prime.
    solver: &'a (dyn Fn(&[u64]) -> Vec<u64> + Sync),
    budget: &'a Budget,
}

fn dot(row: &[i64], digits: &[u64]) -> i128 {
    row.iter().zip(digits).map(|(&a, &digit)| i128::from(a) * i128::from(digit as i64)).sum()
}

impl Lifting<'_> {
    /// Those of the solution, least first, modulo a power of the prime above 2^`bits`; and that power.
    fn digits(&self, mut rest: Vec<i128>, bits: u64) -> Outcome<(Vec<Vec<u64>>, Int)> {
        let (mut all, mut modulus, p) = (Vec::new(), Int::ONE, self.prime.get());
        while modulus.bits() <= bits {
            self.budget.poll()?;
            let digits = (self.solver)(
                &rest.iter().map(|&value| residue(value, self.prime)).collect::<Vec<_>>(),
            );
            for (value, row) in rest.iter_mut().zip(self.matrix) {
                *value = (*value - dot(row, &digits)) / i128::from(p);
            }
            all.push(digits);
            modulus *= &p.into();
        }
        Ok((all, modulus))
    }

    fn joined(&self, digits: impl DoubleEndedIterator<Item = i128>) -> Int {
        digits
            .rfold(Int::ZERO, |sum, digit| &(&sum * &self.prime.get().into()) + &Int::small(digit))
    }

    /// The denominator of a random sum of the unknowns. The determinant is below 2^`bits`, even with a column
    /// replaced by signs.
    fn divisor(&self, bits: u64) -> Outcome<Int> {
        let (size, rng) = (self.matrix.len(), &mut Rng::with_seed(0));
        let signs = (0..size).map(|_| if rng.bool() { 1 } else { -1 }).collect();
        let weights: Vec<i64> = (0..size).map(|_| rng.i64(1..256)).collect();
        let numerator_bits = bits + 9 + u64::from(size.ilog2());
        let (digits, modulus) = self.digits(signs, numerator_bits + bits + 1)?;
        let sum = self.joined(digits.iter().map(|all| dot(&weights, all)));
        // Only one fraction within the bounds has this residue, and Euclid's algorithm meets it.
        let mut current = (sum.div_mod(&modulus).1, Int::ONE);
        let mut previous = (modulus, Int::ZERO);
        while current.0.bits() > numerator_bits {
            let (quotient, rest) = self.budget.poll().map(|()| previous.0.div_mod(&current.0))?;
            let next = (rest, &previous.1 - &(&quotient * &current.1));
            previous = std::mem::replace(&mut current, next);
        }
        Ok(current.1.abs().over(&current.0.gcd(&current.1)))
    }
}
