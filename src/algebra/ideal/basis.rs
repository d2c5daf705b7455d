//! The one place that chooses how to find a Gröbner basis.
//!
//! Buchberger's algorithm has the first try, in the order asked for, and finishes small systems. The rest
//! go by way of a grevlex basis, which F4 finds.

use super::buchberger::Buchberger;
use super::frames::{Homogenisation, elements, in_frame, laid_out};
use super::normal_form::{interreduced, suits_matrices};
use super::quotient::Quotient;
use super::{f4, fglm};
use crate::fault::{Fault, Outcome};
use crate::poly::monomial::Packing;
use crate::poly::{Arrange, Context, GroebnerMethod, Order, Poly, Repr, Terms, Var};

/// The work that Buchberger's algorithm is given first, in products of words: about a millisecond, which
/// is long beside F4's setting up.
const FIRST_EFFORT: u64 = 1 << 15;
/// Over Q, where F4 needs several primes and a proof.
const FIRST_EFFORT_OVER_Q: u64 = 1 << 19;
/// And again, before a change of order that may be far slower.
const SECOND_EFFORT: u64 = 1 << 21;
/// FGLM is cubic in the dimension of the quotient.
const MAX_FGLM_DIMENSION: usize = 1 << 12;

pub fn in_grevlex(cx: &Context) -> Context {
    Context { order: Order::Grevlex, repr: Repr::Distributed, ..cx.clone() }
}

/// The reduced basis: monic over a field and strong over Z, greatest leading monomial first.
pub fn groebner(generators: &[Poly], cx: &Context) -> Outcome<Vec<Poly>> {
    cx.ring.require_integers_or_field()?;
    let effort = match cx.methods.groebner {
        _ if !cx.ring.is_field() => u64::MAX,
        GroebnerMethod::Buchberger => u64::MAX,
        GroebnerMethod::Auto if cx.ring.has_fractions() => FIRST_EFFORT_OVER_Q,
        GroebnerMethod::Auto => FIRST_EFFORT,
    };
    match by_buchberger(generators, effort, cx)? {
        Some(basis) => Ok(basis),
        None if is_graded_for_f4(cx) => of_large_system(generators, effort, cx),
        None => by_turns(generators, effort, cx),
    }
}

fn is_graded_for_f4(cx: &Context) -> bool {
    cx.order == Order::Grevlex || cx.order == Order::Grlex && cx.ring.modulus().is_some()
}

/// A system that is nearly triangular is easy in lex and can be very hard in grevlex. So the two have
/// turns of growing length, until one is seen to finish.
fn by_turns(generators: &[Poly], mut effort: u64, cx: &Context) -> Outcome<Vec<Poly>> {
    let grevlex = &in_grevlex(cx);
    let inputs = laid_out(generators, cx, grevlex)?;
    while !is_within(&inputs, effort, grevlex)? {
        effort = effort.saturating_mul(4);
        if let Some(basis) = by_buchberger(generators, effort, cx)? {
            return Ok(basis);
        }
    }
    of_large_system(generators, effort, cx)
}

/// Whether a basis takes no more than about `effort`. Over Q that is judged from one prime.
fn is_within(generators: &[Poly], effort: u64, cx: &Context) -> Outcome<bool> {
    let run = in_frame(generators, cx, |frame, terms| {
        let (prime, entries) = match cx.ring.word_modulus() {
            _ if !suits_matrices(&terms, cx) => {
                return Buchberger::basis(frame.packing, terms, effort, cx).map(drop);
            }
            Some(prime) => (*prime, effort.saturating_mul(16)),
            None => (f4::primes().next().expect("there are primes"), effort / 2),
        };
        f4::basis_modulo(frame.packing, &terms, prime, entries, &cx.budget).map(drop)
    });
    if run == Err(Fault::OutOfEffort) { Ok(false) } else { run.map(|()| true) }
}

/// Buchberger's algorithm has failed with the effort `tried`.
pub fn of_large_system(generators: &[Poly], tried: u64, cx: &Context) -> Outcome<Vec<Poly>> {
    if is_graded_for_f4(cx) {
        return in_frame(generators, cx, |frame, terms| {
            elements(frame, graded_basis(frame.packing, terms, cx)?, cx)
        });
    }
    let basis = grevlex_basis(generators, cx)?;
    let quotient = quotient_for_fglm(&basis, cx)?;
    let effort = quotient
        .as_ref()
        .map_or(SECOND_EFFORT, |quotient| (quotient.dimension() as u64).pow(3) / 16);
    if effort > tried
        && let Some(basis) = by_buchberger(generators, effort, cx)?
    {
        return Ok(basis);
    }
    match quotient {
        Some(quotient) => fglm::basis(&quotient, &quotient.frame.vars, cx),
        None => converted(&basis, cx),
    }
}

/// Laid out for `in_grevlex(cx)`.
pub fn grevlex_basis(generators: &[Poly], cx: &Context) -> Outcome<Vec<Poly>> {
    let grevlex = &in_grevlex(cx);
    groebner(&laid_out(generators, cx, grevlex)?, grevlex)
}

/// The reduced basis of the polynomials in the ideal that have none of `unwanted`.
pub fn eliminate(generators: &[Poly], unwanted: &[Var], cx: &Context) -> Outcome<Vec<Poly>> {
    let (basis, grevlex) = (grevlex_basis(generators, cx)?, &in_grevlex(cx));
    let mut kept = Poly::vars_of(&basis);
    kept.retain(|var| !unwanted.contains(var));
    if let Some(quotient) = quotient_for_fglm(&basis, cx)? {
        return fglm::basis(&quotient, &kept, cx);
    }
    let found = in_frame(&basis, grevlex, |frame, terms| {
        let mut ranked: Vec<usize> = (0..frame.vars.len()).collect();
        ranked.arrange_by_key(|&v| kept.contains(&frame.vars[v]));
        let (count, mut places) = (ranked.len() - kept.len(), ranked.clone());
        ranked.iter().enumerate().for_each(|(place, &v)| places[v] = place);
        let homogenisation = Homogenisation::new(frame.packing, Order::Eliminating(count), places);
        let mut found = by_homogenising(&homogenisation, &terms, grevlex)?;
        let is_free = |terms: &Terms| {
            let mut support = frame.packing.one();
            terms.mark_support(&mut support);
            ranked[..count].iter().all(|&v| frame.packing.exponent(&support, v) == 0)
        };
        found.retain(is_free);
        elements(
            frame,
            if cx.ring.is_field() { interreduced(found, grevlex)? } else { found },
            grevlex,
        )
    })?;
    let found = laid_out(&found, grevlex, cx)?;
    if cx.order == Order::Grevlex && cx.ring.is_field() { Ok(found) } else { groebner(&found, cx) }
}

/// `None` if it takes more than `effort`.
pub fn by_buchberger(generators: &[Poly], effort: u64, cx: &Context) -> Outcome<Option<Vec<Poly>>> {
    let basis = in_frame(generators, cx, |frame, terms| {
        elements(frame, Buchberger::basis(frame.packing, terms, effort, cx)?, cx)
    });
    if matches!(basis, Err(Fault::OutOfEffort)) { Ok(None) } else { basis.map(Some) }
}

/// Reduced.
fn graded_basis(packing: Packing, generators: Vec<Terms>, cx: &Context) -> Outcome<Vec<Terms>> {
    if !suits_matrices(&generators, cx) || packing.variables() < 2 && cx.ring.is_ordered() {
        return Buchberger::basis(packing, generators, u64::MAX, cx);
    }
    let basis = match cx.ring.word_modulus() {
        Some(prime) => f4::basis_modulo(packing, &generators, *prime, u64::MAX, &cx.budget)?,
        None => {
            let places = (0..packing.variables()).collect();
            by_homogenising(&Homogenisation::new(packing, Order::Grevlex, places), &generators, cx)?
        }
    };
    interreduced(basis, cx)
}

/// A basis, not reduced, in the order that `homogenisation` has where its variable is 1.
fn by_homogenising(
    homogenisation: &Homogenisation,
    generators: &[Terms],
    cx: &Context,
) -> Outcome<Vec<Terms>> {
    let forms = generators.iter().map(|terms| homogenisation.of(terms, cx));
    let (forms, packing) = (forms.collect::<Outcome<Vec<_>>>()?, homogenisation.packing);
    let basis = match cx.ring.word_modulus() {
        _ if !suits_matrices(&forms, cx) => Buchberger::basis(packing, forms, u64::MAX, cx)?,
        Some(prime) => f4::basis_modulo(packing, &forms, *prime, u64::MAX, &cx.budget)?,
        None => f4::homogeneous_basis_over_q(packing, &forms, &cx.budget)?,
    };
    basis.iter().map(|terms| homogenisation.undone(terms, cx)).collect()
}

/// From a grevlex basis. `None` unless the quotient is small, and the ring is Q or a finite field.
fn quotient_for_fglm(basis: &[Poly], cx: &Context) -> Outcome<Option<Quotient>> {
    let suits = cx.methods.groebner == GroebnerMethod::Auto
        && cx.ring.is_field()
        && (cx.ring.is_ordered() || cx.ring.is_finite_field());
    let most = if suits { MAX_FGLM_DIMENSION } else { 0 };
    Quotient::of(basis, most, &in_grevlex(cx))
}

/// From a grevlex basis, of any dimension. On forms of one degree, grlex is lex.
fn converted(basis: &[Poly], cx: &Context) -> Outcome<Vec<Poly>> {
    in_frame(&laid_out(basis, &in_grevlex(cx), cx)?, cx, |frame, terms| {
        let (packing, places) = (frame.packing, (0..frame.vars.len()).collect());
        let basis = if cx.order == Order::Lex {
            let homogenisation = Homogenisation::new(packing, Order::Grlex, places);
            interreduced(by_homogenising(&homogenisation, &terms, cx)?, cx)?
        } else {
            Buchberger::basis(packing, terms, u64::MAX, cx)?
        };
        elements(frame, basis, cx)
    })
}
