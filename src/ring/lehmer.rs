//! Lehmer's integer gcd. `num-bigint` removes a bit or two per pass over the numbers; this
//! removes about thirty, and contents and fractions spend most of their time here.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

pub fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    let (larger, smaller) = if a < b { (b, a) } else { (a, b) };
    if smaller.is_zero() {
        return larger.clone();
    }
    let (mut a, mut b) = (smaller.clone(), larger % smaller);
    while !b.is_zero() {
        if let (Some(a), Some(b)) = (a.to_u64(), b.to_u64()) {
            return a.gcd(&b).into();
        }
        let (mut u, mut v) = (a.to_u64_digits(), b.to_u64_digits());
        v.resize(u.len(), 0);
        while let Some(matrix) = leading_steps(&u, &v) {
            apply(matrix, &mut u, &mut v);
        }
        (a, b) = (natural(u.into_iter()), natural(v.into_iter()));
        if !b.is_zero() {
            a %= &b;
            std::mem::swap(&mut a, &mut b);
        }
    }
    a
}

/// The product of the Euclidean steps on `u >= v` that their top 62 bits decide.
fn leading_steps(u: &[u64], v: &[u64]) -> Option<[i64; 4]> {
    let top = u.len().checked_sub(2)?;
    let shift = 66 - u[top + 1].leading_zeros();
    let head = |n: &[u64]| ((u128::from(n[top + 1]) << 64 | u128::from(n[top])) >> shift) as i64;
    let (mut x, mut y) = (head(u), head(v));
    let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1];
    while y + c > 0 && y + d > 0 {
        let q = (x + a) / (y + c);
        if q != (x + b) / (y + d) {
            break;
        }
        [a, b, c, d] = [c, d, a - q * c, b - q * d];
        (x, y) = (y, x - q * y);
    }
    (b != 0).then_some([a, b, c, d])
}

/// The entries of each row differ in sign, so the sums fit an `i128`.
fn apply([a, b, c, d]: [i64; 4], u: &mut Vec<u64>, v: &mut Vec<u64>) {
    let (mut carry_u, mut carry_v) = (0i128, 0i128);
    for (u, v) in u.iter_mut().zip(v.iter_mut()) {
        let (x, y) = (i128::from(*u), i128::from(*v));
        carry_u += i128::from(a) * x + i128::from(b) * y;
        carry_v += i128::from(c) * x + i128::from(d) * y;
        (*u, *v) = (carry_u as u64, carry_v as u64);
        (carry_u, carry_v) = (carry_u >> 64, carry_v >> 64);
    }
    while u.last() == Some(&0) {
        u.pop();
        v.pop();
    }
}

/// From 64-bit limbs, least first.
pub fn natural(limbs: impl ExactSizeIterator<Item = u64>) -> BigUint {
    let halves = |limb: u64| [limb as u32, (limb >> 32) as u32];
    let mut short = [[0; 2]; 8];
    if limbs.len() > short.len() {
        return BigUint::new(limbs.flat_map(halves).collect());
    }
    let used = short.iter_mut().zip(limbs).map(|(slot, limb)| *slot = halves(limb)).count();
    BigUint::from_slice(short[..used].as_flattened())
}
