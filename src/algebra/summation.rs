//! Sums of a polynomial over a range, by Bernoulli's polynomials. In a field of characteristic 0.

use crate::fault::Outcome;
use crate::poly::gather::Gatherer;
use crate::poly::{Context, Poly, Univariate, Var};
use crate::ring::Int;

/// B_0 to B_last, with B_1 = -1/2, from the tangent numbers (Brent and Harvey, "Fast computation of
/// Bernoulli, Tangent and Secant numbers", section 6.1).
pub fn bernoulli_numbers(last: u64, cx: &Context) -> Outcome<Vec<Poly>> {
    cx.budget.foresee((last as f64).powi(2) * (last as f64 + 2.0).log2() / 8.0)?;
    let count = last as usize / 2;
    let mut tangent = vec![Int::ONE; count];
    (1..count).for_each(|k| tangent[k] = &tangent[k - 1] * &Int::from(k as u64));
    for k in 1..count {
        cx.budget.poll()?;
        for j in k..count {
            tangent[j] *= &Int::from((j - k + 2) as u64);
            let lower = &tangent[j - 1] * &Int::from((j - k) as u64);
            tangent[j] += &lower;
        }
    }
    let number = |n: u64| match n {
        0 => Ok(Poly::one(cx)),
        1 => Poly::one(cx).over(&Int::small(-2), cx),
        _ if n % 2 == 1 => Ok(Poly::ZERO),
        _ => {
            let (top, power) = (&tangent[n as usize / 2 - 1] * &n.into(), Int::ONE.shifted_up(n));
            let top = if n.is_multiple_of(4) { -&top } else { top };
            cx.budget.poll()?;
            Poly::integer(top, cx).over(&(&power * &(&power - &Int::ONE)), cx)
        }
    };
    (0..=last).map(number).collect()
}

/// B_n, for which B_n(x + 1) - B_n(x) = n*x^(n - 1). `numbers` must reach B_n.
pub fn bernoulli(n: u64, numbers: &[Poly], var: &Var, cx: &Context) -> Outcome<Poly> {
    let (mut binomial, mut terms) = (Int::ONE, Vec::new());
    for k in 0..=n {
        cx.budget.poll()?;
        terms.push((n - k, numbers[k as usize].mul(&Poly::integer(binomial.clone(), cx), cx)?));
        binomial = (&binomial * &(n - k).into()).over(&(k + 1).into());
    }
    Univariate::new(terms).to_poly(var, cx)
}

/// An F with F(var + 1) - F(var) = f.
pub fn antidifference(f: &Poly, var: &Var, cx: &Context) -> Outcome<Poly> {
    let parts = Univariate::of(f, var, cx)?;
    let numbers = bernoulli_numbers(parts.degree() + 1, cx)?;
    let term = |(e, c): &(u64, Poly)| {
        bernoulli(e + 1, &numbers, var, cx)?.mul(&c.clone().over(&(e + 1).into(), cx)?, cx)
    };
    Gatherer::sum(parts.terms().iter().map(term), cx)
}
