//! Makes the ring of a modulus that the user gave, or of several square roots.

use super::fraction::Fraction;
use super::{factor, matrices};
use crate::fault::{Fault, Outcome};
use crate::poly::{Context, Poly, Var};
use crate::ring::extension::Surds;
use crate::ring::{Int, Ring, primes};

/// The ring of `cx` with a root of `modulus`, which is monic, and in `var` alone.
pub fn extension(modulus: &Poly, var: &Var, cx: &Context) -> Outcome<Ring> {
    // With d the denominator, d times the root is a root of a monic polynomial over Z.
    let scale = modulus.denominator();
    let with_scaled_root = |poly: &Poly| {
        let parts = poly.to_integers(cx)?.into_iter().zip((0..=poly.degree()).rev());
        let parts: Vec<Int> = parts.map(|(part, k)| &part * &scale.pow(k)).collect();
        Ok(parts.iter().map(|part| part.over(&parts[parts.len() - 1])).collect::<Vec<_>>())
    };
    let zero_divisors = match &factor::factor(modulus, cx)?.powers[..] {
        [] | [(_, 1)] => None,
        [(first, _), ..] => {
            let rest = modulus.known_quotient(first, cx)?;
            Some([with_scaled_root(first)?, with_scaled_root(&rest)?])
        }
    };
    Ok(cx.ring.extended(var.name(), with_scaled_root(modulus)?, |extension| {
        (extension.scale, extension.zero_divisors) = (scale.clone(), zero_divisors)
    }))
}

/// Q with the square roots of `given`, none of which is a square. The generator is the sum of those
/// that are independent, and linear algebra gives its minimal polynomial and each root in its powers.
pub fn of_square_roots(given: &[Int], cx: &Context) -> Outcome<Ring> {
    // Of square-free a and b: the c and d with sqrt(a)*sqrt(b) = c*sqrt(d).
    let product = |a: &Int, b: &Int| {
        let common = a.gcd(b);
        let radicand = &a.over(&common) * &b.over(&common);
        (if a.is_negative() && b.is_negative() { -&common } else { common }, radicand)
    };
    let (mut radicands, mut summands) = (vec![Int::ONE], Vec::new());
    for d in given {
        let odd = primes::factors(&d.abs(), &cx.budget)?.into_iter().filter(|(_, e)| e % 2 == 1);
        let free =
            odd.fold(Int::small(if d.is_negative() { -1 } else { 1 }), |all, (p, _)| &all * &p);
        if !radicands.contains(&free) {
            radicands.extend(radicands.iter().map(|old| product(old, &free).1).collect::<Vec<_>>());
            summands.push(free);
        }
    }
    radicands.sort_by_key(|d| (d.is_negative(), d.abs()));
    let size = radicands.len();
    let unit =
        |at: usize| (0..size).map(|other| Int::from(u64::from(other == at))).collect::<Vec<_>>();
    let mut powers = vec![unit(0)];
    for k in 0..size {
        let mut next = vec![Int::ZERO; size];
        for ((c, a), b) in powers[k]
            .iter()
            .zip(&radicands)
            .flat_map(|term| summands.iter().map(move |b| (term, b)))
        {
            let (times, d) = product(a, b);
            next[radicands.iter().position(|other| *other == d).unwrap_or(0)] += &(c * &times);
        }
        powers.push(next);
    }
    let q = &cx.in_ring(Ring::Rationals);
    let row = |power: &Vec<Int>| {
        power.iter().map(|c| Fraction::from(Poly::integer(c.clone(), q))).collect()
    };
    let mut rows: matrices::Matrix = powers.iter().map(row).collect();
    let last = rows.split_off(size);
    let inverse = matrices::inverse(&rows, q)?
        .ok_or(Fault::Internal("a sum of roots generated too little"))?;
    let cleared = |row: &Vec<Fraction>| {
        let bottom = Poly::common_denominator(row.iter().map(|c| c.top()));
        let part =
            |c: &Fraction| &c.top().constant_numerator() * &bottom.over(c.top().denominator());
        (row.iter().map(part).collect::<Vec<_>>(), bottom)
    };
    let minimal = cleared(&matrices::product(&last, &inverse, q)?[0])
        .0
        .iter()
        .map(|c| -c)
        .chain([Int::ONE])
        .collect();
    let has_i = given.contains(&Int::small(-1));
    let spelt = |d: &Int| match has_i && d.is_negative() {
        true if d.abs().is_one() => "i".into(),
        true => format!("sqrt({})*i", d.abs()),
        false => format!("sqrt({d})"),
    };
    let typed = |d: &Int| if d.abs().is_one() { "i".into() } else { format!("sqrt({d})") };
    let name = given.iter().map(typed).collect::<Vec<_>>().join(", ");
    let (names, elements) =
        (radicands.iter().map(spelt).collect(), inverse.iter().map(cleared).collect());
    let surds = Surds { radicands, names, powers, elements, has_i };
    Ok(Ring::Rationals.extended(&name, minimal, |extension| extension.surds = Some(surds)))
}
