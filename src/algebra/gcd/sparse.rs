//! Polynomials over a finite field as lists of terms, which gcds and factors are interpolated into.

use crate::dense::{self, Field};
use crate::poly::Arrange;

/// Each term's exponents and coefficient, in descending lexicographic order. Every exponent vector
/// has the same length.
pub type Sparse<F> = Vec<(Vec<u32>, <F as Field>::Element)>;

/// The sum of terms that may be in any order, repeat a monomial, or be zero.
pub fn sum_of_terms<F: Field>(field: &F, mut terms: Sparse<F>) -> Sparse<F> {
    terms.arrange_by(|a, b| b.0.cmp(&a.0));
    terms.dedup_by(|(key, value), (earlier, sum)| {
        let is_repeat = key == earlier;
        if is_repeat {
            *sum = field.add(sum, value);
        }
        is_repeat
    });
    terms.retain(|(_, value)| !field.is_zero(value));
    terms
}

/// Divided by its leading coefficient. `poly` is not zero.
pub fn monic<F: Field>(field: &F, mut poly: Sparse<F>) -> Sparse<F> {
    let inverse = field.inverse(&poly[0].1);
    poly.iter_mut().for_each(|(_, value)| *value = field.mul(value, &inverse));
    poly
}

/// The coefficients of known monomials, from their values `nodes` at a point and the polynomial's
/// `values` at its powers. That is, the `c` with `sum of c[i] * nodes[i]^(j + 1) = values[j]` for
/// every `j`; `None` if two nodes coincide or the spare equation fails.
pub fn solve_vandermonde<F: Field>(
    field: &F,
    nodes: &[F::Element],
    values: &[F::Element],
) -> Option<Vec<F::Element>> {
    let master =
        nodes.iter().fold(vec![field.one()], |poly, node| dense::with_root(field, &poly, node));
    let apply = |poly: &[F::Element]| {
        poly.iter()
            .zip(values)
            .fold(F::Element::default(), |sum, (c, v)| field.add(&sum, &field.mul(c, v)))
    };
    if !field.is_zero(&apply(&master)) {
        return None;
    }
    let unknown = |node: &F::Element| {
        // Synthetic division leaves the polynomial that vanishes at every other node.
        let mut others = master[1..].to_vec();
        for at in (1..others.len()).rev() {
            others[at - 1] = field.add(&others[at - 1], &field.mul(&others[at], node));
        }
        let weight = field.mul(&dense::evaluate(field, &others, node), node);
        (!field.is_zero(&weight)).then(|| field.mul(&apply(&others), &field.inverse(&weight)))
    };
    nodes.iter().map(unknown).collect()
}
