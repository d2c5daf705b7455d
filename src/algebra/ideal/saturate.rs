//! The solutions of a system at which a polynomial is not zero, by Rabinowitsch's trick.

use super::basis::eliminate;
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};

/// The reduced basis of all f such that f times some power of `by` is in the ideal.
pub fn saturate(generators: &[Poly], by: &Poly, cx: &Context) -> Outcome<Vec<Poly>> {
    let inverse = Var::fresh(0);
    let relation = Poly::power_of(&inverse, 1, cx)?.mul(by, cx)?.sub(&Poly::one(cx), cx)?;
    eliminate(&[generators, &[relation]].concat(), &[inverse], cx)
}
