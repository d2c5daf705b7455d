//! Brings a sum of products over an extension to the kernels of its base ring.
//!
//! With the columns written as the sum of `a^j * columns[j]`, part k of a product is the sum over j
//! of part k of `a^j * rows`, times `columns[j]`. So each part of the whole is one sum of products
//! over the base ring, and can be collected or streamed like any other.

use super::sum::ProductSum;
use crate::fault::Outcome;
use crate::poly::heap::Product;
use crate::poly::terms::pace;
use crate::poly::{Context, Terms};
use crate::ring::Int;

/// The multiples of the rows take the square of the degree times their room, up to this many terms.
const MAX_SPREAD_TERMS: usize = 1 << 22;
/// From this degree, setting up so many sums costs more than a few products of elements in words.
const HIGH_DEGREE: usize = 16;

pub struct Components<'a> {
    sum: &'a ProductSum<'a>,
    /// For each product and each j: the parts of `a^j * rows`, and `columns[j]`.
    factors: Vec<(Vec<Terms>, Terms)>,
    pub base: Context,
}

impl<'a> Components<'a> {
    /// `None` if the ring is no extension, or its degree is too high for this to pay.
    pub fn of(sum: &'a ProductSum<'a>, cx: &Context) -> Outcome<Option<Self>> {
        let Some(root) = cx.ring.root() else { return Ok(None) };
        let degree = cx.ring.degree();
        let spread: usize = sum.products.iter().map(|p| degree * degree * p.rows.len()).sum();
        let input: usize = sum.products.iter().map(|p| degree * p.columns.len()).sum();
        let has_few_products = degree >= HIGH_DEGREE
            && cx.ring.extension().is_some_and(|by| by.in_words.is_some())
            && sum.products.iter().map(Product::size).sum::<u64>() <= (degree as u64).pow(3);
        if has_few_products || spread > MAX_SPREAD_TERMS.max(4 * input) {
            return Ok(None);
        }
        let mut factors = Vec::new();
        for Product { rows, columns } in &sum.products {
            let mut multiple = rows.copy(&cx.budget)?;
            for (j, part) in parts_of(columns, cx)?.into_iter().enumerate() {
                if j > 0 {
                    multiple = multiple.map_coefficients(&cx.budget, |c| cx.ring.mul(c, &root))?;
                }
                if !part.is_empty() {
                    factors.push((parts_of(&multiple, cx)?, part));
                }
            }
        }
        Ok(Some(Components { sum, factors, base: cx.in_ring(cx.ring.base()) }))
    }

    /// The sum for each part in turn.
    pub fn sums(&self) -> impl Iterator<Item = ProductSum<'_>> {
        let count = self.factors.iter().map(|(rows, _)| rows.len()).max().unwrap_or(0);
        (0..count).map(|k| {
            let pairs = self.factors.iter().filter_map(|(rows, part)| Some((rows.get(k)?, part)));
            ProductSum { band: self.sum.band, ..ProductSum::new(self.sum.packing, pairs) }
        })
    }

    /// The terms that have these parts.
    pub fn joined(&self, parts: &[Terms], cx: &Context) -> Outcome<Terms> {
        let packing = self.sum.packing;
        let longest = parts.iter().map(Terms::len).max().unwrap_or(0);
        let mut whole = Terms::with_capacity(packing, longest, &cx.budget)?;
        let mut pending: Vec<_> = parts.iter().map(|part| part.iter().peekable()).collect();
        loop {
            let heads = pending.iter_mut().filter_map(|part| Some(part.peek()?.0));
            let Some(next) = heads.max_by(|a, b| packing.compare(a, b)) else { return Ok(whole) };
            let values = pending.iter_mut().map(|part| {
                part.next_if(|term| term.0 == next).map_or(Int::ZERO, |(_, c)| c.integer().clone())
            });
            let value = cx.ring.element(values.collect());
            pace(whole.len(), &value, &cx.budget)?;
            whole.reserve(1, &cx.budget)?;
            whole.push(next.iter().copied(), value);
        }
    }
}

/// As far as the last that is not zero.
fn parts_of(terms: &Terms, cx: &Context) -> Outcome<Vec<Terms>> {
    let count = terms.coefficients().iter().map(|value| value.parts().len()).max().unwrap_or(0);
    (0..count).map(|k| terms.map_coefficients(&cx.budget, |value| value.part(k).into())).collect()
}
