//! A sum of products, delivered in monomial order.
//!
//! This one stream serves multiplication (collect it), `verify` (stop at its first term) and
//! division (collect a band of it). A kernel cuts the order into stretches that can be worked
//! independently; `choose` picks the kernel and `drive` shares its stretches among threads.

mod accumulator;
mod choose;
mod components;
mod drive;
mod grid;
mod remainders;
mod schedule;
mod sum;
mod table;
#[cfg(test)]
mod tests;
mod tile_product;
mod tiles;
mod transform;
mod window;

pub use sum::{Band, ProductSum};

use self::components::Components;
use self::sum::Want;

use super::heap::HeapOfHeaps;
use super::terms::Terms;
use super::{Context, Scan};
use crate::fault::Outcome;

impl ProductSum<'_> {
    /// The whole sum, by the fastest kernel.
    pub fn collect(&self, cx: &Context) -> Outcome<Terms> {
        if choose::suits_heap(self) {
            return self.collect_by_heap(cx);
        }
        if let Some(components) = Components::of(self, cx)? {
            let parts = components.sums().map(|sum| sum.collect(&components.base));
            return components.joined(&parts.collect::<Outcome<Vec<_>>>()?, cx);
        }
        drive::collect(&*choose::kernel(self, Want::All, cx)?, self.packing, usize::MAX, cx)
    }

    /// The whole sum, unless it has more than `limit` terms; then little more than that is made.
    pub fn collect_within(&self, limit: usize, cx: &Context) -> Outcome<Option<Terms>> {
        if let Some(components) = Components::of(self, cx)? {
            let parts = components.sums().map(|sum| sum.collect_within(limit, &components.base));
            let parts = parts.collect::<Outcome<Option<Vec<_>>>>()?;
            let sum = parts.map(|parts| components.joined(&parts, cx)).transpose()?;
            return Ok(sum.filter(|sum| sum.len() <= limit));
        }
        let kernel = choose::kernel(self, Want::Within(limit), cx)?;
        let sum = drive::collect(&*kernel, self.packing, limit, cx)?;
        Ok((sum.len() <= limit).then_some(sum))
    }

    /// The whole sum, by the heap of heaps. Ignores the band.
    pub fn collect_by_heap(&self, cx: &Context) -> Outcome<Terms> {
        let mut stream = HeapOfHeaps::new(self.packing, &self.products, Scan::Leading, cx);
        let mut sum = Terms::new(self.packing);
        while let Some((monomial, coefficient)) = stream.next_term()? {
            sum.reserve(1, &cx.budget)?;
            sum.push(monomial.iter().copied(), coefficient);
        }
        drive::count_held(&sum, cx);
        Ok(sum)
    }

    /// The first term that does not cancel, alone; no term if the sum is zero.
    pub fn first_term(&self, scan: Scan, cx: &Context) -> Outcome<Terms> {
        // The heaps need no set-up, so they settle small sums and faults near the start.
        let limit = if choose::is_brief(self) { u64::MAX } else { choose::HEAP_PRODUCTS };
        if let Some(found) = self.scan_heaps(scan, limit, cx)? {
            return Ok(found);
        }
        if let Some(components) = Components::of(self, cx)? {
            // A part whose first term comes later is zero where the earliest is.
            let firsts = components.sums().map(|sum| sum.first_term(scan, &components.base));
            let firsts = components.joined(&firsts.collect::<Outcome<Vec<_>>>()?, cx)?;
            let at = if scan == Scan::Leading { 0 } else { firsts.len().saturating_sub(1) };
            return Ok(firsts.slice(at..firsts.len().min(at + 1)));
        }
        drive::first_term(&*choose::kernel(self, Want::End(scan), cx)?, self.packing, scan, cx)
    }

    /// As `first_term`, by the heap of heaps alone.
    pub fn first_term_by_heap(&self, scan: Scan, cx: &Context) -> Outcome<Terms> {
        Ok(self.scan_heaps(scan, u64::MAX, cx)?.expect("a scan without a limit finishes"))
    }

    /// `None` if the answer is still open after `limit` term products.
    fn scan_heaps(&self, scan: Scan, limit: u64, cx: &Context) -> Outcome<Option<Terms>> {
        let mut stream = HeapOfHeaps::new(self.packing, &self.products, scan, cx);
        while stream.term_products() <= limit {
            match stream.next_term()? {
                None => return Ok(Some(Terms::new(self.packing))),
                Some((_, coefficient)) if coefficient.is_zero() => {}
                Some((monomial, wrong)) => {
                    return Ok(Some(Terms::single(self.packing, monomial, wrong)));
                }
            }
        }
        Ok(None)
    }
}
