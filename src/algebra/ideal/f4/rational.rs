//! The basis of a homogeneous ideal over Q, from its images, with a proof (Arnold, "Modular algorithms
//! for computing Gröbner bases", theorem 7.1).
//!
//! Let I be the ideal, and G the candidate. Two things are checked, in each degree d:
//!
//! 1. Over Q, the generators and the S-polynomials of G reduce to zero. So G is a Gröbner basis of an
//!    ideal J that holds I, and dim J_d is the number of monomials that a leading monomial of G divides.
//! 2. Those leading monomials were found in the ideal I' of the generators modulo a prime. So dim I'_d is
//!    at least that number.
//!
//! I_d and I'_d are spanned by the rows of one matrix of integers, whose rank can only fall modulo a prime.
//! So dim J_d ≤ dim I'_d ≤ dim I_d, and I = J. Without homogeneity, no finite matrix spans I_d.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::exact::{Exact, digits_of};
use super::matrix::{Builder, Support};
use super::modular::{Run, is_power_of_last};
use super::sweep::VECTOR_PRIMES;
use crate::algebra::ideal::pairs::Queue;
use crate::algebra::modular::fractions::{Image, Row, fractions};
use crate::budget::Budget;
use crate::fault::{Fault, Outcome};
use crate::poly::Terms;
use crate::poly::monomial::Packing;
use crate::ring::WordModulus;

/// Those that the vector instructions take, greatest first.
pub fn primes() -> impl Iterator<Item = WordModulus> {
    WordModulus::primes_below(VECTOR_PRIMES, 2)
}

/// Of generators that have been homogenised by the last variable. If a power of that is in the ideal, the
/// basis stops at its degree, since it stands for 1.
pub fn basis(packing: Packing, generators: &[Terms], budget: &Budget) -> Outcome<Vec<Terms>> {
    let mut primes = primes();
    while let Some(first) = primes.next() {
        let run = Run::new(packing, generators, first, true, u64::MAX, budget)?;
        // If most primes part from the trace, or the proof fails, the first was unlucky.
        let image = |prime: &WordModulus| {
            let rows = run.replay(generators, *prime, budget)?;
            Ok(Some(Image { shape: rows.is_some(), rows: rows.unwrap_or_default() }))
        };
        let found = fractions(&mut primes, budget, image, |&follows, rows| {
            let element = |(row, support): (Row, &Support)| {
                let values = row.numerators.into_iter().map(Into::into);
                Terms::from_sorted(packing, &support.words, values, budget)
            };
            let rows = rows.into_iter().zip(&run.supports[generators.len()..]);
            let candidate = rows.map(element).collect::<Outcome<Vec<_>>>()?;
            let holds = follows && is_basis_above(&candidate, generators, packing, budget)?;
            Ok(Some(holds.then_some(candidate)))
        })?;
        if let Some(basis) = found {
            return Ok(basis);
        }
    }
    Err(Fault::Internal("the primes ran out"))
}

/// The first check. `candidate` ascends by degree.
fn is_basis_above(
    candidate: &[Terms],
    generators: &[Terms],
    packing: Packing,
    budget: &Budget,
) -> Outcome<bool> {
    let sources: Vec<_> = generators.iter().chain(candidate).collect();
    let supports: Vec<_> = sources.iter().map(|terms| Support::of(terms)).collect();
    let (digits, mut queue) = (digits_of(&sources), Queue::new(packing, generators));
    for element in candidate {
        budget.poll()?;
        queue.admit(element.monomial(0), element.degree())?;
    }
    let unit = candidate.iter().find(|element| is_power_of_last(element.monomial(0), &packing));
    let (done, total) = (AtomicU64::new(0), queue.len() as u64);
    while let entries @ [first, ..] = &queue.pop_degree()[..]
        && unit.is_none_or(|unit| first.sugar <= unit.degree())
    {
        let builder = Builder::new(packing, &supports, budget).with_pairs(entries)?;
        let matrix = builder.reduced_by(queue.basis())?;
        let exact = Exact::new(&matrix, &sources, &digits, budget)?;
        let vanishes =
            budget.map(matrix.rows.iter().collect(), matrix.pivots.len() > 64, |row| {
                budget.report("pairs checked over Q", done.fetch_add(1, Relaxed).min(total), total);
                Ok(exact.remainder(row)?.0.is_empty())
            })?;
        if vanishes.contains(&false) {
            return Ok(false);
        }
    }
    Ok(true)
}
