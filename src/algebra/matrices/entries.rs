//! A matrix's entries, in the forms that the modular methods take.

use crate::dense::Field;
use crate::fault::Outcome;
use crate::poly::{Context, Poly};
use crate::ring::{Coeff, Int};

/// A smaller matrix is quicker without primes.
pub const MIN_SIZE: usize = 6;

/// The rows with their denominators cleared, and the product of those.
pub fn whole_rows(rows: &[Vec<Poly>], cx: &Context) -> Outcome<(Vec<Vec<Poly>>, Int)> {
    let mut product = Int::ONE;
    let whole = |row: &Vec<Poly>| {
        let common = Poly::common_denominator(row.iter());
        product *= &common;
        row.iter().map(|entry| entry.numerator_for(&common, cx)).collect()
    };
    Ok((rows.iter().map(whole).collect::<Outcome<_>>()?, product))
}

/// Of constants.
pub fn mapped<E>(rows: &[Vec<Poly>], image_of: impl Fn(&Coeff) -> E) -> Vec<Vec<E>> {
    rows.iter().map(|row| row.iter().flat_map(Poly::as_constant).map(&image_of).collect()).collect()
}

pub fn images<F: Field>(field: &F, rows: &[Vec<Poly>]) -> Vec<Vec<F::Element>> {
    mapped(rows, |c| field.image_of(c))
}
