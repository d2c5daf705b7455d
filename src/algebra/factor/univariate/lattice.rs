//! A lattice that holds the 0-1 vector of every true factor, and shrinks as conditions are fed in
//! (van Hoeij, "Factoring polynomials and the knapsack problem").
//!
//! The basis is exact, in floats that hold integers. Rounding only steers the reduction: a vector
//! is dropped only with a proof that no true factor needs it.

use std::ops::RangeInclusive;

use super::traces::Condition;
use crate::algebra::factor::powers::classes;
use crate::budget::Budget;
use crate::fault::Fault;

/// Entries are scaled by 2^this, so that rounding the fractions costs little.
const SCALE_BITS: u64 = 10;
const SCALE: f64 = (1 << SCALE_BITS) as f64;
/// A column is let grow to this many bits before the lattice is reduced. Fewer are slower, and
/// leave more room for the entries to grow while it is.
pub const ENTRY_BITS: RangeInclusive<u64> = 24..=36;
/// Below this, integer arithmetic on floats is exact.
const EXACT: f64 = (1u64 << 52) as f64;
const LOVASZ: f64 = 0.9;

type Rows = Vec<Vec<f64>>;

/// After either, the lattice is of no more use.
pub enum Setback {
    /// An entry became too long to be exact.
    Outgrown,
    Fault(Fault),
}

impl From<Fault> for Setback {
    fn from(fault: Fault) -> Setback {
        Setback::Fault(fault)
    }
}

pub struct Lattice {
    /// An entry for each group of factors, then one for each condition.
    basis: Rows,
    groups: usize,
    entry_bits: u64,
    /// No true factor's vector has a greater squared length.
    bound: f64,
}

impl Lattice {
    pub fn new(groups: usize, entry_bits: u64) -> Lattice {
        let row = |at| (0..groups).map(|column| if column == at { SCALE } else { 0.0 }).collect();
        let basis: Rows = (0..groups).map(row).collect();
        Lattice { basis, groups, entry_bits, bound: groups as f64 * SCALE * SCALE }
    }

    pub fn dimension(&self) -> usize {
        self.basis.len()
    }

    /// The groups that every vector treats alike, and so no true factor parts.
    pub fn classes(&self) -> Vec<Vec<usize>> {
        let column = |at: usize| self.basis.iter().map(|row| row[at] as i64).collect::<Vec<_>>();
        classes((0..self.groups).map(column))
    }

    /// Adds a column, and a row for its whole part. The column takes in the fractions a few bits at
    /// a time, so that it stays short. False if the lattice all but meets the condition already.
    pub fn feed(&mut self, condition: &Condition, budget: &Budget) -> Result<bool, Setback> {
        let total = condition.bits + SCALE_BITS;
        let mut fed = total.min(self.entry_bits);
        let centred = |sum: i128| (sum << (128 - fed) >> (128 - fed)) as f64;
        let entries: Vec<f64> = self.sums(condition, 0, fed).into_iter().map(centred).collect();
        if entries.iter().all(|entry| entry * entry <= self.bound) {
            return Ok(false);
        }
        self.basis.iter_mut().zip(entries).for_each(|(row, entry)| row.push(entry));
        let column = self.basis[0].len() - 1;
        self.basis.insert(0, [vec![0.0; column], vec![(1u64 << fed) as f64]].concat());
        self.bound += (SCALE + self.groups as f64).powi(2);
        loop {
            budget.poll()?;
            let last_across = self.reduce(budget)?;
            self.drop_long_vectors(last_across);
            let longest = self.basis.iter().map(|row| row[column].abs()).fold(SCALE, f64::max);
            let step = (total - fed).min(self.entry_bits.saturating_sub(longest.log2() as u64));
            if step == 0 {
                return Ok(true);
            }
            let sums = self.sums(condition, fed, step);
            for (row, sum) in self.basis.iter_mut().zip(sums) {
                row[column] = (((row[column] as i128) << step) + sum) as f64;
                require_exact(row)?;
            }
            fed += step;
        }
    }

    /// For each row, its combination of `count` bits of the fractions, after the first `skipped`.
    fn sums(&self, condition: &Condition, skipped: u64, count: u64) -> Vec<i128> {
        let digits = condition.digits(skipped);
        let term = |(times, digit): (&f64, &u64)| {
            (times / SCALE) as i128 * i128::from(digit >> (64 - count))
        };
        self.basis.iter().map(|row| row.iter().zip(&digits).map(term).sum()).collect()
    }

    /// Lenstra, Lenstra and Lovász's reduction, with a rotation to mend the triangle at each swap.
    /// Returns about how long the last row's part across the others is.
    fn reduce(&mut self, budget: &Budget) -> Result<f64, Setback> {
        let (mut triangle, mut k) = (triangle_of(&self.basis), 1);
        while k < self.basis.len() {
            (0..k).rev().try_for_each(|earlier| self.subtract(&mut triangle, k, earlier))?;
            let (above, [along, across]) =
                (triangle[k - 1][k - 1], [k - 1, k].map(|at| triangle[k][at]));
            let length = (along * along + across * across).sqrt();
            if length * length >= LOVASZ * above * above {
                k += 1;
                continue;
            }
            budget.poll_cancelled()?;
            self.basis.swap(k - 1, k);
            triangle.swap(k - 1, k);
            triangle[k].push(0.0);
            let (cosine, sine) = (along / length, across / length);
            for row in &mut triangle[k - 1..] {
                (row[k - 1], row[k]) =
                    (cosine * row[k - 1] + sine * row[k], cosine * row[k] - sine * row[k - 1]);
            }
            triangle[k - 1].pop();
            k = (k - 1).max(1);
        }
        Ok(triangle[k - 1][k - 1])
    }

    /// Takes from row `k` the best multiple of an earlier row, in the basis and in its triangle.
    #[inline]
    fn subtract(&mut self, triangle: &mut Rows, k: usize, earlier: usize) -> Result<(), Setback> {
        let (along, unit) = (triangle[k][earlier], triangle[earlier][earlier]);
        if along.abs() <= 0.51 * unit.abs() {
            return Ok(());
        }
        let times = (along / unit).round();
        for rows in [&mut self.basis, triangle] {
            let (before, after) = rows.split_at_mut(k);
            add_multiple(&mut after[0], -times, &before[earlier]);
        }
        require_exact(&self.basis[k])
    }

    /// A vector that needs the last row is at least as long as that row's part across the others.
    fn drop_long_vectors(&mut self, last_across: f64) {
        let is_needed = |across: f64| across * across <= self.bound;
        if !is_needed(last_across) {
            let lengths = proven_lengths(&self.basis, &triangle_of(&self.basis));
            let kept = lengths.into_iter().rposition(is_needed).map_or(1, |at| at + 1);
            self.basis.truncate(kept);
        }
    }
}

fn require_exact(row: &[f64]) -> Result<(), Setback> {
    match row.iter().fold(true, |is_exact, entry| is_exact & (entry.abs() < EXACT)) {
        true => Ok(()),
        false => Err(Setback::Outgrown),
    }
}

/// Lower bounds on the Gram-Schmidt lengths. Adding earlier rows to later ones keeps those, so the
/// rows are made nearly orthogonal, and Gershgorin's theorem and the rounding bound say how nearly.
fn proven_lengths(basis: &Rows, triangle: &Rows) -> Vec<f64> {
    let rounding = 2.0 * f64::EPSILON * (basis.len() + basis[0].len()) as f64;
    let norms: Vec<f64> = basis.iter().map(|row| dot(row, row).sqrt()).collect();
    let (mut recipes, mut units, mut lengths, mut error) =
        (Rows::new(), Rows::new(), Vec::new(), 0.0);
    for (at, coordinates) in triangle.iter().enumerate() {
        let mut recipe = [vec![0.0; at], vec![1.0]].concat();
        (0..at)
            .for_each(|j| add_multiple(&mut recipe, -coordinates[j] / triangle[j][j], &recipes[j]));
        let mut row = vec![0.0; basis[0].len()];
        recipe.iter().zip(basis).for_each(|(&times, other)| add_multiple(&mut row, times, other));
        let length = dot(&row, &row).sqrt();
        error += rounding
            * recipe.iter().zip(&norms).map(|(times, norm)| times.abs() * norm).sum::<f64>()
            / length;
        row.iter_mut().for_each(|entry| *entry /= length);
        error += units.iter().map(|other| dot(&row, other).abs() + rounding).sum::<f64>();
        recipes.push(recipe);
        units.push(row);
        lengths.push(length);
    }
    let share = if error < 0.5 { 0.99 - 2.0 * error } else { 0.0 };
    lengths.into_iter().map(|length| length * share.max(0.0)).collect()
}

/// The rows in an orthonormal frame that makes them lower triangular, by modified Gram-Schmidt.
fn triangle_of(basis: &Rows) -> Rows {
    let mut units = Rows::new();
    let coordinates = |row: &Vec<f64>| {
        let mut rest = row.clone();
        let along = |unit: &Vec<f64>| {
            let along = dot(&rest, unit);
            add_multiple(&mut rest, -along, unit);
            along
        };
        let mut coordinates: Vec<f64> = units.iter().map(along).collect();
        let across = dot(&rest, &rest).sqrt();
        coordinates.push(across);
        units.push(rest.iter().map(|entry| entry / across).collect());
        coordinates
    };
    basis.iter().map(coordinates).collect()
}

fn add_multiple(sum: &mut [f64], times: f64, row: &[f64]) {
    sum.iter_mut().zip(row).for_each(|(slot, entry)| *slot += times * entry);
}

/// Eight sums side by side, which the compiler turns into vector instructions.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest), mut sums) = (a.as_chunks::<8>(), b.as_chunks::<8>(), [0.0; 8]);
    for (a, b) in a.iter().zip(b) {
        (0..8).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.into_iter().chain(a_rest.iter().zip(b_rest).map(|(a, b)| a * b)).sum()
}
