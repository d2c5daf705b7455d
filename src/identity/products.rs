//! The products of an identity, each with the place it came from.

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
    products: Vec<Vec<Factor>>,
    labels: Vec<Label>,
    single_terms: Gatherer<'a>,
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
            are_constant: true,
            side: "left",
            item: None,
        }
    }

    pub fn push(&mut self, factors: Vec<Factor>, span: Span, cx: &Context) -> Eval<()> {
        self.are_constant &= factors.iter().all(Factor::is_constant);
        if self.products.len() >= SEPARATE_PRODUCTS
            && factors.iter().all(|factor| factor.term_count() <= 1)
        {
            let term = factors
                .iter()
                .try_fold(Poly::one(cx), |term, factor| term.mul(&factor.merged(cx)?, cx));
            return term.and_then(|term| self.single_terms.add(term)).at(span);
        }
        cx.budget
            .reserve(&mut self.products, 1)
            .and(cx.budget.reserve(&mut self.labels, 1))
            .at(span)?;
        self.products.push(factors);
        self.labels.push(Label { side: self.side, span, item: self.item });
        Ok(())
    }

    /// The last product, of the gathered single terms, has no label.
    pub fn finish(mut self) -> Outcome<(Vec<Vec<Factor>>, Vec<Label>)> {
        self.products.push(vec![self.single_terms.finish()?.into()]);
        Ok((self.products, self.labels))
    }
}
