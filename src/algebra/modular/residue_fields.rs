//! Z[a]/(m) modulo a prime is a product of finite fields, one for each factor that m has there.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::budget::Budget;
use crate::dense::{self, Field, Kept, Residues};
use crate::fault::Outcome;
use crate::ring::word_extension::{WordExtension, Words};
use crate::ring::{Coeff, Extension, Ring, WordModulus};

/// By the prime and the image of m, since all work in one field starts with the same primes.
static KEPT: Kept<(u64, Vec<u64>), Vec<ResidueField>> = Kept::new();

pub struct ResidueField {
    /// Z/p itself, for a linear factor.
    pub ring: Ring,
    /// With the factor as its modulus, even then.
    quotient: Ring,
    /// The digits, modulo m, of the element that is 1 in this field and 0 in the others.
    idempotent: Vec<u64>,
}

impl ResidueField {
    /// The list is empty if m has a repeated factor.
    pub fn all(
        by: &Extension,
        prime: &WordModulus,
        budget: &Budget,
    ) -> Outcome<Arc<Vec<ResidueField>>> {
        let minimal = prime.embed_all(&by.minimal);
        KEPT.get_or_make((prime.get(), minimal.clone()), || {
            if !dense::is_squarefree(prime, &minimal, budget)? {
                return Ok(Vec::new());
            }
            let base = Ring::residues(prime.get().into());
            let field = |factor: Vec<u64>| {
                let others = dense::divide(prime, &mut minimal.clone(), &factor, budget)?;
                let quotient = base.extended("", prime.retract_all(&factor), |_| ());
                let ring = if factor.len() == 2 { base.clone() } else { quotient.clone() };
                let ([.., inverse], _) =
                    dense::extended_gcd(prime, [factor, others.clone()], budget)?;
                Ok(ResidueField {
                    ring,
                    quotient,
                    idempotent: dense::mul(prime, &inverse, &others, budget)?,
                })
            };
            dense::irreducibles(prime, minimal.clone(), budget)?.into_iter().map(field).collect()
        })
    }

    pub fn image_of(&self, value: &Coeff) -> Coeff {
        self.quotient.element(value.parts().to_vec())
    }
}

/// For each place in the fields' lists of values, all the digits of the element that has those images.
pub fn joined(
    fields: &[ResidueField],
    values: &[Vec<Coeff>],
    by: &Extension,
    prime: &WordModulus,
) -> Vec<u64> {
    let (whole, mut all) = (WordExtension::new(*prime, &by.minimal), Vec::new());
    for at in 0..values[0].len() {
        let images: Vec<Words> = values.iter().map(|list| whole.digits(list[at].parts())).collect();
        all.extend(whole.sum_of_products(
            images.iter().zip(fields).map(|(image, field)| [image, &field.idempotent[..]]),
        ));
        all.resize((at + 1) * by.degree(), 0);
    }
    all
}

/// The same for one polynomial in each field, as monomials with coefficients. All the monomials come first.
pub fn joined_terms<K: Ord>(
    fields: &[ResidueField],
    polys: impl Iterator<Item = Vec<(K, Coeff)>>,
    by: &Extension,
    prime: &WordModulus,
) -> (Vec<K>, Vec<u64>) {
    let mut images = BTreeMap::new();
    for (at, terms) in polys.enumerate() {
        for (monomial, value) in terms {
            images.entry(monomial).or_insert_with(|| vec![Coeff::ZERO; fields.len()])[at] = value;
        }
    }
    let values: Vec<_> =
        (0..fields.len()).map(|at| images.values().map(|all| all[at].clone()).collect()).collect();
    (images.into_keys().collect(), joined(fields, &values, by, prime))
}

/// Primes, each the first among `tries` for which every field is Z/p, or else the one after those.
pub fn primes_that_split(
    by: &Extension,
    tries: usize,
    budget: &Budget,
) -> impl Iterator<Item = WordModulus> {
    let (mut supply, x) = (WordModulus::primes(), [0, 1]);
    // An interruption ends the search, and is reported by the work that follows.
    let serves = move |prime: &WordModulus| {
        let residues = Residues::new(prime, prime.embed_all(&by.minimal), budget);
        residues
            .and_then(|residues| residues.power_of_x(&prime.size()))
            .map_or(true, |power| power == x)
    };
    std::iter::from_fn(move || supply.by_ref().take(tries).find(serves).or_else(|| supply.next()))
}
