//! The products of an identity, each with the place it came from.

use super::denominators::Product;
use crate::algebra::verify::Factor;
use crate::error::{At, Eval};
use crate::fault::Outcome;
use crate::poly::gather::Gatherer;
use crate::poly::{Context, Poly};
use crate::syntax::Span;

/// Past this many products, those that are single terms are gathered into one polynomial.
const SEPARATE_PRODUCTS: usize = 64;

/// Where a product came from.
pub struct Label {
    pub side: &'static str,
    pub span: Span,
    /// Its place in a `dot` or `sum`.
    pub item: Option<usize>,
}

/// LEFT - RIGHT, as products that are not multiplied out.
pub struct Products<'a> {
    products: Vec<Product>,
    labels: Vec<Label>,
    single_terms: Gatherer<'a>,
    /// What every product that comes now is divided by.
    pub below: Vec<Poly>,
    pub are_constant: bool,
    pub side: &'static str,
    pub item: Option<usize>,
}

impl<'a> Products<'a> {
    pub fn new(cx: &'a Context) -> Self {
        Products {
            products: Vec::new(),
            labels: Vec::new(),
            single_terms: Gatherer::new(cx),
            below: Vec::new(),
            are_constant: true,
            side: "left",
            item: None,
        }
    }

    pub fn push(&mut self, mut product: Product, span: Span, cx: &Context) -> Eval<()> {
        product.below.extend_from_slice(&self.below);
        let Product { factors, below } = &product;
        self.are_constant &= factors.iter().all(Factor::is_constant) && below.is_empty();
        if self.products.len() >= SEPARATE_PRODUCTS
            && below.is_empty()
            && factors.iter().all(|factor| factor.term_count() <= 1)
        {
            return product.merged(cx).and_then(|term| self.single_terms.add(term)).at(span);
        }
        cx.budget
            .reserve(&mut self.products, 1)
            .and(cx.budget.reserve(&mut self.labels, 1))
            .at(span)?;
        self.products.push(product);
        self.labels.push(Label { side: self.side, span, item: self.item });
        Ok(())
    }

    /// The last product, of the gathered single terms, has no label.
    pub fn finish(mut self) -> Outcome<(Vec<Product>, Vec<Label>)> {
        self.products.push(Product::of(&self.single_terms.finish()?));
        Ok((self.products, self.labels))
    }
}
