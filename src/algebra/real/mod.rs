//! The real roots of a polynomial over Z or Q, isolated exactly.

mod decimal;
mod descartes;
pub mod inequalities;
mod isolate;
mod ratio;
mod root;
pub mod rounding;
mod solve;
#[cfg(test)]
mod tests;
mod values;

pub use decimal::{DIGITS, Decimal, ORDERING_DIGITS};
pub use ratio::Ratio;
pub use root::Root;
pub use solve::{Exact, Number, solve};

use super::calculus::derivative;
use super::division::{Kind, Problem};
use super::factor::{require_modest, squarefree_parts, without_monomial};
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};
use crate::ring::Ring;

/// The distinct ones, least first, in disjoint closed intervals. `f` is in `var` alone.
/// Any constant, even zero, gives none.
pub fn roots(f: &Poly, var: &Var, cx: &Context) -> Outcome<Vec<Root>> {
    let mut found = Vec::new();
    if !f.is_constant() {
        let (powers, rest) = without_monomial(f, cx)?;
        found.extend(powers.first().map(|_| Root::zero()));
        require_modest(var, rest.degree())?;
        for (part, _) in squarefree_parts(&rest, cx)? {
            found.extend(isolate::roots(part.to_integers(cx)?, &cx.budget)?);
        }
    }
    let mut found: Vec<_> = found.into_iter().map(|root| (root, ())).collect();
    root::separate(&mut found, &cx.budget)?;
    Ok(found.into_iter().map(|(root, ())| root).collect())
}

/// f, f', and the negated remainders. Over Z, each is scaled by a positive number to be whole.
pub fn sturm(f: &Poly, var: &Var, cx: &Context) -> Outcome<Vec<Poly>> {
    let q = &cx.in_ring(Ring::Rationals);
    let (mut sequence, mut next) = (vec![f.clone()], derivative(f, var, 1, q)?);
    while !next.is_zero() {
        let problem = Problem {
            f: &sequence[sequence.len() - 1],
            g: &next,
            var,
            kind: Kind::Ordinary,
            cx: q,
        };
        let rest = problem.over_field(false)?.remainder;
        sequence.push(std::mem::replace(&mut next, rest.neg(q)?));
    }
    Ok(if cx.ring.has_fractions() {
        sequence
    } else {
        sequence.iter().map(Poly::numerator).collect()
    })
}
