//! The kernel for sparse products: the heap's job, done a run of terms at a time.
//!
//! It picks a bound a little way down the monomial order, lets every row run on to that bound,
//! and adds the products up in a table that stays in cache. A window that cancels is never
//! sorted. The hash only finds a slot: monomials are always compared in full.

use super::accumulator::Accumulator;
use super::{Band, Kernel, ProductSum, Run, Want};
use crate::budget::{Budget, Counts};
use crate::fault::Outcome;
use crate::poly::monomial::product;
use crate::poly::terms::{partition_point, sorted_indices};
use crate::poly::{Context, Scan, Terms};

/// Distinct monomials to aim for in a window.
pub const WINDOW_TERMS: usize = 1 << 13;
/// A window holds at most this many term products, or `MIN_STRIDE_CAP` a row if that is more.
const MAX_WINDOW_PRODUCTS: usize = 1 << 20;
const MIN_STRIDE_CAP: usize = 16;
const MAX_STRETCHES: usize = 1024;
const SAMPLES_PER_STRETCH: usize = 16;
const HASH_MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;

/// Sums by monomial, with open addressing.
struct Table<A> {
    /// 0 for empty, or else 1 + an index into `sums`. At most half are taken.
    slots: Vec<u32>,
    monomials: Vec<u64>,
    sums: Vec<A>,
}

impl<A: Accumulator> Table<A> {
    #[inline(always)]
    fn home(&self, words: impl Iterator<Item = u64>) -> usize {
        let mix = |hash: u64, word: u64| {
            (hash.rotate_left(29) ^ word ^ word >> 32).wrapping_mul(HASH_MULTIPLIER)
        };
        (words.fold(0, mix) >> (64 - self.slots.len().trailing_zeros())) as usize
    }

    /// Makes room for `extra` new monomials.
    #[inline]
    fn reserve(&mut self, extra: usize, words: usize, budget: &Budget) -> Outcome<()> {
        let needed = 2 * (self.sums.len() + extra);
        if needed > self.slots.len() { self.grow(needed, words, budget) } else { Ok(()) }
    }

    #[cold]
    fn grow(&mut self, slots: usize, words: usize, budget: &Budget) -> Outcome<()> {
        budget.foresee((slots * (8 + 8 * words + size_of::<A>())) as f64)?;
        self.slots = vec![0; slots.next_power_of_two()];
        for (monomial, entry) in self.monomials.chunks_exact(words).zip(1..) {
            let mut slot = self.home(monomial.iter().copied());
            while self.slots[slot] != 0 {
                slot = (slot + 1) & (self.slots.len() - 1);
            }
            self.slots[slot] = entry;
        }
        Ok(())
    }

    /// The sum at monomial `a * b`.
    #[inline(always)]
    fn sum_at(&mut self, a: &[u64], b: &[u64], words: usize) -> &mut A {
        let mut slot = self.home(product(a, b));
        let entry = loop {
            let Some(entry) = (self.slots[slot] as usize).checked_sub(1) else {
                self.monomials.extend(product(a, b));
                self.sums.push(A::default());
                self.slots[slot] = self.sums.len() as u32;
                break self.sums.len() - 1;
            };
            if product(a, b).zip(&self.monomials[entry * words..][..words]).all(|(x, &y)| x == y) {
                break entry;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        };
        &mut self.sums[entry]
    }

    /// Empties the table, appending to `out` the sums that are not zero.
    fn drain_into(&mut self, out: &mut Terms, cx: &Context) -> Outcome<()> {
        let (mut values, words) = (Vec::new(), out.packing().words());
        for (entry, sum) in self.sums.iter_mut().enumerate() {
            let value = sum.finish(&cx.ring);
            if !value.is_zero() {
                self.monomials
                    .copy_within(entry * words..(entry + 1) * words, values.len() * words);
                values.push(value);
            }
        }
        out.reserve(values.len(), &cx.budget)?;
        for (_, entry) in
            sorted_indices(out.packing(), &self.monomials, 0..values.len(), &cx.budget)
        {
            out.push(
                self.monomials[entry * words..][..words].iter().copied(),
                std::mem::take(&mut values[entry]),
            );
        }
        self.slots.fill(0);
        self.monomials.clear();
        self.sums.clear();
        Ok(())
    }
}

pub struct Windows<'a, A: Accumulator> {
    sum: &'a ProductSum<'a>,
    /// Each product's row and column coefficients, in the accumulator's form.
    factors: Vec<[Vec<A::Factor>; 2]>,
    /// The floor of every stretch but the last.
    floors: Vec<Vec<u64>>,
    window_terms: usize,
    /// Term products between polls: fewer when each is slow.
    poll_interval: usize,
}

impl<'a, A: Accumulator> Windows<'a, A> {
    pub fn new(sum: &'a ProductSum<'a>, sum_bits: u64, window_terms: usize) -> Self {
        let convert = |terms: &Terms| terms.coefficients().iter().map(A::factor).collect();
        Windows {
            sum,
            factors: sum.products.iter().map(|p| [convert(p.rows), convert(p.columns)]).collect(),
            floors: stretch_floors(sum, window_terms),
            window_terms,
            poll_interval: (1 << 22) / (sum_bits as usize + 64 * sum.packing.words()),
        }
    }

    #[inline(always)]
    fn run_words(
        &self,
        mut runs: Vec<Run>,
        words: usize,
        want: Want,
        cx: &Context,
    ) -> Outcome<Terms> {
        let products: usize = runs.iter().map(|run| run.columns.len()).sum();
        let target = self.window_terms.max(4 * runs.len()).min(products.max(1));
        let mut table = Table::<A> { slots: Vec::new(), monomials: Vec::new(), sums: Vec::new() };
        table.reserve(2 * target, words, &cx.budget)?;
        let stride_cap = MIN_STRIDE_CAP.max(MAX_WINDOW_PRODUCTS / runs.len().max(1));
        let mut stride =
            if products <= 2 * target { products } else { target.div_ceil(runs.len()) };
        let mut counts = Counts { peak_heap_entries: runs.len() as u64, ..Counts::default() };
        let mut out = Terms::new(self.sum.packing);
        while !runs.is_empty() {
            counts.term_products += self.fill_window(&mut runs, stride, words, &mut table, cx)?;
            let held = table.sums.len();
            counts.peak_terms = counts.peak_terms.max(held as u64);
            stride = (stride * target / held.max(1)).clamp(1, 4 * stride).min(stride_cap);
            table.drain_into(&mut out, cx)?;
            match want {
                Want::End(Scan::Leading) if !out.is_empty() => break,
                Want::End(Scan::Trailing) => out = out.split_off(out.len().saturating_sub(1)),
                _ => {}
            }
            runs.retain(|run| !run.columns.is_empty());
        }
        cx.budget.count(counts);
        Ok(out)
    }

    /// Advances every run to a bound that none passes in more than `stride` columns, and
    /// returns the number of term products made.
    #[inline(always)]
    fn fill_window(
        &self,
        runs: &mut [Run],
        stride: usize,
        words: usize,
        table: &mut Table<A>,
        cx: &Context,
    ) -> Outcome<u64> {
        let packing = &self.sum.packing;
        let monomials = |run: &Run| {
            let product = &self.sum.products[run.product];
            (
                &product.rows.monomial_words()[run.row * words..][..words],
                product.columns.monomial_words(),
            )
        };
        let mut bound = Vec::new();
        for run in runs.iter().filter(|run| run.columns.len() > stride) {
            let (row, columns) = monomials(run);
            let column = &columns[(run.columns.start + stride - 1) * words..][..words];
            if bound.is_empty() || packing.compare_product(row, column, &bound[..words]).is_gt() {
                bound.clear();
                bound.extend(product(row, column));
            }
        }
        let (mut made, mut next_poll) = (0, 0);
        for run in runs {
            let ((row, columns), start) = (monomials(run), run.columns.start);
            let mut end = run.columns.end.min(start + stride);
            if let Some(bound) = bound.get(..words) {
                let inside = |at: usize| {
                    packing.compare_product(row, &columns[at * words..][..words], bound).is_ge()
                };
                end =
                    if inside(start) { partition_point(start + 1..end, inside) } else { continue };
            }
            table.reserve(end - start, words, &cx.budget)?;
            let [row_values, column_values] = &self.factors[run.product];
            let row_value = &row_values[run.row];
            let columns = columns[start * words..end * words].chunks_exact(words);
            for (column, value) in columns.zip(&column_values[start..end]) {
                table.sum_at(row, column, words).add_product(row_value, value);
            }
            run.columns.start = end;
            made += end - start;
            if made > next_poll {
                next_poll = made + self.poll_interval;
                cx.budget.poll()?;
            }
        }
        Ok(made as u64)
    }
}

impl<A: Accumulator> Kernel for Windows<'_, A> {
    fn stretches(&self) -> usize {
        self.floors.len() + 1
    }

    fn run(&self, stretch: usize, want: Want, cx: &Context) -> Outcome<Terms> {
        let floor_of = |stretch: usize| self.floors.get(stretch).map(Vec::as_slice);
        let runs = self.sum.runs(Band {
            ceiling: stretch.checked_sub(1).and_then(floor_of).or(self.sum.band.ceiling),
            floor: floor_of(stretch).or(self.sum.band.floor),
        });
        // Constant widths let the compiler turn the word loops into single instructions.
        match self.sum.packing.words() {
            1 => self.run_words(runs, 1, want, cx),
            2 => self.run_words(runs, 2, want, cx),
            words => self.run_words(runs, words, want, cx),
        }
    }
}

/// Monomials that cut the work into stretches of about equal size, found from a sample.
/// The sample decides only where the cuts fall: every term product is still made.
fn stretch_floors(sum: &ProductSum, window_terms: usize) -> Vec<Vec<u64>> {
    let runs = sum.runs(sum.band);
    let products: usize = runs.iter().map(|run| run.columns.len()).sum();
    // A stretch starts with a search in every row, which must stay a small part of its work.
    let least_size = (8 * window_terms).max(runs.len() * window_terms.min(128));
    let stretches = (products / least_size).min(MAX_STRETCHES);
    if stretches < 2 {
        return Vec::new();
    }
    let spacing = products.div_ceil(stretches * SAMPLES_PER_STRETCH);
    let (mut sample, mut passed) = (Vec::<Vec<u64>>::new(), 0);
    for run in &runs {
        passed += run.columns.len();
        while sample.len() * spacing < passed {
            let scattered = (sample.len() as u64).wrapping_mul(HASH_MULTIPLIER);
            let offset = ((u128::from(scattered) * run.columns.len() as u128) >> 64) as usize;
            let factors = &sum.products[run.product];
            let column = factors.columns.monomial(run.columns.start + offset);
            sample.push(product(factors.rows.monomial(run.row), column).collect());
        }
    }
    sample.sort_unstable_by(|a, b| sum.packing.compare(b, a));
    sample.into_iter().step_by(SAMPLES_PER_STRETCH).skip(1).collect()
}
