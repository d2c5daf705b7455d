//! A window's sums, by monomial. The hash only finds a slot: monomials are compared in full.

use super::accumulator::Accumulator;
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::poly::monomial::{Packing, home, product};
use crate::poly::search::sort_indices;
use crate::poly::{Context, Terms};

const EMPTY: u32 = u32::MAX;
/// Mostly empty slots make collisions, and so mispredicted branches, rare.
const SLOTS_PER_ENTRY: usize = 4;

/// Open addressing over dense arrays of entries.
#[derive(Default)]
pub struct Table<A> {
    /// An entry's index, or `EMPTY`. The length is a power of two.
    slots: Vec<u32>,
    monomials: Vec<u64>,
    /// Zero from `used` on.
    sums: Vec<A>,
    used: usize,
}

impl<A: Accumulator> Table<A> {
    pub fn len(&self) -> usize {
        self.used
    }

    pub fn with_capacity(entries: usize, words: usize, budget: &Budget) -> Outcome<Self> {
        let mut table = Table::default();
        table.grow(entries.next_power_of_two(), words, budget).map(|()| table)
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
        let words = if WORDS == 0 { packing.words() } else { WORDS };
        let (slots, monomials, sums) =
            (&mut self.slots[..], &mut self.monomials[..], &mut self.sums[..]);
        let (row, floor) = ((&row.0[..words], row.1), &floor[..words]);
        let (mut used, mut added) = (self.used, 0);
        for (column, value) in columns.0.chunks_exact(words).zip(columns.1) {
            if packing.compare_product(row.0, column, floor).is_lt() {
                break;
            }
            // Written in the next free entry beforehand, a new monomial is found there like any
            // other. Whether it is new, which cannot be predicted, then needs no branch.
            monomials[used * words..][..words]
                .iter_mut()
                .zip(product(row.0, column))
                .for_each(|(to, word)| *to = word);
            let mut slot = home(product(row.0, column), slots.len());
            let entry = loop {
                let entry = used.min(slots[slot] as usize);
                if product(row.0, column)
                    .zip(&monomials[entry * words..][..words])
                    .all(|(a, &b)| a == b)
                {
                    break entry;
                }
                slot = (slot + 1) & (slots.len() - 1);
            };
            slots[slot] = entry as u32;
            used += usize::from(entry == used);
            sums[entry].add_product(row.1, value);
            added += 1;
        }
        self.used = used;
        added
    }

    /// Empties the table, appending to `out` the sums that are not zero.
    pub fn drain_into(&mut self, out: &mut Terms, cx: &Context) -> Outcome<()> {
        let (packing, used) = (*out.packing(), std::mem::take(&mut self.used));
        let (mut order, mut count) = (vec![0; used], 0);
        for (entry, sum) in self.sums[..used].iter().enumerate() {
            order[count] = entry;
            count += usize::from(!sum.vanishes(&cx.ring));
        }
        order.truncate(count);
        sort_indices(&packing, &self.monomials, &mut order, &cx.budget);
        out.reserve(order.len(), &cx.budget)?;
        for entry in order {
            let monomial = &self.monomials[entry * packing.words()..][..packing.words()];
            out.push(
                monomial.iter().copied(),
                std::mem::take(&mut self.sums[entry]).finish(&cx.ring),
            );
        }
        self.slots.fill(EMPTY);
        self.sums[..used].fill_with(A::default);
        Ok(())
    }
}
