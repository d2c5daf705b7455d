//! Makes the ring of a modulus that the user gave, and finds out whether it is a domain.

use super::factor;
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};
use crate::ring::{Int, Ring};

/// The ring of `cx` with a root of `modulus`, which is monic, and in `var` alone.
pub fn extension(modulus: &Poly, var: &Var, cx: &Context) -> Outcome<Ring> {
    // With d the denominator, d times the root is a root of a monic polynomial over Z.
    let scale = modulus.denominator();
    let with_scaled_root = |poly: &Poly| {
        let parts = poly.to_integers(cx)?.into_iter().zip((0..=poly.degree()).rev());
        let parts: Vec<Int> = parts.map(|(part, k)| &part * &scale.pow(k)).collect();
        Ok(parts.iter().map(|part| part.over(&parts[parts.len() - 1])).collect::<Vec<_>>())
    };
    let zero_divisors = match &factor::factor(modulus, cx)?.powers[..] {
        [] | [(_, 1)] => None,
        [(first, _), ..] => {
            let rest = modulus.known_quotient(first, cx)?;
            Some([with_scaled_root(first)?, with_scaled_root(&rest)?])
        }
    };
    Ok(cx.ring.extended(var.name(), with_scaled_root(modulus)?, |extension| {
        (extension.scale, extension.zero_divisors) = (scale.clone(), zero_divisors)
    }))
}
