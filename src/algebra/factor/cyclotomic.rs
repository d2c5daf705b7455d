//! The factors of x^n - 1 and x^n + 1, which are known in advance over Z and in a field of roots of unity.

use num_integer::Integer;
use num_prime::nt_funcs::factorize64;

use super::exponents::with_exponent;
use super::powers::Powers;
use crate::algebra::gcd::gcd;
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};
use crate::ring::{Int, Ring};

/// `None` unless `f` is such a binomial in `var`, or its negative.
pub fn of_binomial(f: &Poly, var: &Var, cx: &Context) -> Outcome<Option<Powers>> {
    if !cx.ring.is_ordered() || f.term_count() != 2 || f.bits() > 1 {
        return Ok(None);
    }
    let flat = f.flat(cx)?;
    let (n, is_sum) = (f.degree(), flat.terms().term(0).1 == flat.terms().term(1).1);
    // Each divisor with its primes. In this order, the products of the first so many are sparse.
    let mut divisors = vec![(1, Vec::new())];
    for (p, most) in factorize64(if is_sum { 2 * n } else { n }) {
        let raised = |e| {
            divisors.iter().map(move |(d, primes)| (d * p.pow(e), [&primes[..], &[p]].concat()))
        };
        let multiples: Vec<_> = (1..=most as u32).flat_map(raised).collect();
        divisors.extend(multiples);
    }
    let factor = |(order, primes): (u64, Vec<u64>)| {
        let stride = order / primes.iter().product::<u64>();
        Ok((with_exponent(&cyclotomic(&primes, var, cx)?, var, |e, _| e * stride, cx)?, 1))
    };
    divisors
        .into_iter()
        .filter(|(order, _)| !is_sum || n % order != 0)
        .map(factor)
        .collect::<Outcome<_>>()
        .map(Some)
}

/// The factors of an irreducible over Z, if its roots have an order n and the field's generator has an order m.
/// The field then has the roots of order d = gcd(n, lcm(2, m)), and one factor for each: that of the x whose
/// power n/d it is. Adjoining such an x has degree phi(n)/phi(d), so these are irreducible.
pub fn among_roots_of_unity(f: &Poly, var: &Var, cx: &Context) -> Outcome<Option<Vec<Poly>>> {
    let (Some(by), Some(root)) = (cx.ring.extension(), cx.ring.root()) else {
        return Ok(None);
    };
    let Some(m) = order(&by.minimal, var, cx)? else { return Ok(None) };
    let Some(n) = order(&f.to_integers(cx)?, var, cx)? else { return Ok(None) };
    let (root, most) = if m % 2 == 1 { (-&root, 2 * m) } else { (root, m) };
    let (root, d) = (Poly::constant(root), n.gcd(&most));
    let factor = |j: u64| {
        gcd(f, &Poly::power_of(var, n / d, cx)?.sub(&root.pow_u64(most / d * j, cx)?, cx)?, cx)
    };
    (1..=d).filter(|j| j.gcd(&d) == 1).map(factor).collect::<Outcome<_>>().map(Some)
}

/// The order of the roots, if these are the coefficients of a cyclotomic polynomial other than x - 1.
fn order(coefficients: &[Int], var: &Var, cx: &Context) -> Outcome<Option<u64>> {
    let (degree, z) = (coefficients.len() as u64 - 1, &cx.in_ring(Ring::Integers));
    if !coefficients[0].is_one() || !coefficients.iter().eq(coefficients.iter().rev()) {
        return Ok(None);
    }
    // n/phi(n) is below 7 as far as 10^10.
    for n in degree + 1..7 * degree {
        cx.budget.poll()?;
        let totient = factorize64(n).into_keys().fold(n, |rest, p| rest / p * (p - 1));
        if totient == degree && of_order(n, var, z)?.to_integers(z)? == coefficients {
            return Ok(Some(n));
        }
    }
    Ok(None)
}

/// The monic polynomial over Z whose roots have this order, which is not 0.
pub fn of_order(order: u64, var: &Var, cx: &Context) -> Outcome<Poly> {
    let primes: Vec<u64> = factorize64(order).into_keys().collect();
    let stride = order / primes.iter().product::<u64>();
    let degree = stride * primes.iter().map(|p| p - 1).product::<u64>();
    cx.budget.foresee(degree as f64 * size_of::<Int>() as f64)?;
    let found = cyclotomic(&primes, var, cx)?;
    if stride == 1 { Ok(found) } else { with_exponent(&found, var, |e, _| e * stride, cx) }
}

/// That of the product r of distinct primes: as a series, the product over the divisors d of
/// (1 - x^d)^mu(r/d). It reads the same from both ends, so half of it is enough.
fn cyclotomic(primes: &[u64], var: &Var, cx: &Context) -> Outcome<Poly> {
    if primes.is_empty() {
        return Poly::from_integers(vec![Int::small(-1), Int::ONE], var, cx);
    }
    let degree = primes.iter().map(|p| p - 1).product::<u64>() as usize;
    cx.budget.foresee(degree as f64 * 8.0 * size_of::<Int>() as f64)?;
    let mut series = vec![Int::ZERO; degree / 2 + 1];
    series[0] = Int::ONE;
    for left_out in 0..1u32 << primes.len() {
        cx.budget.poll()?;
        let kept = primes.iter().enumerate().filter(|(at, _)| left_out >> at & 1 == 0);
        let gap = kept.map(|(_, &p)| p as usize).product::<usize>();
        let (multiplies, count) =
            (left_out.count_ones() % 2 == 0, series.len().saturating_sub(gap));
        for step in 0..count {
            let at = if multiplies { count - 1 - step } else { step };
            let (low, high) = series.split_at_mut(at + gap);
            if multiplies { high[0] -= &low[at] } else { high[0] += &low[at] }
        }
    }
    series.extend((0..degree.div_ceil(2)).rev().map(|at| series[at].clone()).collect::<Vec<_>>());
    Poly::from_integers(series, var, cx)
}
