//! A sorted list of terms in two flat arrays, and the merge that adds two of them.

use std::iter::once_with;
use std::ops::Range;

use super::Context;
use super::monomial::{Order, Packing, product};
use super::search::{partition_point, sort_indices};
use crate::budget::{Budget, Counts};
use crate::fault::Outcome;
use crate::ring::{Coeff, Int, Ring};

/// Terms between polls of the budget in a simple loop.
pub const POLL_INTERVAL: usize = 1 << 12;

/// A list that is emptied keeps room for up to so many terms.
const MAX_ROOM_KEPT: usize = 1 << 10;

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

    /// Multiplies in place by a non-zero integer, in a ring of characteristic zero.
    pub fn scale(&mut self, factor: &Coeff, budget: &Budget) -> Outcome<()> {
        self.coefficients.iter_mut().enumerate().try_for_each(|(index, coefficient)| {
            *coefficient *= factor;
            pace(index, coefficient, budget)
        })
    }

    /// The product with one term, whose total degree must fit the packing.
    pub fn times_term(&self, term: (&[u64], &Coeff), cx: &Context) -> Outcome<Terms> {
        let mut out = Terms::new(self.packing);
        out.fill_with_multiples(self.iter(), term, cx).map(|()| out)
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

    /// Fills an empty list with `terms`, which descend under its packing, each times one term.
    #[inline]
    pub fn fill_with_multiples<'a>(
        &mut self,
        terms: impl ExactSizeIterator<Item = (&'a [u64], &'a Coeff)>,
        (monomial, coefficient): (&[u64], &Coeff),
        cx: &Context,
    ) -> Outcome<()> {
        let count = terms.len() as u64;
        cx.budget.count(Counts { term_products: count, peak_terms: count, ..Counts::default() });
        self.make_room(terms.len(), &cx.budget)?;
        if let (Some(modulus), Some(scalar), &[word]) =
            (cx.ring.word_modulus(), coefficient.parts()[0].to_u64(), monomial)
        {
            // The inner loop of Gröbner bases modulo a prime, with every test hoisted self.
            for (other, factor) in terms {
                let value = modulus.mul(factor.integer().to_i128().unwrap_or(0) as u64, scalar);
                if value != 0 {
                    self.monomials.push(word + other[0]);
                    self.coefficients.extend(once_with(|| value.into()));
                }
            }
            return Ok(());
        }
        let short =
            |value: &Coeff| value.as_integer()?.to_i64().filter(|&n| n != 0).map(i128::from);
        let scalar = short(coefficient).filter(|_| cx.ring.is_ordered());
        for (index, (other, factor)) in terms.enumerate() {
            if let (Some(scalar), Some(factor), [a], [b]) = (scalar, short(factor), monomial, other)
            {
                self.monomials.push(a + b);
                self.coefficients.extend(once_with(|| Int::small(scalar * factor).into()));
                continue;
            }
            let value = cx.ring.mul(coefficient, factor);
            pace(index, &value, &cx.budget)?;
            match (monomial, other) {
                ([a], [b]) => self.push(std::iter::once(a + b), value),
                _ => self.push(product(monomial, other), value),
            }
        }
        Ok(())
    }

    /// The sum, by merging: at most m + n - 1 comparisons.
    pub fn merge(mut self, mut other: Terms, cx: &Context) -> Outcome<Terms> {
        let mut sum = Terms::new(self.packing);
        sum.fill_with_sum([&mut self, &mut other], cx).map(|()| sum)
    }

    /// Fills an empty list as `merge` would, and leaves the two empty.
    pub fn fill_with_sum(&mut self, [a, b]: [&mut Terms; 2], cx: &Context) -> Outcome<()> {
        if a.is_empty() || b.is_empty() {
            std::mem::swap(self, if a.is_empty() { b } else { a });
            return Ok(());
        }
        let values = [a.coefficients.drain(..), b.coefficients.drain(..)];
        let outcome = self.fill_by_merging([&a.monomials, &b.monomials], values, cx);
        for used in [a, b] {
            used.monomials.clear();
            if used.coefficients.capacity() > MAX_ROOM_KEPT {
                used.shrink_to_fit();
            }
        }
        outcome
    }

    /// As `merge`, copying each coefficient as it is taken.
    pub fn plus(&self, other: &Terms, cx: &Context) -> Outcome<Terms> {
        let both = || self.coefficients.iter().chain(&other.coefficients);
        cx.budget.foresee(both().map(Coeff::bytes).sum())?;
        let values = [self, other].map(|side| side.coefficients.iter().cloned());
        let mut sum = Terms::new(self.packing);
        sum.fill_by_merging([&self.monomials, &other.monomials], values, cx).map(|()| sum)
    }

    fn fill_by_merging(
        &mut self,
        monomials: [&[u64]; 2],
        values: [impl Iterator<Item = Coeff>; 2],
        cx: &Context,
    ) -> Outcome<()> {
        // Constant widths let the compiler turn the word loops into single instructions.
        match self.packing.words() {
            1 => self.merge_words(monomials, values, 1, cx),
            2 => self.merge_words(monomials, values, 2, cx),
            words => self.merge_words(monomials, values, words, cx),
        }
    }

    /// A coefficient is moved whole and then changed in place, since rebuilding one stalls the processor.
    #[inline(always)]
    fn merge_words(
        &mut self,
        monomials: [&[u64]; 2],
        [mut left, mut right]: [impl Iterator<Item = Coeff>; 2],
        words: usize,
        cx: &Context,
    ) -> Outcome<()> {
        let ([m, n], mut i, mut j) = (monomials.map(|side| side.len() / words), 0, 0);
        let (packing, mut comparisons) = (self.packing, 0);
        self.make_room(m + n, &cx.budget)?;
        while i < m && j < n {
            let (a, b) = (&monomials[0][i * words..][..words], &monomials[1][j * words..][..words]);
            let order = packing.compare(a, b);
            comparisons += 1;
            if order.is_lt() {
                self.monomials.extend_from_slice(b);
                self.coefficients.extend(right.next());
                j += 1;
                continue;
            }
            self.monomials.extend_from_slice(a);
            self.coefficients.extend(left.next());
            i += 1;
            if order.is_eq() {
                self.add_to_last(&right.next().unwrap_or_default(), &cx.ring);
                j += 1;
            }
        }
        let (side, done, rest) = if i < m { (0, i, left) } else { (1, j, right) };
        self.monomials.extend_from_slice(&monomials[side][done * words..]);
        self.coefficients.extend(rest);
        cx.budget.count(Counts { comparisons, peak_terms: (m + n) as u64, ..Counts::default() });
        Ok(())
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
