//! The span of some vectors, grown one at a time by Gaussian elimination.

use super::arithmetic::scaled;
use super::field::Field;
use crate::budget::Budget;
use crate::fault::Outcome;

pub struct Span<'a, F: Field> {
    field: &'a F,
    length: usize,
    /// A place where the row is 1 and later ones are 0; the row, and then how it is made from the vectors.
    rows: Vec<(usize, Vec<F::Element>)>,
    budget: &'a Budget,
}

impl<'a, F: Field> Span<'a, F> {
    pub fn new(field: &'a F, length: usize, budget: &'a Budget) -> Outcome<Self> {
        budget.poll().map(|()| Span { field, length, rows: Vec::new(), budget })
    }

    /// If the vector depends on those so far, how many times each of them it is. Otherwise it joins them.
    pub fn include(&mut self, mut vector: Vec<F::Element>) -> Outcome<Option<Vec<F::Element>>> {
        let field = self.field;
        self.budget.poll()?;
        vector.resize(self.length + self.rows.len(), Default::default());
        for (place, row) in &self.rows {
            let factor = field.neg(&vector[*place]);
            if !field.is_zero(&factor) {
                field.add_multiple(&mut vector[*place..], &factor, &row[*place..]);
            }
        }
        let Some(place) = vector[..self.length].iter().position(|value| !field.is_zero(value))
        else {
            return Ok(Some(vector[self.length..].iter().map(|value| field.neg(value)).collect()));
        };
        vector.push(field.one());
        self.rows.push((place, scaled(field, &vector, &field.inverse(&vector[place]))));
        Ok(None)
    }
}
