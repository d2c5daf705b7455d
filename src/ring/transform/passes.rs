//! The loops of a transform, compiled for each set of vector instructions.
//!
//! Block k of any level holds a residue modulo x^2m - r^2, where r is root k, and splits into
//! those modulo x^m - r and x^m + r. Splitting keeps magnitudes under 2.3 p, and joining under p.

use pulp::{Simd, WithSimd};

use super::lanes::{LANES, Lanes, Modular};

/// Roots of unity in bit-reversed order, of magnitude under p/2.
pub struct Roots {
    /// For blocks of two vectors or more.
    pub coarse: Vec<f64>,
    /// Root 4k, for vector k. The roots within a vector follow from it.
    pub fine: Vec<f64>,
}

pub enum Pass<'a> {
    /// Splits the block with this index into quarters.
    Split(&'a mut [Lanes], usize),
    /// Splits it all the way down.
    SplitFully(&'a mut [Lanes], usize),
    Join(&'a mut [Lanes], usize),
    JoinFully(&'a mut [Lanes], usize),
    /// Adds the product of two transforms to the first argument.
    AddProduct(&'a mut [Lanes], &'a [Lanes], &'a [Lanes]),
    Square(&'a mut [Lanes]),
    Multiply(&'a mut [Lanes], &'a [Lanes]),
    Scale(&'a mut [Lanes], f64),
    /// Subtracts the second argument, then scales.
    ScaleDifference(&'a mut [Lanes], &'a [Lanes], f64),
}

pub struct Job<'a> {
    pub pass: Pass<'a>,
    pub p: f64,
    pub roots: &'a Roots,
}

impl WithSimd for Job<'_> {
    type Output = ();

    // Plain loops, since a closure would be compiled without the vector instructions.
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let m = Modular::new(simd, self.p);
        let butterflies = Butterflies { m, roots: self.roots };
        match self.pass {
            Pass::Split(values, block) => butterflies.split_in_four(values, block),
            Pass::SplitFully(values, block) => butterflies.split_fully(values, block),
            Pass::Join(values, block) => butterflies.join_four(values, block),
            Pass::JoinFully(values, block) => butterflies.join_fully(values, block),
            Pass::AddProduct(sums, a, b) => {
                for ((sum, a), b) in sums.iter_mut().zip(a).zip(b) {
                    *sum = m.reduce(m.add(*sum, m.mul(*a, *b)));
                }
            }
            Pass::Square(values) => {
                for a in values {
                    *a = m.mul(*a, *a);
                }
            }
            Pass::Multiply(values, factors) => {
                for (a, b) in values.iter_mut().zip(factors) {
                    *a = m.mul(*a, *b);
                }
            }
            Pass::Scale(values, scale) => {
                for a in values {
                    *a = m.reduce(m.mul(*a, [scale; LANES]));
                }
            }
            Pass::ScaleDifference(values, others, scale) => {
                for (a, b) in values.iter_mut().zip(others) {
                    *a = m.reduce(m.mul(m.sub(*a, *b), [scale; LANES]));
                }
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Butterflies<'a, S: Simd> {
    m: Modular<S>,
    roots: &'a Roots,
}

impl<S: Simd> Butterflies<'_, S> {
    #[inline(always)]
    fn root(self, block: usize) -> Lanes {
        [self.roots.coarse[block]; LANES]
    }

    #[inline(always)]
    fn split(self, x: Lanes, y: Lanes, root: Lanes) -> (Lanes, Lanes) {
        let product = self.m.mul(y, root);
        (self.m.add(x, product), self.m.sub(x, product))
    }

    #[inline(always)]
    fn join(self, x: Lanes, y: Lanes, root: Lanes) -> (Lanes, Lanes) {
        (self.m.add(x, y), self.m.mul(self.m.sub(x, y), root))
    }

    #[inline(always)]
    fn split_in_four(self, values: &mut [Lanes], block: usize) {
        let (outer, left, right) =
            (self.root(block), self.root(2 * block), self.root(2 * block + 1));
        for (((a, b), c), d) in quarters(values) {
            let ((w, y), (x, z)) =
                (self.split(self.m.reduce(*a), *c, outer), self.split(*b, *d, outer));
            ((*a, *b), (*c, *d)) = (self.split(w, x, left), self.split(y, z, right));
        }
    }

    #[inline(always)]
    fn join_four(self, values: &mut [Lanes], block: usize) {
        let (outer, left, right) =
            (self.root(block), self.root(2 * block), self.root(2 * block + 1));
        for (((a, b), c), d) in quarters(values) {
            let ((w, x), (y, z)) = (self.join(*a, *b, left), self.join(*c, *d, right));
            let ((w, y), (x, z)) = (self.join(w, y, outer), self.join(x, z, outer));
            (*a, *b, *c, *d) = (self.m.reduce(w), self.m.reduce(x), y, z);
        }
    }

    #[inline(always)]
    fn split_fully(self, values: &mut [Lanes], block: usize) {
        let (length, mut size) = (values.len(), values.len());
        if length.ilog2() % 2 == 1 {
            size /= 2;
            let (low, high) = values.split_at_mut(size);
            for (x, y) in low.iter_mut().zip(high) {
                (*x, *y) = self.split(self.m.reduce(*x), *y, self.root(block));
            }
        }
        while size > 1 {
            for (part, at) in values.chunks_exact_mut(size).zip(block * (length / size)..) {
                self.split_in_four(part, at);
            }
            size /= 4;
        }
        for (square, at) in values.as_chunks_mut().0.iter_mut().zip(block * length / LANES..) {
            let (mut rows, roots) = (transposed(square), self.inner_roots(at));
            self.split_rows::<4>(&mut rows, &roots[..1]);
            self.split_rows::<2>(&mut rows, &roots[1..3]);
            self.split_rows::<1>(&mut rows, &roots[3..]);
            *square = rows;
        }
    }

    #[inline(always)]
    fn join_fully(self, values: &mut [Lanes], block: usize) {
        let (length, mut size) = (values.len(), 4);
        for (square, at) in values.as_chunks_mut().0.iter_mut().zip(block * length / LANES..) {
            let (mut rows, roots) = (*square, self.inner_roots(at));
            self.join_rows::<1>(&mut rows, &roots[3..]);
            self.join_rows::<2>(&mut rows, &roots[1..3]);
            self.join_rows::<4>(&mut rows, &roots[..1]);
            *square = transposed(&rows);
        }
        while size <= length {
            for (part, at) in values.chunks_exact_mut(size).zip(block * (length / size)..) {
                self.join_four(part, at);
            }
            size *= 4;
        }
        if length.ilog2() % 2 == 1 {
            let (low, high) = values.split_at_mut(length / 2);
            for (x, y) in low.iter_mut().zip(high) {
                let (sum, difference) = self.join(*x, *y, self.root(block));
                (*x, *y) = (self.m.reduce(sum), difference);
            }
        }
    }

    /// For the last three levels of a square of eight vectors, one to a lane. They are under 0.6 p.
    #[inline(always)]
    fn inner_roots(self, square: usize) -> [Lanes; 7] {
        let (m, last) = (self.m, self.roots.fine.as_chunks().0[square]);
        let middle = m.mul(last, last);
        [
            m.mul(middle, middle),
            middle,
            m.mul(middle, self.root(1)),
            last,
            m.mul(last, self.root(1)),
            m.mul(last, self.root(2)),
            m.mul(last, self.root(3)),
        ]
    }

    #[inline(always)]
    fn split_rows<const GAP: usize>(self, rows: &mut [Lanes; LANES], roots: &[Lanes]) {
        for pair in 0..LANES / 2 {
            let at = pair + pair / GAP * GAP;
            (rows[at], rows[at + GAP]) =
                self.split(self.m.reduce(rows[at]), rows[at + GAP], roots[pair / GAP]);
        }
    }

    #[inline(always)]
    fn join_rows<const GAP: usize>(self, rows: &mut [Lanes; LANES], roots: &[Lanes]) {
        for pair in 0..LANES / 2 {
            let at = pair + pair / GAP * GAP;
            let (sum, difference) = self.join(rows[at], rows[at + GAP], roots[pair / GAP]);
            (rows[at], rows[at + GAP]) = (self.m.reduce(sum), difference);
        }
    }
}

#[inline(always)]
fn quarters(
    values: &mut [Lanes],
) -> impl Iterator<Item = (((&mut Lanes, &mut Lanes), &mut Lanes), &mut Lanes)> {
    let (low, high) = values.split_at_mut(values.len() / 2);
    let ((a, b), (c, d)) = (low.split_at_mut(low.len() / 2), high.split_at_mut(high.len() / 2));
    a.iter_mut().zip(b).zip(c).zip(d)
}

#[inline(always)]
fn transposed(square: &[Lanes; LANES]) -> [Lanes; LANES] {
    let mut rows = [[0.0; LANES]; LANES];
    for (i, row) in rows.iter_mut().enumerate() {
        for (slot, column) in row.iter_mut().zip(square) {
            *slot = column[i];
        }
    }
    rows
}
