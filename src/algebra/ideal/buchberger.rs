//! Buchberger's algorithm, one pair at a time, so that `lift` can stop as soon as it has enough.
//!
//! Over Z it gives a strong basis, in which some leading term divides that of each member of the ideal
//! (Eder and Hofmann, "Efficient Gröbner bases computation over principal ideal rings").

use std::cell::Cell;

use super::pairs::{Entry, Queue, Skip, Task};
use super::reduction::{Divisor, Reduced, Reducer, cancelled};
use crate::fault::Outcome;
use crate::poly::geobucket::Geobucket;
use crate::poly::monomial::{Packing, quotient};
use crate::poly::{Arrange, Context, Terms};
use crate::ring::{Coeff, Int};

/// How an element came about: `divisor * element = sum of multiplier * earlier element`.
pub struct Derivation {
    pub divisor: Int,
    pub multipliers: Vec<(usize, Terms)>,
}

/// What the algorithm did, to elements by their numbers.
pub enum Event {
    /// With whether it left a new element.
    Reduced(Task, bool),
    Skipped(Skip),
    Dropped {
        old: usize,
        new: usize,
    },
    Unit,
}

pub struct Buchberger<'a> {
    /// Kept only if it is set.
    pub events: Option<Vec<Event>>,
    packing: Packing,
    /// The generators as given, then all that was found: monic over a finite field, and otherwise
    /// with a positive integer as the leading coefficient. In a field, those are primitive.
    elements: Vec<Divisor>,
    /// Of each element after the generators, if they are being kept.
    derivations: Option<Vec<Derivation>>,
    /// Every element found, oldest first, which is the order they are tried in as divisors. Even
    /// those that the basis has dropped are worth keeping: over Q their coefficients are far smaller.
    found: Vec<usize>,
    queue: Queue,
    pairs_done: u64,
    cost: u64,
    /// Products of words that it may still spend.
    effort: Cell<u64>,
    cx: &'a Context,
}

/// A monomial, a coefficient, and the element that they multiply.
type Multiple = (Vec<u64>, Coeff, usize);

impl<'a> Buchberger<'a> {
    pub fn new(
        packing: Packing,
        generators: Vec<Terms>,
        keep_derivations: bool,
        cx: &'a Context,
    ) -> Self {
        let (queue, derivations) =
            (Queue::new(packing, &generators), keep_derivations.then(Vec::new));
        let elements = generators.into_iter().map(Divisor::new).collect();
        Buchberger {
            events: None,
            packing,
            elements,
            derivations,
            found: Vec::new(),
            effort: Cell::new(u64::MAX),
            queue,
            pairs_done: 0,
            cost: 0,
            cx,
        }
    }

    /// The reduced basis, or `Fault::OutOfEffort` after so many products of words.
    pub fn basis(
        packing: Packing,
        generators: Vec<Terms>,
        effort: u64,
        cx: &'a Context,
    ) -> Outcome<Vec<Terms>> {
        let mut search = Buchberger::new(packing, generators, false, cx).within(effort);
        while search.step()? {}
        search.reduced_basis()
    }

    pub fn within(self, effort: u64) -> Self {
        Buchberger { effort: Cell::new(effort), ..self }
    }

    /// Terms handled so far in reductions.
    pub fn cost(&self) -> u64 {
        self.cost
    }

    pub fn element_count(&self) -> usize {
        self.elements.len()
    }

    /// Oldest first.
    pub fn found(&self) -> impl Iterator<Item = &Terms> {
        self.found.iter().map(|&at| &self.elements[at].terms)
    }

    /// The elements with minimal leading monomials, the least first.
    pub fn minimal(&self) -> Vec<usize> {
        let (mut basis, lead) =
            (self.queue.basis().to_vec(), |at: usize| self.elements[at].terms.monomial(0));
        basis.arrange_by(|&a, &b| self.packing.compare(lead(a), lead(b)));
        basis
    }

    pub fn derivations(&self) -> &[Derivation] {
        self.derivations.as_deref().unwrap_or_default()
    }

    /// Works until the basis grows. False once it is a Gröbner basis.
    pub fn step(&mut self) -> Outcome<bool> {
        while let Some(entry) = self.queue.pop() {
            self.pairs_done += 1;
            self.cx.budget.report(
                "critical pairs",
                self.pairs_done,
                self.pairs_done + self.queue.len() as u64,
            );
            self.cx.budget.poll()?;
            let start = self.multiples_for(&entry);
            let reduced = self.reduce_sum(&start, &self.found)?;
            self.cost += reduced.cost;
            if let Some(events) = &mut self.events {
                events.push(Event::Reduced(entry.task, !reduced.remainder.is_empty()));
            }
            if !reduced.remainder.is_empty() {
                let new = self.record(start, reduced, entry.sugar)?;
                self.admit(new)?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Reduces by the basis as it stands.
    pub fn reduce(&self, terms: Terms) -> Outcome<Reduced> {
        self.reduce_by(Geobucket::of(terms, self.cx)?, &self.found, false)
    }

    fn reduce_by(&self, dividend: Geobucket, divisors: &[usize], rounds: bool) -> Outcome<Reduced> {
        let keeps_quotients = self.derivations.is_some();
        let mut reducer =
            Reducer::new(self.packing, &self.elements, divisors, keeps_quotients, self.cx);
        reducer.rounds = rounds;
        reducer.effort.swap(&self.effort);
        let reduced = reducer.reduce(dividend);
        reducer.effort.swap(&self.effort);
        reduced
    }

    /// The basis with every tail reduced, greatest leading monomial first.
    pub fn reduced_basis(mut self) -> Outcome<Vec<Terms>> {
        let mut basis = self.minimal();
        for place in 0..basis.len() {
            basis[place] = self.retailed(basis[place], &basis[..place])?;
        }
        Ok(basis.iter().rev().map(|&at| self.elements[at].terms.clone()).collect())
    }

    /// A generator, or the two multiples whose sum is a pair's S-polynomial.
    fn multiples_for(&self, entry: &Entry) -> Vec<Multiple> {
        let lead = |at: usize| self.elements[at].terms.term(0);
        let multiple =
            |at: usize, value: Coeff| (quotient(&entry.lcm, lead(at).0).collect(), value, at);
        match entry.task {
            Task::Generator(at) => vec![multiple(at, Coeff::ONE)],
            Task::Pair(i, j) => {
                let (a, b) = cancelled(lead(i).1, lead(j).1).expect("both are positive integers");
                vec![multiple(i, b.into()), multiple(j, self.cx.ring.neg(&a))]
            }
            Task::Gcd(i, j) => {
                let [_, s, t] = self.cx.ring.extended_gcd(lead(i).1, lead(j).1);
                vec![multiple(i, s), multiple(j, t)]
            }
        }
    }

    fn reduce_sum(&self, multiples: &[Multiple], divisors: &[usize]) -> Outcome<Reduced> {
        let mut sum = Geobucket::new(self.packing, self.cx);
        for (monomial, value, at) in multiples {
            let element = &self.elements[*at];
            element.check_room(monomial)?;
            sum.add_multiple((monomial, value), &element.terms, 0..element.terms.len())?;
        }
        self.reduce_by(sum, divisors, !self.cx.ring.is_field())
    }

    /// Normalises a remainder that is not zero and stores it as a new element.
    fn record(&mut self, start: Vec<Multiple>, reduced: Reduced, sugar: u64) -> Outcome<usize> {
        let (ring, budget) = (&self.cx.ring, &self.cx.budget);
        let lead = reduced.remainder.term(0).1;
        let (multiplier, is_negative) = match ring.inverse(lead) {
            Some(inverse) => (inverse, false),
            None => {
                let (multiplier, integer) = lead.rationalised();
                (multiplier, integer.is_negative())
            }
        };
        let multiplier = if is_negative { -&multiplier } else { multiplier };
        let mut terms = reduced.remainder.map_coefficients(budget, |c| ring.mul(c, &multiplier))?;
        let content = || terms.coefficients().iter().fold(Int::ZERO, |gcd, c| c.content_with(&gcd));
        let divisor = if ring.has_fractions() { content() } else { Int::ONE };
        if !divisor.is_one() {
            terms = terms.map_coefficients(budget, |value| value.over(&divisor))?;
        }
        if let Some(derivations) = &mut self.derivations {
            let (scale, negated) = (&multiplier * &reduced.scale.into(), ring.neg(&multiplier));
            let added = start.into_iter().map(|(monomial, value, at)| {
                Ok((at, Terms::single(self.packing, &monomial, ring.mul(&value, &scale))))
            });
            let subtracted = reduced.quotients.iter().map(|(&at, terms)| {
                Ok((at, terms.map_coefficients(budget, |value| ring.mul(value, &negated))?))
            });
            derivations.push(Derivation {
                divisor,
                multipliers: added.chain(subtracted).collect::<Outcome<_>>()?,
            });
        }
        self.elements.push(Divisor { sugar: sugar.max(reduced.sugar), ..Divisor::new(terms) });
        Ok(self.elements.len() - 1)
    }

    fn admit(&mut self, new: usize) -> Outcome<()> {
        let element = &self.elements[new];
        let (lead, value) = element.terms.term(0);
        let coefficient = if self.cx.ring.is_field() { &Int::ONE } else { value.integer() };
        let (skips, dropped) = self.queue.admit_term(lead, coefficient, element.sugar)?;
        let is_unit = element.degree == 0;
        match &mut self.events {
            Some(events) if is_unit => events.push(Event::Unit),
            Some(events) => {
                events.extend(skips.into_iter().map(Event::Skipped));
                events.extend(dropped.into_iter().map(|old| Event::Dropped { old, new }));
            }
            None => {}
        }
        self.found.push(new);
        Ok(())
    }

    /// An element with the same leading monomial as `old`, and a tail reduced by `divisors`.
    fn retailed(&mut self, old: usize, divisors: &[usize]) -> Outcome<usize> {
        let start = vec![(self.packing.one(), Coeff::ONE, old)];
        let reduced = self.reduce_sum(&start, divisors)?;
        if reduced.cost == 0 {
            Ok(old)
        } else {
            self.record(start, reduced, self.elements[old].sugar)
        }
    }
}
