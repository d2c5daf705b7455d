//! A sorted list of terms in two flat arrays.

mod arithmetic;

use std::ops::Range;

use super::Context;
use super::monomial::{Order, Packing};
use super::search::{partition_point, sort_indices};
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::ring::{Coeff, Ring};

/// Terms between polls of the budget in a simple loop.
pub const POLL_INTERVAL: usize = 1 << 12;

/// Strictly descending under its packing, with no zero coefficient.
#[derive(Clone, Debug, PartialEq)]
pub struct Terms {
    packing: Packing,
    monomials: Vec<u64>,
    coefficients: Vec<Coeff>,
}

impl Terms {
    pub fn new(packing: Packing) -> Terms {
        Terms { packing, monomials: Vec::new(), coefficients: Vec::new() }
    }

    pub fn with_capacity(packing: Packing, terms: usize, budget: &Budget) -> Outcome<Terms> {
        budget.foresee(terms as f64 * Terms::bytes_per_term(&packing))?;
        let monomials = Vec::with_capacity(terms * packing.words());
        Ok(Terms { packing, monomials, coefficients: Vec::with_capacity(terms) })
    }

    /// Gives an empty list room for `terms`, unless it has that already.
    #[inline]
    pub fn make_room(&mut self, terms: usize, budget: &Budget) -> Outcome<()> {
        debug_assert!(self.is_empty());
        if self.coefficients.capacity() < terms {
            *self = Terms::with_capacity(self.packing, terms, budget)?;
        }
        Ok(())
    }

    pub fn bytes_per_term(packing: &Packing) -> f64 {
        (8 * packing.words() + size_of::<Coeff>()) as f64
    }

    pub fn single(packing: Packing, monomial: &[u64], coefficient: Coeff) -> Terms {
        let mut terms = Terms::new(packing);
        terms.push(monomial.iter().copied(), coefficient);
        terms
    }

    /// From descending monomials and reduced coefficients, of which some may be zero.
    pub fn from_sorted(
        packing: Packing,
        monomials: &[u64],
        coefficients: impl Iterator<Item = Coeff>,
        budget: &Budget,
    ) -> Outcome<Terms> {
        let mut terms = Terms::with_capacity(packing, monomials.len() / packing.words(), budget)?;
        let all = monomials.chunks_exact(packing.words()).zip(coefficients);
        all.for_each(|(monomial, value)| terms.push(monomial.iter().copied(), value));
        Ok(terms)
    }

    /// Sorts, reduces and combines terms. Linear if they come sorted, either way round.
    pub fn from_unsorted(
        packing: Packing,
        monomials: &[u64],
        mut coefficients: Vec<Coeff>,
        cx: &Context,
    ) -> Outcome<Terms> {
        let monomial = |index: usize| &monomials[index * packing.words()..][..packing.words()];
        let mut terms = Terms::with_capacity(packing, coefficients.len(), &cx.budget)?;
        let mut order: Vec<usize> = (0..coefficients.len()).collect();
        sort_indices(&packing, monomials, &mut order, &cx.budget);
        for equal in order.chunk_by(|&a, &b| monomial(a).iter().eq(monomial(b))) {
            let mut sum = std::mem::take(&mut coefficients[equal[0]]);
            equal[1..].iter().for_each(|&index| sum += &coefficients[index]);
            terms.push(monomial(equal[0]).iter().copied(), cx.ring.reduce(sum));
        }
        Ok(terms)
    }

    #[inline]
    pub fn packing(&self) -> &Packing {
        &self.packing
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.coefficients.is_empty()
    }

    #[inline]
    pub fn monomial(&self, index: usize) -> &[u64] {
        &self.monomials[index * self.packing.words()..][..self.packing.words()]
    }

    #[inline]
    pub fn monomial_words(&self) -> &[u64] {
        &self.monomials
    }

    #[inline]
    pub fn coefficients(&self) -> &[Coeff] {
        &self.coefficients
    }

    /// The caller must leave none of them zero.
    pub fn coefficients_mut(&mut self) -> &mut [Coeff] {
        &mut self.coefficients
    }

    #[inline]
    pub fn term(&self, index: usize) -> (&[u64], &Coeff) {
        (self.monomial(index), &self.coefficients[index])
    }

    #[inline]
    pub fn last(&self) -> Option<(&[u64], &Coeff)> {
        self.len().checked_sub(1).map(|index| self.term(index))
    }

    pub fn iter(
        &self,
    ) -> impl DoubleEndedIterator<Item = (&[u64], &Coeff)> + ExactSizeIterator + Clone {
        self.range(0..self.len())
    }

    #[inline]
    pub fn range(
        &self,
        chosen: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = (&[u64], &Coeff)> + ExactSizeIterator + Clone {
        let words = self.packing.words();
        self.monomials[chosen.start * words..chosen.end * words]
            .chunks_exact(words)
            .zip(&self.coefficients[chosen])
    }

    /// The total degree; 0 if there are no terms.
    pub fn degree(&self) -> u64 {
        let degree = |(monomial, _)| self.packing.degree(monomial);
        match self.packing.order() {
            Order::Lex => self.iter().map(degree).max(),
            _ => self.iter().next().map(degree).max(self.last().map(degree)),
        }
        .unwrap_or(0)
    }

    /// The length of the longest coefficient.
    pub fn bits(&self) -> u64 {
        self.coefficients.iter().map(Coeff::bits).max().unwrap_or(0)
    }

    /// Sets in `support` the fields of the variables that occur.
    pub fn mark_support(&self, support: &mut [u64]) {
        for (monomial, _) in self.iter() {
            support.iter_mut().zip(monomial).for_each(|(seen, word)| *seen |= word);
        }
    }

    /// How many leading terms satisfy `holds`, which must hold of a prefix.
    #[inline]
    pub fn partition_point(&self, holds: impl Fn(&[u64]) -> bool) -> usize {
        partition_point(0..self.len(), |index| holds(self.monomial(index)))
    }

    /// Appends a term below all the others, unless its coefficient is zero.
    #[inline(always)]
    pub fn push(&mut self, monomial: impl Iterator<Item = u64>, coefficient: Coeff) {
        if !coefficient.is_zero() {
            self.monomials.extend(monomial);
            self.coefficients.push(coefficient);
        }
    }

    /// Removes the last term and returns its coefficient.
    #[inline]
    pub fn pop(&mut self) -> Option<Coeff> {
        let coefficient = self.coefficients.pop()?;
        self.monomials.truncate(self.monomials.len() - self.packing.words());
        Some(coefficient)
    }

    /// Adds to the last coefficient. If that cancels it, drops the term and returns false.
    #[inline(always)]
    pub fn add_to_last(&mut self, value: &Coeff, ring: &Ring) -> bool {
        let Some(last) = self.coefficients.last_mut() else { return false };
        ring.add_to(last, value);
        let survives = !last.is_zero();
        if !survives {
            self.pop();
        }
        survives
    }

    #[inline]
    pub fn move_last_to(&mut self, other: &mut Terms) {
        if let Some(coefficient) = self.coefficients.pop() {
            other.push(
                self.monomials.drain(self.coefficients.len() * self.packing.words()..),
                coefficient,
            );
        }
    }

    #[inline]
    pub fn reserve(&mut self, extra: usize, budget: &Budget) -> Outcome<()> {
        budget.reserve(&mut self.monomials, extra * self.packing.words())?;
        budget.reserve(&mut self.coefficients, extra)
    }

    /// Moves in terms that are all below these, leaving `lower` empty.
    pub fn append(&mut self, lower: &mut Terms, budget: &Budget) -> Outcome<()> {
        if self.is_empty() {
            std::mem::swap(self, lower);
            return Ok(());
        }
        self.reserve(lower.len(), budget)?;
        self.monomials.append(&mut lower.monomials);
        self.coefficients.append(&mut lower.coefficients);
        Ok(())
    }

    /// Moves in `lower`, if its terms are all below these and there is room for them.
    pub fn extend_below(&mut self, mut lower: Terms) -> bool {
        let is_below = |((last, _), (next, _))| self.packing.compare(last, next).is_gt();
        let fits = lower.len() <= self.coefficients.capacity() - self.len()
            && self.last().zip(lower.iter().next()).is_none_or(is_below);
        if fits {
            self.monomials.append(&mut lower.monomials);
            self.coefficients.append(&mut lower.coefficients);
        }
        fits
    }

    /// Removes and returns the terms from `index` on.
    pub fn split_off(&mut self, index: usize) -> Terms {
        Terms {
            packing: self.packing,
            monomials: self.monomials.split_off(index * self.packing.words()),
            coefficients: self.coefficients.split_off(index),
        }
    }

    pub fn slice(&self, range: Range<usize>) -> Terms {
        let words = self.packing.words();
        Terms {
            packing: self.packing,
            monomials: self.monomials[range.start * words..range.end * words].to_vec(),
            coefficients: self.coefficients[range].to_vec(),
        }
    }

    /// A copy, if the memory limit allows one.
    pub fn copy(&self, budget: &Budget) -> Outcome<Terms> {
        self.map_coefficients(budget, Coeff::clone)
    }

    pub fn shrink_to_fit(&mut self) {
        self.monomials.shrink_to_fit();
        self.coefficients.shrink_to_fit();
    }

    /// The same terms from the other end, under the reversed packing.
    pub fn reversed(mut self) -> Terms {
        self.coefficients.reverse();
        self.monomials.reverse();
        if self.packing.words() > 1 {
            self.monomials.chunks_exact_mut(self.packing.words()).for_each(<[u64]>::reverse);
        }
        Terms { packing: self.packing.reversed(), ..self }
    }

    /// Terms whose new coefficient is zero are dropped.
    pub fn map_coefficients(
        &self,
        budget: &Budget,
        mut map: impl FnMut(&Coeff) -> Coeff,
    ) -> Outcome<Terms> {
        let mut mapped = Terms::with_capacity(self.packing, self.len(), budget)?;
        for (index, (monomial, coefficient)) in self.iter().enumerate() {
            let image = map(coefficient);
            pace(index, &image, budget)?;
            mapped.push(monomial.iter().copied(), image);
        }
        Ok(mapped)
    }

    /// Moves to another packing, renumbering variable `v` as `position[v]`.
    ///
    /// The result is in order only if the monomial order and the variables' ranking are kept;
    /// otherwise use `resorted`.
    pub fn repacked(
        &self,
        packing: Packing,
        position: &[usize],
        budget: &Budget,
    ) -> Outcome<Terms> {
        let mut moved = Terms::with_capacity(packing, self.len(), budget)?;
        moved.monomials.resize(self.len() * packing.words(), 0);
        let targets = moved.monomials.chunks_exact_mut(packing.words());
        for (index, ((monomial, coefficient), target)) in self.iter().zip(targets).enumerate() {
            self.packing
                .each_power(monomial, |v, exponent| packing.raise(target, position[v], exponent));
            pace(index, coefficient, budget)?;
            moved.coefficients.push(coefficient.clone());
        }
        Ok(moved)
    }

    pub fn resorted(&self, packing: Packing, position: &[usize], cx: &Context) -> Outcome<Terms> {
        let moved = self.repacked(packing, position, &cx.budget)?;
        Terms::from_unsorted(packing, &moved.monomials, moved.coefficients, cx)
    }

    #[cfg(test)]
    pub fn is_well_formed(&self, ring: &Ring) -> bool {
        let packing = &self.packing;
        self.monomials.len() == self.len() * packing.words()
            && self.iter().all(|(m, c)| {
                !c.is_zero()
                    && ring.reduce(c.clone()) == *c
                    && packing.pack(&packing.exponents(m)) == m
            })
            && (1..self.len())
                .all(|i| packing.compare(self.monomial(i - 1), self.monomial(i)).is_gt())
    }
}

/// Polls now and then in a loop over terms, and at every coefficient large enough to be slow.
#[inline(always)]
pub fn pace(index: usize, coefficient: &Coeff, budget: &Budget) -> Outcome<()> {
    if index % POLL_INTERVAL == POLL_INTERVAL - 1 || coefficient.bits() > 1 << 13 {
        budget.poll()?;
    }
    Ok(())
}
