//! The kernel for sparse products: the heap's job, done a run of terms at a time.
//!
//! The heap of heaps sets a floor a little way down the monomial order and names the rows that
//! reach it. Each runs on to the floor, and the products are added up in a table that stays in
//! cache. A window that cancels is never sorted.

use super::accumulator::Accumulator;
use super::schedule::{Schedule, Window};
use super::sum::{Band, Kernel, ProductSum, Run, Want};
use super::table::{Table, prefetch_line};
use crate::budget::Counts;
use crate::fault::Outcome;
use crate::poly::heap::Product;
use crate::poly::monomial::HASH_MULTIPLIER;
use crate::poly::{Arrange, Context, Scan, Terms};

/// Distinct monomials to aim for in a window, so that its table stays in the second-level cache.
pub fn window_terms(words: usize, sum_bits: u64) -> usize {
    match words + sum_bits as usize / 64 {
        ..=3 => 1 << 13,
        4..=9 => 1 << 12,
        _ => 1 << 11,
    }
}

/// A window holds at most this many term products, or `MIN_STRIDE_CAP` a row if that is more.
const MAX_WINDOW_PRODUCTS: usize = 1 << 20;
const MIN_STRIDE_CAP: usize = 16;
/// Enough to keep the threads level; past this many, stretches are first made longer.
const ENOUGH_STRETCHES: usize = 32;
const MAX_STRETCHES: usize = 256;
const SAMPLES_PER_STRETCH: usize = 16;
/// More columns than this are converted on all threads.
const SHARED_COLUMNS: usize = 1 << 15;

pub struct Windows<'a, A: Accumulator> {
    sum: &'a ProductSum<'a>,
    /// Each product's row and column coefficients, in the accumulator's form.
    rows: Vec<Vec<A::Row>>,
    columns: Vec<Vec<A::Column>>,
    /// The floor of every stretch but the last.
    floors: Vec<Vec<u64>>,
    window_terms: usize,
    /// Term products between polls: fewer when each is slow.
    poll_interval: usize,
}

impl<'a, A: Accumulator> Windows<'a, A> {
    pub fn new(
        sum: &'a ProductSum<'a>,
        sum_bits: u64,
        window_terms: usize,
        cx: &Context,
    ) -> Outcome<Self> {
        let convert = |Product { rows, columns }: &Product| {
            let mut converted = Vec::new();
            cx.budget.reserve(&mut converted, columns.len())?;
            A::in_lanes(
                #[inline(always)]
                || {
                    for value in columns.coefficients() {
                        converted.push(A::column(value));
                    }
                },
            );
            let rows = rows.coefficients().iter().map(|value| A::row(value, &cx.ring));
            Ok((rows.collect(), converted))
        };
        let is_long = sum.products.iter().map(|product| product.columns.len()).sum::<usize>()
            > SHARED_COLUMNS;
        let (rows, columns) =
            cx.budget.map(sum.products.iter().collect(), is_long, convert)?.into_iter().unzip();
        Ok(Windows {
            sum,
            rows,
            columns,
            floors: stretch_floors(sum, window_terms),
            window_terms,
            poll_interval: (1 << 22) / (sum_bits as usize + 64 * sum.packing.words()),
        })
    }

    fn work(&self, runs: &[Run], want: Want, mut out: Terms, cx: &Context) -> Outcome<Terms> {
        let mut left: usize = runs.iter().map(|run| run.columns.len()).sum();
        // Each window visits the rows that reach it, so with more rows it must be larger for that to stay cheap.
        // A window that has to be sorted gains nothing by it.
        let for_rows = runs.len()
            * if matches!(want, Want::End(_)) { (self.window_terms / 512).max(2) } else { 2 };
        let target = self.window_terms.max(for_rows).next_power_of_two().min(left.max(1));
        let mut table = Table::<A>::with_capacity(target, self.sum.packing.words(), &cx.budget)?;
        let mut stride = if left <= 2 * target { left } else { target.div_ceil(runs.len()) };
        let (mut schedule, mut window) = (Schedule::new(self.sum, runs), Window::default());
        let mut counts = Counts { peak_heap_entries: schedule.entries(), ..Counts::default() };
        let (mut usual, mut widest, mut in_short_rows) = (0, 0, 4 * target);

        while left > 0 {
            while !schedule.open(stride, in_short_rows, &mut window) {
                stride /= 2;
            }
            widest = widest.max(window.runs.len());
            let made = self.fill(&mut window, stride, usual, &mut table, cx)?;
            (left, usual) = (left - made, made / window.runs.len());
            counts.term_products += made as u64;
            counts.peak_terms = counts.peak_terms.max(table.len() as u64);
            stride = (stride * target.div_ceil(4) * 3 / table.len().max(1))
                .clamp(1, 4 * stride)
                .min(MIN_STRIDE_CAP.max(MAX_WINDOW_PRODUCTS / widest));
            in_short_rows = 2 * target * made / table.len().max(1);
            schedule.close(&window);
            table.drain_into(&mut out, want, cx)?;
            match want {
                Want::Within(limit) if out.len() > limit => break,
                Want::End(Scan::Leading) if !out.is_empty() => break,
                Want::End(Scan::Trailing) => out = out.split_off(out.len().saturating_sub(1)),
                _ => {}
            }
        }
        cx.budget.count(Counts { comparisons: schedule.comparisons(), ..counts });
        Ok(out)
    }

    /// The monomials and values of a run's first `count` columns.
    #[inline(always)]
    fn columns(&self, run: &Run, count: usize) -> (&[u64], &[A::Column]) {
        let words = self.sum.packing.words();
        let (start, end) = (run.columns.start, run.columns.end.min(run.columns.start + count));
        let monomials = self.sum.products[run.product].columns.monomial_words();
        (&monomials[start * words..end * words], &self.columns[run.product][start..end])
    }

    /// Advances every run to the window's floor, and returns the number of term products made.
    /// A run is likely to take about `usual` columns, and takes at most `stride`.
    fn fill(
        &self,
        Window { floor, runs }: &mut Window,
        stride: usize,
        usual: usize,
        table: &mut Table<A>,
        cx: &Context,
    ) -> Outcome<usize> {
        let (mut made, mut next_poll) = (0, 0);
        for at in 0..runs.len() {
            // Too many rows are under way for the processor to see where each will go on.
            if let Some(soon) = runs.get(at + 2) {
                let (monomials, values) = self.columns(soon, usual + usual / 2);
                prefetch(monomials);
                prefetch(values);
            }
            let run = &mut runs[at];
            let monomial = self.sum.products[run.product].rows.monomial(run.row);
            let row = (monomial, &self.rows[run.product][run.row]);
            let columns = self.columns(run, stride);
            let taken = table.add_products(row, columns, floor, &self.sum.packing, &cx.budget)?;
            run.columns.start += taken;
            made += taken;
            if made > next_poll {
                next_poll = made + self.poll_interval;
                cx.budget.poll()?;
            }
        }
        Ok(made)
    }
}

impl<A: Accumulator> Kernel for Windows<'_, A> {
    fn name(&self) -> &'static str {
        "windows scheduled by the heap of heaps"
    }

    fn stretches(&self) -> usize {
        self.floors.len() + 1
    }

    fn run(&self, stretch: usize, want: Want, out: Terms, cx: &Context) -> Outcome<Terms> {
        let floor_of = |stretch: usize| self.floors.get(stretch).map(Vec::as_slice);
        let runs = self.sum.runs(Band {
            ceiling: stretch.checked_sub(1).and_then(floor_of).or(self.sum.band.ceiling),
            floor: floor_of(stretch).or(self.sum.band.floor),
        });
        self.work(&runs, want, out, cx)
    }
}

/// Monomials that cut the work into stretches of about equal size, found from a sample.
/// The sample decides only where the cuts fall: every term product is still made.
fn stretch_floors(sum: &ProductSum, window_terms: usize) -> Vec<Vec<u64>> {
    let runs = sum.runs(sum.band);
    let products: usize = runs.iter().map(|run| run.columns.len()).sum();
    // A stretch starts with a search in every row, which must stay a small part of its work.
    let least_size = (8 * window_terms).max(runs.len() * window_terms.min(256));
    let most = products / least_size;
    let stretches = most.min((most / 8).clamp(ENOUGH_STRETCHES, MAX_STRETCHES));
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
            sample.push(sum.monomial(run, offset, sum.packing.words()).collect());
        }
    }
    sample.arrange_by(|a, b| sum.packing.compare(b, a));
    sample.into_iter().step_by(SAMPLES_PER_STRETCH).skip(1).collect()
}

/// Asks the processor to bring the start of `items` into cache.
#[inline(always)]
fn prefetch<T>(items: &[T]) {
    const LINE: usize = 64;
    const MAX_BYTES: usize = 32 * LINE;
    for offset in (0..size_of_val(items).min(MAX_BYTES)).step_by(LINE) {
        prefetch_line(items.as_ptr().wrapping_byte_add(offset));
    }
}
