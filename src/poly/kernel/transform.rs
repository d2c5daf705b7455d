//! The kernel for long dense products, univariate above all: convolution by transforms.
//!
//! A coefficient's limbs take consecutive places, so its size needs no special case. Rows go
//! in blocks, each against just the columns that bring it into the window; a transform of
//! bounded length thus serves factors of any size.

use std::ops::Range;

use super::accumulator::from_limbs;
use super::grid::Grid;
use super::sum::{Kernel, ProductSum, Want, Widths};
use crate::budget::Counts;
use crate::fault::Outcome;
use crate::poly::{Context, Terms};
use crate::ring::transform::{MAX_PRIMES, Ntt, Places, SHARED_LENGTH, Values, primes_for};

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
        let primes = primes_for(bits);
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

    fn transform(&self, ntt: &Ntt, Shape { length, places, .. }: Shape) -> Values {
        let mut values = Values::zeros(length);
        let slots = values.slots();
        for index in self.chosen.clone() {
            let value = self.terms.coefficients()[index].integer();
            let start = (self.slots[index] as isize - self.base) as usize * places;
            let sign = if value.is_negative() { -1.0 } else { 1.0 };
            if let Some(word) = value.to_i64() {
                slots[start] = sign * ntt.input(word.unsigned_abs());
                continue;
            }
            let places = slots[start..][..value.bits().div_ceil(64) as usize].iter_mut();
            places.zip(value.limbs()).for_each(|(place, limb)| *place = sign * ntt.input(limb));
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
        Transforms { sum, grid, shape, transforms }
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

    fn convolve(&self, ntt: &Ntt, pieces: &[[Piece; 2]], cx: &Context) -> Outcome<Values> {
        let Shape { length, places, .. } = self.shape;
        cx.budget.foresee(24.0 * length as f64)?;
        let mut total = None;
        for pair in pieces {
            cx.budget.poll()?;
            let mut factors =
                cx.budget.map(pair.iter().collect(), self.shares_work(), |piece| {
                    Ok(piece.transform(ntt, self.shape))
                })?;
            let mut first = factors.swap_remove(0);
            match &mut total {
                Some(total) => ntt.add_product(total, &first, &factors[0]),
                None => {
                    ntt.multiply(&mut first, &factors[0]);
                    total = Some(first);
                }
            }
        }
        let mut total = total.unwrap_or_else(|| Values::zeros(length));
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

    /// The terms in `slots`, from the places of a transform that starts at `origin`.
    fn read(&self, places: &Places, origin: isize, slots: Range<usize>, cx: &Context) -> Terms {
        let (mut out, mut monomial, mut limbs) =
            (Terms::new(self.sum.packing), self.sum.packing.one(), Vec::new());
        for slot in slots.rev() {
            let start = (slot as isize - origin) as usize * self.shape.places;
            limbs.clear();
            places.carry(start..start + self.shape.places, &mut limbs);
            let value = from_limbs(&limbs, &cx.ring);
            if !value.is_zero() {
                self.grid.monomial_at(slot, &mut monomial);
                out.push(monomial.iter().copied(), value);
            }
        }
        out
    }
}

impl Kernel for Transforms<'_> {
    fn name(&self) -> &'static str {
        "transforms"
    }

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
        let places = Places::new(residues, &self.transforms);
        let size = SHARED_LENGTH.div_ceil(self.shape.places);
        let parts = window
            .clone()
            .step_by(size)
            .rev()
            .map(|start| start..window.end.min(start + size))
            .collect();
        for mut part in cx.budget.map(parts, shared, |slots| {
            cx.budget.poll().map(|()| self.read(&places, self.origin(&window), slots, cx))
        })? {
            out.append(&mut part, &cx.budget)?;
        }
        Ok(out)
    }
}
