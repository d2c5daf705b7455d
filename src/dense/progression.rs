//! Interpolation of many polynomials at once, at the powers of one element q. Newton's divided differences then
//! need no inverses but one for each degree. The work is quadratic, which suits low degrees.

use fastrand::Rng;

use super::field::Field;
use crate::budget::Budget;
use crate::fault::Outcome;

pub struct Nodes<F: Field> {
    /// 1, q, q^2 and so on, all different.
    pub powers: Vec<F::Element>,
    /// For each, the inverse of the product of its differences from those before.
    weights: Vec<F::Element>,
}

impl<F: Field> Nodes<F> {
    /// The field has more than `count` elements.
    pub fn new(field: &F, count: usize) -> Self {
        let (one, rng, mut powers) = (field.one(), &mut Rng::with_seed(0), Vec::new());
        while powers.len() < count {
            let q = field.random(rng);
            let next = |power: &F::Element| Some(field.mul(power, &q)).filter(|next| *next != one);
            powers = std::iter::successors(Some(one.clone()), next).take(count).collect();
        }
        // Each such product is the one before, times q^(k - 1) * (q^k - 1).
        let ratios: Vec<_> =
            powers.windows(2).map(|two| field.mul(&two[0], &field.sub(&two[1], &one))).collect();
        let mut weights = vec![
            field.inverse(&ratios.iter().fold(one, |product, ratio| field.mul(&product, ratio))),
        ];
        for ratio in ratios.iter().rev() {
            weights.push(field.mul(&weights[weights.len() - 1], ratio));
        }
        weights.reverse();
        Nodes { powers, weights }
    }

    /// Takes `count` rows of values, one for each node, to the rows of coefficients from the constant up.
    pub fn interpolate(
        &self,
        field: &F,
        rows: &mut [F::Element],
        count: usize,
        budget: &Budget,
    ) -> Outcome<()> {
        let (width, mut copy) = (rows.len() / count, Vec::new());
        // Taking q^k times each row from the next removes x^k from the values.
        for (level, node) in self.powers[..count - 1].iter().enumerate() {
            budget.poll()?;
            rows[level * width..(count - 1) * width].clone_into(&mut copy);
            field.add_multiple(&mut rows[(level + 1) * width..], &field.neg(node), &copy);
        }
        // Horner's rule multiplies out Newton's form, from the innermost bracket.
        for level in (0..count).rev() {
            budget.poll()?;
            let own = &mut rows[level * width..];
            own[..width]
                .iter_mut()
                .for_each(|value| *value = field.mul(value, &self.weights[level]));
            own[width..].clone_into(&mut copy);
            field.add_multiple(own, &field.neg(&self.powers[level]), &copy);
        }
        Ok(())
    }
}
