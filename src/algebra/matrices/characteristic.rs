//! Characteristic polynomials and inverses of square matrices.

use super::echelon::Echelon;
use super::elimination::{Matrix, echelon, identity, product};
use super::entries::mapped;
use crate::algebra::determinant;
use crate::algebra::fraction::{Fraction, cleared};
use crate::algebra::modular::images::{ImageOf, Images, Sizes, results};
use crate::dense::{self, Dense, Field};
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Univariate, Var};

/// det(var - M), in any ring. With d the common denominator, it is that of d*M at d*var, over d^n.
pub fn characteristic(matrix: &Matrix, var: &Var, cx: &Context) -> Outcome<Fraction> {
    let (size, (entries, mut bottom)) = (matrix.len(), cleared(&matrix.concat(), cx)?);
    let whole = Poly::common_denominator(entries.iter());
    let entries =
        entries.iter().map(|entry| entry.numerator_for(&whole, cx)).collect::<Outcome<Vec<_>>>()?;
    let rows: Vec<Vec<Poly>> = entries.chunks(size.max(1)).map(Vec::from).collect();
    bottom = bottom.mul(&Poly::integer(whole, cx), cx)?;
    let (mut terms, mut power) = (Vec::new(), Poly::one(cx));
    for (coefficient, exponent) in coefficients(&rows, cx)?.iter().zip(0..) {
        terms.push((exponent, coefficient.mul(&power, cx)?));
        power = if exponent < size as u64 { power.mul(&bottom, cx)? } else { power };
    }
    terms.reverse();
    let top = Univariate::new(terms).to_poly(var, cx)?;
    if power.is_zero() { Ok(top.into()) } else { Fraction::from(top).div(&power.into(), cx) }
}

/// From the constant up. No entry has a denominator.
fn coefficients(rows: &Vec<Vec<Poly>>, cx: &Context) -> Outcome<Vec<Poly>> {
    if rows.iter().flatten().all(Poly::is_constant)
        && let Some(found) = results(&Characteristic(rows), cx)?
    {
        return Ok(found.into_iter().map(Poly::constant).collect());
    }
    Ok(determinant::characteristic(rows, cx)?.into_iter().rev().collect())
}

/// Of a matrix of constants.
struct Characteristic<'a>(&'a [Vec<Poly>]);

impl Images for Characteristic<'_> {
    fn count(&self) -> usize {
        self.0.len() + 1
    }

    fn work(&self) -> f64 {
        (self.0.len() as f64).powi(3)
    }

    fn bits(&self, sizes: &Sizes) -> f64 {
        sizes.of_minors(self.0)
    }

    fn over<F: Field>(&self, field: &F, image_of: ImageOf<F>, cx: &Context) -> Outcome<Dense<F>> {
        dense::characteristic(field, mapped(self.0, image_of), &cx.budget)
    }
}

/// `None` if the ring has no inverse for it.
pub fn inverse(matrix: &Matrix, cx: &Context) -> Outcome<Option<Matrix>> {
    let size = matrix.len();
    let (scaled, scale) = if cx.ring.is_domain() {
        let both =
            matrix.iter().zip(identity(size, cx)?).map(|(row, unit)| [row.clone(), unit].concat());
        let Echelon { rows, pivots, scale } = echelon(&both.collect(), cx)?;
        if pivots.last().is_some_and(|&last| last >= size) {
            return Ok(None);
        }
        (
            rows.into_iter()
                .map(|row| row.into_iter().skip(size).map(Fraction::from).collect())
                .collect(),
            scale,
        )
    } else {
        by_cayley_hamilton(matrix, cx)?
    };
    if !cx.ring.is_trivial() && scale.require_regular("the determinant", cx).is_err() {
        return Ok(None);
    }
    let scale = Fraction::from(scale);
    let row = |row: &Vec<Fraction>| row.iter().map(|entry| entry.checked_div(&scale, cx)).collect();
    Ok(scaled.iter().map(row).collect::<Outcome<Vec<Option<_>>>>()?.into_iter().collect())
}

/// The inverse times a scalar, and that scalar: if the characteristic polynomial is x*q + c, then M*q(M) = -c.
fn by_cayley_hamilton(matrix: &Matrix, cx: &Context) -> Outcome<(Matrix, Poly)> {
    let rows =
        matrix.iter().map(|row| row.iter().map(|entry| entry.top().clone()).collect()).collect();
    let (all, mut sum) = (determinant::characteristic(&rows, cx)?, identity(matrix.len(), cx)?);
    for coefficient in all.iter().take(matrix.len()).skip(1) {
        sum = product(&sum, matrix, cx)?;
        for (at, row) in sum.iter_mut().enumerate() {
            row[at] = row[at].add(&coefficient.clone().into(), cx)?;
        }
    }
    Ok((sum, all[matrix.len()].neg(cx)?))
}
