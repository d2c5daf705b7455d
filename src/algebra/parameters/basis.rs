//! Buchberger's algorithm with polynomials for coefficients. Like pseudo-division it never divides by
//! one: it multiplies by as little as will do, and removes the content of each result.

use std::cmp::Ordering;

use crate::algebra::fraction::{Fraction, FractionSum};
use crate::algebra::gcd::content_of_all;
use crate::algebra::ideal::{Queue, Task};
use crate::fault::{Fault, Outcome};
use crate::poly::monomial::{checked_degree, product, quotient};
use crate::poly::{Arrange, Collected, Collector, Context, Poly};

/// A polynomial on its way through a reduction.
#[derive(Clone)]
pub struct Element {
    pub terms: Collected,
    /// It is the sum of these times the generators. Empty unless they are being followed.
    pub cofactors: Vec<Fraction>,
}

pub struct Reducer<'a> {
    pub collector: &'a Collector,
    pub cx: &'a Context,
}

impl Reducer<'_> {
    /// Each with a cofactor of its own, if they are to be followed.
    pub fn generators(&self, all: &[Fraction], follows: bool) -> Outcome<Vec<Element>> {
        let element = |(at, f): (usize, &Fraction)| {
            let mut cofactors =
                vec![Fraction::from(Poly::ZERO); if follows { all.len() } else { 0 }];
            cofactors.get_mut(at).into_iter().for_each(|own| *own = f.bottom().clone().into());
            Ok(Element { terms: self.collector.split(f.top(), self.cx)?, cofactors })
        };
        all.iter().enumerate().map(element).collect()
    }

    pub fn monic(&self, f: &Element) -> Outcome<Fraction> {
        Fraction::new(&self.collector.join(&f.terms, self.cx)?, &f.terms[0].1, self.cx)
    }

    fn shifted(&self, f: &Element, monomial: &[u64]) -> Outcome<Element> {
        let (packing, cx) = (self.collector.packing, self.cx);
        let term = |(key, c): &(Vec<u64>, Poly)| {
            checked_degree(u128::from(packing.degree(key)) + u128::from(packing.degree(monomial)))?;
            Ok((product(key, monomial).collect(), c.clone()))
        };
        let times = |c: &Fraction| c.mul(&self.collector.monomial(monomial, cx)?.into(), cx);
        Ok(Element {
            terms: f.terms.iter().map(term).collect::<Outcome<_>>()?,
            cofactors: f.cofactors.iter().map(times).collect::<Outcome<_>>()?,
        })
    }

    /// Cancels the term of `f` at `place` by `g`, whose leading monomial divides its own.
    fn cancel(&self, f: &mut Element, place: usize, g: &Element) -> Outcome<()> {
        let (packing, cx) = (self.collector.packing, self.cx);
        let g = self.shifted(g, &quotient(&f.terms[place].0, &g.terms[0].0).collect::<Vec<_>>())?;
        let (own, lead) = (&f.terms[place].1, &g.terms[0].1);
        let common = content_of_all(vec![own, lead], cx)?;
        let (a, b) = (lead.known_quotient(&common, cx)?, own.known_quotient(&common, cx)?.neg(cx)?);
        let (mut left, mut right) = (f.terms.iter().peekable(), g.terms.iter().peekable());
        let mut terms = Vec::new();
        while let Some(next) = left.peek().or(right.peek()).copied() {
            cx.budget.poll()?;
            let order =
                right.peek().map_or(Ordering::Greater, |other| packing.compare(&next.0, &other.0));
            let sides =
                [(left.next_if(|_| order.is_ge()), &a), (right.next_if(|_| order.is_le()), &b)];
            let present: Vec<_> = sides.into_iter().filter_map(|(t, by)| Some((t?, by))).collect();
            let pairs: Vec<_> = present.iter().map(|(term, by)| (&term.1, *by)).collect();
            let sum = Poly::sum_of_products(&pairs, cx)?;
            terms.extend((!sum.is_zero()).then(|| (present[0].0.0.clone(), sum)));
        }
        f.terms = terms;
        let (a, b) = (a.into(), b.into());
        for (own, other) in f.cofactors.iter_mut().zip(&g.cofactors) {
            *own = FractionSum::of([own.mul(&a, cx), other.mul(&b, cx)], cx)?;
        }
        Ok(())
    }

    fn remove_content(&self, f: &mut Element) -> Outcome<()> {
        let cx = self.cx;
        let content = content_of_all(f.terms.iter().map(|(_, c)| c).collect(), cx)?;
        if !content.is_zero() && !content.is_one() {
            for (_, c) in &mut f.terms {
                *c = c.known_quotient(&content, cx)?;
            }
            for cofactor in &mut f.cofactors {
                *cofactor = cofactor.div(&content.clone().into(), cx)?;
            }
        }
        Ok(())
    }

    /// Up to a coefficient, the remainder of `f`, taking the first divisor that fits.
    pub fn remainder(&self, mut f: Element, divisors: &[&Element]) -> Outcome<Element> {
        let (packing, mut done) = (self.collector.packing, 0);
        while let Some((key, _)) = f.terms.get(done) {
            let fits =
                |g: &&&Element| g.terms.first().is_some_and(|lead| packing.divides(&lead.0, key));
            match divisors.iter().find(fits) {
                Some(g) => self.cancel(&mut f, done, g)?,
                None => done += 1,
            }
        }
        self.remove_content(&mut f).map(|()| f)
    }

    /// The reduced basis, up to coefficients, greatest leading monomial first.
    pub fn basis(&self, mut generators: Vec<Element>) -> Outcome<Vec<Element>> {
        let packing = self.collector.packing;
        let degree = |f: &Element| f.terms.iter().map(|(key, _)| packing.degree(key)).max();
        generators.retain(|f| !f.terms.is_empty());
        generators.arrange_by(|a, b| packing.compare(&b.terms[0].0, &a.terms[0].0));
        let (mut queue, mut all) = (Queue::new(packing, &[]), Vec::<Element>::new());
        loop {
            let (next, sugar) = match generators.pop() {
                Some(generator) => (generator, 0),
                None => {
                    let Some(entry) = queue.pop() else { break };
                    let Task::Pair(i, j) = entry.task else {
                        return Err(Fault::Internal("a field had more than pairs to reduce"));
                    };
                    let shift: Vec<u64> = quotient(&entry.lcm, &all[i].terms[0].0).collect();
                    let mut s = self.shifted(&all[i], &shift)?;
                    self.cancel(&mut s, 0, &all[j])?;
                    (s, entry.sugar)
                }
            };
            let next =
                self.remainder(next, &self.by_size(queue.basis().iter().map(|&at| &all[at])))?;
            let Some(own_degree) = degree(&next) else { continue };
            queue.admit(&next.terms[0].0, sugar.max(own_degree))?;
            all.push(next);
            // Reduced elements have the least coefficients, and all later work is built on them.
            let lead = all[all.len() - 1].terms[0].0.clone();
            for &at in queue.basis().iter().rev().skip(1) {
                if all[at].terms.iter().any(|(key, _)| packing.divides(&lead, key)) {
                    let others = queue.basis().iter().filter(|&&other| other != at);
                    let others = self.by_size(others.map(|&other| &all[other]));
                    all[at] = self.remainder(all[at].clone(), &others)?;
                }
            }
        }
        let mut basis: Vec<Element> = queue.basis().iter().map(|&at| all[at].clone()).collect();
        basis.arrange_by(|a, b| packing.compare(&b.terms[0].0, &a.terms[0].0));
        Ok(basis)
    }

    fn by_size<'e>(&self, elements: impl Iterator<Item = &'e Element>) -> Vec<&'e Element> {
        let mut elements: Vec<_> = elements.collect();
        elements.arrange_by_key(|f| f.terms[0].1.term_count());
        elements
    }
}
