//! Johnson's heap, which delivers one product term by term, and the paper's heap of heaps,
//! which delivers a sum of products. Neither stores a term it has delivered.

use super::monomial::{Packing, product};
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

/// A binary max-heap of numbered entries, each with a monomial as its key.
struct MonomialHeap {
    packing: Packing,
    /// The first word of each entry's key, ready to compare, and the entry's number.
    entries: Vec<(u64, usize)>,
    /// Whole keys, by entry number.
    keys: Vec<u64>,
    comparisons: u64,
}

impl MonomialHeap {
    /// `keys` must descend, which makes them a heap as they stand.
    fn from_sorted(packing: Packing, keys: Vec<u64>) -> Self {
        let firsts = keys.iter().step_by(packing.words()).map(|&word| packing.sort_key(word));
        MonomialHeap { packing, entries: firsts.zip(0..).collect(), keys, comparisons: 0 }
    }

    #[inline]
    fn key(&self, entry: usize) -> &[u64] {
        &self.keys[entry * self.packing.words()..][..self.packing.words()]
    }

    #[inline]
    fn top(&self) -> Option<(usize, &[u64])> {
        self.entries.first().map(|&(_, entry)| (entry, self.key(entry)))
    }

    /// Gives the top entry a smaller key, or with `None` removes it.
    #[inline]
    fn replace_top(&mut self, key: Option<impl Iterator<Item = u64>>) {
        let (words, entry) = (self.packing.words(), self.entries[0].1);
        if let Some(key) = key {
            self.keys[entry * words..][..words]
                .iter_mut()
                .zip(key)
                .for_each(|(slot, word)| *slot = word);
            self.entries[0].0 = self.packing.sort_key(self.keys[entry * words]);
        } else {
            self.entries.swap_remove(0);
        }
        self.sift_down();
    }

    #[inline]
    fn exceeds(&mut self, a: (u64, usize), b: (u64, usize)) -> bool {
        self.comparisons += 1;
        if self.packing.words() == 1 || a.0 != b.0 {
            return a.0 > b.0;
        }
        self.packing.compare(self.key(a.1), self.key(b.1)).is_gt()
    }

    fn sift_down(&mut self) {
        let Some(&sinking) = self.entries.first() else { return };
        let (mut hole, mut child) = (0, 1);
        while child < self.entries.len() {
            if let Some(&right) = self.entries.get(child + 1) {
                child += usize::from(self.exceeds(right, self.entries[child]));
            }
            if !self.exceeds(self.entries[child], sinking) {
                break;
            }
            self.entries[hole] = self.entries[child];
            (hole, child) = (child, 2 * child + 1);
        }
        self.entries[hole] = sinking;
    }
}

/// One product: an entry for each row, keyed by that row's next term product.
struct ProductHeap<'a> {
    product: Product<'a>,
    scan: Scan,
    /// How many columns each row has used.
    used: Vec<usize>,
    heap: MonomialHeap,
}

#[inline]
fn nth(terms: &Terms, index: usize, scan: Scan) -> (&[u64], &Coeff) {
    terms.term(if scan == Scan::Leading { index } else { terms.len() - 1 - index })
}

impl<'a> ProductHeap<'a> {
    fn new(packing: Packing, factors: Product<'a>, scan: Scan) -> Self {
        let first_column = nth(factors.columns, 0, scan).0;
        let rows = (0..factors.rows.len()).map(|row| nth(factors.rows, row, scan).0);
        let heap = MonomialHeap::from_sorted(
            packing,
            rows.flat_map(|row| product(row, first_column)).collect(),
        );
        ProductHeap { product: factors, scan, used: vec![0; factors.rows.len()], heap }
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
        let packing = if scan == Scan::Leading { packing } else { packing.reversed() };
        let mut heaps: Vec<_> =
            products.iter().map(|&p| ProductHeap::new(packing, p, scan)).collect();
        let mut comparisons = 0;
        heaps.sort_by(|a, b| {
            comparisons += 1;
            packing.compare(b.heap.key(0), a.heap.key(0))
        });
        let keys = heaps.iter().flat_map(|product| product.heap.key(0)).copied().collect();
        HeapOfHeaps {
            products: heaps,
            master: MonomialHeap { comparisons, ..MonomialHeap::from_sorted(packing, keys) },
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
            comparisons: self.master.comparisons + heaps().map(|p| p.heap.comparisons).sum::<u64>(),
            term_products: self.term_products,
            peak_heap_entries: heaps().map(|p| p.used.len() as u64 + 1).sum(),
            peak_terms: 1,
        });
    }
}
