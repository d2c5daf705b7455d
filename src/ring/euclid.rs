//! Euclid's algorithm on long integers, in softly linear time: the leading bits decide the first
//! steps, which are then taken on the whole numbers at once (Schönhage's half-gcd).
//!
//! Every step has determinant ±1, so a poor guess from the leading bits costs only time.

use super::int::Int;
use super::lehmer;

/// Up to this length, steps are found from one pair of words at a time.
const WORDWISE_BITS: u64 = 64 * 24;
/// Up to this length, Lehmer's method in place is faster for a plain gcd.
const LEHMER_BITS: u64 = 64 * 1500;
/// The bits that one pair of `u128`s can remove.
const WORD_GAIN: u64 = 63;

type Pair = [Int; 2];

impl Int {
    /// Never negative.
    pub fn gcd(&self, other: &Int) -> Int {
        match (self.to_i64(), other.to_i64()) {
            (Some(1), _) | (_, Some(1)) => Int::ONE,
            (Some(a), Some(b)) => num_integer::gcd(a.unsigned_abs(), b.unsigned_abs()).into(),
            _ if self.bits().min(other.bits()) <= LEHMER_BITS => by_lehmer(self, other),
            _ => {
                let mut pair = [self.clone(), other.clone()];
                shorten(&mut pair, LEHMER_BITS, &mut []);
                by_lehmer(&pair[0], &pair[1])
            }
        }
    }

    /// Of two positive integers.
    /// `[d, s, t]` with `d = s*self + t*other` the gcd, and s as small as it can be.
    pub fn extended_gcd(&self, other: &Int) -> [Int; 3] {
        let common = self.gcd(other);
        if other.is_zero() {
            return [common.clone(), self.exact_div(&common).unwrap_or(Int::ZERO), Int::ZERO];
        }
        let period = other.abs().over(&common);
        let s = self.over(&common).inverse_modulo(&period).filter(|_| !period.is_one());
        let s = s.map_or(Int::ZERO, |s| if s.shifted_up(1) > period { &s - &period } else { s });
        let t = (&common - &(&s * self)).over(other);
        [common, s, t]
    }

    pub fn lcm(&self, other: &Int) -> Int {
        if self == other { self.clone() } else { self * &other.over(&self.gcd(other)) }
    }

    /// From 0 to `modulus` - 1.
    pub fn inverse_modulo(&self, modulus: &Int) -> Option<Int> {
        let (mut pair, mut cofactors) = ([modulus.clone(), self.clone()], [[Int::ZERO, Int::ONE]]);
        shorten(&mut pair, 0, &mut cofactors);
        pair[0].is_one().then(|| cofactors[0][0].div_mod(modulus).1)
    }
}

fn by_lehmer(a: &Int, b: &Int) -> Int {
    num_bigint::BigInt::from(lehmer::gcd(a.big().magnitude(), b.big().magnitude())).into()
}

/// Steps until the lesser has at most `target` bits, taking the same steps on each of `columns`.
fn shorten(pair: &mut Pair, target: u64, columns: &mut [Pair]) {
    loop {
        put_in_order(pair, columns);
        let [long, short] = pair.each_ref().map(Int::bits);
        if short <= target {
            return;
        }
        let gain = (long - target).min(if long > WORDWISE_BITS { long / 3 } else { WORD_GAIN });
        if long - short < gain / 2 {
            let matrix = leading_steps(pair, gain);
            let next = times(&matrix, pair);
            if next.iter().all(|value| value.bits() < long) {
                *pair = next;
                columns.iter_mut().for_each(|column| *column = times(&matrix, column));
                continue;
            }
        }
        let quotient;
        (quotient, pair[0]) = pair[0].div_mod(&pair[1]);
        columns.iter_mut().for_each(|[upper, lower]| *upper -= &(&quotient * lower));
    }
}

/// Makes both positive, with the greater first.
fn put_in_order(pair: &mut Pair, columns: &mut [Pair]) {
    for side in 0..2 {
        if pair[side].is_negative() {
            columns.iter_mut().chain([&mut *pair]).for_each(|column| column[side] = -&column[side]);
        }
    }
    if pair[0] < pair[1] {
        columns.iter_mut().chain([pair]).for_each(|column| column.swap(0, 1));
    }
}

/// The columns of a matrix that should take about `gain` bits off the pair.
fn leading_steps(pair: &Pair, gain: u64) -> [Pair; 2] {
    let cut = pair[0].bits().saturating_sub(2 * gain);
    let (mut tops, target) = (pair.each_ref().map(|value| value.shifted_down(cut)), gain.min(cut));
    if gain > WORD_GAIN {
        let mut matrix = [[Int::ONE, Int::ZERO], [Int::ZERO, Int::ONE]];
        shorten(&mut tops, target, &mut matrix);
        return matrix;
    }
    let [mut x, mut y] = tops.map(|top| top.to_i128().unwrap_or(0));
    let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1];
    while y >> target > 0 {
        let q = (x as u128 / y as u128) as i128;
        [a, b, c, d, x, y] = [c, d, a - q * c, b - q * d, y, x - q * y];
    }
    [[a, c], [b, d]].map(|column| column.map(Int::small))
}

fn times([left, right]: &[Pair; 2], [x, y]: &Pair) -> Pair {
    [0, 1].map(|row| {
        let mut sum = &left[row] * x;
        sum += &(&right[row] * y);
        sum
    })
}
