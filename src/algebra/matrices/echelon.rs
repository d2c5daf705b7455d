//! Echelon forms from their images modulo primes. One prime suggests the pivots, Hadamard's bound fixes how many
//! give the entries, and the result is checked against the rows that were left out.

use super::entries::{MIN_SIZE, images, mapped, whole_rows};
use super::p_adic;
use crate::algebra::modular::driver;
use crate::algebra::modular::images::Sizes;
use crate::algebra::modular::residue_fields::ResidueField;
use crate::dense::{self, Eliminated, Field, with_field};
use crate::fault::Outcome;
use crate::poly::{Context, Poly};
use crate::ring::{Int, WordModulus};

/// The reduced echelon form, times `scale`.
pub struct Echelon {
    pub rows: Vec<Vec<Poly>>,
    /// For each row that is not zero, the column in which it has `scale` and the others have 0.
    pub pivots: Vec<usize>,
    pub scale: Poly,
}

/// Of constants, over a domain. `None` if the method does not suit, or the first prime was unlucky.
pub fn from_images(rows: &[Vec<Poly>], cx: &Context) -> Outcome<Option<Echelon>> {
    let (width, budget) = (rows.first().map_or(0, Vec::len), &cx.budget);
    if rows.len().min(width) < MIN_SIZE || !rows.iter().flatten().all(Poly::is_constant) {
        return Ok(None);
    }
    if cx.ring.is_finite_field() {
        return with_field!(cx.ring, |field| {
            let done = Eliminated::of(field, images(field, rows), budget)?;
            let others = done.other_columns(budget)?.concat();
            let others =
                others.iter().map(|c| Poly::constant(field.preimage(c).unwrap_or_default()));
            Ok(Some(assembled(done.pivots, Poly::one(cx), others, width)))
        });
    }
    let (first, (rows, _)) = (WordModulus::first_prime(), whole_rows(rows, cx)?);
    // Independent columns need no more proof, and no scale.
    let independent = || assembled((0..width).collect(), Poly::one(cx), std::iter::empty(), width);
    if let Some(by) = cx.ring.extension() {
        let fields = ResidueField::all(by, &first, budget)?;
        let Some(place) = fields.first() else { return Ok(None) };
        let rank = with_field!(place.ring, |field| {
            Eliminated::of(field, mapped(&rows, |c| field.image_of(&place.image_of(c))), budget)?
                .pivots
                .len()
        });
        return Ok((rank == width).then(independent));
    }
    let Eliminated { pivots, sources, .. } = Eliminated::of(&first, images(&first, &rows), budget)?;
    if pivots.len() == width {
        return Ok(Some(independent()));
    }
    let (rank, free) = (pivots.len(), (0..width).filter(|column| !pivots.contains(column)));
    let columns: Vec<usize> = pivots.iter().copied().chain(free).collect();
    let chosen: Vec<Vec<Poly>> = sources
        .iter()
        .map(|&at| columns.iter().map(|&column| rows[at][column].clone()).collect())
        .collect();
    // By Cramer's rule, each entry times the minor is a minor.
    let image = |prime: &WordModulus| {
        let done = Eliminated::of(prime, images(prime, &chosen), budget)?;
        let serves = done.pivots.iter().copied().eq(0..rank);
        let others = serves.then(|| done.other_columns(budget)).transpose()?;
        Ok(others.map(|others| {
            [vec![done.minor], dense::scaled(prime, &others.concat(), &done.minor)].concat()
        }))
    };
    let has_few_free = rank >= p_adic::MIN_SIZE && 8 * (width - rank) <= rank;
    let values = match has_few_free.then(|| p_adic::solutions(&chosen, cx)).transpose()?.flatten() {
        Some(values) => values,
        None => {
            let bits = Sizes::of(&cx.ring).of_minors(&chosen);
            driver::integers(1 + rank * (width - rank), bits, rank > 16, budget, &image)?
        }
    };
    let mut values = values.into_iter().map(|value| Poly::integer(value, cx));
    let found = assembled(pivots, values.next().unwrap_or(Poly::ZERO), values, width);
    let is_echelon = found
        .rows
        .iter()
        .zip(&found.pivots)
        .all(|(row, &pivot)| row[..pivot].iter().all(Poly::is_zero));
    let others = (0..rows.len()).filter(|at| !sources.contains(at)).map(|at| &rows[at]).collect();
    let is_spanned = |row: &Vec<Poly>| {
        budget.poll()?;
        let product = |a: &Poly, b: &Poly| &a.constant_numerator() * &b.constant_numerator();
        Ok(columns[rank..].iter().all(|&column| {
            let parts = found
                .rows
                .iter()
                .zip(&found.pivots)
                .map(|(own, &pivot)| product(&row[pivot], &own[column]));
            parts.fold(Int::ZERO, |sum, part| &sum + &part) == product(&found.scale, &row[column])
        }))
    };
    let holds = is_echelon && !budget.map(others, rank > 16, is_spanned)?.contains(&false);
    Ok(holds.then_some(found))
}

/// Whether one column is proved to depend on those before it. A determinant would take every prime to come to 0.
pub fn is_plainly_singular(rows: &[Vec<Poly>], cx: &Context) -> Outcome<bool> {
    if !cx.ring.is_ordered() || !rows.iter().flatten().all(Poly::is_constant) {
        return Ok(false);
    }
    let (first, (rows, _)) = (WordModulus::first_prime(), whole_rows(rows, cx)?);
    let pivots = Eliminated::of(&first, images(&first, &rows), &cx.budget)?.pivots;
    let Some(free) = (0..rows.len()).find(|&at| pivots.get(at) != Some(&at)) else {
        return Ok(false);
    };
    let width = MIN_SIZE.max(free + 1).min(rows.len());
    let start: Vec<_> = rows.iter().map(|row| row[..width].to_vec()).collect();
    Ok(from_images(&start, cx)?.is_some_and(|found| found.pivots.len() < width))
}

/// From the entries of the columns that have no pivot, a column at a time.
fn assembled(
    pivots: Vec<usize>,
    scale: Poly,
    mut others: impl Iterator<Item = Poly>,
    width: usize,
) -> Echelon {
    let mut rows = vec![vec![Poly::ZERO; width]; pivots.len()];
    for column in 0..width {
        match pivots.binary_search(&column) {
            Ok(at) => rows[at][column] = scale.clone(),
            Err(_) => rows.iter_mut().zip(&mut others).for_each(|(row, entry)| row[column] = entry),
        }
    }
    Echelon { rows, pivots, scale }
}
