//! The paper's heap of heaps, drawn from a window at a time: it names the rows that reach a bound
//! and looks at no others, but for their children in the heap.

use super::sum::{ProductSum, Run};
use crate::poly::monomial_heap::MonomialHeap;

/// One product's rows, keyed by their next term product. A finished row has the least key, 1.
struct Rows {
    runs: Vec<Run>,
    heap: MonomialHeap,
    /// The places in the heap that the open window has taken.
    taken: Vec<usize>,
}

pub struct Schedule<'a> {
    sum: &'a ProductSum<'a>,
    products: Vec<Rows>,
    master: MonomialHeap,
    taken: Vec<usize>,
}

/// The rows that may reach a window, and the least monomial in it.
#[derive(Default)]
pub struct Window {
    pub floor: Vec<u64>,
    pub runs: Vec<Run>,
}

impl<'a> Schedule<'a> {
    /// `runs` must be grouped by product, and none may be empty.
    pub fn new(sum: &'a ProductSum<'a>, runs: &[Run]) -> Self {
        let rows = |runs: &[Run]| {
            let keys = runs.iter().flat_map(|run| sum.monomial(run, 0, sum.packing.words()));
            let heap = MonomialHeap::new(sum.packing, keys.collect());
            Rows { runs: runs.to_vec(), heap, taken: Vec::new() }
        };
        let products: Vec<Rows> = runs.chunk_by(|a, b| a.product == b.product).map(rows).collect();
        let tops = products.iter().filter_map(|rows| rows.heap.top()).flat_map(|(_, key)| key);
        let master = MonomialHeap::new(sum.packing, tops.copied().collect());
        Schedule { sum, products, master, taken: Vec::new() }
    }

    /// No row has more than `stride` columns in the window. Shorter rows do not raise its floor,
    /// so it fails if they have over `room` term products and the stride could be less.
    pub fn open(&mut self, stride: usize, room: usize, window: &mut Window) -> bool {
        let room = if stride > 1 { room } else { usize::MAX };
        // Constant widths let the compiler turn the word loops into single instructions.
        match self.sum.packing.words() {
            1 => self.open_words::<1>(stride, room, window),
            _ => self.open_words::<0>(stride, room, window),
        }
    }

    fn open_words<const WORDS: usize>(
        &mut self,
        stride: usize,
        room: usize,
        window: &mut Window,
    ) -> bool {
        let mut in_short_rows = 0;
        let (sum, packing) = (self.sum, &self.sum.packing);
        let words = || if WORDS == 0 { packing.words() } else { WORDS };
        let reaches = |key: &[u64], floor: &[u64]| {
            packing.compare(&key[..words()], &floor[..words()]).is_ge()
        };
        let Window { floor, runs: reaching } = window;
        *floor = packing.one();
        reaching.clear();
        self.master.take_top(&mut self.taken, |index, key| {
            if !reaches(key, floor) {
                return false;
            }
            let Rows { runs, heap, taken } = &mut self.products[index];
            heap.take_top(taken, |row, key| {
                if in_short_rows > room || !reaches(key, floor) {
                    return false;
                }
                let last = || sum.monomial(&runs[row], stride - 1, words());
                if runs[row].columns.len() <= stride {
                    in_short_rows += runs[row].columns.len();
                } else if packing.compare_words(last().zip(floor.iter().copied())).is_gt() {
                    floor.iter_mut().zip(last()).for_each(|(to, word)| *to = word);
                }
                reaching.push(runs[row].clone());
                true
            });
            true
        });
        in_short_rows <= room
    }

    /// Takes back the window's runs, which have moved on, and restores the heaps.
    pub fn close(&mut self, window: &Window) {
        let (sum, mut moved) = (self.sum, window.runs.iter());
        self.master.lower_top(&self.taken, |index, top| {
            let Rows { runs, heap, taken } = &mut self.products[index];
            heap.lower_top(taken, |row, key| {
                let run = moved.next().expect("a window keeps its runs");
                runs[row].columns.start = run.columns.start;
                if run.columns.is_empty() {
                    return key.fill(0);
                }
                let next = sum.monomial(run, 0, key.len());
                key.iter_mut().zip(next).for_each(|(to, word)| *to = word);
            });
            top.copy_from_slice(heap.top().expect("finished rows stay in the heap").1);
        });
    }

    pub fn comparisons(&self) -> u64 {
        let in_products = self.products.iter().map(|rows| rows.heap.comparisons());
        self.master.comparisons() + in_products.sum::<u64>()
    }

    pub fn entries(&self) -> u64 {
        self.products.iter().map(|rows| rows.runs.len() as u64 + 1).sum()
    }
}
