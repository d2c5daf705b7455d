//! Multiples of a list of terms, and the merge that adds two lists.

use std::iter::once_with;

use super::{Terms, pace};
use crate::budget::{Budget, Counts};
use crate::fault::Outcome;
use crate::poly::Context;
use crate::poly::monomial::product;
use crate::ring::{Coeff, Int};

/// A list that is emptied keeps room for up to so many terms.
const MAX_ROOM_KEPT: usize = 1 << 10;

impl Terms {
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
            // The inner loop of Gröbner bases modulo a prime, with every test hoisted out.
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
        let mut values = [a.coefficients.drain(..), b.coefficients.drain(..)];
        let take = move |side: usize, _| values[side].next().unwrap_or_default();
        let outcome = self.fill_by_merging([&a.monomials, &b.monomials], take, cx);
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
        let take = |side: usize, at: usize| [self, other][side].coefficients[at].clone();
        let mut sum = Terms::new(self.packing);
        sum.fill_by_merging([&self.monomials, &other.monomials], take, cx).map(|()| sum)
    }

    /// `take` gives a coefficient, by its side and its place there. Each side's are asked for in order.
    fn fill_by_merging(
        &mut self,
        monomials: [&[u64]; 2],
        take: impl FnMut(usize, usize) -> Coeff,
        cx: &Context,
    ) -> Outcome<()> {
        // Constant widths let the compiler turn the word loops into single instructions.
        match self.packing.words() {
            1 => self.merge_words(monomials, take, 1, cx),
            2 => self.merge_words(monomials, take, 2, cx),
            words => self.merge_words(monomials, take, words, cx),
        }
    }

    /// A coefficient is moved whole and then changed in place, since rebuilding one stalls the processor.
    #[inline(always)]
    fn merge_words(
        &mut self,
        monomials: [&[u64]; 2],
        mut take: impl FnMut(usize, usize) -> Coeff,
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
                self.coefficients.extend(once_with(|| take(1, j)));
                j += 1;
                continue;
            }
            self.monomials.extend_from_slice(a);
            self.coefficients.extend(once_with(|| take(0, i)));
            i += 1;
            if order.is_eq() {
                self.add_to_last(&take(1, j), &cx.ring);
                j += 1;
            }
        }
        let (side, rest) = if i < m { (0, i..m) } else { (1, j..n) };
        self.monomials.extend_from_slice(&monomials[side][rest.start * words..]);
        self.coefficients.extend(rest.map(|place| take(side, place)));
        cx.budget.count(Counts { comparisons, peak_terms: (m + n) as u64, ..Counts::default() });
        Ok(())
    }
}
