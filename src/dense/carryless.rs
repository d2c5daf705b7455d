//! GF(2^k) for k up to 128. An element is its coefficients as bits, so a product is one without carries,
//! reduced by Barrett's method (Gueron and Kounavis, "Intel carry-less multiplication instruction and its
//! usage for computing the GCM mode").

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
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("pclmulqdq") {
            // SAFETY: the processor has the instruction, which is all that the function asks of its caller.
            #[allow(unsafe_code)]
            return unsafe { self.dot_by_instruction(a, b) };
        }
        self.dot_portably(a, b)
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "pclmulqdq")]
    fn dot_by_instruction(&self, a: &[u128], b: &[u128]) -> u128 {
        use std::arch::x86_64::{_mm_clmulepi64_si128, _mm_cvtsi64_si128};
        self.dot_by(a, b, |a, b| {
            bytemuck::cast(_mm_clmulepi64_si128(
                _mm_cvtsi64_si128(a as i64),
                _mm_cvtsi64_si128(b as i64),
                0,
            ))
        })
    }

    pub(super) fn dot_portably(&self, a: &[u128], b: &[u128]) -> u128 {
        let by_shifts = |a: u64, b: u64| {
            (0..64 - b.leading_zeros())
                .fold(0, |sum, bit| sum ^ u128::from(a * (b >> bit & 1)) << bit)
        };
        self.dot_by(a, b, by_shifts)
    }

    #[inline(always)]
    fn dot_by(&self, a: &[u128], b: &[u128], times: impl Fn(u64, u64) -> u128) -> u128 {
        let (k, pairs) = (self.degree, a.iter().zip(b));
        let mask = u128::MAX >> (128 - k);
        if k <= 64 {
            let sum = pairs.fold(0, |sum, (&a, &b)| sum ^ times(a as u64, b as u64));
            let quotient = (sum ^ times((sum >> k) as u64, self.reciprocal as u64)) >> k;
            return (sum ^ times(quotient as u64, self.tail as u64)) & mask;
        }
        let wide = |a: u128, b: u128| {
            let [a0, a1, b0, b1] = [a, a >> 64, b, b >> 64].map(|half| half as u64);
            let middle = times(a0, b1) ^ times(a1, b0);
            [times(a0, b0) ^ middle << 64, times(a1, b1) ^ middle >> 64]
        };
        let over = |[low, high]: [u128; 2]| low >> (k - 1) >> 1 | high << (128 - k);
        let sum = pairs.map(|(&a, &b)| wide(a, b)).fold([0; 2], |a, b| [a[0] ^ b[0], a[1] ^ b[1]]);
        let quotient = over(sum) ^ over(wide(over(sum), self.reciprocal));
        (sum[0] ^ wide(quotient, self.tail)[0]) & mask
    }
}
