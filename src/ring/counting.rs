//! Factorials and binomial coefficients.

use super::Int;
use crate::budget::Budget;
use crate::fault::Outcome;

/// `n * (n - 1) * ...`, with `count` factors, in a balanced tree.
pub fn falling(n: &Int, count: u64, budget: &Budget) -> Outcome<Int> {
    if count <= 16 {
        return Ok((0..count).fold(Int::ONE, |product, k| &product * &(n - &k.into())));
    }
    budget.foresee(count as f64 * n.log2().max((count as f64).log2()))?;
    let half = count / 2;
    Ok(&falling(n, half, budget)? * &falling(&(n - &half.into()), count - half, budget)?)
}

/// For any integers; 0 if `k` is negative.
pub fn binomial(n: &Int, k: &Int, budget: &Budget) -> Outcome<Int> {
    let least = if n.is_negative() { k.clone() } else { k.clone().min(n - k) };
    if least.is_negative() {
        return Ok(Int::ZERO);
    }
    let count = least.to_u64().unwrap_or(u64::MAX);
    Ok(falling(n, count, budget)?.over(&falling(&least, count, budget)?))
}
