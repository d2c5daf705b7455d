//! Products of matrices of constants, on words or integers.

use super::entries::images;
use crate::dense::{Field, with_field};
use crate::fault::Outcome;
use crate::poly::{Context, Poly};
use crate::ring::Int;

/// A row or a column over Q: its numerators, the same as words if they are short, and its denominator.
type Line = (Vec<Int>, Option<Vec<i64>>, Int);

/// Of rows and columns of constants, each entry by one dot product. `None` over a number field.
pub fn product(
    rows: &[Vec<Poly>],
    columns: &[Vec<Poly>],
    cx: &Context,
) -> Outcome<Option<Vec<Vec<Poly>>>> {
    fn table<E: Sync>(
        [rows, columns]: &[Vec<E>; 2],
        entry: impl Fn(&E, &E) -> Outcome<Poly> + Sync,
        cx: &Context,
    ) -> Outcome<Option<Vec<Vec<Poly>>>> {
        let row = |row: &E| {
            cx.budget
                .poll()
                .and_then(|()| columns.iter().map(|column| entry(row, column)).collect())
        };
        cx.budget.map(rows.iter().collect(), rows.len() * columns.len() > 256, row).map(Some)
    }
    if cx.ring.modulus().is_some() {
        return with_field!(cx.ring, |field| {
            let entry = |a: &Vec<_>, b: &Vec<_>| {
                Ok(Poly::constant(field.preimage(&field.dot(a, b)).unwrap_or_default()))
            };
            table(&[rows, columns].map(|side| images(field, side)), entry, cx)
        });
    }
    let whole = |line: &Vec<Poly>| {
        let common = Poly::common_denominator(line.iter());
        let tops: Vec<Int> = line
            .iter()
            .map(|entry| &entry.constant_numerator() * &common.over(entry.denominator()))
            .collect();
        // Products of these add up in 128 bits.
        let words: Option<Vec<i64>> =
            tops.iter().map(|top| top.to_i64().filter(|_| top.bits() <= 48)).collect();
        (tops, words, common)
    };
    let entry = |(a, short_a, over_a): &Line, (b, short_b, over_b): &Line| {
        let mut sum = Int::ZERO;
        match short_a.as_ref().zip(short_b.as_ref()) {
            Some((a, b)) => {
                sum =
                    Int::small(a.iter().zip(b).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum())
            }
            None => a.iter().zip(b).for_each(|(a, b)| sum += &(a * b)),
        }
        Poly::integer(sum, cx).over(&(over_a * over_b), cx)
    };
    match cx.ring.is_ordered() {
        true => table(&[rows, columns].map(|side| side.iter().map(whole).collect()), entry, cx),
        false => Ok(None),
    }
}
