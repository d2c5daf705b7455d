//! Cofactors that prove a polynomial, or a power of it, to be in an ideal.

use super::basis::{groebner, in_grevlex};
use super::frames::laid_out;
use super::normal_form::normal_form;
use super::search::{Lifted, search};
use super::shrink;
use crate::algebra::verify::confirms;
use crate::fault::{Fault, Outcome};
use crate::poly::{Context, Poly, Var};

/// The highest power of a goal that is tried.
pub const MAX_EXPONENT: u64 = 64;
/// Powers up to this are tried before asking whether any power can work.
const QUICK_EXPONENT: u64 = 4;

/// After a search of this cost, F4 says whether there is anything to find.
const PATIENT_COST: u64 = 1 << 18;

pub enum Power {
    Lifted {
        exponent: u64,
        cofactors: Vec<Poly>,
    },
    /// No power is in the ideal.
    Never {
        normal_form: Poly,
    },
    /// Some power is, but none up to `MAX_EXPONENT`.
    GaveUp,
}

/// The search is in grevlex whatever the order. Cofactors are returned only after the streaming checker
/// has confirmed them.
pub fn lift(target: &Poly, generators: &[Poly], cx: &Context) -> Outcome<Lifted> {
    cx.ring.require_field()?;
    let grevlex = &in_grevlex(cx);
    let inputs = laid_out(&[generators, std::slice::from_ref(target)].concat(), cx, grevlex)?;
    Ok(match lift_in_grevlex(&inputs[generators.len()], &inputs[..generators.len()], grevlex)? {
        Lifted::Cofactors(cofactors) => Lifted::Cofactors(laid_out(&cofactors, grevlex, cx)?),
        Lifted::NormalForm(rest) => Lifted::NormalForm(laid_out(&[rest], grevlex, cx)?.remove(0)),
    })
}

fn lift_in_grevlex(target: &Poly, generators: &[Poly], cx: &Context) -> Outcome<Lifted> {
    let (found, cost) = match search(target, generators, PATIENT_COST, cx)? {
        Some(found) => found,
        None => match normal_form(target, &groebner(generators, cx)?, cx)? {
            rest if !rest.is_zero() => return Ok(Lifted::NormalForm(rest)),
            _ => search(target, generators, u64::MAX, cx)?
                .expect("a search without a limit finishes"),
        },
    };
    let Lifted::Cofactors(cofactors) = found else { return Ok(found) };
    let cofactors = shrink::shrink(target, generators, cofactors, cost, cx)?;
    let pairs: Vec<_> = cofactors.iter().zip(generators).collect();
    if !confirms(vec![target.clone()], &pairs, cx)? {
        return Err(Fault::Internal("the cofactors found did not verify"));
    }
    Ok(Lifted::Cofactors(cofactors))
}

/// Lifts the least power of `goal` that is in the ideal.
pub fn lift_power(goal: &Poly, generators: &[Poly], cx: &Context) -> Outcome<Power> {
    let rest = match lift(goal, generators, cx)? {
        Lifted::Cofactors(cofactors) => return Ok(Power::Lifted { exponent: 1, cofactors }),
        Lifted::NormalForm(rest) => rest,
    };
    let grevlex = &in_grevlex(cx);
    let basis = groebner(&laid_out(generators, cx, grevlex)?, grevlex)?;
    let factor = laid_out(std::slice::from_ref(&rest), cx, grevlex)?.remove(0);
    let mut power = factor.clone();
    for exponent in 2..=MAX_EXPONENT {
        if exponent == QUICK_EXPONENT + 1 && !in_radical(&factor, &basis, grevlex)? {
            return Ok(Power::Never { normal_form: rest });
        }
        power = normal_form(&power.mul(&factor, grevlex)?, &basis, grevlex)?;
        if power.is_zero() {
            return match lift(&goal.pow_u64(exponent, cx)?, generators, cx)? {
                Lifted::Cofactors(cofactors) => Ok(Power::Lifted { exponent, cofactors }),
                Lifted::NormalForm(_) => Err(Fault::Internal("two reductions disagreed")),
            };
        }
    }
    Ok(Power::GaveUp)
}

/// Rabinowitsch's trick: a power of `f` is in the ideal just when adding `1 - t*f` gives all.
fn in_radical(f: &Poly, generators: &[Poly], cx: &Context) -> Outcome<bool> {
    let t = Poly::power_of(&Var::fresh(0), 1, cx)?;
    let inverted = Poly::one(cx).sub(&t.mul(f, cx)?, cx)?;
    Ok(groebner(&[generators, &[inverted]].concat(), cx)?.iter().any(Poly::is_constant))
}
