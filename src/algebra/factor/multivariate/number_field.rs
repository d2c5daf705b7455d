//! Irreducible factors in several variables over a number field: factor at a point there, lift in the residue
//! fields of some primes, and reconstruct.
//!
//! A true factorisation has an image in each such field. So as over Z, factors at the point are merged only
//! where every true one merges them, and a result that multiplies back is complete.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use fastrand::Rng;

use super::Input;
use crate::algebra::calculus::derivative;
use crate::algebra::gcd::gcd;
use crate::algebra::modular::fractions::{Image, Row, if_primes_last};
use crate::algebra::modular::residue_fields::{ResidueField, joined_terms, primes_that_split};
use crate::dense::{self, Field, Wide};
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};
use crate::ring::{Coeff, Extension, Int, WordModulus};

/// Trying a prime costs about as much as lifting so many terms in a larger field.
const TERMS_FOR_A_TRY: usize = 8;
const MAX_DOUBLINGS: u32 = 24;

type Factor = Vec<(Vec<u32>, Coeff)>;

/// Of a square-free polynomial whose factors all vary with `main`, up to units. `split` does the same in one variable.
pub fn irreducibles(
    f: &Poly,
    main: &Var,
    by: &Extension,
    split: impl Fn(&Poly) -> Outcome<Vec<Poly>>,
    cx: &Context,
) -> Outcome<Vec<Poly>> {
    let (f, rng, mut attempt) = (&f.numerator(), &mut Rng::with_seed(0), 0);
    let input = Input::new(f, main, cx)?;
    // They are shared, so that no later attempt meets the same unlucky one.
    let mut primes = primes_that_split(by, f.term_count() / TERMS_FOR_A_TRY, &cx.budget);
    let mut doublings = 0;
    loop {
        let point = input.integer_point(attempt, rng);
        let image = input.at(&point)?;
        attempt += 1;
        if image.degree() < f.degree_in(main)
            || !gcd(&image, &derivative(&image, main, 1, cx)?, cx)?.is_constant()
        {
            continue;
        }
        let starts = split(&image)?;
        if starts.len() == 1 {
            return Ok(vec![f.clone()]);
        }
        // Enough for the usual sizes, and for any after enough attempts.
        let longest = starts
            .iter()
            .map(Poly::bits)
            .chain(by.minimal.iter().map(Int::bits))
            .max()
            .unwrap_or(0);
        let bits = 2 * (f.bits() + longest)
            + f.degree() * input.vars.len() as u64
            + 64 * by.degree() as u64;
        let some_primes = primes.by_ref().take((2 + bits as usize / 61) << doublings);
        doublings = (doublings + 1).min(MAX_DOUBLINGS);
        if let Some(found) = (Attempt { input: &input, by, point, starts }).factors(some_primes)? {
            return Ok(found);
        }
    }
}

struct Attempt<'a> {
    input: &'a Input<'a>,
    by: &'a Extension,
    point: Vec<Int>,
    /// The irreducible factors at the point.
    starts: Vec<Poly>,
}

impl Attempt<'_> {
    /// `None` after bad luck. A failed proof is none: too few primes can make 2^64 look like a small number.
    fn factors(&self, primes: impl Iterator<Item = WordModulus>) -> Outcome<Option<Vec<Poly>>> {
        let (cx, is_lucky) = (self.input.cx, AtomicBool::new(true));
        let image = |prime: &WordModulus| {
            let (fields, mut lists) =
                (ResidueField::all(self.by, prime, &cx.budget)?, Vec::<Vec<Factor>>::new());
            for place in fields.iter() {
                let found = match Wide::of(&place.ring) {
                    Some(field) => self.lifted(&field, place)?,
                    None => self.lifted(prime, place)?,
                };
                let Some(found) =
                    found.filter(|found| lists.iter().all(|list| list.len() == found.len()))
                else {
                    is_lucky.store(false, Relaxed);
                    return Ok(None);
                };
                lists.push(found);
            }
            let factor = |at: usize| {
                joined_terms(&fields, lists.iter().map(|list| list[at].clone()), self.by, prime)
            };
            let found = lists.first().map(|first| (0..first.len()).map(factor).unzip());
            Ok(found.map(|(shape, rows): (Vec<_>, _)| Image { shape, rows }))
        };
        if_primes_last(
            primes.take_while(|_| is_lucky.load(Relaxed)),
            &cx.budget,
            image,
            |shape, rows| {
                let factor = |(keys, row): (&Vec<Vec<u32>>, Row)| {
                    let values = row
                        .numerators
                        .chunks(self.by.degree())
                        .map(|parts| cx.ring.element(parts.to_vec()));
                    keys.iter().cloned().zip(values).collect()
                };
                self.input.proven(shape.iter().zip(rows).map(factor).collect())
            },
        )
    }

    /// The factors there, each with the leading coefficient of the whole, which keeps their denominators small.
    fn lifted<F: Field>(&self, field: &F, place: &ResidueField) -> Outcome<Option<Vec<Factor>>> {
        let (Input { f, vars, .. }, cx) = (self.input, &self.input.cx.in_ring(place.ring.clone()));
        let mapped = |poly: &Poly| poly.map_numerator(&|c| place.image_of(c), cx);
        let (image, starts) =
            (mapped(f)?, self.starts.iter().map(mapped).collect::<Outcome<Vec<_>>>()?);
        let point: Vec<_> = self.point.iter().map(|value| field.embed(value)).collect();
        let keeps_shape = image.term_count() == f.term_count()
            && starts
                .iter()
                .zip(&self.starts)
                .all(|(image, start)| image.degree() == start.degree());
        if !keeps_shape || point.iter().any(|value| field.is_zero(value)) {
            return Ok(None);
        }
        let input = Input::new(&image, &vars[0], cx)?;
        let monic = |start: &Poly| Ok(dense::monic(field, &start.to_dense(field, cx)?));
        let known = |_| starts.iter().map(monic).collect::<Outcome<_>>().map(Some);
        let lead = field.image_of(input.terms.term(0).1);
        let scaled = |(key, c)| (key, field.preimage(&field.mul(&c, &lead)).unwrap_or_default());
        let found = input.lifted(
            field,
            &point,
            known,
            &mut Rng::with_seed(self.point[0].to_i64().unwrap_or(0) as u64),
        )?;
        Ok(found.map(|factors| {
            factors.into_iter().map(|factor| factor.into_iter().map(scaled).collect()).collect()
        }))
    }
}
