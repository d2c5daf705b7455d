//! The characteristic polynomial over a field, by way of a similar matrix that is zero below its
//! subdiagonal (Cohen, "A Course in Computational Algebraic Number Theory", section 2.2.4).

use super::arithmetic::Dense;
use super::field::Field;
use crate::budget::Budget;
use crate::fault::Outcome;

pub fn characteristic<F: Field>(
    field: &F,
    mut rows: Vec<Vec<F::Element>>,
    budget: &Budget,
) -> Outcome<Dense<F>> {
    let size = rows.len();
    for next in 1..size {
        budget.poll()?;
        let Some(pivot) = (next..size).find(|&at| !field.is_zero(&rows[at][next - 1])) else {
            continue;
        };
        rows.swap(pivot, next);
        rows.iter_mut().for_each(|row| row.swap(pivot, next));
        let (above, below) = rows.split_at_mut(next + 1);
        let (top, mut multiples) = (&above[next][next - 1..], Vec::new());
        let inverse = field.inverse(&top[0]);
        for row in below {
            let multiple = field.mul(&row[next - 1], &inverse);
            field.add_multiple(&mut row[next - 1..], &field.neg(&multiple), top);
            multiples.push(multiple);
        }
        for row in &mut rows {
            row[next] = field.add(&row[next], &field.dot(&row[next + 1..], &multiples));
        }
    }
    // That of each leading block, expanded along its last column.
    let mut blocks = vec![vec![field.one()]];
    for last in 0..size {
        budget.poll()?;
        let (mut own, mut scale) =
            ([&[Default::default()], &blocks[last][..]].concat(), field.neg(&field.one()));
        for at in (0..=last).rev() {
            field.add_multiple(&mut own, &field.mul(&scale, &rows[at][last]), &blocks[at]);
            scale = field.mul(&scale, &rows[at][at.saturating_sub(1)]);
        }
        blocks.push(own);
    }
    Ok(blocks.swap_remove(size))
}
