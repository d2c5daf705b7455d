//! Determinants from their images modulo primes and at points (von zur Gathen and Gerhard, "Modern Computer
//! Algebra", section 5.5). Hadamard's bound fixes how many, so nothing is left to chance.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::entries::{MIN_SIZE, whole_rows};
use crate::algebra::modular::images::{ImageOf, Images, Sizes, results};
use crate::dense::{self, Dense, Eliminated, Field};
use crate::fault::Outcome;
use crate::poly::distributed::Frame;
use crate::poly::{Context, Poly};
use crate::ring::Coeff;

const MAX_POINTS: f64 = (1 << 20) as f64;
/// Entries that fill less of their box than one slot in this many would give a sparse determinant.
const MAX_SPARSITY: f64 = 12.0;

/// A matrix with each monomial as a power of one variable (Kronecker's substitution).
#[derive(Default)]
struct Substituted<'a> {
    rows: &'a [Vec<Poly>],
    /// Of the determinant's coefficients.
    count: usize,
    /// The exponents that occur.
    exponents: Vec<usize>,
    /// The terms of each entry in turn, each with the place of its exponent.
    terms: Vec<(usize, Coeff)>,
    lengths: Vec<usize>,
}

/// `None` if the method does not suit.
pub fn determinant(rows: &[Vec<Poly>], cx: &Context) -> Outcome<Option<Poly>> {
    let (vars, entries) = (Poly::vars_of(rows.iter().flatten()), || rows.iter().flatten());
    let of_row = |row: &Vec<Poly>, var| {
        row.iter().map(|entry| entry.degree_in(var)).max().unwrap_or(0) as f64
    };
    let sides: Vec<f64> =
        vars.iter().map(|var| 1.0 + rows.iter().map(|row| of_row(row, var)).sum::<f64>()).collect();
    let count = sides.iter().product::<f64>();
    let widest: f64 = vars
        .iter()
        .map(|var| 1.0 + rows.iter().map(|row| of_row(row, var)).fold(0.0, f64::max))
        .product();
    let is_dense =
        widest <= MAX_SPARSITY * entries().map(Poly::term_count).max().unwrap_or(0) as f64;
    if rows.len() < MIN_SIZE || count > MAX_POINTS || !is_dense {
        return Ok(None);
    }
    let (frame, count) =
        (Frame::new(vars.into(), sides.iter().sum::<f64>() as u64, cx)?, count as usize);
    let (rows, denominator) = whole_rows(rows, cx)?;
    let mut matrix = Substituted { rows: &rows, count, ..Substituted::default() };
    let mut places = FxHashMap::default();
    for entry in rows.iter().flatten() {
        let mut push = |exponent: usize, value: &Coeff| {
            let place = *places.entry(exponent).or_insert(matrix.exponents.len());
            matrix.exponents.extend((place == matrix.exponents.len()).then_some(exponent));
            matrix.terms.push((place, value.clone()));
        };
        if let Some(value) = entry.as_constant() {
            push(0, value);
        } else {
            for (monomial, value) in entry.flat(cx)?.copy_in_frame(&frame, cx)?.iter() {
                let digits = frame.packing.exponents(monomial).into_iter().zip(&sides);
                push(digits.fold(0, |sum, (e, &side)| sum * side as usize + e as usize), value);
            }
        }
        matrix.lengths.push(entry.term_count().max(1));
    }
    let Some(values) = results(&matrix, cx)? else { return Ok(None) };
    let term = |(mut at, value): (usize, Coeff)| {
        let mut exponents = vec![0; sides.len()];
        for (exponent, &side) in exponents.iter_mut().zip(&sides).rev() {
            (*exponent, at) = ((at % side as usize) as u64, at / side as usize);
        }
        (exponents, value)
    };
    let terms = values.into_iter().enumerate().filter(|(_, value)| !value.is_zero()).map(term);
    Poly::from_exponents(&frame, terms, cx)?.map(|whole| whole.over(&denominator, cx)).transpose()
}

impl Images for Substituted<'_> {
    fn count(&self) -> usize {
        self.count
    }

    fn points(&self) -> usize {
        2 * self.count
    }

    fn work(&self) -> f64 {
        let is_pencil = self.exponents.iter().max() == Some(&1);
        (self.rows.len() as f64).powi(3) / 3.0 * if is_pencil { 8.0 } else { self.count as f64 }
    }

    fn bits(&self, sizes: &Sizes) -> f64 {
        sizes.of_minors(self.rows)
    }

    fn over<F: Field>(&self, field: &F, image_of: ImageOf<F>, cx: &Context) -> Outcome<Dense<F>> {
        let (count, size, budget) = (self.count, self.rows.len(), &cx.budget);
        let images: Vec<_> = self.terms.iter().map(|(_, value)| image_of(value)).collect();
        if self.exponents.iter().max() == Some(&1)
            && let Some(found) = of_pencil(field, self, &images, cx)?
        {
            return Ok(found);
        }
        let points = field.random_points(count, &mut Rng::with_seed(0));
        let value = |point: &F::Element| {
            let powers: Vec<_> =
                self.exponents.iter().map(|&e| field.pow(point, e as u64)).collect();
            let mut values = self.terms.iter().zip(&images).map(|(&(place, _), c)| {
                match self.exponents[place] {
                    0 => c.clone(),
                    _ => field.mul(c, &powers[place]),
                }
            });
            let mut entry = |&length: &usize| {
                values
                    .by_ref()
                    .take(length)
                    .reduce(|sum, c| field.add(&sum, &c))
                    .unwrap_or_default()
            };
            let rows = self.lengths.chunks(size).map(|row| row.iter().map(&mut entry).collect());
            dense::determinant(field, rows.collect(), budget)
        };
        let values = budget.map(points.iter().collect(), count * size.pow(3) > 1 << 16, value)?;
        let mut found = dense::interpolate(field, &points, &values, budget)?.unwrap_or_default();
        found.resize(count, Default::default());
        Ok(found)
    }
}

/// det(A + x*B) is det(B) times the characteristic polynomial of -B^-1*A, which takes one elimination in place of
/// one for each point. `None` if B is singular.
fn of_pencil<F: Field>(
    field: &F,
    matrix: &Substituted,
    images: &[F::Element],
    cx: &Context,
) -> Outcome<Option<Dense<F>>> {
    let (size, mut terms) = (matrix.rows.len(), matrix.terms.iter().zip(images));
    let mut rows = vec![vec![F::Element::default(); 2 * size]; size];
    for (at, &length) in matrix.lengths.iter().enumerate() {
        for ((place, _), c) in terms.by_ref().take(length) {
            match matrix.exponents[*place] {
                1 => rows[at / size][at % size] = c.clone(),
                _ => rows[at / size][size + at % size] = field.neg(c),
            }
        }
    }
    let (zero, one) = (F::Element::default(), field.one());
    let is_unit = |(at, row): (usize, &Vec<F::Element>)| {
        (0..size).all(|k| &row[k] == if k == at { &one } else { &zero })
    };
    if rows.iter().enumerate().all(is_unit) {
        let others = rows.iter_mut().map(|row| row.split_off(size)).collect();
        return dense::characteristic(field, others, &cx.budget).map(Some);
    }
    let done = Eliminated::of(field, rows, &cx.budget)?;
    if !done.pivots.iter().copied().eq(0..size) {
        return Ok(None);
    }
    let monic = dense::characteristic(field, done.other_columns(&cx.budget)?, &cx.budget)?;
    Ok(Some(dense::scaled(field, &monic, &done.minor)))
}
