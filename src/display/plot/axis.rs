//! The scale of a plot's axis, worked out exactly however large or close together its values are.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Pow, Signed, ToPrimitive, Zero};

use crate::poly::Poly;

const MAX_LABEL: usize = 8;
/// With more significant digits than this, labels are measured from an origin.
const MAX_LABEL_DIGITS: u32 = 5;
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
}

pub struct Axis {
    low: Exact,
    length: Exact,
    /// The places of round numbers, with their labels.
    pub ticks: Vec<(f64, String)>,
    /// What the labels are measured from, if they would be too long otherwise.
    pub origin: Option<String>,
}

impl Axis {
    pub fn over([low, high]: &[Poly; 2]) -> Axis {
        Axis::new(Exact::of(low), Exact::of(high), false)
    }

    /// From a round number under all the `values` to one over them.
    pub fn covering(values: &[Exact]) -> Axis {
        let zero = Exact::whole(0);
        let mut low = values.iter().min_by(|a, b| a.compare(b)).unwrap_or(&zero).clone();
        let mut high = values.iter().max_by(|a, b| a.compare(b)).unwrap_or(&zero).clone();
        if low.compare(&high).is_eq() {
            let margin = Exact(low.0.abs().max(low.1.clone()), low.1.clone());
            (low, high) = (low.minus(&margin), high.minus(&zero.minus(&margin)));
        }
        Axis::new(low, high, true)
    }

    /// Ticks are 1, 2 or 5 times a power of ten apart, so that there are two to seven.
    fn new(mut low: Exact, mut high: Exact, widens: bool) -> Axis {
        let (digit, exponent) = match high.minus(&low).scientific() {
            (..1.21, exponent) => (2, exponent - 1),
            (..3.01, exponent) => (5, exponent - 1),
            (..6.01, exponent) => (1, exponent),
            (_, exponent) => (2, exponent),
        };
        let unit = Exact::power_of_ten(exponent);
        let value = |units: &BigInt| Exact(units * &unit.0, unit.1.clone());
        let units = |end: &Exact, goes_up: bool| {
            let Exact(top, bottom) = end.over(&value(&digit.into()));
            digit * if goes_up { top.div_ceil(&bottom) } else { top.div_floor(&bottom) }
        };
        let (first, last): (BigInt, BigInt) = (units(&low, !widens), units(&high, widens));
        if widens {
            (low, high) = (value(&first), value(&last));
            if &last - &first > BigInt::from(6 * digit) {
                return Axis::new(low, high, true);
            }
        }
        let is_long = first.abs() >= BigInt::from(10).pow(MAX_LABEL_DIGITS);
        let origin = if is_long { first.div_floor(&100.into()) * 100 } else { BigInt::zero() };
        let mut axis = Axis { length: high.minus(&low), low, ticks: Vec::new(), origin: None };
        let all = std::iter::successors(Some(first), |units| Some(units + digit));
        let all: Vec<BigInt> = all.take_while(|units| *units <= last).collect();
        let is_plain =
            all.iter().all(|units| decimal(&(units - &origin), exponent).len() <= MAX_LABEL);
        let written = if is_plain { decimal } else { scientific };
        axis.ticks = all
            .iter()
            .map(|units| (axis.place(&value(units)), written(&(units - &origin), exponent)))
            .collect();
        axis.origin = is_long.then(|| match decimal(&origin, exponent) {
            text if text.len() <= MAX_ORIGIN_DIGITS => text,
            _ => {
                let (mantissa, exponent) = value(&origin).scientific();
                format!("about {mantissa:.2}e{exponent}")
            }
        });
        axis
    }

    /// From 0 at the low end to 1 at the high end.
    pub fn place(&self, value: &Exact) -> f64 {
        value.minus(&self.low).over(&self.length).to_f64()
    }

    /// The place of 0, if it is on the axis.
    pub fn zero(&self) -> Option<f64> {
        Some(self.place(&Exact::whole(0))).filter(|place| (0.0..=1.0).contains(place))
    }
}

/// `digits * 10^exponent`, as in `1.5e-12`.
fn scientific(digits: &BigInt, exponent: i64) -> String {
    let places = digits.magnitude().to_string().len() as i64 - 1;
    match digits.is_zero() {
        true => "0".into(),
        false => format!("{}e{}", decimal(digits, -places), exponent + places),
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
    if digits.is_zero() {
        "0".into()
    } else {
        shown.trim_end_matches('0').trim_end_matches('.').into()
    }
}
