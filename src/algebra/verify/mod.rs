//! Checks that a sum of products is zero, without building the products.

mod pairing;

pub use pairing::Factor;

use self::pairing::paired;
use crate::fault::Outcome;
use crate::poly::heap::Product;
use crate::poly::kernel::ProductSum;
use crate::poly::monomial::quotient;
use crate::poly::{Context, Poly, Scan, Terms, VerifyMethod};
use crate::ring::{Coeff, Int};

pub struct Failure {
    /// The first term of the sum that does not cancel, from the end that `set scan` chose.
    pub term: Poly,
    /// The products that reach its monomial, by index, and the coefficient each has there.
    pub contributions: Vec<(usize, Poly)>,
}

/// A sum of products with two factors in each, as the heaps and the kernels take it.
pub struct PairedSum {
    /// Without fractions. Their products add up to the sum times `denominator`.
    pub pairs: Vec<(Poly, Poly)>,
    pub denominator: Int,
    /// For each pair, the index of the given product that it is part of.
    owners: Vec<usize>,
}

impl PairedSum {
    /// Each product is given by its factors.
    pub fn of(products: Vec<Vec<Factor>>, cx: &Context) -> Outcome<PairedSum> {
        let (mut owners, mut pairs) = (Vec::new(), Vec::new());
        for (index, factors) in products.into_iter().enumerate() {
            cx.budget.poll()?;
            pairs.extend(paired(factors, cx)?);
            owners.resize(pairs.len(), index);
        }
        // A zero divisor can make a factor vanish as it is scaled.
        let live =
            owners.into_iter().zip(&pairs).filter(|(_, (a, b))| !a.is_zero() && !b.is_zero());
        let (owners, pairs): (Vec<usize>, Vec<_>) =
            live.map(|(owner, (a, b))| (owner, (a, b))).unzip();
        let (pairs, denominator) = Poly::over_one_denominator(&pairs, cx)?;
        Ok(PairedSum { pairs, denominator, owners })
    }

    /// `None` if the sum is zero.
    pub fn check(&self, cx: &Context) -> Outcome<Option<Failure>> {
        let PairedSum { pairs, denominator, owners } = self;
        let expanded = match cx.methods.verify {
            VerifyMethod::Expand => {
                Some(pairs.iter().try_fold(Poly::ZERO, |sum, (a, b)| sum.add(&a.mul(b, cx)?, cx))?)
            }
            _ => None,
        };
        if expanded.as_ref().is_some_and(Poly::is_zero) {
            return Ok(None);
        }

        Poly::with_product_sum(pairs, cx, |frame, sum| {
            let wrong = match (expanded, cx.methods.verify) {
                (Some(whole), _) => {
                    let at =
                        if cx.methods.scan == Scan::Leading { 0 } else { whole.term_count() - 1 };
                    whole.flat(cx)?.in_frame(frame, cx)?.slice(at..at + 1)
                }
                (None, VerifyMethod::Heap) => sum.first_term_by_heap(cx.methods.scan, cx)?,
                (None, _) => sum.first_term(cx.methods.scan, cx)?,
            };
            if wrong.is_empty() {
                return Ok(None);
            }
            let contributions = shares(owners, sum, wrong.monomial(0), denominator, cx)?;
            let term = Poly::from_distributed(frame.holding(wrong), cx)?.over(denominator, cx)?;
            Ok(Some(Failure { term, contributions }))
        })
    }
}

/// `None` if the products, each given by its factors, add up to zero.
pub fn check(products: Vec<Vec<Factor>>, cx: &Context) -> Outcome<Option<Failure>> {
    PairedSum::of(products, cx)?.check(cx)
}

/// Each owner's coefficient at `monomial`, for those whose products reach it.
fn shares(
    owners: &[usize],
    sum: &ProductSum,
    monomial: &[u64],
    denominator: &Int,
    cx: &Context,
) -> Outcome<Vec<(usize, Poly)>> {
    let mut contributions: Vec<(usize, Poly)> = Vec::new();
    for (&owner, product) in owners.iter().zip(&sum.products) {
        let Some(value) = coefficient_at(product, monomial) else { continue };
        let value = Poly::constant(cx.ring.reduce(value)).over(denominator, cx)?;
        match contributions.last_mut() {
            Some((last, total)) if *last == owner => *total = total.add(&value, cx)?,
            _ => contributions.push((owner, value)),
        }
    }
    Ok(contributions)
}

/// Whether the product of `left` is the sum of the pairs' products. Always by the heap of heaps,
/// so that it is independent of the tuned kernels that may have made them.
pub fn confirms(left: Vec<Poly>, pairs: &[(&Poly, &Poly)], cx: &Context) -> Outcome<bool> {
    let mut cx = cx.clone();
    cx.methods.verify = VerifyMethod::Heap;
    let negated = left.into_iter().chain([Poly::integer(-1i64, &cx)]).map(Factor::from).collect();
    let products = pairs.iter().map(|&(a, b)| vec![a.clone().into(), b.clone().into()]);
    Ok(check(products.chain([negated]).collect(), &cx)?.is_none())
}

/// `None` if no term product has this monomial. One binary search a row.
fn coefficient_at(product: &Product, monomial: &[u64]) -> Option<Coeff> {
    let (packing, columns): (_, &Terms) = (product.rows.packing(), product.columns);
    let mut total = None;
    for (row, value) in product.rows.iter().filter(|(row, _)| packing.divides(row, monomial)) {
        let needed: Vec<u64> = quotient(monomial, row).collect();
        let at = columns.partition_point(|column| packing.compare(column, &needed).is_gt());
        if at < columns.len() && columns.monomial(at) == needed {
            *total.get_or_insert(Coeff::ZERO) += &(value * columns.term(at).1);
        }
    }
    total
}
