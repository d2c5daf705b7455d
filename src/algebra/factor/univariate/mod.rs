//! Irreducible factors in one variable. Over Z: factor modulo a prime, lift, and recombine.

pub(super) mod hensel;
mod lattice;
pub mod plain;
mod recombine;
mod traces;

use self::hensel::{Tree, squarefree_images};
use self::recombine::Recombination;
use self::traces::{Traces, trace_bounds};
use crate::dense::{self, ByDegree, Field, Larger, binary, with_field, with_points};
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};
use crate::ring::WordModulus;

/// Products modulo a prime below this need one transform.
const SMALL_PRIMES: u64 = 1 << 17;
/// Up to this many primes are tried, until one gives few enough factors.
const MAX_PRIMES: usize = 5;
const FEW_FACTORS: usize = 40;
/// At these degrees, building a small field's tables pays. Beyond them, transforms do better.
const TABLED_DEGREES: std::ops::Range<u64> = 32..300;

/// Of a primitive square-free polynomial over Z or a finite field that is not constant, up to units.
pub fn irreducibles(f: &Poly, var: &Var, cx: &Context) -> Outcome<Vec<Poly>> {
    let is_binary = |p: &&WordModulus| p.get() == 2 && f.degree() <= binary::MAX_DEGREE;
    if let Some(two) = cx.ring.word_modulus().filter(is_binary) {
        let found = binary::irreducibles(two, f.to_dense(two, cx)?, &cx.budget)?;
        return found.iter().map(|factor| Poly::from_dense(two, factor, var, cx)).collect();
    }
    if cx.ring.modulus().is_none() {
        return over_integers(f, var, cx);
    }
    let (base, degree) = (&cx.in_ring(cx.ring.base()), cx.ring.degree());
    if let Some(prime) = base.ring.word_modulus().filter(|_| is_over_prime_field(f, cx)) {
        let split = |factor: &Poly| {
            with_field!(cx.ring, |field| {
                let poly = dense::monic(prime, &factor.to_dense(prime, base)?);
                let found = dense::conjugate_factors(field, degree, prime, poly, &cx.budget)?;
                found
                    .iter()
                    .map(|part| Poly::from_dense(field, part, var, cx))
                    .collect::<Outcome<Vec<_>>>()
            })
        };
        return Ok(irreducibles(f, var, base)?
            .iter()
            .map(split)
            .collect::<Outcome<Vec<_>>>()?
            .concat());
    }
    let tables = TABLED_DEGREES.contains(&f.degree()).then(|| Larger::tables(&cx.ring, &cx.budget));
    with_points!(tables.transpose()?.flatten(), cx.ring, |field| over_field(field, f, var, cx))
}

/// Whether the ring is GF(p^k), and the coefficients are all in Z/p.
pub fn is_over_prime_field(f: &Poly, cx: &Context) -> bool {
    cx.ring.degree() > 1
        && cx.ring.modulus().is_some()
        && f.all_coefficients(|c| c.as_integer().is_some())
}

fn over_field<F: Field>(field: &F, f: &Poly, var: &Var, cx: &Context) -> Outcome<Vec<Poly>> {
    let found =
        dense::irreducibles(field, dense::monic(field, &f.to_dense(field, cx)?), &cx.budget)?;
    found.iter().map(|factor| Poly::from_dense(field, factor, var, cx)).collect()
}

/// Of a primitive square-free polynomial over Z or a finite field, with a constant term and a variable.
pub fn linear_factors(f: &Poly, var: &Var, cx: &Context) -> Outcome<Vec<Poly>> {
    if cx.ring.modulus().is_some() {
        return with_field!(cx.ring, |field| {
            let found = dense::linear_factors(field, f.to_dense(field, cx)?, &cx.budget)?;
            found.iter().map(|factor| Poly::from_dense(field, factor, var, cx)).collect()
        });
    }
    let (prime, mut rest) = images(f, cx).next().expect("some prime serves")?;
    let mut factors = dense::linear_factors(&prime, rest.clone(), &cx.budget)?;
    for factor in &factors {
        rest = dense::divide(&prime, &mut rest, factor, &cx.budget)?;
    }
    factors.extend((rest.len() > 1).then_some(rest));
    // A root times the leading coefficient divides that times the constant term.
    let values = f.to_integers(cx)?;
    let bits = values[0].bits() + values[values.len() - 1].bits() + 2;
    let (ring, lifted) = Tree::new(prime, factors, &cx.budget)?.lift(&values, bits, &cx.budget)?;
    let (mut recombination, linear) =
        (Recombination::new(f, lifted.len(), var, cx), |&at: &usize| lifted[at].len() == 2);
    for at in (0..lifted.len()).filter(linear) {
        recombination.divides_out(&[at], &lifted, &ring)?;
    }
    Ok(recombination.found)
}

/// The constant term must not be zero.
fn over_integers(f: &Poly, var: &Var, cx: &Context) -> Outcome<Vec<Poly>> {
    let (prime, by_degree) = best_prime(f, cx)?;
    let count = by_degree.degrees().count();
    if count == 1 {
        return Ok(vec![f.clone()]);
    }
    let mut tree = Tree::new(prime, by_degree.split(&prime, &cx.budget)?, &cx.budget)?;
    let (values, mut recombination) = (f.to_integers(cx)?, Recombination::new(f, count, var, cx));
    let bounds = trace_bounds(&values);
    let mut bits = bounds.iter().min().unwrap_or(&0) + 48 + count as u64;
    loop {
        let (ring, factors) = tree.lift(&values, bits, &cx.budget)?;
        let traces = Traces::new(&values, &factors, &bounds, &ring, &cx.budget)?;
        if recombination.finishes(&factors, &traces, &ring)? {
            return Ok(recombination.found);
        }
        bits *= 2;
    }
}

fn images(f: &Poly, cx: &Context) -> impl Iterator<Item = Outcome<(WordModulus, Vec<u64>)>> {
    let primes = WordModulus::primes_below(SMALL_PRIMES, 2).take(100).chain(WordModulus::primes());
    squarefree_images(f, primes, cx)
}

fn best_prime(f: &Poly, cx: &Context) -> Outcome<(WordModulus, ByDegree<WordModulus>)> {
    let mut tried = Vec::new();
    for found in images(f, cx).take(MAX_PRIMES) {
        let (prime, image) = found?;
        let by_degree = ByDegree::of(&prime, image, &cx.budget)?;
        let count = by_degree.degrees().count();
        tried.push((prime, by_degree));
        if count <= FEW_FACTORS {
            break;
        }
    }
    let best = tried.into_iter().min_by_key(|(_, by_degree)| by_degree.degrees().count());
    Ok(best.expect("only finitely many primes divide the discriminant"))
}
