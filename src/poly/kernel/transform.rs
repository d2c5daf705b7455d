//! The kernel for long dense products, univariate above all: convolution by transforms.
//!
//! A coefficient's limbs take consecutive places, so its size needs no special case. Rows go
//! in blocks, each against just the columns that bring it into the window; a transform of
//! bounded length thus serves factors of any size.

use std::ops::Range;

use super::accumulator::from_limbs;
use super::grid::Grid;
use super::ntt::{Garner, MAX_PRIMES, Ntt, PRIME_BITS};
use super::sum::{Kernel, ProductSum, Want, Widths};
use crate::budget::Counts;
use crate::fault::Outcome;
use crate::poly::{Context, Terms};

/// Shorter transforms are not worth sharing among threads.
const SHARED_LENGTH: usize = 1 << 13;

#[derive(Clone, Copy)]
pub struct Shape {
    pub length: usize,
    pub primes: usize,
    /// Places for each slot: the limbs of a product of two coefficients, before carries.
    pub places: usize,
    pub block_slots: usize,
    pub window_slots: usize,
    /// Whether the whole product fits one transform, so that nothing wraps round.
    whole: bool,
}

impl Shape {
    /// `None` if transforms of this length are too short to be of use.
    pub fn new(grid: &Grid, widths: &Widths, length: usize) -> Option<Shape> {
        let (row_limbs, column_limbs) =
            (widths.row_bits.div_ceil(64), widths.column_bits.div_ceil(64));
        let pairs_in_place = u64::from(row_limbs.min(column_limbs).next_power_of_two().ilog2());
        let bits = widths.row_bits.min(64)
            + widths.column_bits.min(64)
            + pairs_in_place
            + widths.overlap_bits;
        let primes = (bits + 2).div_ceil(PRIME_BITS) as usize;
        let places = (row_limbs + column_limbs - 1) as usize;
        let capacity = length / places;
        let row_span = grid.slots.iter().map(|[rows, _]| rows[0] + 1).max()?;
        let volume = grid
            .slots
            .iter()
            .map(|[rows, columns]| rows[0] + columns[0] + 1)
            .max()?
            .max(grid.wanted.end);
        if volume <= capacity && primes <= MAX_PRIMES {
            return Some(Shape {
                length,
                primes,
                places,
                block_slots: row_span,
                window_slots: volume,
                whole: true,
            });
        }
        let block_slots = row_span.div_ceil(row_span.div_ceil((capacity * 3 / 4).max(1)));
        let window_slots = (capacity + 1).checked_sub(block_slots)?;
        (capacity >= 2 && primes <= MAX_PRIMES).then_some(Shape {
            length,
            primes,
            places,
            block_slots,
            window_slots,
            whole: false,
        })
    }
}

pub struct Transforms<'a> {
    sum: &'a ProductSum<'a>,
    grid: Grid,
    shape: Shape,
    transforms: Vec<Ntt>,
    garner: Garner,
}

/// Some terms of a factor, and the slot that goes to the start of the transform.
struct Piece<'a> {
    terms: &'a Terms,
    slots: &'a [usize],
    chosen: Range<usize>,
    base: isize,
}

impl<'a> Piece<'a> {
    fn new(terms: &'a Terms, slots: &'a [usize], base: isize, width: usize) -> Self {
        let at_or_above = |bound: isize| slots.partition_point(|&slot| slot as isize >= bound);
        Piece { terms, slots, chosen: at_or_above(base + width as isize)..at_or_above(base), base }
    }

    fn transform(&self, ntt: &Ntt, Shape { length, places, .. }: Shape) -> Vec<u64> {
        let mut values = vec![0; length];
        for index in self.chosen.clone() {
            let value = self.terms.coefficients()[index].integer_part();
            let start = (self.slots[index] as isize - self.base) as usize * places;
            if let Some(word) = value.to_i64() {
                values[start] = ntt.input(word.unsigned_abs(), word < 0);
                continue;
            }
            for (place, limb) in
                values[start..][..value.bits().div_ceil(64) as usize].iter_mut().zip(value.limbs())
            {
                *place = ntt.input(limb, value.is_negative());
            }
        }
        ntt.forward(&mut values);
        values
    }
}

impl<'a> Transforms<'a> {
    pub fn new(sum: &'a ProductSum<'a>, grid: Grid, shape: Shape, cx: &Context) -> Self {
        let prepared =
            cx.budget.map((0..shape.primes).collect(), shape.length >= SHARED_LENGTH, |prime| {
                Ok(Ntt::new(prime, shape.length))
            });
        let transforms = prepared.expect("preparing a transform cannot fail");
        Transforms { sum, grid, shape, transforms, garner: Garner::new(shape.primes) }
    }

    /// The slot that lands at the start of the transform. The window lies `block_slots - 1`
    /// further on, clear of the wrap-around.
    fn origin(&self, window: &Range<usize>) -> isize {
        if self.shape.whole {
            0
        } else {
            window.start as isize + 1 - self.shape.block_slots as isize
        }
    }

    /// The blocks of rows that reach `window`, each with its columns.
    fn pieces(&self, window: &Range<usize>) -> Vec<[Piece<'_>; 2]> {
        let block = self.shape.block_slots;
        let mut pieces = Vec::new();
        for (product, [rows, columns]) in self.sum.products.iter().zip(&self.grid.slots) {
            for base in (0..=rows[0] as isize).step_by(block) {
                let origin = self.origin(window);
                pieces.push([
                    Piece::new(product.rows, rows, base, block),
                    Piece::new(
                        product.columns,
                        columns,
                        origin - base,
                        (window.end as isize - origin) as usize,
                    ),
                ]);
            }
        }
        pieces.retain(|pair| pair.iter().all(|piece| !piece.chosen.is_empty()));
        pieces
    }

    fn convolve(&self, ntt: &Ntt, pieces: &[[Piece; 2]], cx: &Context) -> Outcome<Vec<u64>> {
        let Shape { length, places, .. } = self.shape;
        cx.budget.foresee(24.0 * length as f64)?;
        let mut total = Vec::new();
        for pair in pieces {
            cx.budget.poll()?;
            let mut factors =
                cx.budget.map(pair.iter().collect(), self.shares_work(), |piece| {
                    Ok(piece.transform(ntt, self.shape))
                })?;
            let mut product = factors.swap_remove(0);
            product.iter_mut().zip(&factors[0]).for_each(|(a, &b)| *a = ntt.modulus.mul(*a, b));
            product
                .iter_mut()
                .zip(&total)
                .for_each(|(sum, &earlier)| *sum = ntt.modulus.add(*sum, earlier));
            total = product;
        }
        ntt.inverse(&mut total);
        let term_products = (length * pieces.len()) as u64;
        cx.budget.count(Counts {
            term_products,
            peak_terms: (length / places) as u64,
            ..Counts::default()
        });
        Ok(total)
    }

    /// With few windows to share out, the work within each is shared too.
    fn shares_work(&self) -> bool {
        self.stretches() <= 2 && self.shape.length >= SHARED_LENGTH
    }

    /// The terms in `slots`, from the residues of a transform that starts at `origin`.
    fn read(
        &self,
        residues: &[Vec<u64>],
        origin: isize,
        slots: Range<usize>,
        cx: &Context,
    ) -> Terms {
        let (mut out, mut monomial, mut limbs) =
            (Terms::new(self.sum.packing), self.sum.packing.one(), Vec::new());
        for slot in slots.rev() {
            self.carry(residues, (slot as isize - origin) as usize * self.shape.places, &mut limbs);
            let value = from_limbs(&limbs, &cx.ring);
            if !value.is_zero() {
                self.grid.monomial_at(slot, &mut monomial);
                out.push(monomial.iter().copied(), value);
            }
        }
        out
    }

    /// Writes the sum of `place[k] * 2^(64k)` in two's complement.
    fn carry(&self, residues: &[Vec<u64>], start: usize, limbs: &mut Vec<u64>) {
        let mut pending = 0i128;
        limbs.clear();
        for place in start..start + self.shape.places {
            let [low, middle, high] =
                self.garner.lift(std::array::from_fn(|p| residues.get(p).map_or(0, |r| r[place])));
            pending += i128::from(low);
            limbs.push(pending as u64);
            pending = (pending >> 64) + (i128::from(high as i64) << 64 | i128::from(middle));
        }
        limbs.extend([pending as u64, (pending >> 64) as u64]);
    }
}

impl Kernel for Transforms<'_> {
    fn stretches(&self) -> usize {
        self.grid.wanted.len().div_ceil(self.shape.window_slots)
    }

    fn run(&self, stretch: usize, _: Want, mut out: Terms, cx: &Context) -> Outcome<Terms> {
        let window = self.grid.window(stretch, self.shape.window_slots);
        let pieces = self.pieces(&window);
        if pieces.is_empty() {
            return Ok(out);
        }
        let shared = self.shares_work();
        let residues = cx
            .budget
            .map(self.transforms.iter().collect(), shared, |ntt| self.convolve(ntt, &pieces, cx))?;
        let size = SHARED_LENGTH.div_ceil(self.shape.places);
        let parts = window
            .clone()
            .step_by(size)
            .rev()
            .map(|start| start..window.end.min(start + size))
            .collect();
        for mut part in cx.budget.map(parts, shared, |slots| {
            cx.budget.poll().map(|()| self.read(&residues, self.origin(&window), slots, cx))
        })? {
            out.append(&mut part, &cx.budget)?;
        }
        Ok(out)
    }
}
