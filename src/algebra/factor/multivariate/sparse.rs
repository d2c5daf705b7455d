//! Lifts factors in x to all the variables, one at a time, from bivariate images and sparse
//! interpolation (Chen and Monagan, "A new black box factorization algorithm: the non-monic case").
//!
//! Each variable is scaled so that the starting point is (1, 1, ...). An image fixes each factor up
//! to a constant, which the factor so far supplies, so leading coefficients need no guessing.

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::bivariate::{Plane, Rows, degree_in_y, place_of};
use super::merge;
use crate::algebra::gcd::sparse::{Sparse, solve_vandermonde, sum_of_terms};
use crate::dense::{self, Dense, Field};
use crate::fault::Outcome;

/// Tries at one variable, each with new sample points.
const ATTEMPTS: usize = 3;
/// From this many coefficients in all, the images are shared among threads.
const SHARED_SIZE: usize = 1 << 11;

/// Exponents, of x first, with a coefficient; in descending lexicographic order.
pub type Term<'a, F> = (&'a [u32], <F as Field>::Element);

pub struct Lifting<'a, F: Field> {
    pub plane: Plane<'a, F>,
    pub terms: Vec<Term<'a, F>>,
    pub rng: &'a mut Rng,
}

impl<F: Field> Lifting<'_, F> {
    /// The probable factors, up to constants, from the monic irreducible ones at the starting point.
    /// It is certain that none can be split further. `None` after bad luck.
    pub fn factors(&mut self, mut starts: Vec<Dense<F>>) -> Outcome<Option<Vec<Sparse<F>>>> {
        let (plane, count, mut first) = (&self.plane, self.terms[0].0.len(), Vec::new());
        for v in (1..count).rev() {
            let axis = plane.shifted(collected(plane.field, &self.terms, v), F::add)?;
            let Some(found) = merge::factors(plane, &axis, &mut starts, self.rng)? else {
                return Ok(None);
            };
            if found.len() == 1 {
                return Ok(Some(vec![
                    self.terms.iter().map(|(key, c)| (key.to_vec(), c.clone())).collect(),
                ]));
            }
            first = found;
        }
        let mut factors = Vec::new();
        for rows in first {
            let rows = (0..).zip(plane.shifted(rows, F::sub)?);
            let terms = rows.flat_map(|(x, row)| (0..).zip(row).map(move |(y, c)| (vec![x, y], c)));
            factors.push(sum_of_terms(plane.field, terms.collect()));
        }
        for v in 2..count {
            self.plane.budget.report("variables", v as u64, count as u64);
            let next = (0..ATTEMPTS).find_map(|_| self.with_variable(&factors, v).transpose());
            let Some(next) = next.transpose()? else { return Ok(None) };
            factors = next;
        }
        Ok(Some(factors))
    }

    /// Each coefficient of a power of the new variable is taken to have no monomial that the
    /// factor so far lacks, which fails only at an unlucky starting point.
    fn with_variable(
        &mut self,
        factors: &[Sparse<F>],
        v: usize,
    ) -> Outcome<Option<Vec<Sparse<F>>>> {
        let (plane, field) = (&self.plane, self.plane.field);
        let runs = self.terms.chunk_by(|a, b| a.0[..=v] == b.0[..=v]);
        let sum =
            |run: &[Term<F>]| run.iter().fold(Default::default(), |sum, (_, c)| field.add(&sum, c));
        let mut powers: Vec<_> =
            (1..v).map(|_| vec![field.one(), field.random(self.rng)]).collect();
        let mut whole =
            Walk::new(field, runs.map(|run| (run[0].0, sum(run))).collect(), &mut powers);
        let mut walks: Vec<_> = factors
            .iter()
            .map(|factor| {
                Walk::new(
                    field,
                    factor.iter().map(|(key, c)| (&key[..], c.clone())).collect(),
                    &mut powers,
                )
            })
            .collect();
        if !walks.iter().all(Walk::tells_terms_apart) {
            return Ok(None);
        }
        let widest = factors
            .iter()
            .flat_map(|factor| factor.chunk_by(|a, b| a.0[0] == b.0[0]))
            .map(<[_]>::len)
            .max();
        let (mut images, mut size) = (Vec::new(), 0);
        for _ in 0..=widest.unwrap_or(0) {
            plane.budget.poll()?;
            let image = whole.next(field, v);
            size += image.iter().map(Vec::len).sum::<usize>();
            let in_x = |walk: &mut Walk<F>| place_of(&walk.next(field, 0), 0);
            images.push((image, walks.iter_mut().map(in_x).collect()));
        }
        let samples = plane
            .budget
            .map(images, size > SHARED_SIZE, |(image, known)| sample(plane, image, known))?;
        let Some(samples) = samples.into_iter().collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let lifted = plane.budget.map(
            walks.iter().enumerate().collect(),
            size > SHARED_SIZE,
            |(at, walk)| {
                walk.interpolate(
                    plane,
                    &samples.iter().map(|sample| &sample[at]).collect::<Vec<_>>(),
                )
            },
        )?;
        Ok(lifted.into_iter().collect())
    }
}

/// The factors of `image` that are `known` at y = 1.
fn sample<F: Field>(
    plane: &Plane<F>,
    image: Rows<F>,
    known: Vec<Dense<F>>,
) -> Outcome<Option<Vec<Rows<F>>>> {
    let (field, image) = (plane.field, plane.shifted(image, F::add)?);
    let mut leads =
        known.iter().map(|factor| factor.last()).chain([image[image.len() - 1].first()]);
    if leads.any(|lead| lead.is_none_or(|lead| field.is_zero(lead))) {
        return Ok(None);
    }
    let monic: Vec<_> = known.iter().map(|factor| dense::monic(field, factor)).collect();
    let Some(lifted) = plane.lift(&image, &monic, degree_in_y::<F>(&image) + 1)? else {
        return Ok(None);
    };
    let Some(found) = plane.polynomials(&image, &lifted)? else { return Ok(None) };
    let matched = |(rows, known): (Rows<F>, &Dense<F>)| {
        let scale = field.mul(&known[known.len() - 1], &field.inverse(&rows[rows.len() - 1][0]));
        plane.shifted(rows.iter().map(|row| dense::scaled(field, row, &scale)).collect(), F::sub)
    };
    found.into_iter().zip(&known).map(matched).collect::<Outcome<_>>().map(Some)
}

/// The terms' values at the successive powers of one point.
struct Walk<'a, F: Field> {
    terms: Vec<Term<'a, F>>,
    ratios: Vec<F::Element>,
}

impl<'a, F: Field> Walk<'a, F> {
    /// `powers` has, for each variable from the second, the powers so far of its value.
    fn new(field: &F, terms: Vec<Term<'a, F>>, powers: &mut [Vec<F::Element>]) -> Self {
        let ratio = |(key, _): &Term<F>| {
            powers.iter_mut().zip(&key[1..]).filter(|(_, e)| **e > 0).fold(
                field.one(),
                |ratio, (table, &e)| {
                    while table.len() <= e as usize {
                        table.push(field.mul(&table[table.len() - 1], &table[1]));
                    }
                    field.mul(&ratio, &table[e as usize])
                },
            )
        };
        Walk { ratios: terms.iter().map(ratio).collect(), terms }
    }

    /// Whether no two monomials beside one power of x have the same value, as interpolation needs.
    fn tells_terms_apart(&self) -> bool {
        let mut seen = FxHashSet::default();
        self.terms.iter().zip(&self.ratios).all(|((key, _), ratio)| seen.insert((key[0], ratio)))
    }

    fn next(&mut self, field: &F, y: usize) -> Rows<F> {
        self.terms
            .iter_mut()
            .zip(&self.ratios)
            .for_each(|((_, value), ratio)| *value = field.mul(value, ratio));
        collected(field, &self.terms, y)
    }

    /// The polynomial with these monomials, times powers of y, that gave the samples.
    fn interpolate(&self, plane: &Plane<F>, samples: &[&Rows<F>]) -> Outcome<Option<Sparse<F>>> {
        let (field, mut found, mut start) = (plane.field, Vec::new(), 0);
        for run in self.terms.chunk_by(|a, b| a.0[0] == b.0[0]) {
            let (x, nodes) = (run[0].0[0] as usize, &self.ratios[start..start + run.len()]);
            start += run.len();
            for y in 0..samples.iter().map(|rows| rows[x].len()).max().unwrap_or(0) {
                plane.budget.poll()?;
                let values: Vec<_> = samples
                    .iter()
                    .map(|rows| rows[x].get(y).cloned().unwrap_or_default())
                    .collect();
                let Some(solution) = solve_vandermonde(field, nodes, &values) else {
                    return Ok(None);
                };
                found.extend(
                    run.iter()
                        .zip(solution)
                        .map(|((key, _), c)| ([key, &[y as u32][..]].concat(), c)),
                );
            }
        }
        let found = sum_of_terms(field, found);
        Ok(found.first().is_some_and(|(key, _)| key[0] == self.terms[0].0[0]).then_some(found))
    }
}

/// With every variable set to 1 but x and variable `y`; with `y` = 0, every one but x.
pub fn collected<F: Field>(field: &F, terms: &[Term<F>], y: usize) -> Rows<F> {
    let mut rows = vec![Vec::new(); terms[0].0[0] as usize + 1];
    for (key, value) in terms {
        dense::add_term(
            field,
            &mut rows[key[0] as usize],
            if y > 0 { key[y] as usize } else { 0 },
            value,
        );
    }
    rows.iter_mut().for_each(|row| dense::trim(field, row));
    rows
}
