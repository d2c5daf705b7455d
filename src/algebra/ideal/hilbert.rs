//! Hilbert series of monomial ideals (Bigatti, "Computation of Hilbert-Poincaré series").

use crate::algebra::calculus::derivative;
use crate::algebra::substitute::substitute;
use crate::fault::Outcome;
use crate::poly::{Arrange, Context, Poly, Var};

/// The series of the quotient by `monomials`, times (1 - t) for each variable. In characteristic 0.
pub fn numerator(monomials: &[Poly], t: &Var, cx: &Context) -> Outcome<Poly> {
    let vars = Poly::vars_of(monomials);
    let exponents = |monomial: &Poly| vars.iter().map(|var| monomial.degree_in(var)).collect();
    // Each ideal still to be counted, with the power of t that it counts from.
    let (mut pending, mut sum) = (vec![(monomials.iter().map(exponents).collect(), 0)], Poly::ZERO);
    while let Some((ideal, shift)) = pending.pop() {
        cx.budget.poll()?;
        let mut ideal: Vec<Vec<u64>> = minimal(ideal);
        let uses = |v: usize| ideal.iter().filter(|m| m[v] > 0).count();
        let Some(v) = (0..vars.len()).max_by_key(|&v| uses(v)).filter(|&v| uses(v) > 1) else {
            // No two share a variable.
            let times = |all: Poly, m: &Vec<u64>| {
                all.sub(&all.mul(&Poly::power_of(t, m.iter().sum(), cx)?, cx)?, cx)
            };
            sum = sum.add(&ideal.iter().try_fold(Poly::power_of(t, shift, cx)?, times)?, cx)?;
            continue;
        };
        // A monomial outside the ideal is a multiple of the pivot, or else it is outside the ideal with the pivot added.
        let mut powers: Vec<u64> = ideal.iter().map(|m| m[v]).filter(|&e| e > 0).collect();
        powers.sort_unstable();
        let pivot = powers[(powers.len() - 1) / 2];
        let mut quotient = ideal.clone();
        quotient.iter_mut().for_each(|m| m[v] = m[v].saturating_sub(pivot));
        ideal.push((0..vars.len()).map(|other| if other == v { pivot } else { 0 }).collect());
        pending.extend([(quotient, shift + pivot), (ideal, shift)]);
    }
    Ok(sum)
}

fn minimal(mut monomials: Vec<Vec<u64>>) -> Vec<Vec<u64>> {
    monomials.arrange_by_key(|m| m.iter().sum::<u64>());
    let mut kept: Vec<Vec<u64>> = Vec::new();
    for m in monomials {
        if !kept.iter().any(|divisor| divisor.iter().zip(&m).all(|(a, b)| a <= b)) {
            kept.push(m);
        }
    }
    kept
}

/// The degree of the ideal: the numerator at 1, once every factor 1 - t is removed. Over Z.
pub fn multiplicity(monomials: &[Poly], cx: &Context) -> Outcome<Poly> {
    let t = Var::fresh(0);
    let (mut rest, mut removed) = (numerator(monomials, &t, cx)?, Poly::one(cx));
    // Each derivative removes one, and brings a factor -1, -2, and so on.
    for count in 1i64.. {
        let value = substitute(&rest, &[(t.clone(), Poly::one(cx))], cx)?;
        if !value.is_zero() || rest.is_zero() {
            return value.known_quotient(&removed, cx);
        }
        (rest, removed) =
            (derivative(&rest, &t, 1, cx)?, removed.mul(&Poly::integer(-count, cx), cx)?);
    }
    Ok(Poly::ZERO)
}
