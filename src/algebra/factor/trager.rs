//! Factors in one variable over a number field, from those of a norm over Q (Trager, "Algebraic factoring and
//! rational function integration").

use super::cyclotomic;
use super::powers::{Powers, normalised};
use crate::algebra::calculus::derivative;
use crate::algebra::gcd::gcd;
use crate::algebra::modular::driver;
use crate::algebra::resultant::resultant;
use crate::algebra::substitute::substitute;
use crate::dense::{self, Field};
use crate::fault::Outcome;
use crate::poly::{Arrange, Context, Poly, Var};
use crate::ring::{Coeff, Int, Ring, WordModulus};

/// From this degree of the norm, the gcds are shared among threads.
const SHARED_DEGREE: u64 = 64;

/// The irreducibles of a primitive polynomial over Z. It chooses this method too, so it is handed in.
type OverIntegers<'a> = &'a dyn Fn(&Poly, &Context) -> Outcome<Powers>;

/// Of a square-free polynomial in `main` alone, up to units.
pub fn irreducibles(f: &Poly, main: &Var, split: OverIntegers, cx: &Context) -> Outcome<Vec<Poly>> {
    let (f, z) = (normalised(f, cx)?.numerator(), &cx.in_ring(Ring::Integers));
    if !f.all_coefficients(|value| value.as_integer().is_some()) {
        return by_norm(&f, main, 0, split, cx);
    }
    // Unshifted, the norm would be a power. Factors over Q have smaller ones.
    let mut found = Vec::new();
    for (factor, _) in split(&f, z)? {
        match cyclotomic::among_roots_of_unity(&factor, main, cx)? {
            Some(known) => found.extend(known),
            None => found.extend(by_norm(&factor, main, 1, split, cx)?),
        }
    }
    Ok(found)
}

/// If the norm of `f(main - s*a)` is square-free, each of its factors is the norm of one of those of
/// that polynomial. All but finitely many `s` serve.
fn by_norm(
    f: &Poly,
    main: &Var,
    first: u64,
    split: OverIntegers,
    cx: &Context,
) -> Outcome<Vec<Poly>> {
    if f.degree_in(main) == 1 {
        return Ok(vec![f.clone()]);
    }
    let (z, x) = (&cx.in_ring(Ring::Integers), Poly::power_of(main, 1, cx)?);
    let shifted = |f: &Poly, by: Int| {
        let step = Poly::constant(cx.ring.element(vec![Int::ZERO, by]));
        substitute(f, &[(main.clone(), x.add(&step, cx)?)], cx)
    };
    let is_rational = f.all_coefficients(|value| value.as_integer().is_some());
    let mut shift = Int::from(first);
    loop {
        // A rational polynomial's norm needs no shifted copy.
        let moved = (!is_rational).then(|| shifted(f, -&shift)).transpose()?;
        let norm = match &moved {
            None => norm_of_rational(&f.numerator(), main, &shift, cx)?,
            Some(moved) => norm(moved, cx)?,
        };
        let norm = normalised(&norm, z)?;
        if gcd(&norm, &derivative(&norm, main, 1, z)?, z)?.is_constant() {
            let mut factors = split(&norm, z)?;
            // The greatest is what the others leave.
            factors.arrange_by_key(|(factor, _)| factor.degree());
            factors.pop();
            if factors.is_empty() {
                return Ok(vec![f.clone()]);
            }
            let moved = moved.map_or_else(|| shifted(f, -&shift), Ok)?;
            let common =
                |(factor, _): (Poly, u64)| shifted(&gcd(&moved, &factor, cx)?, shift.clone());
            let mut found = cx.budget.map(factors, norm.degree() > SHARED_DEGREE, common)?;
            found.push(
                found.iter().try_fold(f.clone(), |rest, part| rest.known_quotient(part, cx))?,
            );
            return Ok(found);
        }
        shift = if shift > Int::ZERO { -&shift } else { &Int::ONE - &shift };
    }
}

/// Of the numerator: its resultant with the minimal polynomial, when the root is taken for a variable.
pub(super) fn norm(f: &Poly, cx: &Context) -> Outcome<Poly> {
    let (z, root) = (&cx.in_ring(Ring::Integers), Var::fresh(0));
    let mut whole = Poly::ZERO;
    for k in 0..cx.ring.degree() {
        let of = |value: &Coeff| value.part(k).into();
        let power = Poly::power_of(&root, k as u64, z)?;
        whole = whole.add(&f.map_numerator(&of, z)?.mul(&power, z)?, z)?;
    }
    let minimal = cx.ring.extension().map(|by| by.minimal.clone()).unwrap_or_default();
    resultant(&Poly::from_integers(minimal, &root, z)?, &whole, &root, z)
}

/// That of `f(main - shift*a)`, for `f` over Z in one variable. Its roots are the sums of a root of `f` and one of
/// `shift*a`, so the series of the exponentials of its roots is the product of theirs (Bostan, Flajolet, Salvy and
/// Schost, "Fast computation of special resultants").
pub(super) fn norm_of_rational(f: &Poly, main: &Var, shift: &Int, cx: &Context) -> Outcome<Poly> {
    let (values, degree, budget) = (f.to_integers(cx)?, cx.ring.degree(), &cx.budget);
    let minimal = cx.ring.extension().map(|by| by.minimal.clone()).unwrap_or_default();
    let moved: Vec<Int> =
        minimal.iter().zip((0..=degree as u64).rev()).map(|(c, e)| c * &shift.pow(e)).collect();
    let (own, count) = (values.len() - 1, (values.len() - 1) * degree + 1);
    // Each root adds a factor 1 + |a + b| to the bound, which is at most 3*max(1, |a|)*max(1, |b|). The
    // products of those maxima are Mahler measures, and so at most the lengths.
    let length =
        |poly: &[Int]| poly.iter().fold(Int::ZERO, |sum, c| &sum + &(c * c)).log2() / 2.0 + 1e-6;
    let bits =
        degree as f64 * length(&values) + own as f64 * length(&moved) + count as f64 * 3f64.log2();
    let image = |prime: &WordModulus| {
        let lead = prime.reduce(&values[own]);
        // p = (p / k)*k + p % k gives the inverse of k from that of a smaller number.
        let mut inverses = vec![1, 1];
        for k in 2..count as u64 {
            let (times, rest) = (prime.get() / k, prime.get() % k);
            inverses.push(prime.mul(prime.get() - times, inverses[rest as usize]));
        }
        // By Newton's identities, the sums of the roots' powers are the series of p'/p at infinity.
        let exponentials = |poly: &[Int]| {
            let poly = prime.embed_all(poly);
            let [mut top, mut bottom] = [dense::derivative(prime, &poly), poly];
            top.reverse();
            bottom.reverse();
            bottom.resize(count, 0);
            let mut sums =
                dense::mul(prime, &top, &dense::series_inverse(prime, &bottom, budget)?, budget)?;
            sums.resize(count, 0);
            let mut scale = 1;
            for (sum, inverse) in sums.iter_mut().zip(&inverses) {
                scale = prime.mul(scale, *inverse);
                *sum = prime.mul(*sum, scale);
            }
            Ok(sums)
        };
        if lead == 0 {
            return Ok(None);
        }
        let mut sums = dense::mul(prime, &exponentials(&values)?, &exponentials(&moved)?, budget)?;
        sums.resize(count, 0);
        let (mut found, mut factorial) = (vec![0; count], 1);
        found[count - 1] = prime.pow(lead, degree as u64);
        for k in 1..count {
            budget.poll_cancelled()?;
            factorial = prime.mul(factorial, k as u64);
            sums[k] = prime.mul(sums[k], factorial);
            found[count - 1 - k] =
                prime.mul(prime.neg(&prime.dot(&sums[1..], &found[count - k..])), inverses[k]);
        }
        Ok(Some(found))
    };
    Poly::from_integers(
        driver::integers(count, bits, count > 64, budget, &image)?,
        main,
        &cx.in_ring(Ring::Integers),
    )
}
