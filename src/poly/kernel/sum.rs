//! What a kernel is given, and what it must do.

use std::ops::Range;

use crate::fault::Outcome;
use crate::poly::heap::Product;
use crate::poly::monomial::{Packing, product};
use crate::poly::search::partition_point_before;
use crate::poly::{Context, Scan, Terms};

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
#[derive(Clone)]
pub struct Run {
    pub product: usize,
    pub row: usize,
    pub columns: Range<usize>,
}

/// Which terms of a stretch the caller needs.
#[derive(Clone, Copy, PartialEq)]
pub enum Want {
    All,
    /// All, or any leading part that has more terms than this.
    Within(usize),
    End(Scan),
}

pub trait Kernel: Sync {
    /// What `stats` calls it.
    fn name(&self) -> &'static str;

    fn stretches(&self) -> usize;

    /// The terms of one stretch; stretch 0 has the greatest monomials. For `Want::End`, the
    /// result need only have the right term at that end. `out` is an empty list to fill.
    fn run(&self, stretch: usize, want: Want, out: Terms, cx: &Context) -> Outcome<Terms>;
}

/// The sizes that decide how wide an accumulator must be.
#[derive(Clone, Copy)]
pub struct Widths {
    pub row_bits: u64,
    pub column_bits: u64,
    /// Each row reaches a monomial at most once, so at most 2^this products meet there.
    pub overlap_bits: u64,
    /// Every sum of term products is below 2^this in magnitude.
    pub sum_bits: u64,
    /// Whether every coefficient is an integer.
    pub integral: bool,
}

impl Widths {
    pub fn of(sum: &ProductSum, cx: &Context) -> Widths {
        let rows: usize = sum.products.iter().map(|product| product.rows.len()).sum();
        let overlap_bits = u64::from(rows.next_power_of_two().ilog2());
        let integral = cx.ring.extension().is_none();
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

impl<'a> ProductSum<'a> {
    pub fn new(packing: Packing, pairs: impl IntoIterator<Item = (&'a Terms, &'a Terms)>) -> Self {
        let products = pairs.into_iter().filter_map(|(a, b)| Product::new(a, b)).collect();
        ProductSum { packing, products, band: Band::default() }
    }

    /// The monomial `offset` columns into a run. `words` is the packing's, as a constant if known.
    #[inline(always)]
    pub fn monomial(&self, run: &Run, offset: usize, words: usize) -> impl Iterator<Item = u64> {
        let Product { rows, columns } = self.products[run.product];
        product(
            &rows.monomial_words()[run.row * words..][..words],
            &columns.monomial_words()[(run.columns.start + offset) * words..][..words],
        )
    }

    /// The term products that fall in `band`, row by row.
    pub fn runs(&self, band: Band) -> Vec<Run> {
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
