//! Pseudo-division of long, dense polynomials with constant coefficients, many steps at a time.
//!
//! The first `k` steps depend only on the top `k` coefficients of each polynomial. So the steps
//! are halved until one is left, and the subtraction that joins two halves is one product, which
//! the dense kernels do far faster than the steps would.

use super::long::Divided;
use crate::fault::Outcome;
use crate::poly::kernel::{Band, ProductSum};
use crate::poly::monomial::Packing;
use crate::poly::{Context, MulMethod, Poly, Terms, Univariate};
use crate::ring::Coeff;

/// With fewer steps than this, or a shorter divisor, long division is as fast.
const MIN_LENGTH: u64 = 96;
/// The divisor must have a term in one place of this many.
const MAX_SPARSITY: u64 = 4;

/// As long division with the full power of `lc(g)`; `None` if the polynomials do not suit.
pub fn pseudo_divide(
    f: &Univariate,
    g: &Univariate,
    keep_quotient: bool,
    cx: &Context,
) -> Outcome<Option<Divided>> {
    let (degree, steps) = (g.degree(), (f.degree() + 1).saturating_sub(g.degree()));
    let size = (f.terms().len() + g.terms().len()) as u64;
    let is_dense = degree <= MAX_SPARSITY * g.terms().len() as u64 && steps <= MAX_SPARSITY * size;
    if cx.methods.mul != MulMethod::Auto || degree.min(steps) < MIN_LENGTH || !is_dense {
        return Ok(None);
    }
    let (Some(f), Some(g)) = (dense(f), dense(g)) else { return Ok(None) };
    let blocks = Blocks { divisor: &g, cx };
    // `window` is the top of the remainder; the rest of `f` is scaled only as it comes in.
    let (mut window, mut scale) = (f[..degree as usize].to_vec(), cx.ring.reduce(Coeff::ONE));
    let mut parts = Vec::new();
    for incoming in f[degree as usize..].chunks(degree as usize) {
        window.extend(blocks.scaled(incoming, &scale)?);
        let part = blocks.quotient(&window[..incoming.len()])?;
        window = blocks.rest(&window, &part)?;
        scale = cx.ring.mul(&scale, &blocks.lead_power(part.len())?);
        parts.extend(keep_quotient.then_some(part));
    }
    let (mut quotient, mut later_steps) = (Vec::new(), 0);
    for part in parts.iter().rev() {
        quotient.extend(blocks.scaled(part, &blocks.lead_power(later_steps)?)?.into_iter().rev());
        later_steps += part.len();
    }
    quotient.reverse();
    Ok(Some(Divided { quotient: sparse(quotient), remainder: sparse(window), scalings: steps }))
}

/// Every coefficient, leading first; `None` if one is not a constant without a denominator.
fn dense(poly: &Univariate) -> Option<Vec<Coeff>> {
    (0..=poly.degree())
        .rev()
        .map(|exponent| poly.coefficient(exponent).as_scalar().cloned())
        .collect()
}

fn sparse(coefficients: Vec<Coeff>) -> Univariate {
    Univariate::new(
        (0..coefficients.len() as u64)
            .rev()
            .zip(coefficients.into_iter().map(Poly::constant))
            .collect(),
    )
}

/// Coefficient vectors here run from the leading one down.
struct Blocks<'a> {
    divisor: &'a [Coeff],
    cx: &'a Context,
}

impl Blocks<'_> {
    /// The pseudo-quotient of as many steps as `top` has coefficients.
    fn quotient(&self, top: &[Coeff]) -> Outcome<Vec<Coeff>> {
        if top.len() == 1 {
            return Ok(top.to_vec());
        }
        let high = self.quotient(&top[..top.len() / 2])?;
        let low = self.quotient(&self.rest(top, &high)?)?;
        let mut whole = self.scaled(&high, &self.lead_power(low.len())?)?;
        whole.extend(low);
        Ok(whole)
    }

    /// What the steps of `quotient` leave of `top`, without the coefficients that they cancel.
    fn rest(&self, top: &[Coeff], quotient: &[Coeff]) -> Outcome<Vec<Coeff>> {
        let (cx, steps, end) = (self.cx, quotient.len(), top.len() as u64);
        let packing = Packing::new(cx.order, 1, 2 * end);
        // Place `k` of a factor has exponent `end - k`, so place `k` of the product has `2*end - k`.
        let terms = |coefficients: &[Coeff]| {
            let (mut terms, x) = (Terms::new(packing), packing.pack(&[1])[0]);
            (1..=end)
                .rev()
                .zip(coefficients)
                .for_each(|(e, value)| terms.push([e * x].into_iter(), value.clone()));
            terms
        };
        let factors = (terms(quotient), terms(self.divisor));
        let (ceiling, floor) =
            (packing.pack(&[2 * end - steps as u64 + 1]), packing.pack(&[end + 1]));
        let mut product = ProductSum::new(packing, [(&factors.0, &factors.1)]);
        product.band = Band { ceiling: Some(&ceiling), floor: Some(&floor) };
        let mut rest = self.scaled(&top[steps..], &self.lead_power(steps)?)?;
        for (monomial, value) in product.collect(cx)?.iter() {
            let slot = &mut rest[(2 * end - packing.degree(monomial)) as usize - steps];
            *slot = cx.ring.add(-value, slot);
        }
        Ok(rest)
    }

    fn lead_power(&self, exponent: usize) -> Outcome<Coeff> {
        self.cx.ring.pow(&self.divisor[0], &(exponent as u64).into(), &self.cx.budget)
    }

    fn scaled(&self, coefficients: &[Coeff], factor: &Coeff) -> Outcome<Vec<Coeff>> {
        let Context { ring, budget, .. } = self.cx;
        let bytes = coefficients.len() as u64 * factor.bits() / 8;
        budget.foresee(bytes as f64)?;
        budget.map(coefficients.iter().collect(), bytes > 1 << 14, |value| {
            budget.poll_cancelled().map(|()| ring.mul(value, factor))
        })
    }
}
