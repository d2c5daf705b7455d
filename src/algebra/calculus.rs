//! Derivatives and integrals of polynomials.

use crate::fault::Outcome;
use crate::poly::monomial::quotient;
use crate::poly::terms::pace;
use crate::poly::{Context, Poly, Terms, Univariate, Var};
use crate::ring::counting;

pub fn derivative(f: &Poly, var: &Var, times: u64, cx: &Context) -> Outcome<Poly> {
    // Any n consecutive integers include a multiple of n.
    if cx.ring.modulus().is_some_and(|n| *n <= times.into()) {
        return Ok(Poly::ZERO);
    }
    let flat = f.flat(cx)?;
    let Some(at) =
        flat.vars().binary_search(var).ok().filter(|_| (1..=f.degree()).contains(&times))
    else {
        return Ok(if times == 0 { f.clone() } else { Poly::ZERO });
    };
    let (frame, mut step) = (flat.frame(), flat.terms().packing().one());
    frame.packing.raise(&mut step, at, times);
    // Dividing by one power of the variable keeps the order.
    let mut terms = Terms::with_capacity(frame.packing, f.term_count(), &cx.budget)?;
    for (index, (monomial, value)) in flat.terms().iter().enumerate() {
        let factor = match frame.packing.exponent(monomial, at) {
            exponent if exponent < times => continue,
            exponent if times == 1 => exponent.into(),
            exponent => counting::falling(&exponent.into(), times, &cx.budget)?,
        };
        pace(index, value, &cx.budget)?;
        terms.push(quotient(monomial, &step), cx.ring.mul(value, &factor.into()));
    }
    Poly::from_distributed(frame.holding(terms), cx)?.over(f.denominator(), cx)
}

/// With no constant term; or else the exponent by which a coefficient could not be divided.
pub fn integral(f: &Poly, var: &Var, cx: &Context) -> Outcome<Result<Poly, u64>> {
    let mut raised = Vec::new();
    for (exponent, coefficient) in Univariate::of(f, var, cx)?.terms() {
        match divided(coefficient, &Poly::integer(exponent + 1, cx), cx)? {
            Some(quotient) => raised.push((exponent + 1, quotient)),
            None => return Ok(Err(exponent + 1)),
        }
    }
    Univariate::new(raised).to_poly(var, cx).map(Ok)
}

fn divided(dividend: &Poly, divisor: &Poly, cx: &Context) -> Outcome<Option<Poly>> {
    if divisor.is_zero() && !cx.ring.is_trivial() {
        Ok(None)
    } else {
        dividend.exact_div(divisor, cx)
    }
}
