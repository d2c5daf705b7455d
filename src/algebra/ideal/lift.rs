//! Cofactors that prove a polynomial, or a power of it, to be in an ideal.

use super::buchberger::Buchberger;
use super::{groebner, in_frame, reduce, shrink, stored};
use crate::algebra::verify::confirms;
use crate::fault::{Fault, Outcome};
use crate::poly::distributed::Frame;
use crate::poly::{Context, Poly, Var};
use crate::ring::Int;

/// The highest power of a goal that is tried.
pub const MAX_EXPONENT: u64 = 64;
/// Powers up to this are tried before asking whether any power can work.
const QUICK_EXPONENT: u64 = 4;

pub enum Lifted {
    Cofactors(Vec<Poly>),
    /// The polynomial is not in the ideal.
    NormalForm(Poly),
}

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

/// Cofactors are returned only after the streaming checker has confirmed them.
pub fn lift(target: &Poly, generators: &[Poly], cx: &Context) -> Outcome<Lifted> {
    cx.ring.require_field()?;
    let (found, cost) =
        search(target, generators, u64::MAX, cx)?.expect("a search without a limit finishes");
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
    let normal_form = match lift(goal, generators, cx)? {
        Lifted::Cofactors(cofactors) => return Ok(Power::Lifted { exponent: 1, cofactors }),
        Lifted::NormalForm(normal_form) => normal_form,
    };
    let (basis, mut power) = (groebner(generators, cx)?, normal_form.clone());
    for exponent in 2..=MAX_EXPONENT {
        if exponent == QUICK_EXPONENT + 1 && !in_radical(&normal_form, &basis, cx)? {
            return Ok(Power::Never { normal_form });
        }
        power = reduce(&power.mul(&normal_form, cx)?, &basis, cx)?.1;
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
    // No user can type this name, and it ranks below all of theirs.
    let t = Poly::power_of(&Var::new("\u{10FFFF}", None), 1, cx)?;
    let inverted = Poly::one(cx).sub(&t.mul(f, cx)?, cx)?;
    Ok(groebner(&[generators, &[inverted]].concat(), cx)?.iter().any(Poly::is_constant))
}

/// Grows a basis until `target` reduces to zero, and also returns what that cost.
/// `None` if the cost passes `limit` first.
pub(super) fn search(
    target: &Poly,
    generators: &[Poly],
    limit: u64,
    cx: &Context,
) -> Outcome<Option<(Lifted, u64)>> {
    in_frame(&generators.iter().chain([target]).collect::<Vec<_>>(), cx, |frame, mut terms| {
        // Throughout, target = sum of share * element + rest / denominator.
        let (mut rest, mut denominator) =
            (terms.pop().expect("the target comes last"), target.denominator().clone());
        let mut shares = Vec::new();
        let mut basis = Buchberger::new(frame.packing, terms, true, cx);
        while !rest.is_empty() {
            if basis.cost() > limit {
                return Ok(None);
            }
            if !basis.step()? {
                return Ok(Some((
                    Lifted::NormalForm(stored(frame, rest, &denominator, cx)?),
                    basis.cost(),
                )));
            }
            let reduced = basis.reduce(rest)?;
            (rest, denominator) = (reduced.remainder, &denominator * &reduced.scale);
            for (at, quotient) in reduced.quotients {
                shares.push((at, stored(frame, quotient, &denominator, cx)?));
            }
        }
        let cofactors = trace_back(&basis, shares, frame, cx)?;
        let unscaled = cofactors
            .iter()
            .zip(generators)
            .map(|(c, g)| c.mul(&Poly::integer(g.denominator().clone(), cx), cx));
        Ok(Some((Lifted::Cofactors(unscaled.collect::<Outcome<_>>()?), basis.cost())))
    })
}

/// Hands each element's share down to those it was derived from, latest first, until only the
/// generators have any. Elements that the target never needed cost nothing.
fn trace_back(
    basis: &Buchberger,
    shares: Vec<(usize, Poly)>,
    frame: &Frame,
    cx: &Context,
) -> Outcome<Vec<Poly>> {
    let mut owed: Vec<Vec<(Poly, Poly)>> = vec![Vec::new(); basis.element_count()];
    shares.into_iter().for_each(|(at, share)| owed[at].push((share, Poly::one(cx))));
    let total = |pairs: &[(Poly, Poly)]| {
        Poly::sum_of_products(&pairs.iter().map(|(a, b)| (a, b)).collect::<Vec<_>>(), cx)
    };
    for (done, derivation) in basis.derivations().iter().rev().enumerate() {
        cx.budget.report("elements traced back", done as u64, basis.derivations().len() as u64);
        let share = total(&owed.pop().unwrap_or_default())?
            .known_quotient(&Poly::constant(derivation.divisor.clone()), cx)?;
        for (at, multiplier) in derivation.multipliers.iter().filter(|_| !share.is_zero()) {
            owed[*at].push((share.clone(), stored(frame, multiplier.clone(), &Int::ONE, cx)?));
        }
    }
    owed.iter().map(|pairs| total(pairs)).collect()
}
