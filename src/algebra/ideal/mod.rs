//! Ideals: division by a list, Gröbner bases, and cofactors that prove membership.

mod buchberger;
mod lift;
mod pairs;
mod reduction;
mod search;
mod shrink;

pub use buchberger::Event;
pub use lift::{MAX_EXPONENT, Power, lift, lift_power};
pub use pairs::{Skip, Task};
pub use search::Lifted;

use self::buchberger::Buchberger;
use self::reduction::{Divisor, Reducer};
use crate::fault::{Fault, Outcome};
use crate::poly::distributed::Frame;
use crate::poly::geobucket::Geobucket;
use crate::poly::monomial::MAX_DEGREE;
use crate::poly::{Context, Poly, Terms, Var};
use crate::ring::Int;

/// Runs `work` on the numerators of `polys` in one frame. Degrees cannot be foreseen here, so
/// if they outgrow the packing the work starts again with a wider one.
fn in_frame<T>(
    polys: &[&Poly],
    cx: &Context,
    work: impl Fn(&Frame, Vec<Terms>) -> Outcome<T>,
) -> Outcome<T> {
    let flat = polys.iter().map(|poly| poly.flat(cx)).collect::<Outcome<Vec<_>>>()?;
    let mut degree = flat.iter().map(|poly| poly.degree()).max().unwrap_or(0).max(8);
    loop {
        let frame = Frame::covering(
            flat.iter().map(|poly| poly.vars()),
            degree.saturating_mul(4).min(MAX_DEGREE),
            cx,
        )?;
        let terms =
            flat.iter().map(|poly| poly.copy_in_frame(&frame, cx)).collect::<Outcome<_>>()?;
        degree = frame.packing.capacity();
        match work(&frame, terms) {
            Err(Fault::DegreeOverflow) if degree < MAX_DEGREE => {}
            result => return result,
        }
    }
}

/// `terms / denominator` as a polynomial.
fn stored(frame: &Frame, terms: Terms, denominator: &Int, cx: &Context) -> Outcome<Poly> {
    Poly::from_distributed(frame.holding(terms), cx)?.over(denominator, cx)
}

/// `(quotients, r)` with `f = dot(quotients, divisors) + r`, taking the first divisor that fits.
pub fn reduce(f: &Poly, divisors: &[Poly], cx: &Context) -> Outcome<(Vec<Poly>, Poly)> {
    in_frame(&divisors.iter().chain([f]).collect::<Vec<_>>(), cx, |frame, mut terms| {
        let mut dividend = Geobucket::new(frame.packing, cx);
        dividend.add(terms.pop().expect("f comes last"))?;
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

/// The reduced basis: monic, greatest leading monomial first.
pub fn groebner(generators: &[Poly], cx: &Context) -> Outcome<Vec<Poly>> {
    cx.ring.require_field()?;
    in_frame(&generators.iter().collect::<Vec<_>>(), cx, |frame, terms| {
        let mut search = Buchberger::new(frame.packing, terms, false, cx);
        while search.step()? {}
        search.reduced_basis()?.into_iter().map(|terms| monic(frame, terms, cx)).collect()
    })
}

fn monic(frame: &Frame, terms: Terms, cx: &Context) -> Outcome<Poly> {
    let lead = terms.term(0).1.integer().clone();
    stored(frame, terms, &lead, cx)
}

/// A whole run of Buchberger's algorithm.
pub struct History {
    pub events: Vec<Event>,
    /// Monic, oldest first.
    pub found: Vec<Poly>,
    /// For each element of the reduced basis, the one found that it came from.
    pub kept: Vec<usize>,
    pub basis: Vec<Poly>,
}

pub fn history(generators: &[Poly], cx: &Context) -> Outcome<History> {
    cx.ring.require_field()?;
    in_frame(&generators.iter().collect::<Vec<_>>(), cx, |frame, terms| {
        let mut search = Buchberger::new(frame.packing, terms, false, cx);
        search.events = Some(Vec::new());
        while search.step()? {}
        let all_monic = |all: Vec<Terms>| {
            all.into_iter().map(|terms| monic(frame, terms, cx)).collect::<Outcome<_>>()
        };
        Ok(History {
            events: search.events.take().unwrap_or_default(),
            found: all_monic(search.found().cloned().collect())?,
            kept: search.minimal().iter().rev().map(|at| at - generators.len()).collect(),
            basis: all_monic(search.reduced_basis()?)?,
        })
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
