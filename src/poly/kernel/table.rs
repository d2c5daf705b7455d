//! A window's sums, by monomial. The hash only finds a slot: monomials are compared in full.

use super::accumulator::Accumulator;
use super::sum::Want;
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::poly::monomial::{Packing, home, product};
use crate::poly::search::sort_indices;
use crate::poly::{Context, Scan, Terms};

const EMPTY: u32 = u32::MAX;
/// Mostly empty slots make collisions, and so mispredicted branches, rare.
const SLOTS_PER_ENTRY: usize = 4;
/// Term products that are looked up together.
const BATCH: usize = 64;

/// Open addressing over dense arrays of entries.
#[derive(Default)]
pub struct Table<A> {
    /// An entry's index, or `EMPTY`. The length is a power of two.
    slots: Vec<u32>,
    monomials: Vec<u64>,
    /// Zero from `used` on.
    sums: Vec<A>,
    used: usize,
    /// The room that it started with.
    usual: usize,
}

impl<A: Accumulator> Table<A> {
    pub fn len(&self) -> usize {
        self.used
    }

    pub fn with_capacity(entries: usize, words: usize, budget: &Budget) -> Outcome<Self> {
        let mut table = Table { usual: entries.next_power_of_two(), ..Table::default() };
        table.grow(table.usual, words, budget).map(|()| table)
    }

    #[cold]
    fn grow(&mut self, entries: usize, words: usize, budget: &Budget) -> Outcome<()> {
        budget.foresee((entries * (4 * SLOTS_PER_ENTRY + 8 * words + size_of::<A>())) as f64)?;
        self.slots = vec![EMPTY; SLOTS_PER_ENTRY * entries];
        self.monomials.resize(entries * words, 0);
        self.sums.resize_with(entries, A::default);
        for (monomial, entry) in self.monomials.chunks_exact(words).take(self.used).zip(0..) {
            let mut slot = home(monomial.iter().copied(), self.slots.len());
            while self.slots[slot] != EMPTY {
                slot = (slot + 1) & (self.slots.len() - 1);
            }
            self.slots[slot] = entry;
        }
        Ok(())
    }

    /// Adds one term times each of a run of terms, for as long as the product is at or above
    /// `floor`. Returns how many it added.
    #[inline(always)]
    pub fn add_products(
        &mut self,
        row: (&[u64], &A::Row),
        (monomials, values): (&[u64], &[A::Column]),
        floor: &[u64],
        packing: &Packing,
        budget: &Budget,
    ) -> Outcome<usize> {
        let (words, mut added) = (packing.words(), 0);
        loop {
            let end = values.len().min(added + self.sums.len() - self.used);
            let columns = (&monomials[added * words..], &values[added..end]);
            added += match words {
                1 => self.add_with_room::<1>(row, columns, floor, packing),
                2 => self.add_with_room::<2>(row, columns, floor, packing),
                _ => self.add_with_room::<0>(row, columns, floor, packing),
            };
            if added < end || end == values.len() {
                return Ok(added);
            }
            if self.used == self.sums.len() {
                self.grow(2 * self.used, words, budget)?;
            }
        }
    }

    /// `WORDS` is the packing's, which turns the word loops into single instructions, or 0 for
    /// any. Kept apart from its caller so that the loop has the registers to itself.
    #[inline(never)]
    fn add_with_room<const WORDS: usize>(
        &mut self,
        row: (&[u64], &A::Row),
        columns: (&[u64], &[A::Column]),
        floor: &[u64],
        packing: &Packing,
    ) -> usize {
        A::in_lanes(
            #[inline(always)]
            || self.add_each::<WORDS>(row, columns, floor, packing),
        )
    }

    #[inline(always)]
    fn add_each<const WORDS: usize>(
        &mut self,
        row: (&[u64], &A::Row),
        columns: (&[u64], &[A::Column]),
        floor: &[u64],
        packing: &Packing,
    ) -> usize {
        let words = if WORDS == 0 { packing.words() } else { WORDS };
        let (slots, monomials, sums) =
            (&mut self.slots[..], &mut self.monomials[..], &mut self.sums[..]);
        let (row, floor, packing) = ((&row.0[..words], row.1), &floor[..words], *packing);
        let (mut used, mut added, mut homes) = (self.used, 0, [0u32; BATCH]);
        for (batch, values) in columns.0.chunks(BATCH * words).zip(columns.1.chunks(BATCH)) {
            // A first pass asks for the slots, so that the second does not wait for each in turn.
            let mut count = 0;
            for (column, first) in batch.chunks_exact(words).zip(&mut homes[..values.len()]) {
                if packing.compare_product(row.0, column, floor).is_lt() {
                    break;
                }
                let slot = home(product(row.0, column), slots.len());
                prefetch_line(slots.as_ptr().wrapping_add(slot));
                (*first, count) = (slot as u32, count + 1);
            }
            for ((column, &first), value) in
                batch.chunks_exact(words).zip(&homes[..count]).zip(values)
            {
                // Written in the next free entry beforehand, a new monomial is found there like any
                // other. Whether it is new, which cannot be predicted, then needs no branch.
                let free = monomials[used * words..][..words].iter_mut();
                free.zip(product(row.0, column)).for_each(|(to, word)| *to = word);
                let mut slot = first as usize;
                let entry = loop {
                    let entry = used.min(slots[slot] as usize);
                    let held = &monomials[entry * words..][..words];
                    if product(row.0, column).zip(held).all(|(a, &b)| a == b) {
                        break entry;
                    }
                    slot = (slot + 1) & (slots.len() - 1);
                };
                slots[slot] = entry as u32;
                used += usize::from(entry == used);
                sums[entry].add_product(row.1, value);
            }
            added += count;
            if count < BATCH {
                break;
            }
        }
        self.used = used;
        added
    }

    /// Empties the table, appending to `out` the sums that are not zero, or the one at the end that is wanted.
    pub fn drain_into(&mut self, out: &mut Terms, want: Want, cx: &Context) -> Outcome<()> {
        let (packing, used) = (*out.packing(), std::mem::take(&mut self.used));
        let (mut order, mut count) = (vec![0; used], 0);
        A::in_lanes(
            #[inline(always)]
            || {
                for (entry, sum) in self.sums[..used].iter().enumerate() {
                    order[count] = entry;
                    count += usize::from(!sum.vanishes(&cx.ring));
                }
            },
        );
        order.truncate(count);
        sort_indices(&packing, &self.monomials, &mut order, &cx.budget);
        match want {
            Want::End(Scan::Leading) => order.truncate(1),
            Want::End(Scan::Trailing) => order = order.split_off(count.saturating_sub(1)),
            _ => {}
        }
        out.reserve(order.len(), &cx.budget)?;
        for entry in order {
            let monomial = &self.monomials[entry * packing.words()..][..packing.words()];
            out.push(
                monomial.iter().copied(),
                std::mem::take(&mut self.sums[entry]).finish(&cx.ring),
            );
        }
        // One crowded window must not leave the table too large for the cache.
        let entries = self.usual.max(used.next_power_of_two() / 2);
        self.slots.truncate(SLOTS_PER_ENTRY * entries);
        self.slots.fill(EMPTY);
        self.sums.truncate(entries);
        self.sums[..used.min(entries)].fill_with(A::default);
        Ok(())
    }
}

/// Asks the processor to bring an address into cache.
#[inline(always)]
pub fn prefetch_line<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse) = pulp::core_arch::x86::Sse::try_new() {
        sse._mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}
