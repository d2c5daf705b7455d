//! Factors over a number field, from those of a norm over Q (Trager, "Algebraic factoring and
//! rational function integration").

use fastrand::Rng;

use super::powers::{Powers, normalised};
use crate::algebra::calculus::derivative;
use crate::algebra::gcd::gcd;
use crate::algebra::resultant::resultant;
use crate::algebra::substitute::substitute;
use crate::fault::Outcome;
use crate::poly::{Arrange, Context, Poly, Var};
use crate::ring::{Coeff, Int, Ring};

/// The irreducibles of a primitive polynomial over Z. It chooses this method too, so it is handed in.
type OverIntegers<'a> = &'a dyn Fn(&Poly, &Context) -> Outcome<Powers>;

/// Of a square-free polynomial whose factors all vary with `main`, up to units.
pub fn irreducibles(f: &Poly, main: &Var, split: OverIntegers, cx: &Context) -> Outcome<Vec<Poly>> {
    let (f, z) = (normalised(f, cx)?.numerator(), &cx.in_ring(Ring::Integers));
    if !f.all_coefficients(|value| value.as_integer().is_some()) {
        return by_norm(&f, main, 0, split, cx);
    }
    // Unshifted, the norm would be a power. Factors over Q have smaller ones.
    let mut found = Vec::new();
    for (factor, _) in split(&f, z)? {
        found.extend(by_norm(&factor, main, 1, split, cx)?);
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
    if f.vars().len() > 1 && has_irreducible_image(f, main, split, cx)? {
        return Ok(vec![f.clone()]);
    }
    let (z, x) = (&cx.in_ring(Ring::Integers), Poly::power_of(main, 1, cx)?);
    let shifted = |f: &Poly, by: Int| {
        let step = Poly::constant(cx.ring.element(vec![Int::ZERO, by]));
        substitute(f, &[(main.clone(), x.add(&step, cx)?)], cx)
    };
    let mut shift = Int::from(first);
    loop {
        let mut rest = shifted(f, -&shift)?;
        let norm = normalised(&norm(&rest, cx)?, z)?;
        if gcd(&norm, &derivative(&norm, main, 1, z)?, z)?.is_constant() {
            let (mut factors, mut found) = (split(&norm, z)?, Vec::new());
            // The greatest is what the others leave.
            factors.arrange_by_key(|(factor, _)| factor.degree());
            factors.pop();
            for (factor, _) in factors {
                let common = gcd(&rest, &factor, cx)?;
                rest = rest.known_quotient(&common, cx)?;
                found.push(common);
            }
            return found.iter().chain([&rest]).map(|part| shifted(part, shift.clone())).collect();
        }
        shift = if shift > Int::ZERO { -&shift } else { &Int::ONE - &shift };
    }
}

/// A quick proof that `f` is irreducible, which spares a norm in several variables.
fn has_irreducible_image(f: &Poly, main: &Var, split: OverIntegers, cx: &Context) -> Outcome<bool> {
    let (mut rng, others) = (Rng::with_seed(0), f.vars().into_iter().filter(|var| var != main));
    let point: Vec<_> = others.map(|var| (var, Poly::integer(rng.u64(2..100), cx))).collect();
    let image = substitute(f, &point, cx)?;
    Ok(image.degree() == f.degree_in(main)
        && gcd(&image, &derivative(&image, main, 1, cx)?, cx)?.is_constant()
        && by_norm(&image, main, 0, split, cx)?.len() == 1)
}

/// Of the numerator: its resultant with the minimal polynomial, when the root is taken for a variable.
fn norm(f: &Poly, cx: &Context) -> Outcome<Poly> {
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
