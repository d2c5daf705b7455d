//! Kronecker substitution that keeps the monomial order: numbers the monomials of a box so
//! that a product's number is the sum of its factors' and a greater monomial has a greater one.

use std::ops::Range;

use super::sum::ProductSum;
use crate::poly::Terms;
use crate::poly::monomial::{Order, Packing};

/// The innermost side is padded to a multiple of this, so that lines start on a tile.
pub const TILE: usize = 4;
/// More variables than this never make a box of workable volume.
const MAX_SIDES: usize = 24;

type Point = [u64; MAX_SIDES];

/// Coordinates in which the monomial order is lexicographic.
struct Axes {
    packing: Packing,
    /// The variables that occur.
    variables: Vec<usize>,
}

impl Axes {
    #[inline]
    fn locate(&self, monomial: &[u64], point: &mut Point) {
        let exponents = self.variables.iter().map(|&v| self.packing.exponent(monomial, v));
        let mut total = self.packing.degree(monomial);
        match self.packing.order() {
            Order::Lex => point.iter_mut().zip(exponents).for_each(|(slot, e)| *slot = e),
            Order::Grlex => point
                .iter_mut()
                .zip([total].into_iter().chain(exponents))
                .for_each(|(slot, e)| *slot = e),
            Order::Grevlex | Order::Eliminating(_) => {
                point.iter_mut().zip(exponents.rev()).for_each(|(slot, e)| {
                    *slot = total;
                    total -= e;
                })
            }
        }
    }

    fn monomial_at(&self, point: &[u64], monomial: &mut [u64]) {
        let last = self.variables.len() - 1;
        monomial.fill(0);
        for (at, &variable) in self.variables.iter().enumerate() {
            let exponent = match self.packing.order() {
                Order::Lex => point[at],
                Order::Grlex if at < last => point[at + 1],
                Order::Grlex => point[0] - point[1..].iter().sum::<u64>(),
                Order::Grevlex | Order::Eliminating(_) => {
                    point[last - at] - point.get(last - at + 1).unwrap_or(&0)
                }
            };
            self.packing.raise(monomial, variable, exponent);
        }
    }

    /// The least and greatest value of each coordinate.
    fn extent(&self, terms: &Terms) -> (Point, Point) {
        let (mut least, mut greatest, mut point) =
            ([u64::MAX; MAX_SIDES], [0; MAX_SIDES], [0; MAX_SIDES]);
        for (monomial, _) in terms.iter() {
            self.locate(monomial, &mut point);
            for side in 0..self.variables.len() {
                least[side] = least[side].min(point[side]);
                greatest[side] = greatest[side].max(point[side]);
            }
        }
        (least, greatest)
    }
}

pub struct Grid {
    axes: Axes,
    origin: Vec<u64>,
    sides: Vec<u64>,
    /// The slots of the band that is wanted.
    pub wanted: Range<usize>,
    /// For each product, the slots of its rows and of its columns, descending like the terms.
    pub slots: Vec<[Vec<usize>; 2]>,
}

impl Grid {
    /// `None` if the box around the products has more than `max_volume` slots.
    pub fn fit(sum: &ProductSum, max_volume: u64) -> Option<Grid> {
        let axes = Axes { packing: sum.packing, variables: variables_used(sum) };
        let count = axes.variables.len();
        if count == 0 || count >= MAX_SIDES || matches!(sum.packing.order(), Order::Eliminating(_))
        {
            return None;
        }
        let (mut origin, mut far, mut row_origins) =
            (vec![u64::MAX; count], vec![0; count], Vec::new());
        let mut sides = vec![1; count];
        for product in &sum.products {
            let (rows, columns) = (axes.extent(product.rows), axes.extent(product.columns));
            for side in 0..count {
                origin[side] = origin[side].min(rows.0[side] + columns.0[side]);
                far[side] = far[side].max(rows.1[side] + columns.1[side]);
                sides[side] = far[side] - origin[side] + 1;
            }
            row_origins.push(rows.0);
            sides.iter().try_fold(1u64, |volume, &side| {
                volume.checked_mul(side).filter(|&v| v <= max_volume)
            })?;
        }
        if count > 1 && sides[count - 1] > 2 {
            sides[count - 1] = sides[count - 1].next_multiple_of(TILE as u64);
        }
        let mut grid = Grid { axes, origin, sides, wanted: 0..0, slots: Vec::new() };
        let volume = grid.sides.iter().product::<u64>() as usize;
        let rank =
            |bound: Option<&[u64]>, open: usize| bound.map_or(open, |bound| grid.rank(bound));
        grid.wanted = rank(sum.band.floor, 0)..rank(sum.band.ceiling, volume);
        for (product, row_origin) in sum.products.iter().zip(row_origins) {
            // Rows count from their own corner; columns carry the rest of the offset.
            let column_origin: Vec<u64> =
                (0..count).map(|s| grid.origin[s].wrapping_sub(row_origin[s])).collect();
            let slots = [
                grid.number(product.rows, &row_origin),
                grid.number(product.columns, &column_origin),
            ];
            grid.slots.push(slots);
        }
        Some(grid)
    }

    fn number(&self, terms: &Terms, origin: &[u64]) -> Vec<usize> {
        let mut point = [0; MAX_SIDES];
        let slot = |(monomial, _)| {
            self.axes.locate(monomial, &mut point);
            let offsets = point.iter().zip(origin).map(|(at, origin)| at.wrapping_sub(*origin));
            offsets.zip(&self.sides).fold(0, |slot, (offset, side)| slot * side + offset) as usize
        };
        terms.iter().map(slot).collect()
    }

    /// How many slots lie below a monomial, which may be outside the box.
    fn rank(&self, monomial: &[u64]) -> usize {
        let mut point = [0; MAX_SIDES];
        self.axes.locate(monomial, &mut point);
        let (mut rank, mut stride) = (0, self.sides.iter().product::<u64>());
        for ((&at, &origin), &side) in point.iter().zip(&self.origin).zip(&self.sides) {
            stride /= side;
            rank += at.saturating_sub(origin).min(side) * stride;
            if at < origin || at - origin >= side {
                break;
            }
        }
        rank as usize
    }

    /// Writes the monomial of a slot that some term product reaches.
    pub fn monomial_at(&self, slot: usize, monomial: &mut [u64]) {
        if let [variable] = self.axes.variables[..] {
            monomial.fill(0);
            return self.axes.packing.raise(monomial, variable, self.origin[0] + slot as u64);
        }
        let (mut point, mut rest) = ([0; MAX_SIDES], slot as u64);
        for (side, &length) in self.sides.iter().enumerate().rev() {
            point[side] = self.origin[side] + rest % length;
            rest /= length;
        }
        self.axes.monomial_at(&point[..self.sides.len()], monomial);
    }

    /// The slots of one of the wanted band's windows; window 0 is the highest.
    pub fn window(&self, index: usize, width: usize) -> Range<usize> {
        let end = self.wanted.end - index * width;
        end.saturating_sub(width).max(self.wanted.start)..end
    }
}

fn variables_used(sum: &ProductSum) -> Vec<usize> {
    let mut support = sum.packing.one();
    for product in &sum.products {
        product.rows.mark_support(&mut support);
        product.columns.mark_support(&mut support);
    }
    for bound in [sum.band.ceiling, sum.band.floor].into_iter().flatten() {
        support.iter_mut().zip(bound).for_each(|(seen, word)| *seen |= word);
    }
    (0..sum.packing.variables()).filter(|&v| sum.packing.exponent(&support, v) != 0).collect()
}
