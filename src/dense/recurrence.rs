//! The shortest linear recurrence of a sequence (Massey, "Shift-register synthesis and BCH decoding").

use super::arithmetic::{Dense, add_scaled};
use super::field::Field;

pub struct Recurrence<F: Field> {
    pub values: Vec<F::Element>,
    order: usize,
    connection: Dense<F>,
    /// The connection before the order last grew, 1 over its error then, and when that was.
    earlier: (Dense<F>, F::Element, usize),
}

impl<F: Field> Recurrence<F> {
    pub fn new(field: &F) -> Self {
        let one = || vec![field.one()];
        Recurrence {
            values: Vec::new(),
            order: 0,
            connection: one(),
            earlier: (one(), field.one(), 0),
        }
    }

    pub fn push(&mut self, field: &F, value: F::Element) {
        self.values.push(value);
        let products = self.connection.iter().zip(self.values.iter().rev());
        let error =
            products.fold(Default::default(), |sum, (c, v)| field.add(&sum, &field.mul(c, v)));
        if field.is_zero(&error) {
            return;
        }
        let (count, before, (earlier, scale, then)) =
            (self.values.len(), self.connection.clone(), &self.earlier);
        add_scaled(
            field,
            &mut self.connection,
            &field.neg(&field.mul(&error, scale)),
            count - then,
            earlier,
        );
        if 2 * self.order < count {
            (self.order, self.earlier) =
                (count - self.order, (before, field.inverse(&error), count));
        }
    }

    /// Whether it has foretold two values more than it took to find.
    pub fn is_settled(&self) -> bool {
        self.values.len() >= 2 * self.order + 2
    }

    pub fn order(&self) -> usize {
        self.order
    }

    /// Monic. For a sum of geometric sequences, its roots are their ratios.
    pub fn characteristic(&self) -> Dense<F> {
        (0..=self.order)
            .rev()
            .map(|at| self.connection.get(at).cloned().unwrap_or_default())
            .collect()
    }
}
