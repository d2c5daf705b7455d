//! Integers into primes: trial division, then Pollard's rho (Brent, "An improved Monte Carlo
//! factorization algorithm"). The cost is the square root of the second largest prime.

use std::collections::BTreeMap;

use num_prime::PrimalityTestConfig;
use num_prime::nt_funcs::{factorize64, is_prime64};

use super::int::Int;
use super::montgomery::Montgomery;
use crate::budget::Budget;
use crate::fault::{Fault, Outcome};

const TRIAL_LIMIT: u64 = 1 << 16;
const STEPS_PER_GCD: u64 = 256;

/// Proven below 2^64; by the Baillie-PSW test above.
pub fn is_prime(n: &Int) -> bool {
    num_prime::nt_funcs::is_prime(n.big().magnitude(), Some(PrimalityTestConfig::bpsw())).probably()
}

/// The powers of the small primes in a positive integer, and what is left.
pub fn small_factors(n: &Int, budget: &Budget) -> Outcome<(BTreeMap<Int, u64>, Int)> {
    let (mut found, mut rest) = (BTreeMap::new(), n.clone());
    for p in (2..TRIAL_LIMIT).filter(|&p| is_prime64(p)).map(Int::from) {
        if let Some(word) = rest.to_u64() {
            found.extend(factorize64(word).into_iter().map(|(p, e)| (p.into(), e as u64)));
            return Ok((found, Int::ONE));
        }
        // Squaring the divisor while it divides takes a vast power out in few steps.
        let (mut power, mut exponent) = (p.clone(), 1);
        while exponent > 0 {
            budget.poll()?;
            (power, exponent) = match rest.exact_div(&power) {
                Some(quotient) => {
                    rest = quotient;
                    *found.entry(p.clone()).or_default() += exponent;
                    (&power * &power, 2 * exponent)
                }
                None => (p.clone(), u64::from(exponent > 1)),
            };
        }
    }
    Ok((found, rest))
}

/// Of a positive integer.
pub fn factors(n: &Int, budget: &Budget) -> Outcome<BTreeMap<Int, u64>> {
    factors_within(n, u64::MAX, budget)
}

/// `Fault::OutOfEffort` if a divisor takes more than `effort` steps on a number of two words.
pub fn factors_within(n: &Int, effort: u64, budget: &Budget) -> Outcome<BTreeMap<Int, u64>> {
    let (mut found, rest) = small_factors(n, budget)?;
    let mut pending = vec![(rest, 1)];
    while let Some((n, exponent)) = pending.pop().filter(|(n, _)| !n.is_one()) {
        if let Some((root, k)) = as_power(&n, budget)? {
            pending.push((root, exponent * k));
        } else if is_prime(&n) {
            *found.entry(n).or_default() += exponent;
        } else {
            let divisor = proper_divisor(&n, effort / (n.bits() / 128).max(1).pow(2), budget)?;
            pending.extend([(n.over(&divisor), exponent), (divisor, exponent)]);
        }
    }
    Ok(found)
}

/// For a number with no small prime.
fn as_power(n: &Int, budget: &Budget) -> Outcome<Option<(Int, u64)>> {
    for k in (2..=n.bits() / u64::from(TRIAL_LIMIT.ilog2())).filter(|&k| is_prime64(k)) {
        budget.poll()?;
        let root = Int::from(n.big().nth_root(k as u32));
        if root.pow(k) == *n {
            return Ok(Some((root, k)));
        }
    }
    Ok(None)
}

fn proper_divisor(n: &Int, most_steps: u64, budget: &Budget) -> Outcome<Int> {
    for shift in (1u64..).map(Int::from) {
        let found = match Montgomery::new(n) {
            Some(m) => {
                let shift = m.residue(&shift);
                let step = |x: &_| m.add(&m.mul(x, x), &shift);
                rho(
                    n,
                    m.one(),
                    step,
                    |product, x, y| m.mul(product, &m.sub(x, y)),
                    |x| m.value(x),
                    most_steps,
                    budget,
                )?
            }
            None => {
                let step = |x: &Int| (&(x * x) + &shift).div_mod(n).1;
                rho(
                    n,
                    Int::ONE,
                    step,
                    |product, x, y| (product * &(x - y)).div_mod(n).1,
                    Int::clone,
                    most_steps,
                    budget,
                )?
            }
        };
        if found != *n {
            return Ok(found);
        }
    }
    unreachable!("the shifts do not end")
}

/// A divisor above 1, which by bad luck may be `n`.
fn rho<T: Clone>(
    n: &Int,
    one: T,
    step: impl Fn(&T) -> T,
    times_gap: impl Fn(&T, &T, &T) -> T,
    value: impl Fn(&T) -> Int,
    most_steps: u64,
    budget: &Budget,
) -> Outcome<Int> {
    let (mut slow, mut fast, mut product, mut steps) = (one.clone(), one.clone(), one, 0u64);
    while steps < most_steps {
        steps += 1;
        fast = step(&fast);
        product = times_gap(&product, &slow, &fast);
        if steps.is_power_of_two() {
            slow = fast.clone();
        }
        if steps % STEPS_PER_GCD == 0 {
            budget.poll()?;
            budget.report("steps in search of a prime", steps, 0);
            let common = value(&product).gcd(n);
            if !common.is_one() {
                return Ok(common);
            }
        }
    }
    Err(Fault::OutOfEffort)
}

/// Of a positive integer, least first.
pub fn divisors(n: &Int, budget: &Budget) -> Outcome<Vec<Int>> {
    let (powers, mut found) = (factors(n, budget)?, vec![Int::ONE]);
    budget
        .foresee(powers.values().map(|&e| e as f64 + 1.0).product::<f64>() * (128.0 + n.bytes()))?;
    for (p, e) in powers {
        let count = found.len();
        for at in 0..count * e as usize {
            budget.poll()?;
            found.push(&found[at] * &p);
        }
    }
    found.sort();
    Ok(found)
}

/// The primes among `count` integers, of which the first is `from`, and at least 2. A sieve leaves few to test.
pub fn between(from: &Int, count: u64, budget: &Budget) -> Outcome<Vec<Int>> {
    budget.foresee(count as f64 * (1.0 + 128.0 / (from.to_f64() + count as f64).log2()))?;
    let (mut is_struck, mut found) = (vec![false; count as usize], Vec::new());
    let bound = TRIAL_LIMIT.min(count + 2);
    for p in (2..bound).filter(|&p| is_prime64(p)) {
        budget.poll()?;
        let square = &Int::from(p * p) - from;
        let first = square.to_u64().or_else(|| square.div_mod(&p.into()).1.to_u64()).unwrap_or(0);
        (first..count).step_by(p as usize).for_each(|at| is_struck[at as usize] = true);
    }
    for at in (0..count).filter(|&at| !is_struck[at as usize]) {
        budget.poll()?;
        found
            .extend(Some(from + &at.into()).filter(|n| *n < (bound * bound).into() || is_prime(n)));
    }
    Ok(found)
}
