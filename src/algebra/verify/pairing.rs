//! Brings a product of any number of factors, sums among them, down to pairs for the heaps.

use crate::fault::Outcome;
use crate::poly::{Arrange, BucketRoute, Context, Poly, VerifyMethod};

/// `set buckets hybrid` leaves a bucket unmerged if it has this many terms.
/// See the geobucket routes experiment in docs/paper.md.
const LARGE_BUCKET: usize = 4096;
/// Inside a factor, a product or sum of up to this many terms is simply worked out.
const SMALL_EXPANSION: usize = 1 << 16;

/// A factor as an unevaluated sum.
#[derive(Clone, Default)]
pub struct Factor {
    /// One polynomial, or a geobucket's buckets from small to large.
    pub buckets: Vec<Poly>,
    /// Large products, not multiplied out.
    pub pairs: Vec<(Poly, Poly)>,
}

impl From<Poly> for Factor {
    fn from(poly: Poly) -> Factor {
        Factor { buckets: vec![poly], pairs: Vec::new() }
    }
}

impl Factor {
    /// Multiplied out only if it is small.
    pub fn product(factors: Vec<Factor>, cx: &Context) -> Outcome<Factor> {
        if most_terms(&factors) > SMALL_EXPANSION {
            return Ok(Factor { buckets: Vec::new(), pairs: paired(factors, cx)? });
        }
        multiplied(&factors, cx).map(Factor::from)
    }

    /// The most terms that it can have.
    pub fn term_count(&self) -> usize {
        let products = self.pairs.iter().map(|(a, b)| a.term_count() * b.term_count());
        self.buckets.iter().map(Poly::term_count).chain(products).fold(0, usize::saturating_add)
    }

    pub fn is_constant(&self) -> bool {
        self.pairs.is_empty() && self.buckets.iter().all(Poly::is_constant)
    }

    pub fn merged(&self, cx: &Context) -> Outcome<Poly> {
        let products = Poly::sum_of_products(&self.borrowed_pairs(), cx)?;
        self.buckets.iter().try_fold(products, |sum, bucket| sum.add(bucket, cx))
    }

    fn borrowed_pairs(&self) -> Vec<(&Poly, &Poly)> {
        self.pairs.iter().map(|(a, b)| (a, b)).collect()
    }

    /// Works out its products, unless that would hold far more terms than multiplying the smaller
    /// side of each by `other_terms` terms. Only trying tells how much cancels.
    fn settle(&mut self, other_terms: usize, cx: &Context) -> Outcome<()> {
        let rows: usize = self.pairs.iter().map(|(a, b)| a.term_count().min(b.term_count())).sum();
        let limit = rows.saturating_mul(other_terms).max(SMALL_EXPANSION);
        let pairs = self.borrowed_pairs();
        let sum = if cx.methods.verify == VerifyMethod::Expand || self.term_count() / 2 <= limit {
            Some(Poly::sum_of_products(&pairs, cx)?)
        } else {
            Poly::sum_of_products_within(&pairs, limit, cx)?
        };
        if let Some(sum) = sum {
            self.buckets.push(sum);
            self.pairs.clear();
        }
        Ok(())
    }

    /// The parts that get heap rows of their own. It must be settled.
    fn routed(self, cx: &Context) -> Outcome<Vec<Poly>> {
        let least_kept = match (cx.methods.verify, cx.methods.buckets) {
            (VerifyMethod::Expand, _) | (_, BucketRoute::Merge) => usize::MAX,
            (_, BucketRoute::Hybrid) => LARGE_BUCKET,
            (_, BucketRoute::Split) => 1,
        };
        let (mut kept, buckets): (Vec<_>, _) =
            self.buckets.into_iter().partition(|part| part.term_count() >= least_kept);
        kept.push(Factor { buckets, ..self }.merged(cx)?);
        kept.retain(|part| !part.is_zero());
        Ok(kept)
    }
}

/// Pairs whose products add up to the product of `factors`. Its two largest factors stay apart,
/// and any others are multiplied into the second. A sum of large products is distributed over.
pub fn paired(mut factors: Vec<Factor>, cx: &Context) -> Outcome<Vec<(Poly, Poly)>> {
    while let Some(at) = factors.iter().position(|factor| !factor.pairs.is_empty()) {
        let mut sum = factors.swap_remove(at);
        sum.settle(most_terms(&factors), cx)?;
        if !sum.pairs.is_empty() {
            return distributed(sum, multiplied(&factors, cx)?.into(), cx);
        }
        factors.push(sum);
    }
    factors.arrange_by_key(Factor::term_count);
    let mut next_largest = || factors.pop().unwrap_or_else(|| Poly::one(cx).into()).routed(cx);
    let (largest, second) = (next_largest()?, next_largest()?);
    let rest = multiplied(&factors, cx)?;
    let mut pairs = Vec::new();
    for part in second {
        let part = if rest.is_one() { part } else { part.mul(&rest, cx)? };
        pairs.extend(largest.iter().map(|other| (part.clone(), other.clone())));
    }
    Ok(pairs)
}

fn distributed(mut sum: Factor, other: Factor, cx: &Context) -> Outcome<Vec<(Poly, Poly)>> {
    let mut pairs = Vec::new();
    for (a, b) in std::mem::take(&mut sum.pairs) {
        pairs.extend(paired(vec![a.into(), b.into(), other.clone()], cx)?);
    }
    pairs.extend(paired(vec![sum, other], cx)?);
    Ok(pairs)
}

fn most_terms(factors: &[Factor]) -> usize {
    factors.iter().map(Factor::term_count).fold(1, usize::saturating_mul)
}

fn multiplied(factors: &[Factor], cx: &Context) -> Outcome<Poly> {
    let merged = factors.iter().map(|factor| factor.merged(cx)).collect::<Outcome<Vec<_>>>()?;
    Poly::product(&merged, cx)
}
