//! Johnson's heap, which delivers one product term by term, and the paper's heap of heaps,
//! which delivers a sum of products. Neither stores a term it has delivered.

use super::monomial::{Packing, product};
use super::monomial_heap::MonomialHeap;
use super::terms::{POLL_INTERVAL, Terms};
use super::{Context, Scan};
use crate::budget::Counts;
use crate::fault::Outcome;
use crate::ring::Coeff;

/// Two non-empty factors. The smaller gives the rows, and so the size of the heap.
#[derive(Clone, Copy)]
pub struct Product<'a> {
    pub rows: &'a Terms,
    pub columns: &'a Terms,
}

impl<'a> Product<'a> {
    /// `None` if the product is plainly zero.
    pub fn new(a: &'a Terms, b: &'a Terms) -> Option<Self> {
        let (rows, columns) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        (!rows.is_empty()).then_some(Product { rows, columns })
    }

    pub fn size(&self) -> u64 {
        self.rows.len() as u64 * self.columns.len() as u64
    }
}

/// One product: an entry for each row, keyed by that row's next term product.
struct ProductHeap<'a> {
    /// Its place among the products given.
    number: usize,
    product: Product<'a>,
    scan: Scan,
    /// How many columns each row has used.
    used: Vec<usize>,
    heap: MonomialHeap,
}

/// Counted from the end that the scan starts at.
#[inline]
pub fn nth(terms: &Terms, index: usize, scan: Scan) -> (&[u64], &Coeff) {
    terms.term(if scan == Scan::Leading { index } else { terms.len() - 1 - index })
}

impl<'a> ProductHeap<'a> {
    fn new(packing: Packing, number: usize, factors: Product<'a>, scan: Scan) -> Self {
        let first_column = nth(factors.columns, 0, scan).0;
        let rows = (0..factors.rows.len()).map(|row| nth(factors.rows, row, scan).0);
        let heap = MonomialHeap::from_sorted(
            packing,
            rows.flat_map(|row| product(row, first_column)).collect(),
        );
        ProductHeap { number, product: factors, scan, used: vec![0; factors.rows.len()], heap }
    }

    fn next_monomial(&self) -> Option<&[u64]> {
        self.heap.top().map(|(_, monomial)| monomial)
    }

    /// Adds to `sum` every term product at `monomial`, and returns how many there were.
    fn extract(&mut self, monomial: &[u64], sum: &mut Coeff) -> u64 {
        let Product { rows, columns } = self.product;
        let mut extracted = 0;
        while let Some((row, key)) = self.heap.top()
            && key.iter().eq(monomial)
        {
            let (row_monomial, row_value) = nth(rows, row, self.scan);
            *sum += &(row_value * nth(columns, self.used[row], self.scan).1);
            self.used[row] += 1;
            let next =
                (self.used[row] < columns.len()).then(|| nth(columns, self.used[row], self.scan).0);
            self.heap.replace_top(next.map(|column| product(row_monomial, column)));
            extracted += 1;
        }
        extracted
    }
}

/// A sum of products: a master heap whose entries are the products' heaps.
pub struct HeapOfHeaps<'a> {
    products: Vec<ProductHeap<'a>>,
    master: MonomialHeap,
    monomial: Vec<u64>,
    term_products: u64,
    next_poll: u64,
    total: u64,
    cx: &'a Context,
}

impl<'a> HeapOfHeaps<'a> {
    pub fn new(packing: Packing, products: &[Product<'a>], scan: Scan, cx: &'a Context) -> Self {
        cx.budget.name_method("the heap of heaps");
        let packing = if scan == Scan::Leading { packing } else { packing.reversed() };
        let mut heaps: Vec<_> = products
            .iter()
            .enumerate()
            .map(|(at, &p)| ProductHeap::new(packing, at, p, scan))
            .collect();
        let mut comparisons = 0;
        heaps.sort_by(|a, b| {
            comparisons += 1;
            packing.compare(b.heap.key(0), a.heap.key(0))
        });
        cx.budget.count(Counts { comparisons, ..Counts::default() });
        let keys = heaps.iter().flat_map(|product| product.heap.key(0)).copied().collect();
        HeapOfHeaps {
            products: heaps,
            master: MonomialHeap::from_sorted(packing, keys),
            monomial: packing.one(),
            term_products: 0,
            next_poll: POLL_INTERVAL as u64,
            total: products.iter().map(Product::size).sum(),
            cx,
        }
    }

    pub fn term_products(&self) -> u64 {
        self.term_products
    }

    /// For each product as given, how many columns each row has used.
    pub fn used(&self) -> Vec<Vec<usize>> {
        let mut used = vec![Vec::new(); self.products.len()];
        self.products.iter().for_each(|product| used[product.number].clone_from(&product.used));
        used
    }

    /// The next monomial that any product reaches, with its coefficient, which may be zero.
    pub fn next_term(&mut self) -> Outcome<Option<(&[u64], Coeff)>> {
        let Some((_, monomial)) = self.master.top() else { return Ok(None) };
        self.monomial.copy_from_slice(monomial);
        let mut sum = Coeff::ZERO;
        while let Some((index, key)) = self.master.top()
            && key.iter().eq(&self.monomial)
        {
            let product = &mut self.products[index];
            self.term_products += product.extract(&self.monomial, &mut sum);
            self.master.replace_top(product.next_monomial().map(|key| key.iter().copied()));
        }
        if self.term_products >= self.next_poll || sum.bits() > 1 << 13 {
            self.next_poll = self.term_products + POLL_INTERVAL as u64;
            self.cx.budget.report("term products", self.term_products, self.total);
            self.cx.budget.poll()?;
        }
        Ok(Some((&self.monomial, self.cx.ring.reduce(sum))))
    }
}

impl Drop for HeapOfHeaps<'_> {
    /// Reports the work done, however early the scan was left.
    fn drop(&mut self) {
        let heaps = || self.products.iter();
        self.cx.budget.count(Counts {
            comparisons: self.master.comparisons()
                + heaps().map(|p| p.heap.comparisons()).sum::<u64>(),
            term_products: self.term_products,
            peak_heap_entries: heaps().map(|p| p.used.len() as u64 + 1).sum(),
            peak_terms: 1,
        });
    }
}
