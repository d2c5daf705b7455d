//! The kernel for long dense products, univariate above all: convolution by transforms.
//!
//! A coefficient's limbs take consecutive places, so its size needs no special case. Rows go
//! in blocks, each against just the columns that bring it into the window; a transform of
//! bounded length thus serves factors of any size.

use std::ops::Range;

use super::accumulator::from_limbs;
use super::grid::Grid;
use super::ntt::{Garner, MAX_PRIMES, Ntt, PRIME_BITS};
use super::{Kernel, ProductSum, Want, Widths};
use crate::budget::Counts;
use crate::fault::Outcome;
use crate::poly::{Context, Terms};

#[derive(Clone, Copy)]
pub struct Shape {
    pub length: usize,
    pub primes: usize,
    /// Places for each slot: the limbs of a product of two coefficients, before carries.
    pub places: usize,
    pub block_slots: usize,
    pub window_slots: usize,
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
        let block_slots = row_span.div_ceil(row_span.div_ceil((capacity * 3 / 4).max(1)));
        let window_slots = (capacity + 1).checked_sub(block_slots)?;
        (capacity >= 2 && primes <= MAX_PRIMES).then_some(Shape {
            length,
            primes,
            places,
            block_slots,
            window_slots,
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

    fn transform(&self, ntt: &Ntt, places: usize, values: &mut [u64]) {
        values.fill(0);
        for index in self.chosen.clone() {
            let value = self.terms.coefficients()[index].integer_part();
            let start = (self.slots[index] as isize - self.base) as usize * places;
            for (place, limb) in
                values[start..][..value.bits().div_ceil(64) as usize].iter_mut().zip(value.limbs())
            {
                let residue = ntt.modulus.reduce_limbs([limb]);
                *place = if value.is_negative() { ntt.modulus.sub(0, residue) } else { residue };
            }
        }
        ntt.forward(values);
    }
}

impl<'a> Transforms<'a> {
    pub fn new(sum: &'a ProductSum<'a>, grid: Grid, shape: Shape) -> Self {
        let transforms = (0..shape.primes).map(|prime| Ntt::new(prime, shape.length)).collect();
        Transforms { sum, grid, shape, transforms, garner: Garner::new(shape.primes) }
    }

    /// The blocks of rows that reach `window`, each with its columns. Every pair puts the
    /// window's first slot `block_slots - 1` into the transform, clear of the wrap-around.
    fn pieces(&self, window: &Range<usize>) -> Vec<[Piece<'_>; 2]> {
        let block = self.shape.block_slots;
        let mut pieces = Vec::new();
        for (product, [rows, columns]) in self.sum.products.iter().zip(&self.grid.slots) {
            for base in (0..=rows[0] as isize).step_by(block) {
                let column_base = window.start as isize - base - (block as isize - 1);
                pieces.push([
                    Piece::new(product.rows, rows, base, block),
                    Piece::new(product.columns, columns, column_base, block - 1 + window.len()),
                ]);
            }
        }
        pieces.retain(|pair| pair.iter().all(|piece| !piece.chosen.is_empty()));
        pieces
    }

    fn convolve(&self, ntt: &Ntt, pieces: &[[Piece; 2]], cx: &Context) -> Outcome<Vec<u64>> {
        let Shape { length, places, .. } = self.shape;
        cx.budget.foresee(24.0 * length as f64)?;
        let (mut total, mut a, mut b) = (vec![0; length], vec![0; length], vec![0; length]);
        for [rows, columns] in pieces {
            cx.budget.poll()?;
            rows.transform(ntt, places, &mut a);
            columns.transform(ntt, places, &mut b);
            for ((sum, &a), &b) in total.iter_mut().zip(&a).zip(&b) {
                *sum = ntt.modulus.add(*sum, ntt.modulus.mul(a, b));
            }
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

    fn run(&self, stretch: usize, _: Want, cx: &Context) -> Outcome<Terms> {
        let window = self.grid.window(stretch, self.shape.window_slots);
        let (pieces, mut out) = (self.pieces(&window), Terms::new(self.sum.packing));
        if pieces.is_empty() {
            return Ok(out);
        }
        let share_primes = self.stretches() == 1 && self.shape.length >= 1 << 13;
        let residues = cx.budget.map(self.transforms.iter().collect(), share_primes, |ntt| {
            self.convolve(ntt, &pieces, cx)
        })?;
        let (mut monomial, mut limbs) = (self.sum.packing.one(), Vec::new());
        for slot in window.clone().rev() {
            self.carry(
                &residues,
                (slot - window.start + self.shape.block_slots - 1) * self.shape.places,
                &mut limbs,
            );
            let value = from_limbs(&limbs, &cx.ring);
            if !value.is_zero() {
                self.grid.monomial_at(slot, &mut monomial);
                out.push(monomial.iter().copied(), value);
            }
        }
        Ok(out)
    }
}
