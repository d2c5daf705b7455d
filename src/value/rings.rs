//! Carrying a value from the ring that it was made in to another.

use super::Value;
use crate::algebra::fraction::Fraction;
use crate::fault::Fault;
use crate::poly::{Context, Poly, maps};

/// Why a value cannot be carried over.
pub enum NoImage {
    /// Not even 1 has an image, as from Z/7 to Q.
    Residues,
    /// This coefficient has none, as 1/2 has none in Z.
    Coefficient(Poly),
    /// A fraction has none outside a field, or where this denominator becomes 0.
    Denominator(Poly),
    Fault(Fault),
}

impl From<Fault> for NoImage {
    fn from(fault: Fault) -> Self {
        NoImage::Fault(fault)
    }
}

impl Value {
    /// Its image in the ring of `cx`. An integer keeps the integer behind it.
    pub fn mapped_from(&self, home: &Context, cx: &Context) -> Result<Value, NoImage> {
        let image = |poly: &Poly| maps::image(poly, &home.ring, cx);
        self.map_leaves(&mut |leaf| {
            if let Some(fraction) = leaf.as_fraction() {
                let parts = fraction.parts(home)?;
                let mapped = Value::polys(parts.clone()).mapped_from(home, cx)?;
                let images: Vec<Poly> =
                    mapped.leaves().iter().flat_map(|v| v.to_poly(cx)).collect();
                return match cx.ring.is_field() && !images[1].is_zero() {
                    true => Ok(Fraction::new(&images[0], &images[1], cx)?.into()),
                    false => Err(NoImage::Denominator(parts[1].clone())),
                };
            }
            let Some(poly) = leaf.to_poly(home).filter(|_| !matches!(leaf, Value::Count(_))) else {
                return Ok(leaf.clone());
            };
            match (image(&poly)?, leaf, poly.as_integer()) {
                (Some(_), Value::Integer(_), _) => Ok(leaf.clone()),
                (Some(_), _, Some(integer)) if home.ring.modulus().is_none() => {
                    Ok(Value::Integer(integer.clone()))
                }
                (Some(image), ..) => Ok(Value::Poly(image)),
                (None, ..) if image(&Poly::one(home))?.is_none() => Err(NoImage::Residues),
                (None, ..) => {
                    let terms = poly.terms(0..usize::MAX, home)?;
                    let culprit = terms.iter().find(|term| matches!(image(term), Ok(None)));
                    Err(NoImage::Coefficient(culprit.unwrap_or(&poly).leading_coefficient(home)?))
                }
            }
        })
    }
}
