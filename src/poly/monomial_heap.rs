//! The heap that orders rows, and products, by their next monomial.

use super::monomial::Packing;

/// A binary max-heap of numbered entries, each with a monomial as its key.
pub struct MonomialHeap {
    packing: Packing,
    /// The first word of each entry's key, ready to compare, and the entry's number.
    entries: Vec<(u64, usize)>,
    /// Whole keys, by entry number.
    keys: Vec<u64>,
    comparisons: u64,
}

impl MonomialHeap {
    /// `keys` must descend, which makes them a heap as they stand.
    pub fn from_sorted(packing: Packing, keys: Vec<u64>) -> Self {
        let firsts = keys.iter().step_by(packing.words()).map(|&word| packing.sort_key(word));
        MonomialHeap { packing, entries: firsts.zip(0..).collect(), keys, comparisons: 0 }
    }

    /// From keys in any order, in linear time (Floyd).
    pub fn new(packing: Packing, keys: Vec<u64>) -> Self {
        let mut heap = MonomialHeap::from_sorted(packing, keys);
        (0..heap.entries.len() / 2).rev().for_each(|place| heap.sift_down(place));
        heap
    }

    pub fn comparisons(&self) -> u64 {
        self.comparisons
    }

    #[inline]
    pub fn key(&self, entry: usize) -> &[u64] {
        &self.keys[entry * self.packing.words()..][..self.packing.words()]
    }

    #[inline]
    pub fn top(&self) -> Option<(usize, &[u64])> {
        self.entries.first().map(|&(_, entry)| (entry, self.key(entry)))
    }

    /// Gives the top entry a smaller key, or with `None` removes it.
    #[inline]
    pub fn replace_top(&mut self, key: Option<impl Iterator<Item = u64>>) {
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
        self.sift_down(0);
    }

    /// Offers the entries to `takes` from the top, passing over all that lie under one it refuses.
    /// `taken` gets the places of those it takes.
    #[inline(always)]
    pub fn take_top(
        &mut self,
        taken: &mut Vec<usize>,
        mut takes: impl FnMut(usize, &[u64]) -> bool,
    ) {
        taken.clear();
        let (mut places, mut parents) = (0..1, 0);
        loop {
            for place in places.take_while(|&place| place < self.entries.len()) {
                let entry = self.entries[place].1;
                self.comparisons += 1;
                if takes(entry, &self.keys[entry * self.packing.words()..][..self.packing.words()])
                {
                    taken.push(place);
                }
            }
            let Some(parent) = taken.get(parents) else { return };
            (places, parents) = (2 * parent + 1..2 * parent + 3, parents + 1);
        }
    }

    /// Lets `lower` give each entry that `take_top` took, in the same order, a key no greater.
    #[inline(always)]
    pub fn lower_top(&mut self, taken: &[usize], mut lower: impl FnMut(usize, &mut [u64])) {
        for &place in taken {
            let (words, entry) = (self.packing.words(), self.entries[place].1);
            lower(entry, &mut self.keys[entry * words..][..words]);
            self.entries[place].0 = self.packing.sort_key(self.keys[entry * words]);
        }
        taken.iter().rev().for_each(|&place| self.sift_down(place));
    }

    #[inline]
    fn exceeds(&mut self, a: (u64, usize), b: (u64, usize)) -> bool {
        self.comparisons += 1;
        if self.packing.words() == 1 || a.0 != b.0 {
            return a.0 > b.0;
        }
        self.packing.compare(self.key(a.1), self.key(b.1)).is_gt()
    }

    fn sift_down(&mut self, place: usize) {
        let Some(&sinking) = self.entries.get(place) else { return };
        let (mut hole, mut child) = (place, 2 * place + 1);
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
