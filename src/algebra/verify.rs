//! Checks that a sum of products is zero, without building the products.

use crate::fault::Outcome;
use crate::poly::distributed::Frame;
use crate::poly::heap::Product;
use crate::poly::kernel::ProductSum;
use crate::poly::monomial::quotient;
use crate::poly::{BucketRoute, Context, Poly, Scan, Terms, VerifyMethod};
use crate::ring::Coeff;

/// `set buckets hybrid` leaves a bucket unmerged if it has this many terms.
/// See the geobucket routes experiment in docs/paper.md.
const LARGE_BUCKET: usize = 4096;

/// A factor as an unevaluated sum: one polynomial, or a geobucket's buckets from small to large.
#[derive(Clone)]
pub struct Factor(pub Vec<Poly>);

impl From<Poly> for Factor {
    fn from(poly: Poly) -> Factor {
        Factor(vec![poly])
    }
}

impl Factor {
    pub fn term_count(&self) -> usize {
        self.0.iter().map(Poly::term_count).sum()
    }

    pub fn merged(&self, cx: &Context) -> Outcome<Poly> {
        self.0.iter().try_fold(Poly::ZERO, |sum, bucket| sum.add(bucket, cx))
    }

    /// The parts that get heap rows of their own.
    fn routed(self, cx: &Context) -> Outcome<Vec<Poly>> {
        let least_kept = match (cx.methods.verify, cx.methods.buckets) {
            (VerifyMethod::Expand, _) | (_, BucketRoute::Merge) => usize::MAX,
            (_, BucketRoute::Hybrid) => LARGE_BUCKET,
            (_, BucketRoute::Split) => 1,
        };
        let (mut kept, small): (Vec<_>, _) =
            self.0.into_iter().partition(|part| part.term_count() >= least_kept);
        kept.push(Factor(small).merged(cx)?);
        kept.retain(|part| !part.is_zero());
        Ok(kept)
    }
}

pub struct Failure {
    /// The first term of the sum that does not cancel, from the end that `set scan` chose.
    pub term: Poly,
    /// The products that reach its monomial, by index, and the coefficient each has there.
    pub contributions: Vec<(usize, Poly)>,
}

/// `None` if the products, each given by its factors, add up to zero.
pub fn check(products: Vec<Vec<Factor>>, cx: &Context) -> Outcome<Option<Failure>> {
    let (mut owners, mut pairs) = (Vec::new(), Vec::new());
    for (index, factors) in products.into_iter().enumerate() {
        cx.budget.poll()?;
        pairs.extend(paired(factors, cx)?);
        owners.resize(pairs.len(), index);
    }
    // A zero divisor can make a factor vanish as it is scaled.
    let live = owners.into_iter().zip(&pairs).filter(|(_, (a, b))| !a.is_zero() && !b.is_zero());
    let (owners, pairs): (Vec<usize>, Vec<_>) = live.map(|(owner, (a, b))| (owner, (a, b))).unzip();
    let (pairs, denominator) = Poly::over_one_denominator(&pairs, cx)?;
    let expanded = match cx.methods.verify {
        VerifyMethod::Expand => {
            Some(pairs.iter().try_fold(Poly::ZERO, |sum, (a, b)| sum.add(&a.mul(b, cx)?, cx))?)
        }
        _ => None,
    };
    if expanded.as_ref().is_some_and(Poly::is_zero) {
        return Ok(None);
    }

    let flat =
        pairs.iter().map(|(a, b)| Ok((a.flat(cx)?, b.flat(cx)?))).collect::<Outcome<Vec<_>>>()?;
    let flat: Vec<_> = flat.iter().map(|(a, b)| (&**a, &**b)).collect();
    let (frame, aligned) = Frame::align_products(&flat, cx)?;
    let sum = ProductSum::new(frame.packing, aligned.iter().map(|(a, b)| (&**a, &**b)));
    let wrong = match (expanded, cx.methods.verify) {
        (Some(whole), _) => {
            let at = if cx.methods.scan == Scan::Leading { 0 } else { whole.term_count() - 1 };
            whole.flat(cx)?.in_frame(&frame, cx)?.slice(at..at + 1)
        }
        (None, VerifyMethod::Heap) => sum.first_term_by_heap(cx.methods.scan, cx)?,
        (None, _) => sum.first_term(cx.methods.scan, cx)?,
    };
    if wrong.is_empty() {
        return Ok(None);
    }

    let mut contributions: Vec<(usize, Poly)> = Vec::new();
    for (owner, product) in owners.into_iter().zip(&sum.products) {
        let Some(value) = coefficient_at(product, wrong.monomial(0)) else { continue };
        let value = Poly::constant(cx.ring.reduce(value)).over(&denominator, cx)?;
        match contributions.last_mut() {
            Some((last, total)) if *last == owner => *total = total.add(&value, cx)?,
            _ => contributions.push((owner, value)),
        }
    }
    let term = Poly::from_distributed(frame.holding(wrong), cx)?.over(&denominator, cx)?;
    Ok(Some(Failure { term, contributions }))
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

/// One product as pairs of polynomials. Its two largest factors stay apart, and any others
/// are multiplied into the second.
fn paired(mut factors: Vec<Factor>, cx: &Context) -> Outcome<Vec<(Poly, Poly)>> {
    factors.sort_by_key(Factor::term_count);
    let mut next_largest = || factors.pop().unwrap_or_else(|| Poly::one(cx).into()).routed(cx);
    let (largest, second) = (next_largest()?, next_largest()?);
    let rest = factors.iter().map(|factor| factor.merged(cx)).collect::<Outcome<Vec<_>>>()?;
    let rest = Poly::product(&rest, cx)?;
    let mut pairs = Vec::new();
    for part in second {
        let part = if rest.is_one() { part } else { part.mul(&rest, cx)? };
        pairs.extend(largest.iter().map(|other| (part.clone(), other.clone())));
    }
    Ok(pairs)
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
