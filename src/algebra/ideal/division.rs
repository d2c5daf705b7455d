//! Division by a list, with its quotients; and S-polynomials.

use super::frames::{in_frame, stored};
use super::reduction::{Divisor, Reducer};
use crate::fault::Outcome;
use crate::poly::geobucket::Geobucket;
use crate::poly::{Context, Poly, Var};

/// `(quotients, r)` with `f = dot(quotients, divisors) + r`, taking the first divisor that fits.
pub fn reduce(f: &Poly, divisors: &[Poly], cx: &Context) -> Outcome<(Vec<Poly>, Poly)> {
    for divisor in
        divisors.iter().filter(|divisor| cx.ring.extension().is_some() && !divisor.is_zero())
    {
        divisor.leading_coefficient(cx)?.require_regular("a divisor's leading coefficient", cx)?;
    }
    in_frame(divisors.iter().chain([f]), cx, |frame, mut terms| {
        let dividend = Geobucket::of(terms.pop().expect("f comes last"), cx)?;
        let all: Vec<Divisor> = terms.into_iter().map(Divisor::new).collect();
        let usable: Vec<usize> = (0..all.len()).filter(|&at| !all[at].terms.is_empty()).collect();
        let reduced = Reducer::new(frame.packing, &all, &usable, true, cx).reduce(dividend)?;
        let denominator = &reduced.scale * f.denominator();
        let mut quotients = vec![Poly::ZERO; divisors.len()];
        for (at, terms) in reduced.quotients {
            let scale = Poly::integer(divisors[at].denominator().clone(), cx);
            quotients[at] = stored(frame, terms, &denominator, cx)?.mul(&scale, cx)?;
        }
        Ok((quotients, stored(frame, reduced.remainder, &denominator, cx)?))
    })
}

/// Over a field the leading terms that cancel are monic; elsewhere nothing is divided.
pub fn s_polynomial(f: &Poly, g: &Poly, cx: &Context) -> Outcome<Poly> {
    let (a, b) = (f.leading_term(cx)?, g.leading_term(cx)?);
    let whole = g.mul(&a, cx)?.neg(cx)?.add(&f.mul(&b, cx)?, cx)?;
    let shared = |var: &Var| Poly::power_of(var, a.degree_in(var).min(b.degree_in(var)), cx);
    let mut common = a.vars().iter().map(shared).collect::<Outcome<Vec<_>>>()?;
    if cx.ring.is_field() {
        common.extend([a.leading_coefficient(cx)?, b.leading_coefficient(cx)?]);
    }
    if whole.is_zero() { Ok(whole) } else { whole.known_quotient(&Poly::product(&common, cx)?, cx) }
}
