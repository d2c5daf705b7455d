//! Powers by squaring, and composition by halves.

use super::arithmetic::{Dense, add, trim};
use super::field::Field;
use super::product::mul;
use crate::budget::Budget;
use crate::fault::Outcome;

pub fn power<F: Field>(
    field: &F,
    base: &[F::Element],
    n: u64,
    budget: &Budget,
) -> Outcome<Dense<F>> {
    (0..64 - n.leading_zeros()).rev().try_fold(vec![field.one()], |power, bit| {
        let square = mul(field, &power, &power, budget)?;
        if n >> bit & 1 == 1 { mul(field, &square, base, budget) } else { Ok(square) }
    })
}

/// `f(g)`. Neighbours are joined in pairs, with g squared at each round.
pub fn compose<F: Field>(
    field: &F,
    f: &[F::Element],
    mut g: Dense<F>,
    budget: &Budget,
) -> Outcome<Dense<F>> {
    let mut parts: Vec<Dense<F>> = f.iter().map(|c| vec![c.clone()]).collect();
    while parts.len() > 1 {
        let join = |pair: &[Dense<F>]| {
            let upper = pair.get(1).map_or(Ok(Vec::new()), |high| mul(field, high, &g, budget))?;
            budget.poll().map(|()| add(field, upper, &pair[0]))
        };
        parts = parts.chunks(2).map(join).collect::<Outcome<_>>()?;
        if parts.len() > 1 {
            g = mul(field, &g, &g, budget)?;
        }
    }
    let mut whole = parts.pop().unwrap_or_default();
    trim(field, &mut whole);
    Ok(whole)
}
