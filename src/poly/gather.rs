//! Gathers a long sum, one summand at a time.
//!
//! `set read naive` merges each summand into the total, which is quadratic. `geobucket` is
//! n log n. `auto` also notices summands that arrive in order, either way round, and joins them
//! with one comparison each, so sorted input is read in linear time.

use std::sync::Arc;

use super::distributed::{Distributed, Frame};
use super::geobucket::Geobucket;
use super::monomial::Packing;
use super::{Body, Context, Poly, ReadMethod, Terms, short};
use crate::budget::Counts;
use crate::fault::Outcome;
use crate::ring::Int;

/// Summands wait until this many terms have come, so that new variables, degrees and
/// denominators change the stored terms rarely.
const BATCH_TERMS: usize = 1 << 10;

pub struct Gatherer<'a> {
    waiting: Vec<Poly>,
    waiting_terms: usize,
    /// The rest is numerators in `frame`, over `denominator`.
    frame: Frame,
    degree: u64,
    denominator: Int,
    /// The latest summands that came in order; under the reversed packing if they ascend.
    /// With `set read naive`, the whole total.
    run: Terms,
    summands_in_run: usize,
    buckets: Geobucket<'a>,
    cx: &'a Context,
}

impl<'a> Gatherer<'a> {
    pub fn new(cx: &'a Context) -> Self {
        let packing = Packing::new(cx.order, 0, 0);
        Gatherer {
            waiting: Vec::new(),
            waiting_terms: 0,
            frame: Frame { vars: Arc::default(), packing },
            degree: 0,
            denominator: Int::ONE,
            run: Terms::new(packing),
            summands_in_run: 0,
            buckets: Geobucket::new(packing, cx),
            cx,
        }
    }

    pub fn sum(summands: impl IntoIterator<Item = Outcome<Poly>>, cx: &Context) -> Outcome<Poly> {
        let mut total = Gatherer::new(cx);
        summands.into_iter().try_for_each(|summand| total.add(summand?))?;
        total.finish()
    }

    pub fn add(&mut self, summand: Poly) -> Outcome<()> {
        // In a long sum, one summand often has the monomials of the last.
        let last = self.waiting.last_mut().filter(|_| self.summands_in_run > 0);
        if !summand.is_zero()
            && last.and_then(|last| short::absorb(last, &summand, self.cx)).is_none()
        {
            self.waiting_terms += summand.term_count();
            self.waiting.push(summand);
        }
        if self.waiting_terms >= BATCH_TERMS { self.take_waiting() } else { Ok(()) }
    }

    pub fn finish(mut self) -> Outcome<Poly> {
        if self.summands_in_run == 0 && self.waiting.len() <= 2 {
            let mut summands = self.waiting.iter();
            let sum = summands.try_fold(Poly::ZERO, |sum, summand| sum.add(summand, self.cx))?;
            return if let Body::Distributed(_) = sum.body() {
                sum.stored_for(self.cx)
            } else {
                Ok(sum)
            };
        }
        self.take_waiting()?;
        self.end_run()?;
        Poly::from_distributed(self.frame.holding(self.buckets.into_terms()?), self.cx)?
            .over(&self.denominator, self.cx)
    }

    /// The sum left unevaluated: bucket k at index k.
    pub fn into_buckets(mut self) -> Outcome<Vec<Poly>> {
        self.take_waiting()?;
        self.end_run()?;
        let stored = |terms| {
            Poly::from_distributed(self.frame.holding(terms), self.cx)?
                .over(&self.denominator, self.cx)
        };
        self.buckets.into_buckets().into_iter().map(stored).collect()
    }

    fn take_waiting(&mut self) -> Outcome<()> {
        let cx = self.cx;
        let denominator =
            self.waiting.iter().fold(self.denominator.clone(), |lcm, p| lcm.lcm(p.denominator()));
        let batch =
            self.waiting.drain(..).map(|summand| summand.numerator_for(&denominator, cx)?.flat(cx));
        let batch: Vec<Arc<Distributed>> = batch.collect::<Outcome<_>>()?;
        self.waiting_terms = 0;
        self.degree = batch.iter().map(|flat| flat.degree()).fold(self.degree, u64::max);
        let frame = Frame::covering(
            batch.iter().map(|flat| flat.vars()).chain([&self.frame.vars]),
            self.degree,
            cx,
        )?;
        if frame != self.frame {
            let position = frame.positions(&self.frame.vars);
            let ascending = *self.run.packing() != self.frame.packing;
            let packing = if ascending { frame.packing.reversed() } else { frame.packing };
            self.run = self.run.repacked(packing, &position, &cx.budget)?;
            self.buckets.repack(frame.packing, &position)?;
            self.frame = frame;
        }
        if denominator != self.denominator {
            let factor = denominator.over(&self.denominator).into();
            self.run.scale(&factor, &cx.budget)?;
            self.buckets.scale(&factor)?;
            self.denominator = denominator;
        }
        for flat in batch {
            cx.budget.poll()?;
            let terms = match Arc::try_unwrap(flat) {
                Ok(flat) if flat.is_in(&self.frame) => flat.into_terms(),
                Ok(flat) => flat.copy_in_frame(&self.frame, cx)?,
                Err(shared) => shared.copy_in_frame(&self.frame, cx)?,
            };
            self.summands_in_run += 1;
            match cx.methods.read {
                ReadMethod::Naive => self.run = self.take_run().merge(terms, cx)?,
                ReadMethod::Geobucket => self.buckets.add(terms)?,
                ReadMethod::Auto => self.extend_run(terms)?,
            }
        }
        Ok(())
    }

    fn extend_run(&mut self, mut terms: Terms) -> Outcome<()> {
        let follows = |run: &Terms, next: &[u64]| {
            let peak_terms = run.len() as u64 + 1;
            self.cx.budget.count(Counts { comparisons: 1, peak_terms, ..Counts::default() });
            run.last().is_none_or(|(last, _)| run.packing().compare(last, next).is_gt())
        };
        if self.run.packing() != terms.packing() {
            terms = terms.reversed();
        }
        let mut joins = self.run.is_empty() || follows(&self.run, terms.monomial(0));
        if !joins && self.summands_in_run == 2 {
            // The second summand sets the direction.
            let run = std::mem::replace(&mut self.run, Terms::new(self.frame.packing));
            (self.run, terms) = (run.reversed(), terms.reversed());
            joins = follows(&self.run, terms.monomial(0));
        }
        if joins {
            return self.run.append(&mut terms, &self.cx.budget);
        }
        self.end_run()?;
        (self.run, self.summands_in_run) = (terms, 1);
        Ok(())
    }

    fn take_run(&mut self) -> Terms {
        let run = std::mem::replace(&mut self.run, Terms::new(self.frame.packing));
        if *run.packing() == self.frame.packing { run } else { run.reversed() }
    }

    fn end_run(&mut self) -> Outcome<()> {
        let run = self.take_run();
        if run.is_empty() { Ok(()) } else { self.buckets.add(run) }
    }
}
