//! Long sums of products of integers, on signed digits short enough that no product carries. The inner loop has
//! no branch and no pointer to follow, and takes eight digits at once.

use std::cmp::Reverse;

use crate::machine::in_vectors;
use crate::poly::Arrange;
use crate::ring::Int;

const DIGIT_BITS: usize = 28;
const LANES: usize = 8;
/// So many products of digits fit a signed word.
const RUN: usize = 127;

/// From the least up, each with the sign of the whole.
pub fn digits(value: &Int) -> impl Iterator<Item = i32> {
    let (mut limbs, mut window, mut held) = (value.limbs(), 0u128, 0);
    let sign = if value.is_negative() { -1 } else { 1 };
    (0..(value.bits() as usize).div_ceil(DIGIT_BITS)).map(move |_| {
        if held < DIGIT_BITS {
            (window, held) = (window | u128::from(limbs.next().unwrap_or(0)) << held, held + 64);
        }
        let digit = window as i32 & ((1 << DIGIT_BITS) - 1);
        (window, held) = (window >> DIGIT_BITS, held - DIGIT_BITS);
        sign * digit
    })
}

/// Fixed integers, each to be multiplied by the factor at some place.
pub struct Column {
    /// Those of the longest integers first.
    places: Vec<u32>,
    /// Each digit in turn of all those that have it.
    digits: Vec<Vec<i32>>,
}

impl Column {
    pub fn new(mut entries: Vec<(u32, &[i32])>) -> Column {
        entries.arrange_by_key(|(_, digits)| Reverse(digits.len()));
        let nth =
            |at: usize| entries.iter().map_while(|(_, digits)| digits.get(at).copied()).collect();
        let digits = (0..entries.first().map_or(0, |(_, digits)| digits.len())).map(nth).collect();
        Column { places: entries.iter().map(|(place, _)| *place).collect(), digits }
    }
}

/// An integer at each place, at first 0.
pub struct Factors {
    values: Vec<Int>,
    is_set: Vec<bool>,
    /// The first eight digits of each, then the next eight, and so on.
    planes: Vec<Vec<[i32; LANES]>>,
    /// Working space: the entries that count, each with its place; and the sum at each digit.
    live: Vec<[u32; 2]>,
    sums: Vec<i128>,
    pub products: u64,
}

impl Factors {
    pub fn new(count: usize) -> Factors {
        let (planes, sums) = Default::default();
        let (values, is_set, live) =
            (vec![Int::ZERO; count], vec![false; count], vec![[0; 2]; count]);
        Factors { values, is_set, planes, live, sums, products: 0 }
    }

    /// To a value no shorter than the last at that place.
    pub fn set(&mut self, place: usize, value: Int) {
        for (at, digit) in digits(&value).enumerate() {
            if at / LANES == self.planes.len() {
                self.planes.push(vec![[0; LANES]; self.values.len()]);
            }
            self.planes[at / LANES][place][at % LANES] = digit;
        }
        (self.is_set[place], self.values[place]) = (true, value);
    }

    /// Multiplies them all by an integer that is not 0.
    pub fn scale(&mut self, by: &Int) {
        for place in 0..self.values.len() {
            if self.is_set[place] {
                self.set(place, &self.values[place] * by);
            }
        }
    }

    /// The sum of the column's integers times their factors. No place occurs twice in it.
    pub fn dot(&mut self, column: &Column) -> Int {
        let mut count = 0;
        for (&place, entry) in column.places.iter().zip(0..) {
            self.live[count] = [entry, place];
            count += usize::from(self.is_set[place as usize]);
        }
        if count == 0 {
            return Int::ZERO;
        }
        self.products += count as u64;
        let (mut live, sums) = (&self.live[..count], &mut self.sums);
        sums.clear();
        sums.resize(column.digits.len() + LANES * self.planes.len() + 4, 0);
        for (offset, digits) in column.digits.iter().enumerate() {
            live = &live[..live.partition_point(|[entry, _]| (*entry as usize) < digits.len())];
            for (plane, sums) in self.planes.iter().zip(sums[offset..].chunks_mut(LANES)) {
                for run in live.chunks(RUN) {
                    let lanes = in_vectors(
                        #[inline(always)]
                        || sum_of_run(run, digits, plane),
                    );
                    sums.iter_mut().zip(lanes).for_each(|(sum, lane)| *sum += i128::from(lane));
                }
            }
        }
        carried(sums)
    }
}

#[inline(always)]
fn sum_of_run(run: &[[u32; 2]], digits: &[i32], plane: &[[i32; LANES]]) -> [i64; LANES] {
    let mut lanes = [0; LANES];
    for &[entry, place] in run {
        let (digit, factor) = (i64::from(digits[entry as usize]), &plane[place as usize]);
        (0..LANES).for_each(|lane| lanes[lane] += digit * i64::from(factor[lane]));
    }
    lanes
}

/// The integer with these sums for digits. The last four are 0, and take the carries.
fn carried(sums: &[i128]) -> Int {
    let used = sums.iter().rposition(|sum| *sum != 0).map_or(0, |last| last + 5);
    let (mut limbs, mut carry, mut window, mut held) =
        (Vec::with_capacity(used / 2 + 1), 0i128, 0i128, 0);
    for sum in &sums[..used] {
        carry += sum;
        (window, held) = (window | (carry & ((1 << DIGIT_BITS) - 1)) << held, held + DIGIT_BITS);
        carry >>= DIGIT_BITS;
        if held >= 64 {
            limbs.push(window as u64);
            (window, held) = (window >> 64, held - 64);
        }
    }
    // What is left of the carry is the sign, in two's complement.
    limbs.push((window | carry << held) as u64);
    Int::from_limbs(&limbs)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::model::{for_seeds, pick};

    #[test]
    fn a_sum_of_products_of_digits_is_that_of_the_integers() {
        for_seeds(60, |rng| {
            let (count, is_full, most) =
                (rng.usize(1..400), rng.bool(), pick(rng, &[28, 64, 224, 900]));
            let mut number = |_| match is_full {
                true => &Int::ONE - &Int::ONE.shifted_up(most),
                false => Int::from_limbs(&[(); 15].map(|()| rng.u64(..)))
                    .shifted_down(rng.u64(960 - most..960)),
            };
            let [own, others] = [(); 2].map(|()| (0..count).map(&mut number).collect::<Vec<_>>());
            let split: Vec<Vec<i32>> = own.iter().map(|value| digits(value).collect()).collect();
            let (column, mut factors) = (
                Column::new((0..).zip(split.iter().map(Vec::as_slice)).collect()),
                Factors::new(count),
            );
            let mut expected = Int::ZERO;
            for place in (0..count).filter(|_| is_full || rng.bool()) {
                factors.set(place, others[place].clone());
                expected += &(&own[place] * &others[place]);
            }
            assert_eq!(factors.dot(&column), expected);
            factors.scale(&Int::small(-3));
            assert_eq!(factors.dot(&column), &expected * &Int::small(-3));
        });
    }
}
