//! Arithmetic modulo a polynomial in one variable, and the polynomials that make finite fields.

use super::division::Kind;
use super::factor::{self, HenselTree};
use super::fraction::Fraction;
use super::fraction::division::{divide, extended_euclid};
use crate::dense::{self, Field, with_field};
use crate::fault::{Fault, Outcome};
use crate::poly::{Context, Poly, Var};
use crate::ring::{Int, Ring, WordModulus, primes};

/// Pollard's steps that may go into the order of a field's units.
const FACTORING_STEPS: u64 = 1 << 26;

/// Outside a field, the modulus must lead with a unit.
fn remainder(f: &Fraction, modulus: &Fraction, var: &Var, cx: &Context) -> Outcome<Fraction> {
    let stuck = |_| Fault::RingLacks {
        needs: "a modulus that leads with a unit",
        reason: format!("this one does not in {}", cx.ring),
    };
    Ok(divide([f, modulus], var, Kind::Ordinary, false, cx)?.map_err(stuck)?.remainder)
}

/// Over a field. The error is the gcd, if that is not 1.
pub fn inverse(
    f: &Fraction,
    modulus: &Fraction,
    var: &Var,
    cx: &Context,
) -> Outcome<Result<Fraction, Fraction>> {
    let [common, inverse, _] =
        extended_euclid([&remainder(f, modulus, var, cx)?, modulus], var, cx)?;
    if common.top().degree_in(var) > 0 {
        Ok(Err(common))
    } else {
        remainder(&inverse, modulus, var, cx).map(Ok)
    }
}

/// The exponent is not negative.
pub fn power(
    f: &Fraction,
    exponent: &Int,
    modulus: &Fraction,
    var: &Var,
    cx: &Context,
) -> Outcome<Fraction> {
    let base = remainder(f, modulus, var, cx)?;
    if let Some((base, modulus)) = base.as_poly().zip(modulus.as_poly())
        && cx.ring.is_finite_field()
        && (1..1 << 20).contains(&modulus.degree())
        && Poly::vars_of([base, modulus]) == std::slice::from_ref(var)
    {
        return factor::plain::power_modulo(base, exponent, modulus, var, cx).map(Fraction::from);
    }
    let mut power = remainder(&Poly::one(cx).into(), modulus, var, cx)?;
    for bit in (0..exponent.bits()).rev() {
        // Coefficients that have grown long will double in length with each bit that is left.
        let bits = power.top().bits().max(power.top().denominator().bits());
        if cx.ring.modulus().is_none()
            && bits > (1 << 16).max(8 * exponent.bits() * modulus.top().degree())
        {
            cx.budget.foresee(bits as f64 * (bit as f64).exp2() / 8.0)?;
        }
        power =
            remainder(&cx.budget.poll().and_then(|()| power.mul(&power, cx))?, modulus, var, cx)?;
        if exponent.big().bit(bit) {
            power = remainder(&power.mul(&base, cx)?, modulus, var, cx)?;
        }
    }
    Ok(power)
}

/// Over a field: the polynomial of least degree with each residue for its modulus, if there is one.
pub fn chinese(pairs: &[[Fraction; 2]], var: &Var, cx: &Context) -> Outcome<Option<Fraction>> {
    let (mut sum, mut product) = (Fraction::from(Poly::ZERO), Fraction::from(Poly::one(cx)));
    for [residue, modulus] in pairs {
        let [common, inverse, _] =
            extended_euclid([&remainder(&product, modulus, var, cx)?, modulus], var, cx)?;
        let gap = remainder(&residue.sub(&sum, cx)?, modulus, var, cx)?;
        if !remainder(&gap, &common, var, cx)?.is_zero() {
            return Ok(None);
        }
        let new = modulus.div(&common, cx)?;
        let digit = remainder(&gap.div(&common, cx)?.mul(&inverse, cx)?, &new, var, cx)?;
        sum = sum.add(&digit.mul(&product, cx)?, cx)?;
        product = product.mul(&new, cx)?;
    }
    Ok(Some(sum))
}

/// The same for integers, with positive moduli.
pub fn chinese_of_integers(pairs: &[[Int; 2]], cx: &Context) -> Outcome<Option<Int>> {
    let (mut sum, mut product) = (Int::ZERO, Int::ONE);
    for [residue, modulus] in pairs {
        cx.budget.poll()?;
        let [common, inverse, _] = product.div_mod(modulus).1.extended_gcd(modulus);
        let Some(gap) = (residue - &sum).exact_div(&common) else { return Ok(None) };
        let new = modulus.over(&common);
        sum += &(&(&gap * &inverse).div_mod(&new).1 * &product);
        product *= &new;
    }
    Ok(Some(sum))
}

/// Over a finite field: whether `f` is irreducible, and the powers of its root are all but 0 of its field.
pub fn is_primitive(f: &Poly, cx: &Context) -> Outcome<bool> {
    let has_orders = |cofactors: &[Int]| {
        with_field!(cx.ring, |field| {
            let modulus = f.to_dense(field, cx)?;
            Ok(modulus.len() > 1
                && !field.is_zero(&modulus[0])
                && dense::is_irreducible_with_order(field, modulus, cofactors, &cx.budget)?)
        })
    };
    if !has_orders(&[])? {
        return Ok(false);
    }
    let order = &cx.ring.size().pow(f.degree()) - &Int::ONE;
    // q^n - 1 is the product of the cyclotomic polynomials at q, which are far easier to factor.
    let (mut rest, mut cofactors) = (order.clone(), Vec::new());
    for d in primes::divisors(&f.degree().into(), &cx.budget)?.iter().filter_map(Int::to_u64) {
        let part = rest.gcd(&(&cx.ring.size().pow(d) - &Int::ONE));
        let found =
            primes::factors_within(&part, FACTORING_STEPS, &cx.budget).map_err(
                |fault| match fault {
                    Fault::OutOfEffort => Fault::RingLacks {
                        needs: "the primes of the number of units",
                        reason: "that could not be factored in reasonable time".into(),
                    },
                    other => other,
                },
            );
        for p in found?.into_keys() {
            cofactors.push(order.over(&p));
            while let Some(smaller) = rest.exact_div(&p) {
                rest = smaller;
            }
        }
    }
    has_orders(&cofactors)
}

/// The monic irreducibles of this degree over a finite field, in the order of `factor`.
pub fn irreducibles(degree: u64, var: &Var, cx: &Context) -> Outcome<Vec<Poly>> {
    let count = cx.ring.size().to_f64().powf(degree as f64);
    cx.budget.foresee(count / (degree as f64).max(1.0) * (512.0 + 64.0 * degree as f64))?;
    let (p, width) = (cx.ring.characteristic().to_u64().unwrap_or(u64::MAX), cx.ring.degree());
    let (count, mut found) = (if degree == 0 { 0 } else { count as u64 }, Vec::new());
    with_field!(cx.ring, |field| (0..count).try_for_each(|mut digits| {
        cx.budget.report("polynomials tried", digits, count);
        let mut next = || {
            let rest = digits / p;
            Int::from(std::mem::replace(&mut digits, rest) % p)
        };
        let lower = (0..degree)
            .map(|_| field.image_of(&cx.ring.element((0..width).map(|_| next()).collect())));
        let candidate: Vec<_> = lower.chain([field.one()]).collect();
        if dense::is_irreducible_with_order(field, candidate.clone(), &[], &cx.budget)? {
            found.push((Poly::from_dense(field, &candidate, var, cx)?, 1));
        }
        cx.budget.poll()
    }))?;
    Ok(factor::sorted(found, cx)?.into_iter().map(|(f, _)| f).collect())
}

/// The monic factors modulo p^k of an `f` over Z, with coefficients from 0. `None` unless modulo p it keeps
/// its degree and has no repeated factor.
pub fn hensel(
    f: &Poly,
    var: &Var,
    prime: WordModulus,
    k: u64,
    cx: &Context,
) -> Outcome<Option<Vec<Poly>>> {
    let field = &cx.in_ring(Ring::residues(prime.get().into()));
    let image = f.map_numerator(&|c| field.ring.reduce(c.clone()), field)?;
    let powers = factor::factor(&image, field)?.powers;
    if image.degree() < f.degree() || powers.is_empty() || powers.iter().any(|(_, e)| *e > 1) {
        return Ok(None);
    }
    let factors = powers.iter().map(|(p, _)| p.to_dense(&prime, field)).collect::<Outcome<_>>()?;
    let (_, lifted) =
        HenselTree::new(prime, factors, &cx.budget)?.lift_to(&f.to_integers(cx)?, k, &cx.budget)?;
    let lifted = lifted.into_iter().map(|values| Ok((Poly::from_integers(values, var, cx)?, 1)));
    Ok(Some(
        factor::sorted(lifted.collect::<Outcome<_>>()?, cx)?.into_iter().map(|(f, _)| f).collect(),
    ))
}
