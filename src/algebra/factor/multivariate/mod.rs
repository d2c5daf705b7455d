//! Irreducible factors in several variables: factor at a random point, and lift over a finite field.
//!
//! Factors at the point are merged only where a proof forces it, so a lifted factorisation that
//! multiplies back is complete. Anything else is bad luck, and another point is tried: over Z with
//! other primes, and over a finite field in ever larger extensions of it.

mod bivariate;
mod merge;
pub mod number_field;
mod sparse;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use self::bivariate::{Plane, place_of};
use self::sparse::{Lifting, Term, collected};
use super::powers::{is_product, normalised};
use super::univariate;
use crate::algebra::gcd::sparse::{Sparse, monic, sum_of_terms};
use crate::algebra::gcd::term_values;
use crate::algebra::modular::lifting::Lifted;
use crate::algebra::substitute::substitute;
use crate::dense::{self, ByDegree, Dense, Field, Larger, with_points};
use crate::fault::Outcome;
use crate::poly::distributed::Frame;
use crate::poly::monomial::Packing;
use crate::poly::{Arrange, Context, Order, Poly, Terms, Var};
use crate::ring::{Coeff, Int, WordModulus};

const MIN_POINTS: f64 = 1024.0;
/// Each attempt over a finite field asks for so many times the points of the last.
const GROWTH: f64 = 16.0;
/// Lifting is slow with more factors than this, so the first few such points are turned down.
const FEW_FACTORS: usize = 16;
const SECOND_CHOICES: usize = 3;

/// Of a square-free polynomial over Z or a finite field whose factors all vary with `main`, up to units.
pub fn irreducibles(f: &Poly, main: &Var, cx: &Context) -> Outcome<Vec<Poly>> {
    let input = Input::new(f, main, cx)?;
    let rng = &mut Rng::with_seed(0);
    let (mut primes, mut attempt) = (WordModulus::primes(), 0);
    let mut points = MIN_POINTS.max(16.0 * f.degree_in(main) as f64);
    loop {
        cx.budget.poll()?;
        let found = match cx.ring.modulus() {
            None => input.over_integers(attempt, &mut primes, rng)?,
            Some(_) => {
                let larger = Larger::around(&cx.ring, points, &cx.budget)?;
                with_points!(larger, cx.ring, |field| input.over_field(field, rng))?
            }
        };
        if let Some(factors) = found {
            return Ok(factors);
        }
        (attempt, points) = (attempt + 1, points * GROWTH);
    }
}

struct Input<'a> {
    f: &'a Poly,
    /// The main one first.
    vars: Vec<Var>,
    /// In lexicographic order.
    terms: Terms,
    /// The exponents of each term in turn.
    keys: Vec<u32>,
    cx: &'a Context,
}

impl<'a> Input<'a> {
    fn new(f: &'a Poly, main: &Var, cx: &'a Context) -> Outcome<Self> {
        let (flat, mut vars) = (f.flat(cx)?, f.vars());
        vars.arrange_by_key(|var| var != main);
        let place = |var| vars.iter().position(|other| other == var).unwrap_or(usize::MAX);
        let packing = Packing::new(Order::Lex, vars.len(), f.degree());
        let terms = flat.terms().resorted(
            packing,
            &flat.vars().iter().map(place).collect::<Vec<_>>(),
            cx,
        )?;
        cx.budget.foresee((terms.len() * (4 * vars.len() + 128)) as f64)?;
        let mut keys = vec![0; terms.len() * vars.len()];
        for (key, (monomial, _)) in keys.chunks_mut(vars.len()).zip(terms.iter()) {
            packing.each_power(monomial, |v, exponent| key[v] = exponent as u32);
        }
        Ok(Input { f, vars, terms, keys, cx })
    }

    /// `field` is the ring, or holds it.
    fn over_field<F: Field>(&self, field: &F, rng: &mut Rng) -> Outcome<Option<Vec<Poly>>> {
        let in_ring = |factor: Sparse<F>| {
            factor.into_iter().map(|(key, c)| Some((key, field.preimage(&c)?))).collect()
        };
        let found = self.probable_factors(field, rng)?;
        let found = found.and_then(|factors| factors.into_iter().map(in_ring).collect());
        found.map_or(Ok(None), |found| self.proven(found))
    }

    /// The factors over the ring, with their coefficients still in `field`.
    fn probable_factors<F: Field>(
        &self,
        field: &F,
        rng: &mut Rng,
    ) -> Outcome<Option<Vec<Sparse<F>>>> {
        let (budget, mut turned_down) = (&self.cx.budget, 0);
        let mut lifted = loop {
            let (point, before): (Vec<_>, _) =
                (self.vars[1..].iter().map(|_| field.random(rng)).collect(), turned_down);
            let irreducibles = |image| {
                let by_degree = ByDegree::of(field, image, budget)?;
                let is_many = by_degree.degrees().count() > FEW_FACTORS && before < SECOND_CHOICES;
                turned_down += usize::from(is_many);
                (!is_many).then(|| by_degree.split(field, budget)).transpose()
            };
            match self.lifted(field, &point, irreducibles, rng)? {
                Some(lifted) => break lifted,
                None if turned_down == before => return Ok(None),
                None => {}
            }
        };
        let mut found = Vec::new();
        while let Some(factor) = lifted.pop() {
            found.push(with_conjugates(field, factor, &mut lifted, &self.cx.ring.size()));
        }
        Ok(Some(found))
    }

    /// Takes what it needs of `primes`, so that no later attempt meets the same unlucky one.
    fn over_integers(
        &self,
        attempt: usize,
        primes: &mut impl Iterator<Item = WordModulus>,
        rng: &mut Rng,
    ) -> Outcome<Option<Vec<Poly>>> {
        let (cx, lead, point) =
            (self.cx, self.terms.term(0).1.integer(), self.integer_point(attempt, rng));
        let mut primes = primes.filter(|prime| prime.reduce(lead) != 0);
        let first = primes.next().expect("a word holds more primes than memory holds digits");
        let Some(starts) = self.factors_at(&point, &first)? else { return Ok(None) };
        if starts.len() == 1 {
            return Ok(Some(vec![self.f.clone()]));
        }
        // Past Mignotte's bound, more primes cannot help.
        let most_bits = 2 * self.f.bits() + self.f.degree() * self.vars.len() as u64 + 128;
        let mut candidates: Vec<Lifted> = Vec::new();
        for prime in [first].into_iter().chain(primes).take(most_bits as usize / 61) {
            let reduced = |_| {
                starts
                    .iter()
                    .map(|start| Ok(dense::monic(&prime, &start.to_dense(&prime, cx)?)))
                    .collect::<Outcome<_>>()
                    .map(Some)
            };
            let images = self.lifted(
                &prime,
                &point.iter().map(|value| prime.reduce(value)).collect::<Vec<_>>(),
                reduced,
                rng,
            )?;
            let agrees =
                |images: &Vec<_>| candidates.is_empty() || candidates.len() == images.len();
            let Some(images) = images.filter(agrees) else { return Ok(None) };
            if images.len() == 1 {
                return Ok(Some(vec![self.f.clone()]));
            }
            candidates.resize_with(images.len(), Lifted::default);
            // Every factor's leading coefficient divides f's, so images scaled to that fit together.
            candidates
                .iter_mut()
                .zip(images)
                .for_each(|(candidate, image)| candidate.include(prime, image, lead));
            let settled =
                candidates.iter().map(Lifted::primitive_if_settled).collect::<Option<Vec<_>>>();
            if let Some(found) = settled.map(|settled| self.proven(settled)).transpose()?.flatten()
            {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// Values for all but the main variable. Sparse interpolation needs them large, so that no coefficient vanishes.
    fn integer_point(&self, attempt: usize, rng: &mut Rng) -> Vec<Int> {
        let reach = 1 << (attempt + if self.vars.len() > 2 { 10 } else { 2 }).min(62);
        self.vars[1..]
            .iter()
            .map(|_| (rng.i64(1..=reach) * [1, -1][rng.usize(..2)]).into())
            .collect()
    }

    fn at(&self, point: &[Int]) -> Outcome<Poly> {
        let values = point.iter().map(|value| Poly::integer(value.clone(), self.cx));
        substitute(self.f, &self.vars[1..].iter().cloned().zip(values).collect::<Vec<_>>(), self.cx)
    }

    /// Over Z. `None` if, modulo `prime`, the degree drops there, or a root is repeated or is zero.
    fn factors_at(&self, point: &[Int], prime: &WordModulus) -> Outcome<Option<Vec<Poly>>> {
        let (cx, main, image) = (self.cx, &self.vars[0], self.at(point)?);
        let reduced = image.to_dense(prime, cx)?;
        let serves = reduced.len() > self.keys[0] as usize
            && reduced[0] != 0
            && dense::is_squarefree(prime, &reduced, &cx.budget)?;
        serves.then(|| univariate::irreducibles(&normalised(&image, cx)?, main, cx)).transpose()
    }

    /// The probable factors over `field`, monic. `split` factors the monic image at the point, or turns it down.
    fn lifted<F: Field>(
        &self,
        field: &F,
        point: &[F::Element],
        split: impl FnOnce(Dense<F>) -> Outcome<Option<Vec<Dense<F>>>>,
        rng: &mut Rng,
    ) -> Outcome<Option<Vec<Sparse<F>>>> {
        let (budget, degree, point) =
            (&self.cx.budget, self.keys[0] as usize, [&[field.one()], point].concat());
        let terms: Vec<Term<F>> = self
            .keys
            .chunks(point.len())
            .zip(term_values(field, &self.terms, &point, true))
            .collect();
        let image: Dense<F> = place_of(&collected(field, &terms, 0), 0);
        let has_room = field.size() > Int::from(4 * degree as u64);
        if !has_room
            || field.is_zero(&image[degree])
            || !dense::is_squarefree(field, &image, budget)?
        {
            return Ok(None);
        }
        let Some(starts) = split(dense::monic(field, &image))? else { return Ok(None) };
        let plane = Plane::new(field, degree, rng, budget)?;
        let reciprocals: Vec<_> = point.iter().map(|value| field.inverse(value)).collect();
        let unscaled = |mut factor: Sparse<F>| {
            for (key, c) in &mut factor {
                *c = key
                    .iter()
                    .zip(&reciprocals)
                    .fold(c.clone(), |c, (&e, base)| field.mul(&c, &field.pow(base, e.into())));
            }
            monic(field, factor)
        };
        Ok(Lifting { plane, terms, rng }
            .factors(starts)?
            .map(|factors| factors.into_iter().map(unscaled).collect()))
    }

    /// The candidates as polynomials, if they multiply back. This tells a lucky point from an
    /// unlucky one, for one square-free part; the whole factorisation is checked at the end.
    fn proven(&self, candidates: Vec<Vec<(Vec<u32>, Coeff)>>) -> Outcome<Option<Vec<Poly>>> {
        let (cx, frame) = (self.cx, Frame::new(self.f.vars().into(), self.f.degree(), self.cx)?);
        let (places, mut powers) = (frame.positions(&self.vars), Vec::new());
        for candidate in candidates {
            let terms = candidate.into_iter().map(|(key, value)| {
                let mut exponents = vec![0; key.len()];
                places.iter().zip(key).for_each(|(&place, e)| exponents[place] = e.into());
                (exponents, value)
            });
            let Some(factor) = Poly::from_exponents(&frame, terms, cx)? else { return Ok(None) };
            powers.push((normalised(&factor, cx)?, 1));
        }
        let multiplies_back = is_product(&normalised(self.f, cx)?, &powers, cx)?;
        Ok(multiplies_back.then(|| powers.into_iter().map(|(factor, _)| factor).collect()))
    }
}

/// A monic factor times its conjugates over the subfield of `size` elements, which are taken out of `others`.
fn with_conjugates<F: Field>(
    field: &F,
    factor: Sparse<F>,
    others: &mut Vec<Sparse<F>>,
    size: &Int,
) -> Sparse<F> {
    let Some(size) = size.to_u64().filter(|_| field.size() > *size) else { return factor };
    let (mut product, mut conjugate) = (factor.clone(), factor);
    loop {
        conjugate.iter_mut().for_each(|(_, c)| *c = field.pow(c, size));
        let Some(at) = others.iter().position(|other| *other == conjugate) else { return product };
        let mut sums = FxHashMap::default();
        for (a, c) in others.remove(at) {
            for (b, d) in &product {
                let sum = sums.entry(a.iter().zip(b).map(|(a, b)| a + b).collect()).or_default();
                *sum = field.add(sum, &field.mul(&c, d));
            }
        }
        product = sum_of_terms(field, sums.into_iter().collect());
    }
}
