//! Products, and Gauss-Jordan elimination without fractions (Nakos, Turner and Williams, "Fraction-free
//! algorithms for linear and polynomial equations").

use super::dot_products;
use super::echelon::{Echelon, from_images};
use crate::algebra::fraction::{Fraction, FractionSum, cleared};
use crate::algebra::gcd::content_of_all;
use crate::fault::Outcome;
use crate::poly::{Context, Poly};

/// Rows of one length.
pub type Matrix = Vec<Vec<Fraction>>;

pub fn identity(size: usize, cx: &Context) -> Outcome<Matrix> {
    cx.budget.foresee((size as f64).powi(2) * 2.0 * size_of::<Fraction>() as f64)?;
    let entry = |is_one: bool| Poly::integer(u64::from(is_one), cx).into();
    Ok((0..size).map(|row| (0..size).map(|column| entry(row == column)).collect()).collect())
}

pub fn transposed<T: Clone>(rows: &[Vec<T>]) -> Vec<Vec<T>> {
    (0..rows.first().map_or(0, Vec::len))
        .map(|at| rows.iter().map(|row| row[at].clone()).collect())
        .collect()
}

pub fn product(left: &Matrix, right: &Matrix, cx: &Context) -> Outcome<Matrix> {
    let columns = transposed(right);
    cx.budget.foresee((left.len() * columns.len() * size_of::<Fraction>()) as f64)?;
    let constants = |lines: &Matrix| {
        lines.iter().map(|line| Fraction::constants(line)).collect::<Option<Vec<_>>>()
    };
    if let Some((rows, columns)) = constants(left).zip(constants(&columns))
        && let Some(found) = dot_products::product(&rows, &columns, cx)?
    {
        return Ok(found
            .into_iter()
            .map(|row| row.into_iter().map(Fraction::from).collect())
            .collect());
    }
    let entry = |row: &[Fraction], column: &[Fraction]| {
        cx.budget.poll()?;
        match row
            .iter()
            .zip(column)
            .map(|(a, b)| a.as_poly().zip(b.as_poly()))
            .collect::<Option<Vec<_>>>()
        {
            Some(pairs) => Poly::sum_of_products(&pairs, cx).map(Fraction::from),
            None => FractionSum::of(row.iter().zip(column).map(|(a, b)| a.mul(b, cx)), cx),
        }
    };
    let is_long = left.len() * right.len() * columns.len() > 1 << 12;
    cx.budget.map(left.iter().collect(), is_long, |row| {
        columns.iter().map(|column| entry(row, column)).collect()
    })
}

/// Over a domain.
pub(super) fn echelon(matrix: &Matrix, cx: &Context) -> Outcome<Echelon> {
    cx.ring.require_domain()?;
    let rows = matrix.iter().map(|row| Ok(cleared(row, cx)?.0)).collect::<Outcome<Vec<_>>>()?;
    from_images(&rows, cx)?.map_or_else(|| without_fractions(rows, cx), Ok)
}

/// Each entry is a minor, so the division by the last pivot is exact.
pub fn without_fractions(mut rows: Vec<Vec<Poly>>, cx: &Context) -> Outcome<Echelon> {
    let (mut pivots, mut scale, width) =
        (Vec::new(), Poly::one(cx), rows.first().map_or(0, Vec::len));
    for column in 0..width {
        cx.budget.report("columns eliminated", column as u64, width as u64);
        let usable = (pivots.len()..rows.len()).filter(|&at| !rows[at][column].is_zero());
        let Some(at) = usable.min_by_key(|&at| rows[at][column].term_count()) else { continue };
        let top = rows.remove(at);
        let is_long = rows.len() * width * top[column].term_count() > 1 << 10;
        rows = cx.budget.map(rows, is_long, |row| {
            let factor = cx.budget.poll().and_then(|()| row[column].neg(cx))?;
            let entry = |(own, above)| {
                Poly::sum_of_products(&[(own, &top[column]), (&factor, above)], cx)?
                    .known_quotient(&scale, cx)
            };
            row.iter().zip(&top).map(entry).collect()
        })?;
        scale = top[column].clone();
        rows.insert(pivots.len(), top);
        pivots.push(column);
    }
    Ok(Echelon { rows, pivots, scale })
}

pub fn rank(matrix: &Matrix, cx: &Context) -> Outcome<usize> {
    Ok(echelon(matrix, cx)?.pivots.len())
}

/// A basis over the field of fractions: a vector for each column that depends on those before it. That
/// entry is 1 if the ring allows and no variable would go below the line; otherwise the entries are coprime.
pub fn kernel(matrix: &Matrix, cx: &Context) -> Outcome<Matrix> {
    let (Echelon { rows, pivots, scale }, width) =
        (echelon(matrix, cx)?, matrix.first().map_or(0, Vec::len));
    let vector = |free: usize| {
        let mut vector = vec![Poly::ZERO; width];
        vector[free] = scale.clone();
        for (row, &pivot) in rows.iter().zip(&pivots) {
            vector[pivot] = row[free].neg(cx)?;
        }
        let mut divisor = match cx.ring.has_gcds() {
            true => content_of_all(vector.iter().collect(), cx)?,
            false => Poly::one(cx),
        };
        let rest = scale.known_quotient(&divisor, cx)?;
        if cx.ring.is_field() && rest.is_coefficient() {
            divisor = scale.clone();
        } else if cx.ring.is_ordered()
            && rest.leading_coefficient(cx)?.constant_numerator().is_negative()
        {
            divisor = divisor.neg(cx)?;
        }
        vector
            .into_iter()
            .map(|entry| Fraction::from(entry).div(&divisor.clone().into(), cx))
            .collect()
    };
    (0..width).filter(|column| !pivots.contains(column)).map(vector).collect()
}
