//! Gcds over a number field, from those over its finite residue fields (Encarnación, "Computing GCDs
//! of polynomials over algebraic number fields").
//!
//! Modulo a prime that divides neither the discriminant nor a leading coefficient, the image of the
//! gcd divides the gcd of the images. So a common divisor with an image's leading monomial is the gcd.

use std::sync::Mutex;

use crate::algebra::modular::fractions::{Image, Row, fractions};
use crate::budget::lock;
use crate::dense::{self, Field};
use crate::fault::Outcome;
use crate::poly::distributed::Frame;
use crate::poly::{Context, Poly, Repr};
use crate::ring::{Coeff, Extension, Int, Ring, WordModulus};

const MAX_KEPT: usize = 16;

/// The monic gcd over a finite field. It chooses this method too, so it is handed in.
type Gcd = fn(&Poly, &Poly, &Context) -> Outcome<Poly>;

/// Monic. The inputs have no denominators, and neither is constant.
pub fn gcd(inputs: [&Poly; 2], by: &Extension, finite: Gcd, cx: &Context) -> Outcome<Poly> {
    let degree = inputs[0].degree().max(inputs[1].degree());
    let frame = Frame::new(Poly::vars_of(inputs).into(), degree, cx)?;
    let flat_cx = &cx.in_repr(Repr::Distributed);
    let flat = [inputs[0].stored_for(flat_cx)?, inputs[1].stored_for(flat_cx)?];
    let image = |prime: &WordModulus| {
        let Some(common) = modulo(prime, &flat, by, finite, flat_cx)? else { return Ok(None) };
        let terms = common.flat(cx)?.copy_in_frame(&frame, cx)?;
        let shape = terms.iter().map(|(monomial, _)| frame.packing.exponents(monomial));
        let parts = terms
            .coefficients()
            .iter()
            .flat_map(|value| (0..by.degree()).map(|k| prime.reduce(&value.part(k))));
        Ok(Some(Image { shape: shape.collect::<Vec<_>>(), rows: vec![parts.collect()] }))
    };
    fractions(WordModulus::primes(2), &cx.budget, image, |shape, rows| {
        let Row { numerators, denominator } = &rows[0];
        let values = numerators.chunks(by.degree()).map(|parts| cx.ring.element(parts.to_vec()));
        let terms = shape.iter().cloned().zip(values);
        let Some(common) = Poly::from_exponents(&frame, terms, cx)? else { return Ok(None) };
        let common = common.over(denominator, cx)?;
        let divides = |input: &Poly| Ok(input.exact_div(&common, cx)?.is_some());
        Ok((divides(inputs[0])? && divides(inputs[1])?).then_some(common))
    })
}

/// The gcds modulo each factor of the minimal polynomial, joined by Chinese remaindering.
fn modulo(
    prime: &WordModulus,
    inputs: &[Poly; 2],
    by: &Extension,
    finite: Gcd,
    cx: &Context,
) -> Outcome<Option<Poly>> {
    let (base, minimal) = (Ring::residues(prime.get().into()), prime.embed_all(&by.minimal));
    if !dense::is_squarefree(prime, &minimal, &cx.budget)? {
        return Ok(None);
    }
    let extended = |modulus: &[u64]| base.extended(&by.name, prime.retract_all(modulus), |_| ());
    let whole = &cx.in_ring(extended(&minimal));
    let (mut sum, mut lead) = (Poly::ZERO, None);
    for factor in factors_of(&minimal, prime, cx)? {
        let residues = extended(&factor);
        let field = &cx.in_ring(if factor.len() == 2 { base.clone() } else { residues.clone() });
        let reduced = |value: &Coeff| residues.element(value.parts().to_vec());
        let mut images = Vec::new();
        for input in inputs {
            if reduced(input.flat(cx)?.terms().term(0).1).is_zero() {
                return Ok(None);
            }
            images.push(input.map_numerator(&reduced, field)?);
        }
        let common = finite(&images[0], &images[1], field)?;
        if common.is_constant() {
            return Ok(Some(common));
        }
        let monomial = common.leading_term(field)?;
        if !lead.get_or_insert_with(|| monomial.clone()).equals(&monomial, field)? {
            return Ok(None);
        }
        let others = dense::divide(prime, &mut minimal.clone(), &factor, &cx.budget)?;
        let others: Vec<Int> = prime.retract_all(&others);
        let inverse = Field::inverse(&residues, &residues.element(others.clone()));
        let lifted = |value: &Coeff| whole.ring.element(value.parts().to_vec());
        let idempotent = whole.ring.mul(&lifted(&inverse), &whole.ring.element(others));
        let share = common.map_numerator(&|c| whole.ring.mul(&lifted(c), &idempotent), whole)?;
        sum = sum.add(&share, whole)?;
    }
    Ok(Some(sum))
}

/// The last few are kept, since every gcd in one field starts with the same primes.
fn factors_of(minimal: &[u64], prime: &WordModulus, cx: &Context) -> Outcome<Vec<Vec<u64>>> {
    /// A prime, an image modulo it, and that image's factors.
    type Known = (u64, Vec<u64>, Vec<Vec<u64>>);
    static KEPT: Mutex<Vec<Known>> = Mutex::new(Vec::new());
    if let Some((.., factors)) =
        lock(&KEPT).iter().find(|known| known.0 == prime.get() && known.1 == minimal)
    {
        return Ok(factors.clone());
    }
    let factors = dense::irreducibles(prime, minimal.to_vec(), &cx.budget)?;
    let mut kept = lock(&KEPT);
    kept.insert(0, (prime.get(), minimal.to_vec(), factors.clone()));
    kept.truncate(MAX_KEPT);
    Ok(factors)
}
