//! Numbers rounded to significant decimal digits.

use std::fmt;

use crate::fault::Outcome;
use crate::poly::{Context, Poly};
use crate::ring::Int;

/// As many as `solve` prints.
pub const DIGITS: u64 = 10;
/// Irrational numbers are put in order by so many digits.
pub const ORDERING_DIGITS: u64 = 40;

#[derive(Clone, PartialEq)]
pub struct Decimal {
    is_negative: bool,
    digits: String,
    /// Of ten, at the first digit.
    exponent: i64,
}

fn ten(exponent: i64) -> Int {
    Int::small(10).pow(exponent.max(0) as u64)
}

impl Decimal {
    /// The nearest to `top` / 2^`scale` that has `count` digits. A tie goes away from zero.
    pub fn of(top: &Int, scale: u64, count: u64) -> Decimal {
        Decimal::of_quotient(top, &Int::ONE, scale, count)
    }

    pub fn of_rational(number: &Poly, count: u64) -> Decimal {
        Decimal::of_quotient(&number.constant_numerator(), number.denominator(), 0, count)
    }

    /// As `of`, further divided by a positive `bottom`.
    pub fn of_quotient(top: &Int, bottom: &Int, scale: u64, count: u64) -> Decimal {
        if top.is_zero() {
            return Decimal { is_negative: false, digits: "0".into(), exponent: 0 };
        }
        // Too low at first, and raised until the digits fit.
        let mut exponent = ((top.bits() as f64 - (scale + bottom.bits()) as f64)
            * std::f64::consts::LOG10_2)
            .floor() as i64
            - 1;
        loop {
            let places = count as i64 - 1 - exponent;
            let twice =
                (&top.abs() * &ten(places)).shifted_up(1).div_mod(&(bottom * &ten(-places))).0;
            let digits = twice.shifted_to_nearest(scale + 1).to_string();
            if digits.len() as u64 <= count {
                return Decimal { is_negative: top.is_negative(), digits, exponent };
            }
            exponent += 1;
        }
    }

    pub fn is_negative(&self) -> bool {
        self.is_negative
    }

    /// With no zeros at the end, as in `0.5`, `1200` and `1.5*10^-30`.
    pub fn shortest(&self) -> String {
        let (sign, digits) =
            (if self.is_negative { "-" } else { "" }, self.digits.trim_end_matches('0'));
        match self.exponent {
            _ if digits.is_empty() => "0".into(),
            whole @ 0..
                if (digits.len() as i64..digits.len() as i64 + 16).contains(&(whole + 1)) =>
            {
                format!("{sign}{digits:0<width$}", width = whole as usize + 1)
            }
            _ => Decimal { digits: digits.into(), ..*self }.to_string().replace(".*", "*"),
        }
    }

    /// Over Q.
    pub fn value(&self, cx: &Context) -> Outcome<Poly> {
        let places = self.digits.len() as i64 - 1 - self.exponent;
        let top = &Int::from_digits(self.digits.as_bytes()) * &ten(-places);
        Poly::integer(if self.is_negative { -&top } else { top }, cx).over(&ten(places), cx)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (sign, text, exponent) =
            (if self.is_negative { "-" } else { "" }, &self.digits, self.exponent);
        match exponent {
            _ if text == "0" => write!(out, "0"),
            -5..0 => write!(out, "{sign}0.{}{text}", "0".repeat((-exponent - 1) as usize)),
            0.. if exponent + 1 < text.len() as i64 => {
                let (whole, fraction) = text.split_at(exponent as usize + 1);
                write!(out, "{sign}{whole}.{fraction}")
            }
            _ => write!(out, "{sign}{}.{}*10^{exponent}", &text[..1], &text[1..]),
        }
    }
}
