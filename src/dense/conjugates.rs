//! The factors over GF(p^k) of an irreducible over Z/p. For a degree d there are g = gcd(d, k) of them, and the
//! p-th powers of one's coefficients give the next.
//!
//! The sum of all the conjugates of c*r(x), for c in the field and r over Z/p, is in Z/p modulo each factor. So it
//! parts them by a power below p, where the general method takes powers near p^k.

use fastrand::Rng;

use super::arithmetic::{Dense, add, add_scaled, trim};
use super::division::divide;
use super::euclid::gcd;
use super::field::Field;
use super::residues::Residues;
use crate::budget::Budget;
use crate::fault::Outcome;
use crate::ring::WordModulus;

/// `poly` is monic, and `field` has this `degree` over Z/p.
pub fn conjugate_factors<F: Field>(
    field: &F,
    degree: usize,
    prime: &WordModulus,
    poly: Vec<u64>,
    budget: &Budget,
) -> Outcome<Vec<Dense<F>>> {
    let (p, rng, whole) =
        (prime.get(), &mut Rng::with_seed(0), Residues::new(prime, poly, budget)?);
    let (count, embedded) = (num_integer::gcd(whole.degree(), degree), |poly: &[u64]| {
        field.embed_all(&prime.retract_all(poly))
    });
    let mut factor = embedded(&whole.modulus);
    while factor.len() > whole.degree() / count + 1 {
        // Conjugates whose places agree modulo g are added up first, on each side.
        let (mut scalars, mut c) = (vec![F::Element::default(); count], field.random(rng));
        for at in (0..count).cycle().take(degree) {
            budget.poll()?;
            (scalars[at], c) = (field.add(&scalars[at], &c), field.pow(&c, p));
        }
        let (mut sums, mut r) =
            (vec![Vec::new(); count], (0..whole.degree()).map(|_| rng.u64(..p)).collect());
        trim(prime, &mut r);
        for at in (0..count).cycle().take(whole.degree()) {
            sums[at] = add(prime, std::mem::take(&mut sums[at]), &r);
            r = whole.pow(&r, &p.into())?;
        }
        let (residues, mut trace) = (Residues::new(field, factor.clone(), budget)?, Vec::new());
        scalars
            .iter()
            .zip(&sums)
            .for_each(|(c, sum)| add_scaled(field, &mut trace, c, 0, &embedded(sum)));
        let halving =
            add(field, residues.pow(&residues.reduce(trace)?, &(p / 2).into())?, &[field.one()]);
        let part = gcd(field, factor.clone(), halving, budget)?;
        if (2..factor.len()).contains(&part.len()) {
            let other = divide(field, &mut factor, &part, budget)?;
            factor = if other.len() < part.len() { other } else { part };
        }
    }
    let next = |factor: &Dense<F>| Some(factor.iter().map(|c| field.pow(c, p)).collect());
    Ok(std::iter::successors(Some(factor), next).take(count).collect())
}
