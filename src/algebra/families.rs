//! Named polynomials. The orthogonal ones are over Q, each coefficient from the one above it by its
//! differential equation.

use std::collections::BTreeSet;

use crate::fault::Outcome;
use crate::poly::gather::Gatherer;
use crate::poly::monomial::checked_degree;
use crate::poly::{Context, Poly, Var};
use crate::ring::{Int, counting};

/// From the leading coefficient over `bottom`: that of x^(k - `step`) is that of x^k times -`ratio(k)`.
fn descending(
    n: u64,
    [lead, bottom]: [Int; 2],
    step: usize,
    ratio: impl Fn(i128, i128) -> [i128; 2],
    var: &Var,
    cx: &Context,
) -> Outcome<Poly> {
    let mut values = vec![Int::ZERO; n as usize + 1];
    values[n as usize] = lead;
    for k in (step..=n as usize).rev().step_by(step) {
        cx.budget.poll()?;
        let [above, below] = ratio(n.into(), k as i128);
        values[k - step] = (&values[k] * &Int::small(-above)).over(&Int::small(below));
    }
    Poly::from_integers(values, var, cx)?.over(&bottom, cx)
}

/// Of degree `n`. `name` is chebyshev, legendre, hermite or laguerre.
pub fn orthogonal(name: &str, n: u64, var: &Var, cx: &Context) -> Outcome<Poly> {
    let bits_per_degree =
        if matches!(name, "hermite" | "laguerre") { (n as f64 + 2.0).log2() } else { 2.0 };
    cx.budget.foresee((n as f64).powi(2) * bits_per_degree / 8.0)?;
    let two_to = |exponent: u64| Int::ONE.shifted_up(exponent);
    match name {
        "chebyshev" => {
            let ratio = |n: i128, k: i128| [k * (k - 1), n * n - (k - 2) * (k - 2)];
            descending(n, [two_to(n.saturating_sub(1)), Int::ONE], 2, ratio, var, cx)
        }
        "legendre" => {
            let lead = counting::binomial(&(2 * n).into(), &n.into(), &cx.budget)?;
            descending(
                n,
                [lead, two_to(n)],
                2,
                |n, k| [k * (k - 1), n * (n + 1) - (k - 2) * (k - 1)],
                var,
                cx,
            )
        }
        "hermite" => {
            descending(n, [two_to(n), Int::ONE], 2, |n, k| [k * (k - 1), 2 * (n - k + 2)], var, cx)
        }
        _ => {
            let ends = [Int::small(-1).pow(n), counting::falling(&n.into(), n, &cx.budget)?];
            descending(n, ends, 1, |n, k| [k * k, n - k + 1], var, cx)
        }
    }
}

/// The sum of all products of `count` different ones of `vars`.
pub fn elementary(count: u64, vars: &[Var], cx: &Context) -> Outcome<Poly> {
    let terms = counting::binomial(&(vars.len() as u64).into(), &count.into(), &cx.budget)?;
    if terms.is_zero() {
        return Ok(Poly::ZERO);
    }
    cx.budget.foresee(terms.to_f64() * (32.0 + vars.len() as f64))?;
    let mut sums = vec![Poly::ZERO; count as usize + 1];
    sums[0] = Poly::one(cx);
    for (done, var) in vars.iter().enumerate() {
        let least = (count as usize + done + 1).saturating_sub(vars.len()).max(1);
        for k in (least..=count as usize).rev() {
            sums[k] = sums[k].add(&sums[k - 1].mul(&Poly::power_of(var, 1, cx)?, cx)?, cx)?;
        }
    }
    Ok(sums.swap_remove(count as usize))
}

/// Vigna's SplitMix64. It is written out so that a seed means the same for ever.
struct Generator(u64);

impl Generator {
    /// From 0 to `most`.
    fn up_to(&mut self, most: u64) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((u128::from(mixed ^ mixed >> 31) * (u128::from(most) + 1)) >> 64) as u64
    }

    /// `count` numbers whose sum is at most `degree`, all such equally likely: the gaps between distinct places.
    fn exponents(&mut self, count: u64, degree: u64) -> Vec<u64> {
        let mut places = BTreeSet::new();
        for last in degree..degree + count {
            if !places.insert(self.up_to(last)) {
                places.insert(last);
            }
        }
        places
            .into_iter()
            .scan(0, |next, place| Some(place - std::mem::replace(next, place + 1)))
            .collect()
    }
}

/// Of total degree `degree`, with `terms` terms, or all that there are. The parts of a coefficient are from
/// -99 to 99. `vars` is not empty.
pub fn random(vars: &[Var], degree: u64, terms: u64, seed: u64, cx: &Context) -> Outcome<Poly> {
    checked_degree(degree.into())?;
    let count = vars.len() as u64;
    let all = counting::binomial(&(degree + count).into(), &count.into(), &cx.budget)?;
    let terms =
        if cx.ring.is_trivial() { 0 } else { all.min(terms.into()).to_u64().unwrap_or(terms) };
    cx.budget.foresee(terms as f64 * (96.0 + 16.0 * count as f64))?;
    let (mut generator, mut chosen, mut sum) =
        (Generator(seed), BTreeSet::new(), Gatherer::new(cx));
    while (chosen.len() as u64) < terms {
        cx.budget.poll()?;
        let mut exponents = generator.exponents(count, degree);
        if chosen.is_empty() {
            exponents[0] += degree - exponents.iter().sum::<u64>();
        }
        let parts = (0..cx.ring.degree()).map(|_| Int::from(generator.up_to(198) as i64 - 99));
        let coefficient = Poly::constant(cx.ring.element(parts.collect()));
        if !coefficient.is_zero() && chosen.insert(exponents.clone()) {
            let mut powers = vars.iter().zip(exponents);
            sum.add(powers.try_fold(coefficient, |term, (var, e)| {
                term.mul(&Poly::power_of(var, e, cx)?, cx)
            })?)?;
        }
    }
    sum.finish()
}
