//! Between polynomials and the lists of terms that the algorithms work on.

use crate::fault::{Fault, Outcome};
use crate::poly::distributed::Frame;
use crate::poly::monomial::{MAX_DEGREE, Packing};
use crate::poly::{Context, Order, Poly, Terms};
use crate::ring::Int;

/// Runs `work` on the numerators of `polys` in one frame. Degrees cannot be foreseen here, so
/// if they outgrow the packing the work starts again with a wider one.
pub fn in_frame<'a, T>(
    polys: impl IntoIterator<Item = &'a Poly>,
    cx: &Context,
    work: impl Fn(&Frame, Vec<Terms>) -> Outcome<T>,
) -> Outcome<T> {
    let flat = polys.into_iter().map(|poly| poly.flat(cx)).collect::<Outcome<Vec<_>>>()?;
    let mut degree = flat.iter().map(|poly| poly.degree()).max().unwrap_or(0).max(7);
    loop {
        let frame = Frame::covering(
            flat.iter().map(|poly| poly.vars()),
            degree.saturating_mul(4).min(MAX_DEGREE),
            cx,
        )?;
        let terms =
            flat.iter().map(|poly| poly.copy_in_frame(&frame, cx)).collect::<Outcome<_>>()?;
        degree = frame.packing.capacity();
        match work(&frame, terms) {
            Err(Fault::DegreeOverflow) if degree < MAX_DEGREE => {}
            result => return result,
        }
    }
}

/// `terms / denominator` as a polynomial.
pub fn stored(frame: &Frame, terms: Terms, denominator: &Int, cx: &Context) -> Outcome<Poly> {
    Poly::from_distributed(frame.holding(terms), cx)?.over(denominator, cx)
}

/// Elements of a basis, which lead with positive integers. Over a field they are made monic.
pub fn elements(frame: &Frame, basis: Vec<Terms>, cx: &Context) -> Outcome<Vec<Poly>> {
    let element = |terms: Terms| {
        let lead = if cx.ring.is_field() { terms.term(0).1.integer().clone() } else { Int::ONE };
        stored(frame, terms, &lead, cx)
    };
    basis.into_iter().map(element).collect()
}

/// The same values under the order and representation of `cx`.
pub fn laid_out(polys: &[Poly], from: &Context, cx: &Context) -> Outcome<Vec<Poly>> {
    let lay_out = |poly: &Poly| match (from.order, from.repr) == (cx.order, cx.repr) {
        true => Ok(poly.clone()),
        false => poly.reranked(Clone::clone, cx),
    };
    polys.iter().map(lay_out).collect()
}

/// One more variable, the last, which gives all the terms of a polynomial the same degree.
pub struct Homogenisation {
    plain: Packing,
    pub packing: Packing,
    /// Where each variable goes.
    places: Vec<usize>,
}

impl Homogenisation {
    pub fn new(plain: Packing, order: Order, places: Vec<usize>) -> Homogenisation {
        let packing = Packing::new(order, plain.variables() + 1, plain.capacity());
        Homogenisation { plain, packing, places }
    }

    pub fn of(&self, terms: &Terms, cx: &Context) -> Outcome<Terms> {
        let (degree, mut monomials) = (terms.degree(), Vec::new());
        cx.budget.reserve(&mut monomials, terms.len() * self.packing.words())?;
        for (monomial, _) in terms.iter() {
            let (mut image, from) = (self.packing.one(), terms.packing());
            from.each_power(monomial, |v, e| self.packing.raise(&mut image, self.places[v], e));
            self.packing.raise(&mut image, self.places.len(), degree - from.degree(monomial));
            monomials.extend(image);
        }
        Terms::from_unsorted(self.packing, &monomials, terms.coefficients().to_vec(), cx)
    }

    /// With the last variable set to 1.
    pub fn undone(&self, terms: &Terms, cx: &Context) -> Outcome<Terms> {
        if terms.degree() > self.plain.capacity() {
            return Err(Fault::DegreeOverflow);
        }
        let plain = |(monomial, _)| {
            let exponents = self.places.iter().map(|&at| self.packing.exponent(monomial, at));
            self.plain.pack(&exponents.collect::<Vec<_>>())
        };
        let monomials: Vec<u64> = terms.iter().flat_map(plain).collect();
        Terms::from_unsorted(self.plain, &monomials, terms.coefficients().to_vec(), cx)
    }
}
