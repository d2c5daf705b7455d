//! A sparse gcd in all variables at once (after Huang and Monagan, "A new sparse polynomial GCD by
//! separating terms"). The result is only probable; the caller proves it.
//!
//! Each variable becomes a number times a power of a new variable `t`, so that one input, and
//! hence the gcd, has a single leading term. A monic gcd in `t` is then the true one over that
//! term, and each of its coefficients has few terms. At the powers of one point those are
//! geometric sequences, which a recurrence tells apart (Ben-Or and Tiwari). Starting from another
//! point multiplies each by its monomial's value there, which gives away a few exponents.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::points::{term_values, walk};
use super::sparse::{Sparse, monic, solve_vandermonde, sum_of_terms};
use crate::budget::Budget;
use crate::dense::{self, Dense, Field, Recurrence};
use crate::fault::Outcome;
use crate::poly::Terms;

const MAX_DEGREE_IN_T: usize = 1 << 20;
/// Bounds on the length of the table of logarithms.
const TABLE_LENGTHS: (usize, usize) = (1 << 10, 1 << 17);
/// With fewer terms than this, the work is not shared among threads.
const SHARED_TERMS: usize = 1 << 10;

/// `degrees` bound the gcd's. Monic in the lexicographic order; `None` after bad luck, or if the
/// field is too small.
pub fn gcd<F: Field>(
    field: &F,
    inputs: &[Terms; 2],
    degrees: &[u32],
    rng: &mut Rng,
    budget: &Budget,
) -> Outcome<Option<Sparse<F>>> {
    let size = inputs[0].len() + inputs[1].len();
    let logarithms = Logarithms::new(field, degrees, size, rng);
    let values_at = |point: &[F::Element], scaled: bool| {
        inputs.each_ref().map(|terms| term_values(field, terms, point, scaled))
    };
    let coefficients = values_at(&vec![field.one(); degrees.len()], true);
    let is_present = |side: usize, at: usize| !field.is_zero(&coefficients[side][at]);
    let (Some(logarithms), Some(places)) = (logarithms, separate(inputs, &is_present, rng)) else {
        return Ok(None);
    };
    let point: Vec<_> = degrees.iter().map(|_| field.random(rng)).collect();
    let sampler = Sampler { field, places, ratios: values_at(&point, false), budget };
    let Some(sequences) = sampler.until_settled(coefficients)? else {
        return Ok(None);
    };
    let needed = sequences.iter().map(Recurrence::order).max().unwrap_or(0) + 1;
    let shifted = budget.map(logarithms.groups.iter().collect(), size > SHARED_TERMS, |group| {
        let mut values = values_at(&logarithms.start(field, group, degrees.len()), true);
        (0..needed).map(|_| sampler.next(&mut values)).collect::<Outcome<Vec<_>>>()
    })?;
    if shifted.iter().flatten().any(|sample| sample.len() != sequences.len()) {
        return Ok(None);
    }
    let parts = budget.map(
        sequences.iter().enumerate().collect(),
        size > SHARED_TERMS,
        |(place, sequence)| {
            let nodes = dense::roots(
                field,
                sequence.characteristic(),
                &mut Rng::with_seed(place as u64),
                budget,
            )?;
            let others =
                shifted.iter().map(|run| run.iter().map(|sample| sample[place].clone()).collect());
            Ok(nodes.and_then(|nodes| {
                logarithms.terms(field, degrees, &nodes, &sequence.values, others)
            }))
        },
    )?;
    let terms = parts.into_iter().collect::<Option<Vec<_>>>().map(|parts| parts.concat());
    Ok(terms.map(|terms| normalised(field, terms, inputs)))
}

/// Each term's degree in `t`, such that one input has a single term of its greatest. Only terms
/// that are present in the field count: were the single one zero there, no sequence would settle.
fn separate(
    inputs: &[Terms; 2],
    is_present: &dyn Fn(usize, usize) -> bool,
    rng: &mut Rng,
) -> Option<[Vec<usize>; 2]> {
    // This balances the cost of evaluating the inputs with that of a gcd in t.
    let span = 2 * (inputs[0].len() + inputs[1].len()).isqrt();
    let degree = inputs[0].degree().max(inputs[1].degree()).max(1) as usize;
    let bounds =
        std::iter::successors(Some((2 * span / degree).max(2)), |bound| Some(bound + bound / 2));
    bounds.take_while(|bound| bound * degree <= MAX_DEGREE_IN_T).find_map(|bound| {
        let weights: Vec<usize> =
            (0..inputs[0].packing().variables()).map(|_| rng.usize(1..=bound)).collect();
        let places = inputs.each_ref().map(|terms| -> Vec<usize> {
            let weigh = |(monomial, _)| {
                let mut weight = 0;
                terms.packing().each_power(monomial, |v, e| weight += weights[v] * e as usize);
                weight
            };
            terms.iter().map(weigh).collect()
        });
        let has_lone_end = |end: fn(usize, usize) -> usize| {
            places.iter().enumerate().any(|(side, all)| {
                let present = (0..all.len()).filter(|&at| is_present(side, at)).map(|at| all[at]);
                let end = present.clone().reduce(end);
                present.filter(|&place| Some(place) == end).count() == 1
            })
        };
        if has_lone_end(usize::max) {
            return Some(places);
        }
        has_lone_end(usize::min).then(|| {
            places.map(|all| all.into_iter().map(|place| bound * degree - place).collect())
        })
    })
}

struct Sampler<'a, F: Field> {
    field: &'a F,
    places: [Vec<usize>; 2],
    ratios: [Vec<F::Element>; 2],
    budget: &'a Budget,
}

impl<F: Field> Sampler<'_, F> {
    /// Moves every term to the next power of the point, and takes the gcd in `t`.
    fn next(&self, values: &mut [Vec<F::Element>; 2]) -> Outcome<Dense<F>> {
        let [a, b] = [0, 1].map(|side| {
            walk(self.field, &mut values[side], &self.ratios[side], &self.places[side])
        });
        dense::gcd(self.field, a, b, self.budget)
    }

    /// The sequence of each coefficient of the gcd in `t`; `None` if its degree varies.
    fn until_settled(
        &self,
        mut values: [Vec<F::Element>; 2],
    ) -> Outcome<Option<Vec<Recurrence<F>>>> {
        let mut sample = self.next(&mut values)?;
        let mut sequences: Vec<_> = sample.iter().map(|_| Recurrence::new(self.field)).collect();
        while sample.len() == sequences.len() && !sample.is_empty() {
            sequences
                .iter_mut()
                .zip(sample)
                .for_each(|(sequence, value)| sequence.push(self.field, value));
            if sequences.iter().all(Recurrence::is_settled) {
                return Ok(Some(sequences));
            }
            sample = self.next(&mut values)?;
        }
        Ok(None)
    }
}

/// Variables whose exponents are found together, each with its place value in one logarithm.
type Group = Vec<(usize, u64)>;

struct Logarithms<F: Field> {
    base: F::Element,
    table: FxHashMap<F::Element, u64>,
    groups: Vec<Group>,
}

/// Over the leading term, an exponent runs from minus the degree to the degree.
fn radix(degree: u32) -> u64 {
    2 * u64::from(degree) + 1
}

impl<F: Field> Logarithms<F> {
    fn new(field: &F, degrees: &[u32], size: usize, rng: &mut Rng) -> Option<Self> {
        let room = field.size().to_u64().unwrap_or(u64::MAX) / 8;
        let widest = radix(*degrees.iter().max()?);
        let length = (size.clamp(TABLE_LENGTHS.0, TABLE_LENGTHS.1) as u64).min(room).max(widest);
        let (mut groups, mut used, mut longest) = (Vec::<Group>::new(), length, 1);
        for (v, &degree) in degrees.iter().enumerate().filter(|(_, degree)| **degree > 0) {
            if used * radix(degree) > length {
                groups.push(Vec::new());
                used = 1;
            }
            groups.last_mut()?.push((v, used));
            used *= radix(degree);
            longest = longest.max(used);
        }
        let (base, table) = (0..8).filter(|_| length <= room).find_map(|_| {
            let base = field.random(rng);
            let powers =
                std::iter::successors(Some(field.one()), |power| Some(field.mul(power, &base)));
            let table: FxHashMap<_, _> = powers.zip(0..longest).collect();
            (table.len() as u64 == longest).then_some((base, table))
        })?;
        Some(Logarithms { base, table, groups })
    }

    fn start(&self, field: &F, group: &Group, count: usize) -> Vec<F::Element> {
        let mut point = vec![field.one(); count];
        group.iter().for_each(|&(v, place)| point[v] = field.pow(&self.base, place));
        point
    }

    /// The terms of one coefficient, with each exponent raised by its variable's degree.
    fn terms(
        &self,
        field: &F,
        degrees: &[u32],
        nodes: &[F::Element],
        values: &[F::Element],
        shifted: impl Iterator<Item = Vec<F::Element>>,
    ) -> Option<Sparse<F>> {
        let coefficients = solve_vandermonde(field, nodes, values)?;
        let inverses = coefficients.iter().map(|c| (!field.is_zero(c)).then(|| field.inverse(c)));
        let inverses = inverses.collect::<Option<Vec<_>>>()?;
        let mut keys = vec![vec![0; degrees.len()]; nodes.len()];
        for (group, values) in self.groups.iter().zip(shifted) {
            let offset = field.pow(
                &self.base,
                group.iter().map(|&(v, place)| place * u64::from(degrees[v])).sum(),
            );
            for ((key, inverse), value) in
                keys.iter_mut().zip(&inverses).zip(solve_vandermonde(field, nodes, &values)?)
            {
                let logarithm = self.table.get(&field.mul(&field.mul(&value, inverse), &offset))?;
                group.iter().for_each(|&(v, place)| {
                    key[v] = (logarithm / place % radix(degrees[v])) as u32
                });
            }
        }
        Some(keys.into_iter().zip(coefficients).collect())
    }
}

/// Sorted, monic, and with the monomial factor that the inputs share.
fn normalised<F: Field>(field: &F, mut terms: Sparse<F>, inputs: &[Terms; 2]) -> Sparse<F> {
    for v in 0..inputs[0].packing().variables() {
        let mut exponents = inputs.iter().flat_map(|input| {
            input.iter().map(|(monomial, _)| input.packing().exponent(monomial, v) as u32)
        });
        let shared =
            exponents.try_fold(u32::MAX, |least, e| (e > 0).then(|| least.min(e))).unwrap_or(0);
        let least = terms.iter().map(|(key, _)| key[v]).min().unwrap_or(0);
        terms.iter_mut().for_each(|(key, _)| key[v] = key[v] - least + shared);
    }
    monic(field, sum_of_terms(field, terms))
}
