//! The value of a polynomial over Z at a binary fraction.

use rustc_hash::FxHashMap;

use crate::budget::Budget;
use crate::fault::Outcome;
use crate::ring::Int;

/// An estimate is tried while the exact value has this many times its bits, for each term.
const ESTIMATE_GAIN: u64 = 16;

/// As `value_at`, but only its sign and its first `accuracy` bits are sure to be right. Where few terms have a high
/// degree, that takes far shorter products.
pub fn value_near(
    poly: &[Int],
    point: &Int,
    scale: u64,
    accuracy: u64,
    budget: &Budget,
) -> Outcome<Int> {
    let terms = || poly.iter().zip(0u64..).filter(|(c, _)| !c.is_zero());
    let (exact_places, mut places) = (scale * (poly.len() as u64 - 1), scale + accuracy + 64);
    budget.foresee((poly.len() as u64 * scale.max(point.bits())) as f64)?;
    while ESTIMATE_GAIN * places * (terms().count() as u64) < exact_places {
        let (base, mut sum, mut error) =
            ([point.shifted_up(places - scale), Int::ZERO], Int::ZERO, Int::ZERO);
        for (c, exponent) in terms() {
            let [power, within] = budget.poll().map(|()| rounded_power(&base, exponent, places))?;
            sum += &(c * &power);
            error += &(&c.abs() * &within);
        }
        if error.shifted_up(accuracy) < sum.abs() {
            return Ok(sum.shifted_up(exact_places - places));
        }
        places *= 4;
    }
    value_at(poly, point, scale, budget)
}

/// Of a number and a bound on its error, both in units of 2^-`places`.
fn rounded_power(base: &[Int; 2], exponent: u64, places: u64) -> [Int; 2] {
    let times = |[a, within_a]: &[Int; 2], [b, within_b]: &[Int; 2]| {
        let error = &(&(&a.abs() + within_a) * within_b) + &(&b.abs() * within_a);
        // One unit for each rounding.
        [(a * b).shifted_down(places), &error.shifted_down(places) + &Int::small(2)]
    };
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(
        [Int::ONE.shifted_up(places), Int::ZERO],
        |power, bit| {
            let square = times(&power, &power);
            if exponent >> bit & 1 == 1 { times(&square, base) } else { square }
        },
    )
}

/// The value at `point` / 2^`scale`, times 2^(`scale` * degree): Horner's rule on halves.
pub fn value_at(poly: &[Int], point: &Int, scale: u64, budget: &Budget) -> Outcome<Int> {
    fn halves(poly: &[Int], point: &Int, scale: u64, powers: &mut FxHashMap<usize, Int>) -> Int {
        let mut terms = poly.iter().enumerate().filter(|(_, c)| !c.is_zero());
        match [terms.next(), terms.next()] {
            [None, _] => return Int::ZERO,
            [Some((0, c)), None] => return c.shifted_up(scale * (poly.len() as u64 - 1)),
            [Some((at, c)), None] => {
                return (c * power(point, at, powers))
                    .shifted_up(scale * (poly.len() - 1 - at) as u64);
            }
            _ => {}
        }
        let (low, high) = poly.split_at(poly.len() / 2);
        let mut sum = halves(high, point, scale, powers);
        if !sum.is_zero() {
            sum *= power(point, low.len(), powers);
        }
        sum += &halves(low, point, scale, powers).shifted_up(scale * high.len() as u64);
        sum
    }
    /// Each is made from the one for half its exponent, which the halves have needed already.
    fn power<'a>(point: &Int, exponent: usize, known: &'a mut FxHashMap<usize, Int>) -> &'a Int {
        if !known.contains_key(&exponent) {
            let square =
                if exponent == 1 { Int::ONE } else { power(point, exponent / 2, known).pow(2) };
            known.insert(exponent, if exponent % 2 == 1 { &square * point } else { square });
        }
        &known[&exponent]
    }
    budget.foresee((poly.len() as u64 * scale.max(point.bits())) as f64)?;
    budget.poll().map(|()| halves(poly, point, scale, &mut FxHashMap::default()))
}

#[test]
fn an_estimate_has_the_sign_and_the_first_bits_of_the_exact_value() {
    let budget = &Budget::default();
    for rng in &mut (0..60).map(fastrand::Rng::with_seed).collect::<Vec<_>>() {
        let (degree, scale, accuracy) = (rng.usize(500..900), rng.u64(40..60), rng.u64(..80));
        let point = Int::small(rng.i128(-2 << scale..2 << scale));
        let mut poly = vec![Int::ZERO; degree + 1];
        (poly[degree], poly[rng.usize(1..degree)]) =
            (Int::ONE.shifted_up(rng.u64(..200)), rng.i64(-9..9).into());
        // A constant term that all but cancels the rest.
        poly[0] =
            -&value_at(&poly, &point, scale, budget).unwrap().shifted_down(scale * degree as u64);
        let exact = value_at(&poly, &point, scale, budget).unwrap();
        let near = value_near(&poly, &point, scale, accuracy, budget).unwrap();
        assert!(near == exact || (&near - &exact).abs().shifted_up(accuracy) < near.abs());
    }
}
