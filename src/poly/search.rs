//! Sorting and searching among monomials.

use std::ops::Range;

use super::monomial::Packing;
use crate::budget::{Budget, Counts};

/// Sorts indices into a flat array of monomials, greatest monomial first.
pub fn sort_indices(packing: &Packing, monomials: &[u64], indices: &mut [usize], budget: &Budget) {
    let words = packing.words();
    let key = |index: usize| !packing.sort_key(monomials[index * words]);
    if words == 1 && !budget.is_counting() {
        // Nearby monomials share their top bits, which leaves room for the index in the same word.
        let (least, greatest) = indices
            .iter()
            .fold((u64::MAX, 0), |(low, high), &i| (low.min(key(i)), high.max(key(i))));
        let index_bits = usize::BITS - monomials.len().leading_zeros();
        if (greatest.wrapping_sub(least) as usize).leading_zeros() >= index_bits
            && usize::BITS == 64
        {
            indices
                .iter_mut()
                .for_each(|index| *index |= ((key(*index) - least) as usize) << index_bits);
            indices.sort_unstable();
            return indices.iter_mut().for_each(|index| *index &= (1 << index_bits) - 1);
        }
    }
    let monomial = |index: usize| &monomials[index * words..][..words];
    let (mut keyed, mut comparisons): (Vec<_>, _) =
        (indices.iter().map(|&index| (key(index), index)).collect(), 0);
    keyed.sort_unstable_by(|a, b| {
        comparisons += 1;
        a.0.cmp(&b.0).then_with(|| packing.compare(monomial(b.1), monomial(a.1)))
    });
    indices.iter_mut().zip(keyed).for_each(|(index, (_, sorted))| *index = sorted);
    budget.count(Counts { comparisons, peak_terms: indices.len() as u64, ..Counts::default() });
}

/// As `partition_point` on `0..end`, but quick when the answer is near `end`.
#[inline(always)]
pub fn partition_point_before(mut end: usize, holds: impl Fn(usize) -> bool) -> usize {
    let mut step = 1;
    while step <= end && !holds(end - step) {
        end -= step;
        step *= 2;
    }
    partition_point((end + 1).saturating_sub(step)..end, holds)
}

/// The first index in `range` where `holds` fails; it must hold of a prefix.
#[inline(always)]
pub fn partition_point(range: Range<usize>, mut holds: impl FnMut(usize) -> bool) -> usize {
    let (mut base, mut size) = (range.start, range.len());
    if size == 0 {
        return base;
    }
    while size > 1 {
        let half = size / 2;
        base = std::hint::select_unpredictable(holds(base + half), base + half, base);
        size -= half;
    }
    base + usize::from(holds(base))
}
