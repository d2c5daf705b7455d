//! Euclid's algorithm, and the gcds, cofactors and resultants that it gives.
//!
//! The first half of the quotients depends only on the top half of the coefficients, so long
//! inputs are halved (Thull and Yap, "A unified approach to HGCD algorithms").

use super::arithmetic::{Dense, add_scaled, derivative, monic, scaled, trim};
use super::division::divide;
use super::field::Field;
use super::product::{mul, sums_of_products};
use crate::budget::Budget;
use crate::fault::Outcome;

/// In units of the length at which transforms pay: where halving stops, and where it starts if
/// no cofactors are wanted.
const LEAST_HALVED: usize = 3;
const LEAST_HALVED_FOR_GCD: usize = 16;

type Pair<F> = [Dense<F>; 2];
/// Two columns, which take the first pair of remainders to a later one.
type Matrix<F> = [Pair<F>; 2];

/// Monic, or zero.
pub fn gcd<F: Field>(field: &F, a: Dense<F>, b: Dense<F>, budget: &Budget) -> Outcome<Dense<F>> {
    let last = Euclid { field, budget, quotients: None }.last_remainder([a, b])?;
    Ok(monic(field, &last))
}

pub fn is_squarefree<F: Field>(field: &F, poly: &[F::Element], budget: &Budget) -> Outcome<bool> {
    Ok(gcd(field, poly.to_vec(), derivative(field, poly), budget)?.len() == 1)
}

/// `[d, s, t]` with `d = s*a + t*b` monic, and the resultant. Neither input may be zero.
pub fn extended_gcd<F: Field>(
    field: &F,
    pair: Pair<F>,
    budget: &Budget,
) -> Outcome<([Dense<F>; 3], F::Element)> {
    let mut euclid = Euclid { field, budget, quotients: Some(Vec::new()) };
    let start = Start::of(field, &pair);
    let (last, cofactors) = euclid.cofactors(pair)?;
    let scale = field.inverse(&last[last.len() - 1]);
    let row = [&last, &cofactors[0], &cofactors[1]].map(|poly| scaled(field, poly, &scale));
    Ok((row, euclid.resultant(start)))
}

/// Neither input may be zero.
pub fn resultant<F: Field>(field: &F, pair: Pair<F>, budget: &Budget) -> Outcome<F::Element> {
    let mut euclid = Euclid { field, budget, quotients: Some(Vec::new()) };
    let start = Start::of(field, &pair);
    euclid.last_remainder(pair)?;
    Ok(euclid.resultant(start))
}

/// What a resultant needs to know of the inputs.
struct Start<F: Field> {
    degrees: [u64; 2],
    /// 1 over the leading coefficient of the first input of greatest degree.
    reciprocal: F::Element,
}

impl<F: Field> Start<F> {
    fn of(field: &F, [a, b]: &Pair<F>) -> Self {
        let longer = if a.len() < b.len() { b } else { a };
        Start {
            degrees: [a, b].map(|poly| poly.len() as u64 - 1),
            reciprocal: field.inverse(&longer[longer.len() - 1]),
        }
    }
}

struct Euclid<'a, F: Field> {
    field: &'a F,
    budget: &'a Budget,
    /// If wanted, the degree and leading coefficient of each quotient that is not zero.
    quotients: Option<Vec<(u64, F::Element)>>,
}

impl<F: Field> Euclid<'_, F> {
    fn last_remainder(&mut self, mut pair: Pair<F>) -> Outcome<Dense<F>> {
        self.budget.poll()?;
        while !pair[1].is_empty() {
            self.step(&mut pair, &mut [])?;
            if pair[1].len() / LEAST_HALVED_FOR_GCD >= self.field.long_from() {
                self.halve_in_two_parts(&mut pair)?;
            }
        }
        Ok(std::mem::take(&mut pair[0]))
    }

    /// The last remainder, and the row that gives it. Rows are built from the last step back, so
    /// that factors stay of like length.
    fn cofactors(&mut self, mut pair: Pair<F>) -> Outcome<(Dense<F>, Pair<F>)> {
        if pair[1].is_empty() {
            return Ok((std::mem::take(&mut pair[0]), [vec![self.field.one()], Vec::new()]));
        }
        let mut matrix = match pair[0].len() > pair[1].len() {
            true => self.halve(&mut pair)?,
            false => self.identity(),
        };
        if !pair[1].is_empty() {
            self.step(&mut pair, &mut matrix)?;
        }
        let (last, [s, t]) = self.cofactors(pair)?;
        let [[a, c], [b, d]] = &matrix;
        let sums = [&[[0, 2], [1, 3]][..], &[[0, 4], [1, 5]]];
        Ok((last, sums_of_products(self.field, &[&s, &t, a, c, b, d], sums, self.budget)?))
    }

    fn identity(&self) -> Matrix<F> {
        [[vec![self.field.one()], Vec::new()], [Vec::new(), vec![self.field.one()]]]
    }

    /// One division, which is also applied to `columns`.
    fn step(&mut self, [a, b]: &mut Pair<F>, columns: &mut [Pair<F>]) -> Outcome<()> {
        let (field, quotient) = (self.field, divide(self.field, a, b, self.budget)?);
        std::mem::swap(a, b);
        for [upper, lower] in columns {
            if quotient.len() < field.long_from() {
                let terms = quotient.iter().enumerate();
                terms.for_each(|(shift, c)| add_scaled(field, upper, &field.neg(c), shift, lower));
            } else {
                let product = mul(field, &quotient, lower, self.budget)?;
                add_scaled(field, upper, &field.neg(&field.one()), 0, &product);
            }
            std::mem::swap(upper, lower);
        }
        if let (Some(quotients), Some(lead)) = (&mut self.quotients, quotient.last()) {
            quotients.push((quotient.len() as u64 - 1, lead.clone()));
        }
        Ok(())
    }

    /// Steps until the degrees lie either side of half the first, which must be the greater.
    fn halve(&mut self, pair: &mut Pair<F>) -> Outcome<Matrix<F>> {
        let half = pair[0].len() / 2;
        if pair[0].len() / LEAST_HALVED < self.field.long_from() {
            let mut matrix = self.identity();
            while pair[1].len() > half {
                self.step(pair, &mut matrix)?;
            }
            return Ok(matrix);
        }
        let (first, second) = self.halve_in_two_parts(pair)?;
        let Some([[a, c], [b, d]]) = &second else { return Ok(first) };
        let [[e, g], [f, h]] = &first;
        let sums = [&[[0, 4], [1, 6]][..], &[[2, 4], [3, 6]], &[[0, 5], [1, 7]], &[[2, 5], [3, 7]]];
        let [a, c, b, d] =
            sums_of_products(self.field, &[a, b, c, d, e, f, g, h], sums, self.budget)?;
        Ok([[a, c], [b, d]])
    }

    fn halve_in_two_parts(
        &mut self,
        pair: &mut Pair<F>,
    ) -> Outcome<(Matrix<F>, Option<Matrix<F>>)> {
        let half = pair[0].len() / 2;
        let mut first = self.halve_top(pair, half)?;
        if pair[1].len() > half {
            self.step(pair, &mut first)?;
        }
        if pair[1].len() <= half {
            return Ok((first, None));
        }
        let cut = 2 * half + 1 - pair[0].len();
        Ok((first, Some(self.halve_top(pair, cut)?)))
    }

    /// Halves the coefficients from degree `cut` up, then takes the same steps on the rest.
    fn halve_top(&mut self, pair: &mut Pair<F>, cut: usize) -> Outcome<Matrix<F>> {
        if pair[1].len() <= cut {
            return Ok(self.identity());
        }
        self.budget.poll()?;
        let (field, mut tops) = (self.field, pair.each_mut().map(|poly| poly.split_off(cut)));
        let matrix = self.halve(&mut tops)?;
        pair.iter_mut().for_each(|poly| trim(field, poly));
        let ([[a, c], [b, d]], sums) = (&matrix, [&[[0, 4], [1, 5]][..], &[[2, 4], [3, 5]]]);
        *pair = sums_of_products(field, &[a, b, c, d, &pair[0], &pair[1]], sums, self.budget)?;
        pair.iter_mut()
            .zip(&tops)
            .for_each(|(poly, top)| add_scaled(field, poly, &field.one(), cut, top));
        Ok(matrix)
    }

    /// Each step has res(a, b) = (-1)^(deg a deg b) lc(b)^(deg a - deg r) res(b, r), and the
    /// quotients give away those degrees and coefficients.
    fn resultant(self, Start { degrees: [m, n], mut reciprocal }: Start<F>) -> F::Element {
        let (field, quotients) = (self.field, self.quotients.unwrap_or_default());
        let (mut degree, mut sign, mut product) =
            (m.max(n), if m < n { m & n } else { 0 }, field.one());
        for (at, (drop, lead)) in quotients.iter().enumerate() {
            let next_drop = quotients.get(at + 1).map_or(0, |(drop, _)| *drop);
            reciprocal = field.mul(&reciprocal, lead);
            product = field.mul(&product, &field.pow(&reciprocal, drop + next_drop));
            sign ^= degree & (degree - drop);
            degree -= drop;
        }
        match (degree, sign % 2) {
            (0, 0) => field.inverse(&product),
            (0, _) => field.neg(&field.inverse(&product)),
            _ => Default::default(),
        }
    }
}
