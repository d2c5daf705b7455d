//! The kernel for sparse products: the heap's job, done a run of terms at a time.
//!
//! It picks a bound a little way down the monomial order, lets every row run on to that bound,
//! and adds the products up in a table that stays in cache. A window that cancels is never
//! sorted.

use super::accumulator::Accumulator;
use super::sum::{Band, Kernel, ProductSum, Run, Want};
use super::table::{HASH_MULTIPLIER, Table};
use crate::budget::Counts;
use crate::fault::Outcome;
use crate::poly::monomial::product;
use crate::poly::search::partition_point;
use crate::poly::{Context, Scan, Terms};

/// Distinct monomials to aim for in a window, so that its table stays in the second-level cache.
pub fn window_terms(words: usize, sum_bits: u64) -> usize {
    if words + sum_bits as usize / 64 <= 3 { 1 << 13 } else { 1 << 12 }
}

/// A window holds at most this many term products, or `MIN_STRIDE_CAP` a row if that is more.
const MAX_WINDOW_PRODUCTS: usize = 1 << 20;
const MIN_STRIDE_CAP: usize = 16;
const MAX_STRETCHES: usize = 256;
const SAMPLES_PER_STRETCH: usize = 16;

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
        mut out: Terms,
        cx: &Context,
    ) -> Outcome<Terms> {
        let products: usize = runs.iter().map(|run| run.columns.len()).sum();
        let target = self.window_terms.max(2 * runs.len()).next_power_of_two().min(products.max(1));
        let mut table = Table::<A>::default();
        table.reserve(target, words, &cx.budget)?;
        let stride_cap = MIN_STRIDE_CAP.max(MAX_WINDOW_PRODUCTS / runs.len().max(1));
        let mut stride =
            if products <= 2 * target { products } else { target.div_ceil(runs.len()) };
        let mut counts = Counts { peak_heap_entries: runs.len() as u64, ..Counts::default() };

        while !runs.is_empty() {
            counts.term_products += self.fill_window(&mut runs, stride, words, &mut table, cx)?;
            let held = table.len();
            counts.peak_terms = counts.peak_terms.max(held as u64);
            stride = (stride * target.div_ceil(8) * 7 / held.max(1))
                .clamp(1, 4 * stride)
                .min(stride_cap);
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
            table.add_products(
                (row, &row_values[run.row]),
                (&columns[start * words..end * words], &column_values[start..end]),
                words,
            );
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

    fn run(&self, stretch: usize, want: Want, out: Terms, cx: &Context) -> Outcome<Terms> {
        let floor_of = |stretch: usize| self.floors.get(stretch).map(Vec::as_slice);
        let runs = self.sum.runs(Band {
            ceiling: stretch.checked_sub(1).and_then(floor_of).or(self.sum.band.ceiling),
            floor: floor_of(stretch).or(self.sum.band.floor),
        });
        // Constant widths let the compiler turn the word loops into single instructions.
        match self.sum.packing.words() {
            1 => self.run_words(runs, 1, want, out, cx),
            2 => self.run_words(runs, 2, want, out, cx),
            words => self.run_words(runs, words, want, out, cx),
        }
    }
}

/// Monomials that cut the work into stretches of about equal size, found from a sample.
/// The sample decides only where the cuts fall: every term product is still made.
fn stretch_floors(sum: &ProductSum, window_terms: usize) -> Vec<Vec<u64>> {
    let runs = sum.runs(sum.band);
    let products: usize = runs.iter().map(|run| run.columns.len()).sum();
    // A stretch starts with a search in every row, which must stay a small part of its work.
    let least_size = (8 * window_terms).max(runs.len() * window_terms.min(256));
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
