//! Lifts factors in x to factors in x and y, one power of y - 1 at a time. Products are formed on
//! values at fixed points, which makes the cost cubic (Monagan and Paluck, "Linear Hensel lifting
//! for Z_p[x, y] for n factors with cubic cost").

use fastrand::Rng;

use crate::budget::Budget;
use crate::dense::{self, Dense, Field, Residues};
use crate::fault::Outcome;

/// For each power of x, its coefficient: a polynomial or a series in y.
pub type Rows<F> = Vec<Dense<F>>;

/// Lifts polynomials of one degree in x.
pub struct Plane<'a, F: Field> {
    pub field: &'a F,
    /// For each point, its powers.
    powers: Vec<Vec<F::Element>>,
    /// For each power of x, the weight that interpolation gives each point.
    weights: Vec<Vec<F::Element>>,
    pub budget: &'a Budget,
}

/// At one point: one factor's series from its last place back, and that of the product so far.
struct Values<E> {
    reversed: Vec<E>,
    product: Vec<E>,
    /// The part of the product's newest place that no newest place enters.
    inner: E,
}

impl<'a, F: Field> Plane<'a, F> {
    /// The field has far more elements than the degree.
    pub fn new(field: &'a F, degree: usize, rng: &mut Rng, budget: &'a Budget) -> Outcome<Self> {
        budget.foresee(2.0 * (degree * degree * size_of::<F::Element>()) as f64)?;
        let points = field.random_points(degree, rng);
        let master = points
            .iter()
            .fold(vec![field.one()], |poly, point| dense::with_root(field, &poly, point));
        let (mut powers, mut weights) = (Vec::new(), vec![Vec::new(); degree]);
        for point in &points {
            let others = dense::divide(
                field,
                &mut master.clone(),
                &[field.neg(point), field.one()],
                budget,
            )?;
            let scale = field.inverse(&dense::evaluate(field, &others, point));
            weights.iter_mut().zip(others).for_each(|(row, c)| row.push(field.mul(&c, &scale)));
            let all =
                std::iter::successors(Some(field.one()), |power| Some(field.mul(power, point)));
            powers.push(all.take(degree + 1).collect());
        }
        Ok(Plane { field, powers, weights, budget })
    }

    /// Replaces y by y + 1, or with `F::sub` by y - 1.
    pub fn shifted(
        &self,
        mut rows: Rows<F>,
        step: impl Fn(&F, &F::Element, &F::Element) -> F::Element,
    ) -> Outcome<Rows<F>> {
        for row in &mut rows {
            for done in 0..row.len() {
                self.budget.poll_cancelled()?;
                (done + 1..row.len())
                    .rev()
                    .for_each(|at| row[at - 1] = step(self.field, &row[at - 1], &row[at]));
            }
        }
        Ok(rows)
    }

    /// The monic factors of `f` modulo y^`places`, from those of its value at y = 0, where it
    /// keeps its degree. `None` if two of those share a root.
    pub fn lift(
        &self,
        f: &Rows<F>,
        factors: &[Dense<F>],
        places: usize,
    ) -> Outcome<Option<Vec<Rows<F>>>> {
        let (field, budget) = (self.field, self.budget);
        budget.foresee(
            ((2 * factors.len() + 3) * f.len() * places * size_of::<F::Element>()) as f64,
        )?;
        let reciprocal = self.reciprocal(&f[f.len() - 1], places)?;
        let monic = f
            .iter()
            .map(|row| self.times(row, &reciprocal, places))
            .collect::<Outcome<Rows<F>>>()?;
        let Some(shares) = self.partial_fractions(&place_of(&monic, 0), factors)? else {
            return Ok(None);
        };
        let blank = || vec![F::Element::default(); places];
        let empty = |_| Values { reversed: blank(), product: blank(), inner: Default::default() };
        let mut points: Vec<Vec<_>> =
            self.powers.iter().map(|_| factors.iter().map(empty).collect()).collect();
        let mut lifted: Vec<Rows<F>> =
            factors.iter().map(|factor| vec![blank(); factor.len()]).collect();
        let mut newest = factors.to_vec();
        for place in 0..places {
            budget.poll()?;
            if place > 0 {
                let known: Vec<_> =
                    points.iter_mut().map(|values| self.predict(values, place)).collect();
                let known: Vec<_> = self.weights.iter().map(|row| field.dot(row, &known)).collect();
                let error = dense::sub(field, place_of(&monic, place), &known);
                for (part, (residues, share)) in newest.iter_mut().zip(&shares) {
                    *part = residues.mul(&residues.reduce(error.clone())?, share)?;
                }
            }
            for (values, powers) in points.iter_mut().zip(&self.powers) {
                self.record(values, newest.iter().map(|part| field.dot(part, powers)), place);
            }
            for (rows, part) in lifted.iter_mut().zip(&newest) {
                rows.iter_mut().zip(part).for_each(|(row, c)| row[place] = c.clone());
            }
        }
        lifted.iter_mut().flatten().for_each(|row| dense::trim(field, row));
        Ok(Some(lifted))
    }

    /// For each factor, the inverse modulo it of the product of the others.
    fn partial_fractions(
        &self,
        whole: &Dense<F>,
        factors: &[Dense<F>],
    ) -> Outcome<Option<Vec<Share<'a, F>>>> {
        let share = |factor: &Dense<F>| {
            let others = dense::divide(self.field, &mut whole.clone(), factor, self.budget)?;
            let ([common, inverse, _], _) =
                dense::extended_gcd(self.field, [others, factor.clone()], self.budget)?;
            let residues = Residues::new(self.field, factor.clone(), self.budget)?;
            Ok((common.len() == 1).then_some((residues, inverse)))
        };
        factors.iter().map(share).collect()
    }

    /// The whole product's value at `place`, were every factor zero there.
    fn predict(&self, values: &mut [Values<F::Element>], place: usize) -> F::Element {
        let (field, last, mut sum) = (self.field, values[0].product.len() - 1, Default::default());
        for at in 1..values.len() {
            let inner = field
                .dot(&values[at - 1].product[1..place], &values[at].reversed[last + 1 - place..]);
            sum = field.add(&inner, &field.mul(&sum, &values[at].reversed[last]));
            values[at].inner = inner;
        }
        sum
    }

    fn record(
        &self,
        values: &mut [Values<F::Element>],
        newest: impl Iterator<Item = F::Element>,
        place: usize,
    ) {
        let (field, last) = (self.field, values[0].product.len() - 1);
        for (at, value) in newest.enumerate() {
            values[at].reversed[last - place] = value.clone();
            values[at].product[place] =
                match at.checked_sub(1).map(|before| &values[before].product) {
                    None => value,
                    Some(before) if place == 0 => field.mul(&before[0], &value),
                    Some(before) => {
                        let ends = [
                            field.mul(&before[0], &value),
                            field.mul(&before[place], &values[at].reversed[last]),
                        ];
                        field.add(&field.add(&ends[0], &ends[1]), &values[at].inner)
                    }
                };
        }
    }

    /// The polynomials, up to constants, that monic factors of `f` stand for. `None` if their
    /// degrees in y show that they are only series.
    pub fn polynomials(&self, f: &Rows<F>, lifted: &[Rows<F>]) -> Outcome<Option<Vec<Rows<F>>>> {
        let (field, budget, places) = (self.field, self.budget, degree_in_y::<F>(f) + 1);
        let primitive = |rows: &Rows<F>| {
            let rows = rows
                .iter()
                .map(|row| self.times(row, &f[f.len() - 1], places))
                .collect::<Outcome<Rows<F>>>()?;
            let common = |common: Dense<F>, row: &Dense<F>| match common.len() {
                1 => Ok(common),
                _ => dense::gcd(field, row.clone(), common, budget),
            };
            let content = rows.iter().try_rfold(Vec::new(), common)?;
            rows.into_iter()
                .map(|mut row| dense::divide(field, &mut row, &content, budget))
                .collect()
        };
        let found = lifted.iter().map(primitive).collect::<Outcome<Vec<Rows<F>>>>()?;
        Ok((found.iter().map(degree_in_y::<F>).sum::<usize>() < places).then_some(found))
    }

    pub fn times(&self, a: &[F::Element], b: &[F::Element], places: usize) -> Outcome<Dense<F>> {
        let mut product = dense::mul(self.field, a, b, self.budget)?;
        product.truncate(places);
        dense::trim(self.field, &mut product);
        Ok(product)
    }

    pub fn reciprocal(&self, series: &[F::Element], places: usize) -> Outcome<Dense<F>> {
        let mut padded = series.to_vec();
        padded.resize(if series.len() > 1 { places } else { 1 }, Default::default());
        dense::series_inverse(self.field, &padded, self.budget)
    }
}

type Share<'a, F> = (Residues<'a, F>, Dense<F>);

pub fn degree_in_y<F: Field>(rows: &Rows<F>) -> usize {
    rows.iter().map(Vec::len).max().unwrap_or(0).saturating_sub(1)
}

/// The coefficient of y^`place`, with any zeros on top.
pub fn place_of<E: Clone + Default>(rows: &[Vec<E>], place: usize) -> Vec<E> {
    rows.iter().map(|row| row.get(place).cloned().unwrap_or_default()).collect()
}
