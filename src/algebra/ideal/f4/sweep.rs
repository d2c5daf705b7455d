//! Sparse elimination modulo a prime. Sixteen rows are swept from left to right together, one in each
//! lane of a vector, so that a pivot's entries are read once for all of them.

use std::sync::{Mutex, OnceLock};

use pulp::{Arch, Simd, WithSimd};

use super::matrix::{Matrix, Row};
use crate::budget::{Budget, Counts, lock};
use crate::fault::Outcome;
use crate::ring::WordModulus;

const LANES: usize = 16;
/// Below this, a product of residues fits a signed word, and sums are kept modulo the prime's square.
pub const VECTOR_PRIMES: u64 = 1 << 31;
/// With fewer columns than this, threads cost more than they save.
const MIN_SHARED_COLUMNS: usize = 256;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Lanes([u64; LANES]);

/// Entries by ascending column.
#[derive(Default)]
pub struct Line {
    pub columns: Vec<u32>,
    pub values: Vec<u64>,
}

type View<'a> = (&'a [u32], &'a [u64]);

impl Line {
    fn view(&self) -> View<'_> {
        (&self.columns, &self.values)
    }

    fn push(&mut self, column: usize, value: u64) {
        if value != 0 {
            self.columns.push(column as u32);
            self.values.push(value);
        }
    }
}

/// A matrix with the coefficients of its sources. Those of the pivots are monic.
pub struct Elimination<'a> {
    matrix: &'a Matrix,
    values: &'a [Vec<u64>],
    /// By column, the monic rows that have become pivots.
    found: Vec<OnceLock<Line>>,
    /// Dense rows for reuse, all zero.
    spare: Mutex<Vec<Vec<Lanes>>>,
    prime: WordModulus,
    arch: Arch,
    threads: usize,
    budget: &'a Budget,
}

impl<'a> Elimination<'a> {
    pub fn new(
        matrix: &'a Matrix,
        values: &'a [Vec<u64>],
        prime: WordModulus,
        may_share: bool,
        budget: &'a Budget,
    ) -> Self {
        let found = matrix.pivots.iter().map(|_| OnceLock::new()).collect();
        let shares = may_share && matrix.pivots.len() >= MIN_SHARED_COLUMNS;
        let (threads, spare) = (if shares { budget.threads() } else { 1 }, Mutex::default());
        Elimination { matrix, values, found, spare, prime, arch: Arch::new(), threads, budget }
    }

    fn view(&self, row: &'a Row) -> View<'a> {
        (&row.columns, &self.values[row.source])
    }

    /// What is left of each row.
    pub fn remainders(&self) -> Outcome<Vec<Line>> {
        self.reduced(&self.matrix.rows.iter().map(|row| self.view(row)).collect::<Vec<_>>())
    }

    /// The reduced echelon form of what is left of the rows, by ascending column; and which rows it needed.
    pub fn echelon(&self) -> Outcome<(Vec<Line>, Vec<usize>)> {
        let (rows, wave, mut needed) = (&self.matrix.rows, 2 * LANES * self.threads, Vec::new());
        for start in (0..rows.len()).step_by(wave) {
            let views: Vec<_> = rows[start..].iter().take(wave).map(|row| self.view(row)).collect();
            let mut left: Vec<_> = (start..).zip(self.reduced(&views)?).collect();
            left.retain(|(_, line)| !line.columns.is_empty());
            for block in left.chunks(LANES) {
                let views: Vec<_> = block.iter().map(|(_, line)| line.view()).collect();
                self.sweep(&views, &mut |column, residues, sums| {
                    let lane = residues.0.iter().position(|&value| value != 0).unwrap_or(0);
                    needed.push(block[lane].0);
                    self.adopt(column, residues.0[lane], sums.iter().map(|sum| sum.0[lane]));
                })?;
            }
        }
        let found = || self.found.iter().filter_map(OnceLock::get);
        let tails: Vec<_> = found().map(|line| (&line.columns[1..], &line.values[1..])).collect();
        let mut lines = self.reduced(&tails)?;
        for (line, old) in lines.iter_mut().zip(found()) {
            line.columns.insert(0, old.columns[0]);
            line.values.insert(0, 1);
        }
        needed.sort_unstable();
        Ok((lines, needed))
    }

    /// Makes a pivot of the row that has `lead` at `column`, and then `sums`.
    fn adopt(&self, column: usize, lead: u64, sums: impl Iterator<Item = u64>) {
        let (prime, mut line) = (self.prime, Line::default());
        let inverse = prime.inverse(lead).expect("the modulus is prime");
        line.push(column, 1);
        for (at, sum) in (column + 1..).zip(sums).filter(|(_, sum)| *sum != 0) {
            line.push(at, prime.mul(prime.reduce_double(sum.into()), inverse));
        }
        self.found[column].get_or_init(|| line);
    }

    fn reduced(&self, rows: &[View]) -> Outcome<Vec<Line>> {
        let size = rows.len().div_ceil(self.threads).clamp(1, LANES);
        let blocks = self.budget.map(rows.chunks(size).collect(), self.threads > 1, |block| {
            let mut lines: Vec<Line> = block.iter().map(|_| Line::default()).collect();
            self.sweep(block, &mut |column, residues, _| {
                lines.iter_mut().zip(residues.0).for_each(|(line, value)| line.push(column, value));
            })?;
            Ok(lines)
        })?;
        Ok(blocks.into_iter().flatten().collect())
    }

    /// Cancels every column that has a pivot. At any other that is not zero, it calls `unmatched` with the
    /// residues there and the sums to their right, which may make a pivot.
    fn sweep(
        &self,
        rows: &[View],
        unmatched: &mut dyn FnMut(usize, &Lanes, &[Lanes]),
    ) -> Outcome<()> {
        let (width, mut products) = (self.found.len(), 0);
        self.budget.poll()?;
        let spare = lock(&self.spare).pop();
        let fresh = || {
            self.budget.foresee((width * size_of::<Lanes>()) as f64)?;
            Ok(vec![Lanes::default(); width])
        };
        let mut sums = spare.map_or_else(fresh, Ok)?;
        for (lane, (columns, values)) in rows.iter().enumerate() {
            columns.iter().zip(*values).for_each(|(&at, &value)| sums[at as usize].0[lane] = value);
        }
        let first = rows.iter().filter_map(|(columns, _)| columns.first()).min();
        for column in first.map_or(width, |&first| first as usize)..width {
            if sums[column].0.iter().fold(0, |any, sum| any | sum) == 0 {
                continue;
            }
            let mut residues = std::mem::take(&mut sums[column]);
            let used = &mut residues.0[..rows.len()];
            used.iter_mut().for_each(|sum| *sum = self.prime.reduce_double((*sum).into()));
            if used.iter().all(|&residue| residue == 0) {
                continue;
            }
            if self.pivot(column).is_none() {
                unmatched(column, &residues, &sums[column + 1..]);
            }
            if let Some((columns, values)) = self.pivot(column) {
                let (tail, prime) = ((&columns[1..], &values[1..]), self.prime);
                self.arch.dispatch(Subtract { sums: &mut sums, factors: residues, tail, prime });
                products += (columns.len() * rows.len()) as u64;
            }
        }
        self.budget.count(Counts { term_products: products, ..Counts::default() });
        lock(&self.spare).push(sums);
        Ok(())
    }

    fn pivot(&self, column: usize) -> Option<View<'_>> {
        let given = self.matrix.pivots[column].as_ref().map(|row| self.view(row));
        given.or_else(|| self.found[column].get().map(Line::view))
    }
}

/// Takes a multiple of a pivot's tail from each lane.
struct Subtract<'a> {
    sums: &'a mut [Lanes],
    factors: Lanes,
    tail: View<'a>,
    prime: WordModulus,
}

impl WithSimd for Subtract<'_> {
    type Output = ();

    /// Plain loops of fixed length, which the compiler makes into the processor's vector instructions.
    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let Subtract { sums, factors, tail: (columns, values), prime } = self;
        if prime.get() >= VECTOR_PRIMES {
            for (&column, &value) in columns.iter().zip(values) {
                let lanes = sums[column as usize].0.iter_mut().zip(factors.0);
                let used = lanes.filter(|(_, factor)| *factor != 0);
                used.for_each(|(sum, factor)| *sum = prime.sub(*sum, prime.mul(factor, value)));
            }
            return;
        }
        let square = prime.get() * prime.get();
        for (&column, &value) in columns.iter().zip(values) {
            let mut lanes = sums[column as usize];
            for (sum, factor) in lanes.0.iter_mut().zip(factors.0) {
                let less = sum.wrapping_sub(u64::from(factor as u32) * u64::from(value as u32));
                *sum = less.wrapping_add(square & (less as i64 >> 63) as u64);
            }
            sums[column as usize] = lanes;
        }
    }
}
