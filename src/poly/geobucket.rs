//! Yan's geobuckets: an unevaluated sum whose k-th part has at most c^k terms.
//!
//! A short polynomial is merged into a short bucket, so adding it to a long one costs its own
//! length times a logarithm, where a plain merge would cost the long one's length.

use std::cmp::Ordering;
use std::mem::swap;
use std::ops::Range;

use super::monomial::Packing;
use super::{Context, LeadPlace, Terms};
use crate::budget::Counts;
use crate::fault::Outcome;
use crate::ring::Coeff;

/// The room that a list for multiples starts with, in terms.
const LEAST_ROOM: usize = 32;

pub struct Geobucket<'a> {
    packing: Packing,
    /// Each in ascending order, so that its leading term pops off the end.
    buckets: Vec<Terms>,
    /// What is on its way into a bucket, and their sum. Both are empty between calls, and are kept for
    /// their room: short reductions would otherwise spend much of their time allocating.
    incoming: Terms,
    merged: Terms,
    cx: &'a Context,
}

impl<'a> Geobucket<'a> {
    pub fn new(packing: Packing, cx: &'a Context) -> Self {
        let empty = || Terms::new(packing.reversed());
        Geobucket { packing, buckets: Vec::new(), incoming: empty(), merged: empty(), cx }
    }

    pub fn of(terms: Terms, cx: &'a Context) -> Outcome<Self> {
        let mut sum = Geobucket::new(*terms.packing(), cx);
        sum.add(terms).map(|()| sum)
    }

    /// Counting a monomial once for each bucket that has it.
    pub fn terms_held(&self) -> usize {
        self.buckets.iter().map(Terms::len).sum()
    }

    pub fn capacity(level: usize, cx: &Context) -> usize {
        cx.methods.growth.saturating_pow(level as u32)
    }

    pub fn add(&mut self, terms: Terms) -> Outcome<()> {
        self.incoming = terms.reversed();
        self.insert()
    }

    /// Adds `term` times the `chosen` terms of `terms`.
    pub fn add_multiple(
        &mut self,
        term: (&[u64], &Coeff),
        terms: &Terms,
        chosen: Range<usize>,
    ) -> Outcome<()> {
        self.incoming.make_room(LEAST_ROOM, &self.cx.budget)?;
        self.merged.make_room(LEAST_ROOM, &self.cx.budget)?;
        self.incoming.fill_with_multiples(terms.range(chosen).rev(), term, self.cx)?;
        self.insert()
    }

    fn insert(&mut self) -> Outcome<()> {
        let mut level = 0;
        while self.incoming.len() > Self::capacity(level, self.cx) {
            level += 1;
        }
        self.cascade(level)?;
        if self.cx.budget.is_counting() {
            let peak_terms = self.buckets.iter().map(|bucket| bucket.len() as u64).sum();
            self.cx.budget.count(Counts { peak_terms, ..Counts::default() });
        }
        self.settle()
    }

    /// Merges `incoming` into the bucket at `level`; what overflows goes on up.
    fn cascade(&mut self, mut level: usize) -> Outcome<()> {
        loop {
            if self.buckets.len() <= level {
                self.buckets.resize(level + 1, Terms::new(self.packing.reversed()));
            }
            self.merged.fill_with_sum([&mut self.buckets[level], &mut self.incoming], self.cx)?;
            if self.merged.len() <= Self::capacity(level, self.cx) {
                swap(&mut self.merged, &mut self.buckets[level]);
                return Ok(());
            }
            swap(&mut self.merged, &mut self.incoming);
            level += 1;
        }
    }

    fn largest(&self) -> Option<usize> {
        self.buckets.iter().rposition(|bucket| !bucket.is_empty())
    }

    /// Yan's search of every bucket's head. Equal heads are added up on the way, so the bucket
    /// returned holds the whole leading term.
    fn search(&mut self) -> Option<usize> {
        let mut comparisons = 0;
        let (mut best, mut level) = (None::<usize>, 0);
        while level < self.buckets.len() {
            let Some((head, _)) = self.buckets[level].last() else {
                level += 1;
                continue;
            };
            let rival = best.and_then(|best| self.buckets[best].last());
            comparisons += u64::from(rival.is_some());
            match (rival.map(|(rival, _)| self.packing.compare(head, rival)), best) {
                (Some(Ordering::Less), _) => {}
                (Some(Ordering::Equal), Some(other)) => {
                    let moved = self.buckets[other].pop().unwrap_or_default();
                    if !self.buckets[level].add_to_last(&moved, &self.cx.ring) {
                        (best, level) = (None, 0);
                        continue;
                    }
                    best = Some(level);
                }
                _ => best = Some(level),
            }
            level += 1;
        }
        self.cx.budget.count(Counts { comparisons, ..Counts::default() });
        best
    }

    /// The paper's improvement: moves the leading term to the largest bucket, and keeps it there.
    fn settle(&mut self) -> Outcome<()> {
        if self.cx.methods.lead == LeadPlace::Search {
            return Ok(());
        }
        if let (Some(found), Some(largest)) = (self.search(), self.largest())
            && found != largest
        {
            let (smaller, rest) = self.buckets.split_at_mut(largest);
            smaller[found].move_last_to(&mut rest[0]);
            if rest[0].len() > Self::capacity(largest, self.cx) {
                swap(&mut rest[0], &mut self.incoming);
                self.cascade(largest + 1)?;
            }
        }
        Ok(())
    }

    fn leading_level(&mut self) -> Option<usize> {
        match self.cx.methods.lead {
            LeadPlace::Largest => self.largest(),
            LeadPlace::Search => self.search(),
        }
    }

    pub fn leading(&mut self) -> Option<(&[u64], &Coeff)> {
        let level = self.leading_level()?;
        self.buckets[level].last()
    }

    /// Moves the leading term to the end of `remainder`.
    pub fn move_leading_to(&mut self, remainder: &mut Terms) -> Outcome<()> {
        if let Some(level) = self.leading_level() {
            remainder.reserve(1, &self.cx.budget)?;
            self.buckets[level].move_last_to(remainder);
        }
        self.settle()
    }

    /// Adds `term` times the first `count` terms of `divisor`, which the caller has chosen to
    /// cancel the leading term.
    pub fn cancel_leading(
        &mut self,
        term: (&[u64], &Coeff),
        divisor: &Terms,
        count: usize,
    ) -> Outcome<()> {
        if let Some(level) = self.leading_level() {
            self.buckets[level].pop();
        }
        self.add_multiple(term, divisor, 1..count)
    }

    /// Multiplies by a non-zero integer, in a ring of characteristic zero.
    pub fn scale(&mut self, factor: &Coeff) -> Outcome<()> {
        self.buckets.iter_mut().try_for_each(|bucket| bucket.scale(factor, &self.cx.budget))
    }

    /// Moves to a wider packing, as `Terms::repacked` does.
    pub fn repack(&mut self, packing: Packing, position: &[usize]) -> Outcome<()> {
        self.packing = packing;
        for bucket in self.buckets.iter_mut().chain([&mut self.incoming, &mut self.merged]) {
            *bucket = bucket.repacked(packing.reversed(), position, &self.cx.budget)?;
        }
        Ok(())
    }

    /// Bucket k is at index k, in descending order.
    pub fn into_buckets(self) -> Vec<Terms> {
        self.buckets.into_iter().map(Terms::reversed).collect()
    }

    /// Adds the buckets from small to large.
    pub fn into_terms(self) -> Outcome<Terms> {
        let empty = Terms::new(self.packing.reversed());
        let sum =
            self.buckets.into_iter().try_fold(empty, |sum, bucket| sum.merge(bucket, self.cx))?;
        Ok(sum.reversed())
    }

    #[cfg(test)]
    pub fn is_well_formed(&self) -> bool {
        let sized = |(level, bucket): (usize, &Terms)| {
            bucket.is_well_formed(&self.cx.ring) && bucket.len() <= Self::capacity(level, self.cx)
        };
        let heads: Vec<_> = self.buckets.iter().filter_map(Terms::last).collect();
        let lead_is_in_largest = heads.split_last().is_none_or(|(largest, others)| {
            others.iter().all(|other| self.packing.compare(largest.0, other.0).is_gt())
        });
        self.buckets.iter().enumerate().all(sized)
            && (self.cx.methods.lead == LeadPlace::Search || lead_is_in_largest)
    }
}
