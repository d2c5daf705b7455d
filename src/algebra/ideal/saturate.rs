//! Intersections, quotients and saturations, each by eliminating one new variable. Each gives a reduced basis.

use super::basis::{eliminate, groebner};
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};

/// All f such that f times some power of `by` is in the ideal, by Rabinowitsch's trick.
pub fn saturate(generators: &[Poly], by: &Poly, cx: &Context) -> Outcome<Vec<Poly>> {
    let inverse = Var::fresh(0);
    let relation = Poly::power_of(&inverse, 1, cx)?.mul(by, cx)?.sub(&Poly::one(cx), cx)?;
    eliminate(&[generators, &[relation]].concat(), &[inverse], cx)
}

/// It is the part of t*G + (1 - t)*H that has no t.
pub fn intersect(left: &[Poly], right: &[Poly], cx: &Context) -> Outcome<Vec<Poly>> {
    let var = Var::fresh(0);
    let t = Poly::power_of(&var, 1, cx)?;
    let rest = Poly::one(cx).sub(&t, cx)?;
    let all = left.iter().map(|f| f.mul(&t, cx)).chain(right.iter().map(|f| f.mul(&rest, cx)));
    eliminate(&all.collect::<Outcome<Vec<_>>>()?, &[var], cx)
}

/// All f such that f times `by` is in the ideal. `by` is not zero.
pub fn colon(generators: &[Poly], by: &Poly, cx: &Context) -> Outcome<Vec<Poly>> {
    let multiples = intersect(generators, std::slice::from_ref(by), cx)?;
    groebner(&multiples.iter().map(|f| f.known_quotient(by, cx)).collect::<Outcome<Vec<_>>>()?, cx)
}

/// `saturate` or `colon`.
pub type Operation = fn(&[Poly], &Poly, &Context) -> Outcome<Vec<Poly>>;

/// The operation by a whole ideal, which is the intersection of those by its generators.
pub fn by_all(
    operation: Operation,
    generators: &[Poly],
    by: &[Poly],
    cx: &Context,
) -> Outcome<Vec<Poly>> {
    cx.ring.require_integers_or_field()?;
    let mut each = by.iter().filter(|f| !f.is_zero()).map(|f| operation(generators, f, cx));
    let first = each.next().unwrap_or_else(|| Ok(vec![Poly::one(cx)]))?;
    each.try_fold(first, |common, next| intersect(&common, &next?, cx))
}
