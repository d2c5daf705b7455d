//! Writes `linear_combination`.

use crate::display::{Notation, Printer};
use crate::fault::Outcome;
use crate::poly::{Context, Poly};
use crate::ring::{Coeff, Int};

/// What `linear_combination` needs if the identity holds only modulo n, which `ring1` ignores.
pub const REDUCING: &str = "(norm := (ring_nf; reduce_mod_char))";

/// From the proof of each hypothesis, with its cofactor.
pub fn linear_combination<'a>(
    summands: impl Iterator<Item = (&'a str, &'a Poly)>,
    exponent: u64,
    norm: Option<&str>,
    cx: &Context,
) -> Outcome<String> {
    let mut printer = Printer::new(Notation::Lean, usize::MAX, cx);
    for (index, (proof, cofactor)) in
        summands.filter(|(_, cofactor)| !cofactor.is_zero()).enumerate()
    {
        printer.summand(index == 0, cofactor, (proof, 1))?;
    }
    let (sum, power) = (printer.finish().0, format!("(exp := {exponent})"));
    let sum = if sum.is_empty() { norm.is_none().then_some("0") } else { Some(&*sum) };
    let words = [Some("linear_combination"), norm, (exponent > 1).then_some(&*power), sum];
    Ok(words.into_iter().flatten().collect::<Vec<_>>().join(" "))
}

/// The note for an `exp` in `ZMod p`, where Lean must be told that there are no zero divisors.
pub fn need_of_fact(p: &Int) -> String {
    format!("in Lean, `exp` in ZMod {p} needs the instance `Fact (Nat.Prime {p})`")
}

/// A polynomial modulo `n` as one over Z, with the least coefficients.
pub fn nearest_zero(residues: &Poly, n: &Int, z: &Context) -> Outcome<Poly> {
    let nearest = |residue: &Coeff| {
        let below = residue.integer() - n;
        if below.abs() < *residue.integer() { below.into() } else { residue.clone() }
    };
    residues.map_numerator(&nearest, z)
}
