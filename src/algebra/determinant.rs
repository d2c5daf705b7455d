//! Determinants, by the method that suits the entries and the ring.
//!
//! Bareiss, "Sylvester's identity and multistep integer-preserving Gaussian elimination" (1968);
//! Gentleman and Johnson, "Analysis of algorithms, a case study: determinants of matrices with
//! polynomial entries" (1976), for minors; Berkowitz, "On computing the determinant in small
//! parallel time using a small number of processors" (1984).

use std::collections::{BTreeMap, BTreeSet};

use super::fraction::{Fraction, cleared};
use super::matrices::{at_points, echelon, p_adic};
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Univariate, Var};

pub type Matrix = Vec<Vec<Poly>>;

/// With this many variables, elimination's products dwarf the minors that they yield.
const MANY_VARIABLES: usize = 3;
const MAX_MINORS: usize = 1 << 16;

/// Of a square matrix.
pub fn determinant(matrix: Matrix, cx: &Context) -> Outcome<Poly> {
    let affordable = match Poly::vars_of(matrix.iter().flatten()).len() {
        0 => 0,
        MANY_VARIABLES.. => MAX_MINORS,
        _ => matrix.len().pow(2),
    };
    if has_few_minors(&matrix, affordable) {
        by_minors(&matrix, cx)
    } else if matrix.len() >= p_adic::MIN_SIZE
        && let Some(found) = p_adic::determinant(&matrix, cx)?
    {
        Ok(found)
    } else if matrix.len() >= p_adic::MIN_SIZE && echelon::is_plainly_singular(&matrix, cx)? {
        Ok(Poly::ZERO)
    } else if let Some(found) = at_points::determinant(&matrix, cx)? {
        Ok(found)
    } else if cx.ring.is_domain() {
        by_elimination(matrix, cx, &mut |_, _, _, _| Ok(()))
    } else {
        without_division(&matrix, cx)
    }
}

/// Each row is cleared of its denominators first.
pub fn of_fractions(rows: &[Vec<Fraction>], cx: &Context) -> Outcome<Fraction> {
    let rows = rows.iter().map(|row| cleared(row, cx)).collect::<Outcome<Vec<_>>>()?;
    let (rows, bottoms): (Matrix, Vec<Poly>) = rows.into_iter().unzip();
    let top = determinant(rows, cx)?;
    if top.is_zero() {
        Ok(top.into())
    } else {
        Fraction::new(&top, &Poly::product(&bottoms, cx)?, cx)
    }
}

/// With the rows of `f` first. Neither is zero.
pub fn sylvester(f: &Poly, g: &Poly, var: &Var, cx: &Context) -> Outcome<Matrix> {
    let (f, g) = (Univariate::of(f, var, cx)?, Univariate::of(g, var, cx)?);
    let size = f.degree() + g.degree();
    cx.budget.foresee(2.0 * (size as f64).powi(2) * size_of::<Poly>() as f64)?;
    let row = |poly: &Univariate, shift: u64| {
        let exponents = (0..size).map(|column| (poly.degree() + shift).checked_sub(column));
        exponents.map(|exponent| exponent.map_or(Poly::ZERO, |e| poly.coefficient(e))).collect()
    };
    let upper = (0..g.degree()).map(|shift| row(&f, shift));
    Ok(upper.chain((0..f.degree()).map(|shift| row(&g, shift))).collect())
}

/// The places of a row's non-zero entries, outside the set of `columns`.
fn choices(row: &[Poly], columns: u128) -> impl Iterator<Item = usize> {
    (0..row.len()).filter(move |&at| columns >> at & 1 == 0 && !row[at].is_zero())
}

/// For each row, the columns that no later row reaches, which a minor must have used by then.
fn exhausted_columns(matrix: &Matrix) -> Vec<u128> {
    let last_row = |column: usize| matrix.iter().rposition(|row| !row[column].is_zero());
    let last_rows: Vec<_> = (0..matrix.len()).map(last_row).collect();
    let by_then =
        |row| (0..matrix.len()).filter(|&at| last_rows[at] <= Some(row)).map(|at| 1 << at).sum();
    (0..matrix.len()).map(by_then).collect()
}

fn has_few_minors(matrix: &Matrix, most: usize) -> bool {
    let (mut sets, mut count) = (BTreeSet::from([0u128]), 0);
    (most > 0 && matrix.len() <= 128)
        && matrix.iter().zip(exhausted_columns(matrix)).all(|(row, needed)| {
            let larger =
                sets.iter().flat_map(|&set| choices(row, set).map(move |at| set | 1 << at));
            let mut next = BTreeSet::new();
            let fits = larger.filter(|set| set & needed == needed).all(|set| {
                count += usize::from(next.insert(set));
                count <= most
            });
            sets = next;
            fits
        })
}

/// Expands row by row, keeping each minor of the rows so far. At most 128 rows.
pub(super) fn by_minors(matrix: &Matrix, cx: &Context) -> Outcome<Poly> {
    let mut minors = BTreeMap::from([(0u128, Poly::one(cx))]);
    for (row, needed) in matrix.iter().zip(exhausted_columns(matrix)) {
        let negated = row.iter().map(|entry| entry.neg(cx)).collect::<Outcome<Vec<_>>>()?;
        let mut products: BTreeMap<u128, Vec<(&Poly, &Poly)>> = BTreeMap::new();
        for (&set, minor) in &minors {
            for at in choices(row, set).filter(|at| (set | 1 << at) & needed == needed) {
                let entry = if (set >> at).count_ones() % 2 == 0 { &row[at] } else { &negated[at] };
                products.entry(set | 1 << at).or_default().push((entry, minor));
            }
        }
        let sum = |(set, pairs): (u128, Vec<_>)| {
            Ok((set, cx.budget.poll().and_then(|()| Poly::sum_of_products(&pairs, cx))?))
        };
        minors = products.into_iter().map(sum).collect::<Outcome<_>>()?;
    }
    Ok(minors.pop_first().map_or(Poly::ZERO, |(_, minor)| minor))
}

/// Sees each step: the pivot's row, the pivot, the one before, and the matrix that is left.
type Observer<'a> = &'a mut dyn FnMut(usize, &Poly, &Poly, &Matrix) -> Outcome<()>;

/// Over a domain. Each entry is a minor, so the division by the last pivot is exact.
pub fn by_elimination(mut rows: Matrix, cx: &Context, observe: Observer) -> Outcome<Poly> {
    let (mut last_pivot, mut is_negated, size) = (Poly::one(cx), false, rows.len() as u64);
    while !rows.is_empty() {
        cx.budget.report("rows eliminated", size - rows.len() as u64, size);
        let usable = (0..rows.len()).filter(|&at| !rows[at][0].is_zero());
        let Some(at) = usable.min_by_key(|&at| rows[at][0].term_count()) else {
            return Ok(Poly::ZERO);
        };
        let top = rows.remove(at);
        is_negated ^= at % 2 == 1;
        let worth_sharing =
            rows.len() * top[0].term_count() * (1 + top[0].bits() as usize / 256) > 32;
        rows = cx.budget.map(rows, worth_sharing, |row| {
            let factor = row[0].neg(cx)?;
            let entry = |(own, above): (&Poly, &Poly)| {
                cx.budget.poll()?;
                Poly::sum_of_products(&[(own, &top[0]), (&factor, above)], cx)?
                    .known_quotient(&last_pivot, cx)
            };
            row.iter().zip(&top).skip(1).map(entry).collect()
        })?;
        observe(at, &top[0], &last_pivot, &rows)?;
        last_pivot = top[0].clone();
    }
    if is_negated { last_pivot.neg(cx) } else { Ok(last_pivot) }
}

/// In any ring.
pub(super) fn without_division(matrix: &Matrix, cx: &Context) -> Outcome<Poly> {
    let constant = &characteristic(matrix, cx)?[matrix.len()];
    if matrix.len() % 2 == 1 { constant.neg(cx) } else { Ok(constant.clone()) }
}

/// The coefficients of the characteristic polynomial, leading first, in any ring. That of each leading
/// block is built from the one before.
pub(super) fn characteristic(matrix: &Matrix, cx: &Context) -> Outcome<Vec<Poly>> {
    let dot = |left: &mut dyn Iterator<Item = &Poly>, right: &[Poly]| {
        cx.budget.poll()?;
        Poly::sum_of_products(&left.zip(right).collect::<Vec<_>>(), cx)
    };
    let mut coefficients = vec![Poly::one(cx)];
    for (size, row) in matrix.iter().enumerate() {
        let mut column: Vec<Poly> =
            matrix[..size].iter().map(|above| above[size].clone()).collect();
        let mut toeplitz = vec![Poly::one(cx), row[size].neg(cx)?];
        for _ in 0..size {
            toeplitz.push(dot(&mut row.iter(), &column)?.neg(cx)?);
            column = matrix[..size]
                .iter()
                .map(|above| dot(&mut above.iter(), &column))
                .collect::<Outcome<_>>()?;
        }
        let next = (0..size + 2).map(|at| dot(&mut toeplitz[..=at].iter().rev(), &coefficients));
        coefficients = next.collect::<Outcome<_>>()?;
    }
    Ok(coefficients)
}
