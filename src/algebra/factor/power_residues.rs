//! A quick proof that a root of g is no q-th power in its field, so that g(x^q) is irreducible.
//!
//! Take a prime p that is 1 modulo q, and values for the other variables, at which g keeps its degree
//! and has no root that is repeated or zero. A q-th root of g's root would reduce with it. So the norm
//! of the root of each factor there would be a q-th power modulo p, which one residue in q is.

use fastrand::Rng;

use crate::algebra::substitute::substitute;
use crate::dense::{self, Field};
use crate::fault::Outcome;
use crate::poly::{Context, Poly, Var};
use crate::ring::{Ring, WordModulus};

/// A prime says nothing if every norm is ±1, as often happens when the roots are units.
const PRIMES: usize = 24;

/// `g` is irreducible over Z, and `q` is an odd prime. False if no proof was found.
pub fn root_is_no_power(g: &Poly, var: &Var, q: u64, cx: &Context) -> Outcome<bool> {
    let rng = &mut Rng::with_seed(0);
    for prime in WordModulus::primes_below(1 << 62, 2 * q).take(PRIMES) {
        let field = &cx.in_ring(Ring::residues(prime.size()));
        let others = g.vars().into_iter().filter(|other| other != var);
        let point: Vec<_> = others.map(|v| (v, Poly::integer(prime.random(rng), field))).collect();
        let reduced = g.map_numerator(&|value| field.ring.reduce(value.clone()), field)?;
        let image = substitute(&reduced, &point, field)?.to_dense(&prime, field)?;
        let serves = image.len() as u64 > g.degree_in(var)
            && image[0] != 0
            && dense::is_squarefree(&prime, &image, &cx.budget)?;
        if !serves {
            continue;
        }
        // The norm is the constant term up to its sign, and -1 is a q-th power.
        let is_power =
            |factor: &Vec<u64>| Field::pow(&prime, &factor[0], (prime.get() - 1) / q) == 1;
        if !dense::irreducibles(&prime, dense::monic(&prime, &image), &cx.budget)?
            .iter()
            .all(is_power)
        {
            return Ok(true);
        }
    }
    Ok(false)
}
