//! The kernel for dense products: a window is an array, filled with vector instructions.
//!
//! Factors are cut into tiles of four neighbouring slots, and coefficients into digits short
//! enough that no sum of digit products can overflow an `i64`. Digits `p` and `q` meet in
//! plane `p + q`, and the planes are carried into one integer when the window is read.

use super::accumulator::from_limbs;
use super::grid::{Grid, TILE};
use super::sum::{Kernel, ProductSum, Want, Widths};
use super::tile_product::{Digits, Sums, add_products};
use crate::budget::Counts;
use crate::fault::Outcome;
use crate::poly::monomial::Packing;
use crate::poly::search::partition_point_before;
use crate::poly::{Context, Terms};

/// Tiles in all planes of a window: 256 KiB, to stay in the second-level cache.
pub const WINDOW_TILES: usize = 1 << 13;
const MIN_DIGIT_BITS: u64 = 8;

/// How coefficients are cut into digits.
#[derive(Clone, Copy)]
pub struct Split {
    bits: u32,
    row_digits: usize,
    column_digits: usize,
    karatsuba: bool,
}

impl Split {
    /// The longest digits whose sums fit.
    pub fn of(widths: &Widths) -> Option<Split> {
        (MIN_DIGIT_BITS..=31).rev().find_map(|bits| {
            let (rows, columns) =
                (widths.row_bits.div_ceil(bits), widths.column_bits.div_ceil(bits));
            let karatsuba = rows == 2 && columns == 2 && bits < 31;
            let pairs_in_plane =
                u64::from(rows.min(columns).next_power_of_two().ilog2()) + u64::from(karatsuba);
            let product_bits = widths.row_bits.min(bits) + widths.column_bits.min(bits);
            let split = Split {
                bits: bits as u32,
                row_digits: rows as usize,
                column_digits: columns as usize,
                karatsuba,
            };
            (product_bits + pairs_in_plane + widths.overlap_bits <= 63).then_some(split)
        })
    }

    /// `(row digit, column digit, plane)` for each product of digits. Two digits by two take
    /// Karatsuba's three products, with the sum of each factor's digits as its digit 2.
    pub fn pairs(&self) -> Vec<(usize, usize, usize)> {
        if self.karatsuba {
            return vec![(0, 0, 0), (2, 2, 1), (1, 1, 2)];
        }
        (0..self.row_digits)
            .flat_map(|p| (0..self.column_digits).map(move |q| (p, q, p + q)))
            .collect()
    }

    /// For factors of these lengths, which may have fewer digits than the longest.
    pub fn pair_count(&self, row_bits: u64, column_bits: u64) -> f64 {
        let digits = |bits: u64| bits.div_ceil(self.bits.into());
        if self.karatsuba { 3.0 } else { (digits(row_bits) * digits(column_bits)) as f64 }
    }

    pub fn planes(&self) -> usize {
        self.row_digits + self.column_digits - 1
    }
}

pub fn tile_count(slots: &[usize]) -> usize {
    slots.chunk_by(|a, b| a / TILE == b / TILE).count()
}

/// A factor's tiles, ascending.
struct Tiled {
    positions: Vec<usize>,
    /// For each digit, that digit of every tile.
    digits: Vec<Vec<Digits>>,
    /// How many terms the tiles before each one hold.
    terms_before: Vec<u64>,
}

impl Tiled {
    fn new(terms: &Terms, slots: &[usize], split: &Split) -> Tiled {
        let digit_bits = split.bits;
        let count =
            if split.karatsuba { 2 } else { terms.bits().div_ceil(digit_bits.into()) as usize };
        let digits = vec![vec![[0; TILE]; tile_count(slots)]; count];
        let mut tiled = Tiled { positions: Vec::new(), digits, terms_before: Vec::new() };
        for (seen, (slot, coefficient)) in slots.iter().zip(terms.coefficients()).rev().enumerate()
        {
            if tiled.positions.last() != Some(&(slot / TILE)) {
                tiled.positions.push(slot / TILE);
                tiled.terms_before.push(seen as u64);
            }
            let value = coefficient.integer();
            let sign = if value.is_negative() { -1 } else { 1 };
            let (mut limbs, mut buffer, mut buffered) = (value.limbs(), 0u128, 0);
            for plane in &mut tiled.digits {
                if buffered < digit_bits {
                    buffer |= u128::from(limbs.next().unwrap_or(0)) << buffered;
                    buffered += 64;
                }
                plane[tiled.positions.len() - 1][slot % TILE] =
                    sign * (buffer & ((1 << digit_bits) - 1)) as i32;
                (buffer, buffered) = (buffer >> digit_bits, buffered - digit_bits);
            }
        }
        tiled.terms_before.push(slots.len() as u64);
        if split.karatsuba {
            let tiles = tiled.digits[0].iter().zip(&tiled.digits[1]);
            let sums = tiles
                .map(|(low, high)| std::array::from_fn(|lane| low[lane] + high[lane]))
                .collect();
            tiled.digits.push(sums);
        }
        tiled
    }
}

pub struct Tiles {
    packing: Packing,
    grid: Grid,
    factors: Vec<[Tiled; 2]>,
    split: Split,
    window_slots: usize,
}

impl Tiles {
    pub fn new(sum: &ProductSum, mut grid: Grid, split: Split, window_slots: usize) -> Tiles {
        let factors = sum.products.iter().zip(std::mem::take(&mut grid.slots)).map(
            |(product, [rows, columns])| {
                [
                    Tiled::new(product.rows, &rows, &split),
                    Tiled::new(product.columns, &columns, &split),
                ]
            },
        );
        Tiles { packing: sum.packing, factors: factors.collect(), grid, split, window_slots }
    }

    /// Writes the sum of `plane[k] * 2^(k * digit bits)` in two's complement.
    fn carry(&self, planes: impl Iterator<Item = i64>, limbs: &mut Vec<u64>) {
        let (mut pending, mut shift) = (0i128, 0);
        limbs.clear();
        for plane in planes {
            if shift >= 64 {
                limbs.push(pending as u64);
                (pending, shift) = (pending >> 64, shift - 64);
            }
            pending += i128::from(plane) << shift;
            shift += self.split.bits;
        }
        limbs.extend([pending as u64, (pending >> 64) as u64]);
    }
}

impl Kernel for Tiles {
    fn name(&self) -> &'static str {
        "dense tiles"
    }

    fn stretches(&self) -> usize {
        self.grid.wanted.len().div_ceil(self.window_slots)
    }

    fn run(&self, stretch: usize, _: Want, mut out: Terms, cx: &Context) -> Outcome<Terms> {
        let slots = self.grid.window(stretch, self.window_slots);
        // A pair of tiles spills into the next, so start one early and leave room for one more.
        let (first, end) = ((slots.start / TILE).saturating_sub(1), slots.end.div_ceil(TILE));
        let length = end - first + 1;
        let mut planes = vec![Sums::default(); length * self.split.planes()];
        let mut counts = Counts { peak_terms: slots.len() as u64, ..Counts::default() };
        let pairs = self.split.pairs();
        for [rows, columns] in &self.factors {
            let below = |bound: usize, row: usize, within: usize| {
                partition_point_before(within, |at| row + columns.positions[at] < bound)
            };
            let (mut from, mut to) = (columns.positions.len(), columns.positions.len());
            let highest = columns.positions[to - 1];
            let skipped = rows.positions.partition_point(|row| row + highest < first);
            for (row, &position) in rows.positions.iter().enumerate().skip(skipped) {
                (from, to) = (below(first, position, from), below(end, position, to));
                if to == 0 {
                    break;
                }
                for &(p, q, plane) in pairs.iter().filter(|_| from < to) {
                    if let (Some(row_digits), Some(column_digits)) =
                        (rows.digits.get(p), columns.digits.get(q))
                        && row_digits[row] != [0; TILE]
                    {
                        let (positions, offset) =
                            (&columns.positions[from..to], position.wrapping_sub(first));
                        let plane = &mut planes[plane * length..][..length];
                        add_products(
                            &row_digits[row],
                            positions,
                            &column_digits[from..to],
                            offset,
                            plane,
                        );
                    }
                }
                if cx.budget.is_counting() {
                    // Each pair of tiles is counted by the one window that its first slot is in.
                    let owned = below(slots.start.div_ceil(TILE), position, to);
                    let row_terms = rows.terms_before[row + 1] - rows.terms_before[row];
                    counts.term_products +=
                        row_terms * (columns.terms_before[to] - columns.terms_before[owned]);
                }
                if row % 256 == 255 {
                    cx.budget.poll()?;
                }
            }
        }
        cx.budget.count(counts);
        let (mut monomial, mut limbs) = (self.packing.one(), Vec::new());
        for tile in (0..end - first).rev() {
            if self.split.karatsuba {
                let [low, middle, high] = [0, 1, 2].map(|plane| planes[plane * length + tile].0);
                planes[length + tile].0 =
                    std::array::from_fn(|lane| middle[lane] - low[lane] - high[lane]);
            }
            let stack = || planes[tile..].iter().step_by(length);
            if stack().all(|sums| *sums == Sums::default()) {
                continue;
            }
            for (lane, slot) in (0..TILE).rev().map(|lane| (lane, (first + tile) * TILE + lane)) {
                self.carry(stack().map(|sums| sums.0[lane]), &mut limbs);
                let value = from_limbs(&limbs, &cx.ring);
                if !value.is_zero() && slots.contains(&slot) {
                    self.grid.monomial_at(slot, &mut monomial);
                    out.push(monomial.iter().copied(), value);
                }
            }
        }
        Ok(out)
    }
}
