//! GF(2^k). An element is its coefficients as bits, so a product is one without carries, reduced by
//! Barrett's method (Gueron and Kounavis, "Intel carry-less multiplication instruction and its
//! usage for computing the GCM mode").

use smallvec::{SmallVec, smallvec};

use crate::ring::word_extension::{Words, trimmed};

/// Work that is written in terms of the carry-less product of two words.
trait Job {
    type Output;

    fn run(self, times: impl Fn(u64, u64) -> u128) -> Self::Output;
}

#[inline]
fn perform<J: Job>(job: J) -> J::Output {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("pclmulqdq") {
        // SAFETY: the processor has the instruction, which is all that the function asks of its caller.
        #[allow(unsafe_code)]
        return unsafe { by_instruction(job) };
    }
    job.run(by_shifts)
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "pclmulqdq")]
fn by_instruction<J: Job>(job: J) -> J::Output {
    use std::arch::x86_64::{_mm_clmulepi64_si128, _mm_cvtsi64_si128};
    job.run(|a, b| {
        let (a, b) = (_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64));
        bytemuck::cast(_mm_clmulepi64_si128(a, b, 0))
    })
}

fn by_shifts(a: u64, b: u64) -> u128 {
    (0..64 - b.leading_zeros()).fold(0, |sum, bit| sum ^ u128::from(a * (b >> bit & 1)) << bit)
}

/// For k up to 128.
pub struct Carryless {
    degree: u32,
    /// The modulus, and x^(2k) divided by it, each without its x^k.
    tail: u128,
    reciprocal: u128,
}

impl Carryless {
    pub fn new(degree: u32, tail: u128) -> Carryless {
        let (mut rest, mut reciprocal) = (tail, 0);
        for _ in 0..degree {
            let top = rest >> (degree - 1) & 1;
            (rest, reciprocal) = ((rest << 1) ^ (top * tail), reciprocal << 1 | top);
        }
        Carryless { degree, tail, reciprocal }
    }

    /// The sum of the products, as far as both go.
    #[inline]
    pub fn dot(&self, a: &[u128], b: &[u128]) -> u128 {
        perform((self, a, b))
    }
}

impl Job for (&Carryless, &[u128], &[u128]) {
    type Output = u128;

    #[inline(always)]
    fn run(self, times: impl Fn(u64, u64) -> u128) -> u128 {
        let (&Carryless { degree: k, tail, reciprocal }, a, b) = self;
        let (mask, pairs) = (u128::MAX >> (128 - k), a.iter().zip(b));
        if k <= 64 {
            let sum = pairs.fold(0, |sum, (&a, &b)| sum ^ times(a as u64, b as u64));
            let quotient = (sum ^ times((sum >> k) as u64, reciprocal as u64)) >> k;
            return (sum ^ times(quotient as u64, tail as u64)) & mask;
        }
        let wide = |a: u128, b: u128| {
            let [a0, a1, b0, b1] = [a, a >> 64, b, b >> 64].map(|half| half as u64);
            let middle = times(a0, b1) ^ times(a1, b0);
            [times(a0, b0) ^ middle << 64, times(a1, b1) ^ middle >> 64]
        };
        let over = |[low, high]: [u128; 2]| low >> (k - 1) >> 1 | high << (128 - k);
        let sum = pairs.map(|(&a, &b)| wide(a, b)).fold([0; 2], |a, b| [a[0] ^ b[0], a[1] ^ b[1]]);
        let quotient = over(sum) ^ over(wide(over(sum), reciprocal));
        (sum[0] ^ wide(quotient, tail)[0]) & mask
    }
}

/// The same for any k, on words from the least.
pub struct LongCarryless {
    degree: usize,
    tail: Words,
    reciprocal: Words,
}

impl LongCarryless {
    pub fn new(degree: usize, tail: Words) -> LongCarryless {
        let (mut rest, mut reciprocal) = (tail.clone(), smallvec![0; degree.div_ceil(64)]);
        rest.resize(reciprocal.len(), 0);
        for bit in (0..degree).rev() {
            let top = rest[(degree - 1) / 64] >> ((degree - 1) % 64) & 1;
            reciprocal[bit / 64] |= top << (bit % 64);
            let mut carry = 0;
            rest.iter_mut().for_each(|word| (*word, carry) = (*word << 1 | carry, *word >> 63));
            rest.iter_mut().zip(&tail).for_each(|(word, own)| *word ^= top * own);
        }
        LongCarryless { degree, tail, reciprocal: trimmed(reciprocal) }
    }

    /// No product has more than 2k - 1 bits.
    pub fn sum_of_products<'a>(&self, pairs: impl Iterator<Item = [&'a [u64]; 2]>) -> Words {
        perform((self, pairs))
    }
}

impl<'a, P: Iterator<Item = [&'a [u64]; 2]>> Job for (&LongCarryless, P) {
    type Output = Words;

    #[inline(always)]
    fn run(self, times: impl Fn(u64, u64) -> u128) -> Words {
        let (LongCarryless { degree, tail, reciprocal }, pairs) = self;
        let (words, skipped, shift) = (degree.div_ceil(64), degree / 64, degree % 64);
        let mut room: SmallVec<[u64; 48]> = smallvec![0; 5 * words + 2];
        let (sum, rest) = room.split_at_mut(2 * words + 1);
        let (scaled, quotient) = rest.split_at_mut(2 * words + 1);
        let add_over = |to: &mut [u64], from: &[u64]| {
            let parts =
                from[skipped..].windows(2).map(|two| u128::from(two[1]) << 64 | u128::from(two[0]));
            to.iter_mut().zip(parts).for_each(|(word, part)| *word ^= (part >> shift) as u64);
        };
        for [a, b] in pairs {
            add_product(sum, a, b, &times);
        }
        add_over(quotient, sum);
        add_product(scaled, reciprocal, quotient, &times);
        add_over(quotient, scaled);
        add_product(sum, tail, quotient, &times);
        sum[skipped] &= (1 << shift) - 1;
        trimmed(Words::from_slice(&sum[..words]))
    }
}

#[inline(always)]
fn add_product(sum: &mut [u64], a: &[u64], b: &[u64], times: impl Fn(u64, u64) -> u128) {
    for (shift, &a) in a.iter().enumerate() {
        let mut high = 0;
        for (word, &b) in sum[shift..].iter_mut().zip(b) {
            let product = times(a, b);
            (*word, high) = (*word ^ high ^ product as u64, (product >> 64) as u64);
        }
        sum[shift + b.len()] ^= high;
    }
}

#[test]
fn products_are_the_same_without_the_instruction_and_in_either_width() {
    let rng = &mut fastrand::Rng::with_seed(0);
    let words = |bits: u128| trimmed(smallvec![bits as u64, (bits >> 64) as u64]);
    for degree in 2..=128 {
        let [tail, a, b, c] = [(); 4].map(|()| rng.u128(..) >> (128 - degree));
        let field = Carryless::new(degree, tail);
        let expected = (&field, &[a, b][..], &[c, a][..]).run(by_shifts);
        assert_eq!(field.dot(&[a, b], &[c, a]), expected);
        let (long, [a, b, c]) =
            (LongCarryless::new(degree as usize, words(tail)), [a, b, c].map(words));
        assert_eq!(long.sum_of_products([[&a[..], &c], [&b, &a]].into_iter()), words(expected));
    }
}
