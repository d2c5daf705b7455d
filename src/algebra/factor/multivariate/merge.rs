//! Merges factors in x until each lifts to a polynomial in x and y (Lecerf, "Sharp precision in
//! Hensel lifting for bivariate polynomial factorization").
//!
//! f g'/g is additive in g, and for a true factor has no greater degree in y than f. Its later
//! places give linear equations, and only factors that all their solutions treat alike are merged.

use fastrand::Rng;

use super::bivariate::{Plane, Rows, degree_in_y};
use crate::algebra::factor::powers::classes;
use crate::dense::{self, Dense, Field};
use crate::fault::Outcome;

/// The search for equations ends after so many points in a row that give no new one.
const BARREN_POINTS: usize = 2;

/// The factors of `f`, whose value at y = 0 has the monic coprime `factors`; those are merged to
/// match. `None` after bad luck.
pub fn factors<F: Field>(
    plane: &Plane<F>,
    f: &Rows<F>,
    factors: &mut Vec<Dense<F>>,
    rng: &mut Rng,
) -> Outcome<Option<Vec<Rows<F>>>> {
    // Each spare place gives one equation a point, and a point costs far more than a place.
    let (degree, mut spare) = (degree_in_y::<F>(f), 2 + factors.len() / 4);
    while factors.len() > 1 {
        let Some(lifted) = plane.lift(f, factors, degree + 1 + spare)? else { return Ok(None) };
        if let Some(found) = plane.polynomials(f, &lifted)? {
            return Ok(Some(found));
        }
        let classes = inseparable(plane, f, &lifted, degree + 1 + spare, rng)?;
        if classes.len() == factors.len() {
            // Past this, any false solution would give a resultant more roots than its degree.
            if spare > 2 * f.len() * degree {
                return Ok(None);
            }
            spare *= 4;
        }
        let product = |class: &Vec<usize>| {
            class.iter().try_fold(vec![plane.field.one()], |product, &at| {
                dense::mul(plane.field, &product, &factors[at], plane.budget)
            })
        };
        *factors = classes.iter().map(product).collect::<Outcome<_>>()?;
    }
    Ok(Some(vec![f.clone()]))
}

fn inseparable<F: Field>(
    plane: &Plane<F>,
    f: &Rows<F>,
    lifted: &[Rows<F>],
    places: usize,
    rng: &mut Rng,
) -> Outcome<Vec<Vec<usize>>> {
    let (field, mut equations) = (plane.field, Equations { field: plane.field, rows: Vec::new() });
    let mut barren = 0;
    // Fewer equations only merge less. The sum of all the factors always solves them.
    while barren < BARREN_POINTS && equations.rows.len() + 1 < lifted.len() {
        plane.budget.poll()?;
        barren += 1;
        let known = equations.rows.len();
        let point = field.random(rng);
        let (whole, _) = value_and_slope(field, f, &point);
        let trace = |factor: &Rows<F>| {
            let (value, slope) = value_and_slope(field, factor, &point);
            if value.first().is_none_or(|first| field.is_zero(first)) {
                return Ok(None);
            }
            plane
                .times(
                    &plane.times(&whole, &slope, places)?,
                    &plane.reciprocal(&value, places)?,
                    places,
                )
                .map(Some)
        };
        let Some(traces) = lifted.iter().map(trace).collect::<Outcome<Option<Vec<_>>>>()? else {
            continue;
        };
        for place in degree_in_y::<F>(f) + 1..places {
            equations.add(
                traces.iter().map(|trace| trace.get(place).cloned().unwrap_or_default()).collect(),
            );
        }
        barren *= usize::from(equations.rows.len() == known);
    }
    Ok(classes((0..lifted.len()).map(|unknown| equations.in_free_unknowns(unknown, lifted.len()))))
}

/// At x = `point`, by Horner's rule.
fn value_and_slope<F: Field>(
    field: &F,
    rows: &Rows<F>,
    point: &F::Element,
) -> (Dense<F>, Dense<F>) {
    let step =
        |sum: &Dense<F>, next: &Dense<F>| dense::add(field, dense::scaled(field, sum, point), next);
    rows.iter().rfold((Vec::new(), Vec::new()), |(value, slope), row| {
        (step(&value, row), step(&slope, &value))
    })
}

/// In reduced echelon form, each row with its pivot.
struct Equations<'a, F: Field> {
    field: &'a F,
    rows: Vec<(usize, Vec<F::Element>)>,
}

impl<F: Field> Equations<'_, F> {
    fn add(&mut self, mut row: Vec<F::Element>) {
        let field = self.field;
        let clear = |row: &mut Vec<F::Element>, pivot: usize, other: &[F::Element]| {
            let times = field.neg(&row[pivot]);
            field.add_multiple(row, &times, other);
        };
        self.rows.iter().for_each(|(pivot, other)| clear(&mut row, *pivot, other));
        if let Some(pivot) = row.iter().position(|c| !field.is_zero(c)) {
            let row = dense::scaled(field, &row, &field.inverse(&row[pivot]));
            self.rows.iter_mut().for_each(|(_, other)| clear(other, pivot, &row));
            self.rows.push((pivot, row));
        }
    }

    fn in_free_unknowns(&self, unknown: usize, count: usize) -> Dense<F> {
        let mut unit = vec![F::Element::default(); count];
        unit[unknown] = self.field.one();
        let row = self.rows.iter().find(|(pivot, _)| *pivot == unknown);
        dense::sub(self.field, unit, row.map_or(&[], |(_, row)| row))
    }
}
