//! Buchberger's algorithm, run only until a target reduces to zero.

use super::buchberger::Buchberger;
use super::frames::{in_frame, stored};
use crate::fault::{Fault, Outcome};
use crate::poly::distributed::Frame;
use crate::poly::{Context, Poly};
use crate::ring::Int;

pub enum Lifted {
    Cofactors(Vec<Poly>),
    /// The polynomial is not in the ideal. This is its normal form in grevlex.
    NormalForm(Poly),
}

/// Grows a basis until `target` reduces to zero, and also returns what that cost.
/// `None` if the cost passes `limit` first, or the products of words pass `effort`.
pub(super) fn search(
    target: &Poly,
    generators: &[Poly],
    [limit, effort]: [u64; 2],
    cx: &Context,
) -> Outcome<Option<(Lifted, u64)>> {
    let found = in_frame(generators.iter().chain([target]), cx, |frame, mut terms| {
        // Throughout, target = sum of share * element + rest / denominator.
        let (mut rest, mut denominator) =
            (terms.pop().expect("the target comes last"), target.denominator().clone());
        let mut shares = Vec::new();
        let mut basis = Buchberger::new(frame.packing, terms, true, cx).within(effort);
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
    });
    if matches!(found, Err(Fault::OutOfEffort)) { Ok(None) } else { found }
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
        let share = total(&owed.pop().unwrap_or_default())?.over(&derivation.divisor, cx)?;
        for (at, multiplier) in derivation.multipliers.iter().filter(|_| !share.is_zero()) {
            owed[*at].push((share.clone(), stored(frame, multiplier.clone(), &Int::ONE, cx)?));
        }
    }
    owed.iter().map(|pairs| total(pairs)).collect()
}
