//! A sum of products, delivered in monomial order.
//!
//! This one stream serves multiplication (collect it), `verify` (stop at its first term) and
//! division (collect a band of it). A kernel cuts the order into stretches that can be worked
//! independently; `choose` picks the kernel and `drive` shares its stretches among threads.

mod accumulator;
mod choose;
mod drive;
mod grid;
mod ntt;
mod table;
#[cfg(test)]
mod tests;
mod tile_product;
mod tiles;
mod transform;
mod window;

use std::ops::Range;

use super::heap::{HeapOfHeaps, Product};
use super::monomial::Packing;
use super::search::partition_point_before;
use super::terms::Terms;
use super::{Context, Scan};
use crate::fault::Outcome;
use crate::ring::Ring;

/// The monomials below `ceiling` and at or above `floor`.
#[derive(Clone, Copy, Default)]
pub struct Band<'a> {
    pub ceiling: Option<&'a [u64]>,
    pub floor: Option<&'a [u64]>,
}

/// All factors share `packing`, which holds the degree of every product.
pub struct ProductSum<'a> {
    pub packing: Packing,
    pub products: Vec<Product<'a>>,
    pub band: Band<'a>,
}

/// One row of one product, against consecutive columns.
struct Run {
    product: usize,
    row: usize,
    columns: Range<usize>,
}

/// Which terms of a stretch the caller needs.
#[derive(Clone, Copy, PartialEq)]
enum Want {
    All,
    End(Scan),
}

trait Kernel: Sync {
    fn stretches(&self) -> usize;

    /// The terms of one stretch; stretch 0 has the greatest monomials. For `Want::End`, the
    /// result need only have the right term at that end. `out` is an empty list to fill.
    fn run(&self, stretch: usize, want: Want, out: Terms, cx: &Context) -> Outcome<Terms>;
}

impl<'a> ProductSum<'a> {
    pub fn new(packing: Packing, pairs: impl IntoIterator<Item = (&'a Terms, &'a Terms)>) -> Self {
        let products = pairs.into_iter().filter_map(|(a, b)| Product::new(a, b)).collect();
        ProductSum { packing, products, band: Band::default() }
    }

    /// The whole sum, by the fastest kernel.
    pub fn collect(&self, cx: &Context) -> Outcome<Terms> {
        if choose::suits_heap(self) {
            return self.collect_by_heap(cx);
        }
        drive::collect(&*choose::kernel(self, Want::All, cx), self.packing, cx)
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
        match self.scan_heaps(scan, choose::HEAP_PRODUCTS, cx)? {
            Some(found) => Ok(found),
            None => drive::first_term(
                &*choose::kernel(self, Want::End(scan), cx),
                self.packing,
                scan,
                cx,
            ),
        }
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

    /// The term products that fall in `band`, row by row.
    fn runs(&self, band: Band) -> Vec<Run> {
        let mut runs = Vec::new();
        for (product, Product { rows, columns }) in self.products.iter().enumerate() {
            // A lower row meets each bound sooner, so the last row's answer limits the search.
            let (mut start, mut end) = (columns.len(), columns.len());
            for (row, (monomial, _)) in rows.iter().enumerate() {
                let reaching = |bound: &[u64], within: usize| {
                    let reaches = |at| {
                        self.packing.compare_product(monomial, columns.monomial(at), bound).is_ge()
                    };
                    partition_point_before(within, reaches)
                };
                start = band.ceiling.map_or(0, |ceiling| reaching(ceiling, start));
                end = band.floor.map_or(end, |floor| reaching(floor, end));
                if start < end {
                    runs.push(Run { product, row, columns: start..end });
                } else if end == 0 {
                    break;
                }
            }
        }
        runs
    }
}

/// The sizes that decide how wide an accumulator must be.
#[derive(Clone, Copy)]
struct Widths {
    row_bits: u64,
    column_bits: u64,
    /// Each row reaches a monomial at most once, so at most 2^this products meet there.
    overlap_bits: u64,
    /// Every sum of term products is below 2^this in magnitude.
    sum_bits: u64,
    /// Whether no coefficient has a square root in it.
    integral: bool,
}

impl Widths {
    fn of(sum: &ProductSum, cx: &Context) -> Widths {
        let rows: usize = sum.products.iter().map(|product| product.rows.len()).sum();
        let overlap_bits = u64::from(rows.next_power_of_two().ilog2());
        let integral = !matches!(cx.ring, Ring::Quadratic(_));
        let mut widths =
            Widths { row_bits: 1, column_bits: 1, overlap_bits, sum_bits: 0, integral };
        for product in &sum.products {
            let (row_bits, column_bits) = (product.rows.bits(), product.columns.bits());
            widths.row_bits = widths.row_bits.max(row_bits);
            widths.column_bits = widths.column_bits.max(column_bits);
            widths.sum_bits = widths.sum_bits.max(row_bits + column_bits + overlap_bits);
        }
        widths
    }
}
