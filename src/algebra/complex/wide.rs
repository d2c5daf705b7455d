//! Complex hardware floats with an exponent of their own, so that they never overflow.

use std::ops::{Add, Mul, Neg, Sub};

/// The parts are kept within 2^±this, so that a product of two cannot leave the range of a float.
const RANGE: i64 = 200;

/// `(re + im*i) * 2^exponent`. Each operation is right to a few units in the 53rd bit.
#[derive(Clone, Copy)]
pub struct Wide {
    pub re: f64,
    pub im: f64,
    pub exponent: i64,
}

/// 0 below the range of a float.
pub fn two_to(exponent: i64) -> f64 {
    if exponent < -1022 { 0.0 } else { f64::from_bits(((exponent.min(1023) + 1023) as u64) << 52) }
}

impl Wide {
    pub const ZERO: Wide = Wide { re: 0.0, im: 0.0, exponent: i64::MIN / 4 };
    pub const ONE: Wide = Wide { re: 1.0, im: 0.0, exponent: 0 };

    #[inline]
    pub fn new(re: f64, im: f64, exponent: i64) -> Wide {
        let size = re.abs().max(im.abs());
        match (size.to_bits() >> 52) as i64 - 1023 {
            own if own.abs() < RANGE => Wide { re, im, exponent },
            _ if size == 0.0 => Wide::ZERO,
            own => Wide { re: re * two_to(-own), im: im * two_to(-own), exponent: exponent + own },
        }
    }

    /// At this angle, with 2^`size` for its absolute value.
    pub fn polar(size: f64, angle: f64) -> Wide {
        let length = (size - size.floor()).exp2();
        Wide::new(length * angle.cos(), length * angle.sin(), size.floor() as i64)
    }

    pub fn is_zero(self) -> bool {
        self.re == 0.0 && self.im == 0.0
    }

    /// The logarithm to base 2 of the absolute value.
    pub fn size(self) -> f64 {
        0.5 * (self.re * self.re + self.im * self.im).log2() + self.exponent as f64
    }

    /// The same to within 1.5, and much quicker.
    #[inline]
    pub fn rough_size(self) -> i64 {
        (self.re.abs().max(self.im.abs()).to_bits() >> 52) as i64 - 1023 + self.exponent
    }

    pub fn abs(self) -> Wide {
        Wide::new(self.re.hypot(self.im), 0.0, self.exponent)
    }

    /// It must not be zero.
    #[inline]
    pub fn inverse(self) -> Wide {
        let scale = 1.0 / (self.re * self.re + self.im * self.im);
        Wide { re: self.re * scale, im: -self.im * scale, exponent: -self.exponent }
    }
}

impl Add for Wide {
    type Output = Wide;

    #[inline]
    fn add(self, other: Wide) -> Wide {
        let (high, low) =
            if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        let scale = two_to(low.exponent - high.exponent);
        Wide::new(high.re + low.re * scale, high.im + low.im * scale, high.exponent)
    }
}

impl Neg for Wide {
    type Output = Wide;

    #[inline]
    fn neg(self) -> Wide {
        Wide { re: -self.re, im: -self.im, ..self }
    }
}

impl Sub for Wide {
    type Output = Wide;

    #[inline]
    fn sub(self, other: Wide) -> Wide {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Wide;

    #[inline]
    fn mul(self, other: Wide) -> Wide {
        let (re, im) =
            (self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re);
        Wide::new(re, im, self.exponent + other.exponent)
    }
}
