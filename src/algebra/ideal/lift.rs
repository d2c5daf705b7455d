//! Cofactors that prove a polynomial to be in an ideal.

use super::basis::{groebner, in_grevlex};
use super::frames::laid_out;
use super::normal_form::normal_form;
use super::search::{Lifted, search};
use super::shrink::shrink;
use crate::algebra::verify::confirms;
use crate::fault::{Fault, Outcome};
use crate::poly::{Context, Poly};

/// After a search of this cost, F4 says whether there is anything to find.
const PATIENT_COST: u64 = 1 << 18;

/// The search is in grevlex whatever the order.
pub fn lift(target: &Poly, generators: &[Poly], cx: &Context) -> Outcome<Lifted> {
    cx.ring.require_integers_or_field()?;
    let grevlex = &in_grevlex(cx);
    let mut inputs = laid_out(&[generators, std::slice::from_ref(target)].concat(), cx, grevlex)?;
    let target = inputs.remove(generators.len());
    Ok(match within(&target, &inputs, u64::MAX, grevlex)?.expect("nothing limits it") {
        Lifted::Cofactors(cofactors) => Lifted::Cofactors(laid_out(&cofactors, grevlex, cx)?),
        Lifted::NormalForm(rest) => Lifted::NormalForm(laid_out(&[rest], grevlex, cx)?.remove(0)),
    })
}

/// In the order of `cx`. `None` if it takes more products of words than `effort`.
pub fn within(
    target: &Poly,
    generators: &[Poly],
    effort: u64,
    cx: &Context,
) -> Outcome<Option<Lifted>> {
    let patience = if cx.ring.is_field() { PATIENT_COST } else { u64::MAX };
    let mut found = search(target, generators, [patience, effort], cx)?;
    if found.is_none() && cx.ring.is_field() {
        let rest = normal_form(target, &groebner(generators, cx)?, cx)?;
        if !rest.is_zero() {
            return Ok(Some(Lifted::NormalForm(rest)));
        }
        found = search(target, generators, [u64::MAX, effort], cx)?;
    }
    let Some((Lifted::Cofactors(cofactors), cost)) = found else {
        return Ok(found.map(|found| found.0));
    };
    let cofactors = shrink(target, generators, cofactors, cost, cx)?;
    confirmed(target, generators, cofactors, cx).map(Lifted::Cofactors).map(Some)
}

/// Cofactors are shown only after the streaming checker has confirmed them.
pub fn confirmed(
    target: &Poly,
    generators: &[Poly],
    cofactors: Vec<Poly>,
    cx: &Context,
) -> Outcome<Vec<Poly>> {
    let holds =
        confirms(vec![target.clone()], &cofactors.iter().zip(generators).collect::<Vec<_>>(), cx)?;
    holds.then_some(cofactors).ok_or(Fault::Internal("the cofactors found did not verify"))
}
