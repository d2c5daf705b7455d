//! Sums of products over GF(p^k) on elements in words, where the kernels would make k^2 sums over Z/p.

use rustc_hash::FxHashMap;

use super::{Context, Methods, Poly, Terms};
use crate::dense::{self, Field, Packed, Wide};
use crate::fault::Outcome;
use crate::ring::Int;

/// With more term products than this times k^4, the kernels win by being faster on each.
const FEW_PRODUCTS: usize = 1 << 8;

/// `None` unless it applies. It does not under `stats` or a `set` choice, which are about the general methods.
pub fn sum_of_products(pairs: &[(Poly, Poly)], size: usize, cx: &Context) -> Outcome<Option<Poly>> {
    if cx.methods != Methods::default() || cx.budget.is_counting() {
        return Ok(None);
    }
    match Packed::of(&cx.ring) {
        Some(field) => over(&field, pairs, size, cx),
        None => Wide::of(&cx.ring).map_or(Ok(None), |field| over(&field, pairs, size, cx)),
    }
}

fn over<F: Field>(
    field: &F,
    pairs: &[(Poly, Poly)],
    size: usize,
    cx: &Context,
) -> Outcome<Option<Poly>> {
    let factors = || pairs.iter().flat_map(|(a, b)| [a, b]);
    if let [var] = &Poly::vars_of(factors())[..]
        && factors().all(Poly::is_dense)
    {
        let mut sum = Vec::new();
        for (a, b) in pairs {
            let product =
                dense::mul(field, &a.to_dense(field, cx)?, &b.to_dense(field, cx)?, &cx.budget)?;
            sum = dense::add(field, sum, &product);
        }
        return Poly::from_dense(field, &sum, var, cx).map(Some);
    }
    Poly::with_product_sum(pairs, cx, |frame, sum| {
        if frame.packing.words() > 1 || size > FEW_PRODUCTS * cx.ring.degree().pow(4) {
            return Ok(None);
        }
        let packed = |terms: &Terms| -> Vec<_> {
            terms.iter().map(|(monomial, c)| (monomial[0], field.image_of(c))).collect()
        };
        let mut sums = FxHashMap::<u64, F::Element>::default();
        for product in &sum.products {
            let columns = packed(product.columns);
            for (row, a) in packed(product.rows) {
                cx.budget.poll()?;
                for (column, b) in &columns {
                    let slot = sums.entry(row + column).or_default();
                    *slot = field.add(slot, &field.mul(&a, b));
                }
            }
        }
        cx.budget.foresee((sums.len() * cx.ring.degree() * size_of::<Int>()) as f64)?;
        let (monomials, values): (Vec<_>, Vec<_>) = sums
            .into_iter()
            .map(|(monomial, c)| (monomial, field.preimage(&c).unwrap_or_default()))
            .unzip();
        Poly::from_distributed(
            frame.holding(Terms::from_unsorted(frame.packing, &monomials, values, cx)?),
            cx,
        )
        .map(Some)
    })
}
