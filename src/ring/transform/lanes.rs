//! Exact arithmetic modulo a prime p below 2^50, on eight floats at a time (van der Hoeven, Lecerf
//! and Quintin, "Modular SIMD arithmetic in Mathemagix", section 3).
//!
//! Every float holds an integer, of either sign and not fully reduced.

use pulp::Simd;

pub const LANES: usize = 8;
pub type Lanes = [f64; LANES];

/// Adding this to a value of magnitude up to 2^51 rounds it to an integer.
const ROUNDER: f64 = (3u64 << 51) as f64;

#[derive(Clone, Copy)]
pub struct Modular<S: Simd> {
    simd: S,
    minus_p: S::f64s,
    reciprocal: S::f64s,
}

/// Works out `$result` for as many of the machine's vectors as make up eight lanes.
macro_rules! by_vectors {
    ($($operand:ident),+ => $result:expr) => {{
        let mut lanes = [0.0; LANES];
        for (at, slot) in S::as_mut_simd_f64s(&mut lanes).0.iter_mut().enumerate() {
            $(let $operand = S::as_simd_f64s(&$operand).0[at];)+
            *slot = $result;
        }
        lanes
    }};
}

impl<S: Simd> Modular<S> {
    #[inline(always)]
    pub fn new(simd: S, p: f64) -> Self {
        Modular { simd, minus_p: simd.splat_f64s(-p), reciprocal: simd.splat_f64s(1.0 / p) }
    }

    #[inline(always)]
    pub fn add(self, a: Lanes, b: Lanes) -> Lanes {
        by_vectors!(a, b => self.simd.add_f64s(a, b))
    }

    #[inline(always)]
    pub fn sub(self, a: Lanes, b: Lanes) -> Lanes {
        by_vectors!(a, b => self.simd.sub_f64s(a, b))
    }

    #[inline(always)]
    fn remainder(self, a: S::f64s) -> S::f64s {
        let (simd, rounder) = (self.simd, self.simd.splat_f64s(ROUNDER));
        let quotient = simd.sub_f64s(simd.mul_add_f64s(a, self.reciprocal, rounder), rounder);
        simd.mul_add_f64s(quotient, self.minus_p, a)
    }

    /// At most p/2 + 1 in magnitude.
    #[inline(always)]
    pub fn reduce(self, a: Lanes) -> Lanes {
        by_vectors!(a => self.remainder(a))
    }

    /// For |ab| = k p^2 with k up to 2, at most (1/2 + k/4) p in magnitude.
    #[inline(always)]
    pub fn mul(self, a: Lanes, b: Lanes) -> Lanes {
        let simd = self.simd;
        by_vectors!(a, b => {
            let rounded = simd.mul_f64s(a, b);
            let error = simd.mul_add_f64s(a, b, simd.neg_f64s(rounded));
            simd.add_f64s(self.remainder(rounded), error)
        })
    }
}
