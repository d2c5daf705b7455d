//! The scale of a plot's axis, worked out exactly however large or close together its values are.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Pow, Signed, ToPrimitive, Zero};

use crate::poly::Poly;

const MAX_ORIGIN_DIGITS: usize = 48;

/// A fraction with a positive denominator. It is never reduced, since that is what would be slow.
#[derive(Clone)]
pub struct Exact(BigInt, BigInt);

impl Exact {
    pub fn of(constant: &Poly) -> Exact {
        let numerator = constant.constant_numerator().big().into_owned();
        Exact(numerator, constant.denominator().big().into_owned())
    }

    pub fn whole(value: i64) -> Exact {
        Exact(value.into(), 1.into())
    }

    fn power_of_ten(exponent: i64) -> Exact {
        let power = BigInt::from(10).pow(exponent.unsigned_abs());
        if exponent < 0 { Exact(1.into(), power) } else { Exact(power, 1.into()) }
    }

    fn minus(&self, other: &Exact) -> Exact {
        Exact(&self.0 * &other.1 - &other.0 * &self.1, &self.1 * &other.1)
    }

    /// By a positive divisor.
    fn over(&self, other: &Exact) -> Exact {
        Exact(&self.0 * &other.1, &self.1 * &other.0)
    }

    fn compare(&self, other: &Exact) -> Ordering {
        (&self.0 * &other.1).cmp(&(&other.0 * &self.1))
    }

    fn to_f64(&self) -> f64 {
        BigRational::new_raw(self.0.clone(), self.1.clone()).to_f64().unwrap_or(f64::NAN)
    }

    /// `(m, e)` with the value `m * 10^e`, and `m` from 1 to 10 in size. The value is not zero.
    fn scientific(&self) -> (f64, i64) {
        let rough = (self.0.bits() as f64 - self.1.bits() as f64) * std::f64::consts::LOG10_2;
        let mantissa = self.over(&Exact::power_of_ten(rough as i64)).to_f64();
        let shift = mantissa.abs().log10().floor();
        (mantissa / 10f64.powf(shift), rough as i64 + shift as i64)
    }

    /// To three decimals or three figures, with the power of ten of its last digit.
    fn rounded(&self) -> (String, i64) {
        match (!self.0.is_zero()).then(|| self.scientific()) {
            None => ("0".into(), i64::MIN),
            Some((mantissa, exponent)) if !(-2..6).contains(&exponent) => {
                let carries = mantissa.abs() >= 9.995;
                let mantissa = if carries { mantissa.signum() } else { mantissa };
                (format!("{mantissa:.2}e{}", exponent + i64::from(carries)), exponent - 2)
            }
            _ => (
                format!("{:.3}", self.to_f64()).trim_end_matches('0').trim_end_matches('.').into(),
                -3,
            ),
        }
    }
}

pub struct Axis {
    low: Exact,
    length: Exact,
    /// Of the low end and the high end.
    pub labels: [String; 2],
    /// What the labels are measured from, if they would not show the length otherwise.
    pub origin: Option<String>,
}

impl Axis {
    /// From the least of `values` to the greatest, or around them if they are all the same.
    pub fn covering(values: &[Exact]) -> Axis {
        let zero = Exact::whole(0);
        let mut low = values.iter().min_by(|a, b| a.compare(b)).unwrap_or(&zero).clone();
        let mut high = values.iter().max_by(|a, b| a.compare(b)).unwrap_or(&zero).clone();
        if low.compare(&high).is_eq() {
            let margin = Exact(low.0.abs().max(low.1.clone()), low.1.clone());
            (low, high) = (low.minus(&margin), high.minus(&zero.minus(&margin)));
        }
        let length = high.minus(&low);
        let (ends, scale) = ([&low, &high].map(Exact::rounded), length.scientific().1);
        if ends.iter().all(|(_, last_digit)| *last_digit < scale) {
            return Axis { labels: ends.map(|(label, _)| label), origin: None, low, length };
        }
        let step = Exact::power_of_ten(scale + 1);
        let Exact(top, bottom) = low.over(&step);
        let steps = top.div_floor(&bottom);
        let origin = Exact(&steps * step.0, step.1);
        let labels = [&low, &high].map(|end| end.minus(&origin).rounded().0);
        Axis { labels, origin: Some(decimal(&steps, scale + 1)), low, length }
    }

    /// From 0 at the low end to 1 at the high end.
    pub fn place(&self, value: &Exact) -> f64 {
        value.minus(&self.low).over(&self.length).to_f64()
    }
}

/// `digits * 10^exponent`.
fn decimal(digits: &BigInt, exponent: i64) -> String {
    let (sign, text) =
        (if digits.is_negative() { "-" } else { "" }, digits.magnitude().to_string());
    let places = exponent.min(0).unsigned_abs() as usize;
    let zeros = |count: usize| "0".repeat(count);
    let text =
        zeros((places + 1).saturating_sub(text.len())) + &text + &zeros(exponent.max(0) as usize);
    let (whole, fraction) = text.split_at(text.len() - places);
    let shown = format!("{sign}{whole}.{fraction}");
    let shown = shown.trim_end_matches('0').trim_end_matches('.');
    match shown.len() {
        ..=MAX_ORIGIN_DIGITS => shown.into(),
        _ => format!(
            "about {}",
            Exact(digits.clone(), 1.into()).over(&Exact::power_of_ten(-exponent)).rounded().0
        ),
    }
}
