//! Gcds over a number field, from those over its finite residue fields (Encarnación, "Computing GCDs
//! of polynomials over algebraic number fields").
//!
//! Modulo a prime that divides neither the discriminant nor a leading coefficient, the image of the
//! gcd divides the gcd of the images. So a common divisor with an image's leading monomial is the gcd.

use crate::algebra::modular::fractions::{Image, Row, fractions};
use crate::algebra::modular::residue_fields::{ResidueField, joined_terms};
use crate::fault::Outcome;
use crate::poly::distributed::Frame;
use crate::poly::{Context, Poly, Repr, Terms};
use crate::ring::{Extension, WordModulus};

/// The monic gcd over a finite field. It chooses this method too, so it is handed in.
type Gcd = fn(&Poly, &Poly, &Context) -> Outcome<Poly>;

/// Monic. The inputs have no denominators, and neither is constant.
pub fn gcd(inputs: [&Poly; 2], by: &Extension, finite: Gcd, cx: &Context) -> Outcome<Poly> {
    let degree = inputs[0].degree().max(inputs[1].degree());
    let frame = Frame::new(Poly::vars_of(inputs).into(), degree, cx)?;
    let flat_cx = &cx.in_repr(Repr::Distributed);
    let flat = [inputs[0].stored_for(flat_cx)?, inputs[1].stored_for(flat_cx)?];
    let image = |prime: &WordModulus| modulo(prime, &flat, &frame, by, finite, flat_cx);
    fractions(WordModulus::primes(), &cx.budget, image, |shape, rows| {
        let Row { numerators, denominator } = &rows[0];
        let values = numerators.chunks(by.degree()).map(|parts| cx.ring.element(parts.to_vec()));
        let terms = shape.iter().cloned().zip(values);
        let Some(common) = Poly::from_exponents(&frame, terms, cx)? else { return Ok(None) };
        let common = common.over(denominator, cx)?;
        let divides = |input: &Poly| Ok(input.exact_div(&common, cx)?.is_some());
        Ok((divides(inputs[0])? && divides(inputs[1])?).then_some(common))
    })
}

/// The gcds in each residue field, joined by Chinese remaindering. The shape is their monomials.
fn modulo(
    prime: &WordModulus,
    inputs: &[Poly; 2],
    frame: &Frame,
    by: &Extension,
    finite: Gcd,
    cx: &Context,
) -> Outcome<Option<Image<Vec<Vec<u64>>>>> {
    let (fields, mut gcds) = (ResidueField::all(by, prime, &cx.budget)?, Vec::<Terms>::new());
    for place in fields.iter() {
        let (field, mut images) = (&cx.in_ring(place.ring.clone()), Vec::new());
        for input in inputs {
            if place.image_of(input.flat(cx)?.terms().term(0).1).is_zero() {
                return Ok(None);
            }
            images.push(input.map_numerator(&|c| place.image_of(c), field)?);
        }
        let common = finite(&images[0], &images[1], field)?;
        let terms = common.flat(field)?.copy_in_frame(frame, field)?;
        if common.is_constant() {
            let one = (0..by.degree()).map(|k| u64::from(k == 0)).collect();
            return Ok(Some(Image {
                shape: vec![frame.packing.exponents(terms.monomial(0))],
                rows: vec![one],
            }));
        }
        if gcds.first().is_some_and(|first| first.monomial(0) != terms.monomial(0)) {
            return Ok(None);
        }
        gcds.push(terms);
    }
    let listed = |terms: &Terms| {
        terms.iter().map(|(monomial, c)| (frame.packing.exponents(monomial), c.clone())).collect()
    };
    let found =
        (!gcds.is_empty()).then(|| joined_terms(&fields, gcds.iter().map(listed), by, prime));
    Ok(found.map(|(shape, row)| Image { shape, rows: vec![row] }))
}
