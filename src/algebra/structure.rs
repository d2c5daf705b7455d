//! A polynomial as a composition, as a form, or in the elementary symmetric polynomials.

use super::factor::factor;
use super::families::elementary;
use super::fraction::division::{leading, over_field};
use super::fraction::factors::factors;
use super::fraction::{Fraction, FractionSum};
use crate::fault::Outcome;
use crate::poly::gather::Gatherer;
use crate::poly::{Collector, Context, Order, Poly, Univariate, Var};
use crate::ring::primes;

/// Each term times the power of `var` that brings it to the greatest degree.
pub fn homogenised(f: &Poly, var: &Var, cx: &Context) -> Outcome<Poly> {
    let collector = Collector::new(Poly::true_vars_of([f]), Order::Grevlex);
    let (terms, degree) = (collector.split(f, cx)?, |key: &[u64]| collector.packing.degree(key));
    let form = |same: &[(Vec<u64>, Poly)]| {
        collector
            .join(same, cx)?
            .mul(&Poly::power_of(var, degree(&terms[0].0) - degree(&same[0].0), cx)?, cx)
    };
    Gatherer::sum(terms.chunk_by(|a, b| degree(&a.0) == degree(&b.0)).map(form), cx)
}

/// `f` in `names`, which stand for the elementary symmetric polynomials of `vars`; `None` if it is not
/// symmetric. By Gauss's method: a product of them has any leading monomial whose exponents do not rise.
pub fn symmetrised(f: &Poly, vars: &[Var], names: &[Var], cx: &Context) -> Outcome<Option<Poly>> {
    let (collector, mut rest, mut found) =
        (Collector::new(vars.into(), Order::Lex), f.clone(), Gatherer::new(cx));
    while let Some((key, coefficient)) = collector.split(&rest, cx)?.into_iter().next() {
        let exponents = [collector.packing.exponents(&key), vec![0]].concat();
        let (mut term, mut value) = (coefficient.clone(), coefficient);
        for (at, pair) in exponents.windows(2).enumerate().filter(|(_, pair)| pair[0] != pair[1]) {
            let Some(power) = pair[0].checked_sub(pair[1]) else { return Ok(None) };
            term = term.mul(&Poly::power_of(&names[at], power, cx)?, cx)?;
            value = value.mul(&elementary(at as u64 + 1, vars, cx)?.pow_u64(power, cx)?, cx)?;
        }
        found.add(term)?;
        rest = rest.sub(&value, cx)?;
    }
    found.finish().map(Some)
}

/// Over a field, outermost first. Each inner one is monic, has no constant term, and has the least degree that will do.
pub fn decomposed(f: &Fraction, var: &Var, cx: &Context) -> Outcome<Vec<Fraction>> {
    let (mut outer, mut found) = (f.clone(), Vec::new());
    'outer: loop {
        let degree = outer.top().degree_in(var);
        let monic = if degree < 4 { break } else { outer.div(&leading(&outer, var, cx)?, cx)? };
        let divisors = primes::divisors(&degree.into(), &cx.budget)?;
        for own in divisors[1..divisors.len() - 1].iter().filter_map(|d| d.to_u64()) {
            let candidates = match Poly::integer(degree / own, cx).is_zero() {
                true => divisors_of_degree(&without_constant(&monic, var, cx)?, own, var, cx)?,
                false => vec![without_constant(&approximate_root(&monic, own, var, cx)?, var, cx)?],
            };
            for inner in candidates {
                if let Some(next) = in_powers_of(&outer, &inner, var, cx)? {
                    found.insert(0, inner);
                    outer = next;
                    continue 'outer;
                }
            }
        }
        break;
    }
    Ok([vec![outer], found].concat())
}

fn without_constant(f: &Fraction, var: &Var, cx: &Context) -> Outcome<Fraction> {
    f.with_top(&f.top().sub(&Univariate::of(f.top(), var, cx)?.coefficient(0), cx)?, cx)
}

/// The monic h of this degree whose power agrees with the monic `f` furthest from the top, by Newton's
/// method. Any inner part of that degree is h plus a constant (Kozen and Landau, "Polynomial decomposition algorithms").
fn approximate_root(f: &Fraction, degree: u64, var: &Var, cx: &Context) -> Outcome<Fraction> {
    let (count, mut root) =
        (f.top().degree_in(var) / degree, Fraction::from(Poly::power_of(var, degree, cx)?));
    loop {
        let [quotient, _] = over_field([f, &root.pow(&(count - 1).into(), cx)?], var, cx)?;
        let step = quotient.sub(&root, cx)?.div(&Poly::integer(count, cx).into(), cx)?;
        if step.top().degree_in(var) == 0 {
            return Ok(root);
        }
        root = root.add(&step, cx)?;
    }
}

/// The monic ones with no constant term. Where the characteristic allows no root, an inner part is among them.
fn divisors_of_degree(
    f: &Fraction,
    degree: u64,
    var: &Var,
    cx: &Context,
) -> Outcome<Vec<Fraction>> {
    let x = Poly::power_of(var, 1, cx)?;
    let mut products = vec![x.clone()];
    for (p, e) in factors(&f.top().known_quotient(&x, cx)?.into(), factor, cx)?.powers {
        let mut last = if p.degree_in(var) > 0 { products.clone() } else { Vec::new() };
        for _ in 0..e {
            last.retain(|product| product.degree_in(var) + p.degree_in(var) <= degree);
            last = last
                .iter()
                .map(|product| cx.budget.poll().and_then(|()| product.mul(&p, cx)))
                .collect::<Outcome<_>>()?;
            products.extend_from_slice(&last);
        }
    }
    let monic = |f: Poly| Fraction::new(&f, &Univariate::of(&f, var, cx)?.leading(), cx);
    products.into_iter().filter(|product| product.degree_in(var) == degree).map(monic).collect()
}

/// The g with f = g(`inner`), if there is one.
fn in_powers_of(
    f: &Fraction,
    inner: &Fraction,
    var: &Var,
    cx: &Context,
) -> Outcome<Option<Fraction>> {
    let (step, mut rest, mut found) =
        (inner.top().degree_in(var), f.clone(), FractionSum::default());
    let (mut power, mut reached) = (None::<Fraction>, 0);
    while !rest.is_zero() {
        cx.budget.poll()?;
        let (degree, lead) = (rest.top().degree_in(var), leading(&rest, var, cx)?);
        if degree % step != 0 {
            return Ok(None);
        }
        let next = match power {
            Some(power) => power.div(&inner.pow(&(reached - degree / step).into(), cx)?, cx)?,
            None => inner.pow(&(degree / step).into(), cx)?,
        };
        rest = rest.sub(&lead.mul(&next, cx)?, cx)?;
        (power, reached) = (Some(next), degree / step);
        found.add(lead.mul(&Poly::power_of(var, reached, cx)?.into(), cx)?, cx)?;
    }
    found.finish(cx).map(Some)
}
