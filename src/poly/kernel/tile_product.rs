//! The dense kernel's inner loop: one tile of four coefficients times many others.

use super::grid::TILE;

pub type Digits = [i32; TILE];

/// Aligned so that a vector load never straddles two cache lines.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(32))]
pub struct Sums(pub [i64; TILE]);

/// For each column tile at `position`, adds its seven-term product with `row` into
/// `sums[position + offset]` and the next tile. The addition of `offset` wraps.
pub fn add_products(
    row: &Digits,
    positions: &[usize],
    columns: &[Digits],
    offset: usize,
    sums: &mut [Sums],
) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2, which is all that the function asks of its caller.
        #[allow(unsafe_code)]
        return unsafe { add_products_avx2(row, positions, columns, offset, sums) };
    }
    add_products_portable(row, positions, columns, offset, sums);
}

pub fn add_products_portable(
    row: &Digits,
    positions: &[usize],
    columns: &[Digits],
    offset: usize,
    sums: &mut [Sums],
) {
    for (position, column) in positions.iter().zip(columns) {
        let out = &mut sums[position.wrapping_add(offset)..][..2];
        for (shift, &b) in column.iter().enumerate() {
            for (place, &a) in (shift..).zip(row) {
                out[place / TILE].0[place % TILE] += i64::from(a) * i64::from(b);
            }
        }
    }
}

/// Keeps the row's four shifts in registers, so a pair of tiles costs seven multiplications.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn add_products_avx2(
    row: &Digits,
    positions: &[usize],
    columns: &[Digits],
    offset: usize,
    sums: &mut [Sums],
) {
    use std::arch::x86_64::{
        _mm256_add_epi64 as add, _mm256_mul_epi32 as mul, _mm256_set1_epi32 as splat,
        _mm256_setr_epi64x as lanes,
    };

    use bytemuck::cast;

    let [a, b, c, d] = row.map(i64::from);
    let low = [lanes(a, b, c, d), lanes(0, a, b, c), lanes(0, 0, a, b), lanes(0, 0, 0, a)];
    let high = [lanes(d, 0, 0, 0), lanes(c, d, 0, 0), lanes(b, c, d, 0)];
    // If the compiler sees the zeros, it trades single multiplications for longer sequences.
    let (low, high) = std::hint::black_box((low, high));
    for (position, column) in positions.iter().zip(columns) {
        let out = &mut sums[position.wrapping_add(offset)..][..2];
        let [w, x, y, z] = [splat(column[0]), splat(column[1]), splat(column[2]), splat(column[3])];
        let first = add(add(mul(w, low[0]), mul(x, low[1])), add(mul(y, low[2]), mul(z, low[3])));
        let second = add(add(mul(x, high[0]), mul(y, high[1])), mul(z, high[2]));
        out[0].0 = cast(add(cast(out[0].0), first));
        out[1].0 = cast(add(cast(out[1].0), second));
    }
}
